"""A fire given by points: measured, or computed by a fire model."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, drop_masked, number, numbers
from fireworkbench._errors import InputError, warn_validity
from fireworkbench._notice import Notice, as_notice
from fireworkbench.physics.fires._base import ABSOLUTE_ZERO, DAY, HOTTEST, Fire

_ROUNDING = 1e-9  # min; times converted from seconds miss the ends by less than this
_STILL_HEATING = 10.0  # K; data that end this close to their peak have not begun to cool
_COLD = 100.0  # °C
_LONG_FIRE = 600.0  # min


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Tabulated(Fire):
    """Straight lines between points: `times` in min, rising, and `temperatures` in °C.

    Outside its times it holds the nearest value and gives a `ValidityWarning`. `notices` is for
    what the user should know of the data's origin. Masked points are left out.
    """

    times: Array
    temperatures: Array
    name: str = "Tabulated fire"
    convection: float = 35.0
    notices: tuple[str, ...] = ()

    shape = ()
    _smooth = False

    def __init__(
        self,
        times: ArrayLike,
        temperatures: ArrayLike,
        *,
        name: str = "Tabulated fire",
        convection: float = 35.0,
        notices: tuple[str, ...] = (),
    ) -> None:
        times, temperatures = drop_masked(times, temperatures)
        t = self._checked_times(times).copy()
        gas = numbers("temperatures", temperatures, ABSOLUTE_ZERO, HOTTEST, "°C").copy()
        if t.ndim != 1 or t.size < 2:
            message = f"times has shape {t.shape}; it must be a list of at least two times."
            raise InputError(message, "times")
        if gas.shape != t.shape:
            message = f"temperatures has shape {gas.shape}; it must be {t.shape}, as times is."
            raise InputError(message, "temperatures")
        if (stalls := np.flatnonzero(np.diff(t) <= 0)).size:
            before, after = t[stalls[0] : stalls[0] + 2]
            message = f"times goes from {before:g} to {after:g} min; each must be above the last."
            raise InputError(message, "times")
        state: dict[str, Any] = {
            "times": t,
            "temperatures": gas,
            "name": str(name),
            "convection": number("convection", convection, 0, 1e4, "W/m²K"),
            "notices": tuple(map(as_notice, (notices,) if isinstance(notices, str) else notices)),
        }
        if (doubt := self._doubt_of_unit(t, gas)) and doubt not in state["notices"]:
            state["notices"] += (doubt,)
            warn_validity(doubt)
        self.__setstate__(state)

    @staticmethod
    def _doubt_of_unit(times: Array, gas: Array) -> Notice | None:
        """Times in seconds make a fire that heats 60 times too slowly."""
        last = times[gas > _COLD].max(initial=0)
        if last < _LONG_FIRE:
            return None
        text = (
            f"The fire is still hot after {last:g} min, which is {last / 60:.3g} hours. Times are "
            "in minutes: if yours are in seconds, divide them by 60."
        )
        return Notice(text, "tabulated.seconds", "withhold" if last > DAY else "caution")

    @property
    def peak_time(self) -> float:
        """When the highest temperature is first reached, min."""
        return float(self.times[self.temperatures.argmax()])

    @property
    def peak_temperature(self) -> float:
        """The highest temperature, °C."""
        return float(self.temperatures.max())

    @property
    def end_time(self) -> float:
        """The last time in the table, min. The gas may still be hot."""
        return float(self.times[-1])

    def _checked_times(self, times: ArrayLike) -> Array:
        # A test's record may start before ignition.
        return numbers("times", times, -1e9, 1e9, "min")

    def _curve(self, t: Array) -> Array:
        if np.any(t < self.times[0] - _ROUNDING):
            text = (
                f"The fire's data start at {self.times[0]:g} min; before that the gas is held at "
                f"the first value, {self.temperatures[0]:.0f} °C."
            )
            warn_validity(Notice(text, "tabulated.before_start"))
        if np.any(t > self.times[-1] + _ROUNDING):
            warn_validity(self._after_end())
        return np.interp(t, self.times, self.temperatures)

    def _after_end(self) -> Notice:
        text = (
            f"The fire's data end at {self.times[-1]:g} min; after that the gas is held at "
            f"the last value, {self.temperatures[-1]:.0f} °C."
        )
        if self.temperatures[-1] < max(self.peak_temperature - _STILL_HEATING, _COLD):
            return Notice(text, "tabulated.after_end")
        advice = "The real fire may have become hotter. Give data for the whole time."
        return Notice(f"{text} {advice}", "tabulated.after_end", "withhold")

    def __repr__(self) -> str:
        span = f"{self.times[0]:g} to {self.times[-1]:g} min"
        peak = f"peak {self.peak_temperature:.0f} °C"
        return f"<{self.name}: {self.times.size} points, {span}, {peak}>"
