import math

import pytest
from scipy.special import ndtr

from fireworkbench import InputError
from fireworkbench.reliability import Problem, Uniform
from fireworkbench.studies import primer


def compared(**changes):
    return primer.compare(primer.Case(**changes))


@pytest.mark.parametrize(("mean", "cov"), [(100, 0.15), (30, 0.5), (400, 0.01), (60, 0.3)])
def test_quadrature_against_the_closed_form(mean, cov):
    normal = {"resistance_family": "normal", "load_family": "normal"}
    result = compared(resistance_mean=mean, resistance_cov=cov, **normal)
    exact = (mean - 50) / math.hypot(mean * cov, 12.5)
    assert (result.beta, result.form.beta) == pytest.approx((exact, exact), abs=1e-4)


def test_uniform_variables_overlap_in_a_triangle():
    result = compared(resistance_family="uniform", load_family="uniform", load_mean=54)
    r, s = math.sqrt(3) * 15, math.sqrt(3) * 13.5
    assert result.pf == pytest.approx((54 + s - 100 + r) ** 2 / 2 / (4 * r * s), rel=1e-3)


def test_a_table_of_lognormals_has_a_closed_form():
    rows = [
        {"name": name, "role": role, "family": "lognormal", "mean": mean, "cov": 0.2}
        for name, role, mean in [("R", "resistance", 4), ("S", "load", 1), ("K", "load_factor", 1)]
    ]
    variance = math.log(1.04)
    result = primer.assess_own(primer.OwnLimitState(variables=rows)).estimate
    exact = (math.log(4) + variance / 2) / math.sqrt(3 * variance)
    assert result.beta == pytest.approx(exact, abs=0.02)
    with pytest.raises(InputError, match="different name"):
        primer.OwnLimitState(variables=[*rows, rows[0]])


def test_the_beam_of_the_lesson_has_two_design_points(panels_of):
    assert "2 design points" in panels_of("0_primer")[-1].wait(60).tables[0].note


def test_the_answers_to_the_tasks(task_answers):
    base, strong = compared(), compared(resistance_mean=180)
    bounded = compared(resistance_family="uniform", load_family="uniform", load_mean=54)

    def two(*values):
        return [f"{value:.2f}".replace("-", "−") for value in values]

    halved = compared(load_cov=0.125).beta, compared(resistance_cov=0.075).beta
    assert strong.sampled.failures == 0
    assert task_answers("0_primer") == [
        two(compared(resistance_family="normal", load_family="normal").form.beta),
        two(base.form.alpha["S"], base.form.alpha["R"], base.beta, *halved),
        [f"{strong.sampled.pf:.4f}", f"{100 / strong.pf / 1e6:.0f} million"],
        two(bounded.form.beta, bounded.beta),
    ]


def test_a_bound_stays_a_number_and_its_label_says_so():
    safe = Problem(lambda R, S: R - S, {"R": Uniform(10, 11), "S": Uniform(1, 2)})
    values = {value.key: value for value in primer.assess(safe).answer().values}
    assert (values["pf"].label, values["beta"].label) == ("P_f, upper bound", "β, lower bound")
    assert values["pf"].value == pytest.approx(ndtr(-values["beta"].value))
