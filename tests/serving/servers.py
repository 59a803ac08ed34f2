"""Real `fireworkbench` processes on loopback, and small notebooks for them to serve."""

import base64
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

PATIENCE = 120  # seconds; nothing takes this long unless it is broken
SCREEN = {"width": 1366, "height": 768}  # a projector
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--disable-gpu",  # or a graphics card is emulated, at great cost
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",  # offline on any machine
]
_CHROMIUMS = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
]
_KERNELS = {"ipykernel_launcher", "fireworkbench._serving.page_kernel"}
_WARM = "fireworkbench._serving.warm_process"


def _leads_session(process):
    with suppress(ProcessLookupError):
        return os.getsid(process.pid) == process.pid
    return False


def needed(what, *candidates):
    """The path of a program. Without it a test is skipped, except in CI, where it fails."""
    found = [path for name in candidates if name and (path := shutil.which(name))]
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed.")
    return found[0]


def chromium():
    return needed("Chromium (or set CHROMIUM to its path)", os.environ.get("CHROMIUM"), *_CHROMIUMS)


def until(condition, what, pause=time.sleep):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        pause(0.05)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def client():
    """Fetches as a new browser would: with cookies, and past any proxy."""
    return build_opener(ProxyHandler({}), HTTPCookieProcessor())


class Server:
    """`fireworkbench ARGUMENTS` on a free port, with none of the user's Jupyter settings."""

    def __init__(self, *arguments, env=None):
        self._home = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        home = Path(self._home.name)
        self._log = home / "log"
        own = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
        port = free_port() if "lab" in arguments else 0
        command = [sys.executable, "-m", "fireworkbench", *map(str, arguments)]
        with self._log.open("wb") as log:
            self.process = psutil.Popen(
                [*command, "--no-browser", f"--port={port}"],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env={**os.environ, "FIREWORKBENCH_TOKEN": "", **own, **(env or {})},
            )
        try:
            self.address = self.wait_for(r"http://127\.0\.0\.1:\d+\S*(?=\s)")
        except BaseException:
            self.stop()
            raise
        parts = urlsplit(self.address)
        self.port, self._query = parts.port, f"?{parts.query}" if parts.query else ""
        self._is_lab = "lab" in arguments
        self.url = f"http://127.0.0.1:{self.port}{'/' if self._is_lab else parts.path}"

    @property
    def log(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def wait_for(self, pattern):
        def printed():
            assert self.process.poll() is None, self.log
            return re.search(pattern, self.log)

        return until(printed, f"the server to print {pattern}")[0]

    def page(self, notebook):
        """The address of a notebook, given without its ending. JupyterLab's has the token."""
        if self._is_lab:
            # In a shared workspace, the tab of an earlier test would open too, and take commands.
            return f"{self.url}lab/workspaces/{notebook}/tree/{notebook}.ipynb{self._query}"
        return f"{self.url}voila/render/{notebook}.ipynb"

    def kernels(self):
        """Those started in the ordinary way, and those forked from the warm process."""
        found = []
        for child in self.process.children(recursive=True):
            with suppress(psutil.Error):
                command = child.cmdline()
                is_forked = _WARM in command and _WARM in child.parent().cmdline()
                # A kernel has a session of its own, which a trial fork does not.
                if _KERNELS.intersection(command) or (is_forked and _leads_session(child)):
                    found.append(child)
        return found

    def warm_processes(self):
        return [child for child in self.process.children() if _WARM in child.cmdline()]

    def stop(self):
        if self.process.poll() is None:
            children = self.process.children(recursive=True)
            self.process.terminate()
            for straggler in psutil.wait_procs([self.process, *children], timeout=20)[1]:
                straggler.kill()
        self._home.cleanup()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()


_PIXEL = "R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="
_FACTS = """
import os, sys
print("pid", os.getpid(), "served", os.getenv("FIREWORKBENCH_SERVED"), "prefix", sys.prefix)
print("environment", [v for k, v in os.environ.items() if k.startswith(("VOILA", "FIRE", "QUERY"))])
"""
_ECHO = """

import ipywidgets as widgets
from fireworkbench._query import on_query

heard, echo, size = widgets.Label("no query yet"), widgets.Label(), widgets.Label()
text, chooser = widgets.Text(description="Say"), widgets.FileUpload()
formula = widgets.HTMLMath("$x^2$")
text.observe(lambda change: setattr(echo, "value", f"You said {change.new}"), "value")
chooser.observe(lambda file: setattr(size, "value", f"{len(file.new[0].content)} bytes"), "value")
on_query(lambda query: setattr(heard, "value", f"query [{query}]"))
widgets.VBox([heard, text, echo, chooser, size, formula])
"""


def write_notebook(path, *cells):
    # The kernel that it names does not exist, which must not matter.
    elsewhere = {"name": "someone-elses", "display_name": "Other", "language": "python"}
    nbformat.write(new_notebook(cells=list(cells), metadata={"kernelspec": elsewhere}), path)


def small_notebooks(folder):
    """An index of prose, and `echo`, which repeats its query, its text box and a file's size."""
    (folder / "images").mkdir(parents=True)
    (folder / "images" / "dot.gif").write_bytes(base64.b64decode(_PIXEL))
    index = '# Welcome\n\n$\\beta = 3.8$ <img alt="dot" src="images/dot.gif"> [Echo](echo.ipynb)'
    write_notebook(folder / "index.ipynb", new_markdown_cell(index))
    check = new_code_cell("print('headline')", metadata={"tags": ["check"]})
    write_notebook(folder / "echo.ipynb", new_code_cell(_FACTS), check, new_code_cell(_ECHO))
    return folder
