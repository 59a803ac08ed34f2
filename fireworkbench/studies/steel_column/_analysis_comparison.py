"""Every method against Monte Carlo, and the histories of the paper's Fig. 4."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.studies.steel_column._analysis import (
    MethodCurve,
    beta_point,
    sampled_curves,
    searched_curve,
)
from fireworkbench.studies.steel_column._analysis_searches import Missing, Searches
from fireworkbench.studies.steel_column._case import SampledCase, random_variables
from fireworkbench.studies.steel_column._case_panels import Case
from fireworkbench.studies.steel_column._method import Sample

RESOLVED = 0.1  # the half-width in β of a Monte Carlo point that can judge another method
SEARCHED_TIMES, _SAMPLED_TIMES = 12, 72  # on a curve
MOST_HISTORIES = 1000


class Spread(NamedTuple):
    """A history [time] with every variable at its mean, and its 5 and 95 % fractiles."""

    at_means: Array
    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class SampledHistories:
    """Temperatures in °C and the deflection in mm, which is inf after collapse."""

    times: Array
    gas: Spread
    steel: Spread
    deflection: Spread
    deflection_limit: float
    samples: int


def _spread(at_means: Array, sampled: Array) -> Spread:
    # An order statistic, since a collapsed column's inf cannot be interpolated.
    low, high = np.quantile(np.atleast_2d(sampled), [0.05, 0.95], axis=0, method="inverted_cdf")
    return Spread(np.ravel(at_means), low, high)


def sampled_histories(case: SampledCase, duration: float) -> SampledHistories:
    """Follow a Latin hypercube of columns through `duration` minutes."""
    count = min(case.samples, MOST_HISTORIES)
    mean = Sample(case)
    drawn = Sample(case, random_variables(case).sample(count, case.seed, "latin_hypercube"))
    times = np.linspace(0, duration, _SAMPLED_TIMES + 1)
    if (peak := mean.fire().peak_time) is not None and peak < duration:
        times = np.union1d(times, peak)
    return SampledHistories(
        times,
        _spread(mean.fire()(times), drawn.fire()(times)),
        _spread(mean.steel(times), drawn.steel(times)),
        _spread(mean.deflection(times), drawn.deflection(times)),
        case._deflection_limit,
        count,
    )


@dataclass(frozen=True, eq=False)
class MethodCurves:
    """`curves` by method, and the `histories` behind them. Both fill in as `progress` nears 1."""

    case: Case
    curves: Mapping[str, MethodCurve]
    histories: SampledHistories | None = None
    progress: float = 1.0

    def errors(self, method: str) -> dict[float, float]:
        """β minus that of Monte Carlo, at each time where Monte Carlo gives β to ± 0.1."""
        curve, errors = self.curves[method], {}
        for time, point in zip(curve.times.tolist(), curve.points, strict=True):
            sampled = beta_point(self.curves["monte_carlo"].at(time))
            if isinstance(point, Missing) or sampled.beta is None:
                continue
            if np.ptp(sampled.interval) <= 2 * RESOLVED:
                errors[time] = point.beta - sampled.beta
        return errors

    def worst(self, method: str) -> float | None:
        """The time of the method's largest error."""
        errors = self.errors(method) if method in self.curves else {}
        return max(errors, key=lambda time: abs(errors[time]), default=None)


def method_curves(
    case: Case, methods: tuple[str, ...], executor: Executor | None, *, with_histories: bool
) -> Iterator[MethodCurves]:
    """Monte Carlo as it grows, and then each of `methods` in turn."""
    times = case.duration * np.arange(_SAMPLED_TIMES + 1) / _SAMPLED_TIMES
    histories = None
    for sampled in sampled_curves(case, times, executor):
        done = 0.6 * sampled.evaluations / case.samples
        found = MethodCurves(case, {"monte_carlo": sampled}, histories, done)
        yield found
        if with_histories and histories is None:
            histories = sampled_histories(case, case.duration)
    searches, every = Searches(case), _SAMPLED_TIMES // SEARCHED_TIMES
    for number, method in enumerate(methods, 1):
        curve = searched_curve(case, searches, method, times[every::every])
        done = 1 - 0.4 * (len(methods) - number) / len(methods)
        curves = {**found.curves, method: curve}
        found = replace(found, curves=curves, histories=histories, progress=done)
        yield found
