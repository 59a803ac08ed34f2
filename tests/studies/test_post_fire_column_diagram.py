"""The assessment interaction diagram, and Eqs. 3 to 12."""

import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, stats

from fireworkbench import AnalysisError, InputError
from fireworkbench.studies import post_fire_column as column

# μ_R/μ_G at β = 3.8 for χ = 0, 0.1, 0.3, 0.5 and 0.7, from an independent calculation.
DIAGRAM = {
    0.10: (1.6688, 1.7694, 2.2285, 3.3904, 6.2811),
    0.21: (2.4196, 2.5700, 3.1146, 4.4135, 7.8317),
    0.30: (3.3591, 3.5711, 4.2829, 5.8612, 10.036),
}


@pytest.mark.parametrize("cov", DIAGRAM)
def test_the_diagram_has_the_recomputed_values(cov):
    ours = [column.required_resistance_ratio(cov, chi) for chi in (0, 0.1, 0.3, 0.5, 0.7)]
    assert ours == pytest.approx(DIAGRAM[cov], rel=4e-5)


def test_table_2_gives_the_recomputed_loads():
    loads = [column.allowable_imposed_load(mean, 0.21, 1000) for mean in (7227, 6390, 5639, 4640)]
    assert loads == pytest.approx([2101.5, 1779.0, 1487.1, 1091.7], abs=0.06)


def beta_by_another_route(mean, cov, permanent, imposed):
    """Gauss–Hermite over R and G, of the Gumbel's exceedance: the other order of integration."""
    u, w = np.polynomial.hermite_e.hermegauss(150)
    sigma, scale = math.sqrt(math.log1p(cov**2)), 0.21 * imposed * math.sqrt(6) / math.pi
    room = mean * np.exp(sigma * u[:, None] - sigma**2 / 2) - permanent * (1 + 0.1 * u)
    with np.errstate(over="ignore"):
        exceeds = stats.gumbel_r.sf(room, 0.6 * imposed - np.euler_gamma * scale, scale)
    return stats.norm.isf(w @ exceeds @ w / (2 * math.pi))


@pytest.mark.parametrize(
    ("mean", "cov", "beta"), [(2000, 0.2, 0), (3000, 0.01, 2), (9000, 0.3, 4.3), (20_000, 0.1, 6)]
)
def test_any_target_is_met(mean, cov, beta):
    imposed = column.allowable_imposed_load(mean, cov, 1000, beta)
    assert beta_by_another_route(mean, cov, 1000, imposed) == pytest.approx(beta, abs=1e-3)


def test_permanent_load_alone_against_adaptive_quadrature():
    resistance = stats.lognorm(math.sqrt(math.log(1.25)), scale=9 / math.sqrt(1.25))
    pf = integrate.quad(lambda g: resistance.cdf(g) * stats.norm.pdf(g, 1, 0.1), 0, 2)[0]
    assert column.achieved_reliability(9, 0.5, 1, 0) == pytest.approx(stats.norm.isf(pf), abs=1e-5)


def test_round_trips_and_trends_over_the_whole_range():
    rng = np.random.default_rng(3)
    corners = [(cov, chi, beta) for cov in (0.01, 1.9) for chi in (1e-4, 0.99) for beta in (0, 5.9)]
    for cov, chi, beta in [*corners, *rng.uniform((0.01, 0, 0), (1, 0.95, 5.9), (30, 3))]:
        ratio = column.required_resistance_ratio(cov, chi, beta)
        imposed = column.allowable_imposed_load(500 * ratio, cov, 500, beta)
        assert imposed / (imposed + 500) == pytest.approx(chi, abs=1e-5)
        assert column.achieved_reliability(500 * ratio, cov, 500, imposed) == pytest.approx(
            beta, abs=1e-5
        )
        assert column.required_resistance_ratio(cov, chi, beta + 0.1) > ratio
        assert column.required_resistance_ratio(cov, chi + 0.005, beta) > ratio
        assert column.required_resistance_ratio(cov * 1.05, chi, beta) > ratio


def test_below_the_lowest_curve_the_permanent_load_is_too_much(check_answer):
    with pytest.raises(AnalysisError, match=r"cannot carry its permanent load.* 826\.6 kN"):
        column.allowable_imposed_load(2000, 0.21, 1000)  # 2000 / 2.4196
    reading = column.look_up(column.Lookup(mean_resistance=2000, imposed_load=0))
    answer = reading.answer()
    assert reading.allowable_imposed_load is None
    assert answer.verdict == "fail"
    assert "cannot carry even its permanent load" in answer.sentence
    check_answer(answer)


@pytest.mark.parametrize(
    ("name", "value"),
    [("mean_resistance", 0), ("cov", -0.1), ("permanent_load", math.nan), ("beta", 9)],
)
def test_bad_arguments_are_named(name, value):
    good = {"mean_resistance": 6390, "cov": 0.21, "permanent_load": 1000, "beta": 3.8}
    with pytest.raises(InputError, match=name):
        column.allowable_imposed_load(**good | {name: value})


def test_the_verdict_turns_at_the_allowable_load():
    verdicts = [column.look_up(column.Lookup(imposed_load=q)).answer() for q in (1778.9, 1779)]
    assert [answer.verdict for answer in verdicts] == ["pass", "fail"]
    assert "1778.96 kN" in verdicts[1].sentence


@pytest.mark.parametrize("depth", [300, 500])
def test_taylor_moments_against_sampling_of_eq_3(depth, check_answer):
    case = column.Lookup(
        source="equations",
        depth=depth,
        isotherm_depth=30,
        isotherm_sd=6,
        width_sd=5,
        yield_factor=0.8,
        yield_factor_sd=0.1,
    )
    reading = column.look_up(case)
    means, sds = (0.9, 3217, 0.8, 581.4, 78.6, 0, 30), (0.153, 64.34, 0.1, 40.7, 11.79, 5, 6)
    x = np.random.default_rng(0).normal(means, sds, (200_000, 7))

    def resistance(k_t, a_s, k, f_y, f_c, wider, i):
        return k_t * (a_s * k * f_y + (300 + wider - 2 * i) * (depth + wider - 2 * i) * f_c) / 1000

    assert reading.mean == pytest.approx(resistance(*means), rel=1e-5)
    assert reading.cov == pytest.approx(resistance(*x.T).std() / reading.mean, rel=0.02)
    alone = [resistance(*means[:j], x[:, j], *means[j + 1 :]).var() for j in range(7)]
    assert list(reading.variance_shares.values()) == pytest.approx(alone / np.sum(alone), rel=0.02)
    check_answer(reading.answer())


def test_eq_10_as_printed_loses_the_scatter_of_the_concrete():
    values = {
        v.key: v.value for v in column.look_up(column.Lookup(source="equations")).answer().values
    }
    assert round(values["cov_printed"], 2) == 0.17
    assert 0.20 <= values["cov"] <= 0.21


def test_the_load_curves_end_where_they_should():
    before, *_ = column.look_up(column.Lookup(source="equations")).load_curves().layers
    after, _ = column.look_up(column.Lookup()).load_curves().layers
    design = (300**2 * 55 / 1.5 + 3217 * 500 / 1.15) / 1000
    assert (max(before.x), max(before.y)) == pytest.approx((design / 1.35, design / 1.5), rel=1e-3)
    assert max(after.x) == pytest.approx(6390 / 2.4196, rel=1e-4)


def test_a_typed_resistance_hides_the_section_and_says_that_it_is_unused():
    narrow = column.Lookup(width=200)
    assert "width" not in narrow._applying(dict(narrow))
    assert [n.code for n in column.look_up(narrow).answer().notices] == ["post_fire.section_unused"]
    assert not column.look_up(column.Lookup()).answer().notices
    from_section = narrow.replace(source="equations")
    assert "width" in narrow._applying(dict(from_section))
    assert column.look_up(from_section).answer().verdict == "fail"


def test_opening_the_page_loads_no_solver():
    code = (
        "import json, sys\n"
        "for cell in json.load(open(sys.argv[1], encoding='utf-8'))['cells']:\n"
        "    if cell['cell_type'] == 'code' and not cell['metadata'].get('tags'):\n"
        "        exec(''.join(cell['source']))\n"
        "assert not {'numba', 'scipy.stats'} & set(sys.modules)"
    )
    notebook = Path(__file__).parents[2] / "notebooks" / "3_post_fire_assessment.ipynb"
    subprocess.run([sys.executable, "-c", code, notebook], check=True, capture_output=True)
