"""What H-profiles and hollow sections have in common. Lengths are in mm."""

import math
from abc import ABC, abstractmethod

import numpy as np

from fireworkbench._checks import Array, one_of

AXES = ("strong", "weak")


class SteelShape(ABC):
    """A doubly symmetric steel section. Bending about the strong axis strains it over its depth."""

    depth: float
    width: float
    name: str

    @property
    @abstractmethod
    def area(self) -> float:
        """Area in mm²."""

    @property
    @abstractmethod
    def perimeter(self) -> float:
        """Length of the outer contour in mm."""

    @abstractmethod
    def second_moment(self, axis: str = "strong") -> float:
        """Second moment of area in mm⁴ about the "strong" or the "weak" axis."""

    def size(self, axis: str = "strong") -> float:
        """The size in the plane of bending about `axis`, in mm."""
        return self.depth if one_of("axis", axis, AXES) == "strong" else self.width

    def elastic_modulus(self, axis: str = "strong") -> float:
        """Elastic section modulus in mm³."""
        return 2 * self.second_moment(axis) / self.size(axis)

    def radius_of_gyration(self, axis: str = "strong") -> float:
        """√(I/A) in mm."""
        return math.sqrt(self.second_moment(axis) / self.area)

    def heated_perimeter(self, *, sides: int = 4, boxed: bool = False) -> float:
        """In mm. With three sides the top is covered. `boxed` takes the enclosing rectangle."""
        perimeter = 2 * (self.depth + self.width) if boxed else self.perimeter
        return perimeter - self.width if one_of("sides", sides, (3, 4)) == 3 else perimeter

    def section_factor(self, *, sides: int = 4, boxed: bool = False) -> float:
        """Heated perimeter over area in 1/m. EN 1993-1-2:2005, Tables 4.2 and 4.3.

        With three sides, the top is covered. `boxed` takes the enclosing rectangle in place of
        the contour.
        """
        return 1000 * self.heated_perimeter(sides=sides, boxed=boxed) / self.area


def fillet_moments(radius: float) -> tuple[float, float, float]:
    """Area, first and second moment of a square less a quarter circle, about a straight edge."""
    return (
        (1 - math.pi / 4) * radius**2,
        (5 / 6 - math.pi / 4) * radius**3,
        (1 - 5 * math.pi / 16) * radius**4,
    )


def arc(x: float, y: float, radius: float, start: float, end: float) -> Array:
    """Points [point, (x, y)] on a circle about (x, y), between two angles in radians."""
    angles = np.linspace(start, end, 17)
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])


def mirrored(quarter: Array) -> Array:
    """A whole contour from its upper right quarter, which runs anticlockwise."""
    half = np.vstack([quarter, quarter[::-1] * [-1, 1]])
    return np.vstack([half, -half])
