"""Series of columns: the 24 cases of Table 2, and one column at eight utilisations."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.physics.columns import FireResponse
from fireworkbench.reliability import MaximumEntropy
from fireworkbench.studies.composite_column._analysis import at_mean_values
from fireworkbench.studies.composite_column._analysis_sampling import (
    Sample,
    entropy_estimate,
    growing_samples,
)
from fireworkbench.studies.composite_column._case import (
    TABLE_2,
    Printed,
    RandomColumn,
    TableCase,
    UtilisationCase,
)
from fireworkbench.studies.composite_column._method import global_safety_factor, lognormality

UTILISATIONS = (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
_FIRST_ROWS = 4  # of Table 2, which are shown while the others are computed


@dataclass(frozen=True, eq=False)
class TableRow:
    """One case by the paper's method, ME-MDRM, and by a `sample` that checks it."""

    number: int
    printed: Printed
    entropy: MaximumEntropy | None
    sample: Sample | None = None

    def excess(self, pf: float) -> float | None:
        """The lognormal's quantile over that of ME-MDRM. Above 1 the lognormal is unsafe."""
        if self.entropy is None:
            return None
        lognormal = self.entropy.mean / global_safety_factor(self.entropy.cov, pf)
        return lognormal / float(self.entropy.ppf(pf))

    def sampled_excess(self, pf: float) -> float | None:
        """The same ratio, with both quantiles from the sample."""
        if self.sample is None or not (true := self.sample.quantile(pf)):
            return None
        return (lognormal := self.sample.lognormal_quantile(pf)) and lognormal / true

    def verdict(self, pf: float) -> str | None:
        """On lognormality, by ME-MDRM: "ok", "C", "NC" or "OFF"."""
        excess = self.excess(pf)
        return None if excess is None else lognormality(excess, 1)


def table_rows(case: TableCase, executor: Executor | None) -> Iterator[list[TableRow]]:
    """Table 2 as it grows: by ME-MDRM first, then with ever more samples to check it."""
    columns, rows = [printed.column() for printed in TABLE_2], []
    for number, (printed, column) in enumerate(zip(TABLE_2, columns, strict=True), 1):
        rows.append(TableRow(number, printed, entropy_estimate(column)))
        if number in (_FIRST_ROWS, len(TABLE_2)):
            yield rows.copy()
    for samples in growing_samples(columns, case.samples, case.seed, executor):
        yield [
            replace(row, sample=Sample(times, column.duration))
            for row, column, times in zip(rows, columns, samples, strict=True)
        ]


@dataclass(frozen=True, eq=False)
class NeededFactor:
    """At one utilisation: γ_R = t_R at mean values / the simulated quantile at `pf`."""

    utilisation: float
    mean_value_time: float
    sample: Sample
    pf: float

    @property
    def factor(self) -> float | None:
        """inf if too many fail cold for any factor to help; `None` if it is not known."""
        quantile = self.sample.quantile(self.pf)
        if quantile == 0:
            return math.inf
        if quantile is None or math.isinf(quantile) or not 0 < self.mean_value_time < math.inf:
            return None
        return self.mean_value_time / quantile

    @property
    def interval(self) -> tuple[float, float] | None:
        """The factor's 95 % bounds. The upper one is inf until there are enough samples."""
        if self.factor is None:
            return None
        low, high = self.sample.interval(self.pf)
        least, most = (self.mean_value_time / time if time else math.inf for time in (high, low))
        return least, most

    def failures(self, factor: float) -> int | None:
        """How many samples fail before the design time that a factor gives, if that is known."""
        design_time = self.mean_value_time / factor
        if not 0 < design_time <= self.sample.duration:
            return None
        return int((self.sample.times < design_time).sum())


def factor_levels(
    case: UtilisationCase, executor: Executor | None
) -> Iterator[tuple[list[NeededFactor], FireResponse]]:
    """Ever better `NeededFactor`s, with the first analysis at mean values. At first, no samples."""
    columns = [RandomColumn._of(case, load=case.load_at(u)) for u in UTILISATIONS]
    at_means = [at_mean_values(column) for column in columns]

    def levels(samples: Sequence[Array]) -> list[NeededFactor]:
        return [
            NeededFactor(u, mean.failure_time, Sample(times, case.duration), case.pf)
            for u, mean, times in zip(UTILISATIONS, at_means, samples, strict=True)
        ]

    yield levels([np.empty(0)] * len(columns)), at_means[0]
    for samples in growing_samples(columns, case.samples, case.seed, executor):
        yield levels(samples), at_means[0]
