"""The headline answer: β against time by each model, and the verdict at the required time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from fireworkbench._notice import Notice, of_weight
from fireworkbench.answers import (
    Answer,
    Result,
    Step,
    Value,
    Verdict,
    alpha_chart,
    beta_chart,
    beta_value,
    figures,
    hundredths,
    pf_value,
)
from fireworkbench.charts import Chart, Line, Points
from fireworkbench.studies.rc_column import _report, _report_charts
from fireworkbench.studies.rc_column._analysis import mean_capacities
from fireworkbench.studies.rc_column._analysis_check import LOWEST_BETA, Check, Obstacle, checks
from fireworkbench.studies.rc_column._case import PAPER, Case
from fireworkbench.studies.rc_column._case_table import random_variables
from fireworkbench.studies.rc_column._method import fire_notices
from fireworkbench.studies.rc_column._method_design import design
from fireworkbench.studies.rc_column._report import MODELS
from fireworkbench.studies.rc_column._report_charts import LOOKS
from fireworkbench.studies.rc_column._report_curve import ReliabilityCurve, curves_table, reported

_NAMES = {
    "corrected": "the corrected formula",
    "published": "the formula as published",
    "fibre": "the fibre model",
}
_ADD_FIBRE = "Add the fibre model to check it."
_OBSTACLES: dict[Obstacle, str] = {
    "as_published": "The formula as published is unsafe.",
    "within_interval": "The target lies inside the sampling interval of β. Choose a smaller value "
    "for the precision of β.",
    "other_axis": "The column is narrower than it is deep, so it may buckle across its width, "
    "which is not checked. Use notebook 6 for such a column.",
    "bar_layout": "With this layout of bars, the column may miss the target by buckling across its "
    "width. Put more of the bars along the depth.",
    "fibre_running": "The fibre model has not finished.",
    "fibre_disagrees": "The fibre model does not agree with the formula about this target.",
    "eccentricity": "With an eccentricity above a sixth of the depth, the formula can overestimate "
    f"a column whose bars are hot. {_ADD_FIBRE}",
    "wide_section": "The formula can overestimate a section that is more than twice as wide as it "
    f"is deep. {_ADD_FIBRE}",
    "large_section": "For so large a section, the formula lets the concrete keep more of its "
    f"stiffness than of its strength, which is outside its range. {_ADD_FIBRE}",
}
_NOTEBOOK_6 = Notice(
    "Notebook 6 gives another β for the same column, because it uses another model. Its "
    "resistance comes from a fibre model, whereas this page uses Rankine's formula. Its standard "
    "fire is the same in every sample, whereas this page's fire is random and grows with the live "
    "load. It also has its own random variables. Notebook 5 shows the effect of each of these "
    "differences.",
    "rc_column.other_notebook",
    "assumption",
)
_SLENDER = 34  # L/r, above which ACI 318-08 10.10.1 magnifies the moment


@dataclass(frozen=True, eq=False)
class Assessment(Check, Result):
    """`curves` holds β given the fire for "corrected", "published" and, if asked, "fibre"."""

    curves: Mapping[str, ReliabilityCurve]

    def _verdict(self) -> Verdict:
        if self.passes is None:
            return "withheld"
        return "pass" if self.passes else "fail"

    def _sentence(self) -> str:
        case, chosen = self.case, self._chosen
        sentences = [
            f"After {case.duration:g} min of fire, β is {self._at_duration(chosen)} by "
            f"{_NAMES[chosen]}."
        ]
        sentences += [
            f"By {_NAMES[model]} it is {self._at_duration(model)}."
            for model in self.curves
            if model != chosen
        ]
        overall = hundredths(self.overall_beta)
        if case.fire_probability < 1:
            probability = figures(case.fire_probability, 2)
            sentences.append(
                f"With a probability of fire of {probability}, the overall β is {overall}."
            )
        elif self.overall_beta < self.beta - 1e-6:
            sentences.append(f"The loads without a fire limit the overall β to {overall}.")
        sentences.append(f"The target is {hundredths(case.target_beta)}.")
        if obstacle := self._obstacle():
            sentences += ["No verdict is given.", _OBSTACLES[obstacle]]
        elif self.passes is None:
            sentences += ["No pass is given.", of_weight(fire_notices(case), "withhold")[0]]
        return " ".join(sentences)

    def _values(self) -> list[Value]:
        case, chosen, loads = self.case, self._chosen, design(self.case)
        capacity = mean_capacities(case, [chosen], np.array([case.duration]))[chosen]
        return [
            *(
                beta_value(
                    f"beta_{model}", f"β, {MODELS[model].lower()}", self._at_duration(model).point
                )
                for model in self.curves
            ),
            pf_value("pf", "P_f if the fire occurs", self._at_duration(chosen).point),
            beta_value("beta_overall", "Overall β", self._overall_point(chosen)),
            Value("capacity", "Capacity at mean values", float(capacity[0]), "kN"),
            Value("design_strength", "Design strength φP_n", loads.design_strength, "kN"),
            Value("phi", "Strength reduction factor φ", loads.phi, digits=2),
            Value("dead_load", "Nominal dead load", loads.dead_load, "kN"),
            Value("live_load", "Nominal live load", loads.live_load, "kN"),
        ]

    def _basis_of_pass(self) -> Notice:
        """The loads are no inputs, and most of the section is in a fold, so a pass states them."""
        case, loads = self.case, design(self.case)
        return Notice(
            f"This pass is for a {case.width:g} × {case.depth:g} mm column with a buckling length "
            f"of {case.length:g} mm, {case.concrete_strength:g} MPa concrete, and "
            f"{case.bar_count} bars of {case.bar_diameter:.0f} mm and {case.yield_strength:g} MPa "
            f"under {case.cover:g} mm of cover. Its loads follow from a utilisation of "
            f"{case.utilisation:g}: {loads.dead_load:.0f} kN dead and {loads.live_load:.0f} kN "
            "live. Check that these values are those of your column.",
            "rc_column.basis_of_pass",
        )

    def _design_notices(self) -> Iterator[Notice]:
        case = self.case
        if case.fire != "e119":
            yield Notice(
                "This fire is replaced by the ASTM E119 fire with the same energy. That is an "
                "approximation. It leaves out the heat that moves inward after the fire's peak.",
                "rc_column.equal_energy",
            )
        if case.dead_load_ratio > 8 / 9:  # 1.4 D > 1.2 D + 1.6 L
            yield Notice(
                "With so much dead load, ACI 318 would design for 1.4 D. As in the paper, that "
                "combination is left out.",
                "rc_column.dead_load_governs",
            )
        if (slenderness := case.length / (0.3 * case.depth)) > _SLENDER:
            yield Notice(
                f"The slenderness L/r is {slenderness:.0f}. Above {_SLENDER}, ACI 318 would allow "
                "less load on the column. As in the paper, that reduction is left out.",
                "rc_column.slender",
            )

    def _notices(self) -> list[str]:
        notices: list[str] = []
        obstacle = self._obstacle()
        if obstacle and obstacle != "as_published":  # that has its own, longer notice
            notices.append(Notice(_OBSTACLES[obstacle], f"rc_column.{obstacle}", "withhold"))
        if self.passes:
            notices += [self._basis_of_pass(), _report.UNCONFIRMED.with_weight("caution")]
        else:
            notices += _report.formula_notices(self.case.as_published)
        return [
            *notices,
            *_report.each_once(curve.notices for curve in self.curves.values()),
            *fire_notices(self.case),
            *self._design_notices(),
        ]

    def _steps(self) -> list[Step]:
        case, estimate = self.case, self._at_duration(self._chosen)
        given = {
            "β_f": max(estimate.beta, LOWEST_BETA),
            "p_fire": case.fire_probability,
            "β_0": self._without_fire(self._chosen),
        }
        formula = "min(β_f, β_0)"
        if case.fire_probability < 1:
            formula = "min(−Φ⁻¹(Φ(−β_f) × p_fire), β_0)"
        return [
            *_report.design_steps(case),
            *_report.rankine_steps(case),
            Step("β_f", f"from {estimate.evaluations} evaluations of Eq. 7", estimate.beta),
            Step("β_0", "the lower of the index without fire and β at 0 min", given["β_0"]),
            Step("β", formula, self.overall_beta, given=given, source=f"{PAPER}, section 7"),
        ]

    def _findings(self) -> Answer:
        case = self.case
        assumptions = [_NOTEBOOK_6, *_report.ASSUMPTIONS]
        if case.fibre_model:
            assumptions.append(_report.FIBRE_ASSUMPTION)
        by_time = curves_table({MODELS[model]: curve for model, curve in self.curves.items()})
        return Answer(
            self._sentence(),
            verdict=self._verdict(),
            values=self._values(),
            tables=[by_time, _report.table_of_variables(case)],
            steps=self._steps(),
            notices=self._notices(),
            method=self.curves[self._chosen].method,
            assumptions=assumptions,
            progress=self.progress,
            subject=f"{case.width:g} × {case.depth:g} mm concrete column",
            summary=("beta_overall", "dead_load", "live_load"),
            references=_report.REFERENCES,
        )

    def beta_chart(self) -> Chart:
        """β against time by each model, with the target."""
        case, chosen = self.case, self.curves[self._chosen]
        # The chosen model comes first, since the first curve is the one that can be pinned.
        models = dict.fromkeys([self._chosen, *self.curves])
        curves = {MODELS[model]: self.curves[model].beta_curve for model in models}
        chart = beta_chart(curves, target=case.target_beta, looks=LOOKS, wide=True)
        if case.fire_probability < 1:
            overall = self._overall(chosen.beta, self._chosen)
            label = "With the probability of fire"
            chart = chart.adding(Line(chosen.times, overall, label, colour="black", style="dotted"))
        required = Points(case.duration, self.beta, "Required time", colour="black", size=11)
        return replace(chart.adding(required), x=_report_charts.TIME)

    def capacity_chart(self) -> Chart:
        """Capacity against time by each model, at mean values."""
        return _report_charts.capacity_chart(self.case, list(self.curves))

    def shares_chart(self) -> Chart:
        """α² of each variable at the required time, for each model that has a design point."""
        labels = {name: row.label for name, row in random_variables(self.case).items()}
        labels |= dict.fromkeys(("width", "depth", "bar_depth"), "Dimensions")
        labels |= {
            "dead_load_factor": "Dead load",
            "live_load_factor": "Live load",
            "fire_factor": "Fire",
        }
        if self.case.fire_follows_live_load:
            labels["live_load_factor"] = "Live load and fire"
        alphas = {
            MODELS[model]: alpha
            for model in self.curves
            if (alpha := self._at_duration(model).alpha)
        }
        return alpha_chart(
            alphas, labels, title="Which variables matter at the required time", looks=LOOKS
        )

    def interaction_chart(self) -> Chart:
        """The ACI 318 interaction diagram, with the factored load."""
        return _report_charts.interaction_chart(self.case)

    def fire_chart(self) -> Chart:
        """The equivalent duration of the random fire."""
        return _report_charts.fire_chart(self.case)

    def charts(self) -> list[Chart]:
        return [
            self.beta_chart(),
            self.capacity_chart(),
            self.shares_chart(),
            self.interaction_chart(),
            self.fire_chart(),
        ]


def assess(case: Case) -> Iterator[Assessment]:
    """Yield the assessment. If it will be slow, a quicker one comes first."""
    for check, precision in checks(case):
        curves = {model: reported(curve, precision) for model, curve in check.curves.items()}
        yield Assessment(case, curves, check.progress)
