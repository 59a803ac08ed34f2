"""β against time, by importance sampling around the design points."""

import math
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError, collect_notices
from fireworkbench.answers import beta_text
from fireworkbench.reliability import (
    BetaCurve,
    BetaPoint,
    FormResult,
    Problem,
    SampledResult,
    form,
    importance_sampling,
    monte_carlo,
)
from fireworkbench.studies.rc_column._case import ColumnInFire
from fireworkbench.studies.rc_column._case_table import random_variables
from fireworkbench.studies.rc_column._method import (
    BUILT,
    LAST_TIME,
    mean_fire_minutes,
    standard_minutes,
)
from fireworkbench.studies.rc_column._method_design import design
from fireworkbench.studies.rc_column._method_fibre import fibre_table
from fireworkbench.studies.rc_column._method_limit_state import (
    limit_state,
    problem_of,
    rankine_capacity,
)
from fireworkbench.work import report_progress

TIMES = np.linspace(0, LAST_TIME, 9)
PRECISION = 0.03
MOST_SAMPLES = 1_000_000  # at one time
_CERTAIN_FAILURE = -5.0  # below this β, P_f is too close to 1 to be worth resolving


@dataclass(frozen=True)
class Estimate:
    """β at one time, with its 95 % interval. `alpha` is empty if FORM found no design point.

    If `bound` is "upper", no sample failed: `pf` is an upper bound and `beta` a lower one.
    "lower" is the reverse.
    """

    beta: float
    beta_interval: tuple[float, float]
    pf: float
    interval: tuple[float, float]
    evaluations: int
    bound: str | None = None
    alpha: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def _of(
        cls, result: SampledResult, spent: int = 0, point: FormResult | None = None
    ) -> "Estimate":
        numbers = result.beta, result.beta_interval, result.pf, result.interval
        return cls(*numbers, result.evaluations + spent, result.bound, point.alpha if point else {})

    @property
    def point(self) -> BetaPoint:
        """The same estimate as the point that every study gives."""
        return BetaPoint(None if self.bound else self.beta, self.beta_interval)

    @property
    def error(self) -> float:
        """The distance from β to the further end of its interval."""
        return self.point.error

    def __str__(self) -> str:
        return beta_text(self.point)


@dataclass(frozen=True, eq=False)
class EstimatedCurve:
    """One `Estimate` for each of `times`, in minutes. Each is given that the fire occurs."""

    times: Array
    estimates: tuple[Estimate, ...]

    def _at(self, time: float) -> Estimate:
        return self.estimates[self.times.tolist().index(time)]

    @property
    def beta_curve(self) -> BetaCurve:
        """The same estimates as the curve that every study gives."""
        return BetaCurve(self.times, tuple(estimate.point for estimate in self.estimates))

    @property
    def beta(self) -> Array:
        return np.array([estimate.beta for estimate in self.estimates])

    @property
    def pf(self) -> Array:
        return np.array([estimate.pf for estimate in self.estimates])

    @property
    def interval(self) -> Array:
        """The 95 % bounds of `pf`, as [low or high, time]."""
        return np.array([estimate.interval for estimate in self.estimates]).T

    @property
    def beta_interval(self) -> Array:
        """The 95 % bounds of `beta`, as [low or high, time]."""
        return self.beta_curve.interval

    @property
    def evaluations(self) -> int:
        return sum(estimate.evaluations for estimate in self.estimates)


def _design_points(problem: Problem) -> list[FormResult]:
    """Nearest first. A safe column has two ways to fail: a heavy live load, or weak concrete."""
    points: list[FormResult] = []
    with suppress(AnalysisError):
        points.append(form(problem, tolerance=0.01, check=False))
    if points and points[0].beta < 2.5:
        return points
    reach = min(points[0].beta, 6) if points else 5
    names = problem.variables.names
    for name, sign in (("concrete_strength", -1), ("live_load_factor", 1), ("fire_factor", 1)):
        if name in names and not any(sign * point.alpha[name] > 0.5 for point in points):
            start = sign * reach * np.eye(len(names))[names.index(name)]
            with suppress(AnalysisError):
                point = form(problem, start, tolerance=0.05, check=False)
                if all(np.linalg.norm(point.u - other.u) > 0.5 for other in points):
                    points.append(point)
    return sorted(points, key=lambda point: abs(point.beta))


def _samples_for(beta: float, precision: float) -> int:
    """Enough for a limit state that is not far from a plane, with a margin."""
    return math.ceil((2.75 / precision) ** 2 / (1 + 0.3 * abs(beta))) + 200


def estimate_at(
    problem: Problem, seed: int, precision: float, executor: Executor | None
) -> Estimate:
    """Sample until β is known to ± `precision`. With no design point to aim at, sample plainly."""
    with collect_notices():
        points = _design_points(problem)
        spent = sum(point.evaluations for point in points)
        if not points or points[0].beta < _CERTAIN_FAILURE:
            samples = min(math.ceil(100 / precision**2), MOST_SAMPLES)
            result = monte_carlo(problem, samples, seed, executor)
            return Estimate._of(result, spent, points[0] if points else None)
        centres = [point.u for point in points if abs(point.beta) < abs(points[0].beta) + 1.5]
        # Between two design points the limit state runs nearly along a sphere.
        for other in centres[1:]:
            middle = centres[0] + other
            centres.append(middle * np.linalg.norm(other) / np.linalg.norm(middle))
        samples = _samples_for(points[0].beta, precision)
        while True:
            result = importance_sampling(problem, samples, seed, executor, around=centres)
            estimate = Estimate._of(result, spent, points[0])
            converged = estimate.error <= precision and not result.notices
            if converged or samples == MOST_SAMPLES:
                return estimate
            growth = np.clip(1.2 * (estimate.error / precision) ** 2, 1.5, 10)
            spent, samples = estimate.evaluations, min(math.ceil(samples * growth), MOST_SAMPLES)


def _estimate(
    column: ColumnInFire, minutes: float, fibre: bool, precision: float, executor: Executor | None
) -> Estimate:
    state = limit_state(column, minutes, fibre_table(column) if fibre else rankine_capacity)
    return estimate_at(problem_of(state), column.seed, precision, executor)


_cached_estimate = lru_cache(maxsize=1024)(_estimate)


def _in_standard_fire(case: ColumnInFire, **changes: Any) -> ColumnInFire:
    """The case without what has no effect on β after a given time of the standard fire."""
    unused = ("fire", "fire_curve", "duration")
    kept = {name: getattr(case, name) for name in ColumnInFire.model_fields if name not in unused}
    return ColumnInFire(**kept | changes)


def cached_curve(case: ColumnInFire, times: Array, model: str, precision: float) -> EstimatedCurve:
    """The curve by "corrected", "published" or "fibre". Recent estimates are not made again."""
    column = _in_standard_fire(case, as_published=model == "published")
    estimates = tuple(
        _cached_estimate(column, float(minutes), model == "fibre", precision, None)
        for minutes in mean_fire_minutes(case, times)
    )
    return EstimatedCurve(times, estimates)


@lru_cache(maxsize=64)
def estimate_across_width(case: ColumnInFire, precision: float) -> Estimate:
    """β at the required time if the column buckles across its width, under the same loads."""
    turned = _in_standard_fire(
        case,
        width=case.depth,
        depth=case.width,
        bars_across=case.bars_up,
        bars_up=case.bars_across,
        eccentricity=0,
    )
    state = limit_state(case, float(mean_fire_minutes(case, case.duration)))
    return estimate_at(problem_of(replace(state, column=turned)), case.seed, precision, None)


def estimated_curve(
    case: ColumnInFire, times: Array, fibre: bool, precision: float, executor: Executor | None
) -> EstimatedCurve:
    """The curve by the case's own reading of Eq. 4, or by the fibre model."""
    column = _in_standard_fire(case)
    found: dict[float, Estimate] = {}
    exposures = standard_minutes(case.gas(), times).tolist()
    for done, minutes in enumerate(exposures):
        report_progress(done / len(exposures))
        if minutes not in found:
            found[minutes] = _estimate(column, minutes, fibre, precision, executor)
    return EstimatedCurve(times, tuple(found[minutes] for minutes in exposures))


def mean_capacities(case: ColumnInFire, models: Iterable[str], times: Array) -> dict[str, Array]:
    """Capacity in kN at mean values in the mean fire, without the professional factor."""
    rows, minutes = random_variables(case), mean_fire_minutes(case, times)
    means = {name: rows[name].mean for name in BUILT}
    capacities = {}
    for model in models:
        resistance = fibre_table(case) if model == "fibre" else rankine_capacity
        column = case.replace(as_published=model == "published")
        capacities[model] = resistance(column, minutes, means)
    return capacities


def mean_load(case: ColumnInFire) -> float:
    """Dead and sustained live load, kN."""
    rows, loads = random_variables(case), design(case)
    dead = rows["dead_load_factor"].mean * loads.dead_load
    return dead + rows["live_load_factor"].mean * loads.live_load
