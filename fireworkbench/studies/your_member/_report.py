"""The results of a case. The core gives their words and charts."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import cached_property

from fireworkbench.answers import Answer, Result, Value, Verdict, final
from fireworkbench.assessment import Assessment, Design, design_stages
from fireworkbench.charts import Chart
from fireworkbench.reliability import BetaPoint
from fireworkbench.studies.your_member import _analysis
from fireworkbench.studies.your_member._analysis import FailureCurve
from fireworkbench.studies.your_member._case import Case


@dataclass(frozen=True, eq=False)
class MemberCheck(Result):
    """A member's `curve` of β, and `alpha`, each variable's signed part in failure.

    α is positive for a variable that is high when the member fails, and the squares sum to 1.
    It is empty if failure, or survival, is too remote to describe.
    """

    case: Case
    curve: FailureCurve
    alpha: dict[str, float]
    _given: Assessment | None = field(default=None, repr=False)

    @classmethod
    def _of(cls, case: Case, result: Assessment) -> "MemberCheck":
        alpha = _analysis.alpha_by_table_names(case, result)
        return cls(case, _analysis.failure_curve(result), alpha, result)

    @cached_property
    def _result(self) -> Assessment:
        return self._given or _analysis.task_of(self.case).final()

    @property
    def point(self) -> BetaPoint:
        """β where the target applies: at the required time, or once all is cold."""
        return self.curve.points[self.curve.checked]

    @property
    def verdict(self) -> Verdict | None:
        """None for a first estimate, and if the target needs no fire resistance."""
        return self._result.verdict

    def _findings(self) -> Answer:
        return self._result._findings()

    def beta_chart(self) -> Chart:
        """β against time, with its interval."""
        return self._result._beta_chart

    def variables_chart(self) -> Chart:
        """α² of the variables that matter most."""
        return self._result._alpha_chart

    def charts(self) -> list[Chart]:
        return self._result.charts()


@dataclass(frozen=True, eq=False)
class MemberDesign(Result):
    """The outcome of a search. `value` is in mm, kN, kNm or kNm/m, and is None unless confirmed.

    `checks` are the full assessments; the last is that of `value`, or of the best that was found.
    `estimates` has the rough β of each value that was tried. `span` is the range searched.
    """

    case: Case
    span: tuple[float, float]
    estimates: dict[float, float]
    checks: Sequence[MemberCheck] = ()
    value: float | None = None
    finished: bool = True
    _given: Design | None = field(default=None, repr=False)

    @classmethod
    def _of(cls, case: Case, design: Design) -> "MemberDesign":
        checks = [
            MemberCheck._of(_analysis.solved_case(case, value), result)
            for value, result in design.checks.items()
        ]
        estimates = dict(design.estimates)
        return cls(case, design.span, estimates, checks, design.value, design.finished, design)

    @cached_property
    def _design(self) -> Design:
        return self._given or final(design_stages(_analysis.unknown_of(self.case)))

    def _findings(self) -> Answer:
        answer, design = self._design._findings(), self._design
        if not design.checks:
            return answer
        # The working is for the last value that was checked, so the note's inputs are too.
        solved = _analysis.solved_inputs(self.case, design._last_value)
        parts = []
        if self.case.solve_for == "load":
            unit = answer.values[0].unit
            for (key, load), symbol in zip(solved.items(), ("G_k", "Q_k"), strict=True):
                parts.append(Value(key, f"Of it, {symbol}", self.value and load, unit))
        return replace(answer, values=[answer.values[0], *parts, *answer.values[1:]], solved=solved)

    def search_chart(self) -> Chart:
        """β against the unknown: the rough estimates, and the full assessments."""
        return self._design.search_chart()

    def charts(self) -> list[Chart]:
        return self._design.charts()


def check_member(case: Case, *, executor: Executor | None = None) -> Iterator[MemberCheck]:
    """Yield a first estimate of β against time, and then the finished result."""
    for result in _analysis.task_of(case, executor).stages():
        yield MemberCheck._of(case, result)


def design_member(case: Case, *, executor: Executor | None = None) -> Iterator[MemberDesign]:
    """Yield the stages of the search. A value counts only once a fresh check has confirmed it."""
    for design in design_stages(_analysis.unknown_of(case, executor)):
        yield MemberDesign._of(case, design)


def assess_member(
    case: Case, *, executor: Executor | None = None
) -> Iterator[MemberCheck] | Iterator[MemberDesign]:
    """Check the member as it is, or solve for what its `solve_for` names."""
    calculate = check_member if case.solve_for == "nothing" else design_member
    return calculate(case, executor=executor)
