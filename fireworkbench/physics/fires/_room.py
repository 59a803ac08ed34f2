"""From a room's dimensions, openings and linings to its EN 1991-1-2 Annex A fire."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from fireworkbench._checks import Array, number, per_sample, whole
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.physics.fires._base import Batch, batch_shape, plain
from fireworkbench.physics.fires._parametric import Parametric, burning_time

LARGEST_FLOOR = 500.0  # m², for Annex A
TALLEST_ROOM = 4.0  # m


def _check(record: object, name: str, low: float, high: float, unit: str) -> None:
    object.__setattr__(record, name, number(name, getattr(record, name), low, high, unit))


def _several(name: str, value: Any, kind: type) -> tuple[Any, ...]:
    items = tuple(value) if isinstance(value, Sequence) else (value,)
    if not items or not all(isinstance(item, kind) for item in items):
        message = f"{name} is {value!r:.60}; it must be one {kind.__name__} or a list of them."
        raise InputError(message, name)
    return items


@dataclass(frozen=True)
class Opening:
    """`count` windows or doors in the walls, each `width` by `height` in m."""

    width: float
    height: float
    count: int = 1

    def __post_init__(self) -> None:
        _check(self, "width", 0.001, 500, "m")
        _check(self, "height", 0.001, 100, "m")
        object.__setattr__(self, "count", whole("count", self.count, 1, 10_000))

    @property
    def area(self) -> float:
        """m², of all `count` together."""
        return self.count * self.width * self.height


@dataclass(frozen=True, kw_only=True)
class Layer:
    """One material of a lining: W/mK, kg/m³, J/kgK, and its thickness in mm if it has a backing."""

    conductivity: float
    density: float
    specific_heat: float
    thickness: float | None = None

    def __post_init__(self) -> None:
        _check(self, "conductivity", 0.001, 500, "W/mK")
        _check(self, "density", 1, 25_000, "kg/m³")
        _check(self, "specific_heat", 10, 1e5, "J/kgK")
        if self.thickness is not None:
            _check(self, "thickness", 0.1, 1e4, "mm")

    @property
    def thermal_inertia(self) -> float:
        """b = √(ρcλ), J/m²s^½K."""
        return math.sqrt(self.density * self.specific_heat * self.conductivity)


@dataclass(frozen=True)
class Lining:
    """A surface of the room: the layer that faces the fire, and the one behind it if any.

    `area` is in m², without openings. One lining of a room may leave it out, and covers the rest.
    """

    face: Layer
    backing: Layer | None = None
    _: KW_ONLY
    area: float | None = None

    def __post_init__(self) -> None:
        for name, layer in ("face", self.face), ("backing", self.backing or self.face):
            if not isinstance(layer, Layer):
                raise InputError(f"{name} is {layer!r:.60}; it must be a Layer.", name)
        if self.backing is not None and self.face.thickness is None:
            message = "thickness is missing; a layer with a backing must have one, in mm."
            raise InputError(message, "thickness")
        if self.area is not None:
            _check(self, "area", 0, 1e6, "m²")

    def _thermal_inertia(self, t_max: Array) -> Batch:
        """b for a heating phase of `t_max` minutes, Eqs. A.3 and A.4."""
        face, b_1 = self.face, self.face.thermal_inertia
        if self.backing is None or face.thickness is None or b_1 <= self.backing.thermal_inertia:
            return b_1
        s_lim = 1000 * np.sqrt(60 * t_max * face.conductivity / (face.specific_heat * face.density))
        share = np.minimum(face.thickness / s_lim, 1)
        return share * b_1 + (1 - share) * self.backing.thermal_inertia


@dataclass(frozen=True)
class Room:
    """A box-shaped compartment, in m, with openings in its walls and none in its roof."""

    length: float
    width: float
    height: float
    _: KW_ONLY
    openings: Sequence[Opening]
    linings: Sequence[Lining]

    def __post_init__(self) -> None:
        _check(self, "length", 0.1, 500, "m")
        _check(self, "width", 0.1, 500, "m")
        _check(self, "height", 0.1, 100, "m")
        object.__setattr__(self, "openings", _several("openings", self.openings, Opening))
        object.__setattr__(self, "linings", _several("linings", self.linings, Lining))
        if (tallest := max(opening.height for opening in self.openings)) > self.height:
            message = f"openings has one {tallest:g} m high; the room allows {self.height:g} m."
            raise InputError(message, "openings")
        if self.opening_area > (walls := self.total_area - 2 * self.floor_area):
            message = f"openings cover {self.opening_area:g} m²; the walls allow {walls:g} m²."
            raise InputError(message, "openings")
        self._lining_areas()

    @property
    def floor_area(self) -> float:
        """A_f, m²."""
        return self.length * self.width

    @property
    def total_area(self) -> float:
        """A_t: walls, ceiling and floor, openings included, m²."""
        return 2 * (self.floor_area + (self.length + self.width) * self.height)

    @property
    def opening_area(self) -> float:
        """A_v, m²."""
        return sum(opening.area for opening in self.openings)

    @property
    def opening_factor(self) -> float:
        """O = A_v √h_eq / A_t, with h_eq the openings' height weighted by area, m^½."""
        h_eq = sum(opening.area * opening.height for opening in self.openings) / self.opening_area
        return self.opening_area * math.sqrt(h_eq) / self.total_area

    def fire(self, floor_fire_load: Batch, *, t_lim: Batch = 20.0) -> Parametric:
        """The room's Annex A fire for q_f,d in MJ per m² of floor. Both may be arrays [sample]."""
        q_fd = per_sample("floor_fire_load", floor_fire_load, 0, 1e5, "MJ/m²")
        t_lim = per_sample("t_lim", t_lim, 0.01, 1000, "min")
        batch_shape({"floor_fire_load": np.shape(q_fd), "t_lim": np.shape(t_lim)})
        q_td = q_fd * self.floor_area / self.total_area
        t_max = np.maximum(burning_time(self.opening_factor, q_td), t_lim)
        inertias = [lining._thermal_inertia(t_max) for lining in self.linings]
        areas = self._lining_areas()
        b = sum(b_j * a_j for b_j, a_j in zip(inertias, areas, strict=True)) / sum(areas)  # Eq. A.5
        parameters = self.opening_factor, q_td, plain(b), t_lim
        if notices := self._notices():
            return _RoomFire(*parameters, room_notices=notices)
        return Parametric(*parameters)

    def _notices(self) -> tuple[Notice, ...]:
        notices = []
        if self.floor_area > LARGEST_FLOOR:
            text = (
                f"The floor area is {self.floor_area:g} m²; EN 1991-1-2 Annex A covers up to "
                f"{LARGEST_FLOOR:g} m². A fire that travels may be more severe, so check one too."
            )
            notices.append(Notice(text, "parametric.floor_area", "withhold"))
        if self.height > TALLEST_ROOM:
            text = (
                f"The room height is {self.height:g} m; EN 1991-1-2 Annex A covers up to "
                f"{TALLEST_ROOM:g} m."
            )
            notices.append(Notice(text, "parametric.height"))
        return tuple(notices)

    def _lining_areas(self) -> list[float]:
        solid = self.total_area - self.opening_area
        given = [lining.area for lining in self.linings if lining.area is not None]
        without, rest = len(self.linings) - len(given), solid - sum(given)
        if without > 1:
            message = f"linings has {without} without an area; at most one may leave it out."
            raise InputError(message, "linings")
        # 1 % allows for areas rounded by the user.
        if rest < -0.01 * solid or (not without and rest > 0.01 * solid):
            message = (
                f"linings cover {sum(given):g} m²; they must cover the {solid:g} m² of floor, "
                "ceiling and walls without openings."
            )
            raise InputError(message, "linings")
        return [max(rest, 0) if lining.area is None else lining.area for lining in self.linings]


@dataclass(frozen=True, eq=False)
class _RoomFire(Parametric):
    """An Annex A fire that also carries the notices on its room's size."""

    room_notices: tuple[str, ...] = field(default=(), repr=False, kw_only=True)

    @property
    def notices(self) -> tuple[str, ...]:
        return self.room_notices + super().notices
