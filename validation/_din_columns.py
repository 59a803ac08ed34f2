"""The whole-column examples of DIN EN 1991-1-2/NA. They are reported only."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fireworkbench.physics import columns, fires, heat
from fireworkbench.physics.columns import Column, StructuralSection
from fireworkbench.physics.materials import Concrete, Reinforcement, Steel, ThermalMaterial
from fireworkbench.physics.sections import Section
from validation._rows import Row

_DIN = "DIN EN 1991-1-2/NA Annex CC"
_PLAUSIBLE = "Unconfirmed, and the inputs may be incomplete: plausibility only"
_LIMITS = ("lower", "upper")  # of the conductivity of concrete, which the inputs do not give
_TIMES = np.arange(151.0)

_row = partial(Row, "Reported only", tolerance=None, source=_DIN, trust=_PLAUSIBLE)


def din_cantilever() -> Iterator[Row]:
    """The reference deflection is given for 60 min, but it may belong to 90: both are shown."""
    bars = [(x, y, 20) for x in (-125, 0, 125) for y in (-125, 125)]
    for limit in _LIMITS:
        moist = ThermalMaterial.concrete(moisture=3, conductivity=limit)
        shape = Section.reinforced_rectangle(360, 360, bars=bars, concrete=moist)
        section = StructuralSection(shape, concrete=Concrete(20), reinforcement=Reinforcement(500))
        field = heat.section_temperatures(fires.ISO834, _TIMES, shape)
        column = Column(section, 7000, ends="cantilever", eccentricity=35, bow=0)
        response = columns.fire_response(column, field, 79, lateral_load=1.74)
        row = partial(_row, f"DIN 10: concrete cantilever, {limit} conductivity")
        yield row("failure time", 93, response.failure_time, "min")
        yield row("corner bar at 90 min", 502, field.at(125, 125)[90], "°C")
        yield row("middle bar at 90 min", 319, field.at(0, 125)[90], "°C")
        readings = {60: _PLAUSIBLE}
        if limit == "upper":
            readings[90] = "The reference is stated for 60 min; that it means 90 is our guess"
        for minute, trust in readings.items():
            sway = response.deflection[minute]
            moment = 79 * (35 + sway) / 1000 + 1.74 * 7**2 / 2
            yield row(f"top deflection at {minute} min", 381, sway, "mm", trust=trust)
            yield row(f"base moment at {minute} min", 75.5, moment, "kNm", trust=trust)


def din_composite() -> Iterator[Row]:
    # The axis distance is taken from the face and from the inside of the flange.
    bars = [(x, y, 28) for x in (-100, 100) for y in (-81, 81)]
    for limit in _LIMITS:
        moist = ThermalMaterial.concrete(moisture=3, conductivity=limit)
        shape = Section.partly_encased("HEB 300", bars=bars, concrete=moist)
        section = StructuralSection(
            shape,
            concrete=Concrete(25),
            steel=Steel(235),
            reinforcement=Reinforcement(500),
            axis="weak",
        )
        field = heat.section_temperatures(fires.ISO834, _TIMES, shape)
        response = columns.fire_response(Column(section, 4000, ends="fixed", bow=4), field, 1700)
        row = partial(_row, f"DIN 11: partly encased column, {limit} conductivity")
        yield row("failure time", 92, response.failure_time, "min")
        trust = _PLAUSIBLE + ". We take the reference to include the bow"
        for minute, reference in ((30, 4.4), (60, 5.5)):
            total = 4 + response.deflection[minute]
            yield row(f"deflection at {minute} min", reference, total, "mm", trust=trust)
