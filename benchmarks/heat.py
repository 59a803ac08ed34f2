"""Time the heat solver, warm and with its cache emptied: `python benchmarks/heat.py`.

Each case runs at its usual size and with about ten times the nodes, with the peak of the memory
that it allocates. `--compile` also times the first call in a new process, with an empty cache of
compiled code and with a full one. Times are those of the processor, on one core.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc

import numpy as np

from fireworkbench.physics import fires, heat
from fireworkbench.physics.sections import Section

SLAB, SQUARE = Section.slab(200), Section.reinforced_rectangle(300, 300)
ENCASED = Section.fully_encased("HEB 160", 300, 300)
CASES = (  # name, section, minutes, the refinement that gives ten times the nodes, repeats
    ("200 mm slab, 120 min", SLAB, 120, 10, 200),
    ("300 mm square, 240 min", SQUARE, 240, 3.25, 10),
    ("Encased HEB 160, 120 min", ENCASED, 120, 3.2, 3),
)
FIRST_CALL = """
import time
from fireworkbench.physics import fires, heat
heat.slab_temperatures(fires.ISO834, [60], thickness=200, depths=[20])
print(f"{time.process_time():.1f} s")
"""


def measure(name: str, section: Section, minutes: int, repeats: int, **fineness: float) -> float:
    """Print a row for a field with a result each minute, meshed and solved afresh. Returns ms."""

    def run() -> heat.SectionField:
        heat.clear_cache()
        return heat.section_temperatures(fires.ISO834, np.arange(minutes + 1), section, **fineness)

    tracemalloc.start()
    field = run()
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    seconds = timeit.repeat(run, timer=time.process_time, number=1, repeat=repeats)
    median = 1000 * statistics.median(seconds)
    print(f"{name:36}{field.nodes:7}{field.steps:7}{median:12.2f}{peak:12.1f}", end="")
    return median


def natural_fires(name: str, section: Section, refinement: float, count: int = 50) -> None:
    """The cost of one more fire on a mesh that is already made."""
    rng, times = np.random.default_rng(0), np.arange(0, 241, 5)
    rooms = zip(rng.uniform(0.03, 0.12, count), rng.uniform(100, 300, count), strict=True)
    gases = [fires.Parametric(o, fire_load=load, thermal_inertia=1500) for o, load in rooms]
    start = time.process_time()
    for gas in gases:
        heat.section_temperatures(gas, times, section, refinement=refinement)
    each = 1000 * (time.process_time() - start) / count
    print(f"{name}, refinement {refinement:g}: {each:.2f} ms for each natural fire")


def main() -> None:
    heat.section_temperatures(fires.ISO834, [1], SLAB)
    print(f"{'Case':36}{'nodes':>7}{'steps':>7}{'median, ms':>12}{'memory, MB':>12}")
    for name, section, minutes, finer, repeats in CASES:
        usual = measure(name, section, minutes, repeats)
        kinds = {"equal accuracy in time": 1.0}
        if section is not ENCASED:  # it would take a minute
            kinds["shorter steps too"] = finer
        for label, steps in kinds.items():
            print(flush=True)
            fineness = {"refinement": finer, "time_refinement": steps}
            cost = measure(f"  10× nodes, {label}", section, minutes, 1 + repeats // 10, **fineness)
            print(f"{cost / usual:6.0f}×", end="")
        print()
    for name, section in (("Slab", SLAB), ("Square", SQUARE)):
        for refinement in (1, 0.5):
            natural_fires(name, section, refinement)
    if "--compile" in sys.argv:
        with tempfile.TemporaryDirectory() as cache:
            environment = os.environ | {"NUMBA_CACHE_DIR": cache}
            for name in ("First call, compiling", "First call, compiled before"):
                print(name, end=": ", flush=True)
                subprocess.run([sys.executable, "-c", FIRST_CALL], env=environment, check=True)


if __name__ == "__main__":
    main()
