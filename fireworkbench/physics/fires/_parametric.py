"""The parametric fire of EN 1991-1-2:2002 Annex A."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import warn_validity
from fireworkbench._notice import Notice
from fireworkbench.physics.fires._base import AMBIENT, Batch, DecayingFire, Fire, decay_rate


@dataclass(frozen=True)
class _Range:
    """The range that Annex A states for one parameter.

    Below `unsafe_below` or above `unsafe_above`, the curve may be milder than the real fire.
    """

    field: str
    label: str
    low: float
    high: float
    words: str
    unit: str
    unsafe_below: float = 0.0
    unsafe_above: float = np.inf

    def notice(self, value: float) -> Notice:
        text = (
            f"The {self.label} is {value:g} {self.unit}; EN 1991-1-2 Annex A covers "
            f"{self.words} {self.unit}."
        )
        code = f"parametric.{self.field}"
        if not _outside(value, self.unsafe_below, self.unsafe_above):
            return Notice(text, code)
        advice = "The real fire may be more severe. Use a value in that range, or another fire."
        return Notice(f"{text} {advice}", code, "withhold")


_RANGES = (
    # The UK national annex allows opening factors down to 0.01.
    _Range("opening_factor", "opening factor", 0.02, 0.20, "0.02 to 0.20", "m^½", 0.01, 0.20),
    _Range("thermal_inertia", "thermal inertia", 100, 2200, "100 to 2200", "J/m²s^½K", 0, 2200),
    _Range("fire_load", "fire load q_t,d", 50, 1000, "50 to 1000", "MJ/m²", unsafe_below=50),
    _Range("t_lim", "limiting time t_lim", 15, 25, "15 to 25", "min", unsafe_above=25),
)
_NO_HEATING = Notice(
    "The factor k of EN 1991-1-2 Eq. A.10 is not positive for so small a fire load with such "
    "large openings and light linings. Annex A then has no curve, and the gas is left at 20 °C: "
    "do not design with it. Use a travelling fire or a standard fire.",
    "parametric.no_heating",
    "withhold",
)


def temperature_rise(t_star: Array) -> Array:
    """Rise in °C after the fictitious time t* in hours, Eq. A.1."""
    # In place, as this is most of the cost of a batched fire.
    rise, term = np.zeros(np.shape(t_star)), np.empty(np.shape(t_star))
    for weight, rate in (0.324, 0.2), (0.204, 1.7), (0.472, 19):
        np.multiply(t_star, -rate, out=term)
        np.maximum(term, -40, out=term)  # lost in rounding, and `exp` is slow to underflow
        np.exp(term, out=term)
        term -= 1
        term *= 1325 * weight
        rise -= term
    return rise


def time_scale(opening_factor: Batch, thermal_inertia: Batch, reference: Batch = 1160) -> Array:
    """Γ of Eq. A.2a: how much faster the fire runs than in the reference room."""
    return np.asarray((opening_factor / thermal_inertia * reference / 0.04) ** 2)


def burning_time(opening_factor: Batch, fire_load: Batch) -> Array:
    """Minutes of heating when ventilation controls, Eq. A.7."""
    return np.asarray(60 * 0.2e-3 * fire_load / opening_factor)


@dataclass(frozen=True, eq=False)
class Parametric(DecayingFire):
    """The parametric fire of EN 1991-1-2:2002 Annex A, ventilation or fuel controlled.

    Any parameter may be an array [sample]. To start from dimensions, see `Room.fire`.

    opening_factor: O, m^½.
    fire_load: q_t,d, MJ per m² of the whole enclosure (not of the floor). Zero means no fire.
    thermal_inertia: b of the linings, J/m²s^½K.
    t_lim: shortest heating phase, min: 25, 20 or 15 for slow, medium or fast growth.
    """

    opening_factor: Batch
    fire_load: Batch
    thermal_inertia: Batch
    t_lim: Batch = 20.0

    name = "EN 1991-1-2 Annex A"

    def __post_init__(self) -> None:
        self._check("opening_factor", 1e-4, 10, "m^½")
        self._check("fire_load", 0, 1e5, "MJ/m²")
        self._check("thermal_inertia", 1, 1e5, "J/m²s^½K")
        self._check("t_lim", 0.01, 1000, "min")
        _ = self.shape  # refuses batches of different sizes
        for notice in self.notices:
            warn_validity(notice)

    @property
    def gamma(self) -> Batch:
        """Γ of Eq. A.2a."""
        return self._each(self._gamma)

    @property
    def fuel_controlled(self) -> Any:
        """Whether the fuel runs out before t_lim: a bool, or one for each sample."""
        return self._each(self._burning_time < self.t_lim)

    @property
    def notices(self) -> tuple[str, ...]:
        """The ranges of Annex A that the fire leaves.

        A batch has one caution for them all, because only its user knows how much each sample
        counts. `take` gives one sample, whose notices have their full weight.
        """
        burns = np.asarray(self.fire_load) > 0
        left = [
            limits
            for limits in _RANGES
            if np.any(burns & _outside(getattr(self, limits.field), limits.low, limits.high))
        ]
        notices = []
        if not self.shape:
            notices = [limits.notice(getattr(self, limits.field)) for limits in left]
        elif left:
            # No counts, so that the blocks of one simulation give the same notice.
            ranges = "; ".join(f"{limits.label} {limits.words} {limits.unit}" for limits in left)
            text = f"Some samples lie outside the range of EN 1991-1-2 Annex A ({ranges})."
            notices.append(Notice(text, "parametric.some_samples"))
        if np.any(burns & self.fuel_controlled & (self._k <= 0)):
            notices.append(_NO_HEATING)
        return tuple(notices)

    def heating_branch(self, *, ventilation_controlled: bool = False) -> Fire:
        """The heating phase continued for ever. It equals this fire up to the peak.

        With `ventilation_controlled`, every sample heats as it would with fuel to spare, so
        that the curve does not depend on the fire load at all.
        """
        gamma = self._gamma if ventilation_controlled else self._heating_gamma
        return _HeatingBranch(self._each(gamma), self.notices)

    @cached_property
    def _gamma(self) -> Array:
        return time_scale(self.opening_factor, self.thermal_inertia)

    @cached_property
    def _burning_time(self) -> Array:
        return burning_time(self.opening_factor, self.fire_load)

    @cached_property
    def _k(self) -> Array:
        """Eq. A.10. It is 1 unless O > 0.04, q_t,d < 75 and b < 1160 all hold."""
        wide = np.maximum(self.opening_factor - 0.04, 0) / 0.04
        scarce = np.minimum(self.fire_load - 75, 0) / 75
        light = np.maximum(1160 - self.thermal_inertia, 0) / 1160
        return np.asarray(1 + wide * scarce * light)

    @cached_property
    def _heating_gamma(self) -> Array:
        """Γ, or k Γ_lim of Eqs. A.8 to A.10 when fuel controls."""
        o_lim = 0.1e-3 * self.fire_load / (self.t_lim / 60)
        gamma_lim = np.maximum(self._k, 0) * time_scale(o_lim, self.thermal_inertia)
        return np.where(self.fuel_controlled, gamma_lim, self._gamma)

    @cached_property
    def _pace(self) -> Batch:
        return self._heating_gamma / 60

    def _heating(self, t_star: Array) -> Array:
        return AMBIENT + temperature_rise(t_star)

    @cached_property
    def _duration(self) -> Array:
        return np.where(self.fire_load > 0, np.maximum(self._burning_time, self.t_lim), 0.0)

    @cached_property
    def _cooling_rate(self) -> Array:
        # Eqs. A.11 and A.12 use Γ and the burning time in both regimes. Their factor x only
        # moves the start of cooling to t_lim.
        return decay_rate(self._gamma * self._burning_time / 60) * self._gamma / 60


def _outside(value: Batch, low: float, high: float) -> Any:
    """Outside the range by more than the rounding of a value computed from a room."""
    return (value < low * (1 - 1e-12)) | (value > high * (1 + 1e-12))


@dataclass(frozen=True, eq=False)
class _HeatingBranch(Fire):
    """Eq. A.1 with no end."""

    gamma: Batch
    inherited_notices: tuple[str, ...]

    name = "EN 1991-1-2 Annex A, heating branch"

    def __post_init__(self) -> None:
        self._check("gamma", 0, np.inf)

    @property
    def notices(self) -> tuple[str, ...]:
        return self.inherited_notices

    def _curve(self, t: Array) -> Array:
        return AMBIENT + temperature_rise(t * (self.gamma / 60))
