"""Fires. A fire maps minutes to gas temperature in °C.

One time gives a float and an array of times gives an array. Where a fire's parameters are
arrays of shape [sample], it gives [sample, time].
"""

from fireworkbench.physics.fires._base import ABSOLUTE_ZERO as ABSOLUTE_ZERO
from fireworkbench.physics.fires._base import AMBIENT as AMBIENT
from fireworkbench.physics.fires._base import DAY as DAY
from fireworkbench.physics.fires._base import HOTTEST as HOTTEST
from fireworkbench.physics.fires._base import LONGEST as LONGEST
from fireworkbench.physics.fires._base import STEFAN_BOLTZMANN as STEFAN_BOLTZMANN
from fireworkbench.physics.fires._base import Batch as Batch
from fireworkbench.physics.fires._base import Fire
from fireworkbench.physics.fires._base import batch_shape as batch_shape
from fireworkbench.physics.fires._base import decay_rate as decay_rate
from fireworkbench.physics.fires._base import plain as plain
from fireworkbench.physics.fires._either import Either
from fireworkbench.physics.fires._equivalence import equivalent_time, scaled_energy_time
from fireworkbench.physics.fires._memoised import Memoised as Memoised
from fireworkbench.physics.fires._natural import MaMakelainen, OlderParametric
from fireworkbench.physics.fires._parametric import Parametric
from fireworkbench.physics.fires._parametric import burning_time as burning_time
from fireworkbench.physics.fires._room import LARGEST_FLOOR as LARGEST_FLOOR
from fireworkbench.physics.fires._room import TALLEST_ROOM as TALLEST_ROOM
from fireworkbench.physics.fires._room import Layer, Lining, Opening, Room
from fireworkbench.physics.fires._sampling import Gas as Gas
from fireworkbench.physics.fires._sampling import output_times as output_times
from fireworkbench.physics.fires._sampling import time_grid as time_grid
from fireworkbench.physics.fires._standard import ASTME119, HYDROCARBON, ISO834, WithCooling
from fireworkbench.physics.fires._standard import StandardFire as StandardFire
from fireworkbench.physics.fires._stretched import Stretched as Stretched
from fireworkbench.physics.fires._tabulated import Tabulated
from fireworkbench.physics.fires._travelling import ITFM, Travelling

__all__ = [
    "ASTME119",
    "HYDROCARBON",
    "ISO834",
    "ITFM",
    "Either",
    "Fire",
    "Layer",
    "Lining",
    "MaMakelainen",
    "OlderParametric",
    "Opening",
    "Parametric",
    "Room",
    "Tabulated",
    "Travelling",
    "WithCooling",
    "equivalent_time",
    "scaled_energy_time",
]
