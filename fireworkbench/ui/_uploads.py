"""Controls that take a fire, or a list of values, from a file that the user uploads."""

import html
import logging
from functools import lru_cache, partial
from typing import Any

import ipywidgets as widgets
import numpy as np

from fireworkbench._errors import InputError, collect_notices
from fireworkbench.cases import Curve
from fireworkbench.charts import Axis, Chart, Line, chart_html
from fireworkbench.charts.canvas import Canvas
from fireworkbench.files import AmbiguousFileError
from fireworkbench.ui._controls import Control
from fireworkbench.ui._parts import box, button, make, markup, show, upload_button

ACCEPTED = ".csv,.tsv,.txt,.dat,.prn,.out,.log,.xlsx,.xlsm,.xls"
MOST_TYPED = 60  # values; a longer list is summarised

_QUESTIONS = {
    "sheet": "Sheet",
    "delimiter": "Mark between columns",
    "decimal": "Decimal mark",
    "time_column": "Column of times",
    "column": "Column",
    "time_unit": "Unit of time",
    "time_origin": "Zero of time",
    "temperature_unit": "Unit of temperature",
}
# The answers that stay true when another column of temperatures is chosen.
_OF_WHOLE_FILE = ("decimal", "time_column", "time_unit", "time_origin")
_PREVIEW = (420, 270)  # px, shown smaller


class UploadControl(Control):
    """A file chooser, and a menu for each thing that the file leaves open.

    The value in use changes only once a file has been read in full, so a bad file loses nothing.
    While a question is open there is no value: an answer for the last file would mislead.
    """

    def _build(self) -> list[widgets.Widget]:
        self._file: tuple[str, bytes] | None = None
        self._question = ""
        self.menus: dict[str, Any] = {}
        self.chooser = upload_button("Choose a file", ACCEPTED, self.take)
        self.cancel = button(
            "Cancel", "Do not use this file, and keep the earlier values", self._cancelled
        )
        self._menus = box("fw-fields")
        self.problem = markup("fw-problem")
        self.preview = markup("fw-label")
        self._tools = box("fw-tools", self.chooser, self.cancel)
        return [self._tools, self._menus, self.problem, self.preview]

    def _use(self, name: str, data: bytes, answers: dict[str, Any]) -> None:
        """Read the file and show its content, or raise `InputError` and change nothing."""
        raise NotImplementedError

    def take(self, name: str, data: bytes) -> None:
        """Start on a new file."""
        self._attempt((name, data), {})
        self._changed()

    def _attempt(self, file: tuple[str, bytes], menus: dict[str, Any]) -> None:
        answers = {field: menu.value for field, menu in menus.items()}
        question = problem = ""
        try:
            with collect_notices(), self._quietly():
                self._use(*file, answers)
        except AmbiguousFileError as error:
            field = str(error.field)
            menus = {**menus, field: self._menu(field, error.options)}
            question = f"{error.problem} Choose the {_QUESTIONS[field].lower()}."
        except Exception as error:  # Voilà shows nothing of an error in a callback
            problem = str(error)
            if not isinstance(error, InputError):
                logging.getLogger(__name__).exception("Reading %r failed", file[0])
                problem = f"The program could not read this file ({type(error).__name__})."
            if not menus:
                self._report(f"{problem} Nothing was changed.")
                return
            question, problem = problem, ""
        self._ask(file, menus, question)

    def _ask(self, file: tuple[str, bytes] | None, menus: dict[str, Any], question: str) -> None:
        dropped = [menu for menu in self.menus.values() if menu not in menus.values()]
        self._file, self.menus, self._question = file if menus else None, menus, question
        self._menus.children = tuple(menus.values())
        for menu in dropped:
            menu.unobserve_all("value")
        show(self.cancel, bool(question))
        show(self.preview, not question)
        self._report("")

    def _report(self, problem: str) -> None:
        self.problem.value = f'<div role="alert">{html.escape(problem)}</div>' if problem else ""

    def _menu(self, field: str, options: tuple[str, ...]) -> widgets.Widget:
        choices = [("Choose…", None), *((option, option) for option in options)]
        label = _QUESTIONS[field]
        menu = make(widgets.Dropdown, "fw-stacked", options=choices, description=label)
        return self._watch(menu, partial(self._answered, field))

    def _answered(self, field: str) -> None:
        """Later answers were about the last choice, such as the unit of another column."""
        order = list(self.menus)
        kept = order[: order.index(field) + 1]
        if field in ("column", "temperature_unit"):
            kept += [later for later in order if later in _OF_WHOLE_FILE]
        menus = {key: menu for key, menu in self.menus.items() if key in kept}
        if self._file is not None:
            self._attempt(self._file, {k: m for k, m in menus.items() if m.value is not None})

    def _forget(self) -> None:
        self._ask(None, {}, "")

    def _cancelled(self) -> None:
        self._forget()
        self._changed()

    def _refuse_if_asking(self) -> None:
        if self._question:
            raise InputError(self._question, self.name)

    def _describe(self, summary: str, notices: tuple[str, ...], picture: str = "") -> None:
        items = "".join(f"<li>{html.escape(notice)}</li>" for notice in notices)
        listed = f'<ul class="fw-notices">{items}</ul>' if items else ""
        words = f'<div role="status">{html.escape(summary)}</div>'
        self.preview.value = f'<div style="overflow-wrap:anywhere">{words}{picture}{listed}</div>'


class CurveControl(UploadControl):
    """A fire from a temperature file, with a preview."""

    def _build(self) -> list[widgets.Widget]:
        return [markup("fw-label", self._heading), *super()._build()]

    def _use(self, name: str, data: bytes, answers: dict[str, Any]) -> None:
        from fireworkbench.files import read_fire

        fire = read_fire(data, name=name, **answers)
        units = f"Time was read in {fire.time_unit} and temperature in {fire.temperature_unit}."
        self._keep(self.kind.check(self.name, fire), units)

    def _write(self, value: Curve) -> None:
        self._forget()
        self._keep(value)

    def _keep(self, curve: Curve, units: str = "") -> None:
        if curve.times:
            summary = f"{self.kind.show(curve)}. {units}".rstrip()
            self._describe(summary, curve.notices, _picture(curve, summary))
        else:
            forms = "Choose a CSV, text or Excel file that has times and temperatures in columns."
            self._describe(self.kind.help or forms, ())
        self._curve = curve

    def read(self) -> Curve:
        self._refuse_if_asking()
        return self._curve


@lru_cache(maxsize=2)  # loading a case or pressing Reset often brings the same curve again
def _picture(curve: Curve, description: str) -> str:
    line = Line(*_outline(np.array(curve.times), np.array(curve.temperatures)), colour="red")
    chart = Chart("Gas temperature", description, Axis("Time", "min"), Axis("Gas", "°C"), [line])
    image = chart_html(chart, Canvas().file(chart, _PREVIEW, "png"))
    return image.replace("<img ", '<img style="display:block;width:100%" ', 1)


def _outline(times: np.ndarray, gas: np.ndarray, parts: int = 500) -> tuple[np.ndarray, np.ndarray]:
    """Few enough points to draw quickly, with every spike kept."""
    if times.size <= 2 * parts:
        return times, gas
    pieces = np.array_split(np.arange(times.size), parts)
    extremes = [piece[pick(gas[piece])] for piece in pieces for pick in (np.argmin, np.argmax)]
    kept = np.unique([0, *extremes, times.size - 1])
    return times[kept], gas[kept]


class ValuesControl(UploadControl):
    """A list of numbers: typed, or a column of a file."""

    def _build(self) -> list[widgets.Widget]:
        self.text = self._labelled(widgets.Text, "fw-stacked", continuous_update=False)
        return [self._watch(self.text, self._typed), *super()._build()]

    def _use(self, name: str, data: bytes, answers: dict[str, Any]) -> None:
        from fireworkbench.files import read_values

        column = read_values(data, name=name, unit=self.kind.unit, **answers)
        values = self.kind.check(column.source, column.values)
        self._keep(values, f"{column.source}: ", column.notices)

    def _write(self, value: tuple[float, ...]) -> None:
        self._forget()
        self._keep(value)

    def _keep(
        self, values: tuple[float, ...], source: str = "", notices: tuple[str, ...] = ()
    ) -> None:
        fits = len(values) <= MOST_TYPED
        self.text.value = self.kind.show(values) if fits else ""
        self.text.placeholder = "" if fits else f"{len(values)} values; type to replace them"
        self._kept = self.text.value, values, source, notices
        self._summarise()

    def _summarise(self) -> None:
        text, values, source, notices = self._kept
        if self.text.value != text or not values or (text and not source):
            self.preview.value = ""
            return
        span = f"from {min(values):.5g} to {max(values):.5g} {self.kind.unit}".rstrip()
        self._describe(f"{source}{len(values)} values, {span}.", notices)

    def _typed(self) -> None:
        self._forget()
        self._summarise()

    def read(self) -> tuple[float, ...]:
        self._refuse_if_asking()
        text, values, _, _ = self._kept
        return values if self.text.value == text else self.kind.parse(self.name, self.text.value)
