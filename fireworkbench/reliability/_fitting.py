"""Fit a distribution to values, test the fit, and allow for the size of the sample."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fireworkbench._checks import Array, drop_masked, number, numbers, one_of
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench.reliability._distribution import Distribution
from fireworkbench.reliability._families import distribution

FAMILIES = ("lognormal", "normal", "gumbel", "gamma")
FEWEST_VALUES = 3
_REPLICAS = 999
_SETTLED = 100  # values, beyond which the distribution of A² no longer changes


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted `distribution` of one `family`, from `count` values.

    `statistic` is Anderson and Darling's A², which weighs the tails. `p_value` is the chance of
    so poor a fit if the family were right: below 0.05, reject it. A few values reject nothing.

    The allowances for the size of the sample are exact for the normal and lognormal families.
    The others borrow them in standard normal space, which is approximate.
    """

    family: str
    distribution: Distribution
    count: int
    statistic: float
    p_value: float

    @property
    def cov_interval(self) -> tuple[float, float]:
        """The 95 % bounds of the coefficient of variation, from χ² with n − 1 degrees."""
        cov, degrees = self.distribution.cov, self.count - 1
        ratios = degrees / special.chdtri(degrees, [0.025, 0.975])
        if self.family == "lognormal":
            low, high = np.sqrt(np.expm1(np.minimum(math.log1p(cov**2) * ratios, 700)))
        else:
            low, high = cov * np.sqrt(ratios)
        return float(low), float(high)

    def effective_count(self, p: float) -> float:
        """The size of a normal sample that would fix its quantile at `p` as well as this one."""
        u = float(special.ndtri(number("p", p, 0, 1, strict=True)))
        if self.family != "gumbel":
            return self.count
        # n times the variance of the fitted reduced variate y, carried into standard space.
        y = -math.log(-math.log(p))
        variance = 1 + 6 / math.pi**2 * (1 - np.euler_gamma + y) ** 2
        slope = -p * math.log(p) * math.sqrt(2 * math.pi) * math.exp(u**2 / 2)
        return 1 + (self.count - 1) * min(1, (1 + u**2 / 2) / (variance * slope**2))

    def fractile_factor(self, p: float) -> float:
        """k_n of EN 1990, Annex D, for an unknown variance: −t_n−1(p) √(1 + 1/n)."""
        n = self.effective_count(p)
        return float(-special.stdtrit(n - 1, p) * math.sqrt(1 + 1 / n))

    def predictive_quantile(self, p: float) -> float:
        """The value that one more result undercuts with probability `p`."""
        return self._at(-self.fractile_factor(p))

    def quantile_interval(self, p: float) -> tuple[float, float]:
        """The 95 % bounds of the true quantile, from the non-central t distribution."""
        n = self.effective_count(p)
        low, high = special.nctdtrit(n - 1, special.ndtri(p) * n**0.5, [0.025, 0.975]) / n**0.5
        return self._at(low), self._at(high)

    def _at(self, u: float) -> float:
        if not abs(u) < 37:  # where Φ underflows
            raise AnalysisError(f"{self.count} values are too few to say anything so far out.")
        return float(self.distribution.from_standard(u))


def _gumbel(z: Array) -> tuple[Array, Array]:
    """Location and scale of greatest likelihood, for values of zero mean and unit deviation."""
    scale = np.full((*z.shape[:-1], 1), math.sqrt(6) / math.pi)
    least = z.min(axis=-1, keepdims=True)
    for _ in range(100):
        weights = special.softmax(-z / scale, axis=-1)
        mean = (weights * z).sum(axis=-1, keepdims=True)
        slope = 1 + (weights * (z - mean) ** 2).sum(axis=-1, keepdims=True) / scale**2
        step = (scale + mean) / slope
        scale = np.maximum(scale - step, scale / 2)
        if np.abs(step).max() < 1e-10:
            break
    return least - scale * np.log(np.exp((least - z) / scale).mean(axis=-1, keepdims=True)), scale


def _gamma_shape(x: Array) -> Array:
    """The shape of greatest likelihood, which solves ln k − ψ(k) = ln(mean) − mean(ln x)."""
    ratio = x / x.mean(axis=-1, keepdims=True)
    gap = (ratio - 1 - np.log(ratio)).mean(axis=-1, keepdims=True)
    shape = start = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)
    for _ in range(4):
        k = np.minimum(shape, 1e4)  # beyond it the start is exact, and the step is rounding
        shape = k - (np.log(k) - special.digamma(k) - gap) / (1 / k - special.polygamma(1, k))
        shape = np.where(start < 1e4, shape, start)
    return shape


def _estimate(family: str, x: Array) -> tuple[Array, Array, Array]:
    """Mean, deviation and the fitted probability below each value, along the last axis.

    By maximum likelihood, with every variance widened by n/(n − 1) as for a normal sample.
    """
    widening = x.shape[-1] / (x.shape[-1] - 1)
    y = np.log(x) if family == "lognormal" else x
    mean, sd = y.mean(axis=-1, keepdims=True), y.std(axis=-1, ddof=1, keepdims=True)
    z = (y - mean) / sd
    if family == "gamma":
        shape = _gamma_shape(x) / widening
        return mean, mean / np.sqrt(shape), special.gammainc(shape, shape * x / mean)
    if family == "gumbel":
        mode, scale = _gumbel(z)
        scale = scale * math.sqrt(widening)
        below = np.exp(-np.exp((mode - z) / scale))
        return mean + sd * (mode + np.euler_gamma * scale), sd * scale * math.pi / 6**0.5, below
    if family == "lognormal":
        mean = np.exp(mean + sd**2 / 2)
        sd = mean * np.sqrt(np.expm1(sd**2))
    return mean, sd, special.ndtr(z)


def _anderson_darling(below: Array) -> Array:
    """A² from the probabilities of sorted values."""
    n, p = below.shape[-1], np.clip(below, 1e-300, 1 - 1e-16)
    return -n - (np.log(p) + np.log1p(-p[..., ::-1])) @ (2 * np.arange(n) + 1) / n


@lru_cache(maxsize=64)
def _chance_statistics(family: str, count: int, shape: float) -> Array:
    """A² of samples that do come from the family, each with a fit of its own."""
    random, size = np.random.default_rng(0), (_REPLICAS, count)
    if family == "gamma":
        x = np.maximum(random.gamma(shape, size=size), 1e-300)
    else:
        x = random.gumbel(size=size) if family == "gumbel" else random.normal(size=size)
    return _anderson_darling(_estimate(family, np.sort(x))[2])


def fit_distribution(values: ArrayLike, family: str = "lognormal") -> Fit:
    """Fit a "lognormal", "normal", "gumbel" (of maxima) or "gamma" distribution to the values.

    Masked entries are left out.
    """
    one_of("family", family, FAMILIES)
    (values,) = drop_masked(values)
    x = numbers("values", values, -1e100, 1e100)
    if x.ndim != 1 or x.size < FEWEST_VALUES:
        message = f"values has shape {x.shape}; it must list at least {FEWEST_VALUES} numbers."
        raise InputError(message, "values")
    x = np.sort(x)
    if x[-1] - x[0] <= 1e-7 * max(abs(x[-1]), 1e-90):
        raise InputError(f"values are all {x[0]:g}; they must differ to have a scatter.", "values")
    if family in ("lognormal", "gamma") and x[0] <= 0:
        raise InputError(
            f"values has {(x <= 0).sum()} at or below zero; for a {family} fit all must be above "
            "zero. Do not drop them if they are real results: choose another family.",
            "values",
        )
    with np.errstate(over="ignore"):
        mean, sd, below = _estimate(family, x)
    if not np.isfinite(sd).all():
        raise AnalysisError(f"The values are too widely spread for a {family} fit.")
    statistic = float(_anderson_darling(below))
    # Only the gamma's A² depends on its parameters, and hardly once the shape is large.
    shape = float(f"{min((mean / sd).item() ** 2, 30):.1g}") if family == "gamma" else 0.0
    chance = _chance_statistics(family.removeprefix("log"), min(x.size, _SETTLED), shape)
    p_value = (1 + int((chance >= statistic).sum())) / (1 + _REPLICAS)
    return Fit(family, distribution(family, mean.item(), sd=sd.item()), x.size, statistic, p_value)
