"""Axial force and moment of the section, by ACI 318-08 clause 10.2, for arrays of samples."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.studies.rc_column._case import ColumnInFire

STEEL_MODULUS = 200_000.0  # MPa
CRUSHING_STRAIN = 0.003
_HALVINGS = 5


@dataclass(frozen=True)
class StressBlockSection:
    """The cold section as built, in N and mm. Every number may be an array."""

    column: ColumnInFire
    concrete_strength: Any
    yield_strength: Any
    width: Any
    depth: Any
    bar_depth: Any

    @classmethod
    def nominal(cls, column: ColumnInFire) -> Self:
        strengths = column.concrete_strength, column.yield_strength
        return cls(column, *strengths, column.width, column.depth, column.bar_depth)

    def squash_load(self, concrete_factor: Any = 1.0, steel_factor: Any = 1.0) -> Any:
        """P_0, or P_p with the shares of strength that a fire has left."""
        steel = self.column.steel_area
        concrete = 0.85 * self.concrete_strength * (self.width * self.depth - steel)
        return concrete_factor * concrete + steel_factor * self.yield_strength * steel

    @property
    def balanced_axis(self) -> Any:
        """The depth of the neutral axis when the bars yield just as the concrete crushes."""
        yield_strain = self.yield_strength / STEEL_MODULUS
        return self.bar_depth * CRUSHING_STRAIN / (CRUSHING_STRAIN + yield_strain)

    def forces(self, axis: Any) -> tuple[Array, Array]:
        """Compression, and moment about the centre, with the neutral axis at that depth."""
        column, stress, centre = self.column, 0.85 * self.concrete_strength, self.depth / 2
        beta_1 = min(max(0.85 - 0.05 * (column.concrete_strength - 28) / 7, 0.65), 0.85)
        block = np.minimum(beta_1 * axis, self.depth)
        force = stress * self.width * block
        moment = force * (centre - block / 2)
        first = column.depth - column.bar_depth
        for place, area in column._layers:
            below = first + place * (self.bar_depth - first)
            elastic = STEEL_MODULUS * CRUSHING_STRAIN * (1 - below / axis)
            steel = np.maximum(np.minimum(elastic, self.yield_strength), -self.yield_strength)
            displaced = np.clip((block - below) / column.bar_diameter + 0.5, 0, 1)
            layer = area * (steel - displaced * stress)
            force, moment = force + layer, moment + layer * (centre - below)
        return force, moment

    def on_diagram(self, deepest: Any, halvings: int) -> tuple[Array, Array]:
        """Force and neutral axis where M = N e meets the diagram, for an axis above `deepest`.

        Bisection is followed by a chord, which keeps the result continuous in every input.
        """
        e, step, low = self.column.eccentricity, deepest, 1e-9 * deepest
        for _ in range(halvings):
            step = step / 2
            force, moment = self.forces(low + step)
            low = low + step * (moment > e * force)
        (force, moment), (next_force, next_moment) = self.forces(low), self.forces(low + step)
        excess, next_excess = moment - e * force, next_moment - e * next_force
        share = np.clip(excess / np.maximum(excess - next_excess, 1e-30), 0, 1)
        return np.maximum(force + share * (next_force - force), 0), low + share * step

    def eccentricity_factor(self) -> Any:
        """u_pr: the strength of a short column under the eccentric load, over P_0.

        While compression controls, the diagram is Tan and Tang's straight line from the squash
        load to the balanced point. Beyond that point it is the section's own curve.
        """
        if (e := self.column.eccentricity) == 0:
            return 1.0
        squash, (force, moment) = self.squash_load(), self.forces(self.balanced_axis)
        factor = moment / (moment + (squash - force) * e)
        if (tension := moment < e * force).any():
            return np.where(
                tension, self.on_diagram(self.balanced_axis, _HALVINGS)[0] / squash, factor
            )
        return factor
