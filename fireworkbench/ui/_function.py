"""A plain function as a panel: its arguments are the inputs, and its figure is the answer."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from numbers import Integral, Real
from typing import Any, Literal, get_args, get_origin

from pydantic import create_model
from pydantic.fields import FieldInfo

from fireworkbench import cases
from fireworkbench._errors import InputError
from fireworkbench.answers import Answer
from fireworkbench.charts import Chart, chart_of_figure
from fireworkbench.charts.canvas import matplotlib_lock

_LARGEST = 10**15  # that may be typed, where the function states no limit
_HOW = "Give it a number, a text, True or False, or a declaration such as quantity(...)."


def _number(default: float, label: str, annotation: Any) -> Any:
    """The slider runs from a tenth of the default to three times it. The box takes any number."""
    low, high = sorted((default / 10, 3 * default)) if default else (-10, 10)
    limits: dict[str, Any] = {"low": -_LARGEST, "high": _LARGEST}
    if annotation is float or not isinstance(default, Integral):
        return cases.quantity(default, label, **limits, drag=(low, high))
    drag = round(low) or (1 if default > 0 else 0), round(high)
    if annotation is int:
        return cases.count(int(default), label, **limits, drag=drag)
    return cases.quantity(default, label, **limits, drag=drag, step=max((high - low) // 200, 1))


def _declaration(argument: inspect.Parameter) -> Any:
    name, default = argument.name, argument.default
    words = name.replace("_", " ")
    label = words[0].upper() + words[1:] if len(name.split("_")[0]) > 1 else name
    if name.startswith("_") or hasattr(cases.Case, name):
        raise InputError(f"A panel cannot have an input called {name}. Rename the argument.", name)
    if default is argument.empty:
        raise InputError(f"The argument {name} has no default value. {_HOW}", name)
    if isinstance(default, FieldInfo):
        return default
    if get_origin(argument.annotation) is Literal:
        return cases.choice(default, label, {o: str(o) for o in get_args(argument.annotation)})
    if isinstance(default, bool):
        return cases.flag(default, label)
    if isinstance(default, Real):
        return _number(default, label, argument.annotation)  # type: ignore[arg-type]
    if isinstance(default, str):
        return cases.text(default, label)
    raise InputError(f"There is no control for the default of the argument {name}. {_HOW}", name)


def case_and_function(plain: Callable[..., Any]) -> tuple[cases.Case, Callable[[Any], Any]]:
    """A case with a field for each argument of `plain`, and `plain` as a function of that case."""
    arguments = [
        argument
        for argument in inspect.signature(plain, eval_str=True).parameters.values()
        if argument.kind not in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD)
    ]
    fields: dict[str, Any] = {
        argument.name: (Any, _declaration(argument)) for argument in arguments
    }
    name = getattr(plain, "__name__", "")
    made = create_model(name if name.isidentifier() else "figure", __base__=cases.Case, **fields)
    # A default of 10 may be a number of samples, for range(), or a length that may become 10.5.
    whole = {argument.name for argument in arguments if isinstance(argument.default, Integral)}

    def function(case: cases.Case) -> Any:
        values = dict(case)
        for key in whole:
            if isinstance(values[key], float) and values[key].is_integer():
                values[key] = int(values[key])
        with matplotlib_lock, ExitStack() as held:
            if pyplot := sys.modules.get("matplotlib.pyplot"):
                held.enter_context(pyplot.ioff())  # or the notebook would show the figure too
                held.callback(_close_new_figures, pyplot, pyplot.get_fignums())
            return plain(**values)

    return made(), function


def _close_new_figures(pyplot: Any, before: list[int]) -> None:
    for number in set(pyplot.get_fignums()) - set(before):
        pyplot.close(number)


def _as_answer(outcome: Any) -> Any:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    if outcome is None:
        raise InputError("The function returned nothing. End it with “return figure”.")
    if isinstance(outcome, Figure | Axes):
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(outcome.figure)
        outcome = chart_of_figure(outcome.figure)
    return Answer("", [outcome]) if isinstance(outcome, Chart) else outcome


def giving_answers(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """The same function, but a figure or a chart that it gives becomes an answer."""

    def answering(case: Any) -> Any:
        outcome = function(case)
        return map(_as_answer, outcome) if isinstance(outcome, Iterator) else _as_answer(outcome)

    return answering
