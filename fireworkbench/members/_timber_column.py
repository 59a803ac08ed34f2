"""A rectangular timber column, by the reduced cross-section method."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from fireworkbench._checks import one_of
from fireworkbench._notice import Notice
from fireworkbench.members import _inputs
from fireworkbench.members._timber import TimberMember
from fireworkbench.members._working import Working

_BUCKLING_LENGTH = {"pinned": 1.0, "fixed": 0.5, "cantilever": 2.0}  # over the length
_MOST_SLENDER = 200.0  # buckling length over radius of gyration, before the fire


@dataclass(frozen=True, eq=False)
class TimberColumn(TimberMember):
    """A timber column, heated on four sides, that buckles across its thinner side.

    Units are mm, MPa and kN.

    compressive_strength: the characteristic value along the grain.
    modulus: the 5 % value E_0.05, and not the mean.
    eccentricity: of the load, taken across the thinner side.
    bending_strength: for an eccentric load. The default is the compressive strength.
    ends: "pinned" or "fixed" at both ends, or a "cantilever".

    The other fields are those of `TimberBeam`.
    """

    width: Any
    depth: Any
    length: Any
    compressive_strength: Any
    modulus: Any
    _: KW_ONLY
    kind: str = "glulam"
    eccentricity: Any = 0.0
    bending_strength: Any = None
    ends: str = "pinned"
    charring_factor: Any = 1.0
    fractile_factor: Any = None
    zero_strength_layer: Any = 7.0
    modification_factor: Any = 0.8

    unit = "kN"

    def __post_init__(self) -> None:
        _inputs.keep(self, "length", 100, 1e6, "mm", "Give the length in mm, not in m.")
        _inputs.keep(self, "compressive_strength", 1e-6, 500, "MPa")
        _inputs.keep(self, "modulus", 100, 100_000, "MPa", "GL24h has 9600 MPa.")
        _inputs.keep(self, "eccentricity", -1e5, 1e5, "mm")
        if self.bending_strength is not None:
            _inputs.keep(self, "bending_strength", 1e-6, 500, "MPa")
        one_of("ends", self.ends, _BUCKLING_LENGTH)
        self._check_timber()

    @property
    def name(self) -> str:
        return f"{self._size_and_kind} column"

    def _section_resistance(self, working: Working, width: Any, depth: Any, factor: Any) -> Any:
        strength, clause = self.compressive_strength, "EN 1995-1-1 6.3.2"
        working.know(L=self.length, f_c=strength, E=self.modulus, β_c=self._product.straightness)
        ratio = _BUCKLING_LENGTH[self.ends]
        length = working.step(
            "L_cr", f"{ratio:g} × L", ratio * self.length, "mm", f"ends: {self.ends}"
        )
        area = working.step("A", "b_ef × h_ef", width * depth, "mm²")
        thinner = np.minimum(width, depth)
        radius = working.step("i", "min(b_ef, h_ef) / √(12)", thinner / np.sqrt(12), "mm")
        slenderness = length / (np.pi * radius) * np.sqrt(strength / self.modulus)
        working.step("λ", "L_cr / (π × i) × √(f_c / E)", slenderness, "", clause)
        k_z = (1 + self._product.straightness * (slenderness - 0.3) + slenderness**2) / 2
        working.step("k_z", "(1 + β_c × (λ − 0.3) + λ²) / 2", k_z, "", clause)
        k_c = np.minimum(1 / (k_z + np.sqrt(k_z**2 - slenderness**2)), 1)
        working.step("k_c", "min(1 / (k_z + √(k_z² − λ²)), 1)", k_c, "", clause)
        load = k_c * factor * strength * area / 1e3
        working.step("N_Rd", "k_c × k × f_c × A / 1000", load, "kN", clause)
        if not np.any(self.eccentricity):
            return load
        bending = strength if self.bending_strength is None else self.bending_strength
        working.know(e=abs(self.eccentricity), f_m=bending)
        return working.step(
            "N_Rd with e",
            "N_Rd / (1 + 6 × e / min(b_ef, h_ef) × k_c × f_c / f_m)",
            load / (1 + 6 * abs(self.eccentricity) / thinner * k_c * strength / bending),
            "kN",
            "EN 1995-1-1 Eq. 6.24; unconfirmed",
        )

    def _member_notices(self) -> list[Notice]:
        notices = self._material_notices(self.compressive_strength, self.bending_strength or 0)
        thinner = min(self.width, self.depth)
        slenderness = _BUCKLING_LENGTH[self.ends] * self.length * np.sqrt(12) / thinner
        notices += _inputs.slenderness_notices(slenderness, _MOST_SLENDER)
        notices += _inputs.column_notices(self.length, thinner, self.eccentricity)
        if self.ends == "fixed":
            text = "Both ends are taken as fully fixed. Timber connections seldom are."
            notices.append(Notice(text, "timber.fixed_ends"))
        return notices

    def _charring_notices(self) -> list[Notice]:
        notices = super()._charring_notices()
        if self.zero_strength_layer < 14:
            text = (
                "Warm timber loses more strength in compression than in bending. The Eurocode's "
                "zero-strength layer of 7 mm is known to be thin for columns, so also try 14 mm "
                "(unconfirmed)."
            )
            notices.append(Notice(text, "timber.thin_layer"))
        return notices

    def _cooling_notice(self, effect: float, char: float, heating_time: float) -> Notice:
        text = (
            "Heat goes on moving into a timber column while the fire cools, and the column can "
            "fail long after charring has stopped. The reduced cross-section does not model that. "
            "Check the column in the standard fire, or use a heat transfer analysis."
        )
        return Notice(text, "timber.cooling", "withhold")
