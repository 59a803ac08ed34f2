"""Every number that the paper prints, beside ours."""

import numpy as np

from fireworkbench.assessment import target_reliability
from fireworkbench.studies._building import PAPER, USES
from fireworkbench.studies._ledger import Entry, Ledger
from fireworkbench.studies.concrete_slab._analysis_sampling import MomentCapacity, moment_capacity
from fireworkbench.studies.concrete_slab._case import SENSITIVITY, SlabInFire
from fireworkbench.studies.concrete_slab._method import global_resistance_factor

_TIMES = np.arange(0, 241, 30)
_TABLE_1 = (3.12, 1.87, 2.20, 2.32, 2.34)
_TABLE_3 = (
    (1.21, 1.22, 1.23, 1.26, 1.36, 1.52, 1.58, 1.69, 1.71),
    (1.12, 1.12, 1.13, 1.15, 1.20, 1.28, 1.31, 1.37, 1.38),
    (1.15, 1.15, 1.16, 1.17, 1.24, 1.34, 1.38, 1.45, 1.46),
    (1.16, 1.16, 1.17, 1.19, 1.26, 1.36, 1.40, 1.48, 1.49),
    (1.16, 1.16, 1.17, 1.19, 1.26, 1.37, 1.41, 1.48, 1.50),
)
_ROUNDING, _SAMPLING = 0.005, 0.005


def _cause(time: float, ours: float, implied: float) -> str:
    if time <= 30:
        why = "Our random variables are assumed"
    elif time <= 90:
        why = "The likely cause is the paper's random hot strength, which it does not print"
    else:
        why = (
            "The likely cause is another distribution of the cover or the bar temperature. Ours "
            "is the safer result"
        )
    return f"V_R is {ours:.3f}, and the paper implies {implied:.3f}. {why}."


def _table_3(capacity: MomentCapacity, targets: list[float]) -> list[Entry]:
    implied = np.log(_TABLE_3).sum(0) / (SENSITIVITY * sum(targets))
    entries = []
    for use, beta, row in zip(USES.values(), targets, _TABLE_3, strict=True):
        factors = global_resistance_factor(capacity.cov, beta)
        for i, (time, printed) in enumerate(zip(_TIMES.tolist(), row, strict=True)):
            tolerance = _ROUNDING + _SAMPLING
            differs = abs(factors[i] - printed) > tolerance
            remark = _cause(time, capacity.cov[i], implied[i]) if differs else ""
            name, ours = f"γ_R, {use.label.lower()}, {time} min", float(factors[i])
            entries.append(
                Entry("Table 3", name, printed, ours, tolerance=tolerance, remark=remark, digits=4)
            )
    return entries


def _statements(capacity: MomentCapacity) -> list[Entry]:
    mean, cov, sd = capacity.mean, capacity.cov, capacity.mean * capacity.cov
    level = _TIMES[mean > 0.95 * mean[0]][-1]

    def trend(values: np.ndarray) -> str:
        steps = np.diff(values[_TIMES >= 90])
        if (steps > 0).all() or (steps < 0).all():
            return "rises" if steps[0] > 0 else "falls"
        return "rises, then falls" if steps[0] > 0 else "falls, then rises"

    conflict = (
        "Table 3 has V_R growing by a third from 90 to 120 min, while our mean falls by "
        f"{100 * (1 - mean[4] / mean[3]):.0f} %, which implies a rise at first."
    )
    held = "Ours is the last of the nine times at which the mean is within 5 % of the cold one."
    missing = "The text gives no values. The panels draw these figures from our model."
    return [
        Entry("Section 5", "Resistance holds until", 90, float(level), "min", remark=held),
        Entry("Section 5", "Mean after 90 min", "falls", trend(mean)),
        Entry("Section 5", "V_R after 90 min", "rises", trend(cov)),
        Entry("Section 5", "Standard deviation after 90 min", "falls", trend(sd), remark=conflict),
        Entry("Figs. 2 to 6", "Curves", "drawn", None, basis="not reproduced", remark=missing),
    ]


def ledger() -> Ledger:
    """The paper's results beside ours, with its misprints and our assumptions."""
    capacity = moment_capacity(SlabInFire(), _TIMES, samples=200_000)
    targets = [target_reliability(use.p_fire, use.consequence_class) for use in USES.values()]
    table_1 = [
        Entry("Table 1", f"β_t,fi, {use.label.lower()}", row, ours, tolerance=_ROUNDING, digits=5)
        for use, row, ours in zip(USES.values(), _TABLE_1, targets, strict=True)
    ]
    return Ledger(
        f"{PAPER}, “Global resistance factor for concrete slabs exposed to fire”",
        [*table_1, *_table_3(capacity, targets), *_statements(capacity)],
        misprints=[
            "Below Table 3, “Figure 1” is cited for the fall in resistance; it is Figure 2.",
            "Section 5 calls V_R the standard deviation; it is the coefficient of variation.",
            "Eq. 7 has no solution where p_fi is at or below Φ(−β_t), and Eq. 6 none where "
            "α_R V_R β reaches 1. The paper mentions neither limit.",
        ],
        assumptions=[
            "The paper does not list its random variables. Ours: cover Beta with σ = 5 mm within "
            "± 3σ; thickness normal, σ = 5 mm; bar area normal, V = 0.02; f_y lognormal, V = 0.07; "
            "f_c lognormal, V = 0.15. The means are those of Tables 2 and 4.",
            "The paper makes the hot strength random, but does not print its V. We leave it "
            "out. An unconfirmed value, 0.052 at 500 °C, can be set in each panel.",
            "Hot-rolled bars, and siliceous concrete with 1.5 % moisture, 2300 kg/m³ and the lower "
            "limit of conductivity. Stiffness follows EN 1992-1-2, not the E_c of Table 2.",
            "The p_fi of Table 1 are taken as given, because p₁ to p₄ are not printed.",
            "Our fibre analysis of the section takes the place of the paper's Atena model.",
        ],
    )
