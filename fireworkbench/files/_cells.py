"""The ways in which programs and people write times and dates in a cell."""

import re

from fireworkbench.cases import Stored, numeral

DATE = r"\d{1,4}[-/.](?:\d{1,2}|[A-Za-z]{3})[-/.]\d{1,4}"
# BenchLink puts a colon before the milliseconds.
CLOCK = r"-?\d{1,5}:\d\d?(?::\d\d:\d{3}|(?::\d\d?)?(?:[.,]\d{1,9})?)"
HALF_DAY = r"[AaPp]\.?[Mm]\.?"
STAMP = re.compile(
    rf"(?:(?P<date>{DATE})(?:T|,?\s{{1,3}}))?(?P<clock>{CLOCK})\s?(?P<half>{HALF_DAY})?"
    r"\s?(?P<zone>Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?",
    re.ASCII,
)
_DATE = re.compile(DATE, re.ASCII)


class Percentage(Stored):
    """A stored number that its workbook shows as a percentage: 0.2 is shown as 20 %."""

    __slots__ = ()


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(cell))


def is_datum(cell: str) -> bool:
    """Whether the cell is a number, a time or a date."""
    return numeral(cell) is not None or bool(STAMP.fullmatch(cell)) or is_date(cell)
