"""Values of the lumped-steel functions that are possible only with a slip of units."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._notice import Notice, Weight
from fireworkbench.physics.fires._base import DAY
from fireworkbench.physics.fires._standard import StandardFire

_LONGEST_FURNACE_TEST = 480.0  # min; ASTM E119 ends here


class _Usual(NamedTuple):
    """A range far wider than that of real members, and the weight of leaving it on each side.

    The side that makes the steel too cold withholds a pass.
    """

    words: str
    unit: str
    low: float
    high: float
    below: Weight
    above: Weight


_USUAL = {
    "section_factor": _Usual("section factor", "m⁻¹", 3, 5000, "withhold", "caution"),
    "thickness": _Usual("protection's thickness", "mm", 0.2, 300, "caution", "withhold"),
    "conductivity": _Usual("protection's conductivity", "W/mK", 0.004, 10, "withhold", "caution"),
    "density": _Usual("protection's density", "kg/m³", 5, 5000, "caution", "withhold"),
    "specific_heat": _Usual("protection's specific heat", "J/kgK", 20, 2e4, "caution", "withhold"),
    "steel_density": _Usual("steel's density", "kg/m³", 1000, 2e4, "caution", "withhold"),
    "steel_specific_heat": _Usual(
        "steel's specific heat", "J/kgK", 100, 6e3, "caution", "withhold"
    ),
    "convection": _Usual("convection coefficient", "W/m²K", 1, 500, "withhold", "caution"),
    "initial": _Usual("initial temperature", "°C", -80, 1200, "withhold", "caution"),
}
# Zero leaves out the heat capacity or the convection on purpose.
_MAY_BE_ZERO = ("density", "specific_heat", "convection")


def unit_slips(fire: Any, times: ArrayLike, values: Mapping[str, Any]) -> list[Notice]:
    """A notice for each value that looks as if it is in other units. Samples go by their mean."""
    notices = []
    for name, usual in _USUAL.items():
        if name not in values:
            continue
        value = values[name]
        if not isinstance(value, float):
            value = float(np.mean(value))
        if usual.low <= value <= usual.high or (value == 0 and name in _MAY_BE_ZERO):
            continue
        side, weight = ("low", usual.below) if value < usual.low else ("high", usual.above)
        text = (
            f"The {usual.words} is {value:.3g} {usual.unit}, which is too {side} for a real "
            f"member. Check that it is given in {usual.unit}."
        )
        notices.append(Notice(text, f"units.{name}", weight))
    last = float(np.max(np.asarray(times, dtype=float)))
    # Times beyond a day are questioned wherever a fire is read.
    if isinstance(fire, StandardFire) and _LONGEST_FURNACE_TEST < last <= DAY:
        text = (
            f"The time of {last:g} min is {last / 60:.3g} hours. Check that it is given in "
            "minutes, and not in seconds."
        )
        notices.append(Notice(text, "times.seconds"))
    return notices
