"""The shared row, sampler and β curve, and their words."""

import math

import numpy as np
import pytest

from fireworkbench import AnalysisError, InputError, answers
from fireworkbench.reliability import (
    BetaCurve,
    BetaPoint,
    Lognormal,
    Normal,
    Problem,
    RandomVariable,
    form,
    monte_carlo,
    sample_block,
)

INF = math.inf
LOAD = RandomVariable("load", "Load", "kN", Normal(100, cov=0.1), "Assumed")
STRENGTH = RandomVariable("strength", "Strength", "MPa", Lognormal(30, cov=0.15))


@pytest.mark.parametrize(
    ("point", "verdict", "words"),
    [
        (BetaPoint(2.1, (2.07, 2.13)), "pass", "β = 2.10 ± 0.03"),
        (BetaPoint(2.02, (1.97, 2.05)), "withheld", "β = 2.02 ± 0.05"),
        (BetaPoint(-0.001, (-0.1, 0.1)), "fail", "β = 0.00 ± 0.10"),
        (BetaPoint(2.0, (2.0, 2.0)), "pass", "β = 2.00"),
        (BetaPoint(9.0), "withheld", "β ≈ 9.0"),
        (BetaPoint(None, (3.719, INF)), "pass", "β above 3.71"),
        (BetaPoint(None, (-INF, -2.509)), "fail", "β below −2.50"),
        (BetaPoint(None), "withheld", "a β that these samples cannot estimate"),
    ],
)
def test_a_verdict_needs_the_whole_interval_on_one_side(point, verdict, words):
    assert (point.against(2), answers.beta_clause(point)) == (verdict, words)
    assert "nan" not in f"{answers.beta_value('b', 'β', point)}{answers.pf_value('p', 'P', point)}"


def test_no_failures_give_a_bound_and_form_gives_no_verdict():
    problem = Problem(lambda x: 6 - x, {"x": Normal(0, 1)})
    sampled = BetaPoint.of(monte_carlo(problem, 1000))
    assert sampled.beta is None
    assert sampled.pf_interval == pytest.approx((0, 3e-3), rel=0.01)  # the rule of three
    shown = answers.pf_value("pf", "P_f", sampled)  # Programs read this value as a number.
    assert (shown.label, shown.value) == ("P_f, upper bound", pytest.approx(3e-3, rel=0.01))
    assert (sampled.against(2), sampled.against(3.8)) == ("pass", "withheld")
    assert BetaPoint.of(form(problem)).against(2) == "withheld"


def test_a_point_refuses_nan():
    with pytest.raises(AnalysisError):
        BetaPoint(2.0, (math.nan, 3))


def test_a_curve_is_drawn_with_its_bounds_and_described_from_its_values():
    curve = BetaCurve([0, 60], [BetaPoint(None, (5.5, INF)), BetaPoint(1.0, (0.9, 1.1))])
    assert curve.at(60).pf == pytest.approx(0.158655, rel=1e-5)
    with pytest.raises(InputError, match="no point at 30 min"):
        curve.at(30)
    chart = answers.beta_chart(curve, target=1.87, time=60)
    assert chart.description == "β is above 5.50 at 0 min and 1.00 at 60 min. The target is 1.87."
    assert ("β is above this point", 0, 5.5) in chart.data()


def test_variables_with_the_same_words_share_a_bar():
    labels = {"b": "Sizes", "h": "Sizes", "g": "Load", "unused": "Cover"}
    chart = answers.alpha_chart({"": {"b": -0.6, "h": -0.48, "g": 0.64}}, labels)
    assert chart.layers[0].names == ("Sizes", "Load")
    assert chart.layers[0].values == pytest.approx([0.5904, 0.4096])


def test_making_one_row_constant_leaves_the_samples_of_the_others():
    both = sample_block([LOAD, STRENGTH], 4000, 7, 0)
    fixed = sample_block([RandomVariable("load", "Load", "kN", 100), STRENGTH], 4000, 7, 0)
    assert np.array_equal(both["strength"], fixed["strength"])
    assert np.all(fixed["load"] == 100)
    assert (both["load"].mean(), both["load"].std()) == pytest.approx((100, 10), rel=0.04)
    assert not np.array_equal(both["load"], sample_block([LOAD], 4000, 7, 1)["load"])
    with pytest.raises(InputError, match="Two variables"):
        sample_block([LOAD, LOAD], 1, 0)


def test_the_table_shows_each_source():
    table = answers.variables_table([LOAD, RandomVariable("length", "Length", "mm", 3000)])
    assert table.rows == [
        ("Load", "Normal", 100, 10, "kN", 0.1, "Assumed"),
        ("Length", "Constant", 3000, None, "mm", None, ""),
    ]
