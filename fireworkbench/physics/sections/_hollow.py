"""Rectangular, square and circular hollow sections."""

import math
from dataclasses import KW_ONLY, dataclass, field
from functools import lru_cache
from itertools import pairwise

import numpy as np

from fireworkbench._checks import Array, number, one_of
from fireworkbench._errors import InputError
from fireworkbench.physics.materials._thermal import ThermalMaterial
from fireworkbench.physics.sections._parts import Part, length
from fireworkbench.physics.sections._section import Section
from fireworkbench.physics.sections._shape import SteelShape, arc, fillet_moments, mirrored

_Rounded = tuple[float, float, float]  # depth, width and corner radius of a solid rectangle


@dataclass(frozen=True)
class HollowSection(SteelShape):
    """An empty steel tube in mm. A `circular` one has its diameter as both depth and width.

    The corners have the radii that EN 10210-2 uses for calculation, or those of EN 10219-2 if the
    tube is `cold_formed`.
    """

    depth: float
    width: float
    thickness: float
    _: KW_ONLY
    circular: bool = False
    cold_formed: bool = False
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        for size in ("depth", "width", "thickness"):
            object.__setattr__(self, size, length(size, getattr(self, size)))
        for flag in ("circular", "cold_formed"):
            one_of(flag, getattr(self, flag), (False, True))
        if self.circular and self.depth != self.width:
            message = "A circular tube must have its diameter as both its depth and its width."
            raise InputError(message, "width")
        least = min(self.depth, self.width)
        thickest = least / 2 if self.circular else least / 4
        number("thickness", self.thickness, 0, thickest, "mm", strict=True)

    @property
    def _outside(self) -> _Rounded:
        t, half = self.thickness, min(self.depth, self.width) / 2
        if self.circular:
            radius = half
        elif not self.cold_formed:
            radius = 1.5 * t
        elif t <= 6:
            radius = 2 * t
        elif t <= 10:
            radius = 2.5 * t
        else:
            radius = 3 * t
        return self.depth, self.width, min(radius, half)

    @property
    def _inside(self) -> _Rounded:
        (depth, width, radius), t = self._outside, self.thickness
        concentric = self.circular or self.cold_formed
        return depth - 2 * t, width - 2 * t, radius - t if concentric else t

    def _solids(self, axis: str) -> tuple[_Rounded, _Rounded]:
        """The outside and the hole, turned so that the depth is in the plane of bending."""
        (h, b, r), (h_i, b_i, r_i) = self._outside, self._inside
        if one_of("axis", axis, ("strong", "weak")) == "strong":
            return (h, b, r), (h_i, b_i, r_i)
        return (b, h, r), (b_i, h_i, r_i)

    @property
    def area(self) -> float:
        """Area in mm²."""
        return _area(*self._outside) - _area(*self._inside)

    @property
    def perimeter(self) -> float:
        """Length of the outer contour in mm."""
        return _perimeter(*self._outside)

    def heated_perimeter(self, *, sides: int = 4, boxed: bool = False) -> float:
        """In mm. A slab on top touches only the flat part of the contour."""
        if boxed or sides != 3:
            return super().heated_perimeter(sides=sides, boxed=boxed)
        return self.perimeter - (self.width - 2 * self._outside[2])

    def second_moment(self, axis: str = "strong") -> float:
        """Second moment of area in mm⁴ about the "strong" or the "weak" axis."""
        outside, inside = self._solids(axis)
        return _second_moment(*outside) - _second_moment(*inside)

    def plastic_modulus(self, axis: str = "strong") -> float:
        """Plastic section modulus in mm³."""
        outside, inside = self._solids(axis)
        return _plastic_modulus(*outside) - _plastic_modulus(*inside)

    @property
    def torsion_constant(self) -> float:
        """St Venant's constant I_t in mm⁴, by Bredt's formula on the middle of the wall."""
        middle = np.mean([self._outside, self._inside], axis=0).tolist()
        t, contour = self.thickness, _perimeter(*middle)
        return 4 * _area(*middle) ** 2 * t / contour + contour * t**3 / 3

    @property
    def warping_constant(self) -> float:
        """Zero: a closed section hardly warps."""
        return 0.0

    @property
    def shear_area(self) -> float:
        """A_v in mm² for a load along the depth. EN 1993-1-1 6.2.6(3)."""
        share = 2 / math.pi if self.circular else self.depth / (self.depth + self.width)
        return share * self.area

    def outline(self, offset: float = 0.0) -> Array:
        """The outer contour as corners [point, (x, y)], moved outwards by `offset` mm."""
        depth, width, radius = self._outside
        return _contour(depth + 2 * offset, width + 2 * offset, radius + offset)

    @property
    def hole(self) -> Array:
        """The inner contour as corners [point, (x, y)]."""
        return _contour(*self._inside)


def _area(depth: float, width: float, radius: float) -> float:
    return depth * width - (4 - math.pi) * radius**2


def _perimeter(depth: float, width: float, radius: float) -> float:
    return 2 * (depth + width) - (8 - 2 * math.pi) * radius


def _second_moment(depth: float, width: float, radius: float) -> float:
    area, first, second = fillet_moments(radius)
    return width * depth**3 / 12 - 4 * (second - depth * first + depth**2 / 4 * area)


def _plastic_modulus(depth: float, width: float, radius: float) -> float:
    area, first, _ = fillet_moments(radius)
    return width * depth**2 / 4 - 4 * (area * depth / 2 - first)


def _contour(depth: float, width: float, radius: float) -> Array:
    return mirrored(arc(width / 2 - radius, depth / 2 - radius, radius, 0, math.pi / 2))


def _area_up_to(height: Array, depth: float, width: float, radius: float) -> Array:
    """The area between the axis and `height`."""
    straight = depth / 2 - radius
    rise = np.clip(height - straight, 0, radius)
    corners = rise * np.sqrt(radius**2 - rise**2) + radius**2 * np.arcsin(rise / radius)
    return width * np.minimum(height, straight) + (width - 2 * radius) * rise + corners


@lru_cache(maxsize=64)
def equivalent_strips(tube: HollowSection, axis: str) -> Section:
    """A stack of solid strips with the tube's area at each distance from `axis`.

    Bent about its own strong axis at one temperature, it behaves as the tube does. It is for the
    fibre solver, and not for a heat analysis.
    """
    outside, inside = tube._solids(axis)
    # The strips are thinnest next to the wall, where the width of a round tube changes most.
    hollow = inside[0] / 2 * np.sin(np.linspace(0, math.pi / 2, 9))
    levels = np.r_[hollow, (inside[0] + outside[0]) / 4, outside[0] / 2]
    areas = np.diff(_area_up_to(levels, *outside) - _area_up_to(levels, *inside))
    steel, parts = ThermalMaterial.steel(), []
    for (low, high), area in zip(pairwise(levels.tolist()), areas.tolist(), strict=True):
        half = area / (high - low) / 2
        parts.append(Part((-half, half, low, high), steel, "steel"))
        parts.append(Part((-half, half, -high, -low), steel, "steel"))
    return Section("h", outside[1], outside[0], tuple(parts))
