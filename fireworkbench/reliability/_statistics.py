"""Between probabilities, reliability indices and counts."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fireworkbench import _checks

Z95 = float(special.ndtri(0.975))


def reliability_index(pf: ArrayLike) -> Any:
    """β = −Φ⁻¹(P_f)."""
    return 0.0 - special.ndtri(_checks.numbers("pf", pf, 0, 1))


def failure_probability(beta: ArrayLike) -> Any:
    """P_f = Φ(−β)."""
    return special.ndtr(-_checks.numbers("beta", beta))


def binomial_interval(failures: int, samples: int) -> tuple[float, float]:
    """Clopper and Pearson's 95 % bounds of a probability. One-sided if none or all failed."""
    n = _checks.whole("samples", samples, 1)
    k = _checks.whole("failures", failures, 0, n)
    if k in (0, n):
        bound = -math.expm1(math.log(0.05) / n)
        return (0.0, bound) if k == 0 else (1 - bound, 1.0)
    low, high = special.betaincinv([k, k + 1], [n - k + 1, n - k], [0.025, 0.975])
    return float(low), float(high)


def quantile_interval(values: ArrayLike, probability: float) -> tuple[float, float]:
    """95 % bounds of a quantile, from order statistics and with no assumed distribution.

    A bound is infinite if there are too few values to give it. Masked entries are left out.
    """
    p = _checks.number("probability", probability, 0, 1, strict=True)
    given = np.ma.asarray(values, dtype=np.float64).compressed()
    _checks.numbers("values", given[~np.isinf(given)])
    n = _checks.whole("The number of values", given.size, 1)
    ordered = np.concatenate([[-np.inf], np.sort(given), [np.inf]])
    below = special.bdtr(np.arange(n + 1), n, p)
    low, high = np.searchsorted(below, 0.025, "right"), np.searchsorted(below, 0.975) + 1
    return float(ordered[low]), float(ordered[high])
