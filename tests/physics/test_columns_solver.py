"""What a reliability analysis needs of the column solver: smooth, sure, bounded and stoppable."""

import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from pytest import approx

from fireworkbench import AnalysisError, InputError, ValidityWarning, work
from fireworkbench.physics import fires, heat
from fireworkbench.physics.columns import (
    Column,
    Resolution,
    StructuralSection,
    UniformHeating,
    _layout,
    _path_kernel,
    axial_capacity,
    critical_temperature,
    fire_response,
    residual_capacity,
)
from fireworkbench.physics.materials import Concrete, Reinforcement, Steel, ThermalMaterial
from fireworkbench.physics.sections import Section, circular_bars, rectangular_bars

BARS = rectangular_bars(300, 300, diameter=16, cover=25)
BOARD = ThermalMaterial(conductivity=0.15, specific_heat=1100, density=500)
SHAPES = {
    "rectangle": Section.reinforced_rectangle(300, 300, bars=BARS),
    "circle": Section.reinforced_circle(
        300, bars=circular_bars(300, diameter=16, cover=30, count=6)
    ),
    "slab": Section.slab(200, bars=[(x, y, 12) for x in (-250, 250) for y in (-60, 60)]),
    "bare": Section.h_section("HEB 200"),
    "protected": Section.protected("HEB 200", thickness=15, protection=BOARD),
    "partly encased": Section.partly_encased("HEB 200"),
    "fully encased": Section.fully_encased("HEB 160", 300, 300, bars=BARS),
}
ENDS = {"pinned": 1.0, "fixed": 2.0, "cantilever": 0.5}  # length over buckling length


def structural(name, factor=1.0, epsilon=lambda: 0.0):
    shape = SHAPES[name]
    kinds = {
        "concrete": (Concrete, 30, shape.area("concrete")),
        "steel": (Steel, 355, shape.area("steel")),
        "reinforcement": (Reinforcement, 500, shape.bars),
    }
    materials = {
        key: kind(strength * factor, retention="logistic", epsilon=epsilon())
        for key, (kind, strength, present) in kinds.items()
        if present
    }
    return StructuralSection(shape, axis="strong" if name == "slab" else "weak", **materials)


def field_of(name, fire=fires.ISO834):
    return heat.section_temperatures(fire, np.arange(0, 241.0, 3), SHAPES[name], refinement=0.5)


@pytest.mark.parametrize("name", SHAPES)
def test_failure_time_falls_with_load(name):
    rng, section, field = np.random.default_rng(1), structural(name), field_of(name)
    for ends, ratio in ENDS.items():
        length, offset = section.section.depth * rng.uniform([2, 0], [9, 0.5])
        column = Column(section, ratio * length, ends=ends, eccentricity=offset)
        loads = axial_capacity(column).load * np.r_[np.linspace(0.2, 0.999, 15), 1.001]
        times = fire_response(column, field, loads).failure_time
        assert (times[1:] <= times[:-1]).all()
        assert times[-2] > times[-1] == 0


@pytest.mark.parametrize("name", SHAPES)
def test_wild_samples_converge(name):
    rng, count = np.random.default_rng(2), 40
    section = structural(name, rng.uniform(0.2, 2, count), lambda: rng.normal(0, 3, count))
    fire = fires.Parametric(opening_factor=0.06, fire_load=250, thermal_inertia=1100, t_lim=20)
    field, depth = field_of(name, fire), section.section.depth
    for ends, ratio in ENDS.items():
        length = ratio * depth * rng.uniform(1.5, 40, count)
        offset = depth * rng.normal(0, 0.5, count) * rng.integers(0, 2, count)
        bow = length / 500 * rng.integers(-1, 2, count)
        column = Column(section, length, ends=ends, eccentricity=offset, bow=bow)
        cold = axial_capacity(column).load  # raises if any sample does not converge
        response = fire_response(column, field, cold * rng.uniform(0.01, 0.95, count))
        assert (response.failure_time > 0).all()
        assert not np.isnan(response.deflection).any()
        assert (axial_capacity(column, field, [30, 120]).load > 0).all()


def test_results_are_smooth_enough_for_finite_differences():
    factor = 1 + 1e-4 * np.arange(-20, 21)
    steel, field = Column(structural("bare", factor), 3000), field_of("fully encased")
    composite = Column(structural("fully encased", factor), 3500, eccentricity=10)
    for values in (
        critical_temperature(steel, 700).temperature,
        critical_temperature(steel, 700, deflection_limit=10).temperature,
        fire_response(composite, field, 1100).failure_time,
        axial_capacity(composite, field, 90).load,
    ):
        slopes = np.diff(values)
        assert slopes.min() > 0
        assert slopes == approx(slopes.mean(), rel=0.02)


def test_a_batch_equals_its_samples_alone():
    rng, times = np.random.default_rng(3), np.arange(0, 61.0, 5)
    factor, load, rate = rng.uniform([0.8, 400, 9], [1.2, 900, 15], (3000, 3)).T
    histories = 20 + np.outer(rate, times)

    def respond(i):
        column = Column(structural("bare", factor[i]), 3000)
        return fire_response(column, UniformHeating(times, histories[i]), load[i])

    together = respond(slice(None))
    for i in (0, 1500, 2999):
        assert together.failure_time[i] == respond(i).failure_time
        assert (together.deflection[i] == respond(i).deflection).all()


def test_a_sample_that_does_not_converge_is_neither_failure_nor_survival(monkeypatch):
    def stuck(kernel, position):
        def run(*arguments):
            kernel(*arguments)
            arguments[position][1] = _layout.UNCONVERGED

        return run

    monkeypatch.setattr(
        _path_kernel, "transient_analysis", stuck(_path_kernel.transient_analysis, 5)
    )
    monkeypatch.setattr(_path_kernel, "load_to_failure", stuck(_path_kernel.load_to_failure, 4))
    column, fire = Column(structural("bare"), [3000] * 3), UniformHeating([0, 1, 2], [20, 800, 20])
    for analysis, arguments in (
        (fire_response, (column, fire, 700)),
        (critical_temperature, (column, 700)),
        (axial_capacity, (column,)),
        (residual_capacity, (column, fire)),
    ):
        with pytest.raises(AnalysisError, match="1 of 3 samples, first for sample 1"):
            analysis(*arguments)
        with pytest.warns(ValidityWarning, match="unconverged"):
            status = analysis(*arguments, strict=False).status
        assert status.tolist() == ["unstable", "unconverged", "unstable"]


def test_cancelling_stops_the_work_at_the_next_block(monkeypatch):
    solved, transient_analysis = [], _path_kernel.transient_analysis
    monkeypatch.setattr(
        _path_kernel,
        "transient_analysis",
        lambda *a: (solved.append(len(a[3])), transient_analysis(*a)),
    )

    def cancel(fraction, text):
        if solved:
            raise KeyboardInterrupt

    with work.watching(cancel), pytest.raises(KeyboardInterrupt):
        critical_temperature(Column(structural("bare"), 3000), np.full(1_000_000, 700.0))
    assert max(solved) <= 1024
    assert sum(solved) < 200_000


def test_memory_grows_only_by_the_results():
    column, field = Column(structural("rectangle"), 3000), field_of("rectangle")

    def peak(samples):
        tracemalloc.start()
        fire_response(column, field, np.full(samples, 9000.0), keep_deflection=False)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(10)
    assert peak(3000) - peak(500) < 2500 * 200


def test_too_large_an_analysis_is_refused():
    column, times = Column(structural("rectangle"), 3000), np.linspace(0, 60, 5000)
    uniform = UniformHeating(times, 20 + 10 * times)
    with pytest.raises(InputError, match="limit is"):
        fire_response(column, uniform, np.full(100_000, 500.0))
    with pytest.raises(InputError, match="largest allowed"):
        fire_response(column, uniform, np.full(2_000_000, 500.0), keep_deflection=False)
    field = heat.section_temperatures(fires.ISO834, times, SHAPES["rectangle"], refinement=0.5)
    with pytest.raises(InputError, match="5000 times"):
        fire_response(column, field, 500, resolution=Resolution(layers=100))


def test_a_second_process_compiles_nothing():
    code = """
from fireworkbench.physics import capacity, columns, materials, sections
from fireworkbench.physics.capacity._bending_kernel import peak_moments
from fireworkbench.physics.columns._path_kernel import transient_analysis, load_to_failure
shape = sections.Section.h_section("HEB 300")
column = columns.Column(columns.StructuralSection(shape, steel=materials.Steel(355)), 4000)
columns.critical_temperature(column, 2000), columns.axial_capacity(column)
capacity.bending_capacity(column.section)
kernels = transient_analysis, load_to_failure, peak_moments
"""
    names = {}
    exec(code, names)
    # Whatever ran before, one compiled form has served every kind of input.
    assert [len(kernel.signatures) for kernel in names["kernels"]] == [1, 1, 1]
    code += "print([len(kernel.stats.cache_misses) for kernel in kernels])"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "[0, 0, 0]"
