"""The search for a point of the limit state that is nearest to the origin of standard space."""

import math
from dataclasses import dataclass

import numpy as np

from fireworkbench._checks import Array, Mask
from fireworkbench.reliability._distribution import FARTHEST
from fireworkbench.reliability._problem import Problem
from fireworkbench.reliability._variables import generator_for
from fireworkbench.work import report_progress

_LONGEST_STEP = 4.0
_SAME_BRANCH = math.cos(math.radians(8))


def length(vector: Array) -> float:
    return math.hypot(*vector.tolist())


def unit(vectors: Array) -> Array:
    return vectors / np.maximum(np.sqrt(np.vecdot(vectors, vectors)), 1e-300)[..., None]


@dataclass(frozen=True)
class Found:
    """A design point, and the unit normal that points from it into the failure region."""

    u: Array
    normal: Array
    kink: bool = False


class Search:
    """Local searches on one problem, with a count of their cost.

    A search `from_origin` asks for g at the origin and for its gradient there in one call.
    """

    def __init__(
        self, problem: Problem, step: float, tolerance: float, most: int, from_origin: bool
    ) -> None:
        self.problem, self.dimension = problem, problem._dimension
        self.evaluations = self.iterations = 0
        origin_and_axes = np.eye(self.dimension + 1, self.dimension, k=-1)
        self.axes, self._stencil = origin_and_axes[1:], step * origin_and_axes
        self._offsets, self._step, self._most = self._stencil[1:], step, most
        # β changes only with the square of a drift along the limit state.
        self._tolerance, self._drift = tolerance, min(10 * tolerance, math.sqrt(tolerance) / 3)
        first = self.margin(self._stencil if from_origin else self._stencil[:1])
        self.origin, self._beside_origin = float(first[0]), first[1:] if from_origin else None
        if math.isnan(self.origin):
            raise problem._no_value(problem.variables.to_physical(self._stencil[:1]))
        self.side = -1.0 if self.origin < 0 else 1.0

    def margin(self, points: Array) -> Array:
        self.evaluations += len(points)
        return self.problem._lenient(points)

    def beyond(self, points: Array) -> Mask:
        """Whether each point is on the other side of the limit state from the origin."""
        g = self.margin(points)
        return g < 0 if self.side > 0 else g >= 0

    def _at(self, u: Array) -> float:
        return float(self.margin(u[None])[0]) if np.count_nonzero(u) else self.origin

    def _gradient(self, u: Array, g: float, beside: Array | None = None) -> Array | None:
        """`None` on a plateau, and where g has no finite value. `beside` is g at the offsets."""
        if not math.isfinite(g):
            return None
        if beside is None:
            beside = self.margin(u + self._offsets)
        gradient = (beside - g) / self._step
        return gradient if 0 < length(gradient) < 1e150 else None

    def crossings(self, points: Array, halvings: int = 8) -> Array:
        """Where the rays from the origin to points beyond the limit state cross it."""
        near, far = np.zeros_like(points), points
        for _ in range(halvings):
            middle = (near + far) / 2
            crossed = self.beyond(middle)[:, None]
            near, far = np.where(crossed, near, middle), np.where(crossed, middle, far)
        return far

    def run(self, u: Array) -> Found | None:
        """Sequential quadratic programming with a line search, starting from `u`.

        The first step is that of Hasofer, Lind, Rackwitz and Fiessler. Later ones use a BFGS
        estimate of the curvature, without which the steps zigzag on a curved limit state.
        """
        g, beside = (
            (self._at(u), None) if np.count_nonzero(u) else (self.origin, self._beside_origin)
        )
        if (gradient := self._gradient(u, g, beside)) is None:
            return self._corner(u, u) if u.any() else None
        inverse, crawling, move = self.axes, 0, gradient
        slope, distance = length(gradient), length(u)
        # A wasted gradient costs little, unless the function is called one sample at a time.
        confident = self.problem._g.calling != "one by one"
        for _ in range(self._most):
            report_progress()
            self.iterations += 1
            if abs(g) <= self._tolerance * slope:
                normal = -gradient / slope
                if length(u - normal.dot(u) * normal) <= self._drift * max(1, distance / 2):
                    return Found(u + g / slope * normal, normal)
            towards, along = inverse.dot(u), inverse.dot(gradient)
            multiplier = float((g - gradient.dot(towards)) / gradient.dot(along))
            move = -multiplier * along - towards
            penalty = 2 * max(abs(multiplier), distance / slope)
            if (stepped := self._line_search(u, g, gradient, move, penalty, confident)) is None:
                break
            v, h, fraction, beside = stepped
            confident = beside is not None
            if (distance := length(v)) > FARTHEST:
                return None
            if (new_gradient := self._gradient(v, h, beside)) is None:
                return self._corner(v, move)
            if abs(g) < 0.3 * slope:  # near enough to the limit state to learn its curvature
                taken = v - u
                inverse = _bfgs(inverse, taken, taken + multiplier * (new_gradient - gradient))
            else:
                inverse = self.axes
            new_slope = length(new_gradient)
            turned = gradient.dot(new_gradient) < _SAME_BRANCH * slope * new_slope
            if (turned and length(v - u) < 0.02) or fraction < 0.02:
                crawling += 1
            u, g, gradient, slope = v, h, new_gradient, new_slope
            if crawling > 2:
                break
        return self._corner(u, move)

    def _line_search(
        self, u: Array, g: float, gradient: Array, move: Array, penalty: float, confident: bool
    ) -> tuple[Array, float, float, Array | None] | None:
        """Armijo's rule on the merit function ½|u|² + c|g| of Zhang and Der Kiureghian.

        It gives the new point, its g, the fraction of the step, and perhaps g beside the point.
        While `confident` that the whole step will be taken, it asks for both in one call.
        """
        merit, rate = length(u) ** 2 / 2 + penalty * abs(g), float(u.dot(move)) - penalty * abs(g)
        longest = min(1.0, _LONGEST_STEP / max(length(move), 1e-300))
        for halvings in range(9):
            fraction = 0.5**halvings
            share = longest * fraction
            v = u + share * move
            if confident and not halvings:
                values = self.margin(v + self._stencil)
                h, beside = float(values[0]), values[1:]
            else:
                h, beside = self._at(v), None
            wanted = merit + 0.01 * share * rate
            if length(v) ** 2 / 2 + penalty * abs(h) <= wanted:
                return v, h, fraction, beside
            if halvings < 2 and abs(h) < 0.5 * length(move) * length(gradient):
                # A good step along a curved limit state leaves it. Step back on, and look again.
                v = v - h * gradient / (gradient @ gradient)
                if v.dot(v) / 2 + penalty * abs(h := self._at(v)) <= wanted:
                    return v, h, fraction, None
        return None

    def _corner(self, u: Array, move: Array) -> Found | None:
        """Cutting planes, for a search that has stalled: one plane for each branch of a kink."""
        reach = max(0.003, 4 * self._step)
        sides, jitter = np.array([move, -move]), generator_for(0)
        planes: list[tuple[Array, float, float, int]] = []  # normal, distance, slope, age
        for _ in range(min(self._most, 25)):
            report_progress()
            self.iterations += 1
            planes = [(*plane, age + 1) for *plane, age in planes if age < 3]  # type: ignore[misc]
            # A difference taken across the kink would give a plane of neither branch.
            sides = unit(sides) + 0.1 * unit(jitter.standard_normal((len(sides), self.dimension)))
            for point in u + reach * sides:
                g = self._at(point)
                if (gradient := self._gradient(point, g)) is not None:
                    slope = length(gradient)
                    normal = -self.side * gradient / slope
                    planes = [plane for plane in planes if plane[0] @ normal < _SAME_BRANCH]
                    planes.append((normal, normal @ point + self.side * g / slope, slope, 0))
            if not planes:
                return None
            normals, distances, slopes, ages = map(np.array, zip(*planes, strict=True))
            v, active = _nearest_beyond(normals, distances)
            if not active.any() or not length(v) < FARTHEST:
                return None
            move = v - u
            u = u + move / max(1.0, length(move))
            if length(move) <= max(self._drift, reach) and not ages[active].any():
                allowed = max(self._tolerance, reach**2) * slopes[active].max()
                if abs(self._at(u)) <= allowed:
                    return Found(u, self.side * unit(u), kink=bool(active.sum() > 1))
            # Each branch governs where the point is short of its plane and beyond the others.
            sides = (1 - 2 * np.eye(len(planes))) @ np.linalg.pinv(normals, 1e-3).T
            sides = sides if len(planes) > 1 else np.array([move, -move])
        return None


def _bfgs(inverse: Array, s: Array, y: Array) -> Array:
    sy = float(s.dot(y))
    if not sy > 0.05 * length(s) ** 2:
        return inverse
    hy = inverse.dot(y)
    row = (1 + float(y.dot(hy)) / sy) / 2 * s - hy
    half = (s / sy)[:, None].dot(row[None])
    return inverse + half + half.T


def _nearest_beyond(normals: Array, distances: Array) -> tuple[Array, Mask]:
    """The shortest v with normals · v ≥ distances, and which planes it touches.

    Lawson and Hanson's least distance programming.
    """
    from scipy.optimize import nnls

    matrix = np.vstack([normals.T, distances])
    target = np.eye(len(matrix))[-1]
    weights = nnls(matrix, target)[0]
    residual = matrix @ weights - target
    if residual[-1] > -1e-12:
        return residual[:-1], np.zeros(len(weights), dtype=bool)
    return -residual[:-1] / residual[-1], weights > 1e-9
