"""The lumped steel temperatures against real fire tests. No model was fitted to them.

`steel_tests.csv` has a peak and twelve points of the exposure for each station. They are taken
from the records in NIST's repository firemodels/exp, and none was checked against its report. The
points were chosen to follow the exposure alone. Every station that we have is here.
The assumptions are in docs/validation.md.
"""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fireworkbench._errors import collect_notices
from fireworkbench.members import Protection
from fireworkbench.physics import fires, heat
from fireworkbench.physics.sections import steel_section
from validation._page import markdown_table, write_block

_TEMPERATURES = (25, 100, 300, 500, 800, 1200)
# The spray of the tests, as in the validation inputs of firemodels/fds.
TESTED_SPRAY = {
    "conductivity": list(zip(_TEMPERATURES, (0.046, 0.063, 0.11, 0.17, 0.34, 0.53), strict=True)),
    "specific_heat": list(zip(_TEMPERATURES, (830, 940, 720, 900, 1020, 1070), strict=True)),
    "density": 208,
}
SPRAYS: dict[str, dict[str, Any]] = {
    "Tested spray": TESTED_SPRAY,
    "`Protection.spray`": Protection.spray(1).laws(),
}
# 1/m: a round bar of 25.5 mm, and a large tube with a wall of 6.3 mm.
SPRAYED_FACTORS = {"bar": 4000 / 25.5, "tube": 1000 / 6.3}


class Station(NamedTuple):
    """One place in one test. `protection` is in mm, and the temperatures are the steel's in °C."""

    name: str
    member: str
    protection: float
    initial: float
    peak: float
    exposure: fires.Tabulated

    @property
    def rise(self) -> float:
        return self.peak - self.initial


def stations() -> Iterator[Station]:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8") as file:
        for name, member, *sizes, minutes, celsius in list(csv.reader(file))[1:]:
            curve = (np.array(column.split(), dtype=float) for column in (minutes, celsius))
            yield Station(name, member, *map(float, sizes), fires.Tabulated(*curve))


def _bare_factors(member: str) -> dict[str, float]:
    if member == "W16x31 bottom flange":
        shape = steel_section("W16x31")
        return {"section_factor": 2000 * (1 / shape.flange + 1 / shape.width)}
    shape = steel_section(member)
    factor = shape.section_factor()
    shadow = min(shape.section_factor(boxed=True) / factor, 1)
    return {"section_factor": factor, "shadow_factor": shadow}


def predicted_rise(station: Station, spray: dict[str, Any]) -> float:
    """The highest rise of the steel's temperature in K, by Eq. 4.25 or Eq. 4.27."""
    fire, common = station.exposure, {"initial": station.initial, "highest": True}
    if station.protection:
        layer = {"section_factor": SPRAYED_FACTORS[station.member], "thickness": station.protection}
        peak = heat.protected_steel(fire, fire.times[-1], **layer, **spray, **common)
    else:
        factors = _bare_factors(station.member)
        peak = heat.bare_steel(fire, fire.times[-1], convection=25, **factors, **common)
    return peak - station.initial


def ratios(station: Station) -> list[float]:
    """Predicted over measured rise: one for bare steel, and one for each of `SPRAYS` otherwise."""
    sprays = SPRAYS.values() if station.protection else [{}]
    return [predicted_rise(station, spray) / station.rise for spray in sprays]


def _table(chosen: list[Station], headings: list[str]) -> str:
    """Each station, and then the mean for each kind of member and for all."""
    found = np.array([ratios(station) for station in chosen])
    kinds = [f"{s.member}, {s.protection:g} mm" if s.protection else s.member for s in chosen]
    lines = [
        [station.name, kind, f"{station.rise:.0f}", *(f"{ratio:.2f}" for ratio in row)]
        for station, kind, row in zip(chosen, kinds, found, strict=True)
    ]
    groups = {kind: found[np.array(kinds) == kind] for kind in kinds} | {"all": found}
    for kind, group in groups.items():
        means = (f"**{mean:.2f}**" for mean in group.mean(axis=0))
        lines.append([f"**Mean of {len(group)}**", kind, "", *means])
    return markdown_table(["Station", "Member", "Measured rise (K)", *headings], lines)


def main() -> None:
    bare = [station for station in stations() if not station.protection]
    sprayed = [station for station in stations() if station.protection]
    write_block("bare steel ratios", _table(bare, ["Eq. 4.25"]))
    write_block("sprayed steel ratios", _table(sprayed, list(SPRAYS)))


if __name__ == "__main__":
    with collect_notices():
        main()
