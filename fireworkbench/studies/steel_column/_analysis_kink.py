"""Two random variables at a time, as in the paper's Cases 1, 2 and 3."""

from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import collect_notices
from fireworkbench.reliability import FormResult, SampledResult, monte_carlo
from fireworkbench.studies.steel_column._analysis import (
    BLOCK,
    MethodCurve,
    Point,
    near_design_point,
    problem_of,
    sampled_curves,
    searched_curve,
)
from fireworkbench.studies.steel_column._analysis_searches import Searches
from fireworkbench.studies.steel_column._case import random_variables
from fireworkbench.studies.steel_column._case_panels import Kink
from fireworkbench.studies.steel_column._case_table import THERMAL
from fireworkbench.studies.steel_column._method import Sample, fire_load_to_heat_until

_FEW_FAILURES = 10  # with fewer, plain Monte Carlo cannot judge FORM
_IMPORTANCE_SAMPLES = 2000
_NEARBY = np.array([0.92, 0.96, 1, 1.04, 1.08, 1.14, 1.24, 1.4])  # times the chosen time
_ASPECT = 1.4  # width over height of the view of standard space
_FARTHEST = 10.0  # standard deviations
_CUT_OFF = 1.25  # deflection limits; a collapse has no finite deflection to draw


@dataclass(frozen=True, eq=False)
class Grid:
    """A response `z[up, across]` over the `u` of two variables, whose `names` are across, up."""

    names: tuple[str, str]
    u: tuple[Array, Array]
    values: tuple[Array, Array]
    z: Array


@dataclass(frozen=True, eq=False)
class TwoVariables:
    """`points` holds each method's result at the case's time, and `curves` those near it.

    `drawn` holds the first samples. `plane` and `surface` are the response on two grids.
    """

    case: Kink
    points: Mapping[str, Point]
    drawn: SampledResult
    plane: Grid
    surface: Grid
    curves: Mapping[str, MethodCurve]
    progress: float = 1.0

    @property
    def kink_fuel_load(self) -> float | None:
        """The MJ per m² of floor that keep the fire heating until the case's time."""
        case = self.case
        if not case._has_kink or case.time < case.t_lim:
            return None
        return fire_load_to_heat_until(case, case.time)


def _response_grid(case: Kink, u: tuple[Array, Array], response: str) -> Grid:
    """The steel's excess over its critical "temperature" in K, or its "deflection" in mm."""
    variables = random_variables(case)
    values = variables[case.across].from_standard(u[0]), variables[case.up].from_standard(u[1])
    across, up = np.meshgrid(*values)
    sample = Sample(case, {case.across: across.ravel(), case.up: up.ravel()})
    with collect_notices():  # the corners of the grid have almost no probability
        if response == "deflection":
            z = np.minimum(sample.largest_deflection(case.time), _CUT_OFF * case._deflection_limit)
        else:
            z = -sample.margin(case.time)
    return Grid(case._random, u, values, z.reshape(across.shape))


def _plane_axes(names: tuple[str, str], first_order: Point) -> tuple[Array, Array]:
    """Values of u for a view that holds the origin and the design point, and fills its chart."""
    point = np.zeros(2)
    if isinstance(first_order, FormResult):
        alpha = np.array([first_order.alpha[name] for name in names])
        point = np.clip(first_order.beta, -_FARTHEST, _FARTHEST) * alpha
    half = max(3.0, np.ceil(np.abs(point).max() / 2 + 1.5)) * np.array([_ASPECT, 1])
    # A column analysis costs more than a fire, and two of the column's variables share none.
    count = 65 if set(names) & set(THERMAL) else 31
    across, up = np.round(point / 2)[:, None] + np.outer(half, np.linspace(-1, 1, count))
    return across, up


def _surface_axes(first_order: Point) -> tuple[Array, Array]:
    """Values of u for a surface that reaches the limit state."""
    reach = np.clip(np.ceil(abs(getattr(first_order, "beta", 0)) + 0.5), 3, _FARTHEST)
    u = np.linspace(-reach, reach, 31)
    return u, u


def _first_result(case: Kink, searches: Searches, executor: Executor | None) -> TwoVariables:
    time, names = case.time, case._random
    # With only thermal variables, all samples share one analysis of the column.
    count = min(case.samples, BLOCK * (10 if set(names) <= set(THERMAL) else 1))
    with collect_notices():  # the full run gives the same notices
        drawn = monte_carlo(
            problem_of(case, time), count, case.seed, executor, block=BLOCK, store=True
        )
    first_order = searches.form(time)
    points: dict[str, Point] = {
        "monte_carlo": drawn,
        "form": first_order,
        "sorm": searches.sorm(time),
    }
    if case.two_branches and case.fire == "parametric":
        points["two_branch"] = searches.two_branches(time)
    plane = _response_grid(case, _plane_axes(names, first_order), "temperature")
    surface = _response_grid(case, _surface_axes(first_order), case.response)
    return TwoVariables(case, points, drawn, plane, surface, {}, 0.2)


def two_variables(case: Kink, executor: Executor | None) -> Iterator[TwoVariables]:
    """The results at the case's time at once, and then the curves at the times nearby."""
    searches = Searches(case)
    times = case.time * _NEARBY
    searches.rule_out(times)
    first = _first_result(case, searches, executor)
    yield first
    sampled_times = np.union1d(times, case.time * np.arange(92, 141, 2) / 100)
    for sampled in sampled_curves(case, sampled_times, executor):
        points = {**first.points, "monte_carlo": sampled.at(case.time)}
        if first.drawn.evaluations < sampled.evaluations < case.samples:
            done = 0.2 + 0.5 * sampled.evaluations / case.samples
            yield replace(first, points=points, progress=done)
    too_few = getattr(points["monte_carlo"], "failures", 0) < _FEW_FAILURES
    if too_few and isinstance(points["form"], FormResult):
        points["importance_sampling"] = near_design_point(
            case, searches, case.time, _IMPORTANCE_SAMPLES, executor
        )
    curves = {"monte_carlo": sampled}
    for method in ("form", "sorm", "two_branch"):
        if method in points:
            curves[method] = searched_curve(case, searches, method, times)
    yield replace(first, points=points, curves=curves, progress=1.0)
