"""Inputs that an engineer might type, and that must give neither a false pass nor a crash."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy.special import ndtr

from fireworkbench import InputError, members
from fireworkbench.assessment import Compartment, Loads, assess, code_check, design
from fireworkbench.assessment._estimates import point_of
from fireworkbench.assessment._scenario import Scenario
from fireworkbench.physics import fires
from fireworkbench.reliability import Gamma, Normal
from fireworkbench.studies import your_member
from validation.assessment import OFFICE

COLUMN = members.SteelColumn("HEB 240", 3500, 355, members.Protection.board(50))
LOADS = Loads(700, 300)
SLAB = members.ConcreteSlab(thickness=200, cover=25, bar_diameter=12, bar_spacing=150)
CONCRETE = members.ConcreteColumn(width=340, length=4000, cover=35, bar_diameter=20)
JOIST = members.TimberBeam(200, 600, 24)
RATING = {"time": 30, "target": 1.5, "samples": 200}


@dataclass
class Ties:
    count: int
    strength: float
    exposure: float = 1.0

    def resistance(self, fire, times):
        left = np.exp(-self.exposure * np.asarray(times) / 60)
        return sum(self.strength * left for _ in range(self.count))


def reasons(result):
    return [notice.code for notice in result.notices if notice.weight == "withhold"]


@pytest.mark.parametrize(
    ("member", "loads", "code"),
    [
        (COLUMN, Loads(0.7, 300), "units.load"),
        (COLUMN, Loads(5, 300), "units.load"),  # 5000 kN would crush it
        (COLUMN, Loads(700, 0.3), "units.load"),
        (replace(COLUMN, ends="fixed", eccentricity=400), LOADS, "column.fixed_eccentricity"),
        (replace(COLUMN, profile="UC 356x406x634"), Loads(7000, 3000), "steel.thick_plate"),
        (replace(SLAB, bar_spacing=15), Loads(60, 30), "units.bar_spacing"),
        (replace(CONCRETE, length=400), LOADS, "units.length"),
        (replace(CONCRETE, eccentricity=0.15), LOADS, "units.eccentricity"),
        (replace(CONCRETE, imperfection=0.01), LOADS, "column.too_straight"),
        (Ties(2, 3000), LOADS, "units.short_time"),
    ],
)
def test_a_doubtful_input_gets_no_pass(member, loads, code):
    check = code_check(member, loads, fires.ISO834, 1.5 if code == "units.short_time" else 30)
    assert (check.verdict, reasons(check)) == ("withheld", [code])


def test_a_thick_plate_passes_with_its_own_strength():
    column = replace(COLUMN, profile="UC 356x406x634", yield_strength=335)
    assert code_check(column, Loads(7000, 3000), fires.ISO834, 30).verdict == "pass"


@pytest.mark.parametrize(
    ("loads", "k_mod"),
    [(Loads(130), 0.6), (Loads(110, 10), 0.6), (Loads(40, 80, use="warehouse"), 0.7)],
)
def test_timber_is_weaker_under_a_load_that_lasts(loads, k_mod):
    result = assess(JOIST, loads, fires.ISO834, **RATING)
    assert result.cold_check.resistance == pytest.approx(k_mod / 1.25 * 24 * 200 * 600**2 / 6e6)
    assert "cold.fails" in reasons(result)


@pytest.mark.parametrize(
    ("variables", "code"),
    [
        ({"permanent": Normal(1, cov=0.1)}, "units.load"),
        ({"imposed": Gamma(0.2, cov=1.1)}, "units.load"),
        ({"permanent": Normal(1600, cov=0.02)}, "cold.fails"),
        ({"length": 350}, "units.length"),
        ({"conductivity": 0.02}, "steel.cold_conductivity"),
        ({"model_factor": 0.1}, "variables.implausible"),
        ({"resistance_model": 10}, "variables.implausible"),
    ],
)
def test_variables_do_not_get_round_the_checks(variables, code):
    result = assess(COLUMN, LOADS, fires.ISO834, variables=variables, **RATING)
    assert (result.verdict, reasons(result)) == ("withheld", [code])


def test_usual_variables_withhold_nothing():
    variables = {"permanent": Normal(735, cov=0.1), "imposed": 0, "protection": 45}
    assert assess(COLUMN, LOADS, fires.ISO834, variables=variables, **RATING).verdict == "pass"


def test_a_travelling_fire_is_not_passed_before_it_arrives():
    hall = Compartment(100, 40, 3, 200, 2)
    thin = replace(COLUMN, protection=members.Protection.spray(15))
    result = assess(thin, LOADS, hall, **RATING)
    assert (result.verdict, reasons(result)) == ("withheld", ["fire.before_burnout"])
    in_mm = assess(thin, LOADS, hall, variables={"member_height": 30}, samples=200)
    assert "variables.implausible" in reasons(in_mm)


def test_a_fire_that_is_too_long_or_too_short_gets_no_pass():
    assert "fire.too_long" in reasons(code_check(COLUMN, LOADS, Compartment(20, 12, 3, 1, 1)))
    in_hours = fires.Tabulated([0, 0.2, 1, 2], [20, 900, 1000, 100])
    assert reasons(code_check(COLUMN, LOADS, in_hours)) == ["units.short_fire"]


def test_the_working_of_a_natural_fire_is_at_the_peak_of_the_steel():
    check = code_check(replace(COLUMN, protection=members.Protection.spray(20)), LOADS, OFFICE)
    gas = next(step.value for step in check.steps if step.symbol == "θ_g")
    # Steel stops heating when the gas has cooled to about its own temperature.
    assert gas == pytest.approx(check.temperature, abs=40)


def test_spalling_is_not_lost_in_the_samples():
    def sampled(member, variables):
        scenario = Scenario.of(member, Loads(20), fires.ISO834, 60, variables)
        return scenario.members(np.outer([-2, 0, 2], np.ones(len(scenario.names))))

    spalled = replace(SLAB, spalling_depth=5)
    random = sampled(spalled, {"spalling_depth": Normal(10, sd=6), "moisture": Normal(1.5, sd=1)})
    assert random.spalling_depth == pytest.approx([0, 10, 22])
    assert sampled(spalled, {"spalling_depth": 12}).spalling_depth == pytest.approx([12] * 3)
    # The cover of top bars does not limit what the soffit loses.
    hogging = replace(SLAB, bending="hogging", spalling_depth=60)
    assert sampled(hogging, {}).spalling_depth == pytest.approx([60] * 3)


def test_a_wide_margin_gives_a_bound():
    point = point_of(1e-6, (2e-5 / 1.96) ** 2, 1)
    assert point.beta is None
    assert ndtr(-point.interval[0]) == pytest.approx(2.1e-5, rel=1e-3)
    assert point_of(1e-6, (2e-5 / 1.96) ** 2, -1).interval == (-np.inf, -2.5)


def test_design_goes_on_to_a_size_that_the_model_covers():
    sprinklered = replace(OFFICE, sprinklers=True)
    solved = design(JOIST, Loads(10, 5), sprinklered, solve_for="width", samples=200)
    assert solved.result.verdict == "pass"
    narrower = replace(JOIST, width=solved.value - 5)
    assert reasons(assess(narrower, Loads(10, 5), sprinklered, samples=200)) == ["timber.cooling"]


def test_design_solves_for_counts_and_for_fields_that_weaken():
    exact = {"permanent": Normal(100, sd=10), "load_model": 1, "resistance_model": 1}
    options = {"time": 60, "target": 2, "variables": exact}  # so the ties must carry 120
    solved = design(Ties(2, 100), Loads(100), fires.ISO834, solve_for="count", **options)
    assert solved.value == solved.member.count == 4
    solved = design(Ties(2, 100), Loads(100), fires.ISO834, solve_for="exposure", **options)
    assert solved.value == pytest.approx(np.log(200 / 120), rel=0.01)


def test_a_distribution_in_a_field_is_explained():
    with pytest.raises(InputError, match="variables="):
        assess(Ties(2, Normal(900, cov=0.1)), LOADS, fires.ISO834, **RATING)


def test_results_can_be_pickled():
    options = RATING | {"variables": {"permanent": lambda nominal: Normal(nominal, cov=0.05)}}
    case = your_member.Case(member="timber_beam", solve_for="load", samples=200, fire="iso834")
    with ThreadPoolExecutor(1) as executor:
        solved = design(
            JOIST, Loads(40, 40), fires.ISO834, solve_for="load", executor=executor, **options
        )
    for result in solved, list(your_member.design_member(case))[-1]:
        assert pickle.loads(pickle.dumps(result)).answer().sentence == result.answer().sentence


def test_an_input_of_another_kind_of_member_counts_or_is_named():
    beam = your_member.Case(member="concrete_beam", bars_across=2, bar_diameter=12)
    assert (beam.beam_bars, beam.column_bar_diameter, beam._idle) == (2, 12, [])
    assert your_member.Case(member="slab", depth=120).thickness == 120
    result = list(your_member.check_member(your_member.Case(required_time=240, samples=200)))[-1]
    (notice,) = (one for one in result.answer().notices if one.code == "case.no_effect")
    assert "required_time" in notice
