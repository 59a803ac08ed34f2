"""A calculation returns one result, or yields better and better ones. This takes either."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from fireworkbench._errors import AnalysisError, collect_notices
from fireworkbench.answers._answer import Answer, Result

_T = TypeVar("_T")


def final(estimates: Iterator[_T]) -> _T:
    """The last of a run of estimates."""
    last = deque(estimates, maxlen=1)
    if not last:
        raise AnalysisError("The calculation gave no answer.")
    return last[0]


def answers_of(calculate: Callable[[Any], Any], case: Any) -> Iterator[Answer]:
    """Each answer of `calculate(case)`, with the validity warnings so far among its notices."""

    def outcomes() -> Iterator[Any]:
        outcome = calculate(case)
        yield from outcome if isinstance(outcome, Iterator) else [outcome]

    seen: list[str] = list(getattr(case, "_input_notices", list)())
    running = outcomes()
    while True:
        with collect_notices() as notices:
            outcome = next(running, running)
            if outcome is running:
                return
            answer = outcome.answer() if isinstance(outcome, Result) else outcome
        if not isinstance(answer, Answer):
            raise TypeError(f"The function must give an Answer, not {type(answer).__name__}.")
        seen += notices
        yield replace(answer, notices=(*answer.notices, *seen))
