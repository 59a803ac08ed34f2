"""The arrays and codes that pass between the column analyses and their compiled solver."""

from typing import NamedTuple

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.physics.capacity._layout import STATE_ROWS

STABLE, UNSTABLE, DEFLECTED, UNCONVERGED = range(4)

# Columns of the array of actions, [sample, column]. Lengths are in units of half the depth.
LOAD, LATERAL, ECCENTRICITY, BOW, LIMIT, LENGTH, SPRING = range(7)
ACTION_COLUMNS = 7

# Rows of `Scratch.vectors`. Each holds the axial strain at every station, then the modes.
TRIAL, KEPT, BEFORE, START, RESIDUAL, STEP = range(6)


class Scratch(NamedTuple):
    """Working memory for one thread, whatever the number of samples."""

    state: Array  # [row, fibre]
    plastic_strains: Array  # [station, (present, accumulated), fibre]
    vectors: Array
    tangents: Array  # [station, 3]
    matrix: Array  # [mode, mode]


def scratch(fibres: int, stations: int, modes: int) -> Scratch:
    return Scratch(
        np.zeros((STATE_ROWS, fibres)),
        np.zeros((stations, 2, fibres)),
        np.zeros((6, stations + modes)),
        np.zeros((stations, 3)),
        np.zeros((modes, modes)),
    )
