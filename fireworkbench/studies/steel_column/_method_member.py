"""The paper's limit state in temperature, on top of `members.SteelColumn`. Batched over samples."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench.members import SteelColumn
from fireworkbench.physics import columns, heat
from fireworkbench.physics.sections import Profile

FULL_STRENGTH_UP_TO = 100.0  # °C; up to here EN 1993-1-2 does not weaken the steel
_HOTTEST = 1200.0  # °C; here it has no strength left
# K for each cold capacity of excess load. It sets no result: it only continues the critical
# temperature at about its own slope, so that a search can tell a heavy overload from a slight one.
_OVERLOAD = 750.0


@dataclass(frozen=True)
class Member:
    """The properties of a column that are not random. Units are mm and MPa.

    `bow` is the initial imperfection; left out, it is length/1000. The column fails when it has no
    stable equilibrium, or has moved by `deflection_limit`. `density` (kg/m³) and `specific_heat`
    (J/kgK) are those of the protection, which follows the contour unless it is `boxed`.
    """

    profile: Profile
    length: float
    _: KW_ONLY
    axis: str = "strong"
    ends: str = "pinned"
    bow: float | None = None
    deflection_limit: float | None = None
    modulus: float = 200_000.0
    density: float = 300.0
    specific_heat: float = 1200.0
    boxed: bool = False

    @property
    def section_factor(self) -> float:
        """A_p/V in 1/m, heated on four sides."""
        return self.profile.section_factor(boxed=self.boxed)

    def _steel_column(self, yield_strength: ArrayLike) -> SteelColumn:
        """As in the paper, the section does not buckle locally."""
        return SteelColumn(
            self.profile,
            self.length,
            yield_strength,
            ends=self.ends,
            axis=self.axis,
            imperfection=self.bow,
            modulus=self.modulus,
            deflection_limit=self.deflection_limit,
            local_buckling=False,
        )

    def column(self, yield_strength: ArrayLike) -> columns.Column:
        """The fibre beam-column, for a yield strength in MPa at 20 °C."""
        return self._steel_column(yield_strength).fibre_columns()[0]

    def steel_temperature(
        self,
        fire: Callable[[Any], Any],
        times: ArrayLike,
        thickness: ArrayLike,
        conductivity: ArrayLike,
        *,
        highest: bool = False,
    ) -> Array:
        """°C at `times` (min) behind `thickness` mm of protection, [sample, time].

        EN 1993-1-2 Eq. 4.27. `conductivity` is in W/mK. `highest` gives the highest so far.
        """
        temperatures = heat.protected_steel(
            fire,
            np.atleast_1d(times),
            section_factor=self.section_factor,
            thickness=thickness,
            conductivity=conductivity,
            density=self.density,
            specific_heat=self.specific_heat,
            highest=highest,
        )
        return np.atleast_2d(temperatures)

    def cold_margin(self, yield_strength: ArrayLike, load: ArrayLike) -> Array:
        """The limit state before the fire, [sample]: negative if `load` kN is too much at 20 °C."""
        capacity = self._steel_column(yield_strength).cold_capacity()
        return np.atleast_1d(_OVERLOAD * (1 - load / np.maximum(capacity, 1e-9)))

    def critical_temperature(self, yield_strength: ArrayLike, load: ArrayLike) -> Array:
        """The steel temperature in °C at which the column fails under `load` kN, [sample].

        A value below 100 °C means that it fails cold, and says by how much.
        """
        given = np.column_stack(np.broadcast_arrays(yield_strength, load))
        # Samples that differ only in their fire share one analysis.
        distinct, each = np.unique(given, axis=0, return_inverse=True)
        strength, force = distinct.T
        found = self._steel_column(strength).failure_temperature(force)
        critical = np.clip(found, FULL_STRENGTH_UP_TO, _HOTTEST)
        if (cold := np.isneginf(found)).any():
            critical[cold] += np.minimum(self.cold_margin(strength[cold], force[cold]), -1e-6)
        return critical[each.ravel()]

    def margin(
        self,
        fire: Callable[[Any], Any],
        times: ArrayLike,
        *,
        thickness: ArrayLike,
        conductivity: ArrayLike,
        yield_strength: ArrayLike,
        load: ArrayLike,
    ) -> Array:
        """The limit state in K, [sample, time]: negative once the column has failed.

        The Eurocode laws have no rate effect, so the column fails when its steel first reaches
        the critical temperature. Any fire will do, and any argument may be an array [sample].
        """
        steel = self.steel_temperature(fire, times, thickness, conductivity, highest=True)
        critical = self.critical_temperature(yield_strength, load)
        return critical[:, None] - np.maximum(steel, FULL_STRENGTH_UP_TO)

    def deflection(
        self, times: ArrayLike, temperatures: ArrayLike, yield_strength: ArrayLike, load: ArrayLike
    ) -> Array:
        """Movement in mm beyond the imperfection, [sample, time], up to collapse; inf after it.

        `temperatures` are the steel's in °C, [sample, time], at `times` that start at 0.
        """
        return np.atleast_2d(
            self._steel_column(yield_strength).deflection(times, temperatures, load)
        )
