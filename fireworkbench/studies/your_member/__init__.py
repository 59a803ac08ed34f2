"""Your own column, beam or slab: its reliability in a fire, and what would meet its target.

This is the case behind notebook 6, its schedules and its notes. In a program, `assessment.assess`
and `assessment.design` are simpler to call.

- `check_member(Case)`: yields a first estimate, and then β and the verdict.
- `design_member(Case)`: yields the stages of the search for the case's `solve_for`. "size" is the
  protection of steel, the cover of concrete, the encasement of a profile or the width of timber.

A column takes `permanent_load` and `imposed_load` (kN). A beam takes `beam_permanent_moment` and
`beam_imposed_moment` (kNm), and a slab `permanent_moment` and `imposed_moment` (kNm/m).
"""

from fireworkbench.reliability import BetaPoint as Point
from fireworkbench.studies import Study
from fireworkbench.studies.your_member._analysis import FailureCurve
from fireworkbench.studies.your_member._case import Case
from fireworkbench.studies.your_member._case_variables import Variable
from fireworkbench.studies.your_member._report import (
    MemberCheck,
    MemberDesign,
    assess_member,
    check_member,
    design_member,
)

__all__ = [
    "STUDIES",
    "Case",
    "FailureCurve",
    "MemberCheck",
    "MemberDesign",
    "Point",
    "Variable",
    "assess_member",
    "check_member",
    "design_member",
]

STUDIES = (Study("Reliability of your member in fire", Case, assess_member),)
