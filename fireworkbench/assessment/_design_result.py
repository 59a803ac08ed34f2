"""The result of `design`, and its words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fireworkbench._notice import Notice, of_weight
from fireworkbench.answers import Answer, Result, Value, hundredths
from fireworkbench.assessment._assessment import Assessment
from fireworkbench.assessment._estimates import CEILING, FLOOR
from fireworkbench.assessment._loads import Loads
from fireworkbench.assessment._unknown import Unknown
from fireworkbench.charts import Axis, Chart, Layer, Line, Points, Rule

_NOT_CHECKED = Notice(
    "Deflection, and the cover that bond and durability need, are not checked.",
    "design.not_checked",
    "assumption",
)


@dataclass(frozen=True, eq=False)
class Design(Result):
    """The outcome of a search. `value` is None unless a fresh check has given it a pass.

    `span` is the range that was searched. `estimates` has the rough β of each value that was
    tried, and `checks` the full assessments. The last of those is `result`.
    """

    _unknown: Unknown
    span: tuple[float, float]
    estimates: Mapping[float, float]
    checks: Mapping[float, Assessment]
    value: float | None = None
    finished: bool = True

    @property
    def _last_value(self) -> float:
        return list(self.checks)[-1]

    @property
    def result(self) -> Assessment:
        """The assessment of `value`, or of the best value that was found."""
        return self.checks[self._last_value]

    @property
    def member(self) -> Any:
        """The member that `result` is for."""
        return self._unknown.set_to(self._last_value).member

    @property
    def loads(self) -> Loads:
        """The loads that `result` is for."""
        return self._unknown.set_to(self._last_value).loads

    def __repr__(self) -> str:
        return f"<Design: {self._unknown.words} = {self.value}>"

    @property
    def _target(self) -> float:
        target = self._unknown.task.target_beta
        assert target is not None
        return target

    def _amount(self, value: float) -> str:
        return f"{value:g} {self._unknown.unit}".strip()

    def _sentence(self) -> str:
        result, words = self.result, self._unknown.words
        if not math.isfinite(self._target):
            return f"{result._target_sentence()} The target sets no limit to the {words}."
        tried, found = self._amount(self._last_value), result._beta_words()
        target = f"the target of {hundredths(self._target)}"
        if not self.finished:
            return f"Still searching: a {words} of {tried} gives {found}, against {target}."
        if self.value is not None:
            most = "largest" if self.span[0] > self.span[1] else "smallest"
            sentence = (
                f"The {most} {words} with which the {result._scenario.member.name} passes is "
                f"{tried}. It gives {found}, against {target}."
            )
            if self.value == self.span[0]:
                sentence += " The check at 20 °C, or the end of the range, sets this limit."
            return sentence
        if reasons := of_weight(result.notices, "withhold"):
            return f"No {words} gets a pass. {reasons[0]} A {words} of {tried} gives {found}."
        low, high = sorted(self.span)
        return (
            f"No {words} from {low:g} to {self._amount(high)} was shown to meet {target}. The "
            f"best that was found is {tried}, with {found}."
        )

    def _searching(self) -> Answer:
        words = self._unknown.words
        enough = [value for value, beta in self.estimates.items() if beta >= self._target]
        if not enough:
            return Answer(f"Searching for the {words}. No value is enough so far.", progress=0.1)
        nearest = min(enough, key=lambda value: abs(value - self.span[0]))
        estimate = f"By a first estimate, {self._amount(nearest)} is enough."
        return Answer(f"Searching for the {words}. {estimate}", progress=0.3)

    def _findings(self) -> Answer:
        if not self.checks:
            return self._searching()
        unknown, answer = self._unknown, self.result._findings()
        values = [Value("solution", unknown.label, self.value, unknown.unit, digits=3)]
        return replace(
            answer,
            sentence=f"{self._sentence()} {self.result._check_sentence()}",
            verdict=answer.verdict if self.finished else None,
            values=[*values, *answer.values],
            notices=[*answer.notices, _NOT_CHECKED],
            method="A search with rough estimates, until a full assessment on new samples gives a "
            f"pass. The assessment: {answer.method}",
            progress=1.0 if self.finished else min(0.3 + 0.1 * len(self.checks), 0.95),
            summary=("solution", *answer.summary[:3]),
        )

    def search_chart(self) -> Chart:
        """β against the unknown: the rough estimates, and the full assessments."""
        unknown = self._unknown
        tried = {x: beta for x, beta in sorted(self.estimates.items()) if FLOOR < beta < CEILING}
        checked = [(x, c.beta) for x, c in self.checks.items() if c.point.beta is not None]
        x, y = np.reshape(checked, (-1, 2)).T
        layers: list[Layer] = [
            Line(list(tried), list(tried.values()), "Rough estimates", colour="grey", markers=True),
            Points(x, y, "Full assessments", colour="blue"),
            Rule(y=self._target, text=f"Target, {hundredths(self._target)}"),
        ]
        solution = "No solution is confirmed."
        if self.value is not None:
            layers.append(Rule(x=self.value, label="Solution", style="dotted"))
            solution = f"The solution is {self._amount(self.value)}."
        return Chart(
            "The search",
            f"β against the {unknown.words}. {solution}",
            Axis(unknown.label, unknown.unit),
            Axis("Reliability index β"),
            layers,
        )

    def charts(self) -> list[Chart]:
        search = [self.search_chart()] if self.estimates else []
        return [*search, *self.result.charts()] if self.checks else search
