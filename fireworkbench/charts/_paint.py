"""How each kind of layer is put on Matplotlib axes."""

from functools import singledispatch
from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import ScaledTranslation

from fireworkbench._checks import Array
from fireworkbench._notation import to_mathtext
from fireworkbench.charts import _layers
from fireworkbench.charts._frame import DPI, FONT, TEMPERATURE_COLOURS, TEMPERATURE_LEVELS

_MANY = 400  # points, above which they are small, faint and stored as pixels
_BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.5}
_PART_ORDER = 1  # Parts and temperature maps share it, so that they are drawn in their order.


def _in_view(axes: Any, x: Array, y: Array) -> tuple[Array, Array]:
    """The points inside the axes, as fractions of them."""
    with np.errstate(all="ignore"):
        u, v = (axes.transScale + axes.transLimits).transform(np.column_stack([x, y])).T
    inside = (np.abs(u - 0.5) <= 0.501) & (np.abs(v - 0.5) <= 0.501)
    return u[inside], v[inside]


def _write(axes: Any, text: str, u: float, v: float, colour: str, gap: float = 0.012) -> None:
    """Text beside a point given as fractions of the axes, on the side where there is room."""
    width = axes.get_position().width * axes.figure.bbox.width
    leftward = (1 - u) * width < 8 * max(map(len, text.splitlines())) + 16 and u > 0.4
    downward = v > 0.9
    axes.text(
        u + (-gap if leftward else gap),
        v + (-1.5 * gap if downward else 1.5 * gap),
        to_mathtext(text),
        transform=axes.transAxes,
        ha="right" if leftward else "left",
        va="top" if downward else "bottom",
        color=colour,
        fontsize=FONT - 0.5,
        zorder=5,
        bbox=_BACKING,
    )


def _plot(axes: Any, x: Any, y: Any, **style: Any) -> None:
    """As `axes.plot`, in half the time, because the limits are known already."""
    axes.add_artist(Line2D(*np.broadcast_arrays(x, y), **style))


def _shades(colour: str) -> LinearSegmentedColormap:
    return LinearSegmentedColormap.from_list("shades", ["#F7F9FB", colour])


@singledispatch
def paint(layer: _layers.Layer, axes: Any, _siblings: list[_layers.Layer]) -> None:
    """Add the artists of a layer, whose colour is already a code."""
    raise TypeError(f"{type(layer).__name__} is not a layer that a chart can show.")


@paint.register
def _(layer: _layers.Line, axes: Any, _siblings: list[_layers.Layer]) -> None:
    x, y = layer._coordinates()
    if axes.get_yscale() == "log":
        y = np.where(y > 0, y, np.nan)
    marker = "o" * layer.markers
    _plot(axes, x, y, color=layer.colour, ls=layer.style, lw=layer.width, marker=marker, ms=4.5)
    if layer.text:
        u, v = _in_view(axes, x, y)
        if u.size:
            _write(axes, layer.text, u[-1], v[-1], layer.colour, gap=0.005)


@paint.register
def _(layer: _layers.Points, axes: Any, _siblings: list[_layers.Layer]) -> None:
    x, y = layer._coordinates()
    many = x.size > _MANY
    rim = layer.size >= 7 and layer.marker not in "x+"
    _plot(
        axes,
        x,
        y,
        ls="none",
        marker=layer.marker,
        ms=layer.size,
        color=layer.colour,
        mec="white" if rim else layer.colour,
        mew=1.2 if rim or layer.marker in "x+" else 0,
        alpha=0.5 if many else 1,
        rasterized=many,
        zorder=1.5 if layer.size < 7 else 4,
    )
    if layer.text:
        u, v = _in_view(axes, x[:1], y[:1])
        if u.size:
            _write(axes, layer.text, u[0], v[0], layer.colour)


@paint.register
def _(layer: _layers.Band, axes: Any, _siblings: list[_layers.Layer]) -> None:
    x, y = (np.split(values, 2) for values in layer._coordinates())
    axes.fill_between(x[0], *y, color=layer.colour, alpha=0.2, lw=0)


@paint.register
def _(layer: _layers.Shape, axes: Any, _siblings: list[_layers.Layer]) -> None:
    axes.fill(*layer._coordinates(), color=layer.colour, alpha=layer.opacity, lw=0)


@paint.register
def _(layer: _layers.Histogram, axes: Any, _siblings: list[_layers.Layer]) -> None:
    axes.fill(*layer._coordinates(), fc=layer.colour + "55", ec=layer.colour, lw=0.9)


@paint.register
def _(layer: _layers.Rule, axes: Any, _siblings: list[_layers.Layer]) -> None:
    upright = layer.x is not None
    at = layer.x if upright else layer.y
    across = axes.get_xaxis_transform() if upright else axes.get_yaxis_transform()
    ends = ([at, at], [0, 1]) if upright else ([0, 1], [at, at])
    _plot(axes, *ends, transform=across, color=layer.colour, ls=layer.style, lw=1.4)
    if layer.text:
        x, y = (at, axes.get_ylim()[1]) if upright else (axes.get_xlim()[1], at)
        u, v = _in_view(axes, np.array([x]), np.array([y]))
        if u.size:
            _write(axes, layer.text, u[0], v[0], layer.colour, gap=0.008)


@paint.register
def _(layer: _layers.Bars, axes: Any, siblings: list[_layers.Layer]) -> None:
    group = [other for other in siblings if isinstance(other, _layers.Bars)]
    thick = 0.8 / len(group)
    values, rows = layer._coordinates()
    rows = rows + (group.index(layer) - (len(group) - 1) / 2) * thick
    for value, row in zip(values, rows, strict=True):
        if np.isfinite(value):
            low, high = row - 0.46 * thick, row + 0.46 * thick
            axes.fill([0, value, value, 0], [low, low, high, high], color=layer.colour, lw=0)
            text = f" {layer.format.format(value).replace('-', '−')} "
            side = "left" if value >= 0 else "right"
            axes.text(value, row, text, ha=side, va="center_baseline", fontsize=FONT - 2)


@paint.register
def _(layer: _layers.Contours, axes: Any, _siblings: list[_layers.Layer]) -> None:
    grid = (layer.x, layer.y, np.ma.masked_invalid(layer.z))
    levels = sorted(set(layer.levels))
    if layer.filled:
        shades = _shades(layer.colour)
        axes.contourf(*grid, levels, cmap=shades, extend="both", alpha=0.7, zorder=0.8)
    if layer.format or not layer.filled:
        colour, width = ("#4D4D4D", 0.6) if layer.filled else (layer.colour, layer.width)
        lines = axes.contour(*grid, levels, colors=colour, linewidths=width, linestyles="solid")
        if layer.format:
            axes.clabel(lines, fmt=layer.format.format, fontsize=FONT - 2)


@paint.register
def _(layer: _layers.Surface, axes: Any, _siblings: list[_layers.Layer]) -> None:
    from contourpy import contour_generator

    x, y = np.meshgrid(np.asarray(layer.x), np.asarray(layer.y))
    z = np.asarray(layer.z, dtype=np.float64)
    axes.view_init(layer.elevation, layer.azimuth)
    shades = _shades(layer.colour)
    axes.plot_surface(x, y, z, cmap=shades, ec="#33333355", lw=0.3, rcount=32, ccount=32)
    if layer.level is not None:
        for path in contour_generator(x, y, z).lines(layer.level):
            axes.plot(*np.asarray(path).T, layer.level, color=_layers.COLOURS["red"], lw=2.5)


def _anticlockwise(corners: Any) -> Path:
    """A closed path. Paths that all turn one way clip to their union."""
    points = np.asarray(corners, dtype=np.float64)
    x, y = points.T
    if x @ np.roll(y, -1) < y @ np.roll(x, -1):
        points = points[::-1]
    return Path(np.vstack([points, points[:1]]), closed=True)


@paint.register
def _(layer: _layers.TemperatureMap, axes: Any, _siblings: list[_layers.Layer]) -> None:
    temperatures = np.ma.masked_invalid(layer.z)
    on_scale = temperatures.clip(TEMPERATURE_LEVELS[0] + 1, TEMPERATURE_LEVELS[-1] - 1)
    bands = {"levels": TEMPERATURE_LEVELS, "colors": TEMPERATURE_COLOURS}
    drawn = [axes.contourf(layer.x, layer.y, on_scale, **bands, zorder=_PART_ORDER)]
    if crossed := [t for t in layer.isotherms if temperatures.min() < t < temperatures.max()]:
        style = {"colors": "#1A1A1A", "linewidths": 1, "linestyles": "dashed"}
        drawn.append(axes.contour(layer.x, layer.y, temperatures, sorted(crossed), **style))
        axes.clabel(drawn[-1], fmt="{:.0f} °C".format, fontsize=FONT - 2)
    if len(layer.within):
        outline = Path.make_compound_path(*map(_anticlockwise, layer.within))
        for artist in drawn:
            artist.set_clip_path(outline, axes.transData)


def _outline(x: Array, y: Array) -> Path:
    """The edges of a polygon. A ring goes to its hole and back along a cut, which is left out."""
    corners = [tuple(point) for point in np.column_stack([x, y]).round(6).tolist()]
    edges = list(zip(corners, corners[1:] + corners[:1], strict=True))
    every = set(edges)
    ends = [end for edge in edges if edge[::-1] not in every for end in edge]
    return Path(np.reshape(ends, (-1, 2)), [Path.MOVETO, Path.LINETO] * (len(ends) // 2))


@paint.register
def _(layer: _layers.Part, axes: Any, _siblings: list[_layers.Layer]) -> None:
    material = _layers.MATERIALS[layer.material]
    x, y = layer._coordinates()
    style: dict[str, Any] = {"ec": material.edge, "zorder": _PART_ORDER}
    if layer.filled:
        axes.fill(x, y, fc=material.fill, hatch=material.hatch, lw=0, **style)
    axes.add_artist(PathPatch(_outline(x, y), fill=False, lw=0.8, capstyle="round", **style))


@paint.register
def _(layer: _layers.Dimension, axes: Any, _siblings: list[_layers.Layer]) -> None:
    x, y = layer._coordinates()
    angle = np.arctan2(y[1] - y[0], x[1] - x[0])

    def beside(pixels: float) -> Any:
        right, up = np.array([np.sin(angle), -np.cos(angle)]) * pixels / DPI  # inches
        return axes.transData + ScaledTranslation(right, up, axes.figure.dpi_scale_trans)

    degrees = float(np.degrees(angle))
    style = {"color": layer.colour, "clip_on": False, "zorder": 5}
    ticks = {"marker": (2, 0, degrees), "ms": 8, "mew": 0.8}
    axes.plot(x, y, lw=0.8, transform=beside(layer.offset), **ticks, **style)
    axes.text(
        x.mean(),
        y.mean(),
        to_mathtext(layer.text),
        transform=beside(layer.offset + np.copysign(11, layer.offset)),
        rotation=90 - (90 - degrees) % 180,  # so that it is never upside down
        ha="center",
        va="center",
        fontsize=FONT - 1,
        **style,
    )


@paint.register
def _(layer: _layers.Label, axes: Any, _siblings: list[_layers.Layer]) -> None:
    place = {"ha": "center", "va": "center", "zorder": 5}
    text = to_mathtext(layer.text)
    axes.text(layer.x, layer.y, text, color=layer.colour, fontsize=FONT - 1, bbox=_BACKING, **place)
