"""Steel columns and beams, against hand calculations and the fibre solver itself."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from fireworkbench import InputError, ValidityWarning
from fireworkbench._notice import of_weight
from fireworkbench.members import Protection, SteelBeam, SteelColumn
from fireworkbench.physics import columns, fires, heat
from fireworkbench.physics.materials import steel_specific_heat, yield_retention
from fireworkbench.physics.sections import Profile

ISO = fires.ISO834
NATURAL = fires.Parametric(opening_factor=0.06, fire_load=200, thermal_inertia=900)
BOARD = Protection(thickness=20, conductivity=0.2, density=800, specific_heat=1700)
COLUMN = SteelColumn("HEB 240", length=3500, yield_strength=355, protection=Protection.spray(20))
BEAM = SteelBeam("IPE 300", span=5000, yield_strength=235, restrained=True, protection=BOARD)
GIRDER = Profile(1000, 300, 6, 12)  # welded, and class 4 at any temperature


def held_at(member, temperature):
    """The member, bare, and a fire that holds it at `temperature` by 400 min."""
    return replace(member, protection=None), lambda t: np.full(np.shape(t), float(temperature)), 400


def check_at(member, temperature, effect=1.0):
    bare, fire, time = held_at(member, temperature)
    return bare.check_in_fire(effect, fire, time)


def values(check):
    return {step.symbol: step.value for step in check.steps}


def withheld(member, fire=ISO, time=60):
    return [notice.code for notice in of_weight(member.notices(100, fire, time), "withhold")]


# Protection


def test_the_board_gives_the_temperatures_of_magnelpy():
    shape = Profile(200, 200, 10, 16.0)
    column = SteelColumn(shape, 3000, 355, BOARD)
    # Scaled so that Eq. 4.27 has the coefficients of a member with A_p/V = 125.9 /m.
    scale = 125.9 / column.section_factor
    board = replace(BOARD, conductivity=0.2 * scale, density=800 * scale)
    assert_allclose(replace(column, protection=board).temperature(ISO, 60), 447, atol=2)


def test_spray_follows_its_laws_at_the_mean_of_gas_and_steel():
    factor, d, (e_k, e_c, e_rho) = COLUMN.section_factor, 0.02, (1.0, -0.5, 2.0)

    def rate(minutes, steel):
        gas, heating = ISO(minutes), 345 * 8 / np.log(10) / (8 * minutes + 1)
        t = (gas + steel[0]) / 2
        k = np.exp(-2.72 + 1.89e-3 * t - 0.195e-6 * t**2 + 0.209 * e_k)
        c = 1700 - np.exp(6.81 - 1.61e-3 * t + 0.44e-6 * t**2 + 0.213 * e_c)
        rho = np.exp(-2.028 + 7.83 * t**-0.0065 + 0.122 * e_rho)
        capacity = 7850 * steel_specific_heat(steel[0])
        phi = c * rho * d * factor / capacity
        flow = 60 * k * factor / (d * capacity) * (gas - steel[0]) / (1 + phi / 3)
        return [max(flow - np.expm1(phi / 10) * heating, 0)]

    exact = solve_ivp(rate, (0, 90), [20.0], t_eval=[30, 60, 90], rtol=1e-6).y[0]
    spray = Protection.spray(
        20, conductivity_epsilon=e_k, specific_heat_epsilon=e_c, density_epsilon=e_rho
    )
    found = replace(COLUMN, protection=spray).temperature(ISO, [30, 60, 90])
    assert_allclose(found, exact, atol=0.3)
    assert spray.follows_spray_law and not BOARD.follows_spray_law


def test_level_pairs_equal_a_constant_and_a_factor_scales_them():
    pairs = replace(BOARD, conductivity=[(20, 0.1), (1000, 0.1)], conductivity_factor=2)
    steel = [replace(BEAM, protection=p).temperature(NATURAL, [30, 90]) for p in (BOARD, pairs)]
    assert_allclose(*steel, rtol=1e-9)


def test_no_thickness_is_bare_also_among_samples():
    box = Protection.board([0, 15])
    mixed = replace(COLUMN, protection=box).temperature(ISO, [10, 30])
    shape = COLUMN.shape
    bare = heat.bare_steel(ISO, [10, 30], section_factor=0.9 * shape.section_factor(boxed=True))
    assert_allclose(mixed[0], bare)
    assert_allclose(
        replace(COLUMN, protection=Protection.spray(0)).temperature(ISO, [10, 30]), bare
    )
    alone = replace(COLUMN, protection=Protection.board(15))
    assert_allclose(mixed[1], alone.temperature(ISO, [10, 30]))


# The column's resistance


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"length": 9000, "ends": "fixed", "deflection_limit": 20},
        {"profile": "RHS 200x100x10", "eccentricity": 30},
        {"length": np.linspace(3400, 3600, 40)},
    ],
    ids=lambda changes: "-".join(changes),
)
def test_the_table_agrees_with_the_solver(changes):
    random = np.random.default_rng(0)
    protection = Protection.spray(random.uniform(3, 60, 40))
    column = replace(COLUMN, protection=protection, steel_epsilon=random.normal(size=40), **changes)
    heating = columns.UniformHeating([0], column.temperature(ISO, [60]))
    solved = [
        columns.axial_capacity(each, heating, deflection_limit=column.deflection_limit).load
        for each in column.fibre_columns()
    ]
    # A deflection limit puts a kink in the capacity, which the table rounds off.
    tolerance = 0.02 if column.deflection_limit else 0.007
    assert_allclose(column.resistance(ISO, 60), np.min(solved, axis=0), rtol=tolerance)


def test_a_column_loaded_cold_fails_when_its_resistance_is_used_up():
    load = COLUMN.resistance(ISO, 70)
    assert COLUMN.failure_temperature(load) == pytest.approx(COLUMN.temperature(ISO, 70), abs=1)
    assert COLUMN.resistance(ISO, 0) == pytest.approx(COLUMN.cold_capacity(), rel=3e-3)
    steel = [20, 400, COLUMN.temperature(ISO, 75)]
    cold, warm, failed = COLUMN.deflection([0, 1, 2], steel, load)
    assert 0 < cold < warm < failed == np.inf


def test_a_slender_tube_buckles_at_eulers_load():
    tube = SteelColumn("CHS 114.3x6.3", 9000, 355, imperfection=0.01)
    euler = np.pi**2 * 210_000 * 313e4 / 9000**2 / 1e3
    assert tube.resistance(ISO, 0) == pytest.approx(euler, rel=0.01)


def test_a_class_4_stub_squashes_on_its_effective_area():
    stub, fire, time = held_at(SteelColumn("IPE 600", 700, 355), 500)
    # λ_p = (514/12)/(28.4 × 0.8136 × 2) = 0.927 and ρ = 0.823, so the web loses 1093 mm².
    squash = (15_600 - 1093) * 0.53 * 355 / 1e3
    assert 0.85 * squash < stub.resistance(fire, time) < squash
    assert values(stub.check_in_fire(1, fire, time))["A_eff"] == pytest.approx(14_507, rel=1e-3)
    assert replace(stub, local_buckling=False).resistance(fire, time) > 1.3 * squash
    assert "steel.local_buckling_ignored" in withheld(replace(stub, local_buckling=False))
    with pytest.raises(InputError, match="local buckling"):
        stub.failure_temperature(1000)


@pytest.mark.parametrize("member", [COLUMN, replace(BEAM, restrained=False, loading="central")])
def test_samples_equal_single_members_and_resistance_never_rises(member):
    loads, strengths, epsilons = [100, 300, 600], [235.0, 355.0, 460.0], [-3.0, 0.5, 3.0]
    times = np.array([0, 20, 45, 90, 400])
    batch = fires.Parametric(0.06, loads, 900)
    many = replace(member, yield_strength=strengths, steel_epsilon=epsilons).resistance(
        batch, times
    )
    for row, load, strength, epsilon in zip(many, loads, strengths, epsilons, strict=True):
        one = replace(member, yield_strength=strength, steel_epsilon=epsilon)
        fire = fires.Parametric(0.06, load, 900)
        assert_allclose(row, one.resistance(fire, times), rtol=1e-9)
        assert one.resistance(fire, 400) == pytest.approx(row[-1], rel=1e-3)
    assert (np.diff(many) <= 0).all() and (many >= 0).all()
    assert_allclose(
        pickle.loads(pickle.dumps(member)).resistance(ISO, 60), member.resistance(ISO, 60)
    )


@pytest.mark.parametrize(
    "member", [COLUMN, BEAM, replace(BEAM, loading="central", restrained=False)]
)
def test_nothing_is_left_above_1200_degrees(member, check_answer):
    bare, fire, time = held_at(member, 1300)
    assert replace(bare, steel_epsilon=3).resistance(fire, time) == 0
    check = bare.check_in_fire(10, fire, time)
    assert (check.resistance, check.verdict) == (0, "fail")
    check_answer(check.answer())


# The Eurocode's checks


@pytest.mark.parametrize(
    ("member", "flange", "web", "expected"),
    [
        (SteelBeam("IPE 300", 5000, 235), 6.2067, 41.193, 1),
        (SteelBeam("HEA 200", 5000, 275), 10.022, 26.236, 3),
        (SteelBeam("HEA 300", 5000, 355), 12.265, 35.384, 3),
        (SteelColumn("IPE 500", 3000, 355), 6.6786, 60.391, 4),
        (SteelColumn("HEB 300", 3000, 355), 8.9422, 27.342, 1),
    ],
)
def test_class_in_fire(member, flange, web, expected):
    found = values(member.check_in_fire(1, ISO, 15))
    ratios = found["Slenderness of the flange"], found["Slenderness of the web"]
    assert ratios == pytest.approx((flange, web), rel=1e-3)
    assert member.section_class == found["Class"] == expected


def test_cold_checks_by_hand():
    # λ = 4000 / 65.5 / 77.5 = 0.788, and curve c gives χ = 0.670.
    column = SteelColumn("UC 254x254x89", 4000, 345)
    assert column.check_cold(1).resistance == pytest.approx(0.670 * 11_330 * 0.345, rel=3e-3)
    # M_cr = 115.68 kNm and λ = 1.130, so curve a gives χ = 0.576.
    beam = SteelBeam("IPE 300", 5000, 235, loading="end_moments")
    assert beam.check_cold(1).resistance == pytest.approx(0.576 * 147.7, rel=3e-3)


def test_column_in_fire_by_hand():
    # λ = 3500 / 60.8 / 76.4 = 0.753, λ_θ = 0.928 at 600 °C, φ = 1.176 and χ = 0.527.
    check = check_at(COLUMN, 600, effect=0.527 * 10_600 * 0.47 * 0.355)
    assert check.utilisation == pytest.approx(1, abs=3e-3)
    assert check.critical_temperature == pytest.approx(600, abs=1)
    assert check_at(COLUMN, 600, effect=3000).critical_temperature is None


@pytest.mark.parametrize("axis", ["weak", "strong"])
def test_an_eccentric_load_at_the_resistance_meets_the_interaction_formula(axis):
    column = replace(COLUMN, eccentricity=60, axis=axis)
    check = check_at(column, 550)
    found, load = values(check), check.resistance
    slenderness, n = found["λ_fi"], load / found["N_b,fi,Rd"]
    if axis == "weak":
        mu = (1.2 * 1.1 - 3) * slenderness + 0.71 * 1.1 - 0.29
    else:
        mu = (2 * 1.1 - 5) * slenderness + 0.44 * 1.1 + 0.29
    bending = 1e3 * load * 60 / (column.shape.plastic_modulus(axis) * 0.625 * 355)
    assert n + (1 - mu * n) * bending == pytest.approx(1, rel=1e-4)


@pytest.mark.parametrize(
    ("beam", "steel", "effect", "expected"),
    [
        (BEAM, 600, 70, (69.407, 598.7, 593.21)),
        (replace(BEAM, yield_strength=275, under_slab=True), 550, 100, (154.29, 627.05, 617.84)),
        (
            SteelBeam("IPE 400", 12_000, 355, restrained=True, under_slab=True, at_support=True),
            700,
            250,
            (179.36, 662.25, 653.69),
        ),
    ],
)
def test_restrained_beams_by_hand(beam, steel, effect, expected):
    check = check_at(beam, steel, effect)
    found = check.resistance, check.critical_temperature, values(check)["θ_cr by formula"]
    assert found == pytest.approx(expected, rel=2e-3)
    bare, fire, time = held_at(beam, steel)
    assert bare.resistance(fire, time) == pytest.approx(expected[0], rel=2e-3)


def test_the_adaptation_factors_never_give_more_than_the_cold_moment():
    beam = replace(BEAM, under_slab=True)
    assert beam.resistance(ISO, 0) == pytest.approx(628.4 * 0.235, rel=1e-3)


@pytest.mark.parametrize(
    ("beam", "steel", "effect", "expected"),  # χ from magnelPy 0.3.4
    [
        (SteelBeam("IPE 300", 5000, 235, loading="end_moments"), 500, 30, (115.68, 39.305, 552.2)),
        (SteelBeam("HEB 200", 4000, 275, load_level="centre"), 550, 80, (480.92, 68.167, 517.78)),
        (SteelBeam("HEA 300", 8000, 355, loading="central"), 450, 120, (429.38, 160.29, 538.28)),
    ],
)
def test_lateral_torsional_buckling(beam, steel, effect, expected):
    check = check_at(beam, steel, effect)
    found = values(check)["M_cr"], check.resistance, check.critical_temperature
    assert found == pytest.approx(expected, rel=3e-3)


def test_shear_limits_a_short_beam():
    shear = 0.47 * 2568 * 235 / np.sqrt(3) / 1e3  # kN at 600 °C; A_v is from the section tables
    short = replace(BEAM, span=1200)
    assert check_at(short, 600).resistance == pytest.approx(shear * 1.2 / 4, rel=2e-3)
    moment = check_at(replace(short, loading="central"), 600).resistance
    rho = (2 * (2 * moment / 1.2) / shear - 1) ** 2
    assert moment == pytest.approx(0.47 * 235 * (628.4e3 - rho * 2568 * 75) / 1e6, rel=2e-3)


def test_a_class_4_beam_has_its_effective_section():
    # Fibres of the effective section: λ_p = 0.8085 and ρ = 0.9492 for the flange. Then ψ = −0.972,
    # k_σ = 23.17, λ_p = 1.463 and ρ = 0.6316 for the web.
    y = np.arange(-499.95, 500, 0.1)
    width = np.where(abs(y) > 488, 300.0, 6.0)
    width[y > 488] = 6 + 0.9492 * 294
    compressed = 488 - width @ y / width.sum()
    top = 488 - 0.4 * 0.6316 * compressed
    width[(y < top) & (y > top - 0.3684 * compressed)] = 0
    axis = width @ y / width.sum()
    modulus = 0.1 * width @ (y - axis) ** 2 / (500 - axis)
    check = check_at(SteelBeam(GIRDER, 30_000, 355, restrained=True, under_slab=True), 500)
    assert check.resistance == pytest.approx(0.53 * 355 * modulus / 1e6, rel=3e-3)


def test_a_sampled_beam_follows_the_law_of_hot_strength():
    bare, fire, time = held_at(replace(BEAM, steel_epsilon=-2), 600)
    expected = 628.4 * 0.235 * yield_retention(600, -2, law="logistic_eurocode")
    assert bare.resistance(fire, time) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    "member",
    [
        COLUMN,
        SteelColumn("IPE 600", 2000, 355, Protection.board(20), eccentricity=20),
        SteelColumn("CFRHS 200x100x4", 3000, 355, ends="cantilever", eccentricity=20),
        SteelColumn("CHS 273x6.3", 3000, 355, BOARD, eccentricity=20),
        replace(BEAM, under_slab=True, loading="central", span=1500),
        SteelBeam("UB 406x140x39", 6000, 355, Protection.spray(20), unbraced_length=2000),
        SteelBeam("RHS 300x100x8", 6000, 355, Protection.board(20), under_slab=True),
        SteelBeam(GIRDER, 9000, 355, at_support=True),
    ],
    ids=lambda member: member.name,
)
def test_a_checker_can_repeat_every_step(member, check_answer):
    for check in member.check_cold(40), member.check_in_fire(20, NATURAL, 120):
        check_answer(check.answer())
        assert any(step.given and step.value == check.resistance for step in check.steps)
    assert check.temperature == pytest.approx(
        member.temperature(NATURAL, np.arange(0, 120, 0.1)).max(), abs=0.5
    )
    assert member.section_view(ISO, 30).parts[-1][0] == "steel"


# Limits


@pytest.mark.parametrize(
    ("member", "code"),
    [
        (replace(COLUMN, protection=Protection(80, 1.0, 2300, 1000)), "steel.heavy_protection"),
        (replace(COLUMN, protection=Protection(2, 2e-4, 800, 1700)), "units.conductivity"),
        (replace(COLUMN, protection=Protection(20, 0.04, 150, 800)), "steel.cold_conductivity"),
        (SteelColumn("CHS 48.3x5", 1500, 355, Protection.spray(30)), "steel.thick_layer"),
        (replace(COLUMN, length=350), "units.length"),
        (replace(COLUMN, length=35_000), "column.too_slender"),
        (replace(COLUMN, eccentricity=0.05), "units.eccentricity"),
        (replace(COLUMN, imperfection=0.001), "steel.too_straight"),
        (replace(COLUMN, yield_strength=960), "steel.grade"),
        (replace(COLUMN, modulus=300_000), "steel.modulus"),
        (replace(COLUMN, profile="CHS 508x5"), "steel.shell"),
        (replace(BEAM, span=500), "units.length"),
        (replace(BEAM, span=20_000, restrained=False), "beam.too_slender"),
    ],
)
def test_a_pass_is_withheld_outside_the_range(member, code):
    assert withheld(member) == [code]


def test_ordinary_members_are_not_withheld_unless_the_time_looks_like_hours():
    assert withheld(COLUMN) == withheld(BEAM, NATURAL, 300) == []
    assert COLUMN.check_in_fire(1000, ISO, 2).verdict == "withheld"
    with pytest.warns(ValidityWarning, match="seconds"):
        COLUMN.resistance(ISO, 900)


@pytest.mark.parametrize(
    ("field", "attempt"),
    [
        ("length", lambda: replace(COLUMN, length=3.5)),
        ("span", lambda: replace(BEAM, span=5)),
        ("modulus", lambda: replace(COLUMN, modulus=210)),
        ("yield_strength", lambda: replace(COLUMN, yield_strength=355e6)),
        ("protection", lambda: replace(COLUMN, protection=20)),
        ("profile", lambda: replace(COLUMN, profile="HEB 245")),
        ("thickness", lambda: Protection.spray(-1)),
        ("conductivity_epsilon", lambda: Protection.board(20, conductivity_epsilon=1)),
        ("unbraced_length", lambda: replace(BEAM, unbraced_length=2000)),
        ("length", lambda: replace(COLUMN, length=[3000] * 2, steel_epsilon=[0] * 3)),
        ("steel_epsilon", lambda: replace(COLUMN, steel_epsilon=[0, 1]).check_cold(100)),
        ("fire", lambda: BEAM.check_in_fire(10, fires.Parametric(0.06, [100, 200], 900), 60)),
        ("effect", lambda: COLUMN.check_cold(-1)),
        ("times", lambda: COLUMN.resistance(ISO, [])),
    ],
)
def test_bad_input_names_its_field(field, attempt):
    with pytest.raises(InputError) as refused:
        attempt()
    assert refused.value.field == field
