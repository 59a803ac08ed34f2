"""The beam-column, against closed forms and the rows of the validation table."""

import math
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx

from fireworkbench import InputError, ValidityWarning
from fireworkbench.physics import fires, heat
from fireworkbench.physics.columns import (
    Column,
    Resolution,
    StructuralSection,
    UniformHeating,
    axial_capacity,
    critical_temperature,
    fire_response,
    residual_capacity,
)
from fireworkbench.physics.materials import Concrete, Reinforcement, Steel
from fireworkbench.physics.sections import Section, rectangular_bars
from validation import members

HEB300 = StructuralSection(Section.h_section("HEB 300"), steel=Steel(355), axis="weak")
STIFFNESS = 210_000 * 8563e4  # N mm², from the tables of profiles
SQUARE = StructuralSection(
    Section.reinforced_rectangle(300, 300, bars=rectangular_bars(300, 300, diameter=20, cover=30)),
    concrete=Concrete(35),
    reinforcement=Reinforcement(500),
)
NATURAL = fires.Parametric(opening_factor=0.04, fire_load=200, thermal_inertia=1160, t_lim=20)


def heated(fire, until, **options):
    return heat.section_temperatures(fire, np.arange(0, until + 1.0, 2), SQUARE.section, **options)


@pytest.mark.filterwarnings("ignore::fireworkbench.ValidityWarning")
@pytest.mark.parametrize("group", members.CHECKED + members.REPORTED, ids=lambda g: g.__name__)
def test_validation_rows(group):
    rows = list(group())
    assert rows
    assert [row for row in rows if not (row.passes and math.isfinite(row.result))] == []


@pytest.mark.parametrize(
    ("ends", "buckling_length", "coefficient"),
    [("pinned", 6000, 5 / 384), ("fixed", 3000, 1 / 384), ("cantilever", 12_000, 1 / 8)],
)
def test_elastic_deflections(ends, buckling_length, coefficient):
    beam = fire_response(Column(HEB300, 6000, ends=ends, bow=0), None, 0, lateral_load=2)
    assert beam.deflection[0] == approx(coefficient * 2 * 6000**4 / STIFFNESS, rel=3e-3)
    share = 1000e3 / (math.pi**2 * STIFFNESS / buckling_length**2)
    column = Column(HEB300, 6000, ends=ends, bow=2)
    sway = fire_response(column, None, 1000, resolution=Resolution(layers=100)).deflection[0]
    assert sway == approx(2 * share / (1 - share), rel=3e-3)


@dataclass(frozen=True, eq=False)
class Gradient:
    """From 20 °C to 100 °C at x = −150 mm and still 20 °C at x = 150 mm."""

    times = (0.0, 1.0)

    def at(self, x, y):
        return 20 + np.outer([0, 80], (150 - x) / 300)

    highest_at = at


def test_thermal_bowing():
    curvature = 0.9984e-3 / 300
    for ends, expected in (("pinned", 1 / 8), ("cantilever", 1 / 2), ("fixed", 0)):
        response = fire_response(Column(HEB300, 4000, ends=ends, bow=0), Gradient(), 0)
        assert response.deflection[1] == approx(expected * curvature * 4000**2, rel=1e-3, abs=1e-4)


@pytest.mark.parametrize(("ends", "divisor"), [("pinned", 8), ("fixed", 16), ("cantilever", 2)])
def test_plastic_collapse_of_a_beam(ends, divisor):
    # The load needs 47 % of the plastic moment, which is what 600 °C leaves.
    section, length = StructuralSection(HEB300.section, steel=Steel(355)), 2000
    line_load = divisor * 0.47 * 355 * 1869e3 / length**2
    found = critical_temperature(Column(section, length, ends=ends), 0, lateral_load=line_load)
    # Fixed ends reach the limiting strain before the mechanism is complete, but after their own
    # plastic moment, q L²/12, at 549 °C.
    assert (549 if ends == "fixed" else 597) < found.temperature < 603


def test_the_default_bow_is_the_adverse_one():
    both = axial_capacity(Column(HEB300, 6000, eccentricity=[10, -10])).load
    assert both == approx(axial_capacity(Column(HEB300, 6000, eccentricity=10, bow=6)).load)
    pushed = axial_capacity(Column(HEB300, 6000), lateral_load=[3, -3]).load
    assert pushed[0] == approx(pushed[1])


def test_only_a_column_that_yielded_keeps_a_deflection():
    column = Column(HEB300, 4000)
    peak = critical_temperature(column, 2000).temperature - 3
    heating = UniformHeating([0, 30, 60], [[20, 200, 20], [20, peak, 20]])
    response = fire_response(column, heating, 2000)
    assert response.status.tolist() == ["survived", "survived"]
    (before, _, elastic), (_, hottest, yielded) = response.deflection
    assert elastic == approx(before)
    assert 3 * before < yielded < hottest


def test_a_steel_column_fails_as_it_reaches_its_critical_temperature():
    column, times = Column(HEB300, 4000), np.arange(0, 121.0, 5)
    steel = heat.bare_steel(fires.ISO834, times, section_factor=30)
    response = fire_response(column, UniformHeating(times, steel), 2000)
    critical = critical_temperature(column, 2000).temperature
    assert np.interp(response.failure_time, times, steel) == approx(critical, abs=0.1)
    assert (np.isinf(response.deflection) == (times > response.failure_time)).all()


def test_a_deflection_limit_is_met_exactly():
    # The bow of an elastic column doubles at half the Euler load.
    result = axial_capacity(Column(HEB300, 12_000, bow=10), deflection_limit=10)
    assert result.load == approx(math.pi**2 * STIFFNESS / 12_000**2 / 2e3, rel=3e-3)
    assert result.status == "deflection"


def test_failure_on_loading_and_survival():
    response = fire_response(Column(HEB300, 4000), UniformHeating([0, 9], [20, 300]), [9000, 100])
    assert response.failure_time.tolist() == [0, math.inf]
    assert response.status.tolist() == ["unstable", "survived"]
    assert any("up to 9 min only" in notice for notice in response.notices)
    assert critical_temperature(Column(HEB300, 4000), 9000).temperature == -math.inf


def test_capacity_at_a_time_is_close_to_the_load_that_fails_then():
    column, times = Column(SQUARE, 3500, eccentricity=15), np.array([30, 60, 90, 120])
    field = heated(fires.ISO834, 240)
    loads = axial_capacity(column, field, times).load
    assert fire_response(column, field, loads).failure_time == approx(times, rel=0.05)


def test_a_column_that_outlasts_the_fire_can_fail_as_it_cools():
    column, field = Column(SQUARE, 600), heated(NATURAL, 600)
    burnout = field.times[(NATURAL(field.times) > 21).nonzero()[0][-1] + 1]
    at_peak, at_burnout = axial_capacity(column, field, [NATURAL.peak_time, burnout]).load
    throughout = axial_capacity(column, field)
    least = throughout.load.min()
    assert any("earlier time" in notice for notice in throughout.notices)
    assert least < at_burnout < at_peak
    loads = [(at_peak + at_burnout) / 2, (at_burnout + 3 * least) / 4, 0.9 * least]
    early, late, never = fire_response(column, field, loads).failure_time
    assert NATURAL.peak_time < early < burnout < late < never == math.inf


def test_residual_capacity_of_a_stub():
    # After 600 °C the concrete keeps 0.9 × 0.45 and the bars 1 − 0.04 × 130/140.
    bars = 400 * math.pi
    expected = (90_000 - bars) * 35 * 0.405 + bars * 500 * (1 - 0.04 * 13 / 14)
    unharmed = (90_000 - bars) * 35 + bars * 500
    fires_met = UniformHeating([0, 60, 120], [[20, 20, 20], [20, 600, 20]])
    found = residual_capacity(Column(SQUARE, 150, bow=0), fires_met).load
    assert 1e3 * found == approx([unharmed, expected], rel=5e-3)


def test_what_is_left_out_is_said():
    with pytest.warns(ValidityWarning, match="still heating"):
        residual_capacity(Column(SQUARE, 3000), heated(fires.ISO834, 60))
    with pytest.warns(ValidityWarning, match="other axis"):
        axial_capacity(Column(SQUARE, 3000), heated(fires.ISO834, 60, exposed=["left"]), 60)
    slender = fire_response(Column(SQUARE, 6000), heated(fires.ISO834, 60), 300)
    for words in ("Spalling", "frame", "Creep", "lighter load"):
        assert words in " ".join(slender.notices)
    strong = Column(StructuralSection(HEB300.section, steel=Steel(355)), 4000)
    for words in ("Local buckling", "check the other axis"):
        assert words in " ".join(axial_capacity(strong).notices)


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: Column(HEB300, 4), "length"),
        (lambda: Column(HEB300, 4000, bow=500), "bow"),
        (lambda: Column(HEB300, 4000, ends="free"), "ends"),
        (lambda: Column(HEB300.section, 4000), "section"),
        (lambda: Resolution(stations=1), "stations"),
        (lambda: fire_response(Column(HEB300, 4000), None, -1), "load"),
        (lambda: fire_response(Column(HEB300, 4000), None, math.nan), "load"),
        (lambda: fire_response(Column(HEB300, [4000] * 2), None, [1, 2, 3]), "load"),
        (lambda: fire_response(Column(HEB300, 4000), UniformHeating([5], [20]), 1), "field"),
        (lambda: residual_capacity(Column(HEB300, 4000), None), "field"),
    ],
)
def test_bad_input_is_named(call, field):
    with pytest.raises(InputError) as error:
        call()
    assert error.value.field == field
