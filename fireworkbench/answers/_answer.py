"""The parts of an answer."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Literal

from fireworkbench._errors import AnalysisError
from fireworkbench._notation import figures
from fireworkbench._notice import of_weight
from fireworkbench.charts import Chart

Verdict = Literal["pass", "fail", "withheld"]
Cell = str | float | None


def cell_text(cell: Cell, digits: int = 4) -> str:
    """A cell for reading. `None` is a value that does not exist."""
    if cell is None:
        return "—"
    return str(cell) if isinstance(cell, str | int) else figures(cell, digits)


def _require_number(name: str, *cells: Cell) -> None:
    if any(cell is not None and not isinstance(cell, str) and math.isnan(cell) for cell in cells):
        raise AnalysisError(f"{name} could not be computed for these inputs.")


@dataclass(frozen=True)
class Value:
    """One number of an answer. `key` names it in JSON and in a schedule's columns.

    `value` is `None` where none exists, and `interval` holds its 95 % bounds.
    """

    key: str
    label: str
    value: Cell
    unit: str = ""
    _: KW_ONLY
    interval: tuple[float, float] | None = None
    digits: int = 4

    def __post_init__(self) -> None:
        _require_number(self.label, self.value, *(self.interval or ()))

    def __str__(self) -> str:
        words = f"{cell_text(self.value, self.digits)} {'' if self.value is None else self.unit}"
        if self.interval is None:
            return words.rstrip()
        low, high = (figures(bound, self.digits) for bound in self.interval)
        return f"{words.rstrip()} (95 %: {low} to {high})"


@dataclass(frozen=True)
class Table:
    """Rows under headings that name their units. Numbers are shown to `digits` figures."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    _: KW_ONLY
    digits: int = 3
    note: str = ""

    def __post_init__(self) -> None:
        for row in self.rows:
            _require_number(f"A value of “{self.title}”", *row)

    def _repr_html_(self) -> str:
        from fireworkbench.answers._html import table_html

        return table_html(self)


@dataclass(frozen=True)
class Step:
    """One line of a calculation that a second engineer can check with a calculator.

    `formula` uses the symbols of `given`, with × for every product, ² ³ or ^ for powers, and
    √(), exp(), ln(), min(), max(), Φ(), Φ⁻¹() and π. A step without `given` states a result
    that came from a solver or from sampling, and its `formula` says so in words.
    """

    symbol: str
    formula: str
    value: float
    unit: str = ""
    _: KW_ONLY
    given: Mapping[str, float] = field(default_factory=dict)
    source: str = ""

    def __post_init__(self) -> None:
        _require_number(self.symbol, self.value, *self.given.values())

    @property
    def substituted(self) -> str:
        """The formula with the numbers put in."""
        if not self.given:
            return ""

        def number(found: re.Match[str]) -> str:
            value = self.given[found[0]]
            words = figures(value, 5)
            words = re.sub(r"(\.\d*?)0*(?=×|$)", lambda end: end[1].rstrip("."), words)
            return f"({words})" if value < 0 or "×" in words else words

        names = "|".join(map(re.escape, sorted(self.given, key=len, reverse=True)))
        letter = "A-Za-zΑ-Ωα-ω0-9_"
        return re.sub(f"(?<![{letter}])(?:{names})(?![{letter}])", number, self.formula)


@dataclass(frozen=True)
class NoteSection:
    """A numbered part of a calculation note, such as "Eurocode check in fire".

    Its text is printed first, and then its steps, values, tables and charts.
    """

    title: str
    text: str = ""
    _: KW_ONLY
    steps: Sequence[Step] = ()
    values: Sequence[Value] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()


@dataclass(frozen=True)
class Answer:
    """The answer as a sentence with units, and all that stands behind it.

    `notices` are cautions about this case, and are always in view. `assumptions` hold for the
    model in general. `progress` is below 1 for an estimate that is still being refined.

    Each `Notice` is put where its weight belongs: reasons to withhold a pass come first, and
    assumptions move to `assumptions`. No answer keeps a pass beside a reason to withhold it.

    The last fields serve the calculation note and schedules:

    - `subject` names what was checked, such as "HEB 240 column". `drawing` shows it on page 1.
    - `summary` has the keys of the few `values` for page 1 and for a schedule's line.
    - `solved` has the inputs that the calculation found, by their names in the case.
    - `sections` put the working in order. What they hold is not printed a second time, so the
      same steps, tables and charts may also stand in the answer's own fields, for the page.
    - `references` are the sources, each cited in full.
    """

    sentence: str
    charts: Sequence[Chart] = ()
    _: KW_ONLY
    verdict: Verdict | None = None
    values: Sequence[Value] = ()
    tables: Sequence[Table] = ()
    steps: Sequence[Step] = ()
    notices: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    method: str = ""
    progress: float = 1.0
    subject: str = ""
    drawing: Chart | None = None
    summary: Sequence[str] = ()
    solved: Mapping[str, Any] = field(default_factory=dict, hash=False)
    sections: Sequence[NoteSection] = ()
    references: Sequence[str] = ()

    def __post_init__(self) -> None:
        reasons = of_weight(self.notices, "withhold")
        general = [*self.assumptions, *of_weight(self.notices, "assumption")]
        in_view = [*reasons, *of_weight(self.notices, "caution")]
        for name, items in ("assumptions", dict.fromkeys(general)), ("notices", in_view):
            kind = list if isinstance(getattr(self, name), list) else tuple
            object.__setattr__(self, name, kind(items))
        if reasons and self.verdict == "pass":
            object.__setattr__(self, "verdict", "withheld")
            object.__setattr__(self, "sentence", f"{self.sentence} No pass is given. {reasons[0]}")

    def _repr_html_(self) -> str:
        from fireworkbench.answers._html import answer_html

        return answer_html(self)


class Result(ABC):
    """The base of a study's frozen results, which can put themselves in words and pictures."""

    @abstractmethod
    def _findings(self) -> Answer:
        """The answer without its charts."""

    def charts(self) -> Sequence[Chart]:
        """The charts that go with this result."""
        return ()

    def answer(self, *charts: Chart) -> Answer:
        """The answer, with the given charts or else the usual ones."""
        return replace(self._findings(), charts=charts or self.charts())

    def _repr_html_(self) -> str:
        return self.answer()._repr_html_()
