"""What a page does for its user, on a dashboard and in JupyterLab alike."""

import io
import re

import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from PIL import Image
from playwright.sync_api import expect

from tests.serving.servers import Server, chromium, write_notebook

PHONE = {"width": 390, "height": 800}
BEAM = """
from pydantic import create_model

from fireworkbench.answers import Answer
from fireworkbench.cases import Case, quantity, text
from fireworkbench.charts import Axis, Chart, Line, section_chart
from fireworkbench.ui import Panel

class Span(Case):
    span: float = quantity(6, "Span", "L", "m", low=1, high=20)
    profile: str = text("IPE 300", "Section", suggestions=["IPE 300", "HEB 240"])

loads = {f"load_{n}": (float, quantity(0, f"Load {n}", low=0, high=9)) for n in range(20)}
Beam = create_model("Beam", __base__=Span, **loads)

def moment(case):
    axes = Axis("Place", "m", limits=(0, 10)), Axis("Moment", "kNm", limits=(0, 100))
    line = Chart("Moment", "It rises.", *axes, [Line([0, 10], [0, 100], "Sagging")])
    square = [(0, 0), (100, 0), (100, 100), (0, 100)]
    section = section_chart([("concrete", square)], ([0, 100], [0, 100], [[0, 800], [0, 800]]))
    return Answer(f"The {case.profile} spans {case.span:g} m.", [line], drawing=section)

Panel(Beam(), moment, examples={"Long": Beam(span=12)})
"""
SAME_MEMBER = 'Panel(Span(), lambda case: Answer(f"Also {case.span:g} m."), folded=True)'
PLAIN = """
import matplotlib.pyplot as plt

def parabola(height=4):
    figure, axes = plt.subplots()
    axes.plot([0, 1, 2], [0, height, 0])
    axes.set_title(f"Height {height}")
    return figure

Panel(parabola)
"""


@pytest.fixture(scope="module", params=["dashboard", "JupyterLab"])
def site(request, tmp_path_factory):
    """A server that has the notebook `beam`."""
    chromium()
    in_lab = request.param == "JupyterLab"
    folder = request.getfixturevalue("lab").folder if in_lab else tmp_path_factory.mktemp("beam")
    method = new_code_cell("print('by ' + 'hand')", metadata={"tags": ["method"]})
    cells = map(new_code_cell, (BEAM, SAME_MEMBER, PLAIN))
    write_notebook(folder / "beam.ipynb", new_markdown_cell("# A beam"), *cells, method)
    if in_lab:
        notebook = folder / "beam.ipynb"
        notebook.write_text(notebook.read_text().replace("someone-elses", "python3"))
        yield request.getfixturevalue("lab")
    else:
        with Server("--no-preheat", "--notebooks", folder) as server:
            yield server


class Visit:
    def __init__(self, page, address):
        self.page, self.in_lab = page, "/lab/" in address
        self.beam = page.locator(".fw-panel", has=page.locator(".fw-field-load_0"))
        self.answer = self.beam.locator(".fw-answer")
        page.goto(address)
        self.start()

    def start(self):
        if self.in_lab:
            expect(self.page.get_by_text("| Idle")).to_be_visible()
            self.command("Run", "Run All Cells")
            expect(self.page.get_by_text("by hand")).to_be_attached()
            self.scroll_to_top()
        expect(self.answer).to_be_visible()

    def command(self, menu, *items):
        self.page.get_by_role("menuitem", name=menu, exact=True).click()
        for item in items:
            self.page.locator(".lm-Menu").get_by_text(item, exact=True).click()

    def scroll_to_top(self):
        self.page.locator(".jp-WindowedPanel-outer:visible").evaluate("box => box.scrollTo(0, 0)")

    def enter(self, panel, label, text):
        box = panel.get_by_label(label).and_(panel.locator("input"))
        box.fill(text)
        box.press("Enter")

    def press(self, name):
        self.beam.get_by_role("button", name=name, exact=True).click()


def a_search_box_offers_its_list(visit):
    box = visit.beam.locator(".fw-field-profile input")
    offered = box.evaluate("box => [...box.list.options].map(option => option.value)")
    assert offered == ["IPE 300", "HEB 240"]
    visit.enter(visit.beam, "Section", "HEB 240")
    visit.enter(visit.beam, "Span", "9000 mm")
    expect(visit.answer).to_have_text("The HEB 240 spans 9 m.")


def reset_and_examples_can_be_undone(visit):
    steps = [("Long", "IPE 300 spans 12"), ("Reset", "IPE 300 spans 6")]
    steps += [("Undo", "IPE 300 spans 12"), ("Undo", "HEB 240 spans 9")]
    for name, words in steps:
        visit.press(name)
        expect(visit.answer).to_contain_text(words)
    expect(visit.beam.get_by_role("button", name="Undo")).to_be_disabled()


def pointing_reads_a_curve_and_a_map(visit):
    def read(image, across, up):
        box = image.bounding_box()
        image.hover(position={"x": across * box["width"], "y": (1 - up) * box["height"]})
        words = visit.beam.locator(".fw-readout").inner_text()
        return words, [float(number) for number in re.findall(r": ([\d.]+)", words)]

    curve, section = (visit.beam.locator("img[data-readout]").nth(which) for which in (0, 1))
    expect(section).to_be_visible()
    # The blue of the curve is found in a screenshot, so that the picture and its data must agree.
    pixels = np.asarray(Image.open(io.BytesIO(curve.screenshot())).convert("RGB")).astype(int)
    rows, columns = np.nonzero(np.abs(pixels - (0, 0x72, 0xB2)).max(axis=2) < 30)
    above_legend = rows < 0.9 * len(pixels)
    across, down = ((at[above_legend].min() + at[above_legend].max()) / 2 for at in (columns, rows))
    words, values = read(curve, across / pixels.shape[1], 1 - down / pixels.shape[0])
    assert re.fullmatch(r"Sagging\nPlace: .* m\nMoment: .* kNm", words)
    assert values == pytest.approx([5, 50], rel=0.03)
    words, (temperature, x, _) = read(section, 0.4, 0.5)
    assert words.startswith("Temperature")
    assert temperature == pytest.approx(8 * x, rel=0.01)


def the_answer_stays_in_view(visit):
    for name in "load_12", "load_19":
        box = visit.beam.locator(f".fw-field-{name} input")
        box.scroll_into_view_if_needed()
        expect(box).to_be_in_viewport()
        expect(visit.answer).to_be_in_viewport(ratio=0.95)


def the_panels_share_their_member(visit):
    visit.page.get_by_role("button", name=re.compile("Span$")).click()
    other = visit.page.locator(".fw-panel", has=visit.page.locator(".fw-section"))
    expect(other.locator(".fw-answer")).to_have_text("Also 9 m.")
    visit.enter(other, "Span", "7")
    expect(visit.answer).to_contain_text("spans 7 m")
    expect(visit.beam.locator(".fw-drawers")).to_contain_text("were changed in “Span”")


def a_plain_function_shows_its_figure_once(visit):
    plain = visit.page.locator(".fw-panel", has_text="Parabola")
    visit.enter(plain, "Height", "2.5")
    expect(plain.locator(".fw-chart")).to_have_attribute("alt", re.compile("^Height 2.5"))
    expect(visit.page.locator(".jp-RenderedImage")).to_have_count(0)


def a_reload_keeps_the_inputs(visit):
    visit.press("Title block")
    visit.enter(visit.beam, "Project", "Dock Road")
    visit.page.wait_for_function("Object.values(sessionStorage).join().includes('Dock Road')")
    assert visit.in_lab or visit.page.errors == []
    visit.page.reload()
    visit.start()
    expect(visit.answer).to_have_text("The HEB 240 spans 7 m.")
    with visit.page.expect_download() as started:
        visit.press("Report")
    assert b"Dock Road" in started.value.path().read_bytes()


def brightness(element):
    return np.asarray(Image.open(io.BytesIO(element.screenshot())).convert("L")).mean()


def dark_mode_is_followed(visit):
    parts = [
        visit.answer,
        visit.beam.locator(".fw-field-span"),
        visit.beam.locator(".fw-chart").first,
    ]
    expect(visit.beam.locator("img[data-readout]")).to_have_count(2)
    assert min(map(brightness, parts)) > 200
    if visit.in_lab:
        visit.command("Settings", "Theme", "JupyterLab Dark")
        expect(visit.page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
        expect(visit.page.locator("#jupyterlab-splash")).to_have_count(0)
    else:
        visit.page.emulate_media(color_scheme="dark")
        assert brightness(visit.page.locator("h1")) < 60
    assert max(map(brightness, parts)) < 60
    if visit.in_lab:
        visit.command("Settings", "Theme", "JupyterLab Light")
        expect(visit.page.locator("body")).to_have_attribute("data-jp-theme-light", "true")


def charts_stack_on_a_phone(visit):
    if visit.in_lab:
        visit.page.keyboard.press("Control+b")  # closes the file browser
    visit.page.set_viewport_size(PHONE)
    charts = visit.beam.locator(".fw-narrow img[data-readout]")
    expect(charts).to_have_count(2)
    first, second = (chart.bounding_box() for chart in charts.all())
    assert second["y"] >= first["y"] + first["height"]
    assert 250 < first["width"] <= PHONE["width"] - first["x"]
    assert visit.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    the_answer_stays_in_view(visit)


def test_a_page_is_good_to_use(site, page):
    """One visit serves every behaviour, because opening a page costs more than all of them."""
    visit = Visit(page, site.page("beam"))
    if not visit.in_lab:
        expect(page.locator(".fw-listing pre")).to_have_text("print('by ' + 'hand')")
        expect(page.get_by_text("by hand")).to_have_count(0)
    a_search_box_offers_its_list(visit)
    reset_and_examples_can_be_undone(visit)
    pointing_reads_a_curve_and_a_map(visit)
    the_answer_stays_in_view(visit)
    the_panels_share_their_member(visit)
    a_plain_function_shows_its_figure_once(visit)
    a_reload_keeps_the_inputs(visit)
    dark_mode_is_followed(visit)
    charts_stack_on_a_phone(visit)
