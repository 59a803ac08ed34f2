"""The slab's resistance, the design check, the achieved β, the ledger and the lesson's tasks."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from fireworkbench import AnalysisError, InputError, ValidityWarning
from fireworkbench.answers import answers_of, final
from fireworkbench.cases import Curve
from fireworkbench.physics import capacity, fires, heat
from fireworkbench.physics.materials import Concrete, Reinforcement
from fireworkbench.physics.sections import Section, slab_bars
from fireworkbench.studies import concrete_slab as study
from fireworkbench.studies.concrete_slab import Achieved, Case, Design, Slab, moment_capacity

TIMES = np.arange(0, 241, 30)
NO_SCATTER = dict.fromkeys(
    ("cover_sd", "thickness_sd", "bar_area_cov", "concrete_cov", "yield_cov"), 0
)


def check(**inputs):
    return final(study.check_slab(Design(**inputs)))


def achieved(**inputs):
    return final(study.achieved_reliability(Achieved(**inputs)))


def test_the_papers_slab_agrees_with_an_independent_calculation():
    result = moment_capacity(Case(), TIMES, seed=0)
    means = [68.8, 68.8, 68.8, 66.2, 57.7, 47.6, 38.3, 30.5, 24.3]
    covs = [0.084, 0.084, 0.083, 0.086, 0.125, 0.175, 0.219, 0.252, 0.278]
    assert result.mean == pytest.approx(means, rel=0.01)
    assert result.cov == pytest.approx(covs, rel=0.025)


def test_the_cold_slab_by_hand():
    force = 785.4 * 581.4
    by_hand = force * (160 - force / 25_400 / 2) / 1e6
    assert study.bending_resistance(Slab(), fires.ISO834, 0) == pytest.approx(by_hand, rel=1e-4)


@pytest.mark.parametrize(
    "inputs",
    [{}, {"bar_diameter": 12}, {"bar_diameter": 20}, {"thickness": 100, "cover": 20}],
    ids=str,
)
def test_samples_follow_the_fibre_analysis_even_where_the_bars_cannot_yield(inputs):
    slab = Slab(**inputs)
    rng = np.random.default_rng(1)
    x = {
        name: variable.from_standard(rng.standard_normal(150))
        for name, variable in study.random_variables(slab).items()
    }
    bars = slab_bars(slab.thickness, diameter=slab.bar_diameter, cover=slab.cover, count=10)
    shape = Section.slab(slab.thickness, bars=bars)
    section = capacity.StructuralSection(
        shape,
        concrete=Concrete(x["concrete_strength"]),
        reinforcement=Reinforcement(x["yield_strength"]),
        bar_area_factor=x["bar_area"] / slab.bar_area,
        cover_shift=x["cover"] - slab.cover,
        depth_shift=x["thickness"] - slab.thickness,
    )
    field = heat.section_temperatures(fires.ISO834, TIMES, shape)
    fibres = capacity.bending_capacity(section, field).moment
    ours = study.bending_resistance(slab, fires.ISO834, TIMES, **x)
    assert np.quantile(abs(ours / fibres - 1), 0.95, axis=0).max() < 0.02


@pytest.mark.parametrize("diameter", [10, 20])
def test_the_factor_on_hot_strength_acts_in_full_from_500_degrees(diameter):
    hot = study.HeatedSlab(Slab(bar_diameter=diameter), fires.ISO834, [0, 200])
    cold, late = hot.resistance(retention=0.9)[0]
    assert cold == pytest.approx(hot.resistance()[0, 0])
    assert late == pytest.approx(hot.resistance(yield_strength=0.9 * 581.4)[0, 1])


def test_the_bars_peak_after_the_gas_and_cooling_restores_nothing():
    fire = fires.Parametric(0.04, 450, 1160, 20)
    times = np.arange(0, 481.0, 5)
    bars = heat.slab_temperatures(fire, times, thickness=200, depths=40)
    assert times[bars.argmax()] > fire.peak_time + 20
    k_y = np.interp(bars.max(), [500, 600], [0.78, 0.47])
    force = 785.4 * 581.4 * k_y
    # Two times only: the peak between them must still count.
    end = study.bending_resistance(Slab(), fire, [0, 480])[0, 1]
    assert end == pytest.approx(force * (160 - force / 50_800) / 1e6, rel=0.015)
    result = check(fire="parametric", fire_load=450)
    assert result.answer().verdict == "fail"
    assert result.resistance_time > fire.peak_time
    assert (np.diff(result.design_moment) <= 0).all()


def test_times_may_come_in_any_order_and_the_fire_may_be_a_function():
    def iso(minutes):
        return 20 + 345 * np.log10(8 * minutes + 1)

    ordered = study.bending_resistance(Slab(), fires.ISO834, [0, 120, 180])[0]
    mixed = study.bending_resistance(Slab(), iso, [180, 0, 120, 180])[0]
    assert mixed == pytest.approx(ordered[[2, 0, 1, 2]], rel=2e-3)


def test_the_intervals_cover_an_exact_answer():
    # With only f_y random and very strong concrete, M_R is nearly proportional to f_y.
    case = Case(**NO_SCATTER | {"yield_cov": 0.15}, concrete_strength=58, bar_spacing=1000)
    runs = [moment_capacity(case, [0], samples=500, seed=seed) for seed in range(200)]
    covered = np.mean([run.cov_interval[0, 0] < 0.1496 < run.cov_interval[1, 0] for run in runs])
    assert 0.9 <= covered <= 0.99


def test_histograms_and_quantiles_match_the_samples():
    result = moment_capacity(Case(), [180])
    rng = np.random.default_rng(5)
    variables = study.random_variables(Slab())
    x = {name: d.from_standard(rng.standard_normal(20_000)) for name, d in variables.items()}
    direct = study.bending_resistance(Slab(), fires.ISO834, [180], **x)
    for share in (0.05, 0.95):
        assert result.quantile(share) == pytest.approx(np.quantile(direct, share), rel=0.015)
    edges, density = result.histogram(0)
    assert density @ np.diff(edges) == pytest.approx(1)


class Pickling(ThreadPoolExecutor):
    """Sends each task through pickle, as a cluster would."""

    def submit(self, function, *arguments):
        return super().submit(function, *pickle.loads(pickle.dumps(arguments)))


def test_a_seed_gives_the_same_result_on_any_executor():
    with Pickling(3) as pool:
        there = moment_capacity(Case(), TIMES, seed=7, executor=pool)
        beta = final(study.achieved_reliability(Achieved(samples=20_000), executor=pool)).achieved
    study._analysis_sampling._block_sums.cache_clear()
    assert (moment_capacity(Case(seed=7), TIMES).cov == there.cov).all()
    assert (moment_capacity(Case(seed=8), TIMES).cov != there.cov).all()
    assert achieved(samples=20_000).achieved.pf == beta.pf


def test_a_change_of_load_or_building_samples_nothing_again():
    check()
    before = study._analysis_sampling._block_sums.cache_info().misses
    check(ambient_moment=61, use="hospital")
    assert study._analysis_sampling._block_sums.cache_info().misses == before


def test_the_verdict_turns_at_the_fire_resistance_time():
    time = check().resistance_time
    assert check(required_time=time - 2).answer().verdict == "pass"
    assert check(required_time=time + 2).answer().verdict == "fail"
    assert check(required_time=time).answer().verdict == "withheld"
    assert check(ambient_moment=100).resistance_time == 0
    assert check(ambient_moment=10).resistance_time is None


def test_a_slab_that_is_too_weak_at_20_degrees_cannot_pass():
    # M_Rd = 785 × 435 × (160 − 6.7) = 52 kNm/m, but the fire check alone allows M_Ed = 85.
    for inputs in {"required_time": 30}, {"sprinklers": True, "consequence_class": "RC1"}:
        assert check(ambient_moment=52, **inputs).answer().verdict == "pass"
        answer = check(ambient_moment=53, **inputs).answer()
        assert (answer.verdict, answer.notices[0].code) == ("withheld", "slab_format.fails_cold")


def test_a_record_that_ends_too_soon_cannot_pass():
    def verdict(*points):
        record = Curve(*zip(*points, strict=True), "test")
        return check(fire="measured", fire_curve=record).answer().verdict

    assert verdict((0, 20), (10, 900), (40, 900), (50, 20)) == "withheld"
    assert verdict((0, 20), (10, 900), (40, 900), (50, 20), (300, 20)) == "pass"


def test_a_fire_outside_its_range_warns_each_time():
    case = Case(fire="parametric", opening_factor=0.3)
    for _ in range(2):
        with pytest.warns(ValidityWarning, match="0.2"):
            moment_capacity(case, [60], samples=200)


def test_the_achieved_beta_against_a_closed_form():
    # A certain slab has γ_R = 1, and fails when the normal permanent load passes its limit.
    result = achieved(**NO_SCATTER, load_ratio=0, model_cov=0, load_reduction=0.9)
    exact = (0.9 * 1.35 - 1) / 0.1
    stress_block = 1.004  # over the fibre analysis
    assert result.achieved.beta == pytest.approx(exact + 12.15 * (stress_block - 1), abs=0.04)


def test_the_achieved_beta_against_a_separate_simulation():
    n, rng = 400_000, np.random.default_rng(3)

    def lognormal(mean, cov):
        sigma = math.sqrt(math.log1p(cov**2))
        return mean * rng.lognormal(-(sigma**2) / 2, sigma, n)

    cover = 20 + 30 * rng.beta(4, 4, n)
    depths = np.arange(25.0, 56)
    profile = heat.slab_temperatures(fires.ISO834, [120], thickness=200, depths=depths)[0]
    bars = np.interp(cover + 5, depths, profile)
    k_y = np.interp(bars, [400, 500, 600, 700], [1, 0.78, 0.47, 0.23])
    force = rng.normal(785.4, 15.7, n) * lognormal(581.4, 0.07) * k_y
    arm = rng.normal(200, 5, n) - cover - 5 - force / lognormal(25.4, 0.15) / 2000
    moment = force * arm / 1e6
    design = 58.8 / math.exp(0.8 * 1.8667 * moment.std() / moment.mean())
    load = 0.7 * rng.normal(1, 0.1, n) + 0.3 * rng.gamma(1 / 1.21, 0.2 * 1.21, n)
    failed = lognormal(1, 0.1) * moment < load * design / (0.7 * (1.35 * 0.7 + 1.5 * 0.3))
    result = achieved()
    assert result.achieved.beta == pytest.approx(stats.norm.isf(failed.mean()), abs=0.035)
    alone = result.curves["resistance"][result.index]
    assert alone.pf == pytest.approx(np.mean(moment < design), rel=0.06)


def test_no_failure_is_shown_as_a_bound(check_answer):
    answer = achieved(
        samples=200, load_reduction=1, load_ratio=0, model_cov=0, cover_sd=0, use="hospital"
    ).answer()
    check_answer(answer)
    assert "β above " in answer.sentence
    assert answer.verdict == "withheld"


@pytest.mark.parametrize(
    "inputs",
    [
        NO_SCATTER,
        {"sprinklers": True, "consequence_class": "RC1"},
        {"sprinklers": True, "p_sprinklers": 0.04},
        {"fire": "parametric", "fire_load": 0},
        {"fire": "parametric", "fire_load": 3000, "opening_factor": 0.2, "cover": 5},
        {"thickness": 60, "cover": 10, "thickness_sd": 3, "required_time": 360},
        {"bar_diameter": 40, "bar_spacing": 40, "concrete_strength": 10, "retention_cov": 0.3},
        {"thickness": 1000, "cover": 150, "bar_diameter": 4, "bar_spacing": 1000},
    ],
    ids=lambda inputs: "-".join(inputs),
)
def test_extreme_cases_give_an_answer_or_a_reason(inputs, check_answer):
    for each in study.STUDIES[1:]:
        known = {name: value for name, value in inputs.items() if name in each.case.model_fields}
        try:
            check_answer(final(answers_of(each.calculate, each.case(**known, samples=200))))
        except AnalysisError as refusal:
            assert "no resistance" in str(refusal)


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: Slab(thickness=100, cover=40), "cover"),
        (lambda: Slab(bar_diameter=32, bar_spacing=25), "bar_spacing"),
        (lambda: moment_capacity(Case(), [-1]), "times"),
        (lambda: moment_capacity(Case(), []), "times"),
        (lambda: moment_capacity(Case(), [60], samples=1), "samples"),
        (lambda: moment_capacity(Case(), [60], seed=-1), "seed"),
        (lambda: moment_capacity(Slab(), [60]), "case"),
        (lambda: study.bending_resistance(Slab(), fires.ISO834, 60, cover=[30, 120]), "cover"),
        (lambda: study.bending_resistance(Slab(), fires.ISO834, 60, colour=1), "variable"),
    ],
)
def test_bad_input_is_named(call, field):
    with pytest.raises(InputError) as refusal:
        call()
    assert refusal.value.field == field


def test_the_ledger():
    entries = study.ledger().entries
    assert all(entry.agrees for entry in entries if entry.where == "Table 1")
    assert all(entry.agrees or entry.remark for entry in entries)
    table = [entry for entry in entries if entry.where == "Table 3"]
    ratio = np.reshape([entry.ours / entry.published for entry in table], (5, 9))
    assert abs(ratio[:, :6] - 1).max() < 0.025
    assert (ratio[:, 6:] > 1.04).all()
    assert ratio.max() < 1.18
    implied = [0.078, 0.079, 0.083, 0.093, 0.123, 0.167, 0.183, 0.210, 0.215]
    hospital = study.global_resistance_factor(implied, 3.1248)
    assert hospital == pytest.approx([entry.published for entry in table[:9]], abs=0.006)


def test_the_tasks_answers(task_answers):
    def target(**inputs):
        return f"{study.Building(**inputs).target_beta:.2f}"

    def needed(area):
        return study.check_moment(study.Calculator(use="warehouse", floor_area=area))

    def cov(**inputs):
        return f"{moment_capacity(Case(**inputs), [240]).cov[0]:.2f}"

    exempt = study.check_moment(study.Calculator(sprinklers=True, consequence_class="RC1"))
    growth = needed(5000).resistance_factor / needed(1000).resistance_factor - 1
    thin, thick = check(), check(cover=45)
    loss = 1 - thick.capacity.mean[0] / thin.capacity.mean[0]
    hospital = achieved(use="hospital")
    assert achieved().answer().verdict == "pass"
    assert task_answers("2_target_reliability") == [
        [target(), target(sprinklers=True), exempt.answer().sentence.lower().split(" for")[0]],
        [
            target(use="warehouse"),
            target(use="warehouse", floor_area=5000),
            f"{100 * growth:.0f} %",
        ],
        [cov(), cov(cover_sd=0)],
        [
            *(f"{5 * round(slab.resistance_time / 5)} min" for slab in (thin, thick)),
            f"{100 * loss:.0f} %",
            "no pass" if thick.answer().verdict == "withheld" else "a verdict",
        ],
        [
            f"{hospital.achieved.beta:.1f}",
            f"{hospital.case.target_beta:.1f}",
            f"{achieved(load_rule='combination').achieved.beta:.1f}",
        ],
    ]
