"""The rectangles that a section is made of."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fireworkbench._checks import Array, number
from fireworkbench.physics.materials._thermal import ThermalMaterial

Box = tuple[float, float, float, float]  # left, right, bottom, top

THINNEST = 0.01  # mm
LARGEST = 100_000.0  # mm
ROUNDING = 1e-6  # mm: lines closer than this are one line


class Part(NamedTuple):
    """A rectangle of one material. A later part covers an earlier one."""

    box: Box
    material: ThermalMaterial
    role: str


def length(name: str, value: float) -> float:
    """`value` as a dimension of a section."""
    return number(name, value, THINNEST, LARGEST, "mm")


def centred(width: float, depth: float) -> Box:
    return -width / 2, width / 2, -depth / 2, depth / 2


def _lines(edges: list[float]) -> Array:
    lines = np.sort(edges)
    return lines[np.diff(lines, prepend=-np.inf) > ROUNDING]


def owners(parts: Sequence[Part], x_lines: Array, y_lines: Array) -> NDArray[np.int64]:
    """The index of the part that fills each cell of a grid, as [x, y]; -1 where there is none."""
    x, y = (x_lines[1:] + x_lines[:-1]) / 2, (y_lines[1:] + y_lines[:-1]) / 2
    owner = np.full((x.size, y.size), -1, dtype=np.int64)
    for index, part in enumerate(parts):
        left, right, bottom, top = part.box
        owner[slice(*x.searchsorted([left, right])), slice(*y.searchsorted([bottom, top]))] = index
    return owner


@lru_cache(maxsize=64)
def outline(parts: tuple[Part, ...]) -> tuple[Array, Array, NDArray[np.int64]]:
    """The coarsest grid that follows every edge: its x lines, y lines and owners."""
    x_lines = _lines([edge for part in parts for edge in part.box[:2]])
    y_lines = _lines([edge for part in parts for edge in part.box[2:]])
    owner = owners(parts, x_lines, y_lines)
    for array in (x_lines, y_lines, owner):
        array.flags.writeable = False
    return x_lines, y_lines, owner
