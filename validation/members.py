"""Materials, sections and columns against standard cases and exact solutions."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.optimize import brentq

from fireworkbench._checks import Array
from fireworkbench.physics import capacity, columns, fires, heat
from fireworkbench.physics.columns import Column, StructuralSection, UniformHeating
from fireworkbench.physics.materials import Concrete, Steel, ThermalMaterial
from fireworkbench.physics.sections import Section
from validation import _columns, _din_columns
from validation._rows import Row, worst

_DIN = "DIN EN 1991-1-2/NA Annex CC"
_RECOMPUTED = "Unconfirmed against the standard; recomputed from the Eurocode laws"
_worst = partial(worst, "Members", source=_DIN, trust=_RECOMPUTED)


def _square(side: float, material: Concrete | Steel) -> StructuralSection:
    if isinstance(material, Concrete):
        return StructuralSection(Section.reinforced_rectangle(side, side), concrete=material)
    section = Section.rectangle(side, side, ThermalMaterial.steel(), role="steel")
    return StructuralSection(section, steel=material)


def _shortening(material: Concrete | Steel, temperature: float, share: float) -> float:
    """Change in length of 100 mm at `share` of the hot strength, through the fibre solver."""
    section, field = _square(100, material), UniformHeating([0], [temperature])
    force = 10 * share * float(material.strength * material.strength_factor(temperature))
    free = float(material.thermal_strain(temperature))
    peak = float(material.peak_strain(temperature)) if isinstance(material, Concrete) else 0.02

    def excess(strain: float) -> float:
        return capacity.section_forces(section, field, elongation=strain).axial_force - force

    return 100 * brentq(excess, free - peak, free, xtol=1e-9)


@dataclass(frozen=True, eq=False)
class _Gradient:
    """A temperature that is linear over a depth of 100 mm."""

    top: float
    bottom: float
    times = (0.0,)

    def at(self, x: Array, y: Array) -> Array:
        return np.interp(y, [-50, 50], [self.bottom, self.top])[None]

    highest_at = at


def din_materials() -> Iterator[Row]:
    hot = np.array([100, 300, 500, 600, 700, 900])
    growth = np.array([0.09984, 0.37184, 0.67584, 0.83984, 1.01184, 1.18])
    found = 100 * Steel(355).thermal_strain(hot)
    allowed = np.where(hot <= 300, 0.05, 0.01 * growth)
    yield _worst("DIN 4: free steel cube", "elongation", growth, found, "mm", allowed)

    temperatures = [20, 200, 400, 600, 800]
    steel = [
        [-0.034, -0.101, -0.152],
        [0.194, 0.119, -0.159],
        [0.472, 0.293, -0.451],
        [0.789, 0.581, -0.162],
        [1.059, 0.914, 0.17],
    ]
    concrete = [
        [-0.0334, -0.104, -0.176],
        [0.107, -0.0474, -0.2075],
        [0.356, 0.075, -0.216],
        [0.685, -0.0167, -0.744],
        [1.066, 0.365, -0.363],
    ]
    cases: list[tuple[str, Steel | Concrete, float, list[list[float]], list[float]]] = [
        ("steel", Steel(355), 10, steel, [35.5, 35.5, 35.5, 16.7, 3.9]),
        ("concrete", Concrete(20), 31.6, concrete, [20, 19, 15, 9, 3]),
    ]
    for name, material, side, lengths, loads in cases:
        moved = [[_shortening(material, t, s) for s in (0.2, 0.6, 0.9)] for t in temperatures]
        case = f"DIN 5: heated {name} under load"
        yield _worst(case, "change in length", lengths, moved, "mm", 0.03 * np.abs(lengths))
        stub = Column(_square(side, material), side / 2, bow=0)
        field = UniformHeating([0], np.c_[temperatures])
        crushed = columns.axial_capacity(stub, field).load
        allowed = np.minimum(0.03 * np.array(loads), 0.5)
        yield _worst(f"DIN 6: heated {name}", "ultimate load", loads, crushed, "kN", allowed)


def din_restraint() -> Iterator[Row]:
    steel = Steel(650)
    for top, bottom, force, moment, stress in (
        (120, 120, 2585, 0, -258.5),
        (20, 220, 2511, -40.3, -479),
    ):
        case = f"DIN 7: fixed steel bar, {top} °C above and {bottom} °C below"
        held = capacity.section_forces(_square(100, steel), _Gradient(top, bottom))
        at_bottom = steel.stress(-steel.thermal_strain(bottom), bottom)
        yield _worst(case, "compression", force, held.axial_force, "kN", 0.01 * force)
        yield _worst(case, "moment", moment, held.moment, "kNm", max(0.01 * abs(moment), 1e-6))
        yield _worst(case, "stress at the bottom", stress, at_bottom, "MPa", -0.05 * stress)


def worked_examples() -> Iterator[Row]:
    row = partial(_worst, source="Access Steel worked example", trust="Second-hand; recomputed")
    fire = fires.Parametric(opening_factor=0.1024, fire_load=181.8, thermal_inertia=1234, t_lim=20)
    case, gamma, hours = "Parametric fire SX042a", fire.gamma, fire.peak_time / 60
    yield row(case, "Γ", 5.791, gamma, "", 5.791e-3)
    yield row(case, "t_max", 0.355, hours, "h", 0.355e-3)
    yield row(case, "t*_max", 2.056, gamma * hours, "h", 2.056e-3)
    yield row(case, "peak temperature", 1052, fire.peak_temperature, "°C", 1)
    t_star = np.array([2.5, 4.0, 6.0])
    yield row(case, "cooling", 1566 - 250 * t_star, fire(60 * t_star / gamma), "°C", 1)

    case = "Protected HEB 180 column, 90 min"
    protection = {"thickness": 20, "conductivity": 0.12, "density": 550, "specific_heat": 1100}
    temperature = heat.protected_steel(fires.ISO834, [90], section_factor=159, **protection)[0]
    member = {"area": 6525, "radius_of_gyration": 45.7, "strength": 355}
    hot = columns.buckling_resistance(temperature, buckling_length=2450, **member)
    cold = columns.cold_buckling_resistance("c", buckling_length=3500, **member)
    yield row(case, "steel temperature", 554, temperature, "°C", 3)
    yield row(case, "slenderness in fire", 0.825, hot.slenderness, "", 0.015 * 0.825)
    yield row(case, "χ_fi", 0.581, hot.reduction, "", 0.015 * 0.581)
    yield row(case, "buckling resistance in fire", 825.0, hot.load, "kN", 0.015 * 825)
    yield row(case, "buckling resistance at 20 °C", 1246.2, cold.load, "kN", 0.015 * 1246.2)


CHECKED = (
    din_materials,
    din_restraint,
    worked_examples,
    _columns.exact_limits,
    _columns.independent_solution,
    _columns.eurocode_curve,
    _columns.guo_and_jeffers,
    _columns.convergence,
)
REPORTED = (_din_columns.din_cantilever, _din_columns.din_composite)


def rows() -> list[Row]:
    return [row for group in CHECKED + REPORTED for row in group()]
