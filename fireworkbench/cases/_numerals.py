"""The ways in which programs and people write numbers."""

import math
import re

_EXPONENT = r"(?:[eEdD][-+]?\d{1,4})?"
_PLAIN = re.compile(rf"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+){_EXPONENT}", re.ASCII)
# Fortran drops the E to make room for a third digit in the exponent.
_FORTRAN = re.compile(r"([-+]?\d?\.\d+)([-+]\d{3})", re.ASCII)
_GROUPED = re.compile(
    r"([-+]?[1-9]\d{0,2}([.,' ])(?:\d{2,3}\2)*\d{3})(?:(?!\2)([.,])(\d+))?", re.ASCII
)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_TYPOGRAPHY = str.maketrans("−–’\xa0\u202f\u2009０１２３４５６７８９．", "--'   0123456789.")


class Stored(str):
    """The text of a number that a workbook stores as a number, so that no mark is in doubt."""

    __slots__ = ()


def in_doubt(cell: str) -> bool:
    """Whether the cell's one mark may stand before decimals or between thousands, as in 1,050."""
    if not 5 <= len(cell) <= 8 or isinstance(cell, Stored):
        return False
    return bool(_EITHER.fullmatch(cell if cell.isascii() else cell.translate(_TYPOGRAPHY)))


def numeral(cell: str) -> tuple[float, str] | None:
    """A finite number and the decimal mark that it shows, if any. A lone mark is a decimal mark."""
    if len(cell) > 64:
        return None
    if not cell.isascii():
        cell = cell.translate(_TYPOGRAPHY)
    if _PLAIN.fullmatch(cell):
        mark = "." if "." in cell else "," if "," in cell else ""
        value = float(cell.replace(",", ".").replace("D", "e").replace("d", "e"))
    elif match := _FORTRAN.fullmatch(cell):
        value, mark = float(f"{match[1]}e{match[2]}"), "."
    elif match := _GROUPED.fullmatch(cell):
        value = float(f"{match[1].replace(match[2], '')}.{match[4] or 0}")
        mark = match[3] or {".": ",", ",": "."}.get(match[2], "")
    else:
        return None
    return (value, mark) if math.isfinite(value) else None
