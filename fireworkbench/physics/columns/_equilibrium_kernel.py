"""Compiled search for a stable equilibrium of the column, by minimising its energy.

Newton's method with the tangent made positive definite always lowers the energy. It ends in one of
three ways, and that is how instability is told from a failure to converge: at an equilibrium
with a positive definite tangent; in a collapse, the energy still falling at strains or
deflections far beyond the start; or in neither within the allowed iterations.
"""

from fireworkbench._checks import Array
from fireworkbench.physics.capacity._fibre_kernel import compiled, resultants
from fireworkbench.physics.columns import _layout as at
from fireworkbench.physics.columns._beam import Beam
from fireworkbench.physics.columns._layout import RESIDUAL, START, STEP, TRIAL, Scratch

_ITERATIONS = 400
_TOLERANCE = 2e-8  # of the load
_FIRST_TRUST_RADIUS = 2e-3  # the largest change of strain in one iteration, at first
_LONGEST_TRUST_RADIUS = 8e-3
_COLLAPSE_STRAIN = 0.06  # a jump in strain at constant load and temperature
_COLLAPSE_SWAY = 0.3  # of the analysed length: rotations are no longer small


@compiled
def deflection(beam: Beam, actions: Array, unknowns: Array) -> float:
    """The movement at mid-height, or at the top of a cantilever, in units of half the depth."""
    total = 0.0
    for j in range(len(beam.sway)):
        total += beam.sway[j] * unknowns[len(beam.weights) + j]
    return total * actions[at.LENGTH] ** 2


@compiled
def curvature(modes: Array, unknowns: Array, station: int) -> float:
    total = 0.0
    for j in range(modes.shape[1]):
        total += modes[station, j] * unknowns[len(modes) + j]
    return total


@compiled
def _assemble(
    beam: Beam, work: Scratch, concrete_end: int, actions: Array, load: float, lateral: float
) -> float:
    """Write the gradient of the energy and the section tangents; return the largest residual."""
    stations, modes = beam.modes.shape
    x, residual = work.vectors[TRIAL], work.vectors[RESIDUAL]
    length_squared = actions[at.LENGTH] ** 2
    end_moment = 0.0
    for j in range(modes):
        end_moment += actions[at.SPRING] * beam.eccentric[j] * x[stations + j]
    for j in range(modes):
        arm = actions[at.ECCENTRICITY] * beam.eccentric[j] + actions[at.BOW] * beam.bow[j]
        for k in range(modes):
            arm += length_squared * beam.geometric[j, k] * x[stations + k]
        residual[stations + j] = -load * arm - lateral * length_squared * beam.lateral[j]
        residual[stations + j] += end_moment * beam.eccentric[j]
    for i in range(stations):
        bending = curvature(beam.modes, x, i)
        n, m, k00, k01, k11 = resultants(
            work.state, concrete_end, work.plastic_strains[i], x[i], bending
        )
        weight = beam.weights[i]
        residual[i] = weight * (n - load)
        work.tangents[i, 0] = weight * k00
        work.tangents[i, 1] = weight * k01
        work.tangents[i, 2] = weight * k11
        for j in range(modes):
            residual[stations + j] += weight * m * beam.modes[i, j]
    largest = 0.0
    for i in range(stations + modes):
        if not abs(residual[i]) <= largest:  # written so that a NaN is never small
            largest = abs(residual[i]) if residual[i] == residual[i] else 1e300
    return largest


@compiled
def _newton_step(beam: Beam, work: Scratch, softening: float, spring: float, floor: float) -> bool:
    """Write the Newton step, with negative pivots made positive. True if there were none."""
    stations, modes = beam.modes.shape
    residual, step, matrix = work.vectors[RESIDUAL], work.vectors[STEP], work.matrix
    stable = True
    for j in range(modes):
        step[stations + j] = -residual[stations + j]
        for k in range(j + 1):
            matrix[j, k] = spring * beam.eccentric[j] * beam.eccentric[k]
            matrix[j, k] -= softening * beam.geometric[j, k]
    for i in range(stations):  # the axial strains condense out, station by station
        pivot, coupling = work.tangents[i, 0], work.tangents[i, 1]
        stable = stable and pivot > -floor
        pivot = max(abs(pivot), floor)
        step[i] = -residual[i] / pivot
        work.tangents[i, 0] = coupling / pivot
        stiffness = work.tangents[i, 2] - coupling * coupling / pivot
        for j in range(modes):
            share = beam.modes[i, j]
            if share != 0.0:
                step[stations + j] -= share * coupling * step[i]
                for k in range(j + 1):
                    matrix[j, k] += share * stiffness * beam.modes[i, k]
    for j in range(modes):  # L D Lᵀ, with the forward substitution
        stable = stable and matrix[j, j] > -floor
        matrix[j, j] = 1.0 / max(abs(matrix[j, j]), floor)
        for i in range(j + 1, modes):
            factor = matrix[i, j] * matrix[j, j]
            step[stations + i] -= factor * step[stations + j]
            for k in range(j + 1, i + 1):
                matrix[i, k] -= factor * matrix[k, j]
    for j in range(modes - 1, -1, -1):
        for i in range(j + 1, modes):
            step[stations + j] -= matrix[i, j] * step[stations + i]
        step[stations + j] *= matrix[j, j]
    for i in range(stations):
        step[i] -= work.tangents[i, 0] * curvature(beam.modes, step, i)
    return stable


@compiled
def _slope(vectors: Array) -> float:
    total = 0.0
    for i in range(vectors.shape[1]):
        total += vectors[RESIDUAL, i] * vectors[STEP, i]
    return total


@compiled
def solve_equilibrium(
    beam: Beam,
    work: Scratch,
    concrete_end: int,
    actions: Array,
    load: float,
    lateral: float,
    squash: float,
    probing: bool,
) -> int:
    """Move the trial state to a stable equilibrium, or say why not.

    A `probing` search gives up at the first tangent that is not positive definite. Its UNSTABLE is
    only a hint, for narrowing a bracket.
    """
    x, start, step = work.vectors[TRIAL], work.vectors[START], work.vectors[STEP]
    size = len(x)
    for i in range(size):
        start[i] = x[i]
    scale = load + 0.01 * squash
    softening = load * actions[at.LENGTH] ** 2
    trust_radius = _FIRST_TRUST_RADIUS
    residual_norm = _assemble(beam, work, concrete_end, actions, load, lateral)
    for _ in range(_ITERATIONS):
        stable = _newton_step(beam, work, softening, actions[at.SPRING], 1e-6 * scale)
        if stable and residual_norm < _TOLERANCE * scale:
            beyond = abs(deflection(beam, actions, x)) > actions[at.LIMIT]
            return at.DEFLECTED if beyond else at.STABLE
        if probing and not stable:
            return at.UNSTABLE
        longest = 1e-300
        for i in range(size):
            longest = max(longest, abs(step[i]))
        # Near a saddle the Newton step is short, although the minimum is far away.
        length = min(1.0, trust_radius / longest) if stable else trust_radius / longest
        descent = _slope(work.vectors)
        low, low_slope, high, high_slope, position = 0.0, descent, length, 0.0, 0.0
        for attempt in range(30):
            for i in range(size):
                x[i] += (length - position) * step[i]
            position = length
            residual_norm = _assemble(beam, work, concrete_end, actions, load, lateral)
            slope = _slope(work.vectors)
            if slope > -0.3 * descent:
                high, high_slope = length, slope
            elif attempt == 0 or slope > 0.7 * descent:
                break
            else:
                low, low_slope = length, slope
            share = low_slope / (low_slope - high_slope)
            length = low + (high - low) * min(max(share, 0.1), 0.9)
        if slope < 0.0:
            trust_radius = min(max(trust_radius, 2.0 * position * longest), _LONGEST_TRUST_RADIUS)
        elif attempt > 0:
            trust_radius = max(0.5 * trust_radius, 1e-5)
        travel = 0.0
        for i in range(size):
            travel = max(travel, abs(x[i] - start[i]))
        swayed = abs(deflection(beam, actions, x)) > _COLLAPSE_SWAY * actions[at.LENGTH]
        if swayed or travel > _COLLAPSE_STRAIN:
            return at.UNSTABLE
    return at.UNCONVERGED
