"""The methods that start from a design point: FORM, SORM, and FORM on two branches."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError, collect_notices
from fireworkbench._notice import Notice
from fireworkbench.reliability import (
    FormResult,
    Problem,
    Reliability,
    SormResult,
    failure_probability,
    form,
    joint_failure_probability,
    reliability_index,
    sorm,
)
from fireworkbench.studies.steel_column._case import SampledCase, random_variables
from fireworkbench.studies.steel_column._case_table import THERMAL
from fireworkbench.studies.steel_column._method import Branch, Sample, fire_load_to_heat_until
from fireworkbench.studies.steel_column._method_member import FULL_STRENGTH_UP_TO

# In standard space, and well above the noise of the solvers.
_STEP, _TOLERANCE, _CURVATURE_STEP = 0.003, 0.002, 0.02
_GRID_REACH = 10  # standard deviations
_SECANT = 0.3  # in standard space, for the slope of g along α
_CONVERGED = 0.005  # of P_f; closer than this to burnout, later times need no search
_OVERSHOOT = Notice(
    "Just after the gas peaks, the steel is hotter than the heating branch assumes. Here that may "
    "make β more than 0.1 too high. Check it with Monte Carlo.",
    "steel_column.overshoot",
)
_NO_KINK = "This method needs the fire of Annex A and a random fire load."


@dataclass(frozen=True)
class Missing:
    """A point of a curve that has no value, why, and what it cost to find that out."""

    reason: str
    evaluations: int = 0


class Plane(NamedTuple):
    """The half of standard space in which α·u > β."""

    beta: float
    alpha: Mapping[str, float]


@dataclass(frozen=True, kw_only=True)
class TwoBranches(Reliability):
    """Both tangent planes. `heating` is `None` where that branch no longer sets a limit."""

    heating: Plane | None
    burnout: Plane
    correlation: float


def _reason(error: AnalysisError) -> str:
    """Its first sentence. The rest is advice for someone who calls the method directly."""
    return str(error).partition(". ")[0].rstrip(".") + "."


def _equivalent_index(problem: Problem, found: FormResult) -> float:
    """β of the plane, parallel to the tangent, that cuts off as much as the limit state does.

    g is a temperature that the column can take less one that it reaches, so it bends mainly
    where more load is traded for less heat. Along that one tangent, the distance to the limit
    state is found at five Gauss–Hermite points and its probability is averaged.
    """
    alpha = np.array(list(found.alpha.values()))
    thermal = np.isin(list(found.alpha), THERMAL)
    heat, load = np.linalg.norm(alpha[thermal]), np.linalg.norm(alpha[~thermal])
    if min(heat, load) < 1e-3:
        return found.beta
    nodes, weights = np.polynomial.hermite_e.hermegauss(5)
    points = found.u + np.outer(nodes, alpha * np.where(thermal, load / heat, -heat / load))
    g, beyond = problem.margin([points, points + _SECANT * alpha])
    if not (g > beyond).all():
        return found.beta
    distances = found.beta + _SECANT * g / (g - beyond)
    pf = weights @ failure_probability(distances) / weights.sum()
    return float(reliability_index(pf)) if 0 < pf < 1 else found.beta


class Searches:
    """The design points of one case. Each is found once, whichever methods ask for it."""

    def __init__(self, case: SampledCase) -> None:
        self.case, self.variables = case, random_variables(case)
        self._found: dict[tuple[float, Branch], tuple[FormResult | Missing, Problem]] = {}
        self._indices: dict[tuple[float, Branch], float] = {}
        self._last_heating: FormResult | None = None
        self._burnout_governs_from = np.inf
        self._calls = 0

    def _problem(self, margin: Callable[[Sample], Array]) -> Problem:
        def counted(**variables: Array) -> Array:
            count = len(variables[self.variables.names[0]])
            self._calls += count
            # A search strays outside the models' ranges, which says nothing about the answer.
            with collect_notices():
                return np.broadcast_to(margin(Sample(self.case, variables)), count)

        return Problem(counted, self.variables, vectorised=True)

    def _hot_problem(
        self, time: float, branch: Branch, floor: float = FULL_STRENGTH_UP_TO
    ) -> Problem:
        return self._problem(
            lambda x: x.critical_temperature() - np.maximum(x.hottest(time, branch), floor)
        )

    def _search(self, problem: Problem, branch: Branch) -> FormResult | Missing:
        start = self._last_heating if branch == "heating" else None
        try:
            with collect_notices():
                # Annex A jumps between its regimes as the fire load changes, which can hide a
                # nearer design point. The heating branch has no such jump.
                probe = branch != "heating"
                return form(
                    problem, start, step=_STEP, tolerance=_TOLERANCE, max_iterations=30, check=probe
                )
        except AnalysisError as error:
            return Missing(_reason(error))

    def _is_weakened(self, values: dict[str, Array], time: float, branch: Branch) -> bool:
        with collect_notices():
            return bool(Sample(self.case, values).hottest(time, branch)[0] > FULL_STRENGTH_UP_TO)

    def _design_point(self, time: float, branch: Branch) -> tuple[FormResult | Missing, Problem]:
        physical = self.variables.to_physical
        if self._is_weakened(physical(np.zeros(len(self.variables))), time, branch):
            problem = self._hot_problem(time, branch)
            return self._search(problem, branch), problem
        # The median steel is not yet weakened, so g is flat in the fire's variables. The column
        # fails either cold or in a far hotter sample: look for each, and take the nearer.
        cold = self._problem(lambda x: x.member.cold_margin(x.values["yield_strength"], x.load))
        hot = self._hot_problem(time, branch, floor=-np.inf)
        found, other = self._search(cold, branch), self._search(hot, branch)
        if isinstance(other, Missing) or not self._is_weakened(physical(other.u), time, branch):
            return found, cold
        return (other, hot) if other.beta < getattr(found, "beta", np.inf) else (found, cold)

    def form(self, time: float, branch: Branch = "whole") -> FormResult | Missing:
        if (time, branch) not in self._found:
            before = self._calls
            found, problem = self._design_point(time, branch)
            self._found[time, branch] = replace(found, evaluations=self._calls - before), problem
        return self._found[time, branch][0]

    def rule_out(self, times: Array) -> None:
        """Skip the search at times when g has one sign on a wide grid over two variables."""
        axis = np.linspace(-_GRID_REACH, _GRID_REACH, 21)
        grid = np.stack(np.meshgrid(axis, axis), axis=-1).reshape(-1, 2)
        with collect_notices():
            fails = Sample(self.case, self.variables.to_physical(grid)).margin(times) < 0
        for time, failing in zip(times.tolist(), fails.T, strict=True):
            if failing.all() or not failing.any():
                outcome = "fails" if failing[0] else "stands"
                reason = (
                    f"There is no design point: the column {outcome} at every point tried within "
                    f"{_GRID_REACH} standard deviations."
                )
                self._found[time, "whole"] = Missing(reason), self._hot_problem(time, "whole")

    def sorm(self, time: float) -> SormResult | Missing:
        first = self.form(time)
        if isinstance(first, Missing):
            return replace(first, reason=f"It needs the design point of FORM. {first.reason}")
        before = self._calls
        try:
            with collect_notices():
                return sorm(self._found[time, "whole"][1], first, step=_CURVATURE_STEP)
        except AnalysisError as error:
            return Missing(_reason(error), first.evaluations + self._calls - before)

    def _index(self, time: float, branch: Branch) -> float:
        """β of one branch, with its tangent plane moved to allow for the branch's curvature."""
        if (time, branch) not in self._indices:
            found, problem = self._found[time, branch]
            assert isinstance(found, FormResult)
            self._indices[time, branch] = _equivalent_index(problem, found)
        return self._indices[time, branch]

    def _overshoots(self, time: float, heating: FormResult) -> bool:
        """Whether the steel's overshoot past the heating branch is worth 0.1 in β.

        By Eq. 4.27 the protection gives up heat as the gas starts to cool. A fire that has just
        peaked thus leaves the steel a few kelvin hotter than one that goes on.
        """
        u = np.tile(heating.u, (4, 1))
        u[-1] -= 0.1 * np.array(list(heating.alpha.values()))
        x = self.variables.to_physical(u)
        x["fuel_load"] = fire_load_to_heat_until(self.case, time) * np.array([0.85, 0.9, 0.95, 2])
        self._calls += len(u)
        with collect_notices():
            g = Sample(self.case, x).margin(time)[:, 0]
        return bool(-g[:-1].min() > abs(g[-1]))

    def two_branches(self, time: float) -> TwoBranches | Missing:
        """Failure by `time` needs fast enough heating and enough fuel: Φ₂(−β_h, −β_b; α_h·α_b).

        The burnout branch is the same for all times, and its cost is counted with the first.
        Each heating branch starts from the design point of the one before.
        """
        if not self.case._has_kink:
            return Missing(_NO_KINK)
        before = self._calls
        burnout = self.form(0.0, "burnout")
        if isinstance(burnout, Missing):
            return Missing(
                f"The search on the burnout branch failed. {burnout.reason}", self._calls - before
            )
        burnout = replace(burnout, beta=self._index(0.0, "burnout"))
        heating = self.form(time, "heating") if time < self._burnout_governs_from else None
        pf = limit = float(failure_probability(burnout.beta))
        rho, notices = 0.0, burnout.notices
        if isinstance(heating, FormResult):
            self._last_heating = heating
            heating = replace(heating, beta=self._index(time, "heating"))
            rho = sum(heating.alpha[name] * alpha for name, alpha in burnout.alpha.items())
            # A column that fails cold fails in every fire: the one event lies inside the other.
            cold = not self._is_weakened(self.variables.to_physical(heating.u), time, "heating")
            rho = 1.0 if cold else float(np.clip(rho, -1, 1))
            pf = joint_failure_probability(heating.beta, burnout.beta, rho)
            if not cold and pf < 0.9 * limit and self._overshoots(time, heating):
                notices += (_OVERSHOOT,)
        elif heating is not None and self._hot_problem(time, "heating").margin(burnout.u) >= 0:
            return Missing(
                f"The search on the heating branch failed. {heating.reason}", self._calls - before
            )
        if not 0 < pf < 1:
            return Missing(f"P_f is too close to {pf:.0f} to give β.", self._calls - before)
        if limit - pf <= _CONVERGED * min(pf, 1 - limit):
            self._burnout_governs_from = min(time, self._burnout_governs_from)
        return TwoBranches(
            method="Two branches",
            pf=pf,
            beta=float(reliability_index(pf)),
            evaluations=self._calls - before,
            notices=notices,
            heating=Plane(heating.beta, heating.alpha) if isinstance(heating, FormResult) else None,
            burnout=Plane(burnout.beta, burnout.alpha),
            correlation=rho,
        )
