"""Redraw the index's pictures and the README's screenshot: `python -m docs.pictures`."""

import base64
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.serving.servers import CHROMIUM_FLAGS, SCREEN, Server, chromium

ROOT = Path(__file__).parents[1]
IN_README = "6_your_member"
SHARP = '.fw-panel:not(:has(.fw-busy, .fw-refining)) .fw-charts img[src^="data:image/svg"]'


def main() -> None:
    with sync_playwright() as playwright, Server("--no-preheat") as server:
        browser = playwright.chromium.launch(executable_path=chromium(), args=CHROMIUM_FLAGS)
        page = browser.new_page(viewport=SCREEN)
        page.set_default_timeout(120_000)
        for notebook in sorted(ROOT.glob("notebooks/[0-9]*.ipynb")):
            page.goto(server.page(notebook.stem))
            page.wait_for_selector("body:not(.fw-loading)")
            source = page.locator(SHARP).first.get_attribute("src")
            picture = base64.b64decode(str(source).partition(",")[2])
            (notebook.parent / "images" / f"{notebook.stem}.svg").write_bytes(picture)
            if notebook.stem == IN_README:
                page.screenshot(path=ROOT / "docs" / "screenshot.png")


if __name__ == "__main__":
    main()
