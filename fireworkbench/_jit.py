"""Numba's decorator for every function whose machine code is kept on disk."""

import logging
import os
import stat
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba


def cached_njit(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """`numba.njit(cache=True, **options)`, which also works in a read-only installation.

    Numba keeps machine code beside the source, or else in the user's home. If it can write to
    neither, it raises an error. The code then goes to a temporary folder, or is not kept.
    """

    def decorate(function: Callable[..., Any]) -> Any:
        try:
            return numba.njit(cache=True, **options)(function)
        except RuntimeError as error:
            if "cannot cache function" not in str(error):
                raise
        folder = _fallback_folder()
        if folder is None:
            return numba.njit(**options)(function)
        config: Any = numba.config
        usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            return numba.njit(cache=True, **options)(function)
        finally:
            config.CACHE_DIR = usual

    return decorate


@cache
def _fallback_folder() -> Path | None:
    """Where to keep machine code instead. The user is told once."""
    folder = _private_temporary_folder()
    outcome = f"are kept in {folder}" if folder else "are compiled again at each start"
    logging.getLogger(__name__).warning(
        "fireworkbench cannot write to its own folder or to your home folder, so the compiled"
        " solvers %s. To keep them in a lasting place, set NUMBA_CACHE_DIR to a folder of yours.",
        outcome,
    )
    return folder


def _private_temporary_folder() -> Path | None:
    """Code is loaded from this folder, so no other user may be able to write to it."""
    if not hasattr(os, "getuid"):
        return None
    try:
        folder = Path(tempfile.gettempdir()) / f"fireworkbench-compiled-{os.getuid()}"
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
    except OSError:
        return None
    is_own = stat.S_ISDIR(status.st_mode) and status.st_uid == os.getuid()
    is_private = stat.S_IMODE(status.st_mode) == 0o700
    return folder if is_own and is_private and os.access(folder, os.W_OK) else None
