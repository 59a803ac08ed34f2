"""Compartment fires from the literature, whose coefficients are in part unconfirmed."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import InputError, warn_validity
from fireworkbench._notice import Notice, of_weight
from fireworkbench.physics.fires._base import (
    AMBIENT,
    HOTTEST,
    Batch,
    DecayingFire,
    Fire,
    decay_rate,
)
from fireworkbench.physics.fires._parametric import temperature_rise, time_scale

_LEAST_OPENING = 0.04  # m^½; see the Cardington tests in docs/validation.md
_UNCONFIRMED = Notice(
    "The coefficients of the Ma and Mäkeläinen fire (exponents, peak temperature, peak time "
    "and burning rate) are unconfirmed, and ventilation is taken to control the fire.",
    "ma_makelainen.unconfirmed",
    "assumption",
)


@dataclass(frozen=True, eq=False)
class OlderParametric(DecayingFire):
    """The parametric fire that Eamon and Jensen use (their Eq. 1), older than Annex A.

    It has a reference inertia of 1900, burns for 0.00013 e_t/F_v hours, has no fuel-controlled
    regime and does not add the ambient 20 °C (the gas is held at 20 °C until Eq. 1 passes it).
    Any parameter may be an array [sample].

    opening_factor: F_v, m^½.
    fire_load: e_t, MJ per m² of the whole enclosure. The paper takes 0.2 of the floor's.
    thermal_inertia: J/m²s^½K. The paper has 1900 only.
    cooling_rate: °C/min. The paper gives none; the default is EN 1991-1-2 Eq. A.11.
    """

    opening_factor: Batch
    fire_load: Batch
    thermal_inertia: Batch = 1900.0
    _: KW_ONLY
    cooling_rate: Batch | None = None

    name = "Older parametric fire (Eamon and Jensen)"

    def __post_init__(self) -> None:
        self._check("opening_factor", 1e-4, 10, "m^½")
        self._check("fire_load", 0, 1e5, "MJ/m²")
        self._check("thermal_inertia", 1, 1e5, "J/m²s^½K")
        if self.cooling_rate is not None:
            self._check("cooling_rate", 1e-3, 1e5, "°C/min")
        _ = self.shape  # refuses batches of different sizes

    @property
    def notices(self) -> tuple[str, ...]:
        notices = []
        if self.cooling_rate is None:
            text = (
                "The cooling phase is unconfirmed: Eamon and Jensen give no rate, so those of "
                "EN 1991-1-2 Eq. A.11 are used."
            )
            notices.append(Notice(text, "older_parametric.cooling", "assumption"))
        if np.any(self.thermal_inertia != 1900):
            text = (
                "The scaling of time by (1900/b)² is unconfirmed: Eamon and Jensen use a thermal "
                "inertia of 1900 J/m²s^½K only."
            )
            notices.append(Notice(text, "older_parametric.thermal_inertia"))
        return tuple(notices)

    @cached_property
    def _gamma(self) -> Array:
        return time_scale(self.opening_factor, self.thermal_inertia, reference=1900)

    @cached_property
    def _pace(self) -> Batch:
        return self._gamma / 60

    def _heating(self, t_star: Array) -> Array:
        return np.maximum(temperature_rise(t_star), AMBIENT)

    @cached_property
    def _duration(self) -> Array:
        return np.asarray(60 * 0.00013 * self.fire_load / self.opening_factor)

    @cached_property
    def _cooling_rate(self) -> Array:
        if self.cooling_rate is not None:
            return np.asarray(self.cooling_rate)
        return decay_rate(self._gamma * self._duration / 60) * self._gamma / 60


@dataclass(frozen=True, eq=False)
class MaMakelainen(Fire):
    """The ventilation-controlled fire of Ma and Mäkeläinen. Its coefficients are unconfirmed.

    (T − 20)/(T_m − 20) = [(t/t_m) exp(1 − t/t_m)]^δ. Unlike Annex A it depends on the fire load
    while it heats, and it has no corner at its peak. Any parameter may be an array [sample].

    opening_factor: O, m^½.
    fire_load: MJ per m² of the whole enclosure. Zero means no fire.
    rise_exponent, fall_exponent: δ before and after the peak; 0.8 and 1.6 are also quoted.
    peak_intercept, peak_slope: T_m = peak_intercept − peak_slope/O, °C.
    peak_fraction: t_m as a share of fuel mass over burning rate.
    burning_rate: kg/min for each m^(5/2) of A_v √h; the default is Kawagoe's.
    heat_of_combustion: MJ/kg; the default is that of wood.
    """

    opening_factor: Batch
    fire_load: Batch
    _: KW_ONLY
    rise_exponent: Batch = 0.5
    fall_exponent: Batch = 1.0
    peak_intercept: Batch = 1240.0
    peak_slope: Batch = 11.0
    peak_fraction: Batch = 0.63
    burning_rate: Batch = 5.5
    heat_of_combustion: Batch = 17.5

    name = "Ma and Mäkeläinen"

    def __post_init__(self) -> None:
        self._check("opening_factor", 1e-4, 10, "m^½")
        self._check("fire_load", 0, 1e5, "MJ/m²")
        self._check("rise_exponent", 0.01, 100)
        self._check("fall_exponent", 0.01, 100)
        self._check("peak_intercept", 100, HOTTEST, "°C")
        self._check("peak_slope", 0, 1000, "°C m^½")
        self._check("peak_fraction", 0.01, 10)
        self._check("burning_rate", 0.01, 1000, "kg/min m^(5/2)")
        self._check("heat_of_combustion", 0.1, 200, "MJ/kg")
        opening = np.broadcast_to(self.opening_factor, self.shape)
        least = np.broadcast_to(self.peak_slope / (self.peak_intercept - AMBIENT), self.shape)
        if (closed := opening <= least).any():
            message = (
                f"opening_factor is {opening[closed][0]:g}; it must be above "
                f"{least[closed][0]:.3g} m^½ for the peak to be hotter than 20 °C."
            )
            raise InputError(message, "opening_factor")
        for notice in of_weight(self.notices, "caution", "withhold"):
            warn_validity(notice)

    @property
    def notices(self) -> tuple[str, ...]:
        """As in `Parametric`, a batch that leaves the range gets a caution only."""
        if np.all(self.opening_factor >= _LEAST_OPENING * (1 - 1e-12)):
            return (_UNCONFIRMED,)
        found = "of some samples is" if self.shape else f"is {self.opening_factor:g} m^½, which is"
        text = (
            f"The opening factor {found} below {_LEAST_OPENING:g} m^½. In that range, the Ma and "
            "Mäkeläinen fire is much colder than real fires: it gives 291 °C for a test that "
            "reached 1177 °C. Use the fire of EN 1991-1-2 Annex A."
        )
        outside = Notice(text, "ma_makelainen.opening_factor")
        return _UNCONFIRMED, outside if self.shape else outside.with_weight("withhold")

    @property
    def peak_time(self) -> Batch:
        """t_m, min."""
        return self._each(self._peak_time)

    @property
    def peak_temperature(self) -> Batch:
        """T_m, °C."""
        return self._each(AMBIENT + self._rise)

    @cached_property
    def _peak_time(self) -> Array:
        fuel = self.fire_load / self.heat_of_combustion
        return np.asarray(self.peak_fraction * fuel / (self.burning_rate * self.opening_factor))

    @cached_property
    def _rise(self) -> Array:
        peak = self.peak_intercept - self.peak_slope / self.opening_factor
        return np.where(self.fire_load > 0, peak - AMBIENT, 0.0)

    def _curve(self, t: Array) -> Array:
        x = t / np.maximum(self._peak_time, 1e-100)
        exponent = np.where(x <= 1, self.rise_exponent, self.fall_exponent)
        return AMBIENT + self._rise * (x * np.exp(1 - x)) ** exponent
