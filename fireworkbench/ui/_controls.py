"""One control for each kind of input."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets as widgets

from fireworkbench import cases
from fireworkbench._notation import to_html, with_unit
from fireworkbench.ui._parts import box, button, make, markup


def _label(text: str) -> str:
    """ipywidgets strips <sub> and <sup> from a label, so `panel.css` restyles two tags it keeps."""
    return to_html(text).replace("sub>", "i>").replace("sup>", "em>")


class Control:
    """The widgets of one field, with a place for a message beside them.

    A subclass builds its widgets in `_build`, passes each to `_watch`, and implements `read`
    and `_write`. What the user typed stays as typed, whether or not it is allowed.
    """

    def __init__(self, name: str, kind: Any, value: Any, changed: Callable[[], None]) -> None:
        self.name, self.kind = name, kind
        self._changed = changed
        self._quiet = False
        self._message = markup("fw-message")
        self.widget = box(f"fw-field fw-field-{name}", *self._build(), self._message)
        self.set(value)

    def _build(self) -> list[widgets.Widget]:
        raise NotImplementedError

    def _write(self, value: Any) -> None:
        raise NotImplementedError

    def read(self) -> Any:
        """The value that the widgets hold, or `InputError`."""
        raise NotImplementedError

    def set(self, value: Any) -> None:
        """Show a value without reporting a change."""
        with self._quietly():
            self._write(value)

    def complain(self, message: str) -> None:
        """Put a message beside the control, or with "" take it away."""
        self._message.value = f'<div role="alert">{to_html(message)}</div>' if message else ""

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        before, self._quiet = self._quiet, True
        try:
            yield
        finally:
            self._quiet = before

    def _watch(self, widget: Any, first: Callable[[], None] | None = None) -> Any:
        """Report the user's changes to a widget, after calling `first` to bring others in step."""

        def observed(_: Any) -> None:
            if not self._quiet:
                if first is not None:
                    with self._quietly():
                        first()
                self._changed()

        widget.observe(observed, "value")
        return widget

    @property
    def _heading(self) -> str:
        kind = self.kind
        return _label(with_unit(f"{kind.label} {kind.symbol}".rstrip(), kind.unit))

    def _labelled(self, kind: type, css_class: str = "", **options: Any) -> Any:
        """A widget that carries the field's label and help."""
        label = {"description": self._heading, "description_allow_html": True}
        return make(kind, css_class, **label, tooltip=self.kind.help or self.kind.label, **options)


class TypedControl(Control):
    """A box to type in. It takes any text, so that a mistake can be named."""

    _css_class = "fw-stacked"

    def _build(self) -> list[widgets.Widget]:
        self.text = self._labelled(widgets.Text, self._css_class, continuous_update=False)
        return [self._watch(self.text, self._typed)]

    def _typed(self) -> None:
        pass

    def _write(self, value: Any) -> None:
        self.text.value = self.kind.show(value)

    def read(self) -> Any:
        return self.kind.parse(self.name, self.text.value)


class SearchControl(TypedControl):
    """A box that offers the suggestions that contain what is typed, and takes other text too."""

    def _build(self) -> list[widgets.Widget]:
        options = {"options": tuple(self.kind.suggested()), "placeholder": "Type to search"}
        self.text = self._labelled(
            widgets.Combobox, self._css_class, continuous_update=False, **options
        )
        return [self._watch(self.text)]


class NumberControl(TypedControl):
    """A box to type in and a slider. The box holds the value; the slider only follows it."""

    _css_class = "fw-number"

    def _build(self) -> list[widgets.Widget]:
        kind = self.kind
        low, high = kind.drag or (kind.low, kind.high)
        self._ends = low, high
        if kind.log:
            low, high = math.log10(low), math.log10(high)
        # The slider counts steps from zero, so that it stops on round numbers.
        self._step = (not kind.log and kind.step) or _round_step((high - low) / 100)
        if isinstance(kind, cases.Count) and not kind.log:
            self._step = max(round(self._step), 1)
        first, last = math.floor(low / self._step + 1e-9), math.ceil(high / self._step - 1e-9)
        options = {"min": first, "max": last, "readout": False, "tooltip": kind.label}
        self.slider = make(widgets.IntSlider, "fw-slider", **options)
        return [*super()._build(), self._watch(self.slider, self._dragged)]

    def _dragged(self) -> None:
        value = self.slider.value * self._step
        if self.kind.log:
            value = float(f"{10**value:.2g}")
        value = min(max(value, self._ends[0]), self._ends[1])
        self.text.value = self.kind.show(round(value) if self._whole else value)

    @property
    def _whole(self) -> bool:
        return isinstance(self.kind, cases.Count)

    def _typed(self) -> None:
        try:
            value = max(self.read(), self._ends[0])
        except ValueError:
            return  # The panel reads the box next, and gives the message.
        position = (math.log10(value) if self.kind.log else value) / self._step
        self.slider.value = min(round(position), self.slider.max)

    def _write(self, value: Any) -> None:
        super()._write(value)
        self._typed()


def _round_step(about: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that is not above `about`."""
    power = 10.0 ** math.floor(math.log10(about) + 1e-9)
    return max(factor for factor in (1, 2, 5) if factor * power <= about * (1 + 1e-6)) * power


def _options(kind: cases.Choice) -> list[tuple[str, Any]]:
    return [(label, option) for option, label in kind.options.items()]


class ChoiceControl(Control):
    def _build(self) -> list[widgets.Widget]:
        short = len(self.kind.label) + max(map(len, self.kind.options.values())) < 34
        style = "fw-beside" if short else "fw-stacked"
        self.menu = self._labelled(widgets.Dropdown, style, options=_options(self.kind))
        return [self._watch(self.menu)]

    def _write(self, value: Any) -> None:
        self.menu.value = value

    def read(self) -> Any:
        return self.menu.value


class FlagControl(Control):
    def _build(self) -> list[widgets.Widget]:
        self.tick = self._labelled(widgets.Checkbox, "fw-tick", indent=False)
        return [self._watch(self.tick)]

    def _write(self, value: bool) -> None:
        self.tick.value = value

    def read(self) -> bool:
        return bool(self.tick.value)


class SubsetControl(Control):
    def _build(self) -> list[widgets.Widget]:
        style = {"indent": False, "description_allow_html": True}
        self.ticks = {
            option: make(widgets.Checkbox, "fw-tick", description=_label(label), **style)
            for option, label in self.kind.options.items()
        }
        ticks = box("fw-ticks", *map(self._watch, self.ticks.values()))
        return [markup("fw-label", self._heading), ticks]

    def _write(self, value: tuple[Any, ...]) -> None:
        for option, tick in self.ticks.items():
            tick.value = option in value

    def read(self) -> Any:
        return self.kind.check(self.name, [key for key, tick in self.ticks.items() if tick.value])


class RowsControl(Control):
    """An editable table."""

    def _build(self) -> list[widgets.Widget]:
        self._columns: list[cases.Input] = list(self.kind.row._inputs().values())
        headings = [with_unit(column.label, column.unit) for column in self._columns]
        self._head = box("fw-row", *(markup("fw-label", to_html(text)) for text in headings))
        self._table = box("fw-rows")
        self.cells: list[list[Any]] = []
        parts = [markup("fw-label", f"<b>{self._heading}</b>"), self._table]
        if self.kind.help:
            parts.insert(1, markup("fw-label", to_html(self.kind.help)))
        if not self.kind.fixed:
            add = button("Add a row", "Add a copy of the last row", lambda: self._resize(1))
            remove = button("Remove a row", "Remove the last row", lambda: self._resize(-1))
            parts.append(box("fw-tools", add, remove))
        return parts

    def _cell(self, index: int, text: str, row_name: str) -> widgets.Widget:
        column = self._columns[index]
        options: dict[str, Any] = {"value": text, "tooltip": f"{row_name}: {column.label}"}
        options["disabled"] = self.kind.fixed and index == 0
        if isinstance(column, cases.Choice | cases.Flag):
            labels = column.options.values() if isinstance(column, cases.Choice) else ("yes", "no")
            return self._watch(make(widgets.Dropdown, options=list(labels), **options))
        return self._watch(make(widgets.Text, continuous_update=False, **options))

    def _fill(self, lines: list[list[str]]) -> None:
        if len(lines) == len(self.cells):
            for cells, line in zip(self.cells, lines, strict=True):
                for cell, text in zip(cells, line, strict=True):
                    cell.value = text
            return
        self.cells = [
            [self._cell(i, text, line[0]) for i, text in enumerate(line)] for line in lines
        ]
        self._table.children = (self._head, *(box("fw-row", *cells) for cells in self.cells))

    def _lines(self) -> list[list[str]]:
        return [[cell.value for cell in cells] for cells in self.cells]

    def _resize(self, by: int) -> None:
        lines = self._lines()
        if self.kind.fewest <= len(lines) + by <= self.kind.most:
            new = lines[-1:] or [self.kind.cells(self.kind.row())]
            self._fill(lines + new if by > 0 else lines[:-1])
            self._changed()
        else:
            self.complain(f"The table must have {self.kind.fewest} to {self.kind.most} rows.")

    def _write(self, value: Any) -> None:
        self._fill([self.kind.cells(row) for row in value])

    def read(self) -> Any:
        return self.kind.parse_cells(self.name, self._lines())


def control_for(name: str, kind: cases.Input, value: Any, changed: Callable[[], None]) -> Control:
    """The control that suits an input."""
    if isinstance(kind, cases.CurveInput) or getattr(kind, "upload", False):
        from fireworkbench.ui._uploads import CurveControl, ValuesControl

        uploaded = CurveControl if isinstance(kind, cases.CurveInput) else ValuesControl
        return uploaded(name, kind, value, changed)
    if isinstance(kind, cases.Text) and kind.suggestions:
        return SearchControl(name, kind, value, changed)
    suited: list[tuple[type, type[Control]]] = [
        (cases.Quantity, NumberControl),
        (cases.Subset, SubsetControl),
        (cases.Choice, ChoiceControl),
        (cases.Flag, FlagControl),
        (cases.Rows, RowsControl),
        (cases.Input, TypedControl),
    ]
    return next(made for of, made in suited if isinstance(kind, of))(name, kind, value, changed)


def in_words(message: str, kinds: dict[str, cases.Input]) -> str:
    """A message with the labels that the page shows in place of the names of fields."""

    def label(found: re.Match[str]) -> str:
        name = found[0]
        if name not in kinds or (found.start() and "_" not in name):
            return name
        return f"“{kinds[name].label}”" if found.start() else kinds[name].label

    return re.sub(r"(?<!['\w])[a-z][a-z0-9_]*\b", label, message)
