"""The sentences, steps, notices and charts that several panels of this study share."""

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._notice import Notice
from fireworkbench.answers import Step
from fireworkbench.charts import Axis, Chart, Line
from fireworkbench.studies.concrete_slab._analysis import record_ends_early
from fireworkbench.studies.concrete_slab._analysis_resistance import AGREEMENT, stress_block_moment
from fireworkbench.studies.concrete_slab._analysis_sampling import MomentCapacity
from fireworkbench.studies.concrete_slab._case import LoadedFormat, Requirement, Slab, SlabInFire
from fireworkbench.studies.concrete_slab._method import global_resistance_factor

REFERENCE = (
    "R. Van Coile, R. Caspeele and L. Taerwe, “Global resistance factor for concrete slabs "
    "exposed to fire”"
)
SLAB_ASSUMPTIONS = (
    "Only sagging bending is checked. Spalling, shear, bond slip, restraint and membrane action "
    "are left out, and so are the insulation and the integrity of the slab.",
    "Every point keeps the highest temperature that it has reached, so the slab regains no "
    "strength as it cools.",
    "The paper does not list its random variables, so ours are assumed. They are independent. The "
    "fire and the thermal properties are not random.",
    "The material laws are those of EN 1992-1-2. The slab is heated from below, with an "
    "emissivity of 0.7.",
)
FORMAT_ASSUMPTIONS = (
    "One analysis at mean values gives the mean resistance. As in the paper, there is no model "
    "uncertainty.",
    "M_Ed,fi is constant in the fire, and must include a safety margin for the load. The "
    "accidental combination G_k + ψ Q_k includes almost none, so the format can miss its target "
    "with it.",
)
_MODEST_TARGET = 2
_SMALL_COV = 0.2  # EN 1990 Table C3 gives the form of Eq. 3 for V below this


def slab_name(slab: Slab) -> str:
    return f"{slab.thickness:g} mm concrete slab"


def materials_sentence(slab: Slab) -> str:
    """The inputs that decide a verdict, but that a page folds away."""
    return (
        f"This is for mean strengths of {slab.concrete_strength:.3g} and "
        f"{slab.yield_strength:.0f} MPa, and a cover with a standard deviation of "
        f"{slab.cover_sd:g} mm."
    )


def period(case: Requirement, times: Array) -> str:
    """What the slab must survive, in words."""
    if case.standard_fire:
        return f"for {case.required_time:g} min"
    if case.fire == "parametric":
        return "through the whole fire"
    return f"for the {times[-1]:.4g} min of the record"


def method(capacity: MomentCapacity) -> str:
    """How the resistance was sampled."""
    words = (
        "One-dimensional heat conduction gives the temperatures. The resistance is found by Monte "
        f"Carlo simulation with {capacity.samples} samples and seed {capacity.seed}."
    )
    close = f"within {100 * AGREEMENT:g} % of a fibre analysis at mean values"
    if capacity._slab.by_fibres.any():
        return (
            f"{words} Each sample uses a plastic stress block at the times when that is {close}, "
            "and a fibre analysis at the other times."
        )
    return f"{words} Each sample uses a plastic stress block, which is {close}."


def slab_notices(case: SlabInFire, capacity: MomentCapacity) -> list[str]:
    """What limits trust in this slab and fire."""
    notices = list(capacity.notices)
    if case.retention_cov:
        words = "The coefficient of variation of the hot strength of the bars is unconfirmed."
        notices.append(Notice(words, "slab_format.hot_strength", "assumption"))
    if (
        isinstance(case, Requirement)
        and case.needs_resistance
        and record_ends_early(case, capacity)
    ):
        words = (
            "The record of the fire ends while the bars are still heating, so the lowest "
            "resistance may come later. Extend the record through the cooling phase."
        )
        notices.append(Notice(words, "slab_format.record_ends_early", "withhold"))
    return notices


def format_notices(cov: float, beta: float, distribution: str = "lognormal") -> list[Notice]:
    """Cautions where the format is known to miss its target."""
    notices = []
    if cov > _SMALL_COV and distribution == "lognormal":
        words = (
            f"V_R is {cov:.3f}. Eq. 5 is an approximation for V_R up to about {_SMALL_COV}, so it "
            "may miss its target here."
        )
        notices.append(Notice(words, "slab_format.large_cov"))
    if beta > _MODEST_TARGET:
        words = (
            f"With random loads, this format misses targets above {_MODEST_TARGET} for the "
            "paper's slab. Check the β that it achieves for your slab."
        )
        notices.append(Notice(words, "slab_format.high_target"))
    return notices


def resistance_steps(slab: Slab, capacity: MomentCapacity, index: int) -> list[Step]:
    """The resistance at mean values at `times[index]`, with a check that can be done by hand."""
    h, c, diameter = slab.thickness, slab.cover, slab.bar_diameter
    k_y, depth = float(capacity._slab.retention[index]), h - c - diameter / 2
    force = slab.bar_area * k_y * slab.yield_strength
    block = min(force / (1000 * slab.concrete_strength), depth)
    by_hand = float(stress_block_moment(force, depth, slab.concrete_strength))
    given = {"h": h, "c": c, "Ø": diameter, "s": slab.bar_spacing, "A_s": slab.bar_area, "d": depth}
    given |= {"k_y": k_y, "f_y": slab.yield_strength, "f_c": slab.concrete_strength, "x": block}
    when, theta = f"{capacity.times[index]:.4g} min", capacity.bar_temperature[index]
    hand = "A check by hand, with cool concrete and yielding bars"
    return [
        Step("A_s", "π × Ø² / 4 × 1000 / s", slab.bar_area, "mm²/m", given=given),
        Step("d", "h − c − Ø / 2", depth, "mm", given=given),
        Step("θ_s", f"highest bar temperature until {when}, by the heat analysis", theta, "°C"),
        Step("k_y", "from the table, at θ_s", k_y, source="EN 1992-1-2 Table 3.2a"),
        Step("x", "min(A_s × k_y × f_y / (1000 × f_c), d)", block, "mm", given=given),
        Step("M_pl", "f_c × x × (d − x / 2) / 1000", by_hand, "kNm/m", given=given, source=hand),
        Step("μ_R", "fibre analysis at mean values", capacity.at_mean_values[index], "kNm/m"),
        Step("V_R", f"from {capacity.samples} samples", capacity.cov[index]),
    ]


def check_steps(
    case: LoadedFormat, mean: float, cov: float, beta: float, distribution: str = "lognormal"
) -> list[Step]:
    """The working from μ_R, V_R and β_t,fi to the margin."""
    alpha = case.sensitivity
    factor = global_resistance_factor(cov, beta, sensitivity=alpha, distribution=distribution)
    design, unit = mean / factor, "kNm/m"
    given = {"α_R": alpha, "V_R": cov, "β_t,fi": beta, "μ_R": mean, "γ_R": factor}
    given |= {"η_fi": case.load_reduction, "M_Ed": case.ambient_moment}
    given |= {"M_Rd,fi": design, "M_Ed,fi": case.fire_moment}
    formula, source = {
        "lognormal": ("exp(α_R × V_R × β_t,fi)", "Eq. 5"),
        "normal": ("1 / (1 − α_R × V_R × β_t,fi)", "Eq. 6"),
    }[distribution]
    clause = "EN 1992-1-2, 2.4.2"
    return [
        Step("γ_R", formula, factor, given=given, source=source),
        Step("M_Rd,fi", "μ_R / γ_R", design, unit, given=given, source="Eq. 1"),
        Step("M_Ed,fi", "η_fi × M_Ed", case.fire_moment, unit, given=given, source=clause),
        Step("Margin", "M_Rd,fi − M_Ed,fi", design - case.fire_moment, unit, given=given),
    ]


def round_up(value: float, step: float) -> float:
    """An axis limit that seldom moves: `step` times a power of two, or 1.5 times that."""
    power = step * 2.0 ** np.ceil(np.log2(max(value, 1e-9) / step))
    return float(0.75 * power if value <= 0.75 * power else power)


def time_scale(times: Array, label: str = "Time") -> Axis:
    """The axis of time, with ticks at whole hours where that fits."""
    end = float(times[-1])
    ticks = {t: f"{t:g}" for t in np.arange(0, end + 1, 60)} if 180 <= end <= 480 else None
    return Axis(label, "min", limits=(0, end), ticks=ticks)


def temperature_chart(case: SlabInFire, capacity: MomentCapacity) -> Chart:
    """The gas, and the highest temperature of the bars so far."""
    times, bars = capacity.times, capacity.bar_temperature
    fine = np.linspace(0, times[-1], 481)
    gas = case.gas()(fine)
    return Chart(
        "Temperatures of the gas and the bars",
        f"The gas reaches {gas.max():.0f} °C, and the bars reach {bars.max():.0f} °C.",
        time_scale(times),
        Axis("Temperature", "°C", limits=(0, max(1400, float(gas.max())))),
        [
            Line(fine, gas, "Gas", colour="red", style="dashed"),
            Line(times, bars, "Bars, highest so far", colour="blue"),
        ],
    )
