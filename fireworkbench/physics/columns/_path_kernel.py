"""Compiled paths of the column: through a fire at constant load, and up to its capacity."""

import math

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.physics.capacity._fibre_kernel import (
    commit_plastic_strains,
    compiled,
    entry,
    set_geometry,
    set_material_laws,
)
from fireworkbench.physics.capacity._layout import Fibres
from fireworkbench.physics.columns import _layout as at
from fireworkbench.physics.columns._beam import Beam
from fireworkbench.physics.columns._equilibrium_kernel import (
    curvature,
    deflection,
    solve_equilibrium,
)
from fireworkbench.physics.columns._layout import BEFORE, KEPT, STABLE, TRIAL, Scratch

_RESTARTS = 60


@compiled
def _copy(vectors: Array, source: int, target: int) -> None:
    for i in range(vectors.shape[1]):
        vectors[target, i] = vectors[source, i]


@compiled
def _reset(beam: Beam, work: Scratch, thermal: float) -> None:
    """Start from a straight column with no plastic strain."""
    for i in range(work.vectors.shape[1]):
        strain = -thermal if i < len(beam.weights) else 0.0
        work.vectors[KEPT, i] = work.vectors[TRIAL, i] = work.vectors[BEFORE, i] = strain
    for i in range(len(work.plastic_strains)):
        for f in range(work.plastic_strains.shape[2]):
            work.plastic_strains[i, 0, f] = work.plastic_strains[i, 1, f] = 0.0


@compiled
def _predict(vectors: Array, ratio: float) -> None:
    """Try the last step's change again, times `ratio`."""
    for i in range(vectors.shape[1]):
        vectors[TRIAL, i] = vectors[KEPT, i] + ratio * (vectors[KEPT, i] - vectors[BEFORE, i])
        vectors[BEFORE, i] = vectors[KEPT, i]


@compiled
def _commit_stations(fibres: Fibres, beam: Beam, work: Scratch) -> None:
    x = work.vectors[KEPT]
    for i in range(len(beam.weights)):
        commit_plastic_strains(
            work.state,
            fibres.concrete_end,
            work.plastic_strains[i],
            x[i],
            curvature(beam.modes, x, i),
        )


@compiled
def _follow_path(
    fibres: Fibres,
    beam: Beam,
    work: Scratch,
    sample: int,
    actions: Array,
    step: int,
    begin: float,
    end: float,
    load: float,
    first: float,
) -> tuple[int, float]:
    """Follow one increment from the kept state; return how it ended, and at what share of it.

    If `end` is beyond `begin`, the increment is that part of time `step`, at constant load.
    Otherwise it raises the axial load from zero to `load`. The first try is at the share `first`,
    from the trial state. A limit point is bracketed by probing searches and then confirmed by a
    full search just beyond it. If that finds an equilibrium, the increment goes on from there.
    The plastic strains stay those of the start, so the limit does not depend on the bracketing.
    """
    heating = end > begin
    squash = 0.0 if heating else set_material_laws(fibres, sample, step, begin, work.state)[0]
    low, high, share = 0.0, 1.0, first
    low_sway, high_sway = abs(deflection(beam, actions, work.vectors[KEPT])), 0.0
    bound = at.UNSTABLE  # what was met at `high`
    # Both are False, but a literal would compile `solve_equilibrium` twice.
    probing = confirming = first < 0.0
    restarts = 0
    while restarts < _RESTARTS:
        if heating:
            squash = set_material_laws(
                fibres, sample, step, begin + (end - begin) * share, work.state
            )[0]
        force = load if heating else load * share
        outcome = at.UNSTABLE
        if force <= squash:
            lateral = actions[at.LATERAL]
            outcome = solve_equilibrium(
                beam, work, fibres.concrete_end, actions, force, lateral, squash, probing
            )
        sway = abs(deflection(beam, actions, work.vectors[TRIAL]))
        if outcome == STABLE:
            _copy(work.vectors, TRIAL, KEPT)
            if share == 1.0:
                return STABLE, 1.0
            low, low_sway = share, sway
            if confirming:
                high, bound, confirming = 1.0, at.UNSTABLE, False
                restarts += 1
        elif confirming:
            return outcome, 0.5 * (low + high)
        else:
            high, high_sway, bound = share, sway, outcome
        limit = actions[at.LIMIT]
        if bound == at.DEFLECTED and low_sway <= limit and high_sway - low_sway < 2e-4 * limit:
            return bound, low + (high - low) * (limit - low_sway) / (high_sway - low_sway)
        resolution = 1e-6 if heating else max(1e-7 * high, 1e-9)
        confirming = high - low < resolution
        probing = not confirming and (heating or low > 0.0)
        margin = 1e2 * resolution * (1 + restarts)
        share = min(high + margin, 1.0) if confirming else 0.5 * (low + high)
        _copy(work.vectors, KEPT, TRIAL)
    return at.UNCONVERGED, low


@compiled
def _substeps(fibres: Fibres, sample: int, step: int, largest_change: float) -> int:
    body = fibres.body[min(sample, len(fibres.body) - 1)]
    change = 0.0
    for f in range(body.shape[1]):
        change = max(change, abs(body[step + 1, f, 0] - body[step, f, 0]))
    return max(1, math.ceil(change / largest_change - 1e-9))


@entry
def transient_analysis(
    fibres: Fibres,
    beam: Beam,
    work: Scratch,
    actions: Array,
    largest_change: float,
    outcomes: Array,
    failure_times: Array,
    sways: Array,
) -> None:
    """Load every sample and take it through the fire. `sways` is [sample, time or 0]."""
    vectors, times = work.vectors, fibres.times
    for s in range(len(actions)):
        acting, load, last = actions[s], actions[s, at.LOAD], math.inf
        step = int(np.intp(0))  # a literal would compile the callees twice
        set_geometry(fibres, s, work.state)
        _reset(beam, work, set_material_laws(fibres, s, step, 0.0, work.state)[1])
        outcome, _ = _follow_path(fibres, beam, work, s, acting, step, 0.0, 0.0, load, 1.0)
        time = times[0]
        while outcome == STABLE:
            if sways.shape[1]:
                sways[s, step] = deflection(beam, acting, vectors[KEPT])
            if step == len(times) - 1:
                time = math.inf
                break
            count = _substeps(fibres, s, step, largest_change)
            duration = (times[step + 1] - times[step]) / count
            for part in range(count):
                _commit_stations(fibres, beam, work)
                _predict(vectors, min(duration / last, 2.0))
                begin, end, last = part / count, (part + 1) / count, duration
                outcome, share = _follow_path(
                    fibres, beam, work, s, acting, step, begin, end, load, 1.0
                )
                time = times[step] + (part + share) * duration
                if outcome != STABLE:
                    break
            step += 1
        outcomes[s], failure_times[s] = outcome, time


@entry
def load_to_failure(
    fibres: Fibres, beam: Beam, work: Scratch, actions: Array, outcomes: Array, loads: Array
) -> None:
    """Write the largest axial load, [sample, time], that each heated column can take."""
    for s in range(len(actions)):
        set_geometry(fibres, s, work.state)
        for step in range(len(fibres.times)):
            squash, thermal = set_material_laws(fibres, s, step, 0.0, work.state)
            _reset(beam, work, thermal)
            outcomes[s, step], share = _follow_path(
                fibres, beam, work, s, actions[s], step, 0.0, 0.0, squash, 0.0625
            )
            loads[s, step] = share * squash if share > 1e-8 else 0.0
