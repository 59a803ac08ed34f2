"""Thermal and mechanical laws of concrete and steel at high temperature."""

from fireworkbench.physics.materials._mechanical import Concrete, Reinforcement, Steel
from fireworkbench.physics.materials._protection import PropertyLaw as PropertyLaw
from fireworkbench.physics.materials._protection import spray_conductivity as spray_conductivity
from fireworkbench.physics.materials._protection import spray_density as spray_density
from fireworkbench.physics.materials._protection import spray_specific_heat as spray_specific_heat
from fireworkbench.physics.materials._retention import concrete_retention, yield_retention
from fireworkbench.physics.materials._thermal import ThermalMaterial, steel_specific_heat

__all__ = [
    "Concrete",
    "Reinforcement",
    "Steel",
    "ThermalMaterial",
    "concrete_retention",
    "steel_specific_heat",
    "yield_retention",
]
