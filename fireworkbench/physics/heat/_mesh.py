"""A section as a network of nodes that store heat and links that conduct it.

These are finite volumes round the nodes of a graded grid, so that nodes lie on faces and on the
joints between materials. Points that symmetry makes equally hot share one node.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import InputError
from fireworkbench.physics.heat._grading import (
    CELLS_IN_A_SPAN,
    Edge,
    axis_lines,
    graded,
    plane_edges,
    surface_cell,
)
from fireworkbench.physics.heat._network import (
    SURROUNDINGS,
    Indices,
    Network,
    linked_nodes,
    row_of_nodes,
)
from fireworkbench.physics.materials._thermal import ThermalMaterial
from fireworkbench.physics.sections import Section
from fireworkbench.physics.sections._parts import outline, owners

MOST_CELLS = 60_000


class Faces(NamedTuple):
    """What each face meets: "fire", "ambient" or "adiabatic"."""

    left: str
    right: str
    bottom: str
    top: str


@dataclass(frozen=True, eq=False)
class Mesh:
    """Grid lines in mm, the node at each crossing and the part in each cell (-1: none).

    A slab has lines along y only. So has a circle, for which y is the radius.
    """

    x: Array
    y: Array
    node: Indices
    owner: Indices
    materials: tuple[ThermalMaterial, ...]
    network: Network


def _refuse_too_many(count: int, refinement: float) -> None:
    if count > MOST_CELLS:
        raise InputError(
            f"refinement is {refinement:g}, which gives this section {count} cells after"
            f" symmetry; the limit is {MOST_CELLS}. Ask for less refinement.",
            "refinement",
        )


@lru_cache(maxsize=8)
def build_mesh(section: Section, faces: Faces, earliest: float, refinement: float) -> Mesh:
    """A mesh that is fine enough from the minute `earliest`, as `earliest_time` gives it."""
    cell = {part.material: surface_cell(part.material, earliest) for part in section._parts}
    if section.shape == "circle":
        return _radial(section, cell[section._parts[0].material], refinement)
    if len(section._parts) == 1 and faces.left == faces.right == "adiabatic":
        return _layered(section, faces, cell[section._parts[0].material], refinement)
    return _plane(section, faces, cell, refinement)


def _chain(section: Section, y: Array, node: Indices, network: Network) -> Mesh:
    x = np.array([-section.width / 2, section.width / 2])
    owner = np.zeros((1, y.size - 1), dtype=np.int64)
    return Mesh(x, y, np.array([node, node]), owner, (section._parts[0].material,), network)


def _bounds(lines: Array) -> Array:
    """Where the finite volume of each line begins and ends."""
    return np.concatenate([lines[:1], (lines[1:] + lines[:-1]) / 2, lines[-1:]])


def _layered(section: Section, faces: Faces, cell: float, refinement: float) -> Mesh:
    half, width = section.depth / 2, section.width / 1000
    wishes = [cell if face == "fire" else math.inf for face in (faces.bottom, faces.top)]
    mirrored = faces.bottom == faces.top
    y = axis_lines([Edge(-half, wishes[0]), Edge(half, wishes[1])], mirrored, refinement)
    ends = {-1: (faces.top, width)} | ({} if mirrored else {0: (faces.bottom, width)})
    own = y[y.size // 2 :] / 1000 if mirrored else y / 1000
    network = row_of_nodes(width * np.diff(_bounds(own)), width / np.diff(own), ends)
    return _chain(section, y, _folded(y.size, mirrored), network)


def _radial(section: Section, cell: float, refinement: float) -> Mesh:
    radius = section.width / 2
    r = graded([Edge(0.0), Edge(radius, cell)], radius / CELLS_IN_A_SPAN, refinement)
    bounds = _bounds(r / 1000)
    circles = 2 * np.pi * bounds
    ends = {-1: ("fire", circles[-1])}
    network = row_of_nodes(np.pi * np.diff(bounds**2), circles[1:-1] / np.diff(r / 1000), ends)
    return _chain(section, r, np.arange(r.size), network)


def _folded(count: int, mirrored: bool) -> Indices:
    index = np.arange(count)
    return abs(index - count // 2) if mirrored else index


def _plane(
    section: Section, faces: Faces, cell: Mapping[ThermalMaterial, float], refinement: float
) -> Mesh:
    parts, materials = section._parts, tuple(cell)
    x_edges, y_edges, blocks = outline(parts)
    mirror_x, mirror_y = faces.left == faces.right, faces.bottom == faces.top
    across, up = plane_edges(section, cell, faces)
    x, y = axis_lines(across, mirror_x, refinement), axis_lines(up, mirror_y, refinement)

    diagonal = np.array_equal(x, y) and np.array_equal(blocks, blocks.T) and faces[:2] == faces[2:]
    copies = 2 ** sum((mirror_x, mirror_y, diagonal))
    # Counted before anything of that size is made.
    columns, rows = (np.diff(at.searchsorted(edges)) for at, edges in ((x, x_edges), (y, y_edges)))
    _refuse_too_many(columns @ (blocks >= 0) @ rows // copies, refinement)

    i, j = np.broadcast_arrays(_folded(x.size, mirror_x)[:, None], _folded(y.size, mirror_y))
    if diagonal:
        i, j = np.minimum(i, j), np.maximum(i, j)
    owner = owners(parts, x, y)
    solid = np.pad(owner >= 0, 1)
    used = solid[1:, 1:] | solid[1:, :-1] | solid[:-1, 1:] | solid[:-1, :-1]
    # Numbering along the shorter side keeps the matrix narrow.
    rank = j * x.size + i if i.max() <= j.max() else i * y.size + j
    node = np.full(rank.shape, -1, dtype=np.int64)
    node[used] = np.unique(rank[used], return_inverse=True)[1]
    material = np.array([materials.index(part.material) for part in parts] + [-1])[owner]
    network = _assemble(x / 1000, y / 1000, node, material, len(materials), faces)
    return Mesh(x, y, node, owner, materials, network)


def _assemble(
    x: Array, y: Array, node: Indices, material: Indices, materials: int, faces: Faces
) -> Network:
    """Each cell gives a quarter of itself to each corner, and a link to each side."""
    count = int(node.max()) + 1
    i, j = np.nonzero(material >= 0)
    width, height, kind = np.diff(x)[i], np.diff(y)[j], material[i, j]
    sw, se, nw, ne = node[i, j], node[i + 1, j], node[i, j + 1], node[i + 1, j + 1]
    volumes = np.zeros((count, materials))
    for corner in (sw, se, nw, ne):
        np.add.at(volumes, (corner, kind), width * height / 4)

    void = np.pad(material < 0, 1, constant_values=True)
    # The surfaces between the flanges belong to the left or the right face.
    flank = np.where(x[i] + x[i + 1] < 0, 0, 1)
    meets = np.array([SURROUNDINGS.index(face) if face in SURROUNDINGS else -1 for face in faces])
    surfaces = np.zeros((count, 2))
    for ends, length, free, face in (
        ((sw, nw), height, void[i, j + 1], flank),
        ((se, ne), height, void[i + 2, j + 1], flank),
        ((sw, se), width, void[i + 1, j], np.where(j == 0, 2, flank)),
        ((nw, ne), width, void[i + 1, j + 2], np.where(j == y.size - 2, 3, flank)),
    ):
        open_ = free & (meets[face] >= 0)
        for end in ends:
            np.add.at(surfaces, (end[open_], meets[face][open_]), length[open_] / 2)

    a, b = np.concatenate([sw, nw, sw, se]), np.concatenate([se, ne, nw, ne])
    factors = np.concatenate([height / width] * 2 + [width / height] * 2) / 2
    shape = (count, count, materials)
    keys = np.ravel_multi_index((np.maximum(a, b), np.minimum(a, b), np.tile(kind, 4)), shape)
    keys, link = np.unique(keys, return_inverse=True)
    later, earlier, of_material = np.unravel_index(keys, shape)
    of_link = np.bincount(link, factors).astype(float)
    return linked_nodes(volumes, surfaces, later, earlier, of_material, of_link)
