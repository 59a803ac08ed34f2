"""Plain Monte Carlo on each kind of member, beside the answer of `assess`.

It takes from `assess` only the distributions. Every variable is sampled, the loads too. There are
no weights, no quadrature and no response surface, and every sample gets the member's full analysis.
It shares the members, so it checks the sampling and not the physics.

    python -m validation.assessment [kind ...]
"""

import sys
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtri

from fireworkbench import members
from fireworkbench._errors import collect_notices
from fireworkbench.assessment import Compartment, Loads, assess
from fireworkbench.members import Protection
from fireworkbench.physics import fires
from fireworkbench.reliability import binomial_interval

OFFICE = Compartment(20, 12, 3.1, window_width=16, window_height=1.8, thermal_inertia=720)
_BARS: dict[str, Any] = {"bar_diameter": 20, "cover": 30, "bars_across": 3}
# Each has a β of about 1 to 2, which plain sampling can resolve. The last number is its samples.
CASES: dict[str, tuple[Any, Loads, int]] = {
    "steel_column": (
        members.SteelColumn("HEB 240", 3500, 355, Protection.spray(45)),
        Loads(900, 500),
        200_000,
    ),
    "steel_beam": (
        members.SteelBeam("IPE 300", 5000, 235, Protection.board(35), restrained=True),
        Loads(50, 30),
        200_000,
    ),
    "timber_column": (members.TimberColumn(400, 400, 3000, 24, 9600), Loads(800, 300), 200_000),
    "timber_beam": (members.TimberBeam(280, 600, 24), Loads(90, 50), 200_000),
    "slab": (
        members.ConcreteSlab(thickness=200, cover=15, bar_diameter=12, bar_spacing=150),
        Loads(26, 10),
        10_000,
    ),
    "concrete_beam": (members.ConcreteBeam(width=300, depth=500, **_BARS), Loads(95, 30), 2000),
    "concrete_column": (
        members.ConcreteColumn(width=340, length=4000, bars_up=3, eccentricity=10, **_BARS),
        Loads(1200, 400),
        3000,
    ),
    "composite_column": (
        members.CompositeColumn("HEB 220", length=4000, encasement=50, cover=20, bar_diameter=20),
        Loads(2000, 500),
        2000,
    ),
}
_BLOCK = 2000


def _failures(member: Any, x: dict[str, Any]) -> int:
    """How many of the samples `x` fail before the fire of `OFFICE` is out and all is cold."""
    x = dict(x)
    load = x.pop("load_model") * (x.pop("permanent") + x.pop("imposed"))
    load /= x.pop("resistance_model")
    fire_load = x.pop("fire_load") * x.pop("combustion_efficiency")
    fire = fires.Parametric(
        np.maximum(OFFICE.opening_factor * x.pop("open_fraction"), 0.01),
        fire_load * OFFICE.floor_area / OFFICE.enclosure_area,
        OFFICE.thermal_inertia,
    )
    del x["model_factor"]  # the constant 1
    layer = {name.partition(".")[2]: x.pop(name) for name in list(x) if "." in name}
    if layer:
        x["protection"] = replace(member.protection, **layer)
    end = np.max(fire.end_time) + member.cooling_time
    return int((replace(member, **x).resistance(fire, [end])[:, 0] < load).sum())


def plain_beta(member: Any, variables: Any, samples: int) -> tuple[float, float, float]:
    """β with its 95 % bounds, as (β, low, high), from the `variables` of an assessment."""
    failed = 0
    for start in range(0, samples, _BLOCK):
        generator, size = np.random.default_rng([1, start]), min(_BLOCK, samples - start)
        x = {
            name: row.distribution.from_standard(generator.standard_normal(size))
            for name, row in variables.items()
        }
        with collect_notices():
            failed += _failures(member, x)
    high, low = -ndtri(binomial_interval(failed, samples))
    return float(-ndtri(failed / samples)), float(low), float(high)


def main(kinds: list[str]) -> None:
    span = "{:.2f} ({:.2f} to {:.2f})".format
    for kind in kinds or CASES:
        member, loads, samples = CASES[kind]
        result = assess(member, loads, OFFICE)
        ours, plain = (
            span(result.beta, *result.interval),
            plain_beta(member, result.variables, samples),
        )
        name = kind.replace("_", " ").capitalize()
        print(f"| {name} | {ours} | {span(*plain)} | {samples:,} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
