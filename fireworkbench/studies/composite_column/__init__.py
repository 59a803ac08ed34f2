"""A global safety factor for the fire resistance time of a composite column.

Van Coile, Gernay, Elhami Khorasani and Hopkin, "Exploratory study into a safety format for
composite columns exposed to fire".

- `check_column(Nomogram)`: γ_R, and the check t_Rd ≥ t_E.
- `check_at_mean_values(MeanValueCase)`: the same from a fibre analysis. ME-MDRM must agree.
- `resistance_distribution(Case)`: samples of t_R, the lognormal, ME-MDRM and P_f.
- `parameter_study(TableCase)`: the 24 cases of Table 2.
- `needed_factors(UtilisationCase)`: the γ_R that is needed from u = 0.3 to 1.0.
- `fit_values(OwnValues)`: V_R and γ_R from your own results.

The utilisation u uses EN 1990 Eqs. 6.10a and 6.10b, and ignores buckling. `STOCKY_STAND_IN` is
fitted to the paper, as the default column is.

A sample that fails as it is loaded has the time 0. If such samples exceed the target, the γ_R that
is needed is infinite. A sample that outlasts `duration` has an infinite time. Up to 1 % of those
count as `duration` in the mean and V_tR; with more, these two are not given.

`fit_values` uses the k_n of EN 1990 Annex D, which is exact for a normal or lognormal fit and
approximate for the others. Its factor is withheld if the Anderson–Darling test rejects the fit at
5 %, or if too many values lie below the design value.
"""

from fireworkbench.members import encased_section
from fireworkbench.studies import Study
from fireworkbench.studies.composite_column._analysis import column_response
from fireworkbench.studies.composite_column._analysis_sampling import fire_resistance_times
from fireworkbench.studies.composite_column._case import (
    STOCKY_STAND_IN,
    Case,
    MeanValueCase,
    Nomogram,
    OwnValues,
    TableCase,
    UtilisationCase,
)
from fireworkbench.studies.composite_column._ledger import ledger
from fireworkbench.studies.composite_column._method import global_safety_factor
from fireworkbench.studies.composite_column._report_distribution import (
    ResistanceDistribution,
    resistance_distribution,
)
from fireworkbench.studies.composite_column._report_fit import FittedValues, fit_values
from fireworkbench.studies.composite_column._report_mean_value import (
    MeanValueCheck,
    check_at_mean_values,
)
from fireworkbench.studies.composite_column._report_nomogram import SafetyCheck, check_column
from fireworkbench.studies.composite_column._report_table import ParameterStudy, parameter_study
from fireworkbench.studies.composite_column._report_utilisation import NeededFactors, needed_factors

__all__ = [
    "STOCKY_STAND_IN",
    "STUDIES",
    "Case",
    "FittedValues",
    "MeanValueCase",
    "MeanValueCheck",
    "NeededFactors",
    "Nomogram",
    "OwnValues",
    "ParameterStudy",
    "ResistanceDistribution",
    "SafetyCheck",
    "TableCase",
    "UtilisationCase",
    "check_at_mean_values",
    "check_column",
    "column_response",
    "encased_section",
    "fire_resistance_times",
    "fit_values",
    "global_safety_factor",
    "ledger",
    "needed_factors",
    "parameter_study",
    "resistance_distribution",
]

STUDIES = (
    Study("Safety factor nomogram", Nomogram, check_column),
    Study("Composite column at mean values", MeanValueCase, check_at_mean_values),
    Study("Distribution of the fire resistance time", Case, resistance_distribution),
    Study("The 24 cases of Table 2", TableCase, parameter_study),
    Study("Safety factor needed against utilisation", UtilisationCase, needed_factors),
    Study("Safety factor from your own results", OwnValues, fit_values),
)
