"""A calculation note: one HTML file that a second engineer can print, check and sign."""

import base64
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, Any

from fireworkbench import __version__, answers
from fireworkbench._errors import InputError
from fireworkbench._notation import to_html, with_unit
from fireworkbench._notice import distinct
from fireworkbench.answers import Answer, Cell, NoteSection, Table, Value
from fireworkbench.cases import Case, Curve, Input, Quantities, Rows
from fireworkbench.files._case_file import case_to_toml, require_case

if TYPE_CHECKING:
    from jinja2 import Environment

    from fireworkbench.files._schedule_results import ScheduleRow

_MOST_LISTED = 60  # values of one input
_LONGEST_RUNNING_HEAD = 90  # letters


@dataclass(frozen=True)
class TitleBlock:
    """Whose calculation this is. What is left empty can be filled in by hand."""

    title: str
    project: str = ""
    job_number: str = ""
    mark: str = ""
    prepared_by: str = ""
    checked_by: str = ""


@dataclass(frozen=True)
class _InputLine:
    kind: Input
    value: str
    remark: str
    stands_out: bool


def _css_string(text: str) -> str:
    """Text for the margin of each page. All but letters and digits is escaped."""
    short = text[:_LONGEST_RUNNING_HEAD]
    return re.sub(r"[^A-Za-z0-9]", lambda sign: f"\\{ord(sign[0]):06x}", short)


@cache
def _templates() -> "Environment":
    from jinja2 import Environment, FunctionLoader, StrictUndefined
    from markupsafe import Markup

    def source(name: str) -> str:
        return files(__package__).joinpath("templates", name).read_text("utf-8")

    environment = Environment(
        loader=FunctionLoader(source), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    # Each of these escapes its own text.
    for name, render in {
        "notation": to_html,
        "css_string": _css_string,
        "sentence": answers.sentence_html,
        "values": answers.values_html,
        "entries": answers.list_html,
        "steps": answers.steps_html,
        "table": answers.table_html,
        "picture": lambda chart: answers.chart_html(chart, chart.svg()),
    }.items():
        environment.filters[name] = lambda *given, render=render: Markup(render(*given))
    environment.globals["stylesheet"] = Markup(answers.stylesheet() + source("note.css"))
    environment.globals["version"] = __version__
    return environment


def _render(template: str, block: TitleBlock, **content: Any) -> str:
    block = TitleBlock(*("" if text is None else str(text) for text in vars(block).values()))
    today = date.today().isoformat()
    page = _templates().get_template(template).render(title_block=block, date=today, **content)
    return page.encode("utf-8", "replace").decode()


def _shown(kind: Input, value: Any) -> str:
    if isinstance(kind, Quantities) and len(value) > _MOST_LISTED:
        return f"{len(value):,} values from {min(value):g} to {max(value):g}"
    return kind.show(value)


def _tabled(case: Case, answer: Answer) -> list[str]:
    """The inputs that are printed as tables of their own.

    An answer with sections lists the variables that it used, so only edited tables are added.
    """
    inputs = case._inputs()
    tables = (name for name in case._applying(dict(case)) if isinstance(inputs[name], Rows))
    return [name for name in tables if not (answer.sections and case._is_default(name))]


def _input_groups(case: Case, answer: Answer) -> dict[str, list[_InputLine]]:
    """The inputs that have an effect, in the groups of the page."""
    groups: dict[str, list[_InputLine]] = {"": []}
    applying, tabled = case._applying(dict(case)), _tabled(case, answer)
    for name, kind in case._inputs().items():
        if name not in applying and name not in answer.solved:
            continue
        if name in answer.solved:
            remark = "solved"
        elif name in case._not_given:
            remark = "not given"
        else:
            remark = "default" if case._is_default(name) else ""
        if isinstance(kind, Rows):
            shown = "see Tables of inputs" if name in tabled else "table not edited"
        else:
            shown = _shown(kind, getattr(case, name))
        line = _InputLine(kind, shown, remark, stands_out=remark in ("", "solved"))
        groups.setdefault(kind.group, []).append(line)
    return groups


def _input_tables(case: Case, answer: Answer) -> list[Table]:
    tables, inputs = [], case._inputs()
    for name in _tabled(case, answer):
        if isinstance(kind := inputs[name], Rows):
            headings = [
                with_unit(f"{column.label} {column.symbol}".strip(), column.unit)
                for column in kind.row._inputs().values()
            ]
            tables.append(Table(kind.label, headings, [*map(kind.cells, getattr(case, name))]))
    return tables


def _notices(case: Case, answer: Answer) -> Sequence[str]:
    """The answer's notices, and those from the reading of the case and of its fire file."""
    inputs = (getattr(case, name) for name in case._applying(dict(case)))
    read = [notice for value in inputs if isinstance(value, Curve) for notice in value.notices]
    return distinct([*answer.notices, *case._input_notices(), *read])


def _summary(answer: Answer) -> list[Value]:
    values = {value.key: value for value in answer.values}
    return [values[key] for key in answer.summary if key in values] or list(answer.values)


def _besides(parts: Iterable[Any], printed: Iterable[Any]) -> list[Any]:
    """The steps, values or tables that are not printed elsewhere."""
    printed = list(printed)
    return [part for part in parts if part not in printed]


def _without_repeated_title(section: NoteSection) -> NoteSection:
    tables = [replace(t, title="") if t.title == section.title else t for t in section.tables]
    return replace(section, tables=tables)


def _sections(answer: Answer) -> list[NoteSection]:
    """The answer's own sections, and then whatever they and the first page leave out."""
    own = answer.sections
    drawn = {chart.title for section in own for chart in section.charts}
    if answer.drawing is not None:
        drawn.add(answer.drawing.title)
    steps = _besides(answer.steps, (step for section in own for step in section.steps))
    tables = _besides(answer.tables, (table for section in own for table in section.tables))
    values = [*_summary(answer), *(value for section in own for value in section.values)]
    sections = [
        *map(_without_repeated_title, own),
        NoteSection("Further calculation" if own else "Calculation", steps=steps),
        NoteSection("Further results", values=_besides(answer.values, values)),
        NoteSection("Figures", charts=[c for c in answer.charts if c.title not in drawn]),
        NoteSection("Tables", tables=tables),
    ]
    return [s for s in sections if s.text or s.steps or s.values or s.tables or s.charts]


def _solved_case(case: Case, answer: Answer) -> Case:
    return case.replace(**answer.solved) if answer.solved else case


def _download(case: Case) -> str:
    return base64.b64encode(case_to_toml(case, comments=False).encode()).decode()


def calculation_note(
    case: Case,
    answer: Answer,
    *,
    title: str,
    project: str = "",
    job_number: str = "",
    mark: str = "",
    prepared_by: str = "",
    checked_by: str = "",
) -> str:
    """The result, inputs, working, figures and references as HTML that needs no other file.

    The arguments from `title` on fill the title block, where `mark` names the member, such as
    "C4". An input that the calculation solved for is printed and embedded with its solved value.
    """
    require_case("case", case)
    if not isinstance(answer, Answer):
        message = f"answer is {answer!r:.60}; it must be an Answer, such as result.answer()."
        raise InputError(message, "answer")
    notices = _notices(case, answer)
    case = _solved_case(case, answer)
    return _render(
        "case.html",
        TitleBlock(title, project, job_number, mark, prepared_by, checked_by),
        study=case.study,
        seed=getattr(case, "seed", None),
        unfinished=answer.progress < 1,
        answer=answer,
        summary=_summary(answer),
        notices=notices,
        input_groups=_input_groups(case, answer),
        input_tables=_input_tables(case, answer),
        sections=_sections(answer),
        case_file=case_to_toml(case, comments=False),
        case_code=_download(case),
    )


def _member_sheet(line: Sequence[Cell], case: Case, answer: Answer) -> dict[str, Any]:
    """What a schedule's note prints for the member with this line of the summary table."""
    inputs, case = case._inputs(), _solved_case(case, answer)
    applying = case._applying(dict(case))
    given = []
    for name, kind in inputs.items():
        words = f"{kind.label} = {kind.brief(getattr(case, name))}"
        if name in answer.solved:
            given.append(f"{words} (solved)")
        elif name in applying and name not in case._not_given:
            given.append(words)
    return {
        "name": line[0],
        "messages": line[-1],
        "answer": answer,
        "given": "; ".join(given),
        "summary": _summary(answer),
        "sections": _sections(answer),
        "case_code": _download(case),
    }


def schedule_note(
    block: TitleBlock,
    study: str,
    table: Table,
    notices: Sequence[str],
    messages: Sequence[str],
    rows: Sequence["ScheduleRow"],
) -> str:
    """The summary table and its notices, each member's working, and then what they all share."""
    pairs = zip(table.rows, rows, strict=True)
    computed = [(line, row.case, row.answer) for line, row in pairs if row.case and row.answer]
    found = [answer for _, _, answer in computed]
    shared = [table for _, case, answer in computed for table in _input_tables(case, answer)]
    return _render(
        "schedule.html",
        block,
        study=study,
        seed=None,
        unfinished=False,
        sentence=table.title,
        table=replace(table, title=""),
        notices=notices,
        messages=messages,
        members=[_member_sheet(*member) for member in computed],
        input_tables=list({repr(table): table for table in shared}.values()),
        methods=list(dict.fromkeys(answer.method for answer in found if answer.method)),
        assumptions=list(dict.fromkeys(words for a in found for words in a.assumptions)),
        references=list(dict.fromkeys(words for a in found for words in a.references)),
    )
