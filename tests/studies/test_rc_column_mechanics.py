"""The design and the resistance of the concrete column."""

import numpy as np
import pytest
from scipy import optimize, stats

from fireworkbench import InputError
from fireworkbench.physics import fires
from fireworkbench.studies.rc_column import Case, axial_resistance, design, random_variables
from fireworkbench.studies.rc_column._case_table import dependent_fire_factor
from fireworkbench.studies.rc_column._ledger import furnace_test_time
from fireworkbench.studies.rc_column._method import BUILT, concrete_factor, standard_minutes
from fireworkbench.studies.rc_column._method_fibre import fibre_capacity, fibre_table
from fireworkbench.studies.rc_column._method_section import StressBlockSection


def test_the_concrete_factor_in_each_unit():
    hours = np.array([1, 2, 4])
    assert concrete_factor(hours, 0.305**2) == pytest.approx([0.606, 0.405, 0.236], abs=6e-4)
    assert concrete_factor(hours, 305.0**2) == pytest.approx(0.65, abs=0.01)


def test_only_square_metres_fail_the_furnace_column():
    assert 60 < furnace_test_time(as_published=False) < 218
    assert furnace_test_time(as_published=True) == np.inf


def test_the_concentric_design_by_hand():
    loads = design(Case())
    squash = (0.85 * 31 * (305**2 - 3060) + 414 * 3060) / 1e3
    assert loads.design_strength == pytest.approx(0.65 * 0.8 * squash, rel=1e-3)
    assert loads.dead_load == loads.live_load == pytest.approx(0.52 * squash / 2.8, rel=1e-3)
    assert design(Case(axial_cap=False)).nominal_strength == pytest.approx(squash, rel=1e-3)


def textbook_strength(e):
    """The base column with two layers, for a block that covers the upper bars or misses them."""

    def forces(c):
        a = (0.85 - 0.05 * 3 / 7) * c
        upper = np.clip(600 * (c - 60.74) / c, -414, 414) - 0.85 * 31 * (a > 60.74)
        lower = np.clip(600 * (c - 244.26) / c, -414, 414)
        concrete = 0.85 * 31 * 305 * a
        moment = concrete * (305 - a) / 2 + 1530.3 * (upper - lower) * 91.76
        return concrete + 1530.3 * (upper + lower), moment

    return forces(optimize.brentq(lambda c: forces(c)[1] - e * forces(c)[0], 30, 280))[0] / 1e3


@pytest.mark.parametrize("e", [100, 215, 370, 510, 1015])
def test_the_eccentric_design_follows_strain_compatibility(e):
    assert design(Case(eccentricity=e)).nominal_strength == pytest.approx(
        textbook_strength(e), rel=2e-3
    )


def test_the_eccentricity_factor_falls_without_a_jump_at_the_balanced_point():
    def factor(e):
        return float(StressBlockSection.nominal(Case(eccentricity=e)).eccentricity_factor())

    loads = design(Case())
    for e in loads.balanced_eccentricity + np.array([-0.01, 0.01]):
        assert factor(e) == pytest.approx(loads.balanced_load / loads.squash_load, rel=1e-3)
    assert factor(510) * loads.squash_load == pytest.approx(textbook_strength(510), rel=2e-3)
    assert (np.diff([factor(e) for e in range(0, 2001, 50)]) < 0).all()


def test_the_cold_capacity_by_hand():
    stiffness = 0.2 * 4700 * 31**0.5 * 305**4 / 12 + 2e5 * 3060.5 * 91.76**2
    expected = 1 / (1 / 3637.6 + 1e3 * 3000**2 / (np.pi**2 * stiffness))
    assert axial_resistance(Case(), fires.ISO834, 0) == pytest.approx([expected], rel=1e-3)


def test_a_batch_is_its_samples_one_by_one():
    case, times = Case(eccentricity=235), [0, 20, 60, 200]
    loads, strengths, factors = [80, 200, 400], [20, 35, 50], [0.5, 1, 2]
    batch = axial_resistance(
        case,
        fires.OlderParametric(0.04, loads),
        times,
        concrete_strength=strengths,
        fire_factor=factors,
    )
    for row, load, strength, factor in zip(batch, loads, strengths, factors, strict=True):
        fire = fires.OlderParametric(0.04, load)
        alone = axial_resistance(case, fire, times, concrete_strength=strength, fire_factor=factor)
        assert row == pytest.approx(alone, rel=1e-4)
    assert (np.diff(batch) <= 1e-9).all()


def test_a_fire_that_is_out_does_no_more_harm():
    fire = fires.OlderParametric(0.04, 80)
    before, out, later = standard_minutes(fire, [10, fire.end_time, 600])
    assert before < out == pytest.approx(later)


def test_the_dependent_fire_has_the_quantile_of_the_live_load():
    tail = stats.norm.sf(np.linspace(-3.5, 9, 60))
    live, fire = (stats.gamma(cov**-2, scale=cov**2).isf(tail) for cov in (0.65, 0.45))
    assert dependent_fire_factor(Case(), 0.24 * live) == pytest.approx(fire, rel=1e-4)


@pytest.mark.parametrize("changes", [{}, {"eccentricity": 200, "cover": 30}])
@pytest.mark.filterwarnings("ignore::fireworkbench.ValidityWarning")
def test_the_fibre_table_matches_analyses_between_its_points(changes):
    case, times = Case(**changes), np.array([0, 7, 45, 100, 170, 260.0])
    rows, rng = random_variables(case), np.random.default_rng(0)
    built = {k: rows[k].mean * (1 + 1.5 * rows[k].cov * rng.standard_normal(8)) for k in BUILT}
    tabulated = fibre_table(case)(case, times, {k: v[:, None] for k, v in built.items()})
    assert tabulated == pytest.approx(fibre_capacity(case, times, built), rel=0.03)
    assert fibre_table(case.replace(dead_load_ratio=0.9, fire="iso834")) is fibre_table(case)


def test_bad_input_is_refused_by_name():
    with pytest.raises(InputError, match="at least 317 mm") as refusal:
        Case(cover=120)
    assert refusal.value.field == "width"
    with pytest.raises(InputError, match="concrete_strength"):
        axial_resistance(Case(), fires.ISO834, [30], strength=30)
    with pytest.raises(InputError, match="must agree"):
        axial_resistance(Case(), fires.ISO834, [30], width=[300, 310], depth=[300, 310, 320])
