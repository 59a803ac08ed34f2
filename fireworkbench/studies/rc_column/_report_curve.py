"""A curve of β against time, with its notices and its table."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import number, numbers
from fireworkbench._errors import InputError, warn_validity
from fireworkbench._notice import Notice
from fireworkbench.answers import Table
from fireworkbench.studies.rc_column._analysis import (
    PRECISION,
    TIMES,
    EstimatedCurve,
    estimated_curve,
)
from fireworkbench.studies.rc_column._case import ColumnInFire

_TITLE = "β if the fire occurs"
_HIGHEST_SUPPORTED = 7  # β
_MOST_TIMES = 1000


@dataclass(frozen=True, eq=False)
class ReliabilityCurve(EstimatedCurve):
    """One `Estimate` for each of `times`, in minutes. Each is given that the fire occurs."""

    notices: tuple[str, ...] = ()

    @property
    def method(self) -> str:
        error = max((e.error for e in self.estimates if not e.bound), default=0)
        return (
            f"Importance sampling around the design points of FORM, with {self.evaluations:,} "
            f"evaluations. Each β is known to ± {error:.3f}, with 95 % confidence. The shares α² "
            "come from FORM."
        )

    def _repr_html_(self) -> str:
        rows = [(f"{t:g}", str(e), e.pf) for t, e in zip(self.times, self.estimates, strict=True)]
        note = " ".join([self.method, *self.notices])
        return Table(_TITLE, ("Time (min)", "β", "P_f"), rows, note=note)._repr_html_()


def reported(curve: EstimatedCurve, precision: float) -> ReliabilityCurve:
    """The curve with its notices, for the `precision` that was asked of it."""
    notices = []
    for time, estimate in zip(curve.times, curve.estimates, strict=True):
        if not estimate.bound and estimate.error > precision:
            words = f"At {time:g} min, β is known only to ± {estimate.error:.2f}."
            notices.append(Notice(words, "rc_column.imprecise"))
    if any(estimate.bound for estimate in curve.estimates):
        words = (
            "At some times every sample failed, or none did. The curve then shows a 95 % bound on "
            "β."
        )
        notices.append(Notice(words, "rc_column.bound"))
    if curve.beta.max() > _HIGHEST_SUPPORTED:
        words = (
            f"A β above {_HIGHEST_SUPPORTED} depends on values so rare that no measurements "
            "support them. Read it only as “very high”."
        )
        notices.append(Notice(words, "rc_column.far_tail"))
    return ReliabilityCurve(curve.times, curve.estimates, tuple(notices))


def curves_table(curves: Mapping[str, EstimatedCurve]) -> Table:
    """One row for each label. The curves share their times."""
    times = next(iter(curves.values())).times
    rows = [(label, *map(str, curve.estimates)) for label, curve in curves.items()]
    return Table(_TITLE, ("Time (min)", *(f"{time:g}" for time in times)), rows)


def reliability_curve(
    case: ColumnInFire,
    times: ArrayLike = TIMES,
    seed: int | None = None,
    executor: Executor | None = None,
    *,
    precision: float | None = None,
    fibre: bool = False,
) -> ReliabilityCurve:
    """β and P_f given the fire, at `times` in minutes, by the case's reading of Eq. 4.

    Each β is within ± `precision` at 95 %. That and `seed` default to the case's. With `fibre`
    the resistance is that of the fibre model.
    """
    if not isinstance(case, ColumnInFire):
        raise InputError(f"case is {case!r:.60}; it must be an rc_column.Case.", "case")
    minutes = np.atleast_1d(numbers("times", times, 0, 600, "min"))
    if minutes.ndim != 1 or not 1 <= minutes.size <= _MOST_TIMES:
        wanted = f"a list of 1 to {_MOST_TIMES} times"
        raise InputError(f"times has shape {minutes.shape}; it must be {wanted}.", "times")
    if precision is None:
        precision = getattr(case, "precision", PRECISION)
    precision = number("precision", precision, 0.003, 1)
    if seed is not None:
        case = case.replace(seed=seed)
    curve = reported(estimated_curve(case, minutes, fibre, precision, executor), precision)
    for notice in curve.notices:
        warn_validity(notice)
    return curve
