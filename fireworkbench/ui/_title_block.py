"""The boxes for the title block of a calculation note."""

from collections.abc import Callable, Mapping

import ipywidgets as widgets

from fireworkbench.ui._parts import box, make, markup

_LABELS = {
    "project": "Project",
    "job_number": "Job number",
    "mark": "Member mark",
    "prepared_by": "Prepared by",
    "checked_by": "Checked by",
}
_HOW = "These words are printed at the top of the note. Fill them in, and then press Report."


class TitleBlock:
    """`entries` are keyword arguments of `files.calculation_note`."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.entries: dict[str, str] = {}
        self.boxes: dict[str, widgets.Text] = {}
        self._changed = changed
        self._widget: widgets.Box | None = None

    @property
    def widget(self) -> widgets.Box:
        if self._widget is None:
            self.boxes = {name: self._box(name) for name in _LABELS}
            fields = box("fw-field", *self.boxes.values())
            self._widget = box("fw-drawer fw-title-block", markup("fw-label", _HOW), fields)
        return self._widget

    def _box(self, name: str) -> widgets.Text:
        def typed(change: Mapping[str, str]) -> None:
            self.entries[name] = change["new"]
            self._changed()

        value = self.entries.get(name, "")
        made = make(widgets.Text, "fw-stacked", description=_LABELS[name], value=value)
        made.observe(typed, "value")
        return made

    def set(self, entries: Mapping[str, str]) -> None:
        self.entries = {name: str(entries[name]) for name in _LABELS if name in entries}
        for name, made in self.boxes.items():
            made.value = self.entries.get(name, "")
