"""The Eurocode's hand methods for a concrete column: nominal curvature, and Method A."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.answers import Step
from fireworkbench.members._concrete import BAR_MODULUS, sum_formula
from fireworkbench.members._working import Working
from fireworkbench.physics.sections import Section

ULTIMATE_STRAIN = 0.0035
CREEP_RATIO = 2.0  # φ_ef; EN 1992-1-1, 5.8.3.1 implies about this where it is not known
_BALANCED = 0.4  # n_bal


class _Forces(NamedTuple):
    """The section at its ultimate strain. Compression is positive."""

    block_area: float  # mm²
    block_lever: float  # mm from the centre
    strain_per_mm: float
    stresses: Array  # MPa, [layer]
    force: float  # N
    moment: float  # Nmm


class _BentSection:
    """A section at 20 °C, bent about one axis, with the rectangular stress block."""

    def __init__(
        self, section: Section, axis: str, area_factor: float, f_cd: float, f_sd: float
    ) -> None:
        self.round, self.area = section.shape == "circle", section.area()
        self.h = section.depth if axis == "strong" else section.width
        heights = [round(bar.y if axis == "strong" else bar.x, 6) for bar in section.bars]
        self.depths, layer = np.unique(self.h / 2 - np.array(heights), return_inverse=True)
        self.areas = area_factor * np.bincount(layer, [bar.area for bar in section.bars])
        # The stress is 10 % lower where the compression zone narrows to its edge, 3.1.7(3).
        self.eta, self.f_cd, self.f_sd = 0.9 if self.round else 1.0, f_cd, f_sd

    def forces(self, x: float) -> _Forces:
        """With the neutral axis `x` mm below the compressed face."""
        h, block = self.h, min(0.8 * x, self.h)
        area, lever = block * self.area / h, (h - block) / 2
        if self.round:
            angle = math.acos(1 - 2 * block / h)
            area = h**2 / 4 * (angle - math.sin(2 * angle) / 2)
            lever = (h * math.sin(angle)) ** 3 / (12 * area)
        slope = ULTIMATE_STRAIN / max(x, 2 * x - h)  # EN 1992-1-1, Figure 6.1
        stresses = np.clip(BAR_MODULUS * slope * (x - self.depths), -self.f_sd, self.f_sd)
        concrete, bars = self.eta * self.f_cd * area, self.areas * stresses
        moment = concrete * lever + bars @ (h / 2 - self.depths)
        return _Forces(area, lever, slope, stresses, concrete + bars.sum(), moment)


def nominal_curvature(working: Working, section: Section, axis: str, area_factor: float) -> None:
    """Add the steps to N_Rd, the load whose second-order moment just reaches the resistance.

    `working` must know f_ck, f_cd, f_sd, l_0 and e_0. EN 1992-1-1, 5.8.8.
    """
    from scipy.optimize import brentq

    f_ck, f_cd, f_sd, l_0, e_0 = (working[s] for s in ("f_ck", "f_cd", "f_sd", "l_0", "e_0"))
    bent = _BentSection(section, axis, area_factor, f_cd, f_sd)
    working.know(E_s=BAR_MODULUS, φ_ef=CREEP_RATIO, η=bent.eta)
    h = working.state("h", "Size of the section in the plane of bending", bent.h, "mm")
    area = working.state("A_c", "Area of the section", bent.area, "mm²")
    steel = working.state("A_s", "Area of all the bars", bent.areas.sum(), "mm²")
    omega = working.step("ω", "A_s × f_sd / (A_c × f_cd)", steel * f_sd / (area * f_cd))
    radius, formula = (h / 4, "4 × l_0 / h") if bent.round else (h / 12**0.5, "√(12) × l_0 / h")
    slenderness = working.step("λ", formula, l_0 / radius, source="EN 1992-1-1, Eq. 5.14")
    k_creep = working.step(
        "K_φ",
        "max(1, 1 + (0.35 + f_ck / 200 − λ / 150) × φ_ef)",
        max(1, 1 + (0.35 + f_ck / 200 - slenderness / 150) * CREEP_RATIO),
        source="EN 1992-1-1, Eq. 5.37",
    )
    spread = math.sqrt(bent.areas @ (bent.depths - h / 2) ** 2 / steel) if steel else 0.0
    working.state("i_s", "Radius of gyration of the bars", spread, "mm")
    d = working.step("d", "h / 2 + i_s", h / 2 + spread, "mm", "EN 1992-1-1, Eq. 5.35")
    e_i = working.step("e_i", "l_0 / 400", l_0 / 400, "mm", "EN 1992-1-1, 5.2(7)")

    def second_order(force: float) -> tuple[float, float, float]:
        """K_r, e_2 and e_tot under `force` N."""
        k_r = min(1, (1 + omega - force / (area * f_cd)) / (1 + omega - _BALANCED))
        e_2 = k_r * k_creep * f_sd / (BAR_MODULUS * 0.45 * d) * l_0**2 / 10
        return k_r, e_2, max(e_0 + e_i + e_2, h / 30, 20)

    def margin(x: float) -> float:
        forces = bent.forces(x)
        return forces.moment - forces.force * second_order(forces.force)[2]

    trials = h * np.geomspace(1e-6, 100, 120)
    first = next(i for i, x in enumerate(trials) if margin(x) < 0)
    x = brentq(margin, trials[first - 1], trials[first]) if first else trials[0]
    working.state("x", "Depth of the neutral axis, found by trial so that M_Ed = M_Rd", x, "mm")
    force = _add_section_forces(working, bent, x)
    k_r, e_2, e_tot = second_order(force)
    working.step("n", "1000 × N_Rd / (A_c × f_cd)", force / (area * f_cd))
    formula = f"min(1, (1 + ω − n) / (1 + ω − {_BALANCED}))"
    working.step("K_r", formula, k_r, source="EN 1992-1-1, Eq. 5.36")
    formula = "K_r × K_φ × f_sd / (E_s × 0.45 × d) × l_0² / 10"
    working.step("e_2", formula, e_2, "mm", "EN 1992-1-1, Eqs. 5.33 and 5.34")
    working.step("e_tot", "max(e_0 + e_i + e_2, h / 30, 20)", e_tot, "mm", "EN 1992-1-1, 6.1(4)")
    working.step("M_Ed", "N_Rd × e_tot / 1000", force * e_tot / 1e6, "kNm", "Equal to M_Rd")


def _add_section_forces(working: Working, bent: _BentSection, x: float) -> float:
    """Add the steps to N_Rd and M_Rd at the neutral axis `x`, and return N_Rd in N."""
    forces, source = bent.forces(x), "EN 1992-1-1, 3.1.7(3)"
    if bent.round:
        words = "Area of the segment of depth 0.8 x"
        working.state("A_cc", words, forces.block_area, "mm²", source)
        working.state("z_c", "Distance of its centroid from the centre", forces.block_lever, "mm")
    else:
        working.step("A_cc", "min(0.8 × x, h) × A_c / h", forces.block_area, "mm²", source)
        working.step("z_c", "(h − min(0.8 × x, h)) / 2", forces.block_lever, "mm")
    formula = f"{ULTIMATE_STRAIN} / max(x, 2 × x − h)"
    working.step("κ", formula, forces.strain_per_mm, "1/mm", "EN 1992-1-1, Figure 6.1")
    for i, (area, depth, stress) in enumerate(
        zip(bent.areas, bent.depths, forces.stresses, strict=True), 1
    ):
        working.state(f"A_s{i}", f"Area of the bars in layer {i}", area, "mm²")
        working.state(f"d_{i}", f"Depth of layer {i} below the compressed face", depth, "mm")
        working.step(f"σ_{i}", f"max(−f_sd, min(f_sd, E_s × κ × (x − d_{i})))", stress, "MPa")
    layers, source = len(bent.areas), "EN 1992-1-1, 6.1"
    formula = f"(η × f_cd × A_cc + {sum_formula('A_s# × σ_#', layers)}) / 1000"
    working.step("N_Rd", formula, forces.force / 1e3, "kN", source)
    formula = f"(η × f_cd × A_cc × z_c + {sum_formula('A_s# × σ_# × (h / 2 − d_#)', layers)}) / 10⁶"
    working.step("M_Rd", formula, forces.moment / 1e6, "kNm", source)
    return forces.force


@dataclass(frozen=True)
class MethodA:
    """The fire resistance `time` in min. `outside` names each limit that the column is beyond."""

    time: float
    steps: Sequence[Step]
    outside: Sequence[str]

    @property
    def applies(self) -> bool:
        """Whether the column is within the range of the method."""
        return not self.outside


def method_a(
    section: Section,
    *,
    effect: float,
    cold_resistance: float,
    omega: float,
    axis_distance: float,
    buckling_length: float,
    eccentricity: float,
    braced: bool,
) -> MethodA:
    """EN 1992-1-2, Eq. 5.7, with α_cc = 1. Loads are in kN and lengths in mm.

    A value beyond the range on the safe side is taken at the limit. The range is unconfirmed.
    """
    small, large = sorted((section.width, section.depth))
    limits = {
        "it is not braced": not braced,
        "the axes of its bars are less than 25 mm deep": axis_distance < 25,
        "its buckling length is above 6 m": buckling_length > 6000,
        "its eccentricity is above 0.15 of its width": eccentricity > 0.15 * small,
        "its bars make up 4 % of its area or more": (
            sum(bar.area for bar in section.bars) >= 0.04 * section.area()
        ),
        "its load is above its resistance at 20 °C": effect > cold_resistance,
    }
    given = {"N_Ed,fi": effect, "N_Rd": cold_resistance, "ω": omega, "b": small, "h": large}
    working = Working(**given | {"a_s": axis_distance, "l_0": buckling_length})
    source = "EN 1992-1-2, 5.3.2 (Method A)"
    mu = effect / max(cold_resistance, 1e-9)
    working.step("μ_fi", "N_Ed,fi / N_Rd", mu, source=f"{source}; N_Rd is from the check at 20 °C")
    side = min(large, 1.5 * small)
    formula = "min(2 × b × min(h, 1.5 × b) / (b + min(h, 1.5 × b)), 450)"
    size = working.step("b_eff", formula, min(2 * small * side / (small + side), 450), "mm", source)
    limits["it is less than 200 mm wide"] = size < 200
    formula = "83 × (1 − μ_fi × (1 + ω) / (0.85 + ω))"
    metres = max(buckling_length / 1000, 2)
    terms = [
        working.step("R_η", formula, 83 * (1 - mu * (1 + omega) / (0.85 + omega))),
        working.step("R_a", "1.6 × (min(a_s, 80) − 30)", 1.6 * (min(axis_distance, 80) - 30)),
        working.step("R_l", "9.6 × (5 − max(l_0 / 1000, 2))", 9.6 * (5 - metres)),
        working.step("R_b", "0.09 × b_eff", 0.09 * size),
        working.state("R_n", "0 for four bars, 12 for more", 12 if len(section.bars) > 4 else 0),
    ]
    formula = "120 × (max(R_η + R_a + R_l + R_b + R_n, 0) / 120)^1.8"
    time = 120 * (max(sum(terms), 0) / 120) ** 1.8
    working.step("R", formula, time, "min", "EN 1992-1-2, Eq. 5.7 (Method A)")
    return MethodA(time, working.steps(), [words for words, beyond in limits.items() if beyond])
