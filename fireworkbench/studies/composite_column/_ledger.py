"""Every number that the paper prints, beside ours."""

import math
from dataclasses import replace

from scipy.special import ndtri

from fireworkbench._errors import AnalysisError, collect_notices
from fireworkbench.reliability import MaximumEntropy
from fireworkbench.studies._ledger import Entry, Ledger
from fireworkbench.studies.composite_column._analysis import at_mean_values
from fireworkbench.studies.composite_column._analysis_sampling import (
    Sample,
    entropy_estimate,
    fire_resistance_times,
)
from fireworkbench.studies.composite_column._analysis_series import TableRow
from fireworkbench.studies.composite_column._case import (
    STOCKY_STAND_IN,
    TABLE_2,
    Case,
    Nomogram,
    RandomColumn,
)
from fireworkbench.studies.composite_column._method import global_safety_factor
from fireworkbench.studies.composite_column._report import NO_ENTROPY, VERDICT_RULE
from fireworkbench.studies.composite_column._report_nomogram import check_column

_PF = 0.01
_SECTION = "V_tR depends on the section, and ours is a stand-in."
_RULE = "Our section is a stand-in, and the rule for this result is our own. The paper states none."

_MISPRINTS = (
    "Eqs. 5 and 6 have the wrong sign before σ²/2. Eqs. 2 and 4 give γ_R = exp(βσ + σ²/2); the "
    "printed factor is too low.",
    "The example passes by rounding only: 135 / 1.5022 is 89.9 min.",
    "Table 2 gives the same u for every strength of concrete and steel (cases 1 to 5), so its u "
    "seems to be over the resistance of case 1, not that of each case.",
    "Table 1 writes V_fk,b for the coefficient of variation of the concrete strength.",
)
_ASSUMPTIONS = (
    "The section is only in a figure that we lack. The stand-in is a HEB 260 in 350 × 350 mm of "
    "concrete with four 20 mm bars, pinned, 5.25 m long and buckling about its weak axis. The "
    "section is fitted to a squash load of 4870 kN, which Table 2 implies with EN 1990 Eqs. 6.10a "
    "and 6.10b, and the length to 135 min at mean values. It was chosen before its V_tR was "
    "known. A second stand-in, a stockier HEA 300, was picked afterwards to show how much the "
    "choice decides; it is no evidence for the model.",
    "Loads, unconfirmed: G has mean G_k and CoV 0.10; Q has mean 0.2 Q_k and CoV 1.1; K_T has mean "
    "1 and CoV 0.10.",
    "The logistic law for concrete is unconfirmed. Concrete, profile and bars each have one ε, "
    "independent of the others and of the strengths at 20 °C.",
    "ME-MDRM takes the size of the initial imperfection as its variable, because t_R has a cusp "
    "where that is zero.",
    VERDICT_RULE,
)


def _entropy(column: RandomColumn) -> MaximumEntropy:
    if (estimate := entropy_estimate(column)) is None:
        raise AnalysisError(NO_ENTROPY)
    return estimate


def _sample(column: RandomColumn) -> Sample:
    with collect_notices():  # the remarks count the cold failures
        return Sample(fire_resistance_times(Case(**dict(column))), column.duration)


def _compared(
    where: str, quantity: str, published: float | str, ours: float | str | None, cause: str
) -> Entry:
    """A V_tR printed to two decimals, or a verdict. The cause is given only where they differ."""
    entry = Entry(where, quantity, published, ours, tolerance=0.01)
    return entry if entry.agrees else replace(entry, remark=cause)


def _reference_column() -> list[Entry]:
    column = RandomColumn()
    sample, stocky = _sample(column), _entropy(RandomColumn(**STOCKY_STAND_IN))
    mean, cov = sample.moments or (None, None)
    other = f"A stockier stand-in, fitted to the same two numbers, gives {stocky.cov:.3f}."
    low, high = sample.interval(_PF)
    return [
        Entry(
            "Table 2",
            "Design squash load that P_k and u imply",
            4870,
            column.squash_load,
            "kN",
            tolerance=0.05 * 4870,
            basis="fitted",
            digits=4,
        ),
        Entry(
            "§3.3",
            "t_R at mean values",
            135,
            at_mean_values(column).failure_time,
            "min",
            tolerance=0.05 * 135,
            basis="fitted",
            digits=4,
        ),
        Entry(
            "§2",
            "Mean of t_R, 1500 samples",
            135,
            mean,
            "min",
            tolerance=2,
            basis="fitted",
            digits=4,
            remark="The stand-in is slender: any imperfection shortens its time, and the "
            "analysis at mean values has none.",
        ),
        _compared("§2", "V_tR, 1500 samples", 0.15, cov, f"{_SECTION} {other}"),
        _compared("§2", "Lognormal, 1500 samples", "ok", sample.verdict(_PF)[0], _RULE),
        Entry(
            "§3.3",
            "Time at P_f = 0.01",
            96,
            sample.quantile(_PF),
            "min",
            tolerance=4,
            remark="This follows from our lower mean and higher V_tR. Its 95 % interval is "
            f"{low:.0f} to "
            f"{high:.0f} min.",
        ),
    ]


def _example() -> list[Entry]:
    check, approximate = check_column(Nomogram()), check_column(Nomogram(formula="approximate"))
    printed = global_safety_factor(0.17, _PF, formula="printed")
    return [
        Entry(
            "§3.3",
            "γ_R read from Fig. 3",
            1.49,
            approximate.safety_factor,
            tolerance=0.005,
            digits=4,
            remark=f"By exp(βV). Eq. 6 as printed gives {printed:.3f}.",
        ),
        Entry("§3.3", "γ_R as used", 1.5, check.safety_factor, tolerance=0.005, digits=4),
        Entry("§3.3", "t_Rd", 90, check.design_time, "min", tolerance=0.5),
        Entry(
            "§3.3", "Mean resistance needed", 135, check.mean_needed, "min", tolerance=0.5, digits=4
        ),
        _compared(
            "§3.3",
            "t_Rd ≥ t_E",
            "passes",
            "passes" if check.passes else "fails",
            f"It fails by {-check.margin:.2f} min, which the paper's rounding hides.",
        ),
    ]


def _table() -> list[Entry]:
    entries = []
    for number, printed in enumerate(TABLE_2, 1):
        if printed.utilisation is None or printed.cov is None or printed.verdict is None:
            continue
        where, entropy = f"Table 2, case {number}", _entropy(printed.column())
        verdict = TableRow(number, printed, entropy).verdict(_PF)
        entries += [
            Entry(
                where,
                "u",
                printed.utilisation,
                printed.reference_utilisation,
                tolerance=0.01,
                basis="fitted",
            ),
            _compared(where, "V_tR", printed.cov, entropy.cov, _SECTION),
            _compared(where, "Lognormal", printed.verdict, verdict, _RULE),
        ]
    return entries


def _covering_cov(number: int) -> float:
    """The V_tR with which Eq. 6 turns the mean of a case into its true quantile."""
    entropy, beta = _entropy(TABLE_2[number - 1].column()), -ndtri(_PF)
    sigma = math.sqrt(beta**2 + 2 * math.log(entropy.mean / entropy.ppf(_PF))) - beta
    return math.sqrt(math.expm1(sigma**2))


def _generalisation() -> list[Entry]:
    first_series = max(_entropy(printed.column()).cov for printed in TABLE_2[:9])
    u = [printed.reference_utilisation for printed in TABLE_2]
    entries = [
        _compared("§4", "Default V_tR: the largest of cases 1 to 9", 0.17, first_series, _SECTION),
        *(
            _compared("§4", f"V_tR that covers case {n}", 0.18, _covering_cov(n), _SECTION)
            for n in (12, 15)
        ),
        Entry(
            "§4",
            "u of cases 1 to 18",
            "below 0.6",
            "below 0.6" if max(u[:18]) < 0.6 else max(u[:18]),
            basis="fitted",
        ),
        Entry("§4", "Lowest u of series S3", 0.6, min(u[19:]), tolerance=0.01, basis="fitted"),
        Entry("§4", "Highest u of series S3", 1, max(u[19:]), tolerance=0.01, basis="fitted"),
    ]
    for number in (19, 23):
        sample = _sample(TABLE_2[number - 1].column())
        verdicts = sample.verdict(_PF)
        remark = (
            f"1500 samples at u = {u[number - 1]:.2f} allow {' or '.join(verdicts)}; "
            f"{sample.cold} fail before the fire."
        )
        ours = "unsafe" if verdicts[0] in ("NC", "OFF") else "safe"
        entries.append(Entry("§4", f"Lognormal in case {number}", "unsafe", ours, remark=remark))
    missing = (
        (
            "Table 2",
            "u, V_tR and verdict of cases 13 to 24",
            "lost from our text",
            "The notebook computes ours.",
        ),
        ("§4", "Series with an IPE 160", "not listed", "The paper gives no inputs."),
    )
    return entries + [
        Entry(where, quantity, published, None, basis="not reproduced", remark=remark)
        for where, quantity, published, remark in missing
    ]


def ledger() -> Ledger:
    """The paper's printed results beside ours, with its misprints and our assumptions."""
    return Ledger(
        "Van Coile, Gernay, Elhami Khorasani and Hopkin, “Exploratory study into a safety format "
        "for composite columns exposed to fire”",
        [*_reference_column(), *_example(), *_table(), *_generalisation()],
        _MISPRINTS,
        _ASSUMPTIONS,
    )
