"""End springs, the filled tube, the sustained capacity and the key of the compiled cache."""

import inspect
import math
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

from fireworkbench import _sources
from fireworkbench._errors import InputError
from fireworkbench.physics import columns, fires, heat
from fireworkbench.physics.columns import Column, StructuralSection, UniformHeating, _path_kernel
from fireworkbench.physics.materials import Concrete, Steel, ThermalMaterial
from fireworkbench.physics.sections import Profile, Section

STEEL = StructuralSection(Section.h_section("HEB 300"), steel=Steel(355))


@pytest.mark.parametrize("ratio", [0.5, 3, 30])
def test_the_euler_load_with_end_springs(ratio):
    """With springs k = ratio × EI/L, the load is (2u/L)² EI, where tan u = −2u/ratio."""
    length, stiffness = 40_000, 210_000 * Profile.named("HEB 300").second_moment()
    u = brentq(lambda u: math.tan(u) + 2 * u / ratio, math.pi / 2 + 1e-9, math.pi)
    column = Column(STEEL, length, bow=0, end_stiffness=ratio * stiffness / length / 1e6)
    euler = (2 * u / length) ** 2 * stiffness / 1e3
    assert columns.axial_capacity(column).load == pytest.approx(euler, rel=0.004)


def test_springs_need_pinned_ends():
    with pytest.raises(InputError, match="needs pinned ends"):
        Column(STEEL, 4000, ends="cantilever", end_stiffness=100)


def test_the_sustained_capacity_of_a_stub_follows_the_lowest_yield_strength_so_far():
    heating = UniformHeating([0, 30, 60, 90], [20, 500, 600, 20])
    loads = columns.sustained_capacity(
        Column(STEEL, 150, bow=0), heating, [0, 30, 60, 90], tolerance=1e-4
    )
    assert loads == pytest.approx(14_908 * 0.355 * np.array([1, 0.78, 0.47, 0.47]), rel=0.01)


def test_a_filled_tube_carries_load_with_its_wall_and_its_core():
    tube = Section.filled_tube(200, 200, thickness=6)
    section = StructuralSection(tube, concrete=Concrete(30), steel=Steel(355))
    squash = (188**2 * 30 + (200**2 - 188**2) * 355) / 1e3
    assert columns.axial_capacity(Column(section, 200, bow=0)).load == pytest.approx(
        squash, rel=1e-3
    )
    field = heat.section_temperatures(fires.ISO834, np.arange(0, 91.0, 3), tube, refinement=0.5)
    empty_wall_fails = 0.11 * (200**2 - 188**2) * 0.355  # its squash load at 800 °C
    assert (
        columns.fire_response(Column(section, 2000), field, 2 * empty_wall_fails).failure_time > 30
    )


def test_a_section_for_heat_only_is_refused_with_the_true_cause():
    materials = {"skin": ThermalMaterial.steel(), "fill": ThermalMaterial.concrete()}
    shape = Section.skin_and_fill(200, 200, thickness=6, **materials)
    with pytest.raises(InputError, match="filled_tube"):
        StructuralSection(shape, concrete=Concrete(30), steel=Steel(355))


def test_an_edit_of_any_file_that_a_kernel_imports_changes_the_name_of_its_cache(
    tmp_path, monkeypatch
):
    original = Path(inspect.getfile(_path_kernel))
    folder = original.parents[1]
    needed = {file.relative_to(folder).as_posix() for file in _sources.source_files(original)}
    assert needed >= {
        "columns/_beam.py",
        "columns/_layout.py",
        "columns/_equilibrium_kernel.py",
        "capacity/_fibre_kernel.py",
        "capacity/_layout.py",
        "materials/_stress.py",
    }
    shutil.copytree(folder, tmp_path / "physics", ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(_sources, "_FOLDER", tmp_path / "physics")

    def cache_name():
        names = {}
        exec(
            compile("def kernel(): ...", tmp_path / "physics/columns/_path_kernel.py", "exec"),
            names,
        )
        return _sources.keyed_on_sources(names["kernel"]).__qualname__

    seen = {cache_name()}
    for name in needed:
        with (tmp_path / "physics" / name).open("a") as file:
            file.write("# edited\n")
        seen.add(cache_name())
    assert len(seen) == len(needed) + 1
