"""The paper's column with its ten variables: every method against Monte Carlo."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass

from fireworkbench.answers import Answer, Result, Table, variables_table
from fireworkbench.charts import Chart
from fireworkbench.reliability import FormResult, SampledResult
from fireworkbench.studies.steel_column._analysis import METHODS
from fireworkbench.studies.steel_column._analysis_comparison import (
    MOST_HISTORIES,
    RESOLVED,
    SEARCHED_TIMES,
    MethodCurves,
    method_curves,
)
from fireworkbench.studies.steel_column._case import variable_rows
from fireworkbench.studies.steel_column._case_panels import Case
from fireworkbench.studies.steel_column._case_table import LABELS, PAPER, VARIABLES
from fireworkbench.studies.steel_column._report import (
    ASSUMPTIONS,
    counting_step,
    in_table,
    in_words,
    input_notices,
    sampled_values,
    signed,
    steps_at_means,
)
from fireworkbench.studies.steel_column._report_curve import (
    FailureCurve,
    all_reported,
    probability_chart,
)
from fireworkbench.studies.steel_column._report_histories import Histories


@dataclass(frozen=True, eq=False)
class Comparison(MethodCurves, Result):
    """`curves` by method, and the `histories` behind them. Both fill in as `progress` nears 1."""

    curves: Mapping[str, FailureCurve]
    histories: Histories | None = None

    def _sentence(self) -> str:
        sampled, end = self.curves["monte_carlo"], self.case.duration
        words = (
            f"The probability of failure by {end:g} min is {in_words(sampled.at(end))}, from "
            f"{sampled.evaluations:,} Monte Carlo samples."
        )
        if (time := self.worst("form")) is None:
            return words
        if abs(self.errors("form")[time]) <= RESOLVED:
            return (
                f"{words} The β of FORM is within {RESOLVED} of that of Monte Carlo, at every time "
                "with enough samples to compare them."
            )
        return (
            f"{words} FORM has its largest error at {time:g} min: it gives "
            f"{in_words(self.curves['form'].at(time))}, and Monte Carlo gives "
            f"{in_words(sampled.at(time))}."
        )

    def _cost_table(self) -> Table:
        rows = []
        for method, curve in self.curves.items():
            error = None
            if method != "monte_carlo" and (time := self.worst(method)) is not None:
                error = f"{signed(self.errors(method)[time])} at {time:g} min"
            end = in_table(curve.at(self.case.duration))
            rows.append((METHODS[method], end, error, curve.evaluations, len(curve.missing)))
        return Table(
            "The error and the cost of each method",
            (
                "Method",
                "P_f at the end",
                "Largest error in β",
                "Evaluations",
                "Times with no value",
            ),
            rows,
            note="The error is a method's β minus that of Monte Carlo, at the times when Monte "
            f"Carlo gives β to ± {RESOLVED}. A positive error is unsafe. The evaluations of the "
            "limit state are counted for the whole curve.",
        )

    def _design_point_table(self) -> list[Table]:
        end = self.case.duration
        found = self.curves["form"].at(end) if "form" in self.curves else None
        if not isinstance(found, FormResult):
            return []
        rows = []
        for name, alpha in found.alpha.items():
            value, unit = found.design_point[name], VARIABLES[name].unit
            rows.append((LABELS[name], value, unit, signed(alpha), round(100 * alpha**2)))
        headings = ("Variable", "Value", "Unit", "α", "α² (%)")
        return [Table(f"FORM's design point at {end:g} min", headings, rows)]

    def _findings(self) -> Answer:
        case = self.case
        end = self.curves["monte_carlo"].at(case.duration)
        assert isinstance(end, SampledResult)
        notices = [notice for curve in self.curves.values() for notice in curve.notices]
        return Answer(
            self._sentence(),
            values=sampled_values(end),
            tables=[
                self._cost_table(),
                *self._design_point_table(),
                variables_table(variable_rows(case)),
            ],
            steps=[*steps_at_means(case, case.duration), counting_step(end)],
            notices=[*notices, *input_notices(case)],
            method="Monte Carlo analyses the fibre model in every sample. The other methods are "
            f"run at {SEARCHED_TIMES} times, and SORM follows {PAPER}, Eq. 2. The bands come from "
            f"a Latin hypercube of up to {MOST_HISTORIES} columns.",
            assumptions=ASSUMPTIONS,
            progress=self.progress,
        )

    def charts(self) -> list[Chart]:
        charts = [probability_chart(list(self.curves.values()))]
        if self.histories is None:
            return charts
        return [*charts, self.histories.temperature_chart(), self.histories.deflection_chart()]


def comparison_of(found: MethodCurves) -> Comparison:
    histories = None if found.histories is None else Histories(**vars(found.histories))
    return Comparison(found.case, all_reported(found.curves), histories, found.progress)


def compare_methods(case: Case, executor: Executor | None = None) -> Iterator[Comparison]:
    """P_f against time by every method, with the bands: a rough result first, then better ones."""
    methods = ("form", "sorm", "two_branch") if case._has_kink else ("form", "sorm")
    for found in method_curves(case, methods, executor, with_histories=True):
        yield comparison_of(found)
