"""Inputs for which a method could give a wrong number and say nothing."""

import math
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats
from scipy.interpolate import interp1d
from scipy.special import ndtr

from fireworkbench import AnalysisError, InputError, ValidityWarning
from fireworkbench._errors import collect_notices
from fireworkbench.reliability import (
    Constant,
    Lognormal,
    Normal,
    Problem,
    Variables,
    as_distribution,
    estimate,
    fit_distribution,
    form,
    importance_sampling,
    maximum_entropy,
    monte_carlo,
    monte_carlo_curve,
    quantile_interval,
    sorm,
    subset_simulation,
)

pytestmark = pytest.mark.filterwarnings("error::fireworkbench.ValidityWarning")
U = Normal(0, sd=1)
BEAM = {"R": Normal(100, 10), "G": Normal(40, 4), "Q": Normal(25, 8)}
SAMPLING = [
    pytest.param(lambda problem: monte_carlo(problem, 20_000), id="monte_carlo"),
    pytest.param(lambda problem: importance_sampling(problem, 2000), id="importance"),
    pytest.param(lambda problem: subset_simulation(problem, 2000), id="subset"),
    pytest.param(lambda problem: estimate(problem, max_evaluations=30_000), id="estimate"),
]
METHODS = [form, sorm, *SAMPLING]


def near(result, pf):
    return result.pf == pytest.approx(pf, rel=3 * getattr(result, "cov", 0.002))


def coded(run, code):
    """The result of `run()`, and its one notice with this code."""
    with collect_notices():
        result = run()
    (notice,) = [notice for notice in result.notices if notice.code == code]
    return result, notice


@pytest.mark.parametrize("method", METHODS)
def test_a_function_that_decides_once_for_a_whole_array(method):
    problem = Problem(
        lambda R, W: R - (W if np.all(W > 0) else 0), {"R": Normal(30, 4), "W": Normal(10, 8)}
    )
    assert near(method(problem), ndtr(-20 / math.hypot(4, 8)))


@pytest.mark.parametrize("method", SAMPLING)
def test_a_function_that_passes_the_trials_and_is_wrong_for_long_arrays(method):
    def g(a, b):
        return 2 - a + (b - np.mean(b)) * (np.size(b) > 100)

    assert near(method(Problem(g, {"a": U, "b": U})), ndtr(-2))


def test_one_wrong_block_of_a_curve_is_found_on_an_executor():
    calls = []

    def g(a):
        calls.append(np.size(a) > 100)
        return np.subtract.outer(-a, [-1, -2]) + 5 * (calls[-1] and sum(calls) == 3)

    with ThreadPoolExecutor(1) as executor:
        curve = monte_carlo_curve(Problem(g, {"a": U}), 4000, executor=executor, block=1000)
    assert curve.pf == pytest.approx(ndtr([-1, -2]), rel=0.15)


@pytest.mark.parametrize("method", SAMPLING)
def test_a_solvers_noise_does_not_slow_a_function_down(method):
    sizes = []

    def g(a, b):
        sizes.append(np.size(a))
        return 2 - a + 1e-7 * np.mean(b)

    assert near(method(Problem(g, {"a": U, "b": U})), ndtr(-2))
    assert len(sizes) < 1000


def test_maximum_entropy_checks_its_function():
    found = maximum_entropy(lambda x: x if np.all(x > 1) else 1.0 * x**2, {"x": Lognormal(2, 0.7)})
    each = maximum_entropy(lambda x: np.where(x > 1, x, x**2), {"x": Lognormal(2, 0.7)})
    assert found.mean == pytest.approx(each.mean)


class Labelled:
    """What the package uses of a pandas table or series."""

    def __init__(self, values, index, columns=None):
        self.values, self.index, self.columns = values, index, columns

    def __array__(self, dtype=None, copy=None):
        return np.array(self.values, dtype=dtype)


@pytest.mark.parametrize(
    "table",
    [
        Labelled([[1, 0.8, 0], [0.8, 1, 0], [0, 0, 1]], ["G", "Q", "R"], ["G", "Q", "R"]),
        Labelled([[1, 0.8, 0], [0.8, 1, 0], [0, 0, 1]], range(3), ["G", "Q", "R"]),
        Labelled([[0.8, 1], [1, 0.8]], ["G", "Q"], ["Q", "G"]),
        Labelled([[1, 0, 0], [0, 1, 0.8], [0, 0.8, 1]], range(3), range(3)),
    ],
)
def test_a_correlation_table_is_read_by_its_labels(table):
    exact = 35 / math.sqrt(100 + 16 + 64 + 2 * 0.8 * 4 * 8)
    assert form(Problem(lambda R, G, Q: R - G - Q, BEAM, table)).beta == pytest.approx(exact)


def test_other_labels_are_read_or_refused():
    problem = Problem(lambda R, G, Q: R - G - Q, BEAM)
    assert problem.margin(Labelled([[1, 0, 0]], [0], ["Q", "G", "R"])) == pytest.approx([27])
    assert form(problem, Labelled([41, 43, 84], ["Q", "G", "R"])).beta == pytest.approx(
        35 / 180**0.5
    )
    turned = Problem(problem.limit_state, dict(reversed(BEAM.items())))
    assert form(turned, form(problem)).iterations == 1
    with pytest.raises(InputError, match="labels g, q, r"):
        Variables(BEAM, Labelled(np.eye(3), ["g", "q", "r"], ["g", "q", "r"]))


@pytest.mark.parametrize("method", METHODS)
def test_a_variable_that_never_reaches_the_function_is_named(method):
    with pytest.warns(ValidityWarning, match="named Q, .* default value of q"):
        misspelt = Problem(lambda R, G, q=0: R - G - 35 - q, BEAM)
    for problem in misspelt, Problem(lambda R, G: R - G - 35, BEAM):
        _, notice = coded(lambda: method(problem), "limit_state.unused_variable")  # noqa: B023
        assert "named Q" in notice


def clipped(width):
    variables = {"b": Normal(width, 5), "d": Normal(40, 5)}
    return Problem(lambda b, d: np.maximum(b - 2 * d, 0), variables), ndtr((80 - width) / 125**0.5)


@pytest.mark.parametrize(
    ("method", "width"),
    [
        (monte_carlo, 100),
        (subset_simulation, 100),
        (estimate, 100),
        (subset_simulation, 125),
        (estimate, 125),
    ],
)
def test_a_margin_that_stops_at_zero(method, width):
    problem, exact = clipped(width)
    _, notice = coded(lambda: method(problem), "limit_state.zero_margin")
    text = re.search(r"P\(g ≤ 0\) = (.*?):", notice)[1]
    number = text.replace("×10", "e").translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
    assert float(number) == pytest.approx(exact, rel=0.05 if width == 100 else 0.4)


@pytest.mark.parametrize("width", [100, 70])
@pytest.mark.parametrize("method", [form, importance_sampling])
def test_a_margin_that_stops_at_zero_is_never_called_safe(method, width):
    problem, exact = clipped(width)
    try:
        outcome = method(problem).pf == pytest.approx(exact, rel=0.01)
    except AnalysisError as error:
        outcome = "exactly 0" in str(error)
    assert outcome


@pytest.mark.parametrize(
    ("method", "g"),
    [
        (form, lambda R, S: np.round(R, 1) - S),
        (sorm, lambda R, S: np.round(R, 1) - S),
        (form, lambda R, S: 2 * np.round(R / 2) - S),
        (form, lambda R, S: 0.99 * np.round(R, 1) + 0.01 * R - S),
    ],
)
def test_a_stepped_function_hides_a_slope(method, g):
    problem = Problem(g, {"R": Normal(100, 3), "S": Normal(65, 10)})
    _, notice = coded(lambda: method(problem), "form.hidden_slope")
    assert "along R" in notice


def test_a_second_mode_is_found_or_told():
    def g(a, b, c, d, e):
        return np.minimum(100 * (4.2 - (a + b + c + d) / 2), 5 - e)

    exact = ndtr(-4.2) + ndtr(-5)
    for problem in (
        Problem(g, dict.fromkeys("abcde", U)),
        Problem(lambda a, b: np.minimum(100 * (4.2 - a), 5 - b), {"a": U, "b": U}),
    ):
        assert near(importance_sampling(problem), exact)
        assert near(estimate(problem), exact)
        coded(lambda: subset_simulation(problem, 2000), "subset.missed_mode")  # noqa: B023


def test_masked_values_are_left_out():
    values = np.ma.masked_equal([30, 31, 999, 33, 28, 35], 999)
    assert fit_distribution(values, "normal").distribution.mean == pytest.approx(31.4)
    many = np.ma.masked_greater(np.arange(200.0), 99)
    assert quantile_interval(many, 0.5) == quantile_interval(np.arange(100.0), 0.5)
    assert np.isnan(Normal(30, 3).cdf(values)[2])


@pytest.mark.parametrize("method", [form, importance_sampling, subset_simulation, estimate])
def test_a_table_need_not_cover_what_is_too_unlikely(method):
    table = interp1d([40, 160], [40, 160])
    with collect_notices():
        result = method(Problem(lambda R, S: table(R) - S, {"R": BEAM["R"], "S": Normal(60, 4)}))
    assert near(result, ndtr(-40 / 116**0.5))


@pytest.mark.parametrize("method", [importance_sampling, subset_simulation, estimate])
def test_a_table_must_cover_what_matters(method):
    table = interp1d([60, 160], [60, 160])
    with pytest.raises(AnalysisError, match=r"R = [45]\d.* ValueError: A value"):
        method(Problem(lambda R, S: table(R) - S, {"R": BEAM["R"], "S": Normal(55, 8)}))


def test_the_newer_distributions_of_scipy():
    problem = Problem(lambda R, S: R - S, {"R": stats.Normal(mu=100, sigma=10), "S": 70})
    assert form(problem).beta == pytest.approx(3)
    uniform = as_distribution(stats.Uniform(a=0, b=12) + 1)
    assert (uniform.mean, uniform.sd, uniform.cdf(4)) == pytest.approx((7, 12**0.5, 0.25))
    with pytest.raises(InputError, match="median"):
        as_distribution(stats.Normal(mu=[1, 2], sigma=1))
    if hasattr(stats, "Binomial"):
        with pytest.raises(InputError, match="continuous"):
            as_distribution(stats.Binomial(n=10, p=0.5))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("g", "n"),
    [
        (lambda a, n: sum(0.5 for _ in range(n)) - a, 4),
        (lambda a, n: [0, 0, 0, 0, 2][n] - a, Constant(np.int64(4))),
        (lambda a, n: len(range(n)) / 2 - math.fsum([a]), 4),
        (lambda a, n: 8 * n**-1 - a, 4),
    ],
)
def test_a_whole_constant_stays_whole(method, g, n):
    assert near(method(Problem(g, {"a": U, "n": n})), ndtr(-2))
