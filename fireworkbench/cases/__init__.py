"""A case is declared once. Controls, checks, the case file and the report all come from it.

```python
class Beam(Case):
    span: float = quantity(6.0, "Span", "L", "m", low=1, high=20, help="Between supports.")
```

Every declaration takes `help`, and two options for the page: `group` names the fold that holds
the control (none keeps it in view), and `when={"fire": ("parametric",)}` shows it only while
other fields have one of the given values. `unless` has the same form, and hides the control while
all of its conditions hold. `aliases=("Gk", "Dead load")` are further headings by which a schedule
may name the input, beside its name, its label and its symbol.
"""

from fireworkbench.cases._case import Case
from fireworkbench.cases._case import nearest_name as nearest_name
from fireworkbench.cases._declare import (
    choice,
    count,
    curve,
    flag,
    quantities,
    quantity,
    rows,
    subset,
    text,
)
from fireworkbench.cases._engineering import BAR_MARK as BAR_MARK
from fireworkbench.cases._engineering import ambiguous as ambiguous
from fireworkbench.cases._engineering import split_unit as split_unit
from fireworkbench.cases._inputs import Choice as Choice
from fireworkbench.cases._inputs import Count as Count
from fireworkbench.cases._inputs import Curve
from fireworkbench.cases._inputs import CurveInput as CurveInput
from fireworkbench.cases._inputs import Flag as Flag
from fireworkbench.cases._inputs import Input as Input
from fireworkbench.cases._inputs import Quantities as Quantities
from fireworkbench.cases._inputs import Quantity as Quantity
from fireworkbench.cases._inputs import Rows as Rows
from fireworkbench.cases._inputs import Subset as Subset
from fireworkbench.cases._inputs import Text as Text
from fireworkbench.cases._numerals import Stored as Stored
from fireworkbench.cases._numerals import in_doubt as in_doubt
from fireworkbench.cases._numerals import numeral as numeral
from fireworkbench.cases._released import released_labels as released_labels
from fireworkbench.cases._units import is_load_unit as is_load_unit
from fireworkbench.cases._units import is_unit as is_unit
from fireworkbench.cases._units import plain_unit as plain_unit
from fireworkbench.cases._units import unit_factor as unit_factor

__all__ = [
    "Case",
    "Curve",
    "choice",
    "count",
    "curve",
    "flag",
    "quantities",
    "quantity",
    "rows",
    "subset",
    "text",
]
