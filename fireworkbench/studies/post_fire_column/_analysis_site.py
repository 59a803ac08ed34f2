"""Bayes' rule for what is measured on site: an isotherm's depth, the cover and core strengths."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from fireworkbench._checks import Array
from fireworkbench._errors import InputError, collect_notices
from fireworkbench.physics import fires
from fireworkbench.studies.post_fire_column._analysis import FIBRES, METHOD, LoadCheck
from fireworkbench.studies.post_fire_column._analysis_damage import (
    Damage,
    cover_points,
    durations_of,
    mean_and_sd,
    possible_fires,
    with_cooling,
)
from fireworkbench.studies.post_fire_column._analysis_fibres import fibre_moments
from fireworkbench.studies.post_fire_column._case import Member, SiteFindings
from fireworkbench.studies.post_fire_column._method_diagram import Capacity
from fireworkbench.work import report_progress

LENGTH_BIAS, CORE_BIAS = 1.0, 0.05  # errors that all readings share: mm, and in ln f_c
_CONTRADICTION = 3.0  # standard deviations between a measurement and what was assumed
_NODE_SPACING = 0.15  # of ln severity, between heat analyses
_CELLS = 48


@dataclass(frozen=True)
class Measurement:
    """Several readings as one: their mean, and its standard error."""

    mean: float
    sd: float

    @classmethod
    def of(cls, readings: Sequence[float] | Array, each: float, shared: float) -> Self:
        """Readings that vary by more than `each` use their own standard deviation."""
        n = len(readings)
        sd = max(each, float(np.std(readings, ddof=1)) if n > 1 else 0.0)
        return cls(float(np.mean(readings)), math.hypot(sd / math.sqrt(n), shared))

    def standardised(self, true: Array) -> Array:
        return (true - self.mean) / self.sd

    def likelihood(self, true: Array) -> Array:
        return np.exp(-(self.standardised(true) ** 2) / 2)


def measured_depth(case: SiteFindings) -> Measurement | None:
    if not case.isotherm_depths:
        return None
    if (deepest := max(case.isotherm_depths)) > (centre := min(case.sides) / 2):
        raise InputError(
            f"A measured depth is {deepest:g} mm, which is beyond the centre of the column. Enter "
            f"depths of at most {centre:g} mm.",
            "isotherm_depths",
        )
    return Measurement.of(case.isotherm_depths, case.depth_error, LENGTH_BIAS)


def measured_cover(case: SiteFindings) -> Measurement | None:
    return Measurement.of(case.covers, case.cover_error, LENGTH_BIAS) if case.covers else None


def measured_log_strength(case: SiteFindings) -> Measurement | None:
    if not case.core_strengths:
        return None
    return Measurement.of(np.log(case.core_strengths), case.core_error / 100, CORE_BIAS)


def log_strength(case: Member) -> tuple[float, float]:
    """The mean and standard deviation of ln f_c."""
    variance = math.log1p(case.concrete_cov**2)
    return math.log(case.concrete_strength) - variance / 2, math.sqrt(variance)


def _posterior_cover(case: SiteFindings, found: Measurement) -> dict[str, float]:
    if abs(found.mean - case.cover) > _CONTRADICTION * math.hypot(case.cover_sd, found.sd):
        raise InputError(
            f"The measured covers have a mean of {found.mean:.1f} mm, which contradicts the "
            f"assumed {case.cover:g} ± {case.cover_sd:g} mm. Correct the mean cover, or raise its "
            "standard deviation.",
            "covers",
        )
    covers, prior = cover_points(case)
    posterior = prior * found.likelihood(covers)
    mean, sd = mean_and_sd(covers, posterior / posterior.sum())
    return {"cover": mean, "cover_sd": min(sd, mean / 3)}


def _posterior_strength(case: SiteFindings, found: Measurement) -> dict[str, float]:
    """A normal prior on ln f_c and a normal error give a normal posterior."""
    prior, sd = log_strength(case)
    if abs(found.mean - prior) > _CONTRADICTION * math.hypot(sd, found.sd):
        raise InputError(
            f"The cores have a strength of about {math.exp(found.mean):.1f} MPa, which "
            f"contradicts the assumed mean of {case.concrete_strength:g} MPa. Correct the mean "
            "concrete strength, or raise its coefficient of variation.",
            "core_strengths",
        )
    weight = sd**2 / (sd**2 + found.sd**2)
    mean, variance = prior + weight * (found.mean - prior), (1 - weight) * sd**2
    return {
        "concrete_strength": math.exp(mean + variance / 2),
        "concrete_cov": math.sqrt(math.expm1(variance)),
    }


def _updated_column(case: SiteFindings) -> SiteFindings:
    """The case with the posterior cover and concrete strength."""
    changes: dict[str, float] = {}
    if cover := measured_cover(case):
        changes |= _posterior_cover(case, cover)
    if cores := measured_log_strength(case):
        changes |= _posterior_strength(case, cores)
    return case.replace(**changes)


@dataclass(frozen=True, eq=False)
class Severity:
    """The severity of the fire as one number, with its range cut into cells, and their prior.

    It is the duration of a standard fire in min, the fire load of a natural one in MJ/m², or the
    duration of a measured one in per cent of that given.
    """

    gas: fires.Fire
    edges: Array
    prior: Array

    @classmethod
    def of(cls, case: SiteFindings) -> Self:
        probabilities = np.ones(1)
        if case.fire == "parametric":
            if case.fire_load < 1:
                raise InputError("Enter a fire load of at least 1 MJ/m².", "fire_load")
            stated = np.array([case.fire_load])
        elif case.fire == "measured":
            stated = np.array([100.0])
        else:
            stated, probabilities = durations_of(case)
            if stated.min() < 1:
                raise InputError("Enter a duration of at least 1 min.", "fire_duration")
        low, high = (stated * (1 + sign * case.fire_uncertainty / 100) for sign in (-1, 1))
        edges = np.geomspace(low.min(), high.max(), _CELLS + 1)
        below = np.clip((edges[:, None] - low) / (high - low), 0, 1) @ probabilities
        return cls(case.gas(), edges, np.diff(below))

    def fire(self, severity: float) -> fires.Fire:
        gas = self.gas
        if isinstance(gas, fires.Parametric):
            return fires.Parametric(gas.opening_factor, severity, gas.thermal_inertia, gas.t_lim)
        if isinstance(gas, fires.Tabulated):
            return with_cooling(gas, severity / 100)
        return fires.WithCooling(gas, severity)

    @property
    def cells(self) -> Array:
        return (self.edges[1:] + self.edges[:-1]) / 2

    @property
    def nodes(self) -> Array:
        """The severities that are analysed: an odd number of them."""
        low, high = self.edges[[0, -1]]
        return np.geomspace(low, high, 2 * math.ceil(math.log(high / low) / _NODE_SPACING / 2) + 1)

    def at_cells(self, values: ArrayLike) -> Array:
        """Values given as [node, any], at every node or every other one, as [cell, any]."""
        columns = np.transpose(values)
        nodes = np.log(np.geomspace(self.edges[0], self.edges[-1], columns.shape[1]))
        return np.array([np.interp(np.log(self.cells), nodes, column) for column in columns]).T


def _depth_likelihood(
    case: SiteFindings, severity: Severity, damages: Sequence[Damage], found: Measurement
) -> Array:
    """For each cell of the severity, the likelihood of the measured depth.

    The error of the model is one of temperature: near the centre, a few degrees move an isotherm
    a long way.
    """
    half = min(case.sides) / 2
    depths = np.linspace(0, half, math.ceil(half) + 1)
    x, y = (0.0, half - depths) if case.sides[0] >= case.sides[1] else (half - depths, 0.0)
    profiles = severity.at_cells([damage.highest(x, y) for damage in damages])  # [cell, depth]
    reaches = ndtr((profiles - case.isotherm_temperature) / case.isotherm_error)
    # The isotherm never entered, or stopped between two depths, or passed the centre.
    probabilities = -np.diff(np.minimum.accumulate(reaches, axis=1), prepend=1, append=0)
    places = np.r_[0, (depths[1:] + depths[:-1]) / 2, depths[-1]]
    deeper = probabilities @ ndtr(found.standardised(places))
    if np.minimum(deeper, 1 - deeper)[severity.prior > 0].max() < ndtr(-_CONTRADICTION):
        raise InputError(
            f"The measured depths have a mean of {found.mean:.0f} mm. No fire within the given "
            f"range takes {case.isotherm_temperature:g} °C to about that depth. Correct the fire, "
            "or raise its uncertainty.",
            "isotherm_depths",
        )
    return probabilities @ found.likelihood(places)


def _moments(case: SiteFindings, severity: Severity, damages: Sequence[Damage]) -> dict[str, Array]:
    """μ_R and V_R in each cell, as [2, cell], by each model."""
    method = [damage.moments(case, rounded_corners=True) for damage in damages]
    # The fibre model is smooth, so half the nodes serve; the method drops sharply with the core.
    fibres = [fibre_moments(case, damage) for damage in damages[::2]]
    rows = {METHOD: [(moments.mean, moments.cov) for moments in method], FIBRES: fibres}
    return {name: severity.at_cells(pairs).T for name, pairs in rows.items()}


@dataclass(frozen=True, eq=False)
class Posterior:
    """The column and its fire after the measurements.

    `checks` has the keys "before", "isotherm" (with that measurement alone) and "after".
    `is_unbounded` means that the measured depth fits the worst fire allowed at least half as well
    as the best, so that a still worse fire is not ruled out.
    """

    column: SiteFindings
    severity: Severity
    probabilities: Array
    checks: Mapping[str, LoadCheck]
    is_unbounded: bool
    worst_damage: Damage


def posterior_of(case: SiteFindings) -> Posterior:
    """Update the severity, the cover and the concrete strength, and check the loads each time."""
    updated, severity = _updated_column(case), Severity.of(case)
    damages: list[Damage] = []
    possible_fires(case)  # the fire as stated gives its warnings; its variants would repeat them
    with collect_notices():
        for node in severity.nodes.tolist():
            report_progress(len(damages) / severity.nodes.size, "Heat analyses")
            damages.append(Damage.of(case, severity.fire(node), cooling=True))

    posterior, is_unbounded = severity.prior, False
    if found := measured_depth(case):
        likelihood = _depth_likelihood(case, severity, damages, found)
        posterior = severity.prior * likelihood / (severity.prior @ likelihood)
        is_unbounded = bool(likelihood[-1] > 0.5 * likelihood.max())

    def check(moments: Mapping[str, Array], probabilities: Array) -> LoadCheck:
        models = {name: Capacity(mean, cov, probabilities) for name, (mean, cov) in moments.items()}
        return LoadCheck(case, models)

    old = _moments(case, severity, damages)
    new = old if updated == case else _moments(updated, severity, damages)
    checks = {
        "before": check(old, severity.prior),
        "isotherm": check(old, posterior),
        "after": check(new, posterior),
    }
    return Posterior(updated, severity, posterior, checks, is_unbounded, damages[-1])
