"""The results of a schedule: one line for each member, and each shared notice once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from fireworkbench import __version__
from fireworkbench._notation import to_html, with_unit
from fireworkbench._notice import WEIGHTS, as_notice, notice_to_dict
from fireworkbench.answers import (
    VERDICTS,
    Answer,
    Cell,
    Table,
    Value,
    Verdict,
    list_html,
    table_html,
)
from fireworkbench.cases import Case
from fireworkbench.files._export import to_csv, to_xlsx
from fireworkbench.files._schedule_headings import OUTCOMES, RESULT, name_heading

INHERITED = "schedule.inherited"  # the code of the notices that list inherited inputs

_MOST_IN_A_LINE = 4  # values, where an answer does not choose its own
_MOST_NAMED = 12  # members, in one sentence


@dataclass(frozen=True)
class ScheduleRow:
    """One member: its cells by heading, and either its answer or its `error`.

    `inherited` has, in words, each input that decides the answer and that the row does not give.
    `answer` has no charts.
    """

    name: str
    inputs: Mapping[str, Cell]
    values: Mapping[str, Value]
    verdict: Verdict | None = None
    sentence: str = ""
    notices: tuple[str, ...] = ()
    error: str = ""
    inherited: tuple[str, ...] = ()
    case: Case | None = field(default=None, compare=False, repr=False)
    answer: Answer | None = field(default=None, compare=False, repr=False)

    @property
    def summary(self) -> list[Value]:
        """The few values for the member's line."""
        if self.answer is not None and self.answer.summary:
            return [self.values[key] for key in self.answer.summary if key in self.values]
        return list(self.values.values())[:_MOST_IN_A_LINE]


@dataclass(frozen=True)
class Schedule:
    """The members of a schedule with their answers. `notices` hold for the whole file."""

    study: str
    rows: tuple[ScheduleRow, ...]
    notices: tuple[str, ...] = ()

    @property
    def errors(self) -> int:
        """The number of members that could not be computed."""
        return sum(bool(row.error) for row in self.rows)

    @property
    def sentence(self) -> str:
        """How many members pass, fail and could not be computed."""
        verdicts = [row.verdict for row in self.rows if not row.error]
        counts = {
            "passed": verdicts.count("pass"),
            "failed": verdicts.count("fail"),
            "without a verdict": verdicts.count("withheld"),
            "computed": verdicts.count(None),
            "could not be computed": self.errors,
        }
        tally = ", ".join(f"{number} {words}" for words, number in counts.items() if number)
        members = "1 member" if len(self.rows) == 1 else f"{len(self.rows)} members"
        return f"{members}: {tally}."

    def table(self) -> Table:
        """One line for each member. Its last cell has the numbers of its `messages`."""
        columns = _columns(value for row in self.rows for value in row.summary)
        numbers = {words: number for number, words in enumerate(self._messages(), 1)}
        has_verdicts = any(row.verdict or row.error for row in self.rows)
        lines = []
        for row in self.rows:
            line: list[Cell] = [row.name]
            if has_verdicts:
                line.append("Not computed" if row.error else VERDICTS.get(row.verdict or ""))
            for value in (_value_under(column, row) for column in columns):
                line.append(str(replace(value, unit="")) if value else None)
            own = sorted(numbers[words] for words in _messages_of(row))
            lines.append([*line, ", ".join(map(str, own))])
        headings = ["Member", "Verdict"] if has_verdicts else ["Member"]
        headings += [with_unit(value.label, value.unit) for value in columns]
        note = " ".join([*self.notices, *self.messages()])
        return Table(self.sentence, [*headings, "Messages"], lines, note=note)

    def messages(self) -> list[str]:
        """Each error and notice once, numbered, with the members that it concerns."""
        return [
            f"[{number}] {whom(rows, self.rows)}: {words}"
            for number, (words, rows) in enumerate(self._messages().items(), 1)
        ]

    def _messages(self) -> dict[str, list[ScheduleRow]]:
        """Errors come first, and then the reasons to withhold a pass."""
        found: dict[str, list[ScheduleRow]] = {}
        for row in self.rows:
            for words in _messages_of(row):
                found.setdefault(words, []).append(row)

        def importance(words: str) -> int:
            return len(WEIGHTS) if found[words][0].error else WEIGHTS.index(as_notice(words).weight)

        return {words: found[words] for words in sorted(found, key=importance, reverse=True)}

    def csv(self) -> bytes:
        """The inputs and results as a CSV file, which can be edited and run again."""
        return to_csv(self._cells())

    def xlsx(self) -> bytes:
        """The inputs and results as a workbook, which can be edited and run again."""
        return to_xlsx(self._cells())

    def note(
        self,
        *,
        title: str,
        project: str = "",
        job_number: str = "",
        prepared_by: str = "",
        checked_by: str = "",
    ) -> str:
        """One calculation note as HTML: the summary table, and then each member's working."""
        from fireworkbench.files._report import TitleBlock, schedule_note

        block = TitleBlock(title, project, job_number, "", prepared_by, checked_by)
        table = replace(self.table(), note="")
        return schedule_note(block, self.study, table, self.notices, self.messages(), self.rows)

    def _repr_html_(self) -> str:
        table = table_html(replace(self.table(), title="", note=""))
        parts = [
            f'<p class="fw-answer">{to_html(self.sentence)}</p>',
            list_html(self.notices, "fw-notices"),
            table,
            list_html(self.messages(), "fw-notices"),
        ]
        return f'<div class="fw-result">{"".join(parts)}</div>'

    def _data(self) -> dict[str, Any]:
        """The results for JSON."""
        rows = [
            {
                "name": row.name,
                "inputs": dict(row.inputs),
                "values": {key: asdict(value) for key, value in row.values.items()},
                "verdict": row.verdict,
                "sentence": row.sentence,
                "notices": row.notices,
                "notice_details": [notice_to_dict(notice) for notice in row.notices],
                "error": row.error,
                "inherited": row.inherited,
            }
            for row in self.rows
        ]
        return {
            "sentence": self.sentence,
            "study": self.study,
            "rows": rows,
            "notices": self.notices,
        }

    def _cells(self) -> list[list[Cell]]:
        columns = _columns(value for row in self.rows for value in row.values.values())
        given = list(self.rows[0].inputs) if self.rows else []
        outcomes = [RESULT + word if word in given else word for word in OUTCOMES]
        headings: list[Cell] = [name_heading(self.study), *given, outcomes[0]]
        for column in columns:
            for part in ("", ", 95 % low", ", 95 % high") if column.interval else ("",):
                headings.append(with_unit(RESULT + column.key + part, column.unit))
        lines = [[*headings, *outcomes[1:], f"{RESULT}basis"]]
        of_the_file = [n for n in self.notices if as_notice(n).code != INHERITED]
        for row in self.rows:
            verdict = "not computed" if row.error else row.verdict
            line: list[Cell] = [row.name, *row.inputs.values(), verdict]
            for column in columns:
                value = _value_under(column, row) or Value("", "", None)
                line.append(value.value)
                if column.interval:
                    line += value.interval or (None, None)
            basis = [f"fireworkbench {__version__}.", *of_the_file]
            if row.inherited:
                basis.append(f"From the base case: {'; '.join(row.inherited)}.")
            lines.append([*line, row.sentence, " ".join(row.notices), row.error, " ".join(basis)])
        return lines


def whom(some: Sequence[ScheduleRow], rows: Sequence[ScheduleRow]) -> str:
    """Some members of a schedule in words, such as "C1, C2" or "All members"."""
    if len(some) > 1 and len(some) == len(rows):
        return "All members"
    computed = sum(not row.error for row in rows)
    if len(some) > _MOST_NAMED and len(some) == computed and not some[0].error:
        return "All computed members"
    more = f" and {len(some) - _MOST_NAMED} more" if some[_MOST_NAMED:] else ""
    return ", ".join(row.name for row in some[:_MOST_NAMED]) + more


def _messages_of(row: ScheduleRow) -> list[str]:
    if row.error:
        return [row.error]
    return list(row.notices) if row.values else [row.sentence, *row.notices]


def _columns(values: Iterable[Value]) -> list[Value]:
    """One value for each key and unit: one with an interval, if any has."""
    columns: dict[tuple[str, str], Value] = {}
    for value in values:
        if value.interval or (value.key, value.unit) not in columns:
            columns[value.key, value.unit] = value
    return list(columns.values())


def _value_under(column: Value, row: ScheduleRow) -> Value | None:
    value = row.values.get(column.key)
    return value if value and value.unit == column.unit else None
