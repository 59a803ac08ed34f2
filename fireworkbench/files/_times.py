"""A column of elapsed times, clock times or dates with times, as minutes."""

import datetime as dt
import math
import re
from dataclasses import dataclass, field

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._notice import Notice
from fireworkbench.files._cells import STAMP, is_date
from fireworkbench.files._source import ask, refuse
from fireworkbench.files._table import Cells, Table
from fireworkbench.files._units import MINUTES

ORIGINS = ("first row", "as written")

_DAY = 1440.0
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"


@dataclass
class Times:
    minutes: Array  # NaN where a row has no time
    unit: str
    notices: list[str] = field(default_factory=list)


def read_times(
    table: Table, cells: Cells, dates: Cells | None, unit: str | None, origin: str | None
) -> Times:
    """Minutes for each row. `dates` is a separate column of dates, if the table has one."""
    if cells.column.holds == "clock":
        times, dated = _clock_times(table, cells, dates, unit)
    else:
        times, dated = _elapsed_times(table, cells, unit), False
    known = np.flatnonzero(np.isfinite(times.minutes))
    if known.size < 2:
        return times
    minutes = times.minutes[known]
    if (back := np.flatnonzero(np.diff(minutes) < 0)).size:
        before, after = known[back[0] : back[0] + 2]
        step = f"from {cells.texts[before]!r} to {cells.texts[after]!r}"
        advice = "Correct it, or keep one test in the file."
        raise refuse(f"{table.at(cells.lines[after])}: time runs backwards, {step}. {advice}")
    origin = origin or _origin(table, cells, minutes, dated)
    if origin == "first row" or dated:
        if minutes[0]:
            first = cells.texts[known[0]]
            times.notices.append(
                Notice(
                    f"Time is counted from the first row, {first}, as 0 min.", "file.time_origin"
                )
            )
        times.minutes -= minutes[0]
    return times


def _origin(table: Table, cells: Cells, minutes: Array, dated: bool) -> str:
    first = minutes[0]
    if cells.column.holds == "clock":
        stopwatch = first <= minutes[1] - first or "elapsed" in cells.column.label.casefold()
        return "as written" if stopwatch and first < 60 and not dated else "first row"
    if first > max(minutes[-1] - first, 30):
        problem = f"{table.name} starts at {first:.6g} min, which may not be counted from ignition."
        raise ask(problem, "time_origin", ORIGINS)
    return "as written"


def _elapsed_times(table: Table, cells: Cells, given: str | None) -> Times:
    values, units = table.numbers(cells)
    stated = [unit for unit in units if unit in MINUTES]
    label = cells.column.label
    if given not in MINUTES and (given or len(stated) != 1):
        says = f"has the units {' and '.join(stated)}" if len(stated) > 1 else "has no unit"
        if given:
            says = f"holds plain numbers, not {given}"
        known = values[np.isfinite(values)]
        span = f" It runs from {known[0]:g} to {known[-1]:g}." if known.size else ""
        problem = f"The time in {table.name}, {label!r}, {says}.{span}"
        raise ask(problem, "time_unit", ["s", "min", "h"])
    unit = given or stated[0]
    if (far := np.flatnonzero(np.abs(values) > 1e15)).size:
        line, text = cells.lines[far[0]], cells.texts[far[0]]
        raise refuse(f"{table.at(line)}: {text!r} is too large to be a time.")
    times = Times(values / 60 if unit == "s" else values * MINUTES[unit], unit)
    if stated and unit not in stated:
        times.notices.append(
            Notice(
                f"The file gives {label!r} in {stated[0]}; it was read in {unit}.",
                "file.unit_overridden",
            )
        )
    return times


def _clock_times(
    table: Table, cells: Cells, dates: Cells | None, given: str | None
) -> tuple[Times, bool]:
    """Also whether the times have dates or AM and PM, which no stopwatch shows."""
    times = Times(np.full(len(cells.texts), math.nan), "h:mm:ss")
    days: dict[int, str] = {}
    pairs, of_day = "", False
    for index, text in enumerate(cells.texts):
        # Spreadsheets leave out the time at midnight.
        match = STAMP.fullmatch(f"{text} 0:00:00" if is_date(text) else text)
        if match is None:
            continue
        day = match["date"] or (dates.texts[index] if dates else "")
        if is_date(day):
            days[index] = day
        of_day = of_day or bool(match["half"])
        parts = [float(part) for part in match["clock"].lstrip("-").replace(",", ".").split(":")]
        if len(parts) == 4:
            parts = [*parts[:2], parts[2] + parts[3] / 1000]
        if len(parts) == 2:
            if match["date"] or match["half"]:
                form = "h:mm"
            else:
                form = pairs = pairs or _pair_form(table, cells, text, given)
            parts = [*parts, 0] if form == "h:mm" else [0, *parts]
            times.unit = form
        if parts[2] > 60 or (parts[1] >= 60 and times.unit != "mm:ss"):
            raise refuse(f"{table.at(cells.lines[index])}: {text!r} is not a time.")
        times.minutes[index] = _minutes(parts, match)
    known = np.flatnonzero(np.isfinite(times.minutes))
    if days and len(days) == known.size:
        times.minutes[known] = _with_dates(table, cells, days, times.minutes[known])
    elif times.unit != "mm:ss":
        _pass_midnight(table, cells, times, known)
    return times, of_day or (bool(days) and (dates is None or times.minutes[known[0]] > 0))


def _pair_form(table: Table, cells: Cells, text: str, given: str | None) -> str:
    forms = {"h": "h:mm", "h:mm": "h:mm", "min": "mm:ss", "mm:ss": "mm:ss"}
    if form := forms.get(given or cells.column.unit):
        return form
    if any(re.fullmatch(r"\d+:\d\d[.,]\d+", other) for other in cells.texts[:100]):
        return "mm:ss"
    problem = f"In {table.name}, {text!r} may be hours and minutes, or minutes and seconds."
    raise ask(problem, "time_unit", ["h:mm", "mm:ss"])


def _minutes(parts: list[float], match: re.Match[str]) -> float:
    hours, minutes, seconds = parts
    if half := match["half"]:
        hours = hours % 12 + 12 * (half[0] in "Pp")
    total = hours * 60 + minutes + seconds / 60
    if (zone := (match["zone"] or "Z").replace(":", ""))[0] in "+-":
        total -= int(f"{zone[0]}1") * (int(zone[1:3]) * 60 + int(zone[3:] or 0))
    return -total if match["clock"].startswith("-") else total


def _pass_midnight(table: Table, cells: Cells, times: Times, known: np.ndarray) -> None:
    """A step from late evening to early morning is the next day. Any other step back is a fault."""
    minutes = times.minutes[known]
    steps = np.diff(minutes)
    passes = (minutes[:-1] <= _DAY) & (steps + _DAY >= 0) & (steps + _DAY <= 180)
    if passes.any():
        times.minutes[known[1:]] += _DAY * np.cumsum(passes)
        lines = [cells.lines[index] for index in known[1:][passes]]
        times.notices.append(
            Notice(
                f"The clock was taken to pass midnight at {table.places(lines)}.", "file.midnight"
            )
        )


def _with_dates(table: Table, cells: Cells, days: dict[int, str], minutes: Array) -> Array:
    """Add the days. Of the orders of day and month, the right one makes no jump of a month."""
    distinct = dict.fromkeys(days.values())
    if len(distinct) == 1:
        return minutes
    readings = []
    for order in ("dmy", "mdy", "ymd"):
        try:
            ordinals = {day: _ordinal(day, order) for day in distinct}
        except ValueError:
            continue
        readings.append(np.array([ordinals[day] for day in days.values()]))
    if not readings:
        first, second, *_ = distinct
        dates = f"The dates in {table.name}, such as {first!r} and {second!r}, cannot all be read"
        raise refuse(f"{dates}. Write them as 2024-12-31.")
    best = min(readings, key=lambda reading: np.abs(np.diff(reading)).sum())
    return minutes + _DAY * (best - best[0])


def _ordinal(date: str, order: str) -> int:
    words = re.split(r"[-/.]", date.casefold())
    if words[1].isalpha():
        words[1] = str(_MONTHS.split().index(words[1]) + 1)
    parts = dict(zip("ymd" if len(words[0]) == 4 else order, map(int, words), strict=True))
    return dt.date(parts["y"] + 2000 * (parts["y"] < 100), parts["m"], parts["d"]).toordinal()
