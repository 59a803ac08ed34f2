"""The opening answers of pages, computed once by a server for all the kernels that it forks."""

import dis
import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from types import CodeType, FunctionType, ModuleType
from typing import Any

from fireworkbench.answers import Answer
from fireworkbench.cases import Case
from fireworkbench.ui._job import join_threads

_answers: dict[Hashable, tuple[Answer, str]] = {}
_filling = threading.Event()


@contextmanager
def remembering() -> Iterator[None]:
    """Keep the answer and pictures of each panel made inside. Leaving waits for their threads."""
    _filling.set()
    try:
        yield
    finally:
        join_threads()
        _filling.clear()


def is_filling() -> bool:
    return _filling.is_set()


def _names_in(code: CodeType) -> Iterator[str]:
    """The global names that the code reads."""
    yield from (step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL")
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names_in(inner)


def _is_ours(thing: Any) -> bool:
    named = isinstance(thing, type | FunctionType)
    return named and str(thing.__module__).startswith("fireworkbench.")


def _key(function: Callable[[Any], Any], case: Case) -> Hashable | None:
    """What settles the answer, or `None` if the function may depend on a notebook's own data."""
    if not isinstance(function, FunctionType) or function.__closure__:
        return None
    if not _is_ours(type(case)) or case._not_given:
        return None
    if _is_ours(function):
        return function, case
    known = function.__globals__
    used = tuple(known[name] for name in _names_in(function.__code__) if name in known)
    if function.__defaults__ or function.__kwdefaults__:
        return None
    if not all(isinstance(thing, ModuleType) or _is_ours(thing) for thing in used):
        return None
    return function.__code__, used, case


def keep(function: Callable[[Any], Any], case: Case, answer: Answer, drawn: str) -> None:
    if is_filling() and (key := _key(function, case)) is not None:
        _answers[key] = answer, drawn


def recall(function: Callable[[Any], Any], case: Case) -> tuple[Answer, str] | None:
    """The finished answer and its HTML, if they were kept."""
    return _answers.get(_key(function, case)) if _answers else None
