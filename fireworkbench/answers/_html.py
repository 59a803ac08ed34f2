"""The parts of an answer as HTML, for pages and reports alike. All text is escaped here."""

from collections.abc import Sequence
from importlib.resources import files

from fireworkbench._notation import to_html
from fireworkbench._notice import of_weight
from fireworkbench.answers._answer import Answer, NoteSection, Step, Table, Value, cell_text
from fireworkbench.charts import Chart, chart_html

VERDICTS = {"pass": "✓ Passes", "fail": "✗ Fails", "withheld": "No verdict"}


def stylesheet() -> str:
    return files(__package__).joinpath("answer.css").read_text(encoding="utf-8")


def sentence_html(answer: Answer) -> str:
    badge = ""
    if answer.verdict:
        badge = f'<span class="fw-verdict fw-{answer.verdict}">{VERDICTS[answer.verdict]}</span> '
    return f'<p class="fw-answer">{badge}{to_html(answer.sentence)}</p>'


def list_html(items: Sequence[str], css_class: str) -> str:
    entries = "".join(f"<li>{to_html(item)}</li>" for item in items)
    return f'<ul class="{css_class}">{entries}</ul>' if items else ""


def values_html(values: Sequence[Value]) -> str:
    entries = "".join(
        f"<div><dt>{to_html(value.label)}</dt><dd>{to_html(str(value))}</dd></div>"
        for value in values
    )
    return f'<dl class="fw-values">{entries}</dl>' if values else ""


def table_html(table: Table) -> str:
    wordy = {i for row in table.rows for i, c in enumerate(row) if isinstance(c, str) and c[12:]}
    align = [' class="fw-words"' * (i == 0 or i in wordy) for i in range(len(table.headings))]
    head = "".join(
        f'<th scope="col"{side}>{to_html(heading)}</th>'
        for heading, side in zip(table.headings, align, strict=True)
    )
    body = "".join(
        "<tr>"
        + "".join(
            f"<td{side}>{to_html(cell_text(cell, table.digits))}</td>"
            for cell, side in zip(row, align, strict=True)
        )
        + "</tr>"
        for row in table.rows
    )
    head = f"<thead><tr>{head}</tr></thead>" if any(table.headings) else ""
    return (
        f'<div class="fw-table"><table><caption>{to_html(table.title)}</caption>'
        f"{head}<tbody>{body}</tbody></table>{_paragraph(table.note)}</div>"
    )


def steps_html(steps: Sequence[Step]) -> str:
    def line(step: Step) -> str:
        result = f"<b>{to_html(f'{cell_text(step.value)} {step.unit}'.rstrip())}</b>"
        if step.given:
            parts = [to_html(step.formula), to_html(step.substituted), result]
            working = " = ".join([to_html(step.symbol), *parts])
        else:
            working = f"{to_html(step.symbol)} = {result} ({to_html(step.formula)})"
        return f"<li><span>{working}</span> <cite>{to_html(step.source)}</cite></li>"

    return f'<ol class="fw-steps">{"".join(map(line, steps))}</ol>' if steps else ""


def charts_of(answer: Answer) -> list[Chart]:
    """The charts of a page: those of the answer, and then its drawing."""
    if answer.drawing is None or answer.drawing in answer.charts:
        return list(answer.charts)
    return [*answer.charts, answer.drawing]


def headline_html(answer: Answer) -> str:
    """The sentence, which stays in view, with a count of the cautions that may be out of view."""
    if not answer.sentence:
        return ""
    count = len(of_weight(answer.notices, "caution"))
    words = "caution" if count == 1 else f"{count} cautions"
    flag = f' <span class="fw-flag">Read the {words} below.</span>' if count else ""
    return sentence_html(answer).removesuffix("</p>") + f"{flag}</p>"


def _notices_html(notices: Sequence[str], heading: str, css_class: str) -> str:
    listed = list_html(notices, "fw-notices")
    return f'<div class="{css_class}"><b>{heading}</b>{listed}</div>' if notices else ""


def reasons_html(answer: Answer) -> str:
    """The reasons to withhold a pass, but for one that the sentence already gives."""
    reasons = of_weight(answer.notices, "withhold")
    others = [reason for reason in reasons if reason not in answer.sentence]
    if answer.verdict is None:
        heading = "Do not rely on this result"
    else:
        heading = "Why no pass can be given" if others == reasons else "More reasons for no pass"
    return _notices_html(others, heading, "fw-reasons")


def cautions_html(answer: Answer) -> str:
    cautions = of_weight(answer.notices, "caution")
    return _notices_html(cautions, "Caution" if len(cautions) == 1 else "Cautions", "fw-cautions")


def _paragraph(text: str) -> str:
    return f'<p class="fw-note">{to_html(text)}</p>' if text else ""


def _headed(heading: str, body: str) -> str:
    return f'<h4 class="fw-part">{to_html(heading)}</h4>{body}' if body else ""


def _section_html(section: NoteSection, answer: Answer) -> str:
    """A part of the working, without the values and tables that the page shows already."""
    parts = [
        _paragraph(section.text),
        steps_html(section.steps),
        values_html([value for value in section.values if value not in answer.values]),
        *(table_html(table) for table in section.tables if table not in answer.tables),
    ]
    return _headed(section.title, "".join(parts))


def has_basis(answer: Answer) -> bool:
    parts = answer.steps, answer.sections, answer.method, answer.assumptions, answer.references
    return any(parts)


def basis_html(answer: Answer) -> str:
    """The working, the method, the assumptions and the references."""
    placed = [step for section in answer.sections for step in section.steps]
    parts = [
        *(_section_html(section, answer) for section in answer.sections),
        _headed("Working", steps_html([step for step in answer.steps if step not in placed])),
        _headed("Method", _paragraph(answer.method)),
        _headed("Assumptions", list_html(answer.assumptions, "fw-assumptions")),
        _headed("References", list_html(answer.references, "fw-references")),
    ]
    return "".join(parts)


def answer_html(answer: Answer) -> str:
    """A whole answer, as a notebook shows it outside a panel."""
    parts = [
        f"<style>{stylesheet()}</style>",
        sentence_html(answer),
        reasons_html(answer),
        *(chart_html(chart, chart.svg()) for chart in charts_of(answer)),
        cautions_html(answer),
        values_html(answer.values),
        *map(table_html, answer.tables),
    ]
    if basis := basis_html(answer):
        parts.append(f"<details><summary>Working and assumptions</summary>{basis}</details>")
    return f'<div class="fw-result">{"".join(parts)}</div>'
