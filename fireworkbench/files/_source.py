"""A user's file as bytes and as text, the limits on its size, and the questions it can raise."""

import codecs
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any, NamedTuple

from fireworkbench._errors import InputError
from fireworkbench._notice import Notice

MOST_BYTES = 50 * 2**20
MOST_ROWS = 2**20  # as many rows and columns as a spreadsheet holds
MOST_COLUMNS = 2**14
LONGEST_LINE = 2**20

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[Any]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]


class Row(NamedTuple):
    """The cells of one row, without surrounding spaces or trailing empty cells."""

    line: int  # counted from 1, as an editor or a spreadsheet shows it
    cells: list[str]


class AmbiguousFileError(InputError):
    """A file can be read in several ways. Give one of `options` as the argument `field`."""

    def __init__(self, message: str, field: str | None = None, options: Iterable[str] = ()) -> None:
        super().__init__(message, field)
        self.options = tuple(options)
        self.problem = message  # without the advice on arguments, which a page has no use for


def ask(problem: str, field: str, options: Iterable[str]) -> AmbiguousFileError:
    """The error that states a problem, then the argument that settles it and its values."""
    options = tuple(options)
    listed = ", ".join(f"{option!r:.60}" for option in options[:12])
    more = f" and {len(options) - 12} more" if len(options) > 12 else ""
    error = AmbiguousFileError(f"{problem} Give {field} as one of {listed}{more}.", field, options)
    error.problem = problem
    return error


def refuse(message: str) -> InputError:
    """The error for a fault in the file itself."""
    return InputError(message, "source")


def too_large(name: str, what: str = "is") -> InputError:
    limit = f"the limit of {MOST_BYTES >> 20} MB"
    return refuse(f"{name} {what} larger than {limit}. Keep only the columns that you need.")


def load_source(source: Source, name: str | None = None) -> tuple[bytes, str]:
    """The bytes of a path, an open file or an upload, and the name to call it in messages."""
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        try:
            if path.is_file() and path.stat().st_size > MOST_BYTES:
                raise too_large(path.name)
            with path.open("rb") as file:
                return load_source(file, name or path.name)
        except InputError:
            raise
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise refuse(f"The file {str(source)!r:.200} cannot be opened: {reason}.") from None
    name = str(name or Path(str(getattr(source, "name", ""))).name or "The file")[:120]
    try:
        data = source.read(MOST_BYTES + 1) if hasattr(source, "read") else source
    except (OSError, ValueError) as error:
        raise refuse(f"{name} cannot be read: {error}. Give its path instead.") from None
    if not isinstance(data, str | bytes | bytearray | memoryview):
        raise refuse(f"source is {source!r:.60}; it must be a path, an open file or bytes.")
    if len(data) > MOST_BYTES:
        raise too_large(name)
    return data.encode(errors="replace") if isinstance(data, str) else bytes(data), name


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text of a file, and a notice if letters in it rest on a guessed code page."""
    notices: list[str] = []
    if encoding is None:
        encoding = _unicode_encoding(data)
    if encoding is None:
        encoding = _code_page(data)
        # The signs of units are the same in all Windows code pages.
        if re.search(rb"[\x80-\xaf\xb4\xb6-\xff]", data):
            words = (
                f"The file does not state its encoding and was read as {encoding}. This can "
                "affect letters in names, but not numbers."
            )
            notices.append(Notice(words, "file.encoding"))
    try:
        text = data.decode(encoding, errors="replace")
    except (LookupError, TypeError, ValueError):
        message = f"encoding is {encoding!r:.60}; it must be a name such as 'utf-8' or 'cp1250'."
        raise InputError(message, "encoding") from None
    # Loggers pad with NUL, and DOS programs end with Ctrl-Z.
    text = text.rstrip("\0\x1a").replace("\ufeff", "").replace("\u200b", "")
    if "\0" in text:
        raise refuse(f"{name} is not a text file or a workbook. Save it as CSV or xlsx.")
    return text, notices


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data.rstrip(b"\0")[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return "utf-8" if data.startswith(codecs.BOM_UTF8) else None
    return "utf-8"


def _code_page(data: bytes) -> str:
    """Western European, unless whole words are outside ASCII: detection is poor on less."""
    lines = [line for line in data[:65536].splitlines() if not line.isascii()]
    sample = b"\n".join(lines)[:4096]
    if not re.search(rb"[\x80-\xff]{3}|\x81\x8e|\xa1\xe6", sample):  # or ℃ in two bytes
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
