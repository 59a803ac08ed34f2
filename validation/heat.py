"""Heat transfer against standard cases, exact solutions and converged runs."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.special import erfc, erfcx, j0, j1, jn_zeros

from fireworkbench._checks import Array
from fireworkbench.physics import fires, heat
from fireworkbench.physics.heat._mesh import Faces, build_mesh
from fireworkbench.physics.heat._solver import Boundary, solve
from fireworkbench.physics.materials import ThermalMaterial
from fireworkbench.physics.sections import Section
from validation._rows import Row, worst

_SFPE = "SFPE thermal verification cases, as given with FDS"
_SFPE_TRUST = "Second-hand; the tolerance is ours"
_DIN = "DIN EN 1991-1-2/NA Annex CC"
_HALF_HOURS = np.arange(30, 181, 30)
_FILL = ThermalMaterial(conductivity=0.05, specific_heat=1000, density=50)
_PLAIN = ThermalMaterial(conductivity=1, specific_heat=1000, density=2400)

_standard = partial(worst, "Heat: standard cases")
_exact = partial(worst, "Heat: exact solutions", trust="Exact")
# The surfaces and the start of most of the standard cases.
_from_zero = partial(heat.section_temperatures, convection=10, emissivity=0.8, initial=0)


def _skinned(steel: ThermalMaterial) -> Section:
    return Section.skin_and_fill(201, 201, thickness=0.5, skin=steel, fill=_FILL)


def sfpe_cases() -> Iterator[Row]:
    row = partial(_standard, unit="°C", tolerance=2, source=_SFPE, trust=_SFPE_TRUST)
    plate, times = ThermalMaterial(500, 520, 7850), np.arange(5, 31, 5)
    found = heat.slab_field(fires.ISO834, times, thickness=40, material=plate, back="fire").at(20)
    yield row("SFPE 1: 40 mm plate", "centre", [97.8, 234.4, 390.2, 539.7, 662.9, 751.9], found)

    square = Section.rectangle(2000, 2000, ThermalMaterial(1, 1, 1))
    seconds = np.array([0.1, 0.2, 0.4, 0.6, 0.8, 1])
    field = heat.section_temperatures(
        lambda _: 0, seconds / 60, square, convection=1, emissivity=0, initial=1000
    )
    reference = [986.4, 903.8, 690.2, 514.7, 382.7, 284.5]
    yield row("SFPE 6: cooled square", "centre", reference, field.at(0, 0))

    square = Section.rectangle(200, 200, _PLAIN)
    field = _from_zero(lambda t: fires.ISO834(t) - 20, _HALF_HOURS, square)
    for point, x, y, reference in (
        ("centre", 0, 0, [9, 127, 315, 492, 640, 757]),
        ("side", 100, 0, [721, 873, 952, 1005, 1045, 1077]),
        ("corner", 100, 100, [809, 921, 984, 1028, 1062, 1089]),
    ):
        yield row("SFPE 7: heated square", point, reference, field.at(x, y))

    steel = ThermalMaterial([(0, 54.7), (800, 27.3)], 600, 7850)
    found = _from_zero(lambda _: 1000, _HALF_HOURS, _skinned(steel)).at(0, 0)
    yield row("SFPE 9: steel skin and filling", "centre", [341, 723, 886, 953, 981, 992], found)


def din_cases() -> Iterator[Row]:
    field = heat.section_temperatures(
        lambda _: 0,
        [1, 5, 10, 15, 20, 25, 30],
        Section.rectangle(1000, 1000, ThermalMaterial(1, 1, 1000)),
        exposed="bottom",
        adiabatic=("left", "right", "top"),
        convection=1,
        emissivity=0,
        initial=1000,
    )
    reference = np.array([999.3, 891.8, 717.7, 574.9, 460.4, 368.7, 295.3])
    compared = reference, field.at(0, 500), "°C", np.minimum(reference / 100, 5)
    yield _standard("DIN 1: one face cooled", "far face", *compared, _DIN, "Second-hand")

    material = ThermalMaterial([(0, 1.5), (200, 0.7), (1000, 0.5)], 1000, 2400)
    field = _from_zero(lambda _: 1000, _HALF_HOURS, Section.rectangle(200, 200, material))
    reference = np.array([36.9, 137.4, 244.6, 361.1, 466.2, 554.8])
    compared = reference, field.at(0, 0), "°C", np.where(_HALF_HOURS <= 60, 5, 0.03 * reference)
    trust = "Unconfirmed against the standard"
    yield _standard("DIN 2: heated square", "centre", *compared, _DIN, trust)

    field = _from_zero(lambda _: 1000, _HALF_HOURS, _skinned(ThermalMaterial.steel()))
    reference = np.array([340.5, 717.1, 881.6, 950.6, 979.3, 991.7])
    compared = reference, field.at(0, 0), "°C", reference / 100
    trust = "Second-hand. Held to its 1 % limit, not its 5 K: SFPE 9 has 723 °C for the 717.1 here"
    yield _standard("DIN 3: steel skin and filling", "centre", *compared, _DIN, trust)


def eurocode_slabs() -> Iterator[Row]:
    found = heat.slab_temperatures(
        fires.ISO834,
        [30, 60, 90, 120, 180],
        thickness=200,
        depths=[2.5, *range(10, 151, 10)],
        material=ThermalMaterial.concrete(conductivity="upper"),
    )
    table = [
        [675, 513, 363, 260, 187, 135, 101, 76, 59, 46, 37, 31, 27, 24, 23, 22],
        [831, 684, 531, 418, 331, 263, 209, 166, 133, 108, 89, 73, 61, 51, 44, 38],
        [912, 777, 629, 514, 423, 349, 290, 241, 200, 166, 138, 117, 100, 86, 74, 65],
        [967, 842, 698, 583, 491, 415, 352, 300, 256, 218, 186, 159, 137, 119, 105, 94],
        [1042, 932, 797, 685, 591, 514, 448, 392, 344, 303, 267, 236, 209, 186, 166, 149],
    ]
    source = "EN 1994-1-2:2024 Table B.6"
    trust = "Second-hand; the depths are inferred and the choice of conductivity is fitted"
    yield _standard("Slab, upper conductivity", "80 values", table, found, "°C", 8, source, trust)

    found = heat.slab_temperatures(fires.ISO834, [60, 120], thickness=200, depths=range(10, 51, 10))
    table = [[681, 517, 393, 299, 227], [842, 692, 569, 469, 386]]
    source, trust = "A separate calculation from the EN 1992-1-2 laws", "Unpublished"
    yield _standard("Slab, default concrete", "10 to 50 mm", table, found, "°C", 1.5, source, trust)


def wall(x: Array, fourier: Array, biot: float) -> Array:
    """(T − gas)/(initial − gas) as [time, x] in a wall; x runs from 0 at its centre to 1."""
    brackets = np.pi * (np.arange(80)[:, None] + [0, 0.5])
    z = np.array([brentq(lambda z: z * np.sin(z) - biot * np.cos(z), *b) for b in brackets])
    weights = 4 * np.sin(z) / (2 * z + np.sin(2 * z))
    return weights * np.exp(-np.outer(fourier, z**2)) @ np.cos(np.outer(z, x))


def _cylinder(r: Array, fourier: Array, biot: float) -> Array:
    brackets = zip([0, *jn_zeros(1, 79)], jn_zeros(0, 80), strict=True)
    z = np.array([brentq(lambda z: z * j1(z) - biot * j0(z), *b) for b in brackets])
    weights = 2 * j1(z) / (z * (j0(z) ** 2 + j1(z) ** 2))
    return weights * np.exp(-np.outer(fourier, z**2)) @ j0(np.outer(z, r))


def exact_solutions() -> Iterator[Row]:
    """Gas at 1000 °C from the start, with convection alone, on the default mesh."""
    times, share = np.array([5, 15, 30, 60, 120, 240]), np.linspace(0, 1, 41)
    run = partial(heat.section_temperatures, lambda _: 1000, times, convection=100, emissivity=0)
    row = partial(_exact, unit="°C", tolerance=1.5)
    spread = times * 60 / 2.4e6  # a t, in m²

    depth, reach = 0.2 * share, np.sqrt(spread)[:, None]
    u = depth / (2 * reach)
    exact = 20 + 980 * (erfc(u) - np.exp(-(u**2)) * erfcx(u + 100 * reach))
    found = run(Section.slab(1000, concrete=_PLAIN)).at(0, 1000 * depth - 500)
    yield row("Half-space", "0 to 200 mm", exact, found, source="Error-function solution")

    exact = 1000 - 980 * wall(share, spread / 0.1**2, 10) * wall(share, spread / 0.15**2, 15)
    found = run(Section.rectangle(200, 300, _PLAIN)).at(100 * share, 150 * share)
    yield row("Rectangle", "centre to corner", exact, found, source="Product of Fourier series")

    exact = 1000 - 980 * _cylinder(share, spread / 0.15**2, 15)
    found = run(Section.circle(300, _PLAIN)).at(90 * share, 120 * share)
    yield row("Circle", "centre to surface", exact, found, source="Bessel series")


def _fixed_steps(section: Section, refinement: float, step: float) -> float:
    """°C at the middle of a face after an hour of gas that rises at 15 K/min."""
    mesh = build_mesh(section, Faces(*["fire"] * 4), 1.0, refinement)
    gas, boundary = np.array([[0.0, 60], [20, 920]]), Boundary(25, 0.7, 9, 20)
    solution = solve(mesh, gas, np.array([60.0]), boundary, 1.0, fixed_step=step)
    return float(solution.temperatures[0, mesh.node[mesh.x.size // 2, -1]])


def convergence() -> Iterator[Row]:
    """The order that three runs show, each twice as fine as the last, and the energy balance."""
    row = partial(worst, "Heat: convergence", source="Theory of the scheme", trust="Exact")
    material = ThermalMaterial([(0, 1.5), (1000, 0.5)], 1000, 2400)
    square, circle = Section.rectangle(100, 100, material), Section.circle(100, material)
    skin = ThermalMaterial(45, 600, 7850)
    skinned = Section.skin_and_fill(100, 100, thickness=2, skin=skin, fill=material)
    for case, runs in (
        ("Square, in space", [(square, level, 2.0) for level in (1, 2, 4)]),
        ("Circle, in space", [(circle, level, 2.0) for level in (1, 2, 4)]),
        ("Square, in time", [(square, 1, step) for step in (1.0, 0.5, 0.25)]),
        ("Steel skin, in time", [(skinned, 0.5, step) for step in (1.0, 0.5, 0.25)]),
    ):
        coarse, middle, fine = (_fixed_steps(*run) for run in runs)
        yield row(case, "observed order", 2, np.log2((coarse - middle) / (middle - fine)), "", 0.1)
    beam, sides = Section.reinforced_rectangle(200, 300), ("left", "right", "bottom")
    field = heat.section_temperatures(FIRES["cooling"], [120], beam, exposed=sides)
    case, quantity = "Beam, heated and cooled", "heat stored less heat taken in"
    yield row(case, quantity, 0, 100 * field.energy_error, "%", 0.05, source="Energy balance")


FIRES: dict[str, Callable[[Any], Any]] = {
    "hydrocarbon": fires.HYDROCARBON,
    "cooling": fires.Parametric(
        0.1, fire_load=200, thermal_inertia=600
    ),  # very fast, and soon over
}
_MOIST = ThermalMaterial.concrete(moisture=3)
SECTIONS = {
    "Slab": Section.slab(200, concrete=_MOIST),
    "Circle": Section.reinforced_circle(300, concrete=_MOIST),
    "Square": Section.reinforced_rectangle(300, 300, concrete=_MOIST),
    "Steel skin": _skinned(ThermalMaterial.steel()),
    "Bare HEB 300": Section.h_section("HEB 300"),
    "Protected HEB 160": Section.protected(
        "HEB 160", thickness=20, protection=ThermalMaterial(0.12, 1200, 350)
    ),
    "Partly encased HEB 200": Section.partly_encased("HEB 200"),
    "Fully encased HEB 160": Section.fully_encased("HEB 160", 260, 260),
}


def mesh_error(name: str, fire: str, duration: int = 45) -> Row:
    """The default run against a converged one, each minute, at every node 10 mm or more deep.

    The converged run is extrapolated from the default and a finer one (Richardson).
    """
    section, times = SECTIONS[name], np.arange(duration + 1)
    refinement = 1.5 if section.profile and section.area("steel") < section.area() else 2  # costly
    default, fine = (
        heat.section_temperatures(FIRES[fire], times, section, refinement=level)
        for level in (None, refinement)
    )
    mesh = fine._mesh
    x, y = np.meshgrid(mesh.x[mesh.x >= 0] if mesh.x.size > 2 else 0.0, mesh.y)
    deep = fine.contains(x, y) & ((y >= 0) | (section.shape == "slab"))
    if section.area("steel") < section.area():  # bare steel is judged all through
        for angle in np.arange(16) * np.pi / 8:
            deep &= fine.contains(x + 9.99 * np.cos(angle), y + 9.99 * np.sin(angle))
    found, finer = default.at(x[deep], y[deep]), fine.at(x[deep], y[deep])
    converged = finer + (finer - found) / (refinement**2 - 1)
    compared = f"{name}, {fire} fire", "worst point", converged, found, "°C", 3
    source, trust = "This solver, refined and extrapolated", "Tests the mesh and step only"
    return worst("Heat: default mesh", *compared, source, trust)


CHECKED = (sfpe_cases, din_cases, eurocode_slabs, exact_solutions, convergence)


def rows() -> list[Row]:
    checked = [row for group in CHECKED for row in group()]
    return checked + [mesh_error(name, fire) for name in SECTIONS for fire in FIRES]
