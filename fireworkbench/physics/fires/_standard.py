"""The furnace curves, and a furnace curve followed by cooling."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import InputError
from fireworkbench.physics.fires._base import AMBIENT, Batch, DecayingFire, Fire, decay_rate

# ASTM E119 Table X1.1 in °C: every 5 min for two hours, then straight lines.
_E119_TIMES = np.array([*range(0, 121, 5), 240, 480], dtype=float)
_E119_FIRST_HOUR = [20, 538, 704, 760, 795, 821, 843, 862, 878, 892, 905, 916, 927]
_E119_LATER = [937, 946, 955, 963, 971, 978, 985, 991, 996, 1001, 1006, 1010, 1093, 1260]
_E119_TEMPERATURES = np.array(_E119_FIRST_HOUR + _E119_LATER, dtype=float)


@dataclass(frozen=True, eq=False)
class StandardFire(Fire):
    """A nominal curve, which has no parameters and never cools."""

    @property
    def convection(self) -> float:
        return 25.0


@dataclass(frozen=True, eq=False)
class _ISO834(StandardFire):
    """The standard fire of ISO 834 and EN 1991-1-2 Eq. 3.4."""

    name = "ISO 834"

    def _curve(self, t: Array) -> Array:
        return AMBIENT + 345 * np.log10(8 * t + 1)

    def __repr__(self) -> str:
        return "ISO834"


@dataclass(frozen=True, eq=False)
class _ASTME119(StandardFire):
    """The ASTM E119 fire: straight lines between its tabulated points, 1260 °C from 8 h on."""

    name = "ASTM E119"

    def _curve(self, t: Array) -> Array:
        return np.interp(t, _E119_TIMES, _E119_TEMPERATURES)

    def __repr__(self) -> str:
        return "ASTME119"


@dataclass(frozen=True, eq=False)
class _Hydrocarbon(StandardFire):
    """The hydrocarbon fire of EN 1991-1-2 Eq. 3.6."""

    name = "Hydrocarbon"
    convection = 50.0

    def _curve(self, t: Array) -> Array:
        return AMBIENT - 1080 * (0.325 * np.expm1(-0.167 * t) + 0.675 * np.expm1(-2.5 * t))

    def __repr__(self) -> str:
        return "HYDROCARBON"


ISO834 = _ISO834()
ASTME119 = _ASTME119()
HYDROCARBON = _Hydrocarbon()


def check_standard(standard: object) -> None:
    if not isinstance(standard, StandardFire):
        message = f"standard is {standard!r:.60}; it must be ISO834, ASTME119 or HYDROCARBON."
        raise InputError(message, "standard")


@dataclass(frozen=True, eq=False)
class WithCooling(DecayingFire):
    """A standard fire that stops after `duration` minutes and then cools to 20 °C.

    The rates are those of ISO 834:1975: 625 °C/h after up to 30 min of heating, 250 °C/h after
    2 h or more, and linear between. `duration` may be an array [sample].
    """

    standard: Fire
    duration: Batch

    def __post_init__(self) -> None:
        check_standard(self.standard)
        self._check("duration", 0, 10_000, "min")

    @property
    def name(self) -> str:
        length = "" if self.shape else f" for {self.duration:g} min"
        return f"{self.standard.name}{length}, then cooling"

    @property
    def convection(self) -> float:
        return self.standard.convection

    def _heating(self, t_star: Array) -> Array:
        return self.standard._curve(t_star)

    @property
    def _duration(self) -> Array:
        return np.asarray(self.duration)

    @cached_property
    def _cooling_rate(self) -> Array:
        return decay_rate(self.duration / 60) / 60
