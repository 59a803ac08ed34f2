import dataclasses
import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.optimize import brentq

from fireworkbench import InputError, ValidityWarning
from fireworkbench._errors import collect_notices
from fireworkbench.physics import fires
from fireworkbench.physics.fires import Layer, Lining, Opening, Parametric, Room

pytestmark = pytest.mark.filterwarnings("error")

CONCRETE = Layer(conductivity=1.6, density=2300, specific_heat=1000)
PLASTER = Layer(conductivity=0.5, density=1000, specific_heat=1000, thickness=12)
WOOL = Layer(conductivity=0.04, density=60, specific_heat=1000)
EXAMPLES = [
    fires.ISO834,
    fires.ASTME119,
    fires.HYDROCARBON,
    Parametric(0.04, 150, 600),
    Parametric(0.04, 150, 600).heating_branch(),
    fires.OlderParametric(0.04, 160),
    fires.MaMakelainen(0.04, 150),
    fires.WithCooling(fires.ISO834, 60),
    fires.Tabulated([0, 10, 200], [20, 900, 100]),
    Room(6, 4, 3, openings=[Opening(2, 2)], linings=[Lining(CONCRETE)]).fire(500),
]


def annex_a(minutes, opening, q, b, t_lim):
    """Annex A for one fire at one time, clause by clause, in the standard's own symbols."""

    def heating(t):
        terms = 0.324 * math.exp(-0.2 * t) + 0.204 * math.exp(-1.7 * t) + 0.472 * math.exp(-19 * t)
        return 20 + 1325 * (1 - terms)

    t, t_lim = minutes / 60, t_lim / 60
    gamma = heating_gamma = (opening / b) ** 2 / (0.04 / 1160) ** 2
    t_max = max(0.2e-3 * q / opening, t_lim)
    t_star_max, x = 0.2e-3 * q / opening * gamma, 1
    if t_max == t_lim:
        heating_gamma = (0.1e-3 * q / t_lim / b) ** 2 / (0.04 / 1160) ** 2
        if opening > 0.04 and q < 75 and b < 1160:
            heating_gamma *= 1 + (opening - 0.04) / 0.04 * (q - 75) / 75 * (1160 - b) / 1160
        x = t_lim * gamma / t_star_max
    if t <= t_max:
        return heating(t * heating_gamma)
    rate = 625 if t_star_max <= 0.5 else 250 * (3 - t_star_max) if t_star_max < 2 else 250
    return max(heating(t_max * heating_gamma) - rate * (t * gamma - t_star_max * x), 20)


def test_standard_fires_match_their_tables():
    assert_allclose(
        fires.ISO834([0, 5, 30, 60, 90, 120]), [20, 576, 842, 945, 1006, 1049], atol=0.5
    )
    fahrenheit = np.array([1000, 1300, 1550, 1700, 1850, 2000, 2300, 2300])
    minutes = [5, 10, 30, 60, 120, 240, 480, 600]
    assert_allclose(fires.ASTME119(minutes), (fahrenheit - 32) / 1.8, atol=0.5)
    assert_allclose(fires.HYDROCARBON([0, 5, 10, 30, 120]), [20, 948, 1034, 1098, 1100], atol=0.5)
    assert [fire.convection for fire in EXAMPLES[:4]] == [25, 25, 50, 35]


def test_e119_table_follows_the_formula_of_lie():
    hours = np.arange(30, 241, 5) / 60
    lie = 20 + 750 * (1 - np.exp(-3.79553 * np.sqrt(hours))) + 170.41 * np.sqrt(hours)
    assert_allclose(fires.ASTME119(60 * hours), lie, rtol=0.02)


@pytest.mark.parametrize("fire", EXAMPLES, ids=lambda fire: fire.name)
def test_a_fire_is_a_frozen_value(fire):
    assert type(fire(30)) is float
    assert fire(0) == pytest.approx(20)
    assert fire(np.ones((2, 3))).shape == (2, 3)
    twin = pickle.loads(pickle.dumps(fire))
    assert (twin, hash(twin), twin(45)) == (fire, hash(fire), fire(45))
    assert sum(fire == other for other in EXAMPLES) == 1
    with pytest.raises(AttributeError):
        fire.name = "other"
    if fire.peak_time is not None:
        assert fire(fire.peak_time) == pytest.approx(fire.peak_temperature)
        assert fire(np.linspace(0, 200, 999)).max() <= fire.peak_temperature


def test_access_steel_example_sx042a():
    fire = Parametric(0.1024, 181.8, 1234)
    assert fire.gamma == pytest.approx(5.791, rel=1e-3)
    assert fire.peak_time / 60 == pytest.approx(0.355, rel=1e-3)
    assert fire.peak_temperature == pytest.approx(1052, abs=1)
    assert fire(40) == pytest.approx(1566 - 250 * 5.791 * 40 / 60, abs=1)
    assert fire.fuel_controlled is False


def test_fuel_controlled_fire_cools_from_t_lim():
    fire = Parametric(opening_factor=0.1, fire_load=125, thermal_inertia=600, t_lim=20)
    assert_allclose(fire([20, 25]), [958, 471], atol=0.5)
    assert fire.fuel_controlled is True
    assert fire(fire.end_time) == pytest.approx(20)
    assert fire(fire.end_time - 0.1) > 21


def test_a_batch_follows_annex_a_in_every_regime():
    rng = np.random.default_rng(0)
    low, high = np.log([0.02, 50, 300, 15]), np.log([0.2, 1000, 2200, 25])
    rows = np.exp(rng.uniform(low, high, (300, 4)))
    opening, q, b, _ = rows.T
    fire, times = Parametric(*rows.T), np.linspace(0, 240, 61)
    assert (fire.fuel_controlled & (opening > 0.04) & (q < 75) & (b < 1160)).sum() > 5
    assert set(np.digitize(0.2e-3 * q / opening * fire.gamma, [0.5, 2])) == {0, 1, 2}
    assert_allclose(fire(times), [[annex_a(t, *row) for t in times] for row in rows], rtol=1e-9)
    assert fire(30).shape == fire.end_time.shape == (300,)


def test_heating_branch_goes_on():
    fire = Parametric(0.04, [50, 150], 600)
    assert_allclose(fire.heating_branch()([5, 20]), fire([5, 20]))
    endless = annex_a(100, 0.04, 1000, 600, 20)
    assert fire.heating_branch()(100)[1] == pytest.approx(endless)
    assert_allclose(fire.heating_branch(ventilation_controlled=True)(100), [endless] * 2)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"opening_factor": 0.5}, "0.02 to 0.20"),
        ({"opening_factor": 0.01}, "0.02 to 0.20"),
        ({"fire_load": 1200}, "50 to 1000"),
        ({"thermal_inertia": 2500}, "100 to 2200"),
        ({"t_lim": 40}, "15 to 25"),
        ({"opening_factor": 0.2, "fire_load": 50, "thermal_inertia": 100}, "k .* not positive"),
        ({"fire_load": np.linspace(80, 2000, 999), "opening_factor": 0.3}, "0.20.*50 to 1000"),
    ],
)
def test_leaving_annex_a_gives_one_warning(change, words):
    with pytest.warns(ValidityWarning, match=words) as caught:
        fire = dataclasses.replace(Parametric(0.04, 150, 600), **change)
    assert fire.notices == tuple(str(warning.message) for warning in caught)
    assert len(caught) == 1
    assert fire(np.arange(200)).min() >= 20


@pytest.mark.parametrize(
    ("make", "code", "weight"),
    [
        (lambda: Parametric(0.015, 150, 600), "parametric.opening_factor", "caution"),
        (lambda: Parametric(0.005, 150, 600), "parametric.opening_factor", "withhold"),
        (lambda: Parametric(0.3, 150, 600), "parametric.opening_factor", "withhold"),
        (lambda: Parametric(0.04, 1200, 600), "parametric.fire_load", "caution"),
        (lambda: Parametric(0.04, 30, 600), "parametric.fire_load", "withhold"),
        (lambda: Parametric(0.04, 150, 2500), "parametric.thermal_inertia", "withhold"),
        (lambda: Parametric(0.2, 50, 100), "parametric.no_heating", "withhold"),
        (lambda: Parametric(0.2, [50, 300], 100), "parametric.no_heating", "withhold"),
        (lambda: Parametric(0.04, [30, 150], 600), "parametric.some_samples", "caution"),
        (lambda: fires.MaMakelainen(0.012, 100), "ma_makelainen.opening_factor", "withhold"),
        (lambda: fires.Tabulated([0, 30], [20, 800])(60), "tabulated.after_end", "withhold"),
        (lambda: fires.Tabulated([0, 9, 30], [20, 800, 90])(60), "tabulated.after_end", "caution"),
    ],
)
def test_only_the_unsafe_side_of_a_range_withholds_a_pass(make, code, weight):
    with collect_notices() as notices:
        make()
    assert [(notice.code, notice.weight) for notice in notices] == [(code, weight)]


@pytest.mark.parametrize("kind", [Parametric, fires.OlderParametric, fires.MaMakelainen])
def test_no_fire_load_is_no_fire(kind):
    extra = [600] if kind is Parametric else []
    fire = kind(0.04, 0, *extra)
    assert list(fire([0, 1, 20, 500])) == [20] * 4
    assert (fire.peak_time, fire.peak_temperature) == (0, 20)
    assert_allclose(kind(0.04, [0, 90], *extra)([9, 30])[1], kind(0.04, 90, *extra)([9, 30]))


@pytest.mark.parametrize(
    "make",
    [
        lambda x: Parametric(0.1, 125, 600, t_lim=x),
        lambda x: Parametric(0.04, 150, 50 * x),
        lambda x: fires.OlderParametric(0.04, 150, cooling_rate=x),
        lambda x: fires.MaMakelainen(0.04, 150, burning_rate=x),
        lambda x: fires.WithCooling(fires.ASTME119, x),
    ],
)
def test_any_one_parameter_makes_a_batch(make):
    values, times = np.array([15.0, 20, 25]), np.arange(0, 90.0, 7.5).reshape(3, 4).T
    assert_allclose(make(values)(times), [make(x)(times) for x in values])
    assert_allclose(make(values).peak_time, [make(x).peak_time for x in values])


def test_a_batch_keeps_its_own_copy():
    loads = np.array([100.0, 200.0])
    fire = Parametric(0.04, loads, 600)
    loads[:] = 0
    assert fire == Parametric(0.04, [100, 200], 600)


def test_room_with_several_openings_and_mixed_layered_linings():
    linings = [Lining(CONCRETE, area=48), Lining(PLASTER, WOOL)]
    room = Room(6, 4, 3, openings=[Opening(1, 2), Opening(1.5, 1, count=2)], linings=linings)
    fire = room.fire(600)
    opening, q = 5 * math.sqrt(7 / 5) / 108, 600 * 24 / 108
    share = 0.012 / math.sqrt(3600 * (0.2e-3 * q / opening) * 0.5 / 1e6)
    walls = share * math.sqrt(0.5e6) + (1 - share) * math.sqrt(2400)
    assert (fire.opening_factor, fire.fire_load) == pytest.approx((opening, q))
    assert fire.thermal_inertia == pytest.approx((48 * math.sqrt(3.68e6) + 55 * walls) / 103)
    assert_allclose(room.fire([600, 900])([10, 40])[0], fire([10, 40]))


@pytest.mark.parametrize(
    "lining",
    [Lining(PLASTER, CONCRETE), Lining(dataclasses.replace(PLASTER, thickness=200), WOOL)],
    ids=["denser backing", "thick face"],
)
def test_a_backing_that_does_not_count(lining):
    fire = Room(6, 4, 3, openings=[Opening(2, 2)], linings=[lining]).fire(600)
    assert fire.thermal_inertia == pytest.approx(math.sqrt(0.5e6))


def test_a_large_room_is_outside_annex_a():
    with collect_notices() as notices:
        fire = Room(30, 20, 5, openings=[Opening(20, 3)], linings=[Lining(CONCRETE)]).fire(600)
    assert fire.notices == tuple(notices)
    assert "500 m²" in notices[0]
    assert "4 m" in notices[1]


def test_older_parametric_fire_is_eq_1_of_eamon_and_jensen():
    fire = fires.OlderParametric(0.04, 0.2 * 4500)
    assert fire.peak_time / 60 == pytest.approx(2.925)
    assert fire(60) == pytest.approx(1325 * (1 - 0.324 * math.exp(-0.2) - 0.204 * math.exp(-1.7)))
    assert fires.OlderParametric(0.02, 900)(120) == pytest.approx(fire(30))
    assert fire(fire.peak_time + 60) == pytest.approx(fire.peak_temperature - 250)
    assert "unconfirmed" in fire.notices[0]
    chosen = dataclasses.replace(fire, cooling_rate=10)
    assert chosen(fire.peak_time + 5) == pytest.approx(fire.peak_temperature - 50)


def test_ma_and_makelainen():
    fire = fires.MaMakelainen(0.04, 150)
    assert fire.peak_temperature == pytest.approx(965)
    assert fire.peak_time == pytest.approx(0.63 * 150 / 17.5 / 0.22)
    shape = np.array([math.sqrt(0.5 * math.exp(0.5)), 2 / math.e])
    assert_allclose(fire(fire.peak_time * np.array([0.5, 2])), 20 + 945 * shape)
    steeper = fires.MaMakelainen(0.04, 150, fall_exponent=1.6)
    assert steeper(2 * fire.peak_time) == pytest.approx(20 + 945 * (2 / math.e) ** 1.6)
    assert "unconfirmed" in fire.notices[0]


@pytest.mark.parametrize(("duration", "rate"), [(15, 625), (60, 500), (90, 375), (180, 250)])
def test_iso_834_decay(duration, rate):
    fire = fires.WithCooling(fires.ISO834, duration)
    assert fire(duration + 30) == pytest.approx(fires.ISO834(duration) - rate / 2)
    assert (fire(10), fire(1000), fire.convection) == (fires.ISO834(10), 20, 25)


def test_a_table_says_when_it_is_left():
    fire = fires.Tabulated([1, 3, 5], [20, 600, 400])
    assert list(fire([1, 2, 5])) == [20, 310, 400]
    with pytest.warns(ValidityWarning, match="end at 5 min"):
        assert fire(6) == 400
    with pytest.warns(ValidityWarning, match="start at 1 min"):
        assert fire(0) == 20
    with pytest.raises(ValueError, match="read-only"):
        fire.temperatures[0] = 0


def test_a_table_leaves_out_masked_points():
    gas = np.ma.masked_equal([20, 500, 999, 700], 999)
    assert fires.Tabulated([0, 10, 20, 30], gas)(20) == 600
    assert fires.Tabulated(np.ma.masked_equal([0, 10, -1, 30], -1), gas.data)(20) == 600


@pytest.mark.parametrize(
    "call",
    [
        lambda: fires.Tabulated([0, 600, 3600], [20, 680, 945]),
        lambda: fires.Tabulated([0, 300, 900], [20, 576, 739]),
        lambda: fires.ISO834(3600),
        lambda: Parametric(0.04, 150, 600)(np.arange(0, 1801, 5)),
        lambda: fires.equivalent_time(fires.ISO834, 3600),
    ],
)
def test_times_in_seconds_are_questioned(call):
    with pytest.warns(ValidityWarning, match="seconds"):
        call()


def energy(fire, minutes):
    def flux(t):
        kelvin = fire(t) + 273.15
        return 4 * 5.67e-8 * 0.5 * kelvin**4 + 25 * kelvin

    return quad(flux, 0, minutes, epsrel=1e-7, limit=200)[0]


def test_equivalent_time_matches_quadrature():
    fire = Parametric(0.04, 150, 600)
    target = energy(fire, 70)
    expected = brentq(lambda t: energy(fires.ISO834, t) - target, 1, 500)
    batch = Parametric(0.04, np.full(500, 150), 600)
    result = fires.equivalent_time(batch, [70, 0], standard=fires.ISO834)
    assert_allclose(result, np.tile([expected, 0], (500, 1)), atol=0.01)
    assert_allclose(fires.equivalent_time(fires.ASTME119, [1, 60, 600]), [1, 60, 600], atol=0.01)


def test_scaled_energy_time_inverts_the_energy():
    factors = np.array([0.05, 1, 3, 20])
    minutes = fires.scaled_energy_time(factors[:, None], [0, 60], standard=fires.ISO834)
    assert not minutes[:, 0].any()
    reached = [energy(fires.ISO834, t) for t in minutes[:, 1]]
    assert_allclose(reached, factors * energy(fires.ISO834, 60), rtol=1e-4)
    assert_allclose(np.diff(fires.scaled_energy_time([10, 100, 190], 240), 2), 0, atol=0.01)


def room(**change):
    return Room(6, 4, 3, **{"openings": [Opening(2, 2)], "linings": [Lining(CONCRETE)]} | change)


@pytest.mark.parametrize(
    ("field", "call"),
    [
        ("times", lambda: fires.ISO834(-1)),
        ("times", lambda: fires.ISO834([1, math.nan])),
        ("fire_load", lambda: Parametric(0.04, -1, 600)),
        ("fire_load", lambda: Parametric(0.04, [], 600)),
        ("fire_load", lambda: Parametric([0.04] * 2, [100] * 3, 600)),
        ("fire_load", lambda: fires.OlderParametric([0.04] * 2, [100] * 3)),
        ("opening_factor", lambda: Parametric(0, 100, 600)),
        ("opening_factor", lambda: fires.MaMakelainen(0.005, 100)),
        ("thermal_inertia", lambda: Parametric(0.04, 100, "600")),
        ("standard", lambda: fires.WithCooling(abs, 60)),
        ("times", lambda: fires.Tabulated([0, 2, 1], [20, 30, 40])),
        ("temperatures", lambda: fires.Tabulated([0, 1], [20, math.nan])),
        ("temperatures", lambda: fires.Tabulated([0, 1], [20])),
        ("openings", lambda: room(openings=[])),
        ("openings", lambda: room(openings=[Opening(1, 4)])),
        ("openings", lambda: room(openings=[Opening(30, 3)])),
        ("linings", lambda: room(linings=[Lining(CONCRETE, area=10)])),
        ("linings", lambda: room(linings=[Lining(CONCRETE), Lining(WOOL)])),
        ("thickness", lambda: Lining(CONCRETE, WOOL)),
        ("factor", lambda: fires.scaled_energy_time(-1, 60)),
        ("factor", lambda: fires.scaled_energy_time([1, 2], [1, 2, 3])),
    ],
)
def test_bad_input_names_its_field(field, call):
    with pytest.raises(InputError, match=field) as caught:
        call()
    assert caught.value.field == field


def test_fires_do_not_import_numba():
    code = "import sys, fireworkbench.physics.fires; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
