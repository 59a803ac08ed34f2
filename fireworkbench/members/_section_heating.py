"""The temperature field of a concrete section in one fire, at times that suit that fire."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench._errors import collect_notices
from fireworkbench.members._member import Exposure
from fireworkbench.physics.fires import Fire, Gas, Tabulated, time_grid

_GAS_STEP = 0.25  # min
FIRST_TIME = 1.0  # min; all fields that start with this time share one mesh
_AVERAGING = 30.0  # min; the concrete near a face follows about this moving average of the gas
# One step of the field covers at most this change of the gas (K), of its average (K), or of
# ln(10 min + t).
_GAS_CHANGE, _AVERAGE_CHANGE, _TIME_GROWTH = 400.0, 100.0, 0.2


class _Table(Tabulated):
    """A copy of a fire. Its times are known to be minutes, however long it burns."""

    @staticmethod
    def _doubt_of_unit(times: Array, gas: Array) -> None:
        return None


def single_fire(fire: Exposure, index: int) -> Exposure:
    """One fire of a batch."""
    if isinstance(fire, Fire):
        return fire.take(index)
    return partial(_one_of_batch, fire, index)


def _one_of_batch(fire: Exposure, index: int, minutes: ArrayLike) -> Any:
    return np.asarray(fire(minutes))[index]


def tabulate(fire: Exposure, end: float) -> Tabulated:
    """One fire as a table until `end` (min). The hours after it has gone out need no points."""
    end = max(end, _GAS_STEP)
    gas, burning, convection = Gas(fire), end, 25.0
    inherited: tuple[str, ...] = ()
    if isinstance(fire, Fire):
        inherited, convection = fire.notices, fire.convection
        if fire.end_time is not None:
            burning = float(np.clip(np.max(fire.end_time), _GAS_STEP, end))
    corners = np.clip(gas.corners()[0].ravel(), 0, end)
    if isinstance(fire, Tabulated):
        corners = np.clip(fire.times, 0, end)
    times = np.union1d(time_grid(np.array([burning]), _GAS_STEP), np.append(corners, end))
    times = times[np.diff(times, append=np.inf) > 1e-9]
    with collect_notices() as found:
        temperatures = gas.at(times)[:, 0]
    return _Table(times, temperatures, convection=convection, notices=(*inherited, *found))


def field_times(gas: Tabulated, end: float, spacing: float = 1.0) -> Array:
    """Times from 0 to `end`, close together while the gas changes. `spacing` scales the steps."""
    t = np.union1d(gas.times, np.geomspace(FIRST_TIME, end, 200))
    now = np.interp(t, gas.times, gas.temperatures - gas.temperatures[0])
    integral = np.append(0, np.cumsum(np.diff(t) * (now[1:] + now[:-1]) / 2))
    average = (integral - np.interp(t - _AVERAGING, t, integral)) / _AVERAGING
    change = abs(np.diff(now)) / _GAS_CHANGE + abs(np.diff(average)) / _AVERAGE_CHANGE
    steps = np.append(0, change.cumsum()) + np.log1p(t / 10) / _TIME_GROWTH
    inner = np.interp(np.arange(spacing, steps[-1], spacing), steps, t)
    # A noisy record changes all the time, and would ask for thousands of steps.
    inner = np.unique(np.round(inner * 2) / 2)
    return np.union1d([0.0, FIRST_TIME, end], inner[(inner > FIRST_TIME) & (inner < end)])
