"""Importance sampling around design points."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import astuple, dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from fireworkbench import _checks
from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError, InputError, collect_notices, warn_validity
from fireworkbench._notice import Notice
from fireworkbench.reliability._form import _start, design_point, facing, new_search
from fireworkbench.reliability._mixture import Mixture
from fireworkbench.reliability._monte_carlo import MOST_SAMPLES, block_size
from fireworkbench.reliability._problem import Problem, method
from fireworkbench.reliability._results import SampledResult, log_interval, zero_margin
from fireworkbench.reliability._search import length
from fireworkbench.reliability._survey import survey, survey_budget
from fireworkbench.reliability._variables import generator_for
from fireworkbench.work import map_blocks, report_progress

FEW = 30  # effective samples, below which an interval cannot be believed
NEGLIGIBLE_SHARE = 0.01  # of the failures, for which the limit state may have no value
NO_VALUE = Notice(
    "The limit state is NaN, or raises an error, for some samples far out in the tails. They are "
    "too unlikely to matter, and were counted as failures.",
    "limit_state.no_value",
)


@dataclass(frozen=True)
class Tally:
    """Sums over the samples of an event: their number, weights and squared weights."""

    samples: int = 0
    hits: int = 0
    total: float = 0.0
    squares: float = 0.0

    @classmethod
    def of(cls, samples: int, weights: Array) -> "Tally":
        return cls(samples, len(weights), float(weights.sum()), float((weights**2).sum()))

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    @property
    def probability(self) -> float:
        return self.total / self.samples

    @property
    def effective(self) -> float:
        """The number of equally weighted hits that would say as much."""
        return self.total**2 / self.squares if self.squares else 0.0

    @property
    def cov(self) -> float:
        return (
            math.sqrt(max(1 / self.effective - 1 / self.samples, 0)) if self.squares else math.inf
        )


@dataclass(frozen=True)
class Tallies:
    """The tallies of g < 0 and of g ≥ 0, and of g = 0, which is a part of the second."""

    failure: Tally = Tally()
    survival: Tally = Tally()
    zero: Tally = Tally()

    def __add__(self, other: "Tallies") -> "Tallies":
        return Tallies(
            self.failure + other.failure, self.survival + other.survival, self.zero + other.zero
        )


@dataclass(frozen=True)
class Sampler:
    """Draws from a mixture in seeded blocks.

    Samples for which g has no value count as failures. They are an error if their probability is
    above `negligible`, and also above a small part of that of failure.
    """

    problem: Problem
    mixture: Mixture
    samples: int
    key: tuple[int, ...]
    block: int | None = None
    negligible: float = 0.0
    spot_checks: bool = False

    def tallies(
        self, executor: Executor | None, progress: Callable[[float], None] = lambda _: None
    ) -> Tallies:
        size, total = block_size(self.problem, self.block), Tallies()
        label = f"Importance sampling tallies {self.samples} {self.key} {size}"
        starts = range(0, self.samples, size)
        for sums in map_blocks(partial(self._sums, size), starts, executor, keep=label):
            total += Tallies(*(Tally(*values) for values in sums))
            progress(total.failure.samples / self.samples)
        return total

    def _sums(self, size: int, start: int) -> list[list[Any]]:
        generator = generator_for(*self.key, start // size)
        u = self.mixture.draw(generator, min(size, self.samples - start))
        g, weights = self.problem._lenient(u), self.mixture.weights(u)
        if self.spot_checks:
            self.problem._spot_check(u, g)
        if (unknown := np.isnan(g)).any():
            allowed = max(self.negligible * len(u), NEGLIGIBLE_SHARE * weights[g < 0].sum())
            if not weights[unknown].sum() < allowed:
                likeliest = u[unknown][[weights[unknown].argmax()]]
                raise self.problem._no_value(self.problem.variables.to_physical(likeliest))
            warn_validity(NO_VALUE)
        events = ~(g >= 0), g >= 0, g == 0
        return [list(astuple(Tally.of(len(u), weights[event]))) for event in events]


def result_of(tallies: Tallies, seed: int) -> SampledResult:
    """The estimate from the rarer of the two events, which is the one that is known better."""
    failure, survival = tallies.failure, tallies.survival
    side = -1 if failure.probability > 0.5 > survival.probability else 1
    rare = failure if side > 0 else survival
    notices = zero_margin(tallies.zero.probability, failure.probability)
    if not (rare.squares and rare.probability < 1):
        message = (
            f"Importance sampling has no estimate: {failure.hits:,} of {failure.samples:,} samples "
            "failed, or their weights are too small."
        )
        raise AnalysisError(f"{message} {notices[0] if notices else 'Use estimate.'}")
    p, (low, high) = rare.probability, log_interval(rare.probability, rare.cov)
    if rare.effective < FEW:
        text = (
            f"About {rare.effective:.0f} samples carry the whole estimate, so neither it nor its "
            "interval can be trusted. Use more samples, or estimate."
        )
        notices.append(Notice(text, "sampling.few_effective"))
    return SampledResult(
        method="Importance sampling",
        pf=p if side > 0 else 1 - p,
        beta=float(-side * special.ndtri(p)),
        evaluations=rare.samples,
        notices=tuple(notices),
        interval=(low, high) if side > 0 else (1 - high, 1 - low),
        cov=rare.cov if side > 0 else rare.cov * p / (1 - p),
        seed=seed,
        failures=failure.hits,
    )


def around_points(centres: Array) -> Mixture:
    """A unit normal density on each design point, weighted mostly by its first-order P_f."""
    log_pf = special.log_ndtr(-np.linalg.norm(centres, axis=1))
    shares = np.exp(log_pf - log_pf.max())
    return Mixture.of(centres, shares / shares.sum() + 0.25 / len(centres))


def _design_points(problem: Problem, seed: int, budget: int) -> tuple[Array, int]:
    """FORM's design point, those that its probes and a survey lead to, and their cost."""
    search = new_search(problem, tolerance=1e-3)
    first, hints = design_point(search, np.zeros(problem._dimension))
    points = [first.u]

    def unexplained(u: Array) -> bool:
        return all(u @ point < point @ point - length(point) for point in points)

    for hint in hints[:64]:
        if unexplained(hint):
            found = facing(search, hint)
            new = found is not None and min(length(found.u - point) for point in points) > 0.5
            points.append(found.u if found is not None and new else hint)
    with collect_notices():  # The survey goes far beyond any model's range, on purpose.
        wider = survey(problem, problem._lenient, generator_for(seed, 6), budget)
    for centre in wider.centres:
        if unexplained(centre) and length(centre) < length(first.u) + 1:
            points.append(centre)
    return np.array(points), search.evaluations + wider.search.evaluations


@method
def importance_sampling(
    problem: Problem,
    samples: int = 10_000,
    seed: int = 0,
    executor: Executor | None = None,
    *,
    around: Any = None,
    block: int | None = None,
) -> SampledResult:
    """Sample near the design points, and weight each sample by how likely it really is.

    `around` is a FORM result or a point of standard space, or a list of them. Without it, FORM
    is run, and then again from failures far out, to find other design points. A failure region far
    from all of them is missed.
    """
    samples = _checks.whole("samples", samples, 2, MOST_SAMPLES)
    seed = _checks.whole("seed", seed)
    if around is None:
        centres, searching = _design_points(problem, seed, survey_budget(samples))
    else:
        several = isinstance(around, Sequence | np.ndarray) and not all(map(np.isscalar, around))
        try:
            centres = np.array([_start(problem, at) for at in (around if several else [around])])
        except InputError as error:
            raise InputError(str(error).replace("start", "around", 1), "around") from None
        searching = 0
    # A few ordinary samples bound the weights, and show it if the design points mislead.
    mixture = around_points(centres).joined(Mixture.of(0 * centres[:1]), 0.05)

    def progress(fraction: float) -> None:
        report_progress(fraction if samples > 1e6 else None)

    problem._g.prepare()
    sampler = Sampler(problem, mixture, samples, (seed, 1), block, spot_checks=True)
    result = result_of(sampler.tallies(executor, progress), seed)
    return replace(result, evaluations=samples + searching)
