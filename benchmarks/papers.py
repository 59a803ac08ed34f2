"""Time the studies that took the papers hours, on all cores: `python -m benchmarks.papers`.

The solvers are compiled and loaded first. Each repeat has a new seed, so none reuses samples.
"""

import statistics
import time
import tracemalloc
from collections.abc import Callable

import numpy as np

from fireworkbench._errors import collect_notices
from fireworkbench.physics import heat
from fireworkbench.studies import composite_column, rc_column, steel_column

HOURS = np.arange(0, 241.0, 30)


def steel(seed: int, scale: int) -> object:
    times, samples = np.arange(0, 181.0, 5), 10_000 * scale
    case = steel_column.Case()
    return steel_column.failure_curve(case, times, method="monte_carlo", samples=samples, seed=seed)


def concrete(seed: int, scale: int) -> object:
    return rc_column.reliability_curve(rc_column.Case(), np.linspace(0, 240, 9 * scale), seed=seed)


def composite(seed: int, scale: int) -> object:
    heat.clear_cache()
    case = composite_column.Case()
    return composite_column.fire_resistance_times(case, samples=1500 * scale, seed=seed)


def measure(title: str, job: Callable[[int, int], object]) -> None:
    job(0, 1)
    for scale, seeds in ((1, range(1, 6)), (10, range(6, 7))):
        seconds = []
        for seed in seeds:
            start = time.perf_counter()
            job(seed, scale)
            seconds.append(time.perf_counter() - start)
        tracemalloc.start()
        job(100 + scale, scale)
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        name = title if scale == 1 else "  ten times that"
        print(f"{name:48}{statistics.median(seconds):8.2f} s{peak:8.0f} MB", flush=True)


if __name__ == "__main__":
    with collect_notices():
        measure("Guo and Jeffers: 10,000 samples, the P_f curve", steel)
        measure("Eamon and Jensen: β at nine times", concrete)
        measure("Composite column: 1,500 samples to failure", composite)
