"""Time 20,000 samples of `time_equivalence` on one core: `python -m benchmarks.time_equivalence`.

The first room is the standard office of SFEPRAPY. This needs Linux.
"""

import os

from benchmarks.peer_side import timed
from fireworkbench._errors import collect_notices
from fireworkbench.assessment import Compartment, time_equivalence

OFFICE = Compartment(31.25, 16, 3.1, window_width=72, window_height=2.8, thermal_inertia=720)
SMALL = Compartment(8, 6, 3.1, window_width=6, window_height=1.8)
JOBS = {
    "Standard office": lambda: time_equivalence(OFFICE),
    "Standard office, iTFM": lambda: time_equivalence(OFFICE, travelling="itfm"),
    "Small office": lambda: time_equivalence(SMALL),
}


def main() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for title, job in JOBS.items():
        with collect_notices():
            job()
            seconds, result = timed(job)
        print(f"{title:24}{seconds:6.2f} s   {result}")


if __name__ == "__main__":
    main()
