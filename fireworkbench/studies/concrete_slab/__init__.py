"""A global resistance factor for concrete slabs, with a target that depends on the building.

Van Coile, Caspeele and Taerwe, "Global resistance factor for concrete slabs exposed to fire".

- `check_moment(Calculator)`: β_t,fi, γ_R, and the check of your own mean resistance.
- `capacity_curve(Case)`: the mean, V_R and histograms of the resistance through a fire.
- `check_slab(Design)`: γ_R, the design resistance and the fire resistance time.
- `achieved_reliability(Achieved)`: the β of a slab that is loaded to the format's limit.

Moments are in kNm/m, and strengths are means. μ_R is one fibre analysis, in place of the paper's
Atena model. Samples use a plastic stress block at the times when that is within 1.5 % of the fibre
analysis, and fibres otherwise. On four slabs, 95 % of samples were within 2 % of their own fibre
analysis. A random thickness changes only the lever arm. The cover plus three standard deviations
must keep the bars in the lower half of the slab.

A standard fire may last 360 min. A natural fire is followed until the deepest bars have passed
their peak, for at most 48 hours. `check_slab` withholds a pass if a record of a fire ends while the
bars still heat, if the design moment lies within the 95 % interval of the resistance, or if M_Ed
exceeds an upper bound on the resistance at 20 °C. That bound does not replace the design at 20 °C.
"""

from fireworkbench.assessment import fire_probability, target_reliability
from fireworkbench.studies import Study
from fireworkbench.studies._building import Building
from fireworkbench.studies.concrete_slab._analysis_resistance import HeatedSlab, bending_resistance
from fireworkbench.studies.concrete_slab._analysis_sampling import MomentCapacity, moment_capacity
from fireworkbench.studies.concrete_slab._case import (
    Achieved,
    BasicVariable,
    Calculator,
    Case,
    Design,
    Slab,
    basic_variables,
    random_variables,
)
from fireworkbench.studies.concrete_slab._ledger import ledger
from fireworkbench.studies.concrete_slab._method import global_resistance_factor
from fireworkbench.studies.concrete_slab._report_achieved import (
    AchievedReliability,
    achieved_reliability,
)
from fireworkbench.studies.concrete_slab._report_capacity import CapacityCurve, capacity_curve
from fireworkbench.studies.concrete_slab._report_design import SlabCheck, check_slab
from fireworkbench.studies.concrete_slab._report_target import MomentCheck, check_moment

__all__ = [
    "STUDIES",
    "Achieved",
    "AchievedReliability",
    "BasicVariable",
    "Building",
    "Calculator",
    "CapacityCurve",
    "Case",
    "Design",
    "HeatedSlab",
    "MomentCapacity",
    "MomentCheck",
    "Slab",
    "SlabCheck",
    "achieved_reliability",
    "basic_variables",
    "bending_resistance",
    "capacity_curve",
    "check_moment",
    "check_slab",
    "fire_probability",
    "global_resistance_factor",
    "ledger",
    "moment_capacity",
    "random_variables",
    "target_reliability",
]

STUDIES = (
    Study("Target reliability in fire", Calculator, check_moment),
    Study("Resistance of a slab in fire", Case, capacity_curve),
    Study("Design check of a slab in fire", Design, check_slab),
    Study("Reliability that the slab format achieves", Achieved, achieved_reliability),
)
