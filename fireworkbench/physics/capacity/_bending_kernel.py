"""Compiled bending of a heated section under a given axial force."""

import math

from fireworkbench._checks import Array
from fireworkbench.physics.capacity._fibre_kernel import (
    compiled,
    entry,
    resultants,
    set_geometry,
    set_material_laws,
)
from fireworkbench.physics.capacity._layout import Fibres

_FIRST_CURVATURE = 5e-4
_LAST_CURVATURE = 0.2
_GROWTH = 1.6
_LARGEST_STRAIN = 0.3


@compiled
def _axial_equilibrium(
    state: Array,
    concrete_end: int,
    plastic_strains: Array,
    force: float,
    squash: float,
    bending: float,
    axial: float,
) -> tuple[bool, float, float, float, float]:
    """Find the axial strain near `axial` at which N rises through `force`.

    Returns whether there is one, the strain, M, and dε/dκ and dM/dκ at constant N.
    """
    low, high = -math.inf, math.inf
    trust_radius = 5e-4 + 0.02 * abs(bending)
    for _ in range(200):
        n, m, k00, k01, k11 = resultants(state, concrete_end, plastic_strains, axial, bending)
        if abs(n - force) < 1e-9 * squash or high - low < 1e-15:
            drift = -k01 / k00 if k00 > 1e-6 * squash else 0.0
            return True, axial, m, drift, k11 + k01 * drift
        if n < force:
            low = axial
        else:
            high = axial
        change = (force - n) / k00 if k00 > 0.0 else math.copysign(math.inf, force - n)
        if abs(change) > trust_radius:
            change = math.copysign(trust_radius, change)
            trust_radius *= 1.5
        axial += change
        if not low < axial < high:
            axial = 0.5 * (low + high)
        if abs(axial) > _LARGEST_STRAIN:
            break
    return False, axial, 0.0, 0.0, 0.0


@compiled
def _peak(
    state: Array,
    concrete_end: int,
    plastic_strains: Array,
    force: float,
    squash: float,
    axial: float,
    sign: float,
) -> float:
    """The largest of sign × M over curvature, or −inf if the section cannot carry `force`.

    The curvature grows geometrically. Each stretch over which M turns down, or the balance is
    lost, is then halved until M can gain no more.
    """
    best = -math.inf
    low, drift, low_moment, low_slope = 0.0, 0.0, -math.inf, 0.0
    high = 0.0
    while low < _LAST_CURVATURE:
        guess = axial + sign * drift * (high - low)
        found, strain, moment, new_drift, slope = _axial_equilibrium(
            state, concrete_end, plastic_strains, force, squash, sign * high, guess
        )
        moment = sign * moment if found else -math.inf
        best = max(best, moment)
        if low_slope > 0.0 and (slope <= 0.0 or moment < low_moment):
            far = high
            while low_slope * (far - low) > 1e-7 * (abs(low_moment) + 1e-3 * squash):
                middle = 0.5 * (low + far)
                guess = axial + sign * drift * (middle - low)
                there, e, m, d, s = _axial_equilibrium(
                    state, concrete_end, plastic_strains, force, squash, sign * middle, guess
                )
                if there:
                    best = max(best, sign * m)
                if there and s > 0.0 and sign * m >= low_moment:
                    low, axial, low_moment, drift, low_slope = middle, e, sign * m, d, s
                elif middle < far:
                    far = middle
                else:
                    break
        if not found and best > -math.inf:
            break
        if found:
            axial, drift = strain, min(max(new_drift, -1.0), 1.0)
        low, low_moment, low_slope = high, moment, slope
        high = min(max(_GROWTH * high, _FIRST_CURVATURE), _LAST_CURVATURE)
    return best


@entry
def peak_moments(
    fibres: Fibres, state: Array, plastic_strains: Array, forces: Array, sign: float, moments: Array
) -> None:
    """Write sign × the bending capacity, [sample, time], under the axial `forces`."""
    for s in range(len(forces)):
        set_geometry(fibres, s, state)
        for step in range(len(fibres.times)):
            squash, thermal = set_material_laws(fibres, s, step, 0.0, state)
            moments[s, step] = _peak(
                state, fibres.concrete_end, plastic_strains, forces[s], squash, -thermal, sign
            )


@entry
def moments_at(
    fibres: Fibres,
    state: Array,
    plastic_strains: Array,
    forces: Array,
    curvatures: Array,
    moments: Array,
) -> None:
    """Write M, [sample, curvature], at the first time; −inf where the force cannot be carried."""
    for s in range(len(forces)):
        set_geometry(fibres, s, state)
        squash, thermal = set_material_laws(fibres, s, 0, 0.0, state)
        for c in range(len(curvatures)):
            # From the side of tension, the first balance met is the stable one.
            axial = max(-thermal - abs(curvatures[c]), -0.14)
            found, _, moment, _, _ = _axial_equilibrium(
                state, fibres.concrete_end, plastic_strains, forces[s], squash, curvatures[c], axial
            )
            moments[s, c] = moment if found else -math.inf


@entry
def forces_at(
    fibres: Fibres, state: Array, plastic_strains: Array, planes: Array, forces: Array
) -> None:
    """Write (N, M), [sample, plane, 2], for each (ε, κ) of `planes` at the first time."""
    for s in range(len(forces)):
        set_geometry(fibres, s, state)
        set_material_laws(fibres, s, 0, 0.0, state)
        for p in range(len(planes)):
            n, m, _, _, _ = resultants(
                state, fibres.concrete_end, plastic_strains, planes[p, 0], planes[p, 1]
            )
            forces[s, p, 0], forces[s, p, 1] = n, m
