"""The line that says what a job is doing, with its Cancel button."""

import threading
import time
from collections.abc import Callable

import ipywidgets as widgets

from fireworkbench._notation import to_html
from fireworkbench.ui._job import Delayed
from fireworkbench.ui._parts import box, button, markup

_QUICK = 0.15  # s


class Status:
    """`panel.css` reads the state, and shows Cancel. While it is "busy", the `result` fades.

    After a quick job, the next one is announced only if it turns out to be slow. To say "busy" and
    take it back would cost the browser more than the new picture does.
    """

    def __init__(
        self,
        cancel: Callable[[], None],
        again: Callable[[], None],
        result: widgets.Widget | None = None,
    ) -> None:
        self._text = markup("fw-status-text")
        stop = button("Cancel", "Stop this calculation", cancel).add_class("fw-cancel")
        restart = button("Run again", "Start the calculation again", again).add_class("fw-again")
        self.widget = box("fw-status", self._text, stop, restart)
        self.state = "idle"
        self._result, self._html = result, ""
        self._since = 0.0
        self._was_quick = False
        self._lock = threading.Lock()
        self._announcement = Delayed(_QUICK, self._send)

    def set(self, state: str, words: str = "", fraction: float | None = None) -> None:
        """`state` is idle, busy, refining or stopped."""
        bar = ""
        if state in ("busy", "refining"):
            value = "" if fraction is None else f' value="{min(max(fraction, 0), 1):.3f}"'
            bar = f'<progress aria-label="Progress"{value}></progress> '
        with self._lock:
            before, lasted = self.state, time.monotonic() - self._since
            self.state, self._since = state, time.monotonic()
            self._html = f'<span class="fw-{state}" role="status">{bar}{to_html(words)}</span>'
        if state != "busy" or fraction is not None:
            self._was_quick = (before, state) == ("busy", "idle") and lasted < _QUICK
        if state != "busy" or not self._was_quick:
            self._send()
        elif before != "busy":
            self._announcement.start()

    def _send(self) -> None:
        with self._lock:
            self._text.value = self._html
            if self._result is not None:
                stale = self.state == "busy"
                (self._result.add_class if stale else self._result.remove_class)("fw-stale")

    @property
    def due(self) -> bool:
        """Whether enough time has passed for news of progress to be worth sending."""
        return time.monotonic() - self._since > 0.25
