"""A chart and its axes, with its data as a table."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Self

import numpy as np

from fireworkbench._notation import with_unit
from fireworkbench.charts._html import chart_html
from fireworkbench.charts._layers import Band, Bars, Layer


@dataclass(frozen=True)
class Axis:
    """An axis. A limit that is `None` follows the data; `ticks` maps positions to their text."""

    label: str
    unit: str = ""
    _: KW_ONLY
    limits: tuple[float | None, float | None] = (None, None)
    log: bool = False
    ticks: Mapping[float, str] | None = None

    @property
    def heading(self) -> str:
        return with_unit(self.label, self.unit)


@dataclass(frozen=True, eq=False)
class Chart:
    """A figure. `description` says what it shows to a reader who cannot see it.

    `top` and `right` are second scales, with `ticks` at positions of `x` and `y`. Charts stand
    two to a row unless they are alone or `wide`. `equal` gives both axes the same scale. A chart
    without `axes` is a drawing; see `drawing`.
    """

    title: str
    description: str
    x: Axis
    y: Axis
    layers: Sequence[Layer]
    _: KW_ONLY
    z: Axis | None = None
    top: Axis | None = None
    right: Axis | None = None
    wide: bool = False
    equal: bool = False
    axes: bool = True

    def adding(self, *layers: Layer) -> Self:
        """The same chart with more layers on top."""
        return replace(self, layers=(*self.layers, *layers))

    def svg(self) -> bytes:
        """The figure as an SVG file."""
        from fireworkbench.charts.canvas import export

        return export(self, "svg")

    def png(self) -> bytes:
        """The figure as a PNG file, at twice the resolution of a screen."""
        from fireworkbench.charts.canvas import export

        return export(self, "png")

    def data(self) -> list[tuple[str | float | None, ...]]:
        """A heading row, then one row for each point of each layer. Gaps are `None`."""
        grid = any(len(layer._coordinates()) == 3 for layer in self.layers)
        third = [self.z.heading if self.z else "Value"] if grid else []
        table: list[tuple[str | float | None, ...]] = [
            ("Series", self.x.heading, self.y.heading or "Name", *third)
        ]
        for number, layer in enumerate(self.layers, 1):
            name = getattr(layer, "label", "") or getattr(layer, "text", "") or f"Series {number}"
            points = np.column_stack(layer._coordinates()).tolist()
            for index, point in enumerate(points):
                cells = [value if math.isfinite(value) else None for value in point]
                cells += [None] * (len(table[0]) - 1 - len(cells))
                if isinstance(layer, Bars):
                    cells[1] = layer.names[index]
                side = ", low" if 2 * index < len(points) else ", high"
                table.append((name + side * isinstance(layer, Band), *cells))
        return table

    def _repr_html_(self) -> str:
        return chart_html(self, self.svg())
