"""The column in the fire, and the safety format applied to its time at mean values."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import ArrayLike

from fireworkbench._checks import one_of
from fireworkbench.members import CodeCheck
from fireworkbench.physics import columns, fires, heat
from fireworkbench.physics.materials import Concrete, Reinforcement, Steel
from fireworkbench.physics.sections import Section
from fireworkbench.reliability import MaximumEntropy
from fireworkbench.studies.composite_column._case import (
    RETENTION_LAWS,
    UTILISATION_LIMIT,
    LoadedColumn,
    MeanValueCase,
    Member,
    Nomogram,
    design_load,
)
from fireworkbench.studies.composite_column._method import probability_below

# Concrete heats slowly, so long steps cost little; a test holds them to a converged analysis.
_RESOLUTION = columns.Resolution(temperature_step=50)
_EPSILONS = ("concrete_epsilon", "steel_epsilon", "bar_epsilon")


def temperatures(case: Member) -> heat.SectionField:
    """The temperatures of the section in ISO 834, which all samples share."""
    return case._column().temperatures(fires.ISO834, case._times)


def response_of(case: Member, **values: Any) -> columns.FireResponse:
    """The column in ISO 834, for `values` of the variables of Table 1.

    The strengths and the load must be given. The other variables default to their mean of 0.
    """
    is_logistic = case.retention == "logistic"
    epsilons: dict[str, Any] = {
        name: values.get(name, 0.0) if is_logistic else None for name in _EPSILONS
    }
    column = replace(
        case._column(),
        concrete_strength=values["concrete_strength"],
        yield_strength=values["steel_strength"],
        bar_strength=values["bar_strength"],
        imperfection=values.get("bow", 0.0),
        **epsilons,
    )
    return column.response(temperatures(case), values["load"])


def at_mean_values(case: LoadedColumn) -> columns.FireResponse:
    """The one analysis that the safety format needs."""
    return response_of(case, **case.mean_values())


def cold_check(case: LoadedColumn) -> CodeCheck:
    """The check of EN 1994-1-1 before the fire. Unlike the paper's u, it includes buckling."""
    return case._column().check_cold(design_load(case.load, case.load_ratio))


def column_response(
    section: Section,
    fire: Callable[[Any], Any],
    times: ArrayLike,
    *,
    length: ArrayLike,
    load: ArrayLike,
    concrete_strength: ArrayLike,
    steel_strength: ArrayLike,
    bar_strength: ArrayLike,
    concrete_epsilon: ArrayLike = 0.0,
    steel_epsilon: ArrayLike = 0.0,
    bar_epsilon: ArrayLike = 0.0,
    bow: ArrayLike = 0.0,
    eccentricity: ArrayLike = 0.0,
    ends: str = "pinned",
    axis: str = "weak",
    retention: str = "logistic",
    keep_deflection: bool = False,
) -> columns.FireResponse:
    """Follow a loaded column of any composite `section` through a fire on all four sides.

    Lengths are in mm, the load in kN and the strengths at 20 °C in MPa; each may have one value
    per sample. Each `epsilon` is the standard normal variable of a logistic retention factor.
    `times` (min) start at 0 and are at most 5 min apart. The result's `failure_time` is 0 for a
    column that fails as it is loaded, and inf for one that outlasts the `times`.
    """
    law = one_of("retention", retention, RETENTION_LAWS)
    structural = columns.StructuralSection(
        section,
        concrete=Concrete(concrete_strength, retention=law, epsilon=concrete_epsilon),
        steel=Steel(steel_strength, retention=law, epsilon=steel_epsilon),
        reinforcement=Reinforcement(bar_strength, retention=law, epsilon=bar_epsilon),
        axis=axis,
    )
    return columns.fire_response(
        columns.Column(structural, length, ends=ends, eccentricity=eccentricity, bow=bow),
        heat.section_temperatures(fire, times, replace(section, bars=())),
        load,
        keep_deflection=keep_deflection,
        resolution=_RESOLUTION,
    )


@dataclass(frozen=True)
class TimeMargin:
    """γ_R by the chosen formula, and what follows from it. Times are in minutes."""

    case: Nomogram
    safety_factor: float

    @property
    def design_time(self) -> float:
        """t_Rd."""
        return self.case.mean_resistance / self.safety_factor

    @property
    def margin(self) -> float:
        """t_Rd − t_E."""
        return self.design_time - self.case.required_time

    @property
    def mean_needed(self) -> float:
        """The lowest mean time that passes."""
        return self.safety_factor * self.case.required_time

    @property
    def pf(self) -> float:
        """The probability of failing before t_E, if t_R is lognormal."""
        return probability_below(self.case.cov, self.case.mean_resistance / self.case.required_time)

    @property
    def passes(self) -> bool | None:
        """`None` where the format does not hold, or passes a column that misses the target."""
        if self.case.utilisation >= UTILISATION_LIMIT or self._is_false_pass:
            return None
        return self.margin >= 0

    @property
    def _is_false_pass(self) -> bool:
        return self.case.formula != "exact" and self.margin >= 0 and self.pf > self.case.pf


@dataclass(frozen=True, eq=False)
class MeanValueAnalysis:
    """The analysis at mean values, with ME-MDRM as an independent check of the format."""

    case: MeanValueCase
    response: columns.FireResponse
    entropy: MaximumEntropy | None

    @property
    def time(self) -> float:
        """t_R in min: 0 if the column fails as it is loaded, inf if it outlasts the analysis."""
        return float(self.response.failure_time)

    @property
    def entropy_pf(self) -> float | None:
        """The probability of failing before the required time, by ME-MDRM."""
        return float(self.entropy.cdf(self.case.required_time)) if self.entropy else None

    @property
    def _nomogram(self) -> Nomogram | None:
        """A column that outlasts the analysis enters with the length of the analysis."""
        case = self.case
        if self.time < 1:
            return None
        return Nomogram(
            cov=case.cov,
            pf=case.pf,
            mean_resistance=min(self.time, case.duration),
            required_time=case.required_time,
            utilisation=math.floor(1e3 * case.utilisation + 1e-9) / 1e3,
        )
