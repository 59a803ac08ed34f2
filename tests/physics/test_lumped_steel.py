import math
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from fireworkbench import InputError, ValidityWarning
from fireworkbench._errors import collect_notices
from fireworkbench.physics import fires
from fireworkbench.physics.heat._lumped import bare_steel, protected_steel
from fireworkbench.physics.materials._thermal import steel_specific_heat
from validation import steel_tests

pytestmark = pytest.mark.filterwarnings("error")

NAMES = "section_factor", "thickness", "conductivity", "density", "specific_heat"
BOARD = dict(zip(NAMES, (125.9, 20, 0.2, 800, 1700), strict=True))
SPRAY = dict(zip(NAMES, (150, 12.7, 0.12, 300, 1200), strict=True))


def test_board_under_iso_834():
    steel = protected_steel(fires.ISO834, [30, 60, 90, 120], **BOARD)
    assert_allclose(steel, [235.5, 446.9, 598.9, 705.4], atol=0.1)


def test_access_steel_heb_180():
    gypsum = dict(zip(NAMES, (159, 20, 0.12, 550, 1100), strict=True))
    assert protected_steel(fires.ISO834, 90, **gypsum) == pytest.approx(554, abs=3)


def test_sfpe_case_1():
    steel = bare_steel(fires.ISO834, range(5, 31, 5), section_factor=50, steel_specific_heat=520)
    assert_allclose(steel, [97.8, 234.4, 390.2, 539.7, 662.9, 751.9], atol=0.2)


def test_exact_solution_in_constant_gas():
    times = np.array([0.01, 1, 7.3, 60])
    options = {"convection": 50, "emissivity": 0, "steel_specific_heat": 600, "initial": 800}
    steel = bare_steel(lambda t: 20, times, section_factor=200, shadow_factor=0.5, **options)
    assert_allclose(steel, 20 + 780 * np.exp(-60 * times * 100 * 50 / (7850 * 600)), rtol=1e-9)


def test_protected_steel_matches_eq_4_27_in_small_explicit_steps():
    fire = fires.Parametric([0.04, 0.1, 0.04, 0.2], [150, 125, 220, 60], [600, 600, 600, 1500])
    d = np.array([0.02, 0.04, 0.005, 0.01])
    gas = fire(np.arange(3601) / 30)
    table = np.arange(20, 1300, 0.05)
    heat = steel_specific_heat(table)
    steel = np.full_like(gas, 20)
    for k, heating in enumerate(np.diff(gas).T):
        capacity = 7850 * np.interp(steel[:, k], table, heat)
        phi = 1700 * 800 * d * 125.9 / capacity
        gap = gas[:, k] + heating / 2 - steel[:, k]
        rise = 0.2 * 125.9 / (d * capacity) * gap / (1 + phi / 3) * 2 - np.expm1(phi / 10) * heating
        steel[:, k + 1] = steel[:, k] + np.where(heating > 0, np.maximum(rise, 0), rise)
    options = BOARD | {"thickness": 1000 * d}
    times = np.arange(0, 121, 5)
    assert_allclose(protected_steel(fire, times, **options), steel[:, ::150], atol=0.7)
    peak = protected_steel(fire, 120, highest=True, **options)
    assert_allclose(peak, steel.max(axis=1), atol=0.7)


def test_bare_steel_matches_an_ode_solver_through_the_peak_of_specific_heat():
    fire, times = fires.Parametric(0.06, 150, 1000), np.arange(0, 61.0, 2)

    def rate(t, steel):
        gas = fire(t)
        flux = 35 * (gas - steel) + 0.7 * 5.67e-8 * ((gas + 273.15) ** 4 - (steel + 273.15) ** 4)
        return 60 * 0.6 * 300 * flux / (7850 * steel_specific_heat(steel))

    exact = solve_ivp(rate, (0, 60), [20], t_eval=times, rtol=1e-8).y[0]
    assert_allclose(bare_steel(fire, times, section_factor=300, shadow_factor=0.6), exact, atol=0.1)


@pytest.mark.parametrize(
    "fire",
    [fires.ISO834, fires.HYDROCARBON, fires.ASTME119, fires.Parametric(0.15, 500, 800)],
    ids=repr,
)
def test_the_default_steps_have_the_accuracy_that_the_manual_states(fire):
    low, high = np.log([30, 5, 0.05, 150, 900]), np.log([350, 60, 0.3, 900, 1700])
    members = np.exp(np.random.default_rng(0).uniform(low, high, (600, 5)))
    factor, thickness, _, density, heat = members.T
    light = factor * thickness / 1000 * density * heat < 4 * 7850 * 440
    options = dict(zip(NAMES, members[light].T, strict=True))
    for times in np.arange(181.0), [0.4, 6.5, 47.3]:
        with collect_notices():
            default = protected_steel(fire, times, **options)
            converged = protected_steel(fire, times, step=0.02, **options)
        assert_allclose(default, converged, atol=0.15, rtol=0)


def test_a_stated_step_is_used_in_iso_834_too():
    steel = protected_steel(fires.ISO834, [30, 90], step=0.5, **BOARD)
    as_function = protected_steel(lambda t: fires.ISO834(t), [30, 90], step=0.5, **BOARD)
    assert_allclose(steel, as_function, rtol=1e-12)


def test_the_step_is_second_order():
    steel = [protected_steel(fires.ISO834, 40, step=h, **SPRAY) for h in (0.5, 0.25, 0.125)]
    assert abs(steel[0] - steel[2]) < 0.05
    lagging = {"section_factor": 50, "steel_specific_heat": 520}
    ramp = fires.Tabulated([0, 30], [20, 1100])
    coarse, middle, fine = (bare_steel(ramp, 25, step=h, **lagging) for h in (0.5, 0.25, 0.125))
    assert (coarse - middle) / (middle - fine) == pytest.approx(4, rel=0.1)


@pytest.mark.parametrize("fire", [fires.ISO834, fires.Parametric(0.2, 500, 200)])
def test_any_valid_input_stays_between_ambient_and_the_gas(fire):
    rng = np.random.default_rng(1)
    low, high = np.log([0.1, 1e-6, 1e-3, 1, 1]), np.log([1e6, 1e4, 1e4, 1e5, 1e6])
    options = dict(zip(NAMES, np.exp(rng.uniform(low, high, (500, 5))).T, strict=True))
    times = np.linspace(0, 120, 241)
    gas = fire(times)
    with collect_notices():
        protected = protected_steel(fire, times, **options)
        bare = bare_steel(fire, times, section_factor=options["section_factor"])
    for steel in protected, bare:
        assert (steel >= 20).all()
        assert (steel <= np.maximum.accumulate(gas) + 1e-9).all()
        assert (np.diff(steel)[:, np.diff(gas) > 0] >= -1e-8).all()


def test_very_thin_steel_follows_the_gas():
    times = np.array([5.0, 30, 60])
    with pytest.warns(ValidityWarning, match="given in mm"):
        thin = protected_steel(fires.ISO834, times, **BOARD | {"thickness": 1e-4})
    assert_allclose(thin, fires.ISO834(times), atol=0.1)
    with pytest.warns(ValidityWarning, match="section factor"):
        assert_allclose(bare_steel(fires.ISO834, times, section_factor=1e6), thin, atol=0.1)


@pytest.mark.parametrize("highest", [False, True])
@pytest.mark.parametrize("name", ["fire_load", "thickness"])
def test_finite_differences_are_smooth(name, highest):
    def steel(factor):
        fire = fires.Parametric(0.04, 150 * (factor if name == "fire_load" else 1), 600)
        thickness = 20 * (factor if name == "thickness" else 1)
        return protected_steel(fire, 100, highest=highest, **SPRAY | {"thickness": thickness})

    x = np.linspace(0.9, 1.1, 400)
    fine, wide = ((steel(x + h) - steel(x - h)) / (2 * h) for h in (1e-7, 1e-2))
    assert_allclose(fine, wide, rtol=2e-3)


def test_a_batch_equals_its_samples():
    loads, thickness = np.linspace(60, 300, 140), np.linspace(30, 10, 140)
    fire, times = fires.Parametric(0.04, loads, 600), [90, 10, 45, 10]
    batch = protected_steel(fire, times, **SPRAY | {"thickness": thickness})
    assert batch.shape == (140, 4)
    assert batch[0, 0] > batch[0, 1] == batch[0, 3]
    for i in 0, 67, 139:
        one = fires.Parametric(0.04, loads[i], 600)
        assert_allclose(
            batch[i], protected_steel(one, times, **SPRAY | {"thickness": thickness[i]})
        )
    wrapped = protected_steel(lambda t: fire(t), times, **SPRAY | {"thickness": thickness})
    assert_allclose(wrapped, batch, atol=0.2)


def test_no_fire_leaves_the_steel_cold():
    assert_allclose(protected_steel(fires.Parametric(0.04, 0, 600), [0, 60], **SPRAY), 20)


@pytest.mark.parametrize(
    "fire",
    [
        lambda t: 20 + 345 * math.log10(8 * t + 1),
        lambda t: fires.ISO834(t) if t < 100 else 20,
        lambda t: brentq(lambda gas: gas - 20 - 345 * math.log10(8 * t + 1), 0, 2000),
    ],
)
def test_a_fire_written_for_floats(fire):
    assert protected_steel(fire, 30, **BOARD) == pytest.approx(235.5, abs=0.1)


def test_a_short_spike_in_a_table_is_not_missed():
    fire = fires.Tabulated([0, 10.01, 10.02, 10.03, 11], [20, 20, 1020, 20, 20])
    steel = bare_steel(fire, 11, section_factor=100, emissivity=0, highest=True)
    assert steel - 20 == pytest.approx(35 * 100 * 600 / (7850 * 439.8), rel=0.01)


def test_notices():
    with pytest.warns(ValidityWarning, match="end at 10 min") as caught:
        protected_steel(fires.Tabulated([0, 10], [20, 800]), 60, **SPRAY)
    assert len(caught) == 1
    with pytest.warns(ValidityWarning, match="unsafe"):
        protected_steel(fires.ISO834, 60, **BOARD | {"section_factor": 600})
    with pytest.warns(ValidityWarning, match="1200"):
        bare_steel(fires.ISO834, 480, section_factor=100)
    with pytest.warns(ValidityWarning, match="below 10"):
        bare_steel(fires.ISO834, 60, section_factor=5)
    with pytest.warns(ValidityWarning, match="noisy"):
        protected_steel(lambda t: fires.ISO834(t) + 20 * np.sin(9 * t), 60, **BOARD)


def test_memory_follows_the_output():
    fire = fires.Parametric(0.04, np.linspace(60, 300, 5000), 600)
    protected_steel(fire, 0, **SPRAY)
    tracemalloc.start()
    protected_steel(fire, 180, **SPRAY)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5000 * 100 * 8  # the whole history would be 400 values a sample


@pytest.mark.parametrize(
    "change",
    [
        {"fire": 800},
        {"fire": fires.Parametric},
        {"fire": lambda t: np.where(t > 5, np.nan, 500)},
        {"fire": lambda t: math.nan if t > 5 else 500},
        {"fire": lambda t: None},
        {"times": []},
        {"times": [-1]},
        {"times": [1e12]},
        {"thickness": 0},
        {"thickness": [[1, 2]]},
        {"density": [1, 2, 3], "thickness": [1, 2]},
        {"conductivity": math.inf},
        {"highest": "yes"},
        {"step": 5},
    ],
)
def test_bad_input_names_its_field(change):
    field = next(iter(change))
    with pytest.raises(InputError, match=field) as caught:
        protected_steel(**{"fire": fires.ISO834, "times": [10]} | BOARD | change)
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("change", "code", "weight"),
    [
        ({"section_factor": 0.15}, "units.section_factor", "withhold"),  # per mm
        ({"thickness": 0.02}, "units.thickness", "caution"),  # m
        ({"conductivity": 2e-4}, "units.conductivity", "withhold"),  # W/mmK
        ({"conductivity": 200}, "units.conductivity", "caution"),  # mW/mK
        ({"density": 0.8}, "units.density", "caution"),  # t/m³
        ({"specific_heat": 1.7}, "units.specific_heat", "caution"),  # kJ/kgK
        ({"steel_density": 78_500}, "units.steel_density", "withhold"),  # N/m³
        ({"times": 900}, "times.seconds", "caution"),
        ({"times": 3600}, "times.seconds", "caution"),
    ],
)
def test_a_slip_of_units_is_questioned_once(change, code, weight):
    with collect_notices() as notices:
        protected_steel(**{"fire": fires.ISO834, "times": 60} | BOARD | change)
    assert [notice.weight for notice in notices if notice.code == code] == [weight]


def test_a_section_factor_per_mm_is_questioned_for_bare_steel():
    with pytest.warns(ValidityWarning, match="given in m⁻¹"):
        bare_steel(fires.ISO834, 30, section_factor=0.15)


def test_the_record_of_real_tests_is_whole_and_as_the_manual_states_it():
    with collect_notices():
        ratios = [steel_tests.ratios(station) for station in steel_tests.stations()]
    bare, sprayed = ratios[:17], ratios[17:]
    assert (np.shape(bare), np.shape(sprayed)) == ((17, 1), (21, 2))
    means = [np.mean(bare), *np.mean(sprayed, axis=0)]
    assert means == pytest.approx([0.98, 0.9, 0.85], abs=0.006)
