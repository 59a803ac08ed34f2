"""Temperatures of slabs, sections and steel members in a fire. Minutes, mm and °C."""

from fireworkbench.physics.heat._charring import cumulative_char as cumulative_char
from fireworkbench.physics.heat._conduction import (
    section_temperatures,
    slab_field,
    slab_temperatures,
)
from fireworkbench.physics.heat._fields import SectionField, SlabField
from fireworkbench.physics.heat._lumped import bare_steel, protected_steel
from fireworkbench.physics.heat._solver import clear_cache

__all__ = [
    "SectionField",
    "SlabField",
    "bare_steel",
    "clear_cache",
    "protected_steel",
    "section_temperatures",
    "slab_field",
    "slab_temperatures",
]
