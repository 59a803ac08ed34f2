"""Polygons for the section views of steel and timber members, as corners [point, (x, y)]."""

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array


def rectangle(left: ArrayLike, right: ArrayLike, bottom: ArrayLike, top: ArrayLike) -> Array:
    return np.array([(right, bottom), (right, top), (left, top), (left, bottom)], dtype=float)


def ring(outside: Array, inside: Array) -> Array:
    """One polygon with a hole. Its two contours are joined by a cut of no width."""
    return np.vstack([outside, outside[:1], inside[:1], inside[::-1]])
