"""The safety format: one analysis at mean values, divided by a global factor."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from fireworkbench._checks import Array, numbers, one_of
from fireworkbench.studies.composite_column._case import FORMULAS

# How far the lognormal's quantile may lie above the true one. The paper states no rule.
CLOSE, FAR = 0.05, 0.15


def log_deviation(cov: ArrayLike) -> Array:
    """σ of ln t_R, Eq. 2."""
    return np.sqrt(np.log1p(np.square(cov)))


def global_safety_factor(cov: ArrayLike, pf: ArrayLike, *, formula: str = "exact") -> Any:
    """γ_R for a lognormal fire resistance time with that CoV, and a target failure probability.

    "exact" is exp(βσ + σ²/2), which follows from Eqs. 2 and 4. "printed" is Eq. 6 with its sign
    error, which is unsafe. "approximate" is exp(βV), meant for V up to 0.2.
    """
    cov = numbers("cov", cov, 0, 10)
    beta = -ndtri(numbers("pf", pf, 0, 1, strict=True))
    sigma = log_deviation(cov)
    exponents = {
        "exact": beta * sigma + sigma**2 / 2,
        "printed": beta * sigma - sigma**2 / 2,
        "approximate": beta * cov,
    }
    factor = np.exp(exponents[one_of("formula", formula, FORMULAS)])
    return factor if factor.ndim else float(factor)


def probability_below(cov: float, ratio: float) -> float:
    """P(t_R < mean / ratio) for a lognormal t_R, Eq. 1."""
    sigma = log_deviation(cov)
    return float(ndtr((sigma**2 / 2 - np.log(ratio)) / sigma))


def lognormality(lognormal: float, true: float) -> str:
    """The verdict of the paper's Table 2, from two quantiles of t_R."""
    if lognormal > (1 + CLOSE) * true:
        return "OFF" if lognormal > (1 + FAR) * true else "NC"
    return "C" if lognormal < (1 - CLOSE) * true else "ok"
