"""A table of members in, a table of answers out."""

from collections.abc import Callable
from functools import partial
from typing import Any

from fireworkbench import files
from fireworkbench._errors import InputError
from fireworkbench._notation import to_html
from fireworkbench.cases import Case
from fireworkbench.ui._form import served_limit
from fireworkbench.ui._job import Job, Runner
from fireworkbench.ui._parts import box, button, download_html, markup, show, upload_button
from fireworkbench.ui._status import Status
from fireworkbench.work import watching

_HOW = (
    "A schedule is a table with one case in each row. Download a template, fill it in and upload "
    "it. You may delete columns: those inputs then take the values that are on this page."
)


class ScheduleDrawer:
    """`current` gives the panel's case, `explain` words an error, and `write` makes a note."""

    def __init__(
        self,
        function: Callable[[Any], Any],
        current: Callable[[], Case],
        explain: Callable[[Exception], str],
        write: Callable[[Any], str],
    ) -> None:
        self._write = write
        self._function, self._current, self._explain = function, current, explain
        self._runner = Runner()
        self._upload: tuple[str, bytes] = ("", b"")
        self.results: Any = None
        self._status = Status(self._cancel, lambda: self.take(*self._upload))
        self._note, self._table = markup("fw-note-line"), markup()
        kinds = ("csv", "xlsx")
        templates = [
            button(f"Template .{kind}", "Download a template", partial(self._template, kind))
            for kind in kinds
        ]
        results = [
            button(f"Results .{kind}", "Download the results", partial(self._download, kind))
            for kind in kinds
        ]
        note = button("Note for all", "Download one calculation note for all rows", self._report)
        self._downloads = box("fw-tools fw-hidden", *results, note)
        upload = upload_button("Upload a schedule", ".csv,.tsv,.txt,.xlsx", self.take)
        tools = box("fw-tools", *templates, upload, self._downloads, self._status.widget)
        self.widget = box(
            "fw-drawer fw-schedule", markup("fw-label", _HOW), tools, self._note, self._table
        )

    def _complain(self, error: Exception) -> None:
        self._note.value = (
            f'<span class="fw-problem" role="alert">{to_html(self._explain(error))}</span>'
        )

    def _template(self, kind: Any) -> None:
        try:
            case = self._current()
            data = files.schedule_template(case, kind)
            self._note.value = download_html(f"{case.study}-schedule.{kind}", data)
        except Exception as error:
            self._complain(error)

    def _download(self, kind: str) -> None:
        self._offer(f"results.{kind}", lambda: getattr(self.results, kind)())

    def _report(self) -> None:
        self._offer("note.html", lambda: self._write(self.results).encode())

    def _offer(self, ending: str, content: Callable[[], bytes]) -> None:
        try:
            stem = self._upload[0].rpartition(".")[0] or "schedule"
            self._note.value = download_html(f"{stem}-{ending}", content())
        except Exception as error:
            self._complain(error)

    def _cancel(self) -> None:
        self._runner.stop()
        self._status.set("stopped", "The schedule was cancelled.")

    def take(self, name: str, content: bytes) -> None:
        self._runner.stop()
        self._upload, self.results = (name, content), None
        self._note.value = self._table.value = ""
        show(self._downloads, False)
        try:
            case = self._current()
        except InputError as error:
            self._complain(error)
            return
        self._status.set("refining", "Calculating…")
        self._runner.start(partial(self._work, case, name, content))

    def _within_limits(self, case: Case) -> Any:
        for name, kind in case._inputs().items():
            if too_many := served_limit(name, kind, getattr(case, name)):
                raise too_many
        return self._function(case)

    def _work(self, case: Case, name: str, content: bytes, job: Job) -> None:
        def progressed(fraction: float | None, text: str) -> None:
            job.check()
            if fraction is not None and self._status.due:
                self._status.set("refining", text or "Calculating…", fraction)

        try:
            with watching(progressed):
                results = files.run_schedule(content, case, self._within_limits, name=name)
            job.check()
            self.results = results
            self._table.value = f'<div class="fw-result">{results._repr_html_()}</div>'
            show(self._downloads, True)
        except Exception as error:
            job.check()
            self._complain(error)
        self._status.set("idle")
