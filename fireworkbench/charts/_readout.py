"""What a browser needs to show the values under the pointer. `ui/panel.js` reads it."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._notation import to_html
from fireworkbench.charts._chart import Axis, Chart
from fireworkbench.charts._layers import Band, Contours, Layer, Line, Points, TemperatureMap

_MOST_POINTS = 600  # of a curve
_MOST_MARKERS = 100  # more are a cloud of samples, which nobody reads one by one
_MOST_GRID_LINES = 80


def _numbers(values: ArrayLike) -> list[float | None]:
    flat = np.asarray(values, dtype=np.float64).ravel().tolist()
    return [float(f"{value:.6g}") if math.isfinite(value) else None for value in flat]


def _spread(count: int, most: int) -> np.ndarray:
    """At most `most` indices, with the first and the last among them."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def _is_renamed(axis: Axis) -> bool:
    """Whether the ticks say something else than their positions, as on probability paper."""
    if axis.ticks is None or axis.log:
        return False
    try:
        shown = [float(text.replace("−", "-")) for text in axis.ticks.values()]
    except ValueError:
        return True
    return not np.allclose(shown, list(axis.ticks), rtol=0.01)


def _scale(axis: Axis, limits: tuple[float, float]) -> dict[str, Any]:
    scale = {"label": to_html(axis.label), "unit": to_html(axis.unit), "log": axis.log}
    if axis.ticks is not None and _is_renamed(axis):
        scale["ticks"] = [[float(at), to_html(text)] for at, text in axis.ticks.items()]
    return {**scale, "limits": _numbers(limits)}


def _curve(name: str, x: np.ndarray, y: np.ndarray, joined: bool = True) -> dict[str, Any]:
    x, y = np.broadcast_arrays(x, y)
    kept = _spread(x.size, _MOST_POINTS)
    if x.size > _MOST_POINTS and np.isfinite(y).any():
        kept = np.union1d(kept, [np.nanargmin(y), np.nanargmax(y)])
    return {"name": to_html(name), "x": _numbers(x[kept]), "y": _numbers(y[kept]), "joined": joined}


def _curves(layer: Layer) -> list[dict[str, Any]]:
    if not isinstance(layer, Line | Points | Band):
        return []
    x, y = layer._coordinates()
    if isinstance(layer, Band):
        edges = zip(("lower edge", "upper edge"), np.split(x, 2), np.split(y, 2), strict=True)
        return [_curve(f"{layer.label or 'Band'}, {edge}", xs, ys) for edge, xs, ys in edges]
    if isinstance(layer, Points) and x.size > _MOST_MARKERS:
        return []
    if isinstance(layer, Points):
        return [_curve(layer.label or layer.text, x, y, joined=False)]
    return [_curve(": ".join(filter(None, [layer.label, layer.text])), x, y)]


def _map(layer: TemperatureMap | Contours) -> dict[str, Any]:
    x, y, z = (np.asarray(values, dtype=np.float64) for values in (layer.x, layer.y, layer.z))
    columns, rows = _spread(x.size, _MOST_GRID_LINES), _spread(y.size, _MOST_GRID_LINES)
    grid = {
        "x": _numbers(x[columns]),
        "y": _numbers(y[rows]),
        "z": _numbers(z[np.ix_(rows, columns)]),
    }
    if isinstance(layer, Contours):
        return {**grid, "label": to_html(layer.label or "Value"), "unit": "", "within": []}
    within = [np.asarray(corners, dtype=np.float64).round(3).tolist() for corners in layer.within]
    return {**grid, "label": "Temperature", "unit": "°C", "within": within}


def readout(chart: Chart, axes: Any) -> dict[str, Any] | None:
    """The place and scales of the Matplotlib `axes` on which `chart` was drawn, and its data."""
    if chart.z is not None:
        return None
    curves = [curve for layer in chart.layers for curve in _curves(layer)]
    maps = [
        _map(layer)
        for layer in chart.layers
        if isinstance(layer, TemperatureMap) or (isinstance(layer, Contours) and layer.filled)
    ]
    if not curves and not maps:
        return None
    return {
        "box": _numbers(axes.get_position().bounds),
        "x": _scale(chart.x, axes.get_xlim()),
        "y": _scale(chart.y, axes.get_ylim()),
        "curves": curves,
        "maps": maps,
    }
