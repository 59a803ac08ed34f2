"""A wide search of standard space for everything that could mislead FORM."""

from dataclasses import dataclass, field

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError
from fireworkbench.reliability._form import design_point, facing, new_search
from fireworkbench.reliability._problem import Margin, Problem
from fireworkbench.reliability._search import Found, Search, length

_SPREADS = (1.5, 2.2, 3.2)  # at the last, a plane at β = 6 cuts off 3 % of the samples
_MOST_POINTS = 64
_FRUITLESS = 5  # searches in a row that find nothing new


class _SpentError(Exception):
    pass


@dataclass
class Survey:
    """`first` is what FORM alone finds, and `points` every design point, the nearest first.

    `strays` are failed points near the limit state that no design point explains.
    """

    search: Search
    first: Found | None = None
    refusal: str = ""
    points: list[Found] = field(default_factory=list)
    strays: list[Array] = field(default_factory=list)
    failures_seen: bool = False

    @property
    def centres(self) -> list[Array]:
        """Where the limit state comes near the origin."""
        return [point.u for point in self.points] + self.strays

    def _unexplained(self, u: Array) -> Array:
        for point in self.centres:
            u = u[u @ point < point @ point - 0.3 * length(point)]
        return u

    def _follow(self, candidates: Array) -> None:
        fruitless = 0
        candidates = candidates[np.argsort((candidates**2).sum(axis=1))]
        while len(candidates := self._unexplained(candidates)) and fruitless < _FRUITLESS:
            start, candidates = self.search.crossings(candidates[:1], 6)[0], candidates[1:]
            found = facing(self.search, start)
            if found and all(length(found.u - known.u) > 0.4 for known in self.points):
                self.points.append(found)
                fruitless = 0
            else:
                self.strays.append(start)
                fruitless += 1
            if len(self.points) >= _MOST_POINTS:
                return


def survey_budget(samples: int) -> int:
    """The evaluations that a method with this many samples may spend on a survey."""
    return min(max(samples // 2, 2000), 20_000)


def survey(problem: Problem, margin: Margin, generator: np.random.Generator, budget: int) -> Survey:
    """Run FORM, then run it again from far-flung failures that its answer does not explain."""
    search, dimension = new_search(problem, tolerance=1e-4, max_iterations=40), problem._dimension
    result, unbounded = Survey(search), search.margin

    def bounded(points: Array) -> Array:
        if search.evaluations + len(points) > budget:
            raise _SpentError
        return unbounded(points)

    search.margin = bounded  # type: ignore[method-assign]
    size = min(budget // 9, 4000)
    scattered = np.vstack([s * generator.standard_normal((size, dimension)) for s in _SPREADS])
    g = margin(scattered)
    search.evaluations += len(g) + problem._spot_check(scattered, g)
    result.failures_seen = bool((g < 0).any())
    hints = scattered[g < 0 if search.side > 0 else g >= 0]
    try:
        try:
            result.first, others = design_point(search, np.zeros(dimension))
            result.points.append(result.first)
            hints = np.vstack([others, hints])
        except AnalysisError as error:
            result.refusal = str(error)
        result._follow(hints)
    except _SpentError:
        if result.first is None and not result.refusal:
            result.refusal = "FORM did not converge within its share of the evaluations."
    result.points.sort(key=lambda found: length(found.u))
    return result
