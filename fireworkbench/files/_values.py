"""A column of a file as a list of numbers, such as simulation results or core strengths."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, takewhile
from typing import Any

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import InputError, warn_validity
from fireworkbench.cases import unit_factor
from fireworkbench.files._cells import is_datum
from fireworkbench.files._grid import read_grid
from fireworkbench.files._layout import Column
from fireworkbench.files._source import Row, Source, ask, refuse
from fireworkbench.files._table import Cells, Table, labels
from fireworkbench.files._units import TEMPERATURES, unit_of, units_in

_SUMMARY = re.compile(
    r"(mean|average|avg|median|s\.?d|st\.? ?dev|std|standard dev\w*|variance|c\.?o?\.?v|total|sum|"
    r"count|min(imum)?|max(imum)?|characteristic|mittel(wert)?|summe|moyenne|media|gemiddelde)\b",
    re.IGNORECASE,
)
_BOUND = re.compile(r"[<>≤≥]=? ?[-+.]?\d|\d+\+$|[-+]?(inf(inity)?|∞)$", re.IGNORECASE)


@dataclass(frozen=True, eq=False, repr=False)
class FileValues:
    """What `read_values` gives. It serves as an array or a list of its `values`."""

    values: Array
    source: str
    column: str
    unit: str  # empty if the file states none
    notices: tuple[str, ...]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __len__(self) -> int:
        return self.values.size

    def __iter__(self) -> Iterator[float]:
        return iter(self.values.tolist())

    def __getitem__(self, index: Any) -> Any:
        return self.values[index]

    def __repr__(self) -> str:
        span = f"{self.values.min():g} to {self.values.max():g} {self.unit}".rstrip()
        return f"<{self.source}: {len(self)} values, {span}>"


def read_values(
    source: Source,
    column: str | None = None,
    *,
    unit: str | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    name: str | None = None,
) -> FileValues:
    """The numbers in one column of a file. The forms and options are those of `read_fire`.

    With `unit`, a column that states another unit is converted or, if it cannot be, refused.
    Cells without a number, and rows such as "Mean" below the data, are left out with a notice.
    """
    form = {"sheet": sheet, "delimiter": delimiter, "decimal": decimal, "encoding": encoding}
    grid = read_grid(source, name=name, fewest_columns=1, **form)
    first, *more = islice(grid, 2)
    if not more and column is None and all(map(is_datum, first.cells)):  # a list on one line
        grid = replace(grid, rows=[Row(first.line, [cell]) for cell in first.cells], delimiter="|")
    table = Table(grid)
    chosen = _column(table, column)
    cells = _above_summary(table, chosen)
    values, units = table.numbers(cells)
    values = _without_gaps(table, cells, values)
    stated = units[0] if units else ""
    if stated in TEMPERATURES and not chosen.unit_is_sure and chosen.label[-1].islower():
        stated = ""  # f_c and R_k
    if len(units) > 1:
        raise refuse(f"{chosen.label!r} in {table.name} is marked {' and '.join(units)}.")
    if unit and not stated:
        _check_no_other_unit(table, chosen, str(unit))
    if unit:
        values, stated = _converted(table, chosen, values, stated, str(unit)), str(unit)
    values.flags.writeable = False
    origin = table.describe(chosen)
    for notice in table.notices:
        warn_validity(notice)
    return FileValues(values, origin, chosen.label, stated, tuple(table.notices))


def _column(table: Table, wanted: str | None) -> Column:
    offered = [column for column in table.columns if column.holds == "numbers"]
    if wanted is not None:
        return table.find("column", wanted, offered)
    if len(offered) > 1:
        raise ask(f"{table.name} has {len(offered)} columns of numbers.", "column", labels(offered))
    if not offered:
        raise refuse(f"{table.name} has no column of numbers.")
    return offered[0]


def _above_summary(table: Table, column: Column) -> Cells:
    """The column without the statistics that a spreadsheet often has at its foot."""
    lines, texts, summary = [], [], []
    for line, row in table.rows():
        lines.append(line)
        texts.append(row[column.index] if column.index < len(row) else "")
        beside = row[: min(column.index, 4)] or row[1:2]
        summary.append(any(map(_SUMMARY.match, beside)))
    # Labels such as "max" among the data are categories, so only a closing block counts.
    first = summary.index(True) if any(summary) else len(lines)
    block = summary[first:]
    if first and block and (all(block) or (len(block) <= 12 and 2 * sum(block) >= len(block))):
        table.note("summary_left_out", f"A summary was left out: {table.places(lines[first:])}.")
        del lines[first:], texts[first:]
    elif first and block:
        marked = [line for line, is_summary in zip(lines, summary, strict=True) if is_summary]
        table.note(
            "summary_kept", f"These may be summaries, but were kept: {table.places(marked)}."
        )
    return Cells(column, lines, texts)


def _without_gaps(table: Table, cells: Cells, values: Array) -> Array:
    label = cells.column.label
    coded = np.isin(values, (-999, -9999, -99999))
    if not (values[~coded] < 0).any():
        values[coded] = math.nan
    gaps = np.flatnonzero(np.isnan(values))
    for index in gaps:
        if _BOUND.match(text := cells.texts[index]):
            problem = f"{text!r:.40} is a bound, and leaving it out would bias the statistics"
            raise refuse(f"{table.at(cells.lines[index])}: {problem}. Replace it with a number.")
    if gaps.size == values.size:
        raise InputError(f"{label!r} in {table.name} holds no numbers.", "column")
    if gaps.size:
        table.note(
            "empty_cells", f"Cells without a value were left out: {table.quote(cells, gaps)}."
        )
    last = np.flatnonzero(~np.isnan(values))[-1]
    values = values[~np.isnan(values)]
    if values.size > 4 and np.abs(values).max() < 1e100 and values.min() < values.max():
        for word, statistic in (("mean", values[:-1].mean()), ("sum", values[:-1].sum())):
            if math.isclose(values[-1], statistic, rel_tol=1e-7):
                place = table.grid.place(cells.lines[last])
                table.note(
                    "last_is_statistic", f"The last value, on {place}, is the {word} of the others."
                )
    return values


def _check_no_other_unit(table: Table, column: Column, wanted: str) -> None:
    """A title or a merged heading may give a unit that the column's own heading lacks."""
    headings = table.layout.headings
    last_line = headings[-1].line if headings else table.layout.first_line
    for row in takewhile(lambda row: row.line < last_line, table.grid):
        has_own_heading = row in headings and any(row.cells[column.index : column.index + 1])
        for cell in [] if has_own_heading else row.cells[: column.index + 2]:
            if any(unit_factor(unit, wanted) not in (None, 1) for unit in units_in(cell)):
                problem = f"{column.label!r} has no unit, and the file says {cell!r:.80}"
                raise refuse(f"{table.at(row.line)}: {problem}. Write the unit in its heading.")


def _converted(table: Table, column: Column, values: Array, stated: str, wanted: str) -> Array:
    target = unit_of(wanted) or wanted
    if stated in ("", target) or (stated == "m" and not column.unit_is_sure):  # f_m is a mean
        return values
    if (factor := unit_factor(stated, target)) and np.abs(values).max() < 1e100:
        words = f"{column.label!r} was converted from {stated} to {wanted}."
        table.note("converted", words)
        return values * factor
    if not column.unit_is_sure and stated in ("min", "s", *TEMPERATURES) and column.units:
        return values  # the ending of R_min is not a unit
    message = f"{column.label!r} in {table.name} is in {stated}; it must be in {wanted}."
    raise InputError(message, "column")
