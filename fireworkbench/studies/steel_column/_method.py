"""From a case and values of its variables to the fire, the load and the limit state."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench.physics import fires
from fireworkbench.studies._fire import STANDARD_FIRES, measured_fire
from fireworkbench.studies.steel_column._case import ColumnCase
from fireworkbench.studies.steel_column._case_table import VARIABLES
from fireworkbench.studies.steel_column._method_member import FULL_STRENGTH_UP_TO, Member

Branch = Literal["whole", "heating", "burnout"]


def fire_load_to_heat_until(case: ColumnCase, time: float) -> float:
    """MJ per m² of floor: EN 1991-1-2 Eq. A.7, for a ventilation-controlled fire."""
    return time / float(fires.burning_time(case.opening_factor, case.floor_ratio))


@lru_cache(maxsize=64)
def _constant_critical_temperature(member: Member, strength: float, load: float) -> float:
    """A search over the fire's variables asks for this one number hundreds of times."""
    return float(member.critical_temperature(strength, load)[0])


class Sample:
    """Values of the variables, each a number or [sample]. Those not given are at their means.

    A Gumbel or normal variable can be negative. It is then taken at the least value that has a
    meaning: a negative fire load is no fire.
    """

    def __init__(self, case: ColumnCase, given: Mapping[str, ArrayLike] | None = None) -> None:
        self.case, self.member = case, case.member()
        self.values: dict[str, Any] = {
            name: np.clip(value, VARIABLES[name].low, VARIABLES[name].high)
            for name, value in {**case.means(), **(given or {})}.items()
        }

    @property
    def load(self) -> Array:
        """w = E (A P_DL + B P_LL) in kN: Guo and Jeffers, Eq. 4."""
        x = self.values
        dead, live = x["dead_factor"] * x["dead_load"], x["live_factor"] * x["live_load"]
        return x["load_factor"] * (dead + live)

    def fire(self) -> Any:
        case = self.case
        if case.fire == "measured":
            return measured_fire(case.fire_curve)
        if case.fire in STANDARD_FIRES:
            return STANDARD_FIRES[case.fire]
        fire_load = case.floor_ratio * self.values["fuel_load"]
        if case.fire == "parametric":
            inertia = self.values["thermal_inertia"]
            return fires.Parametric(case.opening_factor, fire_load, inertia, case.t_lim)
        return fires.MaMakelainen(
            case.opening_factor,
            fire_load,
            rise_exponent=case.rise_exponent,
            fall_exponent=case.fall_exponent,
            peak_intercept=case.peak_intercept,
            peak_fraction=case.peak_fraction,
        )

    def steel(self, times: ArrayLike, *, highest: bool = False) -> Array:
        """Steel temperature in °C, [sample, time]."""
        protection = self.values["thickness"], self.values["conductivity"]
        return self.member.steel_temperature(self.fire(), times, *protection, highest=highest)

    def hottest(self, time: float, branch: Branch = "whole") -> Array:
        """The highest steel temperature up to `time`, in °C, [sample].

        The "heating" branch is that of a fire that never runs out of fuel. The "burnout" branch
        waits for the end of the fire, whatever the time.
        """
        fire, protection = self.fire(), (self.values["thickness"], self.values["conductivity"])
        if branch == "heating":
            fire = fire.heating_branch(ventilation_controlled=True)
        elif branch == "burnout":
            time = min(np.max(fire.end_time) + 1, fires.LONGEST)
        return self.member.steel_temperature(fire, time, *protection, highest=True)[:, 0]

    def critical_temperature(self) -> Array:
        """°C, [sample]."""
        strength, load = self.values["yield_strength"], self.load
        if np.ndim(strength) or np.ndim(load):
            return self.member.critical_temperature(strength, load)
        return np.array([_constant_critical_temperature(self.member, strength, float(load))])

    def margin(self, times: ArrayLike) -> Array:
        """The limit state in K, [sample, time]."""
        x = {name: self.values[name] for name in ("thickness", "conductivity", "yield_strength")}
        return self.member.margin(self.fire(), times, load=self.load, **x)

    def deflection(self, times: ArrayLike) -> Array:
        """Added deflection in mm, [sample, time], in heating and cooling; inf after collapse."""
        strength = self.values["yield_strength"]
        return self.member.deflection(times, self.steel(times), strength, self.load)

    def largest_deflection(self, time: float) -> Array:
        """The most that the column has moved by `time`, in mm, [sample]; inf after collapse."""
        hottest = np.maximum(self.hottest(time), FULL_STRENGTH_UP_TO)[:, None]
        # Steps end at every 100 °C, where the laws have kinks, so the result is smooth.
        levels = np.r_[20, FULL_STRENGTH_UP_TO : hottest.max() + 100 : 100]
        heating = np.minimum(levels, hottest)
        strength = self.values["yield_strength"]
        return self.member.deflection(np.arange(levels.size), heating, strength, self.load)[:, -1]


@dataclass(frozen=True)
class LimitState:
    """g for sampling: [sample] for one time, or [sample, time] for several."""

    case: ColumnCase
    times: float | tuple[float, ...]

    def __call__(self, **variables: Array) -> Array:
        margin = Sample(self.case, variables).margin(self.times)
        return margin if isinstance(self.times, tuple) else margin[:, 0]
