"""What `fireworkbench compile` does: compile every function that Numba runs.

A package with such functions has a module `_compiling`. Its `PARTS` are functions which, between
them, call each compiled function once on a small case.
"""

import compileall
import os
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path


def _parts() -> list[Callable[[], None]]:
    sources = sorted(Path(__file__).parent.glob("*/_compiling.py"))
    modules = [import_module(f"{__package__}.{path.parent.name}._compiling") for path in sources]
    return [part for module in modules for part in module.PARTS]


def compile_everything() -> None:
    """Write all machine code to disk, using every core."""
    # Python keeps no bytecode by itself if PYTHONDONTWRITEBYTECODE is set, as in many containers.
    compileall.compile_dir(Path(__file__).parent, quiet=2)
    parts = _parts()
    processes = min(os.cpu_count() or 1, len(parts))
    with ProcessPoolExecutor(processes, get_context("spawn")) as pool:
        for done in [pool.submit(part) for part in parts]:
            done.result()


def load_everything() -> None:
    """Bring all machine code into this process. What is not on disk is compiled."""
    for part in _parts():
        part()
