"""FORM, SORM and Monte Carlo on a protected steel column in a natural fire.

Guo and Jeffers, "Stochastic finite element methods for the reliability-based fire-resistant
design of structures".

- `failure_curve(Case, times, method=)`: P_f and β against time, by one method.
- `compare_methods(Case)`: each method's curve, error and cost.
- `picture_kink(Kink)`: the limit state of any two variables. `paper_cases()` holds Cases 1 to 3.
- `sensitivities(Sensitivity)`: the coefficients of Table 1.
- `cure_kink(Cure)`: the errors of two branches and of FORM.

The means are fields of the case, `scatter` holds the distributions, and `random` names the random
variables. A time with no design point has no number: `pf` and `beta` are then masked arrays, and
`missing` gives the reason. A critical temperature below 100 °C means failure before the fire.

The method "two_branch" needs the Annex A fire and a random fire load. It errs where a slow fire
rounds the corner, or where Annex A jumps between its regimes. It also leaves out the small rise of
the steel temperature after the gas peaks; a notice says when that may make β over 0.1 too high.
"""

from fireworkbench.studies import Study
from fireworkbench.studies.steel_column._case import Scatter
from fireworkbench.studies.steel_column._case_panels import (
    Case,
    Cure,
    Kink,
    Sensitivity,
    paper_cases,
)
from fireworkbench.studies.steel_column._case_table import VARIABLES
from fireworkbench.studies.steel_column._ledger import ledger
from fireworkbench.studies.steel_column._method_member import Member
from fireworkbench.studies.steel_column._report_comparison import Comparison, compare_methods
from fireworkbench.studies.steel_column._report_cure import Cured, cure_kink
from fireworkbench.studies.steel_column._report_curve import FailureCurve, failure_curve
from fireworkbench.studies.steel_column._report_kink import KinkPicture, picture_kink
from fireworkbench.studies.steel_column._report_sensitivity import Sensitivities, sensitivities

__all__ = [
    "STUDIES",
    "VARIABLES",
    "Case",
    "Comparison",
    "Cure",
    "Cured",
    "FailureCurve",
    "Kink",
    "KinkPicture",
    "Member",
    "Scatter",
    "Sensitivities",
    "Sensitivity",
    "compare_methods",
    "cure_kink",
    "failure_curve",
    "ledger",
    "paper_cases",
    "picture_kink",
    "sensitivities",
]

STUDIES = (
    Study("Steel column: the kink in the limit state", Kink, picture_kink),
    Study("Steel column: failure against time", Case, compare_methods),
    Study("Steel column: sensitivity coefficients", Sensitivity, sensitivities),
    Study("Steel column: two tangent planes at the kink", Cure, cure_kink),
)
