"""The target in fire (the paper's Fig. 1), and the check M_Rd,fi ≥ M_Ed,fi in closed form."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from fireworkbench._checks import Array
from fireworkbench.answers import Answer, Result, Value, Verdict, figures
from fireworkbench.assessment import CLASS_TARGETS, target_reliability
from fireworkbench.charts import Axis, Chart, Layer, Line, Points, Rule, Style
from fireworkbench.studies import _building
from fireworkbench.studies.concrete_slab import _report
from fireworkbench.studies.concrete_slab._analysis import MomentMargin
from fireworkbench.studies.concrete_slab._case import Calculator
from fireworkbench.studies.concrete_slab._method import global_resistance_factor

_CLASS_LINES: dict[str, tuple[str, Style]] = {
    "RC3": ("red", "dashed"),
    "RC2": ("blue", "solid"),
    "RC1": ("green", "dotted"),
}


@dataclass(frozen=True)
class MomentCheck(MomentMargin, Result):
    """β_t,fi and what follows from it, in kNm/m. `None` stands for a value that does not exist."""

    def _conclusion(self) -> tuple[Verdict, str]:
        case = self.case
        if not case.needs_resistance:
            return (
                "pass",
                f"{_building.no_resistance_sentence(case)} The moments have no effect on this "
                "verdict.",
            )
        target = f"The target in fire is β_t,fi = {figures(case.target_beta, 3)}."
        if self.margin is None or self.design_moment is None:
            product = case.sensitivity * case.cov * case.target_beta
            return (
                "withheld",
                f"{target} Eq. 6 gives no γ_R, because α_R V_R β = {product:.2f} is not below 1. "
                "A normal resistance with this V_R is negative too often. Take it as lognormal.",
            )
        comparison = f"{figures(abs(self.margin), 2)} kNm/m {'more' if self.passes else 'less'}"
        words = (
            f"{target} With γ_R = {self.resistance_factor:.3f}, the design resistance is "
            f"{figures(self.design_moment, 3)} kNm/m. That is {comparison} than the design moment "
            f"in fire, {case.load_reduction:g} × {case.ambient_moment:g} kNm/m."
        )
        return "pass" if self.passes else "fail", words

    def _findings(self) -> Answer:
        case, factor = self.case, self.resistance_factor
        steps, notices = _building.target_steps(case), _building.target_notices(case)
        if factor is not None:
            beta = case.target_beta
            steps += _report.check_steps(
                case, case.mean_resistance, case.cov, beta, case.distribution
            )
            notices += _report.format_notices(case.cov, beta, case.distribution)
        needed = None if factor is None else factor * case.fire_moment
        verdict, sentence = self._conclusion()
        return Answer(
            sentence,
            verdict=verdict,
            values=[
                *_building.target_values(case),
                Value("gamma_lognormal", "γ_R by Eq. 5", self.factor("lognormal")),
                Value("gamma_normal", "γ_R by Eq. 6", self.factor("normal")),
                Value(
                    "design_moment",
                    "Design resistance M_Rd,fi",
                    self.design_moment,
                    "kNm/m",
                    digits=3,
                ),
                Value("fire_moment", "Design moment M_Ed,fi", case.fire_moment, "kNm/m", digits=3),
                Value("mean_needed", "Mean resistance needed", needed, "kNm/m", digits=3),
            ],
            steps=steps,
            notices=notices,
            method="All results come from closed formulas. Nothing is sampled.",
            assumptions=[
                *_building.target_assumptions(case),
                *_report.FORMAT_ASSUMPTIONS,
                "The design at 20 °C is not checked here.",
            ],
            summary=("target_beta", "design_moment", "fire_moment"),
            references=[_report.REFERENCE],
        )

    @property
    def _lowest_shown(self) -> float:
        """The low end of an axis of β_t,fi."""
        return min(-2, math.floor(self.case.target_beta)) if self.case.needs_resistance else -2

    def target_chart(self) -> Chart:
        """β_t,fi against p_fi for the three classes: Fig. 1."""
        case, uses = self.case, _building.USES.values()
        layers: list[Layer] = []
        for name, (colour, style) in _CLASS_LINES.items():
            # Equal steps in β follow the curve where it is steep.
            beta = np.linspace(-6, CLASS_TARGETS[name], 60)
            p_fire = ndtr(-CLASS_TARGETS[name]) / ndtr(-beta)
            layers.append(Line(p_fire, beta, name, colour=colour, style=style))
        table = [target_reliability(use.p_fire, use.consequence_class) for use in uses]
        layers.append(
            Points(
                [use.p_fire for use in uses], table, "Table 1", colour="grey", size=6, marker="s"
            )
        )
        finding = f"the target is {figures(case.target_beta, 3)}"
        text = ""  # a number here would hide the paper's points
        if not case.needs_resistance:
            finding, text = "no fire resistance is needed", "none needed"
        here = case.p_fire, max(case.target_beta, self._lowest_shown)
        rarest = min(1e-8, 10.0 ** math.floor(math.log10(case.p_fire)))
        return Chart(
            "The target against the probability of a fire",
            f"There is one curve for each consequence class. For {case.reliability_class} at p_fi "
            f"= {figures(case.p_fire, 3)}, {finding}.",
            Axis(
                "Probability of a fully developed fire p_fi", "1/year", limits=(rarest, 1), log=True
            ),
            Axis("Target β_t,fi", limits=(self._lowest_shown, 6)),
            [*layers, Points(*here, "Your building", colour="black", size=11, text=text)],
        )

    def moment_chart(self) -> Chart:
        """M_Rd,fi against the target by Eqs. 5 and 6, beside M_Ed,fi."""
        case, design = self.case, self.design_moment
        beta = np.linspace(self._lowest_shown, 6, 41)
        has_eq_6 = case.sensitivity * case.cov * beta < 1

        def curve(distribution: str, where: Array) -> tuple[Array, Array]:
            factor = global_resistance_factor(
                case.cov, where, sensitivity=case.sensitivity, distribution=distribution
            )
            return where, case.mean_resistance / factor

        highest = max(1.3 * case.mean_resistance, 1.1 * case.fire_moment, 1.1 * (design or 0))
        top = 100 * 2.0 ** math.ceil(math.log2(highest / 100))  # few sizes, so few full redraws
        yours = (np.nan, np.nan) if design is None else (case.target_beta, design)
        text = "" if design is None else figures(design, 3)
        return Chart(
            "The design resistance against the target",
            f"The design resistance is {case.mean_resistance:g} kNm/m at a target of 0, and is "
            "lower at higher targets. It must be at least M_Ed,fi = "
            f"{figures(case.fire_moment, 3)} kNm/m.",
            Axis("Target β_t,fi", limits=(self._lowest_shown, 6)),
            Axis("Design resistance M_Rd,fi", "kNm/m", limits=(0, top)),
            [
                Line(*curve("lognormal", beta), "Eq. 5", colour="blue"),
                Line(*curve("normal", beta[has_eq_6]), "Eq. 6", colour="orange", style="dashdot"),
                Rule(y=case.fire_moment, label="M_Ed,fi", colour="red"),
                Points(*yours, "Your slab", colour="black", size=11, text=text),
            ],
        )

    def charts(self) -> list[Chart]:
        return [self.target_chart(), self.moment_chart()]


def check_moment(case: Calculator) -> MomentCheck:
    """Find the target in fire, and apply the safety format to a mean resistance."""
    return MomentCheck(case)
