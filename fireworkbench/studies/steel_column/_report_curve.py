"""One method's curve of P_f against time, in words and as a chart."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench import _checks
from fireworkbench._errors import InputError, collect_notices, warn_validity
from fireworkbench._notice import Notice, as_notice
from fireworkbench.answers import Answer, Result, Table, beta_layers, final
from fireworkbench.charts import Axis, Band, Chart, Layer, Line, Points
from fireworkbench.studies.steel_column._analysis import (
    METHODS,
    MethodCurve,
    beta_point,
    sampled_curves,
    searched_curve,
)
from fireworkbench.studies.steel_column._analysis_searches import Missing, Searches
from fireworkbench.studies.steel_column._case import SampledCase
from fireworkbench.studies.steel_column._report import (
    ASSUMPTIONS,
    LOOKS,
    in_table,
    in_words,
    input_notices,
)

_MOST_TIMES = 2000
_LATEST = 1440  # min
_KINK = Notice(
    "A random fire load puts a kink in the limit state, so FORM and SORM can have large errors "
    "until the fire has burnt out. Check them with Monte Carlo, or use two branches.",
    "steel_column.kink",
)


def point_notices(curve: MethodCurve) -> tuple[Notice, ...]:
    """Why points are missing or doubtful. The times that share a reason are listed together."""
    missing: dict[str, list[str]] = {}
    doubtful: dict[str, list[str]] = {}
    for time, point in zip(curve.times, curve.points, strict=True):
        if isinstance(point, Missing):
            missing.setdefault(point.reason, []).append(f"{time:.4g}")
        elif curve.method != "monte_carlo":
            for notice in point.notices:
                doubtful.setdefault(notice, []).append(f"{time:.4g}")
    name, notices = METHODS[curve.method], []
    for reason, times in missing.items():
        words = f"{name} gives no value at {', '.join(times)} min. {reason}"
        notices.append(Notice(words, "steel_column.no_value"))
    for doubt, times in doubtful.items():
        words = f"{name}, at {', '.join(times)} min: {doubt}"
        notices.append(Notice(words, as_notice(doubt).code))
    return tuple(notices)


def _probability_layers(curve: MethodCurve) -> list[Layer]:
    order = np.argsort(curve.times)
    times, line = curve.times[order], curve.beta_curve.pf[order]
    colour, style = LOOKS[curve.method]
    layers: list[Layer] = []
    if (interval := curve.interval) is not None:
        low, high = np.where(np.isnan(line), np.nan, interval[:, order])
        layers.append(Band(times, low, high, colour="grey"))
    markers = curve.method != "monte_carlo"
    layers.append(
        Line(times, line, METHODS[curve.method], colour=colour, style=style, markers=markers)
    )
    bounded = np.array([bound is not None for bound in curve.bound])
    if bounded.any():
        label = "95 % bound, where no sample or every sample fails"
        layers.append(Points(curve.times[bounded], curve.pf[bounded], label, size=4, colour="grey"))
    return layers


def _probability_axis(curves: Sequence[MethodCurve], log: bool) -> Axis:
    """Few, round limits keep the axis still while the samples come in."""
    label = "Failure probability P_f"
    values = [np.ma.compressed(curve.pf) for curve in curves]
    highest = [pf.max(initial=0) or 1 for pf in values]
    if log:
        # Three powers of ten below the ends of the curves show where the methods differ.
        least = max(0.9 * min(pf.min(initial=1) for pf in values), min(highest) / 1000)
        limits = 10.0 ** np.floor(np.log10(least)), 10.0 ** np.ceil(np.log10(max(highest)))
        return Axis(label, limits=limits, log=True)
    needed = 1.1 * max(highest)
    if needed <= 0.05:
        return Axis(label, limits=(0, None))
    return Axis(label, limits=(0, next((top for top in (0.25, 0.5) if needed <= top), 1.0)))


def probability_chart(curves: Sequence[MethodCurve], *, log: bool = False) -> Chart:
    """P_f against time, for one method or several."""
    times = np.concatenate([curve.times for curve in curves])
    ends = "; ".join(
        f"{METHODS[curve.method]} gives {in_words(curve.at(curve.times.max()))}" for curve in curves
    )
    return Chart(
        "Probability that the column has failed, if the fire occurs",
        f"P_f against time. At the last time, {ends}.",
        Axis("Time", "min", limits=(float(times.min()), float(times.max()))),
        _probability_axis(curves, log),
        [layer for curve in curves for layer in _probability_layers(curve)],
        wide=True,
    )


@dataclass(frozen=True, eq=False)
class FailureCurve(MethodCurve, Result):
    """The probability that the column has failed by each of `times` (min), given the fire.

    Where a method has no value, `pf` and `beta` are masked and `missing` says why. Where no sample
    failed, or all did, they are 95 % bounds and `bound` says which.
    """

    notices: tuple[str, ...] = ()

    def layers(self, *, as_beta: bool = False) -> list[Layer]:
        """The curve for a chart of P_f or of β. Missing points and bounds leave gaps."""
        if as_beta:
            return beta_layers(self.beta_curve, METHODS[self.method], look=LOOKS[self.method])
        return _probability_layers(self)

    def _findings(self) -> Answer:
        last = int(self.times.argmax())
        rows = [
            (f"{time:g}", in_table(point), beta_point(point).beta)
            for time, point in zip(self.times, self.points, strict=True)
        ]
        return Answer(
            f"For failure by {self.times[last]:g} min, {METHODS[self.method]} gives "
            f"{in_words(self.points[last])}. The curve took {self.evaluations:,} evaluations of "
            "the limit state.",
            tables=[Table("Failure against time", ("Time (min)", "P_f", "β"), rows)],
            notices=self.notices,
            method=METHODS[self.method],
            assumptions=ASSUMPTIONS,
        )

    def charts(self) -> list[Chart]:
        return [probability_chart([self])]


def reported(curve: MethodCurve) -> FailureCurve:
    return FailureCurve(curve.method, curve.times, curve.points, point_notices(curve))


def all_reported(curves: Mapping[str, MethodCurve]) -> dict[str, FailureCurve]:
    return {method: reported(curve) for method, curve in curves.items()}


def failure_curve(
    case: SampledCase,
    times: ArrayLike,
    method: str = "monte_carlo",
    samples: int | None = None,
    seed: int | None = None,
    executor: Executor | None = None,
) -> FailureCurve:
    """P_f and β at `times` (min), given the fire.

    `method` is "monte_carlo", "form", "sorm", "two_branch" (for the Annex A fire) or
    "importance_sampling". `samples` and `seed` replace those of the case.
    """
    if not isinstance(case, SampledCase):
        raise InputError(f"case is {case!r:.60}; it must be a steel_column.Case.", "case")
    _checks.one_of("method", method, METHODS)
    minutes = np.array(_checks.numbers("times", times, 0, _LATEST, "min"), ndmin=1)
    if minutes.ndim > 1 or not 0 < minutes.size <= _MOST_TIMES:
        wanted = f"a list of 1 to {_MOST_TIMES} times"
        raise InputError(f"times has shape {minutes.shape}; it must be {wanted}.", "times")
    given = {"samples": samples, "seed": seed}
    case = case.replace(**{name: value for name, value in given.items() if value is not None})
    with collect_notices() as notices:
        if method == "monte_carlo":
            curve = reported(final(sampled_curves(case, minutes, executor)))
        else:
            curve = reported(searched_curve(case, Searches(case), method, minutes, executor))
    notices += curve.notices
    if method in ("form", "sorm") and case._has_kink:
        notices.append(_KINK)
    for notice in notices:
        warn_validity(notice)
    return replace(curve, notices=tuple(dict.fromkeys([*notices, *input_notices(case)])))
