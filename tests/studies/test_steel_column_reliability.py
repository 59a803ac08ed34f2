"""The steel column's failure curves, its kink, the cure, the ledger and the lesson's answers."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from fireworkbench.answers import final
from fireworkbench.cases import Curve
from fireworkbench.studies import steel_column
from fireworkbench.studies.steel_column import Case, Kink, failure_curve
from fireworkbench.studies.steel_column._case import random_variables
from fireworkbench.studies.steel_column._method import Sample
from fireworkbench.studies.steel_column._report import in_words

pytestmark = pytest.mark.filterwarnings("ignore::fireworkbench.ValidityWarning")


@pytest.fixture(scope="module")
def paper():
    return final(steel_column.compare_methods(Case()))


@pytest.fixture(scope="module")
def case_1():
    return final(steel_column.picture_kink(Kink(two_branches=True)))


def test_the_papers_column(paper, check_answer):
    sampled = paper.curves["monte_carlo"]
    assert sampled.pf[-1] == pytest.approx(0.19, abs=0.012)
    assert sampled.evaluations == 10_000
    assert (np.diff([point.failures for point in sampled.points]) >= 0).all()
    assert (sampled.bound[0], sampled.pf[0]) == ("upper", pytest.approx(3e-4, rel=0.01))
    assert paper.errors("form")[75] < -0.25
    check_answer(paper.answer())


def test_the_weak_axis_gives_the_half_sines_probability_at_its_critical_temperature():
    case = Case(axis="weak")
    margin = Sample(case, random_variables(case).sample(3000, design="latin_hypercube")).margin(240)
    gain = Sample(case).critical_temperature()[0] - 403
    assert (margin < gain).mean() == pytest.approx(0.49, abs=0.02)


def test_the_bands(paper):
    found = paper.histories
    for spread in (found.steel, found.deflection):
        assert ((spread.low <= spread.at_means) & (spread.at_means <= spread.high)).all()
    assert found.gas.at_means.max() == pytest.approx(1206, abs=0.5)
    # The 95 % fractile of the deflection passes the limit as P_f passes 5 %.
    sampled = paper.curves["monte_carlo"]
    passing = found.times[found.deflection.high > 28][0]
    assert passing == pytest.approx(sampled.times[sampled.pf > 0.05][0], abs=5)


def test_two_branches_are_within_a_tenth_in_beta_at_under_a_tenth_of_the_cost(paper, check_answer):
    errors = paper.errors("two_branch")
    assert len(errors) >= 9
    assert max(map(abs, errors.values())) < 0.1
    assert paper.curves["two_branch"].evaluations < 1000
    check_answer(steel_column.Cured(paper).answer())


def test_two_branches_hold_where_failure_is_too_rare_for_plain_sampling(paper):
    times = [15, 45]
    sampled = failure_curve(Case(), times, "importance_sampling", samples=3000)
    both = [paper.curves["two_branch"].at(time).beta for time in times]
    assert both == pytest.approx(sampled.beta, abs=0.1)


def test_case_1_has_a_right_angle_whose_probability_is_a_product(case_1, check_answer):
    case = case_1.case
    variables = random_variables(case)

    def margin(fuel, inertia):
        return Sample(case, variables.to_physical([fuel, inertia])).margin(85)[0, 0]

    heating = brentq(lambda u: margin(3, u), -4, 0)
    assert brentq(lambda u: margin(2, u), -4, 0) == pytest.approx(heating, abs=1e-6)
    burnout = [brentq(margin, 0, 1.3, args=(u,)) for u in (-2.5, -3.5)]
    assert burnout[0] == pytest.approx(burnout[1], abs=0.1)
    product = ndtr(heating) * ndtr(-burnout[0])
    sampled = case_1.points["monte_carlo"]
    assert sampled.beta == pytest.approx(-ndtri(product), abs=0.1)
    assert case_1.points["two_branch"].beta == pytest.approx(sampled.beta, abs=0.1)
    assert case_1.points["form"].pf > 3 * sampled.pf
    assert case_1.kink_fuel_load == pytest.approx(564 * 85 / 45, rel=1e-3)
    assert (case_1.drawn.margins < 0).sum() == sampled.failures
    check_answer(case_1.answer())


def test_the_drawn_parabola_follows_a_smooth_limit_state():
    case = steel_column.paper_cases()["Case 3: a smooth fire"]
    picture = next(steel_column.picture_kink(case))
    lines = {getattr(layer, "label", ""): layer for layer in picture.limit_state().layers}
    off = {}
    for name in ("FORM", "SORM"):
        u = np.column_stack([lines[name].x, lines[name].y])
        near = u[np.linalg.norm(u - picture.points["form"].u, axis=1) < 0.4]
        off[name] = abs(Sample(case, random_variables(case).to_physical(near)).margin(105)).max()
    assert off["SORM"] < off["FORM"] / 3


def test_both_surfaces_have_the_same_limit_state():
    heat, sway = (
        next(steel_column.picture_kink(Kink(response=response, samples=10))).surface.z
        for response in ("temperature", "deflection")
    )
    assert (heat > 0).any()
    assert ((heat > 0) == (sway > 28))[abs(heat) > 0.5].all()


def test_two_branches_warn_where_the_steel_overshoots_the_heating_branch():
    both = failure_curve(Kink(), [75], "two_branch")
    assert both.beta[0] > failure_curve(Kink(), [75], "importance_sampling", 2000).beta[0] + 0.1
    assert any("too high" in notice for notice in both.notices)


def test_with_one_variable_form_is_exact():
    case = Case(random=["fuel_load"])
    fuel = brentq(lambda e: Sample(case, {"fuel_load": e}).margin(180)[0, 0], 564, 2000)
    scale = 0.62 * 564 * np.sqrt(6) / np.pi
    exact = -np.expm1(-np.exp(-(fuel - 564) / scale - np.euler_gamma))
    assert failure_curve(case, [180], "form").pf == pytest.approx([exact], rel=5e-3)


def test_every_method_finds_a_column_that_fails_cold():
    case = Case(dead_load=2500)
    sampled = failure_curve(case, [0], samples=4000).beta
    for method in ("form", "sorm", "two_branch"):
        assert failure_curve(case, [0], method).beta == pytest.approx(sampled, abs=0.1)


def test_a_point_without_a_design_point_is_missing_and_says_why(check_answer):
    curve = failure_curve(Case(random=["fuel_load"]), [120, 60], "sorm")
    assert curve.pf.mask.tolist() == curve.beta.mask.tolist() == [False, True]
    assert "no design point" in curve.missing[60]
    assert any(notice.startswith("SORM gives no value at 60 min") for notice in curve.notices)
    answer = curve.answer()
    assert answer.tables[0].rows[1] == ("60", "no value", None)
    check_answer(answer)
    assert "Annex A" in failure_curve(Case(fire="iso834"), 60, "two_branch").missing[60]


def test_a_picture_without_a_limit_state_says_that_form_has_no_value(check_answer):
    answer = next(steel_column.picture_kink(Kink(time=60, samples=100))).answer()
    assert answer.sentence.endswith("FORM has no value.")
    assert "no design point: the column stands" in answer.notices[0]
    check_answer(answer)


def test_an_axis_without_effect_gives_a_straight_limit_state():
    picture = next(steel_column.picture_kink(Kink(fire="ma_makelainen", time=180, samples=100)))
    assert picture.points["form"].alpha["thermal_inertia"] == pytest.approx(0, abs=1e-6)
    assert "steel_column.unused_variable" in [notice.code for notice in picture.answer().notices]


def test_a_seed_gives_the_same_curve_on_any_executor():
    def curve(**options):
        return failure_curve(Kink(), [90, 120], samples=2500, **options).pf.tolist()

    with ThreadPoolExecutor(1) as one:
        assert curve(seed=3) == curve(seed=3, executor=one) != curve(seed=4)


def test_a_fire_from_a_file_gives_the_curve_of_the_same_fire_by_name():
    times = np.r_[0:10:0.1, 10:121]
    record = Curve(tuple(times), tuple(20 + 345 * np.log10(8 * times + 1)))
    named = Case(fire="iso834", random=["thickness", "dead_load"])
    measured = named.replace(fire="measured", fire_curve=record)
    first, second = (failure_curve(case, [120], "form").beta for case in (named, measured))
    assert first == pytest.approx(second, abs=0.01)


def test_the_ledger():
    entries = steel_column.ledger().entries
    differing = [e for e in entries if e.basis == "predicted" and not e.agrees]
    assert all(entry.remark for entry in differing)
    assert {entry.quantity.partition(":")[0] for entry in differing} == {
        "Gas peak, about",
        "Sensitivity",
    }
    ratios = [e.ours / e.published for e in differing if e.quantity.startswith("Sensitivity")]
    assert len(ratios) == 10
    assert all(0.5 < ratio < 1.3 for ratio in ratios)


def test_the_answers_of_the_tasks(paper, task_answers):
    def given(case, time, *methods):
        return [in_words(failure_curve(case, time, method).points[0]) for method in methods]

    late, smooth, fixed, broken, weak = task_answers("4_form_vs_monte_carlo")
    assert late == given(Kink(), 120, "monte_carlo", "form")
    case_3 = steel_column.paper_cases()["Case 3: a smooth fire"]
    assert smooth == given(case_3, case_3.time, "form", "sorm", "monte_carlo")

    nine, times = Case(random=list(steel_column.VARIABLES)[1:]), [75, 90, 180]
    sampled, first = (failure_curve(nine, times, method) for method in ("monte_carlo", "form"))
    assert abs(first.beta - sampled.beta).max() < 0.1
    ten = paper.curves["monte_carlo"]
    assert fixed == ["within 0.1", in_words(ten.at(180)), in_words(sampled.at(180))]

    at_60 = [in_words(paper.curves["sorm"].at(60)), in_words(ten.at(60))]
    early = next(steel_column.picture_kink(Kink(time=60))).points
    assert broken == [*at_60, in_words(early["form"]), in_words(early["monte_carlo"])]
    assert weak == [f"{100 * failure_curve(Case(axis='weak'), 180).pf[0]:.0f} %"]
