"""g = P_n(T) − D − L_s, the paper's Eq. 7, at one time."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from fireworkbench._checks import Array, number
from fireworkbench.physics import fires
from fireworkbench.reliability import Normal, Problem, variables_of
from fireworkbench.studies.rc_column._case import ColumnInFire
from fireworkbench.studies.rc_column._case_table import (
    PROFESSIONAL_COV,
    dependent_fire_factor,
    variable_rows,
)
from fireworkbench.studies.rc_column._method import rankine, standard_minutes
from fireworkbench.studies.rc_column._method_design import design

Resistance = Callable[[ColumnInFire, Any, Mapping[str, Any]], Array]


def rankine_capacity(column: ColumnInFire, minutes: Any, built: Mapping[str, Any]) -> Array:
    return rankine(column, minutes, built).capacity


@dataclass(frozen=True)
class LimitState:
    """The margin in kN after a mean fire equal to `minutes` of ASTM E119. It can be pickled."""

    column: ColumnInFire
    minutes: float
    dead_load: float
    live_load: float
    resistance: Resistance

    def exposure(self, x: Mapping[str, Any]) -> Any:
        """The equivalent time in ASTM E119 of each sample's fire, in min."""
        if self.minutes == 0:
            return 0.0
        factor = x.get("fire_factor")
        if factor is None:
            factor = dependent_fire_factor(self.column, x["live_load_factor"])
        return fires.scaled_energy_time(factor, self.minutes)

    def capacity(self, x: Mapping[str, Any]) -> Array:
        return x["professional_factor"] * self.resistance(self.column, self.exposure(x), x)

    def load(self, x: Mapping[str, Any]) -> Array:
        return self.dead_load * x["dead_load_factor"] + self.live_load * x["live_load_factor"]

    def __call__(self, **x: Any) -> Array:
        return self.capacity(x) - self.load(x)


def limit_state(
    column: ColumnInFire, minutes: float, resistance: Resistance = rankine_capacity
) -> LimitState:
    loads = design(column)
    return LimitState(column, minutes, loads.dead_load, loads.live_load, resistance)


def problem_of(state: LimitState) -> Problem:
    """The limit state with its independent variables."""
    rows = {row.name: row for row in variable_rows(state.column, heated=state.minutes > 0)}
    if state.column.fire_follows_live_load:
        del rows["fire_factor"]
    if state.resistance is not rankine_capacity:
        # Table 1's bias is that of the Rankine formula, and is no property of another model.
        unbiased = Normal(1.0, cov=PROFESSIONAL_COV)
        rows["professional_factor"] = replace(rows["professional_factor"], distribution=unbiased)
    return Problem(state, variables_of(rows.values()), vectorised=True)


def problem_at(case: ColumnInFire, time: float) -> Problem:
    """The reliability problem after `time` minutes of the case's fire, with g in kN.

    It can be pickled, and so sampled on other processes or a cluster.
    """
    minutes = standard_minutes(case.gas(), number("time", time, 0, 10_000, "min"))
    return problem_of(limit_state(case, float(minutes)))
