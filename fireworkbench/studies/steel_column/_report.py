"""What every answer says about its model: assumptions, notices and the steps at the means."""

import numpy as np

from fireworkbench._errors import collect_notices
from fireworkbench._notice import Notice
from fireworkbench.answers import Step, Value, beta_value, figures, pf_value
from fireworkbench.charts import Style
from fireworkbench.reliability import BetaPoint, SampledResult
from fireworkbench.studies.steel_column._analysis import Point
from fireworkbench.studies.steel_column._analysis_searches import Missing, TwoBranches
from fireworkbench.studies.steel_column._case import ColumnCase, SampledCase, random_variables
from fireworkbench.studies.steel_column._case_table import LABELS, PAPER, VARIABLES
from fireworkbench.studies.steel_column._method import Sample
from fireworkbench.studies.steel_column._method_member import FULL_STRENGTH_UP_TO

LOOKS: dict[str, tuple[str, Style]] = {
    "monte_carlo": ("black", "solid"),
    "form": ("blue", "dashed"),
    "sorm": ("purple", "dotted"),
    "two_branch": ("green", "dashdot"),
    "importance_sampling": ("orange", "solid"),
}
_SLENDER_CLASS = 4
MODEL_ASSUMPTIONS = (
    "The whole section has one temperature, given by EN 1993-1-2 Eq. 4.27. The protection stays in "
    "place, its properties are constant, and its surface is as hot as the gas.",
    "The column is analysed with a fibre model and the stress–strain law of EN 1993-1-2. Its "
    "initial imperfection is a half sine wave. It fails when it collapses or passes the deflection "
    "limit.",
    "The column can expand freely, and bends in one plane. The model has no residual stresses, no "
    "local or torsional buckling, and no creep beyond that in the stress–strain law.",
)
ASSUMPTIONS = (
    "P_f is the probability of failure if a fully developed fire occurs. It does not include the "
    "probability of that fire.",
    *MODEL_ASSUMPTIONS,
    "The variables are independent.",
)


def percent(probability: float) -> str:
    """A probability for a sentence: "18.7 %", or "2.4×10⁻⁶" when it is very small."""
    if probability < 1e-4:
        return figures(probability, 2)
    if 0.9995 <= probability < 1:
        return "over 99.9 %"
    return f"{figures(100 * probability, 3 if probability >= 0.1 else 2)} %"


def signed(value: float) -> str:
    return f"{value:+.2f}".replace("-", "−")


def in_words(point: Point) -> str:
    """P_f for a sentence. A bound is called one."""
    if isinstance(point, Missing):
        return "no value"
    if point.pf >= 0.9995:
        return percent(point.pf)
    side = {"upper": "below ", "lower": "above ", None: ""}[getattr(point, "bound", None)]
    return side + percent(point.pf)


def in_table(point: Point) -> str | float:
    """P_f for a table."""
    if isinstance(point, Missing):
        return "no value"
    if bound := getattr(point, "bound", None):
        return f"{'below' if bound == 'upper' else 'above'} {figures(point.pf, 4)}"
    return point.pf


def sampled_values(point: SampledResult, method: str = "Monte Carlo") -> list[Value]:
    """P_f and β with their intervals. A bound has its own key, so it is never taken for a value."""
    if point.bound:
        pf, beta = ("upper", "lower") if point.bound == "upper" else ("lower", "upper")
        return [
            Value("pf_bound", f"P_f, 95 % {pf} bound", point.pf, digits=4),
            Value("beta_bound", f"β, 95 % {beta} bound", point.beta, digits=3),
        ]
    found = BetaPoint.of(point)
    return [pf_value("pf", f"P_f by {method}", found), beta_value("beta", f"β by {method}", found)]


def input_notices(case: ColumnCase) -> list[str]:
    """Notices about the inputs themselves, whatever the method."""
    with collect_notices() as notices:
        fire = Sample(case).fire()
    notices += [notice for notice in fire.notices if notice not in notices]
    fitted = type(case).model_fields["floor_ratio"].default
    if case._uses("fuel_load") and case.floor_ratio == fitted:
        words = (
            f"The floor area is {fitted} times the enclosure area. This value is fitted to the "
            "paper's gas peak at 45 min, and does not come from a real room."
        )
        notices.append(Notice(words, "steel_column.fitted_room", "assumption"))
    if case.axis == "strong":
        words = (
            "Only buckling about the strong axis is checked. A column that is not braced buckles "
            "about its weak axis first: choose that axis for such a column."
        )
        notices.append(Notice(words, "steel_column.strong_axis"))
    if case.member()._steel_column(case.yield_strength).section_class == _SLENDER_CLASS:
        words = (
            "This section is class 4 in fire: its thin plates buckle locally. The paper's model "
            "leaves that out, so the real column is weaker. Use notebook 6 for this section."
        )
        notices.append(Notice(words, "steel_column.local_buckling"))
    if isinstance(case, SampledCase):
        notices += _variable_notices(case)
    return notices


def _variable_notices(case: SampledCase) -> list[Notice]:
    notices = []
    if unused := [LABELS[name].lower() for name in case._random if not case._uses(name)]:
        words = (
            f"This fire does not depend on the {' or the '.join(unused)}. Making that random has "
            "no effect on the result."
        )
        notices.append(Notice(words, "steel_column.unused_variable"))
    for name, variable in random_variables(case).items():
        row = VARIABLES[name]
        share = float(variable.cdf(row.low))
        if share < 1e-4:
            continue
        least = f"{row.low:g} {row.unit}".rstrip()
        treatment = "have no fire" if name == "fuel_load" else f"use {least}"
        words = (
            f"“{row.label}” is below {least} in {percent(share)} of samples. These samples "
            f"{treatment}."
        )
        notices.append(Notice(words, "steel_column.cut_off"))
    return notices


def _fire_steps(sample: Sample) -> list[Step]:
    case = sample.case
    if not case._uses("fuel_load"):
        return []
    on_floor = {"e_f": sample.values["fuel_load"], "r": case.floor_ratio}
    fire_load = float(case.floor_ratio * sample.values["fuel_load"])
    source = "EN 1991-1-2 Eq. A.7"
    steps = [Step("q_t,d", "r × e_f", fire_load, "MJ/m²", given=on_floor, source=source)]
    if case.fire == "parametric":
        room = {"q_t,d": fire_load, "O": case.opening_factor, "t_lim": case.t_lim}
        peak = float(np.asarray(sample.fire().peak_time))
        formula = "max(0.012 × q_t,d / O, t_lim)"
        steps.append(
            Step("t_max", formula, peak, "min", given=room, source=f"{source}, in minutes")
        )
    return steps


def steps_at_means(case: ColumnCase, time: float) -> list[Step]:
    """The limit state at `time` (min), with every variable at its mean."""
    sample = Sample(case)
    x, member = sample.values, sample.member
    critical = float(sample.critical_temperature()[0])
    hottest = float(sample.hottest(time)[0])
    loads = {
        "E": x["load_factor"],
        "A": x["dead_factor"],
        "B": x["live_factor"],
        "P_DL": x["dead_load"],
        "P_LL": x["live_load"],
    }
    area = member.profile.area
    section = {"U_p": member.section_factor * area / 1000, "A_s": area}
    return [
        Step(
            "w",
            "E × (A × P_DL + B × P_LL)",
            float(sample.load),
            "kN",
            given=loads,
            source=f"{PAPER}, Eq. 4, at the means",
        ),
        Step(
            "Section factor",
            "1000 × U_p / A_s",
            member.section_factor,
            "1/m",
            given=section,
            source="EN 1993-1-2 Table 4.3",
        ),
        *_fire_steps(sample),
        Step(
            "θ_max",
            f"the highest steel temperature up to {time:g} min, by time stepping",
            hottest,
            "°C",
            source="EN 1993-1-2 Eq. 4.27",
        ),
        Step(
            "θ_cr",
            "the steel temperature at which the fibre model fails under w; a value below "
            "100 means that it fails before the fire",
            critical,
            "°C",
            source="EN 1993-1-2 3.2.1",
        ),
        Step(
            "g",
            "θ_cr − max(θ_max, 100)",
            critical - max(hottest, FULL_STRENGTH_UP_TO),
            "K",
            given={"θ_cr": critical, "θ_max": hottest},
            source="The limit state; failure is g < 0",
        ),
    ]


def counting_step(point: SampledResult) -> Step:
    """From the count of failures to P_f."""
    n = point.evaluations
    if point.bound:
        formula = "1 − 0.05^(1/n)" if point.bound == "upper" else "0.05^(1/n)"
        return Step("P_f", formula, point.pf, given={"n": n}, source=f"95 % {point.bound} bound")
    given = {"n_f": point.failures, "n": n}
    return Step("P_f", "n_f / n", point.pf, given=given, source=f"{PAPER}, Eq. 5")


def branch_steps(point: TwoBranches, time: float) -> list[Step]:
    """How the two tangent planes combine."""
    burnout = "FORM on θ_cr minus the highest steel temperature in the whole fire"
    steps = [Step("β_b", burnout, point.burnout.beta)]
    if point.heating is None:
        return steps
    heating = f"FORM on θ_cr minus the steel temperature at {time:g} min, with unlimited fuel"
    return [
        *steps,
        Step("β_h", heating, point.heating.beta),
        Step("ρ", "α_h · α_b, the cosine of the angle between the two planes", point.correlation),
        Step("P_two", "Φ₂(−β_h, −β_b; ρ), the bivariate normal probability", point.pf),
    ]
