"""From the cells of a section to as few fibres as uniaxial bending needs."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.physics.capacity._heating import Field, histories
from fireworkbench.physics.capacity._section import inward_directions
from fireworkbench.physics.sections import Section

# Beyond this size in mm the cells stop growing, since the heated rim does not grow.
_RIM_SCALE = 360.0


class Body(NamedTuple):
    """The concrete fibres, then the steel ones."""

    concrete_end: int
    lever: Array
    area: Array
    history: Array  # [time, fibre, (now, highest)]; no times without a field


class Bars(NamedTuple):
    lever: Array
    area: Array
    inward: Array
    history: Array  # [mm of cover, time, bar, (now, highest)]


def _cell_size(section: Section, layers: int) -> float:
    if section.shape == "slab":
        return min(section.depth, _RIM_SCALE) / layers
    small, large = sorted((section.width, section.depth))
    return max(min(small, _RIM_SCALE), large * layers / 240, large / 4) / layers


@lru_cache(maxsize=16)
def _carrying_cells(plain: Section, size: float) -> tuple[Array, Array, Array, Array]:
    """x, y, area and 1 for steel. All layouts of bars in one section share them."""
    cells = plain.cells(size)
    carrying = np.isin(cells.role, ("concrete", "steel"))
    steel = (cells.role[carrying] == "steel").astype(float)
    return cells.x[carrying], cells.y[carrying], cells.area[carrying], steel


def _cells(section: Section, size: float) -> tuple[Array, Array, Array, Array]:
    """x, y, area and 1 for steel, of the cells that carry load, with the bars cut out."""
    if section.shape == "slab":
        count = min(math.ceil(section.depth / size - 1e-9), 2000)
        y = section.depth * ((np.arange(count) + 0.5) / count - 0.5)
        x, steel = np.zeros(count), np.zeros(count)
        area = np.full(count, section.width * section.depth / count)
    else:
        x, y, area, steel = _carrying_cells(replace(section, bars=()), size)
    hole = np.zeros_like(area)
    for bar in section.bars:
        squared = (y - bar.y) ** 2 + (0 if section.shape == "slab" else (x - bar.x) ** 2)
        near = area * (1 - steel) * np.exp(-squared / max(0.7 * bar.diameter, size) ** 2)
        hole += bar.area * near / near.sum()
    return x, y, np.maximum(area - hole, 1e-9 * area), steel


@lru_cache(maxsize=16)
def body_fibres(
    section: Section, axis: str, field: Field | None, layers: int, merging: float
) -> Body:
    """Merge the cells of one material and lever arm that have nearly the same history."""
    size = _cell_size(section, layers)
    x, y, area, steel = _cells(section, size)
    lever = y if axis == "strong" else x
    history = np.zeros((0, len(x), 2)) if field is None else histories(field, x, y)
    layer = np.round(lever / size if section.shape == "circle" else lever * 1e5)
    # On this scale a difference matters about equally at any temperature; it is in K at 500 °C.
    # The highest temperatures count too: cells that have cooled alike may be damaged unalike.
    scaled = 2 * np.sqrt(550 * np.maximum(np.vstack([history[..., 0], history[..., 1]]) + 50, 0))
    order = np.lexsort((scaled.sum(axis=0), layer, steel))
    new_layer = np.r_[True, (np.diff(layer[order]) != 0) | (np.diff(steel[order]) != 0)]
    distance = np.r_[0, np.abs(np.diff(scaled[:, order])).max(axis=0, initial=0)].cumsum()
    distance -= np.maximum.accumulate(np.where(new_layer, distance, 0))
    group = np.floor(distance / max(merging, 1e-3))
    starts = np.flatnonzero(new_layer | np.r_[True, np.diff(group) != 0])
    total = np.add.reduceat(area[order], starts)
    return Body(
        int((steel[order][starts] == 0).sum()),
        np.add.reduceat((area * lever)[order], starts) / total,
        total,
        np.add.reduceat((history * area[:, None])[:, order], starts, axis=1) / total[:, None],
    )


@lru_cache(maxsize=16)
def bar_fibres(section: Section, axis: str, field: Field | None, least: int, most: int) -> Bars:
    """The bars, twins merged, with their history at each whole mm of extra cover."""
    bars, inward = np.array(section.bars), inward_directions(section)
    shifts = np.arange(least, most + 1.0)
    history = np.zeros((len(shifts), 0, len(bars), 2))
    if field is not None:
        half = np.array([section.width, section.depth]) / 2
        points = np.clip(bars[:, :2] + shifts[:, None, None] * inward, -half, half).reshape(-1, 2)
        if section.shape == "slab":  # the field may be that of a narrower strip
            points[:, 0] = 0.0
        if section.shape == "circle":
            points /= np.maximum(np.hypot(*points.T) / half[0], 1)[:, None]
        history = histories(field, *points.T).reshape(-1, len(shifts), len(bars), 2).swapaxes(0, 1)
    along = 1 if axis == "strong" else 0
    traits = np.c_[bars[:, along], inward[:, along], history.sum(axis=(0, 1))]
    _, first, twin = np.unique(traits.round(4), axis=0, return_index=True, return_inverse=True)
    area = np.bincount(twin.ravel(), np.pi * bars[:, 2] ** 2 / 4).astype(float)
    return Bars(bars[first, along], area, inward[first, along], history[:, :, first])
