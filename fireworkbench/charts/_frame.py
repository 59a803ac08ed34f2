"""Everything round a chart's layers: limits, labels, legend and margins.

Margins are worked out from the text, because Matplotlib's layout engines cost more than
drawing the whole chart.
"""

import itertools
import math
import textwrap
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from fireworkbench._checks import one_of
from fireworkbench._notation import figures, to_mathtext
from fireworkbench.charts._chart import Axis, Chart
from fireworkbench.charts._layers import (
    COLOURS,
    MATERIALS,
    Bars,
    Contours,
    Layer,
    Line,
    Part,
    Points,
    Rule,
    TemperatureMap,
)

DPI = 96
FONT = 10.5  # pt
_LETTER = 7.3  # px, the mean width of a letter at that size
_LINE = 20  # px

_SCALE_WIDTH = 74  # px, of a colour scale with its text
_DIMENSION_ROOM = 38  # px round a drawing

TEMPERATURE_LEVELS = np.arange(0, 1201, 100)  # °C
# From cold to hot, each darker than the last, so that the order survives printing in grey.
TEMPERATURE_COLOURS = [
    "#EEF3F8",
    "#FBF3C9",
    "#FDE596",
    "#FDCF6B",
    "#FCB34D",
    "#F8933B",
    "#EF7030",
    "#DF4D2B",
    "#C42F2E",
    "#9F1B37",
    "#73133A",
    "#450F33",
]

Limits = tuple[float, float]


@dataclass(frozen=True)
class Key:
    """One entry of the legend."""

    label: str
    colour: str
    style: str = "none"
    marker: str = ""
    edge: str = "none"
    hatch: str = ""


@dataclass(frozen=True)
class Frame:
    """A chart without its layers and limits. Equal frames can share one figure."""

    size: tuple[int, int]
    chart: tuple[str, Axis, Axis, Axis | None, Axis | None, Axis | None, bool]
    legend: tuple[Key, ...]
    axes: bool
    colour_scale: bool


def coloured(chart: Chart) -> list[Layer]:
    """The layers, each with the code of its colour."""
    taken = {layer.colour for layer in chart.layers}
    spare = itertools.cycle([name for name in COLOURS if name not in taken] or COLOURS)
    return [
        replace(layer, colour=COLOURS[one_of("colour", layer.colour or next(spare), COLOURS)])
        for layer in chart.layers
    ]


def _key(layer: Any) -> Key:
    if isinstance(layer, Line | Rule):
        return Key(layer.label, layer.colour, layer.style, "o" * getattr(layer, "markers", False))
    if isinstance(layer, Points):
        return Key(layer.label, layer.colour, marker=layer.marker)
    if isinstance(layer, Part):
        material = MATERIALS[layer.material]
        fill = material.fill if layer.filled else "none"
        return Key(str(layer.label), fill, edge=material.edge, hatch=material.hatch)
    if isinstance(layer, Contours) and not layer.filled:
        return Key(layer.label, layer.colour, "solid")
    return Key(layer.label, layer.colour + ("" if isinstance(layer, Bars) else "66"))


def frame_of(chart: Chart, layers: list[Layer], size: tuple[int, int]) -> Frame:
    y = chart.y
    if bars := next((layer for layer in layers if isinstance(layer, Bars)), None):
        y = replace(y, ticks=dict(enumerate(bars.names)), limits=(len(bars.names) - 0.4, -0.6))
    keys: dict[str, Key] = {}
    for layer in layers:
        if label := getattr(layer, "label", ""):
            keys.setdefault(label, _key(layer))
    parts = (chart.title, chart.x, y, chart.z, chart.top, chart.right, chart.equal)
    mapped = any(isinstance(layer, TemperatureMap) for layer in layers)
    return Frame(size, parts, tuple(keys.values()), chart.axes, mapped)


def limits_of(axis: Axis, layers: list[Layer], which: int) -> Limits:
    """Round limits that hold the data, so that they seldom change as a slider moves."""
    first, last = axis.limits
    if first is not None and last is not None and first != last:
        return first, last
    points = [layer._coordinates() for layer in layers]
    data = np.concatenate([[], *(xyz[which] for xyz in points if len(xyz) > which)])
    if which == 0 and any(isinstance(layer, Bars) for layer in layers):
        data = np.append(1.22 * data, 0)  # room for the numbers at the ends
    data = np.append(data, [end for end in axis.limits if end is not None])
    data = data[np.isfinite(data) & ((data > 0) | (not axis.log))]
    low, high = (data.min(), data.max()) if data.size else (1.0, 1.0)
    low, high = low if first is None else first, high if last is None else last
    if axis.log:
        power = math.floor(math.log10(low))
        low, high = 10.0**power, 10.0 ** max(math.ceil(math.log10(high)), power + 1)
    else:
        if high - low <= 1e-9 * abs(high):
            low, high = low - (abs(low) or 1) / 10, high + (abs(high) or 1) / 10
        pad = 0.03 * (high - low) * (which > 0)
        locator = ticker.MaxNLocator(10, steps=[1, 2, 5, 10])
        ticks = locator.tick_values(low - pad * (low != 0), high + pad * (high != 0))
        low, high = ticks[0], ticks[-1]
    fixed = first != last
    return (
        float(first if first is not None and fixed else low),
        float(last if last is not None and fixed else high),
    )


def _log_tick(value: float, _: Any) -> str:
    return f"{value:g}" if 0.01 <= value <= 1000 else figures(value, 1).removeprefix("1×")


class _AwayFromCorners(ticker.MaxNLocator):
    """Ticks for an axis in perspective, where those at its ends would meet the next axis's."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        ticks = np.asarray(super().tick_values(vmin, vmax))
        share = (ticks - vmin) / (vmax - vmin)
        return ticks[(share > 0.07) & (share < 0.93)]


def _dress(target: Any, axis: Axis, room: int) -> None:
    """Give one Matplotlib axis, `room` pixels long, its label and ticks."""
    target.set_label_text(to_mathtext(axis.heading), fontsize=FONT)
    if axis.ticks is not None:
        target.set_major_locator(ticker.FixedLocator(list(axis.ticks)))
        texts = [to_mathtext(text) for text in axis.ticks.values()]
        target.set_major_formatter(ticker.FixedFormatter(texts))
    elif axis.log:
        target.set_major_locator(ticker.LogLocator(numticks=room // 45 + 1))
        target.set_major_formatter(ticker.FuncFormatter(_log_tick))
    else:
        steps = [1, 3, 6, 10] if axis.unit == "min" else [1, 2, 5, 10]
        target.set_major_locator(ticker.MaxNLocator(min(room // 42, 11), steps=steps))
        target.set_major_formatter(ticker.ScalarFormatter(useOffset=False))
    target.set_minor_locator(ticker.NullLocator())
    target.set_tick_params(labelsize=FONT - 0.5, color="#999999")


def _legend_columns(keys: tuple[Key, ...], width: int) -> int:
    """The fewest rows that fit. Matplotlib fills a legend column by column."""
    lengths = [len(key.label) * (_LETTER - 0.4) + 50 for key in keys]
    for columns in range(len(keys), 1, -1):
        if sum(part.max() for part in np.array_split(np.array(lengths), columns)) <= width:
            return math.ceil(len(keys) / math.ceil(len(keys) / columns))
    return 1


def _add_legend(figure: Figure, keys: tuple[Key, ...], columns: int) -> None:
    handles = [
        Patch(facecolor=key.colour, edgecolor=key.edge, hatch=key.hatch, lw=0.8)
        if key.style == "none" and not key.marker
        else Line2D([], [], color=key.colour, ls=key.style, marker=key.marker, lw=2.2, ms=7)
        for key in keys
    ]
    spacing: dict[str, Any] = {"columnspacing": 1.1, "labelspacing": 0.3, "handletextpad": 0.5}
    labels = [to_mathtext(key.label) for key in keys]
    where: dict[str, Any] = {"loc": "lower center", "borderaxespad": 0, "ncols": columns}
    figure.legend(handles, labels, frameon=False, fontsize=FONT - 0.5, **where, **spacing)


def _add_colour_scale(figure: Figure, bottom: float, height: float) -> None:
    """The scale of a temperature map, at the right edge. Its place is given in pixels."""
    across, up = figure.bbox.size
    scale = figure.add_axes(
        (1 - (_SCALE_WIDTH - 4) / across, bottom / up, 12 / across, height / up)
    )
    bands = np.arange(len(TEMPERATURE_COLOURS))[:, None]
    scale.pcolormesh([0, 1], TEMPERATURE_LEVELS, bands, cmap=ListedColormap(TEMPERATURE_COLOURS))
    scale.set(xticks=[], yticks=TEMPERATURE_LEVELS[::2])
    scale.yaxis.tick_right()
    scale.yaxis.set_label_position("right")
    scale.set_ylabel("Temperature (°C)", fontsize=FONT - 0.5, labelpad=1)
    scale.tick_params(labelsize=FONT - 1.5, color="#999999", pad=1.5)
    scale.spines[:].set_color("#999999")


def build(frame: Frame) -> Any:
    """The empty axes of a frame, on a figure of their own."""
    (width, height), (title, x, y, z, top, right, equal) = frame.size, frame.chart
    figure = Figure((width / DPI, height / DPI), DPI, facecolor="white")
    FigureCanvasAgg(figure)
    lines = textwrap.wrap(title, int(width / (_LETTER + 1.1)))
    heading = to_mathtext("\n".join(lines))
    figure.text(6 / width, 1 - 4 / height, heading, va="top", fontsize=FONT, weight="bold")
    above, below = 12 + _LINE * len(lines) + 40 * bool(top), 0
    if frame.legend:
        columns = _legend_columns(frame.legend, width)
        _add_legend(figure, frame.legend, columns)
        below = 6 + _LINE * math.ceil(len(frame.legend) / columns)
    if z is not None:
        room = (0.0, (below + 24) / height, 0.9, 1 - (below + 24 + above - 20) / height)
        axes: Any = figure.add_axes(room, projection="3d", computed_zorder=False)
        axes.patch.set_alpha(0)
        for target, axis in ((axes.xaxis, x), (axes.yaxis, y), (axes.zaxis, z)):
            _dress(target, axis, 200)
            target.set_tick_params(pad=0)
            if axis.ticks is None:
                target.set_major_locator(_AwayFromCorners(5, steps=[1, 2, 5, 10]))
        axes.zaxis.set_tick_params(pad=6)  # or a minus sign is taken for the tick's own line
        axes.zaxis.labelpad = 11
        return axes
    if frame.colour_scale:
        _add_colour_scale(figure, below + 46, height - above - below - 56)
    scale = _SCALE_WIDTH if frame.colour_scale else 0
    if not frame.axes:
        edge = _DIMENSION_ROOM
        inner_width = width - scale - 2 * edge
        inner_height = height - above - below - round(1.6 * edge)
        room = (edge / width, (below + edge) / height, inner_width / width, inner_height / height)
        axes = figure.add_axes(room, aspect="equal", autoscale_on=False)
        axes.set_axis_off()
        return axes
    letters = max(map(len, y.ticks.values()), default=0) if y.ticks is not None else 5.5
    left, beyond = 14 + letters * _LETTER + 18 * bool(y.label), scale + (62 if right else 22)
    below += 46
    across, up = width - left - beyond, height - above - below
    axes = figure.add_axes((left / width, below / height, across / width, up / height))
    axes.set(xscale="log" if x.log else "linear", yscale="log" if y.log else "linear")
    axes.set_autoscale_on(False)
    axes.set_axisbelow(True)
    axes.grid(color="#E3E6EA")
    axes.spines[:].set_color("#999999")
    _dress(axes.xaxis, x, int(across * 0.9))
    _dress(axes.yaxis, y, int(up * 1.2))
    if top is not None:
        _dress(axes.secondary_xaxis("top").xaxis, top, int(across))
    if right is not None:
        _dress(axes.secondary_yaxis("right").yaxis, right, int(up))
    if equal:
        axes.set_aspect("equal")
    return axes
