"""The fire models against gas temperatures measured in a deep compartment.

British Steel and the Fire Research Station burnt wood cribs at Cardington in 1993. The figures are
from the digitised records in the repository firemodels/exp. None was checked against the report.
The cribs were lit at the back of the room. No model was fitted to these tests.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fireworkbench._errors import InputError
from fireworkbench.physics import fires
from validation._rows import Row

LENGTH, WIDTH, HEIGHT = 22.9, 5.6, 2.8  # m
ENCLOSURE = 2 * (LENGTH * WIDTH + (LENGTH + WIDTH) * HEIGHT)
THERMAL_INERTIA = 405.0  # J/m²s^½K: ceramic fibre, and a floor of sand
HEAT_OF_COMBUSTION = 17.5  # MJ/kg
SOURCE = "Cardington 1993, as digitised in firemodels/exp"
TRUST = "Second-hand; the hottest of three stations"


class Burn(NamedTuple):
    """One test. `peak` is the highest gas temperature at the back, middle or front, in °C."""

    number: int
    opening_width: float
    opening_height: float
    wood: float  # kg per m² of floor
    peak: float

    @property
    def opening_factor(self) -> float:
        return self.opening_width * self.opening_height**1.5 / ENCLOSURE

    @property
    def floor_fire_load(self) -> float:
        return self.wood * HEAT_OF_COMBUSTION


BURNS = (
    Burn(1, 5.6, 2.8, 40, 1244),
    Burn(2, 5.6, 2.8, 20, 1185),
    Burn(3, 5.6, 1.5, 20, 1201),
    Burn(4, 5.6, 1.5, 40, 1221),  # its opening is assumed to be that of test 3
    Burn(5, 2.12, 1.73, 20, 1177),
    Burn(6, 5.6, 0.4, 20, 788),
)


def models(burn: Burn) -> Iterator[tuple[str, fires.Fire]]:
    """Each model that has a curve for this test."""
    fire_load = burn.floor_fire_load * LENGTH * WIDTH / ENCLOSURE
    yield "Annex A", fires.Parametric(burn.opening_factor, fire_load, THERMAL_INERTIA)
    try:
        natural = fires.MaMakelainen(burn.opening_factor, fire_load)
    except InputError:  # below O = 0.009 its peak would be colder than 20 °C
        pass
    else:
        yield "Ma and Mäkeläinen", natural
    # Its peak is the default limit of the near field, so these rows test that limit.
    travelling = fires.Travelling(
        fire_load=burn.floor_fire_load,
        length=LENGTH,
        width=WIDTH,
        height=HEIGHT,
        position=LENGTH / 2,
        spread_rate=0.011,
    )
    yield "travelling fire", travelling


def rows() -> list[Row]:
    return [
        Row(
            "Fires: a deep compartment at Cardington",
            f"Test {burn.number}, O = {burn.opening_factor:.3f} m^½, {name}",
            "peak gas temperature",
            burn.peak,
            float(fire.peak_temperature or 0),
            "°C",
            None,
            SOURCE,
            TRUST,
        )
        for burn in BURNS
        for name, fire in models(burn)
    ]
