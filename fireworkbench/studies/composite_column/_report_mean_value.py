"""The format at work: one analysis at mean values, carried into the nomogram."""

import math
from dataclasses import dataclass

from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Result, Step, Value, figures, variables_table
from fireworkbench.charts import Chart, section_chart
from fireworkbench.physics import fires
from fireworkbench.studies.composite_column import _report
from fireworkbench.studies.composite_column._analysis import MeanValueAnalysis, at_mean_values
from fireworkbench.studies.composite_column._analysis_sampling import entropy_estimate
from fireworkbench.studies.composite_column._case import MeanValueCase, RandomColumn
from fireworkbench.studies.composite_column._report_nomogram import SafetyCheck, check_column

_RAREST = 1e-4  # ME-MDRM's analyses reach too few standard deviations for any lower P_f
_FROM_THE_NOMOGRAM = ("gamma_exact", "design_time", "margin", "mean_needed")
_OPTIMISTIC_TAIL = Notice(
    "ME-MDRM tends to underestimate very small probabilities. If the margin is small, simulate "
    "the column in the next panel.",
    "composite_format.entropy_tail",
)


@dataclass(frozen=True, eq=False)
class MeanValueCheck(MeanValueAnalysis, Result):
    """The analysis at mean values, with ME-MDRM as an independent check of the format."""

    @property
    def check(self) -> SafetyCheck | None:
        """The nomogram's check. It is `None` if the column fails within a minute."""
        nomogram = self._nomogram
        return None if nomogram is None else check_column(nomogram)

    def _conclusion(self) -> tuple[bool | None, str]:
        case, check = self.case, self.check
        if check is None:
            when = "within a minute" if self.time else "as it is loaded, before the fire"
            return False, f"At mean values, the column fails {when}."
        if math.isinf(self.time):
            return (
                None,
                "At mean values, the column has not failed when the analysis ends at "
                f"{case.duration:g} min. So the design time is more than {check.design_time:.1f} "
                "min. For a verdict, end the analysis later, or simulate the column.",
            )
        words = f"At mean values, the column lasts {self.time:.1f} min."
        passing = (
            f"{words} With γ_R = {check.safety_factor:.3f}, the design time is "
            f"{check.design_time:.1f} min, so the format passes it."
        )
        if check.passes and self.entropy_pf is None:
            return None, f"{passing} But ME-MDRM cannot check this pass. Simulate the column."
        if check.passes and self.entropy_pf is not None and self.entropy_pf > case.pf:
            return (
                None,
                f"{passing} But ME-MDRM gives a P_f of about {figures(self.entropy_pf, 2)} at "
                f"{case.required_time:g} min, which is above the target. Simulate the column.",
            )
        return check.passes, f"{words} {check._sentence()}"

    def _entropy_values(self) -> list[Value]:
        entropy, pf = self.entropy, self.entropy_pf
        shown = "below 10⁻⁴" if pf is not None and pf < _RAREST else pf
        return [
            Value("entropy_mean", "Mean time by ME-MDRM", entropy.mean if entropy else None, "min"),
            Value("entropy_cov", "V_tR by ME-MDRM", entropy.cov if entropy else None, digits=3),
            Value("entropy_pf", "P_f by ME-MDRM", shown, digits=2),
        ]

    def _findings(self) -> Answer:
        case, check = self.case, self.check
        passes, sentence = self._conclusion()
        steps, notices = _report.load_steps(case), _report.cold_notices(case)
        time: float | str = f"over {case.duration:g}"
        of_format = Answer(sentence)
        if math.isfinite(self.time):
            time = self.time
            steps.append(Step("μ_tR", "the fibre analysis at mean values", time, "min"))
            if check:
                of_format = check._findings()
        if self.entropy is None:
            notices.append(_report.NO_ENTROPY)
        if passes:
            notices.append(_OPTIMISTIC_TAIL)
        return Answer(
            f"{sentence} {_report.inputs_sentence(case)}",
            verdict=_report.verdict_of(passes),
            values=[
                Value("mean_value_time", "t_R at mean values", time, "min"),
                Value("squash_load", "Squash load N_pl,Rd", case.squash_load, "kN"),
                Value("utilisation", "Utilisation u", case.utilisation, digits=3),
                *(value for value in of_format.values if value.key in _FROM_THE_NOMOGRAM),
                *self._entropy_values(),
            ],
            tables=[variables_table(case._rows())],
            steps=[*steps, *of_format.steps],
            notices=[*notices, *_report.member_notices(case)],
            method="One nonlinear fibre analysis at mean values gives a time, which is divided by "
            "γ_R. A pass is given only if ME-MDRM, which needs about 30 more analyses, agrees "
            "with it.",
            assumptions=[*of_format.assumptions, *_report.model_assumptions(self.response)],
            subject=case._column().name,
            references=[_report.REFERENCE],
        )

    def section_chart(self) -> Chart:
        """The section, with its temperatures at failure or at the end of the analysis."""
        time = max(math.floor(min(self.time, self.case.duration)), 1)
        view = self.case._column().section_view(fires.ISO834, time)
        assert view.field is not None
        reached = view.field[2]
        return section_chart(
            view.parts,
            view.field,
            title=f"Temperatures at {time:.0f} min",
            description=f"The section is at {reached.max():.0f} °C where it is hottest, and at "
            f"{reached.min():.0f} °C where it is coolest.",
        )

    def charts(self) -> list[Chart]:
        return [self.section_chart(), *(self.check.charts() if self.check else ())]


def check_at_mean_values(case: MeanValueCase) -> MeanValueCheck:
    """Analyse a column once, with every variable at its mean, and apply the safety format."""
    column = RandomColumn._of(case)
    return MeanValueCheck(case, at_mean_values(column), entropy_estimate(column))
