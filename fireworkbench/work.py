"""Long work: where its blocks run, how it reports progress and how it is stopped."""

import os
import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from contextvars import Context, ContextVar, copy_context
from functools import cache
from itertools import chain, islice
from pathlib import Path
from typing import Any, TypeVar

from fireworkbench._checkpoint import Checkpoint
from fireworkbench._errors import InputError, collect_notices, warn_validity

__all__ = ["checkpointing", "map_blocks", "report_progress", "running_on", "watching"]

_Item = TypeVar("_Item")
_Out = TypeVar("_Out")
_Watcher = Callable[[float | None, str], None]

_watcher: ContextVar[_Watcher | None] = ContextVar("watcher", default=None)
_executor: ContextVar[Executor | None] = ContextVar("executor", default=None)
_checkpoint: ContextVar[Checkpoint | None] = ContextVar("checkpoint", default=None)
_in_block: ContextVar[bool] = ContextVar("in_block", default=False)


@contextmanager
def watching(watcher: _Watcher) -> Iterator[None]:
    """Call `watcher(fraction, text)` as the enclosed work goes on. It stops the work by raising."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report_progress(fraction: float | None = None, text: str = "") -> None:
    """Tell the watcher how far the work is, and let it cancel. `None` means "still going"."""
    if (watcher := _watcher.get()) is not None:
        watcher(fraction, text)


@contextmanager
def running_on(executor: Executor | None) -> Iterator[None]:
    """Make `executor` the default for the enclosed work."""
    token = _executor.set(executor)
    try:
        yield
    finally:
        _executor.reset(token)


@contextmanager
def checkpointing(path: str | os.PathLike[str], key: str) -> Iterator[int]:
    """Keep the finished blocks of the enclosed work in a file, and take up any that it holds.

    `key` stands for the inputs: blocks kept under another key are not used. This gives the number
    of blocks taken up. The file is removed when the work ends without an error.
    """
    checkpoint = Checkpoint(Path(path), key)
    token = _checkpoint.set(checkpoint)
    try:
        yield checkpoint.resumed
    except KeyboardInterrupt:
        checkpoint.write()
        raise
    except Exception:
        if checkpoint.path.exists():  # a long run, which may have lost its cluster
            checkpoint.write()
        raise
    else:
        checkpoint.path.unlink(missing_ok=True)
    finally:
        _checkpoint.reset(token)


def _cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


@cache
def _local_pool(process: int) -> ThreadPoolExecutor:
    """One for each process, since a forked one inherits the pool without its threads."""
    return ThreadPoolExecutor(_cores(), thread_name_prefix="fireworkbench")


def end_local_threads() -> None:
    """End this process's worker threads, as before a fork. Later work starts new ones."""
    _local_pool(os.getpid()).shutdown()
    _local_pool.cache_clear()


def _workers(pool: Any) -> int:
    client = getattr(pool, "_client", pool)  # Dask's executor, or its client itself
    if hasattr(client, "nthreads"):
        return max(sum(client.nthreads().values()), 1)
    return getattr(pool, "_max_workers", None) or _cores()


def _run_block(
    function: Callable[[_Item], _Out], item: _Item, alone: bool = False
) -> tuple[_Out, list[str]]:
    """Run this in a context of its own. A block that is `alone` may use the other cores."""
    _in_block.set(_in_block.get() or not alone)
    _checkpoint.set(None)
    with collect_notices() as notices:
        return function(item), notices


def _run_pickled(work: bytes) -> tuple[Any, list[str]]:
    """In a worker process, which may have been forked with the caller's watcher in force."""
    return Context().run(_run_block, *pickle.loads(work))


def _computed(
    function: Callable[[_Item], _Out], items: Iterator[_Item], pool: Executor | None
) -> Generator[tuple[_Out, list[str]], None, None]:
    if pool is None:
        first = list(islice(items, 2))
        items = chain(first, items)
        if _in_block.get() or len(first) < 2 or _cores() == 1:
            for item in items:
                report_progress()
                yield copy_context().run(_run_block, function, item, len(first) < 2)
            return
        pool = _local_pool(os.getpid())
    pending: deque[Future[tuple[_Out, list[str]]]] = deque()
    in_flight = 2 * _workers(pool)
    try:
        for item in items:
            report_progress()
            if isinstance(pool, ThreadPoolExecutor):
                pending.append(pool.submit(copy_context().run, _run_block, function, item))
            else:
                import cloudpickle  # A limit state is often a lambda, which `pickle` refuses.

                pending.append(pool.submit(_run_pickled, cloudpickle.dumps((function, item))))
            if len(pending) >= in_flight:
                yield pending.popleft().result()
        while pending:
            report_progress()
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()


def map_blocks(
    function: Callable[[_Item], _Out],
    items: Iterable[_Item],
    executor: Executor | None = None,
    *,
    local: bool = False,
    keep: str = "",
) -> Iterator[_Out]:
    """Yield `function(item)` for each item, in order, with a bounded number in flight.

    The default executor is the one of `running_on`, else threads on the local cores. `local`
    asks for those threads in any case, for blocks that share large arrays. Blocks started from
    inside a block run in place, so that nested work cannot deadlock. `keep` is a label for blocks
    whose results are plain JSON data, and lets `checkpointing` store them.
    """
    if executor is not None and not hasattr(executor, "submit"):
        wanted = "a concurrent.futures executor, or None for the local cores"
        raise InputError(f"executor is {executor!r:.60}; it must be {wanted}.", "executor")
    pool = None if _in_block.get() else executor or (None if local else _executor.get())
    checkpoint = _checkpoint.get() if keep else None
    name, finished = checkpoint.begin(keep) if checkpoint else ("", [])
    with closing(_computed(function, islice(items, len(finished), None), pool)) as computed:
        for index, (result, notices) in enumerate(chain(finished, computed)):
            if checkpoint and index >= len(finished):
                checkpoint.add(name, index, result, notices)
            for notice in notices:
                warn_validity(notice)
            yield result
