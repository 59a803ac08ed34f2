"""Time the resistance of steel and timber members: `python -m benchmarks.steel_members`."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np

from fireworkbench.members import Protection, SteelBeam, SteelColumn, TimberBeam, TimberColumn
from fireworkbench.physics import fires

SAMPLES, TIMES = 7000, np.linspace(0, 300, 28)


def seconds(job: Callable[..., Any], *arguments: Any) -> float:
    start = time.process_time()
    job(*arguments)
    return time.process_time() - start


def main() -> None:
    for profile, title in ("HEB 200", "loading the solvers"), ("HEB 240", "with a new table"):
        column = SteelColumn(profile, 3500, 355, Protection.spray(20))
        print(f"First call, {title}: {seconds(column.resistance, fires.ISO834, 60):.2f} s")

    random = np.random.default_rng(0)
    fire = fires.Parametric(
        random.uniform(0.03, 0.1, SAMPLES), random.uniform(80, 300, SAMPLES), 720
    )
    steel, conductivity, density, heat, size = random.normal(size=(5, SAMPLES))
    scatter = np.exp(0.15 * size)
    spray = Protection.spray(
        20 * scatter,
        conductivity_epsilon=conductivity,
        density_epsilon=density,
        specific_heat_epsilon=heat,
    )
    for member in (
        SteelColumn("HEB 240", 3500, 355, spray, steel_epsilon=steel),
        SteelBeam("IPE 300", 5000, 355, spray, steel_epsilon=steel),
        TimberBeam(200, 600, 24, charring_factor=scatter),
        TimberColumn(300, 300, 3000, 24, 9600, charring_factor=scatter),
    ):
        median = np.median([seconds(member.resistance, fire, TIMES) for _ in range(7)])
        print(f"{member.name}, {SAMPLES} fires at {TIMES.size} times: {median:.2f} s")


if __name__ == "__main__":
    main()
