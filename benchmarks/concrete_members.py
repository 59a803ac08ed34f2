"""The processor time of one natural fire on each concrete member, and the error of its models.

The errors are against the same member with a finer mesh, more fibres and shorter steps.
"""

import time
from dataclasses import fields

import numpy as np

from fireworkbench._errors import collect_notices
from fireworkbench.members import CompositeColumn, ConcreteBeam, ConcreteColumn, ConcreteSlab
from fireworkbench.members._concrete import Accuracy
from fireworkbench.physics import fires
from fireworkbench.physics.capacity import Resolution

FINE = Accuracy(
    1.0, 0.2, 0.0005, Resolution(layers=40, merging=30, stations=7, temperature_step=15)
)
BARS = {"cover": 35, "bar_diameter": 20}
MEMBERS = (
    ConcreteColumn(width=340, length=4000, bars_across=3, bars_up=3, eccentricity=10, **BARS),
    ConcreteColumn(width=200, depth=300, length=5000, cover=25, bar_diameter=16),
    ConcreteColumn(width=600, length=3000, ends="fixed", cover=40, bar_diameter=25),
    ConcreteColumn(width=350, shape="circle", length=4000, **BARS),
    CompositeColumn(
        "HEB 220", length=4000, encasement=50, cover=20, bar_diameter=20, eccentricity=10
    ),
    CompositeColumn("HEB 300", length=4000, encasement=0, cover=40, bar_diameter=20),
    ConcreteSlab(thickness=200, cover=25, bar_diameter=12, bar_spacing=150),
    ConcreteBeam(width=300, depth=500, bars_across=3, **BARS),
    ConcreteBeam(width=300, depth=500, bars_across=3, bending="hogging", **BARS),
)
FIRES = (
    fires.ISO834,
    fires.Parametric(0.04, 250, 1160, 20),
    fires.Parametric(0.15, 400, 600, 20),
    fires.Travelling(fire_load=600, length=40, width=12, height=3, position=30, spread_rate=0.005),
)
TIMES = [15, 30, 60, 90, 120, 150, 180]


def refined(member):
    """The same member in a class that works much more finely."""
    kind = type("Refined", (type(member),), {"_FULL": FINE})
    return kind(**{field.name: getattr(member, field.name) for field in fields(member)})


def milliseconds(member) -> float:
    """For each of 16 parametric fires, until the member is cold."""
    times = np.r_[0, np.geomspace(5, 300, 22), 300 + member.cooling_time]
    member.resistance(FIRES[1], times)
    start = time.process_time()
    member.resistance(fires.Parametric(0.04, np.linspace(100, 300, 16), 1160, 20), times)
    return 1000 * (time.process_time() - start) / 16


def main() -> None:
    for member in MEMBERS:
        models, errors = (member, member.coarse()), np.zeros(2)
        for fire in FIRES:
            times = TIMES if fire == fires.ISO834 else [*TIMES, 300 + member.cooling_time]
            fine = refined(member).resistance(fire, times)
            found = [abs(model.resistance(fire, times) / fine - 1).max() for model in models]
            errors = np.maximum(errors, found)
        full, coarse = (
            f"{milliseconds(model):.0f} ms, within {100 * error:.1f} %"
            for model, error in zip(models, errors, strict=True)
        )
        print(f"{member.name}: {full}; coarse {coarse}")


if __name__ == "__main__":
    with collect_notices():
        main()
