"""Every panel of every page in a real browser, and one page in JupyterLab."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

LESSONS = sorted(path.stem for path in Path(__file__).parents[2].glob("notebooks/[0-9]*.ipynb"))


def answered(panel):
    """What the panel shows once it has a first answer to its present inputs."""
    expect(panel.locator(".fw-answer")).to_be_visible()
    expect(panel.locator(".fw-busy")).to_have_count(0)
    expect(panel.locator(".fw-refusal")).to_have_count(0)
    shown = panel.locator(".fw-main").inner_text()
    assert not re.search(r"\b(nan|NaN|Traceback)\b", shown)
    return shown


def try_an_input(panel):
    """A typing slip is named beside its box, and a slider's key brings a new answer."""
    before = answered(panel)
    fields = panel.locator(".fw-field:has(.fw-slider):visible")
    if not fields.count():
        panel.locator(".fw-group > .fw-heading:visible").last.click()
        expect(fields.first).to_be_visible()
    # A first estimate does not depend on how far it is to be refined.
    unsuitable = ["samples", "precision", "target_cov"]
    if panel.locator(".fw-field-isotherm_depths").count():
        unsuitable.append("fire_duration")  # A much longer fire contradicts the measurements.
    others = ", ".join(f".fw-field-{name}" for name in unsuitable)
    field = fields.and_(panel.locator(f":not({others})")).first
    box = field.locator("input")
    box.fill("1oo")
    box.press("Enter")
    expect(field.get_by_role("alert")).to_contain_text(re.compile("'1oo'.*must be"))
    expect(panel.locator(".fw-answer")).to_have_count(0)
    handle = field.locator(".noUi-handle")
    at_top = handle.get_attribute("aria-valuenow") == handle.get_attribute("aria-valuemax")
    handle.press("PageDown" if at_top else "PageUp")
    answered(panel)
    # A first estimate without samples can read the same for both inputs, so this waits.
    expect(panel.locator(".fw-main")).not_to_have_text(before, use_inner_text=True)
    assert answered(panel) != before
    # Bad input also stops the refining, which leaves the cores to the next panel.
    box.fill("")
    box.press("Enter")
    expect(panel.locator(".fw-refusal")).to_be_visible()


@pytest.mark.parametrize("notebook", LESSONS)
def test_every_panel_answers_its_inputs(voila, page, notebook):
    page.goto(voila.page(notebook))
    page.wait_for_selector("body:not(.fw-loading) .fw-answer")
    headline, *others = page.locator(".fw-panel").all()
    expect(headline.locator(".fw-answer")).to_be_in_viewport(ratio=1)
    figure = headline.locator(".fw-charts img").first
    expect(figure).to_be_in_viewport(ratio=0.9)
    expect(figure).to_have_attribute("alt", re.compile(r"\w+.*\. \w+"))
    try_an_input(headline)
    assert others or notebook in ("6_your_member", "7_fire_rating")
    for panel in others:
        panel.locator(".fw-section > .fw-heading").click()
        answered(panel)
        if "fw-bare" not in panel.get_attribute("class"):
            try_an_input(panel)
    assert page.locator(".fw-prose mjx-container").count()
    assert not page.locator("mjx-merror, .fw-fault").count()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.errors == []


def test_the_index_leads_to_every_page_with_a_picture(voila, page):
    page.goto(voila.url)
    for notebook in LESSONS:
        picture = page.locator(f'a[href*="{notebook}"] img')
        expect(picture).to_have_attribute("alt", re.compile(r"\w+ \w+"))
        expect(picture).not_to_have_js_property("naturalWidth", 0)
    for way_in in "Check a member or a building", "Learn from a paper":
        expect(page.get_by_role("heading", name=way_in)).to_be_in_viewport()
    page.get_by_role("link", name="manual", exact=True).click()
    expect(page.locator('a[href$="manual/docs/tutorial.md"]').first).to_be_visible()
    page.go_back()
    page.locator(f'a[href*="{LESSONS[1]}"] img').click()
    expect(page.locator(".fw-answer")).to_contain_text("1.502")


def test_a_lesson_in_jupyterlab(lab, page):
    page.goto(lab.page("1_safety_factor_nomogram"))
    expect(page.get_by_text("| Idle")).to_be_visible()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()
    expect(page.locator(".jp-Cell").last).to_contain_text("Published and recomputed")
    page.locator(".jp-WindowedPanel-outer").hover()
    panel = page.locator(".fw-panel", has_text="Does the column last")
    expect(page.get_by_text("| Idle")).to_be_visible()
    page.locator(".jp-WindowedPanel-outer").evaluate("node => node.scrollTo(0, 0)")
    box = panel.locator(".fw-field-cov input")
    box.fill("0.25")
    box.press("Enter")
    expect(panel.locator(".fw-answer")).to_contain_text("1.828")


def test_the_home_page_in_jupyterlab_leads_to_the_manual(lab, page):
    page.goto(lab.page("index"))
    with page.expect_popup() as opened:
        page.get_by_role("link", name="manual", exact=True).click()
    expect(opened.value.locator('a[href$="manual/docs/tutorial.md"]').first).to_be_visible()
