"""The kink in words: two random variables at a time, as in the paper's Cases 1, 2 and 3."""

import math
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from fireworkbench.answers import Answer, Result, Step, Table, Value, figures, variables_table
from fireworkbench.charts import Chart, Line
from fireworkbench.reliability import FormResult, SampledResult, SormResult
from fireworkbench.studies.steel_column._analysis import METHODS, MethodCurve, beta_point
from fireworkbench.studies.steel_column._analysis_kink import TwoVariables, two_variables
from fireworkbench.studies.steel_column._analysis_searches import Missing, TwoBranches
from fireworkbench.studies.steel_column._case import random_variables, variable_rows
from fireworkbench.studies.steel_column._case_panels import Kink
from fireworkbench.studies.steel_column._case_table import PAPER
from fireworkbench.studies.steel_column._report import (
    ASSUMPTIONS,
    branch_steps,
    counting_step,
    in_table,
    in_words,
    input_notices,
    sampled_values,
    steps_at_means,
)
from fireworkbench.studies.steel_column._report_curve import (
    FailureCurve,
    all_reported,
    point_notices,
    probability_chart,
)
from fireworkbench.studies.steel_column._report_plane import plane_chart, surface_chart


def _tangent_steps(first_order: FormResult, second_order: object) -> list[Step]:
    beta = first_order.beta
    steps = [
        Step("β", "the distance from the origin to the design point", beta),
        Step("P_FORM", "Φ(−β)", first_order.pf, given={"β": beta}, source=f"{PAPER}, Eq. 1"),
    ]
    if not isinstance(second_order, SormResult) or beta <= 0 or first_order.pf == 0:
        return steps
    psi = math.exp(-(beta**2) / 2) / math.sqrt(math.tau) / first_order.pf
    given = {"β": beta, "ψ": psi, "κ": second_order.curvatures[0]}
    return [
        *steps,
        Step("κ", "the curvature at the design point", given["κ"]),
        Step("ψ", "exp(−β²/2) / (√(2 × π) × Φ(−β))", psi, given=given, source="Eq. 3"),
        Step("P_SORM", "Φ(−β) / √(1 + ψ × κ)", second_order.pf, given=given, source="Eq. 2"),
    ]


@dataclass(frozen=True, eq=False)
class KinkPicture(TwoVariables, Result):
    """`points` holds each method's result at the case's time, and `curves` those near it."""

    curves: Mapping[str, FailureCurve]

    @property
    def _kink_in_view(self) -> float | None:
        if (fire_load := self.kink_fuel_load) is None:
            return None
        drawn = self.plane.values[self.plane.names.index("fuel_load")]
        return fire_load if drawn[0] < fire_load < drawn[-1] else None

    @property
    def _counted(self) -> SampledResult:
        sampled = self.points["monte_carlo"]
        assert isinstance(sampled, SampledResult)
        return sampled

    def _reference(self) -> tuple[str, SampledResult]:
        """The best sampled result, and the name of its method."""
        weighted = self.points.get("importance_sampling")
        if isinstance(weighted, SampledResult):
            return "importance sampling", weighted
        return "Monte Carlo", self._counted

    def _sentence(self) -> str:
        time, first_order = self.case.time, self.points["form"]
        method, sampled = self._reference()
        words = f"The probability of failure by {time:g} min is {in_words(sampled)}, by {method}."
        if isinstance(first_order, Missing):
            return f"{words} FORM has no value."
        words += f" FORM gives {in_words(first_order)}"
        if not sampled.bound and not 0.8 < (ratio := first_order.pf / sampled.pf) < 1.25:
            words += f", which is {figures(ratio, 2)} times as much"
        words += f". SORM gives {in_words(self.points['sorm'])}."
        if (fire_load := self._kink_in_view) is None:
            return words
        return (
            f"{words} Above {fire_load:.0f} MJ/m², more fuel does not raise the temperature at "
            f"{time:g} min: this is the kink."
        )

    def _steps(self) -> list[Step]:
        case, steps = self.case, steps_at_means(self.case, self.case.time)
        if (fire_load := self.kink_fuel_load) is not None:
            given = {"t": case.time, "O": case.opening_factor, "r": case.floor_ratio}
            formula, source = "t × O / (0.012 × r)", "EN 1991-1-2 Eq. A.7 with t_max = t"
            steps.append(Step("e_kink", formula, fire_load, "MJ/m²", given=given, source=source))
        if isinstance(first_order := self.points["form"], FormResult):
            steps += _tangent_steps(first_order, self.points["sorm"])
        if isinstance(both := self.points.get("two_branch"), TwoBranches):
            steps += branch_steps(both, case.time)
        return [*steps, counting_step(self._counted)]

    def _notices(self) -> list[str]:
        notices: list[str] = []
        for method, point in self.points.items():
            if method in self.curves:
                notices += self.curves[method].notices
            else:
                notices += point_notices(MethodCurve(method, np.array([self.case.time]), [point]))
        return [*notices, *input_notices(self.case)]

    def _findings(self) -> Answer:
        case = self.case
        method, sampled = self._reference()
        approximations = [
            Value(
                f"pf_{key}",
                f"P_f by {METHODS[key]}",
                getattr(self.points[key], "pf", None),
                digits=3,
            )
            for key in ("form", "sorm", "two_branch")
            if key in self.points
        ]
        rows = [
            (METHODS[key], in_table(point), beta_point(point).beta, point.evaluations)
            for key, point in self.points.items()
        ]
        headings = ("Method", "P_f", "β", "Evaluations")
        return Answer(
            self._sentence(),
            values=[*sampled_values(sampled, method), *approximations],
            tables=[
                Table(f"Each method at {case.time:g} min", headings, rows),
                variables_table(variable_rows(case)),
            ],
            steps=self._steps(),
            notices=self._notices(),
            method="FORM, SORM and Monte Carlo all use one limit state: the critical temperature "
            "of the column minus the highest steel temperature so far.",
            assumptions=ASSUMPTIONS,
            progress=self.progress,
        )

    def limit_state(self) -> Chart:
        """The samples, the limit state, the design point, the tangent and the parabola."""
        chart = plane_chart(self, self._sentence())
        if (fire_load := self._kink_in_view) is None:
            return chart
        u = float(random_variables(self.case)["fuel_load"].to_standard(fire_load))
        across, up = self.plane.u
        if self.case.across == "fuel_load":
            x, y = np.array([u, u]), up[[-1, 0]]
        else:
            x, y = across[[0, -1]], np.array([u, u])
        words = f"Kink at {fire_load:.0f} MJ/m²"
        return chart.adding(Line(x, y, text=words, style="dotted", width=1.2, colour="black"))

    def response_surface(self) -> Chart:
        """The response against the two variables, in perspective."""
        return surface_chart(self)

    def charts(self) -> list[Chart]:
        charts = [self.limit_state(), self.response_surface()]
        if self.curves:
            charts.append(probability_chart(list(self.curves.values()), log=True))
        return charts


def picture_kink(case: Kink, executor: Executor | None = None) -> Iterator[KinkPicture]:
    """The limit state and the response surface at once, then P_f at the times nearby."""
    for found in two_variables(case, executor):
        yield KinkPicture(**vars(replace(found, curves=all_reported(found.curves))))
