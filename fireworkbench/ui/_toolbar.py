"""A panel's buttons: reset, save, open, link, report, figures, schedule and pins."""

import re
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets

from fireworkbench import files
from fireworkbench._errors import AnalysisError
from fireworkbench._notation import to_html
from fireworkbench.answers import Answer, charts_of
from fireworkbench.charts import Chart
from fireworkbench.ui import _links
from fireworkbench.ui._parts import box, button, download_html, markup, upload_button
from fireworkbench.ui._pins import Pins

if TYPE_CHECKING:
    from fireworkbench.ui._panel import Panel


class Toolbar:
    """What a button makes is shown under the bar, until the inputs change and it is stale."""

    def __init__(self, panel: "Panel[Any]", pins: Pins | None) -> None:
        self._panel, self._pins = panel, pins
        self._note, self._figures = markup("fw-note-line"), box("fw-figures")
        self._schedule: Any = None
        self.drawers = box("fw-drawers", self._figures, self._note)
        pinning = []
        if pins is not None:
            pinning = [
                self._button("Pin", "Keep these curves for comparison", partial(self._pin, pins)),
                self._button("Unpin", "Remove the pinned curves", partial(self._unpin, pins)),
            ]
        self._undo = self._button(
            "Undo", "Bring back the inputs that Reset, Open or an example replaced", panel._undo
        )
        figures = self._button("Figures", "Download a figure or its data", self._offer_figures)
        for_members = [
            self._button(
                "Title block", "Enter the project and names for the note", self._ask_title
            ),
            self._button("Report", "Download a calculation note", self._report),
            self._button("Schedule", "Calculate a table with many cases", self._offer_schedule),
        ]
        self.buttons = box(
            "fw-tools",
            *pinning,
            self._undo,
            self._button("Reset", "Go back to the example", lambda: panel.load(panel._start)),
            self._button("Save", "Download the inputs as a case file", self._save),
            upload_button("Open", ".toml", self._guarded(self._open)),
            self._button("Link", "Make a link that opens this page with these inputs", self._link),
            figures.add_class("fw-without-case"),
            *([] if panel._is_plain else for_members),
        )

    def _guarded(self, action: Callable[..., None]) -> Callable[..., None]:
        def guarded(*arguments: Any) -> None:
            try:
                self._note.value = ""
                action(*arguments)
            except Exception as error:
                self.complain(self._panel._explain(error, beside=False))

        return guarded

    def _button(self, label: str, tooltip: str, action: Callable[[], None]) -> widgets.Button:
        return button(label, tooltip, self._guarded(action))

    def complain(self, message: str) -> None:
        self._note.value = f'<span class="fw-problem" role="alert">{to_html(message)}</span>'

    def tell(self, message: str) -> None:
        self._note.value = f'<span role="status">{to_html(message)}</span>' if message else ""

    def refresh(self, *, can_undo: bool) -> None:
        """Take away what was made for the last inputs."""
        self._note.value, self._figures.children = "", ()
        self._undo.disabled = not can_undo

    def _toggle(self, drawer: widgets.Widget) -> None:
        others = [child for child in self.drawers.children if child is not drawer]
        self.drawers.children = others if drawer in self.drawers.children else [*others, drawer]

    def _ask_title(self) -> None:
        self._toggle(self._panel._title_block.widget)

    def _answer(self) -> Answer:
        if self._panel.answer is None:
            raise AnalysisError("There is no answer to these inputs yet.")
        return self._panel.answer

    def _download(self, ending: str, data: bytes) -> None:
        self._note.value = download_html(type(self._panel._start).study + ending, data)

    def _save(self) -> None:
        self._download(".toml", files.case_to_toml(self._panel.case).encode())

    def _open(self, name: str, content: bytes) -> None:
        self._panel.load(files.case_from_toml(content, type(self._panel._start)))
        self.tell(f"The inputs are now those of {name}.")

    def _link(self) -> None:
        self._note.value = _links.link_html(files.case_to_query(self._panel.case))

    def _report(self) -> None:
        panel = self._panel
        entries = panel._title_block.entries
        note = files.calculation_note(panel.case, self._answer(), title=panel.title, **entries)
        self._download(".html", note.encode())

    def _shown_charts(self) -> list[Chart]:
        answer = self._answer()
        return charts_of(self._pins.added_to(answer) if self._pins else answer)

    def _offer_figures(self) -> None:
        if self._figures.children:
            self._figures.children = ()
            return
        if not (charts := self._shown_charts()):
            raise AnalysisError("This answer has no figure.")
        self._figures.children = [
            box(
                "fw-tools",
                markup("fw-label", to_html(chart.title)),
                *(
                    self._button(kind, f"Download as {kind}", partial(self._export, place, kind))
                    for kind in ("SVG", "PNG", "CSV")
                ),
            )
            for place, chart in enumerate(charts)
        ]

    def _export(self, place: int, kind: str) -> None:
        chart = self._shown_charts()[place]
        data = {"SVG": chart.svg, "PNG": chart.png, "CSV": lambda: files.to_csv(chart.data())}[
            kind
        ]()
        words = re.sub(r"[^a-z0-9]+", "-", chart.title.lower()).strip("-")[:50]
        self._download(f"-{words}.{kind.lower()}", data)

    def _offer_schedule(self) -> None:
        from fireworkbench.ui._schedule import ScheduleDrawer

        panel = self._panel
        if self._schedule is None:
            explain = partial(panel._explain, beside=False)
            self._schedule = ScheduleDrawer(
                panel._function, lambda: panel.case, explain, self._schedule_note
            )
        self._toggle(self._schedule.widget)

    def _schedule_note(self, schedule: Any) -> str:
        entries = dict(self._panel._title_block.entries)
        entries.pop("mark", None)  # Each row has its own.
        return str(schedule.note(title=self._panel.title, **entries))

    def _pin(self, pins: Pins) -> None:
        pins.add(self._panel.case, self._answer())
        self._panel._calculation.redraw()

    def _unpin(self, pins: Pins) -> None:
        pins.clear()
        self._panel._calculation.redraw()
