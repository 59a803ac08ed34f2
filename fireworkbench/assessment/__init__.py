"""How safe is this member in this fire?

A `Compartment` gives the fire, its uncertainties and the target. `assess` gives the reliability
index β of any member in any fire, `code_check` is the Eurocode's own check, and `design` finds
what just meets the target.
"""

from fireworkbench.assessment._assess import Task as Task
from fireworkbench.assessment._assess import assess
from fireworkbench.assessment._assessment import Assessment as Assessment
from fireworkbench.assessment._code_check import code_check
from fireworkbench.assessment._compartment import Compartment
from fireworkbench.assessment._compartment import room_steps as room_steps
from fireworkbench.assessment._compartment import target_steps as target_steps
from fireworkbench.assessment._design import design
from fireworkbench.assessment._design import design_stages as design_stages
from fireworkbench.assessment._design_result import Design as Design
from fireworkbench.assessment._loads import Loads
from fireworkbench.assessment._room_drawing import room_chart as room_chart
from fireworkbench.assessment._target import CLASS_TARGETS as CLASS_TARGETS
from fireworkbench.assessment._target import allowed_probability as allowed_probability
from fireworkbench.assessment._target import fire_probability as fire_probability
from fireworkbench.assessment._target import no_resistance_sentence as no_resistance_sentence
from fireworkbench.assessment._target import reliability_steps as reliability_steps
from fireworkbench.assessment._target import target_notices as target_notices
from fireworkbench.assessment._target import target_reliability as target_reliability
from fireworkbench.assessment._time_equivalence import RATINGS as RATINGS
from fireworkbench.assessment._time_equivalence import TimeEquivalence as TimeEquivalence
from fireworkbench.assessment._time_equivalence import rating_for as rating_for
from fireworkbench.assessment._time_equivalence import time_equivalence
from fireworkbench.assessment._time_equivalence import (
    time_equivalence_progress as time_equivalence_progress,
)
from fireworkbench.assessment._unknown import Unknown as Unknown
from fireworkbench.assessment._uses import USES as USES

__all__ = ["Compartment", "Loads", "assess", "code_check", "design", "time_equivalence"]
