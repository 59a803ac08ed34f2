"""From a column, its fire and its loads to the resistance that remains and the allowable load."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.physics import fires
from fireworkbench.studies._fire import STANDARD_FIRES
from fireworkbench.studies.post_fire_column._analysis_damage import (
    Damage,
    mean_and_sd,
    possible_fires,
)
from fireworkbench.studies.post_fire_column._analysis_fibres import fibre_moments
from fireworkbench.studies.post_fire_column._case import (
    Case,
    Exposure,
    Loads,
    Lookup,
    Omissions,
    Verification,
)
from fireworkbench.studies.post_fire_column._method import Moments
from fireworkbench.studies.post_fire_column._method_diagram import Capacity

# The models of the resistance, as keys of `LoadCheck.models`.
GIVEN, METHOD, FIBRES = "given", "method", "fibres"
DIAGRAM_RATIOS = (0.0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8)
# Each variant of the 500 °C method: whether it includes cooling, and rounded corners.
VARIANTS = {
    "paper": (False, False),
    "corners": (False, True),
    "cooling": (True, False),
    "both": (True, True),
}


@dataclass(frozen=True, eq=False)
class LoadCheck:
    """The loads against the resistance by one model or more. The weakest governs."""

    loads: Loads
    models: Mapping[str, Capacity]

    @cached_property
    def allowed_by(self) -> dict[str, float | None]:
        """Q_k,max in kN by each model."""
        loads = self.loads
        return {
            name: model.imposed_load(loads.permanent_load, loads.beta)
            for name, model in self.models.items()
        }

    @property
    def imposed_load(self) -> float | None:
        """Q_k,max in kN, or `None` if the permanent load alone misses the target."""
        return min(self.allowed_by.values(), key=lambda load: -1 if load is None else load)

    @cached_property
    def permanent_load(self) -> float:
        """The largest G_k in kN with no imposed load."""
        return min(model.total_load(0.0, self.loads.beta) for model in self.models.values())

    @property
    def load_ratio(self) -> float | None:
        """χ_max."""
        imposed = self.imposed_load
        return None if imposed is None else imposed / (imposed + self.loads.permanent_load)

    @cached_property
    def beta(self) -> float:
        """β under the loads given."""
        forces = self.loads.permanent_load, self.loads.imposed_load
        return min(model.beta(*forces) for model in self.models.values())

    @property
    def passes(self) -> bool:
        return self.imposed_load is not None and self.loads.imposed_load <= self.imposed_load


@lru_cache(maxsize=32)
def diagram_curves(beta: float, largest_cov: float) -> tuple[Array, Array]:
    """V_R, and the μ_R/μ_G that each of `DIAGRAM_RATIOS` needs, as [χ, V_R]."""
    covs = np.linspace(0.05, largest_cov, 6)
    units = [Capacity(1, cov) for cov in covs]
    needed = [
        [1 / ((1 - chi) * unit.total_load(chi, beta)) for unit in units] for chi in DIAGRAM_RATIOS
    ]
    return covs, np.array(needed)


@dataclass(frozen=True, eq=False)
class DiagramPoint:
    """What the diagram gives for a `mean` resistance in kN and its `cov`."""

    case: Lookup
    mean: float
    cov: float
    _moments: Moments | None
    _check: LoadCheck

    @classmethod
    def _of(cls, case: Lookup) -> Self:
        moments, mean, cov = None, case.mean_resistance, case.cov
        if case.source == "equations":
            moments = Moments(
                case, case.isotherm_depth, case.isotherm_sd, case.yield_factor, case.yield_factor_sd
            )
            mean, cov = moments.mean, moments.cov
        return cls(case, mean, cov, moments, LoadCheck(case, {GIVEN: Capacity(mean, cov)}))

    @property
    def allowable_imposed_load(self) -> float | None:
        """Q_k,max in kN, or `None` if the permanent load alone misses the target."""
        return self._check.imposed_load

    @property
    def load_ratio(self) -> float | None:
        """χ_max."""
        return self._check.load_ratio

    @property
    def variance_shares(self) -> dict[str, float]:
        """Each variable's share of the variance. Empty for typed values."""
        return self._moments.shares if self._moments else {}


@dataclass(frozen=True, eq=False)
class Scenario:
    """One possible fire, and what it leaves of the column."""

    fire: fires.Fire
    probability: float
    damage: Damage
    moments: Moments


def includes_cooling(case: Case | Verification) -> bool:
    """Whether the 500 °C method follows the fire through its cooling phase."""
    return case.cooling or case.fire not in STANDARD_FIRES


@dataclass(frozen=True, eq=False)
class Resistance:
    """The resistance after the fire by the 500 °C method, with model uncertainty.

    Over several durations, i_500 and k_fy,res enter by their means and standard deviations, as in
    the paper.
    """

    case: Exposure
    _scenarios: Sequence[Scenario]

    @classmethod
    def _after(cls, case: Exposure, cooling: bool, rounded_corners: bool) -> Self:
        scenarios = []
        for fire, probability in possible_fires(case):
            damage = Damage.of(case, fire, cooling=cooling)
            moments = damage.moments(case, rounded_corners)
            scenarios.append(Scenario(fire, probability, damage, moments))
        return cls(case, scenarios)

    @classmethod
    def _of(cls, case: Case | Verification) -> Self:
        return cls._after(case, includes_cooling(case), case.rounded_corners)

    @cached_property
    def _moments(self) -> Moments:
        probabilities = [scenario.probability for scenario in self._scenarios]
        each = [scenario.moments for scenario in self._scenarios]
        factor, between = mean_and_sd([moments.yield_factor for moments in each], probabilities)
        within = np.dot(probabilities, [moments.yield_factor_sd**2 for moments in each])
        depth = mean_and_sd([moments.isotherm_depth for moments in each], probabilities)
        return Moments(self.case, *depth, factor, float(np.sqrt(between**2 + within)))

    @property
    def mean(self) -> float:
        """μ_R in kN, Eq. 4."""
        return self._moments.mean

    @property
    def cov(self) -> float:
        """V_R, Eq. 5."""
        return self._moments.cov

    @property
    def isotherm_depth(self) -> float:
        """Mean i_500 in mm. With rounded corners, the uniform depth that takes the same area."""
        return self._moments.isotherm_depth

    @property
    def isotherm_sd(self) -> float:
        """The standard deviation of i_500 over the durations, in mm."""
        return self._moments.isotherm_sd

    @property
    def yield_factor(self) -> float:
        """Mean k_fy,res."""
        return self._moments.yield_factor

    @property
    def yield_factor_sd(self) -> float:
        """The standard deviation of k_fy,res."""
        return self._moments.yield_factor_sd

    @property
    def variance_shares(self) -> dict[str, float]:
        """Each variable's share of the variance."""
        return self._moments.shares

    @property
    def bar_temperature(self) -> float:
        """°C that the hottest bar reached at the mean cover, in the worst of the fires."""
        return max(map(self._bar_temperature, self._scenarios))

    def _bar_temperature(self, scenario: Scenario) -> float:
        return float(scenario.damage.bar_temperatures(self.case, self.case.cover).max())

    def _capacity(self) -> Capacity:
        """Each fire with its own lognormal: one for all would hide the rare, long fire."""
        rows = [(s.moments.mean, s.moments.cov, s.probability) for s in self._scenarios]
        return Capacity(*np.transpose(rows))

    def _worst(self) -> Scenario:
        return min(self._scenarios, key=lambda scenario: scenario.moments.mean)


@dataclass(frozen=True, eq=False)
class AllowableLoads:
    """A column checked by the 500 °C method and by the fibre model. The lower load governs."""

    case: Case
    resistance: Resistance
    _fibre_moments: Sequence[tuple[float, float]]
    _check: LoadCheck

    @classmethod
    def _of(cls, case: Case, resistance: Resistance) -> Self:
        scenarios = resistance._scenarios
        moments = [fibre_moments(case, Damage.of(case, s.fire, cooling=True)) for s in scenarios]
        means, covs = np.transpose(moments)
        fibres = Capacity(means, covs, [scenario.probability for scenario in scenarios])
        check = LoadCheck(case, {METHOD: resistance._capacity(), FIBRES: fibres})
        return cls(case, resistance, moments, check)

    @property
    def allowable_imposed_load(self) -> float | None:
        """Q_k,max in kN, or `None` if the permanent load alone misses the target."""
        return self._check.imposed_load

    @property
    def by_method(self) -> float | None:
        """Q_k,max in kN by the 500 °C method alone."""
        return self._check.allowed_by[METHOD]

    @property
    def by_fibres(self) -> float | None:
        """Q_k,max in kN by the fibre model, which always includes cooling."""
        return self._check.allowed_by[FIBRES]

    @property
    def by_moments(self) -> float | None:
        """Q_k,max in kN with one lognormal for all durations, as in the paper. It can be unsafe."""
        lognormal = Capacity(self.resistance.mean, self.resistance.cov)
        return lognormal.imposed_load(self.case.permanent_load, self.case.beta)


@dataclass(frozen=True, eq=False)
class Variants:
    """`resistances` has the keys "paper", "corners", "cooling" and "both"."""

    case: Omissions
    resistances: Mapping[str, Resistance]

    @cached_property
    def _checks(self) -> dict[str, LoadCheck]:
        return {
            variant: LoadCheck(self.case, {METHOD: resistance._capacity()})
            for variant, resistance in self.resistances.items()
        }

    @property
    def allowable_imposed_loads(self) -> dict[str, float | None]:
        """Q_k,max in kN for each variant, or `None` where the permanent load misses the target."""
        return {variant: check.imposed_load for variant, check in self._checks.items()}

    @property
    def beta_under_papers_load(self) -> float | None:
        """β, with both effects included, under the load that is allowed without them."""
        if (imposed := self.allowable_imposed_loads["paper"]) is None:
            return None
        return self._checks["both"].models[METHOD].beta(self.case.permanent_load, imposed)
