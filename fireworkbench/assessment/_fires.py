"""The random fire of a compartment: its variables, and the fire that each sample gives."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, Mask
from fireworkbench._errors import collect_notices
from fireworkbench.assessment._compartment import Compartment
from fireworkbench.physics import fires
from fireworkbench.reliability import (
    Distribution,
    Gumbel,
    Lognormal,
    Normal,
    RandomVariable,
    Uniform,
)

TravellingModel = Literal["alpert", "itfm"]

FIRE_LOAD_COV = 0.3  # EN 1991-1-2 Table E.4
# For a use with no default. It lets the calculation run, but no pass is given with it.
PLACEHOLDER_FIRE_LOAD = 780.0
# These variables act only on a travelling fire.
TRAVELLING_VARIABLES = (
    "heat_release",
    "spread_rate",
    "near_field_temperature",
    "position",
    "member_height",
)
LEAST_OPENING_FACTOR = 0.01  # m^½, as in the UK national annex to EN 1991-1-2
# MW for each m^(5/2) of A_v √h: 0.1 m H_u of EN 1991-1-2 Eq. E.6, unconfirmed.
_VENTILATION_LIMIT = 0.1 * 0.8 * 17.5
_SHORTEST_BURNING = 900.0  # s
_SFEPRAPY = "SFEPRAPY's standard office"


class OneMinus(Distribution):
    """The variable 1 − X."""

    def __init__(self, parent: Distribution) -> None:
        self._parent = parent

    @property
    def _family(self) -> str:
        return f"1 − {self._parent._family.lower()}"

    @property
    def mean(self) -> float:
        return 1 - self._parent.mean

    @property
    def sd(self) -> float:
        return self._parent.sd

    def from_standard(self, u: ArrayLike) -> Array:
        return 1 - self._parent.from_standard(np.negative(u))

    def to_standard(self, x: ArrayLike) -> Array:
        return -self._parent.to_standard(np.subtract(1, x))

    def pdf(self, x: ArrayLike) -> Array:
        return self._parent.pdf(np.subtract(1, x))

    def __repr__(self) -> str:
        return f"1 - {self._parent}"


def fire_path(room: Compartment) -> tuple[float, float]:
    """The length along which a fire travels and the width of its front, in m."""
    return max(room.length, room.width), min(room.length, room.width)


def _fire_load(room: Compartment) -> RandomVariable:
    source = "EN 1991-1-2 Table E.4, as two public programs quote it"
    if room.fire_load is not None:
        source = "The mean is as entered. The scatter is that of EN 1991-1-2 Table E.4"
    elif room.mean_fire_load is None:
        source = "This use has no default. The value is only a placeholder"
    mean = room.mean_fire_load or PLACEHOLDER_FIRE_LOAD
    distribution = Gumbel(mean, cov=FIRE_LOAD_COV)
    return RandomVariable("fire_load", "Fire load", "MJ/m² of floor", distribution, source)


def fire_variables(room: Compartment) -> dict[str, RandomVariable]:
    """The default variables of the room's fire, by name."""
    length, _ = fire_path(room)
    rows = (
        _fire_load(room),
        RandomVariable(
            "combustion_efficiency", "Combustion efficiency", "", Uniform(0.8, 1.0), _SFEPRAPY
        ),
        RandomVariable(
            "open_fraction",
            "Open fraction of the windows",
            "",
            OneMinus(Lognormal(0.2, sd=0.2).truncated(high=1)),
            "JCSS Probabilistic Model Code, 2.20",
        ),
        RandomVariable(
            "heat_release",
            "Heat release rate",
            "MW/m²",
            room.defaults.heat_release,
            "EN 1991-1-2 Table E.5, unconfirmed",
        ),
        RandomVariable("spread_rate", "Spread rate", "m/s", Uniform(0.0035, 0.019), _SFEPRAPY),
        RandomVariable(
            "near_field_temperature",
            "Flame temperature",
            "°C",
            Normal(1050, sd=93).truncated(350, 1200),
            _SFEPRAPY,
        ),
        RandomVariable(
            "position",
            "Position of the member",
            "m",
            Uniform(0.6 * length, 0.9 * length),
            f"{_SFEPRAPY}: the part of the room that gets hottest",
        ),
        RandomVariable("member_height", "Height of the member", "m", room.height, "The ceiling"),
        RandomVariable(
            "model_factor", "Fire model factor", "", 1.0, "The fire model is taken as exact"
        ),
    )
    return {row.name: row for row in rows}


def _burnt_fire_load(values: Mapping[str, ArrayLike]) -> Array:
    """The heat that is released, in MJ per m² of floor."""
    return np.maximum(np.multiply(values["fire_load"], values["combustion_efficiency"]), 0)


def sampled_opening_factor(room: Compartment, values: Mapping[str, ArrayLike]) -> Array:
    broken = np.clip(np.asarray(values["open_fraction"], dtype=float), 0, 1)
    return room.opening_factor * (room.permanently_open + (1 - room.permanently_open) * broken)


def travels(room: Compartment, values: Mapping[str, ArrayLike]) -> Mask:
    """Whether each sample is a travelling fire, by the rule of SFEPRAPY.

    A fire is parametric if it spreads over the whole floor before the first fuel burns out, and
    Annex A covers its opening factor and its fire load.
    """
    fire_load, opening_factor = _burnt_fire_load(values), sampled_opening_factor(room, values)
    enclosure_load = fire_load * room.floor_area / room.enclosure_area
    burning = np.maximum(fire_load / np.asarray(values["heat_release"]), _SHORTEST_BURNING)
    parametric = (
        (fire_path(room)[0] < burning * np.asarray(values["spread_rate"]))
        & (opening_factor > LEAST_OPENING_FACTOR)
        & (opening_factor <= 0.2)
        & (enclosure_load >= 50)
        & (enclosure_load <= 1000)
    )
    return np.asarray(~parametric)


def lacks_air(room: Compartment, values: Mapping[str, ArrayLike]) -> Mask:
    """Whether a travelling fire would release more heat than the air from the openings allows."""
    length, width = fire_path(room)
    heat_release = np.asarray(values["heat_release"])
    burning_length = np.asarray(values["spread_rate"]) * _burnt_fire_load(values) / heat_release
    needed = heat_release * width * np.minimum(burning_length, length)
    allowed = _VENTILATION_LIMIT * sampled_opening_factor(room, values) * room.enclosure_area
    return np.asarray(needed > allowed)


def parametric_fire(room: Compartment, values: Mapping[str, ArrayLike]) -> fires.Parametric:
    """The fire of EN 1991-1-2 Annex A, for the `values` of the `fire_variables`.

    Below an opening factor of 0.01 m^½, Annex A gives a fire that only smoulders. Glass that
    stays in place is not allowed to take a sample below that.
    """
    least = min(LEAST_OPENING_FACTOR, room.opening_factor)
    return fires.Parametric(
        np.maximum(sampled_opening_factor(room, values), least),
        _burnt_fire_load(values) * room.floor_area / room.enclosure_area,
        room.thermal_inertia,
        room.limiting_time,
    )


def travelling_fire(
    room: Compartment, values: Mapping[str, ArrayLike], model: TravellingModel
) -> fires.Fire:
    """The travelling fire, for the `values` of the `fire_variables`."""
    length, width = fire_path(room)
    shared: dict[str, Any] = {
        "fire_load": _burnt_fire_load(values),
        "length": length,
        "width": width,
        "height": np.asarray(values["member_height"]),
        "position": np.asarray(values["position"]),
        "spread_rate": np.asarray(values["spread_rate"]),
        "heat_release": np.asarray(values["heat_release"]),
    }
    hottest = np.asarray(values["near_field_temperature"])
    if model == "alpert":
        return fires.Travelling(**shared, near_field_temperature=hottest)
    return fires.ITFM(**shared, flame_temperature=hottest)


def sampled_fire(
    room: Compartment,
    values: Mapping[str, ArrayLike],
    travelling: Mask,
    model: TravellingModel,
) -> fires.Fire:
    """One fire for each sample: a travelling fire where `travelling` holds, and else Annex A's.

    The tails of the variables always leave a model's range, so this gives no warnings. The caller
    judges the range by a typical fire.
    """
    with collect_notices():
        if not travelling.any():
            return parametric_fire(room, values)
        if travelling.all():
            return travelling_fire(room, values, model)
        return fires.Either(
            travelling, travelling_fire(room, values, model), parametric_fire(room, values)
        )
