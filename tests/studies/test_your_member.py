"""The page's case on the core: its false passes, its stored cases and its lesson."""

from pathlib import Path

import numpy as np
import pytest

from fireworkbench import InputError, files, members
from fireworkbench.answers import answers_of, final
from fireworkbench.assessment import Compartment, Loads, assess
from fireworkbench.cases import Curve
from fireworkbench.studies.your_member import Case, assess_member, check_member, design_member
from fireworkbench.studies.your_member._analysis import task_of
from fireworkbench.studies.your_member._case_kinds import KINDS

STORED = Path(__file__).parents[1] / "format_1" / "your_member.assessment.toml"
# The defaults of format 1, for which each of the false passes below was found.
FORMER = {"permanent_load": 900, "imposed_load": 400, "permanent_moment": 28, "imposed_moment": 12}
ONE_FIRE_LOAD = [{"variable": "fire_load"}]


def assessed(**inputs):
    return final(assess_member(Case(**inputs)))


def codes(answer):
    return [notice.code for notice in answer.notices]


@pytest.mark.parametrize("kind", KINDS)
def test_each_default_member_passes_at_20_degrees_and_can_be_written_up(kind, check_answer):
    result = assessed(member=kind, fire="iso834", required_time=30, samples=200)
    answer = result.answer()
    check_answer(answer)
    values = {value.key: value.value for value in answer.values}
    assert 0.25 < values["cold_utilisation"] <= 1
    assert answer.drawing is not None
    assert {"load_model", "model", "permanent"} <= set(result.case.variables().names)


@pytest.mark.parametrize(
    "inputs",
    [
        {"member": "slab", "cover": 22, "use": "residential"},
        {
            "profile": "IPE 600",
            "length": 2000,
            "permanent_load": 2400,
            "imposed_load": 900,
            "protection": 42,
            "eccentricity": 0,
        },
        {"protection": 46},
        {"use": "warehouse", "protection": 60, "permanent_load": 400, "imposed_load": 900},
        {"sprinklers": True, "permanent_load": 1250, "imposed_load": 500, "protection": 60},
        {"protection": 0, "opening_factor": 0.2, "thermal_inertia": 100, "fire_load": 30},
        {"floor_area": 5000, "protection": 55},
        {"use": "own", "protection": 100},
        {"member": "steel_beam", "protection": 60, "permanent_load": 300},
        {"member": "steel_beam", "protection": 60, "permanent_moment": 300},
    ],
)
def test_these_get_no_pass(inputs):
    assert assessed(**inputs, samples=600).verdict in ("fail", "withheld")


def test_a_mean_fire_from_a_file_does_not_pass_where_the_random_fire_fails():
    times = np.arange(0, 241, 2.0)
    gas = Case(opening_factor=0.04, fire_load=160).gas()(times)
    column = FORMER | {"member": "rc_column", "permanent_load": 1200, "samples": 1000}
    assert assessed(**column, fire="measured", fire_curve=Curve(times, gas)).verdict != "pass"


def test_the_case_gives_the_answer_of_the_core():
    column = members.SteelColumn(
        "HEB 220", 4000, 355, members.Protection.spray(25), eccentricity=10, axis="weak"
    )
    direct = assess(column, Loads(740, 280), Compartment(28, 15, 3.1, 30, 1.8))
    first, finished = check_member(Case())
    assert (first.verdict, first.curve.analyses) == (None, 0)
    assert finished.point == direct.point
    assert finished.alpha["model"] == direct.alpha["resistance_model"]


def test_a_value_that_is_given_chooses_its_way_of_entry():
    case = Case(opening_factor=0.08, fire_load=200, conductivity=0.2)
    for each in case, Case().replace(opening_factor=0.08, fire_load=200, conductivity=0.2):
        assert (each.gas().opening_factor, each.gas().fire_load) == (0.08, 200)
        assert task_of(each).member.protection.conductivity == 0.2
    assert Case(floor_area=5000).target_beta == pytest.approx(2.79, abs=0.01)


def test_a_changed_row_replaces_the_default_of_the_core():
    def row(name, table, **changes):
        rows = [r.replace(**changes) if r.variable == name else r for r in getattr(Case(), table)]
        return task_of(Case(**{table: rows})).scenario().rows

    assert row("permanent", "load_variables", cov=0.2)["permanent"].distribution.sd == 148
    assert row("fire_load", "fire_variables", bias=1.5)["fire_load"].mean == 630
    # The law of hot strength has a median of 1.16 f_yk, so a true mean of f_yk is 355/1.163.
    weaker = row("steel_strength", "steel_column_variables", bias=1)["yield_strength"]
    assert weaker.mean == pytest.approx(355 / 1.163)


def test_a_stored_case_keeps_its_values_and_says_what_it_lacked():
    case = files.load_case(STORED, Case)
    assert (case.permanent_load, case.floor_area, case.gas().fire_load) == (900, 1000, 160)
    assert task_of(case).member.protection.conductivity == 0.12
    answer = final(answers_of(assess_member, case))
    lacked = next(notice for notice in answer.notices if notice.code == "case.not_given")
    assert "Room height = 3.1 m" in lacked
    for use in "residential", "warehouse":
        notices = task_of(case.replace(use=use)).notices
        assert [notice.code for notice in notices] == ["fire_load.stored_default"]


def test_a_solved_value_appears_as_solved():
    result = assessed(solve_for="load", protection=40, samples=500)
    answer, checked = result.answer(), result.checks[-1].case
    assert checked.permanent_load + checked.imposed_load == pytest.approx(result.value)
    assert checked.permanent_load / checked.imposed_load == pytest.approx(740 / 280)
    assert answer.solved == {name: getattr(checked, name) for name in answer.solved}
    assert (len(answer.solved), answer.verdict) == (2, "pass")


@pytest.mark.parametrize("solve_for", ["nothing", "size"])
def test_a_rare_fire_needs_no_resistance(solve_for):
    rare = {"sprinklers": True, "consequence_class": "RC1", "samples": 200}
    answer = assessed(**rare, solve_for=solve_for).answer()
    assert answer.sentence.startswith("No fire resistance is needed")
    assert answer.verdict is None


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"profile": "HEB 999"}, "profile"),
        ({"member": "slab", "thickness": 80, "cover": 90}, "cover"),
        ({"member": "rc_column", "width": 150, "cover": 70}, "cover"),
        ({"member": "composite_column", "encasement": 10, "bar_position": "corners"}, "encasement"),
        ({"member": "composite_column", "profile": "SHS 200x200x10"}, "profile"),
        ({"load_variables": [{"variable": "model"}] * 3}, "load_variables"),
        ({"room_length": 20, "opening_factor": 0.04}, "opening_factor"),
        ({"window_height": 4}, "window_height"),
        ({"fire": "measured"}, "fire_curve"),
    ],
)
def test_bad_input_is_named(inputs, field):
    with pytest.raises(InputError) as caught:
        Case(**inputs)
    assert caught.value.field == field


def test_a_search_needs_an_unknown():
    with pytest.raises(InputError, match="solve_for"):
        next(design_member(Case()))


def test_the_tasks_are_answered_truly(task_answers):
    protection, after, cold, broken = task_answers("6_your_member")
    sprinklered = assessed(sprinklers=True)
    assert sprinklered.verdict == "pass"
    assert protection == [
        f"{assessed(solve_for='size').value:g} mm",
        f"{sprinklered.case.target_beta:.2f}",
        f"{sprinklered.point.beta:.1f}",
    ]
    curve = assessed(member="rc_column", samples=1500).curve
    early = np.interp(Case().gas().peak_time, curve.times, curve.beta)
    assert [early, curve.beta[-1]] == pytest.approx([float(beta) for beta in after], abs=0.15)
    overloaded = assessed(sprinklers=True, protection=60, permanent_load=1000).answer()
    assert ([overloaded.verdict], codes(overloaded)[0]) == (cold, "cold.fails")
    honest, narrow = assessed(protection=45), assessed(protection=45, fire_variables=ONE_FIRE_LOAD)
    assert (honest.verdict, narrow.verdict) == ("fail", "pass")
    betas = [honest.point.beta, narrow.point.beta]
    assert betas == pytest.approx([float(beta) for beta in broken], abs=0.03)
