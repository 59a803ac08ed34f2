"""Beyond the paper: the β of a slab that is loaded to the format's limit."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from fireworkbench._errors import AnalysisError
from fireworkbench._notice import Notice
from fireworkbench.answers import (
    Answer,
    Result,
    Step,
    Value,
    beta_chart,
    beta_clause,
    beta_value,
    figures,
    hundredths,
    variables_table,
)
from fireworkbench.charts import Chart
from fireworkbench.reliability import BetaCurve, SampledResult
from fireworkbench.studies import _building
from fireworkbench.studies.concrete_slab import _report
from fireworkbench.studies.concrete_slab._analysis_achieved import AchievedBeta
from fireworkbench.studies.concrete_slab._case import (
    LOAD_RULES,
    Achieved,
    load_variables,
    slab_variables,
)

_CONCLUSIONS = {
    "pass": "The format meets its target here.",
    "fail": "The format misses its target here.",
    "withheld": "That is too close to decide. Use more samples.",
}
_LOAD_LEVELS = {
    "simplified": "η_fi × (1.35 × (1 − χ) + 1.5 × χ)",
    "combination": "1 − χ + ψ × χ",
}
_UNCONFIRMED = Notice(
    "The statistics of the loads and of the model factor are unconfirmed, and they decide this β. "
    "You can change them under “Loads and model”.",
    "slab_format.load_statistics",
)


@dataclass(frozen=True, eq=False)
class AchievedReliability(AchievedBeta, Result):
    """β of a slab loaded to M_Ed,fi = M_Rd,fi,t, for each of `capacity.times` as required time.

    `curves` holds a `SampledCurve` for each load rule, and "resistance" for P(M_R < M_Rd). It is
    empty if the building's target needs no fire resistance. `capacity` is what gave γ_R.
    """

    @property
    def achieved(self) -> SampledResult:
        """The reliability at the required time, by the case's load rule."""
        if not self.curves:
            raise AnalysisError(_building.no_resistance_sentence(self.case))
        return self.curves[self.case.load_rule][self.index]

    def _rule_label(self, rule: str) -> str:
        if rule == "simplified":
            return f"{self.case.load_reduction:g} M_Ed"
        return f"G_k + {self.case.combination_factor:g} Q_k"

    def _steps(self) -> list[Step]:
        case, capacity, point = self.case, self.capacity, self.achieved
        design = float(self.design_moment[self.index])
        i = int(np.flatnonzero(self.design_moment == design)[0])
        total = design / case.fire_load_level(case.load_rule)
        given = {"μ_R": capacity.at_mean_values[i], "V_R": capacity.cov[i], "M_Rd,fi": design}
        given |= {"α_R": case.sensitivity, "β_t,fi": case.target_beta, "P_f": point.pf}
        given |= {"χ": case.load_ratio, "ψ": case.combination_factor, "η_fi": case.load_reduction}
        counted = f"{point.failures} of {point.evaluations} samples have K M_R below M_G + M_Q"
        if point.bound:
            counted += f"; this is the 95 % {point.bound} bound"
        limit, whole = "μ_R / exp(α_R × V_R × β_t,fi)", "The moment of G_k + Q_k at the limit"
        level = _LOAD_LEVELS[case.load_rule]
        return [
            *_building.target_steps(case),
            *_report.resistance_steps(case, capacity, i),
            Step("M_Rd,fi", limit, design, "kNm/m", given=given, source="Eqs. 1 and 5"),
            Step("M_k", f"M_Rd,fi / ({level})", total, "kNm/m", given=given, source=whole),
            Step("P_f", counted, point.pf),
            Step("β", "−Φ⁻¹(P_f)", point.beta, given=given if point.pf < 0.99 else {}),
        ]

    def _findings(self) -> Answer:
        case, capacity = self.case, self.capacity
        notices = [*_building.target_notices(case), *_report.slab_notices(case, capacity)]
        if not self.curves:
            return Answer(
                f"{_building.no_resistance_sentence(case)} So the format sets no limit to check.",
                values=_building.target_values(case),
                steps=_building.target_steps(case),
                notices=notices,
            )
        point = self._beta_curve(case.load_rule).points[self.index]
        alone = self._beta_curve("resistance").points[self.index]
        design, samples = self.design_moment[self.index], self.achieved.evaluations
        verdict = point.against(case.target_beta)
        return Answer(
            f"The slab is loaded until {self._rule_label(case.load_rule)} reaches the design "
            f"resistance of {figures(design, 3)} kNm/m. It then has {beta_clause(point)} "
            f"{_report.period(case, capacity.times)}, and the target is "
            f"{hundredths(case.target_beta)}. {_CONCLUSIONS[verdict]}",
            verdict=verdict,
            values=[
                beta_value("beta", "Achieved β", point),
                *_building.target_values(case)[1:],
                beta_value("beta_resistance", "β of the resistance alone (Eq. 2)", alone),
                Value("design_moment", "Design resistance M_Rd,fi,t", design, "kNm/m", digits=3),
            ],
            tables=[variables_table([*slab_variables(case), *load_variables(case)])],
            steps=self._steps(),
            notices=[*notices, _UNCONFIRMED],
            method=f"{_report.method(capacity)} That gives γ_R. Then {samples} other samples of "
            "the same model, with random loads, give β. The interval of β is for that γ_R.",
            assumptions=[*_building.target_assumptions(case), *_report.SLAB_ASSUMPTIONS],
            progress=samples / case.samples,
            subject=_report.slab_name(case),
            references=[_report.REFERENCE],
        )

    def _chart(self, title: str, curves: Mapping[str, BetaCurve]) -> Chart:
        times = self.capacity.times
        chart = beta_chart(
            curves, target=self.case.target_beta, time=times[self.index], title=title
        )
        return replace(chart, x=_report.time_scale(times, "Required time"))

    def achieved_chart(self) -> Chart:
        """β with random loads, for both ways of finding M_Ed,fi. The chosen one comes first."""
        rules = dict.fromkeys([self.case.load_rule, *LOAD_RULES])
        curves = {self._rule_label(rule): self._beta_curve(rule) for rule in rules}
        return self._chart("β with random loads", curves)

    def resistance_chart(self) -> Chart:
        """The β that makes Eq. 2 true of the samples, which tests Eq. 5 alone."""
        curves = {"−Φ⁻¹(P(M_R < M_Rd)) / α_R": self._beta_curve("resistance")}
        return self._chart("β of the resistance alone (Eq. 2)", curves)

    def charts(self) -> list[Chart]:
        return [self.achieved_chart(), self.resistance_chart()] if self.curves else []


def achieved_reliability(
    case: Achieved, *, executor: Executor | None = None
) -> Iterator[AchievedReliability]:
    """Yield ever better estimates of the β that the format achieves."""
    return AchievedReliability._estimates(case, executor)
