"""Subset simulation: a rare failure as a chain of likelier events."""

import math
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from fireworkbench import _checks
from fireworkbench._checks import Array, Mask
from fireworkbench._errors import collect_notices
from fireworkbench._notation import figures
from fireworkbench._notice import Notice
from fireworkbench.reliability._importance import NEGLIGIBLE_SHARE, NO_VALUE, Sampler, around_points
from fireworkbench.reliability._monte_carlo import block_size
from fireworkbench.reliability._problem import Margin, Problem, method
from fireworkbench.reliability._results import SampledResult, log_interval, zero_margin
from fireworkbench.reliability._statistics import binomial_interval
from fireworkbench.reliability._survey import survey, survey_budget
from fireworkbench.reliability._variables import MOST_STORED, generator_for
from fireworkbench.work import map_blocks

_CHAIN = 10  # samples in a chain, so that each level is a tenth as likely as the last
_NO_VALUE = -np.finfo(float).max  # stands for NaN, and counts as a failure


def in_blocks(problem: Problem, executor: Executor | None) -> Margin:
    """g of many points of standard space, computed on the executor. NaN where it has no value."""
    size = block_size(problem, None)

    def margin(u: Array) -> Array:
        parts = np.array_split(u, max(math.ceil(len(u) / size), 2 if len(u) >= 1000 else 1))
        return np.concatenate(list(map_blocks(problem._lenient, parts, executor)))

    return margin


@dataclass(frozen=True)
class Descent:
    """One run, with the points of its last level that failed."""

    result: SampledResult
    failed: Array


def _within(g: Array, u: Array, threshold: tuple[float, float]) -> Mask:
    """Ties in g go to the point farther out, which leads the chains off a plateau."""
    return (g < threshold[0]) | ((g == threshold[0]) & ((u**2).sum(axis=1) >= threshold[1]))


def descend(
    problem: Problem, samples: int, key: tuple[int, ...], levels: int, executor: Executor | None
) -> Descent:
    """One subset simulation. Its first and last levels get a spot check."""
    generator, lenient = generator_for(*key), in_blocks(problem, executor)

    def margin(u: Array) -> Array:
        g = lenient(u)
        return np.where(np.isnan(g), _NO_VALUE, g)

    def spot_check(u: Array, g: Array) -> int:
        return problem._spot_check(u, np.where(g == _NO_VALUE, np.nan, g))

    chains = samples // _CHAIN
    u = generator.standard_normal((chains * _CHAIN, problem._dimension))
    g, family = margin(u), np.arange(len(u))
    evaluations = len(u) + spot_check(u, g)
    probability, stride, variance = 1.0, 0.6, 0.0
    zero = np.mean(g == 0)
    for _ in range(levels - 1):
        if np.count_nonzero(g < 0) >= chains:
            break
        radius = (u**2).sum(axis=1)
        last = np.lexsort((-radius, g))[chains - 1]
        threshold = g[last], radius[last]
        inside = np.flatnonzero(_within(g, u, threshold))
        probability *= len(inside) / len(u)
        variance += 1 / len(inside) - 1 / len(u)
        seeds = generator.permutation(inside)[:chains]
        us, gs = [u[seeds]], [g[seeds]]
        spread = np.clip(us[0].std(axis=0), 0.05, 1)
        for link in range(1, _CHAIN):
            # Papaioannou, Betz, Zwirglmaier and Straub's adaptive conditional sampling.
            sigma = np.minimum(stride * spread, 1)
            noise = generator.standard_normal(us[-1].shape)
            trial = np.sqrt(1 - sigma**2) * us[-1] + sigma * noise
            g_trial = margin(trial)
            taken = _within(g_trial, trial, threshold)
            us.append(np.where(taken[:, None], trial, us[-1]))
            gs.append(np.where(taken, g_trial, gs[-1]))
            stride = min(stride * math.exp((taken.mean() - 0.44) / math.sqrt(link)), 20)
        u, g, family = np.vstack(us), np.concatenate(gs), np.tile(family[seeds], _CHAIN)
        evaluations += chains * (_CHAIN - 1)
        if threshold[0] > 0:  # so this level holds all of the region where g is 0
            zero = probability * np.mean(g == 0)
    if probability < 1:
        evaluations += spot_check(u, g)
    result = _result(g < 0, family, probability, variance, key[0])
    notices = [
        *zero_margin(float(zero), 0.0 if result.bound == "upper" else result.pf),
        *result.notices,
    ]
    if len(unknown := u[g == _NO_VALUE]):
        if len(unknown) > NEGLIGIBLE_SHARE * result.failures:
            likeliest = unknown[[(unknown**2).sum(axis=1).argmin()]]
            raise problem._no_value(problem.variables.to_physical(likeliest))
        notices.append(NO_VALUE)
    return Descent(replace(result, evaluations=evaluations, notices=tuple(notices)), u[g < 0])


def _result(
    failed: Mask, family: np.ndarray, reached: float, variance: float, seed: int
) -> SampledResult:
    n, hits = len(failed), int(failed.sum())
    counted = SampledResult._counted(hits, n, seed, "Subset simulation")
    if reached == 1:
        return counted
    if hits == 0:
        # The chains are correlated, so each counts as one sample.
        pf = reached * binomial_interval(0, n // _CHAIN)[1]
        text = f"No sample failed down to a probability of {pf:.1g}, which is given as a bound."
        notice = Notice(text, "sampling.none_failed")
        beta = float(-special.ndtri(pf))
        return replace(counted, pf=pf, beta=beta, interval=(0.0, pf), notices=(notice,))
    # Chan and Lai: samples that descend from different first samples are nearly independent.
    # Their formula takes in the correlation along the chains and between the levels.
    concentration = float(((np.bincount(family[failed]) / hits) ** 2).sum())
    pf, families = reached * hits / n, 1 / concentration
    cov = math.sqrt(max(concentration - 1 / n, variance + 1 / hits - 1 / n))
    notices = []
    if families < 8:
        text = "Few independent chains reached failure, so this is rough. Use more samples."
        notices.append(Notice(text, "subset.few_chains"))
    return replace(
        counted,
        pf=pf,
        beta=float(-special.ndtri(pf)),
        interval=log_interval(pf, cov, special.stdtrit(max(families - 1, 2), 0.975)),
        cov=cov,
        bound=None,
        notices=tuple(notices),
    )


def _cross_checked(
    problem: Problem, result: SampledResult, budget: int, executor: Executor | None
) -> SampledResult:
    """The result, with a notice if importance sampling after a survey finds clearly more."""
    if result.pf > 0.05:  # the first level is plain Monte Carlo, which misses nothing so likely
        return result
    with collect_notices():  # The survey goes far beyond any model's range, on purpose.
        found = survey(problem, in_blocks(problem, executor), generator_for(result.seed, 6), budget)
        result = replace(result, evaluations=result.evaluations + found.search.evaluations)
        if not found.centres:
            return result
        mixture = around_points(np.array(found.centres))
        sampler = Sampler(problem, mixture, budget, (result.seed, 7), negligible=math.inf)
        failure = sampler.tallies(executor).failure
    result = replace(result, evaluations=result.evaluations + budget)
    if (
        not failure.squares
        or log_interval(failure.probability, failure.cov)[0] < 1.1 * result.interval[1]
    ):
        return result
    text = (
        "Subset simulation seems to have missed a region of failure: importance sampling at the "
        f"design points gives P_f = {figures(failure.probability, 3)}. Use estimate."
    )
    return replace(
        result, notices=(*result.notices, Notice(text, "subset.missed_mode", "withhold"))
    )


@method
def subset_simulation(
    problem: Problem,
    samples: int = 20_000,
    seed: int = 0,
    executor: Executor | None = None,
    *,
    max_levels: int = 16,
) -> SampledResult:
    """Au and Beck's method, with `samples` at each level and a level for each factor of ten.

    It needs no gradient and copes with many variables. It follows the slope of g, so it can miss
    a failure region that g gives no early sign of. A search for design points looks for one, and
    a notice says so if it is found.
    """
    samples = _checks.whole("samples", samples, 100, MOST_STORED // (3 * problem._dimension))
    key, levels = (_checks.whole("seed", seed), 2), _checks.whole("max_levels", max_levels, 1, 100)
    problem._g.prepare()
    result = descend(problem, samples, key, levels, executor).result
    return _cross_checked(problem, result, survey_budget(samples), executor)
