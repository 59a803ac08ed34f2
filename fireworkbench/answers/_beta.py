"""The one way to word and draw β, the importance factors α², and a table of random variables."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from fireworkbench.answers._answer import Table, Value
from fireworkbench.charts import Axis, Band, Bars, Chart, Layer, Line, Points, Rule, Style

if TYPE_CHECKING:  # at run time, a page without probability need not load SciPy
    from fireworkbench.reliability import BetaCurve, BetaPoint, RandomVariable

_COLOURS = ("blue", "red", "green", "purple", "orange", "sky")
_STYLES: tuple[Style, ...] = ("solid", "dashed", "dashdot", "dotted")
_MOST_MARKERS = 15


def hundredths(value: float) -> str:
    """A reliability index for reading, such as "2.10" or "−0.35"."""
    return f"{round(value, 2) + 0:.2f}".replace("-", "−")


def _bounds(point: BetaPoint) -> str:
    """What the interval alone says. Each end is rounded outwards, so the words stay true."""
    low, high = point.interval
    above = hundredths(math.floor(round(100 * low, 6)) / 100) if math.isfinite(low) else ""
    below = hundredths(math.ceil(round(100 * high, 6)) / 100) if math.isfinite(high) else ""
    if above and below:
        return f"between {above} and {below}"
    if above:
        return f"above {above}"
    return f"below {below}" if below else ""


def beta_text(point: BetaPoint) -> str:
    """For a table or after "β is": "2.10", "above 5.50" or "not known"."""
    if point.beta is None:
        return _bounds(point) or "not known"
    return hundredths(point.beta)


def beta_clause(point: BetaPoint) -> str:
    """Words that fit after "has": "β = 2.10 ± 0.03", "β ≈ 2.1" or "β above 5.50"."""
    if point.beta is None:
        bounds = _bounds(point)
        return f"β {bounds}" if bounds else "a β that these samples cannot estimate"
    if math.isinf(point.error):
        return f"β ≈ {round(point.beta, 1) + 0:.1f}".replace("-", "−")
    if point.error == 0:
        return f"β = {hundredths(point.beta)}"
    return f"β = {hundredths(point.beta)} ± {max(point.error, 0.01):.2f}"


def beta_value(key: str, label: str, point: BetaPoint) -> Value:
    """β with its interval, or the bound in words."""
    if point.beta is None:
        return Value(key, label, _bounds(point) or None)
    interval = point.interval if 0 < point.error < math.inf else None
    digits = 3 if abs(point.beta) >= 1 else 2
    return Value(key, label, point.beta, interval=interval, digits=digits)


def pf_value(key: str, label: str, point: BetaPoint) -> Value:
    """P_f with its interval. If only a bound is known, it is the value, and the label says so."""
    low, high = point.pf_interval
    if point.pf is not None:
        interval = (low, high) if 0 < point.error < math.inf else None
        return Value(key, label, point.pf, interval=interval, digits=3)
    if math.isfinite(point.interval[0]):
        side, bound = "upper", high
    elif math.isfinite(point.interval[1]):
        side, bound = "lower", low
    else:
        return Value(key, label, None)
    return Value(key, f"{label}, {side} bound", bound, digits=6 if bound > 0.5 else 2)


def look_of(number: int) -> tuple[str, Style]:
    """The colour and the line style of a chart's first curve (0), its second (1), and so on."""
    return _COLOURS[number % len(_COLOURS)], _STYLES[number % len(_STYLES)]


def beta_layers(
    curve: BetaCurve, label: str = "", number: int = 0, *, look: tuple[str, Style] | None = None
) -> list[Layer]:
    """The line, its 95 % band and any bounds. The curve of `number` 0 can be pinned."""
    order = np.argsort(curve.times)
    times, beta, (low, high) = curve.times[order], curve.beta[order], curve.interval[:, order]
    colour, style = look or look_of(number)
    has_band = np.isfinite(beta) & np.isfinite(low) & np.isfinite(high)
    layers: list[Layer] = [
        Band(times, *np.where(has_band, [low, high], np.nan), colour=colour),
        Line(
            times,
            beta,
            label,
            colour=colour,
            style=style,
            markers=times.size <= _MOST_MARKERS,
            pinnable=number == 0,
        ),
    ]
    for end, marker, side in (low, "^", "above"), (high, "v", "below"):
        bounded = np.isnan(beta) & np.isfinite(end)
        if bounded.any():
            words = f"β is {side} this point"
            layers.append(
                Points(times[bounded], end[bounded], words, marker=marker, size=6, colour=colour)
            )
    return layers


def beta_axis(curves: Iterable[BetaCurve], target: float | None = None) -> Axis:
    """An axis with even limits, which stay the same under small changes of the inputs."""
    shown = [0.0, 4.0 if target is None else target + 0.5, 0.0 if target is None else target]
    for curve in curves:
        for point in curve.points:
            shown += point.interval if point.beta is None else [point.beta]
    finite = [value for value in shown if math.isfinite(value)]
    limits = 2 * math.floor(min(finite) / 2), 2 * math.ceil(max(finite) / 2)
    return Axis("Reliability index β", limits=limits)


def _first_and_last(curve: BetaCurve, label: str) -> str:
    ends = dict.fromkeys([int(curve.times.argmin()), int(curve.times.argmax())])
    values = " and ".join(f"{beta_text(curve.points[i])} at {curve.times[i]:.4g} min" for i in ends)
    return f"{label}: β is {values}." if label else f"β is {values}."


def beta_chart(
    curves: BetaCurve | Mapping[str, BetaCurve],
    *,
    target: float | None = None,
    time: float | None = None,
    title: str = "Reliability index during the fire",
    wide: bool = False,
    looks: Mapping[str, tuple[str, Style]] | None = None,
) -> Chart:
    """β against time, for one curve or for several by label.

    `time` (min) marks a required time. `looks` may give a label its colour and line style.
    """
    labelled = curves if isinstance(curves, Mapping) else {"": curves}
    layers: list[Layer] = []
    sentences = []
    for number, (label, curve) in enumerate(labelled.items()):
        layers += beta_layers(curve, label, number, look=(looks or {}).get(label))
        sentences.append(_first_and_last(curve, label))
    if target is not None:
        layers.append(Rule(y=target, text=f"Target, {hundredths(target)}"))
        sentences.append(f"The target is {hundredths(target)}.")
    if time is not None:
        layers.append(Rule(x=time, style="dotted", colour="grey"))
    last = max(float(curve.times.max()) for curve in labelled.values())
    return Chart(
        title,
        " ".join(sentences),
        Axis("Time", "min", limits=(0, last or None)),
        beta_axis(labelled.values(), target),
        layers,
        wide=wide,
    )


def alpha_chart(
    alphas: Mapping[str, Mapping[str, float]],
    labels: Mapping[str, str],
    *,
    title: str = "Which variables matter most",
    looks: Mapping[str, tuple[str, Style]] | None = None,
) -> Chart:
    """Bars of α², each variable's share of the variance of the limit state.

    `alphas` is {label of a series: {name: α}}; a single series may have the label "". `labels`
    gives each name its words. Variables that have the same words share one bar.
    """
    used = [name for name in labels if any(name in alpha for alpha in alphas.values())]
    bars = tuple(dict.fromkeys(labels[name] for name in used))
    layers = []
    sentences = ["Each bar is a variable's share of the variance of the limit state."]
    for number, (series, alpha) in enumerate(alphas.items()):
        shares = dict.fromkeys(bars, 0.0)
        for name, value in alpha.items():
            shares[labels[name]] += value**2
        colour, _ = (looks or {}).get(series) or look_of(number)
        layers.append(Bars(bars, list(shares.values()), series, colour=colour))
        if shares:
            largest = max(shares, key=shares.__getitem__)
            finding = f"“{largest}” has the largest share, {shares[largest]:.2f}."
            sentences.append(f"{series}: {finding}" if series else finding)
    axis = Axis("Share of the variance, α²", limits=(0, 1.15))
    return Chart(title, " ".join(sentences), axis, Axis(""), layers)


def variables_table(
    rows: Sequence[RandomVariable], *, title: str = "Random variables", note: str = ""
) -> Table:
    """Each row's distribution, mean, standard deviation and source."""
    headings = (
        "Variable",
        "Distribution",
        "Mean",
        "Standard deviation",
        "Unit",
        "Coefficient of variation",
        "Source",
    )
    cells = []
    for row in rows:
        found = row.distribution
        sd = found.sd if row.is_random else None
        cov = found.cov if row.is_random and math.isfinite(found.cov) else None
        cells.append((row.label, found._family, found.mean, sd, row.unit, cov, row.source))
    return Table(title, headings, cells, note=note)
