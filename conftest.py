"""Plugins that notebooks need too: the solutions of coding tasks, and the sharing of work."""

import gc
import os

# The workers already use every core, and the idle threads of BLAS wait in a busy loop.
os.environ.setdefault("OMP_NUM_THREADS", "1")

pytest_plugins = ["tests.lessons.coding_tasks", "tests.scheduling"]


def pytest_collection_finish():
    gc.freeze()  # or every collection of garbage would visit all the modules and tests again
