"""A nonlinear fibre beam-column in fire and after it, batched over samples.

    section = StructuralSection(Section.h_section("HEB 300"), steel=Steel(355), axis="weak")
    critical_temperature(Column(section, 4000), load=2000).temperature

Lengths are in mm, loads in kN, times in minutes and temperatures in °C.
"""

from fireworkbench.physics.capacity import Resolution, StructuralSection, UniformHeating
from fireworkbench.physics.columns._analyses import (
    axial_capacity,
    critical_temperature,
    fire_response,
    residual_capacity,
)
from fireworkbench.physics.columns._column import Column
from fireworkbench.physics.columns._eurocode import (
    BucklingResistance,
    buckling_resistance,
    cold_buckling_resistance,
)
from fireworkbench.physics.columns._results import AxialCapacity, CriticalTemperature, FireResponse
from fireworkbench.physics.columns._sustained import sustained_capacity as sustained_capacity

__all__ = [
    "AxialCapacity",
    "BucklingResistance",
    "Column",
    "CriticalTemperature",
    "FireResponse",
    "Resolution",
    "StructuralSection",
    "UniformHeating",
    "axial_capacity",
    "buckling_resistance",
    "cold_buckling_resistance",
    "critical_temperature",
    "fire_response",
    "residual_capacity",
]
