"""Plain Monte Carlo, in seeded blocks of which only counts are kept."""

import math
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from fireworkbench import _checks
from fireworkbench._checks import Array
from fireworkbench.reliability._limit_state import NotElementwiseError
from fireworkbench.reliability._problem import Problem, method, require_problem
from fireworkbench.reliability._results import SampledCurve, SampledResult
from fireworkbench.reliability._variables import DESIGNS, MOST_STORED, generator_for
from fireworkbench.work import map_blocks, report_progress

MOST_SAMPLES = 1e13
_LONG_RUN = 1e6  # samples
_NAMES = {"latin_hypercube": "Latin hypercube", "sobol": "Sobol points", "random": "Monte Carlo"}


class _Loading:
    """When to load the compiled loops, which takes as long as drawing millions of samples."""

    def __init__(self) -> None:
        self.drawn = 0  # by the long runs of this process

    def is_repaid(self, samples: int) -> bool:
        if samples < _LONG_RUN:
            return False
        self.drawn += samples
        return self.drawn >= 5e6


_LOADING = _Loading()


def block_size(problem: Problem, block: int | None) -> int:
    """By default a power of two that keeps a block's numbers in the processor's cache."""
    if block is not None:
        return _checks.whole("block", block, 1, 2**22)
    return min(2**15, max(2**8, 2**19 >> (len(problem.variables) - 1).bit_length()))


def is_checked(block: int) -> bool:
    """Whether a block gets a full spot check. Few do, so that a long run loses no speed."""
    return block % 64 == 0


def _counts(g: Array) -> np.ndarray:
    """How many of g[sample, output] are below zero, and how many are zero: [2, output]."""
    if g.shape[1] == 1:  # five times as fast as a sum along an axis
        low = g.ravel()[g.ravel() <= 0]
        failures = np.count_nonzero(low)
        return np.array([[failures], [low.size - failures]])
    return np.array([(g < 0).sum(axis=0), (g == 0).sum(axis=0)])


@dataclass(frozen=True)
class _Run:
    problem: Problem
    samples: int
    seed: int
    design: str
    block: int
    spot_checks: bool = True
    compiled: bool = False

    @classmethod
    def of(
        cls, problem: Problem, samples: int, seed: int, design: str, block: int | None
    ) -> "_Run":
        require_problem(problem)
        samples = _checks.whole("samples", samples, 1, MOST_SAMPLES)
        design = _checks.one_of("design", design, DESIGNS)
        problem._g.prepare()
        seed, block = _checks.whole("seed", seed), block_size(problem, block)
        return cls(problem, samples, seed, design, block, compiled=_LOADING.is_repaid(samples))

    @property
    def starts(self) -> range:
        return range(0, self.samples, self.block)

    def draw(self, start: int) -> dict[str, Array]:
        generator = generator_for(self.seed, start // self.block)
        size = min(self.block, self.samples - start)
        return self.problem.variables._draw(generator, size, self.design, compiled=self.compiled)

    def margins(self, start: int) -> Array:
        report_progress()
        limit_state, x = self.problem._g, self.draw(start)
        g = limit_state(x)
        lowest = int(g.argmin())  # or the first NaN
        if self.spot_checks and limit_state.needs_checks:
            rows = [lowest // g[0].size]
            if is_checked(start // self.block):
                rows = limit_state.deciding_rows(x, g)
            if not limit_state.is_exact(x, g, rows):
                # Drawn afresh, because the limit state may have overwritten its arguments.
                limit_state.spot_check(self.draw(start), g)
        if math.isnan(g.item(lowest)):
            self.problem._require_numbers(g, lambda: self.draw(start))
        return g.reshape(len(g), -1)

    def count(self, starts: range) -> list[list[int]]:
        return reduce(np.add, (_counts(self.margins(start)) for start in starts)).tolist()

    def curve(self, counts: np.ndarray, done: int) -> SampledCurve:
        name, pairs = _NAMES[self.design], list(zip(*counts.tolist(), strict=True))
        points = {
            (failures, zeros): SampledResult._counted(failures, done, self.seed, name, zeros)
            for failures, zeros in set(pairs)
        }
        return SampledCurve(tuple(points[pair] for pair in pairs))

    def checked_curves(self, executor: Executor | None) -> Iterator[SampledCurve]:
        """`curves`, which start again one sample at a time if a spot check fails."""
        try:
            yield from self.curves(executor)
        except NotElementwiseError:
            self.problem._g.calling = "one by one"
            yield from self.curves(executor)

    def curves(self, executor: Executor | None) -> Iterator[SampledCurve]:
        # A long run goes out in larger tasks. Each block has its own seed, so nothing changes.
        many = min(max(len(self.starts) // 128, 1), 128)
        if self.samples >= _LONG_RUN:
            many = max(many, min(len(self.starts) // 8, 4))
        firsts = range(0, len(self.starts), many)
        tasks = (self.starts[first : first + many] for first in firsts)
        total, due = np.zeros((), dtype=np.int64), 0.0
        label = f"Monte Carlo counts {self.samples} {self.seed} {self.design} {self.block}"
        for number, counts in enumerate(map_blocks(self.count, tasks, executor, keep=label), 1):
            total = total + counts
            done = min(number * many * self.block, self.samples)
            report_progress(done / self.samples, f"{done:,} of {self.samples:,} samples")
            if done == self.samples or time.monotonic() > due:
                yield self.curve(total, done)
                due = time.monotonic() + 0.4


def count_failures(
    problem: Problem, samples: int, seed: int, executor: Executor | None
) -> SampledResult:
    """`monte_carlo` with no spot checks and no warnings, for a method that has its own."""
    run = _Run(problem, samples, seed, "random", block_size(problem, None), spot_checks=False)
    return deque(run.curves(executor), maxlen=1)[0][0]


@method
def monte_carlo(
    problem: Problem,
    samples: int = 100_000,
    seed: int = 0,
    executor: Executor | None = None,
    *,
    design: str = "random",
    block: int | None = None,
    store: bool = False,
) -> SampledResult:
    """The share of samples that fail, in memory that does not grow with their number.

    A seed gives the same result on any executor. `design` may be "latin_hypercube" or "sobol":
    each block is then one such design, and the interval, still that of random samples, is wider
    than it need be. `block` is the number of samples in one call of the limit state, and changes
    the random numbers. `store` keeps every sample and its g in the result.
    """
    run = _Run.of(problem, samples, seed, design, block)
    if not store:
        for curve in run.curves(executor):
            problem._single(curve.pf[None])
        return curve[0]
    run = replace(run, compiled=False)  # so that the last digits never depend on earlier runs
    _checks.whole("samples", samples, 1, MOST_STORED // (len(problem.variables) + 1))
    g = problem._single(np.concatenate(list(map_blocks(run.margins, run.starts, executor))))
    blocks = [run.draw(start) for start in run.starts]
    x = {name: np.concatenate([part[name] for part in blocks]) for name in problem.variables}
    result = run.curve(_counts(g[:, None]), run.samples)[0]
    return replace(result, samples=x, margins=g)


def monte_carlo_progress(
    problem: Problem,
    samples: int = 100_000,
    seed: int = 0,
    executor: Executor | None = None,
    *,
    design: str = "random",
    block: int | None = None,
) -> Iterator[SampledCurve]:
    """`monte_carlo_curve` as it grows: after the first block, then a few times a second."""
    return _Run.of(problem, samples, seed, design, block).checked_curves(executor)


def monte_carlo_curve(
    problem: Problem,
    samples: int = 100_000,
    seed: int = 0,
    executor: Executor | None = None,
    *,
    design: str = "random",
    block: int | None = None,
) -> SampledCurve:
    """`monte_carlo` for a limit state that gives several values a sample, as [sample, time]."""
    run = _Run.of(problem, samples, seed, design, block)
    return deque(run.checked_curves(executor), maxlen=1)[0]
