"""The sensitivity coefficients of the paper's Table 1."""

from dataclasses import dataclass

import numpy as np

from fireworkbench._errors import AnalysisError
from fireworkbench.studies.steel_column._case_panels import Sensitivity
from fireworkbench.studies.steel_column._case_table import VARIABLES
from fireworkbench.studies.steel_column._method import Sample

CHANGE = 0.01  # of each mean, either way


@dataclass(frozen=True)
class CentralDifferences:
    """`coefficients` are S = (∂δ/∂x)(x/δ) at the means, for the largest `deflection` δ in mm.

    `nudged` holds δ with each variable 1 % lower and 1 % higher.
    """

    case: Sensitivity
    deflection: float
    nudged: dict[str, tuple[float, float]]

    @property
    def coefficients(self) -> dict[str, float]:
        scale = 2 * CHANGE * self.deflection
        return {name: (high - low) / scale for name, (low, high) in self.nudged.items()}

    @property
    def shares(self) -> dict[str, float]:
        """Each variable's share of the variance of δ, to first order, with the paper's CoV."""
        parts = {name: (s * VARIABLES[name].cov) ** 2 for name, s in self.coefficients.items()}
        return {name: part / sum(parts.values()) for name, part in parts.items()}


def central_differences(case: Sensitivity) -> CentralDifferences:
    means = case.means()
    changes = CHANGE * np.eye(len(means))
    factors = 1 + np.vstack([np.zeros(len(means)), -changes, changes])
    values = {name: mean * factors[:, i] for i, (name, mean) in enumerate(means.items())}
    deflections = Sample(case, values).largest_deflection(case.time)
    if not np.isfinite(deflections).all():
        raise AnalysisError(
            f"The column collapses before {case.time:g} min when its variables are within 1 % of "
            "their means, so its deflection has no sensitivity. Lower the load, add protection, or "
            "choose an earlier time."
        )
    lower, higher = np.split(deflections[1:], 2)
    changed = {name: (float(lower[i]), float(higher[i])) for i, name in enumerate(means)}
    return CentralDifferences(case, float(deflections[0]), changed)
