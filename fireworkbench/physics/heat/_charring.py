"""The char depth of softwood in any fire, by the cumulative temperature rule."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench.physics.fires._base import ABSOLUTE_ZERO
from fireworkbench.physics.fires._sampling import Gas, output_times, time_grid
from fireworkbench.physics.fires._tabulated import Tabulated

# The rule as written chars wood in a cold room. Here gas counts from the first of these
# temperatures (°C), and in full from the second, which is still far below any charring.
_COUNTED_FROM, _COUNTED_IN_FULL = 50.0, 100.0


def cumulative_char(fire: Callable[[Any], Any], times: ArrayLike) -> Array:
    """(∫T² dt / 135000)^(1/1.6) in mm, with T in K and t in min: [time], or [sample, time].

    The rule is that of prEN 1995-1-2, as fsepy's zone model has it.
    """
    gas, minutes = Gas(fire), output_times(times)
    grid = time_grid(minutes.ravel(), 1.0 if gas.smooth else 5 / 60)
    if isinstance(fire, Tabulated):
        grid = np.union1d(grid, np.clip(fire.times, 0, grid[-1]))
    wanted = np.searchsorted(grid, minutes.ravel())
    samples = gas.shape[0] if gas.shape else 1
    before, after = np.diff(grid, prepend=0.0), np.diff(grid, append=grid[-1])

    integral, so_far = np.empty((wanted.size, samples)), np.zeros(samples)
    for part, temperature in gas.pieces(grid, samples):
        counted = np.clip((temperature - _COUNTED_FROM) / (_COUNTED_IN_FULL - _COUNTED_FROM), 0, 1)
        square = counted * (temperature - ABSOLUTE_ZERO) ** 2
        # The trapezoidal rule: each node takes half of the step on either side of it.
        sums = so_far + np.cumsum(square * (before + after)[part, None] / 2, axis=0)
        here = (wanted >= part.start) & (wanted < part.stop)
        rows = wanted[here] - part.start
        integral[here] = sums[rows] - square[rows] * after[wanted[here], None] / 2
        so_far = sums[-1]
    depth = (np.maximum(integral, 0) / 135_000) ** (1 / 1.6)
    return depth.T.reshape(gas.shape + minutes.shape)
