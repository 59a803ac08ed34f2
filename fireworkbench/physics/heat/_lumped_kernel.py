"""Time stepping of a steel section at one temperature, protected or bare.

Both EN 1993-1-2 Eq. 4.25 and Eq. 4.27 have the form

    dθ/dt = (θ_g − θ)/τ − m dθ_g/dt.

A step solves this in closed form for a gas temperature that is linear in time, with τ and m taken
at the middle of the step. That is second order, and stable however small τ is. The middle is
predicted with the τ and m of the step before. The state is the enthalpy, so that a step cannot jump
over the peak of the specific heat at 735 °C.
"""

from typing import Any

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._jit import cached_njit

WIDTH = 128
_CACHE_LINE = 64  # bytes
_TEMPERATURE, _SPECIFIC_HEAT, _COLUMNS = 0, 2, 4  # of the table of enthalpy

# Samples go in blocks of fixed layout: the compiler then knows that the fields do not overlap,
# and turns the loops over samples into vector instructions.
_FIELDS = (
    "conductance",  # heat flow per kelvin into 1 m³ of steel, J/(m³ K min)
    "radiance",  # the same per K⁴
    "protection",  # heat capacity of the protection on 1 m³ of steel, J/(m³ K)
    # Where the protection follows its temperature, those two are set at each step. Each of its
    # properties is offset + scale × curve, with the section's factors included.
    "conductivity_offset",
    "conductivity_scale",
    "density_offset",
    "density_scale",
    "specific_heat_offset",
    "specific_heat_scale",
    "mass",  # factor from the table's specific heat to J/(m³ K)
    "time",
    "gas",
    "next_gas",
    "enthalpy",
    "steel",
    "ceiling",  # highest temperature of the gas so far
    "highest",
    "corner",  # when the gas curve next turns
    # A look-up in the table: how far along its row, and the temperature that was found.
    "part",
    "found",
    # Of the present step.
    "step",
    "half_gain",  # of enthalpy, from the start of the step to its middle
    "specific_heat",  # at the middle
    "start",  # the temperature at the start, on the tangent at the middle
    "response",  # 1/τ, 1/min
    "phi",  # φ, the heat capacity of the protection over that of the steel
    "lag",  # m
    "rise",
    "held_rise",  # the same, without any fall while the gas heats
    "most_growth",  # how much the rate of rise can grow through the step, times the step
    "previous",  # steel temperature at the start
    # Of the step before.
    "last_rise",
    "last_step",
)
BLOCK = np.dtype([*((name, np.float64, (WIDTH,)) for name in _FIELDS), ("row", np.int32, (WIDTH,))])

_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"contract", "nsz", "nnan"},
    "_nrt": False,  # the caller owns every array, so no references need to be counted
}
_jit = cached_njit(nogil=True, **_OPTIONS)
_inlined = cached_njit(forceinline=True, **_OPTIONS)


@_inlined
def _locate(b: Any, s: Any, enthalpy: float, table: Array, scale: float) -> None:
    """Find the row of the table for `enthalpy`. The table's end lines go on for ever."""
    position = enthalpy * scale
    b.row[s] = np.int32(min(max(position, 0.0), table.shape[0] - 1.0))
    b.part[s] = position - b.row[s]


@_inlined
def _read(b: Any, s: Any, table: Array, column: int) -> float:
    """A value of the table at the place that was located. This alone cannot be vectorised."""
    at = np.uint64(np.uint32(b.row[s]) * _COLUMNS + column)
    return table.flat[at] + b.part[s] * table.flat[at + np.uint64(1)]


@_inlined
def _predict(b: Any, s: Any, least_while_heating: float) -> None:
    """Take an implicit half step with the coefficients of the step before."""
    heating, z = (b.next_gas[s] - b.gas[s]) / 2, b.step[s] / 2 * b.response[s]
    rise = (z * (b.gas[s] + heating - b.steel[s]) - b.lag[s] * heating) / (1 + z)
    least = least_while_heating if heating > 0 else -np.inf
    b.half_gain[s] = b.specific_heat[s] * max(rise, least)


@_inlined
def _update_protection(b: Any, s: Any, curves: Array) -> None:
    """Take the protection at the mean of gas and steel, in the middle of the step.

    `curves` has a row for each °C from 0: conductivity, density and specific heat, each with its
    change to the next row.
    """
    mean = b.found[s] / 2 + (b.gas[s] + b.next_gas[s]) / 4
    position = min(max(mean, 0.0), curves.shape[0] - 1.0)
    row = np.uint32(position)
    part = position - row
    conductivity = curves[row, 0] + part * curves[row, 1]
    density = curves[row, 2] + part * curves[row, 3]
    heat = curves[row, 4] + part * curves[row, 5]
    b.conductance[s] = max(b.conductivity_offset[s] + b.conductivity_scale[s] * conductivity, 0.0)
    density = max(b.density_offset[s] + b.density_scale[s] * density, 0.0)
    heat = max(b.specific_heat_offset[s] + b.specific_heat_scale[s] * heat, 0.0)
    b.protection[s] = density * heat


@_inlined
def _protected_coefficients(b: Any, s: Any) -> None:
    """Set 1/τ and φ of Eq. 4.27."""
    steel = b.mass[s] * b.specific_heat[s]
    total = steel + b.protection[s] * (1 / 3)
    inverse = 1 / (steel * total)
    per_steel = total * inverse
    b.phi[s] = b.protection[s] * per_steel
    b.response[s] = b.conductance[s] * steel * inverse
    b.start[s] = b.found[s] - b.half_gain[s] * b.mass[s] * per_steel


@_inlined
def _lag(phi: float) -> float:
    """m = exp(φ/10) − 1 of Eq. 4.27. A series stands in for the slow `exp`."""
    x = min(phi, 100.0) * (1 / 40)
    root = 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24))))
    return (root * root) * (root * root) - 1


@_inlined
def _bare_coefficients(b: Any, s: Any) -> None:
    """Set 1/τ of Eq. 4.25, whose m is 0."""
    per_steel = 1 / (b.mass[s] * b.specific_heat[s])
    hot, cold = (b.gas[s] + b.next_gas[s]) / 2 + 273.15, b.found[s] + 273.15
    flow = b.conductance[s] + b.radiance[s] * (hot * hot + cold * cold) * (hot + cold)
    b.response[s] = flow * per_steel
    b.start[s] = b.found[s] - b.half_gain[s] * b.mass[s] * per_steel


@_inlined
def _solve(b: Any, s: Any) -> bool:
    """Find the rise over the step. True if the steel might fall in part of it as the gas heats."""
    heating, gap = b.next_gas[s] - b.gas[s], b.gas[s] - b.start[s]
    z, m = b.step[s] * b.response[s], b.lag[s]
    series = 1 + z * (1 / 2 + z * (1 / 6 + z * (1 / 24)))
    mean = series / (1 + z * series)  # (1 − exp(−z))/z
    b.last_rise[s] = b.rise[s]
    b.rise[s] = b.held_rise[s] = heating + mean * (gap * z - (1 + m) * heating)
    b.most_growth[s] = (z * mean + 0.3 * m) * heating
    return (heating > 0) & (b.rise[s] < b.most_growth[s] / 2)


@_inlined
def _hold(b: Any, s: Any) -> None:
    """Eq. 4.27 allows no fall while the gas heats.

    Cutting off whole steps would make results jagged in the parameters, so this keeps the positive
    part of a rate that grows through the step.
    """
    step, last_step, rise = b.step[s], b.last_step[s], b.rise[s]
    change = rise - step * b.last_rise[s] / (last_step + 1e-30)
    growth = max(min(2 * step * change / (step + last_step + 1e-30), b.most_growth[s]), 1e-30)
    part = min(max(rise + growth / 2, 0.0), growth)
    held = part * part / (2 * growth) + max(rise - growth / 2, 0.0)
    b.held_rise[s] = held if b.next_gas[s] > b.gas[s] else rise


@_inlined
def _bound(b: Any, s: Any) -> bool:
    """Keep the steel from passing the gas that heats or cools it. True if that was needed.

    A very thin section could pass it in a step out of the peak of the specific heat.
    """
    before, gas, found = b.steel[s], b.next_gas[s], b.found[s]
    # The middle arguments change no value. Without them the compiler stores only the samples
    # that have risen, which is very slow on AMD processors.
    ceiling = max(b.ceiling[s], b.gas[s], gas)
    steel = min(max(found, min(before, gas, b.gas[s])), ceiling)
    highest = max(b.highest[s], before, steel)
    b.previous[s], b.steel[s], b.ceiling[s], b.highest[s] = before, steel, ceiling, highest
    return abs(steel - found) > 1e-9


@_inlined
def _find_peak(b: Any, s: Any) -> None:
    """A peak inside the step is the top of a parabola, which moves smoothly with the parameters."""
    heating, z = b.next_gas[s] - b.gas[s], b.step[s] * b.response[s]
    rise, slope = b.steel[s] - b.previous[s], (b.gas[s] - b.start[s]) * z - b.lag[s] * heating
    top = min(b.previous[s] + slope * slope / (4 * (slope - rise) + 1e-30), b.ceiling[s])
    turns = (heating < 0) & (z < 1) & (slope > max(2 * rise, 0.0))
    b.highest[s] = max(b.highest[s], b.steel[s], top if turns else b.steel[s])  # as in `_bound`


@_jit
def _enthalpy(table: Array, scale: float, temperature: float) -> float:
    """The enthalpy at which the table has this temperature."""
    low, high = 0, table.shape[0]
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if table[middle, 0] <= temperature else (low, middle)
    return (low + (temperature - table[low, 0]) / table[low, 1]) / scale


@_jit
def _step(
    b: Any,
    first: Any,
    last: Any,
    time: float,
    table: Array,
    scale: float,
    curves: Array,
    protected: bool,
) -> None:
    """Take samples `first` to `last` on to `time`, where the gas is at `next_gas`.

    Each loop is simple enough to be vectorised, and is left out if no sample needs it. Short loops
    are faster than one long one, because the processor can then work on many samples at once.
    """
    falls = passes = cools = 0  # counts of samples, which are quicker to vectorise than flags
    for s in range(first, last):
        b.last_step[s], b.step[s], b.time[s] = b.step[s], time - b.time[s], time
    for s in range(first, last):
        _predict(b, s, 0.0 if protected else -np.inf)
    for s in range(first, last):
        _locate(b, s, b.enthalpy[s] + b.half_gain[s], table, scale)
    for s in range(first, last):
        middle = _read(b, s, table, _TEMPERATURE), _read(b, s, table, _SPECIFIC_HEAT)
        b.found[s], b.specific_heat[s] = middle
    if curves.shape[0]:
        for s in range(first, last):
            _update_protection(b, s, curves)
    if protected:
        for s in range(first, last):
            _protected_coefficients(b, s)
        for s in range(first, last):
            b.lag[s] = _lag(b.phi[s])
    else:
        for s in range(first, last):
            _bare_coefficients(b, s)
    for s in range(first, last):
        falls += _solve(b, s)
    if protected and falls:
        for s in range(first, last):
            _hold(b, s)
    for s in range(first, last):
        b.enthalpy[s] += b.specific_heat[s] * b.held_rise[s]
        _locate(b, s, b.enthalpy[s], table, scale)
    for s in range(first, last):
        b.found[s] = _read(b, s, table, _TEMPERATURE)
    for s in range(first, last):
        passes += _bound(b, s)
        cools += b.next_gas[s] < b.gas[s]
    if passes:
        for s in range(first, last):
            if abs(b.steel[s] - b.found[s]) > 1e-9:
                b.enthalpy[s] = _enthalpy(table, scale, b.steel[s])
    if cools:
        for s in range(first, last):
            _find_peak(b, s)
    for s in range(first, last):
        b.gas[s] = b.next_gas[s]


def new_blocks(samples: int) -> Any:
    """Blocks of zeros. They start on a cache line, so that no vector lies across two lines."""
    size = -(-samples // WIDTH) * BLOCK.itemsize
    memory = np.zeros(size + _CACHE_LINE, np.uint8)
    skipped = -memory.ctypes.data % _CACHE_LINE
    return memory[skipped : skipped + size].view(BLOCK)


@_jit
def start(blocks: Any, table: Array, scale: float) -> None:
    """Complete the state from the steel and gas temperatures."""
    for b in blocks:
        for s in range(WIDTH):
            alike = s > 0 and b.steel[s] == b.steel[s - 1]
            b.enthalpy[s] = b.enthalpy[s - 1] if alike else _enthalpy(table, scale, b.steel[s])
            b.highest[s] = b.steel[s]
            b.ceiling[s] = max(b.steel[s], b.gas[s])


@_jit
def advance(
    blocks: Any,
    times: Array,
    gas: Array,
    corner_times: Array,
    corner_gas: Array,
    table: Array,
    scale: float,
    curves: Array,
    protected: bool,
    highest: bool,
    rows: Any,
    out: Array,
) -> None:
    """Step through `times`, storing in `out[rows[k], sample]` where that row is not negative.

    `gas` is [time, sample] and the corners are [corner, sample]; one sample stands for all.
    """
    stride = 1 if gas.shape[1] > 1 else 0
    for index in range(blocks.size):
        b, offset = blocks[index], index * WIDTH
        count = np.uint64(min(WIDTH, out.shape[1] - offset))
        for k in range(times.size):
            time = times[k]
            for s in range(count if corner_times.shape[0] else np.uint64(0)):
                if b.corner[s] < time:
                    # This sample takes an extra step to each corner, wherever that falls.
                    sample, b.corner[s] = (offset + np.int64(s)) * stride, np.inf
                    for c in range(corner_times.shape[0]):
                        corner = corner_times[c, sample]
                        if corner >= time:
                            b.corner[s] = min(b.corner[s], corner)
                        elif corner > b.time[s]:
                            b.next_gas[s] = corner_gas[c, sample]
                            _step(b, s, s + np.uint64(1), corner, table, scale, curves, protected)
            if stride:
                for s in range(count):
                    b.next_gas[s] = gas[k, np.uint64(offset) + s]
            else:
                for s in range(count):
                    b.next_gas[s] = gas[k, 0]
            _step(b, np.uint64(0), count, time, table, scale, curves, protected)
            if rows[k] >= 0:
                row = out[rows[k], offset:]
                for s in range(count):
                    row[s] = b.highest[s] if highest else b.steel[s]
