"""Time stepping of a network of nodes: dE/dt = F(T, t), with E the enthalpy of each node.

The scheme is TR-BDF2 (Bank et al. 1985) with the error estimate of Hosea and Shampine, "Analysis
and implementation of TR-BDF2". It is second order and L-stable, so neither a thin steel skin nor a
fine mesh limits the step. Each stage is solved by Newton's method.
"""

import math
from typing import Any

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._jit import cached_njit
from fireworkbench._sources import keyed_on_sources
from fireworkbench.physics.heat._equations_kernel import (
    DIAGONAL,
    OPTIONS,
    OWN,
    TO_BEFORE,
    TO_BELOW,
    compiled,
    complete,
    factor,
    formula,
    solve,
    unsigned,
)
from fireworkbench.physics.heat._network import Network

GAMMA = 2 - math.sqrt(2)  # where the first stage ends, as a share of the step
D, W = GAMMA / 2, math.sqrt(2) / 4
COLDEST_ROW = -275.0  # °C, as in `_laws`
SIGMA, KELVIN = 5.67e-8, 273.15
_SHARE = 0.1  # the error left in a linear solution, as a share of it

# Rows of the state. DRIED is the temperature up to which the moisture has gone.
T_NOW, ENERGY, FLOW, RATE, DRIED, HIGHEST, FIRST_ENERGY = range(7)
# Its other rows hold a step while it is tried.
TRIAL, STORED, CAPACITY, KNOWN, CHANGE, T_MID, FLOW_MID, FLOW_END = range(7, 15)
LAST_STORED, LAST_CAPACITY = range(15, 17)
ROWS = 17


@formula
def _row_of(laws: Array, T: float) -> tuple[Any, float]:
    """The row of the tables below T, and how far above it T is. The end rows go on for ever."""
    position = T - COLDEST_ROW
    row = int(min(position, laws.shape[1] - 2.0) if position > 0 else 0.0)
    return unsigned(row), position - row


@formula
def _law(laws: Array, material: int, column: int, place: Any) -> tuple[float, float]:
    """A column's value and slope."""
    row, above = place
    low = laws[material, row, column]
    slope = laws[material, row + unsigned(1), column] - low
    return low + above * slope, slope


@formula
def _unit_enthalpy(laws: Array, material: int, T: float, dried: float) -> tuple[float, float]:
    """Enthalpy and heat capacity of a cubic metre. Moisture takes up heat only above `dried`."""
    place = _row_of(laws, T)
    dry, dry_slope = _law(laws, material, 1, place)
    if dried > T:
        return dry + _law(laws, material, 2, _row_of(laws, dried))[0], dry_slope
    wet, wet_slope = _law(laws, material, 2, place)
    return dry + wet, dry_slope + wet_slope


@formula
def _enthalpy(volumes: Array, laws: Array, n: int, T: float, dried: float) -> tuple[float, float]:
    """Enthalpy and heat capacity of node `n`."""
    energy = capacity = 0.0
    for material in range(volumes.shape[1]):
        volume = volumes[n, material]
        if volume > 0:
            unit_energy, unit_capacity = _unit_enthalpy(laws, material, T, dried)
            energy, capacity = energy + volume * unit_energy, capacity + volume * unit_capacity
    return energy, capacity


@formula
def _surface_flow(surfaces: Array, n: int, T: float, gas: float, run: Any) -> tuple[float, float]:
    """Heat flow into node `n` from outside, and how fast it falls with T. EN 1991-1-2, 3.1."""
    radiance, hot, cold = run.emissivity * SIGMA, gas + KELVIN, T + KELVIN
    fire = run.convection * (gas - T) + radiance * (hot**4 - cold**4)
    air = surfaces[n, 1] * run.ambient_convection
    flow = surfaces[n, 0] * fire + air * (run.initial - T)
    return flow, surfaces[n, 0] * (run.convection + 4 * radiance * abs(cold) ** 3) + air


@compiled
def _through_surface(network: Network, T: Array, gas: float, run: Any) -> float:
    total = 0.0
    for n in network.surface_nodes:
        total += _surface_flow(network.surfaces, n, T[n], gas, run)[0]
    return total


@compiled
def _conduct(network: Network, laws: Array, T: Array, weight: float, equations: Array) -> None:
    """Write the conductance of each link, times `weight`, at the mean temperature of its ends."""
    factors, materials, before = network.shape_factors, network.link_materials, T[0]
    for n in range(T.size):
        k = _law(laws, materials[0, n], 0, _row_of(laws, (T[n] + before) / 2))[0]
        equations[TO_BEFORE, n], before = weight * factors[0, n] * k, T[n]
    if network.is_one_row:
        return
    for n in range(T.size):
        below = min(network.below[n], unsigned(n))  # itself, if there is none
        k = _law(laws, materials[1, n], 0, _row_of(laws, (T[n] + T[below]) / 2))[0]
        equations[TO_BELOW, n] = weight * factors[1, n] * k
    joints = network.joints
    for joint in range(joints.shape[0]):
        n, other = joints[joint, 0], joints[joint, 1]
        k = _law(laws, joints[joint, 3], 0, _row_of(laws, (T[n] + T[other]) / 2))[0]
        row = TO_BELOW if joints[joint, 2] else TO_BEFORE
        equations[row, n] += weight * network.joint_factors[joint] * k


@compiled
def _linearise(
    network: Network,
    laws: Array,
    state: Array,
    equations: Array,
    run: Any,
    weight: float,
    gas: float,
) -> None:
    """Write the equations of Newton's method at the trial temperatures.

    The matrix is C + weight K. The right-hand side, known + weight F − E, goes to the row CHANGE.
    """
    T, lacking = state[TRIAL], state[CHANGE]
    _conduct(network, laws, T, weight, equations)
    from_before = 0.0
    for n in range(T.size):
        below, after = min(network.below[n], unsigned(n)), unsigned(min(n + 1, T.size - 1))
        onward = equations[TO_BEFORE, n + 1] * (T[n] - T[after])
        from_below = equations[TO_BELOW, n] * (T[below] - T[n])
        lacking[n] = state[KNOWN, n] - state[STORED, n] + from_before - onward + from_below
        lacking[below] -= from_below
        equations[OWN, n], from_before = state[CAPACITY, n], onward
    for n in network.surface_nodes:
        flow, slope = _surface_flow(network.surfaces, n, T[n], gas, run)
        lacking[n] += weight * flow
        equations[OWN, n] += weight * slope
    complete(network.above, equations)


@compiled
def _store_heat(volumes: Array, laws: Array, state: Array) -> None:
    """Find the enthalpy and the heat capacity at the trial temperatures."""
    T, dried, stored, capacity = state[TRIAL], state[DRIED], state[STORED], state[CAPACITY]
    if volumes.shape[1] == 1:  # the usual case, which is twice as fast without a loop inside
        for n in range(T.size):
            energy, slope = _unit_enthalpy(laws, 0, T[n], dried[n])
            stored[n], capacity[n] = volumes[n, 0] * energy, volumes[n, 0] * slope
    else:
        for n in range(T.size):
            stored[n], capacity[n] = _enthalpy(volumes, laws, n, T[n], dried[n])


@formula
def _overshoots(state: Array, equations: Array, n: int, step: float) -> bool:
    """Whether a node has taken up clearly more heat in `step` than the linear model foresaw."""
    taken = abs(state[STORED, n] - state[LAST_STORED, n])
    foreseen = abs(step) * (state[LAST_CAPACITY, n] + 0.2 * equations[DIAGONAL, n])
    return taken > foreseen and abs(step) >= 1e-6


@compiled
def _correct(volumes: Array, laws: Array, state: Array, equations: Array, closure: float) -> int:
    """Move the trial temperatures by Newton's step. Returns how many moved by over `closure`."""
    T, change, moving = state[TRIAL], state[CHANGE], 0
    for n in range(T.size):
        moving += not abs(change[n]) <= closure
        T[n] += change[n]
    for n in range(T.size):
        state[LAST_STORED, n], state[LAST_CAPACITY, n] = state[STORED, n], state[CAPACITY, n]
    _store_heat(volumes, laws, state)
    for n in range(T.size):
        if _overshoots(state, equations, n, change[n]):
            _shorten(volumes, laws, state, equations, n)
    return moving


@compiled
def _shorten(volumes: Array, laws: Array, state: Array, equations: Array, n: int) -> None:
    """A full step into a peak of the specific heat would overshoot, so take part of it back."""
    step = state[CHANGE, n]
    start = state[TRIAL, n] - step
    for _ in range(7):
        step *= 0.6
        state[TRIAL, n] = T = start + step
        state[STORED, n], state[CAPACITY, n] = _enthalpy(volumes, laws, n, T, state[DRIED, n])
        if not _overshoots(state, equations, n, step):
            break


@compiled
def _stage(
    network: Network,
    laws: Array,
    state: Array,
    equations: Array,
    run: Any,
    weight: float,
    gas: float,
) -> bool:
    """Solve E(T) − weight F(T) = known by Newton's method. Returns whether it converged."""
    _store_heat(network.volumes, laws, state)
    for iteration in range(16):
        _linearise(network, laws, state, equations, run, weight, gas)
        # The second iteration is usually the last, and the factors of the first serve it well.
        if iteration != 1 or network.is_one_row:
            factor(network.below, equations)
        if not solve(network, equations, state[CHANGE], _SHARE, 0.3 * run.closure):
            return False
        if _correct(network.volumes, laws, state, equations, run.closure) == 0:
            return True
    return False


@formula
def _parabola(start: float, mid: float, end: float) -> tuple[float, float]:
    """b and c of start + b s + c s², which passes through the stages at s = γ and 1."""
    c = ((end - start) - (mid - start) / GAMMA) / (1 - GAMMA)
    return end - start - c, c


@compiled
def _gas_at(gas: Array, t: float) -> float:
    low, high = 0, gas.shape[1] - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if gas[0, middle] <= t else (low, middle)
    share = (t - gas[0, low]) / (gas[0, high] - gas[0, low])
    return gas[1, low] + share * (gas[1, high] - gas[1, low])


@compiled
def _step_end(gas: Array, run: Any) -> float:
    """The end of the next step: as planned, or at a turn of the gas that the stages would miss."""
    t, last = run.time, gas[0, -1]
    end = last if t + 1.1 * run.step >= last else t + run.step
    while gas[0, run.sample] <= t:
        run.sample += 1
    start = _gas_at(gas, t)
    while True:
        b, c = _parabola(start, _gas_at(gas, t + GAMMA * (end - t)), _gas_at(gas, end))
        worst, turn, sample = 2 * run.tolerance, end, run.sample
        while gas[0, sample] < end:
            s = (gas[0, sample] - t) / (end - t)
            missed = abs(start + s * (b + s * c) - gas[1, sample])
            if missed > worst:
                worst, turn = missed, gas[0, sample]
            sample += 1
        if turn == end:
            return end
        end = turn


@compiled
def _error(network: Network, state: Array, equations: Array, dt: float) -> float:
    """The local error in K: its root mean square, or a third of the largest if that is more."""
    error = state[CHANGE]
    for n in range(error.size):
        flows = (4 * W - 1) * state[FLOW, n] - state[FLOW_MID, n] + 2 * D * state[FLOW_END, n]
        error[n] = dt * flows / 3
    if not solve(network, equations, error, _SHARE, 0.0):
        return np.inf
    squares = largest = 0.0
    for n in range(error.size):
        squares, largest = squares + error[n] ** 2, max(largest, abs(error[n]))
    return max(math.sqrt(squares / error.size), largest / 3)


@formula
def _between(start: float, mid: float, end: float, s: float) -> tuple[float, float]:
    """Temperature at the share `s` of a step, and the highest in the step until then."""
    b, c = _parabola(start, mid, end)
    value = start + s * (b + s * c)
    if start <= mid <= end:  # the parabola of a sudden rise would dip first
        value = max(value, start)
    return value, start - b * b / (4 * c) if 0 < b < -2 * c * s else value


@compiled
def _accept(state: Array, run: Any, end: float, times: Array, out: Array) -> None:
    """Store the results that fall in the step, and move the state to its end."""
    dt = end - run.time
    while run.output < times.size and times[run.output] <= end:
        s = (times[run.output] - run.time) / dt
        for n in range(state.shape[1]):
            value, top = _between(state[T_NOW, n], state[T_MID, n], state[TRIAL, n], s)
            out[0, run.output, n] = min(max(value, run.coldest), run.hottest)
            out[1, run.output, n] = min(max(top, state[HIGHEST, n]), run.hottest)
        run.output += 1
    for n in range(state.shape[1]):
        start, mid, T = state[T_NOW, n], state[T_MID, n], state[TRIAL, n]
        state[HIGHEST, n] = max(state[HIGHEST, n], _between(start, mid, T, 1.0)[1])
        state[DRIED, n] = max(state[DRIED, n], T)
        state[T_NOW, n], state[RATE, n] = T, (T - mid) / ((1 - GAMMA) * dt)
        state[ENERGY, n], state[FLOW, n] = state[STORED, n], state[FLOW_END, n]
    run.time = end
    run.steps += 1


@compiled
def _begin(network: Network, laws: Array, state: Array, run: Any, gas: float) -> None:
    for n in range(state.shape[1]):
        state[T_NOW, n] = state[TRIAL, n] = state[DRIED, n] = state[HIGHEST, n] = run.initial
    _store_heat(network.volumes, laws, state)
    for n in range(state.shape[1]):
        state[ENERGY, n] = state[FIRST_ENERGY, n] = state[STORED, n]
    for n in network.surface_nodes:
        state[FLOW, n] = _surface_flow(network.surfaces, n, run.initial, gas, run)[0]
    run.surface_flow = _through_surface(network, state[T_NOW], gas, run)


@cached_njit(nogil=True, **OPTIONS)
@keyed_on_sources
def advance(
    network: Network,
    laws: Array,
    gas: Array,
    runs: Any,
    state: Array,
    equations: Array,
    times: Array,
    out: Array,
    attempts: int,
) -> None:
    """Try so many steps towards the end of `gas`, which is [(seconds, °C), sample].

    `runs` holds one record of settings and progress. `out` is [(now, highest), time, node].
    """
    run, count = runs[0], state.shape[1]
    if run.steps == 0:
        _begin(network, laws, state, run, gas[1, 0])
    for _ in range(attempts):
        end = _step_end(gas, run)
        dt = end - run.time
        weight, converged, surface = D * dt, True, run.surface_flow
        heat = W * dt * surface
        for stage in range(2):
            for n in range(count):
                T, flow = state[T_NOW, n], state[FLOW, n]
                if stage == 0:
                    guess, known = T + GAMMA * dt * state[RATE, n], weight * flow
                else:
                    state[T_MID, n] = state[TRIAL, n]
                    guess = T + (state[T_MID, n] - T) / GAMMA
                    known = W * dt * (flow + state[FLOW_MID, n])
                state[TRIAL, n] = min(max(guess, run.coldest), run.hottest)
                state[KNOWN, n] = state[ENERGY, n] + known
            outside = _gas_at(gas, end if stage else run.time + GAMMA * dt)
            converged = _stage(network, laws, state, equations, run, weight, outside)
            if not converged:
                break
            surface = _through_surface(network, state[TRIAL], outside, run)
            heat += (D if stage else W) * dt * surface
            for n in range(count):
                state[FLOW_MID + stage, n] = (state[STORED, n] - state[KNOWN, n]) / weight
        if not converged:
            run.step = dt / 4
        else:
            error = _error(network, state, equations, dt) / run.tolerance
            growth = min(max(0.85 * (error + 1e-30) ** (-1 / 3), 0.2), 3.0)
            # A step that the gas cut short says nothing against the longer one planned.
            planned = run.step if growth > 1 else 0.0
            run.step = min(max(dt * growth, planned), run.longest_step)
            if error <= 1:
                _accept(state, run, end, times, out)
                run.heat_in, run.surface_flow = run.heat_in + heat, surface
                run.heat_peak = max(run.heat_peak, abs(run.heat_in))
        if run.time >= gas[0, -1] or run.time + run.step == run.time:
            break
