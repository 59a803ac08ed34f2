"""The two views of a sample beside its fits: the body, and the tails."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.special import betaincinv, ndtr, ndtri

from fireworkbench._checks import Array
from fireworkbench.answers import figures
from fireworkbench.charts import Axis, Band, Chart, Histogram, Layer, Line, Points, Rule, Style

_PROBABILITIES = {
    1e-6: "10⁻⁶",
    1e-5: "10⁻⁵",
    1e-4: "10⁻⁴",
    1e-3: "0.001",
    0.01: "0.01",
    0.1: "0.1",
    0.5: "0.5",
    0.9: "0.9",
    0.99: "0.99",
}
_MOST_POINTS = 300


class Curve(NamedTuple):
    """A fitted distribution with `pdf` and `ppf`, and how to draw it."""

    label: str
    distribution: Any
    colour: str
    style: Style = "solid"


def density_chart(
    values: Array, curves: Sequence[Curve], x: Axis, mark: Rule, description: str
) -> Chart:
    """A histogram of the whole sample: values that are not finite take their share of its area."""
    finite = values[np.isfinite(values)]
    layers: list[Layer] = []
    if finite.size and finite.max() > finite.min():
        counts, edges = np.histogram(finite, int(np.clip(math.sqrt(finite.size), 5, 40)))
        layers.append(
            Histogram(edges, counts / values.size / np.diff(edges), "Sample", colour="grey")
        )
    for label, fitted, colour, style in curves:
        grid = np.linspace(fitted.ppf(2e-4), fitted.ppf(0.999), 150)
        layers.append(Line(grid, fitted.pdf(grid), label, colour=colour, style=style))
    density = Axis("Probability density", f"1/{x.unit}" if x.unit else "", limits=(0, None))
    return Chart("Histogram", description, x, density, [*layers, mark])


def _log_axis(x: Axis, shown: Array) -> Axis:
    """A logarithmic axis with round ticks, however short its range."""
    low, high = float(shown.min()) / 1.1, float(shown.max()) * 1.1
    powers = 10.0 ** np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    span = high / low
    steps = (1, 1.5, 2, 3, 4, 6, 8) if span < 8 else (1, 2, 5) if span < 300 else (1,)
    ticks = np.outer(powers, steps).ravel()
    ticks = ticks[(ticks <= low).sum() - 1 : (ticks < high).sum() + 1]
    names = {float(tick): f"{tick:g}" for tick in ticks[:: math.ceil(len(ticks) / 9)]}
    return Axis(x.label, x.unit, limits=(float(ticks[0]), float(ticks[-1])), log=True, ticks=names)


def tail_chart(
    values: Array, curves: Sequence[Curve], x: Axis, pf: float, description: str
) -> Chart:
    """A probability plot. With `x.log` a lognormal is straight on it, and otherwise a normal.

    Every value keeps its rank. On a logarithmic axis the zeros stand at the left edge.
    """
    count = values.size
    # All of the lowest values, and ever fewer of the others.
    ranks = np.unique(np.geomspace(1, count, _MOST_POINTS).round().astype(int))
    ranks = np.arange(1, count + 1) if count <= _MOST_POINTS else ranks
    ordered, scores = np.sort(values)[ranks - 1], ndtri(ranks / (count + 1))
    seen = np.isfinite(ordered) & ((ordered > 0) | (not x.log))
    low, high = (ndtri(betaincinv(ranks, count + 1 - ranks, p))[seen] for p in (0.025, 0.975))
    bottom = min(-3.8, float(ndtri(pf)) - 0.3, float(scores[0]) - 0.1)
    grid = np.linspace(bottom, 3, 60)
    layers: list[Layer] = [
        Band(ordered[seen], low, high, "95 % range", colour="grey"),
        Points(ordered[seen], scores[seen], "Sample", colour="black", size=3.5),
        *(
            Line(fitted.ppf(ndtr(grid)), grid, label, colour=colour, style=style)
            for label, fitted, colour, style in curves
        ),
        Rule(y=float(ndtri(pf)), text=f"P_f = {figures(pf, 2).rstrip('0')}", style="dotted"),
    ]
    if x.log:
        fits = [curve.distribution.ppf(min(pf, 1e-3)) for curve in curves[:1]]
        shown = np.r_[ordered[seen], fits]
        x = _log_axis(x, shown if shown.size else np.array([10.0, 100.0]))
        if (zero := ordered == 0).any():
            edge = np.full(zero.sum(), 1.03 * (x.limits[0] or 1))
            layers.append(Points(edge, scores[zero], "At zero", colour="red", marker="<", size=6.5))
    ticks = {float(ndtri(p)): text for p, text in _PROBABILITIES.items()}
    y = Axis("Cumulative probability", limits=(bottom, 3), ticks=ticks)
    return Chart("Probability plot", description, x, y, layers)
