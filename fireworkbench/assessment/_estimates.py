"""From an importance sample to β with its interval, and to the importance factors α."""

import math

import numpy as np
from scipy.special import ndtr, ndtri

from fireworkbench._checks import Array
from fireworkbench.assessment._importance import effective_size, rarer_side
from fireworkbench.assessment._load_effect import FARTHEST
from fireworkbench.reliability import Z95, BetaPoint

# Beyond these, a sampled β is given only as a bound.
FLOOR, CEILING = -2.5, 5.5
_FEWEST = 10  # equally weighted samples; fewer give no estimate
_QUADRATURE_ERROR = 0.002  # in β, from the table of the load effect


def exact_point(index: float) -> BetaPoint:
    """For a member whose resistance has no scatter."""
    if abs(index) < FARTHEST - 0.5:
        return BetaPoint(index, (index - _QUADRATURE_ERROR, index + _QUADRATURE_ERROR))
    return bounded_point(math.copysign(math.inf, index), 0)


def bounded_point(beta: float, half_width: float) -> BetaPoint:
    """An estimate, or a bound if its whole interval is beyond the floor or the ceiling."""
    if beta - half_width > CEILING:
        return BetaPoint(None, (CEILING, math.inf))
    if beta + half_width < FLOOR:
        return BetaPoint(None, (-math.inf, FLOOR))
    return BetaPoint(beta, (beta - half_width, beta + half_width))


def mean_and_variance(weights: Array, chances: Array) -> tuple[float, float]:
    """The weighted mean of `chances`, and the variance of that estimate.

    The weights have a known mean of 1, so they serve as a control variate.
    """
    terms, excess = weights * chances, weights - weights.mean()
    slope = terms @ excess / (excess @ excess) if excess.any() else 0.0
    corrected = terms - slope * (weights - 1)
    return float(corrected.mean()), float(corrected.var(ddof=1) / corrected.size)


def _skewed_point(probability: float, margin: float, side: int) -> BetaPoint:
    """For a margin so wide that β is far from linear over it. The far end may be open."""
    near, far = (-side * float(ndtri(max(probability + x, 0))) for x in (margin, -margin))
    if side * near > (CEILING if side > 0 else -FLOOR):
        return bounded_point(side * math.inf, 0)
    beta = -side * float(ndtri(probability)) if math.isfinite(far) else None
    return BetaPoint(beta, (min(near, far), max(near, far)))


def point_of(probability: float, variance: float, side: int) -> BetaPoint:
    """β from the probability of failure (`side` 1) or of survival (`side` −1)."""
    margin = Z95 * math.sqrt(variance)
    if margin > probability / 2 and 0 < max(probability, 0) + margin < 1:
        return _skewed_point(max(probability, 0), margin, side)
    if not 0 < probability < 1:
        return BetaPoint(None)
    beta = -float(ndtri(probability))
    density = math.exp(-(beta**2) / 2) / math.sqrt(2 * math.pi)
    error = margin / max(density, 1e-300)
    return bounded_point(side * beta, math.hypot(error, _QUADRATURE_ERROR))


def sampled_point(weights: Array, index: Array) -> BetaPoint:
    """β at one time. `index` is the β of each sample, given its resistance."""
    side = rarer_side(weights, index)
    chances = ndtr(-side * index)
    if effective_size(weights * chances) >= _FEWEST:
        return point_of(*mean_and_variance(weights, chances), side)
    # The event was seen too seldom to count it, but it may be far beyond the limit.
    limit = CEILING if side > 0 else -FLOOR
    if (weights * chances).mean() < ndtr(-limit) / 5:
        return bounded_point(side * math.inf, 0)
    return BetaPoint(None) if side > 0 else BetaPoint(None, (-math.inf, -1.0))


def never_rising(points: list[BetaPoint], checked: int) -> tuple[BetaPoint, ...]:
    """A member that has failed stays failed, but the estimates of two times may cross by noise."""
    points = list(points)
    earlier, later = range(checked - 1, -1, -1), range(checked + 1, len(points))
    for step, indices in (1, earlier), (-1, later):
        for i in indices:
            point, known = points[i], points[i + step]
            if point == BetaPoint(None):
                low, high = known.interval
                points[i] = BetaPoint(None, (low, math.inf) if step > 0 else (-math.inf, high))
            elif step * (beta_or_bound(point) - beta_or_bound(known)) < 0:
                points[i] = known
    return tuple(points)


def beta_or_bound(point: BetaPoint) -> float:
    """β, or its one known bound."""
    if point.beta is not None:
        return point.beta
    return next((end for end in point.interval if math.isfinite(end)), math.nan)


def mean_failure_point(u: Array, weights: Array, index: Array) -> tuple[Array, float]:
    """The mean of u among the failures, and that of the load effect's own standard variable.

    The vector of the two points the same way as FORM's design point does.
    """
    side = rarer_side(weights, index)
    chances = weights * ndtr(-side * index)
    total = chances.sum()
    densities = np.exp(-np.square(np.clip(index, -37, 37)) / 2) / math.sqrt(2 * math.pi)
    return side * (chances @ u) / total, float(weights @ densities / total)
