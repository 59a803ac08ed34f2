"""The reliability of reinforced concrete columns against the time of exposure to fire.

Eamon and Jensen, "Reliability analysis of reinforced concrete columns exposed to fire".

- `assess(Case)`: β by each model, α², the design to ACI 318-08 and the verdict.
- `reliability_curve(Case, times)`: β alone. `problem_at` gives the `Problem` for any method.
- `recompute_figure(PaperFigure)`: one of Figs. 1 to 10.
- `compare_sampling(PlainSampling)`: plain Monte Carlo, with up to 10¹⁰ samples.

The professional factor has a mean of 1.02 at 0 min and 1.09 after that, so β can be higher after
one minute than at the start. The fibre model is `members.ConcreteColumn`, with the lower
conductivity, an imperfection of L/1000 and an assumed professional factor (mean 1, V = 0.06). It
has no spalling, whereas Rankine's formula was calibrated on tests that include spalling.

The verdict is withheld if the target lies inside the interval of β, or if the two models disagree.
Only buckling in the plane of the depth is checked, so a pass is also withheld for a column that is
weaker across its width, and for a fire that is outside its model's range.
"""

from fireworkbench.studies import Study
from fireworkbench.studies.rc_column._analysis import Estimate
from fireworkbench.studies.rc_column._analysis_check import overall_reliability
from fireworkbench.studies.rc_column._case import Case, PlainSampling
from fireworkbench.studies.rc_column._case_figures import PaperFigure, figure_cases
from fireworkbench.studies.rc_column._case_table import RandomVariable, random_variables
from fireworkbench.studies.rc_column._ledger import ledger
from fireworkbench.studies.rc_column._method import axial_resistance
from fireworkbench.studies.rc_column._method_design import Design, design
from fireworkbench.studies.rc_column._method_limit_state import problem_at
from fireworkbench.studies.rc_column._report_check import Assessment, assess
from fireworkbench.studies.rc_column._report_curve import ReliabilityCurve, reliability_curve
from fireworkbench.studies.rc_column._report_figures import RecomputedFigure, recompute_figure
from fireworkbench.studies.rc_column._report_sampling import SamplingComparison, compare_sampling

__all__ = [
    "STUDIES",
    "Assessment",
    "Case",
    "Design",
    "Estimate",
    "PaperFigure",
    "PlainSampling",
    "RandomVariable",
    "RecomputedFigure",
    "ReliabilityCurve",
    "SamplingComparison",
    "assess",
    "axial_resistance",
    "compare_sampling",
    "design",
    "figure_cases",
    "ledger",
    "overall_reliability",
    "problem_at",
    "random_variables",
    "recompute_figure",
    "reliability_curve",
]

STUDIES = (
    Study("Concrete column: reliability against time", Case, assess),
    Study("Concrete column: a figure of the paper", PaperFigure, recompute_figure),
    Study("Concrete column: plain Monte Carlo", PlainSampling, compare_sampling),
)
