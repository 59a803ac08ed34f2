"""Samples of the fire resistance time, and what they say without an assumed distribution."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from fireworkbench._checks import Array, whole
from fireworkbench._errors import AnalysisError, InputError, collect_notices, warn_validity
from fireworkbench._notice import Notice
from fireworkbench.answers import final
from fireworkbench.physics.columns import FireResponse
from fireworkbench.reliability import (
    Z95,
    MaximumEntropy,
    binomial_interval,
    maximum_entropy,
    quantile_interval,
    sample_block,
)
from fireworkbench.studies.composite_column._analysis import at_mean_values, response_of
from fireworkbench.studies.composite_column._case import Case, RandomColumn
from fireworkbench.studies.composite_column._method import global_safety_factor, lognormality
from fireworkbench.work import map_blocks, report_progress

_BLOCK = 50
MOST_SURVIVORS = 0.01  # the share up to which the moments are still given


def _failure_times(column: RandomColumn, count: int, values: dict[str, Array]) -> Array:
    with collect_notices():  # `at_mean_values` gives the same ones, and from the caller's thread
        return np.broadcast_to(response_of(column, **values).failure_time, count)


@lru_cache(maxsize=64)
def entropy_estimate(column: RandomColumn) -> MaximumEntropy | None:
    """ME-MDRM, or `None` if one of its runs fails cold or outlasts the analysis."""
    runs: list[Array] = []

    def times(**values: Array) -> Array:
        runs.append(_failure_times(column, len(values["concrete_strength"]), values))
        return runs[0]

    variables = column.variables()
    if variables["bow"].sd and not column.eccentricity:
        # The sign of the imperfection makes no difference then, and t_R has a cusp at zero that
        # five points cannot follow. In the size of the imperfection it is smooth.
        variables["bow"] = variables["bow"].truncated(low=0)
    try:
        return maximum_entropy(times, variables, check=False)
    except AnalysisError:
        if not runs:  # the solver's own refusal
            raise
        return None


@lru_cache(maxsize=1024)
def _block(task: tuple[RandomColumn, int, int]) -> Array:
    column, seed, index = task
    return _failure_times(column, _BLOCK, sample_block(column._rows(), _BLOCK, seed, index))


def growing_samples(
    columns: Sequence[RandomColumn], samples: int, seed: int, executor: Executor | None
) -> Iterator[list[Array]]:
    """Ever more fire resistance times of each column, all from the same random numbers."""
    samples, seed = whole("samples", samples, 1, 1e7), whole("seed", seed)
    rounds = math.ceil(samples / _BLOCK)
    tasks = ((column, seed, index) for index in range(rounds) for column in columns)
    blocks, due = [], 2
    for block in map_blocks(_block, tasks, executor):
        blocks.append(block)
        report_progress(len(blocks) / (rounds * len(columns)))
        if len(blocks) == min(due, rounds) * len(columns):
            due += min(due, max(rounds // 4, 1))
            yield [np.concatenate(blocks[i :: len(columns)])[:samples] for i in range(len(columns))]


@dataclass(frozen=True, eq=False)
class Sample:
    """Fire resistance times in min: 0 for a cold failure, inf for a survivor of `duration`."""

    times: Array
    duration: float

    @property
    def cold(self) -> int:
        """How many failed as they were loaded."""
        return int((self.times == 0).sum())

    @property
    def survivors(self) -> int:
        """How many still stood when the analysis ended."""
        return int(np.isinf(self.times).sum())

    @property
    def moments(self) -> tuple[float, float] | None:
        """Mean and CoV, with cold failures at 0 and survivors at the end of the analysis.

        `None` if so many survive that these would mislead, or if every sample fails cold.
        """
        if self.survivors > MOST_SURVIVORS * self.times.size or self.cold == self.times.size:
            return None
        times = np.minimum(self.times, self.duration)
        return float(times.mean()), float(times.std(ddof=1) / times.mean())

    @property
    def moment_intervals(self) -> tuple[tuple[float, float], tuple[float, float]] | None:
        """The 95 % bounds of the mean and of the CoV."""
        if self.moments is None:
            return None
        mean, cov = self.moments
        ratios = np.minimum(self.times, self.duration) / mean
        # The influence of each sample on the CoV, which needs no assumed distribution.
        influence = (ratios - 1) ** 2 / (2 * max(cov, 1e-12)) - cov * ratios
        of_mean, of_cov = Z95 * np.array([mean * cov, influence.std()]) / np.sqrt(ratios.size)
        return (max(mean - of_mean, 0), mean + of_mean), (max(cov - of_cov, 0), cov + of_cov)

    def lognormal_quantile(self, pf: float) -> float | None:
        """Of the lognormal with the sample's mean and CoV, Eq. 2."""
        if self.moments is None:
            return None
        return self.moments[0] / global_safety_factor(min(self.moments[1], 10), pf)

    def quantile(self, pf: float) -> float | None:
        """The time by which that share has failed; `None` while under one sample is expected."""
        rank = pf * (self.times.size + 1)
        if rank < 1:
            return None
        low, high = np.sort(self.times)[[int(rank) - 1, int(rank)]]
        return math.inf if math.isinf(high) else float(low + (rank % 1) * (high - low))

    def interval(self, pf: float) -> tuple[float, float]:
        """The quantile's 95 % bounds from order statistics. Without a lower bound it is 0."""
        low, high = quantile_interval(self.times, pf)
        return min(max(low, 0.0), self.duration), high

    def verdict(self, pf: float) -> tuple[str, ...]:
        """The verdicts on lognormality that the interval allows, the likeliest first."""
        lognormal, true = self.lognormal_quantile(pf), self.quantile(pf)
        if lognormal is None or true is None:
            return ()
        order = ("OFF", "NC", "ok", "C")
        first, last = (order.index(lognormality(lognormal, end)) for end in self.interval(pf))
        return tuple(dict.fromkeys([lognormality(lognormal, true), *order[first : last + 1]]))


def fire_resistance_times(
    case: Case,
    samples: int | None = None,
    seed: int | None = None,
    executor: Executor | None = None,
) -> Array:
    """t_R in min under ISO 834, [sample]. `samples` and `seed` default to those of the case.

    A sample that fails as it is loaded gives 0, and one that outlasts `case.duration` gives inf.
    Either comes with a `ValidityWarning`.
    """
    if not isinstance(case, Case):
        raise InputError(f"case is {case!r:.60}; it must be a composite_column.Case.", "case")
    column = RandomColumn._of(case)
    samples = case.samples if samples is None else samples
    seed = case.seed if seed is None else seed
    at_mean_values(column)  # heats the section once, before the blocks share it
    (times,) = final(growing_samples([column], samples, seed, executor))
    sample = Sample(times, case.duration)
    if sample.cold or sample.survivors:
        words = (
            f"Of {times.size} samples, {sample.cold} fail as they are loaded (0) and "
            f"{sample.survivors} outlast the analysis at {case.duration:g} min (inf)."
        )
        warn_validity(Notice(words, "composite_format.no_failure_time"))
    return times


@dataclass(frozen=True, eq=False)
class TimeDistribution:
    """A `sample` of t_R, the analysis at mean values, and ME-MDRM where it has an answer."""

    case: Case
    sample: Sample
    at_means: FireResponse
    entropy: MaximumEntropy | None

    @classmethod
    def _estimates(cls, case: Case, executor: Executor | None) -> Iterator[Self]:
        column = RandomColumn._of(case)
        at_means, entropy = at_mean_values(column), entropy_estimate(column)
        for (times,) in growing_samples([column], case.samples, case.seed, executor):
            yield cls(case, Sample(times, case.duration), at_means, entropy)

    @property
    def failures(self) -> int:
        """How many samples fail before the required time."""
        return int((self.sample.times < self.case.required_time).sum())

    @property
    def pf_interval(self) -> tuple[float, float]:
        """The 95 % bounds of the probability of failing before the required time."""
        low, high = binomial_interval(self.failures, self.sample.times.size)
        return float(low), float(high)

    @property
    def passes(self) -> bool | None:
        """`None` while the interval contains the target."""
        low, high = self.pf_interval
        return None if low <= self.case.pf < high else high <= self.case.pf
