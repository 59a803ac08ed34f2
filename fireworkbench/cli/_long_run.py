"""What surrounds a run on the command line: its cluster, its checkpoint and its progress bar."""

import argparse
import hashlib
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager

from fireworkbench import __version__, work
from fireworkbench._errors import InputError
from fireworkbench.cli._console import progress_bar

_PATIENCE = 10  # s, for a scheduler to answer and again for its first worker


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        message = "--scheduler needs Dask: install fireworkbench[cluster]."
        raise InputError(message, "scheduler") from None
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        message = f"--scheduler is {address!r}, where no Dask scheduler answers ({error})."
        raise InputError(message, "scheduler") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise InputError(f"The scheduler at {address} has no workers.", "scheduler") from None

        def version() -> str:
            try:
                return str(__import__("fireworkbench").__version__)
            except ImportError:
                return "none"

        if others := set(client.run(version, on_error="ignore").values()) - {__version__}:
            message = f"Every worker needs fireworkbench {__version__}; one has {others.pop()}."
            raise InputError(message, "scheduler")
        yield client.get_executor(pure=False)


@contextmanager
def _terminated_as_interrupted() -> Iterator[None]:
    """A batch queue ends a job with SIGTERM, and that should keep its progress as Ctrl-C does."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


@contextmanager
def long_run(args: argparse.Namespace, *inputs: bytes) -> Iterator[None]:
    """A checkpoint is taken up only by the same `inputs` and the same version."""
    key = hashlib.sha256(b"\0".join([__version__.encode(), *inputs])).hexdigest()
    path = args.checkpoint or args.file.with_name(args.file.name + ".checkpoint")
    try:
        with ExitStack() as stack:
            stack.enter_context(_terminated_as_interrupted())
            if args.scheduler:
                stack.enter_context(work.running_on(stack.enter_context(_cluster(args.scheduler))))
            writable = args.file.is_file() and os.access(path.parent, os.W_OK)
            if (args.checkpoint or writable) and stack.enter_context(work.checkpointing(path, key)):
                print(f"Resuming from {path}.", file=sys.stderr)
            stack.enter_context(progress_bar())
            yield
    except KeyboardInterrupt:
        advice = f"Run the same command to resume from {path}." if path.exists() else ""
        raise KeyboardInterrupt(advice) from None
