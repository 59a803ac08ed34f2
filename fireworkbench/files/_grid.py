"""The one place where a user's table, as text or as a workbook, becomes rows of cells."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from fireworkbench import _checks
from fireworkbench.cases import Stored, in_doubt, numeral
from fireworkbench.files._delimited import DELIMITERS, Delimited, split
from fireworkbench.files._source import Row, Source, ask, decode, load_source, refuse

__all__ = ["Grid", "Row", "read_grid"]

DECIMALS = {"point": ".", "comma": ","}

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_CELLS_OF_EVIDENCE = 20_000


@dataclass(frozen=True)
class Grid:
    """Iterate for each `Row(line, cells)` that is not blank. Every cell is text.

    Rows may differ in length. A workbook's dates and times come in ISO form, and its error
    cells as they are shown (`#DIV/0!`).
    """

    name: str
    rows: Iterable[Row]
    delimiter: str = ""  # empty for a workbook
    sheet: str = ""
    decimal: str = ""  # as the user gave it
    notices: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    @property
    def width(self) -> int:
        """The usual number of cells on a line of text, with the empty ones at its end."""
        return self.rows.width if isinstance(self.rows, Delimited) else 0

    def cells_on(self, line: int) -> int:
        """The number of cells on one line of text, with the empty ones at its end."""
        return self.rows.cells_on(line) if isinstance(self.rows, Delimited) else 0

    def place(self, line: int) -> str:
        """A line in the words of the program that the user would open the file with."""
        return f"row {line}" if self.sheet else f"line {line}"

    def number(self, cell: str, line: int | None = None) -> float | None:
        """The finite number in a cell, or None if it holds anything else.

        A cell such as 1,050 is read by the decimal mark that the rest of the file shows. If
        that does not settle it, `AmbiguousFileError` asks for `decimal`.
        """
        read = numeral(cell)
        if read is None:
            return None
        value, mark = read
        if in_doubt(cell):
            if decimal := self.decimal or self._shown_decimal:
                return value if mark == decimal else float(round(value * 1000))
            either = f"may mean {value:g} or {value * 1000:.0f}"
            raise ask(f"{self._at(line)}: {cell!r} {either}.", "decimal", DECIMALS)
        if self.decimal and mark not in ("", self.decimal) and not isinstance(cell, Stored):
            problem = f"does not have the decimal mark {self.decimal!r}"
            raise refuse(f"{self._at(line)}: {cell!r} {problem}.")
        return value

    def _at(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, {self.place(line)}"

    @cached_property
    def _shown_decimal(self) -> str:
        """The decimal mark that the cells show, or nothing if they leave it open."""
        marks: set[str] = set()
        doubted: set[tuple[int, str]] = set()
        hundreds: set[int] = set()
        count = 0
        for _, cells in self:
            for index, cell in enumerate(cells):
                if isinstance(cell, Stored) or (read := numeral(cell)) is None:
                    continue
                if in_doubt(cell):
                    doubted.add((index, read[1]))
                elif read[1]:
                    marks.add(read[1])
                elif re.fullmatch(r"\d{3}", cell):
                    hundreds.add(index)
            count += len(cells)
            if marks and doubted and count > _CELLS_OF_EVIDENCE:
                break
        if marks:
            return marks.pop() if len(marks) == 1 else ""
        # A point is taken at face value unless something hints at thousands: 950 above 1.050.
        if any(mark == "," for _, mark in doubted) or self.delimiter == ";":
            return ""
        suspect = self.delimiter != "," and any(index in hundreds for index, _ in doubted)
        return "" if suspect else "."


def read_grid(
    source: Source,
    *,
    name: str | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    fewest_columns: int = 1,
) -> Grid:
    """Open a CSV, TSV, space-aligned or xlsx table. Its kind is told by content, not by name.

    `source` is a path, an open file or bytes; `name` is what messages call it. Raises
    `AmbiguousFileError` for `sheet` or `delimiter`, and `InputError` past a limit.
    """
    delimiter = _character("delimiter", delimiter, DELIMITERS)
    decimal = _character("decimal", decimal, DECIMALS)
    data, name = load_source(source, name)
    if data.startswith(_OLD_OFFICE):
        kind = "an old Excel file (.xls) or has a password"
        raise refuse(f"{name} is {kind}. Save it as xlsx or CSV, without a password.")
    if data.startswith(b"PK\x03\x04"):
        from fireworkbench.files._workbook import read_sheet

        rows, title = read_sheet(data, name, sheet)
        grid = Grid(name, rows, sheet=title, decimal=decimal)
    else:
        text, notices = decode(data, name, encoding)
        if re.match(r"\s*(<(\?xml|!doctype|html|table)|%PDF|\{\\rtf)", text, re.IGNORECASE):
            raise refuse(f"{name} is a document, not a table. Save the table as CSV or xlsx.")
        table = split(text, name, delimiter, fewest_columns)
        grid = Grid(name, table, table.delimiter, decimal=decimal, notices=tuple(notices))
    if next(iter(grid), None) is None:
        raise refuse(f"{name} is empty.")
    return grid


def _character(field: str, given: str | None, words: dict[str, str]) -> str:
    """The character for an option that is given as a word or as the character itself."""
    if given is None:
        return ""
    if isinstance(given, str) and given in words.values():
        return given
    return words[_checks.one_of(field, given if isinstance(given, str) else repr(given), words)]
