"""The Eurocode buckling formulas for a steel column, in fire and before it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, numbers, one_of
from fireworkbench._notice import Notice
from fireworkbench.physics.materials._mechanical import Steel
from fireworkbench.physics.materials._retention import check_shapes

_IMPERFECTION = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
_NOTICES = (
    Notice(
        "The formula is for flexural buckling of sections of class 1 to 3; partial factor 1.",
        "buckling.formula",
        "assumption",
    ),
)


@dataclass(frozen=True, eq=False)
class BucklingResistance:
    """`load` in kN, the relative `slenderness` λ̄ and the `reduction` factor χ."""

    load: Any
    slenderness: Any
    reduction: Any
    notices: tuple[str, ...] = _NOTICES


def _squash_and_slenderness(
    area: ArrayLike,
    radius_of_gyration: ArrayLike,
    buckling_length: ArrayLike,
    strength: ArrayLike,
    modulus: ArrayLike,
) -> tuple[Array, Array]:
    steel = Steel(strength, modulus=modulus)
    a = numbers("area", area, 0, 1e9, "mm²", strict=True)
    i = numbers("radius_of_gyration", radius_of_gyration, 1e-3, 1e6, "mm")
    length = numbers("buckling_length", buckling_length, 0, 1e6, "mm", strict=True)
    f_y, e = np.asarray(steel.strength), np.asarray(steel.modulus)
    check_shapes(area=a, radius_of_gyration=i, buckling_length=length, strength=f_y, modulus=e)
    return a * f_y / 1e3, length / i / np.pi * np.sqrt(f_y / e)


def _reduction(slenderness: Array, imperfection: Array) -> Array:
    phi = (1 + imperfection + slenderness**2) / 2
    return np.minimum(1 / (phi + np.sqrt(phi**2 - slenderness**2)), 1.0)


def buckling_resistance(
    temperature: ArrayLike,
    *,
    area: ArrayLike,
    radius_of_gyration: ArrayLike,
    buckling_length: ArrayLike,
    strength: ArrayLike,
    modulus: ArrayLike = 210_000.0,
) -> BucklingResistance:
    """N_b,fi,t,Rd of a steel column at a uniform `temperature` (°C), EN 1993-1-2 §4.2.3.2.

    Lengths are in mm, `area` in mm², the yield `strength` and `modulus` at 20 °C in MPa.
    """
    squash, cold = _squash_and_slenderness(
        area, radius_of_gyration, buckling_length, strength, modulus
    )
    t = numbers("temperature", temperature, -100, 1200, "°C")
    check_shapes(temperature=t, area=squash, buckling_length=cold)
    law = Steel(1.0)
    below = np.minimum(t, 1200 - 1e-6)  # at 1200 °C k_y/k_E is 0/0
    slenderness = cold * np.sqrt(law.strength_factor(below) / law.modulus_factor(below))
    chi = _reduction(slenderness, 0.65 * np.sqrt(235 / np.asarray(strength, float)) * slenderness)
    return BucklingResistance(chi * law.strength_factor(t) * squash, slenderness, chi)


def cold_buckling_resistance(
    curve: str,
    *,
    area: ArrayLike,
    radius_of_gyration: ArrayLike,
    buckling_length: ArrayLike,
    strength: ArrayLike,
    modulus: ArrayLike = 210_000.0,
) -> BucklingResistance:
    """N_b,Rd at 20 °C on buckling `curve` "a0", "a", "b", "c" or "d", EN 1993-1-1 §6.3.1.2."""
    alpha = _IMPERFECTION[one_of("curve", curve, _IMPERFECTION)]
    squash, slenderness = _squash_and_slenderness(
        area, radius_of_gyration, buckling_length, strength, modulus
    )
    chi = _reduction(slenderness, alpha * np.maximum(slenderness - 0.2, 0))
    return BucklingResistance(chi * squash, slenderness, chi)
