"""The method for a user who does not know which method to trust."""

import math
from concurrent.futures import Executor
from dataclasses import dataclass, field, fields

import numpy as np

from fireworkbench import _checks
from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError, collect_notices
from fireworkbench._notation import figures
from fireworkbench._notice import Notice, as_notice, without
from fireworkbench.reliability import _form, _importance
from fireworkbench.reliability._importance import Sampler, Tallies, Tally, around_points
from fireworkbench.reliability._mixture import Mixture
from fireworkbench.reliability._monte_carlo import MOST_SAMPLES, count_failures
from fireworkbench.reliability._problem import Problem, method
from fireworkbench.reliability._results import ZERO_MARGIN, FormResult, SampledResult
from fireworkbench.reliability._search import length
from fireworkbench.reliability._subset import Descent, descend, in_blocks
from fireworkbench.reliability._survey import Survey, survey
from fireworkbench.reliability._variables import MOST_STORED, generator_for

# Aim below the target, so that the cost foreseen from a pilot run is nearly always enough.
_AIM = 0.65
_LEVELS = 16
_SPOT_CHECKS = 30  # evaluations that are held back from the budget for them


@dataclass(frozen=True, kw_only=True)
class Estimate(SampledResult):
    """A sampled answer, with `findings` that say in words what was found and done.

    `form` is what FORM alone gives, if it converges. `form_trusted` is true if that is within
    0.1 in β and 30 % in P_f of this answer, with one design point and no kink.
    """

    findings: tuple[str, ...]
    form_trusted: bool
    form: FormResult | None = field(repr=False)
    design_points: tuple[FormResult, ...] = field(repr=False)

    @property
    def summary(self) -> str:
        return " ".join(self.findings)

    def _lines(self) -> list[str]:
        first, *notices = super()._lines()
        return [first, self.summary, *notices]


class _Estimator:
    def __init__(
        self, problem: Problem, seed: int, aim: float, budget: int, executor: Executor | None
    ) -> None:
        self.problem, self.seed, self.aim, self.executor = problem, seed, aim, executor
        self.budget, self.dimension = budget, problem._dimension
        self.spent = problem._g.prepare()
        self.generator = generator_for(seed, 3)
        self.lenient = in_blocks(problem, executor)
        self.findings: list[str] = []
        self.zero_margin: list[Notice] = []  # from a run that does not give the answer

    @property
    def left(self) -> int:
        return self.budget - self.spent - _SPOT_CHECKS

    def share(self, fraction: float, most: int) -> int:
        return min(int(fraction * self.budget), most)

    def run(self) -> tuple[SampledResult, Survey]:
        u = self.generator.standard_normal((self.share(0.1, 4000), self.dimension))
        g = self.lenient(u)
        self.spent += self.problem._spot_check(u, g)
        self.problem._require_numbers(g, lambda: self.problem.variables.to_physical(u))
        with collect_notices():  # The survey goes far beyond any model's range, on purpose.
            found = survey(self.problem, self.lenient, self.generator, self.share(0.2, 60_000))
        self.spent += len(g) + found.search.evaluations
        self.findings += _describe(found, g)
        if (hits := int((g < 0).sum())) >= 10:
            p = (hits - math.sqrt(hits)) / len(g)
            # Near P_f = 1 a small CoV of P_f says little of β, so survival is counted well too.
            needed = math.ceil(max((1 - p) / p, 20) / self.aim**2)
            if needed <= min(self.left, 100 / self.aim**2) or (p > 0.2 and self.left):
                return self.count(min(needed, self.left)), found
        if (g == 0).sum() >= 10:
            self.keep_zero_margin(self.counted(self.share(0.2, 200_000)))
        size = max(self.share(0.015, 3000), 100)
        levels = min(_LEVELS, int(0.25 * self.budget) // size)
        scout = self.descend(size, levels, 0)
        self.keep_zero_margin(scout.result)
        if (weighted := self.weigh(found, scout)) is not None:
            return weighted, found
        return self.fall_back(found, scout), found

    def count(self, samples: int) -> SampledResult:
        self.findings.append("Failure is common enough to count by plain Monte Carlo.")
        return self.counted(samples)

    def counted(self, samples: int) -> SampledResult:
        self.spent += samples
        return count_failures(self.problem, samples, self.seed, self.executor)

    def keep_zero_margin(self, result: SampledResult) -> None:
        found = [notice for notice in map(as_notice, result.notices) if notice.code == ZERO_MARGIN]
        self.zero_margin = self.zero_margin or found

    def descend(self, samples: int, levels: int, stream: int) -> Descent:
        descent = descend(self.problem, samples, (self.seed, 4, stream), levels, self.executor)
        self.spent += descent.result.evaluations
        return descent

    def weigh(self, found: Survey, scout: Descent) -> SampledResult | None:
        """Importance sampling, unless it is inefficient or finds less than the scout did."""
        if (trained := self.train(found, scout.failed)) is None:
            return None
        mixture, pilot = trained
        cost, negligible = pilot.cov**2 * pilot.samples, 0.1 * self.aim * pilot.probability
        total, failure = Tallies(), Tally()
        for stream in range(4):
            wanted = max(math.ceil(cost / self.aim**2) - failure.samples, self.share(0.1, 20_000))
            # Half is held back for subset simulation, unless this method is clearly at home.
            allowed = self.left if cost < 150 else self.left - self.budget // 2
            if (samples := min(wanted, allowed)) < 100 or (cost >= 150 and wanted > allowed):
                break
            key = (self.seed, 5, stream)
            sampler = Sampler(self.problem, mixture, samples, key, negligible=negligible)
            total += sampler.tallies(self.executor)
            failure = total.failure
            self.spent += samples
            cost = min(failure.cov**2, 1) * failure.samples
            if failure.cov <= 1.2 * self.aim:
                break
        if not failure.squares or failure.effective < _importance.FEW:
            return None
        if failure.cov > self.aim / _AIM and self.left > self.budget // 3:
            return None
        result = _importance.result_of(total, self.seed)
        check = scout.result
        if check.bound is None and result.interval[1] < check.interval[0] ** 2 / check.pf:
            return None
        words = "The answer is from importance sampling over the failure regions found"
        if check.bound is None and check.interval[1] ** 2 / check.pf > result.interval[0]:
            words += f", and a short subset simulation agrees ({figures(check.pf, 2)})"
        self.findings.append(words + ".")
        return result

    def train(self, found: Survey, failed: Array) -> tuple[Mixture, Tally] | None:
        """A density fitted to the failures, and the tally of a trial run on it.

        The parts that sit on the design points stay there, beside copies that are free to move.
        Wide parts at the origin reach what the search has missed.
        """
        centres = found.centres if found.search.side > 0 else []
        parts = [around_points(np.array(centres))] if centres else []
        if len(failed):
            picked = failed[self.generator.integers(len(failed), size=12)]
            # In many dimensions a single point is mostly noise, and their mean is the better guess.
            if self.dimension >= 30:
                picked = np.tile(failed.mean(axis=0), (len(picked), 1))
            parts.append(Mixture.of(picked).fitted(failed, np.ones(len(failed)), move=True))
        if not parts:
            return None
        wide = Mixture.of(np.zeros((3, self.dimension)), scales=np.array([1.0, 1.5, 2.5]))
        fixed = parts[0].joined(parts[-1], 0.5) if len(parts) > 1 else parts[0]
        fixed = free = mixture = fixed.joined(wide, 0.15)
        size = self.share(0.05, 6000)
        for round_ in range(3):
            u = mixture.draw(self.generator, size)
            g = self.lenient(u)
            self.spent += size + self.problem._spot_check(u, g)
            u = u[g < 0]
            if not len(u) or not (tally := Tally.of(size, weights := mixture.weights(u))).squares:
                return None
            if round_ < 2:
                free = free.fitted(u, weights, move=True)
                mixture = free.joined(fixed, 0.25)
        return mixture, tally

    def fall_back(self, found: Survey, scout: Descent) -> SampledResult:
        check = scout.result
        if check.bound and (found.failures_seen or found.points) and check.pf > 1e-15:
            levels, wanted = _LEVELS, self.left
        elif check.bound:
            self.findings.append("No failure was found by any method, so the answer is a bound.")
            return check
        else:
            levels = math.ceil(-math.log10(check.pf)) + 1
            wanted = math.ceil(2 * check.evaluations * (check.cov / self.aim) ** 2)
        size = min(min(wanted, self.left) // levels, int(MOST_STORED) // (10 * self.dimension))
        if size < 100:
            raise AnalysisError("max_evaluations is too small to reach an answer for this problem.")
        self.findings.append(
            "Importance sampling did not serve, so the answer is from subset simulation."
        )
        return self.descend(
            size, max(levels, self.left // size if check.bound is None else 0), 1
        ).result


def _important(found: Survey) -> list[float]:
    """The β of each design point that matters beside the nearest."""
    betas = [length(point.u) for point in found.points]
    return [found.search.side * beta for beta in betas if beta**2 < betas[0] ** 2 + 8]


def _describe(found: Survey, g: Array) -> list[str]:
    betas = [figures(beta, 3) for beta in _important(found)]
    words = [found.refusal.partition(". ")[0].rstrip(".") + "."] if found.refusal else []
    if len(betas) == 1:
        words.append(f"One design point matters, at β = {betas[0]}.")
    elif betas:
        shown = ", ".join(betas if len(betas) <= 6 else [*betas[:6], "…"])
        words.append(f"There are {len(betas)} design points that matter, at β = {shown}.")
    if any(point.kink for point in found.points[: len(betas)]):
        words.append("The limit state has a kink at a design point.")
    if (flat := np.unique(g, return_counts=True)[1].max() / len(g)) > 0.02:
        share = f"{100 * flat:.0f} % of ordinary samples"
        words.append(f"The limit state has a plateau, on which {share} have the same value.")
    return words


def _judge(first: FormResult | None, simple: bool, result: SampledResult) -> tuple[bool, str]:
    if first is None:
        return False, "FORM alone gives no answer."
    gives = f"it gives β = {figures(first.beta, 3)}"
    if result.bound:
        return False, f"FORM could not be checked: {gives}."
    ratio = max(first.pf, 1e-300) / result.pf
    if abs(first.beta - result.beta) <= 0.1 and 1 / 1.3 <= ratio <= 1.3:
        if simple:
            return True, f"FORM could have been trusted: {gives}."
        return False, f"FORM could not have been trusted, though it happens to be near: {gives}."
    error = f"{figures(max(ratio, 1 / ratio), 2)} times too {'high' if ratio > 1 else 'low'}"
    return False, f"FORM could not have been trusted: {gives}, a P_f {error}."


@method
def estimate(
    problem: Problem,
    seed: int = 0,
    target_cov: float = 0.05,
    executor: Executor | None = None,
    *,
    max_evaluations: int = 1_000_000,
) -> Estimate:
    """P_f to a coefficient of variation of `target_cov`, by a method that suits the problem.

    It searches for design points, kinks and plateaus. A common failure is counted by Monte Carlo.
    A rare one is found by importance sampling, checked against a short subset simulation, which
    takes over if the two disagree. A notice says so if `max_evaluations` ran out first.
    """
    seed = _checks.whole("seed", seed)
    target = _checks.number("target_cov", target_cov, 1e-4, 1)
    budget = _checks.whole("max_evaluations", max_evaluations, 2000, MOST_SAMPLES)
    estimator = _Estimator(problem, seed, _AIM * target, budget, executor)
    with collect_notices() as notices:
        result, found = estimator.run()
    count = len(_important(found))
    points = tuple(_form.result_of(found.search, point, []) for point in found.points[:count])
    first = _form.result_of(found.search, found.first, []) if found.first else None
    trusted, verdict = _judge(first, count == 1 and not points[0].kink, result)
    notices += result.notices
    if estimator.zero_margin:
        notices = [*estimator.zero_margin, *without(notices, ZERO_MARGIN)]
    if result.cov > target and not result.bound:
        text = (
            f"The coefficient of variation is {result.cov:.2g}, not {target:g}, after "
            f"{estimator.spent:,} evaluations. Raise max_evaluations for a closer answer."
        )
        notices.append(Notice(text, "estimate.target_missed"))
    known = {item.name: getattr(result, item.name) for item in fields(result)}
    known |= {"evaluations": estimator.spent, "notices": tuple(dict.fromkeys(notices))}
    findings = (*estimator.findings, verdict)
    return Estimate(
        **known, findings=findings, form_trusted=trusted, form=first, design_points=points
    )
