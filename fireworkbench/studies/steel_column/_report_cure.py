"""Beyond the paper: two tangent planes follow the kink, and the fire model stays as it is."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace

from fireworkbench._errors import InputError
from fireworkbench.answers import Answer, Result, Step, Value, beta_chart
from fireworkbench.charts import Axis, Band, Chart, Layer, Line, Rule
from fireworkbench.studies.steel_column._analysis import METHODS
from fireworkbench.studies.steel_column._analysis_comparison import RESOLVED, method_curves
from fireworkbench.studies.steel_column._analysis_searches import TwoBranches
from fireworkbench.studies.steel_column._case_panels import Case, Cure
from fireworkbench.studies.steel_column._report import LOOKS, branch_steps
from fireworkbench.studies.steel_column._report_comparison import Comparison, comparison_of


@dataclass(frozen=True, eq=False)
class Cured(Result):
    """Monte Carlo, FORM and two branches on one column."""

    comparison: Comparison

    def largest_error(self, method: str) -> float | None:
        """In β, over the times at which Monte Carlo gives β to ± 0.1."""
        time = self.comparison.worst(method)
        return None if time is None else abs(self.comparison.errors(method)[time])

    def _sentence(self) -> str:
        curves = self.comparison.curves
        if "two_branch" not in curves:
            return self.comparison._sentence()
        cost, samples = curves["two_branch"].evaluations, curves["monte_carlo"].evaluations
        if (error := self.largest_error("two_branch")) is None:
            return (
                f"Two branches took {cost:,} evaluations. Their error is not known, because there "
                f"is no time at which they have a value and {samples:,} samples give β to "
                f"± {RESOLVED}. Try more samples."
            )
        judged = self.comparison.errors("two_branch")
        words = (
            f"From {min(judged):g} to {max(judged):g} min, the largest error in β is {error:.2f} "
            "with two branches"
        )
        if (single := self.largest_error("form")) is not None:
            words += f", and {single:.2f} with FORM's single plane"
        return f"{words}. Two branches took {cost:,} evaluations, and Monte Carlo took {samples:,}."

    def _branch_steps(self) -> list[Step]:
        """At the time when FORM is worst."""
        if (time := self.comparison.worst("form")) is None:
            return []
        point = self.comparison.curves["two_branch"].at(time)
        return branch_steps(point, time) if isinstance(point, TwoBranches) else []

    def _findings(self) -> Answer:
        answer = self.comparison._findings()
        errors = [
            Value(f"error_{method}", f"Largest error in β, {METHODS[method]}", error, digits=2)
            for method in ("two_branch", "form")
            if (error := self.largest_error(method)) is not None
        ]
        return replace(
            answer,
            sentence=self._sentence(),
            values=[*errors, *answer.values],
            steps=[*answer.steps, *self._branch_steps()],
            method="FORM is run on the heating branch and on the burnout branch. Each plane is "
            "shifted to allow for the curvature of its branch, and the two are combined as a "
            "parallel system. Monte Carlo checks the result, with the fibre model in every sample.",
        )

    def _error_chart(self) -> Chart:
        compared, end = self.comparison, self.comparison.case.duration
        layers: list[Layer] = [
            Band([0, end], -RESOLVED, RESOLVED, f"± {RESOLVED}", colour="grey"),
            Rule(y=0, style="solid", colour="grey"),
        ]
        for method in compared.curves:
            if method != "monte_carlo":
                errors, (colour, style) = compared.errors(method), LOOKS[method]
                times, values = list(errors), list(errors.values())
                layers.append(
                    Line(times, values, METHODS[method], markers=True, colour=colour, style=style)
                )
        return Chart(
            "Error in β (above 0 is unsafe)",
            f"The error in β against time. {self._sentence()}",
            Axis("Time", "min", limits=(0, end)),
            Axis("β minus that of Monte Carlo"),
            layers,
        )

    def charts(self) -> list[Chart]:
        curves = {METHODS[key]: curve.beta_curve for key, curve in self.comparison.curves.items()}
        looks = {METHODS[method]: look for method, look in LOOKS.items()}
        return [beta_chart(curves, looks=looks), self._error_chart()]


def cure_kink(case: Cure, executor: Executor | None = None) -> Iterator[Cured]:
    """Two branches beside FORM and Monte Carlo: a rough result first, then better ones."""
    column = Case(**dict(case))
    if not column._has_kink:
        message = "There is a kink only if the fire load is random. Add it to the random variables."
        raise InputError(message, "random")
    results = method_curves(column, ("two_branch", "form"), executor, with_histories=False)
    return (Cured(comparison_of(found)) for found in results)
