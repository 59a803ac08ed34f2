"""The loads for which ACI 318-08 allows the column."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.studies.rc_column._case import ColumnInFire
from fireworkbench.studies.rc_column._method_section import (
    CRUSHING_STRAIN,
    STEEL_MODULUS,
    StressBlockSection,
)

AXIAL_CAP = 0.8
TENSION_CONTROLLED = 0.005  # strain of the furthest bars
_DEEPEST = 100  # neutral axis over depth, at which the section is in uniform compression


@dataclass(frozen=True)
class Design:
    """A column's design strength and the nominal loads that go with it, in kN and kNm.

    `nominal_strength` is P_n at the column's eccentricity, after the cap. `bar_strain` is the
    tensile strain of the furthest bars, which sets `phi`.
    """

    squash_load: float
    balanced_load: float
    balanced_moment: float
    nominal_strength: float
    capped: bool
    bar_strain: float
    phi: float
    dead_load: float
    live_load: float

    @property
    def balanced_eccentricity(self) -> float:
        """e_b in mm; infinite if the balanced point is not in compression."""
        return 1e3 * self.balanced_moment / self.balanced_load if self.balanced_load > 0 else np.inf

    @property
    def design_strength(self) -> float:
        """φP_n."""
        return self.phi * self.nominal_strength

    @property
    def factored_load(self) -> float:
        """P_u = 1.2 D + 1.6 L."""
        return 1.2 * self.dead_load + 1.6 * self.live_load


def _bar_strain(column: ColumnInFire, axis: Array) -> Array:
    return CRUSHING_STRAIN * (column.bar_depth / axis - 1)


def _phi(column: ColumnInFire, strain: Array) -> Array:
    """Clause 9.3.2, for a tied column."""
    limits = column.yield_strength / STEEL_MODULUS, TENSION_CONTROLLED
    return np.interp(strain, limits, (0.65, 0.90))


def _cap(column: ColumnInFire, section: StressBlockSection) -> float:
    """Clause 10.3.6.2."""
    return float((AXIAL_CAP if column.axial_cap else 1) * section.squash_load())


@lru_cache(maxsize=64)
def design(column: ColumnInFire) -> Design:
    """Design the column to ACI 318-08 for 1.2 D + 1.6 L, as a short column, as the paper does."""
    section = StressBlockSection.nominal(column)
    force, axis = section.on_diagram(_DEEPEST * column.depth, halvings=30)
    strain, cap = _bar_strain(column, axis), _cap(column, section)
    nominal, phi = min(float(force), cap) / 1e3, float(_phi(column, strain))
    balanced_force, balanced_moment = section.forces(section.balanced_axis)
    share = column.dead_load_ratio
    service = column.utilisation * phi * nominal / (1.2 * share + 1.6 * (1 - share))
    return Design(
        squash_load=section.squash_load() / 1e3,
        balanced_load=float(balanced_force) / 1e3,
        balanced_moment=float(balanced_moment) / 1e6,
        nominal_strength=nominal,
        capped=column.axial_cap and bool(force > cap),
        bar_strain=float(strain),
        phi=phi,
        dead_load=share * service,
        live_load=(1 - share) * service,
    )


def diagram(column: ColumnInFire, *, factored: bool = False) -> tuple[Array, Array]:
    """Moment in kNm and compression in kN around the interaction diagram, or those times φ."""
    section = StressBlockSection.nominal(column)
    axis = np.sort([*column.depth * np.geomspace(1e-3, _DEEPEST, 240), section.balanced_axis])
    force, moment = section.forces(axis)
    if factored:
        phi = _phi(column, _bar_strain(column, axis))
        force, moment = phi * np.minimum(force, _cap(column, section)), phi * moment
    return moment / 1e6, force / 1e3
