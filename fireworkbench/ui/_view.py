"""Where a panel shows its answer."""

from collections.abc import Callable, Sequence

import ipywidgets as widgets

from fireworkbench import answers
from fireworkbench._notation import to_html
from fireworkbench.answers import Answer
from fireworkbench.charts import Chart, FigureChart, chart_html
from fireworkbench.charts.canvas import HALF, NARROW, WIDE, Canvas
from fireworkbench.ui._parts import Fold, box, markup, show

_CLASSES = {WIDE: "fw-wide", HALF: "fw-half", NARROW: "fw-narrow"}


def _sizes(charts: Sequence[Chart]) -> list[tuple[int, int]]:
    """Two charts to a row. One that is wide, or would stand alone, takes the whole row."""
    sizes: list[tuple[int, int]] = []
    while rest := charts[len(sizes) :]:
        paired = len(rest) > 1 and not (rest[0].wide or rest[1].wide)
        sizes += [HALF, HALF] if paired else [WIDE]
    return sizes


class View:
    """Sentence, charts and numbers are one widget, so that they can never disagree."""

    def __init__(self) -> None:
        self.narrow = False
        """Whether charts are drawn small, one under the other, as on a phone."""
        self._canvases: list[Canvas] = []
        self._main = markup("fw-main")
        self._basis: widgets.HTML | None = None
        self._answer: Answer | None = None
        self._fold = Fold("Working, method and assumptions", self._open_basis, "fw-basis")
        self.widget = box("fw-view", self._main, self._fold.widget)

    def _working(self) -> str:
        working = answers.basis_html(self._answer) if self._answer else ""
        return f'<div class="fw-result">{working}</div>'

    def _open_basis(self) -> list[widgets.Widget]:
        self._basis = markup(value=self._working())
        return [self._basis]

    def draw(self, answer: Answer, sharp: Callable[[], None] | None = None) -> str:
        """The answer as HTML. With `sharp`, which is called between charts, they are vectors."""
        charts = answers.charts_of(answer)
        self._canvases += [Canvas() for _ in charts[len(self._canvases) :]]
        pictures, sizes = [], [NARROW] * len(charts) if self.narrow else _sizes(charts)
        for chart, size, canvas in zip(charts, sizes, self._canvases, strict=False):
            if sharp is not None:
                sharp()
            picture = canvas.file(chart, size, "svg") if sharp else canvas.quick(chart, size)
            # Nobody points at a curve while dragging a slider, so a quick picture goes without.
            readout = canvas.readout(chart) if sharp or answer.progress < 1 else None
            own = isinstance(chart, FigureChart)
            image = chart_html(chart, picture, canvas.size, readout)
            pictures.append(f'<div class="{"fw-own" if own else _CLASSES[size]}">{image}</div>')
        row = 2 if sizes[:1] == [HALF] else 1  # Cautions must not end up far below the sentence.
        parts = [
            answers.headline_html(answer),
            answers.reasons_html(answer),
            f'<div class="fw-charts">{"".join(pictures[:row])}</div>',
            answers.cautions_html(answer),
            f'<div class="fw-charts fw-more">{"".join(pictures[row:])}</div>',
            answers.values_html(answer.values),
            *map(answers.table_html, answer.tables),
        ]
        return f'<div class="fw-result">{"".join(parts)}</div>'

    @property
    def shown(self) -> str:
        return str(self._main.value)

    def show(self, drawn: str, answer: Answer | None = None) -> None:
        self._answer, self._main.value = answer, drawn
        if self._basis is not None:
            self._basis.value = self._working()
        show(self._fold.widget, answer is not None and answers.has_basis(answer))

    def refuse(self, message: str) -> None:
        """Take the answer away, and say why there is none."""
        self.show(
            f'<div class="fw-refusal" role="alert"><b>No answer.</b> {to_html(message)}</div>'
        )
