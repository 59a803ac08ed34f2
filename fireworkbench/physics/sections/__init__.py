"""Cross-sections: their shape, thermal materials and bars. They hold no strengths.

Lengths are in mm. x runs across the width and y up the depth, from the centre. An H-section
has its web along y, so bending about the strong axis makes the strain vary with y.
"""

from fireworkbench.physics.sections._bars import Bar, circular_bars, rectangular_bars, slab_bars
from fireworkbench.physics.sections._cells import Cells
from fireworkbench.physics.sections._hollow import HollowSection
from fireworkbench.physics.sections._hollow import equivalent_strips as equivalent_strips
from fireworkbench.physics.sections._named import section_names, steel_section
from fireworkbench.physics.sections._profiles import PROFILE_NAMES, Profile
from fireworkbench.physics.sections._profiles import as_profile as as_profile
from fireworkbench.physics.sections._profiles import steel_boxes as steel_boxes
from fireworkbench.physics.sections._section import Section

__all__ = [
    "PROFILE_NAMES",
    "Bar",
    "Cells",
    "HollowSection",
    "Profile",
    "Section",
    "circular_bars",
    "rectangular_bars",
    "section_names",
    "slab_bars",
    "steel_section",
]
