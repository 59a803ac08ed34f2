"""Tables and answers on their way out: CSV, xlsx and JSON, and the safe writing of a file."""

import csv
import io
import math
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fireworkbench._errors import InputError
from fireworkbench._notice import notice_to_dict
from fireworkbench.answers import Answer

_LONGEST_CELL = 32_767  # Excel's own limits
_MOST_SHEET_ROWS = 1_048_576

# Where a spreadsheet may start a cell: Excel splits at semicolons in much of Europe.
_SEPARATOR = re.compile(r"([;\t\r\n])")
_FORMULA = re.compile(r"""[\s"']*+[=+\-@＝＋－＠]""")
_NUMBER = re.compile(r"\s*+[-+]?(\d++[.,]?\d*+|[.,]\d++)([eE][-+]?\d++)?\s*+")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _plain(cell: Any) -> str | int | float | None:
    """A cell as text, a finite number or nothing."""
    if isinstance(cell, bool | np.bool_):
        return "yes" if cell else "no"
    if isinstance(cell, Integral):
        return int(cell)
    if isinstance(cell, Real):
        number = float(cell)
        return number if math.isfinite(number) else {math.inf: "∞", -math.inf: "−∞"}.get(number)
    return None if cell is None else _NOT_IN_XML.sub("\ufffd", str(cell))


def _would_run(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _NUMBER.fullmatch(text)


def guard_formulas(text: str) -> str:
    """The text with an apostrophe before each part that a spreadsheet would run."""
    return "".join(f"'{part}" if _would_run(part) else part for part in _SEPARATOR.split(text))


def unguard_formulas(text: str) -> str:
    """The text as it was before `guard_formulas`."""
    parts = _SEPARATOR.split(text)
    return "".join(part[1:] if part[:1] == "'" and _would_run(part[1:]) else part for part in parts)


def to_csv(rows: Iterable[Iterable[Any]]) -> bytes:
    """Rows as a CSV file, with the byte-order mark by which Excel knows UTF-8.

    Numbers keep every digit. Text that would run as a formula gets an apostrophe before it.
    """
    text = io.StringIO()
    csv.writer(text).writerows(
        [guard_formulas(cell) if isinstance(cell, str) else cell for cell in map(_plain, row)]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


class Prompt(NamedTuple):
    """What a spreadsheet shows when a cell is selected, and the choices that it offers."""

    words: str
    options: Sequence[str] = ()


def _validation(letter: str, prompt: Prompt) -> Any:
    from openpyxl.worksheet.datavalidation import DataValidation

    # Excel calls a workbook corrupt if either text is over 255 letters.
    rule = DataValidation(
        sqref=f"{letter}2:{letter}{_MOST_SHEET_ROWS}",
        prompt=prompt.words[:250],
        showInputMessage=True,
    )
    listed = ",".join(prompt.options)
    if listed and len(listed) < 250 and not re.search('[",]', "".join(prompt.options)):
        rule.type, rule.formula1 = "list", f'"{listed}"'
    return rule


def to_xlsx(rows: Iterable[Iterable[Any]], *, prompts: Mapping[int, Prompt] | None = None) -> bytes:
    """Rows as a workbook of one sheet, the first row as its headings. Text is stored as text.

    `prompts` are for the cells under the headings, by column from 0.
    """
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    table = [[_plain(cell) for cell in row] for row in rows]
    if len(table) > _MOST_SHEET_ROWS:
        raise InputError(f"A sheet holds {_MOST_SHEET_ROWS:,} rows, not {len(table):,}; use CSV.")
    if any(isinstance(cell, str) and cell[_LONGEST_CELL:] for row in table for cell in row):
        raise InputError(f"A cell of a sheet holds at most {_LONGEST_CELL:,} letters; use CSV.")
    book = Workbook(write_only=True)
    sheet = book.create_sheet("fireworkbench")
    sheet.freeze_panes = "B2"
    for column in range(len(table[0]) if table else 0):
        texts = (row[column] for row in table[1:200] if column < len(row))
        widest = max((len(text) for text in texts if isinstance(text, str)), default=0)
        sheet.column_dimensions[get_column_letter(column + 1)].width = min(max(widest + 2, 16), 60)
    for column, prompt in (prompts or {}).items():
        sheet.data_validations.append(_validation(get_column_letter(column + 1), prompt))

    def stored(value: str | float | None, heading: bool) -> Any:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, value)
        cell.data_type = "s"  # openpyxl takes "=…" for a formula and "#N/A" for an error
        if _would_run(value):
            cell.quotePrefix = True  # so that it stays text when the user edits it
        if heading:
            cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
        return cell

    for number, row in enumerate(table):
        sheet.append([stored(value, number == 0) for value in row])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def write_atomically(path: str | os.PathLike[str], data: bytes | str) -> None:
    """Write a file whole or not at all: a failure leaves what was there. Text becomes UTF-8."""
    content = data.encode("utf-8", "replace") if isinstance(data, str) else data
    if Path(path).exists() and not Path(path).is_file():
        Path(path).write_bytes(content)  # a pipe or a device must not be replaced by a file
        return
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{secrets.token_hex(6)}.tmp"
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        if draft.exists():
            draft.unlink()


def strict_json(value: Any) -> Any:
    """Nested values as strict JSON holds them: infinities are "inf" and "-inf", NaN is null."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: strict_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [strict_json(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def answer_to_dict(answer: Answer) -> dict[str, Any]:
    """The answer without its charts, ready for `json.dumps(..., allow_nan=False)`."""
    values = {
        v.key: {"label": v.label, "value": v.value, "unit": v.unit, "interval": v.interval}
        for v in answer.values
    }
    tables = [
        {"title": t.title, "headings": list(t.headings), "rows": list(t.rows), "note": t.note}
        for t in answer.tables
    ]
    steps = [{**vars(step), "given": dict(step.given)} for step in answer.steps]
    return strict_json(
        {
            "sentence": answer.sentence,
            "verdict": answer.verdict,
            "finished": answer.progress >= 1,
            "values": values,
            "notices": list(answer.notices),
            "notice_details": [notice_to_dict(notice) for notice in answer.notices],
            "tables": tables,
            "steps": steps,
            "method": answer.method,
            "assumptions": list(answer.assumptions),
            "solved": dict(answer.solved),
            "references": list(answer.references),
        }
    )
