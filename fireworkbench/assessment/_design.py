"""The protection, cover, size or load that just meets the target."""

import math
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from functools import cache
from typing import Any

from fireworkbench._errors import InputError
from fireworkbench._notice import of_weight
from fireworkbench.answers import final
from fireworkbench.assessment._assess import Task
from fireworkbench.assessment._assessment import Assessment
from fireworkbench.assessment._beta_curve import DEFAULT_SAMPLES
from fireworkbench.assessment._code_check import cold_check
from fireworkbench.assessment._compartment import Compartment
from fireworkbench.assessment._design_result import Design
from fireworkbench.assessment._loads import Loads
from fireworkbench.assessment._own_member import as_member
from fireworkbench.assessment._search import first_that_holds, least_passing_index
from fireworkbench.assessment._unknown import Unknown
from fireworkbench.members import Exposure
from fireworkbench.work import report_progress

_MOST_CHECKS = 6
_ALLOWANCE = 1.4  # half-intervals above the target, so that a fresh check will mostly confirm
_FIRST_AIM = 0.04  # in β above the target: that allowance, for a usual interval
_CLOSE = 0.025  # in β; a confirmed value this near to the aim is not worth another check
_CURE_STRIDES = (1, 3, 8, 20, 50, 120, 300)  # candidates to skip, in the search for a cure


def _strong_when_cold(unknown: Unknown, values: list[float]) -> list[float]:
    """The candidates that pass at 20 °C, or all of them if none does."""

    def passes(index: int) -> bool:
        task = unknown.set_to(values[index])
        return cold_check(as_member(task.member), task.loads).verdict != "fail"

    # More of the unknown helps at 20 °C too, except that more cover shortens the lever arm.
    last = len(values) - 1
    if passes(last):
        return values if passes(0) else values[first_that_holds(passes, 0, last) :]
    if passes(0):
        return values[: first_that_holds(lambda index: not passes(index), 0, last)]
    return values


def _large_enough(unknown: Unknown, values: list[float]) -> list[float]:
    """Without the loads that are so small that they would be taken for a slip of units."""

    def is_tiny(index: int) -> bool:
        task = unknown.set_to(values[index])
        notices = cold_check(as_member(task.member), task.loads).notices
        return any(notice.code == "units.load" for notice in notices)

    if not unknown.is_load or is_tiny(0):
        return values
    return values[: first_that_holds(is_tiny, 0, len(values))]


def _first_cure(unknown: Unknown, values: list[float], start: int) -> int | None:
    """The first index above `start` with no reason to withhold a pass, such as a thin section."""

    def is_cured(index: int) -> bool:
        report_progress()
        return not unknown.set_to(values[index]).reasons_to_withhold()

    low = start
    for high in sorted({min(start + stride, len(values) - 1) for stride in _CURE_STRIDES}):
        if high > start and is_cured(high):
            return first_that_holds(is_cured, low, high)
        low = high
    return None


def design_stages(unknown: Unknown) -> Iterator[Design]:
    """Yield the stages of the search. A value counts only once a fresh check has confirmed it."""
    target = unknown.task.target_beta
    if target is None:
        raise InputError("design needs a target. Give a Compartment, or target=…", "target")
    unknown.task.scenario()  # refuses bad input before the search begins
    values, start = unknown.candidates()
    present = values[start]
    values = _large_enough(unknown, _strong_when_cold(unknown, values))
    index = min(range(len(values)), key=lambda i: abs(values[i] - present))
    estimates: dict[float, float] = {}
    checks: dict[int, Assessment] = {}

    def stage(last: int | None = None, *, finished: bool = False) -> Design:
        ordered = {values[i]: checks[i] for i in sorted(checks, key=lambda i: i == last)}
        confirmed = finished and last is not None and checks[last].verdict == "pass"
        value = values[last] if confirmed and last is not None else None
        return Design(unknown, (values[0], values[-1]), dict(estimates), ordered, value, finished)

    @cache
    def rough(index: int) -> float:
        report_progress()
        beta = unknown.set_to(values[index]).first_estimate().beta
        estimates[values[index]] = beta = 0.0 if math.isnan(beta) else beta
        return beta

    if not math.isfinite(target):
        yield Design(unknown, (values[0], values[-1]), {}, {present: unknown.task.final()})
        return
    rough(index)
    yield stage()
    # The answer lies above `short`, which a check has refused, and no higher than `confirmed`.
    aim, short, confirmed, spare = target + _FIRST_AIM, -1, len(values), math.inf
    least = 0  # below this index, a notice withholds the pass
    for attempt in range(_MOST_CHECKS):
        found = least_passing_index(rough, aim, index, len(values), near=bool(checks))
        if found is None and checks:
            break
        index = values.index(max(estimates, key=estimates.__getitem__)) if found is None else found
        index = max(index, short + 1, least)
        if index >= confirmed:
            break
        yield stage(max(checks, default=None))
        # Streams 0 and 1 belong to the first estimate and to `assess`.
        check = checks[index] = unknown.set_to(values[index]).final(2 + attempt)
        reasons = of_weight(check.notices, "withhold")
        surplus = math.inf
        if check.point.beta is not None:
            surplus = check.beta - target - _ALLOWANCE * check.point.error
            aim = rough(index) - surplus
        if check.verdict == "pass":
            confirmed, spare = index, surplus
        else:
            short = index
            if check.cold_check is not None and check.cold_check.verdict == "fail":
                break
            if any(reason.code != "fire.before_burnout" for reason in reasons):
                if (cure := _first_cure(unknown, values, index)) is None:
                    break
                least = cure
            elif reasons:
                aim = max(aim, rough(index) + 0.2 * 2**attempt)
        if spare < _CLOSE or confirmed == least:
            break
    yield stage(confirmed if confirmed in checks else short, finished=True)


def design(
    member: Any,
    loads: Loads,
    fire: Compartment | Exposure,
    *,
    solve_for: str,
    time: float | None = None,
    target: float | None = None,
    variables: Mapping[str, Any] | None = None,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
    executor: Executor | None = None,
) -> Design:
    """The value that just gets a pass from `assess`, whose other arguments this shares.

    `solve_for` is "protection", "cover" or "encasement" (the least, in whole mm), "load" (the most
    G_k + Q_k, in the ratio given), or another number of the member, such as "depth".

    The result has the `value`, the `member` and `loads` with that value, and their assessment as
    `result`. The `value` is None if nothing gets a pass, and `result` then says why.
    """
    task = Task(member, loads, fire, time, target, variables, samples, seed, executor)
    return final(design_stages(Unknown(task, solve_for)))
