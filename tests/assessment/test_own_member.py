"""A user's own dataclass in `assess`, against exact results."""

import math
from dataclasses import dataclass

import numpy as np
import pytest
from scipy import integrate, stats

from fireworkbench import AnalysisError, InputError
from fireworkbench.assessment import Compartment, Loads, assess, code_check, design
from fireworkbench.physics import fires
from fireworkbench.reliability import Gamma, Lognormal, Normal

EXACT_MODELS = {"load_model": 1, "resistance_model": 1}
ROOM = Compartment(20, 12, 3.1, 16, 1.8)


@dataclass(frozen=True)
class Fading:
    """Loses half of its strength in 60 min."""

    strength: float = 400

    def resistance(self, fire, times):
        return np.asarray(self.strength)[..., None] * 0.5 ** (np.asarray(times) / 60)


@dataclass(frozen=True)
class ForOneNumber(Fading):
    def resistance(self, fire, times):
        return [math.pow(0.5, t / 60) * float(self.strength) for t in times]


@dataclass(frozen=True)
class WrongOnArrays(Fading):
    """`np.max` was meant to floor one number, and gives the largest sample of a batch."""

    def resistance(self, fire, times):
        return np.max(np.append(self.strength, 0)) * 0.5 ** (np.asarray(times) / 60)


def in_iso(member, variables, loads=None, **options):
    options = {"time": 60, "target": 2} | options
    return assess(member, loads or Loads(100), fires.ISO834, variables=variables, **options)


@pytest.mark.parametrize("kind", [Fading, ForOneNumber, WrongOnArrays])
def test_normal_resistance_and_load_give_the_exact_beta(kind):
    variables = EXACT_MODELS | {"strength": Normal(400, sd=60), "permanent": Normal(100, sd=20)}
    result = in_iso(kind(), variables, samples=1000)
    assert result.beta == pytest.approx(100 / math.hypot(30, 20), abs=0.04)
    assert result.alpha["strength"] == pytest.approx(-30 / math.hypot(30, 20), abs=0.05)
    assert result.alpha["permanent"] == pytest.approx(20 / math.hypot(30, 20), abs=0.05)


@pytest.mark.parametrize("beta", [-2, 0, 1.5, 3.5, 5])
@pytest.mark.parametrize("random", ["strength", "permanent", "both"])
def test_lognormal_variables_give_the_exact_beta_within_the_interval(beta, random):
    sigmas = {"strength": 0.2 * (random != "permanent"), "permanent": 0.15 * (random != "strength")}
    medians = {"strength": 200 * math.exp(beta * math.hypot(*sigmas.values())), "permanent": 100}
    variables = {
        name: stats.lognorm(sigma, scale=medians[name]) if sigma else medians[name]
        for name, sigma in sigmas.items()
    }
    result = in_iso(Fading(), EXACT_MODELS | variables)
    assert result.point.error < 0.05
    assert abs(result.beta - beta) < 1.5 * result.point.error


def test_the_default_loads_agree_with_direct_integration():
    """ln(K_E/K_R) is normal, so only G and Q are left to integrate."""
    sigma, permanent, imposed = (
        math.sqrt(2 * math.log(1.01)),
        Normal(80, cov=0.1),
        Gamma(12, cov=1.1),
    )

    def failure(u_g, u_q):
        load = permanent.from_standard(u_g) + imposed.from_standard(u_q)
        return stats.norm.pdf(u_g) * stats.norm.pdf(u_q) * stats.norm.sf(np.log(200 / load) / sigma)

    u = np.linspace(-7, 7, 281)
    pf = integrate.simpson(integrate.simpson(failure(u[:, None], u), x=u), x=u)
    assert in_iso(Fading(), {}, Loads(80, 60)).beta == pytest.approx(-stats.norm.ppf(pf), abs=0.003)


def test_the_interval_covers_the_exact_beta_about_19_times_in_20():
    variables = EXACT_MODELS | {"strength": Normal(400, sd=60), "permanent": Normal(100, sd=10)}
    intervals = [in_iso(Fading(), variables, samples=300, seed=s).interval for s in range(40)]
    assert sum(low < 100 / math.hypot(30, 10) < high for low, high in intervals) >= 35


@dataclass(frozen=True)
class TwoModes:
    """The second mode is the likelier one, but does not show near the mean values."""

    first: float = 0
    second: float = 0

    def resistance(self, fire, times):
        margin = np.minimum(4.5 - self.first, 100 * (3.2 - self.second))
        return np.multiply.outer(100 + 10 * margin, np.ones(len(times)))


@pytest.mark.parametrize("seed", range(3))
def test_a_hidden_way_to_fail_is_found(seed):
    variables = {"first": Normal(0, sd=1), "second": Normal(0, sd=1), "permanent": 100}
    result = in_iso(TwoModes(), EXACT_MODELS | variables, seed=seed)
    assert result.pf == pytest.approx(stats.norm.sf(3.2) + stats.norm.sf(4.5), rel=0.2)


@dataclass(frozen=True)
class Recovering:
    """Weakest when the gas is hottest, and as new after the fire."""

    def resistance(self, fire, times):
        return 300 * (1 - fire(times) / 1500)


def test_a_resistance_that_recovers_is_taken_at_its_lowest():
    fire = fires.Parametric(0.04, 200, 1160)
    lowest = 300 * (1 - fire.peak_temperature / 1500)
    assert code_check(Recovering(), Loads(100), fire).resistance == pytest.approx(lowest, rel=0.01)
    curve = assess(Recovering(), Loads(100), ROOM, samples=500).curve
    assert curve.beta[-1] == np.nanmin(curve.beta) < 2


def test_a_bound_is_not_given_as_an_estimate():
    scatter = {"strength": Lognormal(400, cov=0.1)}
    safe, lost = (in_iso(Fading(), scatter, Loads(load)) for load in (10, 2000))
    assert (safe.point.beta, safe.interval, safe.verdict) == (None, (5.5, math.inf), "pass")
    assert (lost.point.beta, lost.interval, lost.verdict) == (None, (-math.inf, -2.5), "fail")


def test_design_finds_the_exact_strength(check_answer):
    sigma = math.sqrt(math.log(1.04))
    variables = EXACT_MODELS | {"permanent": Lognormal(100, cov=0.2)}
    solved = design(
        Fading(),
        Loads(100),
        fires.ISO834,
        solve_for="strength",
        time=60,
        target=2,
        variables=variables,
    )
    exact = 200 * math.exp(2 * sigma - sigma**2 / 2)
    assert exact <= solved.value < 1.015 * exact
    assert (solved.member.strength, solved.result.verdict) == (solved.value, "pass")
    check_answer(solved.answer())


def test_a_resistance_that_is_not_a_number_is_refused():
    with pytest.raises(AnalysisError, match="not a finite number"):
        in_iso(Fading(math.nan), {})


@pytest.mark.parametrize(
    ("member", "variables", "options", "words"),
    [
        (Fading, {}, {}, "your own dataclass"),
        (Fading(), {"strenght": 1}, {}, "Did you mean 'strength'"),
        (Fading(), {"fire_load": 500}, {}, "no variable 'fire_load'"),
        (Fading(), EXACT_MODELS | {"permanent": 100}, {}, "No variable has any scatter"),
        (Fading(), {}, {"time": None}, "needs a required time"),
        (Fading(), {}, {"time": 0}, "time is 0"),
    ],
)
def test_bad_input_is_named(member, variables, options, words):
    with pytest.raises(InputError, match=words):
        in_iso(member, variables, **options)
