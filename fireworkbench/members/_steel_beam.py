"""A steel beam in bending about its strong axis, with shear and lateral-torsional buckling."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

import numpy as np

from fireworkbench._checks import Array, number, one_of
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.members import _inputs, _steel, _steel_class
from fireworkbench.members._member import CodeCheck, Exposure
from fireworkbench.members._protection import Protection
from fireworkbench.members._steel import HOTTEST, SteelMember
from fireworkbench.members._steel_class import SLENDER, Shape
from fireworkbench.members._working import Working
from fireworkbench.physics.sections import HollowSection


class _Loading(NamedTuple):
    c_1: float  # factors of the critical moment
    c_2: float
    shear: float  # the largest shear force times the span, over the largest moment
    shear_at_support: float  # the same, for the moment at a continuous support


_LOADINGS = {
    "uniform": _Loading(1.127, 0.454, 4.0, 6.0),
    "central": _Loading(1.348, 0.630, 2.0, 4.0),
    "end_moments": _Loading(1.0, 0.0, 0.0, 0.0),
}
_LOAD_HEIGHTS = {"top": 0.5, "centre": 0.0, "bottom": -0.5}  # above the centre, over the depth
_SHEAR_OVER_YOUNG = 81_000 / 210_000  # the ratio of the moduli
_MOST_SLENDER = 400.0  # unbraced length over the weak radius of gyration


@dataclass(frozen=True, eq=False)
class SteelBeam(SteelMember):
    """A simply supported steel beam. Its resistance is the largest moment in it, in kNm.

    The other units are mm and MPa. The resistance includes the limit that shear sets.

    restrained: the compressed flange is held sideways all along, also in the fire. Otherwise the
        beam may buckle laterally, between ends that are held against twisting.
    under_slab: a concrete slab lies on the beam, so three sides are heated and not four.
    loading: a "uniform" load, a "central" point load, or equal "end_moments".
    load_level: the load acts at the "top", the "centre" or the "bottom" of the section.
    unbraced_length: the distance between lateral restraints, if it is less than the span.
    at_support: the moment is that over a support of a continuous beam. There the bottom flange is
        compressed, so it is that flange which must be `restrained`.

    The other fields are those of `SteelColumn`.
    """

    profile: Shape | str
    span: Any
    yield_strength: Any
    protection: Protection | None = None
    _: KW_ONLY
    restrained: bool = False
    under_slab: bool = False
    loading: str = "uniform"
    load_level: str = "top"
    unbraced_length: Any = None
    at_support: bool = False
    modulus: Any = 210_000.0
    steel_epsilon: Any = None

    unit = "kNm"

    def __post_init__(self) -> None:
        self._check_profile()
        shortest, hint = self.shape.depth / 2, "Give it in mm, not in m."
        _inputs.keep(self, "span", shortest, 1e6, "mm", hint)
        if self.unbraced_length is not None:
            _inputs.keep(self, "unbraced_length", shortest, 1e6, "mm", hint)
        for flag in ("restrained", "under_slab", "at_support"):
            one_of(flag, getattr(self, flag), (False, True))
        one_of("loading", self.loading, _LOADINGS)
        one_of("load_level", self.load_level, _LOAD_HEIGHTS)
        if self.restrained and self.unbraced_length is not None:
            message = "A restrained beam has no unbraced length. Leave out one of the two."
            raise InputError(message, "unbraced_length")
        self._check_steel()

    @property
    def name(self) -> str:
        return f"{self._profile_name} beam"

    @property
    def _action(self) -> str:
        return "bending"

    @property
    def _sides(self) -> int:
        return 3 if self.under_slab else 4

    @property
    def _can_buckle(self) -> bool:
        """A section that is as stiff sideways as it is in the plane of its load does not."""
        shape = self.shape
        stiff = shape.second_moment("weak") > 0.999 * shape.second_moment("strong")
        return not self.restrained and not stiff

    @property
    def _buckling_length(self) -> Any:
        return self.span if self.unbraced_length is None else self.unbraced_length

    def _section(self, working: Working, *, in_fire: bool) -> tuple[Any, Any]:
        """The class, and the moment in kNm that the section resists at 20 °C."""
        shape, strength = self.shape, self.yield_strength
        section_class = _steel_class.classify(working, shape, strength, "bending", in_fire=in_fire)
        modulus = _steel_class.bending_modulus(working, shape, strength, section_class)
        source = "EN 1993-1-1 6.2.5, with a partial factor of 1"
        moment = working.step("M_c,Rd", "W × f_y / 10⁶", modulus * strength / 1e6, "kNm", source)
        return section_class, moment

    def _slenderness(self, working: Working, section_moment: Any) -> Any:
        """The relative slenderness for lateral-torsional buckling at 20 °C."""
        shape, length, loading = self.shape, self._buckling_length, _LOADINGS[self.loading]
        working.state("L_b", "length between lateral restraints", length, "mm")
        working.know(E=self.modulus, G=_SHEAR_OVER_YOUNG * self.modulus)
        i_z = working.state("I_z", "weak second moment of area", shape.second_moment("weak"), "mm⁴")
        i_t = working.state("I_t", "torsion constant", shape.torsion_constant, "mm⁴")
        i_w = working.state("I_w", "warping constant", shape.warping_constant, "mm⁶")
        # The moment diagram between other restraints is not known. A uniform one is the worst.
        whole_span = self.unbraced_length is None and not self.at_support
        c_1 = loading.c_1 if whole_span else 1.0
        working.state("C_1", "factor for the moment diagram", c_1, "", "unconfirmed")
        working.state("C_2", "factor for the load's height", loading.c_2, "", "unconfirmed")
        height = _LOAD_HEIGHTS[self.load_level] * shape.depth
        working.state("z_g", "height of the load above the centre", height, "mm")
        euler = np.pi**2 * self.modulus * i_z / length**2
        working.step("P", "π² × E × I_z / L_b²", euler, "N")
        lever = loading.c_2 * height
        root = np.sqrt(i_w / i_z + _SHEAR_OVER_YOUNG * self.modulus * i_t / euler + lever**2)
        critical = working.step(
            "M_cr",
            "C_1 × P × (√(I_w / I_z + G × I_t / P + (C_2 × z_g)²) − C_2 × z_g) / 10⁶",
            c_1 * euler * (root - lever) / 1e6,
            "kNm",
            "elastic critical moment",
        )
        slenderness = np.sqrt(section_moment / critical)
        return working.step("λ", "√(M_c,Rd / M_cr)", slenderness, "", "EN 1993-1-1 6.3.2.2")

    def _shear_resistance(self, working: Working, *, in_fire: bool) -> Any:
        """V_Rd in kN with the strength of 20 °C. A thin web buckles before it yields."""
        shape, strength = self.shape, self.yield_strength
        area: Any = working.state("A_v", "shear area", shape.shear_area, "mm²", "EN 1993-1-1 6.2.6")
        if isinstance(shape, HollowSection):
            height, thickness, webs = shape.depth - 2 * shape.thickness, shape.thickness, 2
        else:
            height, thickness, webs = shape.depth - 2 * shape.flange, shape.web, 1
        stocky = 72 * (0.85 if in_fire else 1) * np.sqrt(235 / strength) * thickness  # height
        if not _steel_class.is_round(shape) and np.any(height > stocky):
            working.know(t_w=thickness)
            area = working.step(
                "A_v",
                f"{webs} × 72 × ε × t_w²",
                np.where(height > stocky, webs * stocky * thickness, area),
                "mm²",
                "EN 1993-1-5 5.3: the web is over 72 ε t_w high, so it buckles; unconfirmed",
            )
        force = area * strength / np.sqrt(3) / 1e3
        return working.step("V_Rd", "A_v × f_y / √(3) / 1000", force, "kN", "EN 1993-1-1 6.2.6")

    def _with_shear(self, working: Working, section: Any, bending: Any, shear: Any) -> Any:
        """The largest moment. The working knows the arguments as M_s, M_b and V."""
        loading, shape = _LOADINGS[self.loading], self.shape
        ratio = loading.shear_at_support if self.at_support else loading.shear
        if not ratio:
            return working.step("M_Rd", "M_b", bending, "kNm", "there is no shear")
        working.know(L=self.span)
        words = "the moment at which the shear force reaches its resistance"
        limit = shear * self.span / ratio / 1e3
        working.step("M_V", f"V × L / {ratio:g} / 1000", limit, "kNm", words)
        if self.loading == "uniform" and not self.at_support:
            return working.step("M_Rd", "min(M_b, M_V)", np.minimum(bending, limit), "kNm")
        # The largest moment and shear act on one section. With u = 2 V_Ed / V − 1, the shear area
        # loses u² of its strength, so M = M_s (1 − s u²) and M = M_V (1 + u) / 2.
        clause = "EN 1993-1-1 6.2.8"
        share = min(shape.shear_area * shape.depth / 4 / shape.plastic_modulus(), 1)
        working.state("s", "share of the moment that the shear area carries", share, "", clause)
        excess = working.step(
            "x", "max(2 × M_s / M_V − 1, 0)", np.maximum(2 * section / limit - 1, 0)
        )
        u = 2 * excess / (1 + np.sqrt(1 + 4 * share * excess * (1 + excess)))
        working.step("u", "2 × x / (1 + √(1 + 4 × s × x × (1 + x)))", u, "", clause)
        moment = np.minimum(bending, limit * (1 + np.minimum(u, 1)) / 2)
        return working.step("M_Rd", "min(M_b, M_V × (1 + min(u, 1)) / 2)", moment, "kNm", clause)

    def _adaptation(self, working: Working, section_class: Any) -> Any:
        """κ_1 κ_2, for a section or a length that is partly cooler than θ_a."""
        clause, allowed = "EN 1993-1-2 4.2.3.3", (section_class < SLENDER) & (not self._can_buckle)
        across: Any = np.where(self._is_protected, 0.85, 0.7) if self.under_slab else 1.0
        along: Any = 0.85 if self.at_support else 1.0
        words = "adaptation factor for the temperature"
        across = working.state("κ_1", f"{words} across", np.where(allowed, across, 1), "", clause)
        along = working.state("κ_2", f"{words} along", np.where(allowed, along, 1), "", clause)
        return across * along

    def _hot_resistance(
        self, working: Working, temperature: Any, strength_ratio: Any = 1.0, cold_ratio: Any = 1.0
    ) -> Any:
        """In kNm. The ratios are a sample's strength over the Eurocode's, hot and at 20 °C."""
        if np.ndim(temperature) == 0 and temperature >= HOTTEST:
            return working.state("M_Rd", _steel.NO_STRENGTH, 0.0, "kNm")
        section_class, cold = self._section(working, in_fire=True)
        k_y, k_e, k = self._reduction_factors(working, temperature, section_class)
        k_y, k = k_y * strength_ratio, k * strength_ratio
        k_symbol = "k_p" if np.any(section_class == SLENDER) else "k_y"
        clause = "EN 1993-1-2 4.2.3.3"
        section = working.step(
            "M_s",
            f"min({k_symbol} / (κ_1 × κ_2), 1) × M_c,Rd",
            np.minimum(k / self._adaptation(working, section_class), np.maximum(cold_ratio, k))
            * cold,
            "kNm",
            clause,
        )
        if self._can_buckle:
            slenderness = self._slenderness(working, cold) * np.sqrt(k_y / k_e)
            working.step("λ_fi", "λ × √(k_y / k_E)", slenderness, "", clause)
            chi = _steel.fire_buckling_factor(working, slenderness, self.yield_strength, clause)
            bending = working.step("M_b", "χ_fi × M_s", chi * section, "kNm", clause)
        else:
            bending = working.step("M_b", "M_s", section, "kNm", "it cannot buckle laterally")
        shear = k * self._shear_resistance(working, in_fire=True)
        working.step("V", f"{k_symbol} × V_Rd", shear, "kN", clause)
        moment = self._with_shear(working, section, bending, shear)
        return np.where(temperature < HOTTEST, moment, 0.0)

    def _resistance_at(self, temperature: Array) -> Array:
        ratios = self._strength_ratio(temperature), self._strength_ratio(np.array(20.0))
        return self._hot_resistance(Working(), temperature, *ratios)

    @property
    def _buckling_curve(self) -> str:
        """EN 1993-1-1 Table 6.4."""
        shape = self.shape
        if isinstance(shape, HollowSection):
            return "d"
        wide, narrow = ("a", "b") if shape.root_radius else ("c", "d")  # rolled, or welded
        return wide if shape.depth <= 2 * shape.width else narrow

    @property
    def _method(self) -> str:
        return "Lateral-torsional buckling and shear" if self._can_buckle else "Bending and shear"

    def check_cold(self, effect: float) -> CodeCheck:
        """Bending and shear at 20 °C under the design moment `effect` in kNm, by EN 1993-1-1."""
        effect = number("effect", effect, 0, unit="kNm")
        _inputs.require_single(self)
        working = _steel_class.section_working(self.shape, self.yield_strength)
        section = bending = self._section(working, in_fire=False)[1]
        working.step("M_s", "M_c,Rd", section, "kNm")
        if self._can_buckle:
            slenderness, clause = self._slenderness(working, section), "EN 1993-1-1 6.3.2.2"
            chi = _steel.cold_buckling_factor(working, slenderness, self._buckling_curve, clause)
            bending = working.step("M_b", "χ × M_s", chi * section, "kNm", clause)
        else:
            working.step("M_b", "M_s", section, "kNm", "it cannot buckle laterally")
        shear = working.step("V", "V_Rd", self._shear_resistance(working, in_fire=False), "kN")
        resistance = float(self._with_shear(working, section, bending, shear))
        method = f"{self._method} at 20 °C, by EN 1993-1-1 6.2 and 6.3."
        notices = self._beam_notices()
        return CodeCheck(effect, resistance, self.unit, working.steps(), method, notices=notices)

    def check_in_fire(self, effect: float, fire: Exposure, time: float) -> CodeCheck:
        """Bending and shear under `effect` kNm at the highest temperature, by EN 1993-1-2 4.2.3."""
        effect, time = number("effect", effect, 0, unit="kNm"), _inputs.checked_time(time)
        working = _steel_class.section_working(self.shape, self.yield_strength)
        steel = self._heating(working, fire, time)
        resistance = float(self._hot_resistance(working, steel))
        critical = _steel.critical_temperature(
            working, lambda t: float(self._hot_resistance(Working(), t)), effect
        )
        if critical is not None:
            self._compare_with_formula(working, effect, critical)
        return CodeCheck(
            effect,
            resistance,
            self.unit,
            working.steps(),
            f"{self._method} in fire, by EN 1993-1-2 4.2.3.",
            temperature=steel,
            critical_temperature=critical,
            notices=self.notices(effect, fire, time),
        )

    def _compare_with_formula(self, working: Working, effect: float, critical: float) -> None:
        """Add Eq. 4.22, a fit to k_y that holds where nothing buckles."""
        if self._can_buckle or self.section_class == SLENDER:
            return
        # At the critical temperature, k_y equals the degree of utilisation.
        used = max(float(_steel.EUROCODE_STEEL.strength_factor(critical)), 0.013)
        words = f"degree of utilisation: the k_y at which the beam carries {effect:.4g} kNm"
        working.state("μ_0", words, used, "", "EN 1993-1-2 4.2.4")
        working.step(
            "θ_cr by formula",
            "39.19 × ln(1 / (0.9674 × μ_0^3.833) − 1) + 482",
            39.19 * np.log(1 / (0.9674 * used**3.833) - 1) + 482,
            "°C",
            "EN 1993-1-2 Eq. 4.22, a fit to Table 3.1; for comparison",
        )

    def notices(self, effect: float, fire: Exposure, time: float) -> list[Notice]:
        return self._fire_notices(fire, time) + self._beam_notices()

    def _beam_notices(self) -> list[Notice]:
        shape, notices = self.shape, self._section_notices()
        for length, size in (self.span, shape.depth), (self._buckling_length, shape.width):
            if length < 3 * size:
                text = (
                    f"A length of {length:g} mm is too short for the beam formulas of this "
                    "section. Check that it is given in mm."
                )
                notices.append(Notice(text, "units.length", "withhold"))
                break
        slenderness = self._buckling_length / shape.radius_of_gyration("weak")
        if self._can_buckle and slenderness > _MOST_SLENDER:
            text = (
                f"The unbraced length is {slenderness:.0f} times the weak radius of gyration, "
                "which is far beyond tested beams. Check the span, or brace the beam."
            )
            notices.append(Notice(text, "beam.too_slender", "withhold"))
        if self.restrained and self.at_support:
            text = (
                "Over a support the bottom flange is compressed, and a slab does not hold it. It "
                "must have its own lateral restraints. The spans need their own check."
            )
            notices.append(Notice(text, "steel.bottom_flange"))
        elif (self.restrained and not self.under_slab) or self.unbraced_length is not None:
            text = "The lateral restraints must last as long in the fire as the beam does."
            notices.append(Notice(text, "steel.restraints"))
        if self.under_slab:
            text = (
                "The concrete slab covers the whole top flange, and carries none of the moment. "
                "Under a ribbed deck with open voids, take four heated sides."
            )
            notices.append(Notice(text, "steel.under_slab", "assumption"))
        text = (
            "The beam is free to lengthen. Its deflection, its connections and the bearing of "
            "its web are not checked."
        )
        return [*notices, Notice(text, "steel.beam_alone", "assumption")]
