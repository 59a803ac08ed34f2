"""Keep the answer on show true to the inputs, while it is computed on another thread."""

import logging
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from fireworkbench._errors import AnalysisError, InputError
from fireworkbench.answers import Answer, answers_of, charts_of
from fireworkbench.cases import Case
from fireworkbench.ui import _memory
from fireworkbench.ui._function import giving_answers
from fireworkbench.ui._job import Job, Runner
from fireworkbench.ui._pins import Pins
from fireworkbench.ui._status import Status
from fireworkbench.ui._view import View
from fireworkbench.work import watching

_PAUSE = 0.7  # s without input, after which the pictures are redrawn as vectors


class Calculation:
    """`answer` is the answer to `case`, or `None`. `explain` puts an error into words."""

    def __init__(
        self, function: Callable[[Any], Any], explain: Callable[[Exception], str], pins: Pins
    ) -> None:
        self._function, self._explain, self._pins = function, explain, pins
        self.view = View()
        self.status = Status(self.cancel, self.restart, self.view.widget)
        self.case: Case | None = None
        self.answer: Answer | None = None
        self.refusal = ""
        self._runner = Runner()
        self._changing = threading.Condition()

    def start(self, case: Case) -> None:
        with self._changing:
            first = self.case is None and not self.view.narrow
            self.case, self.answer, self.refusal = case, None, ""
            if first and (known := _memory.recall(self._function, case)):
                self.answer, drawn = known
                self.view.show(drawn, self.answer)
                self.status.set("idle")
                return
            self.status.set("busy", "Calculating…")
            self._runner.start(partial(self._work, case))

    def restart(self) -> None:
        if self.case is not None:
            self.start(self.case)

    def refuse(self, message: str, state: str = "idle") -> None:
        with self._changing:
            self._runner.stop()
            self.answer, self.refusal = None, message
            self.view.refuse(message)
            self.status.set(state)
            self._changing.notify_all()

    def cancel(self) -> None:
        with self._changing:
            if self.status.state not in ("busy", "refining"):
                return
            if self.answer is None:
                self.refuse("The calculation was cancelled.", "stopped")
                return
            self._runner.stop()
            done = f"{self.answer.progress:.0%}".replace("%", " %")
            self.status.set("stopped", f"Stopped at {done}. This is a rough estimate.")
            self._changing.notify_all()

    def redraw(self) -> None:
        """Show the finished answer again, for when the pins or the room have changed."""
        with self._changing:
            answer = self.answer
            if answer is not None and self.status.state in ("idle", "stopped"):
                self._runner.start(partial(self._sharpen, answer, pause=0))

    def wait(self, timeout: float | None, *, first: bool) -> bool:
        waiting = ("busy",) if first else ("busy", "refining")
        with self._changing:
            return self._changing.wait_for(lambda: self.status.state not in waiting, timeout)

    def _work(self, case: Case, job: Job) -> None:
        try:
            with watching(partial(self._progressed, job)):
                for answer in answers_of(giving_answers(self._function), case):
                    self._publish(job, answer, self.view.draw(self._pins.added_to(answer)))
                    job.check()
            with self._changing:
                job.check()
                if self.answer is None:
                    raise AnalysisError("The calculation gave no answer.")
                finished = self.answer = replace(self.answer, progress=1.0)
                self.status.set("idle")
                self._changing.notify_all()
            self._sharpen(finished, job, 0 if _memory.is_filling() else _PAUSE)
            _memory.keep(self._function, case, finished, self.view.shown)
        except Exception as error:
            with self._changing:
                if not job.stopped.is_set():
                    self.refuse(self._explain(error))
                elif not isinstance(error, InputError | AnalysisError):
                    logging.getLogger(__name__).exception("A superseded calculation failed")

    def _publish(self, job: Job, answer: Answer, drawn: str) -> None:
        with self._changing:
            if not job.stopped.is_set():
                self.answer = answer
                self.view.show(drawn, answer)
                if answer.progress < 1:
                    self.status.set("refining", "Improving this first estimate…", answer.progress)
                    self._changing.notify_all()
            elif self.status.state == "busy":
                # During a drag every picture is overtaken. Show it, still marked as not current.
                self.view.show(drawn, answer)

    def _progressed(self, job: Job, fraction: float | None, text: str) -> None:
        job.check()
        if fraction is not None and self.status.due:
            with self._changing:
                job.check()
                if self.status.state == "busy":
                    self.status.set("busy", text or "Calculating…", fraction)

    def _sharpen(self, answer: Answer, job: Job, pause: float) -> None:
        if charts_of(answer) and not job.stopped.wait(pause):
            drawn = self.view.draw(self._pins.added_to(answer), sharp=job.check)
            with self._changing:
                job.check()
                self.view.show(drawn, answer)
