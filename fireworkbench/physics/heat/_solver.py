"""Runs the kernel in slices that can be cancelled, and remembers the results."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench.physics.heat._laws import law_tables
from fireworkbench.physics.heat._mesh import Mesh, build_mesh
from fireworkbench.work import report_progress

MOST_VALUES = 10_000_000  # times × nodes
_MOST_ATTEMPTS = 2_000_000
_NODE_STEPS_IN_A_SLICE = 200_000  # some hundredths of a second
_CACHE_BYTES, _CACHE_ENTRIES = 200_000_000, 64
_NETWORK_BYTES_A_NODE = 80
_TOLERANCE = 1.5e-4  # local error of a step, as a share of the range of temperature


class Boundary(NamedTuple):
    """W/m²K to the fire and to the ambient air, which stays at the `initial` °C."""

    convection: float
    emissivity: float
    ambient_convection: float
    initial: float


class Solution(NamedTuple):
    """°C as [time, node], and the heat that came in and that is stored at the end, in J/m."""

    temperatures: Array
    highest: Array
    steps: int
    heat_in: float
    heat_stored: float
    heat_peak: float  # the most that had come in or gone out at any time


_SETTINGS = (*Boundary._fields, "coldest", "hottest", "tolerance", "closure", "longest_step")
_PROGRESS = ("step", "time", "heat_in", "heat_peak", "surface_flow")
_RUN = np.dtype(
    [(name, np.float64) for name in _SETTINGS + _PROGRESS]
    + [(name, np.int64) for name in ("steps", "sample", "output")]
)


def solve(
    mesh: Mesh,
    gas: Array,
    times: Array,
    boundary: Boundary,
    time_refinement: float,
    fixed_step: float | None = None,
) -> Solution:
    """Temperatures at the rising `times` in min. `gas` is [(min, °C), sample] and ends with them.

    `fixed_step`, in min, turns the error control off, to study convergence.
    """
    network, count = mesh.network, len(mesh.network.volumes)
    if times.size * count > MOST_VALUES:
        raise InputError(
            f"times holds {times.size} times; with this mesh of {count} nodes it may hold"
            f" at most {MOST_VALUES // count}.",
            "times",
        )
    out = np.empty((2, times.size, count))
    if times[-1] == 0:
        out[:] = boundary.initial
        out.flags.writeable = False
        return Solution(out[0], out[1], 0, 0.0, 0.0, 0.0)

    from fireworkbench.physics.heat import _equations_kernel
    from fireworkbench.physics.heat import _kernel as kernel

    seconds, duration = gas * [[60], [1]], 60 * times[-1]
    coldest, hottest = min(gas[1].min(), boundary.initial), max(gas[1].max(), boundary.initial)
    tolerance = _TOLERANCE * min(max(hottest - coldest, 1e-3), 1000) / time_refinement**3
    if fixed_step is None:
        control = tolerance, tolerance / 2, np.inf, min(duration / 1000, 0.5)
    else:
        control = np.inf, 1e-7, 60 * fixed_step, 60 * fixed_step
    runs = np.array([(*boundary, coldest, hottest, *control, 0, 0, 0, 0, 0, 0, 0)], _RUN)
    run, laws = runs[0], law_tables(mesh.materials)
    state = np.zeros((kernel.ROWS, count))
    equations = np.zeros((_equations_kernel.ROWS, count + 1))
    attempts = 1 + _NODE_STEPS_IN_A_SLICE // count
    for _ in range(0, _MOST_ATTEMPTS, attempts):
        report_progress(None, "Heat analysis")
        kernel.advance(network, laws, seconds, runs, state, equations, 60 * times, out, attempts)
        if run["time"] >= duration:
            out.flags.writeable = False
            stored = float((state[kernel.ENERGY] - state[kernel.FIRST_ENERGY]).sum())
            balance = float(run["heat_in"]), stored, float(run["heat_peak"])
            return Solution(out[0], out[1], int(run["steps"]), *balance)
        if run["time"] + run["step"] == run["time"]:
            break
    raise AnalysisError(
        f"The heat analysis cannot get past {run['time'] / 60:.4g} min within its tolerance."
        " Look for a very sharp peak in a material's laws or a very noisy fire."
    )


class _Entry(NamedTuple):
    mesh: Mesh
    solution: Solution
    size: int  # bytes


_cache: OrderedDict[Hashable, _Entry] = OrderedDict()
_lock = threading.Lock()


def _bytes(mesh: Mesh, solution: Solution) -> int:
    nodes = len(mesh.network.volumes)
    of_mesh = mesh.node.nbytes + mesh.owner.nbytes + _NETWORK_BYTES_A_NODE * nodes
    return of_mesh + 2 * solution.temperatures.nbytes


def cached_solution(
    meshing: tuple[Hashable, ...],
    gas: Array,
    times: Array,
    boundary: Boundary,
    time_refinement: float,
) -> tuple[Mesh, Solution]:
    """Mesh and solve, unless the same was done lately. `meshing` are arguments of `build_mesh`."""
    digests = (hashlib.sha256(array.tobytes()).digest() for array in (gas, times))
    key = (meshing, boundary, time_refinement, *digests)
    with _lock:
        if (found := _cache.get(key)) is not None:
            _cache.move_to_end(key)
            return found.mesh, found.solution
    mesh = build_mesh(*meshing)
    solution = solve(mesh, gas, times, boundary, time_refinement)
    with _lock:
        _cache[key] = _Entry(mesh, solution, _bytes(mesh, solution))
        size = sum(entry.size for entry in _cache.values())
        while len(_cache) > _CACHE_ENTRIES or size > _CACHE_BYTES:
            size -= _cache.popitem(last=False)[1].size
    return mesh, solution


def clear_cache() -> None:
    """Forget all temperature fields and meshes, to free memory or to time the solver."""
    with _lock:
        _cache.clear()
    build_mesh.cache_clear()
