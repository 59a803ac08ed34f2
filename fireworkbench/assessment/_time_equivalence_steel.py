"""The equivalent time of each fire of a batch, measured by a protected steel member.

Find the thickness of protection at which the steel peaks at its critical temperature. The
equivalent time is when the same member reaches that temperature in the ISO 834 fire.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number
from fireworkbench._errors import InputError, collect_notices
from fireworkbench.members import Protection
from fireworkbench.physics import fires, heat

THINNEST = 0.1  # mm; a fire that is milder than this needs is given this thickness
_HEAVIEST = 4.0  # φ of EN 1993-1-2 Eq. 4.27, beyond which that equation is unsafe
_THICKEST = 200.0  # mm
_STEEL_HEAT_CAPACITY = 7850 * 440  # J/m³K, at 20 °C
_LAST_STEP = 0.01  # of ln thickness. After so short a secant step, the peak is within about 0.3 K
_USUAL_SLOPE = -0.85  # of `_heating` against ln thickness, for the first step
_LATEST_PEAK = fires.LONGEST / 2  # min
_GROUP = 640  # fires of similar duration that are heated together
_FIRST_GUESS = 45.0  # min
_ISO_TIMES = np.concatenate([np.arange(0, 30, 0.1), np.arange(30, 720.1, 0.5)])


@dataclass(frozen=True)
class ReferenceMember:
    """Steel with the section factor A_p/V in 1/m, behind the material of `protection`."""

    critical_temperature: float
    section_factor: float
    protection: Protection

    def __post_init__(self) -> None:
        limits = {"critical_temperature": (250, 850, "°C"), "section_factor": (20, 500, "1/m")}
        for name, allowed in limits.items():
            object.__setattr__(self, name, number(name, getattr(self, name), *allowed))
        if not isinstance(self.protection, Protection):
            message = f"protection is {self.protection!r:.60}; it must be a Protection."
            raise InputError(message, "protection")
        for name, law in self.protection.laws().items():
            if np.ndim(law.at(20.0)):
                message = f"protection has many values of its {name}; it must have one."
                raise InputError(message, "protection")
        if not self._iso_curve[0].size > 1:
            message = (
                "protection is so good or so heavy that the steel never gets hot. Check its units."
            )
            raise InputError(message, "protection")

    def temperature(
        self, fire: fires.Fire, times: ArrayLike, thickness: ArrayLike, *, highest: bool = False
    ) -> Any:
        """The steel's temperature in °C, behind `thickness` mm of the protection."""
        with collect_notices():  # A search tries thicknesses that no real member has.
            return heat.protected_steel(
                fire,
                times,
                section_factor=self.section_factor,
                thickness=thickness,
                highest=highest,
                **self._laws,
            )

    def time_of(self, thickness: Array) -> Array:
        """The minutes of ISO 834 that bring the steel to its critical temperature."""
        log_times = np.interp(np.log(thickness), *self._iso_curve)
        return np.where(np.isinf(thickness), np.inf, np.exp(log_times))

    def thickness_for(self, time: float) -> float:
        """The inverse of `time_of`, within the thicknesses that are tried."""
        log_thicknesses, log_times = self._iso_curve
        return math.exp(np.interp(math.log(time), log_times, log_thicknesses))

    def needed_thickness(self, fire: fires.Fire) -> Array:
        """In mm, for each fire of a batch. It is infinite if the thickest is not enough."""
        thickness = np.empty(fire.shape)
        order = np.argsort(np.asarray(fire.end_time))
        for group in np.array_split(order, math.ceil(order.size / _GROUP)):
            thickness[group] = self._search(fire.take(group))
        return thickness

    @cached_property
    def _laws(self) -> dict[str, Any]:
        return self.protection.laws()

    @cached_property
    def _iso_curve(self) -> tuple[Array, Array]:
        """ln thickness, and ln of the time at which the steel is critical in ISO 834."""
        heat_capacity = self._laws["density"].at(500.0) * self._laws["specific_heat"].at(500.0)
        phi_per_mm = heat_capacity * self.section_factor / 1000 / _STEEL_HEAT_CAPACITY
        thickest = _HEAVIEST / max(phi_per_mm, _HEAVIEST / _THICKEST)
        thickness = np.geomspace(THINNEST, max(thickest, 2 * THINNEST), 120)
        steel = self.temperature(fires.ISO834, _ISO_TIMES, thickness)
        reached = steel[:, -1] > self.critical_temperature
        times = [np.interp(self.critical_temperature, row, _ISO_TIMES) for row in steel[reached]]
        return np.log(thickness[reached]), np.log(times)

    def _search(self, fire: fires.Fire) -> Array:
        """The secant method on ln thickness, kept inside a bracket.

        Behind very heavy protection, Eq. 4.27 gives a peak that rises again with the thickness. So
        the search starts from an ordinary thickness, and not from the two ends of the range.
        """
        critical, (thinnest, thickest) = self.critical_temperature, self._iso_curve[0][[0, -1]]
        gas, too_slow = np.asarray(fire.peak_temperature), np.asarray(fire.peak_time) > _LATEST_PEAK
        found = np.where(too_slow, np.inf, THINNEST)
        searching = (gas > critical) & ~too_slow
        gas = np.maximum(gas, critical + 1e-3)
        wanted, peak = _heating(critical, gas), np.zeros(gas.size)
        heated, memoised = np.arange(gas.size), fires.Memoised(fire)
        ends = np.minimum(np.asarray(fire.end_time), fires.LONGEST)

        x = np.full(gas.size, math.log(self.thickness_for(_FIRST_GUESS)))
        low, high = np.full(gas.size, -np.inf), np.full(gas.size, np.inf)
        last_x, last_excess = x, np.full(gas.size, np.nan)
        while searching.any():
            if searching[heated].mean() < 0.25:  # Leave out the fires that are done.
                heated = np.flatnonzero(searching)
                memoised = fires.Memoised(fire.take(heated))
            end = ends[heated].max()
            peak[heated] = self.temperature(memoised, end, np.exp(x[heated]), highest=True)
            low, high = np.where(peak > critical, x, low), np.where(peak > critical, high, x)
            excess = _heating(peak, gas) - wanted
            with np.errstate(divide="ignore", invalid="ignore"):
                slope = (excess - last_excess) / (x - last_x)
            step = -np.clip(excess / np.where(slope < -0.05, slope, _USUAL_SLOPE), -1.0, 2.0)
            converged = (np.abs(step) < _LAST_STEP) & (slope < -0.05) | (np.abs(excess) < 1e-4)
            stalled = ~converged & (np.abs(excess) >= 0.7 * np.abs(last_excess))
            step = np.where(stalled, np.copysign(np.maximum(np.abs(step), 0.05), step), step)
            # The bracket closes on an end of the range, or on a jump of the peak.
            closed = np.minimum(high, thickest) - np.maximum(low, thinnest) < 1e-3
            guess = np.clip(x + step, thinnest, thickest)
            done = searching & (converged | closed)
            found[done] = np.exp(np.where(converged, guess, high))[done]
            searching &= ~done

            bisect = np.isfinite(high - low) & (stalled | (guess <= low) | (guess >= high))
            guess[bisect] = (low[bisect] + high[bisect]) / 2
            last_x, last_excess, x = x, excess, np.where(searching, guess, x)
        return found


def _heating(steel: Array | float, gas: Array) -> Array:
    """ln(t/τ) of a body that gets this hot in constant gas. It is nearly linear in ln thickness."""
    share = np.clip((steel - fires.AMBIENT) / (gas - fires.AMBIENT), 1e-6, 1 - 1e-9)
    return np.log(-np.log1p(-share))
