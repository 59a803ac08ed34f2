"""The fibre solver's capacity of a steel column, as a table against temperature and strength.

At one temperature over the section, the capacity depends on the hot yield strength and not on the
law that gave it. So one table of the Eurocode's steel serves every sample and every fire.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import collect_notices
from fireworkbench.members._steel import EUROCODE_STEEL
from fireworkbench.members._steel_class import Shape
from fireworkbench.physics import columns
from fireworkbench.physics.materials import Steel
from fireworkbench.physics.sections import HollowSection, Section, equivalent_strips

# The solver runs at these. The laws are constant up to 100 °C, and keep their ratios above 1100 °C.
_SOLVED_TEMPERATURES = np.arange(100.0, 1101.0, 50.0)
_SOLVED_STRENGTHS = np.geomspace(40.0, 1390.0, 13)
# The table is filled in to these, so that it can be read along straight lines.
_TEMPERATURES = np.arange(100.0, 1101.0, 5.0)
_LOG_STRENGTHS = np.log(np.geomspace(_SOLVED_STRENGTHS[0], _SOLVED_STRENGTHS[-1], 73))


class Geometry(NamedTuple):
    """The numbers of a column that a table holds constant. Each may be an array [sample]."""

    length: Any
    modulus: Any
    imperfection_ratio: Any  # the initial imperfection over the length
    eccentricity: Any
    deflection_limit: Any


class Support(NamedTuple):
    """What is the same for all samples."""

    shape: Shape
    axis: str
    ends: str


def fibre_column(support: Support, geometry: Geometry, steel: Steel) -> columns.Column:
    """The column as the fibre solver takes it."""
    shape, axis, ends = support
    if isinstance(shape, HollowSection):
        section = columns.StructuralSection(equivalent_strips(shape, axis), steel=steel)
    else:
        section = columns.StructuralSection(Section.h_section(shape), steel=steel, axis=axis)
    bow = geometry.imperfection_ratio * geometry.length
    return columns.Column(
        section, geometry.length, ends=ends, eccentricity=geometry.eccentricity, bow=bow
    )


def _parabolas(count: int, parts: int) -> Array:
    """Weights [fine, coarse] of parabolas through points 0 to 2, 2 to 4 and so on.

    Each gap between the `count` coarse points is divided into `parts`.
    """
    position = np.arange((count - 1) * parts + 1) / parts
    middle = np.minimum(position // 2 * 2 + 1, count - 2).astype(int)
    x, rows = position - middle, np.arange(position.size)
    weights = np.zeros((position.size, count))
    weights[rows, middle - 1] = x * (x - 1) / 2
    weights[rows, middle] = 1 - x**2
    weights[rows, middle + 1] = x * (x + 1) / 2
    return weights


@lru_cache(maxsize=512)
def _table(support: Support, geometry: Geometry) -> Array:
    """ln of the capacity over the squash load, as [strength, temperature]."""
    column = fibre_column(support, geometry, Steel(_SOLVED_STRENGTHS, modulus=geometry.modulus))
    heating = columns.UniformHeating(np.arange(_SOLVED_TEMPERATURES.size), _SOLVED_TEMPERATURES)
    with collect_notices():
        # Where the solver does not converge, its load is a lower bound, which is on the safe side.
        load = columns.axial_capacity(
            column, heating, deflection_limit=geometry.deflection_limit, strict=False
        ).load
    hot_strength = np.outer(_SOLVED_STRENGTHS, EUROCODE_STEEL.strength_factor(_SOLVED_TEMPERATURES))
    solved = np.log(np.maximum(1e3 * load / (support.shape.area * hot_strength), 1e-12))
    # The laws have a kink at every 100 °C, which is where one parabola ends and the next begins.
    table = _parabolas(solved.shape[0], 6) @ solved @ _parabolas(solved.shape[1], 10).T
    # A stocky column can carry slightly more warm than cold, but it has to be cold first.
    log_k_y = np.log(EUROCODE_STEEL.strength_factor(_TEMPERATURES))
    return np.minimum(np.minimum.accumulate(table + log_k_y, axis=1) - log_k_y, 0.0)


def _place(values: Array, grid: Array) -> tuple[Any, Array]:
    """The interval of an even grid that holds each value, and how far along it the value is."""
    position = np.clip((values - grid[0]) / (grid[1] - grid[0]), 0, grid.size - 1)
    index = np.minimum(position.astype(np.intp), grid.size - 2)
    return index, position - index


def _read(table: Array, strength: Array, temperature: Array) -> Array:
    i, up = _place(np.log(strength), _LOG_STRENGTHS)
    j, along = _place(temperature, _TEMPERATURES)
    weaker = i * _TEMPERATURES.size + j
    stronger = weaker + _TEMPERATURES.size
    low = table.take(weaker) * (1 - along) + table.take(weaker + 1) * along
    high = table.take(stronger) * (1 - along) + table.take(stronger + 1) * along
    return low + up * (high - low)


def _neighbours(support: Support, geometry: Geometry) -> Iterator[tuple[Geometry, Any, Array]]:
    """Columns of single numbers around the samples, each with its samples and their weights.

    They lie on a fixed lattice in ln(value + offset), so a sample's result does not depend on the
    others. Each sample lies in a simplex of the lattice (Kuhn's triangulation).
    """
    radius = support.shape.radius_of_gyration(support.axis)
    offsets = Geometry(0.0, 0.0, 1e-4, radius / 50, 0.0)
    steps = Geometry(0.08, 0.12, 0.35, 0.25, 0.25)
    varying = [i for i, value in enumerate(geometry) if np.ndim(value)]
    origins = [offsets[i] or 1.0 for i in varying]
    scaled = [
        np.log((geometry[i] + offsets[i]) / origin) / steps[i]
        for i, origin in zip(varying, origins, strict=True)
    ]
    position = np.column_stack(np.broadcast_arrays(*scaled))
    cell = np.floor(position)
    rank = np.argsort(np.argsort(cell - position, axis=1), axis=1)
    weights = -np.diff(-np.sort(cell - position, axis=1), axis=1, prepend=1, append=0)
    corners = cell[:, None] + (rank[:, None] < np.arange(len(varying) + 1)[:, None])
    samples, which = np.nonzero(weights > 0)
    nodes, node_of = np.unique(corners[samples, which], axis=0, return_inverse=True)

    lowest = Geometry(support.shape.size(support.axis) / 2, 50_001, 0.0, 0.0, 1e-3)
    highest = Geometry(1e6, 399_999, 0.0999, 1e6, 1e6)
    for number, node in enumerate(nodes):
        values = list(geometry)
        for i, origin, index in zip(varying, origins, node, strict=True):
            value = origin * np.exp(index * steps[i]) - offsets[i]
            values[i] = float(np.clip(value, lowest[i], highest[i]))
        chosen = node_of.ravel() == number
        yield Geometry(*values), samples[chosen], weights[samples[chosen], which[chosen]]


def capacity(support: Support, geometry: Geometry, strength: Any, temperature: Array) -> Array:
    """The capacity in kN at `temperature` in °C, as [time, sample].

    `strength` is the yield strength at 20 °C of a Eurocode steel that is as strong at that
    temperature as the sample is. Beyond the table's strengths, the result is on the safe side.
    """
    strength = np.minimum(strength, _SOLVED_STRENGTHS[-1])
    squash = support.shape.area * strength * EUROCODE_STEEL.strength_factor(temperature) / 1e3
    geometry = Geometry(*(v if v is None or np.ndim(v) else float(v) for v in geometry))
    sampled = [value for value in geometry if np.ndim(value)]
    if not sampled:
        return squash * np.exp(_read(_table(support, geometry), strength, temperature))
    strength, temperature, *_ = np.broadcast_arrays(strength, temperature, *sampled)
    every = (np.broadcast_to(v, strength.shape[1:]) if np.ndim(v) else v for v in geometry)
    logarithm = np.zeros(strength.shape)
    for node, samples, weights in _neighbours(support, Geometry(*every)):
        values = _read(_table(support, node), strength[:, samples], temperature[:, samples])
        logarithm[:, samples] += weights * values
    return squash * np.exp(logarithm)
