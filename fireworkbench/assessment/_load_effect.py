"""The distribution of S = K_E (G + Q) / K_R. A member fails when its resistance R is below S.

These four variables are cheap, so they are integrated by quadrature and never sampled. Each sample
of R then gives a probability of failure, and not only a yes or a no.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from fireworkbench._checks import Array
from fireworkbench._errors import InputError
from fireworkbench.reliability import Distribution

NAMES = ("permanent", "imposed", "load_model", "resistance_model")
FARTHEST = 8.0  # in standard deviations; the tables end here

_U = np.linspace(-FARTHEST, FARTHEST, 321)
_DENSITY = np.exp(-(_U**2) / 2) / np.exp(-(_U**2) / 2).sum()
_TINY = 1e-12
_STEP_WIDTH = 1e-12  # a constant is treated as a variable with this much scatter


def _spread(quantiles: Array) -> float:
    low, high = np.interp([-2, 2], _U, quantiles)
    return float(high - low)


def _sum(first: Array, second: Array) -> Array:
    """The quantiles at `_U` of the sum of two independent variables, from their own quantiles."""
    narrow, wide = sorted((first, second), key=_spread)
    totals = wide + narrow
    if narrow[0] == narrow[-1]:
        return totals
    u_wide = np.interp(totals[:, None] - narrow, wide, _U, left=-np.inf, right=np.inf)
    below, above = ndtr(u_wide) @ _DENSITY, ndtr(-u_wide) @ _DENSITY
    u = np.where(below < above, ndtri(below), -ndtri(above))
    known = np.isfinite(u)
    return np.interp(_U, u[known], totals[known])


def _logarithm(values: ArrayLike) -> Array:
    """A normal variable is negative far in its tail, where it counts as zero."""
    return np.log(np.maximum(values, _TINY))


@dataclass(frozen=True, eq=False)
class LoadEffect:
    """S, from the distributions of the four variables in `NAMES`."""

    variables: Mapping[str, Distribution]

    def __post_init__(self) -> None:
        for name in "load_model", "resistance_model":
            if (mean := self.variables[name].mean) <= 0:
                raise InputError(f"{name} has a mean of {mean:g}; it must be above 0.", "variables")
        if self.variables["permanent"].mean + self.variables["imposed"].mean <= 0:
            message = "permanent and imposed add up to no load. Give the member a load."
            raise InputError(message, "variables")

    @cached_property
    def _log_quantiles(self) -> Array:
        permanent, imposed, load_model, resistance_model = (
            self.variables[name].from_standard(_U) for name in NAMES
        )
        models = _sum(_logarithm(load_model), -_logarithm(resistance_model)[::-1])
        return _sum(_logarithm(_sum(permanent, imposed)), models) + _STEP_WIDTH * _U

    @property
    def log_median(self) -> float:
        return float(np.interp(0, _U, self._log_quantiles))

    @property
    def log_spread(self) -> float:
        """About the standard deviation of ln S."""
        return _spread(self._log_quantiles) / 4

    def index(self, log_resistance: Array) -> Array:
        """The β of a member that has exactly this ln R.

        Beyond the table it goes on rising, so that a search can tell which samples are nearest to
        failure.
        """
        table = self._log_quantiles
        beyond = log_resistance - np.clip(log_resistance, table[0], table[-1])
        return np.interp(log_resistance, table, _U) + beyond / self.log_spread

    def direction(self, index: float) -> dict[str, float]:
        """The unit vector in standard space towards the most likely point with this β."""

        def log_effect(u: Array) -> Array:
            g, q, k_e, k_r = (
                self.variables[name].from_standard(u[:, i]) for i, name in enumerate(NAMES)
            )
            return _logarithm(g + q) + _logarithm(k_e) - _logarithm(k_r)

        unit, shifts = np.zeros(len(NAMES)), 0.01 * np.eye(len(NAMES))
        for _ in range(12):
            gradient = log_effect(index * unit + shifts) - log_effect(index * unit - shifts)
            if not gradient.any():
                break
            unit = unit + gradient / np.linalg.norm(gradient)
            unit /= np.linalg.norm(unit)
        return dict(zip(NAMES, unit.tolist(), strict=True))
