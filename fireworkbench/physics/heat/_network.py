"""Nodes that store heat and links that conduct it: all that the kernel knows of a section."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fireworkbench._checks import Array

Indices = NDArray[np.int64]
Places = NDArray[np.uint32]  # indices for the kernel

SURROUNDINGS = ("fire", "ambient")  # a face that meets neither is adiabatic


class Network(NamedTuple):
    """In metres, and for a metre of the member. Nodes are numbered row by row."""

    volumes: Array  # [node, material]
    surfaces: Array  # [node, surrounding]
    surface_nodes: Places
    # A node is linked to the one before it in its row, and to one in each neighbouring row. Where
    # it has no such neighbour, the number of nodes stands in its place.
    below: Places
    above: Places
    is_one_row: bool
    shape_factors: Array  # [(to the node before, to the node below), node]: area over length
    link_materials: Places  # as `shape_factors`
    # A link along a joint runs in two materials. Its second part is listed here.
    joints: Places  # [joint, (later node, earlier node, 0 if before or 1 if below, material)]
    joint_factors: Array


def row_of_nodes(
    volumes: Array, shape_factors: Array, ends: Mapping[int, tuple[str, float]]
) -> Network:
    """`ends` gives the surrounding and the area at the first or the last node."""
    count = volumes.size
    surfaces = np.zeros((count, 2))
    for node, (surrounding, area) in ends.items():
        if surrounding in SURROUNDINGS:
            surfaces[node, SURROUNDINGS.index(surrounding)] = area
    factors, nobody = np.zeros((2, count)), np.full(count, count, np.uint32)
    factors[0, 1:] = shape_factors
    return Network(
        volumes=volumes[:, None].copy(),
        surfaces=surfaces,
        surface_nodes=np.array([0, count - 1], np.uint32),
        below=nobody,
        above=nobody,
        is_one_row=True,
        shape_factors=factors,
        link_materials=np.zeros((2, count), np.uint32),
        joints=np.zeros((0, 4), np.uint32),
        joint_factors=np.zeros(0),
    )


def linked_nodes(
    volumes: Array,
    surfaces: Array,
    later: Indices,
    earlier: Indices,
    material: Indices,
    factors: Array,
) -> Network:
    """The network with these links, which are sorted by their nodes."""
    count = len(volumes)
    side = (later - earlier > 1).astype(np.int64)
    below, above = np.full((2, count), count, np.uint32)
    below[later[side == 1]], above[earlier[side == 1]] = earlier[side == 1], later[side == 1]
    second = np.append(False, (np.diff(later) == 0) & (np.diff(earlier) == 0))
    first = side[~second], later[~second]
    shape_factors, link_materials = np.zeros((2, count)), np.zeros((2, count), np.uint32)
    shape_factors[first], link_materials[first] = factors[~second], material[~second]
    return Network(
        volumes=volumes,
        surfaces=surfaces,
        surface_nodes=np.flatnonzero(surfaces.any(axis=1)).astype(np.uint32),
        below=below,
        above=above,
        is_one_row=False,
        shape_factors=shape_factors,
        link_materials=link_materials,
        joints=np.column_stack([later, earlier, side, material])[second].astype(np.uint32),
        joint_factors=factors[second].astype(float),
    )
