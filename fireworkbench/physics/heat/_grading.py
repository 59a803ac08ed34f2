"""Where the mesh lines go: close together where temperatures bend, further apart elsewhere."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.physics.heat._laws import typical_values
from fireworkbench.physics.materials._thermal import ThermalMaterial
from fireworkbench.physics.sections import Section
from fireworkbench.physics.sections._parts import outline

GROWTH = 0.08  # of the cell size, for each mm away from a fine line
TIP_GROWTH = 0.5  # the same near a corner of steel, where a few tiny cells are enough
CELLS_IN_A_SPAN = 20  # at least, from a face to the centre or to an unheated face

# Where a span is sampled to integrate over it: crowded at both ends, as its cells may be.
_NEAR = np.geomspace(1e-10, 0.5, 300)
_SHARES = np.concatenate([[0], _NEAR, 1 - _NEAR[-2::-1], [1]])


class Edge(NamedTuple):
    """A line that the mesh must have, the cell size wished for near it and that right at it; mm."""

    at: float
    cell: float = math.inf
    tip: float = math.inf


def earliest_time(first: float, last: float) -> float:
    """The minute from which a mesh must be fine enough.

    `first` and `last` are the first and last times wanted after zero. All runs whose first time is
    a minute or more share one mesh.
    """
    if last == 0:  # nothing has been heated yet
        return 1.0
    return min(max(first, min(last / 1000, 0.1)), 1.0)


def surface_cell(material: ThermalMaterial, earliest: float) -> float:
    """Cell size in mm at a heated face: a fraction of the depth √(a t) that heat has reached."""
    diffusivity, inertia = typical_values(material)
    # The face of an insulator follows the gas at once, which makes a sharper front.
    cells = 5 * min(max(math.sqrt(800 / inertia), 1), 2)
    return max(math.sqrt(diffusivity * earliest) / cells, 1e-4)


def graded(edges: list[Edge], largest: float, refinement: float) -> Array:
    """Lines through all `edges`, at equal steps of ∫ ds/h. h is the cell size, up to `largest`."""
    at, cell, tip = np.array(edges).T[:, :, None]
    lines = [at[0]]
    for start, end in pairwise(edge.at for edge in edges):
        s = start + (end - start) * _SHARES
        away = abs(s - at)
        h = np.minimum(cell + GROWTH * away, tip + TIP_GROWTH * away).min(axis=0, initial=largest)
        cells = np.append(0, np.cumsum(2 * (s[1:] - s[:-1]) / (h[1:] + h[:-1])))
        count = math.ceil(max(math.ceil(cells[-1] - 1e-3), 1) * refinement)
        lines += [np.interp(np.arange(1, count) * (cells[-1] / count), cells, s), [end]]
    return np.concatenate(lines)


def axis_lines(edges: list[Edge], mirrored: bool, refinement: float) -> Array:
    """Lines along one axis of a section that is symmetric about zero.

    `mirrored` says that the temperatures are symmetric too; the lines then are, exactly.
    """
    half = edges[-1].at
    if not mirrored:
        return graded(edges, 2 * half / CELLS_IN_A_SPAN, refinement)
    lines = graded([Edge(0.0), *edges[len(edges) // 2 :]], half / CELLS_IN_A_SPAN, refinement)
    return np.concatenate([-lines[:0:-1], lines])


def plane_edges(
    section: Section, cell: Mapping[ThermalMaterial, float], faces: tuple[str, str, str, str]
) -> tuple[list[Edge], list[Edge]]:
    """The edges along x and along y. `cell` is the size at a heated face of each material."""
    parts, profile = section._parts, section.profile
    x, y, blocks = outline(parts)
    cells = np.array([cell[part.material] for part in parts] + [np.inf])[blocks]
    tips, coarsest, thinnest = np.full((x.size, y.size), np.inf), 3.0, math.inf
    if profile:
        cover = min(section.width - profile.width, section.depth - profile.depth) / 2
        protected = parts[0].role == "protection"
        if protected:  # heat crowds round the corners of a layer, however fast it passes through
            thinnest, coarsest = cover / 8, 2.0
        # Temperature goes as r^⅔ round a corner of the steel, and less steeply under more cover.
        steel = np.pad(np.array([part.role == "steel" for part in parts] + [False])[blocks], 1)
        quarters = np.sum([steel[1:, 1:], steel[1:, :-1], steel[:-1, 1:], steel[:-1, :-1]], axis=0)
        if protected or section.shape == "rectangle":
            tips[quarters == 1] = 1 / 40 if protected else (1 + cover / 20) / 40
        if cover < 20 and not protected:  # the steel heats nearly as fast as a face
            tips[quarters == 3], coarsest = 1 / 8, 1.5
    across, up = (
        [edge._replace(tip=min(edge.tip, thinnest)) for edge in _edges(*axis, coarsest)]
        for axis in ((x, cells, tips, faces[:2]), (y, cells.T, tips.T, faces[2:]))
    )
    return across, up


def _edges(
    lines: Array, cells: Array, tips: Array, ends: tuple[str, str], coarsest: float
) -> list[Edge]:
    """The edges of one axis. `cells` is [strip, strip across], and infinite where void.

    `tips` and `coarsest` are multiples of the cell size: at each corner, and at most at a joint.
    """
    beside = np.pad(cells.min(axis=1), 1, constant_values=np.inf)
    finest = np.minimum(beside[1:], beside[:-1])
    void = np.pad(np.isinf(cells), ((1, 1), (0, 0)), constant_values=True)
    surface = (void[1:] != void[:-1]).any(axis=1)
    # Steel carries heat inward, so a joint needs fine cells too, though less so far from a face.
    depth = abs(lines[:, None] - lines[surface]).min(axis=1)
    wishes = np.minimum(finest + GROWTH * depth / 2, coarsest * finest)
    wishes[[0, -1]] *= [{"fire": 1, "ambient": 3, "adiabatic": np.inf}[end] for end in ends]
    shares = tips.min(axis=1)
    shares[[0, -1]] = np.inf  # a corner on the outline has no material round it
    return list(map(Edge, lines.tolist(), wishes.tolist(), (shares * wishes).tolist()))
