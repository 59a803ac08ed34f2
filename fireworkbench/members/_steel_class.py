"""Local buckling of steel sections: their class, and the effective section of class 4.

The yield strength, in MPa, may be an array of samples. An `action` is "compression", or "bending"
about the strong axis.
"""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from fireworkbench.members._working import Working
from fireworkbench.physics.sections import HollowSection, Profile

Shape: TypeAlias = Profile | HollowSection

SLENDER = 4  # the class that buckles locally before it yields
# Limits of c/(t ε) for classes 1, 2 and 3. EN 1993-1-1 Table 5.2.
_OUTSTAND = (9, 10, 14)
_COMPRESSED = (33, 38, 42)
_BENT = (72, 83, 124)
_TUBE = (50, 70, 90)  # of d/(t ε²)
_TABLE = "EN 1993-1-1 Table 5.2"
_EFFECTIVE = "EN 1993-1-5 4.4, with the strength at 20 °C; unconfirmed"


@dataclass(frozen=True)
class _Plate:
    """`count` equal flat parts of a section. The formulas of their sizes are for the working."""

    name: str
    width: float
    thickness: float
    count: int
    outstand: bool
    width_formula: str
    thickness_symbol: str

    @property
    def subscript(self) -> str:
        return self.name[0]


def _flange_and_web(shape: Shape) -> tuple[_Plate, _Plate]:
    h, b = shape.depth, shape.width
    if isinstance(shape, HollowSection):
        t = shape.thickness
        return (
            _Plate("flange", b - 3 * t, t, 2, False, "b − 3 × t", "t"),
            _Plate("web", h - 3 * t, t, 2, False, "h − 3 × t", "t"),
        )
    t_w, t_f, r = shape.web, shape.flange, shape.root_radius
    return (
        _Plate("flange", (b - t_w - 2 * r) / 2, t_f, 4, True, "(b − t_w − 2 × r) / 2", "t_f"),
        _Plate("web", h - 2 * t_f - 2 * r, t_w, 1, False, "h − 2 × t_f − 2 × r", "t_w"),
    )


def is_round(shape: Shape) -> bool:
    return isinstance(shape, HollowSection) and shape.circular


def section_working(shape: Shape, strength: Any) -> Working:
    """A working that knows the section's sizes and its yield strength."""
    working = Working(h=shape.depth, b=shape.width, f_y=strength)
    if isinstance(shape, HollowSection):
        working.know(t=shape.thickness)
    else:
        working.know(t_w=shape.web, t_f=shape.flange, r=shape.root_radius)
    working.state("A", "area of the section", shape.area, "mm²")
    return working


def classify(working: Working, shape: Shape, strength: Any, action: str, *, in_fire: bool) -> Any:
    """The class of the section, from 1 to 4."""
    epsilon = np.sqrt(235 / strength)
    if in_fire:
        formula = "0.85 × √(235 / f_y)"
        epsilon = working.step("ε", formula, 0.85 * epsilon, "", "EN 1993-1-2 Eq. 4.2")
    else:
        working.step("ε", "√(235 / f_y)", epsilon, "", _TABLE)

    def part_class(name: str, formula: str, ratio: Any, limits: tuple[int, ...]) -> Any:
        source = "{}: classes 1, 2 and 3 end at {}, {} and {}".format(_TABLE, *limits)
        working.step(f"Slenderness of the {name}", formula, ratio, "", source)
        return 1 + np.searchsorted(limits, ratio)

    if isinstance(shape, HollowSection) and shape.circular:
        ratio = shape.depth / (shape.thickness * epsilon**2)
        worst = part_class("wall", "h / (t × ε²)", ratio, _TUBE)
    else:
        worst = 1
        for plate in _flange_and_web(shape):
            if plate.outstand:
                limits = _OUTSTAND
            else:
                limits = _BENT if (plate.name, action) == ("web", "bending") else _COMPRESSED
            working.step(f"c_{plate.subscript}", plate.width_formula, plate.width, "mm", _TABLE)
            formula = f"c_{plate.subscript} / ({plate.thickness_symbol} × ε)"
            ratio = plate.width / (plate.thickness * epsilon)
            worst = np.maximum(worst, part_class(plate.name, formula, ratio, limits))
    return working.state("Class", f"the highest class of any part, in {action}", worst, "", _TABLE)


def section_class(shape: Shape, strength: Any, action: str, *, in_fire: bool = True) -> Any:
    """The class alone."""
    return classify(Working(), shape, strength, action, in_fire=in_fire)


def _plate_slenderness(plate: _Plate, strength: Any, buckling_factor: Any) -> Any:
    return plate.width / plate.thickness / (28.4 * np.sqrt(235 / strength * buckling_factor))


def _effective_share(working: Working, plate: _Plate, strength: Any) -> Any:
    """ρ of a plate in uniform compression."""
    factor, offset, limit = (0.43, 0.188, 0.748) if plate.outstand else (4.0, 0.22, 0.673)
    symbol = f"λ_p,{plate.subscript}"
    slenderness = working.step(
        symbol,
        f"max(c_{plate.subscript} / {plate.thickness_symbol} / (28.4 × √({factor:g} × 235 / f_y)), "
        f"{limit})",
        np.maximum(_plate_slenderness(plate, strength, factor), limit),
        source=_EFFECTIVE,
    )
    return working.step(
        f"ρ_{plate.subscript}",
        f"min(({symbol} − {offset}) / {symbol}², 1)",
        np.minimum((slenderness - offset) / slenderness**2, 1),
        source=_EFFECTIVE,
    )


def _round_share(tube: HollowSection, strength: Any) -> Any:
    """The effective share of a round tube. It is 1 up to the end of class 3 at 20 °C."""
    return np.minimum(np.sqrt(90 * 235 / strength * tube.thickness / tube.depth), 1)


def effective_area(working: Working, shape: Shape, strength: Any) -> Any:
    """A_eff in mm², in uniform compression. In fire too it has the widths of 20 °C."""
    if isinstance(shape, HollowSection) and shape.circular:
        formula = "A × min(√(90 × 235 / f_y × t / h), 1)"
        area = shape.area * _round_share(shape, strength)
        return working.step("A_eff", formula, area, "mm²", "an approximation; unconfirmed")
    area, formula = shape.area, "A"
    for plate in _flange_and_web(shape):
        share = _effective_share(working, plate, strength)
        area = area - plate.count * (1 - share) * plate.width * plate.thickness
        i = plate.subscript
        formula += f" − {plate.count} × (1 − ρ_{i}) × c_{i} × {plate.thickness_symbol}"
    return working.step("A_eff", formula, area, "mm²", "EN 1993-1-5 4.3")


def effective_modulus(shape: Shape, strength: Any, axis: str = "strong") -> Any:
    """W_eff in mm³, by EN 1993-1-5 4.3 and 4.4."""
    if isinstance(shape, HollowSection) and shape.circular:
        return shape.elastic_modulus(axis) * _round_share(shape, strength)
    flange, web = _flange_and_web(shape)
    if axis == "weak":
        if isinstance(shape, Profile):
            # On the safe side, all four tips lose what they lose in uniform compression.
            return shape.elastic_modulus(axis) * _effective_share(Working(), flange, strength) ** 2
        flange, web = web, flange
    half = shape.size(axis) / 2

    # The compressed flange loses its part first, which lowers the neutral axis.
    lost = (1 - _effective_share(Working(), flange, strength)) * flange.width * flange.thickness
    lost, lever = lost * flange.count / 2, half - flange.thickness / 2
    drop = lost * lever / (shape.area - lost)
    compressed = web.width / 2 + drop
    psi = (compressed - web.width) / compressed
    slenderness = _plate_slenderness(web, strength, 7.81 - 6.29 * psi + 9.78 * psi**2)
    slenderness = np.maximum(slenderness, 0.5 + np.sqrt(0.085 - 0.055 * psi))
    share = np.minimum((slenderness - 0.055 * (3 + psi)) / slenderness**2, 1)
    gap = (1 - share) * compressed
    hole = gap * web.thickness * web.count
    hole_lever = web.width / 2 - 0.4 * share * compressed - gap / 2

    area = shape.area - lost - hole
    drop = (lost * lever + hole * hole_lever) / area
    removed = lost * lever**2 + hole * (hole_lever**2 + gap**2 / 12)
    return (shape.second_moment(axis) - removed - area * drop**2) / (half + drop)


def bending_modulus(
    working: Working, shape: Shape, strength: Any, section_class: Any, axis: str = "strong"
) -> Any:
    """W in mm³: plastic in classes 1 and 2, elastic in class 3, and effective in class 4."""
    modulus = np.select(
        [section_class <= 2, section_class == 3],
        [shape.plastic_modulus(axis), shape.elastic_modulus(axis)],
        effective_modulus(shape, strength, axis) if np.any(section_class == SLENDER) else 0.0,
    )
    kind = ("plastic", "plastic", "elastic", "effective")[np.max(section_class) - 1]
    source = _EFFECTIVE if kind == "effective" else "EN 1993-1-1 6.2.5"
    words = f"{kind} section modulus about the {axis} axis"
    return working.state("W", words, modulus, "mm³", source)
