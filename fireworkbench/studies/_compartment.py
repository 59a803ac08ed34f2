"""The inputs of a room and its use, for every case that has one."""

from collections.abc import Mapping
from math import sqrt
from typing import Any, Self

from pydantic import model_validator

from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.assessment import USES, Compartment
from fireworkbench.cases import choice, quantity
from fireworkbench.studies._building import OWN_USES, Building

_BY_DIMENSIONS = {"room": ("dimensions",)}
_BY_OPENING_FACTOR = {"room": ("opening_factor",)}
_DIMENSIONS = ("room_length", "room_width", "window_width", "window_height")


class RoomCase(Building):
    """A fire compartment. Default: an office of 420 m². `compartment()` gives it to the core."""

    use: str = choice(
        "office",
        "Use of the room",
        {key: use.label for key, use in USES.items()} | OWN_USES,
        help="The use gives the mean fire load, the imposed load that is present in a fire, and "
        "the chance of a fire. A warehouse or a production hall has no default fire load.",
        aliases=("Occupancy",),
    )
    room: str = choice(
        "dimensions",
        "Describe the room by",
        {"dimensions": "Its dimensions", "opening_factor": "Floor area and opening factor"},
        help="The dimensions of the room and its windows give the opening factor. If you know "
        "the opening factor, enter it with the floor area. The room is then taken to be square.",
    )
    room_length: float = quantity(
        28,
        "Room length",
        "L_r",
        "m",
        low=1,
        high=500,
        drag=(3, 60),
        step=0.5,
        help="The inside length of the fire compartment, from one fire wall to the other.",
        when=_BY_DIMENSIONS,
    )
    room_width: float = quantity(
        15,
        "Room width",
        "W_r",
        "m",
        low=1,
        high=500,
        drag=(3, 40),
        step=0.5,
        help="The inside width of the fire compartment, from one fire wall to the other.",
        when=_BY_DIMENSIONS,
    )
    floor_area: float = quantity(
        420,
        "Floor area",
        "A",
        "m²",
        low=1,
        high=1e5,
        drag=(20, 2e4),
        log=True,
        help="The floor area of the fire compartment. A larger room has more fires, and so a "
        "higher target. Above 500 m², the fire may travel along the room.",
        when=_BY_OPENING_FACTOR,
    )
    room_height: float = quantity(
        3.1,
        "Room height",
        "H_r",
        "m",
        low=1.5,
        high=50,
        drag=(2.2, 6),
        step=0.1,
        help="From the floor to the ceiling. Dwellings have about 2.4 m, and offices about 3 m.",
    )
    window_width: float = quantity(
        30,
        "Total window width",
        "b_w",
        "m",
        low=0.01,
        high=2000,
        drag=(1, 80),
        step=0.5,
        help="The widths of all windows and open doors, added together.",
        when=_BY_DIMENSIONS,
    )
    window_height: float = quantity(
        1.8,
        "Window height",
        "h_w",
        "m",
        low=0.01,
        high=50,
        drag=(0.8, 3),
        step=0.1,
        help="From the bottom to the top of a window. If they differ, use the mean by area.",
        when=_BY_DIMENSIONS,
    )
    opening_factor: float = quantity(
        0.04,
        "Opening factor",
        "O",
        "m^½",
        low=0.005,
        high=0.5,
        drag=(0.02, 0.2),
        help="The area of all windows times the square root of their height, divided by the "
        "area of the floor, walls and ceiling. EN 1991-1-2 Annex A covers 0.02 to 0.20.",
        when=_BY_OPENING_FACTOR,
    )
    thermal_inertia: float = quantity(
        1160,
        "Thermal inertia of the linings",
        "b",
        "J/m²s^½K",
        low=50,
        high=5000,
        drag=(100, 2200),
        help="How much heat the walls, floor and ceiling take up. A low value gives a hotter "
        "fire. Plasterboard has about 500, brick about 1200 and concrete about 1900.",
    )
    t_lim: int = choice(
        20,
        "Fire growth",
        {25: "Slow (25 min)", 20: "Medium (20 min)", 15: "Fast (15 min)"},
        help="The shortest heating phase, t_lim of EN 1991-1-2 Annex A. Growth is medium in "
        "offices and dwellings, and fast in shops, libraries and theatres.",
    )
    fire_load_from: str = choice(
        "use",
        "Fire load",
        {
            "use": "From the use",
            "floor": "Entered, per m² of floor",
            "enclosure": "Entered, per m² of enclosure",
        },
        help="By use, the mean is 420 MJ per m² of floor for an office and 780 for a dwelling "
        "(EN 1991-1-2 Table E.4). The enclosure is the floor, walls and ceiling together.",
    )
    floor_fire_load: float = quantity(
        420,
        "Mean fire load per m² of floor",
        "q_f",
        "MJ/m²",
        low=10,
        high=20_000,
        drag=(100, 2000),
        step=10,
        help="Enter a mean, and not a design value. An office has 420, a dwelling 780 and a "
        "library 1500.",
        when={"fire_load_from": ("floor",)},
    )
    fire_load: float = quantity(
        160,
        "Mean fire load per m² of enclosure",
        "q_t",
        "MJ/m²",
        low=10,
        high=1000,
        drag=(50, 400),
        step=5,
        help="Enter a mean, and not a design value. An office has about 160, and a dwelling "
        "about 200 to 300.",
        when={"fire_load_from": ("enclosure",)},
    )

    @classmethod
    def _fill_newer(cls, given: Mapping[str, Any], *, stored: bool) -> Mapping[str, Any]:
        """A value that is given must count, so it chooses the way of entry that uses it."""
        filled = dict(super()._fill_newer(given, stored=stored))
        if any(name in given for name in _DIMENSIONS):
            filled["room"] = "dimensions"
        elif "opening_factor" in given or "floor_area" in given:
            filled["room"] = "opening_factor"
        if "floor_fire_load" in given:
            filled["fire_load_from"] = "floor"
        elif "fire_load" in given:
            filled["fire_load_from"] = "enclosure"
        if "room" not in given and filled.get("room") == "dimensions":
            _refuse_both(given, ("opening_factor", "floor_area"), "the dimensions of the room")
        if "fire_load_from" not in given and "floor_fire_load" in given:
            _refuse_both(given, ("fire_load",), "a fire load per m² of floor")
        return filled

    @model_validator(mode="after")
    def _room_can_be_built(self) -> Self:
        self.compartment()
        return self

    @property
    def _plan(self) -> tuple[float, float]:
        """The length and the width, in m."""
        if self.room == "dimensions":
            return self.room_length, self.room_width
        return sqrt(self.floor_area), sqrt(self.floor_area)

    @property
    def _stated_fire_load(self) -> float | None:
        """In MJ per m² of floor."""
        if self.fire_load_from == "use":
            return None
        if self.fire_load_from == "floor":
            return self.floor_fire_load
        length, width = self._plan
        return self.fire_load * 2 * (1 + (length + width) * self.room_height / (length * width))

    @property
    def _own_p_fire(self) -> float | None:
        if self.use not in OWN_USES:
            return None
        length, width = self._plan
        return self._p_fire_from_barriers(length * width)

    @property
    def _has_windows(self) -> bool:
        """Whether the sizes of the windows apply."""
        return "window_width" in self._applying(dict(self))

    def compartment(self) -> Compartment:
        """The room. With your own probabilities of a fire, its imposed load is an office's."""
        openings: dict[str, Any] = {"stated_opening_factor": self.opening_factor}
        if self._has_windows:
            openings = {"window_width": self.window_width, "window_height": self.window_height}
        return Compartment(
            *self._plan,
            self.room_height,
            **openings,
            thermal_inertia=self.thermal_inertia,
            use="office" if self.use in OWN_USES else self.use,
            sprinklers=self.sprinklers,
            fire_load=self._stated_fire_load,
            t_lim=self.t_lim,
            consequence_class=self.reliability_class,
            sprinkler_failure=self.p_sprinklers,
            stated_p_fire=self._own_p_fire,
        )

    @property
    def reliability_class(self) -> str:
        """ "RC1", "RC2" or "RC3", as chosen or as follows from the use."""
        if self.consequence_class != "by_use":
            return self.consequence_class
        return USES[self.use].consequence_class if self.use in USES else "RC2"

    @property
    def p_fire(self) -> float:
        """p_fi, the yearly probability of a fully developed fire."""
        return self.compartment().p_fire

    def _fire_load_notices(self) -> list[Notice]:
        """A reason to withhold a pass, if your own building has no fire load."""
        if self.use not in OWN_USES or self.fire_load_from != "use":
            return []
        text = (
            "Your own building has no default fire load, so an office's was used. Enter the mean "
            "fire load of the room."
        )
        return [Notice(text, "fire_load.not_stated", "withhold")]


def _refuse_both(given: Mapping[str, Any], names: tuple[str, ...], other: str) -> None:
    for name in names:
        if name in given:
            message = f"Both {name} and {other} are given. Give only one of the two."
            raise InputError(message, name)
