"""A temperature file as a fire."""

import re
from dataclasses import dataclass
from itertools import islice

import numpy as np

from fireworkbench import _checks
from fireworkbench._checks import Array
from fireworkbench._errors import InputError, warn_validity
from fireworkbench.files._grid import read_grid
from fireworkbench.files._layout import Column
from fireworkbench.files._source import Source, ask, refuse
from fireworkbench.files._table import Cells, Table, labels
from fireworkbench.files._times import ORIGINS, Times, read_times
from fireworkbench.files._units import CLOCKS, MINUTES, TEMPERATURES, unit_of
from fireworkbench.physics.fires import Tabulated

COLDEST, HOTTEST = -90.0, 3000.0  # °C; no weather is colder and no flame in air is hotter
LONGEST = 1e6  # min

# What loggers write for a broken thermocouple, besides numbers of six digits or more.
_SENTINELS = (-999, -999.9, -999.99, 6999, -6999, 7999, -7999, 8888, -8888, 9999, -9999)
_SENTINELS_WITH_DECIMALS = (9999.9, -9999.9, 9999.99, -9999.99, 3276.7, -3276.8)
_ALARM = re.compile(r"alarm\b", re.I)  # BenchLink has such a column beside each channel
_COUNTER = re.compile(r"(scan|index|no|nr|#|row|record|sample|step|id|n)\.?( number)?", re.I)


@dataclass(frozen=True, eq=False, init=False, repr=False)
class FileFire(Tabulated):
    """What `read_fire` gives: `times` in min and `temperatures` in °C, and how they were read.

    `time_unit` and `temperature_unit` are those of the file. `notices` lists all that was
    bridged, left out or assumed.
    """

    source: str = ""
    column: str = ""
    time_column: str = ""
    time_unit: str = "min"
    temperature_unit: str = "°C"


def read_fire(
    source: Source,
    column: str | None = None,
    *,
    time_column: str | None = None,
    time_unit: str | None = None,
    temperature_unit: str | None = None,
    time_origin: str | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    name: str | None = None,
) -> FileFire:
    """The fire in a CSV, TSV, text or xlsx file: a path, an open file, or bytes called `name`.

    An option is needed only where the file leaves it open. `AmbiguousFileError` then names it
    and lists its values. Each of the fire's `notices` is also given as a `ValidityWarning`.

    column, time_column: a heading, with or without its unit, or such as "column 3".
    time_unit: "s", "min", "h", "ms" or "d"; for times such as 12:30, "h:mm" or "mm:ss".
    temperature_unit: "°C", "K" or "°F".
    time_origin: "first row" makes that row 0 min; "as written" keeps the times.
    delimiter: "comma", "semicolon", "tab", "bar" or "space". decimal: "point" or "comma".
    """
    time_unit = _unit("time_unit", time_unit, (*MINUTES, *CLOCKS))
    temperature_unit = _unit("temperature_unit", temperature_unit, TEMPERATURES)
    if time_origin is not None:
        _checks.one_of("time_origin", str(time_origin), ORIGINS)
    form = {"sheet": sheet, "delimiter": delimiter, "decimal": decimal, "encoding": encoding}
    table = Table(read_grid(source, name=name, fewest_columns=2, **form))
    if len(list(islice(table.rows(), 2))) < 2:
        raise refuse(f"{table.name} has one row of data; a curve needs at least two rows.")

    clocks = _time_columns(table, time_column, column)
    chosen = _temperature_column(table, column, clocks)
    dates = [other for other in table.columns if other.holds == "dates"][:1]
    cells, *taken = table.take([chosen, *clocks, *dates])
    dated = taken.pop() if dates else None
    timed, times = _agreed_times(table, taken, dated, time_unit, time_origin)
    table.notices.extend(times.notices)
    gas, unit = _celsius(table, cells, np.isfinite(times.minutes), temperature_unit)
    kept = _usable_rows(table, timed, cells, times.minutes, gas)
    minutes, gas = _without_repeats(
        table, np.array(cells.lines)[kept], times.minutes[kept], gas[kept]
    )
    _check_curve(table, minutes, gas)

    origin = table.describe(chosen)
    fire = FileFire(minutes, gas, name=origin, notices=tuple(table.notices))
    vars(fire).update(source=origin, column=chosen.label, time_column=timed.column.label)
    vars(fire).update(time_unit=times.unit, temperature_unit=unit)
    for notice in fire.notices:
        warn_validity(notice)
    return fire


def _unit(field: str, given: str | None, allowed: tuple[str, ...]) -> str | None:
    if given is None:
        return None
    return _checks.one_of(field, unit_of(str(given)) or str(given), allowed)


def _time_columns(table: Table, wanted: str | None, other: str | None) -> list[Column]:
    """The columns that may be the time."""
    filled = [column for column in table.columns if column.holds in ("numbers", "clock")]
    if len(filled) < 2 and len(table.columns) < 2:
        raise refuse(f"{table.name} has one column; a fire needs a time and a temperature.")
    if wanted is not None:
        return [table.find("time_column", wanted, filled)]
    named = [column for column in filled if column.is_time or column.holds == "clock"]
    # "Min" beside "Time" is more likely the least of some temperatures than a second time.
    by_unit = [
        column
        for column in filled
        if column.unit in MINUTES and (column.unit_is_sure or not named) and column not in named
    ]
    found = named + by_unit
    if 1 <= len(found) <= 4:
        return found
    unitless = [column for column in filled if not column.units]
    if not found and unitless and unitless[0] is filled[0]:
        first = unitless[0]
        sole = len(filled) == 2 or len(unitless) == 1 or not table.layout.headings
        if sole and not _COUNTER.fullmatch(first.label) and str(other) not in first.names:
            table.note("time_column", f"No column is named as the time; {first.label!r} was taken.")
            return [first]
    if not (found or unitless):
        raise refuse(f"{table.name} has no column of times that can be read.")
    problem = f"It is unclear which column of {table.name} holds the time."
    raise ask(problem, "time_column", labels(found or unitless))


def _temperature_column(table: Table, wanted: str | None, clocks: list[Column]) -> Column:
    others = [
        column
        for column in table.columns
        if column not in clocks and not column.is_time and not _COUNTER.fullmatch(column.label)
    ]
    offered = [
        column
        for column in others
        if set(column.units) & set(TEMPERATURES)
        or (
            column.holds == "numbers" and not _other_unit(column) and not _ALARM.match(column.label)
        )
    ]
    if wanted is not None:
        chosen = table.find("column", wanted, offered)
        if chosen in clocks:
            problem = f"{chosen.label!r} is the time in {table.name}, not a temperature."
            raise ask(problem, "column", labels(offered)) if offered else refuse(problem)
        return chosen
    if len(offered) > 1:
        raise ask(
            f"{table.name} has {len(offered)} columns to choose from.", "column", labels(offered)
        )
    if not offered:
        seen = ", ".join(f"{column.label!r:.40}" for column in table.columns[:8])
        raise refuse(f"{table.name} has no column of temperatures beside the time; it has {seen}.")
    return offered[0]


def _other_unit(column: Column) -> str:
    """The column's unit if that is no temperature. The endings of T_min and T_s are not units."""
    doubtful = not column.unit_is_sure and column.unit in (*MINUTES, "m")
    return "" if doubtful or column.unit in TEMPERATURES else column.unit


def _agreed_times(
    table: Table, columns: list[Cells], dates: Cells | None, unit: str | None, origin: str | None
) -> tuple[Cells, Times]:
    """The times. Several time columns need no choice if they all say the same."""
    if len(columns) == 1:
        return columns[0], read_times(table, columns[0], dates, unit, origin)
    try:
        readings = [(cells, read_times(table, cells, dates, unit, origin)) for cells in columns]
        first = readings[0][1].minutes
        if all(np.allclose(t.minutes, first, 0, 1 / 60, equal_nan=True) for _, t in readings):
            return max(readings, key=lambda reading: np.unique(reading[1].minutes).size)
    except InputError:
        pass  # It comes again if the user chooses that column.
    problem = f"{table.name} has {len(columns)} columns of times."
    raise ask(problem, "time_column", [cells.column.label for cells in columns])


def _celsius(table: Table, cells: Cells, timed: np.ndarray, given: str | None) -> tuple[Array, str]:
    """Temperatures in °C, NaN in the gaps, and the unit of the file."""
    values, units = table.numbers(cells)
    label = cells.column.label
    broken = np.isin(values, _SENTINELS + _SENTINELS_WITH_DECIMALS) | (np.abs(values) >= 32767)
    values[broken | ~timed] = np.nan
    known = values[np.isfinite(values)]
    if (other := _other_unit(cells.column)) and not given:
        raise InputError(f"{label!r} in {table.name} is in {other}, not a temperature.", "column")
    if known.size < 2:
        rows = f"{'one row' if known.size else 'no row'} with a time and a temperature"
        message = f"{label!r} in {table.name} has {rows}; a curve needs at least two rows."
        raise InputError(message, "column")
    stated = [unit for unit in units if unit in TEMPERATURES]
    unit = given or _temperature_unit(table, cells.column, stated, known)
    if other or (stated and unit not in stated):
        table.note(
            "unit_overridden",
            f"The file gives {label!r} in {other or stated[0]}; it was read in {unit}.",
        )
    gas = {"°C": values, "K": values - 273.15, "°F": (values - 32) / 1.8}[unit]
    if (absurd := np.flatnonzero((gas < COLDEST) | (gas > HOTTEST))).size:
        found = f"{label!r} is {values[absurd[0]]:g} {unit}"
        allowed = f"it must be from {COLDEST:g} to {HOTTEST:g} °C"
        advice = "Check the unit, or empty the cell if the reading is false."
        raise refuse(f"{table.at(cells.lines[absurd[0]])}: {found}; {allowed}. {advice}")
    return gas, unit


def _temperature_unit(table: Table, column: Column, stated: list[str], known: Array) -> str:
    label, first = column.label, known[0]
    if not stated and -30 <= first <= 40:
        table.note(
            "celsius_assumed", f"{label!r} has no unit. It starts at {first:g}, so °C was assumed."
        )
        return "°C"
    if len(stated) == 1:
        # The K of "TC (K)" may be the type of thermocouple, and the F of "TC_F" its position.
        too_cold = {"°C": False, "K": first < 200, "°F": first < 40 and not column.unit_is_sure}
        if not too_cold[stated[0]]:
            return stated[0]
    says = f"is marked {' and '.join(stated)}" if stated else "has no unit"
    problem = f"{label!r} in {table.name} {says}, and starts at {first:g}."
    raise ask(problem, "temperature_unit", TEMPERATURES)


def _usable_rows(
    table: Table, times: Cells, cells: Cells, minutes: Array, gas: Array
) -> np.ndarray:
    """The rows with both a time and a temperature. Each other row gets into a notice."""
    timed = np.isfinite(minutes)
    kept = np.flatnonzero(np.isfinite(gas))
    gaps = np.flatnonzero(timed & np.isnan(gas))
    label = repr(cells.column.label)
    if not timed.all():
        table.note(
            "rows_without_time",
            f"Rows without a time were left out: {table.quote(times, np.flatnonzero(~timed))}.",
        )
    if (early := gaps[gaps < kept[0]]).size:
        table.note(
            "late_start",
            f"{label} has no value until {minutes[kept[0]]:g} min: {table.quote(cells, early)}.",
        )
    if (inner := gaps[(gaps > kept[0]) & (gaps < kept[-1])]).size:
        after = np.searchsorted(kept, inner)
        longest = np.max(minutes[kept[after]] - minutes[kept[after - 1]])
        bridged = (
            f"Gaps in {label} were bridged by straight lines, the longest of {longest:.3g} min"
        )
        table.note("gaps", f"{bridged}: {table.quote(cells, inner)}.")
    if (late := gaps[gaps > kept[-1]]).size:
        ends = f"{label} has no value after {minutes[kept[-1]]:g} min, so the curve ends there"
        table.note("early_end", f"{ends}: {table.quote(cells, late)}.")
    return kept


def _without_repeats(table: Table, lines: np.ndarray, t: Array, gas: Array) -> tuple[Array, Array]:
    """Drop rows that repeat the last. Another temperature at the same time is a step: keep it."""
    if t[0] == t[-1]:
        raise refuse(f"All rows of {table.name} have the same time; a curve needs two times.")
    if max(-t[0], t[-1]) > LONGEST:
        span = f"from {t[0]:g} to {t[-1]:g} min"
        raise refuse(f"The time in {table.name} runs {span}. Check its unit and its zero.")
    repeats = np.diff(t, prepend=-np.inf) == 0
    if not repeats.any():
        return t, gas
    where = table.places(lines[repeats].tolist())
    table.note(
        "repeated_time", f"A time is repeated at {where}. A change there was kept as a step."
    )
    new = ~repeats | (np.diff(gas, prepend=0) != 0)
    t, gas = t[new], gas[new]
    rank = np.arange(t.size) - np.searchsorted(t, t)
    nudge = min(1e-6, np.diff(np.unique(t)).min() / (rank.max() + 1))
    return t + rank * nudge, gas


def _check_curve(table: Table, t: Array, gas: Array) -> None:
    """Point out what is allowed, but is more often a slip than a fire."""
    if t[0] < 0:
        table.note(
            "negative_time",
            f"The record starts at {t[0]:g} min. Calculations start at 0 min, taken as ignition.",
        )
    elif t[0] > 0:
        table.note(
            "held_at_start",
            f"The curve starts at {t[0]:g} min; until then the gas is held at {gas[0]:.0f} °C.",
        )
    if not 0.5 <= t[-1] - t[0] <= 2880:
        table.note("duration", f"The curve lasts {t[-1] - t[0]:.4g} min. Check the unit of time.")
    if 270 <= gas[0] <= 310 and gas.min() >= 270:
        table.note(
            "kelvin", f"The curve starts at {gas[0]:.0f} °C. Check that the file is not in kelvin."
        )
    if gas.max() > 1600:
        table.note(
            "too_hot",
            f"The curve reaches {gas.max():.0f} °C, hotter than fires in buildings. Check it.",
        )
    if (drops := np.flatnonzero((gas[1:] <= 0) & (gas[:-1] > 200))).size:
        drop = f"{gas[drops[0] + 1]:g} °C at {t[drops[0] + 1]:g} min"
        table.note(
            "sudden_drop", f"The curve drops to {drop}. If the sensor failed, empty those cells."
        )
