"""β against time for a scenario, by the method that suits its member."""

import math
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from fireworkbench._checks import Array
from fireworkbench.assessment import _estimates
from fireworkbench.assessment._importance import ImportanceSample, importance_sample, rarer_side
from fireworkbench.assessment._scenario import Scenario
from fireworkbench.assessment._surrogate import CapacitySurrogate
from fireworkbench.reliability import BetaCurve, BetaPoint, generator_for

Indices = NDArray[np.intp]

DEFAULT_SAMPLES = 4000
_ROUND, _FIRST_ROUND = 1000, 400  # samples in each round of adaptation
_BLOCK, _SLOW_BLOCK = 500, 4
# A slow member gets one full analysis for this many samples.
_SAMPLES_PER_ANALYSIS = 60
_FIRST_FIT, _SECOND_FIT = 32, 64  # coarse analyses for the response surface
_EVEN_SHARE = 0.15  # of the full analyses, chosen without regard to the response surface


@dataclass(frozen=True, eq=False)
class Estimate:
    """The `curve`, and α by name at the checked time. α is empty if β is only a bound there.

    `samples` were drawn, and the member's full analysis ran for `analyses` of them.
    """

    curve: BetaCurve
    alpha: dict[str, float]
    samples: int
    analyses: int


def _alpha(scenario: Scenario, u: Array, weights: Array, index: Array) -> dict[str, float]:
    resistance, load = _estimates.mean_failure_point(u, weights, index)
    typical = float(np.average(index, weights=weights * np.exp(-(index**2) / 2) + 1e-300))
    alpha = dict(zip(scenario.names, resistance.tolist(), strict=True))
    for name, share in scenario.effect.direction(float(np.clip(typical, -7, 7))).items():
        alpha[name] = load * share
    length = math.hypot(*alpha.values())
    return {name: alpha[name] / length for name, row in scenario.rows.items() if row.is_random}


def _estimate(
    scenario: Scenario, sample: ImportanceSample, points: list[BetaPoint], analyses: int
) -> Estimate:
    checked = scenario.checked
    curve = BetaCurve(scenario.times, _estimates.never_rising(points, checked))
    alpha = {}
    if points[checked].beta is not None:
        index = scenario.effect.index(sample.log_resistance[:, checked])
        alpha = _alpha(scenario, sample.u, sample.weights, index)
    return Estimate(curve, alpha, len(sample.u), analyses)


def _sampled_points(scenario: Scenario, sample: ImportanceSample) -> list[BetaPoint]:
    indices = scenario.effect.index(sample.log_resistance)
    return [_estimates.sampled_point(sample.weights, index) for index in indices.T]


def _without_sampling(scenario: Scenario) -> Estimate:
    """Only the loads are random."""
    u = np.zeros((1, 0))
    sample = ImportanceSample(u, np.ones(1), scenario.log_resistance(u, None, 1))
    indices = scenario.effect.index(sample.log_resistance[0])
    return _estimate(scenario, sample, [_estimates.exact_point(x) for x in indices.tolist()], 1)


def _near_failure(weights: Array, index: Array, width: float) -> Array:
    """Probabilities with which to choose samples: most of them where R is close to the load."""
    near = np.log(weights) - np.square(index / width) / 2
    near = np.exp(near - near.max())
    return (1 - _EVEN_SHARE) * near / near.sum() + _EVEN_SHARE / len(near)


def _chosen(chances: Array, order: Array, count: int, key: tuple[int, ...]) -> Indices:
    """Indices drawn with these `chances`, evenly spread along `order` (systematic sampling)."""
    ranked = np.argsort(order)
    marks = (generator_for(*key).random() + np.arange(count)) / count
    places = np.searchsorted(np.cumsum(chances[ranked]), marks)
    return ranked[np.minimum(places, len(ranked) - 1)]


def _width(scenario: Scenario, surrogate: CapacitySurrogate) -> float:
    """How far from the limit state, in β, a full analysis may still change the outcome."""
    return math.hypot(1.1, 2 * max(surrogate.error, 0.02) / scenario.effect.log_spread)


def _surrogate_sample(
    scenario: Scenario,
    executor: Executor | None,
    size: int,
    key: tuple[int, ...],
    *,
    refit: bool,
) -> tuple[CapacitySurrogate, ImportanceSample]:
    """Fit the response surface to coarse analyses, and sample it."""
    coarse = partial(scenario.log_resistance, executor=executor, block=_SLOW_BLOCK, coarse=True)
    sample = partial(
        importance_sample,
        effect=scenario.effect,
        dimension=len(scenario.names),
        checked=scenario.checked,
        round_size=_ROUND if refit else _FIRST_ROUND,
    )
    half = 1.5 * generator_for(*key, 1).standard_normal((_FIRST_FIT // 2, len(scenario.names)))
    u = np.vstack([half, -half])
    found = coarse(u)
    surrogate = CapacitySurrogate.fitted(scenario, u, found)
    if refit:
        pool = sample(surrogate, size=_ROUND, key=(*key, 2))
        index = scenario.effect.index(pool.log_resistance[:, scenario.checked])
        chances = _near_failure(pool.weights, index, _width(scenario, surrogate))
        more = pool.u[np.unique(_chosen(chances, index, _SECOND_FIT, (*key, 3)))]
        u, found = np.vstack([u, more]), np.vstack([found, coarse(more)])
        surrogate = CapacitySurrogate.fitted(scenario, u, found)
    return surrogate, sample(surrogate, size=size, key=(*key, 4))


def _corrected_point(
    scenario: Scenario, pool: ImportanceSample, picks: Indices, chances: Array, full: Array
) -> BetaPoint:
    """β at the checked time: the surface's probability, plus the mean error that `full` shows."""
    effect, count = scenario.effect, len(picks)
    index = effect.index(pool.log_resistance[:, scenario.checked])
    side = rarer_side(pool.weights, index)
    surface = ndtr(-side * index)
    probability, variance = _estimates.mean_and_variance(pool.weights, surface)
    ratios = pool.weights[picks] / (len(index) * chances[picks])
    errors = ratios * (ndtr(-side * effect.index(full)) - surface[picks])
    variance += float(errors.var(ddof=1)) / count
    # So few analyses may miss a large error by luck, so allow for one more that has it.
    typical = float(np.median(ratios * np.minimum(surface[picks] + 0.1, 1)))
    variance += max(float(np.abs(errors).max()), typical) ** 2 / count**2
    return _estimates.point_of(probability + float(errors.mean()), variance, side)


def _by_surrogate(
    scenario: Scenario, executor: Executor | None, samples: int, key: tuple[int, ...]
) -> Estimate:
    """Two-phase sampling: the surface for every sample, and full analyses for a chosen few."""
    surrogate, pool = _surrogate_sample(scenario, executor, samples, key, refit=True)
    checked, effect = scenario.checked, scenario.effect
    index = effect.index(pool.log_resistance[:, checked])
    chances = _near_failure(pool.weights, index, _width(scenario, surrogate))
    count = round(max(samples / _SAMPLES_PER_ANALYSIS, 24) * scenario.member.speed)
    picks = _chosen(chances, index, count, (*key, 5))
    distinct, repeated = np.unique(picks, return_inverse=True)
    full = scenario.log_resistance(pool.u[distinct], executor, _SLOW_BLOCK)[repeated]

    residuals = np.maximum(full, surrogate.floor) - pool.log_resistance[picks]
    shift, scatter = np.median(residuals, axis=0), residuals.std(axis=0)
    pool = ImportanceSample(pool.u, pool.weights, pool.log_resistance + shift)
    # At the other times, the interval is widened by the whole scatter of the surface.
    weaker = ImportanceSample(pool.u, pool.weights, pool.log_resistance - scatter)
    points = list(map(_widened, _sampled_points(scenario, pool), _sampled_points(scenario, weaker)))
    if points[checked].beta is not None:
        corrected = _corrected_point(scenario, pool, picks, chances, full[:, checked])
        points = [_moved(point, points[checked], corrected) for point in points]
        points[checked] = corrected
    return _estimate(scenario, pool, points, len(distinct))


def _moved(point: BetaPoint, before: BetaPoint, after: BetaPoint) -> BetaPoint:
    """The point, moved as far as the correction moved that of the checked time."""
    if point.beta is None or before.beta is None or after.beta is None:
        return point
    return _estimates.bounded_point(point.beta + after.beta - before.beta, point.error)


def _widened(point: BetaPoint, weaker: BetaPoint) -> BetaPoint:
    if point.beta is None:
        return BetaPoint(None, (min(point.interval[0], weaker.interval[0]), point.interval[1]))
    lower = _estimates.FLOOR if weaker.beta is None else weaker.beta
    return _estimates.bounded_point(point.beta, math.hypot(point.error, point.beta - lower))


def first_estimate(scenario: Scenario, seed: int) -> Estimate:
    """A quick, rough curve with no intervals. Scenarios that differ a little share its samples."""
    if not scenario.names:
        return _without_sampling(scenario)
    if scenario.member.coarse() is not None:
        _, sample = _surrogate_sample(scenario, None, 2 * _FIRST_ROUND, (seed, 0), refit=False)
    else:
        sample = importance_sample(
            partial(scenario.log_resistance, executor=None, block=_BLOCK),
            scenario.effect,
            len(scenario.names),
            scenario.checked,
            round_size=_FIRST_ROUND,
            size=2 * _FIRST_ROUND,
            key=(seed, 0),
        )
    points = [
        point if point.beta is None else BetaPoint(point.beta)
        for point in _sampled_points(scenario, sample)
    ]
    return _estimate(scenario, sample, points, 0)


def final_estimate(
    scenario: Scenario, executor: Executor | None, samples: int, seed: int, stream: int
) -> Estimate:
    """The curve with its intervals, from random numbers that no other `stream` shares."""
    if not scenario.names:
        return _without_sampling(scenario)
    if scenario.member.coarse() is not None:
        return _by_surrogate(scenario, executor, samples, (seed, stream))
    sample = importance_sample(
        partial(scenario.log_resistance, executor=executor, block=_BLOCK),
        scenario.effect,
        len(scenario.names),
        scenario.checked,
        round_size=_ROUND,
        size=samples,
        key=(seed, stream),
    )
    return _estimate(scenario, sample, _sampled_points(scenario, sample), samples)
