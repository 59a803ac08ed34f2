"""The process from which kernels are forked. It never sees a visitor's input itself.

It reads and writes one line of JSON at a time on a socket from the server. It first says whether
it can be forked, and then answers each request with the process id of a new kernel.
"""

import gc
import json
import os
import signal
import socket
import sys
import threading
from pathlib import Path
from typing import Any, TextIO

from fireworkbench._serving.rehearsal import prepare

_THREAD_SECONDS = 10  # for a thread that has finished its work to end


def _obstacle() -> str:
    """Why it is unsafe to fork, if it is. A lock that another thread holds would stay locked."""
    for thread in threading.enumerate():
        if thread is not threading.current_thread():
            thread.join(_THREAD_SECONDS)
            if thread.is_alive():
                return f"the thread {thread.name!r} is still running"
    return "a library has started threads of its own" if _has_native_threads() else ""


def _has_native_threads() -> bool:
    # OpenBLAS ends its threads at a fork, and starts them again when it needs them.
    if (child := os.fork()) == 0:
        os._exit(0)
    os.waitpid(child, 0)
    return len(list(Path("/proc/self/task").iterdir())) > 1


def _say(server: TextIO, **message: Any) -> None:
    print(json.dumps(message), file=server, flush=True)


def _fork_on_request(connection: socket.socket) -> dict[str, Any] | None:
    """Returns in each child with its request, and in the parent when the server has gone."""
    with connection, connection.makefile("r") as requests, connection.makefile("w") as server:
        obstacle = _obstacle()
        _say(server, obstacle=obstacle)
        if obstacle:
            return None
        # A collection writes to every object that it visits, which would copy the shared memory.
        gc.collect()
        gc.freeze()
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # the system clears ended kernels away
        for line in requests:
            if (child := os.fork()) == 0:
                return json.loads(line)
            _say(server, pid=child)
    return None


def _become_kernel(request: dict[str, Any], parent: int) -> None:
    from fireworkbench._serving import page_kernel

    os.setsid()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.chdir(request["folder"])
    os.environ.clear()
    os.environ.update(request["environment"])
    if numpy_random := sys.modules.get("numpy.random"):
        numpy_random.seed()  # Python's own `random` takes a new seed at every fork
    page_kernel.run([*request["arguments"], f"--IPKernelApp.parent_handle={parent}"])


def main(descriptor: str, folder: str) -> None:
    own_id = os.getpid()
    # A kernel sets this as it starts, which is too late if Matplotlib is already imported.
    if not os.environ.get("MPLBACKEND"):
        os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
    prepare(Path(folder))
    try:
        request = _fork_on_request(socket.socket(fileno=int(descriptor)))
    except ConnectionError:
        return  # the server has gone
    if request is not None:
        _become_kernel(request, own_id)


if __name__ == "__main__":
    main(*sys.argv[1:])
