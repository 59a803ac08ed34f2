"""Concrete and composite members: against hand calculations, the solver, and their own rules."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from fireworkbench._errors import InputError, ValidityWarning
from fireworkbench.members import CompositeColumn, ConcreteBeam, ConcreteColumn, ConcreteSlab
from fireworkbench.physics import fires
from fireworkbench.physics.sections import Profile

COLUMN = ConcreteColumn(width=300, length=3000, cover=30, bar_diameter=20, eccentricity=10)
ROUND = replace(COLUMN, shape="circle", width=350, bars_round=6)
COMPOSITE = CompositeColumn("HEB 200", length=3500, encasement=40, cover=20, bar_diameter=16)
SLAB = ConcreteSlab(thickness=200, cover=25, bar_diameter=12, bar_spacing=150)
BEAM = ConcreteBeam(width=300, depth=500, cover=35, bar_diameter=20, bars_across=3)
MEMBERS = {"column": COLUMN, "composite": COMPOSITE, "slab": SLAB, "beam": BEAM}
THIN_FLANGES = Profile(depth=300, width=300, web=8, flange=7)
NATURAL = fires.Parametric(0.04, 200, 1160, 20)

each_member = pytest.mark.parametrize("member", MEMBERS.values(), ids=MEMBERS)


def values_of(check):
    return {step.symbol: step.value for step in check.steps}


def codes(notices, *weights):
    return {notice.code for notice in notices if notice.weight in weights}


@each_member
def test_a_batch_gives_what_its_samples_give_alone(member):
    quick, times = member.coarse(), [0, 45, 600]
    samples = {"cover": [22.0, 31.0], "bar_epsilon": [-1.0, 0.5], "moisture": [1.0, 3.0]}
    batch = fires.Parametric(0.04, np.array([150.0, 300.0]), 1160, 20)
    together = pickle.loads(pickle.dumps(replace(quick, **samples))).resistance(batch, times)
    for i in range(2):
        alone = replace(quick, **{name: values[i] for name, values in samples.items()})
        assert together[i] == pytest.approx(alone.resistance(batch.take(i), times))


def test_any_function_of_time_is_a_fire():
    def standard(minutes):
        return 20 + 345 * math.log10(8 * minutes + 1)

    def pair(minutes):
        return np.multiply.outer([1, 0], fires.ISO834(minutes) - 20) + 20

    cold, hot = SLAB.resistance(fires.ISO834, [0, 120])
    assert SLAB.resistance(standard, 120) == pytest.approx(hot, rel=1e-3)
    assert SLAB.resistance(pair, [120])[:, 0] == pytest.approx([hot, cold], rel=1e-3)


@each_member
def test_the_resistance_never_rises_and_has_settled_after_the_cooling_time(member):
    end = NATURAL.end_time + member.cooling_time
    times = np.r_[0, np.geomspace(5, end, 12), min(1.4 * end, fires.LONGEST)]
    resistance = member.coarse().resistance(NATURAL, times)
    assert (np.diff(resistance) <= 0).all()
    assert resistance[-1] == pytest.approx(resistance[-2], rel=0.01)
    assert member.resistance(NATURAL, end) == pytest.approx(resistance[-2], rel=0.05)


def test_a_column_carries_its_resistance_through_the_fire_and_no_more():
    field = COLUMN.temperatures(NATURAL, np.r_[0:180:3, np.geomspace(180, 2999, 80)])
    at_60, at_end = COLUMN.resistance(NATURAL, [NATURAL.peak_time, 2999])
    failure = COLUMN.response(field, [at_60, 0.985 * at_end, 1.015 * at_end]).failure_time
    assert failure[0] == pytest.approx(60, rel=0.02)
    assert failure[1] == math.inf
    assert NATURAL.peak_time < failure[2] < math.inf  # it fails while the gas cools
    assert at_end < 0.9 * at_60


def test_spalling_weakens_and_restraint_strengthens():
    def hot(member, **changes):
        return replace(member.coarse(), **changes).resistance(fires.ISO834, 90)

    for member in MEMBERS.values():
        assert (np.diff(hot(member, spalling_depth=[0, 10, 20])) < 0).all()
    restrained = hot(COLUMN, end_restraint=[0, 0.02, 0.2, 1])
    assert (np.diff(restrained) > 0).all()
    assert restrained[-1] == pytest.approx(hot(COLUMN, ends="fixed"), rel=0.03)


def test_a_spalled_slab_is_a_thinner_slab_with_less_cover():
    spalled, thinner = replace(SLAB, spalling_depth=10), replace(SLAB, thickness=190, cover=15)
    assert spalled.resistance(fires.ISO834, 60) == thinner.resistance(fires.ISO834, 60)
    assert spalled.check_cold(30).resistance == SLAB.check_cold(30).resistance


def test_the_far_tails_of_a_sampled_cover_are_made_to_fit():
    bare = replace(SLAB, spalling_depth=20, cover=[10, 20]).resistance(fires.ISO834, 30)
    assert bare[0] == bare[1]
    # The corner bars of this beam touch each other at a cover of 30 mm.
    narrow = replace(BEAM.coarse(), width=100, bars_across=2, cover=[30, 38])
    assert len(set(narrow.resistance(fires.ISO834, 30))) == 1
    with pytest.raises(InputError, match="do not fit"):
        replace(narrow, cover=[30, 300]).resistance(fires.ISO834, 30)


def test_the_probabilistic_law_of_the_bars_holds_their_overstrength():
    # 1.7 L(logit(1/1.7) + 0.412 − 0.0162 + 0.0002) = 1.156 at 20 °C, and the block is thin.
    force = 754 * 500 * 1.156
    expected = force * (169 - force / (2 * 1000 * 30)) / 1e6
    moment = replace(SLAB, bar_epsilon=0.0).resistance(fires.ISO834, 0)
    assert moment == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("bending", ["sagging", "hogging"])
def test_bending_at_20_degrees_by_hand(bending):
    beam = replace(BEAM, bending=bending)
    # F = 942.5 × 434.8 = 409.8 kN; x = F/(0.8 × 300 × 20) = 85.4 mm; z = 455 − 34.2 mm.
    assert beam.check_cold(100).resistance == pytest.approx(172.4, abs=0.1)
    # 8 bars of 32 mm stay elastic: 4800 x² = 6434 × 700 (420.5 − x) gives x = 314.9 mm.
    crowded = replace(beam, bar_diameter=32, bars_across=4, bar_layers=2, cover=31.5).check_cold(9)
    assert crowded.resistance == pytest.approx(4800 * 314.9 * (420.5 - 126) / 1e6, rel=2e-3)
    assert "concrete.brittle" in codes(crowded.notices, "caution")


@pytest.mark.parametrize(
    ("minutes", "width", "depth", "f_ck", "bars", "size", "axis", "side", "corner", "moment"),
    [
        (60, 200, 400, 30, 2, 16, 40, 40, 491, 55.1),
        (90, 300, 500, 30, 3, 20, 45, 50, 553, 151.2),
        (120, 300, 600, 35, 3, 25, 60, 65, 511, 306.4),
        (90, 250, 450, 25, 3, 20, 40, 40, 634, 100.1),
    ],
)
def test_beams_against_the_closed_form_temperatures_of_another_program(
    minutes, width, depth, f_ck, bars, size, axis, side, corner, moment
):
    """The temperatures are from pcachim/eurocodesnb. A closed form is good to tens of kelvin."""
    beam = ConcreteBeam(
        width=width,
        depth=depth,
        concrete_strength=f_ck,
        bars_across=bars,
        bar_diameter=size,
        cover=axis - size / 2,
        side_cover=side - size / 2,
        conductivity="lower",
    )
    check = beam.check_in_fire(10, fires.ISO834, minutes)
    assert check.temperature == pytest.approx(corner, abs=20)
    assert check.resistance == pytest.approx(moment, rel=0.05)


def test_in_hogging_the_bars_stay_cool_and_the_compressed_face_loses_depth():
    sagging, hogging = (
        replace(SLAB, bending=sense).check_in_fire(30, fires.ISO834, 120)
        for sense in ("sagging", "hogging")
    )
    assert hogging.temperature < 100 < 500 < sagging.temperature
    lost = values_of(hogging)["a_500"]
    assert 33 < lost < 42  # the siliceous slabs of ACI 216.1 have 502 °C at 40 mm
    assert hogging.resistance == pytest.approx(0.377 * (169 - lost - 6.3), rel=0.005)


@pytest.mark.parametrize(("minutes", "least"), [(60, 90), (90, 110), (120, 125), (180, 155)])
def test_insulation_against_the_least_thicknesses_of_aci_216(minutes, least):
    """Its Table 4.2, for siliceous concrete."""

    def unmet(thickness, **changes):
        slab = replace(SLAB, thickness=thickness, cover=15, **changes)
        return slab.check_in_fire(0.1, fires.ASTME119, minutes).unmet

    assert not unmet(1.1 * least)
    assert unmet(0.9 * least)
    assert not unmet(0.9 * least, separating=False)


def test_insulation_is_followed_through_the_cooling():
    check = replace(SLAB, thickness=95).check_in_fire(0.1, NATURAL, 600)
    assert values_of(check)["Δθ"] < 140 < 200 < values_of(check)["Δθ_max"]
    assert check.utilisation < 1
    assert check.verdict == "fail"


def test_a_column_at_20_degrees_by_hand():
    # A stub has the least eccentricity, 20 mm. It is all in compression, and its top bars yield.
    found = values_of(replace(COLUMN, length=900, eccentricity=0).check_cold(500))
    x, bars = found["x"], 628.3
    lower = bars * 700 * (x - 260) / (2 * x - 300)
    assert found["N_Rd"] == pytest.approx((4800 * x + bars * 434.8 + lower) / 1e3, rel=1e-3)
    moment = 4800 * x * (150 - 0.4 * x) + (bars * 434.8 - lower) * 110
    assert moment / 1e3 == pytest.approx(20 * found["N_Rd"], rel=1e-3)
    # The fibre solver with design strengths is a second opinion on the second-order effects. Its
    # law starts at 12 GPa, which is about the design modulus after creep.
    for column in COLUMN, ROUND:
        slender = replace(column, length=6000, eccentricity=40)
        designed = replace(slender, concrete_strength=20, bar_strength=434.8)
        ratio = slender.check_cold(500).resistance / designed.resistance(fires.ISO834, 0)
        assert 0.85 < ratio < 1.1


def test_method_a_by_hand():
    load = COLUMN.check_cold(0).resistance / 2
    # ω = 1256.6 × 434.8/(90000 × 20) = 0.3035, so R_η = 83 (1 − 0.5 × 1.3035/1.1535) = 36.10.
    # R_a = 16, R_l = 19.2, R_b = 27 and R_n = 0, so R = 120 (98.30/120)^1.8.
    found = values_of(COLUMN.check_in_fire(load, fires.ISO834, 60))
    assert found["R"] == pytest.approx(83.8, abs=0.1)
    assert "R" not in values_of(COLUMN.check_in_fire(load, NATURAL, 60))
    for beyond in {"length": 7000}, {"cover": 10}, {"ends": "cantilever"}, {"eccentricity": 60}:
        assert not replace(COLUMN, **beyond).method_a(100).applies


def test_a_composite_column_at_20_degrees_by_hand():
    found = values_of(COMPOSITE.check_cold(1000))
    # HEB 200: 7808 mm² and I_z = 20.03·10⁶ mm⁴. Bars: 804 mm² at 112 mm. Concrete: 280 × 280 mm.
    assert found["N_pl,Rd"] == pytest.approx(2772 + 1186 + 350, rel=1e-3)
    stiffness = 210e3 * 20.03e6 + 200e3 * 10.09e6 + 0.6 * 16418 * 482.1e6
    assert found["N_cr"] == pytest.approx(math.pi**2 * stiffness / 3500**2 / 1e3, rel=1e-3)
    assert found["χ"] == pytest.approx(0.693, abs=0.002)  # curve c at a slenderness of 0.75
    # With nearly no concrete and no bars, the plastic moment is the profile's: 642.5 cm³.
    steel = replace(COMPOSITE, concrete_strength=0.01, bar_area_factor=0, axis="strong")
    moment = values_of(replace(steel, eccentricity=50).check_cold(1))["M_pl,Rd"]
    assert moment == pytest.approx(642.5 * 0.355, rel=0.005)
    loads = [replace(COMPOSITE, eccentricity=e).check_cold(1).resistance for e in (0, 20, 100)]
    assert loads == sorted(loads, reverse=True)


@pytest.mark.parametrize(
    "member",
    [
        replace(COLUMN, end_restraint=0.3),
        ROUND,
        replace(COMPOSITE, eccentricity=30),
        SLAB,
        replace(BEAM, bending="hogging", bar_layers=2, under_slab=False),
    ],
)
def test_the_working_can_be_repeated_with_a_calculator(member, check_answer):
    for check in member.check_cold(20), member.check_in_fire(20, fires.ISO834, 90):
        check_answer(check._findings())
        assert check.verdict == "pass"
        assert check.resistance in [step.value for step in check.steps]


def test_the_weaker_axis_is_found_whichever_side_is_shorter():
    def hot(width, depth, axis="weak"):
        column = replace(COLUMN.coarse(), width=width, depth=depth, axis=axis)
        return column.resistance(fires.ISO834, 60)

    assert hot(250, 400) == pytest.approx(hot(400, 250), rel=0.02)
    assert hot(400, 250, "both") == hot(400, 250) < hot(400, 250, "strong")


@pytest.mark.parametrize(
    ("member", "code"),
    [
        (replace(SLAB, concrete_strength=60), "concrete.high_strength"),
        (replace(SLAB, bar_strength=1200), "concrete.high_strength_bars"),
        (replace(BEAM, width=110, bars_across=1), "beam.thin_web"),
        (replace(COLUMN, width=140), "concrete.thin_column"),
        (replace(COLUMN, bar_diameter=40, bars_across=3, bars_up=3), "concrete.too_many_bars"),
        (replace(COLUMN, ends="fixed", eccentricity=100), "column.fixed_eccentricity"),
        (replace(COLUMN, imperfection=-10), "column.favourable_imperfection"),
        (replace(COMPOSITE, yield_strength=690), "composite.high_strength_steel"),
        (replace(COMPOSITE, encasement=0, profile=THIN_FLANGES), "composite.local_buckling"),
    ],
)
def test_a_pass_is_withheld_outside_the_range_of_the_model(member, code):
    assert codes(member.coarse().notices(1, fires.ISO834, 90), "withhold") == {code}


@pytest.mark.parametrize("fire", [fires.ISO834, NATURAL], ids=["standard", "natural"])
def test_the_furnace_tests_give_cautions_in_any_fire(fire):
    def cautions(load, **changes):
        return codes(replace(COLUMN, **changes).notices(load, fire, 30), "caution")

    assert cautions(700) == set()
    assert cautions(700, bar_diameter=25) == {"concrete.large_bars"}
    short = {"length": 2100, "cover": 25, "bar_diameter": 16, "eccentricity": 0}  # as in test N5
    assert cautions(1270, **short) == {"concrete.longer_than_method_a"}


def test_a_record_that_ends_while_it_heats_gives_no_pass():
    record = fires.Tabulated([0, 20], [20, 800])
    with pytest.warns(ValidityWarning):
        SLAB.resistance(record, 60)
    assert SLAB.check_in_fire(1, record, 60).verdict == "withheld"


def test_a_long_fire_is_not_taken_for_one_in_seconds():
    slow = fires.Travelling(
        fire_load=600, length=150, width=12, height=3, position=140, spread_rate=0.001
    )
    assert not codes(SLAB.notices(1, slow, 2500), "caution", "withhold")


@each_member
def test_the_drawing_holds_the_bars_inside_the_spalled_outline(member):
    view = replace(member.coarse(), spalling_depth=10).section_view(fires.ISO834, 60)
    boxes = {kind: (corners.min(axis=0), corners.max(axis=0)) for kind, corners in view.parts}
    assert boxes["concrete"][0][1] - boxes["spalled"][0][1] == pytest.approx(10)
    assert (boxes["concrete"][0] < boxes["bar"][0]).all()
    assert (boxes["bar"][1] < boxes["concrete"][1]).all()
    assert 20 <= view.field[2].min() < 500 < view.field[2].max() < fires.ISO834(60)
    assert member.coarse().temperature(fires.ISO834, 0) == 20


@pytest.mark.parametrize(
    ("member", "changes", "field"),
    [
        (COLUMN, {"length": 3.0}, "length"),
        (COLUMN, {"width": 0.3}, "width"),
        (COLUMN, {"cover": 140}, "cover"),
        (COLUMN, {"spalling_depth": 31}, "spalling_depth"),
        (COLUMN, {"ends": "fixed", "end_restraint": 0.5}, "end_restraint"),
        (COLUMN, {"cover": [30, 31], "length": [3e3, 4e3, 5e3]}, "length"),
        (ROUND, {"depth": 500}, "depth"),
        (COMPOSITE, {"bar_position": "corners", "encasement": 10}, "cover"),
        (SLAB, {"bar_spacing": 11}, "bar_spacing"),
        (SLAB, {"concrete_strength": 4000}, "concrete_strength"),
        (BEAM, {"bending": "both"}, "bending"),
    ],
)
def test_bad_input_is_refused_with_its_field(member, changes, field):
    with pytest.raises(InputError) as refusal:
        replace(member, **changes)
    assert refusal.value.field == field


def test_a_check_takes_one_member_and_one_fire():
    with pytest.raises(InputError, match="holds samples"):
        replace(COLUMN, concrete_strength=[30, 40]).check_cold(100)
    with pytest.raises(InputError, match="one fire"):
        SLAB.check_in_fire(10, fires.Parametric(0.04, np.array([200, 300]), 1160, 20), 60)
