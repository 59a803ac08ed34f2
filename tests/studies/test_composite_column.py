"""The safety format, the stand-in column and its simulation."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from fireworkbench import InputError, ValidityWarning
from fireworkbench.answers import answers_of, final
from fireworkbench.physics import columns, fires
from fireworkbench.studies import composite_column as study
from fireworkbench.studies.composite_column import _analysis, _analysis_sampling
from fireworkbench.studies.composite_column._analysis_sampling import Sample
from fireworkbench.studies.composite_column._method import lognormality


def values(answer):
    return {value.key: value.value for value in answer.values}


@pytest.mark.parametrize(
    ("formula", "factor"), [("exact", 1.5022), ("printed", 1.4600), ("approximate", 1.4851)]
)
def test_the_three_factors(formula, factor):
    found = study.global_safety_factor(cov=0.17, pf=0.01, formula=formula)
    assert found == pytest.approx(factor, abs=5e-5)


def test_the_exact_factor_achieves_its_target():
    random = np.random.default_rng(0)
    cov, pf = random.uniform(0.01, 1, 50), 10 ** random.uniform(-9, -0.4, 50)
    time = stats.lognorm(np.sqrt(np.log(1 + cov**2)))
    assert time.cdf(time.mean() / study.global_safety_factor(cov, pf)) == pytest.approx(pf)


@pytest.mark.parametrize(
    ("changes", "verdict", "words"),
    [
        ({}, "fail", "0.1 min less"),
        ({"mean_resistance": 136}, "pass", "0.5 min more"),
        ({"mean_resistance": 200, "utilisation": 0.6}, "withheld", "only below 0.6"),
        ({"formula": "printed"}, "withheld", "unsafe here"),
    ],
)
def test_the_verdict_of_the_nomogram(changes, verdict, words, check_answer):
    answer = study.check_column(study.Nomogram(**changes)).answer()
    check_answer(answer)
    assert answer.verdict == verdict
    assert words in answer.sentence


@pytest.mark.parametrize("geometry", [{}, study.STOCKY_STAND_IN], ids=["slender", "stocky"])
def test_the_stand_ins_meet_what_they_are_fitted_to_and_say_so(geometry):
    result = study.check_at_mean_values(study.MeanValueCase(**geometry))
    assert result.case.squash_load == pytest.approx(4870, rel=0.05)
    assert result.time == pytest.approx(135, rel=0.05)
    assert any("fitted" in notice for notice in result.answer().notices)
    assert result.check.case.mean_resistance == result.time


def test_the_squash_load_by_hand():
    steel, bars = 11_840, 1257  # mm², from the tables
    newtons = steel * 235 + (350**2 - steel - bars) * 0.85 * 25 / 1.5 + bars * 500 / 1.15
    assert study.Case().squash_load == pytest.approx(newtons / 1e3, rel=1e-3)


def test_the_variables_of_table_1():
    found = {name: (x.mean, x.sd) for name, x in study.Case().variables().items()}
    assert found["concrete_strength"] == pytest.approx((35.714, 5.357), rel=1e-3)
    assert found["steel_strength"] == pytest.approx((273.26, 19.13), rel=1e-3)
    assert found["bar_strength"] == pytest.approx((560, 30))
    assert found["load"] == pytest.approx((1360, math.sqrt(136**2 + 127.5**2 + 93.5**2)))
    assert found["bow"] == pytest.approx((0, 5.25))
    assert found["concrete_epsilon"] == found["bar_epsilon"] == pytest.approx((0, 1))


def test_the_long_steps_agree_with_a_fine_analysis(monkeypatch):
    case = study.Case()
    given = case.mean_values() | {"load": [900, 1360, 3000], "bow": [8, 2, 5], "length": 5250}

    def times(step):
        grid = np.arange(0, 241, step)
        return study.column_response(case.section(), fires.ISO834, grid, **given).failure_time

    coarse = times(5)
    fine = columns.Resolution(layers=48, merging=30, stations=8, temperature_step=5)
    monkeypatch.setattr(_analysis, "_RESOLUTION", fine)
    assert coarse == pytest.approx(times(1), rel=0.01)


@pytest.mark.parametrize("changes", [{}, {"axis": "strong", "retention": "eurocode"}])
def test_the_member_and_the_function_of_a_section_agree(changes):
    case = study.MeanValueCase(**changes)
    given = case.mean_values() | changes | {"length": case.length}
    direct = study.column_response(case.section(), fires.ISO834, np.arange(0, 301, 5), **given)
    assert study.check_at_mean_values(case).time == pytest.approx(direct.failure_time)


def test_a_column_that_is_too_weak_at_20_degrees_cannot_pass():
    # N_Ed = 5100 kN is above even the squash load, but the mean load in fire is only 3200 kN.
    case = study.Case(load=4000, length=3000, required_time=15, samples=400)
    result = final(study.resistance_distribution(case))
    answer = result.answer()
    assert result.passes
    assert (answer.verdict, answer.notices[0].code) == ("withheld", "composite_format.fails_cold")


def test_the_model_takes_a_natural_fire():
    case, fire = study.Case(), fires.Parametric(0.04, 200, 1160, 20)
    given = case.mean_values() | {"load": [500, 3500, 20_000], "bow": 5, "length": 5250}
    times = study.column_response(case.section(), fire, np.arange(0, 301, 5), **given).failure_time
    assert times[0] == np.inf
    assert 0 < times[1] < 300
    assert times[2] == 0


def test_a_seed_fixes_the_samples_however_they_are_run():
    case = study.Case(seed=3)
    first = study.fire_resistance_times(case, samples=120)
    _analysis_sampling._block.cache_clear()
    with ThreadPoolExecutor(1) as one:
        again = study.fire_resistance_times(study.Case(), samples=70, seed=3, executor=one)
    assert first.shape == (120,)
    assert np.array_equal(first[:70], again)
    assert not np.array_equal(first[:50], study.fire_resistance_times(case, 50, seed=4))
    assert (study.fire_resistance_times(case.replace(load=2000), 50) < first[:50]).all()


def test_cold_failures_are_kept_and_reported(check_answer):
    case = study.Case(load=8000, samples=100, required_time=5)
    with pytest.warns(ValidityWarning, match="fail as they are loaded"):
        times = study.fire_resistance_times(case)
    answer = final(answers_of(study.resistance_distribution, case))
    check_answer(answer)
    found = values(answer)
    assert 5 < found["cold_failures"] == (times == 0).sum() < 95
    assert found["mean"] == pytest.approx(times.mean())
    assert found["pf"] == (times < 5).mean()
    assert found["quantile"] == 0
    assert found["entropy_cov"] is None
    assert "unsuitable" in answer.sentence


def test_survivors_leave_the_tail_alone_and_withhold_the_moments(check_answer):
    short = study.Case(duration=120, samples=200)
    with pytest.warns(ValidityWarning, match="outlast the analysis"):
        times = study.fire_resistance_times(short)
    whole = short.replace(duration=300)
    assert np.array_equal(np.isinf(times), study.fire_resistance_times(whole) > 120)
    cut, full = (final(answers_of(study.resistance_distribution, c)) for c in (short, whole))
    check_answer(cut)
    assert values(cut)["mean"] is values(cut)["cov"] is values(cut)["lognormal_quantile"] is None
    assert values(cut)["quantile"] == pytest.approx(values(full)["quantile"], abs=0.5)
    assert "too many for a mean" in " ".join(cut.notices)


@pytest.mark.parametrize("changes", [{"load": 18_000}, {"load": 10, "duration": 90}])
def test_when_no_sample_has_an_ordinary_time(changes, check_answer):
    answer = final(answers_of(study.resistance_distribution, study.Case(samples=300, **changes)))
    single = final(answers_of(study.check_at_mean_values, study.MeanValueCase(**changes)))
    check_answer(answer)
    check_answer(single)
    assert all(chart.svg() for chart in answer.charts)
    heavy = changes["load"] > 10
    assert (answer.verdict, single.verdict) == (("fail", "fail") if heavy else ("pass", "withheld"))


def test_a_pass_of_the_format_needs_a_second_opinion():
    flattered, safe = (
        study.check_at_mean_values(study.MeanValueCase(required_time=time)) for time in (85, 60)
    )
    assert flattered.check.passes
    assert (study.fire_resistance_times(study.Case()) < 85).mean() > 0.02
    assert (flattered.answer().verdict, safe.answer().verdict) == ("withheld", "pass")


def test_me_mdrm_agrees_with_sampling():
    result = final(study.resistance_distribution(study.Case()))
    assert result.entropy.evaluations == 33
    assert (result.entropy.mean, result.entropy.cov) == pytest.approx(
        result.sample.moments, rel=0.06
    )
    low, high = result.sample.interval(0.01)
    assert low < result.entropy.ppf(0.01) < high


def test_the_verdict_on_lognormality():
    assert [lognormality(t, 100) for t in (90, 96, 104, 110, 120)] == ["C", "ok", "ok", "NC", "OFF"]
    u = stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000)
    assert Sample(100 * np.exp(0.2 * u), 600).verdict(0.01) == ("ok",)
    assert Sample(100 + 24 * u, 600).verdict(0.01) == ("OFF",)
    assert Sample(60 + 20 * np.exp(0.7 * u), 600).verdict(0.01) == ("C",)
    assert Sample(100 + u[:50], 600).verdict(0.01) == ()


def test_the_needed_factor_rises_and_achieves_the_target(check_answer):
    result = final(study.needed_factors(study.UtilisationCase(pf=0.05, samples=200)))
    check_answer(result.answer())
    first, last = result.levels[0], result.levels[-1]
    assert (first.utilisation, last.utilisation) == (0.3, 1)
    assert result.format_factor < first.factor < last.interval[0] < last.factor < last.interval[1]
    case = study.Case(load=result.case.load_at(1))
    assert case.utilisation == pytest.approx(1)
    fresh = study.fire_resistance_times(case, 600, seed=9)
    assert (fresh < last.mean_value_time / last.factor).mean() == pytest.approx(0.05, abs=0.035)


def test_no_factor_helps_a_column_that_fails_cold(check_answer):
    result = final(study.needed_factors(study.UtilisationCase(length=11_000, samples=100)))
    answer = result.answer()
    check_answer(answer)
    assert result.levels[-1].factor == math.inf
    assert "no factor is enough" in " ".join(answer.notices)
    assert all(chart.svg() for chart in answer.charts)


def test_table_2_has_every_case_and_more_scatter_under_heavy_load(check_answer):
    result = final(study.parameter_study(study.TableCase(samples=100, pf=0.05)))
    check_answer(result.answer())
    assert [row.number for row in result.rows] == list(range(1, 25))
    assert [row.number for row in result.rows if row.printed.past_limit] == list(range(19, 25))
    assert max(result.rows, key=lambda row: row.entropy.cov).number == 19
    for row in result.rows:
        assert row.entropy.cov == pytest.approx(row.sample.moments[1], rel=0.25)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"profile": "HEB 261"}, "profile"),
        ({"encasement": 20}, "bar_cover"),
        ({"duration": 60}, "duration"),
        ({"load": 40_000}, "load"),
        ({"load_ratio": 1, "imposed_mean": 0}, "imposed_mean"),
    ],
)
def test_a_refusal_names_its_field(changes, field):
    with pytest.raises(InputError) as caught:
        study.Case(**changes)
    assert caught.value.field == field


def test_own_values_by_hand(check_answer):
    cores = (31.0, 35.5, 28.2, 40.1, 33.3)
    answer = study.fit_values(study.OwnValues(values=cores, unit="MPa", pf=0.05)).answer()
    check_answer(answer)
    logs = np.log(cores)
    design = math.exp(logs.mean() - 2.132 * math.sqrt(1.2) * logs.std(ddof=1))
    assert values(answer)["design_value"] == pytest.approx(design, rel=1e-4)
    assert values(answer)["gamma"] == pytest.approx(33.62 / design, rel=1e-4)
    assert values(answer)["gamma"] > values(answer)["gamma_known"]
    assert "MPa" in answer.sentence


def test_many_lognormal_values_give_the_factor_of_the_nomogram():
    times = stats.lognorm(0.16879, scale=100).ppf((np.arange(5000) + 0.5) / 5000)
    result = study.fit_values(study.OwnValues(values=tuple(times)))
    assert result.safety_factor == pytest.approx(1.5022, abs=2e-3)


@pytest.mark.parametrize(
    ("given", "family"),
    [
        ((*range(100, 140), 5, 6), "lognormal"),
        ((0, 50, 60, 70), "normal"),
        ((1, 1000, 1e6), "lognormal"),
        ((1e-9, 1, 1e9), "gamma"),
    ],
)
def test_own_values_that_support_no_factor(given, family, check_answer):
    answer = study.fit_values(study.OwnValues(values=given, family=family)).answer()
    check_answer(answer)
    assert answer.verdict == "withheld"
    assert all(chart.svg() for chart in answer.charts)
