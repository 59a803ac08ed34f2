"""How the conduction solver behaves: faces, histories, the cache and bad input."""

import math
import pickle
import subprocess
import sys

import numpy as np
import pytest

from fireworkbench import InputError, ValidityWarning
from fireworkbench.physics import fires, heat
from fireworkbench.physics.heat import _solver
from fireworkbench.physics.materials import ThermalMaterial
from fireworkbench.physics.sections import Profile, Section
from fireworkbench.work import watching

ISO = fires.ISO834
COOLING = fires.WithCooling(ISO, 30)
SQUARE = Section.reinforced_rectangle(200, 200)
PLAIN = ThermalMaterial(1, 1000, 2400)


def slab(fire=ISO, times=(30, 60), **options):
    return heat.slab_temperatures(fire, times, **{"thickness": 100, "depths": [0, 20]} | options)


@pytest.fixture
def solved(monkeypatch):
    """A list that grows by one for each heat analysis that is really run."""
    runs, solve = [], _solver.solve
    monkeypatch.setattr(_solver, "solve", lambda *given: runs.append(1) or solve(*given))
    heat.clear_cache()
    return runs


def test_times_come_back_in_the_order_given():
    ordered = slab(times=[0, 10, 30, 60])
    assert np.array_equal(slab(times=[60, 10, 0, 30, 10]), ordered[[3, 1, 0, 2, 1]])
    assert slab(times=60) == pytest.approx(ordered[3:], abs=1e-6)
    assert slab(times=0).tolist() == [[20, 20]]
    assert slab(depths=20).shape == (2,)


@pytest.mark.parametrize(
    "fire",
    [
        lambda t: 20 + 345 * math.log10(8 * t + 1),
        lambda t: 20 + 345 * np.log10(8 * t + 1),
        lambda t: ISO(t) if t > 0 else 20,
        fires.Tabulated(np.arange(3601) / 60, ISO(np.arange(3601) / 60), convection=25),
    ],
)
def test_any_function_of_minutes_is_a_fire(fire):
    assert slab(fire) == pytest.approx(slab(), abs=0.2)


def test_a_short_pulse_is_not_stepped_over():
    # With a tiny Biot number and no radiation, the plate has a time constant of 1000 s.
    found = slab(
        lambda t: 1020 if 50 <= t < 50.2 else 20,
        [60],
        material=ThermalMaterial(1e4, 1000, 1000),
        back="adiabatic",
        convection=100,
        emissivity=0,
    )
    assert found == pytest.approx(20 - 1000 * math.expm1(-0.012) * math.exp(-0.588), abs=0.05)


def test_a_fire_brings_its_own_convection():
    fire = fires.HYDROCARBON
    assert np.array_equal(slab(fire), slab(fire, convection=50))
    assert (slab(fire, convection=25) < slab(fire)).all()


@pytest.mark.parametrize(
    ("face", "x", "y"), [("bottom", 30, -80), ("top", -30, 80), ("left", -80, 30), ("right", 80, 5)]
)
def test_one_heated_face_among_closed_ones_is_a_slab(face, x, y):
    others = {"left", "right", "bottom", "top"} - {face}
    field = heat.section_temperatures(ISO, [30, 90], SQUARE, exposed=face, adiabatic=others)
    expected = heat.slab_field(ISO, [30, 90], thickness=200, back="adiabatic")
    assert field.at(x, y) == pytest.approx(expected.at(20), abs=0.5)
    assert field.isotherm_depth() == pytest.approx(expected.isotherm_depth(), abs=0.1)


def test_symmetry_changes_the_cost_and_not_the_answer():
    whole = heat.section_temperatures(ISO, [60], SQUARE)
    quarter = heat.section_temperatures(
        ISO, [60], Section.reinforced_rectangle(100, 100), adiabatic=("left", "bottom")
    )
    unfolded = heat.section_temperatures(ISO, [60], Section.reinforced_rectangle(200, 200.01))
    x, y = np.random.default_rng(0).uniform(-100, 100, (2, 50))
    assert whole.at(x, y) == pytest.approx(quarter.at(abs(x) - 50, abs(y) - 50), abs=0.3)
    assert whole.at(x, y) == pytest.approx(unfolded.at(x, y), abs=0.3)
    assert whole.at(x, y) == pytest.approx(whole.at(-y, x))
    assert whole.nodes < 0.55 * unfolded.nodes


def test_an_unheated_face_loses_heat_to_the_air():
    sides = ("left", "right", "bottom")
    open_top = heat.section_temperatures(ISO, [90], SQUARE, exposed=sides)
    closed_top = heat.section_temperatures(ISO, [90], SQUARE, adiabatic="top")
    assert open_top.at(0, 100) < closed_top.at(0, 100) - 10
    assert open_top.at(0, -100) == pytest.approx(closed_top.at(0, -100), abs=0.2)


@pytest.mark.parametrize("exposed", [None, ("left", "right", "bottom")])
def test_h_section_of_a_perfect_conductor_heats_by_its_section_factor(exposed):
    profile, sides = Profile(200, 200, 9, 15), 3 if exposed else 4
    section = Section.h_section(profile, steel=ThermalMaterial(1e5, 600, 7850))
    field = heat.section_temperatures(
        lambda _: 1000, [10], section, exposed=exposed, emissivity=0, ambient_convection=0
    )
    exact = 1000 - 980 * math.exp(-25 * profile.section_factor(sides=sides) * 600 / (600 * 7850))
    assert field.at(0, 0) == pytest.approx(exact, abs=1)


def test_thin_protection_acts_as_a_surface_resistance():
    profile = Profile(100, 100, 6, 10)
    section = Section.protected(
        profile,
        thickness=0.02,
        protection=ThermalMaterial(0.002, 1, 1),
        steel=ThermalMaterial(1e4, 600, 7850),
    )
    field = heat.section_temperatures(lambda _: 1000, [3], section, convection=100, emissivity=0)
    exact = 1000 - 980 * math.exp(-50 * profile.section_factor() * 180 / (600 * 7850))
    assert field.at(0, 0) == pytest.approx(exact, abs=1)


def test_highest_temperature_includes_peaks_between_the_times():
    depths = [0, 10, 30, 60]
    dense = heat.slab_field(COOLING, np.linspace(0, 240, 2401), thickness=200)
    sparse = heat.slab_field(COOLING, [20, 240], thickness=200)
    assert sparse.highest_at(depths)[1] == pytest.approx(dense.at(depths).max(axis=0), abs=0.5)
    assert sparse.highest_at(depths)[0] == pytest.approx(sparse.at(depths)[0])
    assert (np.diff(dense.highest_at(depths), axis=0) > -1e-9).all()


def test_isotherm_keeps_moving_inward_after_the_gas_has_peaked():
    field = heat.slab_field(COOLING, [0, 30, 240], thickness=200)
    now, deepest = field.isotherm_depth(300), field.isotherm_depth(300, highest=True)
    assert (now[0], now[2]) == (0, 0)
    assert field.at(now[1])[1] == pytest.approx(300)
    assert field.highest_at(deepest[2])[2] == pytest.approx(300)
    assert deepest[2] > now[1] + 5


def test_isotherm_ends_at_the_centre_and_rounds_the_corners():
    field = heat.section_temperatures(ISO, [60, 240], SQUARE)
    depth = field.isotherm_depth(500)
    assert depth[1] == 100
    assert field.isotherm_depth(500, offset=70)[0] > depth[0]
    centres = np.arange(-99.75, 100, 0.5)
    counted = (field.at(centres[:, None], centres)[0] < 500).sum() / 4
    assert field.concrete_area_below(500) == pytest.approx([counted, 0], rel=2e-3)
    assert counted < (200 - 2 * depth[0]) ** 2


def test_cool_core_of_a_circle_is_a_circle():
    field = heat.section_temperatures(ISO, [60], Section.reinforced_circle(300))
    radius = 150 - field.isotherm_depth(500)
    assert field.concrete_area_below(500) == pytest.approx(math.pi * radius**2)
    assert field.at(0.6 * radius[0], -0.8 * radius[0]) == pytest.approx(500)


def test_moisture_delays_the_first_heating_only():
    def twice(minute):
        return 400 if minute % 600 < 100 else 20

    times = np.arange(0, 1100.0, 5)
    wet, dry = (
        slab(twice, times, thickness=30, material=ThermalMaterial.concrete(moisture=moisture))
        for moisture in (3, 0)
    )
    assert (dry - wet)[times < 100].max() > 20
    assert wet[times > 130] == pytest.approx(dry[times > 130], abs=1)


def test_a_steep_law_gets_a_finer_mesh():
    gypsum = ThermalMaterial(0.2, [(95, 1000), (110, 30_000), (125, 1000)], 800)
    default, fine = (
        heat.slab_field(ISO, np.arange(61), thickness=30, material=gypsum, refinement=level)
        for level in (None, 8)
    )
    assert default.strip.refinement > 1
    assert default.at(np.arange(10, 31)) == pytest.approx(fine.at(np.arange(10, 31)), abs=3)


@pytest.mark.parametrize("seed", range(25))
def test_any_body_heats_steadily_from_the_outside(seed):
    rng = np.random.default_rng(seed)
    k, c, density, size, convection = 10 ** rng.uniform([-3, 0, 0, -1, 0], [5, 4, 4, 3.5, 6])
    material = ThermalMaterial(k, c, density)
    section = (Section.circle(size, material), Section.slab(size, concrete=material))[seed % 2]
    times = np.linspace(0, 10 ** rng.uniform(0, 3), 30)
    field = heat.section_temperatures(ISO, times, section, convection=convection)
    found = field.at(0, np.linspace(-size / 2, 0, 30))
    assert (found >= 20).all()
    assert (found <= ISO(times)[:, None] + 0.5).all()
    assert np.diff(found, axis=0).min() > -0.5
    assert np.diff(found, axis=1).max() < 0.5


def test_passing_the_end_of_the_laws_is_noticed_each_time():
    for _ in range(2):
        with pytest.warns(ValidityWarning, match="end at 1200 °C"):
            field = heat.slab_field(lambda _: 1400, [60], thickness=100)
        assert "1200 °C" in field.notices[0]


def test_the_same_analysis_is_run_once(solved):
    first = slab(lambda _: 800)
    expected, first[:] = first.copy(), 0
    assert np.array_equal(slab(lambda _: 800, material=ThermalMaterial.concrete()), expected)
    slab(lambda _: 800, depths=[50])
    assert len(solved) == 1


def test_a_changed_input_is_never_answered_from_the_cache(solved):
    gas, table = [800], [[0, 1.0], [500, 1.0]]

    def run(**options):
        material = ThermalMaterial(table, 1000, 2400)
        return slab(fire, **{"material": material} | options)[-1, -1]

    def fire(_):
        return gas[0]

    results = [run()]
    gas[0] = 900
    results.append(run())
    table[1][1] = 0.5
    results.append(run())
    changes = {"times": [30, 61], "thickness": 90, "back": "fire", "convection": 5, "initial": 0}
    changes |= {"emissivity": 0.5, "ambient_convection": 4, "refinement": 2}
    results += [run(**{name: value}) for name, value in changes.items()]
    assert len(set(results)) == len(solved) == 11


def test_the_cache_forgets_the_oldest_fields(solved, monkeypatch):
    monkeypatch.setattr(_solver, "_CACHE_BYTES", 500_000)
    times = np.linspace(0, 60, 400)  # about 200 kB a field
    for thickness in (100, 101, 102, 103, 103, 100):
        slab(times=times, thickness=thickness)
    assert len(solved) == 5


def test_time_zero_alone_needs_no_fine_mesh():
    encased = Section.fully_encased("HEB 260", 350, 350)
    assert heat.section_temperatures(ISO, [0], encased).at(0, 0) == [20]


def test_a_finer_mesh_needs_no_more_steps_for_the_same_accuracy_in_time():
    def run(cells, steps):
        return heat.section_temperatures(ISO, [20], SQUARE, refinement=cells, time_refinement=steps)

    coarse, fine, converged_in_time = run(0.5, 1), run(1.7, 1), run(1.7, 3)
    assert fine.nodes > 10 * coarse.nodes
    assert fine.steps < 1.2 * coarse.steps
    assert converged_in_time.steps > 2 * fine.steps
    points = np.linspace(0, 100, 21)
    assert fine.at(points, points) == pytest.approx(converged_in_time.at(points, points), abs=0.5)


def test_a_cancelled_analysis_leaves_nothing_behind(solved):
    def cancel(*_):
        raise KeyboardInterrupt

    with watching(cancel), pytest.raises(KeyboardInterrupt):
        slab()
    assert slab()[0, 0] > 700
    assert len(solved) == 2


def test_a_field_can_be_sent_to_another_process():
    field = heat.section_temperatures(ISO, [30], SQUARE)
    assert pickle.loads(pickle.dumps(field)).at(70, 20) == field.at(70, 20)


def test_numba_loads_late_and_a_new_process_does_not_compile():
    slab()
    code = """
import sys
from fireworkbench.physics import fires, heat, materials
from fireworkbench.physics.sections import Section
assert "numba" not in sys.modules
for section in (Section.slab(100), Section.reinforced_circle(100), Section.h_section("HEB 100")):
    heat.section_temperatures(fires.ISO834, [5], section)
stats = heat._kernel.advance.stats
print(sum(stats.cache_hits.values()), sum(stats.cache_misses.values()))
"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["1", "0"]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("times", []),
        ("times", [-1]),
        ("times", [math.nan]),
        ("times", [1e6]),
        ("times", [[1, 2]]),
        ("times", np.linspace(0, 60, 500_000)),
        ("thickness", 0),
        ("depths", [101]),
        ("material", "concrete"),
        ("back", "air"),
        ("convection", -1),
        ("emissivity", 1.1),
        ("initial", -300),
        ("refinement", 100),
        ("fire", 800),
        ("fire", lambda t: math.nan if t > 5 else 20),
        ("fire", fires.WithCooling(ISO, [30, 60])),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_slab_input_is_refused_by_name(field, value):
    with pytest.raises(InputError, match=field) as refusal:
        slab(**{field: value})
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("section", "options", "words"),
    [
        ("square", {}, "section is"),
        (SQUARE, {"exposed": "front"}, "exposed is 'front'"),
        (SQUARE, {"exposed": ()}, "exposed holds no face"),
        (SQUARE, {"exposed": "top", "adiabatic": "top"}, "cannot be both"),
        (Section.circle(100, PLAIN), {"exposed": "top"}, "all round"),
        (Section.partly_encased("HEB 300"), {"refinement": 32}, "the limit is 60000"),
    ],
)
def test_bad_section_input_is_refused_before_any_work(section, options, words, solved):
    with pytest.raises(InputError, match=words):
        heat.section_temperatures(ISO, [60], section, **options)
    assert not solved


def test_a_field_refuses_what_it_cannot_answer():
    field = heat.section_temperatures(ISO, [5], Section.h_section("HEB 100"), exposed="bottom")
    assert field.contains([50, 3, 30, 51], [50, 0, 0, 50]).tolist() == [True, True, False, False]
    with pytest.raises(InputError, match="x 30, y 0 mm lies outside"):
        field.at(30, 0)
    with pytest.raises(InputError, match="face is 'top'"):
        field.isotherm_depth(face="top")
    with pytest.raises(InputError, match="no concrete"):
        field.concrete_area_below()
