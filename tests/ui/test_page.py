"""Plain functions, notices by weight, Undo, shared inputs and remembered answers."""

import threading
from typing import Literal

import pytest
from matplotlib.figure import Figure
from pydantic import model_validator

from fireworkbench import AnalysisError, InputError, ui
from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, NoteSection, Step, basis_html
from fireworkbench.cases import Case, count, quantity
from fireworkbench.studies import primer
from fireworkbench.ui import Panel, _memory, _sharing
from fireworkbench.ui._job import THREAD_NAME


def shown(panel):
    return panel._calculation.view.shown


def test_the_arguments_of_a_plain_function_become_controls():
    calls = []

    def ramp(
        points=3,
        slope=0.5,
        grid=True,
        style: Literal["-", ":"] = "-",
        top=quantity(9, "Top", unit="m", low=1, high=10),  # noqa: B008
    ):
        calls.append((points, slope, grid, style, top))
        figure = Figure()
        axes = figure.subplots()
        axes.plot([slope * n for n in range(points)], style, label="Ramp")
        axes.set(xlabel="Step", ylabel="Rise")
        return figure

    panel = Panel(ramp)
    controls = panel._form.controls
    controls["points"].text.value, controls["slope"].text.value = "2", "-40"
    controls["grid"].tick.value, controls["style"].menu.value = False, ":"
    (chart,) = panel.wait(30).charts
    assert calls[-1] == (2, -40, False, ":", 9)
    assert chart.data() == [("Series", "Step", "Rise"), ("Ramp", 0, 0), ("Ramp", 1, -40)]
    assert b"Rise" in chart.svg()
    assert panel.title == "Ramp"
    controls["top"].text.value = "11"
    assert "from 1 to 10 m" in shown(panel)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda span: None, "span has no default value"),
        (lambda span=None: None, "no control for the default of the argument span"),
        (lambda study=1: None, "Rename the argument"),
    ],
)
def test_an_argument_that_can_have_no_control_is_named(function, words):
    with pytest.raises(InputError, match=words):
        Panel(function)


def test_a_function_that_forgets_its_figure_is_told_so():
    with pytest.raises(AnalysisError, match="return figure"):
        Panel(lambda span=1: None).wait(30)


def test_notices_are_shown_by_weight():
    notices = [
        Notice("Always true.", "a", "assumption"),
        Notice("Take care.", "b"),
        Notice("Too slender.", "c", "withhold"),
        Notice("Too hot.", "d", "withhold"),
    ]
    panel = Panel(Case(), lambda _: Answer("It holds.", verdict="pass", notices=notices))
    answer, page = panel.wait(30), shown(panel)
    order = [
        "No verdict",
        "Too slender.",
        "Read the caution",
        "fw-reasons",
        "Too hot.",
        "Take care.",
    ]
    assert sorted(order, key=page.index) == order
    assert page.count("Too slender.") == 1
    assert "Always true." not in page
    assert "Always true." in basis_html(answer)


def test_the_working_has_its_sections_and_references_and_each_step_once():
    cold, hot = Step("N_b", "by the solver", 900), Step("N_fi", "by sampling", 400)
    sections = [NoteSection("Check at 20 °C", steps=[cold])]
    working = basis_html(Answer("", steps=[cold, hot], sections=sections, references=["EN 1993"]))
    order = ["Check at 20 °C", "by the solver", "by sampling", "References", "EN 1993"]
    assert sorted(order, key=working.index) == order
    assert working.count("by the solver") == 1


class Column(Case):
    width: float = quantity(300, "Width", unit="mm", low=50, high=900)
    length: float = quantity(3, "Length", unit="m", low=1, high=9)
    samples: int = count(10, "Samples", low=1, high=999, served_high=100)


class Reinforced(Column):
    cover: float = quantity(40, "Cover", unit="mm", low=10, high=90)

    @model_validator(mode="after")
    def _fits(self):
        if 2 * self.cover >= self.width:
            raise InputError("The cover leaves no room for the bars.", "cover")
        return self


@pytest.fixture
def on_page(monkeypatch, capsys):
    """Makes a panel and shows it, as a notebook's cell does."""
    monkeypatch.setattr(_sharing, "_on_page", {})

    def make(case, **options):
        panel = Panel(case, lambda case: Answer(f"{case.width:g} mm"), **options)
        panel._ipython_display_()
        return panel

    return make


def test_only_inputs_that_are_the_same_are_shared(on_page):
    first, alone = on_page(Column()), on_page(Column(), title="Alone", share=False)
    second = on_page(Reinforced(length=5), folded=True)
    first.load(Column(width=400, length=4, samples=99))
    first._spread()
    assert second.case == Reinforced(width=400, length=5)
    assert alone.case == Column()
    assert on_page(Reinforced(), title="Later").wait(30).sentence == "400 mm"


def test_a_shared_value_that_does_not_fit_takes_the_answer_away(on_page):
    first, second = on_page(Column()), on_page(Reinforced(), folded=True)
    first.load(Column(width=60))
    first._spread()
    with pytest.raises(AnalysisError, match="no room for the bars"):
        second.wait(30)
    assert "Width" in second._toolbar._note.value


def test_what_a_tab_kept_never_replaces_newer_inputs(on_page):
    before = on_page(Column(), share=False)
    before.load(Column(width=450))
    before._keep()
    fresh, edited, damaged = (on_page(Column(), share=False) for _ in range(3))
    edited.load(Column(width=200))
    fresh._browser.kept = edited._browser.kept = before._browser.to_keep
    damaged._browser.kept = before._browser.to_keep.replace("450", "4500")
    assert [panel.case.width for panel in (fresh, edited, damaged)] == [450, 200, 300]
    assert on_page(Column(width=350))._browser.storage_key != before._browser.storage_key


CELL = "def answer(case): return primer.compare(case).answer()"
OWN_DATA = "def answer(case): return primer.compare(case.replace(seed=seed)).answer()"


@pytest.mark.parametrize(("cell", "remembered"), [(CELL, True), (OWN_DATA, False)])
def test_an_answer_is_remembered_unless_it_uses_a_notebooks_data(cell, remembered, monkeypatch):
    monkeypatch.setattr(_memory, "_answers", {})

    def run():
        names = {"primer": primer, "seed": 1}
        exec(cell, names)
        return Panel(primer.Case(), names["answer"])

    with ui.remembering():
        first = run()
    assert THREAD_NAME not in [thread.name for thread in threading.enumerate()]
    second = run()
    assert (second.wait(30) is first.answer) == remembered
    assert ("image/svg" in shown(second)) or not remembered
