"""The inputs: a room, its building, and the member that measures its fires."""

from typing import Any, Self

from pydantic import model_validator

from fireworkbench._errors import InputError
from fireworkbench.assessment import RATINGS, USES
from fireworkbench.cases import choice, count, quantity, text
from fireworkbench.members import Protection, SteelColumn
from fireworkbench.physics.sections import section_names
from fireworkbench.reliability import Lognormal
from fireworkbench.studies._compartment import RoomCase
from fireworkbench.studies.fire_rating._method import SLEEPING_USES

_FRACTILE, _FIRES = "Which fractile", "Fire models"
_MEMBER, _SAMPLING = "Member that measures the fires", "Sampling"
_MAY_TRAVEL = {"fire": ("auto", "travelling")}


class Case(RoomCase):
    """Default: an office of 420 m² without sprinklers, in a building 18 m high."""

    study = "fire_rating.rating"

    building_height: float = quantity(
        18,
        "Height of the top floor",
        "h",
        "m",
        low=1,
        high=500,
        drag=(3, 100),
        step=1,
        help="From the ground to the floor of the highest storey. A taller building must survive "
        "a larger share of its fires. Six storeys above the ground floor are about 18 m.",
        aliases=("Building height",),
    )
    provided_rating: int = choice(
        0,
        "Rating of the structure",
        {0: "Not stated"} | {rating: f"R{rating}" for rating in RATINGS},
        help="The fire resistance that the structure has, in minutes of the standard fire. State "
        "it to get a pass or a fail.",
        aliases=("Rating", "Fire rating"),
    )
    basis: str = choice(
        "greater",
        "Take the fractile from",
        {
            "greater": "The stricter of the two rules",
            "height": "The height of the building",
            "chance": "The chance of a fire",
        },
        help="The fractile is the share of fires that the structure must survive. One rule "
        "follows Kirby and others. The other limits the yearly probability of collapse.",
        group=_FRACTILE,
    )
    occupants: str = choice(
        "by_use",
        "Occupants",
        {"by_use": "By use", "awake": "Awake", "asleep": "May be asleep"},
        help="The rule by height asks for more where people sleep. By use, they sleep in "
        "dwellings, hotels, hospitals and your own building.",
        group=_FRACTILE,
    )
    compartments: int = count(
        1,
        "Number of such compartments",
        "n",
        low=1,
        high=10_000,
        drag=(1, 50),
        help="With 1, the limit on the yearly probability of collapse holds for this compartment "
        "alone. To apply it to the whole building, enter the number of its compartments.",
        group=_FRACTILE,
    )
    fire: str = choice(
        "auto",
        "Kind of fire",
        {
            "auto": "Each sample chooses",
            "parametric": "Always parametric",
            "travelling": "Always travelling",
        },
        help="A sample is a parametric fire (EN 1991-1-2 Annex A) if the whole floor burns at "
        "once and Annex A covers it. Otherwise it travels along the room.",
        group=_FIRES,
    )
    travelling: str = choice(
        "alpert",
        "Travelling fire",
        {"alpert": "Alpert's form", "itfm": "iTFM"},
        help="Alpert's form is that of the program SFEPRAPY. In iTFM, the improved travelling "
        "fire method, the gas is at the flames' temperature everywhere above the burning fuel.",
        group=_FIRES,
        when=_MAY_TRAVEL,
    )
    member_level: float = quantity(
        1.0,
        "Height of the member over that of the room",
        low=0.1,
        high=1,
        step=0.05,
        help="A beam at the ceiling has 1. A travelling fire is hotter lower down, so take about "
        "0.5 for a column.",
        group=_FIRES,
        when=_MAY_TRAVEL,
    )
    model_cov: float = quantity(
        0.0,
        "Coefficient of variation of the fire model",
        low=0,
        high=0.6,
        step=0.05,
        help="A lognormal factor with a mean of 1 multiplies each equivalent time. With 0, the "
        "fire models are taken as exact. The program SFEPRAPY offers 0.25.",
        group=_FIRES,
    )
    critical_temperature: float = quantity(
        550,
        "Critical temperature",
        "θ_cr",
        "°C",
        low=250,
        high=850,
        drag=(350, 750),
        step=10,
        help="The steel temperature at which the member fails. About 550 °C is usual for a "
        "column, and 620 °C for a beam under a slab.",
        group=_MEMBER,
    )
    profile: str = text(
        "HEB 240",
        "Steel section",
        suggestions=section_names,
        help="The section, heated on all sides, behind a board of 0.2 W/mK that follows its "
        "contour. A heavy section gives times about 10 % shorter, and a light one longer.",
        group=_MEMBER,
    )
    samples: int = count(
        20_000,
        "Number of fires",
        low=500,
        high=2_000_000,
        drag=(2500, 100_000),
        log=True,
        served_high=100_000,
        help="More fires give a narrower interval. A fractile of 99.9 % needs about 20,000.",
        group=_SAMPLING,
    )
    seed: int = count(
        0,
        "Seed",
        low=0,
        high=2**31,
        drag=(0, 100),
        help="The same seed gives the same random fires, and so the same answer.",
        group=_SAMPLING,
    )

    @model_validator(mode="after")
    def _section_is_usable(self) -> Self:
        if not 20 <= self.section_factor <= 500:
            message = (
                f"This section has a section factor of {self.section_factor:.0f} /m. Choose one "
                "with 20 to 500 /m, such as HEB 240."
            )
            raise InputError(message, "profile")
        return self

    def member(self, thickness: float) -> SteelColumn:
        """The section behind `thickness` mm of board. Its length and strength play no part."""
        return SteelColumn(self.profile, 3000, 355, Protection.board(thickness, boxed=False))

    @property
    def section_factor(self) -> float:
        """A_p/V, in 1/m."""
        return float(self.member(1.0).section_factor)

    @property
    def occupant_state(self) -> str:
        """Either "awake" or "asleep", as chosen or as follows from the use."""
        if self.occupants != "by_use":
            return self.occupants
        return "awake" if self.use in USES and self.use not in SLEEPING_USES else "asleep"

    def variables(self) -> dict[str, Any]:
        """Those that differ from the defaults of `time_equivalence`."""
        variables: dict[str, Any] = {}
        if self.member_level < 1 and self.fire != "parametric":
            variables["member_height"] = self.member_level * self.room_height
        if self.model_cov > 0:
            variables["model_factor"] = Lognormal(1, cov=self.model_cov)
        return variables
