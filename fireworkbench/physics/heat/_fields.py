"""Temperature fields: what a heat analysis returns."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fireworkbench._checks import Array, number, numbers, one_of
from fireworkbench._errors import InputError
from fireworkbench.physics.heat._isotherms import depth_reached, share_below
from fireworkbench.physics.heat._mesh import Faces, Mesh
from fireworkbench.physics.heat._network import Indices
from fireworkbench.physics.heat._solver import Solution
from fireworkbench.physics.sections import Section
from fireworkbench.physics.sections._parts import ROUNDING

_MOST_RESULTS = 100_000_000  # times × points


def _refuse_too_many(name: str, points: int, times: int) -> None:
    if points * times > _MOST_RESULTS:
        most = _MOST_RESULTS // times
        raise InputError(
            f"{name} holds {points} points; at {times} times it may hold {most}.", name
        )


def _cell(lines: Array, at: Array) -> Indices:
    return lines[1:-1].searchsorted(at)


def _share(lines: Array, cell: Indices, at: Array) -> Array:
    return np.minimum(np.maximum((at - lines[cell]) / (lines[cell + 1] - lines[cell]), 0), 1)


@dataclass(frozen=True, eq=False, repr=False)
class SectionField:
    """Temperatures in °C over a section at `times` in min. x and y are mm from its centre.

    `exposed` names the faces that meet the fire. `notices` says what limits trust in the field.
    """

    section: Section
    times: Array
    exposed: tuple[str, ...]
    refinement: float
    notices: tuple[str, ...]
    _mesh: Mesh
    _solution: Solution
    _rows: Indices

    def __repr__(self) -> str:
        size = f"{self.section.width:g} × {self.section.depth:g} mm {self.section.shape}"
        return (
            f"<Temperatures of a {size} at {self.times.size} times to {self.times.max():g} min:"
            f" {self.nodes} nodes, {self.steps} steps, energy balance {self.energy_error:.0e}>"
        )

    @property
    def nodes(self) -> int:
        """How many temperatures were solved for, after symmetry."""
        return len(self._mesh.network.volumes)

    @property
    def steps(self) -> int:
        """How many time steps were taken."""
        return self._solution.steps

    @property
    def energy_error(self) -> float:
        """Heat stored less heat taken in through the faces, over the most that was exchanged."""
        solution = self._solution
        return abs(solution.heat_stored - solution.heat_in) / (solution.heat_peak or 1.0)

    def at(self, x: ArrayLike, y: ArrayLike) -> Array:
        """The temperature as [time], or as [time, point] for arrays, which broadcast."""
        return self._interpolate(self._solution.temperatures, *self._points(x, y))

    def highest_at(self, x: ArrayLike, y: ArrayLike) -> Array:
        """The highest temperature until each time, peaks between the times included."""
        return self._interpolate(self._solution.highest, *self._points(x, y))

    def contains(self, x: ArrayLike, y: ArrayLike) -> NDArray[np.bool_]:
        """Whether each point lies in the section or on its edge."""
        return self._locate(*self._points(x, y))[2]

    def isotherm_depth(
        self,
        temperature: float = 500.0,
        *,
        face: str | None = None,
        offset: float = 0.0,
        highest: bool = False,
    ) -> Array:
        """How deep in mm the section is at `temperature` or hotter, as [time].

        The depth is measured from a heated `face` (the bottom, if that is one) along a line, which
        is `offset` mm (an x or a y) from the middle of that face. It ends at the centre if the far
        face is heated too. `highest` gives the deepest that the isotherm has been so far.
        """
        temperature = number("temperature", temperature, unit="°C")
        if face is None:
            face = "bottom" if "bottom" in self.exposed else self.exposed[0]
        vertical = one_of("face", face, self.exposed) in ("bottom", "top")
        section, mesh = self.section, self._mesh
        half = (section.width if vertical else section.depth) / 2
        offset = number("offset", offset, -half, half, "mm")
        if section.shape == "circle":
            outward = np.sqrt(mesh.y[mesh.y > abs(offset)] ** 2 - offset**2)
            along = np.concatenate([-outward[::-1], [0.0], outward])
        else:
            along = mesh.y if vertical else mesh.x
        along = along[::-1] if face in ("top", "right") else along
        across = np.full(along.size, offset)
        x, y = (across, along) if vertical else (along, across)
        # In an H-section, keep to the first stretch of material that the line meets.
        middles = self._locate((x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2)[2]
        start = int(middles.argmax()) if middles.any() else 0
        stretch = slice(start, start + 1 + int(np.cumprod(middles[start:]).sum()))
        values = self._interpolate(self._nodal(highest), x[stretch], y[stretch])
        depths = abs(along[stretch] - along[start])
        far = Faces._fields[Faces._fields.index(face) ^ 1]
        if far in self.exposed and (centre := abs(along[start])) < depths[-1]:
            count = int(depths.searchsorted(centre - ROUNDING)) + 1
            return np.minimum(depth_reached(depths[:count], values[:, :count], temperature), centre)
        return depth_reached(depths, values, temperature)

    def concrete_area_below(self, temperature: float = 500.0, *, highest: bool = True) -> Array:
        """Area in mm² of the concrete that has stayed below `temperature`, as [time].

        It follows the isotherm round the corners. Bars are not cut out. With `highest=False`, it is
        the concrete that is below the temperature at each time.
        """
        temperature = number("temperature", temperature, unit="°C")
        mesh, nodal = self._mesh, self._nodal(highest)
        if not self.section.area("concrete"):
            raise InputError("section holds no concrete, so it has no such area.", "section")
        if self.section.shape == "circle":
            inner, outer = nodal[:, :-1], nodal[:, 1:]
            share = np.clip(
                (temperature - inner) / np.where(outer == inner, 1e-30, outer - inner), 0, 1
            )
            crossing = mesh.y[:-1] + share * np.diff(mesh.y)
            rings = np.where(
                outer >= inner, crossing**2 - mesh.y[:-1] ** 2, mesh.y[1:] ** 2 - crossing**2
            )
            return np.pi * rings.sum(axis=1)[self._rows]
        concrete = [k for k, part in enumerate(self.section._parts) if part.role == "concrete"]
        i, j = np.nonzero(np.isin(mesh.owner, concrete))
        corners = mesh.node[i, j], mesh.node[i + 1, j], mesh.node[i + 1, j + 1], mesh.node[i, j + 1]
        # Cells that symmetry makes alike are taken once.
        ring = np.column_stack(corners)
        _, first, alike = np.unique(np.sort(ring), axis=0, return_index=True, return_inverse=True)
        areas = np.bincount(alike.ravel(), np.diff(mesh.x)[i] * np.diff(mesh.y)[j])
        below = [share_below(row[ring[first]], temperature) @ areas for row in nodal]
        return np.array(below)[self._rows]

    def _nodal(self, highest: bool) -> Array:
        solution = self._solution
        return (
            solution.highest if one_of("highest", highest, (False, True)) else solution.temperatures
        )

    def _points(self, x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
        xs, ys = numbers("x", x, unit="mm"), numbers("y", y, unit="mm")
        try:
            xs, ys = np.broadcast_arrays(xs, ys)
        except ValueError:
            message = f"x has shape {xs.shape} and y {ys.shape}; they must broadcast together."
            raise InputError(message, "y") from None
        return xs, ys

    def _locate(self, x: Array, y: Array) -> tuple[Indices, Indices, NDArray[np.bool_]]:
        """The cell of each point, and whether it has one."""
        mesh = self._mesh
        if self.section.shape == "circle":
            r = np.hypot(x, y)
            return np.zeros(r.shape, np.int64), _cell(mesh.y, r), r <= mesh.y[-1] + ROUNDING
        i, j = _cell(mesh.x, x), _cell(mesh.y, y)
        if self.section.shape == "h":  # a point on a surface belongs to the solid side
            for dx in (-ROUNDING, ROUNDING):
                for dy in (-ROUNDING, ROUNDING):
                    void = mesh.owner[i, j] < 0
                    i = np.where(void, _cell(mesh.x, x + dx), i)
                    j = np.where(void, _cell(mesh.y, y + dy), j)
        within = (abs(x) <= mesh.x[-1] + ROUNDING) & (abs(y) <= mesh.y[-1] + ROUNDING)
        return i, j, within & (mesh.owner[i, j] >= 0)

    def _interpolate(self, nodal: Array, x: Array, y: Array) -> Array:
        mesh, section = self._mesh, self.section
        _refuse_too_many("x", x.size, self.times.size)
        i, j, inside = self._locate(x, y)
        if not inside.all():
            px, py = x[~inside].flat[0], y[~inside].flat[0]
            raise InputError(
                f"The point x {px:g}, y {py:g} mm lies outside the section; it must lie in the"
                f" material, within ±{section.width / 2:g} and ±{section.depth / 2:g} mm of the"
                " centre.",
                "y" if abs(py) > section.depth / 2 else "x",
            )
        u = _share(mesh.x, i, x)
        v = _share(mesh.y, j, np.hypot(x, y) if section.shape == "circle" else y)
        rows = nodal[self._rows]

        def up(column: Indices) -> Array:
            low = rows[:, mesh.node[column, j]]
            return low + v * (rows[:, mesh.node[column, j + 1]] - low)

        left = up(i)
        return left if mesh.x.size == 2 else left + u * (up(i + 1) - left)


@dataclass(frozen=True, eq=False, repr=False)
class SlabField:
    """Temperatures in °C through a slab. Depths are mm from the heated face.

    `strip` is the same field over a strip of the slab, which also tells how it was computed.
    """

    strip: SectionField

    def __repr__(self) -> str:
        return repr(self.strip)

    @property
    def times(self) -> Array:
        """The times in min."""
        return self.strip.times

    @property
    def notices(self) -> tuple[str, ...]:
        """What limits trust in the field."""
        return self.strip.notices

    def at(self, depths: ArrayLike) -> Array:
        """The temperature as [time], or as [time, depth] for an array."""
        return self._interpolate(self.strip._solution.temperatures, depths)

    def highest_at(self, depths: ArrayLike) -> Array:
        """The highest temperature until each time, peaks between the times included."""
        return self._interpolate(self.strip._solution.highest, depths)

    def isotherm_depth(self, temperature: float = 500.0, *, highest: bool = False) -> Array:
        """How deep in mm the slab is at `temperature` or hotter, or with `highest` has been."""
        return self.strip.isotherm_depth(temperature, highest=highest)

    def _interpolate(self, nodal: Array, depths: ArrayLike) -> Array:
        strip, mesh = self.strip, self.strip._mesh
        thickness = strip.section.depth
        y = numbers("depths", depths, 0, thickness, "mm") - thickness / 2
        _refuse_too_many("depths", y.size, strip.times.size)
        cell, rows = _cell(mesh.y, y), nodal[strip._rows]
        low, high = rows[:, mesh.node[0, cell]], rows[:, mesh.node[0, cell + 1]]
        return low + _share(mesh.y, cell, y) * (high - low)
