"""The rows of a member schedule as cases. A fault in a row stays in that row."""

import dataclasses
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain, repeat
from typing import Any

from fireworkbench._errors import InputError
from fireworkbench._notation import with_unit
from fireworkbench._notice import Notice
from fireworkbench.answers import Cell
from fireworkbench.cases import (
    Case,
    Choice,
    Input,
    Quantities,
    Quantity,
    Subset,
    Text,
    ambiguous,
    is_load_unit,
    is_unit,
    numeral,
    split_unit,
    unit_factor,
)
from fireworkbench.files._cells import Percentage
from fireworkbench.files._export import unguard_formulas
from fireworkbench.files._grid import Grid, Row
from fireworkbench.files._schedule_headings import (
    Heading,
    Headings,
    UnknownHeadingError,
    letters_of,
)
from fireworkbench.files._schedule_layout import Layout, check_study, find_layout
from fireworkbench.files._schedule_shorthand import Shorthand
from fireworkbench.files._source import AmbiguousFileError, Source

_MOST_PROBLEMS = 30  # in one message
_NO_VALUE = re.compile(r"'?[-–—]+|n/?a", re.IGNORECASE)
_EXAMPLES = {
    "section": "Write a rectangle as 300x400 (width by depth), or a circle as Ø400.",
    "bars": "Write the bars of a column or a beam as 4H20, and those of a slab as H12@150.",
}


@dataclass(frozen=True)
class Member:
    """A row's cells by heading, with its case or else its error."""

    name: str
    cells: dict[str, Cell]
    case: Case | None = None
    error: str = ""
    notices: tuple[Notice, ...] = ()
    headings: Mapping[str, str] = dataclasses.field(
        default_factory=dict
    )  # of the cell that gave an input


def as_cell(kind: Input, value: Any) -> Cell:
    """An input as a schedule holds it: numbers in full, and choices as in a case file."""
    if isinstance(kind, Quantities | Subset):
        return "; ".join(map(str, value))
    if isinstance(kind, Quantity | Choice):
        return str(value) if isinstance(value, bool) else value
    return kind.show(value)


class _RowReader:
    """Reads one row. `numbers` knows the file's decimal mark, and `uses` gathers for the whole
    file which inputs each column gave."""

    def __init__(self, base: Case, numbers: Grid, uses: dict[Heading, dict[str, None]]) -> None:
        self.base, self.numbers, self.uses = base, numbers, uses
        self.inputs = base._inputs()
        self.values: dict[str, Any] = {}
        self.cells: dict[str, Cell] = {}
        self.headings: dict[str, str] = {}
        self.given: set[str] = set()  # by a cell that is not blank
        self.templated: set[str] = set()  # by a column that is headed as in a template
        self.faults: list[str] = []
        self.notices: list[Notice] = []
        self._shorthand = Shorthand(self.applying, self.values, self._parse)

    def applying(self, further: Mapping[str, Any]) -> dict[str, Input]:
        """The inputs that have an effect, by what the row has given so far."""
        given = self.base._completed({**self.values, **further}, stored=False)
        return {name: self.inputs[name] for name in self.base._applying(dict(self.base) | given)}

    def read(self, filled: list[tuple[Heading, str]]) -> None:
        """Choices come first, since they decide what the other columns stand for."""

        def turn(pair: tuple[Heading, str]) -> int:
            column, cell = pair
            if self._is_blank(column, cell):
                return 5
            if column.shorthand:
                return 2 if column.shorthand == "section" else 4
            if len(column.fields) == 1:
                return 0
            return 3 if isinstance(self.inputs[column.fields[0]], Quantity) else 1

        for column, cell in sorted(filled, key=turn):
            try:
                if self._is_blank(column, cell):
                    self._read_blank(column)
                else:
                    self._take(column, self._read_cell(column, cell))
            except InputError as error:
                self.faults.append(str(error))
            self._repeat(column, cell)

    def _is_blank(self, column: Heading, cell: str) -> bool:
        if not cell or not _NO_VALUE.fullmatch(cell):
            return not cell
        kinds = [self.inputs[field] for field in column.fields]
        return not any(
            isinstance(kind, Text) or (isinstance(kind, Choice) and cell in kind.options)
            for kind in kinds
        )

    def _in_effect(self, column: Heading) -> tuple[str, ...]:
        """The best matches of a column among the inputs that have an effect."""
        applying = self.applying({})
        groups = (tuple(field for field in group if field in applying) for group in column.choices)
        return next(filter(None, groups), ())

    def _read_blank(self, column: Heading) -> None:
        """A blank cell is never filled from the base case, unless its input has no effect."""
        if self.faults and (column.shorthand or any(self.inputs[f].when for f in column.fields)):
            return  # The cell that decides whether it has an effect may be the faulty one.
        advice = "Fill it in, or delete the column to use the base case for every member."
        if column.shorthand and self._shorthand.needs(column.shorthand):
            raise InputError(f"{column.written} is blank. {advice}")
        if column.shorthand and self.uses.get(column, {}).keys() - set(column.fields):
            return  # The column holds sections or bars, which this member does not need.
        for field in self._in_effect(column)[:1]:
            try:
                if field not in self.values:
                    self.values[field] = self.inputs[field].parse(field, "")  # as text may be
            except InputError:
                raise InputError(f"{field} is blank. {advice}", field) from None

    def _read_cell(self, column: Heading, cell: str) -> dict[str, Any]:
        values = None
        if column.shorthand == "section":
            values = self._shorthand.section(cell, column.unit)
        elif column.shorthand or any(field.endswith("bar_diameter") for field in column.fields):
            values = self._shorthand.bars(cell)
        if values is not None:
            self.notices += _bar_notices(values)
            return values
        fields = column.fields if len(column.fields) == 1 else list(self._in_effect(column))
        if column.graded and not numeral(split_unit(cell)[0]):
            # "Concrete" may also be the label of a scatter, but C30/37 is a strength.
            applying = self.applying({})
            graded = [field for field in column.graded if field in applying]
            fields = list(dict.fromkeys([*graded, *fields]))
        readings, errors = {}, []
        for field in fields or column.fields[:1]:
            try:
                readings[field] = self._parse(field, cell, column.unit)
            except InputError as error:
                errors.append(error)
        if len(readings) > 1:
            either = " or ".join(map(repr, readings))
            raise InputError(f"The column {column.written!r} is ambiguous; head it {either}.")
        if readings:
            return readings
        if column.shorthand and not (errors and numeral(cell)):
            problem = f"{column.written} is {cell!r:.40}, which does not fit this member"
            raise InputError(f"{problem}{self._kind_of_member()}. {_EXAMPLES[column.shorthand]}")
        raise errors[0]

    def _kind_of_member(self) -> str:
        if (kind := self.inputs.get("member")) is None:
            return ""
        if "member" in self.values:
            return f" ({kind.show(self.values['member'])})"
        return f" ({kind.show(dict(self.base)['member'])}, from the base case)"

    def _take(self, column: Heading, values: dict[str, Any]) -> None:
        self.uses.setdefault(column, {}).update(dict.fromkeys(values))
        self.given.update(values)
        self.templated.update(name for name in values if column.written.partition(" (")[0] == name)
        if len(values) == 1:
            self.headings.update(dict.fromkeys(values, column.text))
        for field, value in values.items():
            if self.values.setdefault(field, value) != value:
                both = " and ".join(
                    self.inputs[field].brief(v) for v in (self.values[field], value)
                )
                raise InputError(f"Two cells give {field}, as {both}. Keep one.", field)

    def _number(self, field: str, digits: str) -> float | None:
        try:
            return self.numbers.number(digits)
        except AmbiguousFileError:
            raise ambiguous(field, digits) from None

    def _parse(self, field: str, cell: str, unit: str) -> Any:
        kind = self.inputs[field]
        if isinstance(kind, Quantity):
            if isinstance(cell, Percentage) and kind.unit == "%":
                return kind.check(field, round(100 * float(cell), 12))
            value = kind.read(field, cell, unit, self._number)
            if kind.grade == "mean concrete" and "/" in cell and not split_unit(cell)[1]:
                words = f"{cell} was read as a mean strength of {value:g} MPa, which is f_ck + 8."
                self.notices.append(Notice(words, "schedule.mean_strength"))
            return value
        if isinstance(kind, Quantities):
            return kind.read(field, unguard_formulas(str(cell)), unit)
        if type(kind) is Choice and (read := numeral(cell)) and read[0] in kind.options:
            return kind.check(field, read[0])
        return kind.parse(field, unguard_formulas(str(cell)))

    def _repeat(self, column: Heading, cell: str) -> None:
        """The cell for the results, written so that it means the same if they are run again."""
        field = column.fields[0] if len(column.fields) == 1 and not column.shorthand else ""
        repeated: Cell = unguard_formulas(cell)
        if any(isinstance(self.inputs[name], Quantity) for name in column.fields):
            digits, unit = split_unit(cell)
            try:
                is_quantity = not unit or is_unit(unit)
                if is_quantity and (number := self.numbers.number(digits)) is not None:
                    repeated = f"{number!r} {unit}" if unit else number
            except AmbiguousFileError:
                repeated = f"{cell} ?"
        gave_bars = field.endswith("bar_diameter") and not numeral(cell)
        if cell and field in self.values and not (gave_bars or self._is_converted(column, field)):
            repeated = as_cell(self.inputs[field], self.values[field])
        self.cells[column.text] = repeated

    def _is_converted(self, column: Heading, field: str) -> bool:
        return bool(column.unit) and unit_factor(column.unit, self.inputs[field].unit) != 1


def _bar_notices(values: Mapping[str, Any]) -> list[Notice]:
    if max(values.get("bars_across", 0), values.get("bars_per_face", 0)) <= 2:
        return []
    words = "The bars were arranged with the same number along each face."
    return [Notice(words, "schedule.bar_layout")]


def _unused_values(
    case: Case, base: Case, given: Collection[str], templated: Collection[str]
) -> Iterator[Notice]:
    """Values that the row gives in vain. They may show that the wrong member was checked.

    A template has a cell for every input. Those that still hold the base case's value do not count.
    """
    inputs, values = case._inputs(), dict(case)
    applying = case._applying(values)
    inherited = [name for name in applying if name in case._not_given]
    loads = [name for name in inherited if is_load_unit(inputs[name].unit)]
    unused: dict[str, list[Input]] = {}
    for name, kind in inputs.items():
        untouched = name in templated and values[name] == getattr(base, name)
        if name in given and name not in applying and not untouched:
            unused.setdefault(_cause_of_no_effect(name, inputs, values), []).append(kind)
    for cause, kinds in unused.items():
        labels = ", ".join(f"“{kind.label}”" for kind in kinds)
        reason = f"{inputs[cause].label} = {inputs[cause].brief(values[cause])}"
        problem = f"The row gives {labels}, but this has no effect when {reason}."
        if cause in inherited:
            advice = f"That choice comes from the base case. Change it, or add a column {cause!r}."
            yield Notice(f"{problem} {advice}", "schedule.wrong_base", "withhold")
        elif loads and any(is_load_unit(kind.unit) for kind in kinds):
            columns = " and ".join(with_unit(name, inputs[name].unit) for name in loads)
            advice = f"The base case's load was used. Give {columns}."
            yield Notice(f"{problem} {advice}", "schedule.load_not_used", "withhold")
        else:
            yield Notice(problem, "schedule.value_not_used")


def _cause_of_no_effect(name: str, inputs: Mapping[str, Input], values: Mapping[str, Any]) -> str:
    """The choice that hides an input, or nothing if the input has an effect."""
    for other, wanted in inputs[name].when.items():
        if cause := _cause_of_no_effect(other, inputs, values):
            return cause
        if values[other] not in wanted:
            return other
    return "" if inputs[name].applies(values) else list(inputs[name].unless)[-1]


def _member(row: Row, layout: Layout, reader: _RowReader) -> Member:
    columns, base = layout.columns, reader.base
    name = layout.grid.place(row.line).capitalize()
    stray = "".join(row.cells[len(columns) :])
    pairs = list(zip(columns, chain(row.cells, repeat("")), strict=False))
    for column, cell in pairs:
        if column.role in ("input", "note"):
            reader.cells[column.text] = unguard_formulas(cell)
        elif column.role == "name" and cell:
            name = unguard_formulas(cell)
        elif column.role == "none":
            stray += cell
    if stray:
        error = f"{stray!r:.40} stands under no heading; the row may have a separator too many."
        # Written without the stray cell, the row would run again with its values out of place.
        cells: dict[str, Cell] = {heading: f"{cell} ?" for heading, cell in reader.cells.items()}
        return Member(name, cells, error=error)
    try:
        for cell in (cell for column, cell in pairs if column.role == "study"):
            check_study(cell, base.study, "row")
        reader.read([(column, cell) for column, cell in pairs if column.role == "input"])
        if not reader.faults and not layout.problems:
            case = base._with_row(reader.values)
            notices = (*reader.notices, *_unused_values(case, base, reader.given, reader.templated))
            return Member(name, reader.cells, case, notices=notices, headings=reader.headings)
    except InputError as error:
        reader.faults.append(str(error))
    except Exception as error:  # from a rule of the user's own case
        reader.faults.append(f"The case could not be checked: {type(error).__name__}: {error}")
    return Member(name, reader.cells, error=" ".join(dict.fromkeys(reader.faults)))


def _refusal(layout: Layout, members: list[Member]) -> InputError:
    """All that is wrong with a file that cannot be run, so that one round of edits mends it."""
    problems = [str(problem) for problem in layout.problems]
    problems += [f"{member.name:.60}: {member.error}" for member in members if member.error]
    if len(problems) > 1:
        lines = [f"({n}) {words}" for n, words in enumerate(problems[:_MOST_PROBLEMS], 1)]
        problems = [f"{layout.grid.name} has {len(problems)} problems.", *lines]
    if any(isinstance(problem, UnknownHeadingError) for problem in layout.problems):
        problems.append("To keep a column as a note, begin its heading with #.")
    between = "\n" if problems[2:] else " "
    return InputError(between.join(problems), layout.problems[0].field)


def _reading_notices(
    layout: Layout, uses: dict[Heading, dict[str, None]], inputs: Mapping[str, Input]
) -> Iterator[Notice]:
    """How each heading was understood, unless it is the input's own name or label."""
    readings = []
    for column in layout.columns:
        fields = list(uses.get(column, ()))
        units = {inputs[field].unit for field in fields} - {""}
        converted = [u for u in units if column.unit and unit_factor(column.unit, u) != 1]
        plain = all(
            column.written.startswith(field)
            or letters_of(column.written).startswith(letters_of(inputs[field].label))
            for field in fields
        )
        if fields and (converted or not plain):
            labels = " and ".join(dict.fromkeys(inputs[field].label for field in fields))
            if column.shorthand and fields[1:]:
                labels = f"each member's {column.shorthand}"
            ending = f", converted to {converted[0]}" if converted else ""
            readings.append(f"{column.written!r} as {labels}{ending}")
    if readings:
        yield Notice(f"These columns were read: {'; '.join(readings)}.", "schedule.headings")


def read_members(source: Source, base: Case, name: str) -> tuple[list[Member], list[str]]:
    """The members of a schedule, and notices about the whole file."""
    headings = Headings(type(base))
    inputs = headings.inputs
    layout = find_layout(source, name, headings, base.study)

    # Only the numbers may show the decimal mark: a member named 1.2 says nothing about 1.050.
    counted = [
        any(isinstance(inputs[field], Quantity) for field in column.fields)
        for column in layout.columns
    ]
    measures = [
        Row(line, [split_unit(cell)[0] for cell, kept in zip(cells, counted, strict=False) if kept])
        for line, cells in layout.body
    ]
    numbers = replace(layout.grid, rows=measures)
    uses: dict[Heading, dict[str, None]] = {}
    members = [_member(row, layout, _RowReader(base, numbers, uses)) for row in layout.body]
    if layout.problems:
        raise _refusal(layout, members)

    notices = [*layout.notices, *_reading_notices(layout, uses, inputs)]
    cases = [member.case for member in members if member.case is not None]
    applying = {field for case in cases for field in case._applying(dict(case))}
    idle = [field for fields in uses.values() for field in fields if field not in applying]
    if idle and cases:
        words = f"Columns with no effect on any member, given its other inputs: {', '.join(idle)}."
        notices.append(Notice(words, "schedule.columns_not_used"))
    return members, notices
