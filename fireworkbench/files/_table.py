"""A table of named columns: choose some, and take their cells and numbers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._notice import Notice
from fireworkbench.files._cells import is_datum
from fireworkbench.files._grid import Grid, Row
from fireworkbench.files._layout import Column, find_layout
from fireworkbench.files._source import ask, refuse
from fireworkbench.files._units import split_cell
from fireworkbench.work import report_progress


@dataclass(frozen=True)
class Cells:
    """One column from the first row of data down."""

    column: Column
    lines: list[int]
    texts: list[str]


class Table:
    """`notices` gathers what the user should be told while the table is read."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.name = grid, grid.name
        self.layout = find_layout(grid)
        self.columns = self.layout.columns
        self.notices: list[str] = []
        if lines := self.layout.passed_over:
            words = f"Numbers above the first row of data were left out: {self.places(lines)}."
            self.note("rows_above", words)

    def note(self, code: str, words: str) -> None:
        """Tell the user something about the reading."""
        self.notices.append(Notice(words, f"file.{code}"))

    def find(self, field: str, wanted: object, offered: Sequence[Column]) -> Column:
        """The column that a name means: by label, then by any heading, then in any case."""
        name = " ".join(str(wanted).split())
        found = (
            [column for column in self.columns if column.label == name]
            or [column for column in self.columns if name in column.names]
            or [
                column
                for column in self.columns
                if name.casefold() in map(str.casefold, column.names)
            ]
        )
        if len(found) == 1:
            return found[0]
        if found:
            problem = f"{self.name} has {len(found)} columns called {name!r:.60}."
            raise ask(problem, field, labels(found))
        near = get_close_matches(name[:200], labels(self.columns[:2000]), 1)
        hint = f" The nearest is {near[0]!r}." if near else ""
        problem = f"{self.name} has no column {name!r:.60}.{hint}"
        raise ask(problem, field, labels(offered or self.columns))

    def rows(self) -> Iterator[Row]:
        """The rows of data. One whose cells may have slipped sideways is refused."""
        grid = self.grid
        width = self._width()
        short = None
        for count, row in enumerate(grid):
            if not count % 4096:
                report_progress()
            if row.line < self.layout.first_line:
                continue
            size = len(row.cells)
            if size > width and is_datum(row.cells[width]) and any(map(is_datum, row.cells[:2])):
                raise self._uneven(row, width)
            if grid.delimiter == " " and any(map(is_datum, row.cells[:1])):
                if short:  # only the last row can be taken as cut off
                    raise self._uneven(short, width)
                if 1 < size < width and is_datum(row.cells[1]):
                    short, row = row, Row(row.line, row.cells[:1])
            yield row

    def _width(self) -> int:
        """How many cells a row may have."""
        grid, headings = self.grid, self.layout.headings
        if grid.sheet or (not headings and grid.delimiter not in ", "):
            return 2**30
        if not headings or any(grid.cells_on(row.line) == grid.width for row in headings):
            return max([grid.width, *(len(row.cells) for row in headings)])
        return max(len(row.cells) for row in headings)

    def _uneven(self, row: Row, width: int) -> Exception:
        hint = {
            ",": "If it has decimal commas, save the file with semicolons between the columns.",
            " ": "Save the file as CSV, which keeps empty cells in place.",
        }.get(self.grid.delimiter, "Give each column a heading.")
        found = f"has {len(row.cells)} cells for {width} columns"
        return refuse(f"{self.at(row.line)} {found}, so it is unclear which is which. {hint}")

    def take(self, columns: Sequence[Column]) -> list[Cells]:
        lines: list[int] = []
        taken = [Cells(column, lines, []) for column in columns]
        targets = [(cells.column.index, cells.texts.append) for cells in taken]
        for line, row in self.rows():
            lines.append(line)
            for index, append in targets:
                append(row[index] if index < len(row) else "")
        return taken

    def numbers(self, cells: Cells) -> tuple[Array, tuple[str, ...]]:
        """A column's numbers, NaN where there is none, and the units that it states."""
        values = np.full(len(cells.texts), math.nan)
        in_cells: dict[str, int] = {}
        for index, (line, text) in enumerate(zip(cells.lines, cells.texts, strict=True)):
            if not index % 32768:
                report_progress()
            value = self.grid.number(text, line)
            if value is None and text:
                bare, unit = split_cell(text)
                if unit and (value := self.grid.number(bare, line)) is not None:
                    in_cells.setdefault(unit, line)
            if value is not None:
                values[index] = value
        if len(in_cells) > 1:
            (first, _), (second, line), *_ = in_cells.items()
            change = f"{cells.column.label!r} changes from {first} to {second}"
            raise refuse(f"{self.at(line)}: {change}. Use one unit for the whole column.")
        return values, tuple(dict.fromkeys([*cells.column.units, *in_cells]))

    def describe(self, column: Column) -> str:
        """Where a column is from, for a legend or a report."""
        if not column.label.isascii():
            self.notices.extend(self.grid.notices)
        parts = [self.name.replace("The file", ""), self.grid.sheet, column.label]
        return ", ".join(filter(None, parts))

    def at(self, line: int) -> str:
        return f"{self.name}, {self.grid.place(line)}"

    def places(self, lines: Sequence[int]) -> str:
        """Such as "lines 4, 9, 10 and 31 more"."""
        word = self.grid.place(0).split()[0] + ("s" if len(lines) > 1 else "")
        more = f" and {len(lines) - 5} more" if len(lines) > 5 else ""
        return f"{word} {', '.join(map(str, lines[:5]))}{more}"

    def quote(self, cells: Cells, where: Sequence[int] | np.ndarray) -> str:
        """The lines of some cells, and what the first few of them hold."""
        texts = list(dict.fromkeys(cells.texts[index] for index in where[:100]))[:3]
        held = ", ".join(f"{text[:30]!r}" if text else "empty" for text in texts)
        return f"{self.places([cells.lines[index] for index in where])} ({held})"


def labels(columns: Sequence[Column]) -> list[str]:
    return [column.label for column in columns]
