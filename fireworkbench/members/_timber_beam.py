"""A rectangular timber beam, by the reduced cross-section method."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from fireworkbench._checks import one_of
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.members import _inputs
from fireworkbench.members._timber import TimberMember
from fireworkbench.members._working import Working

# The range of EN 1995-1-2 Annex A, which takes a beam through a cooling fire. Unconfirmed.
_LEAST_WIDTH = 130.0  # mm
_LONGEST_HEATING = 60.0  # min; its t_0 of 40 min is a fire that starts to cool at about this time
# Heat goes on moving inwards as the fire cools. A pass must survive this deeper layer. Unconfirmed.
_COOLING_LAYER = 16.0  # mm


@dataclass(frozen=True, eq=False)
class TimberBeam(TimberMember):
    """A simply supported timber beam under a uniform load. Units are mm, MPa and kNm.

    bending_strength, shear_strength: characteristic values. Shear is checked at 20 °C if there
        is a `span`. EN 1995-1-2 4.3.1 lets it be left out in fire.
    kind: softwood as "glulam", "sawn" or "lvl".
    sides: 3 where a floor covers the top throughout the fire, or 4.
    restrained: the top edge is held sideways, also in the fire. Otherwise the beam may buckle
        laterally, which needs the `span` and the 5 % `modulus`.
    charring_factor: multiplies the charring rate.
    fractile_factor: multiplies strength and modulus in fire. The default is the Eurocode's k_fi.
        Give 1 where the strengths are samples.
    zero_strength_layer: d_0, the heated wood behind the char that counts for nothing.
    modification_factor: k_mod, for the check at 20 °C.
    """

    width: Any
    depth: Any
    bending_strength: Any
    _: KW_ONLY
    kind: str = "glulam"
    sides: int = 3
    restrained: bool = True
    span: Any = None
    modulus: Any = None
    shear_strength: Any = 3.5
    charring_factor: Any = 1.0
    fractile_factor: Any = None
    zero_strength_layer: Any = 7.0
    modification_factor: Any = 0.8

    unit = "kNm"

    def __post_init__(self) -> None:
        _inputs.keep(self, "bending_strength", 1e-6, 500, "MPa")
        _inputs.keep(self, "shear_strength", 1e-6, 20, "MPa")
        one_of("sides", self.sides, (3, 4))
        one_of("restrained", self.restrained, (True, False))
        if self.span is not None:
            _inputs.keep(self, "span", 100, 1e6, "mm", "Give it in mm, not in m.")
        for name in ("span", "modulus"):
            if not self.restrained and getattr(self, name) is None:
                raise InputError(f"A beam that is not restrained needs its {name}.", name)
        self._check_timber()

    @property
    def name(self) -> str:
        return f"{self._size_and_kind} beam"

    @property
    def _heated_sides(self) -> int:
        return self.sides

    def _section_resistance(self, working: Working, width: Any, depth: Any, factor: Any) -> Any:
        working.know(f_m=self.bending_strength)
        modulus = working.step("W", "b_ef × h_ef² / 6", width * depth**2 / 6, "mm³")
        if self.restrained:
            stability = working.state("k_crit", "the beam cannot buckle laterally", 1.0)
        else:
            stability = self._stability(working, width, depth)
        moment = stability * factor * self.bending_strength * modulus / 1e6
        return working.step(
            "M_Rd", "k_crit × k × f_m × W / 10⁶", moment, "kNm", "EN 1995-1-1 6.3.3"
        )

    def _stability(self, working: Working, width: Any, depth: Any) -> Any:
        """k_crit, for a load on the top edge."""
        working.know(L=self.span, E=self.modulus)
        length = 0.9 * self.span + 2 * depth
        working.step(
            "L_ef", "0.9 × L + 2 × h_ef", length, "mm", "EN 1995-1-1 Table 6.1; unconfirmed"
        )
        critical = working.step(
            "σ_crit",
            "0.78 × b_ef² × E / (h_ef × L_ef)",
            0.78 * width**2 * self.modulus / (depth * length),
            "MPa",
            "EN 1995-1-1 Eq. 6.32; unconfirmed",
        )
        slenderness = np.sqrt(self.bending_strength / critical)
        working.step("λ_m", "√(f_m / σ_crit)", slenderness, "", "EN 1995-1-1 Eq. 6.30")
        if np.any(slenderness > 1.4):
            formula = "1 / λ_m²"
        else:
            formula = "min(1.56 − 0.75 × λ_m, 1)" if np.any(slenderness > 0.75) else "1"
        factor = np.select(
            [slenderness <= 0.75, slenderness <= 1.4],
            [1.0, 1.56 - 0.75 * slenderness],
            1 / slenderness**2,
        )
        return working.step("k_crit", formula, factor, "", "EN 1995-1-1 Eq. 6.34")

    def _with_cold_limits(self, working: Working, resistance: float, factor: float) -> float:
        if self.span is None:
            return resistance
        working.know(f_v=self.shear_strength, L=self.span)
        shear = working.step(
            "V_Rd",
            "k × f_v × 0.67 × b_ef × h_ef / 1.5 / 1000",
            factor * self.shear_strength * 0.67 * self.width * self.depth / 1.5 / 1e3,
            "kN",
            "EN 1995-1-1 6.1.7, with 0.67 of the width for cracks; unconfirmed",
        )
        moment = min(resistance, shear * self.span / 4e3)
        return working.step("M_Rd with shear", "min(M_Rd, V_Rd × L / 4000)", moment, "kNm")

    def _member_notices(self) -> list[Notice]:
        notices = self._material_notices(self.bending_strength)
        if self.span is None:
            text = "Shear is not checked. Give the span to have it checked at 20 °C."
            notices.append(Notice(text, "timber.no_shear"))
        elif self.span < 3 * self.depth:
            text = (
                f"The span is {self.span:g} mm, less than three times the depth. That is too short "
                "for the beam formulas. Check that the span is given in mm."
            )
            notices.append(Notice(text, "units.length", "withhold"))
        if self.restrained:
            text = "The floor or bracing that holds the top edge lasts as long as the beam does."
            notices.append(Notice(text, "timber.restraints", "assumption"))
        return notices

    def _cooling_notice(self, effect: float, char: float, heating_time: float) -> Notice:
        reasons = []
        if not self.restrained:
            reasons.append("it is not restrained")
        if self.width < _LEAST_WIDTH:
            reasons.append(f"it is less than {_LEAST_WIDTH:g} mm wide")
        if char > min(self.width, self.depth) / 4:
            reasons.append(f"its {char:.0f} mm of char is over a quarter of its width or depth")
        if heating_time > _LONGEST_HEATING:
            reasons.append(f"the fire heats for more than {_LONGEST_HEATING:g} min")
        if self._reduced_resistance(Working(), char + _COOLING_LAYER) < effect:
            reasons.append(f"it fails if {_COOLING_LAYER:g} mm behind the char lose their strength")
        lead = "Timber goes on losing strength while the fire cools"
        if reasons:
            text = (
                f"{lead}. The reduced cross-section cannot show that this beam survives, because "
                f"{', and '.join(reasons)}. Use a larger beam, or check it in the standard fire."
            )
            return Notice(text, "timber.cooling", "withhold")
        text = (
            f"{lead}. This beam is within the limits of EN 1995-1-2 Annex A (unconfirmed), and "
            f"also carries its load with a zero-strength layer of {_COOLING_LAYER:g} mm. It must "
            "stop burning when the fire does."
        )
        return Notice(text, "timber.cooling")
