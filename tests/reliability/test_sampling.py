import math
import tracemalloc

import numpy as np
import pytest
from scipy.special import ndtr

from fireworkbench import AnalysisError, InputError, ValidityWarning
from fireworkbench.reliability import (
    Gumbel,
    Lognormal,
    Normal,
    Problem,
    Uniform,
    Variables,
    estimate,
    form,
    generator_for,
    importance_sampling,
    monte_carlo,
    monte_carlo_curve,
    monte_carlo_progress,
    subset_simulation,
)

U = Normal(0, sd=1)
BEAM = Problem(
    lambda R, G, Q: R - G - Q,
    {"R": Lognormal(100, cov=0.1), "G": Normal(40, sd=4), "Q": Gumbel(20, sd=6)},
)
METHODS = [monte_carlo, importance_sampling, subset_simulation, estimate]


def plane(g):
    return Problem(g, {"a": U, "b": U})


@pytest.mark.parametrize("method", METHODS)
def test_the_beam_and_its_seed(method):
    result = method(BEAM, seed=0)
    assert result.pf == pytest.approx(1.031e-3, rel=3 * result.cov)
    assert result.interval[0] < result.pf < result.interval[1]
    assert result == method(BEAM, seed=0)
    assert result.pf != method(BEAM, seed=1).pf


@pytest.mark.parametrize("method", METHODS)
def test_failure_can_be_the_likely_outcome(method):
    assert method(plane(lambda a, b: -1 - b + 0.1 * a**2)).pf == pytest.approx(0.8137, abs=0.012)


@pytest.mark.parametrize("method", METHODS)
def test_two_design_points_are_not_halved(method):
    assert method(plane(lambda a, b: 3 - b - a**2 / 4)).pf == pytest.approx(6.671e-3, rel=0.12)


@pytest.mark.parametrize("design", ["latin_hypercube", "sobol"])
def test_designs_scatter_less(design):
    problem = plane(lambda a, b: 1 - a - 0.2 * b)
    errors = [
        monte_carlo(problem, 4000, s, design=design).pf - ndtr(-(1.04**-0.5)) for s in range(9)
    ]
    assert np.sqrt(np.mean(np.square(errors))) < 0.6 * math.sqrt(0.163 * 0.837 / 4000)


@pytest.mark.parametrize(
    ("method", "samples"), [(importance_sampling, 1000), (subset_simulation, 2000)]
)
def test_intervals_cover(method, samples):
    problem = plane(lambda a, b: 4 - (a + b) / math.sqrt(2))
    intervals = [method(problem, samples, seed).interval for seed in range(100)]
    assert 88 <= sum(low <= ndtr(-4) <= high for low, high in intervals) <= 99


def test_no_failure_gives_a_bound():
    with pytest.warns(ValidityWarning, match="upper bound"):
        none = monte_carlo(plane(lambda a, b: 9 - a), 1000)
    assert none.interval == pytest.approx((0, 3e-3), rel=0.01)
    assert (none.pf, none.bound) == (none.interval[1], "upper")
    assert str(none).startswith("P_f < 0.002991, β > 2.749")
    with pytest.warns(ValidityWarning, match="lower bound"):
        every = monte_carlo(plane(lambda a, b: a - 9), 1000)
    assert every.interval == pytest.approx((0.997, 1), abs=1e-4)
    assert every.beta == pytest.approx(-none.beta)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("root", [np.sqrt, math.sqrt])
def test_nan_is_never_safe(method, root):
    with pytest.raises(AnalysisError, match=r"NaN.* a = -[2-9]\.\d+, b = "):
        method(plane(lambda a, b: root(a + 2) - 0.3 * b))


def test_stored_samples_are_physical_over_many_blocks():
    def overwriting(R, G, Q):
        R -= G + Q
        return R

    result = monte_carlo(Problem(overwriting, BEAM.variables), 5000, block=700, store=True)
    assert result.samples["R"].mean() == pytest.approx(100, rel=0.01)
    assert BEAM.limit_state(**result.samples) == pytest.approx(result.margins)
    assert result.pf == monte_carlo(BEAM, 5000, block=700).pf == np.mean(result.margins < 0)


def test_a_curve_shares_its_samples():
    problem = plane(lambda a, b: np.subtract.outer(a, [-9, -2, 0]))
    curve = monte_carlo_curve(problem, 50_000, block=1000)
    assert curve.pf[1:] == pytest.approx(ndtr([-2, 0]), rel=0.08)
    assert curve.bound == ("upper", None, None)
    first, *_, last = monte_carlo_progress(problem, 50_000, block=1000)
    assert (first.evaluations, last) == (1000, curve)
    with pytest.raises(InputError, match="3 values a sample"):
        monte_carlo(problem)


def test_memory_is_bounded():
    def peak(samples):
        tracemalloc.start()
        monte_carlo(BEAM, samples)
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(5e6) < 3 * 8 * 5e6 / 2


def test_sampling_around_a_given_point():
    first = form(BEAM)
    results = [importance_sampling(BEAM, around=at) for at in (first, [first], first.u, [first.u])]
    assert {result.pf for result in results} == {results[0].pf}
    with pytest.raises(AnalysisError, match="no estimate"):
        importance_sampling(plane(lambda a, b: 7 - a), around=[-7, 0])


def test_subset_simulation_leaves_a_plateau():
    result = subset_simulation(plane(lambda a, b: np.minimum(1, 5 - a)))
    assert result.pf == pytest.approx(ndtr(-5), rel=3 * result.cov)


@pytest.mark.parametrize(
    "bad", [{"samples": 0}, {"samples": 10.5}, {"seed": -1}, {"design": "grid"}, {"executor": 4}]
)
def test_bad_input(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        monte_carlo(BEAM, **bad)


def test_a_long_run_draws_the_numbers_that_numpy_would():
    # Long runs draw in a compiled loop. Their seeds must give what they give without it.
    samples, block = 5 * 2**20, 2**20
    seeds = np.random.SeedSequence(3).spawn(5)
    drawn = [np.random.Generator(np.random.SFC64(s)).standard_normal(block) for s in seeds]
    result = monte_carlo(Problem(lambda a: 1 - a, {"a": U}), samples, seed=3, block=block)
    assert result.pf == np.mean(np.concatenate(drawn) > 1)


def test_the_compiled_draws_are_numpys():
    marginals = [U, Lognormal(100, cov=2), Uniform(0, 1), Gumbel(20, sd=6), U.truncated(0), U]
    variables = Variables(dict(zip("abcdef", marginals, strict=True)))
    plain, compiled = (
        variables._draw(generator_for(5), 100_000, "random", compiled=way) for way in (False, True)
    )
    for name in variables:
        np.testing.assert_allclose(compiled[name], plain[name], rtol=1e-14)
