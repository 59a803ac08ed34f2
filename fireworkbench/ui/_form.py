"""The controls of a whole case."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import ipywidgets as widgets

from fireworkbench import cases
from fireworkbench._errors import InputError
from fireworkbench.cases import Case
from fireworkbench.ui._controls import Control, control_for, in_words
from fireworkbench.ui._parts import Fold, box, show


@dataclass(frozen=True)
class Inputs:
    """The `values` of all fields, which together may break a rule, and the case they began as."""

    origin: Case
    values: Mapping[str, Any]

    @staticmethod
    def of(case: Case) -> "Inputs":
        return Inputs(case, dict(case))

    def case(self) -> Case:
        return self.origin.replace(**self.values)


class Form:
    """Controls in view, then folds of further ones. A control is built when it is first seen."""

    def __init__(self, inputs: Inputs, changed: Callable[[], None]) -> None:
        self._origin, self._type, self._changed = inputs.origin, type(inputs.origin), changed
        self.kinds = self._type._inputs()
        self.controls: dict[str, Control] = {}
        self._values = dict(inputs.values)  # the last allowed value of each field
        self._boxes: dict[str, widgets.Box] = {"": box("fw-fields")}
        groups = dict.fromkeys(kind.group for kind in self.kinds.values() if kind.group)
        self.folds = {
            group: Fold(group, partial(self._open_group, group), "fw-group") for group in groups
        }
        below = [group for group in groups if self._holds_wide_table(group)]
        beside = [fold.widget for group, fold in self.folds.items() if group not in below]
        self.widget = box("fw-form", self._boxes[""], *beside)
        self.tables = box("fw-fields")  # too wide for the side, and so above the answer
        self.wide_widgets = [self.folds[group].widget for group in below]
        self._arrange()

    def _holds_wide_table(self, group: str) -> bool:
        return any(kind.group == group and _columns(kind) > 2 for kind in self.kinds.values())

    def _open_group(self, group: str) -> list[widgets.Widget]:
        self._boxes[group] = box("fw-fields")
        self._arrange()
        return [self._boxes[group]]

    def _control(self, name: str) -> Control:
        if name not in self.controls:
            value = self._values[name]
            self.controls[name] = control_for(name, self.kinds[name], value, self._changed)
        return self.controls[name]

    def _arrange(self) -> None:
        """Show the controls that apply, and no others."""
        applying = self._type._applying(self._values)
        wide = [n for n in applying if not self.kinds[n].group and _columns(self.kinds[n]) > 3]
        self.tables.children = tuple(self._control(name).widget for name in wide)
        for group, holder in self._boxes.items():
            names = [n for n in applying if self.kinds[n].group == group and n not in wide]
            holder.children = tuple(self._control(name).widget for name in names)
        for group, fold in self.folds.items():
            show(fold.widget, any(self.kinds[name].group == group for name in applying))

    def inputs(self) -> Inputs:
        return Inputs(self._origin, dict(self._values))

    def put(self, inputs: Inputs) -> None:
        self._origin, self._values = inputs.origin, dict(inputs.values)
        for name, control in self.controls.items():
            control.set(self._values[name])
        self._arrange()

    def _problems(self) -> dict[str, InputError]:
        """Take in what the controls hold, and give what is wrong with those that apply."""
        problems = {}
        for name, control in list(self.controls.items()):
            try:
                self._values[name] = control.read()
            except InputError as error:
                problems[name] = InputError(str(error), name)
        self._arrange()
        applying = self._type._applying(self._values)
        for name in applying:
            if too_many := served_limit(name, self.kinds[name], self._values[name]):
                problems.setdefault(name, too_many)
        return {name: error for name, error in problems.items() if name in applying}

    def read(self) -> Case:
        """The case, or `InputError` once each message stands beside its control."""
        problems = self._problems()
        for name, control in self.controls.items():
            if name not in problems:
                control.complain("")
        for problem in problems.values():
            self.complain(problem)
        if problems:
            raise next(iter(problems.values()))
        return self.inputs().case()

    def complain(self, error: InputError) -> str:
        """Put an error beside its control, if it has one, and give it in the page's words."""
        message = in_words(str(error), self.kinds)
        if error.field in self._type._applying(self._values):
            if group := self.kinds[error.field].group:
                self.folds[group].open()
            self._control(error.field).complain(message)
        return message


def _columns(kind: cases.Input) -> int:
    return len(kind.row._inputs()) if isinstance(kind, cases.Rows) else 1


def served_limit(name: str, kind: cases.Input, value: Any) -> InputError | None:
    """The refusal of a count that is too large for a page that a whole class shares."""
    most = getattr(kind, "served_high", None)
    if most is None or not os.environ.get("FIREWORKBENCH_SERVED") or value <= most:
        return None
    elsewhere = "To use more, press Save and give the file to the command “fireworkbench run”."
    return InputError(f"{name} is {value}, but this page allows at most {most}. {elsewhere}", name)
