"""Time us beside each peer, on one core, and check that the answers agree.

    python -m benchmarks.peers ENVIRONMENT [NAME ...]

The peers are installed into the folder ENVIRONMENT if it does not exist. This needs Linux.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.peer_side import Job, timed
from fireworkbench import reliability
from fireworkbench.physics import columns, fires, heat
from fireworkbench.physics.materials import Steel, ThermalMaterial
from fireworkbench.physics.sections import Section

# magnelPy does not declare the last four.
PEERS = "openturns magnelPy==0.3.4 openseespy==3.7.1.2 scipy pandas matplotlib openpyxl"
BEAM = reliability.Problem(
    lambda R, G, Q: R - G - Q,
    {
        "R": reliability.Lognormal(100, cov=0.1),
        "G": reliability.Normal(40, sd=4),
        "Q": reliability.Gumbel(20, sd=6),
    },
)
COLUMNS = 5000
ROUNDS = 7  # The speed of a shared machine drifts, so the two sides take turns.


def protected_steel(step: float | None = None) -> Any:
    protection = {"conductivity": 0.2, "density": 800, "specific_heat": 1700}
    thickness, times = np.linspace(10, 40, 2000), np.arange(121.0)
    steel = heat.protected_steel(
        fires.ISO834, times, section_factor=125.9, thickness=thickness, step=step, **protection
    )
    return steel[::100, -1]


def slab() -> Any:
    heat.clear_cache()
    concrete = ThermalMaterial.concrete(moisture=3, density=2400)
    depths = [10, 20, 30, 40, 50]
    return heat.slab_temperatures(
        fires.ISO834, [120], thickness=200, depths=depths, material=concrete
    )[0]


def column() -> Any:
    steel = Steel(np.append(355, np.random.default_rng(0).normal(355, 20, COLUMNS - 1)))
    section = columns.StructuralSection(Section.h_section("HEB 300"), steel=steel, axis="weak")
    return columns.critical_temperature(columns.Column(section, 4000), 2000).temperature[0]


# The peer's function: the title, our job, how many of the peer's jobs it does, and the tolerance.
CASES: dict[str, tuple[str, Job, int, float]] = {
    "monte_carlo": ("Monte Carlo, 1e7", lambda: reliability.monte_carlo(BEAM, 10**7).pf, 1, 5e-5),
    "monte_carlo_million": (
        "Monte Carlo, 1e6",
        lambda: reliability.monte_carlo(BEAM, 10**6).pf,
        1,
        1.5e-4,
    ),
    "form": ("FORM", lambda: reliability.form(BEAM).beta, 1, 1e-4),
    "protected_steel": ("Protected steel, peer at 5 s", protected_steel, 1, 3),
    "protected_steel_long_steps": ("Protected steel, peer at 30 s", protected_steel, 1, 5),
    "protected_steel_equal_steps": (
        "Protected steel, both at 30 s",
        lambda: protected_steel(step=0.5),
        1,
        5,
    ),
    "slab": ("Slab", slab, 1, 3),
    "column": ("HEB 300, a sample", column, COLUMNS, 25),
}


def peer(environment: Path, name: str) -> tuple[float, Any]:
    libraries = ":".join(map(str, environment.glob("lib/*/site-packages/openseespylinux/lib")))
    settings = {"OMP_NUM_THREADS": "1"} | (
        {"LD_LIBRARY_PATH": libraries} if name == "column" else {}
    )
    command = [environment / "bin/python", "-P", Path(__file__).with_name("peer_side.py"), name]
    run = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)
    if run.returncode:
        sys.exit(f"The peer failed on {name}:\n{run.stderr[-2000:]}")
    return json.loads(run.stdout.strip().splitlines()[-1])


class Round(NamedTuple):
    """Both sides timed once, in seconds. Rounds sort by their ratio."""

    ratio: float
    theirs: float
    ours: float
    difference: float


def one_round(environment: Path, name: str, job: Job, batch: int) -> Round:
    (theirs, expected), (seconds, answer) = peer(environment, name), timed(job)
    ours = seconds / batch
    return Round(theirs / ours, theirs, ours, np.abs(np.subtract(answer, expected)).max())


def main(folder: str, *names: str) -> None:
    environment = Path(folder).absolute()
    if not environment.exists():
        subprocess.run([sys.executable, "-m", "venv", environment], check=True)
        subprocess.run([environment / "bin/pip", "install", "-q", *PEERS.split()], check=True)
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print(f"{'':32}{'peer, ms':>11}{'ours, ms':>11}{'ratio':>9}{'range':>20}{'difference':>12}")
    disagree = []
    for name in names or CASES:
        title, job, batch, tolerance = CASES[name]
        job()
        rounds = sorted(one_round(environment, name, job, batch) for _ in range(ROUNDS))
        median, gap = rounds[ROUNDS // 2], max(each.difference for each in rounds)
        times = f"{1e3 * median.theirs:11.3f}{1e3 * median.ours:11.3f}"
        spread = f"{rounds[0].ratio:.1f} to {rounds[-1].ratio:.1f}"
        print(f"{title:32}{times}{median.ratio:9.1f}{spread:>20}{gap:12.2g}", flush=True)
        disagree += [title] * int(gap > tolerance)
    if disagree:
        sys.exit(f"The answers disagree: {', '.join(disagree)}.")


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
