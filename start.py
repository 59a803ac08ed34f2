"""Set fireworkbench up in .venv and start it. This needs nothing but Python 3.11 or later.

    python start.py              the dashboards
    python start.py lab          the same notebooks in JupyterLab
    python start.py test [...]   every test, or those that the arguments for pytest choose
    python start.py --help       everything else

An older Python has to get as far as the message that says so, so the syntax here is plain.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


class SetupError(Exception):
    pass


def succeeds(*command: object, quiet: bool = False) -> bool:
    # Progress goes to stderr, which leaves stdout to results such as those of `run --json`.
    output = subprocess.DEVNULL if quiet else 2
    try:
        return subprocess.call(list(map(str, command)), stdout=output, stderr=output) == 0
    except OSError:
        return False


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def fingerprint(*files: Path) -> str:
    """Changes with these files, and when the checkout is moved."""
    digest = hashlib.sha256(os.fsencode(ROOT))
    for file in files:
        digest.update(file.read_bytes())
    return digest.hexdigest()


def stamp(step: str) -> Path:
    """Written only when a step has finished, so one that was cut short is done again."""
    return VENV / f"fireworkbench-{step}"


def is_done(step: str, state: str) -> bool:
    return stamp(step).is_file() and stamp(step).read_bytes() == state.encode()


def make_environment() -> None:
    """Keep a sound .venv, with whatever the user has added to it. Replace a broken one."""
    probe = f"import sys, pip; sys.exit(sys.version_info < {OLDEST_PYTHON})"
    if succeeds(PYTHON, "-c", probe, quiet=True):
        return
    say(f"Making {VENV}")
    shutil.rmtree(VENV, ignore_errors=True)
    if not succeeds(sys.executable, "-m", "venv", VENV):
        raise SetupError(f"Could not make {VENV}. On Debian or Ubuntu, install python3-venv.")


def install(for_tests: bool) -> None:
    state = fingerprint(ROOT / "pyproject.toml")
    steps = ["installed", "installed-test"] if for_tests else ["installed"]
    if all(is_done(step, state) for step in steps) and succeeds(PYTHON, "-c", "", quiet=True):
        return
    make_environment()
    say("Installing fireworkbench and what it needs. The first time, this takes a few minutes.")
    wanted = f"{ROOT}[test]" if for_tests else ROOT
    # A pip that is stopped can leave half a package, which it would then take for a whole one.
    begun = [stamp(f"{step}-in-part") for step in steps]
    repair = ["--force-reinstall"] if any(mark.exists() for mark in begun) else []
    begun[-1].touch()
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--quiet"]
    if not succeeds(*pip, *repair, "--editable", wanted):
        raise SetupError("The installation failed; see above. Check the network and start again.")
    for step, mark in zip(steps, begun, strict=True):
        mark.unlink(missing_ok=True)
        stamp(step).write_bytes(state.encode())


def compile_solvers() -> None:
    sources = sorted((ROOT / "fireworkbench").rglob("*.py"))
    state = fingerprint(ROOT / "pyproject.toml", *sources)
    if is_done("compiled", state):
        return
    if succeeds(PYTHON, "-m", "fireworkbench", "compile"):
        stamp("compiled").write_bytes(state.encode())
    else:
        say("The solvers were not compiled. Each will try again when it is first used.")


def test_command(arguments: list[str]) -> list[str]:
    # tests/scheduling.py makes the groups. A later -n overrides this one.
    return ["-m", "pytest", "-n", "2", "--dist", "loadgroup", "--no-loadscope-reorder", *arguments]


def hand_over(arguments: list[str]) -> int:
    """Become the environment's Python, so that Ctrl-C and the exit status are its own."""
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows has no true exec. It sends Ctrl-C to both processes, and the child deals with it.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        say(f"fireworkbench needs Python 3.11 or later; this is {sys.version.split()[0]}.")
        return 1
    testing = arguments[:1] == ["test"]
    try:
        install(for_tests=testing)
        if not {"-h", "--help", "--version", "compile"}.intersection(arguments):
            compile_solvers()
    except (SetupError, OSError) as error:
        say(f"start.py: {error}")
        return 1
    except KeyboardInterrupt:
        say("Interrupted. Start again to finish setting up.")
        return 130
    if testing:
        os.chdir(ROOT)
        return hand_over(test_command(arguments[1:]))
    return hand_over(["-m", "fireworkbench", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
