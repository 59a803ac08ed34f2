"""Time `assess` and `design` for each kind of member: `python -m benchmarks.assessment`.

The fire is the random natural fire of the default office, and all default variables are random.
The solvers are loaded first. Each repeat has a new seed and starts with no cached temperatures.
"""

import statistics
import time

from fireworkbench.answers import final
from fireworkbench.physics import heat
from fireworkbench.studies.your_member import Case, assess_member
from fireworkbench.studies.your_member._case_kinds import KINDS


def seconds(case: Case) -> tuple[float, float]:
    """To the first estimate, and from there to the final answer with its words and charts."""
    heat.clear_cache()
    start, stages = time.perf_counter(), assess_member(case)
    next(stages).answer()
    first = time.perf_counter()
    final(stages).answer()
    return first - start, time.perf_counter() - first


def main() -> None:
    print("| Member | First estimate | Final answer | In a room of 1000 m² | Solved for its size |")
    for kind in KINDS:
        case = Case(member=kind)
        seconds(case.replace(samples=200))
        runs = [seconds(case.replace(seed=seed)) for seed in (1, 2, 3)]
        first, finished = map(statistics.median, zip(*runs, strict=True))
        large = seconds(case.replace(room_length=50, room_width=20, window_width=70))[1]
        solved = sum(seconds(case.replace(solve_for="size")))
        cells = " | ".join(f"{value:.2f} s" for value in (first, finished, large, solved))
        print(f"| {kind} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
