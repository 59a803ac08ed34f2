import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fireworkbench import InputError
from fireworkbench._errors import collect_notices
from fireworkbench.physics import fires, heat

pytestmark = pytest.mark.filterwarnings("error")

# From a run of fsetools (commit 4a6ac60).
ALPERT = [
    (
        (600, 0.25, 50, 16, 0.012, 3, 25, 1050),
        [5, 10, 15, 40, 75, 90, 100],
        [150.49, 238.6, 323.72, 899.88, 729.8, 402.26, 229.21],
    ),
    (
        (378, 0.25, 31.25, 16, 0.01, 3.2, 23.4, 1050),
        [10, 20, 30, 50, 70, 75],
        [207.36, 350.69, 489.5, 1050.0, 376.34, 160.61],
    ),
    (
        (900, 0.15, 100, 17.4, 0.012, 3.5, 80, 1200),
        [20, 60, 100, 150, 220, 235],
        [118.92, 258.34, 424.63, 909.45, 317.19, 102.38],
    ),
    (
        (150, 0.5, 40, 10, 0.005, 4, 10, 900),
        [10, 20, 40, 60, 100, 145],
        [216.41, 335.93, 900.0, 353.99, 177.54, 61.193],
    ),
]
# From the tests of Arup's SFE-TE (commit 524797b), at 100 min and at 0.1, 0.5 and 0.9 L.
ITFM = [
    ((25, 20, 4, 570, 290, 0.002544, 6.5, 1200), 1118.5, 196.54, [288.82, 1118.5, 298.45]),
    ((60, 30, 3, 150, 550, 0.01, 5, 1200), 1200.0, 104.55, [181.54, 262.39, 835.99]),
    ((80, 40, 4.5, 600, 150, 0.0015, 6.5, 1100), 1029.1, 955.56, [1029.1, 144.2, 99.813]),
    ((40, 30, 4.5, 400, 150, 0.016, 5, 1100), 1089.4, 86.111, [20.0, 20.0, 20.0]),
    ((57.33333, 20, 4.5, 400, 150, 0.001, 0, 1200), 1200.0, 1000.0, [1200.0, 77.477, 56.755]),
]
BOARD = {
    "section_factor": 126,
    "thickness": 12,
    "conductivity": 0.2,
    "density": 800,
    "specific_heat": 1700,
}
KINDS = fires.Travelling, fires.ITFM


def random_fires(kind, count=40):
    rng = np.random.default_rng(0)
    length = rng.uniform(5, 60, count)
    return kind(
        fire_load=rng.uniform(50, 1200, count),
        length=length,
        width=rng.uniform(4, 20, count),
        height=rng.uniform(2.5, 7, count),
        position=length * np.clip(rng.uniform(-0.1, 1.1, count), 0, 1),
        spread_rate=rng.uniform(0.003, 0.02, count),
        heat_release=rng.uniform(0.15, 0.6, count),
    )


@pytest.mark.parametrize(("inputs", "times", "gas"), ALPERT)
def test_alpert_form_matches_fsetools(inputs, times, gas):
    names = "fire_load heat_release length width spread_rate height position near_field_temperature"
    fire = fires.Travelling(**dict(zip(names.split(), inputs, strict=True)))
    assert_allclose(fire(times), gas, atol=0.5)


@pytest.mark.parametrize(("inputs", "near_field", "end", "gas"), ITFM)
def test_itfm_matches_arup(inputs, near_field, end, gas):
    length, width, height, load, kilowatts, spread, angle, flame = inputs
    fire = fires.ITFM(
        fire_load=load,
        length=length,
        width=width,
        height=height,
        position=length * np.array([0.1, 0.5, 0.9]),
        spread_rate=spread,
        heat_release=kilowatts / 1000,
        flapping_angle=angle,
        flame_temperature=flame,
    )
    assert_allclose(fire.near_field_temperature, near_field, atol=0.1)
    assert_allclose(fire.end_time, end, atol=0.02)
    assert_allclose(fire(100), gas, atol=0.1)


@pytest.mark.parametrize("kind", KINDS)
def test_peak_and_end_are_those_of_the_curve(kind):
    batch = random_fires(kind)
    gas = batch(np.linspace(0, batch.end_time.max(), 8000))
    assert_allclose(gas[:, 0], 20)
    assert np.all(gas.max(axis=1) <= batch.peak_temperature + 1e-6)
    for index in range(40):
        fire = batch.take(index)
        assert fire(fire.peak_time) == pytest.approx(batch.peak_temperature[index])
        assert fire(fire.end_time + 1e-3) == 20 < fire(fire.end_time - 0.1)
    assert pickle.loads(pickle.dumps(batch)) == batch


@pytest.mark.parametrize("kind", KINDS)
def test_no_fire_load_is_no_fire(kind):
    fire = kind(fire_load=0, length=30, width=10, height=3, position=15, spread_rate=0.01)
    assert_allclose(fire(np.arange(100)), 20)
    assert (fire.end_time, fire.peak_temperature) == (0, 20)


@pytest.mark.parametrize("kind", KINDS)
def test_the_default_step_follows_a_travelling_fire(kind):
    batch = random_fires(kind)
    end = batch.end_time.max()
    fine = heat.protected_steel(batch, end, **BOARD, highest=True, step=0.02)
    assert_allclose(heat.protected_steel(batch, end, **BOARD, highest=True), fine, atol=2)


def test_either_is_each_samples_own_fire():
    travels, times = np.arange(40) % 3 == 0, [0, 15, 50, 200]
    travelling = random_fires(fires.ITFM)
    with collect_notices():  # the samples outside Annex A are those that travel
        parametric = fires.Parametric(np.where(travels, 0.5, 0.06), np.linspace(60, 600, 40), 900)
    fire = fires.Either(travels, travelling, parametric)
    assert [notice.code for notice in fire.notices] == ["travelling.model"]
    assert fire == fires.Either(travels, travelling.take(travels), parametric.take(~travels))
    assert fire == pickle.loads(pickle.dumps(fire))
    for result in (
        lambda f: f(times),
        lambda f: f.end_time[:, None],
        lambda f: heat.protected_steel(f, times, **BOARD, highest=True),
        lambda f: heat.bare_steel(f, times, section_factor=100),
    ):
        with collect_notices():
            expected = np.where(travels[:, None], result(travelling), result(parametric))
            assert_allclose(result(fire), expected, atol=1e-6)
    assert fire.take(3) == travelling.take(3)
    assert fire.take(4) == parametric.take(4)
    for chosen in [9, 2, 3], [1, 2], [6]:
        assert_allclose(fire.take(chosen)(times), fire(times)[chosen])


def test_either_needs_no_fire_that_is_not_used():
    fire = fires.Either([False, False], None, fires.ISO834)
    assert_allclose(fire(30), [841.8, 841.8], atol=0.1)
    assert fire.end_time is None


def travelling(**change):
    sizes = {"fire_load": 400, "length": 30, "width": 10, "height": 3, "position": 20}
    return fires.Travelling(**sizes | {"spread_rate": 0.01} | change)


@pytest.mark.parametrize(
    ("field", "call"),
    [
        ("position", lambda: travelling(position=[10, 31])),
        ("spread_rate", lambda: travelling(spread_rate=12)),
        ("heat_release", lambda: travelling(heat_release=250)),
        ("height", lambda: travelling(height=3000)),
        ("samples", lambda: travelling(position=[10, 20]).take(2)),
        ("condition", lambda: fires.Either([0, 1], travelling(), travelling())),
        ("if_true", lambda: fires.Either([True, False], None, travelling())),
        ("if_true", lambda: fires.Either([True, False], travelling(width=[5, 6, 7]), travelling())),
        ("if_false", lambda: fires.Either([True, False], travelling(), fires.ISO834)),
    ],
)
def test_bad_input_names_its_field(field, call):
    with pytest.raises(InputError, match=field) as caught:
        call()
    assert caught.value.field == field
