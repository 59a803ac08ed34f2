"""Every control of every notebook, moved to both ends and through every option.

Each move must give an answer or a message, and each control must be able to change the answer.
"""

import itertools
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from fireworkbench import AnalysisError, InputError, work
from fireworkbench._notice import of_weight
from fireworkbench.answers import Answer, Value, answers_of, charts_of
from fireworkbench.cases import Case, Curve, _inputs, quantity
from fireworkbench.charts import _frame
from fireworkbench.charts.canvas import Canvas
from fireworkbench.ui import Panel, _controls
from fireworkbench.ui._calculation import Calculation
from fireworkbench.ui._form import Inputs

LESSONS = sorted(path.stem for path in Path(__file__).parents[2].glob("notebooks/[0-9]*.ipynb"))
FIRE = Curve((0, 10, 40, 70, 120, 300), (20, 700, 950, 500, 100, 20), "test fire")
# Limits, which rightly have no effect until they are reached, and inputs that reach them.
LIMITS = {
    # Annex A: only in a fuel-controlled fire, which is too short for the measured isotherm.
    "t_lim": {"opening_factor": 0.2, "window_height": 3, "isotherm_depths": ()},
    "cold_beta": {"fire_probability": 1e-6},  # only if the fire is the smaller risk
    "separating": {"thickness": 80},  # The top of a thicker slab stays cool.
}


def moves(control):
    """Pairs of a widget and a value to give it."""
    kind = control.kind
    if isinstance(control, _controls.NumberControl):
        slider = control.slider
        return [(slider, slider.min), (slider, slider.max)]
    if isinstance(control, _controls.ChoiceControl):
        return [(control.menu, option) for option in kind.options]
    if isinstance(control, _controls.FlagControl):
        return [(control.tick, not control.tick.value)]
    if isinstance(control, _controls.SubsetControl):
        return [(tick, not tick.value) for tick in control.ticks.values()]
    if isinstance(control, _controls.RowsControl):
        cells = zip(control.cells[0], kind.row._inputs().values(), strict=True)
        return [
            (cell, value)
            for cell, column in cells
            if not cell.disabled
            for value in (
                map(column.show, column.drag or (column.low, column.high))
                if isinstance(column, _inputs.Quantity)
                else getattr(cell, "options", ())
            )
        ]
    return []


def revealing(case, name):
    """The case, changed as little as needed for the field to have a control."""
    kinds, values = case._inputs(), dict(case)

    def reveal(field):
        for other, wanted in kinds[field].when.items():
            reveal(other)
            if values[other] not in wanted:
                values[other] = wanted[0]

    reveal(name)
    values |= {key: value for key, value in LIMITS.get(name, {}).items() if key in kinds}
    values |= {key: FIRE for key, kind in kinds.items() if isinstance(kind, _inputs.CurveInput)}
    return type(case)(**values)


def other_values(kind, value):
    """Values near the present one, for controls that are typed in or whose ends are refused."""
    if isinstance(kind, _inputs.Count):
        return [value + 1, value - 1]
    if isinstance(kind, _inputs.Quantity):
        return [1.1 * value, 0.9 * value]
    if isinstance(kind, _inputs.Quantities):
        return [(0.9 * value[0], *value[1:]), value[:-1]] if value else [[kind.low], [kind.high]]
    if isinstance(kind, _inputs.CurveInput):
        cooler = ([20 + share * (gas - 20) for gas in FIRE.temperatures] for share in (0.5, 0.9))
        return [Curve(FIRE.times, tuple(gas)) for gas in cooler]
    if isinstance(kind, _inputs.Text):
        offered = list(kind.suggested())
        return offered[:: max(len(offered) // 8, 1)]
    return []


def findings(answer):
    """What an answer says in numbers. Its words and its working may only repeat an input."""
    cells = [cell for table in answer.tables for row in table.rows for cell in row]
    drawn = [
        np.round(values, 9).tobytes()
        for chart in charts_of(answer)
        for layer in chart.layers
        for values in layer._coordinates()
    ]
    numbers = [(value.value, value.unit, value.interval) for value in answer.values]
    reasons = [notice.code for notice in of_weight(answer.notices, "withhold")]
    return answer.verdict, reasons, answer.progress, numbers, cells, drawn


class Effects:
    """Finds out whether two cases have different answers, with as little calculation as it can."""

    def __init__(self, panel):
        self._function = panel._function
        self._runs = {}
        # The sweep looks only at first estimates, and returns to the same case after each move.
        self._first = cache(lambda case: next(answers_of(self._function, case)))
        panel._calculation._function = self._first

    def _estimates(self, case):
        """The findings of each estimate in turn, from one run for each case."""
        if case not in self._runs:
            self._runs[case] = map(findings, answers_of(self._function, case))
        self._runs[case], estimates = itertools.tee(self._runs[case])
        return estimates

    def differ_at_first(self, base, case):
        return findings(self._first(case)) != findings(self._first(base))

    def differ(self, base, case):
        pairs = itertools.zip_longest(self._estimates(base), self._estimates(case))
        return any(ours != theirs for ours, theirs in pairs)

    def of_input(self, base, name, moved):
        """Whether the input `name` changes the answer. The `moved` cases have been shown."""
        if any(self.differ_at_first(base, case) for case in moved):
            return True
        tried = [getattr(case, name) for case in moved]
        for value in tried + other_values(base._inputs()[name], getattr(base, name)):
            with suppress(InputError, AnalysisError):
                if self.differ(base, base.replace(**{name: value})):
                    return True
        return False


def is_a_name(kind):
    return isinstance(kind, _inputs.Text) and not kind.suggestions


def sweep(panel, check_answer):
    """Give the refusals that a user would see, and the inputs that changed nothing."""
    panel.open()
    form, calculation, start = panel._form, panel._calculation, panel._start
    effects, refusals, idle = Effects(panel), [], []

    def settle(what):
        assert calculation.wait(120, first=True), what
        assert not panel.errors, (panel.title, what, panel.errors)
        if (answer := panel.answer) is None:
            assert calculation.refusal, what
            refusals.append(f"{what}: {calculation.refusal}")
        else:
            check_answer(answer)
        return answer

    settle("the example")
    assert not refusals, refusals
    for fold in form.folds.values():
        fold.open()
    for name, kind in form.kinds.items():
        try:
            base = revealing(start, name)
        except InputError:
            continue  # It needs an upload first; the tests of its study give one.
        form.put(Inputs.of(base))
        moved = []
        for widget, value in moves(form.controls[name]):
            if widget.value != value:
                widget.value = value
                if settle(f"{name} = {value}") is not None:
                    moved.append(calculation.case)
                form.put(Inputs.of(base))
        calculation.cancel()
        if not is_a_name(kind) and not effects.of_input(base, name, moved):
            idle.append(name)
    for name, example in panel._examples.items():
        panel.load(example)
        assert settle(name) is not None, name
    calculation.cancel()
    return refusals, idle


@pytest.fixture
def sparing_the_paint(monkeypatch):
    """Pixels would take most of the time. Every chart is laid out, and one in seven is painted.

    With PAINT_ALL set in the environment, all are painted.
    """
    paint, turns = Canvas.quick, itertools.count()

    def quick(canvas, chart, size):
        layers = _frame.coloured(chart)
        axes = [axis for axis in _frame.frame_of(chart, layers, size).chart[1:4] if axis]
        for which, axis in enumerate(axes):
            assert np.isfinite(_frame.limits_of(axis, layers, which)).all(), chart.title
        chart.data()
        painted = next(turns) % 7 == 0 or "PAINT_ALL" in os.environ
        return paint(canvas, chart, size) if painted else b""

    monkeypatch.setattr(Canvas, "quick", quick)
    monkeypatch.setattr(Canvas, "readout", lambda *_: None)
    monkeypatch.setattr(Calculation, "_sharpen", lambda *_: None)


@pytest.fixture
def on_one_core(monkeypatch):
    """Threads would work ahead on the later estimates, which the sweep does not wait for."""
    monkeypatch.setattr(work, "_cores", lambda: 1)


@pytest.mark.usefixtures("sparing_the_paint", "on_one_core")
@pytest.mark.parametrize("notebook", LESSONS)
def test_every_control_is_answered_and_has_an_effect(notebook, panels_of, check_answer):
    panels, idle = panels_of(notebook), {}
    assert panels
    for panel in panels:
        if panel._start._inputs():
            refusals, idle[panel.title] = sweep(panel, check_answer)
            print(panel.title, *refusals, sep="\n  ")
    assert {title: names for title, names in idle.items() if names} == {}


def test_an_input_that_is_only_repeated_is_found(check_answer):
    class Tie(Case):
        area: float = quantity(5, "Area", low=1, high=9)
        length: float = quantity(5, "Length", low=1, high=9)
        scatter: float = quantity(5, "Scatter", low=1, high=9)

    def strength(case):
        sentence = f"The tie is {case.length} m long."
        yield Answer(sentence, values=[Value("force", "Force", case.area)], progress=0.5)
        yield Answer(sentence, values=[Value("force", "Force", case.area - case.scatter)])

    assert sweep(Panel(Tie(), strength), check_answer) == ([], ["length"])
