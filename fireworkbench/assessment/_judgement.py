"""The reasons, other than β, that bear on a verdict."""

from dataclasses import replace

from fireworkbench._errors import collect_notices
from fireworkbench._notice import Notice, of_weight
from fireworkbench.assessment._code_check import (
    cold_check,
    cold_notices,
    duration_notices,
    fire_check,
    for_a_fire_that_is_known,
    time_notices,
)
from fireworkbench.assessment._described import (
    described_loads,
    described_member,
    implausible_notices,
)
from fireworkbench.assessment._loads import fire_effect
from fireworkbench.assessment._member_variables import double_counting_notices
from fireworkbench.assessment._scenario import Scenario, cold_time
from fireworkbench.members import CodeCheck

_SECONDARY_SOURCES = Notice(
    "The clauses and coefficients of the standards were taken from secondary sources. Check them "
    "against your own copy and your national annex.",
    "standards.unconfirmed",
    "assumption",
)


def _model_notices(scenario: Scenario) -> list[Notice]:
    """The ranges of the fire's model and of the member's, judged in one typical fire."""
    member, rows = scenario.member, scenario.rows
    with collect_notices():
        fire = scenario.fire.typical_fire(rows)
        load = fire_effect(scenario.loads, member.unit).value
        of_member = member.notices(load, fire, scenario.time or cold_time(member, fire))
        of_fire = scenario.fire.notices(rows, scenario.given)
    return for_a_fire_that_is_known([*duration_notices(fire, scenario.time), *of_fire, *of_member])


def _check_notices(check: CodeCheck) -> list[Notice]:
    """β covers one way to fail. The Eurocode's check also has others, such as insulation."""
    advice = "β does not cover this. Change the member until it meets this criterion too."
    return [
        Notice(f"{sentence} {advice}", "code_check.other_criterion", "withhold")
        for sentence in check.unmet
    ]


def _described_notices(scenario: Scenario) -> list[Notice]:
    """The reasons to withhold a pass from the member and the loads that `variables` describe."""
    member, loads = described_member(scenario), described_loads(scenario)
    if member is scenario.member and loads == scenario.loads:
        return []
    found = cold_notices(cold_check(member, loads))
    if member is not scenario.member:
        found += _check_notices(fire_check(member, loads, scenario.fire, scenario.time))
        found += _model_notices(replace(scenario, member=member, loads=loads))
    return of_weight(found, "withhold")


def scenario_notices(
    scenario: Scenario, cold: CodeCheck, check: CodeCheck, *, time_is_stated: bool
) -> list[Notice]:
    """All that limits trust in β, with the reasons to withhold a pass first."""
    found = [
        *cold_notices(cold),
        *time_notices(scenario.fire, scenario.time, stated=time_is_stated),
        *double_counting_notices(scenario.member, scenario.rows, scenario.given),
        *_check_notices(check),
        *_model_notices(scenario),
        *implausible_notices(scenario),
        _SECONDARY_SOURCES,
    ]
    known = {notice.code for notice in of_weight(found, "withhold")}
    found += [
        Notice(
            f"This holds for the means of the variables that you gave. {text}",
            text.code,
            "withhold",
        )
        for text in _described_notices(scenario)
        if text.code not in known
    ]
    if scenario.loads.use is None and scenario.loads.imposed and "imposed" not in scenario.given:
        text = (
            "The imposed load is taken to be that of an office, of which about a fifth is present "
            "in a fire. For storage, give the loads their use, such as use='warehouse'."
        )
        found.append(Notice(text, "loads.office"))
    return [*of_weight(found, "withhold"), *of_weight(found, "caution", "assumption")]
