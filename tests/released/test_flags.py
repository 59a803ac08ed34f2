"""Every command line that release 0.1.0 accepted is still accepted."""

import argparse

import pytest

from fireworkbench.cli import main

COMMAND_LINES = [
    "--ip 0.0.0.0 --port 8866 --base-url /fire/ --notebooks mine --no-browser",
    "--token",
    "--token word --pool-size 2 --idle-minutes 0.5",
    "--no-token --no-preheat",
    "lab",
    "lab mine --port 8888 --no-browser",
    "--port 8888 --no-browser lab",
    "run case.toml --json --report note.html -o result.csv",
    "run members.xlsx --study a.b --case base.toml --output result.xlsx",
    "run members.csv --scheduler address --checkpoint progress.json",
    "run --list",
    "run --example primer.margin",
    "run --template post_fire_column.assessment",
    "ledger",
    "ledger ledger.md",
    "compile",
]


class Accepted(BaseException):
    """Ends the command as soon as its arguments have been read."""


@pytest.mark.parametrize("line", COMMAND_LINES)
def test_a_released_command_line_is_accepted(line, monkeypatch):
    parse = argparse.ArgumentParser.parse_args

    def parse_and_stop(parser, args=None, namespace=None):
        parsed = parse(parser, args, namespace)
        if args:
            raise Accepted
        return parsed

    monkeypatch.setattr(argparse.ArgumentParser, "parse_args", parse_and_stop)
    with pytest.raises(Accepted):
        main(line.split())


@pytest.mark.parametrize("flag", ["--version", "--help"])
def test_the_flags_that_only_print(flag, capsys):
    with pytest.raises(SystemExit) as stop:
        main([flag])
    assert stop.value.code == 0
    assert "fireworkbench" in capsys.readouterr().out
