"""Timber beams and columns, against published examples and hand calculations."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fireworkbench import InputError
from fireworkbench._notice import of_weight
from fireworkbench.members import TimberBeam, TimberColumn
from fireworkbench.physics import fires

ISO = fires.ISO834
SHORT = fires.Parametric(opening_factor=0.1, fire_load=120, thermal_inertia=900)
BEAM = TimberBeam(width=200, depth=600, bending_strength=24)
POST = TimberColumn(width=200, depth=200, length=3000, compressive_strength=24, modulus=9600)


def values(check):
    return {step.symbol: step.value for step in check.steps}


def withheld(member, fire=ISO, time=30, effect=10):
    return [notice.code for notice in of_weight(member.notices(effect, fire, time), "withhold")]


@pytest.mark.parametrize(
    ("sizes", "sides", "time", "expected"),
    [((63, 300), 3, 15, (15.75, 31.5, 284.25)), ((133, 400), 4, 30, (28, 77, 344))],
)
def test_reduced_sections_of_the_lvl_handbook(sizes, sides, time, expected):
    found = values(TimberBeam(*sizes, 44, kind="lvl", sides=sides).check_in_fire(1, ISO, time))
    assert [found[symbol] for symbol in ("d_ef", "b_ef", "h_ef")] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("member", "time", "expected"),
    [
        (BEAM, 60, 142.45),
        (TimberBeam(140, 450, 24), 30, 68.812),
        (TimberBeam(100, 250, 24, kind="sawn"), 30, 1.25 * 24 * 38 * 219**2 / 6e6),
        (POST, 30, 367.67),
        (TimberColumn(300, 300, 3500, 24, 9600), 60, 904.39),
        (replace(BEAM, fractile_factor=1, charring_factor=1.5), 40, 142.45 / 1.15),
    ],
)
def test_resistance_in_the_standard_fire_by_hand(member, time, expected):
    assert member.resistance(ISO, time) == pytest.approx(expected, rel=1e-4)
    assert member.check_in_fire(1, ISO, time).resistance == pytest.approx(expected, rel=1e-4)


def test_stability_factors_of_the_lvl_handbook():
    stud = values(TimberColumn(120, 200, 2700, 26, 8000, kind="lvl").check_cold(1))
    assert (stud["λ"], stud["k_c"]) == pytest.approx((1.41, 0.45), abs=0.007)
    # The modulus is the one that gives the book's critical stress, 25.8 MPa.
    modulus = 25.8 * 400 * (0.9 * 5000 + 800) / (0.78 * 77**2)
    beam = TimberBeam(77, 400, 44, restrained=False, span=5000, modulus=modulus)
    assert values(beam.check_cold(1))["k_crit"] == pytest.approx(0.58, abs=0.005)


def test_cold_checks_by_hand():
    design = 0.8 / 1.25
    assert BEAM.check_cold(1).resistance == pytest.approx(design * 24 * 12)
    shear = design * 3.5 * 0.67 * 120_000 / 1.5 / 1e3
    assert replace(BEAM, span=3000).check_cold(1).resistance == pytest.approx(shear * 3 / 4)
    check = replace(POST, eccentricity=30).check_cold(1)
    load, k_c = 1e3 * check.resistance, values(check)["k_c"]
    stress = load / 200**2 / k_c + load * 30 / (200**3 / 6)
    assert stress == pytest.approx(design * 24)


def test_cumulative_char_matches_the_zone_model_of_fsepy():
    char = BEAM.char_depth(lambda minutes: ISO(minutes), [120, 30, 60, 90])
    assert_allclose(char, [85.893, 28.505, 49.738, 68.547], atol=0.05)


def test_charring_stops_with_the_fire_and_never_starts_in_a_cold_room():
    early, late = BEAM.char_depth(SHORT, [SHORT.end_time, 1000])
    assert early == late > 20
    cold = fires.Tabulated([0, 100], [20, 20])
    assert BEAM.resistance(cold, 100) == BEAM.resistance(ISO, 0)


@pytest.mark.parametrize("member", [replace(BEAM, restrained=False, span=9000, modulus=9600), POST])
def test_samples_equal_single_members_and_resistance_never_rises(member):
    loads, factors, times = (
        np.linspace(60, 900, 700),
        np.linspace(0.8, 1.3, 700),
        np.arange(0, 300, 11),
    )
    many = replace(member, charring_factor=factors).resistance(
        fires.Parametric(0.05, loads, 900), times
    )
    for i in (0, 100, 699):
        one, fire = (
            replace(member, charring_factor=factors[i]),
            fires.Parametric(0.05, loads[i], 900),
        )
        assert_allclose(many[i], one.resistance(fire, times), rtol=1e-9)
    assert (np.diff(many) <= 0).all() and many.min() == 0


@pytest.mark.parametrize(("fire", "time"), [(ISO, 10), (ISO, 60), (ISO, 200), (SHORT, 120)])
def test_a_checker_can_repeat_every_step(fire, time, check_answer):
    free = replace(BEAM, restrained=False, span=6000, modulus=9600, sides=4)
    for member in BEAM, free, replace(POST, eccentricity=20, kind="sawn"):
        check_answer(member.check_cold(10).answer())
        check = member.check_in_fire(10, fire, time)
        check_answer(check.answer())
        assert check.resistance == pytest.approx(member.resistance(fire, time))


def test_the_view_shows_the_char():
    parts = dict(BEAM.section_view(ISO, 60).parts)
    assert np.ptp(parts["timber"], axis=0) == pytest.approx([116, 558])
    assert "timber" not in dict(POST.section_view(ISO, 200).parts)


def test_a_column_never_passes_a_fire_that_cools():
    large = TimberColumn(600, 600, 3000, 24, 9600)
    assert large.check_in_fire(10, SHORT, 120).verdict == "withheld"
    assert large.check_in_fire(10, SHORT, 10).verdict == "pass"
    assert large.check_in_fire(10, fires.HYDROCARBON, 60).verdict == "pass"


def test_a_beam_passes_a_cooling_fire_only_within_its_limits():
    assert withheld(BEAM, SHORT, 120) == []
    slow = fires.Parametric(0.02, 150, 2000)
    for beam, fire, effect in [
        (replace(BEAM, width=125), fires.Parametric(0.1, 60, 900), 1),
        (replace(BEAM, restrained=False, span=6000, modulus=9600), SHORT, 1),
        (BEAM, fires.Parametric(0.1, 400, 900), 1),
        (replace(BEAM, width=600), slow, 1),
        (BEAM, SHORT, 0.95 * BEAM.resistance(SHORT, 400)),
    ]:
        assert withheld(beam, fire, 400, effect) == ["timber.cooling"]


@pytest.mark.parametrize(
    ("member", "code"),
    [
        (replace(BEAM, bending_strength=240), "timber.grade"),
        (replace(BEAM, charring_factor=0.7), "timber.below_code"),
        (replace(BEAM, zero_strength_layer=0), "timber.below_code"),
        (replace(BEAM, span=600), "units.length"),
        (replace(POST, modulus=96_000), "timber.grade"),
        (replace(POST, length=300), "units.length"),
        (replace(POST, length=30_000), "column.too_slender"),
    ],
)
def test_a_pass_is_withheld_outside_the_range(member, code):
    assert withheld(member) == [code]


@pytest.mark.parametrize(
    ("field", "attempt"),
    [
        ("width", lambda: replace(BEAM, width=0.2)),
        ("length", lambda: replace(POST, length=3)),
        ("modulus", lambda: replace(POST, modulus=9.6)),
        ("modulus", lambda: replace(POST, modulus=None)),
        ("span", lambda: replace(BEAM, restrained=False)),
        ("kind", lambda: replace(BEAM, kind="oak")),
        ("fire", lambda: BEAM.resistance("ISO 834", 30)),
        ("width", lambda: replace(BEAM, width=[200, 220]).check_in_fire(1, ISO, 30)),
    ],
)
def test_bad_input_names_its_field(field, attempt):
    with pytest.raises(InputError) as refused:
        attempt()
    assert refused.value.field == field
