import argparse
import io
import json
import sys

import openpyxl
import pytest

from fireworkbench.cli import _run
from fireworkbench.cli._text import for_console
from fireworkbench.studies import Study, _catalogue
from tests.files.example_cases import Column, assess

HEAD = 'format = 1\nstudy = "example.column"\n'


@pytest.fixture
def folder(tmp_path, monkeypatch):
    studies = {Column.study: Study("Short column, γ_R", Column, assess)}
    monkeypatch.setattr(_catalogue, "MODULES", ("example",))
    monkeypatch.setattr(_catalogue, "_studies_in", lambda _: studies)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case.toml").write_text(HEAD + "width = 900\nload = 30000")
    (tmp_path / "members.csv").write_text("name,width\nC1,200\nC2,20\n")
    return tmp_path


def run(line):
    parser = argparse.ArgumentParser()
    _run.add_arguments(parser)
    return _run.main(parser.parse_args(line.split()))


def test_a_case_is_printed_and_a_failing_member_is_no_error(folder, capsys):
    assert run("case.toml --report note.html --output result.csv") == 0
    printed = capsys.readouterr().out
    assert "FAILS. The column resists N_R = 24300 kN." in printed
    assert "24300 kN (95 %: 12150 to 48600)" in printed
    assert "Notice: The width is outside the tested range." in printed
    assert "were taken: Concrete strength = 30 MPa;" in printed
    assert "24300" in (folder / "note.html").read_text("utf-8")
    assert b"margin,Margin,-5700.0,kN" in (folder / "result.csv").read_bytes()
    assert len(list(folder.iterdir())) == 4


def test_json_is_all_that_is_on_stdout(folder, capsys):
    assert run("case.toml --json") == 0
    data = json.loads(capsys.readouterr().out)
    assert (data["verdict"], data["values"]["margin"]["value"]) == ("fail", -5700)
    assert (data["study"], data["inputs"]["strength"]) == ("example.column", 30)


def test_the_example_and_the_template_run_as_they_are(folder, capsys):
    assert run("--list") == 0
    assert "example.column  Short column" in capsys.readouterr().out
    assert run("--example example.column") == 0
    (folder / "new.toml").write_text(capsys.readouterr().out, "utf-8")
    assert run("--template example.column -o new.xlsx") == 0
    assert run("new.toml") == run("new.xlsx") == 0
    printed = capsys.readouterr().out
    assert "PASSES. The column resists N_R = 2700 kN." in printed
    assert "Example  PASSES   2700 (95 %: 1350 to 5400)" in printed


def test_a_bad_row_gives_an_error_status_after_the_others_are_written(folder, capsys):
    assert run("members.csv --case case.toml --json --output results.xlsx") == 1
    printed = capsys.readouterr()
    assert json.loads(printed.out)["rows"][0]["values"]["margin"]["value"] == 1200 - 30000
    assert "1 of 2 members were not computed" in printed.err
    assert openpyxl.load_workbook(folder / "results.xlsx").active["C2"].value == "fail"


@pytest.mark.parametrize(
    ("line", "content", "message"),
    [
        ("missing.toml", "", "missing.toml cannot be read"),
        ("bad.toml", HEAD + "lode = 1", "nearest name is 'load'"),
        ("bad.toml", HEAD.replace("column", "colum"), "nearest name is 'example.column'"),
        ("bad.toml", HEAD + "width = 101", "did not converge"),
        ("bad.toml", HEAD + "width = 102", "ZeroDivisionError"),
        ("members.csv", "", "does not name its study"),
        ("members.csv --study example.column -o ./members.csv", "", "would overwrite an input"),
        ("members.csv --case case.toml --checkpoint case.toml", "", "would overwrite an input"),
        ("members.csv --report note.html --mark C1", "", "cannot be used with a schedule"),
        ("case.toml --job-number 7", "", "Add --report"),
        ("case.toml --report case.toml", "", "would overwrite an input"),
        ("case.toml --report nowhere/note.html", "", "folder"),
        ("case.toml --report note.pdf", "", ".html"),
        ("case.toml -o result.doc", "", "must end in"),
        ("--example example.column -o case.toml", "", "exists"),
    ],
)
def test_an_error_is_one_line_and_changes_no_file(folder, capsys, line, content, message):
    (folder / "bad.toml").write_text(content)
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert run(line) == 1
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert message in printed.err
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_path_that_the_console_cannot_show_does_not_stop_the_command(tmp_path, monkeypatch):
    from fireworkbench.cli import main

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    monkeypatch.setattr("fireworkbench._serving.lab.open_lab", lambda *given, **options: None)
    assert main(["lab", str(tmp_path / "Łódź")]) == 0
    assert b"\\u0141\xf3d" in sys.stdout.buffer.getvalue()


def test_a_schedule_gets_one_note_with_its_title_block(folder):
    assert run("members.csv --case case.toml --report note.html --job-number J-417") == 1
    note = (folder / "note.html").read_text("utf-8")
    assert "<dd>J-417</dd>" in note
    assert "2 members: 1 failed, 1 could not be computed." in note


def test_an_ascii_console_gets_the_same_meaning(folder, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert run("case.toml") == 0
    assert b"gamma_R" in sys.stdout.buffer.getvalue()
    assert b" -5700 kN" in sys.stdout.buffer.getvalue()
    assert for_console("β ≥ 4.2×10⁻³, 20 °C\x1b", "cp1252") == "beta >= 4.2×10^-3, 20 °C "
