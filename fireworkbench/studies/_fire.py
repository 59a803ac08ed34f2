"""The choice of a fire, for every case that has one."""

from typing import Self

from pydantic import model_validator

from fireworkbench._errors import InputError, warn_validity
from fireworkbench.cases import Case, Curve, choice, curve, quantity
from fireworkbench.physics import fires

STANDARD_FIRES = {"iso834": fires.ISO834, "e119": fires.ASTME119, "hydrocarbon": fires.HYDROCARBON}
FIRE_OPTIONS = {
    "iso834": "ISO 834",
    "e119": "ASTM E119",
    "hydrocarbon": "Hydrocarbon",
    "parametric": "Natural (Annex A)",
    "measured": "From a file",
}
PARAMETRIC = {"fire": ("parametric",)}
GROWTH_OPTIONS = {25: "Slow (25 min)", 20: "Medium (20 min)", 15: "Fast (15 min)"}

# Tooltips for the inputs that several studies declare, each with its own default.
FILE_HELP = (
    "A table of time and gas temperature, as CSV, text or xlsx. It may come from FDS, CFAST, a "
    "data logger or a spreadsheet."
)
OPENING_HELP = (
    "How well the room is ventilated: the area of the openings times the square root of their "
    "height, divided by the area of floor, walls and ceiling. Typical values are 0.02 to 0.20."
)
INERTIA_HELP = (
    "How easily the walls, floor and ceiling absorb heat. A lower value gives a hotter fire. "
    "Gypsum board has about 400 to 700, and normal concrete about 1900."
)
GROWTH_HELP = (
    "How fast the fire grows. Offices and dwellings are medium, and shops are fast. It has an "
    "effect only if the fuel would burn in less than this time, as with large openings."
)
SEED_HELP = "The starting point of the random numbers. The same seed always gives the same result."


def measured_fire(measured: Curve) -> fires.Tabulated:
    """The fire of an uploaded curve. What its reader noticed is passed on as validity warnings."""
    if not measured.times:
        message = "fire_curve is empty. Choose a file that lists times and gas temperatures."
        raise InputError(message, "fire_curve")
    for notice in measured.notices:
        warn_validity(notice)
    name = measured.source or "Fire from a file"
    return fires.Tabulated(measured.times, measured.temperatures, name=name)


class FireCase(Case):
    """A case with a standard, natural or measured fire. `gas()` gives it."""

    fire: str = choice(
        "iso834",
        "Fire",
        FIRE_OPTIONS,
        help="The gas temperature against time. The first three are furnace curves, which never "
        "cool. A natural fire heats and then cools, as in EN 1991-1-2 Annex A.",
    )
    fire_curve: Curve = curve(
        "Temperature file",
        help=FILE_HELP,
        when={"fire": ("measured",)},
    )
    fire_load: float = quantity(
        200,
        "Fire load",
        "q_t,d",
        "MJ/m²",
        low=0,
        high=3000,
        drag=(50, 1000),
        help="The energy of the fuel for each m² of floor, walls and ceiling together. This is "
        "about a quarter of the fire load for each m² of floor. Typical values are 100 to 300.",
        when=PARAMETRIC,
    )
    opening_factor: float = quantity(
        0.04,
        "Opening factor",
        "O",
        "m^½",
        low=0.005,
        high=0.5,
        drag=(0.02, 0.2),
        help=OPENING_HELP,
        when=PARAMETRIC,
    )
    thermal_inertia: float = quantity(
        1160,
        "Thermal inertia",
        "b",
        "J/m²s^½K",
        low=50,
        high=5000,
        drag=(100, 2200),
        help=INERTIA_HELP,
        when=PARAMETRIC,
    )
    t_lim: int = choice(
        20,
        "Fire growth",
        GROWTH_OPTIONS,
        help=GROWTH_HELP,
        when=PARAMETRIC,
    )

    @model_validator(mode="after")
    def _has_its_curve(self) -> Self:
        if "fire_curve" in self._applying(dict(self)) and not self.fire_curve.times:
            measured_fire(self.fire_curve)
        return self

    def gas(self) -> fires.Fire:
        """The fire that this case chooses."""
        if self.fire == "measured":
            return measured_fire(self.fire_curve)
        if self.fire == "parametric":
            inputs = (self.opening_factor, self.fire_load, self.thermal_inertia, self.t_lim)
            return fires.Parametric(*inputs)
        return STANDARD_FIRES[self.fire]
