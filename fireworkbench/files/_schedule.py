"""Member schedules: a table of cases, one member a row, computed into a table of answers."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from contextvars import copy_context
from dataclasses import replace
from functools import partial
from typing import Any, Literal

from fireworkbench import _checks
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench._notation import with_unit
from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Cell, answers_of, final
from fireworkbench.cases import Case, Choice, Flag, Input
from fireworkbench.files._answer_data import answer_from_data, answer_to_data
from fireworkbench.files._case_file import case_to_dict, meaning_of, require_case
from fireworkbench.files._export import Prompt, to_csv, to_xlsx
from fireworkbench.files._schedule_headings import name_heading
from fireworkbench.files._schedule_reader import Member, as_cell, read_members
from fireworkbench.files._schedule_results import INHERITED, Schedule, ScheduleRow, whom
from fireworkbench.files._source import Source
from fireworkbench.work import map_blocks, report_progress, watching

_LONGEST_TEMPLATE_CELL = 1000


def _template_cells(case: Case) -> dict[str, Cell]:
    """Each input that one cell can hold exactly, those in plain view on the page first."""
    cells = {}
    for field, kind in sorted(case._inputs().items(), key=lambda pair: bool(pair[1].group)):
        value = getattr(case, field)
        cell = as_cell(kind, value)
        with suppress(InputError):
            if len(str(cell)) <= _LONGEST_TEMPLATE_CELL and kind.parse(field, str(cell)) == value:
                cells[field] = cell
    return cells


def _prompt(kind: Input) -> Prompt:
    options = ["yes", "no"] if isinstance(kind, Flag) else []
    if type(kind) is Choice:
        options = [str(as_cell(kind, option)) for option in kind.options]
    return Prompt(meaning_of(kind), options)


def schedule_template(case: Case, kind: Literal["csv", "xlsx"] = "csv") -> bytes:
    """A schedule to fill in: the headings, and `case` as its one member."""
    require_case("case", case)
    _checks.one_of("kind", kind, ("csv", "xlsx"))
    inputs, cells = case._inputs(), _template_cells(case)
    headings = [with_unit(field, inputs[field].unit) for field in cells]
    rows: list[list[Cell]] = [[name_heading(case.study), *headings], ["Example", *cells.values()]]
    if kind == "csv":
        return to_csv(rows)
    return to_xlsx(rows, prompts={i: _prompt(inputs[field]) for i, field in enumerate(cells, 1)})


def _assess(calculate: Callable[[Any], Any], case: Case) -> dict[str, Any] | str:
    """The data of a member's answer, or its error. This may run on another machine."""
    outside = copy_context()

    def still_going(fraction: float | None, text: str) -> None:
        # A cancel must reach this member, but its own fraction is not that of the schedule.
        outside.copy().run(report_progress)

    def estimates() -> Iterator[Answer]:
        for answer in answers_of(calculate, case):
            report_progress()
            yield answer

    try:
        with watching(still_going):
            answer = final(estimates())
    except (InputError, AnalysisError) as error:
        return str(error) or type(error).__name__
    except Exception as error:
        return f"The calculation stopped with {type(error).__name__}: {error}"
    if answer.progress < 1:
        return "The calculation ended before its answer was final."
    return answer_to_data(answer)


def _row(member: Member, outcome: dict[str, Any] | str) -> ScheduleRow:
    if isinstance(outcome, str) or member.case is None:
        return ScheduleRow(member.name, member.cells, {}, error=str(outcome))
    answer = answer_from_data(outcome)
    answer = replace(answer, notices=(*answer.notices, *member.notices))
    cells, inputs = dict(member.cells), member.case._inputs()
    for field, value in answer.solved.items():
        if heading := member.headings.get(field):
            own = heading == with_unit(field, inputs[field].unit)
            cells[heading] = as_cell(inputs[field], value) if own else inputs[field].brief(value)
    taken = member.case._taken()
    return ScheduleRow(
        member.name,
        cells,
        {value.key: value for value in answer.values},
        answer.verdict,
        answer.sentence,
        tuple(answer.notices),
        inherited=tuple(words for field, words in taken.items() if field not in answer.solved),
        case=member.case,
        answer=answer,
    )


def _inherited_notices(rows: Sequence[ScheduleRow]) -> Iterator[Notice]:
    """Each value that members took from the base case, once, with the members that took it."""
    takers: dict[str, list[int]] = {}
    for index, row in enumerate(rows):
        for words in row.inherited:
            takers.setdefault(words, []).append(index)
    groups: dict[tuple[int, ...], list[str]] = {}
    for words, indices in takers.items():
        groups.setdefault(tuple(indices), []).append(words)
    for group in sorted(groups, key=len, reverse=True):
        members = whom([rows[index] for index in group], rows)
        words = f"{members}, taken from the base case"
        yield Notice(f"{words}: {'; '.join(groups[group])}.", INHERITED)


def _fingerprint(cases: Sequence[Case]) -> str:
    """So that a checkpoint of other members is never taken for these."""
    digest = hashlib.sha256()
    for case in cases:
        digest.update(ascii(case_to_dict(case)).encode())
    return digest.hexdigest()[:16]


def run_schedule(
    source: Source,
    base_case: Case,
    calculate: Callable[[Any], Any],
    *,
    name: str = "",
    executor: Executor | None = None,
) -> Schedule:
    """Compute each member of a CSV or xlsx table, given as a path or as bytes with their `name`.

    Inputs without a column come from `base_case`. A row that is not allowed, or whose
    calculation fails, gets its own `error` and the others are computed.
    """
    require_case("base_case", base_case)
    if not callable(calculate):
        message = f"calculate is {calculate!r:.60}; it must be a function of a case."
        raise InputError(message, "calculate")
    members, notices = read_members(source, base_case, name)
    cases = [member.case for member in members if member.case is not None]
    report_progress(0, f"0 of {len(members)} members")
    label = f"Schedule {_fingerprint(cases)}"
    outcomes = map_blocks(partial(_assess, calculate), cases, executor, keep=label)
    rows = []
    for number, member in enumerate(members, 1):
        rows.append(_row(member, member.error or next(outcomes)))
        report_progress(number / len(members), f"{number} of {len(members)} members")
    notices += _inherited_notices(rows)
    return Schedule(base_case.study, tuple(rows), tuple(notices))
