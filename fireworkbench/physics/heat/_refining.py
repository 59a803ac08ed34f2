"""Refines the mesh for materials whose laws are too steep for the default one.

A sharp peak of specific heat, as in gypsum, makes a front that jumps from node to node. No rule
made beforehand bounds that error, so it is measured: each field is compared with a coarser one.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fireworkbench._notice import Notice
from fireworkbench.physics.heat._fields import SectionField
from fireworkbench.physics.heat._laws import is_steep
from fireworkbench.physics.heat._mesh import MOST_CELLS
from fireworkbench.physics.heat._solver import MOST_VALUES

_AIM = 3.0  # K
_FINEST = 32.0
_BUDGET = 1e7  # nodes × steps in one run: some seconds


def refined_as_needed(field_at: Callable[[float], SectionField]) -> SectionField:
    """The field at the first refinement that meets the aim, or else with a notice."""
    fine = field_at(1.0)
    if not any(map(is_steep, fine._mesh.materials)):
        return fine
    coarse = field_at(0.5)
    while max((errors := _differences(coarse, fine)).values()) > _AIM:
        if not _can_double(fine):
            sizes = " and ".join(f"{error:.0f} K in {name}" for name, error in errors.items())
            notice = Notice(
                "A material's laws are too steep for this mesh: temperatures may be off by up to"
                f" about {sizes}. A refinement above {fine.refinement:g} is more accurate,"
                " but slower.",
                "heat.steep_laws",
            )
            return replace(fine, notices=(*fine.notices, notice))
        coarse, fine = fine, field_at(2 * fine.refinement)
    return fine


def _can_double(field: SectionField) -> bool:
    nodes = field.nodes * (2 if field._mesh.network.is_one_row else 4)
    return (
        field.refinement < _FINEST
        and nodes <= MOST_CELLS
        and nodes * field.times.size <= MOST_VALUES
        and nodes * 2 * field.steps <= _BUDGET
    )


def _differences(coarse: SectionField, fine: SectionField) -> dict[str, float]:
    """The largest difference in K in each material, over the centres of the fine cells."""
    mesh, errors = fine._mesh, dict[str, float]()
    x, y = (mesh.x[1:] + mesh.x[:-1]) / 2, (mesh.y[1:] + mesh.y[:-1]) / 2
    for index, part in enumerate(fine.section._parts):
        cells = np.argwhere(mesh.owner == index)
        i, j = cells[:: 1 + len(cells) * fine.times.size // 1_000_000].T
        error = np.max(abs(fine.at(x[i], y[j]) - coarse.at(x[i], y[j])), initial=0)
        name = part.material.name or ("a material" if part.role == "other" else part.role)
        errors[name] = max(errors.get(name, 0.0), float(error))
    return errors
