"""Work on a thread, so that the page stays alive. A newer job supersedes the running one."""

import atexit
import threading
import time
import weakref
from collections.abc import Callable
from dataclasses import dataclass, field

THREAD_NAME = "panel"
_runners: "weakref.WeakSet[Runner]" = weakref.WeakSet()


def join_threads(timeout: float | None = None) -> None:
    for thread in threading.enumerate():
        if thread.name == THREAD_NAME:
            thread.join(timeout)


@atexit.register
def _stop_all() -> None:
    """Python aborts if it ends while a thread is drawing, inside Matplotlib's compiled code."""
    for runner in list(_runners):
        runner.stop()
    join_threads(2)


class Cancelled(BaseException):
    """Unwinds a job. It is no `Exception`, so that no handler on the way takes it for a fault."""


@dataclass
class Job:
    work: Callable[["Job"], None]
    stopped: threading.Event = field(default_factory=threading.Event)

    def check(self) -> None:
        if self.stopped.is_set():
            raise Cancelled


class Runner:
    """Runs one job at a time. Of those that wait, only the newest is kept."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._newest: Job | None = None
        self._waiting: Job | None = None
        self._working = False
        _runners.add(self)

    def start(self, work: Callable[[Job], None]) -> None:
        with self._lock:
            if self._newest is not None:
                self._newest.stopped.set()
            self._newest = self._waiting = Job(work)
            if not self._working:
                self._working = True
                threading.Thread(target=self._work, daemon=True, name=THREAD_NAME).start()

    def stop(self) -> None:
        with self._lock:
            self._waiting = None
            if self._newest is not None:
                self._newest.stopped.set()

    def _work(self) -> None:
        while True:
            with self._lock:
                job, self._waiting = self._waiting, None
                if job is None:
                    self._working = False
                    return
            try:
                job.work(job)
            except Cancelled:
                continue
            except BaseException:
                with self._lock:
                    self._working = False
                raise


class Delayed:
    """An action that is done once, `seconds` after the last of a run of calls to `start`."""

    def __init__(self, seconds: float, action: Callable[[], None]) -> None:
        self._seconds, self._action = seconds, action
        self._lock = threading.Lock()
        self._due: float | None = None

    def start(self) -> None:
        with self._lock:
            waiting, self._due = self._due is not None, time.monotonic() + self._seconds
        if not waiting:
            threading.Thread(target=self._wait, daemon=True, name=THREAD_NAME).start()

    def _wait(self) -> None:
        while True:
            with self._lock:
                left = (self._due or 0) - time.monotonic()
                if left <= 0:
                    self._due = None
                    break
            time.sleep(left)
        self._action()
