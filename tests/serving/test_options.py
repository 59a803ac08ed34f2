import socket

import pytest

from fireworkbench import InputError
from fireworkbench._query import on_query
from fireworkbench._serving import notebooks, options


@pytest.mark.parametrize(
    ("text", "meant"),
    [("/", "/"), ("fire", "/fire/"), ("//user/a.b@c//fire", "/user/a.b@c/fire/")],
)
def test_a_base_url_gets_its_slashes(text, meant):
    assert options.checked_base_url(text) == meant


def test_a_busy_usual_port_gives_way_to_the_next(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        monkeypatch.setattr(options, "USUAL_PORT", port)
        with options.listen("127.0.0.1", None) as listener:
            assert listener.getsockname()[1] != port
        with pytest.raises(InputError, match=f"Port {port} is in use"):
            options.listen("127.0.0.1", port)


def test_copying_restores_what_is_missing_and_keeps_edits(tmp_path):
    assert notebooks.copy_to(tmp_path) == []
    names = notebooks.names_in(tmp_path)
    assert names == notebooks.names_in(notebooks.shipped())
    (tmp_path / names[-1]).unlink()
    (tmp_path / names[0]).write_text("mine")
    assert [str(name) for name in notebooks.copy_to(tmp_path)] == names[:1]
    assert (tmp_path / names[0]).read_text() == "mine"
    assert notebooks.names_in(tmp_path) == names


@pytest.mark.parametrize(("preheat", "heard"), [(None, []), ("False", ["case=1"])])
def test_the_query_comes_at_once_in_voila_and_never_outside(monkeypatch, preheat, heard):
    monkeypatch.setenv("QUERY_STRING", "case=1")
    monkeypatch.delenv("VOILA_PREHEAT", raising=False)
    if preheat:
        monkeypatch.setenv("VOILA_PREHEAT", preheat)
    queries = []
    on_query(queries.append)
    assert queries == heard


@pytest.mark.parametrize("text", ["", "https://fire.example.org", "example.org/fire", "*", "a b"])
def test_an_allowed_host_is_a_bare_name(text):
    with pytest.raises(InputError, match="--allow-host is"):
        options.checked_host(text)
