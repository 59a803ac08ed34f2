"""A case and a function, made into something to use."""

import json
import logging
import threading
import zlib
from collections.abc import Callable, Mapping
from functools import cache, partial
from importlib.resources import files as package_files
from typing import Any, Generic, TypeVar

import ipywidgets as widgets
from IPython.display import display

from fireworkbench import files
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench._notation import to_html
from fireworkbench.answers import Answer, stylesheet
from fireworkbench.cases import Case
from fireworkbench.ui import _links, _memory, _sharing
from fireworkbench.ui._browser import Browser
from fireworkbench.ui._calculation import Calculation
from fireworkbench.ui._form import Form, Inputs
from fireworkbench.ui._function import case_and_function, giving_answers
from fireworkbench.ui._job import Delayed
from fireworkbench.ui._parts import Fold, box, button, make, markup, on_display
from fireworkbench.ui._pins import Pins
from fireworkbench.ui._title_block import TitleBlock
from fireworkbench.ui._toolbar import Toolbar

_Case = TypeVar("_Case", bound=Case)

_KEEP_AFTER, _SHARE_AFTER = 0.2, 0.5  # s without input, so that a drag is not slowed
_MOST_UNDONE = 20
_editing = threading.RLock()  # The inputs of a page change from the user and from timers.


@cache
def _style() -> str:
    sheet = package_files(__package__).joinpath("panel.css").read_text(encoding="utf-8")
    return f"<style>{stylesheet()}{sheet}</style>"


class Panel(Generic[_Case]):
    """Controls for `case`, and the answer that `function(case)` gives.

    The function returns an `Answer`, a study's result or a Matplotlib figure. A slow one yields
    better and better ones instead, and the panel shows each with its progress and a Cancel button.

    `Panel(function)` takes a plain function in place of both. Each of its arguments needs a default
    value, and becomes a control.

    A `folded` panel is built and computed only when it is opened. `examples` become buttons that
    each load a case, and `pin` lets the user keep curves for comparison. An input that has the same
    name, label, unit and first value in several panels of a page changes in all of them, except in
    a panel with `share=False`.
    """

    def __init__(
        self,
        case: _Case | Callable[..., Any],
        function: Callable[[_Case], Any] | None = None,
        *,
        title: str = "",
        folded: bool = False,
        examples: Mapping[str, _Case] | None = None,
        pin: bool = False,
        share: bool = True,
    ) -> None:
        self._is_plain = function is None and callable(case) and not isinstance(case, type)
        start, function = case_and_function(case) if self._is_plain else (case, function)  # type: ignore[arg-type]
        if not isinstance(start, Case):
            wanted = "an instance of a Case, or a function on its own"
            raise InputError(f"case is {start!r:.60}; it must be {wanted}.", "case")
        if function is None:
            raise InputError("A case needs its function: write Panel(case, function).", "function")
        name = type(start).study
        self.title = title or (name.replace("_", " ").capitalize() if self._is_plain else name)
        self.errors: list[Exception] = []
        """Every fault that is neither bad input nor an analysis without an answer."""
        self._start, self._opening = start, Inputs.of(start)
        self._given_function, self._function = function, giving_answers(function)
        self._examples, self._pinning = dict(examples or {}), pin
        self._shares = share and not self._is_plain
        self._built = self._edited = False
        self._first_note = ""
        self._earlier: list[Inputs] = []
        self._keeping = Delayed(_KEEP_AFTER, self._keep)
        self._spreading = Delayed(_SHARE_AFTER, self._spread)
        self._title_block = TitleBlock(self._keeping.start)
        # A teacher who changes the example in the code must see it, and not what the tab kept.
        key = f"{name} {self.title} {zlib.crc32(repr(start).encode())}"
        self._browser = make(Browser, "fw-browser", storage_key=key)
        self._browser.observe(self._restore, "kept")
        self._browser.observe(self._resized, "narrow")
        self._head = markup("fw-head", _style())
        self._fold = (
            Fold(self.title.replace("_", ""), self._build, "fw-section") if folded else None
        )
        body = [self._fold.widget] if self._fold else self._build()
        self.widget = box("fw-panel", self._head, self._browser, *body)
        if not _memory.is_filling():
            _links.when_opened(self._opened)
        if not folded:
            # A page should open on an answer, but not wait long for one.
            self._calculation.wait(5, first=True)

    @staticmethod
    def without_inputs(function: Callable[[], Any], *, title: str) -> "Panel[Case]":
        """A folded panel for a result that has no controls."""
        panel = Panel(Case(), lambda _: function(), title=title, folded=True)
        panel.widget.add_class("fw-bare")
        return panel

    def _build(self) -> list[widgets.Widget]:
        with _editing:
            pins = Pins(self._start)
            self._form = Form(self._opening, self._changed)
            self._calculation = Calculation(self._given_function, self._explain, pins)
            self._calculation.view.narrow = self._browser.narrow
            self._toolbar = Toolbar(self, pins if self._pinning else None)
            self._built = True
            self._calculate()
            self._toolbar.tell(self._first_note)
        title = markup("fw-title", "" if self._fold else f"<h2>{to_html(self.title)}</h2>")
        bar = box("fw-bar", title, self._calculation.status.widget, self._toolbar.buttons)
        examples = [
            button(name, f"Replace all inputs by the example “{name}”", partial(self.load, example))
            for name, example in self._examples.items()
        ]
        view = self._calculation.view.widget
        results = box("fw-results", self._form.tables, view, *self._form.wide_widgets)
        heading = [markup("fw-label", "Examples:")] if examples else []
        chosen = [box("fw-tools fw-examples", *heading, *examples)] if examples else []
        return [bar, self._toolbar.drawers, *chosen, box("fw-body", self._form.widget, results)]

    @property
    def case(self) -> _Case:
        """The case that the controls hold, or `InputError` if they hold none."""
        with _editing:
            return self._form.read() if self._built else self._opening.case()  # type: ignore[return-value]

    @property
    def answer(self) -> Answer | None:
        """The answer to the present inputs, or `None` while there is none."""
        return self._calculation.answer if self._built else None

    def open(self) -> None:
        """Open a folded panel."""
        if self._fold is not None:
            self._fold.open()

    def load(self, case: _Case) -> None:
        """Put a case into the controls. The Undo button brings back what they held."""
        if not isinstance(case, type(self._start)):
            wanted = type(self._start).study
            raise InputError(f"case is {case!r:.60}; it must be a case of {wanted}.", "case")
        self._put(Inputs.of(case), undoable=True)
        self._was_edited()
        self.open()

    def wait(self, timeout: float | None = None) -> Answer:
        """Open the panel and give its finished answer, or `AnalysisError` with what it shows."""
        self.open()
        if not self._calculation.wait(timeout, first=False):
            raise TimeoutError(f"“{self.title}” is still calculating after {timeout} s.")
        if self.answer is None:
            raise AnalysisError(self._calculation.refusal)
        return self.answer

    def _inputs(self) -> Inputs:
        return self._form.inputs() if self._built else self._opening

    def _values(self) -> Mapping[str, Any]:
        return self._inputs().values

    def _put(self, inputs: Inputs, *, undoable: bool = False, note: str = "") -> None:
        """Replace all the inputs. A folded panel holds them, and the note, until it is opened."""
        with _editing:
            if undoable and inputs.values != self._values():
                self._earlier = [*self._earlier, self._inputs()][-_MOST_UNDONE:]
            if self._built:
                self._form.put(inputs)
                self._calculate()
                self._toolbar.tell(note)
            else:
                self._opening, self._first_note = inputs, note

    def _undo(self) -> None:
        if self._earlier:
            self._put(self._earlier.pop())
            self._was_edited()

    def _changed(self) -> None:
        with _editing:
            self._calculate()
        self._was_edited()

    def _was_edited(self) -> None:
        self._edited = True
        self._keeping.start()
        self._spreading.start()

    def _calculate(self) -> None:
        calculation = self._calculation
        try:
            self._toolbar.refresh(can_undo=bool(self._earlier))
            case, last = self._form.read(), calculation.case
            if calculation.refusal or case != last or case._not_given != last._not_given:
                calculation.start(case)
        except Exception as error:
            calculation.refuse(self._explain(error))

    def _explain(self, error: Exception, beside: bool = True) -> str:
        """An error in words for the page. Voilà would show nothing of one that got away."""
        if isinstance(error, InputError) and beside:
            return self._form.complain(error)
        if isinstance(error, InputError | AnalysisError):
            return str(error)
        self.errors.append(error)
        logging.getLogger(__name__).error("“%s” failed", self.title, exc_info=error)
        cause = f"{type(error).__name__}: {error}"[:300]
        return (
            f"The program stopped with an error ({cause}). Your inputs are kept. "
            "To report the error, press Save and send the file."
        )

    def _spread(self) -> None:
        with _editing:
            _sharing.spread(self)

    def _follow(self, values: Mapping[str, Any], source: str) -> None:
        """Take the values of inputs that were changed in the panel with the title `source`."""
        mine, kinds = self._inputs(), self._start._inputs()
        changed = [name for name, value in values.items() if value != mine.values[name]]
        if changed:
            labels = ", ".join(kinds[name].label for name in changed)
            note = f"These inputs were changed in “{source}”, and here too: {labels}."
            self._put(Inputs(mine.origin, {**mine.values, **values}), note=note)
            self._keeping.start()

    def _keep(self) -> None:
        """Give the browser's tab the inputs. While they make no case, it keeps the last ones."""
        try:
            case = files.case_to_toml(self._inputs().case(), comments=False)
        except InputError:
            return
        self._browser.to_keep = json.dumps({"case": case, "title": self._title_block.entries})

    def _restore(self, change: Any) -> None:
        """Take what the tab kept, unless this kernel already has newer inputs."""
        if self._edited:
            return
        try:
            kept = json.loads(change.new)
            case = files.case_from_toml(kept["case"], type(self._start))
            self._title_block.set(kept["title"])
        except (ValueError, LookupError, TypeError):
            return  # Another release of the package, or of the notebook, wrote it.
        if dict(case) != self._values():
            note = "Your last inputs are back. Press Reset to see the example."
            self._put(Inputs.of(case), note=note)

    def _resized(self, change: Any) -> None:
        if self._built:
            self._calculation.view.narrow = change.new
            self._calculation.redraw()

    def _opened(self, query: str, first: bool) -> None:
        """Take the case from the link that opened the page, if it is meant for this panel."""
        if "case=" not in query:
            return
        mine, speak = type(self._start).study, first
        try:
            if (text := files.query_to_toml(query)) is None:
                return
            study = files.study_of(text)
            speak = study == mine or (first and study.split(".")[0] != mine.split(".")[0])
            if speak:
                self._put(Inputs.of(files.case_from_toml(text, type(self._start))))
                self.open()
                self._spread()
                if self._fold is not None:
                    self._head.value += on_display("this.closest('.fw-panel').scrollIntoView()")
        except Exception as error:
            if speak:
                self.open()
                cause = self._explain(error, beside=False)
                self._toolbar.complain(f"The link was not opened, so this is the example. {cause}")

    def _ipython_display_(self) -> None:
        if self._shares:
            with _editing:
                _sharing.join(self)
        display(self.widget)
