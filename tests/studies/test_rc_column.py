"""The concrete column's reliability, its answers, its ledger and its lesson."""

import pickle
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from fireworkbench import InputError, ValidityWarning, assessment
from fireworkbench.answers import answers_of, figures, final
from fireworkbench.cases import Curve
from fireworkbench.members import ConcreteColumn
from fireworkbench.physics import fires
from fireworkbench.reliability import monte_carlo
from fireworkbench.studies import rc_column
from fireworkbench.studies.rc_column import Case, PlainSampling, reliability_curve
from fireworkbench.studies.rc_column._analysis import mean_load

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
TIMES = [0, 30, 60, 120, 180, 240]


def assessed(**changes):
    return final(rc_column.assess(Case(**changes)))


def plainly(**changes):
    return final(rc_column.compare_sampling(PlainSampling(**changes)))


# From an independent calculation. The wider limits are for values given to one decimal, and for
# the cold column with ρ = 0.013, where thinner bars under the same cover stand further apart.
@pytest.mark.parametrize(
    ("changes", "expected", "within"),
    [
        ({}, [6.07, 4.82, 3.94, 3.35, 3.30, 3.28], 0.03),
        ({"dead_load_ratio": 0.9}, [4.90, 3.37, 3.05, 1.97, 1.62, 1.52], 0.03),
        ({"reinforcement_ratio": 0.013}, [5.37, 4.70, 4.39, 4.08, 4.04, 4.03], [0.06] + [0.03] * 5),
        ({"as_published": False}, [6.07, 3.27, 1.71, 0.03, -0.9, -1.6], [0.03] * 4 + [0.05, 0.09]),
    ],
)
def test_the_recomputed_curves(changes, expected, within):
    curve = reliability_curve(Case(**{"as_published": True, **changes}), TIMES, precision=0.01)
    assert (np.abs(curve.beta - expected) <= within).all(), curve.beta
    assert curve.pf == pytest.approx(stats.norm.sf(curve.beta))


def test_the_intervals_are_narrow_and_cover_as_often_as_they_say():
    times = [0, 60, 120, 240]
    truth = reliability_curve(Case(), times, seed=99, precision=0.004).beta
    curves = [reliability_curve(Case(), times, seed=seed) for seed in range(25)]
    low, high = np.stack([curve.beta_interval for curve in curves], axis=1)
    assert (high - low).max() <= 0.06
    assert np.mean((low <= truth) & (truth <= high)) >= 0.88


@pytest.mark.parametrize(
    "changes",
    [
        {"duration": 30},
        {"duration": 240},
        {"duration": 45, "eccentricity": 235, "fire": "hydrocarbon"},
        {"duration": 90, "as_published": True, "dead_load_ratio": 1, "fire_cov": 0},
        {"duration": 60, "fire_follows_live_load": False, "aggregate": "carbonate"},
    ],
)
def test_importance_sampling_agrees_with_counting(changes, check_answer):
    result = plainly(samples=400_000, **changes)
    assert result.failures > 50
    assert result.agree
    check_answer(result.answer())


def test_the_problem_pickles_and_no_executor_changes_a_result():
    problem = rc_column.problem_at(Case(eccentricity=100), 60)
    copy = pickle.loads(pickle.dumps(problem))
    with ThreadPoolExecutor(1) as one:
        assert monte_carlo(copy, 70_000, 3, one) == monte_carlo(problem, 70_000, 3)
        alone = reliability_curve(Case(), [60], 3, one)
    assert alone.estimates[0] == reliability_curve(Case(), [0, 60], 3).estimates[1]


def test_a_hopeless_column_gets_a_bound():
    case = Case(length=12_000, utilisation=1.5, precision=0.1)
    with pytest.warns(ValidityWarning, match="bound"):
        point = reliability_curve(case, [120]).estimates[0]
    assert point.bound == "lower"
    assert str(point).startswith("below −3")
    assert final(rc_column.assess(case)).passes is False


def test_an_uploaded_standard_fire_gives_the_standard_answer():
    minutes = np.arange(0, 241.0, 5)
    upload = Curve(tuple(minutes), tuple(fires.ASTME119(minutes)))
    beta = assessed(fire="measured", fire_curve=upload, duration=60).beta
    assert beta == pytest.approx(1.71, abs=0.04)


@pytest.mark.parametrize(("duration", "passes"), [(15, True), (120, None)])
def test_a_file_that_ends_while_the_gas_is_hottest_gives_no_pass_after_its_end(duration, passes):
    minutes = np.arange(0, 21.0)
    upload = Curve(tuple(minutes), tuple(fires.ASTME119(minutes)))
    case = Case(fire="measured", fire_curve=upload, duration=duration, target_beta=3)
    *_, answer = answers_of(rc_column.assess, case)
    assert final(rc_column.assess(case)).passes is passes
    assert answer.verdict == ("pass" if passes else "withheld")
    assert "rc_column.file_ends" in [notice.code for notice in answer.notices]


def test_a_pass_states_the_inherited_values_that_decide_it():
    notices = assessed(width=400, depth=400, duration=15, target_beta=3).answer().notices
    (basis,) = (notice for notice in notices if notice.code == "rc_column.basis_of_pass")
    # ACI 318 by hand: 0.52 × (0.85 × 31 × (160000 − 5264) + 414 × 5264) / 2.8 = 1162 kN.
    assert all(words in basis for words in ("3000 mm", "31 MPa", "48 mm", "1162 kN dead"))


def test_no_pass_for_a_square_column_whose_bars_leave_it_weaker_the_other_way():
    common = {"length": 6000, "reinforcement_ratio": 0.04, "utilisation": 0.7, "duration": 15}
    strong_way = assessed(bars_across=6, bars_up=2, target_beta=3, **common)
    weak_way = assessed(bars_across=2, bars_up=6, target_beta=3, **common)
    assert weak_way.beta < 3 < strong_way.beta  # one column, turned through a right angle
    assert (weak_way.passes, strong_way.passes) == (False, None)
    assert strong_way.answer().notices[0].code == "rc_column.bar_layout"
    assert assessed(bars_across=6, bars_up=2, target_beta=2, **common).passes


def test_the_charts_claim_no_fall_where_there_is_none():
    result = assessed(fire="older_parametric", fuel_load=0)
    assert np.ptp(result.curves["corrected"].beta) < 0.01
    assert not [chart for chart in result.charts() if "fall" in chart.description]


def test_the_probability_of_fire():
    assert rc_column.overall_reliability(0, 0.002) == pytest.approx(3.0902, abs=1e-4)
    assert rc_column.overall_reliability([-2, 3], 1) == pytest.approx([-2, 3])
    assert assessed(fire_probability=1e-6, duration=30).overall_beta == 4.7


@pytest.mark.parametrize(
    ("changes", "verdict", "words"),
    [
        ({}, "fail", "The target is 4.00."),
        ({"fire_probability": 1e-5}, "pass", "probability of fire"),
        ({"as_published": True, "target_beta": 2}, "withheld", "unsafe"),
        ({"duration": 60, "target_beta": 1.72}, "withheld", "sampling interval"),
        ({"eccentricity": 300, "duration": 35}, "withheld", "Add the fibre model"),
        ({"width": 250, "duration": 0}, "withheld", "across its width"),
        ({"width": 700}, "withheld", "twice as wide"),
        ({"width": 800, "depth": 800}, "withheld", "so large a section"),
        ({"fibre_model": True, "duration": 30}, "withheld", "does not agree"),
        ({"fibre_model": True, "eccentricity": 200, "cover": 30}, "fail", "By the fibre model"),
    ],
)
def test_verdicts(changes, verdict, words, check_answer):
    answer = assessed(**changes).answer()
    assert answer.verdict == verdict
    assert words in answer.sentence
    assert ("withhold" in [notice.weight for notice in answer.notices]) == (verdict == "withheld")
    check_answer(answer)


def test_the_fibre_model_lies_between_the_readings_in_a_long_fire():
    first, last = rc_column.assess(Case(fibre_model=True))
    assert first.passes is None
    corrected, published, fibre = (curve.beta for curve in last.curves.values())
    assert (corrected < fibre).all()
    assert (fibre[2:] < published[2:]).all()


@pytest.mark.filterwarnings("ignore::fireworkbench.ValidityWarning")
def test_the_table_that_leads_from_this_notebook_to_notebook_6():
    text = (NOTEBOOKS / "5_rc_column_reliability.ipynb").read_text(encoding="utf-8")
    printed = [float(beta) for beta in re.findall(r"[a-zN6] \| (\d\.\d) \|", text)]
    steps = [(Case(), False), (Case(), True), (Case(fire_cov=0), True)]
    found = [reliability_curve(case, 120, fibre=fibre).beta[0] for case, fibre in steps]
    column = ConcreteColumn(
        width=305,
        length=3000,
        cover=48,
        bar_diameter=25.5,
        bars_across=3,
        concrete_strength=31,
        bar_strength=414,
        axis="depth",
    )
    found.append(
        assessment.assess(
            column, assessment.Loads(676, 676), fires.ASTME119, time=120, target=2
        ).beta
    )
    assert found == pytest.approx(printed, abs=0.12)


@pytest.mark.parametrize("figure", range(1, 11))
def test_each_figure(figure, check_answer):
    result = final(rc_column.recompute_figure(rc_column.PaperFigure(figure=figure)))
    check_answer(result.answer())
    at_two_hours = [curve.beta[4] for curve in result.curves.values()]
    paper_says = {4: -1, 5: -1, 6: -1, 8: 1, 10: 1}
    if figure in paper_says:
        assert (paper_says[figure] * np.diff(at_two_hours) > 0).all()


def test_the_ledger_explains_every_difference():
    entries = rc_column.ledger().entries
    differing = {e.quantity: e.ours for e in entries if e.basis == "predicted" and not e.agrees}
    assert differing == pytest.approx(
        {
            "CoV of the heat load, Eq. 2": 0.56,
            "φ at e = 510 mm": 0.865,
            "β cold, concentric": 6.07,
            "β cold, tension controlled": 5.24,
            "Fall of β at 3 h, ρ 0.013 to 0.053": 1.42,
            "The same at e 200 mm": 0.06,
            "Effect of a fire independent of the live load": "major",
            "Gain of β at 2 h, cover 50 to 100 mm": "major",
        },
        abs=0.04,
    )
    assert all(entry.agrees or entry.remark for entry in entries)


def test_the_answers_to_the_tasks(task_answers):
    rated, dead, broken, drivers, million = task_answers("5_rc_column_reliability")
    base, heavy = assessed(), assessed(dead_load_ratio=0.9)

    def index(result, model):
        return f"{result._at_duration(model).beta:.1f}".replace("-", "−")

    assert rated == [index(base, "corrected"), "6.5×10⁻⁵"]
    assert assessed(fire_probability=6.5e-5).overall_beta == pytest.approx(4, abs=0.01)
    loads = [f"{mean_load(result.case):.0f}" for result in (base, heavy)]
    assert dead == [index(heavy, "corrected"), index(heavy, "published"), *loads]
    for length in (3000, 6000):
        assert broken[0] == index(assessed(duration=240, length=length), "published")
    assert broken[1:] == [figures(1.1 * side**0.3, 2) for side in (305, 0.305)]
    cold, hot = (base.curves["corrected"].estimates[n].alpha for n in (0, 4))
    assert drivers[0] == f"{hot['live_load_factor'] ** 2:.1f}"
    assert hot["concrete_strength"] ** 2 < float(drivers[1])
    assert drivers[2] == f"{cold['concrete_strength'] ** 2:.1f}"
    run = plainly(duration=0)
    needed = figures(100 / run.importance.pf, 1)
    assert million == [str(run.plain), f"{run.importance.beta:.1f}", needed]


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ({"times": [-1]}, "times"),
        ({"times": []}, "times"),
        ({"seed": -1}, "seed"),
        ({"precision": 0}, "precision"),
    ],
)
def test_bad_arguments_are_refused_by_name(arguments, field):
    with pytest.raises(InputError) as refusal:
        reliability_curve(Case(), **arguments)
    assert refusal.value.field == field


def test_the_headline_needs_no_numba():
    code = (
        "import sys; from fireworkbench.studies import rc_column as rc;"
        "next(rc.assess(rc.Case())).answer();"
        "assert not {'numba', 'scipy.stats'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
