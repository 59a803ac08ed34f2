"""Travelling fires: a band of burning fuel that moves along a large compartment."""

from abc import abstractmethod
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.physics.fires._base import AMBIENT, HOTTEST, Batch, Fire

# Alpert's correlations for the rise in K under a ceiling z m above a fire of Q kW.
_CEILING_JET = 5.38  # times (Q/d)^⅔ / z, at a distance of d m
_PLUME = 16.9  # times Q^⅔ / z^(5/3), directly above the fire
_PLUME_RADIUS = (_CEILING_JET / _PLUME) ** 1.5  # d/z = 0.18, at which the two are equal
_INSTANT = 1e-6  # min; the solvers see a jump of temperature as a ramp of this length

_ASSUMPTION = Notice(
    "The travelling fire moves at a constant speed along the compartment and fills its width. "
    "It always has enough air, so the windows and the linings do not affect it.",
    "travelling.model",
    "assumption",
)


@dataclass(frozen=True, eq=False)
class TravellingFire(Fire):
    """What the travelling fires share: where the fuel burns at each time."""

    _: KW_ONLY
    fire_load: Batch
    length: Batch
    width: Batch
    height: Batch
    position: Batch
    spread_rate: Batch
    heat_release: Batch = 0.25

    notices = (_ASSUMPTION,)

    def _check_compartment(self) -> None:
        self._check("fire_load", 0, 1e5, "MJ/m²")
        self._check("length", 0.1, 2000, "m")
        self._check("width", 0.1, 2000, "m")
        self._check("height", 0.01, 100, "m")
        self._check("position", 0, 2000, "m")
        self._check("spread_rate", 1e-5, 1, "m/s")
        self._check("heat_release", 0.001, 20, "MW/m²")
        position = np.broadcast_to(self.position, self.shape)
        length = np.broadcast_to(self.length, self.shape)
        if (outside := position > length).any():
            message = (
                f"position is {position[outside][0]:g} m; it must be inside the compartment, "
                f"from 0 to {length[outside][0]:g} m."
            )
            raise InputError(message, "position")

    @property
    def burning_time(self) -> Batch:
        """For how long the fuel at one place burns, min."""
        return self._each(self._burning_time)

    @property
    def end_time(self) -> Batch:
        """When the last fuel burns out, min."""
        return self._each(self._end)

    @property
    def peak_time(self) -> Batch:
        """A time at which the gas at the member is at its hottest, min."""
        hottest = self._curve(self._corner_times).argmax(axis=0)
        return self._each(np.take_along_axis(self._corner_times, hottest[None], axis=0)[0])

    @property
    def peak_temperature(self) -> Batch:
        """The highest gas temperature at the member, °C."""
        return self._each(self._curve(self._corner_times).max(axis=0))

    @cached_property
    def _burning_time(self) -> Array:
        return np.asarray(self.fire_load / self.heat_release / 60)

    @cached_property
    def _speed(self) -> Batch:
        """m/min."""
        return 60 * self.spread_rate

    @cached_property
    def _band(self) -> Array:
        """From the front of the fire to its back, were the compartment endless, m."""
        return self._speed * self._burning_time

    @cached_property
    def _end(self) -> Array:
        return np.where(self.fire_load > 0, self.length / self._speed + self._burning_time, 0.0)

    def _burning_fuel(self, t: Array) -> tuple[Array, Array]:
        """Where the burning fuel starts and ends, m."""
        travelled = self._speed * t
        back = np.minimum(np.maximum(travelled - self._band, 0), self.length)
        return back, np.minimum(travelled, self.length)

    def _alpert(self, middle: Array, burning: Array, least_distance: Batch) -> Array:
        """°C at the member, by the ceiling jet from `burning` m of fuel with this `middle`."""
        distance = np.maximum(np.abs(middle - self.position), least_distance)
        power = (1000 * self.heat_release * self.width) * burning  # kW
        return AMBIENT + (_CEILING_JET / self.height) * np.square(np.cbrt(power / distance))

    @abstractmethod
    def _passing_times(self) -> list[Batch]:
        """When the flames reach the member and when they leave it, min."""

    @cached_property
    def _corner_times(self) -> Array:
        """[corner, sample]. Between two corners, the temperature only rises or only falls."""
        times = [self._burning_time, self.length / self._speed, self._end, *self._passing_times()]
        corners = np.array([np.broadcast_to(time, self.shape) for time in times])
        return np.sort(np.clip(corners, 0, self._end), axis=0)

    def _corners(self) -> tuple[Batch, ...]:
        return tuple(self._corner_times)


@dataclass(frozen=True, eq=False, kw_only=True)
class Travelling(TravellingFire):
    """A travelling fire in Alpert's form, as SFEPRAPY uses it. Any number may be an array [sample].

    The gas follows Alpert's ceiling jet from the middle of the burning fuel, up to a limit.

    fire_load: MJ per m² of floor (not of the enclosure). Zero means no fire.
    length, width: of the compartment, m. The fire starts at one end and moves along the length.
    height: of the member above the fuel, m.
    position: of the member along the length, m.
    spread_rate: m/s.
    heat_release: MW per m² of burning floor.
    near_field_temperature: the limit, °C.
    least_burning_time: the fuel at one place burns for at least this long, min.
    """

    near_field_temperature: Batch = 1050.0
    least_burning_time: Batch = 15.0

    name = "Travelling fire (Alpert)"

    def __post_init__(self) -> None:
        self._check("near_field_temperature", AMBIENT, HOTTEST, "°C")
        self._check("least_burning_time", 0, 1000, "min")
        self._check_compartment()

    @cached_property
    def _burning_time(self) -> Array:
        time = np.maximum(self.fire_load / self.heat_release / 60, self.least_burning_time)
        return np.where(self.fire_load > 0, time, 0.0)

    def _curve(self, t: Array) -> Array:
        back, front = self._burning_fuel(t)
        middle = (front + np.clip(self._speed * t - self._largest, 0, self.length)) / 2
        gas = self._alpert(middle, front - back, _PLUME_RADIUS * self.height)
        return np.minimum(gas, self.near_field_temperature)

    @cached_property
    def _largest(self) -> Array:
        """The greatest length of burning fuel, m.

        If the whole floor burns at once, SFEPRAPY lets the middle move on to the far wall before
        any fuel has burnt out. That is kept here, so that the two programs agree.
        """
        return np.minimum(self._band, self.length)

    def _passing_times(self) -> list[Batch]:
        radius = _PLUME_RADIUS * self.height
        places = self.position - radius, self.position + radius, self.length
        return [self._time_of_middle(place) for place in places]

    def _time_of_middle(self, place: Batch) -> Array:
        """When the middle of the fire is at `place`, min."""
        # The middle moves at half speed while the fire grows, and again while it dies down.
        half = self._largest / 2
        travelled = place + np.minimum(place, half) + np.maximum(place - (self.length - half), 0)
        return travelled / self._speed


@dataclass(frozen=True, eq=False, kw_only=True)
class ITFM(TravellingFire):
    """The improved travelling fire method of Rackauskaite and others, as in ISO 16733-2.

    Above the burning fuel, the gas is at the mean temperature of flames that flap to and fro.
    Elsewhere it follows Alpert's ceiling jet. Any number may be an array [sample].

    height: of the ceiling above the fuel, m.
    flame_temperature: the peak temperature of the flames, °C.
    flapping_angle: degrees from the vertical.

    The other arguments are those of `Travelling`.
    """

    flame_temperature: Batch = 1200.0
    flapping_angle: Batch = 6.5

    name = "Travelling fire (iTFM)"

    def __post_init__(self) -> None:
        self._check("flame_temperature", AMBIENT + 1, HOTTEST, "°C")
        self._check("flapping_angle", 0, 80, "degrees")
        self._check_compartment()

    @property
    def near_field_temperature(self) -> Batch:
        """The temperature above the burning fuel, °C."""
        return self._each(self._near_field)

    @cached_property
    def _near_field(self) -> Array:
        """The mean over the flapping length f of the flames and of the ceiling jet beside them."""
        band, height, flame = self._band, self.height, self.flame_temperature
        f = np.maximum(band + 2 * height * np.tan(np.radians(self.flapping_angle)), 1e-12)
        power = 1000 * self.heat_release * self.width * np.minimum(band, self.length)  # kW
        # Within this distance of the middle, the jet would be hotter than the flames.
        reach = np.minimum(power * (_CEILING_JET / (height * (flame - AMBIENT))) ** 1.5, f / 2)
        reach = np.maximum(reach, band / 2)
        jet = 6 * _CEILING_JET * power ** (2 / 3) * (np.cbrt(f / 2) - np.cbrt(reach)) / height
        return np.asarray(AMBIENT + (2 * reach * (flame - AMBIENT) + jet) / f)

    def _curve(self, t: Array) -> Array:
        back, front = self._burning_fuel(t)
        far_field = np.minimum(
            self._alpert((back + front) / 2, front - back, 1e-9), self._near_field
        )
        # Times decide this, because `back` stops at the end wall, where the member may stand.
        since_arrival = t - self.position / self._speed
        above_fuel = (since_arrival > 0) & (since_arrival < self._burning_time)
        return np.where(above_fuel, self._near_field, far_field)

    def _passing_times(self) -> list[Batch]:
        arrives = self.position / self._speed
        leaves = arrives + self._burning_time
        return [jump + side * _INSTANT for jump in (arrives, leaves) for side in (-1, 1)]
