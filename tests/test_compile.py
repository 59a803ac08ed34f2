"""`fireworkbench compile` leaves nothing to compile, and compiled code needs no writable folder."""

import json
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

from fireworkbench import _compile

PACKAGE = Path(__file__).parents[1] / "fireworkbench"

# A function is covered if it was called, or if a compiled function that is covered names it.
_SURVEY = """
import importlib, json, sys
from inspect import ismodule
from numba.core.dispatcher import Dispatcher
from fireworkbench._compile import load_everything

load_everything()
modules = [importlib.import_module(name) for name in sys.argv[1:]]
found = {f for module in modules for f in vars(module).values() if isinstance(f, Dispatcher)}
called = [function for function in found if function.signatures]
covered, waiting = set(), called[:]
while waiting:
    function = waiting.pop()
    covered.add(function)
    names = function.py_func.__code__.co_names
    named = [function.py_func.__globals__.get(name) for name in names]
    named += [getattr(m, name, None) for m in named if ismodule(m) for name in names]
    waiting += [f for f in named if isinstance(f, Dispatcher) and f not in covered]

def names_of(functions):
    return sorted(f"{function.py_func.__module__}.{function.__name__}" for function in functions)

inner = {f for f in found if f.targetoptions.get("no_cpython_wrapper")}
forgetful = [f for f in called if f not in inner and f.stats.cache_path is None]
print(json.dumps([names_of(called), names_of(found - covered), names_of(forgetful)]))
"""


def modules_with_compiled_code():
    for path in PACKAGE.rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        if "njit" in source or "numba" in source or path.stem.endswith("_kernel"):
            yield ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)


def test_compile_covers_every_compiled_function():
    modules = [name for name in modules_with_compiled_code() if "._serving." not in name]
    printed = subprocess.check_output([sys.executable, "-c", _SURVEY, *modules], text=True)
    called, missed, not_kept_on_disk = json.loads(printed.splitlines()[-1])
    assert any(".heat." in name for name in called)
    assert missed == [], "Call these in the PARTS of their package's _compiling.py."
    assert not_kept_on_disk == []


def test_a_part_that_fails_in_another_process_fails_the_command(monkeypatch):
    monkeypatch.setattr(_compile, "_parts", lambda: [os.getpid, partial(int, "a fault")])
    with pytest.raises(ValueError, match="a fault"):
        _compile.compile_everything()


def test_all_code_that_is_kept_on_disk_goes_through_cached_njit():
    sources = {path.name: path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py")}
    assert [name for name, source in sources.items() if "cache=True" in source] == ["_jit.py"]


_SOLVER = """
from fireworkbench._jit import cached_njit

@cached_njit()
def double(x):
    return 2 * x

@cached_njit()
def unused(x):
    return x

print(double(21), double.stats.cache_path)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="The home folder is set as on Linux")
@pytest.mark.parametrize("others_may_write", [False, True])
def test_a_read_only_installation_runs_with_one_message(tmp_path, others_may_write):
    # A file where a folder should be stops even the superuser from writing.
    (tmp_path / "__pycache__").touch()
    (tmp_path / "home").touch()
    (tmp_path / "solver.py").write_text(_SOLVER)
    fallback = tmp_path / f"fireworkbench-compiled-{os.getuid()}"
    if others_may_write:
        fallback.mkdir()
        fallback.chmod(0o777)
    home = str(tmp_path / "home")
    places = {"HOME": home, "XDG_CACHE_HOME": home, "NUMBA_CACHE_DIR": "", "TMPDIR": str(tmp_path)}
    command = [sys.executable, tmp_path / "solver.py"]
    run = subprocess.run(command, env=os.environ | places, capture_output=True, text=True)
    answer, kept_in = run.stdout.split()
    assert answer == "42"
    assert kept_in == "None" if others_may_write else kept_in.startswith(str(fallback))
    (message,) = run.stderr.splitlines()
    assert "NUMBA_CACHE_DIR" in message
