"""The server as a browser first meets it, over plain HTTP on loopback."""

import json
import os
import platform
import re
import signal
import sys
import tempfile
import threading
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request

import psutil
import pytest
from nbformat.v4 import new_code_cell

from fireworkbench._serving.kernels import PageKernelManager, Visit
from fireworkbench._serving.server import connection_folder
from tests.serving.servers import Server, client, small_notebooks, until, write_notebook

TOKEN = "a-class-token"
only_on_linux = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux forks kernels")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    home = tmp_path_factory.mktemp("server")
    folder = small_notebooks(home / "notebooks")
    (folder / "more").mkdir()
    (folder / "marks.csv").write_text("1,2\n")
    write_notebook(folder / "more" / "faulty.ipynb", new_code_cell("private = 1 / 0"))
    write_notebook(folder / "more" / "slow.ipynb", new_code_cell("import time; time.sleep(900)"))
    # The user's own "python3" kernel is a program that does not exist.
    spec = home / "kernels" / "python3" / "kernel.json"
    spec.parent.mkdir(parents=True)
    spec.write_text(json.dumps({"argv": ["absent"], "display_name": "3", "language": "python"}))
    env = {"JUPYTER_PATH": str(home), "FIREWORKBENCH_TOKEN": TOKEN}
    with Server("--notebooks", folder, env=env) as started:
        started.folder = folder
        started.wait_for("preheated")
        yield started


@pytest.fixture
def visitor(server):
    opener = client()
    opener.open(server.address).close()
    return opener


def read(visitor, url):
    with visitor.open(url) as response:
        return response.read().decode()


def test_a_preheated_page_runs_on_our_python_and_hides_checks(server, visitor):
    (spare,) = server.kernels()  # the index, which is prose, has none
    html = read(visitor, f"{server.page('echo')}?token={TOKEN}")
    pid = int(re.search(r"pid (\d+)", html)[1])
    assert pid == spare.pid
    assert f"served 1 prefix {sys.prefix}" in html
    assert "headline" not in html
    assert "widgets.Label" not in html
    assert TOKEN not in html
    assert not re.search(r"(src|href)=.(https?:)?//", html)


def test_an_edit_shows_on_the_next_visit(server, visitor):
    until(lambda: len(server.kernels()) == 2, "the pool to refill")
    write_notebook(server.folder / "echo.ipynb", new_code_cell("print('second edition')"))
    assert "second edition" in read(visitor, server.page("echo"))


@pytest.mark.parametrize(
    "path", ["", "voila/render/echo.ipynb", "voila/files/images/dot.gif", "manual/"]
)
@pytest.mark.parametrize("query", ["", "?token=wrong"])
def test_nothing_is_shown_without_the_token(server, path, query):
    assert "needs a token" in read(client(), server.url + path + query)


def test_the_printed_address_leads_to_the_index(server):
    with client().open(server.address) as response:
        assert response.url == server.page("index")
        assert "Welcome" in response.read().decode()


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("voila/render/absent.ipynb", 404),
        ("voila/tree", 404),
        ("manual/pyproject.toml", 404),
        ("manual/docs/pictures.py", 404),
        ("voila/files/echo.ipynb", 403),
        ("voila/render/marks.csv", 403),
    ],
)
def test_only_pages_and_pictures_are_served(server, visitor, path, status):
    with pytest.raises(HTTPError) as refusal:
        visitor.open(server.url + path)
    assert refusal.value.code == status
    assert "See all pages" in refusal.value.read().decode()


def test_a_cell_that_fails_is_announced_without_its_code(server, visitor):
    html = read(visitor, server.page("more/faulty"))
    assert "The page stops here" in html
    assert "private" not in html
    assert "ZeroDivisionError" in server.log


def test_leaving_while_a_page_loads_ends_its_kernel(server, visitor):
    def slow_kernels():
        return [k for k in server.kernels() if k not in before and k.cwd().endswith("more")]

    before = server.kernels()
    with visitor.open(server.page("more/slow")):
        kernels = until(slow_kernels, "the kernel to start")
    assert psutil.wait_procs(kernels, timeout=60)[1] == []


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such signals")
@pytest.mark.parametrize(("name", "no_fork"), [("SIGINT", ""), ("SIGTERM", ""), ("SIGTERM", "1")])
def test_stopping_the_server_ends_every_kernel(tmp_path, name, no_fork):
    write_notebook(tmp_path / "slow one.ipynb", new_code_cell("import time; time.sleep(900)"))
    with Server("--notebooks", tmp_path, env={"FIREWORKBENCH_NO_FORK": no_fork}) as server:
        kernels = until(server.kernels, "preheating to start") + server.warm_processes()
        assert 'href="/voila/render/slow%20one.ipynb"' in read(client(), server.url)
        server.process.send_signal(getattr(signal, name))
        assert server.process.wait(60) == 0
        assert not any(kernel.is_running() for kernel in kernels)
        assert "Traceback" not in server.log


def test_a_page_starts_no_heartbeat_thread_which_could_miss_its_stop(tmp_path):
    manager = PageKernelManager(transport="ipc", ip=str(tmp_path / "k"), shell_port=1, iopub_port=2)
    kernel_client, before = manager.client(), set(threading.enumerate())
    kernel_client.start_channels()
    try:
        assert set(threading.enumerate()) <= before
    finally:
        kernel_client.stop_channels()


@pytest.mark.skipif(os.name == "nt", reason="Windows has no socket files")
def test_a_long_temporary_path_still_leaves_room_for_socket_files(tmp_path, monkeypatch):
    long = tmp_path / ("t" * 60)
    long.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(long))
    with connection_folder() as folder:
        assert len(f"{folder}/kernel-{'0' * 36}-ipc-5") <= 103  # the limit of macOS
        assert Path(folder).stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    ("connected", "seconds", "over"),
    [(False, 119, False), (False, 121, True), (True, 3599, False), (True, 3601, True)],
)
def test_a_visit_ends_when_it_is_cut_off_or_idle(connected, seconds, over):
    visit = Visit({"socket"} if connected else set(), last_seen=0, has_connected=True)
    assert visit.is_over(seconds, idle_seconds=3600) is over


def test_a_page_has_ten_minutes_to_load():
    loading = Visit(last_seen=0)
    assert [loading.is_over(seconds, idle_seconds=3600) for seconds in (599, 601)] == [False, True]


def test_a_page_that_uses_interact_opens(server, visitor):
    cell = "from ipywidgets import interact; interact(lambda x: print(x), x=3); sum(range(10**5))"
    cells = [new_code_cell(cell) for _ in range(20)]
    write_notebook(server.folder / "more" / "own.ipynb", *cells, new_code_cell("print(6 * 7007)"))
    assert "42042" in read(visitor, server.page("more/own"))


_FAULTS = """
import logging, threading, warnings
import ipywidgets as widgets

def callback(x):
    warnings.warn("Too hot.")  # the marking scheme
    return 1 / x  # the marking scheme

def logged():
    try:
        callback(0)
    except ZeroDivisionError:
        logging.getLogger("lesson").exception("It failed")

# Each fault makes the output that would carry its source to the browser.
from IPython.utils.capture import capture_output
shell, sent = get_ipython(), []
session, send = shell.displayhook.session, shell.displayhook.session.send
session.send = lambda socket, kind, content=None, *a, **k: sent.append(content)
with capture_output() as captured:
    widgets.interactive(callback, x=0).update()
    logged()
    thread = threading.Thread(target=callback, args=[0])
    thread.start()
    thread.join()
session.send = send
print(sent, captured.stdout, captured.stderr)
"""


def test_no_fault_in_a_callback_shows_its_source(server, visitor):
    write_notebook(server.folder / "more" / "faults.ipynb", new_code_cell(_FAULTS))
    html = read(visitor, server.page("more/faults"))
    assert "This part of the page failed" in html
    assert "UserWarning: Too hot." in html
    assert "marking scheme" not in html
    assert "marking scheme" in server.log


def test_the_manual_opens_from_a_link_in_a_notebook(server, visitor):
    with visitor.open(f"{server.url}voila/docs/solvers.md") as response:
        assert response.url == f"{server.url}manual/docs/solvers.md"
        html = response.read().decode()
    assert "<h1>The heat and fibre solvers</h1>" in html
    assert "<table>" in html
    assert 'href="/manual/docs/validation.md"' in html
    assert 'href="/manual/docs/solvers.md"' in read(visitor, f"{server.url}manual/")


def test_with_a_token_any_host_name_is_served(server):
    request = Request(f"{server.url}manual/?token={TOKEN}", headers={"Host": "fire.example.org"})
    assert "fireworkbench" in read(client(), request)


_OWN_STATE = """
import os, random
import numpy as np
from fireworkbench import reliability

print("had", getattr(reliability, "left_behind", "nothing"))
reliability.left_behind = os.environ["QUERY_STRING"]
print("drew", random.random(), np.random.random(), np.random.default_rng().random(), "end")
print("parent", os.getppid(), "query", os.environ["QUERY_STRING"])
"""


@pytest.fixture(scope="module")
def open_server(tmp_path_factory):
    """A server without a token, as it is by default."""
    folder = tmp_path_factory.mktemp("open")
    write_notebook(folder / "own.ipynb", new_code_cell(_OWN_STATE))
    with Server("--notebooks", folder, "--no-preheat", "--allow-host=Fire.example.org") as started:
        started.wait_for("server is ready")
        yield started


@pytest.mark.parametrize("path", ["", "voila/static/voila.js", "voila/query/1", "api/kernels/1"])
def test_without_a_token_another_host_name_is_refused(open_server, path):
    with pytest.raises(HTTPError) as refusal:
        client().open(Request(open_server.url + path, headers={"Host": "other.example.org:8866"}))
    assert refusal.value.code == 403
    assert "--allow-host" in refusal.value.read().decode()


@pytest.mark.parametrize("host", ["localhost:8866", "[::1]:8866", "fire.example.org:8443"])
def test_this_machine_and_an_allowed_name_are_served(open_server, host):
    assert "own.ipynb" in read(client(), Request(open_server.url, headers={"Host": host}))


@only_on_linux
def test_forked_kernels_share_neither_inputs_nor_random_numbers(open_server):
    (warm,) = open_server.warm_processes()
    pages = [read(client(), f"{open_server.page('own')}?visitor={n}") for n in range(2)]
    for number, html in enumerate(pages):
        assert f"parent {warm.pid} query visitor={number}" in html
        assert "had nothing" in html
    draws = [draw for html in pages for draw in re.search("drew (.*) end", html)[1].split()]
    assert len(set(draws)) == 6


FREES_MEMORY = """
import psutil, time
def megabytes():
    return psutil.Process().memory_info().rss / 1e6
before = megabytes()
pieces = [b"x" * 50_000 for _ in range(2000)]
print("took it:", megabytes() > before + 80)
kept = pieces[::100] + pieces[-1:]  # these stop the C library from giving the rest back itself
del pieces
sum(range(5_000_000))
for _ in range(60):
    if megabytes() > before + 20:
        time.sleep(0.5)
print("gave it back:", megabytes() < before + 20)
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="It needs the GNU C library")
def test_a_kernel_at_rest_gives_its_free_memory_back(server, visitor):
    write_notebook(server.folder / "more" / "memory.ipynb", new_code_cell(FREES_MEMORY))
    html = read(visitor, server.page("more/memory"))
    assert "took it: True" in html
    assert "gave it back: True" in html


def test_a_kernel_starts_without_reading_every_module(server, visitor):
    cell = (
        "import sys, ipykernel.ipkernel\n"
        "print('listed:', len(getattr(get_ipython().kernel, '_kernel_modules', [])), 'modules')\n"
        "print('restored:', ipykernel.ipkernel.sys is sys)"
    )
    write_notebook(server.folder / "more" / "modules.ipynb", new_code_cell(cell))
    html = read(visitor, server.page("more/modules"))
    assert "listed: 0 modules" in html
    assert "restored: True" in html


def test_a_rehearsed_function_is_recognised_in_a_kernel(server, visitor):
    lesson = "import math\ndef answer(case):\n    return math.sqrt(case)"
    compare = (
        "from fireworkbench._serving.rehearsal import run_cell\n"
        f"names = {{}}; run_cell({lesson!r}, names)\n"
        "print('same code:', names['answer'].__code__ == answer.__code__)"
    )
    write_notebook(server.folder / "more" / "code.ipynb", *map(new_code_cell, (lesson, compare)))
    assert "same code: True" in read(visitor, server.page("more/code"))


@only_on_linux
def test_pages_open_in_the_ordinary_way_once_the_warm_process_is_lost(open_server):
    (warm,), forked = open_server.warm_processes(), open_server.kernels()
    warm.kill()
    until(lambda: warm.status() == psutil.STATUS_ZOMBIE, "the warm process to end")
    assert f"parent {open_server.process.pid} " in read(client(), open_server.page("own"))
    assert "more slowly" in open_server.log
    until(lambda: not any(map(is_alive, forked)), "its kernels to end")


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_script_is_the_same_from_memory_and_a_browser_may_keep_it(server, visitor):
    address = f"{server.url}voila/static/voila.js"
    from_disk = read(visitor, f"{address}?v=1")
    assert read(visitor, address) == read(visitor, address) == from_disk
    with visitor.open(address) as response:
        assert "javascript" in response.headers["Content-Type"]
        again = Request(address, headers={"If-None-Match": response.headers["Etag"]})
    for request, statuses in (again, {304}), (f"{server.url}voila/static/absent.js", {403, 404}):
        with pytest.raises(HTTPError) as refused:
            visitor.open(request)
        assert refused.value.code in statuses
