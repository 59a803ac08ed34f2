"""A kernel at rest gives its free memory back to the system.

The GNU C library keeps the memory of large arrays for the next ones. That makes a calculation
faster. But most kernels of a class are waiting, and together they would keep much that is unused.
"""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from functools import partial

_PAUSE = 1.0  # s between two readings of the processor time
_BUSY = 0.01  # s of processor time in one pause, above which the kernel is calculating


def _after_each_calculation(action: Callable[[], object]) -> None:
    """Do `action` once whenever the processor time has risen and then stopped rising."""
    was_busy = True  # with starting
    while True:
        before = time.process_time()
        time.sleep(_PAUSE)
        is_busy = time.process_time() - before > _BUSY
        if was_busy and not is_busy:
            action()
        was_busy = is_busy


def give_back_at_rest() -> None:
    """Start to watch this process. Nothing is done if its C library has no `malloc_trim`."""
    trim = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None
    if trim is not None:
        action = partial(trim, ctypes.c_size_t(0))
        threading.Thread(target=_after_each_calculation, args=[action], daemon=True).start()
