"""The largest constant load that a column carries from the start of a fire until a given time."""

import math

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, numbers
from fireworkbench._errors import InputError
from fireworkbench.physics.capacity._heating import Heating
from fireworkbench.physics.capacity._section import DEFAULT_RESOLUTION, Resolution
from fireworkbench.physics.columns import _layout as at
from fireworkbench.physics.columns._analyses import _Analysis
from fireworkbench.physics.columns._column import Column
from fireworkbench.work import report_progress

_FIRST_LEVELS = (np.arange(1, 8) / 8) ** 1.5  # shares of the capacity at the start
_NOTHING = 1e-4  # a smaller share counts as no capacity
# Interpolating between two failures errs by about this share of the product of their
# relative differences in load and in time.
_INTERPOLATION_ERROR = 0.125


class _LoadLevels:
    """The failure times of one column at the load levels tried so far, in rising order of load."""

    def __init__(self, analysis: _Analysis) -> None:
        from fireworkbench.physics.columns._path_kernel import load_to_failure

        one = slice(0, 1)
        self._analysis, self._scratch = analysis, analysis._scratch()
        self._fibres, self._actions = analysis.batch.fibres(one), analysis._actions(one)
        start = self._fibres._replace(times=self._fibres.times[:1].copy())
        outcome, first = np.zeros((1, 1)), np.zeros((1, 1))
        load_to_failure(start, analysis.beam, self._scratch, self._actions, outcome, first)
        self.at_start = first.item()  # N
        self.loads, self.failure_times = np.array([0, self.at_start]), np.array([math.inf, 0])

    def add(self, loads: Array) -> None:
        """Run the column through the fire at each load. One that does not converge has failed."""
        from fireworkbench.physics.columns._path_kernel import transient_analysis

        analysis, count = self._analysis, loads.size
        fibres = self._fibres._replace(samples=self._fibres.samples.repeat(count, axis=0))
        actions = self._actions.repeat(count, axis=0)
        actions[:, at.LOAD] = loads
        outcomes, times, sways = np.zeros(count), np.zeros(count), np.zeros((count, 0))
        step = analysis.resolution.temperature_step
        transient_analysis(
            fibres, analysis.beam, self._scratch, actions, step, outcomes, times, sways
        )
        order = np.argsort(np.append(self.loads, loads))
        self.loads = np.append(self.loads, loads)[order]
        self.failure_times = np.append(self.failure_times, times)[order]

    def brackets(self, times: Array) -> tuple[Array, Array, Array, Array]:
        """For each time, the lightest load that has failed and the level below it.

        Returns the lighter and the heavier load, and then their failure times.
        """
        heavy = (self.failure_times <= times[:, None]).argmax(axis=1)
        light = heavy - 1
        loads, failures = self.loads, self.failure_times
        return loads[light], loads[heavy], failures[light], failures[heavy]


def sustained_capacity(
    column: Column,
    field: Heating,
    times: ArrayLike,
    *,
    tolerance: float = 0.003,
    resolution: Resolution = DEFAULT_RESOLUTION,
) -> Array:
    """The largest constant load in kN that one column carries until each of `times` (min).

    This inverts `fire_response`: the column is loaded first, and then heated and cooled. Loads
    are bisected until the result is within the relative `tolerance`. Between two failures the load
    is interpolated, which errs several times more where the rate of heating changes abruptly.
    A slender concrete column may fail under a light load and stand under a heavier one. The
    lighter load is then given.
    """
    analysis = _Analysis(column, field, 0.0, 0.0, None, resolution, strict=False)
    if analysis.batch.shape:
        message = f"column has {analysis.batch.count} samples; it must have plain numbers."
        raise InputError(message, "column")
    last = analysis.batch.throughout().times[-1]
    wanted = numbers("times", times, 0, last, "min")
    tolerance, flat = number("tolerance", tolerance, 1e-5, 0.1), wanted.ravel()
    levels = _LoadLevels(analysis)
    if levels.at_start == 0:
        return np.zeros(wanted.shape)
    loads = levels.at_start * _FIRST_LEVELS
    while loads.size:
        report_progress()
        levels.add(loads)
        light, heavy, late, early = levels.brackets(flat)
        error = 0.5 * (1 - light / heavy)
        between_failures = np.isfinite(late)
        error[between_failures] *= (2 * _INTERPOLATION_ERROR * (1 - early / late))[between_failures]
        rough = (error > tolerance) & (heavy > _NOTHING * levels.at_start) & (flat > early)
        loads = np.unique((light + heavy)[rough] / 2)
    share = np.where(between_failures, (flat - early) / (late - early), 0.5 * (flat > early))
    capacity = np.where(heavy > _NOTHING * levels.at_start, heavy + share * (light - heavy), 0.0)
    return capacity.reshape(wanted.shape) / 1e3
