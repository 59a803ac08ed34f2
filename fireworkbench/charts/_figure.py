"""A user's own Matplotlib figure, in the place of a chart."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fireworkbench.charts._chart import Axis, Chart
from fireworkbench.charts._layers import Line


@dataclass(frozen=True, eq=False)
class FigureChart(Chart):
    """Shown as the `figure` is. The layers are the lines of its first axes, as data only."""

    figure: Any = field(default=None, kw_only=True)


def _lines(axes: Any) -> list[Line]:
    lines = []
    for line in axes.get_lines():
        if line.get_transform() == axes.transData:  # not a rule across the axes
            x, y = np.asarray(line.get_xydata()).T
            label = str(line.get_label())
            lines.append(Line(x, y, "" if label.startswith("_") else label))
    return lines


def chart_of_figure(figure: Any) -> FigureChart:
    """The figure as a chart, which takes its title and the names of its axes from it."""
    if not figure.axes:
        return FigureChart("Figure", "It has no axes.", Axis("x"), Axis("y"), (), figure=figure)
    axes = figure.axes[0]
    x = Axis(axes.get_xlabel() or "x", log=axes.get_xscale() == "log")
    y = Axis(axes.get_ylabel() or "y", log=axes.get_yscale() == "log")
    plain = axes.name == "rectilinear" and {axes.get_xscale(), axes.get_yscale()} <= {
        "linear",
        "log",
    }
    title = figure.get_suptitle() or axes.get_title() or "Figure"
    description = f"It shows {y.label} against {x.label}."
    layers = _lines(axes) if plain else ()
    return FigureChart(title, description, x, y, layers, wide=True, figure=figure)
