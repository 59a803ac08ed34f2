"""Rows of one sheet of an xlsx workbook. Formulas give their stored value and are never run."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import repeat
from typing import Any

import openpyxl
from openpyxl.utils.datetime import to_excel

from fireworkbench._errors import InputError
from fireworkbench.cases import Stored
from fireworkbench.files._cells import Percentage
from fireworkbench.files._source import MOST_BYTES, MOST_ROWS, Row, ask, refuse, too_large

MOST_CELLS = 10_000_000  # with the empty ones, which a small file can hold any number of
UNCALCULATED = "#NO STORED VALUE"

_BARE_FORMULA = re.compile(rb"(?:</f>|<f\b[^<>]{0,200}/>)(?:</c>|<v ?/>|<v></v>)")


def read_sheet(data: bytes, name: str, sheet: str | None) -> tuple[list[Row], str]:
    """The rows and the title of the sheet that is named, or of the only one in use."""
    try:
        bare_formulas = _inspect(data, name)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops. Only values matter here.
            warnings.filterwarnings("ignore", module="openpyxl")
            book = _open(data, values=True)
            title = _choose(book, name, sheet)
            formulas = _open(data, values=False)[title] if bare_formulas else None
            return list(_rows(book[title], formulas, name)), title
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own
        problem = f"{name} is damaged or is not an xlsx workbook"
        raise refuse(f"{problem}. Save it again as xlsx or CSV.") from error


def _inspect(data: bytes, name: str) -> bool:
    """Refuse what is too large once unzipped; say whether any formula may lack its value."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MOST_BYTES:
            raise too_large(name, "unzips to a size")
        if "[Content_Types].xml" not in archive.namelist():
            raise refuse(f"{name} is an archive or an ods file. Save the table as xlsx or CSV.")
        bare_formulas = False
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(part) as file:
                content = file.read(part.file_size)
            # Entities can expand without limit, and no spreadsheet writes them.
            if b"<!ENTITY" in content.replace(b"\0", b"") or len(content) != part.file_size:
                raise zipfile.BadZipFile
            bare_formulas = bare_formulas or bool(_BARE_FORMULA.search(content))
    return bare_formulas


def _open(data: bytes, *, values: bool) -> Any:
    book = openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=values, keep_links=False
    )
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state a size that cuts the table short
    return book


def _choose(book: Any, name: str, wanted: str | None) -> str:
    titles = [sheet.title for sheet in book.worksheets]
    if wanted is not None:
        for title in titles:
            if title.casefold() == str(wanted).casefold():
                return title
        raise ask(f"{name} has no sheet {wanted!r:.60}.", "sheet", titles)
    used = [
        sheet.title
        for sheet in book.worksheets
        if sheet.sheet_state == "visible" and next(_rows(sheet, None, name), None)
    ]
    if len(used) > 1:
        raise ask(f"{name} has {len(used)} sheets.", "sheet", used)
    return (used or titles)[0]


def _rows(sheet: Any, formulas: Any, name: str) -> Iterator[Row]:
    count = 0
    written = formulas.iter_rows() if formulas else repeat(())
    for line, (row, sources) in enumerate(zip(sheet.iter_rows(), written, strict=False), 1):
        count += len(row)
        if line > MOST_ROWS or count > MOST_CELLS:
            limits = f"{MOST_ROWS} rows or {MOST_CELLS} cells"
            raise refuse(f"{name} has more than the limit of {limits}.")
        cells = ["" if cell.value is None else _text(cell) for cell in row]
        for index, source in enumerate(sources):
            if source.data_type == "f" and row[index].value is None:
                cells[index] = "" if row[index].data_type == "str" else UNCALCULATED
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        # A quoted or escaped % is only a sign that is printed after the number.
        shown_as_percentage = re.search(r'(?<![\\"])%(?!")', cell.number_format or "")
        return Percentage(value) if shown_as_percentage else Stored(value)
    if isinstance(value, dt.datetime) and value.year > 1904:
        dated_only = value.time() == dt.time() and "h" not in cell.number_format.lower()
        return value.date().isoformat() if dated_only else value.isoformat(" ")
    if isinstance(value, dt.datetime | dt.time | dt.timedelta):
        minutes, seconds = divmod(round(to_excel(value, cell.parent.parent.epoch) * 86400, 3), 60)
        clock = f"{minutes // 60:02.0f}:{minutes % 60:02.0f}"
        # A spreadsheet takes a typed 05:30 as hours, whatever was meant. Keep that in doubt.
        if not seconds and "s" not in cell.number_format.lower():
            return clock
        return f"{clock}:{seconds:06.3f}".removesuffix(".000")
    return str(value).strip()
