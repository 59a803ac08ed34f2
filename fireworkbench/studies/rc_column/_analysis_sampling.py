"""Plain Monte Carlo at one time, as the paper did it, beside importance sampling."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass

from fireworkbench.reliability import monte_carlo_progress
from fireworkbench.studies.rc_column._analysis import PRECISION, Estimate, estimate_at
from fireworkbench.studies.rc_column._case import PlainSampling
from fireworkbench.studies.rc_column._method import mean_fire_minutes
from fireworkbench.studies.rc_column._method_limit_state import limit_state, problem_of

# Beyond this many samples, importance sampling is made as precise as the count.
_MANY_SAMPLES, _FINE_PRECISION = 10**6, 0.005


@dataclass(frozen=True, eq=False)
class TwoEstimates:
    """`history` holds the plain estimate as it grew; `plain` is the last of them."""

    case: PlainSampling
    history: tuple[Estimate, ...]
    failures: int
    importance: Estimate

    @property
    def plain(self) -> Estimate:
        return self.history[-1]

    @property
    def agree(self) -> bool:
        """Whether the two 95 % intervals overlap."""
        lows, highs = zip(self.plain.interval, self.importance.interval, strict=True)
        return max(lows) <= min(highs)


def two_estimates(case: PlainSampling, executor: Executor | None) -> Iterator[TwoEstimates]:
    """Count failures in seeded blocks, and yield both estimates as the count grows."""
    problem = problem_of(limit_state(case, float(mean_fire_minutes(case, case.duration))))
    precision = _FINE_PRECISION if case.samples > _MANY_SAMPLES else PRECISION
    importance = estimate_at(problem, case.seed, precision, executor)
    history: list[Estimate] = []
    for curve in monte_carlo_progress(problem, case.samples, case.seed, executor):
        latest = Estimate._of(curve[0])
        yield TwoEstimates(case, (*history, latest), curve[0].failures, importance)
        if not history or latest.evaluations >= 1.5 * history[-1].evaluations:
            history.append(latest)
