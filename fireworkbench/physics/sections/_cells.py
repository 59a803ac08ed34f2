"""Small cells that tile a section, for integrating stresses over it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fireworkbench._checks import Array
from fireworkbench._errors import InputError
from fireworkbench.physics.sections._parts import Part, outline

MOST_CELLS = 1_000_000


@dataclass(frozen=True, eq=False)
class Cells:
    """Centroids and sizes in mm, exact areas in mm² and roles, each as [cell].

    A role is "concrete", "steel", "protection" or "other". Bars are not cut out of the concrete.
    The cells of a circle are sectors of rings; their width and height are those of a square
    of the same area.
    """

    x: Array
    y: Array
    width: Array
    height: Array
    area: Array
    role: NDArray[np.str_]

    def __len__(self) -> int:
        return self.area.size


def _refuse_too_many(count: float, size: float) -> None:
    if count > MOST_CELLS:
        message = f"size is {size:g} mm, which makes {count:.3g} cells; the limit is {MOST_CELLS}."
        raise InputError(message, "size")


def _divide(lengths: ArrayLike, size: float, fewest: ArrayLike) -> tuple[NDArray[np.int64], Array]:
    """The number and the length of the equal cells that fill each of `lengths`."""
    counts = np.maximum(fewest, np.ceil(np.divide(lengths, size) - 1e-9)).astype(np.int64)
    return counts, np.divide(lengths, counts)


def rectangle_cells(parts: tuple[Part, ...], size: float) -> Cells:
    """Each block of the section's outline is divided into equal cells."""
    x_lines, y_lines, owner = outline(parts)
    _refuse_too_many((np.ptp(x_lines) / size + 1) * (np.ptp(y_lines) / size + 1), size)
    i, j = np.nonzero(owner >= 0)
    roles = np.array([part.role for part in parts])[owner[i, j]]
    fewest = np.where((roles == "steel") | (len(parts) == 1), 2, 1)
    columns, widths = _divide(np.diff(x_lines)[i], size, fewest)
    rows, heights = _divide(np.diff(y_lines)[j], size, fewest)

    counts = columns * rows
    block = np.repeat(np.arange(counts.size), counts)  # of each cell
    place_in_block = np.arange(block.size) - (np.cumsum(counts) - counts)[block]
    column, row = np.divmod(place_in_block, rows[block])
    width, height = widths[block], heights[block]
    x = x_lines[i[block]] + width * (column + 0.5)
    y = y_lines[j[block]] + height * (row + 0.5)
    return Cells(x, y, width, height, width * height, roles[block])


def circle_cells(diameter: float, role: str, size: float) -> Cells:
    _refuse_too_many(math.pi * (diameter / 2 / size + 1) ** 2, size)
    ring_count, step = _divide(diameter / 2, size, 2)
    rings = []
    for radius in step * (np.arange(int(ring_count)) + 0.5):
        # A multiple of four keeps both axes of symmetry.
        count = 4 * math.ceil(math.pi * radius / 2 / step)
        half = math.pi / count
        angles = half * (2 * np.arange(count) + 1)
        centroid = (radius + step**2 / (12 * radius)) * math.sin(half) / half
        areas = np.full(count, 2 * half * radius * step)
        rings.append([centroid * np.cos(angles), centroid * np.sin(angles), areas])
    x, y, area = np.hstack(rings)
    return Cells(x, y, np.sqrt(area), np.sqrt(area), area, np.full(area.size, role))
