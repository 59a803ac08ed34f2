"""The safety format: one analysis at mean values, divided by a global resistance factor."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, numbers, one_of
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench.studies.concrete_slab._case import DISTRIBUTIONS, SENSITIVITY

_LARGEST_EXPONENT = 700  # a float holds no more


def global_resistance_factor(
    cov: ArrayLike,
    beta: ArrayLike,
    *,
    sensitivity: float = SENSITIVITY,
    distribution: str = "lognormal",
) -> Any:
    """γ_R for a resistance with that CoV: Van Coile, Caspeele and Taerwe, Eqs. 5 and 6.

    "lognormal" is exp(α V β). "normal" is 1/(1 − α V β), which has no value once α V β ≥ 1.
    """
    alpha = number("sensitivity", sensitivity, 0, 1)
    cov, beta = numbers("cov", cov, 0), numbers("beta", beta, -40, 40)
    try:
        product = alpha * cov * beta
    except ValueError:
        message = f"cov has shape {cov.shape} and beta {beta.shape}; they must broadcast."
        raise InputError(message, "beta") from None
    if one_of("distribution", distribution, DISTRIBUTIONS) == "lognormal":
        factor = np.exp(np.clip(product, -_LARGEST_EXPONENT, _LARGEST_EXPONENT))
    elif (product >= 1).any():
        raise AnalysisError(
            f"Eq. 6 has no value, because α_R V_R β = {product.max():.3g} is not below 1. A "
            "normal resistance with this V_R is negative too often. Take it as lognormal."
        )
    else:
        factor = 1 / (1 - product)
    return factor if factor.ndim else float(factor)


def design_moments(mean: Array, factor: Array) -> Array:
    """M_Rd,fi,t by Eq. 1, held at its lowest so far: V_R can fall again, but damage cannot."""
    return np.minimum.accumulate(mean / factor)
