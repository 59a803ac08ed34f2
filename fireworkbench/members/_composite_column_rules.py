"""The simplified method of EN 1994-1-1, 6.7.3, for an encased column at 20 °C."""

import math

import numpy as np

from fireworkbench._notice import Notice
from fireworkbench.members._concrete import BAR_MODULUS
from fireworkbench.members._fibre_column import concrete_modulus
from fireworkbench.members._working import Working
from fireworkbench.physics.sections import Profile, Section

STEEL_MODULUS = 210_000.0  # MPa
CREEP = 1.0  # the permanent share of the load times the creep coefficient, as 0.5 × 2
# The imperfection factor of the buckling curve, and the length over the imperfection. Table 6.5.
_CURVES = {"strong": (0.34, 200), "weak": (0.49, 150)}
_MOST_BARS = 0.06  # of the concrete's area


def simplified_method(
    working: Working, section: Section, axis: str, area_factor: float
) -> list[Notice]:
    """Add the steps to N_Rd, and return notices on the method's assumptions and range.

    `working` must know f_ck, f_cd, f_sd, f_y, l_0 and e_0.
    """
    f_ck, f_cd, f_sd, f_y, l_0 = (working[s] for s in ("f_ck", "f_cd", "f_sd", "f_y", "l_0"))
    profile = section.profile
    assert profile is not None
    working.know(E_a=STEEL_MODULUS, E_s=BAR_MODULUS, φ=CREEP)
    # Concrete beyond a cover of 0.4 b or 0.3 h may not be counted.
    width, depth = min(section.width, 1.8 * profile.width), min(section.depth, 1.6 * profile.depth)
    working.state("b_c", "Width of the concrete that counts", width, "mm", "EN 1994-1-1, 6.7.3.1")
    working.state("h_c", "Depth of the concrete that counts", depth, "mm", "EN 1994-1-1, 6.7.3.1")
    a_a = working.state("A_a", "Area of the profile", profile.area, "mm²")
    bars = area_factor * sum(bar.area for bar in section.bars)
    bars = min(bars, _MOST_BARS * (width * depth - a_a) / (1 + _MOST_BARS))
    a_s = working.state("A_s", "Area of the bars, up to 6 % of the concrete", bars, "mm²")
    a_c = working.step("A_c", "b_c × h_c − A_a − A_s", width * depth - a_a - a_s, "mm²")
    formula = "(A_a × f_y + 0.85 × A_c × f_cd + A_s × f_sd) / 1000"
    n_pl = (a_a * f_y + 0.85 * a_c * f_cd + a_s * f_sd) / 1e3
    working.step("N_pl,Rd", formula, n_pl, "kN", "EN 1994-1-1, Eq. 6.30")
    formula = "(A_a × f_y + 0.85 × A_c × f_ck + A_s × f_sk) / 1000"
    n_rk = (a_a * f_y + 0.85 * a_c * f_ck + a_s * working["f_sk"]) / 1e3
    working.step("N_pl,Rk", formula, n_rk, "kN", "EN 1994-1-1, 6.7.3.3(2)")

    words = f"Second moment of the profile about its {axis} axis"
    i_a = working.state("I_a", words, profile.second_moment(axis), "mm⁴")
    lever = abs(section.bars[0].y if axis == "strong" else section.bars[0].x)
    working.state("z_s", "Distance of the bars from that axis", lever, "mm")
    i_s = working.step("I_s", "A_s × z_s²", a_s * lever**2, "mm⁴")
    along, formula = (depth, "b_c × h_c³") if axis == "strong" else (width, "h_c × b_c³")
    i_c = width * depth * along**2 / 12 - i_a - i_s
    working.step("I_c", f"{formula} / 12 − I_a − I_s", i_c, "mm⁴")
    formula = "22000 × ((f_ck + 8) / 10)^0.3 / (1 + φ)"
    e_c = concrete_modulus(f_ck) / (1 + CREEP)
    working.step("E_c,eff", formula, e_c, "MPa", "EN 1994-1-1, Eq. 6.41")
    metal, euler = STEEL_MODULUS * i_a + BAR_MODULUS * i_s, math.pi**2 / l_0**2 / 1e3
    formula = "π² × (E_a × I_a + E_s × I_s + 0.6 × E_c,eff × I_c) / l_0² / 1000"
    n_cr = working.step(
        "N_cr", formula, euler * (metal + 0.6 * e_c * i_c), "kN", "EN 1994-1-1, Eq. 6.40"
    )
    slenderness = working.step(
        "λ", "√(N_pl,Rk / N_cr)", math.sqrt(n_rk / n_cr), source="EN 1994-1-1, Eq. 6.39"
    )
    alpha, bow_ratio = _CURVES[axis]
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    working.step("Φ_b", f"(1 + {alpha} × (λ − 0.2) + λ²) / 2", phi, source="EN 1994-1-1, Table 6.5")
    chi = min(1, 1 / (phi + math.sqrt(phi**2 - slenderness**2)))
    working.step("χ", "min(1, 1 / (Φ_b + √(Φ_b² − λ²)))", chi, source="EN 1993-1-1, 6.3.1.2")
    if working["e_0"]:
        working.step("N_b,Rd", "χ × N_pl,Rd", chi * n_pl, "kN", "EN 1994-1-1, Eq. 6.44")
        formula = "0.9 × π² × (E_a × I_a + E_s × I_s + 0.5 × E_c,eff × I_c) / l_0² / 1000"
        working.step(
            "N_cr,II",
            formula,
            0.9 * euler * (metal + 0.5 * e_c * i_c),
            "kN",
            "EN 1994-1-1, Eq. 6.42",
        )
        working.step("e_i", f"l_0 / {bow_ratio}", l_0 / bow_ratio, "mm", "EN 1994-1-1, Table 6.5")
        words = "Plastic moment of the section, from rectangular stress blocks"
        moment = _plastic_moment(working, profile, axis)
        working.state("M_pl,Rd", words, moment, "kNm", "EN 1994-1-1, 6.7.3.2(2)")
        load = _add_interaction(working)
        working.step("N_Rd", "min(N_b,Rd, N_M)", min(chi * n_pl, load), "kN")
    else:
        working.step("N_Rd", "χ × N_pl,Rd", chi * n_pl, "kN", "EN 1994-1-1, Eq. 6.44")
    return _notices(slenderness, a_a * f_y / 1e3 / n_pl)


def _plastic_moment(working: Working, profile: Profile, axis: str) -> float:
    """M_pl,Rd in kNm, by moving the neutral axis through thin cells until the forces balance."""
    cells = Section.fully_encased(profile, working["b_c"], working["h_c"]).cells(
        working["h_c"] / 200
    )
    steel = cells.role == "steel"
    concrete = 0.85 * working["f_cd"] * working["A_c"] / cells.area[~steel].sum()
    bars = [working["A_s"] * working["f_sd"] / 2] * 2
    lever = np.r_[cells.y if axis == "strong" else cells.x, working["z_s"], -working["z_s"]]
    pushing = np.r_[cells.area * np.where(steel, working["f_y"], concrete), bars]
    pulling = np.r_[cells.area * steel * working["f_y"], bars]
    order = np.argsort(-lever)
    gain = (pushing + pulling)[order]  # of each cell, as it passes from tension to compression
    compressed = np.clip(pulling.sum() - (gain.cumsum() - gain), 0, gain)
    return float((compressed - pulling[order]) @ lever[order]) / 1e6


def _add_interaction(working: Working) -> float:
    """Add the load N_M at which the second-order moment reaches the interaction polygon."""
    from scipy.optimize import brentq

    n_pl, n_cr, alpha = (
        working["N_pl,Rd"],
        working["N_cr,II"],
        0.9 if working["f_y"] <= 355 else 0.8,
    )
    n_pm = 0.85 * working["A_c"] * working["f_cd"] / 1e3
    working.step("N_pm,Rd", "0.85 × A_c × f_cd / 1000", n_pm, "kN", "EN 1994-1-1, Figure 6.19")

    def acting(load: float) -> float:
        return load * (1.1 * working["e_0"] + working["e_i"]) / (1 - load / n_cr) / 1e3

    def resisting(load: float) -> float:
        return alpha * min(1, (n_pl - load) / (n_pl - n_pm)) * working["M_pl,Rd"]

    load = brentq(lambda n: resisting(n) - acting(n), 0, min(n_pl, n_cr * (1 - 1e-9)))
    working.state("N_M", "Load found by trial so that M_Ed = M_Rd", load, "kN")
    formula = "N_M × (1.1 × e_0 + e_i) / (1 − N_M / N_cr,II) / 1000"
    working.step("M_Ed", formula, acting(load), "kNm", "EN 1994-1-1, Eq. 6.43 and Table 6.4")
    formula = f"{alpha} × min(1, (N_pl,Rd − N_M) / (N_pl,Rd − N_pm,Rd)) × M_pl,Rd"
    working.step("M_Rd", formula, resisting(load), "kNm", "EN 1994-1-1, Eq. 6.45")
    return float(load)


def _notices(slenderness: float, steel_share: float) -> list[Notice]:
    text = "At 20 °C, half of the load is taken as permanent, with a creep coefficient of 2."
    notices = [Notice(text, "column.creep", "assumption")]
    if slenderness > 2:
        text = (
            f"The relative slenderness is {slenderness:.2f}, and the simplified method at 20 °C "
            "ends at 2. Use a shorter column or a larger section."
        )
        notices.append(Notice(text, "composite.too_slender", "withhold"))
    if not 0.2 <= steel_share <= 0.9:
        text = (
            f"The profile carries {100 * steel_share:.0f} % of the squash load, and EN 1994-1-1 "
            "covers 20 to 90 %. Check it at 20 °C as a concrete or a steel column too."
        )
        notices.append(Notice(text, "composite.steel_share"))
    return notices
