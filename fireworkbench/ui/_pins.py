"""Curves that stay on a chart for comparison while the inputs move on."""

from dataclasses import replace

from fireworkbench._errors import InputError
from fireworkbench.answers import Answer
from fireworkbench.cases import Case
from fireworkbench.charts import Line

_COLOURS = ("grey", "purple", "sky", "orange", "black")


def _difference(case: Case, start: Case) -> str:
    """What sets a case apart from the panel's first, short enough for a legend."""
    kinds = case._inputs()
    changes = [
        f"{kinds[name].symbol or kinds[name].label} {kinds[name].show(getattr(case, name))}"
        for name in case._applying(dict(case))
        if getattr(case, name) != getattr(start, name)
    ]
    words = ", ".join(changes) or "the example"
    return words if len(words) <= 40 else words[:39] + "…"


class Pins:
    def __init__(self, start: Case) -> None:
        self._start = start
        self._pins: list[dict[str, list[Line]]] = []  # lines by the title of their chart

    def add(self, case: Case, answer: Answer) -> None:
        if len(self._pins) == len(_COLOURS):
            raise InputError(
                f"Only {len(_COLOURS)} cases can be pinned. Press Unpin to start again."
            )
        label = f"Pin {len(self._pins) + 1}: {_difference(case, self._start)}"
        colour = _COLOURS[len(self._pins)]
        self._pins.append(
            {
                chart.title: [
                    replace(line, label=label, colour=colour, width=1.5, text="", pinnable=False)
                    for line in chart.layers
                    if isinstance(line, Line) and line.pinnable
                ]
                for chart in answer.charts
            }
        )

    def clear(self) -> None:
        self._pins = []

    def added_to(self, answer: Answer) -> Answer:
        if not self._pins:
            return answer
        charts = [
            chart.adding(*(line for pin in self._pins for line in pin.get(chart.title, ())))
            for chart in answer.charts
        ]
        drawing = None if answer.drawing in answer.charts else answer.drawing
        return replace(answer, charts=charts, drawing=drawing)
