"""Draw charts quickly, by keeping the figure and the pixels of what has not moved.

This module serves `ui`. It stands apart from the package because it imports Matplotlib.
"""

import io
import threading
from dataclasses import fields
from itertools import takewhile
from typing import Any

import numpy as np
from PIL import Image

from fireworkbench.charts import _frame
from fireworkbench.charts._chart import Chart
from fireworkbench.charts._figure import FigureChart
from fireworkbench.charts._layers import Layer, Line, Points, Rule
from fireworkbench.charts._paint import paint
from fireworkbench.charts._readout import readout

__all__: list[str] = []

WIDE, HALF, NARROW = (960, 410), (480, 410), (440, 420)  # px

# Matplotlib's text parser and font cache are shared by all figures.
matplotlib_lock = threading.RLock()


def _first_lines(layers: list[Layer]) -> list[Layer]:
    """The lines with which a chart starts, unless a filled layer must be drawn under them."""
    if not all(isinstance(layer, Line | Points | Rule) for layer in layers):
        return []
    return list(takewhile(lambda layer: type(layer) is Line, layers))


def _unmoved(before: list[Layer], layers: list[Layer]) -> list[Layer]:
    """The first lines of a chart that are as they were, such as a family of curves."""
    same: list[Layer] = []
    for old, new in zip(_first_lines(before), _first_lines(layers), strict=False):
        if not all(
            np.array_equal(getattr(old, f.name), getattr(new, f.name)) for f in fields(Line)
        ):
            break
        same.append(new)
    return same


class Canvas:
    """One place on a page, which shows one chart after another."""

    def __init__(self) -> None:
        self.size = WIDE
        """The width and height of the last picture, in pixels of a plain screen."""
        self._frame: _frame.Frame | None = None
        self._limits: list[_frame.Limits] = []
        self._axes: Any = None
        self._background: Any = None
        self._before: list[Layer] = []
        self._unmoved_before = 0  # how many lines did not move in the last picture
        self._kept: tuple[list[Layer], Any] = [], None  # the first lines, and their pixels

    def _set_frame(self, chart: Chart, size: tuple[int, int]) -> list[Layer]:
        self.size, layers = size, _frame.coloured(chart)
        frame = _frame.frame_of(chart, layers, size)
        scales = [axis for axis in frame.chart[1:4] if axis is not None]
        limits = [_frame.limits_of(axis, layers, which) for which, axis in enumerate(scales)]
        if frame != self._frame:
            self._frame, self._axes, self._limits = frame, _frame.build(frame), []
        if limits != self._limits:
            self._axes.set(**dict(zip(("xlim", "ylim", "zlim"), limits, strict=False)))
            self._limits, self._background = limits, None
        return layers

    def _layers(self) -> list[Any]:
        axes = self._axes
        drawn = {*axes.collections, *axes.patches, *axes.lines, *axes.texts}
        return [artist for artist in axes.get_children() if artist in drawn]  # in their order

    def _wipe(self) -> None:
        for artist in self._layers():
            if artist.axes is not None:  # contour labels leave with their contours
                artist.remove()

    def _blit(self, layers: list[Layer]) -> None:
        try:
            for layer in layers:
                paint(layer, self._axes, layers)
            for artist in sorted(self._layers(), key=lambda artist: artist.zorder):
                self._axes.draw_artist(artist)
        finally:
            self._wipe()

    def _likely_to_stay(self, layers: list[Layer]) -> list[Layer]:
        """The first lines that are worth keeping. One change, as of a label, is not a movement."""
        unmoved = len(_unmoved(self._before, layers))
        count = max(unmoved, self._unmoved_before)
        self._before, self._unmoved_before = layers, unmoved
        return _first_lines(layers)[:count]

    def _restore(self, lines: list[Layer]) -> None:
        """Show the frame with these lines and keep its pixels. Only new lines are drawn."""
        canvas = self._axes.figure.canvas
        kept, pixels = self._kept
        if len(_unmoved(kept, lines)) < len(kept):
            kept, pixels = self._kept = [], self._background
        canvas.restore_region(pixels)
        if len(kept) < len(lines):
            self._blit(lines[len(kept) :])
            self._kept = lines, canvas.copy_from_bbox(canvas.figure.bbox)

    def quick(self, chart: Chart, size: tuple[int, int]) -> bytes:
        """A picture at the resolution of a plain screen, for while a slider moves."""
        if chart.z is not None or isinstance(chart, FigureChart):
            return self.file(chart, size, "png", scale=1)
        with matplotlib_lock:
            layers = self._set_frame(chart, size)
            canvas = self._axes.figure.canvas
            if self._background is None:
                canvas.draw()
                self._background = canvas.copy_from_bbox(canvas.figure.bbox)
                self._kept = [], self._background
            still = self._likely_to_stay(layers)
            self._restore(still)
            self._blit(layers[len(still) :])
            image = Image.frombuffer("RGBX", canvas.get_width_height(), canvas.buffer_rgba())
            stream = io.BytesIO()
            image.save(stream, "jpeg", quality=85, subsampling=0)  # PNG takes five times as long
        return stream.getvalue()

    def file(self, chart: Chart, size: tuple[int, int], kind: str, scale: int = 2) -> bytes:
        """The chart drawn in full, as "svg" or "png"."""
        stream = io.BytesIO()
        # Matplotlib would name its web site in the file, and date it.
        blank = {"Creator": None, "Date": None} if kind == "svg" else {"Software": None}
        with matplotlib_lock:
            if isinstance(chart, FigureChart):
                width, height = chart.figure.get_size_inches() * _frame.DPI
                self.size = round(width), round(height)
                chart.figure.savefig(stream, format=kind, dpi=scale * _frame.DPI, metadata=blank)
                return stream.getvalue()
            layers = self._set_frame(chart, size)
            try:
                for layer in layers:
                    paint(layer, self._axes, layers)
                figure = self._axes.figure
                figure.savefig(stream, format=kind, dpi=scale * _frame.DPI, metadata=blank)
            finally:
                self._wipe()
        return stream.getvalue()

    def readout(self, chart: Chart) -> dict[str, Any] | None:
        """The data with which a browser reads values off `chart`, which was drawn last."""
        if isinstance(chart, FigureChart):
            return readout(chart, chart.figure.axes[0]) if chart.layers else None
        return readout(chart, self._axes)


def export(chart: Chart, kind: str) -> bytes:
    """The chart as a file, at a size that suits a printed page."""
    return Canvas().file(chart, (720, 440), kind)
