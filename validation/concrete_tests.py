"""Concrete columns and slabs against furnace tests: `python -m validation.concrete_tests`.

No input is fitted, and no row was checked against its original report.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from fireworkbench._checks import Array
from fireworkbench.members import ConcreteColumn
from fireworkbench.physics import fires, heat
from fireworkbench.physics.materials import ThermalMaterial
from validation._page import markdown_table, write_block

_LONGEST = 720.0  # min


class ColumnTest(NamedTuple):
    """A square column. Lengths are in mm, strengths in MPa, the load in kN and the time in min."""

    name: str
    side: float
    bars: int
    bar_diameter: float
    cover: float
    concrete_strength: float
    bar_strength: float
    length: float
    ends: str
    eccentricity: float
    load: float
    measured: float

    @property
    def column(self) -> ConcreteColumn:
        """With the default concrete, and an initial imperfection of length/1000."""
        in_a_face = self.bars // 4 + 1
        return ConcreteColumn(
            width=self.side,
            bars_across=in_a_face,
            bars_up=in_a_face,
            bar_diameter=self.bar_diameter,
            cover=self.cover,
            concrete_strength=self.concrete_strength,
            bar_strength=self.bar_strength,
            length=self.length,
            ends=self.ends,
            eccentricity=self.eccentricity,
            imperfection=self.length / 1000,
        )

    def ratio(self, **changes: object) -> float:
        """The solver's failure time over the measured one, with `changes` to the column."""
        fire = fires.ASTME119 if self in NRC else fires.ISO834
        column = replace(self.column, **changes)
        return column.failure_time(fire, self.load, _LONGEST) / self.measured

    def method_a_ratio(self) -> float:
        """The same for Method A, with the measured strengths in place of characteristic ones."""
        return self.column.method_a(self.load).time / self.measured


# Lie and Woollerton (1988), through Kodur, Dwaikat and Raut (2009). ASTM E119.
NRC = (
    ColumnTest("I3", 305, 4, 25, 48, 34.8, 444, 3800, "fixed", 0, 800, 218),
    ColumnTest("T3", 305, 4, 25, 48, 37.4, 444, 3800, "pinned", 0, 1022, 221),
    ColumnTest("II10", 407, 4, 36, 48, 38.4, 444, 3800, "fixed", 0, 2418, 262),
)
# The ten shortest-lived of M. Z. Naser's table of 144 tests. The bars are deduced from the ratio
# of reinforcement. ISO 834, square sections and pinned ends are assumed.
NASER = (
    ColumnTest("N1", 400, 4, 25, 25, 30, 576, 3900, "pinned", 20, 1680, 34),
    ColumnTest("N2", 300, 4, 18, 25, 31, 493, 3900, "pinned", 20, 300, 60),
    ColumnTest("N3", 300, 4, 18, 35, 33, 493, 3900, "pinned", 20, 283, 60),
    ColumnTest("N4", 300, 4, 16, 25, 34, 576, 3900, "pinned", 0, 950, 61),
    ColumnTest("N5", 300, 4, 16, 25, 29, 576, 2100, "pinned", 0, 1270, 63),
    ColumnTest("N6", 300, 4, 25, 40, 29, 576, 3900, "pinned", 20, 425, 66),
    ColumnTest("N7", 300, 4, 25, 25, 26, 591, 2100, "pinned", 0, 878, 69),
    ColumnTest("N8", 300, 4, 25, 25, 35, 576, 3900, "pinned", 20, 304, 69),
    ColumnTest("N9", 400, 8, 16, 25, 30, 576, 3900, "pinned", 20, 1650, 93),
    ColumnTest("N10", 300, 4, 18, 35, 27, 493, 2100, "pinned", 0, 620, 97),
)
# The ratio of reinforcement of the columns with 18 mm bars fits this section equally well.
NARROW_SECTION = {"width": 200, "depth": 300, "bars_across": 2, "bars_up": 3, "bar_diameter": 12}

# °F in slabs in ASTM E119, as [depth, time]. ACI/TMS 216.1M-14, Figure 4.4.2.2.1a, as digitised in
# the public package ACI216.jl (runtosolve, commit 4da119e).
SLAB_DEPTHS, SLAB_TIMES = (20, 30, 40, 50), (30, 60, 90, 120, 180)
SLAB_FAHRENHEIT = {
    "siliceous": (
        (666, 993, 1184, 1326, 1507),
        (473, 794, 990, 1134, 1317),
        (380, 629, 812, 935, 1120),
        (288, 475, 661, 787, 959),
    ),
    "carbonate": (
        (626, 928, 1073, 1166, 1296),
        (439, 745, 897, 994, 1135),
        (346, 593, 760, 862, 998),
        (279, 462, 634, 739, 883),
    ),
}


def slab_errors(aggregate: str, conductivity: str) -> Array:
    """Computed less measured temperature in K, as [depth, time], in a slab of 180 mm."""
    material = ThermalMaterial.concrete(conductivity=conductivity)
    computed = heat.slab_temperatures(
        fires.ASTME119, SLAB_TIMES, thickness=180, depths=SLAB_DEPTHS, material=material
    )
    return computed.T - (np.array(SLAB_FAHRENHEIT[aggregate]) - 32) / 1.8


# The least thickness in mm of a siliceous slab for each time in min. ACI/TMS 216.1M-14, Table 4.2.
INSULATING_THICKNESS = {60: 90, 90: 110, 120: 125, 180: 155, 240: 175}


def insulating_thickness(minutes: float, conductivity: str) -> float:
    """The thickness in mm whose top face gets 140 K hotter in ASTM E119."""
    material = ThermalMaterial.concrete(conductivity=conductivity)

    def excess(thickness: float) -> float:
        field = heat.slab_field(fires.ASTME119, [minutes], thickness=thickness, material=material)
        return float(field.at(thickness)[0]) - 20 - 140

    return brentq(excess, 50, 250, xtol=0.1)


def _insulation_table() -> str:
    rows = [["ACI 216.1 (mm)", *map(str, INSULATING_THICKNESS.values())]]
    for limit in "upper", "lower":
        found = (insulating_thickness(minutes, limit) for minutes in INSULATING_THICKNESS)
        rows.append([f"Solver, {limit} conductivity (mm)", *(f"{mm:.0f}" for mm in found)])
    return markdown_table(["Time (min)", *map(str, INSULATING_THICKNESS)], rows)


def _slab_table() -> str:
    rows = []
    for aggregate in SLAB_FAHRENHEIT:
        for limit in "upper", "lower":
            errors = slab_errors(aggregate, limit)
            shown = (
                f"{x:+z.0f}".replace("-", "−") for x in (errors.mean(), errors.min(), errors.max())
            )
            rows.append([aggregate.capitalize(), limit, *shown])
    headings = ["Aggregate", "Conductivity", "Mean error (K)", "Lowest (K)", "Highest (K)"]
    return markdown_table(headings, rows)


def _inputs_table() -> str:
    headings = ["Test", "Side (mm)", "Bars", "Cover (mm)", "f_c (MPa)", "f_y (MPa)", "Length (mm)"]
    headings += ["Ends", "Eccentricity (mm)", "Load (kN)", "Measured (min)"]
    rows = [
        [test.name, str(test.side), f"{test.bars} × {test.bar_diameter}", *map(str, test[4:])]
        for test in NRC + NASER
    ]
    return markdown_table(headings, rows)


def _restrained(fixity: float) -> Callable[[ColumnTest], float]:
    return lambda test: test.ratio(ends="pinned", end_restraint=fixity)


_VARIANTS: dict[str, Callable[[ColumnTest], float]] = {
    "**Solver**": ColumnTest.ratio,
    "**Method A**": ColumnTest.method_a_ratio,
    "Lower conductivity": lambda test: test.ratio(conductivity="lower"),
    "Spalling of 15 mm": lambda test: test.ratio(spalling_depth=15),
    "Default imperfection": lambda test: test.ratio(imperfection=None),
    "Pinned": _restrained(0),
    "Restraint 0.02": _restrained(0.02),
    "Fixed": lambda test: test.ratio(ends="fixed"),
}


def _cells(ratios: Iterable[float]) -> list[str]:
    return [f"{ratio:.2f}" for ratio in ratios]


def _ratios_table() -> str:
    ratios = {test: [variant(test) for variant in _VARIANTS.values()] for test in NRC + NASER}
    groups: dict[str, Sequence[ColumnTest]] = {"Mean of N1 to N10": NASER}
    for size in 25, 18, 16:
        groups[f"… with {size} mm bars"] = [test for test in NASER if test.bar_diameter == size]
    rows = [[test.name, *_cells(values)] for test, values in ratios.items()]
    for name, tests in groups.items():
        rows.append([name, *_cells(np.mean([ratios[test] for test in tests], axis=0))])
    for test in groups["… with 18 mm bars"]:
        column = replace(test.column, **NARROW_SECTION)
        narrow = test.ratio(**NARROW_SECTION), column.method_a(test.load).time / test.measured
        rows.append([f"{test.name} as 200 × 300", *_cells(narrow), *[""] * (len(_VARIANTS) - 2)])
    return markdown_table(["Test", *_VARIANTS], rows)


def main() -> None:
    """Rewrite their tables in docs/validation.md."""
    write_block("concrete column inputs", _inputs_table())
    write_block("concrete column ratios", _ratios_table())
    write_block("concrete slab errors", _slab_table())
    write_block("concrete slab insulation", _insulation_table())


if __name__ == "__main__":
    main()
