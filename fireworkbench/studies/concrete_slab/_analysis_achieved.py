"""Beyond the paper: load a slab to the format's limit, and count how often it fails."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Self

import numpy as np

from fireworkbench import reliability
from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError
from fireworkbench.reliability import BetaCurve, BetaPoint, SampledCurve, variables_of
from fireworkbench.studies.concrete_slab._analysis import checked_times
from fireworkbench.studies.concrete_slab._analysis_sampling import (
    MomentCapacity,
    Setting,
    heated,
    moment_capacity,
)
from fireworkbench.studies.concrete_slab._case import (
    LOAD_RULES,
    Achieved,
    load_variables,
    slab_variables,
)
from fireworkbench.studies.concrete_slab._method import design_moments, global_resistance_factor


@dataclass(frozen=True, eq=False)
class _LimitStates:
    """g as [sample, 3 × time]: for each load rule, and then M_R − M_Rd with no load at all."""

    case: Achieved
    setting: Setting
    design: Array

    def __call__(self, permanent: Array, imposed: Array, model: Array, **slab: Array) -> Array:
        resistance, chi = heated(self.setting).resistance(**slab), self.case.load_ratio
        load = ((1 - chi) * permanent + chi * imposed) / model
        acting = [
            np.outer(load / self.case.fire_load_level(rule), self.design) for rule in LOAD_RULES
        ]
        return np.hstack([resistance - moment for moment in (*acting, self.design)])


@dataclass(frozen=True, eq=False)
class AchievedBeta:
    """β of a slab loaded to M_Ed,fi = M_Rd,fi,t, for each of `capacity.times` as required time."""

    case: Achieved
    capacity: MomentCapacity
    index: int
    design_moment: Array
    curves: dict[str, SampledCurve]

    @classmethod
    def _estimates(cls, case: Achieved, executor: Executor | None) -> Iterator[Self]:
        times, index = checked_times(case, every=4)
        setting = Setting.of(case, times)
        slow = heated(setting).by_fibres.any()
        capacity = moment_capacity(case, times, samples=2000 if slow else 20_000, executor=executor)
        if not case.needs_resistance:
            yield cls(case, capacity, index, capacity.at_mean_values, {})
            return
        factor = global_resistance_factor(
            capacity.cov, case.target_beta, sensitivity=case.sensitivity
        )
        design = design_moments(capacity.at_mean_values, factor)
        if design[index] < 1e-3 * design[0]:
            raise AnalysisError(
                "This fire leaves the slab with no resistance, so no load is allowed. Use more "
                "cover or a shorter fire."
            )
        rows = [*slab_variables(case), *load_variables(case)]
        if not any(row.is_random for row in rows):
            raise AnalysisError(
                "No variable is random, so β has no value. Give at least one variable a "
                "coefficient of variation."
            )
        problem = reliability.Problem(
            _LimitStates(case, setting, design), variables_of(rows), vectorised=True
        )
        for curve in reliability.monte_carlo_progress(
            problem, case.samples, case.seed, executor, block=500 if slow else 10_000
        ):
            curves = {
                name: SampledCurve(curve.points[k * times.size : (k + 1) * times.size])
                for k, name in enumerate((*LOAD_RULES, "resistance"))
            }
            yield cls(case, capacity, index, design, curves)

    def _beta_curve(self, name: str) -> BetaCurve:
        """One of `curves`. That of the resistance is divided by α_R, so that it tests Eq. 2."""
        scale = self.case.sensitivity if name == "resistance" else 1.0
        points = []
        for result, design in zip(self.curves[name], self.design_moment, strict=True):
            point = BetaPoint.of(result) if design > 0 else BetaPoint(None)
            low, high = point.interval
            beta = None if point.beta is None else point.beta / scale
            points.append(BetaPoint(beta, (low / scale, high / scale)))
        return BetaCurve(self.capacity.times, tuple(points))
