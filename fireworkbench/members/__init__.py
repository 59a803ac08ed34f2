"""Structural members. Each gives its resistance in any fire, and its Eurocode check.

A member is a frozen dataclass of sizes and strengths, and holds no probability. Any of its numbers
may be an array with one value for each sample. Units are minutes, °C, mm, MPa, kN and kNm.
"""

from fireworkbench.members._composite_column import BAR_POSITIONS as BAR_POSITIONS
from fireworkbench.members._composite_column import FLANGE_GAP as FLANGE_GAP
from fireworkbench.members._composite_column import CompositeColumn
from fireworkbench.members._composite_column import encased_section as encased_section
from fireworkbench.members._concrete_beam import ConcreteBeam
from fireworkbench.members._concrete_column import ConcreteColumn
from fireworkbench.members._concrete_slab import ConcreteSlab
from fireworkbench.members._inputs import short_time as short_time
from fireworkbench.members._member import CodeCheck as CodeCheck
from fireworkbench.members._member import Exposure as Exposure
from fireworkbench.members._member import Member as Member
from fireworkbench.members._member import SectionView as SectionView
from fireworkbench.members._protection import Protection
from fireworkbench.members._steel_beam import SteelBeam
from fireworkbench.members._steel_column import SteelColumn
from fireworkbench.members._timber_beam import TimberBeam
from fireworkbench.members._timber_column import TimberColumn

__all__ = [
    "CompositeColumn",
    "ConcreteBeam",
    "ConcreteColumn",
    "ConcreteSlab",
    "Protection",
    "SteelBeam",
    "SteelColumn",
    "TimberBeam",
    "TimberColumn",
]
