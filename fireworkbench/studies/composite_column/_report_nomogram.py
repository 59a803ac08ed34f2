"""The check t_Rd ≥ t_E, and the nomogram of the paper's Fig. 3."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from fireworkbench._checks import Array
from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Result, Step, Value, figures
from fireworkbench.charts import Axis, Chart, Line, Points
from fireworkbench.studies.composite_column._analysis import TimeMargin
from fireworkbench.studies.composite_column._case import FORMULAS, UTILISATION_LIMIT, Nomogram
from fireworkbench.studies.composite_column._method import (
    global_safety_factor,
    log_deviation,
    probability_below,
)
from fireworkbench.studies.composite_column._report import PAPER, REFERENCE, verdict_of

_FAMILY = (0.05, 0.10, 0.15, 0.20, 0.25, 0.30)
_SMALL_COV = 0.2  # up to which exp(βV) is meant


@dataclass(frozen=True)
class SafetyCheck(TimeMargin, Result):
    """γ_R by the chosen formula, and what follows from it. Times are in minutes."""

    def _sentence(self) -> str:
        case, gap = self.case, abs(self.margin)
        if case.utilisation >= UTILISATION_LIMIT:
            return (
                f"The utilisation is {case.utilisation:g}, and the format holds only below "
                f"{UTILISATION_LIMIT}. Above that, the fire resistance time is not lognormal. The "
                f"format would give γ_R = {self.safety_factor:.3f} and a design time of "
                f"{self.design_time:.1f} min, which may be unsafe."
            )
        gap_text = f"{gap:.1f}" if gap >= 0.05 or gap == 0 else figures(gap, 1)
        words = (
            f"With γ_R = {self.safety_factor:.3f}, the design time is {self.design_time:.1f} min. "
            f"That is {gap_text} min {'more' if self.margin >= 0 else 'less'} than the required "
            f"{case.required_time:g} min."
        )
        if self._is_false_pass:
            return (
                f"{words} But this formula is unsafe here, because the true P_f is "
                f"{figures(self.pf, 3)}. Use the exact formula."
            )
        return f"{words} The mean time must be at least {self.mean_needed:.1f} min."

    def _steps(self) -> list[Step]:
        case = self.case
        beta, sigma = float(-ndtri(case.pf)), float(log_deviation(case.cov))
        formula, source = {
            "exact": ("exp(β × σ + σ²/2)", "Eq. 6, with its sign corrected"),
            "approximate": ("exp(β × V_tR)", "Eq. 6, approximation"),
            "printed": ("exp(β × σ − σ²/2)", "Eq. 6 as printed"),
        }[case.formula]
        given = {"β": beta, "σ": sigma, "V_tR": case.cov, "P_f": case.pf}
        given |= {"γ_R": self.safety_factor, "μ_tR": case.mean_resistance}
        given |= {"t_Rd": self.design_time, "t_E": case.required_time}
        return [
            Step("β", "−Φ⁻¹(P_f)", beta, given=given, source=f"{PAPER}, Eq. 4"),
            Step("σ", "√(ln(1 + V_tR²))", sigma, given=given, source="Eq. 2"),
            Step("γ_R", formula, self.safety_factor, given=given, source=source),
            Step("t_Rd", "μ_tR / γ_R", self.design_time, "min", given=given, source="Eq. 6"),
            Step("Margin", "t_Rd − t_E", self.margin, "min", given=given, source="Eq. 3"),
            Step("μ_needed", "γ_R × t_E", self.mean_needed, "min", given=given, source="Eq. 3"),
        ]

    def _notices(self) -> list[Notice]:
        case, notices = self.case, []
        if case.formula == "printed":
            real = figures(probability_below(case.cov, self.safety_factor), 3)
            words = (
                f"Eq. 6 as printed has a sign error. A column that just passes has P_f = {real}."
            )
            notices.append(Notice(words, "composite_format.printed_formula"))
        if case.formula == "approximate" and case.cov > _SMALL_COV:
            words = f"The approximate formula is meant for V_tR up to {_SMALL_COV}."
            notices.append(Notice(words, "composite_format.approximate_formula"))
        if self.passes:
            words = (
                "This pass depends on the assumed V_tR and mean time. Simulate the column to "
                "check both."
            )
            notices.append(Notice(words, "composite_format.assumed_moments"))
        return notices

    def _findings(self) -> Answer:
        case = self.case
        factors = [
            Value(
                f"gamma_{key}",
                f"γ_R, {label.lower()}",
                global_safety_factor(case.cov, case.pf, formula=key),
            )
            for key, label in FORMULAS.items()
        ]
        return Answer(
            self._sentence(),
            verdict=verdict_of(self.passes),
            values=[
                *factors,
                Value("design_time", "Design time t_Rd", self.design_time, "min"),
                Value("margin", "Margin", self.margin, "min", digits=2),
                Value("mean_needed", "Mean time needed", self.mean_needed, "min"),
                Value("pf", "P_f at the required time", self.pf, digits=3),
            ],
            steps=self._steps(),
            notices=self._notices(),
            method="All results come from closed formulas. Nothing is sampled.",
            assumptions=[
                "The fire resistance time is lognormal. For the columns that it tried, the paper "
                "finds that this holds while the utilisation at 20 °C is below "
                f"{UTILISATION_LIMIT}.",
                "One analysis at mean values gives the mean time. For a slender column it gives "
                "too much, because the mean imperfection is zero and every real imperfection "
                "shortens the time.",
            ],
            summary=("design_time", "margin"),
            references=[REFERENCE],
        )

    def nomogram(self) -> Chart:
        """γ_R against P_f and β for a family of V_tR, with the three formulas for this one."""
        case = self.case
        lowest = min(1e-5, 10.0 ** np.floor(np.log10(case.pf)))
        pf = np.geomspace(0.5, lowest, 60)
        top = float(max(3, np.ceil(1.1 * self.safety_factor)))
        family = []
        for cov in _FAMILY:
            is_crossed = 0 < case.cov - cov < 0.025  # by the three curves of this case
            text = "" if is_crossed else f"{cov:.2f}"
            family.append(
                Line(
                    pf,
                    global_safety_factor(cov, pf),
                    "Exact, for other V_tR",
                    colour="grey",
                    width=0.9,
                    text=text,
                )
            )

        def curve(formula: str) -> Array:
            return global_safety_factor(case.cov, pf, formula=formula)

        return Chart(
            "The safety factor for a target probability of failure",
            f"Each curve is for one V_tR. At V_tR = {case.cov:g} and P_f = {case.pf:g}, γ_R is "
            f"{self.safety_factor:.3f}.",
            Axis("Target probability of failure P_f", limits=(lowest, 0.5), log=True),
            Axis("Safety factor γ_R", limits=(1 if self.safety_factor >= 1 else 0.5, top)),
            [
                *family,
                Line(pf, curve("exact"), "Exact", colour="blue", width=2.8),
                Line(pf, curve("approximate"), "Approximate", colour="green", style="dashed"),
                Line(pf, curve("printed"), "As printed", colour="red", style="dotted"),
                Points(
                    case.pf,
                    self.safety_factor,
                    "Your column",
                    colour="black",
                    size=11,
                    text=f"{self.safety_factor:.3f}",
                ),
            ],
            top=Axis(
                "Reliability index β",
                ticks={float(ndtr(-b)): f"{b:g}" for b in (0, *np.arange(1, 6.1, 0.5))},
            ),
        )

    def charts(self) -> list[Chart]:
        return [self.nomogram()]


def check_column(case: Nomogram) -> SafetyCheck:
    """Apply the safety format to a column."""
    return SafetyCheck(case, global_safety_factor(case.cov, case.pf, formula=case.formula))
