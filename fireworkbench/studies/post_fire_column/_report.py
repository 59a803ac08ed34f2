"""The sentences, steps, notices and charts that several panels of this study share."""

from collections.abc import Sequence

import numpy as np

from fireworkbench._notice import Notice, of_weight
from fireworkbench.answers import Step, Value, Verdict
from fireworkbench.charts import Axis, Bars, Chart, Layer, Line, Part, Points, Style, TemperatureMap
from fireworkbench.physics import fires
from fireworkbench.studies._fire import STANDARD_FIRES
from fireworkbench.studies.post_fire_column._analysis import (
    FIBRES,
    GIVEN,
    METHOD,
    LoadCheck,
    Resistance,
)
from fireworkbench.studies.post_fire_column._analysis_damage import (
    Damage,
    column_of,
    durations_of,
    record_notices,
    reinforcement_of,
)
from fireworkbench.studies.post_fire_column._case import BAR_AREA_COV, Column, Exposure, Member
from fireworkbench.studies.post_fire_column._method import (
    Moments,
    eurocode_envelope,
    eurocode_imposed_load,
)
from fireworkbench.studies.post_fire_column._method_diagram import BETA_RANGE

PAPER = "Van Coile, Caspeele and Taerwe"
REFERENCE = (
    "R. Van Coile, R. Caspeele and L. Taerwe, “Post-fire safety of concrete columns: an "
    "engineering-oriented reliability-based assessment tool”"
)
MODELS = {GIVEN: "given resistance", METHOD: "500 °C method", FIBRES: "fibre model"}
MODEL_LABELS = {GIVEN: "After the fire", METHOD: "500 °C method", FIBRES: "Fibre model"}

LOAD_MODEL = (
    "The resistance is lognormal. The permanent load is normal, with a mean of G_k and a "
    "coefficient of variation of 0.1. The imposed load is the largest in 50 years: it has a "
    "Gumbel distribution, with a mean of 0.6 Q_k and a coefficient of variation of 0.35 (Table 1)."
)
HEAT_MODEL = (
    "The fire heated all four faces over the whole height, and no concrete spalled. The thermal "
    "properties follow EN 1992-1-2, and a standard fire cools as in ISO 834:1975. A bar is as hot "
    "as the concrete at its axis, and all bars have the same cover."
)
FIBRE_MODEL = (
    "The fibre model uses the EN 1992-1-2 laws of siliceous concrete at the highest temperature "
    "reached, less the loss on cooling. A slender column has pinned ends and an initial "
    "imperfection of l_0/400. Creep and any deflection that the fire left are not included. The "
    "model factors K_R and K_E each have a coefficient of variation of 0.1."
)
EUROCODE_LINE = (
    "The Eurocode line is 1.35 G_k + 1.5 Q_k ≤ N_Rd for a column that does not buckle, with γ_c = "
    "1.5, γ_s = 1.15 and α_cc = 1. The characteristic strengths lie two standard deviations below "
    "the means."
)

_STRONGEST = 58  # MPa, the mean strength of C50/60
_HOT_CORE = 400  # °C
_LINES: tuple[tuple[str, Style], ...] = (("blue", "solid"), ("red", "dashdot"))
# The root of each term of the variance, S₁ to S₇, in the symbols of `moment_steps`.
_TERMS = (
    "N_R,res × σ_KT",
    "μ_KT × μ_k × μ_fy × σ_As / 1000",
    "μ_KT × μ_As × μ_fy × σ_k / 1000",
    "μ_KT × μ_As × μ_k × σ_fy / 1000",
    "μ_KT × b_c × h_c × σ_fc / 1000",
    "μ_KT × (b_c + h_c) × μ_fc × σ_b / 1000",
    "2 × μ_KT × (b_c + h_c) × μ_fc × σ_i / 1000",
)


def kilonewtons(load: float, limit: float = 0.0) -> str:
    """A load for a sentence. It has decimals if it is close to the `limit` that it is held to."""
    return f"{load:.2f} kN" if 0 < abs(load - limit) < 1 else f"{load:.0f} kN"


def allowed_words(load: float | None) -> str:
    """Words that fit after "allows". `None` stands for a column that cannot carry G_k."""
    return "less than the permanent load alone" if load is None else kilonewtons(load)


def shown_beta(beta: float) -> float | str:
    """β, or the end of the range that the quadrature covers."""
    low, high = BETA_RANGE
    if beta >= high:
        return f"above {high:g}"
    return f"below −{-low:g}" if beta <= low else beta


def fire_name(fire: fires.Fire) -> str:
    """A short name for one of the possible fires."""
    return f"{fire.duration:g} min" if isinstance(fire, fires.WithCooling) else fire.name


def column_name(case: Column) -> str:
    return "{:g} × {:g} mm concrete column".format(*case.sides)


def _fire_words(case: Exposure) -> str:
    if case.fire == "parametric":
        return (
            f"a natural fire with q_t,d = {case.fire_load:g} MJ/m² and O = "
            f"{case.opening_factor:g} m^½"
        )
    if case.fire == "measured":
        return "the measured fire"
    durations = " or ".join(f"{duration:g}" for duration in durations_of(case)[0])
    return f"{durations} min of the {STANDARD_FIRES[case.fire].name} fire"


def inputs_sentence(case: Column) -> str:
    """The inputs that decide the verdict. A page folds them away, and a schedule inherits them."""
    bars = f"{4 * (case.bars_per_face - 1)} bars of {case.bar_diameter:g} mm"
    if isinstance(case, Exposure):
        bars += f" under {case.cover:.3g} mm of cover"
    buckling = "no buckling"
    if isinstance(case, Member) and case.length:
        buckling = f"a buckling length of {case.length:g} mm"
    after = f", after {_fire_words(case)}" if isinstance(case, Exposure) else ""
    return (
        f"This is for a {column_name(case)} with {bars}, mean strengths of "
        f"{case.concrete_strength:.3g} and {case.yield_strength:.0f} MPa, and {buckling}{after}."
    )


def check_sentence(check: LoadCheck) -> str:
    loads = check.loads
    if check.imposed_load is None:
        most = kilonewtons(check.permanent_load, loads.permanent_load)
        return (
            f"At β = {loads.beta:g}, the column cannot carry even its permanent load of "
            f"{loads.permanent_load:g} kN. It can carry {most}, with no imposed load."
        )
    most = kilonewtons(check.imposed_load, loads.imposed_load)
    comparison = "is enough for" if check.passes else "is less than"
    return (
        f"At β = {loads.beta:g}, the column may carry an imposed load of {most} in addition to "
        f"G_k = {loads.permanent_load:g} kN. That {comparison} the {loads.imposed_load:g} kN "
        "needed."
    )


def conclusion(check: LoadCheck, notices: Sequence[str]) -> tuple[Verdict, str]:
    """The verdict and its sentence. An `Answer` withholds a pass if a notice asks for that."""
    if outside := [n for n in of_weight(notices, "withhold") if n.code == "post_fire.annex_a"]:
        return "withheld", f"{check_sentence(check)} {outside[0]}"
    return "pass" if check.passes else "fail", check_sentence(check)


def check_values(check: LoadCheck) -> list[Value]:
    return [
        Value("allowable_imposed_load", "Allowable imposed load Q_k,max", check.imposed_load, "kN"),
        Value("load_ratio", "Largest load ratio χ_max", check.load_ratio, digits=3),
        Value(
            "allowable_permanent_load",
            "Allowable G_k with no imposed load",
            check.permanent_load,
            "kN",
        ),
        Value("beta", "β under your loads", shown_beta(check.beta), digits=3),
    ]


def check_steps(check: LoadCheck, model: str, mean: float | None = None) -> list[Step]:
    """The look-up for one model. With its `mean` resistance, the diagram is entered too."""
    permanent, imposed = check.loads.permanent_load, check.allowed_by[model]
    steps, source = [], f"Eq. 1, for the {MODELS[model]}"
    if mean is not None:
        given = {"μ_R": mean, "G_k": permanent}
        steps = [Step("μ_R/μ_G", "μ_R / G_k", mean / permanent, given=given, source="Fig. 1")]
    words = f"the value at which β = {check.loads.beta:g}, by numerical integration"
    if imposed is None:
        most = check.models[model].total_load(0.0, check.loads.beta)
        return [*steps, Step("G_k,max", f"{words}; it is below G_k", most, "kN", source=source)]
    chi = imposed / (imposed + permanent)
    # Five figures of χ no longer fix Q_k,max when χ is almost 1.
    given = {"χ_max": chi, "G_k": permanent} if chi < 0.99 else {}
    return [
        *steps,
        Step("χ_max", words, chi, source=source),
        Step("Q_k,max", "χ_max / (1 − χ_max) × G_k", imposed, "kN", given=given, source="Eq. 2"),
    ]


def moment_steps(moments: Moments) -> list[Step]:
    """Eqs. 3 to 12 with their numbers."""
    column = moments.column
    given = dict(zip(("b", "h", "b_c", "h_c"), (*column.sides, *moments.core), strict=True))
    given |= {"n": 4 * (column.bars_per_face - 1), "d": column.bar_diameter}
    given |= {"μ_i": moments.isotherm_depth, "σ_i": moments.isotherm_sd, "σ_b": column.width_sd}
    given |= {"μ_k": moments.yield_factor, "σ_k": moments.yield_factor_sd}
    for name, mean, cov in (
        ("KT", column.model_mean, column.model_cov),
        ("As", column.bar_area, BAR_AREA_COV),
        ("fy", column.yield_strength, column.yield_cov),
        ("fc", column.concrete_strength, column.concrete_cov),
    ):
        given |= {f"μ_{name}": mean, f"σ_{name}": mean * cov}
    given |= {"N_R,res": moments.nominal, "μ_R": moments.mean}
    given |= {f"S_{n}": term for n, term in enumerate(moments.terms, 1)}

    def step(symbol: str, formula: str, unit: str, source: str) -> Step:
        return Step(symbol, formula, given[symbol], unit, given=given, source=source)

    core = [step(f"{side}_c", f"{side} − 2 × μ_i", "mm", "The core, Eq. 3") for side in "bh"]
    if not all(moments.core):
        core = [Step("b_c × h_c", "no concrete stayed below 500 °C", 0, "mm²")]
    equations = ("Eq. 6", "Eq. 7", "Eq. 8", "Eq. 9", "Eq. 10, corrected", "Eq. 11", "Eq. 12")
    terms = [
        step(f"S_{n}", f"({root})²", "kN²", equation)
        for n, (root, equation) in enumerate(zip(_TERMS, equations, strict=True), 1)
    ]
    total = " + ".join(term.symbol for term in terms)
    return [
        step("μ_As", "n × π × d² / 4", "mm²", "n bars of diameter d"),
        *core,
        step("N_R,res", "(μ_As × μ_k × μ_fy + b_c × h_c × μ_fc) / 1000", "kN", f"{PAPER}, Eq. 3"),
        step("μ_R", "μ_KT × N_R,res", "kN", "Eq. 4"),
        *terms,
        Step("V_R", f"√({total}) / μ_R", moments.cov, given=given, source="Eq. 5"),
    ]


def fire_notices(case: Exposure) -> list[Notice]:
    """What limits trust in the fire."""
    gas = case.gas()
    if isinstance(gas, fires.Tabulated):
        return record_notices(gas)
    if case.fire == "parametric" and gas.notices:
        words = (
            "The fire is outside the range of EN 1991-1-2 Annex A, so there is no verdict. Keep "
            "its inputs within that range, or give the fire as a file."
        )
        return [Notice(words, "post_fire.annex_a", "withhold")]
    return []


def material_notices(case: Exposure, damage: Damage) -> list[str]:
    """What limits trust in the materials, for the temperatures that they reached."""
    law = reinforcement_of(case)
    notices: list[str] = []
    hottest = damage.bar_temperatures(case, case.cover - 2 * case.cover_sd).max()
    if law.residual_factor(hottest) < 1:
        notices += law.notices(cooled=True)
    if case.concrete_strength > _STRONGEST:
        words = (
            "Concrete that is stronger than C50/60 loses strength faster in fire than these laws "
            "assume, and it may have spalled. Inspect the column."
        )
        notices.append(Notice(words, "post_fire.high_strength"))
    return notices


def resistance_notices(resistance: Resistance) -> list[str]:
    """What limits trust in the 500 °C method."""
    case, worst = resistance.case, resistance._worst().damage
    notices = [*fire_notices(case), *material_notices(case, worst)]
    if (centre := float(worst.highest(0, 0))) > _HOT_CORE:
        words = (
            f"The centre of the column reached {centre:.0f} °C. The 500 °C method is rough here: "
            "it gives the core its full strength below 500 °C, and no strength above."
        )
        notices.append(Notice(words, "post_fire.hot_core"))
    return notices


def cooling_loss_notices(case: Member) -> list[Notice]:
    if case.cooling_loss != Member.model_fields["cooling_loss"].default:
        return []
    words = "The fibre model's loss of concrete strength on cooling is unconfirmed."
    return [Notice(words, "post_fire.cooling_loss", "assumption")]


def member_notices(case: Member) -> list[Notice]:
    """What a verdict by the fibre model rests on."""
    notices = cooling_loss_notices(case)
    if not case.length:
        words = "Buckling is not checked. To check it, enter the buckling length under “Section”."
        notices.append(Notice(words, "post_fire.no_buckling"))
    return notices


def eurocode_notices(column: Column, check: LoadCheck) -> list[Notice]:
    """A caution if the burnt column is allowed more than the Eurocode allowed the new one."""
    before = eurocode_imposed_load(column, check.loads.permanent_load)
    if (check.imposed_load or 0) <= before:
        return []
    words = (
        f"Before the fire, the Eurocode allowed an imposed load of only {kilonewtons(before)}. Do "
        "not load the column beyond its original design."
    )
    return [Notice(words, "post_fire.above_design")]


def shares_chart(moments: Moments) -> Chart:
    """Each variable's share of the variance of R."""
    shares = moments.shares
    largest = max(shares, key=shares.__getitem__)
    percentages = [100 * share for share in shares.values()]
    return Chart(
        "Where the variance of the resistance comes from",
        f"“{largest}” has the largest share of the variance, {100 * shares[largest]:.0f} %.",
        Axis("Share of the variance", "%", limits=(0, 100)),
        Axis(""),
        [Bars(tuple(shares), percentages, colour="blue", format="{:.1f}")],
    )


def loads_chart(check: LoadCheck, column: Column | None) -> Chart:
    """The allowable pairs of loads, as in Fig. 2. A `column` adds its line before the fire."""
    loads = check.loads
    layers: list[Layer] = []
    if column is not None:
        label = "Eurocode, before the fire"
        layers.append(
            Line(*eurocode_envelope(column), label, colour="grey", style="dashed", width=1.6)
        )
    for (model, capacity), (colour, style) in zip(check.models.items(), _LINES, strict=False):
        layers.append(
            Line(*capacity.envelope(loads.beta), MODEL_LABELS[model], colour=colour, style=style)
        )
    layers.append(Points(loads.permanent_load, loads.imposed_load, "Your loads", colour="black"))
    return Chart(
        "Allowable pairs of loads at the target β",
        "No imposed load is allowed once the permanent load reaches "
        f"{kilonewtons(check.permanent_load)}. Your loads lie "
        f"{'inside' if check.passes else 'outside'} the allowable range.",
        Axis("Permanent load G_k", "kN", limits=(0, None)),
        Axis("Imposed load Q_k", "kN", limits=(0, None)),
        layers,
    )


def rectangle(b: float, h: float, label: str, colour: str) -> Line:
    x, y = b / 2 * np.array([-1, 1, 1, -1, -1]), h / 2 * np.array([-1, -1, 1, 1, -1])
    return Line(x, y, label, colour=colour, style="dashed", width=1.6)


def section_chart(
    case: Exposure, damage: Damage, title: str, description: str, outlines: Sequence[Layer]
) -> Chart:
    """The highest temperatures over the section, with its bars."""
    angles = np.linspace(0, 2 * np.pi, 25)
    rim_x, rim_y = case.bar_diameter / 2 * np.array([np.cos(angles), np.sin(angles)])
    bars = [Part(bar.x + rim_x, bar.y + rim_y, "bar", "") for bar in column_of(case).section.bars]
    b, h = case.sides
    return Chart(
        title,
        description,
        Axis("Position along the width", "mm", limits=(-b / 2, b / 2)),
        Axis("Position along the depth", "mm", limits=(-h / 2, h / 2)),
        [TemperatureMap(*damage.grid), *bars, *outlines],
        equal=True,
    )
