"""What only a browser can show of the server: notices, uploads, links, tokens and a proxy."""

import re
import socket
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from tests.serving.servers import Server, free_port, needed, small_notebooks, until, write_notebook

PANEL = """
from fireworkbench.answers import Answer
from fireworkbench.studies import composite_column
from fireworkbench.ui import Panel

Panel(composite_column.Nomogram(), lambda case: Answer(f"The scatter is {case.cov}."))
"""
# The label changes just after the browser has been sent the state of every widget.
LATE = """
import ipywidgets as widgets

label, send_states = widgets.Label("working"), widgets.Widget._handle_control_comm_msg


def send_then_finish(message):
    send_states(message)
    label.value = "finished"


widgets.Widget._handle_control_comm_msg = send_then_finish
label
"""


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    folder = small_notebooks(tmp_path_factory.mktemp("small"))
    write_notebook(folder / "late.ipynb", new_code_cell(LATE))
    with Server("--notebooks", folder, "--no-preheat") as started:
        started.wait_for("server is ready")
        yield started


def say(page, words):
    page.get_by_label("Say").fill(words)
    expect(page.get_by_text(f"You said {words}")).to_be_visible()


def kernel_of(page):
    return psutil.Process(int(re.search(r"pid (\d+)", page.inner_text(".fw-printed"))[1]))


def socket_files(kernel):
    return " ".join(connection.laddr for connection in kernel.net_connections("unix"))


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux forks kernels")
def test_the_lessons_leave_the_warm_process_fit_to_fork(voila, page):
    voila.wait_for("server is ready")
    assert "more slowly" not in voila.log
    (warm,), before = voila.warm_processes(), voila.kernels()
    page.goto(voila.page("4_form_vs_monte_carlo"))
    page.wait_for_selector("body:not(.fw-loading) .fw-answer")
    (kernel,) = [kernel for kernel in voila.kernels() if kernel not in before]
    assert kernel.parent() == warm


def test_a_visit_needs_no_network_and_leaves_no_kernel(server, page):
    page.goto(server.url)
    expect(page.locator("mjx-container").first).to_be_visible()
    assert page.get_by_alt_text("dot").evaluate("image => image.naturalWidth") == 1
    page.get_by_role("link", name="Echo").click()
    say(page, "hello")
    expect(page.locator(".widget-htmlmath mjx-container").first).to_be_visible()
    expect(page.locator("#fw-progress")).to_be_hidden()
    kernel = kernel_of(page)
    page.get_by_role("link", name="All pages").click()
    # Well before the two minutes after which the server would end it in any case.
    assert psutil.wait_procs([kernel], timeout=60)[1] == []
    assert (page.errors, page.outside) == ([], [])


def test_uploads_pass_up_to_the_limit_and_are_refused_beyond(server, page, tmp_path):
    def upload(size):
        file = tmp_path / f"{size}.csv"
        with file.open("wb") as opened:
            opened.truncate(size)
        with page.expect_file_chooser() as choosing:
            page.get_by_role("button", name="Upload").click()
        choosing.value.set_files(file)

    page.goto(server.page("echo"))
    upload(60 * 2**20)
    expect(page.get_by_role("alert")).to_contain_text("is 60 MB; the limit is 50 MB")
    upload(50 * 2**20)
    expect(page.get_by_text(f"{50 * 2**20} bytes")).to_be_visible()
    expect(page.get_by_role("alert")).to_be_hidden()


def test_a_page_without_its_kernel_says_so_and_locks_its_controls(server, page):
    page.goto(server.page("echo"))
    say(page, "one")
    page.context.set_offline(True)
    expect(page.get_by_role("alert")).to_contain_text("The connection is lost")
    page.context.set_offline(False)
    expect(page.get_by_role("alert")).to_be_hidden()
    say(page, "two")
    kernel_of(page).kill()
    expect(page.get_by_role("alert")).to_contain_text("session has ended")
    assert page.locator(".fw-output").evaluate("output => output.inert")


def test_a_result_that_comes_while_the_page_loads_is_shown(server, page):
    page.goto(server.page("late"))
    expect(page.get_by_text("finished")).to_be_visible()


def test_a_link_reopens_its_case_for_that_visitor_only(new_page, tmp_path):
    write_notebook(tmp_path / "panel.ipynb", new_code_cell(PANEL))
    with Server("--notebooks", tmp_path, "--pool-size=3") as server:
        server.wait_for("preheated")
        preheated = server.kernels()
        author, reader, stranger = new_page(), new_page(), new_page()
        author.goto(server.page("panel"))
        author.get_by_role("textbox").first.fill("0.23")
        author.keyboard.press("Enter")
        expect(author.locator(".fw-answer")).to_contain_text("0.23")
        author.get_by_role("button", name="Link").click()
        link = author.get_by_label("Link to this case")
        expect(link).to_have_value(re.compile("^http"))

        response = reader.goto(link.input_value())
        assert reader.locator(".fw-answer").inner_text() == "The scatter is 0.23."
        kernel_id = re.search(r'"kernelId": "(.+?)"', response.text())[1]
        assert any(kernel_id in socket_files(kernel) for kernel in preheated)
        stranger.goto(server.page("panel"))
        assert stranger.locator(".fw-answer").inner_text() == "The scatter is 0.17."


@pytest.fixture
def nginx(tmp_path):
    """Starts nginx on loopback with the `location` that the manual gives, and gives its address."""
    program, started = needed("nginx", "nginx", "/usr/sbin/nginx"), []
    manual = (Path(__file__).parents[2] / "docs" / "publishing.md").read_text(encoding="utf-8")
    location = re.search(r"```nginx\n(.*?)```", manual, re.S)[1]

    def listening(port):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    def start(upstream):
        port = free_port()
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        (tmp_path / "nginx.conf").write_text(
            "daemon off; master_process off; pid nginx.pid; error_log stderr; events {}"
            f"http {{ access_log off; {' '.join(f'{kind}_temp_path {kind};' for kind in kinds)}"
            f"server {{ listen 127.0.0.1:{port}; {location.replace('8866', str(upstream))} }} }}"
        )
        started.append(subprocess.Popen([program, "-p", tmp_path, "-c", "nginx.conf"]))
        until(lambda: started[0].poll() is not None or listening(port), "nginx to listen")
        return f"http://127.0.0.1:{port}"

    yield start
    for process in started:
        process.terminate()
        process.wait()


def test_behind_nginx_with_a_base_url_and_a_token(page, nginx, tmp_path):
    folder = small_notebooks(tmp_path / "small")
    arguments = ["--base-url=/fire/", "--token=open sesame", "--idle-minutes=0.1"]
    with Server("--notebooks", folder, *arguments) as server:
        proxy = nginx(server.port)
        server.wait_for("preheated")
        page.goto(f"{proxy}/fire/voila/render/echo.ipynb?a=1&b=2")
        for token in ("wrong", "open sesame"):
            expect(page.get_by_role("heading")).to_contain_text("needs a token")
            page.get_by_label("Token").fill(token)
            page.keyboard.press("Enter")
            if token == "wrong":
                expect(page.get_by_role("alert")).to_have_text("That is not the token.")
                page.errors.clear()
        expect(page.get_by_text("query [a=1&b=2]")).to_be_visible()
        say(page, "hello")
        assert page.url.startswith(proxy)
        assert page.errors == []

        kernel = kernel_of(page)
        expect(page.get_by_role("alert")).to_contain_text("session has ended")
        until(lambda: not kernel.is_running(), "the idle kernel to end")
        page.get_by_role("link", name="All pages").click()
        expect(page.get_by_alt_text("dot")).to_have_js_property("naturalWidth", 1)


def test_jupyterlab_opens_offline_and_takes_a_large_upload(lab, page, tmp_path):
    small_notebooks(tmp_path)
    source = (tmp_path / "echo.ipynb").read_text(encoding="utf-8")
    source = source.replace("someone-elses", "python3")
    (lab.folder / "echo.ipynb").write_text(source, encoding="utf-8")
    page.goto(lab.page("echo"))
    expect(page.get_by_text("| Idle")).to_be_visible()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(12 * 2**20)  # more than Tornado takes by itself
    with page.expect_file_chooser() as choosing:
        page.locator(".widget-upload").click()
    choosing.value.set_files(tmp_path / "large.csv")
    expect(page.get_by_text(f"{12 * 2**20} bytes")).to_be_attached()
    expect(page.locator(".widget-label", has_text="no query yet")).to_be_attached()

    # A panel's link leads from JupyterLab to its Voilà, which must be offline too.
    page.goto(f"{lab.url}voila/render/echo.ipynb?a=1")
    expect(page.get_by_text("query [a=1]")).to_be_visible()
    expect(page.get_by_role("link", name="All pages")).to_be_visible()
    assert "headline" not in page.inner_text("main")
