"""The quick picture must be the true picture, whatever was drawn before it."""

import io

import numpy as np
import pytest
from PIL import Image, ImageColor

from fireworkbench import charts
from fireworkbench.charts import Axis, Chart
from fireworkbench.charts._frame import TEMPERATURE_COLOURS
from fireworkbench.charts._layers import MATERIALS
from fireworkbench.charts.canvas import HALF, Canvas

X = np.linspace(0, 1, 5)
Z = np.add.outer(X, X**2)
LAYERS = [
    charts.Line(X, X**2, "Line", text="end", markers=True),
    charts.Points(X, X, "Points", text="$5 and V_R"),
    charts.Band(X, X, X + 1, "Band"),
    charts.Shape([0, 1, 1], [0, 0, 1], "Shape"),
    charts.Rule(x=0.5, text="here"),
    charts.Rule(y=0.5, label="Level"),
    charts.Histogram(X, [1, 2, 3, 1], "Histogram"),
    charts.Bars(("a", "b"), [1, -2], "Bars"),
    charts.Contours(X, X, Z, (0.5, 1.0), "Contours", filled=True, format="{:g}"),
    charts.TemperatureMap(X, X, 500 * Z, isotherms=(500,)),
    charts.Part.rectangle(0, 0, 1, 2, "protection"),
    charts.Dimension((0, 0), (1, 1), "1.4 m"),
    charts.Label(0.5, 0.5, "Room"),
    charts.Surface(X, X, Z, level=1.0),
]


def chart(*layers, **options):
    z = Axis("z") if any(isinstance(layer, charts.Surface) for layer in layers) else None
    return Chart("Title", "Words.", Axis("Time", "min"), Axis("y", **options), layers, z=z)


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).astype(int)


@pytest.mark.parametrize("layer", LAYERS, ids=lambda layer: type(layer).__name__)
def test_a_kept_canvas_leaves_no_trace_and_matches_a_full_drawing(layer):
    canvas = Canvas()
    canvas.quick(
        chart(layer, charts.Points(0.3, 0.7)) if layer is not LAYERS[-1] else chart(), HALF
    )
    canvas.file(chart(layer), HALF, "svg")
    quick = pixels(canvas.quick(chart(layer), HALF))
    full = pixels(Canvas().file(chart(layer), HALF, "png", scale=1))
    assert (np.abs(quick - full).max(axis=2) > 40).mean() < 0.01
    assert len({len(row) for row in chart(layer).data()}) == 1


def test_lines_are_kept_only_while_they_do_not_move():
    canvas = Canvas()
    for heights in (2, 5), (2, 5), (2, 7), (2, 8), (4, 8), (4, 8), (1, 8), (1, 3), (1,):
        lines = chart(*(charts.Line([0, 1], [0, y], text="t") for y in heights), limits=(0, 9))
        kept, fresh = (pixels(drawn.quick(lines, HALF)) for drawn in (canvas, Canvas()))
        assert (np.abs(kept - fresh).max(axis=2) > 40).sum() < 20


def test_a_line_that_changes_once_is_drawn_again_only_once(monkeypatch):
    canvas, painted = Canvas(), []
    monkeypatch.setattr(
        "fireworkbench.charts.canvas.paint", lambda layer, *_: painted.append(layer)
    )
    counts = []
    for moving, label in enumerate("aaabbb"):
        family = charts.Line([0, 1], [0, 9], text=label)
        painted.clear()
        canvas.quick(chart(family, charts.Line([0, 1], [0, moving]), limits=(0, 9)), HALF)
        counts.append(len(painted))
    assert counts[2:] == [1, 2, 1, 1]


@pytest.mark.parametrize("y", [[np.nan] * 2, [0, 0], [5, 5], [np.inf, 1], [1e-300, 1e-290]])
@pytest.mark.parametrize("options", [{}, {"log": True}, {"limits": (0, None)}])
def test_awkward_data_still_draws(y, options):
    picture = Canvas().quick(chart(charts.Line([0, 1], y, text="t"), **options), HALF)
    assert pixels(picture).shape == (HALF[1], HALF[0], 3)


def test_data_names_series_units_and_gaps():
    table = chart(charts.Line([0, 1], [2, np.nan], "Steel"), charts.Band([0], [1], [3], "Range"))
    assert table.data() == [
        ("Series", "Time (min)", "y"),
        ("Steel", 0, 2),
        ("Steel", 1, None),
        ("Range, low", 0, 1),
        ("Range, high", 0, 3),
    ]


def rectangle(width, depth):
    return np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (width / 2, depth / 2)


def extent(picture, colour):
    """The width and height in pixels of the block of one colour."""
    found = np.abs(picture - ImageColor.getrgb(colour)).max(axis=2) < 3
    return found.sum(axis=1).max(), found.sum(axis=0).max()


def test_a_section_is_to_scale_and_states_its_size_without_its_protection():
    parts = [("protection", rectangle(240, 440)), ("steel", rectangle(200, 400))]
    section = charts.section_chart(parts)
    assert section.description == "The section is 200 mm wide and 400 mm deep."
    width, height = extent(pixels(section.png())[:-60], MATERIALS["steel"].fill)  # no legend
    assert height / width == pytest.approx(2, rel=0.02)


def test_a_map_has_the_colour_of_its_scale_and_stays_inside_the_section():
    grid = np.linspace(-300, 300, 4)
    field = grid, grid, np.full((4, 4), 650)
    section = charts.section_chart([("concrete", rectangle(150, 600))], field)
    width, height = extent(pixels(section.png()), TEMPERATURE_COLOURS[6])
    assert height / (width - 24) == pytest.approx(4, rel=0.2)  # The scale is 24 px wide.
    assert b"Temperature (" in section.svg()
