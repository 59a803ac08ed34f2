"""The usual distributions of structural reliability, by their mean and scatter."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fireworkbench import _checks
from fireworkbench._checks import Array
from fireworkbench._errors import InputError
from fireworkbench.reliability._distribution import (
    Constant,
    Distribution,
    by_tails,
    floats,
    from_tails,
    normal_density,
)


class _ByMoments(Distribution):
    def __init__(self, mean: float, sd: float | None = None, *, cov: float | None = None) -> None:
        self._mean = _checks.number("mean", mean)
        if (sd is None) == (cov is None):
            raise InputError(f"sd is {sd} and cov is {cov}; give exactly one of them.", "sd")
        if cov is not None:
            sd = abs(self._mean) * _checks.positive("cov", cov)
            if sd == 0:
                raise InputError(f"cov is {cov:g} of a mean of 0; give sd instead.", "cov")
        self._sd = _checks.positive("sd", sd)
        self._set_parameters()

    def _set_parameters(self) -> None:
        pass

    @property
    def mean(self) -> float:
        return self._mean

    @property
    def sd(self) -> float:
        return self._sd


class Normal(_ByMoments):
    """By its mean and either `sd` or `cov`. With a `cov`, sd = |mean| × cov."""

    def from_standard(self, u: ArrayLike) -> Array:
        return self._mean + self._sd * floats(u)

    def to_standard(self, x: ArrayLike) -> Array:
        return (floats(x) - self._mean) / self._sd

    def pdf(self, x: ArrayLike) -> Array:
        return normal_density(self.to_standard(x)) / self._sd


class Lognormal(_ByMoments):
    """By the mean and the `sd` or `cov` of the variable itself, not of its logarithm."""

    def _set_parameters(self) -> None:
        self._sigma = math.sqrt(math.log1p((self._sd / _checks.positive("mean", self._mean)) ** 2))
        self._mu = math.log(self._mean) - self._sigma**2 / 2

    def from_standard(self, u: ArrayLike) -> Array:
        return np.exp(self._mu + self._sigma * floats(u))

    def to_standard(self, x: ArrayLike) -> Array:
        with np.errstate(divide="ignore"):
            return (np.log(np.maximum(floats(x), 0)) - self._mu) / self._sigma

    def pdf(self, x: ArrayLike) -> Array:
        return normal_density(self.to_standard(x)) / (self._sigma * np.maximum(floats(x), 1e-300))


class Gumbel(_ByMoments):
    """The distribution of largest values (type I), by its mean and `sd` or `cov`."""

    def _set_parameters(self) -> None:
        self._scale = self._sd * math.sqrt(6) / math.pi
        self._mode = self._mean - np.euler_gamma * self._scale

    def from_standard(self, u: ArrayLike) -> Array:
        # `xlogy` gives ln 0 with no warning, and costs less than turning the warning off.
        return self._mode - special.xlogy(self._scale, -special.log_ndtr(floats(u)))

    def _log_cdf(self, x: ArrayLike) -> Array:
        return -np.exp(np.minimum((self._mode - floats(x)) / self._scale, 700))

    def to_standard(self, x: ArrayLike) -> Array:
        return special.ndtri_exp(self._log_cdf(x))

    def pdf(self, x: ArrayLike) -> Array:
        log_cdf = self._log_cdf(x)
        return -log_cdf * np.exp(log_cdf) / self._scale

    def _draw(self, generator: np.random.Generator, samples: int) -> Array:
        return self._mode - self._scale * np.log(generator.standard_exponential(samples))


# Inverting the gamma and beta functions would take most of a simulation's time. Large arrays go
# through cubics on this grid instead, which are good to about 1e-8 of the value.
_GRID = np.linspace(-8.0, 8.0, 1025)
_Map = Callable[..., Array]


@lru_cache(maxsize=64)
def _cubics(exact: _Map, *shapes: float) -> Array:
    y = exact(_GRID, *shapes)
    a, b, c, d = y[:-3], y[1:-2], y[2:-1], y[3:]
    return np.array([b, c - a / 3 - b / 2 - d / 6, (a + c) / 2 - b, (d - a) / 6 + (b - c) / 2])


def _tabulated(exact: _Map, u: ArrayLike, *shapes: float) -> Array:
    u = floats(u)
    if u.size < 256 or min(shapes) < 0.2:
        return exact(u, *shapes)
    inside = np.abs(u) < _GRID[-2]
    place = (np.where(inside, u, 0) - _GRID[1]) / (_GRID[1] - _GRID[0])
    cell = np.minimum(place.astype(np.intp), _GRID.size - 4)
    s, (c0, c1, c2, c3) = place - cell, _cubics(exact, *shapes).take(cell, axis=1)
    y = c0 + s * (c1 + s * (c2 + s * c3))
    if not inside.all():
        y[~inside] = exact(u[~inside], *shapes)
    return y


def _log_gamma_quantile(u: Array, k: float) -> Array:
    with np.errstate(divide="ignore"):
        return np.log(
            by_tails(u, lambda p: special.gammaincinv(k, p), lambda q: special.gammainccinv(k, q))
        )


def _logit_beta_quantile(u: Array, a: float, b: float) -> Array:
    return by_tails(
        u,
        lambda p: special.logit(special.betaincinv(a, b, p)),
        lambda q: -special.logit(special.betaincinv(b, a, q)),
    )


class Gamma(_ByMoments):
    """From zero upwards, by its mean and `sd` or `cov`."""

    def _set_parameters(self) -> None:
        self._shape = (_checks.positive("mean", self._mean) / self._sd) ** 2
        self._scale = self._mean / self._shape

    def from_standard(self, u: ArrayLike) -> Array:
        return self._scale * np.exp(_tabulated(_log_gamma_quantile, u, self._shape))

    def to_standard(self, x: ArrayLike) -> Array:
        z = np.maximum(floats(x), 0) / self._scale
        return from_tails(special.gammainc(self._shape, z), special.gammaincc(self._shape, z))

    def pdf(self, x: ArrayLike) -> Array:
        z = np.maximum(floats(x), 0) / self._scale
        log = special.xlogy(self._shape - 1, z) - z - special.gammaln(self._shape)
        return np.where(floats(x) < 0, 0, np.exp(log) / self._scale)[()]

    def _draw(self, generator: np.random.Generator, samples: int) -> Array:
        return generator.gamma(self._shape, self._scale, samples)


class Exponential(Gamma):
    """From zero upwards, by its mean."""

    def __init__(self, mean: float) -> None:
        super().__init__(_checks.positive("mean", mean), cov=1)

    def from_standard(self, u: ArrayLike) -> Array:
        return -self._mean * special.log_ndtr(-floats(u))

    def __repr__(self) -> str:
        return f"Exponential({self._mean:g})"


class Beta(_ByMoments):
    """From `low` to `high`, by its mean and `sd` or `cov`. A missing bound is 3 sd away."""

    def __init__(
        self,
        mean: float,
        sd: float | None = None,
        low: float | None = None,
        high: float | None = None,
        *,
        cov: float | None = None,
    ) -> None:
        super().__init__(mean, sd, cov=cov)
        mean, sd = self._mean, self._sd
        low = _checks.number("low", mean - 3 * sd if low is None else low, high=mean, strict=True)
        high = _checks.number("high", mean + 3 * sd if high is None else high, mean, strict=True)
        widest = math.sqrt((mean - low) * (high - mean))
        total = (widest / _checks.number("sd", sd, 0, widest, strict=True)) ** 2 - 1
        self._low, self._high, self._width = low, high, high - low
        self._a, self._b = total * (mean - low) / self._width, total * (high - mean) / self._width

    def from_standard(self, u: ArrayLike) -> Array:
        logit = _tabulated(_logit_beta_quantile, u, self._a, self._b)
        return np.minimum(self._low + self._width * special.expit(logit), self._high)

    def _from_ends(self, x: ArrayLike) -> Array:
        return np.clip(
            np.array([floats(x) - self._low, self._high - floats(x)]) / self._width, 0, 1
        )

    def to_standard(self, x: ArrayLike) -> Array:
        (z, rest), a, b = self._from_ends(x), self._a, self._b
        return from_tails(special.betainc(a, b, z), special.betainc(b, a, rest))

    def pdf(self, x: ArrayLike) -> Array:
        (z, rest), a, b = self._from_ends(x), self._a, self._b
        log = special.xlogy(a - 1, z) + special.xlogy(b - 1, rest) - special.betaln(a, b)
        inside = (floats(x) >= self._low) & (floats(x) <= self._high)
        return np.where(inside, np.exp(log) / self._width, 0)[()]

    def __repr__(self) -> str:
        return f"Beta({self._mean:g}, sd={self._sd:g}, low={self._low:g}, high={self._high:g})"


class Uniform(Beta):
    """Equally likely from `low` to `high`."""

    def __init__(self, low: float, high: float) -> None:
        low = _checks.number("low", low)
        high = _checks.number("high", high, low, strict=True)
        super().__init__((low + high) / 2, (high - low) / math.sqrt(12), low, high)
        self._a = self._b = 1.0

    def from_standard(self, u: ArrayLike) -> Array:
        inset = self._width * special.ndtr(-np.abs(floats(u)))
        return np.where(floats(u) < 0, self._low + inset, self._high - inset)[()]

    def _draw(self, generator: np.random.Generator, samples: int) -> Array:
        return generator.uniform(self._low, self._high, samples)

    def __repr__(self) -> str:
        return f"Uniform({self._low:g}, {self._high:g})"


_FAMILIES: dict[str, Callable[..., Distribution]] = {
    "normal": Normal,
    "lognormal": Lognormal,
    "gumbel": Gumbel,
    "gamma": Gamma,
    "beta": Beta,
}


def distribution(
    family: str, mean: float, sd: float | None = None, *, cov: float | None = None
) -> Distribution:
    """A distribution by name: normal, lognormal, gumbel, gamma, beta, uniform or constant.

    It is a `Constant` if it has no scatter.
    """
    _checks.one_of("family", family, [*_FAMILIES, "uniform", "constant"])
    if family == "constant" or (sd, cov) in ((0, None), (None, 0)) or (mean, sd) == (0, None):
        return Constant(mean)
    if family == "uniform":
        half = math.sqrt(3) * Normal(mean, sd, cov=cov).sd
        return Uniform(mean - half, mean + half)
    return _FAMILIES[family](mean, sd, cov=cov)
