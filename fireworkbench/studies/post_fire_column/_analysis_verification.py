"""The β that the method's allowable loads achieve, by sampling the fibre model (Section 3)."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Self

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import collect_notices
from fireworkbench.reliability import Z95, variables_of
from fireworkbench.studies.post_fire_column._analysis import Resistance, Scenario
from fireworkbench.studies.post_fire_column._analysis_fibres import (
    fibre_resistance,
    with_model_uncertainty,
)
from fireworkbench.studies.post_fire_column._case import Verification, basic_variables
from fireworkbench.studies.post_fire_column._method_diagram import Capacity
from fireworkbench.work import map_blocks

LOAD_RATIOS = np.linspace(0, 0.8, 9)
_BLOCK = 250


@dataclass(frozen=True, eq=False)
class CapacitySample:
    """The residual capacities in kN after one fire, and the β that follows."""

    scenario: Scenario
    capacities: Array
    target: float

    @property
    def mean(self) -> float:
        return float(self.capacities.mean())

    @property
    def cov(self) -> float:
        return float(self.capacities.std(ddof=1)) / self.mean

    @property
    def mean_interval(self) -> tuple[float, float]:
        """The 95 % bounds of the mean."""
        error = Z95 * self.mean * self.cov / np.sqrt(self.capacities.size)
        return self.mean - error, self.mean + error

    @property
    def skewness(self) -> float:
        """Of ln N_R,res. It is 0 for a lognormal."""
        logs = np.log(self.capacities) - np.log(self.capacities).mean()
        return float((logs**3).mean() / max(logs.std(), 1e-9) ** 3)

    @cached_property
    def _allowed(self) -> list[tuple[float, float]]:
        method = Capacity(self.scenario.moments.mean, self.scenario.moments.cov)
        totals = [(chi, method.total_load(chi, self.target)) for chi in LOAD_RATIOS.tolist()]
        return [((1 - chi) * total, chi * total) for chi, total in totals]

    def _achieved(self, capacity: Capacity) -> Array:
        return np.array([capacity.beta(*loads) for loads in self._allowed])

    def _fitted(self, mean: float, cov: float) -> Array:
        return self._achieved(Capacity(*with_model_uncertainty(mean, cov)))

    @cached_property
    def beta(self) -> Array:
        """At each load ratio, with N_R,res lognormal."""
        return self._fitted(self.mean, self.cov)

    @cached_property
    def half_width(self) -> Array:
        """Of the 95 % interval of β, by the delta method on the mean and the CoV."""
        cov, step = max(self.cov, 1e-9), 1e-3
        # The influence of each sample on the two, so that no shape of distribution is assumed.
        on_mean = self.capacities / self.mean - 1
        on_cov = (on_mean**2 - cov**2) / (2 * cov) - cov * on_mean
        moved = [self._fitted(self.mean * (1 + step), cov), self._fitted(self.mean, cov + step)]
        slopes = (np.array(moved) - self.beta) / step
        covariance = np.cov(on_mean, on_cov) / self.capacities.size
        variance = np.einsum("ik,ij,jk->k", slopes, covariance, slopes)
        return Z95 * np.sqrt(np.maximum(variance, 0))

    @property
    def unfitted_beta(self) -> float:
        """The lowest β from the histogram of the samples, with no lognormal fitted to them."""
        counts, edges = np.histogram(np.log(self.capacities), 100)
        centres = np.exp((edges[1:] + edges[:-1]) / 2)
        each = Capacity(*with_model_uncertainty(centres, 0.0), counts / counts.sum())
        return float(self._achieved(each).min())


def _block(case: Verification, start: int) -> Array:
    """[fire, sample]. It takes only the case, so that it can run on another machine."""
    variables = variables_of(basic_variables(case))
    shape = min(_BLOCK, case.samples - start), len(variables.names)
    values = variables.to_physical(np.random.default_rng([case.seed, start]).standard_normal(shape))
    with collect_notices():  # the caller has already given them
        scenarios = Resistance._of(case)._scenarios
    return np.array([fibre_resistance(case, s.damage, values) for s in scenarios])


def _growing_sample(case: Verification, executor: Executor | None) -> Iterator[Array]:
    """Ever more capacities in kN, as [fire, sample]."""
    starts = range(0, case.samples, _BLOCK)
    blocks = [_block(case, 0)]
    yield blocks[0]
    for block in map_blocks(partial(_block, case), starts[1:], executor):
        blocks.append(block)
        if len(blocks) == len(starts) or len(blocks) % max(len(starts) // 10, 4) == 0:
            yield np.hstack(blocks)


@dataclass(frozen=True, eq=False)
class AchievedBeta:
    """The β, by the fibre model, under the loads that the 500 °C method allows."""

    case: Verification
    _resistance: Resistance
    _fires: Sequence[CapacitySample]

    @classmethod
    def _estimates(cls, case: Verification, executor: Executor | None) -> Iterator[Self]:
        resistance = Resistance._of(case)
        for capacities in _growing_sample(case, executor):
            pairs = zip(resistance._scenarios, capacities, strict=True)
            yield cls(case, resistance, [CapacitySample(*pair, case.beta) for pair in pairs])

    @property
    def capacities(self) -> Array:
        """N_R,res in kN as [fire, sample], without model uncertainty."""
        return np.array([fire.capacities for fire in self._fires])

    @property
    def load_ratios(self) -> Array:
        """The values of χ at which β is given."""
        return LOAD_RATIOS.copy()

    @property
    def beta(self) -> Array:
        """The β achieved, as [fire, load ratio]."""
        return np.array([fire.beta for fire in self._fires])

    @property
    def interval(self) -> tuple[float, float]:
        """The 95 % bounds of the lowest β."""
        error = np.array([fire.half_width for fire in self._fires])
        return float((self.beta - error).min()), float((self.beta + error).min())
