"""The check that ends a coding task in a notebook."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._notation import figures

__all__ = ["check_task"]

CORRECT, NOT_YET, UNSOLVED = "✓ Correct.", "✗ Not yet.", "○ This task is not solved yet."
_MOST_SHOWN = 6  # values


def check_task(
    answer: ArrayLike | Callable[[], Any] | None,
    expected: ArrayLike,
    *,
    rel: float = 0.01,
    abs: float = 0.0,
    hint: str = "",
) -> None:
    """Print whether a student's `answer` agrees with `expected`. A wrong answer does not raise.

    `answer` is a number or an array. It may also be a function without arguments that gives one,
    such as `lambda: capacity(60)`; an error in the student's code is then explained in words.
    `...` and `None` mean that the task is not solved yet. The answer is right if it differs by no
    more than `rel` times the expected value, or by no more than `abs`. The `hint` is printed
    after a wrong answer.
    """
    wanted = np.asarray(expected, dtype=np.float64)
    try:
        given = answer() if callable(answer) else answer
    except Exception as error:
        if isinstance(error, NotImplementedError) or "ellipsis" in str(error).lower():
            given = ...
        else:
            print(f"{NOT_YET} Your code stopped with {type(error).__name__}: {error}")
            return
    if _is_blank(given):
        print(f"{UNSOLVED} Replace each ... with your code, and run the cell again.")
    elif mistake := _mistake(given, wanted, np.maximum(rel * np.abs(wanted), abs)):
        print(f"{NOT_YET} {mistake} {hint}".rstrip())
    else:
        print(f"{CORRECT} Your result is {_in_words(np.asarray(given, dtype=np.float64))}.")


def _is_blank(given: Any) -> bool:
    if isinstance(given, list | tuple):
        return any(map(_is_blank, given))
    return given is None or given is ...


def _in_words(values: np.ndarray) -> str:
    shown = ", ".join(figures(value) for value in values.flat[:_MOST_SHOWN])
    return f"{shown}, and so on" if values.size > _MOST_SHOWN else shown


def _mistake(given: Any, wanted: np.ndarray, tolerance: np.ndarray) -> str:
    """What is wrong with an answer, or "" if it is right."""
    try:
        values = np.asarray(given, dtype=np.float64).squeeze()
    except (TypeError, ValueError):
        return f"Your result is a {type(given).__name__}, but the task asks for numbers."
    wanted, tolerance = wanted.squeeze(), tolerance.squeeze()
    if values.size != wanted.size:
        return f"The number of values is {values.size}, but the task asks for {wanted.size}."
    if values.shape != wanted.shape:
        return f"Your array has the shape {values.shape}, but the task asks for {wanted.shape}."
    if np.isnan(values).any():
        return "Your result is not a number. Look for 0/0, or the root or log of a negative number."
    wrong = np.flatnonzero(np.abs(values - wanted) > tolerance)
    if wrong.size == 0:
        return ""
    first = wrong[0]
    which = "Your result" if values.size == 1 else f"Value {first + 1} of your result"
    side = "high" if values.flat[first] > wanted.flat[first] else "low"
    return f"{which} is {figures(values.flat[first])}, which is too {side}."
