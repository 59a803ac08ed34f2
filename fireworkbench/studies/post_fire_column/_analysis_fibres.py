"""The residual resistance by the fibre model, which checks the 500 °C method (Section 3)."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import collect_notices
from fireworkbench.physics.materials import Concrete
from fireworkbench.reliability import variables_of
from fireworkbench.studies.post_fire_column._analysis_damage import Damage, column_of
from fireworkbench.studies.post_fire_column._case import Member, basic_variables

MODEL_COV = 0.1  # of K_R and of K_E, which are lognormal with a mean of 1
IMPERFECTION = 1 / 400  # of the buckling length, EN 1992-1-1, 5.2(7)


def _cooling_law(loss: float) -> list[tuple[float, float]]:
    """The package's law of the concrete's loss on cooling, scaled to end at `loss`."""
    reached, plain = np.array([100.0, 200.0, 300.0]), Concrete(1)
    lost = 1 - plain.residual_factor(reached) / plain.strength_factor(reached)
    kept = np.minimum(1 - lost * loss / lost[-1], 1)
    return list(zip(reached, kept, strict=True))


def fibre_resistance(case: Member, damage: Damage, values: Mapping[str, Any]) -> Array:
    """N_R,res in kN, as [sample], for `values` of the `basic_variables`."""
    b, h = case.sides
    axes_differ = b != h and (case.length or case.eccentricity)
    column = replace(
        column_of(case),
        length=case.length or max(b, h),
        axis="both" if axes_differ else "depth",
        eccentricity=case.eccentricity,
        imperfection=IMPERFECTION * case.length,
        concrete_strength=np.minimum(values["concrete_strength"], 299),
        concrete_residual=_cooling_law(case.cooling_loss),
        bar_strength=np.minimum(values["yield_strength"], 1399),
        bar_area_factor=values["bar_area"] / case.bar_area,
        cover_shift=values["cover"] - case.cover,
    )
    # The paper stops at the end of heating. The report says so, in place of the solver's warning.
    with collect_notices():
        load = column.residual_capacity(damage.field)
    wider = values["width"] - b  # one field serves all samples, so the size acts through the area
    return load * (1 + wider / b) * (1 + wider / h)


def with_model_uncertainty(mean: Any, cov: Any) -> tuple[Any, Any]:
    """The mean and CoV of R = K_R N_R,res / K_E."""
    ratio = 1 + MODEL_COV**2
    return mean * ratio, np.sqrt((1 + cov**2) * ratio**2 - 1)


def fibre_moments(case: Member, damage: Damage) -> tuple[float, float]:
    """μ_R in kN and V_R without sampling, model uncertainties included.

    N_R,res is taken as a product of one function of each variable, whose moments come from three
    Gauss points: the dimension reduction of Zhang and Pandey.
    """
    # Without its loads, the case is a key that a change of load leaves alone.
    member = Member.model_construct(**{name: getattr(case, name) for name in Member.model_fields})
    return _reduced_moments(member, damage)


@lru_cache(maxsize=64)
def _reduced_moments(case: Member, damage: Damage) -> tuple[float, float]:
    variables = variables_of(basic_variables(case))
    n = len(variables.names)
    points = math.sqrt(3) * np.vstack([np.zeros(n), np.eye(n), -np.eye(n)])
    loads = fibre_resistance(case, damage, variables.to_physical(points))
    ratios = loads[1:].reshape(2, n) / loads[0]
    first, second = ((2 / 3 + (ratios**power).sum(axis=0) / 6).prod() for power in (1, 2))
    mean, cov = with_model_uncertainty(loads[0] * first, math.sqrt(second / first**2 - 1))
    return float(mean), float(cov)
