"""Compiled section response: the fibres of one sample, their forces and plastic strains."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit

from fireworkbench._checks import Array
from fireworkbench._jit import cached_njit
from fireworkbench._sources import keyed_on_sources
from fireworkbench.physics.capacity import _layout as at
from fireworkbench.physics.capacity._layout import AREA, LAW, LEVER, THERMAL, Fibres
from fireworkbench.physics.materials import _stress

# The callers own every array. Without reference counts a call costs nanoseconds, and without
# wrappers for Python an inner function compiles in half the time.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
compiled: Any = njit(**_INNER)
_vectorised: Any = njit(fastmath=True, **_INNER)
_formula: Any = njit(fastmath=True, forceinline=True, **_INNER)

_concrete_curve = _formula(_stress.concrete_curve)
_steel_curve = _formula(_stress.steel_curve)
_steel_ellipse = _formula(_stress.steel_ellipse)
_cooling_factor = _formula(_stress.cooling_factor)
_saturate = _formula(_stress.saturate)


def entry(function: Callable[..., None]) -> Any:
    """Compile a function that Python calls, and keep it on disk until a source file changes."""
    return cached_njit(nogil=True, **_OPTIONS)(keyed_on_sources(function))


@compiled
def set_geometry(fibres: Fibres, sample: int, state: Array) -> None:
    """Write the lever arms and areas of one sample."""
    row = fibres.samples[sample]
    for f in range(fibres.steel_end):
        state[LEVER, f] = fibres.lever[f] * (1.0 + row[at.STRETCH])
        state[AREA, f] = fibres.area[f] * (1.0 + row[at.STRETCH])
    for f in range(fibres.steel_end, len(fibres.area)):
        moved = np.sign(fibres.lever[f]) * row[at.STRETCH]
        moved += fibres.inward[f - fibres.steel_end] * row[at.COVER]
        state[LEVER, f] = fibres.lever[f] + moved
        state[AREA, f] = fibres.area[f] * row[at.BAR_AREA]


@_formula
def _interpolate(low: float, high: float, share: float) -> float:
    return low + (high - low) * share


@_formula
def _look_up(tables: Array, material: int, temperature: float, column: int) -> float:
    position = min(max(temperature, at.COLDEST), at.HOTTEST - 1e-6) - at.COLDEST
    row = np.uintp(position)
    below, above = tables[material, row, column], tables[material, row + np.uintp(1), column]
    return _interpolate(below, above, position - row)


@_formula
def _set_law(
    fibres: Fibres, sample: int, material: int, now: float, highest: float, state: Array, f: int
) -> float:
    """Write the stress–strain law of one fibre, and return its strength."""
    tables, samples = fibres.tables, fibres.samples
    governing = highest if material == at.CONCRETE else now
    odds = _look_up(tables, material, governing, at.RETENTION) * samples[sample, at.ODDS + material]
    strength = samples[sample, at.STRENGTH + material]
    strength *= _saturate(odds, fibres.per_ceiling[material])
    if highest > now:
        strength *= _cooling_factor(now, highest, _look_up(tables, material, highest, at.RECOVERY))
    first = _look_up(tables, material, governing, at.SHAPE)
    second = _look_up(tables, material, governing, at.SHAPE + 1)
    state[THERMAL, f] = _look_up(tables, material, now, at.THERMAL_STRAIN)
    if material == at.CONCRETE:
        state[LAW, f] = strength
        state[LAW + 1, f] = 1.0 / first
        state[LAW + 2, f] = first / (second - first)
    else:
        modulus = second * samples[sample, at.MODULUS + material]
        limit, centre, aspect, a_squared = _steel_ellipse(strength, first, modulus)
        state[LAW, f] = modulus
        state[LAW + 1, f] = limit
        state[LAW + 2, f] = centre
        state[LAW + 3, f] = aspect
        state[LAW + 4, f] = a_squared
    return strength


@_vectorised
def set_material_laws(
    fibres: Fibres, sample: int, step: int, share: float, state: Array
) -> tuple[float, float]:
    """Write the laws at `share` of the way from time `step` to the next.

    Returns the sum of the fibres' strengths, which no axial force can exceed, and the
    strength-weighted thermal strain, near which an unloaded section comes to rest.
    """
    after = min(step + 1, len(fibres.times) - 1)
    body = fibres.body[min(sample, len(fibres.body) - 1)]
    uniform = body.shape[1] == 1
    total, thermal, strength = 1e-9, 0.0, 0.0
    for f in range(fibres.steel_end):
        if uniform and f != 0 and f != fibres.concrete_end:
            for row in range(THERMAL, at.STATE_ROWS):
                state[row, f] = state[row, f - 1]
        else:
            point = 0 if uniform else f
            now = _interpolate(body[step, point, 0], body[after, point, 0], share)
            highest = _interpolate(body[step, point, 1], body[after, point, 1], share)
            material = np.intp(at.CONCRETE if f < fibres.concrete_end else at.STEEL)
            strength = _set_law(fibres, sample, material, now, highest, state, f)
        total += strength * state[AREA, f]
        thermal += strength * state[AREA, f] * state[THERMAL, f]
    material = np.intp(at.BARS)
    row = int(fibres.samples[sample, at.BAR_ROW])
    between = fibres.samples[sample, at.BAR_ROW] - row
    near, far = fibres.bars[row], fibres.bars[min(row + 1, len(fibres.bars) - 1)]
    for bar in range(len(fibres.inward)):
        f = fibres.steel_end + bar
        now = _interpolate(
            _interpolate(near[step, bar, 0], near[after, bar, 0], share),
            _interpolate(far[step, bar, 0], far[after, bar, 0], share),
            between,
        )
        highest = _interpolate(
            _interpolate(near[step, bar, 1], near[after, bar, 1], share),
            _interpolate(far[step, bar, 1], far[after, bar, 1], share),
            between,
        )
        strength = _set_law(fibres, sample, material, now, highest, state, f)
        total += strength * state[AREA, f]
        thermal += strength * state[AREA, f] * state[THERMAL, f]
    return total, thermal / total


@_formula
def _concrete(state: Array, f: int, strain: float, plastic: float) -> tuple[float, float]:
    """Concrete unloads along its initial tangent, and takes no tension."""
    stress, tangent = _concrete_curve(strain, state[LAW, f], state[LAW + 1, f], state[LAW + 2, f])
    initial = 1.5 * state[LAW, f] * state[LAW + 1, f]
    elastic = initial * (strain - plastic)
    unloading = initial if elastic >= 0.0 else 0.0
    return min(stress, max(elastic, 0.0)), unloading if elastic < stress else tangent


@_formula
def _steel(state: Array, f: int, elastic: float, hardening: float) -> tuple[float, float]:
    size, tangent = _steel_curve(
        abs(elastic),
        hardening,
        state[LAW, f],
        state[LAW + 1, f],
        state[LAW + 2, f],
        state[LAW + 3, f],
        state[LAW + 4, f],
    )
    return size if elastic >= 0.0 else -size, tangent


@_vectorised
def resultants(
    state: Array, concrete_end: int, plastic_strains: Array, axial: float, bending: float
) -> tuple[float, float, float, float, float]:
    """N, M and their tangents ∂N/∂ε, ∂N/∂κ = ∂M/∂ε and ∂M/∂κ.

    `plastic_strains` is [(plastic strain, accumulated plastic strain), fibre].
    """
    n = m = k00 = k01 = k11 = 0.0
    for f in range(np.uintp(concrete_end)):
        y, area = state[LEVER, f], state[AREA, f]
        strain = axial + bending * y + state[THERMAL, f]
        stress, tangent = _concrete(state, f, strain, plastic_strains[0, f])
        n += stress * area
        m += stress * area * y
        k00 += tangent * area
        k01 += tangent * area * y
        k11 += tangent * area * y * y
    for f in range(np.uintp(concrete_end), np.uintp(state.shape[1])):
        y, area = state[LEVER, f], state[AREA, f]
        elastic = axial + bending * y + state[THERMAL, f] - plastic_strains[0, f]
        stress, tangent = _steel(state, f, elastic, plastic_strains[1, f])
        n += stress * area
        m += stress * area * y
        k00 += tangent * area
        k01 += tangent * area * y
        k11 += tangent * area * y * y
    return n, m, k00, k01, k11


@_vectorised
def commit_plastic_strains(
    state: Array, concrete_end: int, plastic_strains: Array, axial: float, bending: float
) -> None:
    """Keep the plastic strains of an equilibrium. They carry over as the temperature changes."""
    for f in range(np.uintp(concrete_end)):
        strain = axial + bending * state[LEVER, f] + state[THERMAL, f]
        stress, _ = _concrete(state, f, strain, plastic_strains[0, f])
        initial = max(1.5 * state[LAW, f] * state[LAW + 1, f], 1e-30)
        plastic_strains[0, f] = max(plastic_strains[0, f], strain - stress / initial)
    for f in range(np.uintp(concrete_end), np.uintp(state.shape[1])):
        elastic = axial + bending * state[LEVER, f] + state[THERMAL, f] - plastic_strains[0, f]
        stress, _ = _steel(state, f, elastic, plastic_strains[1, f])
        flow = elastic - stress / state[LAW, f]
        plastic_strains[0, f] += flow
        plastic_strains[1, f] += abs(flow)
