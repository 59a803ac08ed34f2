"""What every random variable can do, and the kinds that are built on another."""

import math
from abc import ABC, abstractmethod
from functools import cache, cached_property
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fireworkbench import _checks
from fireworkbench._checks import Array
from fireworkbench._errors import InputError

FARTHEST = 37.0  # Φ(−u) underflows a little beyond this


def floats(values: ArrayLike) -> Array:
    """`values` as an array. A masked entry becomes NaN, so that what it hides is never used."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmask(values), np.nan, values.data)
    return np.asarray(values, dtype=np.float64)


def normal_density(u: Any) -> Any:
    return np.exp(-0.5 * u * u) / math.sqrt(2 * math.pi)


def from_tails(below: Array, above: Array) -> Array:
    """The standard normal value with these tail probabilities, from the smaller of them."""
    return np.where(below < above, 1, -1) * special.ndtri(np.minimum(below, above))


@cache
def gauss_hermite(points: int) -> tuple[Array, Array]:
    """Nodes and weights for the mean of a function of a standard normal variable."""
    nodes, weights = special.roots_hermitenorm(points)
    return nodes, weights / weights.sum()


class Distribution(ABC):
    """A continuous random variable, defined by its map to the standard normal variable u.

    Each map works from the nearer tail, so it stays accurate where 1 − P would round to 1.
    """

    @property
    @abstractmethod
    def mean(self) -> float: ...

    @property
    @abstractmethod
    def sd(self) -> float:
        """The standard deviation."""

    @abstractmethod
    def from_standard(self, u: ArrayLike) -> Array:
        """The value x with F(x) = Φ(u)."""

    @abstractmethod
    def to_standard(self, x: ArrayLike) -> Array:
        """The value u with Φ(u) = F(x)."""

    @abstractmethod
    def pdf(self, x: ArrayLike) -> Array:
        """The probability density."""

    @property
    def cov(self) -> float:
        """The coefficient of variation."""
        return self.sd / abs(self.mean) if self.mean else math.inf

    def cdf(self, x: ArrayLike) -> Array:
        """The probability of a value below x."""
        return special.ndtr(self.to_standard(x))

    def sf(self, x: ArrayLike) -> Array:
        """The probability of a value above x."""
        return special.ndtr(-self.to_standard(x))

    def ppf(self, probability: ArrayLike) -> Array:
        """The value with this probability below it."""
        return self.from_standard(special.ndtri(_checks.numbers("probability", probability, 0, 1)))

    def isf(self, probability: ArrayLike) -> Array:
        """The value with this probability above it."""
        return self.from_standard(-special.ndtri(_checks.numbers("probability", probability, 0, 1)))

    def sample(self, samples: int, seed: int = 0) -> Array:
        """Independent random values."""
        generator = np.random.default_rng(_checks.whole("seed", seed))
        return self._draw(generator, _checks.whole("samples", samples, 1, 1e8))

    def truncated(self, low: float = -math.inf, high: float = math.inf) -> "Distribution":
        """The same variable, given that it lies from `low` to `high`. Its mean and sd change."""
        return _Truncated(self, low, high)

    @property
    def _family(self) -> str:
        """The kind of distribution, in words for a table."""
        return type(self).__name__.strip("_")

    def _draw(self, generator: np.random.Generator, samples: int) -> Array:
        return self.from_standard(generator.standard_normal(samples))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.mean:g}, sd={self.sd:g})"


class Constant(Distribution):
    """A value with no scatter. A plain number serves as well."""

    def __init__(self, value: float) -> None:
        checked = _checks.number("value", value)
        self._value = int(value) if isinstance(value, Integral) else checked  # as `range` needs

    @property
    def mean(self) -> float:
        return float(self._value)

    @property
    def sd(self) -> float:
        return 0.0

    @property
    def cov(self) -> float:
        return 0.0

    def from_standard(self, u: ArrayLike) -> Array:
        return np.full(np.shape(u), self.mean)

    def to_standard(self, x: ArrayLike) -> Array:
        return np.where(floats(x) < self._value, -np.inf, np.inf)

    def pdf(self, x: ArrayLike) -> Array:
        return np.where(floats(x) == self._value, np.inf, 0.0)

    def truncated(self, low: float = -math.inf, high: float = math.inf) -> Distribution:
        _checks.number("value", self._value, low, high)
        return self

    def __repr__(self) -> str:
        return f"Constant({self._value:g})"


def by_tails(u: ArrayLike, ppf: Any, isf: Any) -> Array:
    """The map from standard space, given the two quantile functions."""
    u = floats(u)
    tail, lower = floats(special.ndtr(-np.abs(u))), u < 0
    x = np.empty(u.shape)
    x[lower], x[~lower] = ppf(tail[lower]), isf(tail[~lower])
    return x[()]


class _Frozen(Distribution):
    """A continuous distribution of `scipy.stats`."""

    _family = "From SciPy"

    def __init__(self, frozen: Any) -> None:
        self._frozen = frozen

    @cached_property
    def mean(self) -> float:
        return float(self._frozen.mean())

    @cached_property
    def sd(self) -> float:
        return float(self._frozen.std())

    def from_standard(self, u: ArrayLike) -> Array:
        return by_tails(u, self._frozen.ppf, self._frozen.isf)

    def to_standard(self, x: ArrayLike) -> Array:
        return from_tails(self._frozen.cdf(x), self._frozen.sf(x))

    def pdf(self, x: ArrayLike) -> Array:
        return self._frozen.pdf(x)

    def __repr__(self) -> str:
        name = getattr(getattr(self._frozen, "dist", None), "name", "distribution")
        return f"<SciPy {name}: mean {self.mean:g}, sd {self.sd:g}>"


class _OlderNames:
    """A distribution such as `scipy.stats.Normal(mu=0, sigma=1)`, as a frozen one looks."""

    def __init__(self, variable: Any) -> None:
        self.cdf, self.sf = variable.cdf, variable.ccdf
        self.ppf, self.isf = variable.icdf, variable.iccdf
        self.mean, self.std = variable.mean, variable.standard_deviation
        self._name = str(variable)
        # A discrete one has a probability at its median. It gets no density, and so is refused.
        if not (hasattr(variable, "pmf") and np.any(variable.pmf(variable.median()) > 0)):
            self.pdf = variable.pdf

    def __repr__(self) -> str:
        return self._name


class _Truncated(Distribution):
    def __init__(self, parent: Distribution, low: float, high: float) -> None:
        self._parent = parent
        self._low = low if low == -math.inf else _checks.number("low", low)
        self._high = high if high == math.inf else _checks.number("high", high, low, strict=True)
        self._ends = parent.to_standard([self._low, self._high])
        self._mass = float(self._between(*self._ends))
        if not self._mass > 1e-250:
            message = f"low is {low:g} and high {high:g}; {parent} has no values between them."
            raise InputError(message, "low")

    @property
    def _family(self) -> str:
        return f"Truncated {self._parent._family.lower()}"

    @staticmethod
    def _between(a: Any, b: Any) -> Array:
        return np.where(
            a < 0, special.ndtr(b) - special.ndtr(a), special.ndtr(-a) - special.ndtr(-b)
        )

    @cached_property
    def mean(self) -> float:
        nodes, weights = gauss_hermite(150)
        return float(weights @ self.from_standard(nodes))

    @cached_property
    def sd(self) -> float:
        nodes, weights = gauss_hermite(150)
        return math.sqrt(weights @ (self.from_standard(nodes) - self.mean) ** 2)

    def from_standard(self, u: ArrayLike) -> Array:
        below = special.ndtr(self._ends[0]) + special.ndtr(floats(u)) * self._mass
        above = special.ndtr(-self._ends[1]) + special.ndtr(-floats(u)) * self._mass
        return np.clip(self._parent.from_standard(from_tails(below, above)), self._low, self._high)

    def to_standard(self, x: ArrayLike) -> Array:
        a, b = self._ends
        v = np.clip(self._parent.to_standard(x), a, b)
        return from_tails(self._between(a, v) / self._mass, self._between(v, b) / self._mass)

    def pdf(self, x: ArrayLike) -> Array:
        inside = (floats(x) >= self._low) & (floats(x) <= self._high)
        return inside * self._parent.pdf(x) / self._mass

    def __repr__(self) -> str:
        return f"{self._parent}.truncated({self._low:g}, {self._high:g})"


def as_distribution(variable: Any, name: str = "variable") -> Distribution:
    """One of our distributions, a number or a frozen continuous SciPy one, as a `Distribution`."""
    if isinstance(variable, Distribution):
        return variable
    if isinstance(variable, Real) and not isinstance(variable, bool):
        _checks.number(name, variable)
        return Constant(variable)  # type: ignore[arg-type]
    if all(hasattr(variable, method) for method in ("icdf", "iccdf", "standard_deviation")):
        variable = _OlderNames(variable)
    if all(hasattr(variable, method) for method in ("pdf", "cdf", "sf", "ppf", "isf")):
        try:
            median = floats(variable.ppf(0.5))
        except TypeError:
            median = floats(np.nan)
        if median.ndim == 0 and np.isfinite(median):
            return _Frozen(variable)
        message = f"{name} is a SciPy distribution with no median; check its parameters."
        raise InputError(message, name)
    allowed = "a distribution such as Normal(100, cov=0.1), a continuous SciPy one, or a number"
    raise InputError(f"{name} is {variable!r:.60}; it must be {allowed}.", name)
