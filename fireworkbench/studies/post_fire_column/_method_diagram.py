"""The limit state Z = R − (G + Q) by quadrature: what the assessment interaction diagram holds.

R is lognormal, G normal and Q the Gumbel maximum of 50 years (Eq. 1 and Table 1). Loads are in kN.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from fireworkbench._checks import Array, number, positive
from fireworkbench._errors import AnalysisError
from fireworkbench.reliability import Gumbel, Normal
from fireworkbench.studies.post_fire_column._case import LEAST_COV, MOST_BETA, MOST_COV

PERMANENT_COV, IMPOSED_BIAS, IMPOSED_COV = 0.1, 0.6, 0.35
BETA_RANGE = -5.0, 7.0  # the grids below cover the tails this far

# The trapezoidal rule converges exponentially on these smooth integrands, once a step is no longer
# than about the narrowest feature: LEAST_COV for the load effect.
_STEP = 0.0125
_LOG_EFFECT = np.arange(-4, 2, _STEP)  # ln of (G + Q) / (G_k + Q_k)
_U = np.linspace(-8.1, 8.1, 55)
_U_WEIGHTS = np.exp(-(_U**2) / 2) / np.exp(-(_U**2) / 2).sum()


@lru_cache(maxsize=256)
def _load_effect(chi: float) -> tuple[Array, Array]:
    """Values of ln((G + Q) / (G_k + Q_k)) at the load ratio χ, and the probability of each."""
    parts = [Normal(1 - chi, cov=PERMANENT_COV)] if chi < 1 else []
    loads = [*parts, Gumbel(IMPOSED_BIAS * chi, cov=IMPOSED_COV)] if chi > 1e-12 else parts
    *narrow, wide = sorted(loads, key=lambda load: load.sd)
    effect = np.exp(_LOG_EFFECT)
    # Outside these limits lies a probability below 1e-17.
    effect = effect[(effect > 0.1 * (1 - chi)) & (effect < 1.9 * (1 - chi) + 7 * chi)]
    # The convolution runs over the narrower load, across which the other's density is smooth.
    shift = narrow[0].from_standard(_U) if narrow else np.zeros(_U.size)
    weights = wide.pdf(effect[:, None] - shift) @ _U_WEIGHTS * effect * _STEP
    return np.log(effect[weights > 1e-17]), weights[weights > 1e-17]


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq

    return float(brentq(function, low, high, xtol=1e-8))


@dataclass(frozen=True, eq=False, init=False)
class Capacity:
    """A lognormal resistance in kN, or one for each of several fires with their probabilities."""

    log_medians: Array  # [fire, 1]
    sigmas: Array
    probabilities: Array

    def __init__(self, means: ArrayLike, covs: ArrayLike, probabilities: ArrayLike = 1.0) -> None:
        mean, cov, probability = np.broadcast_arrays(*np.atleast_1d(means, covs, probabilities))
        kept = probability > 1e-16
        sigma = np.sqrt(np.log1p(np.maximum(cov[kept, None], LEAST_COV) ** 2))
        median = np.log(np.maximum(mean[kept, None], 1e-12)) - sigma**2 / 2
        vars(self).update(log_medians=median, sigmas=sigma, probabilities=probability[kept])

    def _beta(self, log_total: float, chi: float) -> float:
        effect, weights = _load_effect(chi)
        below = ndtr((effect + (log_total - self.log_medians)) / self.sigmas)
        pf = float(self.probabilities.dot(below.dot(weights)))
        return -float(ndtri(min(max(pf, 1e-300), 1 - 1e-7)))

    def beta(self, permanent: float, imposed: float) -> float:
        """β over 50 years under G_k and Q_k. It is held within `BETA_RANGE`."""
        total, (low, high) = permanent + imposed, BETA_RANGE
        return min(max(self._beta(math.log(total), imposed / total), low), high)

    def total_load(self, chi: float, beta: float) -> float:
        """The G_k + Q_k that just meets β at the load ratio χ."""
        # Up to MOST_BETA, the design value of G + Q lies between 0.5 and 5 times G_k + Q_k.
        design = self.log_medians - beta * self.sigmas
        low, high = design.min() - 1.7, design.max() + 0.7
        return math.exp(_root(lambda log_total: self._beta(log_total, chi) - beta, low, high))

    def imposed_load(self, permanent: float, beta: float) -> float | None:
        """Q_k,max beside G_k, or `None` if G_k alone misses β."""

        def surplus(log_total: float) -> float:
            return self._beta(log_total, max(1 - permanent / math.exp(log_total), 0.0)) - beta

        alone = math.log(permanent)
        if (spare := surplus(alone)) <= 1e-8:
            return None if spare < -1e-8 else 0.0
        most = math.log(permanent + 1.01 * self.total_load(1.0, beta))
        return max(math.exp(_root(surplus, alone, most)) - permanent, 0.0)

    def envelope(self, beta: float) -> tuple[Array, Array]:
        """Pairs of G_k and Q_k that just meet β, as in Fig. 2."""
        chi = np.linspace(0, 1, 11)
        total = np.array([self.total_load(ratio, beta) for ratio in chi.tolist()])
        return (1 - chi) * total, chi * total


def _checked(mean: float, cov: float) -> Capacity:
    return Capacity(
        positive("mean_resistance", mean, "kN"), number("cov", cov, LEAST_COV, MOST_COV)
    )


def required_resistance_ratio(cov: float, load_ratio: float, beta: float = 3.8) -> float:
    """The μ_R/μ_G that meets β at V_R and χ = Q_k/(G_k + Q_k): one point of Fig. 1."""
    chi = number("load_ratio", load_ratio, 0, 0.999)
    return 1 / ((1 - chi) * _checked(1, cov).total_load(chi, number("beta", beta, 0, MOST_BETA)))


def allowable_imposed_load(
    mean_resistance: float, cov: float, permanent_load: float, beta: float = 3.8
) -> float:
    """Q_k,max in kN for a resistance of that mean (kN) and CoV, and G_k in kN. Fig. 1 and Eq. 2.

    `AnalysisError` says that the member cannot carry even its permanent load at the target β.
    """
    capacity, beta = _checked(mean_resistance, cov), number("beta", beta, 0, MOST_BETA)
    imposed = capacity.imposed_load(positive("permanent_load", permanent_load, "kN"), beta)
    if imposed is None:
        raise AnalysisError(
            f"The member cannot carry its permanent load of {permanent_load:g} kN at β = {beta:g}. "
            f"It can carry {capacity.total_load(0.0, beta):.4g} kN, with no imposed load."
        )
    return imposed


def achieved_reliability(
    mean_resistance: float, cov: float, permanent_load: float, imposed_load: float
) -> float:
    """β over 50 years under G_k and Q_k in kN, Eq. 1. It is held within −5 and 7."""
    return _checked(mean_resistance, cov).beta(
        positive("permanent_load", permanent_load, "kN"),
        number("imposed_load", imposed_load, 0, unit="kN"),
    )
