"""Structural reliability: distributions, FORM, SORM and sampling. Failure is g < 0."""

from fireworkbench.reliability._beta_curve import BetaCurve, BetaPoint
from fireworkbench.reliability._distribution import Constant, Distribution, as_distribution
from fireworkbench.reliability._estimate import Estimate, estimate
from fireworkbench.reliability._families import (
    Beta,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    distribution,
)
from fireworkbench.reliability._fitting import Fit, fit_distribution
from fireworkbench.reliability._form import form
from fireworkbench.reliability._importance import importance_sampling
from fireworkbench.reliability._maxent import MaximumEntropy, maximum_entropy
from fireworkbench.reliability._mixture import Mixture as Mixture
from fireworkbench.reliability._monte_carlo import (
    monte_carlo,
    monte_carlo_curve,
    monte_carlo_progress,
)
from fireworkbench.reliability._problem import Problem
from fireworkbench.reliability._results import (
    FormResult,
    Reliability,
    SampledCurve,
    SampledResult,
    SormResult,
)
from fireworkbench.reliability._rows import RandomVariable
from fireworkbench.reliability._rows import sample_block as sample_block
from fireworkbench.reliability._rows import variables_of as variables_of
from fireworkbench.reliability._sorm import sorm
from fireworkbench.reliability._statistics import Z95 as Z95
from fireworkbench.reliability._statistics import (
    binomial_interval,
    failure_probability,
    quantile_interval,
    reliability_index,
)
from fireworkbench.reliability._subset import subset_simulation
from fireworkbench.reliability._systems import joint_failure_probability
from fireworkbench.reliability._variables import Variables
from fireworkbench.reliability._variables import generator_for as generator_for

__all__ = [
    "Beta",
    "BetaCurve",
    "BetaPoint",
    "Constant",
    "Distribution",
    "Estimate",
    "Exponential",
    "Fit",
    "FormResult",
    "Gamma",
    "Gumbel",
    "Lognormal",
    "MaximumEntropy",
    "Normal",
    "Problem",
    "RandomVariable",
    "Reliability",
    "SampledCurve",
    "SampledResult",
    "SormResult",
    "Uniform",
    "Variables",
    "as_distribution",
    "binomial_interval",
    "distribution",
    "estimate",
    "failure_probability",
    "fit_distribution",
    "form",
    "importance_sampling",
    "joint_failure_probability",
    "maximum_entropy",
    "monte_carlo",
    "monte_carlo_curve",
    "monte_carlo_progress",
    "quantile_interval",
    "reliability_index",
    "sorm",
    "subset_simulation",
]
