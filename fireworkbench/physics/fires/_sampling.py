"""Any fire or callable of minutes, read on a time grid a piece at a time."""

import math
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, numbers
from fireworkbench._errors import InputError, collect_notices, warn_validity
from fireworkbench.physics.fires._base import (
    ABSOLUTE_ZERO,
    HOTTEST,
    LONGEST,
    Fire,
    question_seconds,
)
from fireworkbench.work import report_progress

_PIECE = 2**15  # gas temperatures held at once; few enough to stay in the processor's cache
_GROWTH = 0.1  # from each of the first steps to the next
_GROWING = (1 + _GROWTH) ** -np.arange(55.0, 0, -1) / _GROWTH
_FIRST_NODES = np.concatenate([np.linspace(0, _GROWING[0], 6)[:-1], _GROWING])  # in full steps
# In ISO 834, ln(t + lead) grows by at most this much in a step. The gas then rises by about 19 K.
_ISO_834_GROWTH, _ISO_834_LEAD = 0.125, 0.3


def output_times(times: ArrayLike) -> Array:
    t = numbers("times", times, 0, LONGEST, "min")
    if t.size == 0:
        raise InputError("times is empty; it must hold at least one time in minutes.", "times")
    question_seconds(t)
    return t


def time_grid(times: Array, step: float) -> Array:
    """Nodes from 0 that include `times`, at most `step` apart and closer where a fire starts.

    They do not depend on the fire, so that results are smooth in its parameters.
    """
    end = times.max()
    nodes = step * np.concatenate([_FIRST_NODES, np.arange(round(1 / _GROWTH), end / step + 1)])
    nodes = nodes[: nodes.searchsorted(end)]
    return np.append(nodes, end) if times.size == 1 else np.union1d(nodes, times)


def iso_834_grid(times: Array) -> Array:
    """Nodes from 0 that include `times`: each whole minute, and more while the gas heats fast."""
    nodes = np.concatenate([_early_iso_834_nodes(), np.arange(times.max())])
    return np.union1d(nodes[nodes < times.max()], times)


@cache
def _early_iso_834_nodes() -> Array:
    """The nodes inside the first minutes. The curve is a logarithm, so the steps grow with time."""
    nodes = []
    for minute in range(math.ceil(1 / _ISO_834_GROWTH)):
        start, end = minute + _ISO_834_LEAD, minute + 1 + _ISO_834_LEAD
        steps = math.ceil(math.log(end / start) / _ISO_834_GROWTH)
        nodes.append(np.geomspace(start, end, steps + 1)[1:-1] - _ISO_834_LEAD)
    return np.concatenate(nodes)


class Gas:
    """A checked view of `fire`. Temperatures come as [time, sample], also for a single fire."""

    def __init__(self, fire: Callable[[Any], Any]) -> None:
        if not callable(fire) or isinstance(fire, type):
            message = f"fire is {fire!r:.60}; it must be a fire, or a function of minutes."
            raise InputError(message, "fire")
        self.fire = fire
        self._takes_arrays = True
        self._told: set[str] = set()
        # The most that any sample has fallen and risen again in the pieces so far, °C in total.
        self.reheating = 0.0
        # Only of the package's own formulas is it known where they turn sharply.
        self.smooth = isinstance(fire, Fire) and fire._smooth
        self.shape = fire.shape if isinstance(fire, Fire) else self._probe()

    def corners(self) -> tuple[Array, Array]:
        """Times and temperatures at which the slope jumps, each [corner, sample]."""
        fire = self.fire
        if not isinstance(fire, Fire) or not (corners := fire._corners()):
            return np.empty((0, 1)), np.empty((0, 1))
        times = np.array(corners, dtype=float).reshape(len(corners), -1)
        return times, fire._curve(times)

    def pieces(self, grid: Array, samples: int) -> Iterator[tuple[slice, Array]]:
        """Consecutive parts of `grid` with their temperatures, so that memory stays bounded."""
        length = max(_PIECE // (self.shape[0] if self.shape else 1), 4)
        length = min(length, max(2**21 // samples, 1))  # to report progress often enough
        last = peak = self.at(grid[:1])
        regained = np.zeros(1)
        for start in range(0, grid.size, length):
            report_progress()
            part = slice(start, start + length)
            gas = self.at(grid[part])
            if not self.smooth:
                rises = np.maximum(np.diff(gas, axis=0, prepend=last), 0).sum(axis=0)
                new_peak = np.maximum(peak, gas.max(axis=0))
                regained = regained + rises - (new_peak - peak)
                last, peak, self.reheating = gas[-1:], new_peak, float(regained.max())
            yield part, gas

    def at(self, t: Array) -> Array:
        with collect_notices() as notices:
            fire = self.fire
            gas = fire._curve(t[:, None]) if isinstance(fire, Fire) else self._call(t)
        for notice in notices:
            if notice not in self._told:
                self._told.add(notice)
                warn_validity(notice)
        return np.ascontiguousarray(gas)

    def _probe(self) -> tuple[int, ...]:
        """Learn whether the function takes arrays, and how many samples it gives."""
        with collect_notices():
            try:
                # Two sizes, so that samples are not mistaken for times.
                two, three = (np.shape(self.fire(np.zeros(size))) for size in (2, 3))
                if two[-1:] == (2,) and three == (*two[:-1], 3) and len(two) <= 2:
                    return two[:-1]
            except Exception:  # a fault that is not about arrays shows again in the call below
                pass
            self._takes_arrays = False
            shape = np.shape(self.fire(0.0))
        if len(shape) > 1 or shape == (0,):
            message = f"fire gives shape {shape} at one time; it must give one value a sample."
            raise InputError(message, "fire")
        return shape

    def _call(self, t: Array) -> Array:
        if self._takes_arrays:
            values = np.asarray(self.fire(t.copy())).T
        else:
            values = np.asarray([self.fire(minute) for minute in t.tolist()])
        if values.dtype.kind not in "fiu" or values.shape != t.shape + self.shape:
            message = f"fire gives {values!r:.60}; it must give a temperature in °C for each time."
            raise InputError(message, "fire")
        gas = values.astype(float).reshape(t.size, -1)
        if (bad := np.argwhere(~((gas >= ABSOLUTE_ZERO) & (gas <= HOTTEST)))).size:
            message = (
                f"fire gives {gas[tuple(bad[0])]:g} at {t[bad[0, 0]]:g} min; it must give "
                f"temperatures from {ABSOLUTE_ZERO:g} to {HOTTEST:g} °C."
            )
            raise InputError(message, "fire")
        return gas
