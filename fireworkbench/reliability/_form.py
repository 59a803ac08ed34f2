"""The first-order reliability method."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import special

from fireworkbench import _checks
from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench._notice import Notice
from fireworkbench.reliability._distribution import FARTHEST
from fireworkbench.reliability._labels import labels_of
from fireworkbench.reliability._problem import Problem, method, require_problem
from fireworkbench.reliability._results import FormResult
from fireworkbench.reliability._search import Found, Search, length, unit
from fireworkbench.reliability._variables import generator_for

KINK = Notice(
    "The design point lies on a kink of the limit state, where one tangent plane misstates the "
    "probability. Check it by sampling.",
    "form.kink",
)
ELSEWHERE = Notice(
    "The limit state also comes near the origin far from this design point, so there may be "
    "several. One tangent plane misses that probability: use estimate or sampling.",
    "form.several_points",
)
_WITHIN = np.array([[0.3], [0.6], [0.85]])  # shares of the way to the design point
_FLAT = 0.01  # of |α|, below which a variable seems to have no effect
_LONG_STEPS = np.array([-2, -1, -0.5, -0.25, 0.25, 0.5, 1, 2])


@method
def form(
    problem: Problem,
    start: Any = None,
    *,
    step: float = 1e-5,
    tolerance: float = 1e-5,
    max_iterations: int = 60,
    check: bool = True,
) -> FormResult:
    """The design point, and the probability beyond the tangent plane there.

    `start` is a point of standard space, values by name or an earlier result. `step` (of the
    gradient) and `tolerance` (of β) are in standard space: raise them for a noisy limit state.
    `check` probes around the answer for a nearer design point or a second one, at about five
    evaluations a variable. With no design point, or none found, this raises `AnalysisError`.
    """
    search = new_search(problem, step, tolerance, max_iterations, from_origin=start is None)
    return solve(search, _start(problem, start), check)


def solve(search: Search, start: Array, check: bool = True) -> FormResult:
    """`form`, without its warnings."""
    found, others = design_point(search, start, check)
    notices = [ELSEWHERE] if len(others) else []
    if check:
        notices += _hidden_slopes(search, found)
    return result_of(search, found, notices)


def new_search(
    problem: Problem,
    step: float = 1e-5,
    tolerance: float = 1e-5,
    max_iterations: int = 60,
    *,
    from_origin: bool = True,
) -> Search:
    require_problem(problem)
    return Search(
        problem,
        _checks.number("step", step, 1e-10, 1),
        _checks.number("tolerance", tolerance, 1e-12, 0.5),
        _checks.whole("max_iterations", max_iterations, 1, 10_000),
        from_origin,
    )


def _start(problem: Problem, start: Any) -> Array:
    if start is None:
        return np.zeros(problem._dimension)
    names = problem.variables.names
    if isinstance(start, FormResult) and set(start.alpha) == set(names):
        start = start.u[[list(start.alpha).index(name) for name in names]]
    elif labels := labels_of(start, "index", list(problem.variables), "start"):
        start = dict(zip(labels, np.asarray(start), strict=True))
    if isinstance(start, Mapping):
        start = problem.variables.to_standard(start)
    u = _checks.numbers("start", getattr(start, "u", start), -FARTHEST, FARTHEST)
    if u.shape != (problem._dimension,):
        wanted = f"one value for each of {', '.join(problem.variables.names)}"
        raise InputError(f"start has shape {u.shape}; it must hold {wanted}.", "start")
    return u


def result_of(search: Search, found: Found, notices: list[Notice]) -> FormResult:
    variables = search.problem.variables
    beta = search.side * length(found.u)
    alpha = (found.u / beta if abs(beta) > 1e-3 else found.normal) + 0.0
    return FormResult(
        method="FORM",
        pf=float(special.ndtr(-beta)),
        beta=beta,
        evaluations=search.evaluations,
        notices=(KINK, *notices) if found.kink else tuple(notices),
        design_point={name: float(x) for name, x in variables._physical(found.u).items()},
        alpha=dict(zip(variables.names, alpha.tolist(), strict=True)),
        u=found.u,
        iterations=search.iterations,
        kink=found.kink,
    )


def facing(search: Search, start: Array) -> Found | None:
    """A search that ends on the near side of a failure region, not on its far side."""
    found = search.run(start)
    if found is not None and search.side * (found.normal @ found.u) < -1e-3:
        found = search.run(search.crossings(0.98 * found.u[None])[0])
    if found is None or search.side * (found.normal @ found.u) < -1e-3:
        return None
    return found


def design_point(search: Search, start: Array, check: bool = True) -> tuple[Found, Array]:
    """The nearest design point found, and points that hint at other ones."""
    found = facing(search, start) or _from_afar(search)
    others = np.empty((0, search.dimension))
    for _ in range(4 if check else 0):
        nearer, others = _probe(search, found)
        if not len(nearer):
            break
        better = facing(search, search.crossings(nearer[:1])[0])
        if better is None or length(better.u) > length(found.u) - 1e-4:
            return found, np.vstack([nearer, others])
        found = better
    return found, others


def _from_afar(search: Search) -> Found:
    """Look along many rays for the limit state, when the gradient does not lead to it."""
    n = search.dimension
    mixed = generator_for(0).standard_normal((4 * (n > 1), n))
    rays = unit(np.vstack([np.eye(n), mixed, np.sign(mixed), np.ones((int(n > 1), n))]))
    rays = np.vstack([rays, -rays])
    slopes: list[Array] = []
    zero = search.origin == 0
    for radius in (1, 2, 3, 4.5, 6, 8, 12, 20, FARTHEST - 1):
        g = search.side * search.margin(radius * rays)
        zero = zero or bool((g == 0).any())
        if crossed := bool((g < 0).any()):
            points = search.crossings(radius * rays[np.argsort(g)[: min(6, (g < 0).sum())]])
            slopes = [*sorted(points, key=length)[:3], *slopes]
            break
        if (g < abs(search.origin)).any():
            slopes.append(radius * rays[np.nanargmin(g)])
    for start in slopes[:4]:
        if (found := facing(search, start)) is not None:
            return found
    if crossed:
        raise AnalysisError(
            "FORM did not converge to a design point. The limit state may jump or be noisy: "
            "use estimate or sampling, or raise step and tolerance."
        )
    if zero and search.side > 0:
        raise AnalysisError(
            "FORM found no design point: the limit state is exactly 0 in a region, and nowhere "
            "below 0. Failure is g < 0. If that region is failure, make the limit state "
            "negative there."
        )
    sign, meaning = ("above", "failure") if search.side > 0 else ("below", "survival")
    raise AnalysisError(
        f"FORM found no design point: the limit state is {sign} zero wherever it looked, "
        f"so {meaning} may be impossible."
    )


def _hidden_slopes(search: Search, found: Found) -> list[Notice]:
    """A notice of each variable that has no slope at the design point, but matters.

    A rounded or stepped function is flat between its steps, so long steps are tried.
    """
    names, taken = search.problem.variables.names, search.problem._g.arguments
    flat = [i for i, a in enumerate(found.normal.tolist()) if abs(a) < _FLAT and names[i] in taken]
    if not flat or found.kink:
        return []
    moves = _LONG_STEPS[:, None] * search.axes[flat][:, None]  # [variable, step, axis]
    points = found.u + np.vstack([-0.25 * found.normal, *moves])
    g = search.margin(points)
    slope = g[0] / 0.25
    if not slope > 0:
        return []
    # Where the limit state would be, if it had the same slope at each of the points.
    crossings = points[1:] + g[1:, None] / slope * found.normal
    distances = np.nan_to_num(np.linalg.norm(crossings, axis=1), nan=np.inf)
    nearer = distances.reshape(len(flat), -1).min(axis=1) < length(found.u) - 0.01
    if not nearer.any():
        return []
    hidden = " and ".join(names[i] for i in np.compress(nearer, flat))
    text = (
        f"The limit state has no slope along {hidden} at the design point, but a larger change "
        "brings the limit state nearer. It may be rounded or stepped, and then β is wrong. Use "
        "estimate or sampling, or raise step."
    )
    return [Notice(text, "form.hidden_slope")]


def _probe(search: Search, found: Found) -> tuple[Array, Array]:
    """Points beyond the limit state that the tangent plane does not explain.

    The first are nearer than the design point. The second are a little farther, but well off to
    the side.
    """
    beta, axes = length(found.u), search.axes
    if beta < 1e-3:
        return axes[:0], axes[:0]
    alpha = found.u / beta
    rays, radius = _probing_rays(alpha, axes), beta + 0.5
    within, outside, along = _WITHIN * found.u, radius * rays, rays.dot(alpha)
    beyond = search.beyond(np.concatenate([within, outside]))
    within, crossing = within.compress(beyond[:3], axis=0), beyond[3:] & (along < 0.98)
    nearer = max(0.995 * beta - 0.002, 0) * rays.compress(crossing, axis=0)
    if len(nearer):
        nearer = nearer.compress(search.beyond(nearer), axis=0)
    aside = outside.compress(crossing & (along < (beta - 1) / radius), axis=0)
    return np.concatenate([within, nearer]), aside


def _probing_rays(alpha: Array, axes: Array) -> Array:
    """The axes, turns of 40° from `alpha` towards each axis, and mirror images of `alpha`."""
    sizes, ahead = np.abs(alpha), math.cos(0.7) * alpha
    across = (axes - alpha[:, None] * alpha).compress(sizes < 0.999, axis=0)
    aside = math.sin(0.7) * unit(across)
    mirrored = (alpha - axes * (alpha + alpha)).compress(sizes > 0.1, axis=0)
    return np.concatenate([axes, -axes, ahead + aside, ahead - aside, mirrored, -alpha[None]])
