"""A room and its use: its opening factor, its fire load and its target."""

from dataclasses import KW_ONLY, dataclass

from fireworkbench._checks import number, one_of
from fireworkbench._errors import InputError
from fireworkbench.answers import Step
from fireworkbench.assessment._target import (
    CLASS_TARGETS,
    reliability_steps,
    target_reliability,
)
from fireworkbench.assessment._uses import USES, Use, use_key
from fireworkbench.physics.fires import LARGEST_FLOOR, TALLEST_ROOM

# The least value, the greatest value and the unit of each number.
_LIMITS = {
    "length": (1, 500, "m"),
    "width": (1, 500, "m"),
    "height": (1.5, 50, "m"),
    "thermal_inertia": (50, 5000, "J/m²s^½K"),
    "sprinkler_failure": (0, 1, ""),
    "permanently_open": (0, 1, ""),
}
_OPTIONAL_LIMITS = {
    "window_width": (0.01, 2000, "m"),
    "window_height": (0.01, 50, "m"),
    "fire_load": (1, 50_000, "MJ/m² of floor"),
    "stated_opening_factor": (0.001, 1, "m^½"),
    "stated_p_fire": (0, 1, "a year"),
    "t_lim": (5, 60, "min"),
}


@dataclass(frozen=True)
class Compartment:
    """A fire compartment with the shape of a box. Lengths are in m.

    window_width: of all windows together. They are all `window_height` high.
    thermal_inertia: b of the walls, floor and ceiling, in J/m²s^½K.
    use: "office", "residential", "hotel", "hospital", "school", "library", "shop", "theatre",
        "transport", "production_hall" or "warehouse". It gives the fire load, the statistics of the
        imposed load and the chance of a fire.
    sprinklers: they make a fully developed fire rarer, and so lower the target. They do not make
        that fire milder. `sprinkler_failure` is the probability that they fail.

    The other arguments replace what the room and its use would give.

    fire_load: the mean, in MJ per m² of floor. A warehouse or production hall needs it for a pass.
    stated_opening_factor: O with all windows open, in m^½, in place of the windows' sizes.
    permanently_open: the share of the window area that has no glass.
    t_lim: the shortest heating phase of EN 1991-1-2 Annex A, in min.
    consequence_class: "RC1", "RC2" or "RC3" of EN 1990.
    stated_p_fire: the yearly probability of a fully developed fire, with any sprinklers counted.
    """

    length: float
    width: float
    height: float
    window_width: float | None = None
    window_height: float | None = None
    thermal_inertia: float = 1160.0
    use: str = "office"
    sprinklers: bool = False
    _: KW_ONLY
    fire_load: float | None = None
    stated_opening_factor: float | None = None
    permanently_open: float = 0.0
    t_lim: float | None = None
    consequence_class: str | None = None
    sprinkler_failure: float = 0.1  # the JCSS Probabilistic Model Code: 0.01 against 0.1
    stated_p_fire: float | None = None

    def __post_init__(self) -> None:
        for name, limits in (_LIMITS | _OPTIONAL_LIMITS).items():
            value = getattr(self, name)
            if value is not None or name in _LIMITS:
                object.__setattr__(self, name, number(name, value, *limits))
        object.__setattr__(self, "use", use_key(self.use))
        one_of("sprinklers", self.sprinklers, (False, True))
        one_of("consequence_class", self.consequence_class, (None, *CLASS_TARGETS))
        self._check_windows()

    def _check_windows(self) -> None:
        if self.stated_opening_factor is not None:
            if self.window_width is not None or self.window_height is not None:
                message = "Give either the sizes of the windows or an opening factor, and not both."
                raise InputError(message, "stated_opening_factor")
            return
        if self.window_width is None or self.window_height is None:
            missing = "window_width" if self.window_width is None else "window_height"
            message = f"{missing} is missing. Give the sizes of the windows, or an opening factor."
            raise InputError(message, missing)
        if self.window_height > self.height:
            raise InputError(
                f"The windows are {self.window_height:g} m high, but the room is only "
                f"{self.height:g} m high. Lower the window height.",
                "window_height",
            )
        if self.window_width > self.perimeter:
            raise InputError(
                f"The windows are {self.window_width:g} m wide in all, but the four walls are only "
                f"{self.perimeter:g} m long. Reduce the window width.",
                "window_width",
            )

    @property
    def floor_area(self) -> float:
        """A_f, in m²."""
        return self.length * self.width

    @property
    def perimeter(self) -> float:
        """The length of the four walls, in m."""
        return 2 * (self.length + self.width)

    @property
    def enclosure_area(self) -> float:
        """A_t, the area of the floor, ceiling and walls with their openings, in m²."""
        return 2 * self.floor_area + self.perimeter * self.height

    @property
    def opening_factor(self) -> float:
        """O = A_v √h / A_t with all windows open, in m^½."""
        if self.window_width is None or self.window_height is None:
            assert self.stated_opening_factor is not None
            return self.stated_opening_factor
        return self.window_width * self.window_height**1.5 / self.enclosure_area

    @property
    def defaults(self) -> Use:
        """What the use gives."""
        return USES[self.use]

    @property
    def mean_fire_load(self) -> float | None:
        """In MJ per m² of floor. It is None if neither the user nor the use gives one."""
        return self.defaults.fire_load if self.fire_load is None else self.fire_load

    @property
    def limiting_time(self) -> float:
        """t_lim of EN 1991-1-2 Annex A in min, as stated or as follows from the use."""
        return self.defaults.t_lim if self.t_lim is None else self.t_lim

    @property
    def beyond_annex_a(self) -> bool:
        """Whether the room is too large or too high to burn all at once, as Annex A assumes."""
        return self.floor_area > LARGEST_FLOOR * (1 + 1e-9) or self.height > TALLEST_ROOM

    @property
    def reliability_class(self) -> str:
        """The class of EN 1990, as stated or as follows from the use."""
        return self.consequence_class or self.defaults.consequence_class

    @property
    def p_fire(self) -> float:
        """p_fi, the yearly probability of a fully developed fire."""
        if self.stated_p_fire is not None:
            return self.stated_p_fire
        return min(self.defaults.fire_rate * self.floor_area, 1.0) * self._sprinkler_factor

    @property
    def _sprinkler_factor(self) -> float:
        return self.sprinkler_failure if self.sprinklers else 1.0

    @property
    def target_beta(self) -> float:
        """β_t,fi, the target given a fire. It is −inf if the target needs no fire resistance."""
        return target_reliability(self.p_fire, self.reliability_class)


def room_steps(room: Compartment) -> list[Step]:
    """The working from the dimensions to the opening factor."""
    given = {"L": room.length, "W": room.width, "H": room.height, "A_t": room.enclosure_area}
    source = "EN 1991-1-2 Annex A"
    steps = [
        Step("A_f", "L × W", room.floor_area, "m²", given=given, source="The floor"),
        Step(
            "A_t",
            "2 × (L × W + (L + W) × H)",
            room.enclosure_area,
            "m²",
            given=given,
            source="The whole enclosure",
        ),
    ]
    if room.window_width is None or room.window_height is None:
        return [*steps, Step("O", "As entered", room.opening_factor, "m^½", source=source)]
    given |= {"b_w": room.window_width, "h_w": room.window_height}
    formula = "b_w × h_w × √(h_w) / A_t"
    return [*steps, Step("O", formula, room.opening_factor, "m^½", given=given, source=source)]


def target_steps(room: Compartment) -> list[Step]:
    """The working from the room to β_t,fi."""
    if room.stated_p_fire is not None:
        first = Step("p_fi", "As entered", room.p_fire, "a year")
    else:
        given = {"λ": room.defaults.fire_rate, "A_f": room.floor_area}
        given["p_4"] = room._sprinkler_factor
        source = (
            "λ: fully developed fires for each m² and year, after the JCSS Probabilistic Model "
            "Code. p_4: the probability that sprinklers fail, or 1 without them"
        )
        formula = "min(λ × A_f, 1) × p_4"
        first = Step("p_fi", formula, room.p_fire, "a year", given=given, source=source)
    return [first, *reliability_steps(room.p_fire, room.reliability_class)]
