"""The probability of failure against time, by any of the methods."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from fireworkbench import _checks
from fireworkbench._checks import Array
from fireworkbench._errors import InputError, collect_notices
from fireworkbench.reliability import (
    BetaCurve,
    BetaPoint,
    Problem,
    Reliability,
    SampledResult,
    importance_sampling,
    monte_carlo_progress,
)
from fireworkbench.studies.steel_column._analysis_searches import Missing, Searches
from fireworkbench.studies.steel_column._case import SampledCase, random_variables
from fireworkbench.studies.steel_column._method import LimitState
from fireworkbench.work import report_progress

METHODS = {
    "monte_carlo": "Monte Carlo",
    "form": "FORM",
    "sorm": "SORM",
    "two_branch": "Two branches",
    "importance_sampling": "Importance sampling",
}
BLOCK = 1000  # samples in one call of the solvers

Point = Reliability | Missing


def beta_point(point: Point) -> BetaPoint:
    return BetaPoint(None) if isinstance(point, Missing) else BetaPoint.of(point)


@dataclass(frozen=True, eq=False)
class MethodCurve:
    """The probability that the column has failed by each of `times` (min), given the fire.

    `points` holds the full result for each time. Where a method has no value, `pf` and `beta`
    are masked and `missing` says why. Where no sample failed, or all did, they are 95 % bounds
    and `bound` says which.
    """

    method: str
    times: Array
    points: Sequence[Point]

    @property
    def beta_curve(self) -> BetaCurve:
        """The same results as the curve that every study gives."""
        return BetaCurve(self.times, tuple(map(beta_point, self.points)))

    def _each(self, name: str) -> Array:
        values = np.array([getattr(point, name, np.nan) for point in self.points])
        return np.ma.masked_array(values, np.isnan(values)) if self.missing else values

    @property
    def pf(self) -> Array:
        return self._each("pf")

    @property
    def beta(self) -> Array:
        return self._each("beta")

    @property
    def interval(self) -> Array | None:
        """The 95 % bounds of `pf` as [low or high, time], for a method that samples."""
        if self.method not in ("monte_carlo", "importance_sampling"):
            return None
        return np.array([getattr(point, "interval", (0.0, 1.0)) for point in self.points]).T

    @property
    def bound(self) -> tuple[str | None, ...]:
        return tuple(getattr(point, "bound", None) for point in self.points)

    @property
    def missing(self) -> dict[float, str]:
        pairs = zip(self.times.tolist(), self.points, strict=True)
        return {time: point.reason for time, point in pairs if isinstance(point, Missing)}

    @property
    def evaluations(self) -> int:
        """Of the limit state, for the whole curve. One Monte Carlo sample serves every time."""
        counts = [point.evaluations for point in self.points]
        return counts[0] if self.method == "monte_carlo" else sum(counts)

    def at(self, time: float) -> Point:
        """The point for one of `times`."""
        found = np.flatnonzero(np.isclose(self.times, _checks.number("time", time), rtol=1e-12))
        if not found.size:
            message = f"The curve has no point at {time:g} min. Choose one of its times."
            raise InputError(message, "time")
        return self.points[found[0]]


def problem_of(case: SampledCase, times: float | tuple[float, ...]) -> Problem:
    return Problem(LimitState(case, times), random_variables(case), vectorised=True)


def sampled_curves(
    case: SampledCase, times: Array, executor: Executor | None = None
) -> Iterator[MethodCurve]:
    """The Monte Carlo curve as its samples come in."""
    problem = problem_of(case, tuple(times.tolist()))
    for curve in monte_carlo_progress(problem, case.samples, case.seed, executor, block=BLOCK):
        yield MethodCurve("monte_carlo", times, curve.points)


def near_design_point(
    case: SampledCase, searches: Searches, time: float, samples: int, executor: Executor | None
) -> SampledResult | Missing:
    """Importance sampling about FORM's design point."""
    first_order = searches.form(time)
    if isinstance(first_order, Missing):
        reason = f"It needs the design point of FORM. {first_order.reason}"
        return replace(first_order, reason=reason)
    problem = problem_of(case, time)
    with collect_notices():  # its samples lie far out in the tails on purpose
        found = importance_sampling(problem, samples, case.seed, executor, around=first_order)
    return replace(found, evaluations=found.evaluations + first_order.evaluations)


def searched_curve(
    case: SampledCase,
    searches: Searches,
    method: str,
    times: Array,
    executor: Executor | None = None,
) -> MethodCurve:
    """The curve by a method that looks for a design point at each time."""

    def point_at(time: float) -> Point:
        if method == "form":
            return searches.form(time)
        if method == "sorm":
            return searches.sorm(time)
        if method == "two_branch":
            return searches.two_branches(time)
        return near_design_point(case, searches, time, case.samples, executor)

    found: dict[float, Point] = {}
    distinct = np.unique(times).tolist()
    for time in distinct:
        report_progress(len(found) / len(distinct), f"{METHODS[method]} at {time:g} min")
        found[time] = point_at(time)
    return MethodCurve(method, times, [found[time] for time in times.tolist()])
