"""The column's capacity from heat conduction and a fibre beam-column, tabulated for sampling."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import collect_notices
from fireworkbench.members import ConcreteColumn
from fireworkbench.physics import fires
from fireworkbench.studies.rc_column._case import ColumnInFire
from fireworkbench.studies.rc_column._case_table import random_variables
from fireworkbench.studies.rc_column._method import BUILT

LONGEST = 1440.0  # min of ASTM E119; beyond it the column is taken to carry nothing
_ROOT_TIMES = np.sqrt(LONGEST) * np.linspace(0, 1, 33) ** 1.25
_STRENGTHS = np.array([0.04, 0.12, 0.25, 0.45, 0.7, 1.0, 1.35, 1.9])  # over the mean
_OTHERS = ("yield_strength", "depth")
_SPREAD = 2.0  # standard deviations either way, for each of the other variables
_OFFSET = 0.01  # of the cold capacity; added so that a column with no strength has a logarithm


def fibre_capacity(column: ColumnInFire, minutes: Array, built: Mapping[str, Any]) -> Array:
    """The largest load in kN, [sample, time], after `minutes` of ASTM E119 on four sides.

    The Eurocode laws apply, with an imperfection of L/1000. A wider section is as strong as one of
    stronger concrete. The bars keep their cover, so `bar_depth` has no effect.
    """
    member = ConcreteColumn(
        width=column.width,
        depth=column.depth,
        length=column.length,
        cover=column.cover,
        bar_diameter=column.bar_diameter,
        bars_across=column.bars_across,
        bars_up=column.bars_up,
        concrete_strength=built["concrete_strength"] * built["width"] / column.width,
        bar_strength=built["yield_strength"],
        depth_shift=built["depth"] - column.depth,
        aggregate="calcareous" if column.aggregate == "carbonate" else "siliceous",
        conductivity="lower",
        axis="depth",
        eccentricity=column.eccentricity,
        imperfection=column.length / 1000,
    )
    return member.axial_capacity(member.temperatures(fires.ASTME119, minutes), minutes)


@dataclass(frozen=True, eq=False)
class FibreTable:
    """ln(capacity) as splines over √time and ln f_c, with a parabola in each other variable."""

    centre: Any
    sides: Mapping[str, tuple[Any, Any]]
    offset: float

    def __call__(self, column: ColumnInFire, minutes: Any, built: Mapping[str, Any]) -> Array:
        rows = random_variables(column)
        strength = built["concrete_strength"] * built["width"]
        strength = strength / (rows["concrete_strength"].mean * rows["width"].mean)
        place = np.broadcast_arrays(
            np.sqrt(np.minimum(minutes, LONGEST)), np.log(np.clip(strength, *_STRENGTHS[[0, -1]]))
        )
        total = centre = self.centre.ev(*place)
        for name, (below, above) in self.sides.items():
            z = (built[name] / rows[name].mean - 1) / (_SPREAD * rows[name].cov)
            low, high = below.ev(*place), above.ev(*place)
            total = (
                total + z * (high - low) / 2 + np.minimum(z * z, 9) * (high + low - 2 * centre) / 2
            )
        return np.maximum(np.exp(total) - self.offset, 0) * (minutes <= LONGEST)


def fibre_table(column: ColumnInFire) -> FibreTable:
    """The table of a column. A change of its loads or of its fire does not repeat the work."""
    names = "width depth length cover bars_across bars_up reinforcement_ratio eccentricity"
    kept = [*names.split(), "concrete_strength", "yield_strength", "aggregate"]
    return _table(ColumnInFire(**{name: getattr(column, name) for name in kept}))


@lru_cache(maxsize=8)
def _table(column: ColumnInFire) -> FibreTable:
    from scipy.interpolate import RectBivariateSpline

    rows = random_variables(column)
    shape = 1 + 2 * len(_OTHERS), _STRENGTHS.size
    built = {name: np.full(shape, rows[name].mean) for name in BUILT}
    built["concrete_strength"] *= _STRENGTHS
    for number, name in enumerate(_OTHERS):
        built[name][1 + 2 * number] *= 1 - _SPREAD * rows[name].cov
        built[name][2 + 2 * number] *= 1 + _SPREAD * rows[name].cov
    # The solver's notices are about the table's far corners. The study states its own.
    with collect_notices():
        loads = fibre_capacity(column, _ROOT_TIMES**2, {k: v.ravel() for k, v in built.items()})
    offset = _OFFSET * float(loads.max())
    centre, *others = (
        RectBivariateSpline(_ROOT_TIMES, np.log(_STRENGTHS), np.log(block.T + offset))
        for block in loads.reshape(*shape, -1)
    )
    pairs = zip(others[::2], others[1::2], strict=True)
    return FibreTable(centre, dict(zip(_OTHERS, pairs, strict=True)), offset)
