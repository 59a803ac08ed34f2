"""Where a schedule's headings and members are, and what its other rows say about units."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice

from fireworkbench._errors import InputError
from fireworkbench._notation import with_unit
from fireworkbench._notice import Notice
from fireworkbench.cases import Choice, is_load_unit, plain_unit, unit_factor
from fireworkbench.files._grid import Grid, Row, read_grid
from fireworkbench.files._schedule_headings import (
    Heading,
    Headings,
    is_note,
    letters_of,
    names_members,
    study_in,
)
from fireworkbench.files._source import AmbiguousFileError, Source, load_source, refuse
from fireworkbench.files._units import units_in

MOST_MEMBERS = 10_000
MOST_COLUMNS = 500
MOST_SHEETS = 10
_TOP = 20  # the rows among which the headings must be
_MOST_HEADING_ROWS = 3
# A CSV file does not say how far a merged cell reaches. Its unit is trusted for this many columns.
_WIDEST_MERGE = 2

_FILLER = re.compile(r"[(\[]?[-–—]*[)\]]?|units?:?", re.IGNORECASE)
_TOTAL = re.compile(
    r"(sub-? ?|grand )?totals?\b.*|.* totals?:?|(sum|average|mean|(max|min)(imum)?|summe|gesamt"
    r"|totaa?le?|σ|∑)\b[.:]?( of .*)?",
    re.IGNORECASE,
)
_CAPTION = re.compile(r"#.*|.*:.*|(\S+ +){2}.*|.*\b(levels?|floors?|storey|notes?)\b.*", re.I)
_MASS = re.compile(r"t|tons?|tonnes?|kg", re.IGNORECASE)
_SCALE = re.compile(r"((?<![\d.])10(\^?3|³|00)|thousands? of) ?kN", re.IGNORECASE)
_UNIT_AFTER_NAME = re.compile(r"(.*?)(?:\s*[(\[]([^()\[\]]+)[)\]]|(?:,| in) +(\S+))\s*")


@dataclass
class Layout:
    """A schedule's columns and the rows of its members. `problems` refuse the whole file."""

    grid: Grid
    columns: list[Heading] = field(default_factory=list)
    body: list[Row] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    problems: list[InputError] = field(default_factory=list)


def _readings(source: Source, name: str) -> tuple[list[Grid], Iterator[Grid]]:
    """Each sheet of the file, and the same text cut at other separators in case those fail."""
    data, name = load_source(source, name)
    try:
        grids = [read_grid(data, name=name, fewest_columns=2)]
    except AmbiguousFileError as question:
        if question.field != "sheet":
            raise
        if len(question.options) > MOST_SHEETS:
            raise refuse(f"{name} has more than the limit of {MOST_SHEETS} sheets.") from None
        grids = [read_grid(data, name=name, sheet=sheet) for sheet in question.options]
    others = "" if grids[0].sheet else ",;\t".replace(grids[0].delimiter, "")
    return grids, (read_grid(data, name=name, delimiter=mark) for mark in others)


def _top(grid: Grid) -> list[Row]:
    return [Row(line, cells[:MOST_COLUMNS]) for line, cells in islice(grid, _TOP)]


def _cell(row: Row, index: int) -> str:
    return row.cells[index] if index < len(row.cells) else ""


def _words(row: Row) -> str:
    return " ".join(filter(None, row.cells))


def schedule_study(source: Source, *, name: str = "") -> str | None:
    """The study that a schedule names in its first heading or in a column `study`, if any."""
    for grid in _readings(source, name)[0]:
        top = _top(grid)
        for number, row in enumerate(top):
            if study := study_in(_words(row)):
                return study
            for column in (i for i, cell in enumerate(row.cells) if cell.casefold() == "study"):
                below = (_cell(lower, column) for lower in top[number + 1 :])
                if study := next(filter(None, below), None):
                    return study
    return None


def check_study(named: str | None, study: str, what: str) -> None:
    if named and named != study:
        raise InputError(f"This {what} is for the study {named!r:.60}, not for {study!r}.", "study")


def _find_table(source: Source, name: str, headings: Headings) -> tuple[Grid, int]:
    """The sheet or reading that holds the schedule, and which of its rows has the headings."""

    def scores(grid: Grid) -> list[int]:
        return [sum(map(headings.knows, cells)) for _, cells in _top(grid)]

    grids, others = _readings(source, name)
    scored = [(grid, scores(grid)) for grid in grids]
    likely = [grid for grid, found in scored if max(found) > 1]
    if len(likely) > 1:
        sheets = " and ".join(repr(grid.sheet) for grid in likely)
        raise refuse(f"{grids[0].name} has schedules on the sheets {sheets}; keep one in a file.")
    if not likely:
        # Semicolons within cells can hide that commas separate them.
        with suppress(InputError):
            scored.extend((grid, scores(grid)) for grid in others)
    grid, found = max(scored, key=lambda pair: max(pair[1]))
    if not max(found):
        found = [len(cells) for _, cells in _top(grid)]
    return grid, found.index(max(found))


def _name_and_unit(cell: str, headings: Headings) -> tuple[str, str]:
    """A cell above the members, such as "Loads (MN)", "(mm)" or "Section"."""
    if _FILLER.fullmatch(cell):
        return "", ""
    if headings.is_unit(cell):
        return "", cell
    found = _UNIT_AFTER_NAME.fullmatch(unicodedata.normalize("NFKC", cell[:300]))
    if found and headings.is_unit(unit := found[2] or found[3]):
        return found[1], unit
    return cell, ""


def _continues_below(row: Row, main: Row, headings: Headings) -> bool:
    """Whether the row under the headings holds units or the rest of headings, and no member."""
    if any(re.match(r"[-+.]?\d(?!/)", cell) for cell in row.cells):
        return False
    measured = (index for index, cell in enumerate(main.cells) if headings.may_have_unit(cell))
    if any(headings.is_unit(_cell(row, index)) for index in measured):
        return True
    if not row.cells[0] and any(all(_name_and_unit(cell, headings)) for cell in row.cells):
        return True
    under_nothing = [cell for index, cell in enumerate(row.cells) if not _cell(main, index)]
    return not row.cells[0] and any(map(headings.knows, under_nothing))


def _continues_above(row: Row, main: Row, headings: Headings) -> bool:
    """Whether the row over the headings holds units or groups of columns, and is no title."""
    if len(row.cells) < 2 or any(re.match(r"[-+.]?\d(?!/)", cell) for cell in row.cells):
        return False
    completes = any(
        headings.knows(cell) and not _name_and_unit(_cell(main, index), headings)[0]
        for index, cell in enumerate(row.cells)
    )
    has_units = any(_name_and_unit(cell, headings)[1] for cell in row.cells[1:])
    return completes or has_units or not row.cells[0]


def _merged_over(index: int, block: list[Row], headings: Headings) -> tuple[str, str, int]:
    """The name and unit of the group over a column, and how far to the left it is written."""
    start = next((i for i in range(index, -1, -1) if _cell(block[0], i)), index)
    name, unit = _name_and_unit(_cell(block[0], start), headings)
    below = [_name_and_unit(_cell(row, start), headings)[0] for row in block[1:]]
    if not name or not any(below):  # a unit, or the heading of a single column
        return "", "", 0
    return name, unit, index - start


def _own_cells(
    index: int, block: list[Row], main: Row, headings: Headings
) -> tuple[list[str], list[str]]:
    """The names and the units that stand over one column, from the top down."""
    names: list[str] = []
    units: list[str] = []
    for row in block:
        cell = _cell(row, index)
        name, unit = _name_and_unit(cell, headings)
        if row is main and headings.knows(cell) and not (name or names):
            name, unit = cell, ""  # h is a depth here, and not hours
        if name:
            names.append(name)
        if unit:
            units.append(unit)
    return names, units


def _column(index: int, block: list[Row], main: Row, headings: Headings) -> Heading:
    """One column, from its cells in all the rows of headings."""
    if len(block) == 1:
        return headings.read(_cell(main, index))
    names, units = _own_cells(index, block, main, headings)
    if not names:
        return headings.read("")
    group, group_unit, reach = _merged_over(index, block, headings)
    lowest = names[-1]
    joined = [" ".join(names), f"{group} {lowest}", f"{lowest} {group.removesuffix('s')}"]
    text = next(filter(headings.names_input, joined), lowest)
    if len(names) > 1 and len(units) > 1:
        units = units[1:]  # A column's own unit comes before that of its group.
    column = headings.read(text, units)
    if column.role != "input" or column.unit or not _would_convert(column, group_unit, headings):
        return column
    if reach >= _WIDEST_MERGE:
        raise _unit_in_doubt(column, with_unit(group, group_unit))
    return headings.read(text, [group_unit])


def _would_convert(column: Heading, unit: str, headings: Headings) -> bool:
    """Whether the column's numbers would change if they were in this unit."""
    own = [headings.inputs[name].unit for name in column.fields]
    if column.shorthand == "section":
        own.append("mm")
    return any(unit_factor(unit, wanted) not in (None, 1) for wanted in own)


def _unit_in_doubt(column: Heading, words: str) -> InputError:
    problem = f"The column {column.written!r:.60} has no unit, and the file says {words!r:.80}"
    return refuse(f"{problem}. Write the column's unit in its heading.")


def _units_in_doubt(
    columns: list[Heading], block: list[Row], others: list[Row], headings: Headings
) -> Iterator[InputError]:
    """A column without a unit is in the input's own, unless the file speaks of another."""
    mentioned = [(unit, _words(row)) for row in others for unit in units_in(_words(row))]
    mentioned += [(column.unit, column.written) for column in columns if is_load_unit(column.unit)]
    for row in block:
        for index, cell in enumerate(row.cells):
            unit = _name_and_unit(cell, headings)[1]
            if unit and columns[index].role in ("name", "none"):
                mentioned.append((unit, cell))
            elif not unit and row is not block[-1] and not headings.knows(cell):
                mentioned += [(word, cell) for word in units_in(cell)]
    scaled = [
        words for row in [*others, *block[:-1]] for words in row.cells if _SCALE.search(words)
    ]
    for column in columns:
        if column.role == "input" and not column.unit:
            doubts = [words for unit, words in mentioned if _would_convert(column, unit, headings)]
            if any(is_load_unit(headings.inputs[name].unit) for name in column.fields):
                doubts += [words for unit, words in mentioned if _MASS.fullmatch(unit)] + scaled
            if doubts:
                yield _unit_in_doubt(column, doubts[0])


def _holds_marks(column: Heading, cells: list[str], headings: Headings) -> bool:
    """Whether a column headed "Member" or "Room" holds marks, and not the input of that name."""
    if column.role != "input" or not (names_members(column.written) or is_note(column.written)):
        return False
    kind = headings.inputs[column.fields[0]]
    for cell in cells:
        with suppress(InputError):
            kind.parse(column.fields[0], cell)
            return False
    return isinstance(kind, Choice)


def _with_names(columns: list[Heading], body: list[Row], headings: Headings) -> list[Heading]:
    """The columns with at most one for the members' names, and with distinct notes."""
    columns = list(columns)
    for index, column in enumerate(columns):
        named = any(other.role == "name" for other in columns)
        if index == 0 and column.role == "none":  # as pandas and R write the names of rows
            columns[0] = Heading("#", "note" if named else "name")
        elif _holds_marks(column, [_cell(row, index) for row in body], headings):
            if not named:
                columns[index] = Heading(column.written, "name")
            elif is_note(column.written):
                columns[index] = Heading(f"# {column.written}", "note")
    names = [index for index, column in enumerate(columns) if column.role == "name"]
    seen = set()
    for index, column in enumerate(columns):
        if column.role == "note" or index in names[1:]:
            text = f"# {column.text} {index + 1}" if column.text in seen else column.text
            columns[index] = Heading(text, "note")
            seen.add(text)
    return columns


def _settled(column: Heading, columns: list[Heading], headings: Headings) -> Heading:
    """A column without the inputs that are the best match of another column."""
    if not column.choices:
        return column
    taken = {other.choices[0] for other in columns if other is not column and other.choices}
    lesser = (tuple(f for f in group if (f,) not in taken) for group in column.choices[1:])
    best = tuple(name for name in column.choices[0] if (name,) not in taken) or column.choices[0]
    column = replace(column, choices=(best, *filter(None, lesser)))
    name, kind = best[0], headings.inputs[best[0]]
    if len(best) > 1 and not any(
        headings.inputs[other].when or headings.inputs[other].unless for other in best
    ):
        either = " or ".join(map(repr, best))
        raise InputError(f"The column {column.written!r:.60} is ambiguous; head it {either}.")
    in_own_unit = not column.unit or plain_unit(column.unit) == plain_unit(kind.unit)
    is_own_name = letters_of(column.written) in (letters_of(name), letters_of(name + column.unit))
    fields = {*column.fields, *column.graded}
    same_unit = all(headings.inputs[other].unit == kind.unit for other in fields)
    sole = len(fields) == 1 or (is_own_name and same_unit)
    if in_own_unit and sole and len(best) == 1 and not column.shorthand:
        return replace(column, text=with_unit(name, kind.unit))
    return column


def _read_columns(layout: Layout, block: list[Row], main: Row, headings: Headings) -> None:
    width = max(len(row.cells) for row in block)
    if width > MOST_COLUMNS:
        raise refuse(f"The schedule has more than the limit of {MOST_COLUMNS} columns.")
    columns = []
    for index in range(width):
        try:
            columns.append(_column(index, block, main, headings))
        except InputError as error:
            layout.problems.append(error)
            columns.append(Heading("", "result"))
    columns = _with_names(columns, layout.body, headings)
    for column in columns:
        try:
            layout.columns.append(_settled(column, columns, headings))
        except InputError as error:
            layout.problems.append(error)
            layout.columns.append(Heading("", "result"))
    inputs = [column for column in layout.columns if column.role == "input"]
    meanings = [column.shorthand or " or ".join(column.choices[0]) for column in inputs]
    for twice in dict.fromkeys(name for name in meanings if meanings.count(name) > 1):
        message = f"The schedule has two columns for {twice}; keep one."
        layout.problems.append(InputError(message, twice))
    if not inputs:
        known = ", ".join(headings.inputs)
        message = f"The schedule has no column of inputs. Its headings must be among: {known}."
        layout.problems.append(refuse(message))


def _leave_out(layout: Layout) -> list[Row]:
    """Take totals and lines of text out of the body, each with a notice. Give the text."""
    labels = [i for i, column in enumerate(layout.columns) if column.role == "name"] or [0]
    totals, captions, members = [], [], []
    for row in layout.body:
        filled = [cell for cell in row.cells if cell]
        label = _cell(row, labels[0]) or filled[0]
        if _TOTAL.fullmatch(label[:200]):
            totals.append(row)
        elif row.cells == filled[:1] and _CAPTION.fullmatch(filled[0][:200]) and layout.columns[1:]:
            captions.append(row)
        else:
            members.append(row)
    layout.body = members
    for rows, what in (totals, "a total"), (captions, "text"):
        for row in rows[:_TOP]:
            place = layout.grid.place(row.line).capitalize()
            words = f"{place} was left out, because it is {what} and not a member"
            layout.notices.append(Notice(f"{words}: {_words(row)!r:.80}.", "schedule.left_out"))
        if rows[_TOP:]:
            words = f"{len(rows) - _TOP} more rows like these were left out."
            layout.notices.append(Notice(words, "schedule.left_out"))
    return captions


def find_layout(source: Source, name: str, headings: Headings, study: str) -> Layout:
    grid, start = _find_table(source, name, headings)
    rows = list(islice(grid, start + _MOST_HEADING_ROWS + MOST_MEMBERS + 1))
    above, main, body = rows[:start], rows[start], rows[start + 1 :]
    block = [main]
    while body and len(block) < _MOST_HEADING_ROWS and _continues_below(body[0], main, headings):
        block.append(body.pop(0))
    while above and len(block) < _MOST_HEADING_ROWS and _continues_above(above[-1], main, headings):
        block.insert(0, above.pop())
    if len(body) > MOST_MEMBERS:
        raise refuse(f"{grid.name} has more than the limit of {MOST_MEMBERS:,} members; split it.")
    check_study(study_in(" ".join(map(_words, block))), study, "schedule")

    repeated = [row.cells for row in block]
    layout = Layout(grid, body=[row for row in body if row.cells not in repeated])
    layout.notices += grid.notices
    if above:
        words = f"The text above the headings was not used: {' '.join(map(_words, above))!r:.200}."
        layout.notices.append(Notice(words, "schedule.title"))
    _read_columns(layout, block, main, headings)
    captions = _leave_out(layout)
    layout.problems += _units_in_doubt(layout.columns, block, [*above, *captions], headings)
    if not layout.body:
        layout.problems.append(refuse(f"{grid.name} has no members under its headings."))
    return layout
