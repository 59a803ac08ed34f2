"""β against time by each model, and the check at the required time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri_exp

from fireworkbench._checks import numbers
from fireworkbench._notice import of_weight
from fireworkbench.reliability import BetaPoint
from fireworkbench.studies.rc_column._analysis import (
    PRECISION,
    TIMES,
    Estimate,
    EstimatedCurve,
    cached_curve,
    estimate_across_width,
)
from fireworkbench.studies.rc_column._case import Case
from fireworkbench.studies.rc_column._method import fire_notices

# Why no verdict can be given.
Obstacle = Literal[
    "as_published",
    "within_interval",
    "other_axis",
    "bar_layout",
    "fibre_running",
    "fibre_disagrees",
    "eccentricity",
    "wide_section",
    "large_section",
]
LOWEST_BETA, _HIGHEST_BETA = -37, 1e3  # below the first, Φ(β) underflows


def overall_reliability(beta: ArrayLike, fire_probability: ArrayLike) -> Any:
    """β = −Φ⁻¹(Φ(−β_f) p_fire), for an index β_f given the fire. Eamon and Jensen, section 7."""
    probability = numbers("fire_probability", fire_probability, 1e-300, 1)
    given_fire = numbers("beta", beta, LOWEST_BETA, _HIGHEST_BETA)
    index = -ndtri_exp(log_ndtr(-given_fire) + np.log(probability))
    return index if index.ndim else float(index)


def _outside_the_formula(case: Case) -> Obstacle | None:
    """Why the Rankine formula cannot be trusted alone for this column, if it cannot."""
    if case.eccentricity > case.depth / 6:
        return "eccentricity"
    if case.width > 2 * case.depth:
        return "wide_section"
    if case.stiffness_decay * (case.width * case.depth / 1e6) ** case.stiffness_exponent > 1:
        return "large_section"
    return None


@dataclass(frozen=True, eq=False)
class Check:
    """`curves` holds β given the fire for "corrected", "published" and, if asked, "fibre"."""

    case: Case
    curves: Mapping[str, EstimatedCurve]
    progress: float = 1.0

    @property
    def _chosen(self) -> str:
        return "published" if self.case.as_published else "corrected"

    def _at_duration(self, model: str) -> Estimate:
        return self.curves[model]._at(self.case.duration)

    def _without_fire(self, model: str) -> float:
        """The lower of the stated index without fire and the model's own at 0 min."""
        return min(self.case.cold_beta, float(self.curves[model].beta[0]))

    def _overall(self, beta: ArrayLike, model: str) -> Any:
        """With the probability of fire, but no higher than the index without a fire."""
        given_fire = np.clip(beta, LOWEST_BETA, _HIGHEST_BETA)
        overall = overall_reliability(given_fire, self.case.fire_probability)
        return np.minimum(overall, self._without_fire(model))

    def _overall_point(self, model: str, estimate: Estimate | None = None) -> BetaPoint:
        """The overall index for an estimate, by default the model's at the required time."""
        estimate = estimate or self._at_duration(model)
        beta, low, high = self._overall([estimate.beta, *estimate.beta_interval], model).tolist()
        return BetaPoint(beta, (low, high))

    @property
    def beta(self) -> float:
        """The index at the required time, given the fire, by the chosen reading."""
        return self._at_duration(self._chosen).beta

    @property
    def overall_beta(self) -> float:
        """The same with the probability of fire."""
        return float(self._overall(self.beta, self._chosen))

    def _verdict_by(self, model: str) -> str:
        return self._overall_point(model).against(self.case.target_beta)

    def _passes_across_width(self) -> bool:
        """Bars that lie mostly on two faces make even a square column weaker the other way."""
        case = self.case
        if case.bars_across <= case.bars_up:
            return True
        turned = self._overall_point(self._chosen, estimate_across_width(case, case.precision))
        return turned.against(case.target_beta) == "pass"

    def _obstacle(self) -> Obstacle | None:
        case, verdict = self.case, self._verdict_by(self._chosen)
        if case.as_published:
            return "as_published"
        if verdict == "withheld":
            return "within_interval"
        if verdict == "pass" and case.width < case.depth:
            return "other_axis"
        if verdict == "pass" and not self._passes_across_width():
            return "bar_layout"
        if not case.fibre_model:
            return _outside_the_formula(case)
        if "fibre" not in self.curves:
            return "fibre_running"
        return None if self._verdict_by("fibre") == verdict else "fibre_disagrees"

    @property
    def passes(self) -> bool | None:
        """Whether the overall index meets the target; `None` if the verdict is withheld."""
        if self._obstacle():
            return None
        if self._verdict_by(self._chosen) == "fail":
            return False
        return None if of_weight(fire_notices(self.case), "withhold") else True


def checks(case: Case) -> Iterator[tuple[Check, float]]:
    """The check and the precision of its β. If it will be slow, a quicker one comes first."""
    times = np.union1d(TIMES, case.duration)

    def curves(models: list[str], precision: float) -> dict[str, EstimatedCurve]:
        return {model: cached_curve(case, times, model, precision) for model in models}

    models = ["corrected", "published"]
    if case.precision < PRECISION or case.fibre_model:
        rough = max(case.precision, PRECISION)
        yield Check(case, curves(models, rough), progress=0.3), rough
    if case.fibre_model:
        models.append("fibre")
    yield Check(case, curves(models, case.precision)), case.precision
