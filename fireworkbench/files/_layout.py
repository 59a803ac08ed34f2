"""Where a table's numbers start, and what the rows above them say of each column."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from fireworkbench.files._cells import STAMP, is_date, is_datum
from fireworkbench.files._grid import Grid, Row
from fireworkbench.files._source import refuse
from fireworkbench.files._units import TEMPERATURES, names_time, split_cell, split_heading, unit_of

_MOST_HEADING_ROWS = 6
_MISSING = re.compile(
    r"[-+–—*?.]*|#[A-Z][A-Z /0]*[!?]?|[-+]?(?i:nan|inf|infinity)|"
    r"(?i:n[./]?a\.?|null|none|open|over|err|error|missing)"
)
_REMARK = re.compile(r"(comment|note|remark|event|observation|status|flag)", re.IGNORECASE)
_NO_UNIT = re.compile(r"[(\[]?-+[)\]]?|units?:?|[dmy]{2,4}[-/.][dmy]{2,4}[-/.].*", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    index: int
    label: str  # unlike that of any other column
    names: tuple[str, ...]  # all that it may be called
    units: tuple[str, ...]  # more than one if the headings disagree
    unit_is_sure: bool
    holds: str  # "numbers", "clock", "dates", "text" or "nothing", by its first rows
    is_time: bool  # by its name

    @property
    def unit(self) -> str:
        return self.units[0] if len(self.units) == 1 else ""


@dataclass(frozen=True)
class Layout:
    columns: list[Column]
    first_line: int  # of the data
    headings: list[Row]
    passed_over: list[int]  # lines of numbers above the headings


def find_layout(grid: Grid) -> Layout:
    rows = _first_rows(grid)
    data = [{i for i, cell in enumerate(row.cells) if _is_data(cell)} for row in rows]
    counts = Counter(index for indices in data for index in indices)
    if not counts:
        raise refuse(f"{grid.name} has no columns of numbers; it starts {rows[0].cells[0]!r:.60}.")
    most = max(counts.values())
    numeric = {index for index, count in counts.items() if count > most / 10}
    pairs = pairwise(data)
    key = min({i for above, below in pairs for i in above & below} & numeric or numeric)
    start = _start(rows, [key in indices for indices in data], numeric)
    body = rows[start:]
    headings = [row for row in rows[:start] if _is_full(row, numeric)][-_MOST_HEADING_ROWS:]
    if grid.delimiter == " ":  # names that do not match the columns one for one would mislabel them
        headings = [row for row in headings if len(row.cells) == grid.width]
    above = [row for row in rows[:start] if not any(map(_is_word, row.cells))]
    passed_over = [
        row.line for row in above if row not in headings and sum(map(_is_data, row.cells)) > 1
    ]
    if len(numeric) == 1 and _weight(headings, numeric) < 2:
        passed_over += [rows[i].line for i in range(start) if key in data[i]]
        headings = [row for row in headings if row.line not in passed_over]
    headings = _fitted(grid, headings, body)
    passed_over = sorted({*passed_over, *_unused_data(rows[:start], headings)})
    return Layout(_columns(headings, body), body[0].line, headings, passed_over)


def _fitted(grid: Grid, headings: list[Row], body: list[Row]) -> list[Row]:
    """The headings, with one name for each column. Names that have slipped sideways are refused."""
    if grid.sheet or not headings:
        return headings
    width = max(grid.width, *(len(row.cells) for row in body))
    headings = [_rejoined(row, width, grid.delimiter) for row in headings]
    main = _main_row([row for row in headings if not _is_unit_row(row)] or headings)
    surplus = main.cells[width:]
    if not all(_REMARK.match(cell) or not cell for cell in surplus):
        found = f"has {len(main.cells)} names for {width} columns, so it is unclear which is which"
        advice = "Give each column one name, and put a name in quotes if it holds the separator."
        raise refuse(f"{grid.name}, {grid.place(main.line)} {found}. {advice}")
    return [row for row in headings if len(row.cells) <= max(width, len(main.cells))]


def _rejoined(row: Row, width: int, delimiter: str) -> Row:
    """A row of too many names, if a separator has cut one such as "TC (2.5,2.0)" or "Gas, °C"."""
    if len(row.cells) <= width:
        return row
    cells: list[str] = []
    for cell in row.cells:
        last = cells[-1] if cells else ""
        unclosed = sum(map(last.count, "([{")) > sum(map(last.count, ")]}"))
        own_unit = last and not unit_of(last) and len(cell) > 1 and unit_of(cell)
        if unclosed or own_unit:
            cells[-1] += delimiter + cell
        elif cell or delimiter != "\t":  # Further tabs only line the names up.
            cells.append(cell)
    return Row(row.line, cells) if len(cells) == width else row


def _unused_data(above: list[Row], headings: list[Row]) -> list[int]:
    """Lines between the headings and the data that hold a number, and may be mistyped data."""
    wordy = [row.line for row in headings if not any(map(_is_data, row.cells))]
    lines = []
    for row in above:
        starts_with_a_number = re.match(r"[-+.]?\d", row.cells[0])
        mistyped = any(map(_is_data, row.cells)) and re.match(r"[Oo]\b|.*\d", row.cells[0])
        if row.line > max(wordy, default=0) and (starts_with_a_number or (wordy and mistyped)):
            lines.append(row.line)
    return [line for line in lines if wordy or line == above[-1].line]


def _first_rows(grid: Grid) -> list[Row]:
    rows, cells = [], 0
    for row in grid:
        rows.append(row)
        cells += len(row.cells)
        if len(rows) >= 1000 or (cells > 20_000 and len(rows) >= 20):
            break
    return rows


def _is_data(cell: str) -> bool:
    return is_datum(split_cell(cell)[0])


def _is_word(cell: str) -> bool:
    return not _is_data(cell) and not _MISSING.fullmatch(cell)


def _is_full(row: Row, numeric: set[int]) -> bool:
    """Whether the row has a cell above enough of the numbers to be headings, and not a title."""
    filled = sum(bool(cell) for index, cell in enumerate(row.cells) if index in numeric)
    return filled > len(numeric) / 2 or filled > 1 or (filled == 1 and _is_unit_row(row))


def _is_unit_row(row: Row) -> bool:
    cells = [cell for cell in row.cells if cell]
    units = [cell for cell in cells if unit_of(cell)]
    blanks = sum(bool(_NO_UNIT.fullmatch(cell)) for cell in cells)
    mostly = bool(units) and len(units) + blanks > len(cells) / 2
    return mostly and not any(map(names_time, cells)) and not any(map(_is_data, cells))


def _weight(rows: list[Row], numeric: set[int]) -> int:
    """How much rows of text look like headings: 2 with a time or a unit, 1 if full, or 0."""
    full = [row for row in rows if _is_full(row, numeric)]
    if any(names_time(cell) or split_heading(cell)[1] for row in full for cell in row.cells):
        return 2
    return int(bool(full))


def _start(rows: list[Row], keyed: list[bool], numeric: set[int]) -> int:
    """The first row of data. A title block may hold numbers too, but has headings below it."""
    runs = [list(run) for is_data, run in groupby(range(len(rows)), keyed.__getitem__) if is_data]
    start = runs[0][0]
    weight = _weight(rows[:start], numeric)
    for before, run in pairwise(runs):
        between = rows[before[-1] + 1 : run[0]]
        later = _weight(between, numeric)
        labelled = _is_word(rows[start].cells[0])
        short = before[-1] - start < 3
        if later == 2:
            repeated = any(row.cells == between[-1].cells for row in rows[:start])
            moves = not repeated and ((short or labelled) and (weight < 2 or len(numeric) > 1))
            moves = moves and (weight < 2 or any(map(names_time, between[0].cells)))
        else:
            titled = labelled and short and all(map(_is_word, between[-1].cells))
            several = len(numeric) > 1 and (labelled or before[-1] == start)
            moves = later > weight and (several or titled)
        if moves:
            start, weight = run[0], later
    # The first rows of data may have gaps in the leading column.
    while start > 1 and not any(
        _is_word(c) for i, c in enumerate(rows[start - 1].cells) if i in numeric
    ):
        start -= 1
    return start


def _columns(headings: list[Row], body: list[Row]) -> list[Column]:
    unit_rows = [row for row in headings if _is_unit_row(row)]
    name_rows = [row for row in headings if row not in unit_rows]
    main = _main_row(name_rows or unit_rows)
    # Above the names, a row with numbers in it is a setting, such as "Interval (s), 10".
    name_rows = [
        row
        for row in name_rows
        if row is main or (row.line > main.line or not any(map(_is_data, row.cells)))
    ]
    width = max(len(row.cells) for row in [*headings, *body])
    cells: list[list[str]] = [[] for _ in range(width)]
    for row in body:
        for index, cell in enumerate(row.cells):
            if cell:
                cells[index].append(cell)
    columns = [_column(index, main, name_rows, unit_rows, cells[index]) for index in range(width)]
    numbered = cells[0] == [str(row) for row in range(len(body))]
    if headings and numbered and len(columns[0].names) == 1 and width > 2:
        columns[0] = replace(columns[0], holds="text")  # the index that pandas writes
    return _told_apart(columns)


def _main_row(rows: list[Row]) -> Row:
    """The row of names: the first that names a time, or else the last, of the most varied."""

    def merit(row: Row) -> tuple[bool, int, bool, int]:
        timed = any(map(names_time, row.cells))
        wordy = not any(map(_is_data, row.cells))
        united = any(split_heading(cell)[1] for cell in row.cells)
        plain = any(split_heading(cell)[0].casefold() == "time" for cell in row.cells)
        return (
            timed or united,
            len(set(row.cells) - {""}),
            wordy,
            -row.line if plain else row.line - 2**30,
        )

    return max(rows, key=merit, default=Row(0, []))


def _column(
    index: int, main: Row, name_rows: list[Row], unit_rows: list[Row], cells: list[str]
) -> Column:
    def under(rows: list[Row]) -> list[str]:
        texts = (row.cells[index] for row in rows if index < len(row.cells))
        return [" ".join(text[:200].split()) for text in texts if text]

    texts = under([main, *name_rows])
    parts = [split_heading(text) for text in texts]
    stated = [unit_of(text) for text in under(unit_rows) if not _NO_UNIT.fullmatch(text)]
    sure = [unit for unit in stated if unit] + [unit for _, unit, is_sure in parts if is_sure]
    units = sure or [unit for _, unit, _ in parts if unit]
    is_time = any(map(names_time, texts)) and not set(units) & set(TEMPERATURES)
    if is_time:
        units = ["min" if unit == "m" else unit for unit in units]
    names = (*texts, *(name for name, _, _ in parts), f"column {index + 1}")
    return Column(
        index, names[0], names, tuple(dict.fromkeys(units)), bool(sure), _holds(cells), is_time
    )


def _holds(cells: list[str]) -> str:
    data = [cell for cell in cells if _is_data(cell)]
    words = sum(map(_is_word, cells))
    if not data or words > 10 * len(data):
        return "text" if words else "nothing"
    if 2 * sum(bool(STAMP.fullmatch(cell)) and ":" in cell for cell in data) >= len(data):
        return "clock"
    return "dates" if 2 * sum(map(is_date, data)) > len(data) else "numbers"


def _told_apart(columns: list[Column]) -> list[Column]:
    """Give twins their position, and see that the C of TC_A, TC_B, TC_C is no unit."""
    labels = Counter(column.label for column in columns)
    lettered = {
        column.label[:-1]
        for column in columns
        if re.fullmatch(r"(.*[ _-])?[ABDEGJL]", column.label, re.IGNORECASE)
    }
    result = []
    for column in columns:
        if not column.unit_is_sure and column.label[:-1] in lettered and not column.is_time:
            column = replace(column, units=())
        if labels[column.label] > 1:
            column = replace(column, label=f"{column.label} (column {column.index + 1})")
        result.append(column)
    return result
