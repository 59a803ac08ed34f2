"""The source files that a compiled function depends on."""

import ast
import inspect
import zlib
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])
_PACKAGE, _FOLDER = "fireworkbench.physics", Path(__file__).parent / "physics"


def _imported_files(source: Path) -> Iterator[Path]:
    """The modules of `physics` from which a file takes names."""
    for node in ast.walk(ast.parse(source.read_bytes())):
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith(_PACKAGE):
            place = _FOLDER.joinpath(*str(node.module).split(".")[2:])
            for alias in node.names:
                candidates = (
                    place.with_suffix(".py"),
                    place / f"{alias.name}.py",
                    place / "__init__.py",
                )
                yield next(file for file in candidates if file.exists())


@cache
def source_files(source: Path) -> frozenset[Path]:
    """A file, and every module of `physics` that it imports, directly or through others."""
    found, waiting = set(), [source]
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            waiting += _imported_files(file)
    return frozenset(found)


def keyed_on_sources(function: _Function) -> _Function:
    """Put a checksum of `source_files` into the name under which Numba caches the function.

    Numba notices a change to the function's own file only. It would go on running old machine
    code after an edit of a constant, a law or a named tuple in another file.
    """
    files = sorted(source_files(Path(inspect.getfile(function))))
    checksum = zlib.crc32(b"".join(file.read_bytes() for file in files))
    function.__qualname__ += f"_{checksum:08x}"
    return function
