"""A calculation that keeps its working, so that one piece of code gives numbers and steps."""

import re
from typing import Any, NamedTuple, TypeVar

import numpy as np

from fireworkbench.answers import Step

_SYMBOL = re.compile(r"[A-Za-zΑ-Ωα-ω][A-Za-zΑ-Ωα-ω0-9_]*(?:,[A-Za-z0-9]+)*")
_T = TypeVar("_T")


class _Line(NamedTuple):
    symbol: str
    formula: str
    value: Any
    unit: str
    given: dict[str, Any]
    source: str


class Working:
    """The lines of a calculation. Values may be arrays, unless `steps` is called."""

    def __init__(self, **inputs: Any) -> None:
        self._known = inputs
        self._lines: list[_Line] = []

    def __getitem__(self, symbol: str) -> Any:
        return self._known[symbol]

    def know(self, **inputs: Any) -> None:
        """Name values that later formulas use, without a line of their own."""
        self._known.update(inputs)

    def state(self, symbol: str, words: str, value: _T, unit: str = "", source: str = "") -> _T:
        """Add a value that comes from a table or a solver, and return it."""
        self._lines.append(_Line(symbol, words, value, unit, {}, source))
        self._known[symbol] = value
        return value

    def step(self, symbol: str, formula: str, value: _T, unit: str = "", source: str = "") -> _T:
        """Add a value with its formula in symbols that are already known, and return it."""
        used = [name for name in _SYMBOL.findall(formula) if name in self._known]
        given = {name: self._known[name] for name in used}
        self._lines.append(_Line(symbol, formula, value, unit, given, source))
        self._known[symbol] = value
        return value

    def steps(self) -> list[Step]:
        return [
            Step(
                line.symbol,
                line.formula,
                int(line.value) if isinstance(line.value, np.integer) else float(line.value),
                line.unit,
                given={name: float(value) for name, value in line.given.items()},
                source=line.source,
            )
            for line in self._lines
        ]
