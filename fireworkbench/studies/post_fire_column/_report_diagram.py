"""The assessment interaction diagram of Fig. 1, entered with μ_R and V_R."""

import math
from dataclasses import dataclass

from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Result, Value
from fireworkbench.charts import Axis, Chart, Line, Points
from fireworkbench.studies.post_fire_column import _report
from fireworkbench.studies.post_fire_column._analysis import (
    DIAGRAM_RATIOS,
    GIVEN,
    DiagramPoint,
    diagram_curves,
)
from fireworkbench.studies.post_fire_column._case import Column, Lookup

_TICKS = (0.1, 0.2, 0.5, 1, 1.5, 2, 3, 4, 6, 10, 15, 25, 50, 100, 300, 1000, 10_000, 100_000)
_USUAL_COV = 0.35  # the diagram is widened only for a larger V_R

_SECTION_UNUSED = Notice(
    "The section and its materials have no effect, because the resistance is typed in. To use "
    "them, set “Resistance after the fire” to “From the section”.",
    "post_fire.section_unused",
)
_SHORT_COLUMN = Notice(
    "Eq. 3 is for a column that is loaded at its centre, does not buckle, and was heated on four "
    "faces. Enter the depth that the isotherm reached by the end of cooling.",
    "post_fire.eq_3",
)


@dataclass(frozen=True, eq=False)
class Reading(DiagramPoint, Result):
    """What the diagram gives for a `mean` resistance in kN and its `cov`."""

    def _findings(self) -> Answer:
        case, check, moments = self.case, self._check, self._moments
        values = [
            *_report.check_values(check),
            Value("mean_resistance", "Mean resistance μ_R", self.mean, "kN"),
            Value("cov", "Coefficient of variation V_R", self.cov, digits=3),
        ]
        sentence = _report.check_sentence(check)
        steps = _report.check_steps(check, GIVEN, self.mean)
        notices, assumptions = [], [_report.LOAD_MODEL]
        if moments:
            sentence += f" {_report.inputs_sentence(case)}"
            values.append(
                Value("cov_printed", "V_R with Eq. 10 as printed", moments.printed_cov, digits=3)
            )
            steps = [*_report.moment_steps(moments), *steps]
            notices = [_SHORT_COLUMN, *_report.eurocode_notices(case, check)]
            assumptions.append(_report.EUROCODE_LINE)
        elif any(
            getattr(case, name) != field.default for name, field in Column.model_fields.items()
        ):
            notices = [_SECTION_UNUSED]
        return Answer(
            sentence,
            verdict="pass" if check.passes else "fail",
            values=values,
            steps=steps,
            notices=notices,
            method="The probability that R < G + Q is found by numerical integration, and is "
            "solved for the imposed load.",
            assumptions=assumptions,
            summary=("allowable_imposed_load", "beta"),
            references=[_report.REFERENCE],
        )

    def diagram(self) -> Chart:
        """The assessment interaction diagram for the target β, with this column's point."""
        beta, ratio, chi = self.case.beta, self.mean / self.case.permanent_load, self.load_ratio
        largest = math.ceil(10 * self.cov) / 10 if self.cov > _USUAL_COV else _USUAL_COV
        covs, needed = diagram_curves(beta, largest)
        low = max((tick for tick in _TICKS if tick <= min(ratio / 1.1, 1)), default=ratio / 2)
        high = min((tick for tick in _TICKS if tick >= max(1.2 * ratio, 25)), default=2 * ratio)
        left = covs[0] if self.cov >= covs[0] else 0
        reading = "below χ = 0" if chi is None else f"χ = {chi:.3f}"
        family = [
            Line(covs, curve, "Load ratio χ", colour="blue", width=1.2, text=f"{label:g}")
            for label, curve in zip(DIAGRAM_RATIOS[1:], needed[1:], strict=True)
        ]
        return Chart(
            "Assessment interaction diagram at the target β",
            "Each curve shows the resistance that one load ratio χ needs. At V_R = "
            f"{self.cov:.3f} and μ_R/μ_G = {ratio:.3g}, the reading is {reading}.",
            Axis("Coefficient of variation V_R", limits=(left, 1.12 * largest)),
            Axis("μ_R / μ_G", limits=(low, high), log=True, ticks={t: f"{t:g}" for t in _TICKS}),
            [
                *family,
                Line(covs, needed[0], "χ = 0: no imposed load", colour="red"),
                Points(self.cov, ratio, "Your column", colour="black", size=11, text=reading),
            ],
        )

    def load_curves(self) -> Chart:
        """The allowable pairs of G_k and Q_k. A section adds its Eurocode line before the fire."""
        return _report.loads_chart(self._check, self.case if self._moments else None)

    def charts(self) -> list[Chart]:
        shares = [_report.shares_chart(self._moments)] if self._moments else []
        return [self.diagram(), self.load_curves(), *shares]


def look_up(case: Lookup) -> Reading:
    """The allowable imposed load from the diagram, Eq. 2."""
    return Reading._of(case)
