"""Thermal properties of fire protection that follow its temperature. SI units and °C."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench.physics.materials._thermal import _look_up, _table


@dataclass(frozen=True, eq=False)
class PropertyLaw:
    """A property as offset + scale × curve(T), and never below zero.

    All samples share the `curve`. `scale` and `offset` are numbers, or arrays [sample].
    """

    curve: Callable[[Array], Array]
    scale: Any = 1.0
    offset: Any = 0.0

    @staticmethod
    def constant(value: ArrayLike) -> "PropertyLaw":
        return PropertyLaw(np.ones_like, value)

    @staticmethod
    def from_pairs(name: str, pairs: ArrayLike, unit: str) -> "PropertyLaw":
        """Linear between (°C, value) pairs, and constant beyond them."""
        return PropertyLaw(partial(_look_up, _table(name, pairs, unit)))

    @property
    def is_constant(self) -> bool:
        return self.curve is np.ones_like

    def at(self, temperature: ArrayLike) -> Array:
        """The value at `temperature`, which broadcasts against the samples."""
        curve = self.curve(np.asarray(temperature, dtype=float))
        return np.maximum(self.offset + self.scale * curve, 0.0)


# Sprayed fire-resistive material, after Gernay, Elhami Khorasani and Garlock (2016), as magnelPy
# 0.3.4 has it. Each ε is standard normal. The end values hold outside 20 to 1200 °C.


def _median_conductivity(temperature: Array) -> Array:
    t = np.clip(temperature, 20, 1200)
    return np.exp(-2.72 + 1.89e-3 * t - 0.195e-6 * t**2)


def _median_density(temperature: Array) -> Array:
    return np.exp(-2.028 + 7.83 * np.clip(temperature, 20, 1200) ** -0.0065)


def _median_specific_heat_deficit(temperature: Array) -> Array:
    t = np.clip(temperature, 20, 1200)
    return np.exp(6.81 - 1.61e-3 * t + 0.44e-6 * t**2)


def spray_conductivity(epsilon: Any = 0.0) -> PropertyLaw:
    """exp(−2.72 + 1.89e-3 T − 0.195e-6 T² + 0.209 ε), in W/mK."""
    return PropertyLaw(_median_conductivity, np.exp(0.209 * epsilon))


def spray_density(epsilon: Any = 0.0) -> PropertyLaw:
    """exp(−2.028 + 7.83 T^−0.0065 + 0.122 ε), in kg/m³."""
    return PropertyLaw(_median_density, np.exp(0.122 * epsilon))


def spray_specific_heat(epsilon: Any = 0.0) -> PropertyLaw:
    """1700 − exp(6.81 − 1.61e-3 T + 0.44e-6 T² + 0.213 ε), in J/kgK."""
    return PropertyLaw(_median_specific_heat_deficit, -np.exp(0.213 * epsilon), 1700.0)
