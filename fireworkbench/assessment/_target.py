"""The target reliability index, given a fire, from the chance that the fire occurs.

The method is that of Van Coile, Caspeele and Taerwe, "Global resistance factor for concrete slabs
exposed to fire".
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from fireworkbench._checks import number, numbers, one_of
from fireworkbench._notice import Notice
from fireworkbench.answers import Step, figures

CLASS_TARGETS = {"RC1": 4.2, "RC2": 4.7, "RC3": 5.2}  # EN 1990 Table B2, for one year


def fire_probability(ignition: float, *barriers: float) -> float:
    """Yearly probability of a fully developed fire: Van Coile, Caspeele and Taerwe, Eq. 8.

    Each barrier is the probability that one line of defence (occupants, brigade, sprinklers) fails.
    """
    failures = (number("barriers", barrier, 0, 1) for barrier in barriers)
    return number("ignition", ignition, 0, 1) * math.prod(failures)


def allowed_probability(consequence_class: str) -> float:
    """P_f,t, the yearly probability of collapse that EN 1990 allows."""
    beta = CLASS_TARGETS[one_of("consequence_class", consequence_class, CLASS_TARGETS)]
    return float(ndtr(-beta))


def target_reliability(p_fire: ArrayLike, consequence_class: str = "RC2") -> Any:
    """β_t,fi, the target given a fire of yearly probability `p_fire`: Eq. 7.

    It may be negative. It is −inf where fire is so rare that the yearly target is met even if
    every fire brings collapse: no fire resistance is then needed for this target.
    """
    allowed = allowed_probability(consequence_class)
    beta = -ndtri(allowed / np.maximum(numbers("p_fire", p_fire, 0, 1), allowed))
    return beta if beta.ndim else float(beta)


def reliability_steps(p_fire: float, consequence_class: str) -> list[Step]:
    """The working from the yearly probability of a fire to β_t,fi."""
    allowed = allowed_probability(consequence_class)
    given = {"β_t": CLASS_TARGETS[consequence_class], "p_fi": p_fire, "P_f,t": allowed}
    steps = [Step("P_f,t", "Φ(−β_t)", allowed, "a year", given=given, source="EN 1990 Table B2")]
    beta = target_reliability(p_fire, consequence_class)
    if math.isfinite(beta):
        source = "Van Coile, Caspeele and Taerwe, Eq. 7"
        steps.append(Step("β_t,fi", "−Φ⁻¹(P_f,t / p_fi)", beta, given=given, source=source))
    return steps


def no_resistance_sentence(p_fire: float, consequence_class: str) -> str:
    """The answer where a fire is so rare that the target needs no fire resistance."""
    allowed = allowed_probability(consequence_class)
    return (
        "No fire resistance is needed for this target: a fully developed fire "
        f"({figures(p_fire, 2)} a year) is rarer than the collapse that "
        f"{consequence_class} allows ({figures(allowed, 2)} a year)."
    )


def target_notices(target: float) -> list[Notice]:
    """A caution, for a target so low that it says little about safety in a fire."""
    if target >= 0:
        return []
    text = (
        "This target accepts collapse in most fully developed fires, because such fires are rare. "
        "Escape, rescue and the building regulations may still require fire resistance."
    )
    return [Notice(text, "target.negative")]
