"""V_R and γ_R from the user's own simulation results or test strengths."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from fireworkbench._errors import AnalysisError, InputError
from fireworkbench.reliability import Fit, binomial_interval, fit_distribution
from fireworkbench.studies.composite_column._case import FAMILIES, OwnValues

SIGNIFICANCE = 0.05  # a fit with a lower p-value is rejected


@lru_cache(maxsize=8)
def _fit(values: tuple[float, ...], family: str) -> Fit:
    return fit_distribution(values, family)


def design_value(fit: Fit, pf: float) -> float | None:
    """`None` where the fit gives no positive resistance with that reliability."""
    try:
        value = fit.predictive_quantile(pf)
    except AnalysisError:
        return None
    return value if value > 1e-6 * fit.distribution.mean else None


@dataclass(frozen=True, eq=False)
class Fits:
    """A `Fit` of each family that can describe the values, and the factor by the chosen one."""

    case: OwnValues
    fits: Mapping[str, Fit]

    @classmethod
    def _of(cls, case: OwnValues) -> Self:
        fits = {}
        for family in FAMILIES:
            try:
                fits[family] = _fit(case.values, family)
            except (InputError, AnalysisError):
                if family == case.family:
                    raise
        return cls(case, fits)

    @property
    def fit(self) -> Fit:
        """That of the chosen family."""
        return self.fits[self.case.family]

    @property
    def mean(self) -> float:
        """Of the values."""
        return float(np.mean(self.case.values))

    @property
    def design_value(self) -> float | None:
        """The predictive quantile at the target probability, which allows for few values."""
        return design_value(self.fit, self.case.pf)

    @property
    def safety_factor(self) -> float | None:
        """γ_R: the mean over the design value."""
        return self.design_value and self.mean / self.design_value

    def _factor_for(self, resistance: float) -> float:
        return self.mean / resistance if resistance > 0 else math.inf

    @property
    def _too_many_below(self) -> int:
        """How many values lie below the design value, if that contradicts the target. Else 0."""
        values = np.array(self.case.values)
        below = int((values < (self.design_value or 0)).sum())
        return below if binomial_interval(below, values.size)[0] > self.case.pf else 0
