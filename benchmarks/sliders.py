"""Time from a slider's move to the new picture, in Chromium: `python -m benchmarks.sliders`.

It times the nomogram beside the same figure through `interact` and pyplot, then each page's first
panel. For a simulated panel the picture is its first estimate. With `--all` the folded panels
are timed too, and with `--ratio` only the comparison is made.
"""

import statistics
import sys
import tempfile
from pathlib import Path

from nbformat.v4 import new_code_cell
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

from fireworkbench._serving import notebooks
from tests.serving.servers import CHROMIUM_FLAGS, SCREEN, Server, chromium, write_notebook

BASELINE = """
import matplotlib.pyplot as plt
from ipywidgets import interact
from fireworkbench._notation import to_mathtext as text
from fireworkbench.charts import Line, Points
from fireworkbench.studies import composite_column as study

@interact(cov=(0.05, 0.3, 0.002))
def nomogram(cov=0.17):
    chart = study.check_column(study.Nomogram(cov=cov)).nomogram()
    figure, axes = plt.subplots(figsize=(10, 4.3))
    for layer in chart.layers:
        if isinstance(layer, (Line, Points)):
            marker = "o" if isinstance(layer, Points) else ""
            x, y = layer._coordinates()
            axes.plot(x, y, marker=marker, label=text(layer.label))
            axes.annotate(text(layer.text), (x[-1], y[-1]))
    axes.set(xlabel=text(chart.x.heading), ylabel=text(chart.y.heading), title=text(chart.title))
    axes.set(xscale="log" if chart.x.log else "linear", xlim=chart.x.limits, ylim=chart.y.limits)
    axes.grid()
    axes.legend()
    plt.show()
"""

# Resolves on the frame after a new picture has been decoded. A sharpened picture is an SVG.
MOVE = """async (root, key) => {
  const quick = 'img[src^="data:image/png"], img[src^="data:image/jpeg"]';
  const pictures = () => [...root.querySelectorAll(quick)];
  const old = new Set(pictures()), start = performance.now();
  const moved = new KeyboardEvent('keydown', {key, bubbles: true});
  const handle = root.querySelector('.noUi-handle');
  const box = handle.closest('.fw-field')?.querySelector('input'), before = box?.value;
  handle.dispatchEvent(moved);
  const fresh = await new Promise(done => {
    const watcher = new MutationObserver(() => {
      const found = pictures().filter(picture => !old.has(picture));
      if (found.length) { watcher.disconnect(); done(found); }
    });
    watcher.observe(root, {childList: true, subtree: true});
    setTimeout(() => box && box.value === before && done(null), 5000);
    setTimeout(() => done([]), 30000);
  });
  if (!fresh) return null;
  await Promise.allSettled(fresh.map(picture => picture.decode()));
  await new Promise(requestAnimationFrame);
  return performance.now() - start;
}"""


def median_ms(page: Page, root: Locator, moves: int) -> float:
    times = []
    for move in range(moves + 1):
        times.append(root.evaluate(MOVE, "ArrowRight" if move <= moves // 2 else "ArrowLeft"))
        page.wait_for_timeout(150)
    # Two steps of a logarithmic slider can round to the same value, which is not a move.
    drawn = [milliseconds for milliseconds in times[1:] if milliseconds is not None]
    return statistics.median(drawn)


def time_panels(page: Page, everything: bool) -> None:
    page.wait_for_selector("body:not(.fw-loading) .fw-answer")
    for number, panel in enumerate(page.locator(".fw-panel:not(.fw-bare)").all()):
        title = panel.locator(".fw-section > .fw-heading" if number else "h2")
        if number and not everything:
            return
        if number:
            title.click()
        expect(panel.locator(".fw-answer")).to_be_visible()
        if not panel.locator(".noUi-handle").count():
            panel.locator(".fw-group > .fw-heading:visible").last.click()
            expect(panel.locator(".noUi-handle").first).to_be_visible()
        panel.scroll_into_view_if_needed()
        if panel.locator(".fw-charts img").count():
            milliseconds = median_ms(page, panel, 5 if number else 21)
            print(f"  {title.inner_text():64}{milliseconds:7.0f} ms", flush=True)
        box = panel.locator(".fw-number input").first
        box.fill("")  # stops the refining
        box.press("Enter")


def compare(browser: Browser, server: Server, rounds: int = 7) -> None:
    """The two sides take turns, so that a change in the machine's speed falls on both."""
    theirs, ours = (browser.new_page(viewport=SCREEN) for _ in range(2))
    with tempfile.TemporaryDirectory() as folder:
        write_notebook(Path(folder) / "baseline.ipynb", new_code_cell(BASELINE))
        with Server("--no-preheat", "--notebooks", folder) as baseline:
            baseline.wait_for("server is ready")
            theirs.goto(baseline.page("baseline"))
            theirs.wait_for_selector('img[src^="data:image/png"]')
            ours.goto(server.page("1_safety_factor_nomogram"))
            ours.wait_for_selector("body:not(.fw-loading) .fw-answer")
            sides = [(theirs, theirs.locator("body")), (ours, ours.locator(".fw-panel").first)]
            ratios = []
            for _ in range(rounds):
                times = []
                for page, root in sides:
                    page.wait_for_timeout(2000)  # for the other side to fall idle
                    times.append(median_ms(page, root, 21))
                ratios.append(times[0] / times[1])
                print(f"interact {times[0]:.0f} ms, ours {times[1]:.0f} ms: {ratios[-1]:.1f}")
    print(f"The median ratio is {statistics.median(ratios):.1f}, the least {min(ratios):.1f}")
    theirs.close()
    ours.close()


def main() -> None:
    expect.set_options(timeout=120_000)
    with sync_playwright() as playwright, Server("--no-preheat") as server:
        server.wait_for("server is ready")  # Until then, it takes a core to prepare its pages.
        browser = playwright.chromium.launch(executable_path=chromium(), args=CHROMIUM_FLAGS)
        compare(browser, server)
        if "--ratio" in sys.argv:
            return
        page = browser.new_page(viewport=SCREEN)
        for path in sorted(notebooks.shipped().glob("[0-9]*.ipynb")):
            print(path.stem)
            page.goto(server.page(path.stem))
            time_panels(page, "--all" in sys.argv)


if __name__ == "__main__":
    main()
