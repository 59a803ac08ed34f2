"""Compile every solver now, so that no page has to wait for it."""

from typing import Any

from fireworkbench._errors import collect_notices

_TIMES = [0.0, 5.0, 10.0]


def compile_kernels() -> None:
    """Run each solver once on a small case. Numba keeps the machine code for later processes."""
    with collect_notices():
        for part in PARTS:
            part()


def _heated_section() -> tuple[Any, Any]:
    from fireworkbench.physics.capacity import StructuralSection, UniformHeating
    from fireworkbench.physics.materials import Concrete, Reinforcement
    from fireworkbench.physics.sections import Section, rectangular_bars

    bars = rectangular_bars(200, 200, diameter=12, cover=25)
    shape = Section.reinforced_rectangle(200, 200, bars=bars)
    section = StructuralSection(shape, concrete=Concrete(30), reinforcement=Reinforcement(500))
    return section, UniformHeating(_TIMES, [20, 60, 100])


def _columns() -> None:
    from fireworkbench.physics import columns

    section, heating = _heated_section()
    column = columns.Column(section, 2000)
    columns.fire_response(column, heating, 100)
    columns.axial_capacity(column)


def _conduction() -> None:
    from fireworkbench.physics import fires, heat

    heat.slab_temperatures(fires.ISO834, _TIMES, thickness=100, depths=[10])


def _steel_temperature() -> None:
    from fireworkbench.physics import fires, heat

    board: dict[str, Any] = {"conductivity": 0.2, "density": 800, "specific_heat": 1700}
    heat.protected_steel(fires.ISO834, _TIMES, section_factor=100, thickness=20, **board)
    heat.bare_steel(fires.ISO834, _TIMES, section_factor=100)


def _section_capacity() -> None:
    from fireworkbench.physics import capacity

    section, heating = _heated_section()
    capacity.bending_capacity(section, heating)
    capacity.moment_curvature(section, heating, 10)
    capacity.interaction_diagram(section, heating, 10)
    capacity.section_forces(section, heating, 10)


# No part needs another's machine code, so they can be compiled side by side. The slowest is first.
PARTS = (_columns, _conduction, _steel_temperature, _section_capacity)
