"""The column as a few sections along its length.

Every supported column has a section that does not rotate: mid-height, or the base of a
cantilever. The part from there to the end is analysed. Its curvature is the polynomial through
the values at Gauss–Lobatto stations, and slope and deflection are its exact integrals. With θ the
slope, θ₀ that of the bow, e the eccentricity and k the stiffness of the end, the energy is

    Σ w (U(ε, κ) − P ε) − P (½ ∫θ² + ∫θ θ₀ + e θ(end)) − q ∫ deflection + ½ k θ(end)².
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from fireworkbench._checks import Array

# The analysed length as a share of the column's length.
ANALYSED_LENGTH = {"pinned": 0.5, "fixed": 0.5, "cantilever": 1.0}


class Beam(NamedTuple):
    """Integrals over an analysed length of 1. A mode is one free pattern of curvature."""

    weights: Array  # [station]
    modes: Array  # [station, mode]
    geometric: Array  # [mode, mode]: ∫θ θ
    eccentric: Array  # [mode]: θ(end)
    bow: Array  # [mode]: ∫θ θ₀
    lateral: Array  # [mode]: ∫ deflection
    sway: Array  # [mode]: the largest deflection


@cache
def beam(ends: str, stations: int) -> Beam:
    """A fixed column has two buckling half-lengths in the analysed part, and so more stations."""
    count = 2 * stations - 1 if ends == "fixed" else stations
    inner = legendre.Legendre.basis(count - 1).deriv().roots().real
    nodes = np.concatenate([[-1.0], inner, [1.0]])
    integrals = legendre.legint(np.linalg.inv(legendre.legvander(nodes, count - 1)), lbnd=-1) / 2
    weights = np.asarray(legendre.legval(1.0, integrals))
    modes = np.eye(count)
    if ends == "fixed":  # the end does not rotate either, which fixes the middle curvature
        middle = count // 2
        modes[middle] = -weights / weights[middle]
        modes = np.delete(modes, middle, axis=1)
    points, quadrature = legendre.leggauss(count + 12)
    x, dx = (points + 1) / 2, quadrature / 2
    slope = modes.T @ legendre.legval(points, integrals)
    bow_slope = np.pi / 2 * np.sin(np.pi * x * (1.0 if ends == "fixed" else 0.5))
    return Beam(
        weights=weights,
        modes=np.ascontiguousarray(modes),
        geometric=(slope * dx) @ slope.T,
        eccentric=modes.T @ weights,
        bow=slope @ (dx * bow_slope),
        lateral=slope @ (dx * (1 - x if ends == "cantilever" else x)),
        sway=slope @ dx,
    )
