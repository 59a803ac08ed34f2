"""Reference values are from runs of SFEPRAPY (commit 02c2864) with t_lim given in seconds."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from fireworkbench import InputError, ValidityWarning, work
from fireworkbench._errors import collect_notices
from fireworkbench.assessment import Compartment, time_equivalence
from fireworkbench.assessment._time_equivalence_steel import ReferenceMember
from fireworkbench.members import Protection
from fireworkbench.physics import fires, heat
from fireworkbench.reliability import Gumbel, Normal, Uniform

pytestmark = pytest.mark.filterwarnings("error::fireworkbench.ValidityWarning")
OFFICE = Compartment(31.25, 16, 3.1, 72, 2.8, thermal_inertia=720)
SMALL = Compartment(8, 6, 3.1, 6, 1.8)
PEER = {"fire_load": Gumbel(420, sd=126).truncated(10, 1500), "heat_release": Uniform(0.249, 0.251)}
FRACTILES = [0.2, 0.5, 0.8, 0.9, 0.95]
NAMES = (
    "open_fraction",
    "fire_load",
    "combustion_efficiency",
    "spread_rate",
    "near_field_temperature",
    "position",
    "member_height",
)
# The room, the values of NAMES, the critical temperature, and (travels, minutes, mm).
SAMPLES = [
    (
        (31.25, 16, 3.3, 72, 2.8, 720),
        (0.8, 420.0, 0.9, 0.01, 1050.0, 23.4375, 3.2),
        620.0,
        (True, 52.1, 10.18),
    ),
    (
        (31.25, 16, 3.3, 72, 2.8, 720),
        (0.8, 200.0, 0.9, 0.015, 976.85, 27.0, 3.2),
        620.0,
        (True, 35.32, 6.214),
    ),
    (
        (31.25, 16, 3.3, 72, 2.8, 720),
        (0.25, 600.0, 0.9, 0.018, 1050.0, 23.4375, 3.2),
        620.0,
        (False, 76.31, 15.808),
    ),
    (
        (31.25, 16, 3.3, 72, 2.8, 720),
        (0.7, 600.0, 0.9, 0.018, 1050.0, 23.4375, 3.2),
        620.0,
        (False, 34.23, 5.957),
    ),
    (
        (6.0, 5.0, 2.6, 3.0, 1.5, 1160.0),
        (1.0, 780.0, 0.8, 0.01, 1050.0, 4.5, 2.6),
        550.0,
        (False, 64.5, 16.175),
    ),
]


def quietly(*arguments, **options):
    with collect_notices():
        return time_equivalence(*arguments, **options)


@pytest.mark.parametrize(("room", "values", "critical", "expected"), SAMPLES)
def test_one_sample_matches_the_peer(room, values, critical, expected):
    variables = dict(zip(NAMES, values, strict=True))
    result = quietly(Compartment(*room), critical, samples=1, variables=variables)
    assert result.travelling_share == expected[0]
    assert result.times[0] == pytest.approx(expected[1], abs=0.4)
    assert result.thickness[0] == pytest.approx(expected[2], abs=0.1)


def test_the_standard_office_matches_the_peer():
    result = time_equivalence(OFFICE, variables=PEER)
    errors = result.quantile(FRACTILES) - [42.52, 50.48, 60.41, 66.72, 72.84]
    assert np.all(np.abs(errors) <= [0.5, 0.5, 0.7, 0.9, 1.2])
    assert result.travelling_share == pytest.approx(0.9806, abs=0.005)
    assert result.times.shape == (20_000,)
    # The ranks of a 95 % interval are n p ± 1.96 √(n p (1 − p)).
    assert result.share_within(result.interval(0.8)) == pytest.approx([0.7945, 0.8055], abs=2e-4)
    assert [result.rating(p) for p in (0, 0.5, 0.8, 1)] == [0, 60, 90, None]
    assert result.share_within(result.quantile(0.8)) == pytest.approx(0.8)


def test_the_small_office_matches_the_peer():
    result = time_equivalence(SMALL, variables=PEER | {"position": 6}, fire="parametric")
    errors = result.quantile(FRACTILES) - [10.44, 18.48, 41.8, 49.01, 57.2]
    assert np.all(np.abs(errors) <= [0.5, 0.8, 0.8, 1, 1.5])


@pytest.mark.parametrize(
    ("critical", "options"),
    [
        (350, {}),
        (750, {"travelling": "itfm"}),
        (550, {"protection": Protection.spray(0), "section_factor": 250}),
    ],
)
def test_each_time_meets_its_definition(critical, options):
    result = quietly(Compartment(14, 9, 3, 12, 1.6), critical, samples=300, **options)
    assert 0 < result.travelling_share < 1
    member = {"section_factor": options.get("section_factor", 125.88)}
    member |= options.get("protection", Protection.board(0)).laws()
    chosen = np.flatnonzero((result.thickness > 0.2) & np.isfinite(result.thickness))[::25]
    assert chosen.size > 8
    for index in chosen:
        fire, member["thickness"] = result.fire(index), result.thickness[index]
        with collect_notices():
            peak = heat.protected_steel(fire, fire.end_time, **member, highest=True)
            in_furnace = heat.protected_steel(fires.ISO834, result.times[index], **member)
        assert_allclose([peak, in_furnace], critical, atol=0.5)


def test_no_sample_is_dropped():
    wild = {"fire_load": Normal(2000, sd=3000), "open_fraction": Uniform(0, 1)}
    result = quietly(SMALL, samples=200, variables=wild, fire="parametric")
    no_fuel = result.samples["fire_load"] <= 0
    assert no_fuel.any()
    assert np.all((result.times[no_fuel] > 0) & (result.times[no_fuel] < 10))
    assert result.times.size == 200
    assert not np.isnan(result.times).any()
    assert result.quantile(0.99) == np.inf
    assert result.rating(0.99) is None
    assert "time_equivalence.beyond_protection" in [notice.code for notice in result.notices]


@pytest.mark.parametrize("travelling", ["alpert", "itfm"])
def test_more_fuel_never_lowers_a_fractile(travelling):
    for room in OFFICE, SMALL:
        found = [
            quietly(replace(room, fire_load=mean), samples=400, travelling=travelling).quantile(0.9)
            for mean in (420, 800, 1500)
        ]
        assert found == sorted(found)


def test_the_model_factor_multiplies_the_time():
    plain, doubled = (
        time_equivalence(OFFICE, samples=50, variables={"model_factor": k}) for k in (1, 2)
    )
    assert_allclose(doubled.times, 2 * plain.times)


@pytest.mark.parametrize(
    ("room", "fire", "code"),
    [
        (Compartment(20, 12, 3, 1.5, 1), "auto", "travelling.ventilation"),
        (Compartment(60, 30, 3, 100, 1.8), "parametric", "parametric.floor_area"),
        (SMALL, "travelling", "time_equivalence.flashover"),
        (replace(SMALL, thermal_inertia=4000), "auto", "parametric.thermal_inertia"),
        (replace(SMALL, use="transport"), "parametric", "parametric.fire_load"),
        (replace(OFFICE, use="warehouse"), "auto", "fire_load.not_stated"),
    ],
)
def test_a_room_outside_the_models_gets_no_usable_answer(room, fire, code):
    with pytest.warns(ValidityWarning):
        result = time_equivalence(room, samples=200, fire=fire)
    assert (code, "withhold") in [(notice.code, notice.weight) for notice in result.notices]


def test_processes_and_a_checkpoint_give_the_same_times(tmp_path, monkeypatch):
    def run(**options):
        return time_equivalence(OFFICE, samples=2600, seed=3, **options).times

    def interrupt(fraction, text):
        if fraction:
            raise KeyboardInterrupt

    expected, path = run(), tmp_path / "run.checkpoint"
    with ProcessPoolExecutor(1) as executor:
        assert_array_equal(run(executor=executor), expected)
    with (
        pytest.raises(KeyboardInterrupt),
        work.checkpointing(path, "key"),
        work.watching(interrupt),
    ):
        run()
    sizes, search = [], ReferenceMember.needed_thickness
    monkeypatch.setattr(
        ReferenceMember,
        "needed_thickness",
        lambda self, fire: sizes.append(fire.shape[0]) or search(self, fire),
    )
    with work.checkpointing(path, "key"):
        assert_array_equal(run(), expected)
    assert sum(sizes) == 100


@pytest.mark.parametrize(
    ("field", "options"),
    [
        ("critical_temperature", {"critical_temperature": 1022}),
        ("samples", {"samples": 0}),
        ("fire", {"fire": "iso"}),
        ("travelling", {"travelling": True}),
        ("section_factor", {"section_factor": 0.126}),
        ("protection", {"protection": 20}),
        ("protection", {"protection": Protection(20, 2e-5, 800, 1700)}),
        ("variables", {"variables": {"fireload": 500}}),
        ("open_fraction", {"variables": {"open_fraction": 80}}),
        ("spread_rate", {"variables": {"spread_rate": 12}}),
        ("heat_release", {"variables": {"heat_release": 250}}),
        ("member_height", {"variables": {"member_height": 31}}),
        ("position", {"variables": {"position": Normal(30, sd=5)}}),
        ("model_factor", {"variables": {"model_factor": Normal(1, sd=1)}}),
    ],
)
def test_bad_input_names_its_field(field, options):
    with pytest.raises(InputError) as caught:
        time_equivalence(OFFICE, **{"samples": 100} | options)
    assert caught.value.field == field
