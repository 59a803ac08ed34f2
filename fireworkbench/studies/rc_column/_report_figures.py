"""The paper's ten figures, recomputed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Result, beta_chart, beta_value, look_of
from fireworkbench.charts import Axis, Chart, Line
from fireworkbench.studies.rc_column import _report
from fireworkbench.studies.rc_column._analysis import (
    PRECISION,
    TIMES,
    cached_curve,
    mean_capacities,
)
from fireworkbench.studies.rc_column._case import Case
from fireworkbench.studies.rc_column._case_figures import (
    BETA_FIGURES,
    CAPACITY_FIGURE,
    FIRES_FIGURE,
    TITLES,
    PaperFigure,
    figure_cases,
)
from fireworkbench.studies.rc_column._method import LAST_TIME
from fireworkbench.studies.rc_column._report_charts import TIME, capacity_chart
from fireworkbench.studies.rc_column._report_curve import ReliabilityCurve, curves_table, reported

_COMPARED_AT = 120  # min
_READINGS = ("corrected", "published")
_FITTED_FIRES = (
    "The fire loads of 900 and 1400 MJ/m² are fitted to the burning periods in the paper."
)
_ENDS_ONLY = "The paper's text gives only the lowest and the highest value. We chose those between."
_OUR_CHOICES = {
    1: _FITTED_FIRES,
    3: _FITTED_FIRES,
    4: _ENDS_ONLY,
    5: _ENDS_ONLY,
    8: _ENDS_ONLY,
    9: "Cover is added around the same bars. The larger column is then designed for a larger load.",
    10: "The paper does not give the eccentricity for this figure. We assume 200 mm, as in Fig. 7.",
}


@dataclass(frozen=True, eq=False)
class RecomputedFigure(Result):
    """`curves` holds β for each column of the figure; Figs. 1 and 2 have none."""

    case: PaperFigure
    columns: Mapping[str, Case]
    curves: Mapping[str, ReliabilityCurve]
    progress: float = 1.0

    def _sentence(self) -> str:
        if self.case.figure == FIRES_FIGURE:
            natural = [column.gas() for column in self.columns.values() if column.fire != "e119"]
            ends = [float(gas.peak_time or 0) for gas in natural]
            return (
                f"The natural fires heat for {min(ends):.0f} to {max(ends):.0f} min. With F_v = "
                "0.04 m^½ they stay close to ASTM E119 until their fuel is used up."
            )
        if self.case.figure == CAPACITY_FIGURE:
            capacities = mean_capacities(Case(), _READINGS, np.array([0.0, LAST_TIME]))
            kept = {model: 100 * hot / cold for model, (cold, hot) in capacities.items()}
            return (
                f"After {LAST_TIME} min, the base column keeps {kept['published']:.0f} % of its "
                f"capacity by the formula as published, and {kept['corrected']:.0f} % by the "
                "corrected formula."
            )
        points = {label: curve._at(_COMPARED_AT) for label, curve in self.curves.items()}
        low, *_, high = sorted(points, key=lambda label: points[label].beta)
        formula = "formula as published" if self.case.as_published else "corrected formula"
        return (
            f"By the {formula}, the lowest β after {_COMPARED_AT} min is {points[low]} ({low}), "
            f"and the highest is {points[high]} ({high})."
        )

    def _findings(self) -> Answer:
        case, notices = self.case, list[str]()
        if case.figure in _OUR_CHOICES:
            notices.append(Notice(_OUR_CHOICES[case.figure], "rc_column.our_choice"))
        if case.figure == FIRES_FIGURE:
            notices += _report.each_once(column.gas().notices for column in self.columns.values())
            return Answer(
                self._sentence(), notices=notices, method="The paper's Eq. 1, and ASTM E119."
            )
        notices += _report.formula_notices(case.as_published)
        if case.figure == CAPACITY_FIGURE:
            return Answer(
                self._sentence(),
                steps=_report.rankine_steps(Case(as_published=case.as_published)),
                notices=notices,
                method="The paper's Eqs. 3 to 5.",
                assumptions=_report.ASSUMPTIONS,
            )
        values = [
            beta_value(
                f"beta_{number}", f"β at {_COMPARED_AT} min, {label}", curve._at(_COMPARED_AT).point
            )
            for number, (label, curve) in enumerate(self.curves.items(), 1)
        ]
        return Answer(
            self._sentence(),
            values=values,
            tables=[curves_table(self.curves)],
            notices=[*notices, *_report.each_once(curve.notices for curve in self.curves.values())],
            method=next(iter(self.curves.values())).method,
            assumptions=_report.ASSUMPTIONS,
            progress=self.progress,
        )

    def _fires_chart(self) -> Chart:
        minutes, lines = np.linspace(0, LAST_TIME, 481), []
        for number, (label, column) in enumerate(self.columns.items()):
            colour, style = look_of(number)
            gas = column.gas()(minutes)
            lines.append(Line(minutes, gas, label, colour=colour, style=style, pinnable=True))
        axis = Axis("Gas temperature", "°C", limits=(0, 1400))
        return Chart("The paper's fires", self._sentence(), TIME, axis, lines)

    def _beta_chart(self) -> Chart:
        chart = beta_chart({label: curve.beta_curve for label, curve in self.curves.items()})
        layers = [
            replace(layer, pinnable=True) if isinstance(layer, Line) else layer
            for layer in chart.layers
        ]
        description = f"{TITLES[self.case.figure]}. {self._sentence()}"
        return replace(chart, description=description, x=TIME, layers=layers)

    def charts(self) -> list[Chart]:
        if self.case.figure == FIRES_FIGURE:
            return [self._fires_chart()]
        if self.case.figure == CAPACITY_FIGURE:
            return [capacity_chart(Case(), _READINGS)]
        return [self._beta_chart()]


def recompute_figure(case: PaperFigure) -> Iterator[RecomputedFigure]:
    """Yield the figure at three times, and then at nine. Each β is within ± 0.03."""
    columns = figure_cases(case.figure, as_published=case.as_published)
    if case.figure not in BETA_FIGURES:
        yield RecomputedFigure(case, columns, {})
        return
    model = "published" if case.as_published else "corrected"
    for times, progress in ((TIMES[::4], 0.3), (TIMES, 1.0)):
        curves = {}
        for label, column in columns.items():
            curve = cached_curve(column.replace(seed=case.seed), times, model, PRECISION)
            curves[label] = reported(curve, PRECISION)
        yield RecomputedFigure(case, columns, curves, progress)
