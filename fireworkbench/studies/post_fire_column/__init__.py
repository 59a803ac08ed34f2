"""The load that a concrete column may carry after a fire.

Van Coile, Caspeele and Taerwe, "Post-fire safety of concrete columns: an engineering-oriented
reliability-based assessment tool".

- `look_up(Lookup)`: Q_k,max from μ_R and V_R.
- `assess(Case)`: Q_k,max and a verdict from the section, the fire and the loads.
- `verify(Verification)`: the β that the method achieves.
- `cost_of_omissions(Omissions)`: the effect of cooling and of rounded corners.
- `update(SiteFindings)`: Q_k,max before and after measurements on site.

Strengths are means, and loads are characteristic values in kN. If a column cannot carry even its
permanent load, `allowable_imposed_load` raises `AnalysisError`, and a result holds None. Only the
fibre model uses `length` and `eccentricity`. Natural and measured fires always include cooling.

Before any measurement, the fire's severity is uniform within `fire_uncertainty`. Each possible
duration has its own lognormal resistance; the paper's single lognormal is `by_moments`. A
measurement more than three standard deviations from all that the case allows is refused.

No pass is given for a natural fire outside the range of EN 1991-1-2 Annex A, for a record that ends
above 90 % of its highest temperature, or if a measured isotherm fits the worst fire allowed at
least half as well as the best. Any other record that ends hot is cooled as a standard fire.
"""

from fireworkbench.studies import Study
from fireworkbench.studies.post_fire_column._case import (
    Case,
    Duration,
    Lookup,
    Omissions,
    ResidualYield,
    SiteFindings,
    Verification,
)
from fireworkbench.studies.post_fire_column._ledger import ledger
from fireworkbench.studies.post_fire_column._method_diagram import (
    achieved_reliability,
    allowable_imposed_load,
    required_resistance_ratio,
)
from fireworkbench.studies.post_fire_column._report_assessment import (
    Assessment,
    ResidualResistance,
    assess,
    residual_resistance,
)
from fireworkbench.studies.post_fire_column._report_diagram import Reading, look_up
from fireworkbench.studies.post_fire_column._report_omissions import Costs, cost_of_omissions
from fireworkbench.studies.post_fire_column._report_site import Update, update
from fireworkbench.studies.post_fire_column._report_verification import (
    Performance,
    verify,
    verifying,
)

__all__ = [
    "STUDIES",
    "Assessment",
    "Case",
    "Costs",
    "Duration",
    "Lookup",
    "Omissions",
    "Performance",
    "Reading",
    "ResidualResistance",
    "ResidualYield",
    "SiteFindings",
    "Update",
    "Verification",
    "achieved_reliability",
    "allowable_imposed_load",
    "assess",
    "cost_of_omissions",
    "ledger",
    "look_up",
    "required_resistance_ratio",
    "residual_resistance",
    "update",
    "verify",
    "verifying",
]

STUDIES = (
    Study("Allowable load from the assessment interaction diagram", Lookup, look_up),
    Study("Concrete column after a fire", Case, assess),
    Study("The 500 °C method against the fibre model", Verification, verifying),
    Study("What cooling and corner rounding cost", Omissions, cost_of_omissions),
    Study("Allowable load updated from measurements on site", SiteFindings, update),
)
