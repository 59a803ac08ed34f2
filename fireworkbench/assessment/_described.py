"""The member and the loads that the user's variables describe, where those are not the nominal.

β follows the variables, but the checks at 20 °C and of ranges follow the nominal values. So a
variable that lies far from its nominal value must be checked too.
"""

from dataclasses import replace

from fireworkbench._notice import Notice
from fireworkbench.assessment._fields import with_fields
from fireworkbench.assessment._fires import fire_path
from fireworkbench.assessment._load_effect import NAMES
from fireworkbench.assessment._loads import Loads, load_variables
from fireworkbench.assessment._member_variables import nominal_values
from fireworkbench.assessment._own_member import OwnMember
from fireworkbench.assessment._scenario import Scenario
from fireworkbench.members import Member

_BIAS = 0.15  # a mean that is this close to the nominal value still describes it
_STRENGTH_BIAS = 0.7  # a mean strength may lie this far above a characteristic one
# The lowest mean, the highest mean and the unit of each variable that has no nominal value.
_FIRE_MEANS = {
    "combustion_efficiency": (0.5, 1.0, ""),
    "open_fraction": (0.0, 1.0, ""),
    "heat_release": (0.05, 5.0, " MW/m²"),
    "spread_rate": (1e-4, 0.1, " m/s"),
    "near_field_temperature": (700.0, 1500.0, " °C"),
    "model_factor": (0.5, 10.0, ""),
}
_MODEL_MEANS = {"load_model": (0.7, 3.0, ""), "resistance_model": (0.3, 1.5, "")}


def described_member(scenario: Scenario) -> Member:
    """The member with the mean of each such variable. It is the scenario's own if there is none."""
    member, means = scenario.member, {}
    for name, nominal in nominal_values(member).items():
        is_field = name not in NAMES and name not in scenario.fire_names
        if not is_field or name not in scenario.given or name.endswith("_epsilon"):
            continue
        row, size = scenario.rows[name], abs(nominal or 0)
        above = _STRENGTH_BIAS if name.endswith(("strength", "modulus")) else _BIAS
        is_scatter = row.is_random and abs(row.mean) < 1e-9
        if not is_scatter and (
            nominal is None or not -_BIAS * size <= row.mean - nominal <= above * size
        ):
            means[name] = row.mean
    if means and isinstance(member, OwnMember):
        return replace(member, own=with_fields(member.own, means))
    return with_fields(member, means)


def described_loads(scenario: Scenario) -> Loads:
    """The characteristic loads that suit the means of the loads in a fire."""
    loads = scenario.loads
    permanent, imposed = (max(scenario.rows[name].mean, 0) for name in ("permanent", "imposed"))
    if abs(permanent - loads.permanent) <= _BIAS * loads.permanent:
        permanent = loads.permanent
    if imposed <= loads.imposed and loads.imposed:
        # Only a part of the imposed load is there in a fire.
        usual = load_variables(loads, "")["imposed"].mean
        imposed = loads.imposed * min(imposed / usual, 1)
    if not permanent + imposed:
        return loads
    return replace(loads, permanent=permanent, imposed=imposed)


def implausible_notices(scenario: Scenario) -> list[Notice]:
    """Reasons to withhold a pass, for variables of the fire or the models in the wrong unit."""
    ranges = dict(_FIRE_MEANS)
    if not isinstance(scenario.member, OwnMember):
        ranges |= _MODEL_MEANS
    if (room := getattr(scenario.fire, "room", None)) is not None:
        ranges["position"] = 0, fire_path(room)[0], " m"
        ranges["member_height"] = 0, room.height, " m"
    notices = []
    for name, (low, high, unit) in ranges.items():
        is_given = name in scenario.given and name in scenario.rows
        if not is_given or (name not in NAMES and name not in scenario.fire_names):
            continue
        if not low <= (mean := scenario.rows[name].mean) <= high:
            text = (
                f"The variable {name} has a mean of {mean:g}. The model is meant for {low:g} to "
                f"{high:g}{unit}. Check its value and its unit."
            )
            notices.append(Notice(text, "variables.implausible", "withhold"))
    return notices
