"""Drawings to scale: a room, or the cross-section of a member."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench.charts._chart import Axis, Chart
from fireworkbench.charts._layers import Dimension, Layer, Part, TemperatureMap

_MAPPED = ("concrete", "steel", "timber")  # the materials that a temperature field covers
_AROUND = ("protection", "slab")  # the materials that do not count in a member's size


def drawing(
    title: str, description: str, layers: Sequence[Layer], *, unit: str = "mm", wide: bool = False
) -> Chart:
    """A chart without axes, which has one scale in both directions and just holds its layers.

    It usually holds `Part`, `Dimension` and `Label` layers, but any layer will do.
    """
    points = [layer._coordinates() for layer in layers]
    x, y = (np.concatenate([xy[which] for xy in points]) for which in (0, 1))
    margin = 0.01 * max(np.nanmax(x) - np.nanmin(x), np.nanmax(y) - np.nanmin(y))

    def axis(name: str, values: Array) -> Axis:
        low, high = float(np.nanmin(values) - margin), float(np.nanmax(values) + margin)
        return Axis(name, unit, limits=(low, high))

    axes = axis("x", x), axis("y", y)
    return Chart(title, description, *axes, layers, wide=wide, equal=True, axes=False)


def _corners(parts: Sequence[Part]) -> list[Array]:
    return [np.column_stack(part._coordinates()) for part in parts]


def _with_map(
    parts: list[Part], field: Sequence[ArrayLike], isotherms: tuple[float, ...]
) -> list[Layer]:
    """The map takes the place of the materials that it covers, which keep their outlines."""
    mapped = [part for part in parts if part.material in _MAPPED] or parts
    x, y, temperatures = field
    first = parts.index(mapped[0])
    return [
        *parts[:first],
        TemperatureMap(x, y, temperatures, within=_corners(mapped), isotherms=isotherms),
        *(
            replace(part, filled=False, label="") if part in mapped else part
            for part in parts[first:]
        ),
    ]


def _overall_sizes(parts: list[Part]) -> list[Dimension]:
    """The width and depth of the member itself, written clear of all that is round it."""
    own = np.vstack(_corners([part for part in parts if part.material not in _AROUND] or parts))
    every = np.vstack(_corners(parts))
    (left, bottom), (right, top) = own.min(axis=0), own.max(axis=0)
    below, beside = every.min(axis=0)[1], every.max(axis=0)[0]
    return [
        Dimension((left, below), (right, below), f"{round(right - left, 1):g} mm"),
        Dimension((beside, bottom), (beside, top), f"{round(top - bottom, 1):g} mm"),
    ]


def section_chart(
    parts: Sequence[tuple[str, ArrayLike]],
    field: Sequence[ArrayLike] | None = None,
    *,
    title: str = "The cross-section",
    description: str = "",
    isotherms: tuple[float, ...] = (),
) -> Chart:
    """A cross-section to scale, with its width and depth, and its temperatures if it has a field.

    `parts` are (material, corners[point, 2]) in mm, in the order of drawing, and `field` is
    (x, y, °C[y, x]). Both are as a member's `section_view` gives them.
    """
    drawn = []
    for material, corners in parts:
        x, y = np.asarray(corners, dtype=np.float64).T
        drawn.append(Part(x, y, material))
    width, depth = _overall_sizes(drawn)
    layers = drawn if field is None else _with_map(drawn, field, isotherms)
    description = description or f"The section is {width.text} wide and {depth.text} deep."
    return drawing(title, description, [*layers, width, depth])
