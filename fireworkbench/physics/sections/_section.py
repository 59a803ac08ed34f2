"""The section and its constructors."""

import math
from dataclasses import dataclass, field

import numpy as np

from fireworkbench._checks import number, one_of
from fireworkbench._errors import InputError
from fireworkbench.physics.materials._thermal import ThermalMaterial
from fireworkbench.physics.sections._bars import Bar, BarList, placed_bars
from fireworkbench.physics.sections._cells import Cells, circle_cells, rectangle_cells
from fireworkbench.physics.sections._parts import LARGEST, THINNEST, Part, centred, length, outline
from fireworkbench.physics.sections._profiles import Profile, as_profile, steel_boxes

ROLES = ("concrete", "steel", "protection", "other")


def _material(name: str, value: object, default: ThermalMaterial | None = None) -> ThermalMaterial:
    material = default if value is None else value
    if not isinstance(material, ThermalMaterial):
        raise InputError(f"{name} is {value!r:.60}; it must be a ThermalMaterial.", name)
    return material


def _concrete(width: float, depth: float, material: ThermalMaterial | None) -> Part:
    concrete = _material("concrete", material, ThermalMaterial.concrete())
    return Part(centred(width, depth), concrete, "concrete")


def _steel(profile: Profile, material: ThermalMaterial | None) -> tuple[Part, ...]:
    steel = _material("steel", material, ThermalMaterial.steel())
    return tuple(Part(box, steel, "steel") for box in steel_boxes(profile))


def _aggregate(aggregate: str) -> str:
    return one_of("aggregate", aggregate, ("siliceous", "calcareous"))


@dataclass(frozen=True)
class Section:
    """A cross-section, made by one of the constructors below. Equal sections hash alike.

    shape: "slab", "rectangle", "circle" or "h" (an H-section without concrete).
    width, depth: overall, in mm, with any protection.
    aggregate: "siliceous" or "calcareous"; None without concrete.
    profile: the steel profile, if there is one.

    The arguments `concrete` and `steel` are thermal materials, by default those of the Eurocodes.
    `bars` lists (x, y, diameter).
    """

    shape: str
    width: float
    depth: float
    _parts: tuple[Part, ...] = field(repr=False)
    bars: tuple[Bar, ...] = ()
    aggregate: str | None = None
    profile: Profile | None = None

    @staticmethod
    def rectangle(
        width: float, depth: float, material: ThermalMaterial, *, role: str = "other"
    ) -> "Section":
        """A solid rectangle of one material. The `role` "steel" lets it carry load."""
        width, depth = length("width", width), length("depth", depth)
        role = one_of("role", role, ROLES)
        part = Part(centred(width, depth), _material("material", material), role)
        aggregate = "siliceous" if role == "concrete" else None
        return Section("rectangle", width, depth, (part,), aggregate=aggregate)

    @staticmethod
    def circle(diameter: float, material: ThermalMaterial, *, role: str = "other") -> "Section":
        """A solid circle of one material."""
        diameter = length("diameter", diameter)
        square = Section.rectangle(diameter, diameter, material, role=role)
        return Section("circle", diameter, diameter, square._parts, aggregate=square.aggregate)

    @staticmethod
    def skin_and_fill(
        width: float,
        depth: float,
        *,
        thickness: float,
        skin: ThermalMaterial,
        fill: ThermalMaterial,
    ) -> "Section":
        """A rectangle with a skin all round, for heat analysis only. The sizes include the skin.

        For a steel tube with concrete that carries load, use `filled_tube`.
        """
        width, depth = length("width", width), length("depth", depth)
        thickest = min(width, depth) / 2 - THINNEST
        thickness = number("thickness", thickness, THINNEST, thickest, "mm")
        core = centred(width - 2 * thickness, depth - 2 * thickness)
        parts = (
            Part(centred(width, depth), _material("skin", skin), "other"),
            Part(core, _material("fill", fill), "other"),
        )
        return Section("rectangle", width, depth, parts)

    @staticmethod
    def filled_tube(
        width: float,
        depth: float,
        *,
        thickness: float,
        bars: BarList = (),
        concrete: ThermalMaterial | None = None,
        aggregate: str = "siliceous",
        steel: ThermalMaterial | None = None,
    ) -> "Section":
        """A rectangular steel tube with a wall of `thickness`, filled with concrete.

        The sizes include the wall. The corners are square, and no gap opens inside the wall.
        """
        plain = Section.skin_and_fill(
            width,
            depth,
            thickness=thickness,
            skin=_material("steel", steel, ThermalMaterial.steel()),
            fill=_material("concrete", concrete, ThermalMaterial.concrete()),
        )
        wall, core = plain._parts
        parts = (wall._replace(role="steel"), core._replace(role="concrete"))
        _, right, _, top = core.box
        placed = placed_bars(bars, 2 * right, 2 * top)
        return Section("rectangle", plain.width, plain.depth, parts, placed, _aggregate(aggregate))

    @staticmethod
    def slab(
        thickness: float,
        *,
        width: float = 1000.0,
        bars: BarList = (),
        concrete: ThermalMaterial | None = None,
        aggregate: str = "siliceous",
    ) -> "Section":
        """A strip of a concrete slab. No heat crosses its sides; by default the fire is below."""
        width, depth = length("width", width), length("thickness", thickness)
        parts, placed = (_concrete(width, depth, concrete),), placed_bars(bars, width, depth)
        return Section("slab", width, depth, parts, placed, _aggregate(aggregate))

    @staticmethod
    def reinforced_rectangle(
        width: float,
        depth: float,
        *,
        bars: BarList = (),
        concrete: ThermalMaterial | None = None,
        aggregate: str = "siliceous",
    ) -> "Section":
        """A rectangular concrete section."""
        width, depth = length("width", width), length("depth", depth)
        parts, placed = (_concrete(width, depth, concrete),), placed_bars(bars, width, depth)
        return Section("rectangle", width, depth, parts, placed, _aggregate(aggregate))

    @staticmethod
    def reinforced_circle(
        diameter: float,
        *,
        bars: BarList = (),
        concrete: ThermalMaterial | None = None,
        aggregate: str = "siliceous",
    ) -> "Section":
        """A circular concrete section."""
        size = length("diameter", diameter)
        parts = (_concrete(size, size, concrete),)
        placed = placed_bars(bars, size, size, circle=True)
        return Section("circle", size, size, parts, placed, _aggregate(aggregate))

    @staticmethod
    def h_section(profile: Profile | str, *, steel: ThermalMaterial | None = None) -> "Section":
        """A bare H-section."""
        profile = as_profile(profile)
        return Section("h", profile.width, profile.depth, _steel(profile, steel), profile=profile)

    @staticmethod
    def protected(
        profile: Profile | str,
        *,
        thickness: float,
        protection: ThermalMaterial,
        steel: ThermalMaterial | None = None,
    ) -> "Section":
        """An H-section with a layer of protection that follows its contour."""
        profile, d = as_profile(profile), length("thickness", thickness)
        material = _material("protection", protection)
        layer = tuple(
            Part((left - d, right + d, bottom - d, top + d), material, "protection")
            for left, right, bottom, top in steel_boxes(profile)
        )
        parts = layer + _steel(profile, steel)
        return Section("h", profile.width + 2 * d, profile.depth + 2 * d, parts, profile=profile)

    @staticmethod
    def partly_encased(
        profile: Profile | str,
        *,
        bars: BarList = (),
        concrete: ThermalMaterial | None = None,
        aggregate: str = "siliceous",
        steel: ThermalMaterial | None = None,
    ) -> "Section":
        """An H-section with concrete between its flanges."""
        profile = as_profile(profile)
        return Section.fully_encased(
            profile,
            profile.width,
            profile.depth,
            bars=bars,
            concrete=concrete,
            aggregate=aggregate,
            steel=steel,
        )

    @staticmethod
    def fully_encased(
        profile: Profile | str,
        width: float,
        depth: float,
        *,
        bars: BarList = (),
        concrete: ThermalMaterial | None = None,
        aggregate: str = "siliceous",
        steel: ThermalMaterial | None = None,
    ) -> "Section":
        """An H-section at the centre of a rectangle of concrete."""
        profile = as_profile(profile)
        width = number("width", width, profile.width, LARGEST, "mm")
        depth = number("depth", depth, profile.depth, LARGEST, "mm")
        parts = (_concrete(width, depth, concrete), *_steel(profile, steel))
        placed = placed_bars(bars, width, depth, steel=steel_boxes(profile))
        return Section("rectangle", width, depth, parts, placed, _aggregate(aggregate), profile)

    def area(self, role: str | None = None) -> float:
        """Area in mm², of the whole section or of one role. Bars are not cut out."""
        roles = ROLES if role is None else (one_of("role", role, ROLES),)
        if self.shape == "circle":
            return math.pi * self.width**2 / 4 if self._parts[0].role in roles else 0.0
        x_lines, y_lines, owner = outline(self._parts)
        # An empty cell has the owner -1, so it reads the False at the end.
        counted = np.array([part.role in roles for part in self._parts] + [False])[owner]
        return float(np.diff(x_lines) @ counted @ np.diff(y_lines))

    def cells(self, size: float) -> Cells:
        """Cells of at most about `size` mm, with at least two through a flange or a web."""
        size = length("size", size)
        if self.shape == "circle":
            return circle_cells(self.width, self._parts[0].role, size)
        return rectangle_cells(self._parts, size)
