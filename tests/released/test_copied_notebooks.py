"""The notebooks of release 0.1.0, which users have copied, still run, and keep their addresses."""

from pathlib import Path

import pytest

from fireworkbench import ui
from fireworkbench.answers import answers_of
from tests.released.record import recorded

NOTEBOOKS = recorded("notebook_code")


class FirstAnswer:
    """Takes the place of `Panel`. It finds the first answer of each panel, and draws nothing."""

    def __init__(self, case, function, **options):
        assert next(answers_of(function, case)).sentence

    @staticmethod
    def without_inputs(function, *, title):
        # The ledgers are slow, and `tests/test_ledger.py` runs them.
        if function.__name__ != "ledger":
            FirstAnswer(None, lambda _: function())


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_copied_notebook_runs(name, monkeypatch, capsys):
    monkeypatch.setattr(ui, "Panel", FirstAnswer)
    names = {}
    for cell in NOTEBOOKS[name]:
        exec("".join(cell["source"]), names)
        printed = capsys.readouterr().out
        # The default variables of `your_member` have been corrected since.
        if name != "6_your_member":
            assert printed == cell["printed"]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_page_that_a_link_names_still_exists(name):
    assert (Path(__file__).parents[2] / "notebooks" / f"{name}.ipynb").exists()
