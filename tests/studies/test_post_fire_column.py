"""From the fire to a verdict, the check by the fibre model, and the paper's numbers."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from fireworkbench import InputError, ValidityWarning
from fireworkbench.answers import answers_of, final
from fireworkbench.cases import Curve
from fireworkbench.files import run_schedule
from fireworkbench.physics import fires, heat
from fireworkbench.physics.sections import Section
from fireworkbench.studies import post_fire_column as column

CAREFUL = column.Case(cooling=True, rounded_corners=True)
SQUARE = Section.reinforced_rectangle(300, 300)


def several(*pairs):
    rows = [column.Duration(duration=t, probability=p) for t, p in pairs]
    return {"severity": "uncertain", "durations": rows}


@pytest.mark.parametrize(
    ("duration", "depth", "bars"),
    [(30, 10.4, 251), (60, 21.4, 473), (90, 30.8, 611), (120, 40, 709)],
)
def test_the_end_of_heating_has_the_recomputed_temperatures(duration, depth, bars):
    found = column.residual_resistance(column.Case(fire_duration=duration))
    assert found.isotherm_depth == pytest.approx(depth, abs=0.3)
    assert found.bar_temperature == pytest.approx(bars, abs=3)
    assert 0.20 <= found.cov <= 0.21
    published = {30: 7227, 60: 6390, 90: 5639, 120: 4640}[duration]
    assert found.mean == pytest.approx(published, rel=0.01 if duration <= 60 else 0.02)


def test_the_cover_scatters_the_bars_strength():
    found = column.residual_resistance(column.Case(fire_duration=90))
    reach = 150 - 16 - stats.beta(4, 4, 10, 30).ppf((np.arange(4000) + 0.5) / 4000)
    reached = heat.section_temperatures(fires.ISO834, [90], SQUARE).at(reach, reach)[0]
    kept = np.interp(reached, (470, 610, 710, 850), (1, 0.96, 0.72, 0.6))
    assert found.yield_factor == pytest.approx(kept.mean(), abs=2e-3)
    assert found.yield_factor_sd == pytest.approx(kept.std(), rel=0.02)
    assert column.residual_resistance(column.Case(cover_sd=0)).yield_factor_sd == 0


def test_cooling_and_corners_against_counting_cool_cells():
    field = heat.section_temperatures(fires.WithCooling(fires.ISO834, 60), [0, 2000], SQUARE)
    x = np.arange(0.25, 150, 0.5)
    area = (field.highest_at(x, x[:, None])[-1] < 500).mean() * 300**2
    found = column.residual_resistance(CAREFUL)
    assert found.isotherm_depth == pytest.approx((300 - math.sqrt(area)) / 2, abs=0.1)
    loads = column.cost_of_omissions(column.Omissions()).allowable_imposed_loads
    assert loads["both"] < min(loads["cooling"], loads["corners"])
    assert max(loads["cooling"], loads["corners"]) < loads["paper"]
    assert loads["both"] == column.assess(CAREFUL).by_method


def test_durations_add_their_failure_probabilities(check_answer):
    found = column.assess(column.Case(**several((30, 0.95), (120, 0.05))))
    short, long = (column.residual_resistance(column.Case(fire_duration=t)) for t in (30, 120))
    betas = [
        column.achieved_reliability(r.mean, r.cov, 1000, found.by_method) for r in (short, long)
    ]
    assert stats.norm.sf(betas) @ [0.95, 0.05] == pytest.approx(stats.norm.sf(3.8), rel=1e-4)
    gap = long.isotherm_depth - short.isotherm_depth
    assert found.resistance.isotherm_sd == pytest.approx(gap * math.sqrt(0.95 * 0.05))
    check_answer(found.answer())


def test_a_measured_fire_gives_what_its_formula_gives():
    natural, times = CAREFUL.replace(fire="parametric"), np.arange(0, 241.0)
    measured = CAREFUL.replace(fire="measured", fire_curve=Curve(times, natural.gas()(times)))
    expected = column.assess(natural).allowable_imposed_load
    assert column.assess(measured).allowable_imposed_load == pytest.approx(expected, rel=5e-3)
    # It is followed through cooling whatever the flag says, also if its record stops at the peak.
    cut = Curve(times[:61], natural.gas()(times[:61]))
    for _ in range(2):  # the second time from the cache
        with pytest.warns(ValidityWarning, match="ends at 60 min"):
            found = column.assess(measured.replace(fire_curve=cut, cooling=False))
    assert found.allowable_imposed_load == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize(("last", "verdict"), [(900, "withheld"), (400, "pass")])
def test_a_record_that_stops_before_the_fire_cools_cannot_pass(last, verdict):
    fire = {"fire": "measured", "fire_curve": Curve((0, 10, 20), (20, 900, last))}
    for calculate, case in (column.assess, column.Case), (column.update, column.SiteFindings):
        assert final(answers_of(calculate, case(imposed_load=500, **fire))).verdict == verdict


def test_the_inputs_that_decide_a_verdict_stand_beside_it():
    case = column.Case(width=400, imposed_load=500)
    sentence = column.assess(case).answer().sentence
    for words in "400 × 400", "4 bars of 32 mm", "78.6", "no buckling", "60 min":
        assert words in sentence
    assert "length of 3000 mm" in column.assess(case.replace(length=3000)).answer().sentence


def test_a_fire_outside_annex_a_gets_no_verdict():
    answer = final(answers_of(column.assess, CAREFUL.replace(fire="parametric", fire_load=20)))
    assert answer.verdict == "withheld"
    assert "Annex A" in answer.sentence


def test_the_papers_short_cuts_cannot_pass_a_column_on_their_own(check_answer):
    found = column.assess(column.Case(imposed_load=1700))
    assert found.by_fibres < 1700 < found.by_method
    assert found.answer().verdict == "fail"
    assert "cooling and corner rounding" in found.answer().notices[0]
    check_answer(found.answer())


def test_the_fibre_model_of_an_unburnt_column_is_near_its_squash_load():
    fixed = {"concrete_cov": 0, "yield_cov": 0, "cover_sd": 0, "yield_strength": 400}
    check = column.verify(column.Verification(fire_duration=0, samples=100, **fixed))
    squash = ((300**2 - 3217) * 78.6 + 3217 * 400) / 1000
    assert check.capacities.mean() == pytest.approx(squash, rel=3e-3)


def test_length_and_eccentricity_cost_load_whichever_side_is_called_the_width():
    def allowed(**changes):
        return column.assess(CAREFUL.replace(**changes)).allowable_imposed_load

    assert allowed() > allowed(length=2000) > allowed(length=2000, eccentricity=20)
    turned = allowed(width=400, depth=300, length=3000)
    assert allowed(width=300, depth=400, length=3000) == pytest.approx(turned, rel=1e-3)


@pytest.mark.parametrize("changes", [{}, {"length": 3000, "width_sd": 5, "cover_sd": 8}])
def test_the_quick_fibre_moments_agree_with_sampling(changes, check_answer):
    check = column.verify(column.Verification(cooling=True, samples=2000, **changes))
    sampled = (
        1.01 * check.capacities.mean(),
        math.hypot(stats.variation(check.capacities[0]), 0.143),
    )
    expected = column.allowable_imposed_load(*sampled, 1000)
    assert column.assess(column.Case(**changes)).by_fibres == pytest.approx(expected, rel=0.03)
    check_answer(check.answer())


def test_the_achieved_beta_and_its_interval():
    case = column.Verification(samples=500)
    check, method = column.verify(case), column.residual_resistance(column.Case())

    def beta_of(loads):  # R = K_R N / K_E, at χ = 0.8
        cov = math.sqrt((1 + loads.var(ddof=1) / loads.mean() ** 2) * 1.01**2 - 1)
        return column.achieved_reliability(1.01 * loads.mean(), cov, permanent, 4 * permanent)

    permanent = method.mean / column.required_resistance_ratio(method.cov, 0.8)
    loads, rng = check.capacities[0], np.random.default_rng(0)
    assert check.beta[0, -1] == check.beta.min() == pytest.approx(beta_of(loads), abs=1e-5)
    bootstrap = np.std([beta_of(rng.choice(loads, loads.size)) for _ in range(400)])
    assert np.ptp(check.interval) == pytest.approx(2 * 1.96 * bootstrap, rel=0.12)
    with ThreadPoolExecutor(1) as executor:
        assert np.array_equal(column.verify(case, executor=executor).capacities, check.capacities)
    assert not np.array_equal(column.verify(case, seed=1, samples=100).capacities[0], loads[:100])


def test_forty_columns_from_a_schedule():
    lines = ["member,width,fire_duration,length,permanent_load,imposed_load"]
    lines += [
        f"C{n},{(300, 400)[n % 2]},{(30, 60)[n // 20]},{3000 * (n % 4 > 1)},1000,{80 * n}"
        for n in range(40)
    ]
    lines += ["In metres,300,60,3,1000,500"]
    schedule = run_schedule("\n".join(lines).encode(), CAREFUL, column.assess, name="floor.csv")
    *good, bad = schedule.rows
    assert "length is 3 mm" in bad.error
    allowed = [row.values["allowable_imposed_load"].value for row in good]
    assert [row.verdict for row in good] == [
        "pass" if 80 * n <= load else "fail" for n, load in enumerate(allowed)
    ]
    assert {row.verdict for row in good} == {"pass", "fail"}
    assert allowed[20] == column.assess(CAREFUL).allowable_imposed_load


def test_a_schedule_says_when_its_fire_loads_have_no_effect():
    schedule = run_schedule(b"member,fire_load\nA,900\n", CAREFUL, column.assess, name="a.csv")
    assert any("no effect" in notice and "fire_load" in notice for notice in schedule.notices)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"depth": 50}, "depth"),
        ({"width": 120}, "width"),
        ({"bars_per_face": 8}, "bars_per_face"),
        ({"cover": 10}, "cover"),
        (several((30, 0.5), (60, 0.2)), "durations"),
        ({"bar_kind": "own", "residual_yield": [{"temperature": 500}] * 2}, "residual_yield"),
        ({"fire": "measured"}, "fire_curve"),
        ({"fire": "measured", "fire_curve": Curve((0, 20_000), (20, 20))}, "fire_curve"),
    ],
)
def test_bad_cases_name_their_field(changes, field):
    with pytest.raises(InputError) as error:
        column.assess(column.Case(**changes))
    assert error.value.field == field


def test_the_ledger():
    entries = {entry.quantity: entry for entry in column.ledger().entries}
    agreeing = ["Area of 4 Ø32", "μ_R after 30 min", "μ_R after 60 min", "V_R after 30 min"]
    for name in [*agreeing, "Distribution of N_R,res"]:
        assert entries[name].basis == "predicted"
        assert entries[name].agrees, name
    assert entries["μ_R after 90 min"].basis == entries["μ_R after 120 min"].basis == "fitted"
    assert all(entry.agrees or entry.remark for entry in entries.values())
    for duration in (30, 60, 90, 120):  # "close to" 3.8, as the paper says, but not above it
        low, high = map(float, entries[f"β achieved after {duration} min"].ours.split(" to "))
        assert 3.55 < low < 3.8
        assert high < 4
