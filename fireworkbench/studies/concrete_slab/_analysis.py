"""The safety format applied to a given resistance, and to a slab through its fire."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Self

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError
from fireworkbench.studies.concrete_slab._analysis_resistance import stress_block_moment
from fireworkbench.studies.concrete_slab._analysis_sampling import (
    MomentCapacity,
    capacity_estimates,
    time_axis,
)
from fireworkbench.studies.concrete_slab._case import Calculator, Case, Design, Requirement, Slab
from fireworkbench.studies.concrete_slab._method import design_moments, global_resistance_factor

_GAMMA_S = 1.15


@dataclass(frozen=True)
class MomentMargin:
    """β_t,fi and what follows from it, in kNm/m. `None` stands for a value that does not exist."""

    case: Calculator

    def factor(self, distribution: str) -> float | None:
        """γ_R for a "lognormal" (Eq. 5) or a "normal" (Eq. 6) resistance."""
        case = self.case
        if not case.needs_resistance:
            return None
        try:
            return global_resistance_factor(
                case.cov, case.target_beta, sensitivity=case.sensitivity, distribution=distribution
            )
        except AnalysisError:
            return None

    @property
    def resistance_factor(self) -> float | None:
        """γ_R for the case's distribution."""
        return self.factor(self.case.distribution)

    @property
    def design_moment(self) -> float | None:
        """M_Rd,fi."""
        factor = self.resistance_factor
        return None if factor is None else self.case.mean_resistance / factor

    @property
    def margin(self) -> float | None:
        """M_Rd,fi − M_Ed,fi."""
        return None if self.design_moment is None else self.design_moment - self.case.fire_moment

    @property
    def passes(self) -> bool | None:
        """`None` where Eq. 6 has no value."""
        if not self.case.needs_resistance:
            return True
        return None if self.margin is None else self.margin >= 0


@dataclass(frozen=True, eq=False)
class ResistanceHistory:
    """`capacity` through the fire, of which `capacity.times[index]` is the time of interest."""

    case: Case
    capacity: MomentCapacity
    index: int

    @classmethod
    def _estimates(cls, case: Case, executor: Executor | None) -> Iterator[Self]:
        axis = time_axis(case, case.time)
        time = min(case.time, axis[-1])
        times = np.union1d(axis, time)
        for capacity in capacity_estimates(case, times, executor=executor):
            yield cls(case, capacity, int(times.searchsorted(time)))


def checked_times(case: Requirement, every: int = 1) -> tuple[Array, int]:
    """The times of an analysis in min, and the index of the last that the slab must survive."""
    axis = time_axis(case, case.required_time)[::every]
    required = case.required_time if case.standard_fire else axis[-1]
    times = np.union1d(axis, required)
    return times, int(times.searchsorted(required))


def record_ends_early(case: Requirement, capacity: MomentCapacity) -> bool:
    """Whether a measured fire ends before the bars have passed their highest temperature."""
    return case.fire == "measured" and capacity._slab.still_heating


def cold_design_limit(slab: Slab) -> float:
    """An upper bound on the design resistance M_Rd at 20 °C, in kNm/m.

    f_yk lies two standard deviations below the mean. The concrete keeps its mean strength, because
    the case does not say which grade that stands for.
    """
    f_yd = slab.yield_strength * (1 - 2 * slab.yield_cov) / _GAMMA_S
    depth = slab.thickness - slab.cover - slab.bar_diameter / 2
    return float(stress_block_moment(slab.bar_area * f_yd, depth, slab.concrete_strength))


@dataclass(frozen=True, eq=False)
class DesignHistory:
    """The format through the fire. `capacity.times[index]` must be survived. Moments are kNm/m.

    For a building whose target needs no fire resistance, the curves are those of a target of 0.
    """

    case: Design
    capacity: MomentCapacity
    index: int

    @classmethod
    def _estimates(cls, case: Design, executor: Executor | None) -> Iterator[Self]:
        times, index = checked_times(case)
        for capacity in capacity_estimates(case, times, executor=executor):
            yield cls(case, capacity, index)

    def _factor(self, cov: Array, beta: float | None = None) -> Array:
        if beta is None:
            beta = self.case.target_beta if self.case.needs_resistance else 0.0
        return global_resistance_factor(cov, beta, sensitivity=self.case.sensitivity)

    def _design(self, cov: Array, beta: float | None = None) -> Array:
        return design_moments(self.capacity.at_mean_values, self._factor(cov, beta))

    def _failure_time(self, design: Array) -> float | None:
        failed = np.flatnonzero(design < self.case.fire_moment)
        if not failed.size:
            return None
        pair = [failed[0], max(failed[0] - 1, 0)]
        return float(np.interp(self.case.fire_moment, design[pair], self.capacity.times[pair]))

    @property
    def resistance_factor(self) -> Array:
        """γ_R by Eq. 5, as [time]."""
        return self._factor(self.capacity.cov)

    @property
    def design_moment(self) -> Array:
        """M_Rd,fi,t, as [time]."""
        return self._design(self.capacity.cov)

    @property
    def resistance_time(self) -> float | None:
        """When M_Rd,fi,t falls below M_Ed,fi, in min. `None` if it does not within the analysis."""
        return self._failure_time(self.design_moment)

    @property
    def _bounds(self) -> Array:
        """The design moment at each end of the interval of V_R, as [(low, high), time]."""
        return np.sort([self._design(cov) for cov in self.capacity.cov_interval], axis=0)

    @property
    def _governing(self) -> int:
        """The last time, up to the required one, at which Eq. 1 gives the design moment."""
        each = (self.capacity.at_mean_values / self.resistance_factor)[: self.index + 1]
        return self.index - int(each[::-1].argmin())
