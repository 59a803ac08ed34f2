"""The sentences, steps and notices that several panels of this study share."""

from fireworkbench._notice import Notice, of_weight
from fireworkbench.answers import Step, Verdict
from fireworkbench.physics.columns import FireResponse
from fireworkbench.studies.composite_column._analysis import cold_check
from fireworkbench.studies.composite_column._case import (
    STOCKY_STAND_IN,
    LoadedColumn,
    Member,
    areas,
    design_load,
)
from fireworkbench.studies.composite_column._method import CLOSE, FAR

PAPER = "Van Coile, Gernay, Elhami Khorasani and Hopkin"
REFERENCE = (
    "R. Van Coile, T. Gernay, N. Elhami Khorasani and D. Hopkin, “Exploratory study into a safety "
    "format for composite columns exposed to fire”, Applications of Structural Fire Engineering, "
    "Singapore, 2019"
)
VERDICT_RULE = (
    f"The lognormal distribution is “ok” if its time at the target P_f is within {100 * CLOSE:g} "
    "% of the true time. It is conservative (C) if that time is lower, not conservative (NC) if "
    f"it is higher, and unsuitable (OFF) if it is more than {100 * FAR:g} % higher. The paper "
    "states no limits, so these are ours."
)
NO_ENTROPY = Notice(
    "ME-MDRM has no answer here. One of its analyses fails before the fire or does not fail at "
    "all, or no distribution has its moments.",
    "composite_format.no_entropy",
)
_STAND_IN = Notice(
    "The paper's text does not describe its column, so this one is a stand-in. Its section is "
    "fitted to the paper's squash load of 4870 kN, and its length to the paper's 135 min.",
    "composite_format.stand_in",
)


def verdict_of(passes: bool | None) -> Verdict:
    if passes is None:
        return "withheld"
    return "pass" if passes else "fail"


def inputs_sentence(case: Member) -> str:
    """The inputs that decide a verdict, but that a page folds away."""
    section = case.section()
    ends = "as a cantilever" if case.ends == "cantilever" else f"with {case.ends} ends"
    return (
        f"This is for the profile {case.profile} in {section.width:g} × {section.depth:g} mm of "
        f"concrete, {ends}, bending about its {case.axis} axis. Its strengths are f_ck = "
        f"{case.concrete_grade:g} and f_yk = {case.steel_grade:g} MPa."
    )


def member_notices(case: Member) -> list[Notice]:
    """What is fitted or unconfirmed."""
    geometry = {name: getattr(case, name) for name in STOCKY_STAND_IN}
    default = {name: Member.model_fields[name].default for name in STOCKY_STAND_IN}
    notices = [_STAND_IN] if geometry in (default, dict(STOCKY_STAND_IN)) else []
    words = "The statistics of the loads are unconfirmed."
    if case.retention == "logistic":
        words += " So is the logistic law for concrete."
    return [*notices, Notice(words, "composite_format.unconfirmed", "assumption")]


def cold_notices(case: LoadedColumn) -> list[Notice]:
    """The reasons that the check at 20 °C gives to withhold a pass."""
    check = cold_check(case)
    notices = of_weight(check.notices, "withhold")
    if check.utilisation > 1:
        words = (
            f"The column is too weak at 20 °C: its design load is {check.effect:.0f} kN, and EN "
            f"1994-1-1 allows {check.resistance:.0f} kN. Use a larger section, or a lower load."
        )
        notices.insert(0, Notice(words, "composite_format.fails_cold", "withhold"))
    return notices


def model_assumptions(response: FireResponse) -> list[str]:
    """What holds for every analysis, with the solver's own list of what it leaves out."""
    return [
        "The ISO 834 fire heats all four sides. The concrete is siliceous, with 1.5 % moisture "
        "and the lower limit of conductivity, and the bars are hot rolled. The temperatures are "
        "not random. The random variables are independent.",
        *response.notices,
    ]


def load_steps(case: LoadedColumn) -> list[Step]:
    """The utilisation at 20 °C, and the means of Table 1."""
    g_k, q_k = (1 - case.load_ratio) * case.load, case.load_ratio * case.load
    n_ed, n_pl = design_load(case.load, case.load_ratio), case.squash_load
    given = dict(zip(("A_a", "A_c", "A_s"), areas(case.section()), strict=True))
    given |= {"f_ck": case.concrete_grade, "f_yk": case.steel_grade, "f_sk": case.bar_grade}
    given |= {"G_k": g_k, "Q_k": q_k, "N_Ed": n_ed, "N_pl,Rd": n_pl, "m": case.imposed_mean}
    combined = "max(1.35 × G_k + 1.05 × Q_k, 0.85 × 1.35 × G_k + 1.5 × Q_k)"
    squash = "(A_a × f_yk + 0.85 × A_c × f_ck / 1.5 + A_s × f_sk / 1.15) / 1000"
    means = case.mean_values()
    lines = (
        ("N_Ed", combined, n_ed, "kN", "EN 1990, Eqs. 6.10a and 6.10b"),
        ("N_pl,Rd", squash, n_pl, "kN", "EN 1994-1-1, 6.7.3.2"),
        ("u", "N_Ed / N_pl,Rd", case.utilisation, "", "Section 4 of the paper"),
        ("μ_P", "G_k + m × Q_k", means["load"], "kN", "Table 1, with m = μ_Q/Q_k"),
        ("μ_fc", "f_ck / (1 − 2 × 0.15)", means["concrete_strength"], "MPa", "Table 1"),
        ("μ_fy", "f_yk / (1 − 2 × 0.07)", means["steel_strength"], "MPa", "Table 1"),
        ("μ_fs", "f_sk + 2 × 30", means["bar_strength"], "MPa", "Table 1"),
    )
    return [Step(*line[:4], given=given, source=line[4]) for line in lines]
