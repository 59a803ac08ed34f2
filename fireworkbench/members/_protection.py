"""Fire protection of a steel member."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import numbers, one_of
from fireworkbench._errors import InputError
from fireworkbench.members._inputs import batch_shape, keep, sample_counts
from fireworkbench.physics import materials
from fireworkbench.physics.materials import PropertyLaw

SPRAY = "spray"
# The largest value, the unit and the spray law of each property.
_PROPERTIES = {
    "conductivity": (1e4, "W/mK", materials.spray_conductivity),
    "density": (1e5, "kg/m³", materials.spray_density),
    "specific_heat": (1e6, "J/kgK", materials.spray_specific_heat),
}


@dataclass(frozen=True, eq=False)
class Protection:
    """A layer of insulation, `thickness` mm thick. A thickness of 0 leaves the steel bare.

    `conductivity` (W/mK), `density` (kg/m³) and `specific_heat` (J/kgK) may each be a number, an
    array with one number for each sample, a list of (°C, value) pairs, or "spray". The last is the
    law of Gernay, Elhami Khorasani and Garlock (2016) for sprayed material. Pairs and laws are
    read at the mean of the gas and steel temperatures.

    boxed: the layer is a box around the section. Otherwise it follows the contour.
    conductivity_epsilon, density_epsilon, specific_heat_epsilon: the standard normal variable of
        each spray law. At 0 the law gives its median.
    conductivity_factor: multiplies the conductivity, however that is given.
    """

    thickness: Any
    conductivity: Any
    density: Any
    specific_heat: Any
    boxed: bool = False
    _: KW_ONLY
    conductivity_epsilon: Any = 0.0
    density_epsilon: Any = 0.0
    specific_heat_epsilon: Any = 0.0
    conductivity_factor: Any = 1.0

    def __post_init__(self) -> None:
        keep(self, "thickness", 0, 1000, "mm")
        keep(self, "conductivity_factor", 0, 1000)
        one_of("boxed", self.boxed, (False, True))
        for name, (largest, unit, _) in _PROPERTIES.items():
            value, epsilon = getattr(self, name), f"{name}_epsilon"
            keep(self, epsilon, -40, 40)
            if isinstance(value, str) and value == SPRAY:
                continue
            if np.any(getattr(self, epsilon)):
                message = f"{epsilon} belongs to the spray law, but {name} does not follow it. "
                raise InputError(message + f"Leave {epsilon} at 0.", epsilon)
            given = numbers(name, value, unit=unit)
            if given.ndim == 2:
                PropertyLaw.from_pairs(name, given, unit)
                object.__setattr__(self, name, tuple(map(tuple, given.tolist())))
            else:
                keep(self, name, 0, largest, unit)
        batch_shape(sample_counts(self))

    @classmethod
    def spray(cls, thickness: ArrayLike, **changes: Any) -> "Protection":
        """Sprayed material on the contour, whose properties follow its temperature."""
        return replace(cls(thickness, SPRAY, SPRAY, SPRAY), **changes)

    @classmethod
    def board(cls, thickness: ArrayLike, **changes: Any) -> "Protection":
        """A box of gypsum board: 0.2 W/mK, 800 kg/m³ and 1700 J/kgK. These are generic values."""
        return replace(cls(thickness, 0.2, 800.0, 1700.0, boxed=True), **changes)

    @property
    def follows_spray_law(self) -> bool:
        """Whether all three properties follow the spray laws, so that each has its ε."""
        return all(isinstance(getattr(self, name), str) for name in _PROPERTIES)

    def laws(self) -> dict[str, PropertyLaw]:
        """The conductivity, density and specific heat against temperature, by name."""
        laws = {}
        for name, (_, unit, spray_law) in _PROPERTIES.items():
            value = getattr(self, name)
            if isinstance(value, str):
                laws[name] = spray_law(getattr(self, f"{name}_epsilon"))
            elif isinstance(value, tuple):
                laws[name] = PropertyLaw.from_pairs(name, value, unit)
            else:
                laws[name] = PropertyLaw.constant(value)
        scale = laws["conductivity"].scale * self.conductivity_factor
        laws["conductivity"] = replace(laws["conductivity"], scale=scale)
        return laws
