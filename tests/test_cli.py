"""The command line. Nothing here listens: the server is replaced by a record of its options."""

import subprocess
import sys
from contextlib import nullcontext
from types import SimpleNamespace

import pytest

import fireworkbench
from fireworkbench import _compile
from fireworkbench._serving import notebooks, options
from fireworkbench.cli import main


@pytest.fixture(autouse=True)
def started(monkeypatch):
    calls = []
    server = SimpleNamespace(serve=lambda chosen, _: calls.append(chosen))
    lab = SimpleNamespace(open_lab=lambda folder, port, browser: calls.append((folder, browser)))
    monkeypatch.setitem(sys.modules, "fireworkbench._serving.server", server)
    monkeypatch.setitem(sys.modules, "fireworkbench._serving.lab", lab)
    monkeypatch.setattr(options, "listen", lambda ip, port: nullcontext())
    monkeypatch.delenv("FIREWORKBENCH_TOKEN", raising=False)
    return calls


def status(*arguments):
    try:
        return main([str(argument) for argument in arguments])
    except SystemExit as stop:
        return stop.code


def test_by_default_it_serves_our_notebooks_on_loopback(started):
    assert status() == 0
    (chosen,) = started
    assert chosen.url(8866) == "http://127.0.0.1:8866/"
    assert (chosen.ip, chosen.pool_size, chosen.browser) == ("127.0.0.1", 1, True)
    assert chosen.notebooks == notebooks.shipped().resolve()


@pytest.mark.parametrize("ip", ["0.0.0.0", "::", "192.0.2.7", "2001:db8::7"])
def test_any_other_address_needs_a_token_unless_it_is_turned_off(started, monkeypatch, ip):
    monkeypatch.setenv("FIREWORKBENCH_TOKEN", "")
    for extra in ([], [], ["--no-token"], ["--token", "ours"]):
        assert status("--ip", ip, *extra) == 0
    first, second, none, given = (chosen.token for chosen in started)
    assert len(first) >= 32
    assert first != second
    assert (none, given) == ("", "ours")


@pytest.mark.parametrize("ip", ["localhost", "127.0.0.1", "::1"])
def test_loopback_has_a_token_only_if_asked(started, monkeypatch, ip):
    status("--ip", ip)
    status("--ip", ip, "--token")
    monkeypatch.setenv("FIREWORKBENCH_TOKEN", "a&b")
    status("--ip", ip)
    assert [len(chosen.token) for chosen in started] == [0, 32, 3]
    assert started[2].url(80).endswith(":80/?token=a%26b")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--port", "70000"], "from 0 to 65535"),
        (["--pool-size", "1.5"], "not a whole number"),
        (["--idle-minutes", "nan"], "not a number"),
        (["--pool-size", "2", "--no-preheat"], "not allowed with"),
        (["--token", "a", "--no-token"], "not allowed with"),
        (["--token", ""], "use --no-token"),
        (["--ip", ""], "must be an IP address"),
        (["--base-url", "http://host/fire"], "a path such as /fire/"),
        (["--base-url", "/a/../b"], "a path such as /fire/"),
        (["--notebooks", "absent"], "is not a folder"),
        (["--notebooks", "."], "holds no notebook"),
        (["--no-preheat", "lab"], "for the dashboards"),
        (["lab", "file"], "is not a folder"),
        (["serve"], "invalid choice"),
        (["run"], "required"),
        (["run", "absent.toml"], "absent.toml"),
    ],
)
def test_a_mistake_gets_one_line(started, capsys, monkeypatch, tmp_path, arguments, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    assert status(*arguments) in (1, 2)
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("fireworkbench")
    assert words in line
    assert started == []


def test_lab_copies_the_notebooks_and_names_those_it_keeps(started, tmp_path, capsys):
    mine = tmp_path / notebooks.names_in(notebooks.shipped())[0]
    mine.write_text("mine")
    assert status("--no-browser", "lab", tmp_path) == 0
    assert started == [(tmp_path.resolve(), False)]
    assert mine.read_text() == "mine"
    assert f"Kept your {mine.name}" in capsys.readouterr().out
    assert notebooks.names_in(tmp_path) == notebooks.names_in(notebooks.shipped())


def test_compile_compiles(monkeypatch):
    calls = []
    monkeypatch.setattr(_compile, "compile_everything", lambda: calls.append(1))
    assert (status("compile"), calls) == (0, [1])


def test_the_version_comes_without_loading_anything_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "fireworkbench", "--version"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert run.stdout == f"fireworkbench {fireworkbench.__version__}\n"
    assert not [name for name in ("numpy", "voila", "tornado") if name in run.stderr]
