"""Servers and a browser for tests of real pages.

page.goto(voila.page("1_safety_factor_nomogram"))
page.wait_for_selector("body:not(.fw-loading) .fw-answer")
assert page.errors == []
"""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.serving.servers import CHROMIUM_FLAGS, PATIENCE, SCREEN, Server, chromium

expect.set_options(timeout=1000 * PATIENCE)


@pytest.fixture(scope="session")
def voila():
    """The dashboards, not preheated."""
    chromium()
    with Server("--no-preheat") as server:
        yield server


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    """JupyterLab on a copy of the notebooks, which is `lab.folder`."""
    chromium()
    folder = tmp_path_factory.mktemp("lab")
    with Server("lab", folder) as server:
        server.folder = folder
        yield server


# Playwright keeps an event loop running in this thread, which would trouble other modules' tests.
@pytest.fixture(scope="module")
def browser():
    path = chromium()
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)
        yield launched
        launched.close()


@pytest.fixture
def new_page(browser):
    """Opens a page as a new visitor on a projector.

    Its `errors` are those of the console and of scripts. Its `outside` are the requests for
    anything off loopback, and any of those fails the test.
    """
    pages = []

    def open_page():
        page = browser.new_context(viewport=SCREEN, reduced_motion="reduce").new_page()
        page.set_default_timeout(1000 * PATIENCE)
        page.errors, page.outside = [], []

        def logged(message):
            if message.type == "error":
                page.errors.append(f"{message.text} {message.location['url']}")

        def requested(request):
            parts = urlsplit(request.url)
            if parts.scheme not in ("data", "blob") and parts.hostname != "127.0.0.1":
                page.outside.append(request.url)

        page.on("console", logged)
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        page.on("request", requested)
        page.on("websocket", requested)
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        if not page.is_closed():
            page.goto("about:blank")  # as a visitor leaves, so that the kernel ends at once
        page.context.close()
    assert [url for page in pages for url in page.outside] == []


@pytest.fixture
def page(new_page):
    return new_page()
