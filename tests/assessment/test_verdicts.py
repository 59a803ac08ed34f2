"""A pass means a pass."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fireworkbench import InputError, members, work
from fireworkbench.assessment import Compartment, Loads, assess, code_check, design
from fireworkbench.charts import Line
from fireworkbench.physics import fires
from fireworkbench.reliability import Lognormal, Normal
from validation.assessment import CASES, OFFICE, plain_beta

COLUMN = members.SteelColumn("HEB 240", 3500, 355, members.Protection.spray(70))
LOADS = Loads(700, 300)
HOT = fires.Tabulated([0, 10, 40], [20, 700, 950])


def reasons(result):
    return [notice.code for notice in result.notices if notice.weight == "withhold"]


@pytest.mark.parametrize(
    ("kind", "samples"),
    [
        ("steel_column", 8000),
        ("steel_beam", 8000),
        ("timber_column", 8000),
        ("timber_beam", 8000),
        ("slab", 300),
    ],
)
def test_agrees_with_plain_monte_carlo(kind, samples, check_answer):
    """`python -m validation.assessment` has larger samples, and the three slow members."""
    member, loads, _ = CASES[kind]
    result = assess(member, loads, OFFICE, samples=4000 if samples > 1000 else 1000)
    _, low, high = plain_beta(member, result.variables, samples)
    assert low < result.interval[1]
    assert result.interval[0] < high
    assert (np.diff(result.curve.beta[np.isfinite(result.curve.beta)]) <= 0).all()
    assert sum(value**2 for value in result.alpha.values()) == pytest.approx(1)
    check_answer(result.answer())


def test_the_response_surface_is_corrected_by_the_full_model(monkeypatch):
    """A quick member is given a coarse model that is wrong, and is then taken for a slow one."""
    member, loads, _ = CASES["steel_beam"]
    direct = assess(member, loads, OFFICE)
    monkeypatch.setattr(members.SteelBeam, "coarse", lambda self: replace(self, yield_strength=300))
    corrected = assess(member, loads, OFFICE)
    assert corrected.point.error < 0.25
    assert corrected.interval[0] < direct.beta < corrected.interval[1]


def test_a_sound_column_passes_beside_the_eurocode_check():
    result = assess(COLUMN, LOADS, OFFICE)
    assert (result.verdict, reasons(result)) == ("pass", [])
    assert result.code_check.utilisation == code_check(COLUMN, LOADS, OFFICE).utilisation
    assert f"utilisation of {result.code_check.utilisation:.2f}" in result.answer().sentence


@pytest.mark.parametrize(
    ("loads", "fire", "code"),
    [
        (Loads(1700, 300), OFFICE, "cold.fails"),
        (Loads(0.7, 0.3), OFFICE, "units.load"),
        (LOADS, HOT, "fire.cut_short"),
    ],
)
def test_the_check_inside_an_assessment_withholds_as_code_check_does(loads, fire, code):
    result = assess(COLUMN, loads, fire, target=0)
    for check in result.code_check, code_check(COLUMN, loads, fire):
        assert (check.verdict, reasons(check)) == ("withheld", [code])
    assert "The check gives no pass." in result.answer().sections[0].text


@pytest.mark.parametrize(
    ("loads", "fire", "options", "code"),
    [
        (Loads(1700, 300), replace(OFFICE, sprinklers=True), {}, "cold.fails"),
        (Loads(0.7, 0.3), OFFICE, {}, "units.load"),
        (LOADS, replace(OFFICE, use="warehouse", sprinklers=True), {}, "fire_load.not_stated"),
        (LOADS, replace(OFFICE, fire_load=60), {}, "parametric.fire_load"),
        (LOADS, replace(OFFICE, window_width=60, window_height=3), {}, "parametric.opening_factor"),
        (LOADS, replace(OFFICE, thermal_inertia=4000), {}, "parametric.thermal_inertia"),
        (LOADS, replace(OFFICE, use="library"), {"time": 30}, "fire.before_burnout"),
        (LOADS, HOT, {"target": 2}, "fire.cut_short"),
        (LOADS, HOT, {"target": 2, "time": 60}, "fire.cut_short"),
        (LOADS, fires.Tabulated([0, 3], [20, 150]), {"target": 2}, "fire.cut_short"),
        (LOADS, fires.ISO834, {"target": 2, "time": 1.5}, "units.short_time"),
        (
            LOADS,
            OFFICE,
            {"variables": {"yield_strength": Lognormal(410, cov=0.07)}},
            "variables.counted_twice",
        ),
    ],
)
def test_a_high_beta_is_not_enough(loads, fire, options, code):
    result = assess(COLUMN, loads, fire, samples=500, **options)
    assert result.point.against(result.target) == "pass"
    assert result.verdict == result.answer().verdict == "withheld"
    assert code in reasons(result)
    assert "No pass is given" in result.answer().sentence


@pytest.mark.filterwarnings("error")
def test_a_stated_fire_load_lets_a_warehouse_pass():
    warehouse = replace(OFFICE, use="warehouse", sprinklers=True)
    assert assess(COLUMN, LOADS, replace(warehouse, fire_load=600)).verdict == "pass"
    assert assess(COLUMN, LOADS, warehouse, variables={"fire_load": 600}).verdict == "pass"
    relative = {"fire_load": lambda mean: Normal(mean, cov=0.2)}
    assert assess(COLUMN, LOADS, warehouse, variables=relative).verdict == "withheld"


def test_the_eurocode_check_withholds_for_the_same_reasons():
    assert code_check(COLUMN, LOADS, fires.ISO834, time=60).verdict == "pass"
    assert code_check(COLUMN, Loads(1700, 300), fires.ISO834, time=30).verdict == "withheld"
    assert code_check(COLUMN, LOADS, HOT).verdict == "withheld"
    assert code_check(COLUMN, LOADS, Compartment(50, 20, 3, 60, 2)).verdict == "withheld"


def test_a_slab_that_does_not_insulate_gets_no_pass():
    slab = members.ConcreteSlab(thickness=80, cover=30, bar_diameter=12, bar_spacing=100)
    result = assess(slab, Loads(1.5), fires.ISO834, time=90, target=1, samples=200)
    assert (result.verdict, reasons(result)) == ("withheld", ["code_check.other_criterion"])


def test_a_curve_says_whether_it_has_scatter():
    times = np.linspace(0, 240, 121)
    table = fires.Tabulated(times, fires.Parametric(0.04, 200, 1160)(times))
    member = replace(COLUMN, protection=members.Protection.spray(40))
    random, fixed = (
        assess(member, LOADS, table, target=2, variables=v) for v in ({}, {"model_factor": 1})
    )
    assert random.interval[1] < fixed.interval[0]
    assert "fire.no_scatter" in [notice.code for notice in fixed.notices]


def test_no_verdict_is_given_while_the_interval_holds_the_target():
    beta = assess(COLUMN, LOADS, OFFICE).beta
    assert assess(COLUMN, LOADS, OFFICE, target=beta).verdict == "withheld"
    assert assess(COLUMN, LOADS, fires.ISO834, time=60).verdict is None


@settings(max_examples=12, deadline=None, derandomize=True)
@given(
    kind=st.sampled_from(["steel_column", "steel_beam", "timber_beam"]),
    length=st.floats(8, 60),
    window_width=st.floats(4, 35),
    fire_load=st.floats(250, 900),
    share=st.floats(0.3, 1.1),
    more=st.floats(1.05, 2),
)
def test_more_load_or_more_fuel_never_helps(kind, length, window_width, fire_load, share, more):
    member, full, _ = CASES[kind]
    room = Compartment(length, 12, 3.1, window_width, 1.8, fire_load=fire_load)

    def assessed(load=1.0, fuel=1.0):
        loads = Loads(load * share * full.permanent, load * share * full.imposed)
        return assess(member, loads, replace(room, fire_load=fuel * fire_load), samples=400)

    before = assessed()
    for after in assessed(load=more), assessed(fuel=more):
        assert after.interval[0] <= before.interval[1]
        assert not (before.verdict == "fail" and after.verdict == "pass")


@pytest.mark.parametrize("solve_for", ["protection", "load"])
def test_a_solved_value_passes_and_a_slightly_bolder_one_does_not(solve_for, check_answer):
    member = replace(COLUMN, protection=members.Protection.spray(30))
    solved = design(member, Loads(900, 500), OFFICE, solve_for=solve_for)
    assert solved.result.verdict == "pass"
    assert assess(solved.member, solved.loads, OFFICE, seed=7).beta > OFFICE.target_beta
    if solve_for == "load":
        bolder = solved.member, Loads(1.15 * solved.loads.permanent, 1.15 * solved.loads.imposed)
    else:
        bolder = (
            replace(member, protection=members.Protection.spray(solved.value - 3)),
            solved.loads,
        )
    assert assess(*bolder, OFFICE).verdict == "fail"
    check_answer(solved.answer())


def test_design_keeps_to_the_check_at_20_degrees():
    sprinklered = replace(OFFICE, sprinklers=True)
    solved = design(COLUMN, LOADS, sprinklered, solve_for="load", samples=500)
    assert 0.99 < solved.result.cold_check.utilisation <= 1
    overloaded = design(COLUMN, Loads(1700, 300), sprinklered, solve_for="protection", samples=500)
    assert overloaded.value is None
    assert "fails its check at 20 °C" in overloaded.answer().sentence


def test_design_refuses_to_solve_for_a_variable_that_is_fixed():
    with pytest.raises(InputError, match="function of the nominal value"):
        design(COLUMN, LOADS, OFFICE, solve_for="protection", variables={"protection": 30})


def test_a_seed_gives_the_same_answer_on_any_executor_and_after_a_stop(tmp_path):
    whole = assess(COLUMN, LOADS, OFFICE, seed=3)
    with ThreadPoolExecutor(1) as executor:
        assert assess(COLUMN, LOADS, OFFICE, seed=3, executor=executor).point == whole.point

    class StopsEarly(ThreadPoolExecutor):
        left = 7

        def submit(self, *arguments):
            self.left -= 1
            if self.left < 0:
                raise KeyboardInterrupt
            return super().submit(*arguments)

    path = tmp_path / "checkpoint"
    with StopsEarly(1) as executor, pytest.raises(KeyboardInterrupt), work.checkpointing(path, "a"):
        assess(COLUMN, LOADS, OFFICE, seed=3, executor=executor)
    with work.checkpointing(path, "a") as resumed:
        assert assess(COLUMN, LOADS, OFFICE, seed=3).point == whole.point
    assert resumed > 0


def test_the_chart_goes_on_to_the_final_beta_after_a_start_that_is_only_a_bound():
    result = assess(replace(COLUMN, protection=members.Protection.spray(40)), Loads(200), OFFICE)
    assert result.curve.points[1].beta is None
    (line,) = (layer for layer in result.answer().charts[0].layers if isinstance(layer, Line))
    assert line.y[-1] == pytest.approx(result.beta, abs=0.01)
