"""Rows of a text file whose cells are separated by a character or by spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from fireworkbench.files._cells import CLOCK, DATE, HALF_DAY, STAMP, is_datum
from fireworkbench.files._source import LONGEST_LINE, MOST_COLUMNS, MOST_ROWS, Row, ask, refuse

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "none": "\0"}

_TOKEN = re.compile(rf'"[^"]{{0,200}}"|(?:{DATE} )?{CLOCK}(?: {HALF_DAY})?(?![^ \t])|[^ \t\r\n]+')
_RULE = re.compile(r":?[-=]{3,}:?")
_QUOTED = re.compile(r'"[^"]*"')
_PAIR = re.compile(r"[-+]?\d+(,\d+([eE][-+]?\d+)?)?")
_UNIT_AFTER_COMMA = re.compile(r", ?(MPa|N/mm[2²]|kNm?|mm|min|°C)\s*$")


@dataclass(frozen=True)
class Delimited:
    """The rows are parsed anew on each pass, so a large file costs no more than its bytes."""

    name: str
    data: bytes  # UTF-8
    delimiter: str
    width: int  # the usual number of cells in a row

    def __iter__(self) -> Iterator[Row]:
        for line, cells in self._spaced() if self.delimiter == " " else self._separated():
            while cells and not cells[-1]:
                cells.pop()
            if len(cells) > MOST_COLUMNS:
                limit = f"the limit is {MOST_COLUMNS}"
                raise refuse(f"{self.name}, line {line} has {len(cells)} columns; {limit}.")
            ruled = len(cells) > 1 and all(_RULE.fullmatch(cell) for cell in cells if cell)
            if cells and not ruled:
                yield Row(line, cells)

    def cells_on(self, wanted: int) -> int:
        rows = self._spaced() if self.delimiter == " " else self._separated()
        return next(len(cells) for line, cells in rows if line == wanted)

    def _separated(self) -> Iterator[tuple[int, list[str]]]:
        reader = csv.reader(_lines(self.data), delimiter=self.delimiter, skipinitialspace=True)
        line = 1
        try:
            for cells in reader:
                if reader.line_num > line and any(map(self._swallows_rows, cells)):
                    raise csv.Error
                cells = list(map(str.strip, cells))
                yield line, self._mended(cells) if len(cells) < self.width else cells
                line = reader.line_num + 1
        except csv.Error:
            problem = "has a quotation mark that is not closed, or a cell that is too long"
            raise refuse(f"{self.name}, line {line} {problem}.") from None

    def _mended(self, cells: list[str]) -> list[str]:
        """A short row of numbers that has spaces, tabs or semicolons in place of the delimiter."""
        parts = [part for cell in cells for part in re.split(r"[ \t;]+", cell)]
        is_row = len(parts) == self.width and all(map(is_datum, parts))
        return parts if is_row and not any(map(STAMP.fullmatch, cells)) else cells

    def _swallows_rows(self, cell: str) -> bool:
        return any(
            part.count(self.delimiter) >= self.width - 1 and re.search(r"(?<![^\W_])\d", part)
            for part in cell.splitlines()[1:]
        )

    def _spaced(self) -> Iterator[tuple[int, list[str]]]:
        full = ""
        for line, text in enumerate(_lines(self.data), 1):
            cells = _tokens(text)
            if not any(map(is_datum, cells[:2])):
                cells = _headings(text, self.width)
            elif len(cells) == self.width:
                full = text
            elif len(cells) < self.width and len(full) < 20 * len(text):
                cells = _aligned(text, full) or cells
            yield line, cells


def split(text: str, name: str, delimiter: str | None, fewest_columns: int) -> Delimited:
    """Check the limits, and find the delimiter unless it is given."""
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS:
        raise refuse(f"{name} has more than the limit of {MOST_ROWS} rows.")
    if declared := re.match(r'"?sep=([,;\t|])"?[,;\t]*(?=[\r\n])', text):
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    data = text.encode(errors="replace")
    for line, length in enumerate(map(len, _lines(data)), 1):
        if length > LONGEST_LINE:
            raise refuse(f"{name}, line {line} is longer than the limit of {LONGEST_LINE} letters.")
    sample = _sample(data)
    delimiter = delimiter or _detect(sample, name, fewest_columns)
    widths = Counter(len(_cut(line, delimiter)) for line in _body(sample))
    width = max(widths, key=lambda count: (widths[count], count), default=1)
    return Delimited(name, data, delimiter, width)


def _lines(data: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline=None)


def _sample(data: bytes) -> list[str]:
    """The first lines, with quoted text masked: what is in quotes separates nothing."""
    lines, size = [], 0
    for line in islice(filter(str.strip, _lines(data)), 500):
        lines.append(_QUOTED.sub(lambda m: "0" if is_datum(m[0][1:-1]) else "x", line).strip(" \n"))
        size += len(line)
        if size > 200_000 and len(lines) > 12:
            break
    return lines


def _body(sample: list[str]) -> list[str]:
    """The lines that are most likely data, and not a title or a footer."""
    numeric = [line for line in sample if re.match(r"[-+.\s,;|]{0,9}\d", line)]
    return numeric if len(numeric) > 1 else sample[len(sample) // 2 :]


def _cut(line: str, delimiter: str) -> list[str]:
    return _tokens(line) if delimiter == " " else [cell.strip() for cell in line.split(delimiter)]


def _detect(sample: list[str], name: str, fewest_columns: int) -> str:
    body = _body(sample)

    def usual(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in body) >= max(len(body), 1)

    padded = usual(r"\d[,;]\t")
    for delimiter in "\t;|":
        found = usual(r"\S *\t|^\t" if delimiter == "\t" else re.escape(delimiter))
        if found and not (delimiter == "\t" and padded) and not _within_cells(sample, delimiter):
            return delimiter
    if not any("," in line for line in body):
        several = 2 * sum(sum(map(is_datum, _tokens(line)[:9])) > 1 for line in body) >= len(body)
        labelled = usual(r"\S {2,}\S") or all(len(_tokens(line)) > 1 for line in sample)
        labelled = labelled and not usual(r"^[-+.\d]+ [^\s\d]+\d?$")  # 31.5 MPa
        return " " if several or labelled else "\0"
    if fewest_columns == 1 and all(_PAIR.fullmatch(line) for line in body):
        return _pairs_or_decimals(sample, body, name)
    spaced = [_tokens(line)[:9] for line in body]
    decimals = sum(
        len(cells) > 1
        and sum(map(is_datum, cells)) > ("," in sample[0])
        and all("," not in cell or (is_datum(cell) and cell.strip(",") == cell) for cell in cells)
        for cells in spaced
    )
    return " " if 2 * decimals > len(body) else ","


def _within_cells(sample: list[str], delimiter: str) -> bool:
    """Whether the character only stands in lists within the cells of a comma-separated table."""
    commas = {line.count(",") for line in sample}
    headings = (
        line
        for line in sample
        if delimiter in line and not any(map(is_datum, _cut(line, delimiter)))
    )
    regular = len(commas) == 1 and commas != {0} and delimiter not in sample[0]
    return regular and not any(line.count(delimiter) >= line.count(",") for line in headings)


def _pairs_or_decimals(sample: list[str], body: list[str], name: str) -> str:
    """Lines such as 31,5 are two columns of whole numbers or one column with decimal commas."""
    above = sample[: sample.index(body[0])]
    if above and "," in above[-1] and not _UNIT_AFTER_COMMA.search(above[-1]):
        if all("," in line for line in body):
            return ","
    elif above or not all("," in line for line in body):
        return "\0"
    problem = f"In {name}, {body[0]!r:.40} may be two columns or one number with a decimal comma."
    raise ask(problem, "delimiter", ["comma", "none"])


def _tokens(line: str) -> list[str]:
    return [token.strip('"').strip() for token in _TOKEN.findall(line)]


def _headings(line: str, width: int) -> list[str]:
    """Split a line of names, which may hold spaces themselves, into `width` cells if possible."""
    line = line.strip().lstrip("#%!").strip()
    words = _tokens(line)
    joined: list[list[str]] = []
    for word in words:
        last = joined[-1][-1] if joined else ""
        unclosed = last[:1] in ("(", "[") and last[-1] not in ")]"
        after_name = word[:1] in ("(", "[") and last[-1:] not in ("", ")", "]")
        if unclosed or after_name or last.lower() == "deg":
            joined[-1].append(word)
        else:
            joined.append([word])
    with_units = [" ".join(parts) for parts in joined]
    wide = [cell.strip('" ') for cell in re.split(r"\s{2,}|\t", line)]
    to_brackets = re.split(r"(?<=[)\]])\s+", line)
    splits = (wide, with_units, to_brackets, words)
    return next((cells for cells in splits if len(cells) == width), wide)


def _aligned(line: str, full: str) -> list[str] | None:
    """Place the cells of a short line under those of a full one, if their edges line up."""
    if not re.search(r"\S {2,}\S", full):
        return None
    columns = list(_TOKEN.finditer(full))
    tokens = list(_TOKEN.finditer(line))
    for edge in (re.Match.end, re.Match.start):
        places = {edge(column): index for index, column in enumerate(columns)}
        if all(edge(token) in places for token in tokens):
            cells = {places[edge(token)]: token[0] for token in tokens}
            # A stand-in, as an empty last cell would be dropped and the row look unplaced.
            return [cells.get(index, "-") for index in range(len(columns))]
    return None
