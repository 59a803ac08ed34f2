"""Voilà with our template, pool and kernels."""

import asyncio
import gc
import logging
import os
import re
import signal
import socket
import sys
import tempfile
import threading
import webbrowser
from typing import Any

import jinja2
from jupyter_server.services.contents.filemanager import FileContentsManager
from tornado.httpserver import HTTPServer
from traitlets.config import Config
from voila.app import Voila
from voila.configuration import VoilaConfiguration
from voila.exporter import VoilaExporter
from voila.utils import get_page_config

from fireworkbench._serving import handlers, hosts, notebooks
from fireworkbench._serving.appearance import RESOURCES, TEMPLATE
from fireworkbench._serving.kernels import Kernels, PageKernelSpecs
from fireworkbench._serving.options import Options
from fireworkbench._serving.page import being_cancelled
from fireworkbench._serving.pool import Pool
from fireworkbench.files import MOST_BYTES

_SWEEP_SECONDS = 1
_OPEN_FILES = 10_000
# The path of a socket file may have 103 bytes on macOS. Its own name, with a slash, takes 50.
_LONGEST_FOLDER = 53
_PICTURES = r".*\.(png|jpe?g|gif|svg|webp)"
# Of Voilà's own addresses, these stay. Its file browser goes.
_KEPT = re.compile(r".*/(voila/(templates|labextensions)/\(\.\*\)|api/kernels/[^/]+|login)")


def _is_short(folder: str) -> bool:
    return len(os.fsencode(folder)) <= _LONGEST_FOLDER


def connection_folder() -> "tempfile.TemporaryDirectory[str]":
    """A private folder for the kernels' socket files, with a short path if there is one."""
    usual = tempfile.gettempdir()
    parents = [usual, "/tmp", "/var/tmp"] if os.name == "posix" else []
    fit = (p for p in parents if _is_short(f"{p}/fw-12345678") and os.access(p, os.W_OK))
    return tempfile.TemporaryDirectory(
        prefix="fw-", dir=next(fit, usual), ignore_cleanup_errors=True
    )


def _kernel_environment() -> dict[str, str]:
    inherited = {name: value for name, value in os.environ.items() if name != "FIREWORKBENCH_TOKEN"}
    defaults = {
        "OMP_NUM_THREADS": "1",  # or every visitor's BLAS would start a thread for each core
        "MALLOC_ARENA_MAX": "1",  # or each thread would keep memory that cannot be given back
    }
    return {**defaults, **inherited, "FIREWORKBENCH_SERVED": "1"}


def _configuration(options: Options, connections: str) -> Config:
    config = Config()
    config.Voila.update(
        root_dir=str(options.notebooks),
        base_url=options.base_url,
        token=options.token,
        log_level=logging.WARNING,
    )
    config.VoilaConfiguration.update(
        allow_template_override="NO",
        allow_theme_override="NO",
        multi_kernel_manager_class=Kernels,
        kernel_spec_manager_class=PageKernelSpecs,
        resources=RESOURCES,
    )
    config.VoilaExecutor.update(
        startup_timeout=300,
        iopub_timeout=300,  # after the usual 4 s, a busy server would leave out a cell's output
        cell_error_instruction="The server's terminal shows the cause.",
    )
    # A page needs none of them, and the notebook would be validated again after each.
    config.VoilaExporter.default_preprocessors = []
    # A restarted kernel has none of the page's widgets, yet the page would look alive.
    config.KernelManager.autorestart = False
    # Kernels that start together can race for a port. Socket files have no such race.
    if os.name == "posix" and _is_short(connections):
        config.KernelManager.transport = "ipc"
    return config


class _Notebooks(FileContentsManager):
    def mark_trusted_cells(self, nb: Any, path: str = "") -> None:
        """Trust concerns saved outputs, and a page shows none."""


def _worth_logging(record: logging.LogRecord) -> bool:
    """Tornado reads Jupyter's ping settings in the wrong unit, and warns of it on every page."""
    return "websocket_ping_timeout" not in str(record.msg) and not being_cancelled()


class Server(Voila):
    """Reads none of the user's Voilà settings, which could open it to the network."""

    def __init__(self, options: Options, port: int, connections: str) -> None:
        super().__init__(config=_configuration(options, connections))
        self.options, self.port, self.connection_dir = options, port, connections
        self.kernel_environment = _kernel_environment()
        for log in (self.log, logging.getLogger("tornado.general")):
            log.addFilter(_worth_logging)
        self.voila_configuration = VoilaConfiguration(parent=self)
        self.setup_template_dirs()
        self.template_paths.insert(0, str(TEMPLATE))
        self.starting = asyncio.Semaphore(2 * (os.cpu_count() or 1))
        """When a class arrives at once, the first get their pages while the rest queue."""
        self.exporter: VoilaExporter | None = None
        """All pages share the first one's, so that the template is compiled only once."""
        self.pool = Pool(self, notebooks.names_in(options.notebooks), options.pool_size)
        settings = self.init_settings() | {
            "jinja2_env": jinja2.Environment(
                loader=jinja2.FileSystemLoader(TEMPLATE), autoescape=True
            ),
            "websocket_max_message_size": MOST_BYTES + 2**20,
            "default_handler_class": handlers.NotFound,
        }
        self.app = hosts.Application(options, self._routes(), **settings)
        self.renderer_options = {
            "voila_configuration": self.voila_configuration,
            "traitlet_config": self.config,
            "template_paths": self.template_paths,
            "contents_manager": _Notebooks(parent=self),
            "base_url": self.base_url,
            "page_config": get_page_config(
                self.base_url, settings, self.log, self.voila_configuration
            ),
        }

    def _routes(self) -> list[Any]:
        base = re.escape(self.base_url)
        pictures = {"path": self.root_dir, "allowlist": [_PICTURES], "denylist": [r"(.*/)?\..*"]}
        return [
            (f"{base}?", handlers.Home),
            (f"{base}manual(?:/|$)(.*)", handlers.Manual),
            (rf"{base}voila/(README\.md|docs/.+)", handlers.LinkToManual),
            (f"{base}voila/render/(.*)", handlers.Render),
            (f"{base}voila/files/(.*)", handlers.Pictures, pictures),
            (f"{base}voila/static/(.*)", handlers.Scripts, {"paths": self.static_paths}),
            (f"{base}voila/query/([^/]+)", handlers.Query),
            (f"{base}voila/api/shutdown/([^/]+)", handlers.Leave),
            (f"{base}api/kernels/(?P<kernel_id>[^/]+)/channels", handlers.Channels),
            (f"{base}login", self.identity_provider.login_handler_class),
            *(route for route in self.init_handlers() if _KEPT.fullmatch(route[0])),
        ]

    async def _preheat(self) -> None:
        warm_process = self.kernel_manager.warm_process
        await warm_process.start(self.options.notebooks, self.kernel_environment)
        await self.pool.keep_full()

    async def _sweep(self) -> None:
        while True:
            await asyncio.sleep(_SWEEP_SECONDS)
            await self.kernel_manager.end_unused(60 * self.options.idle_minutes)

    async def run(self, listener: socket.socket) -> None:
        """Serve until Ctrl-C or a request to end, and leave no kernel behind."""
        loop, stop = asyncio.get_running_loop(), asyncio.Event()
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
            # A signal that was set aside, as by nohup, stays so.
            number = getattr(signal, name, None)
            if number and (name == "SIGINT" or signal.getsignal(number) != signal.SIG_IGN):
                signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop.set))
        listener.setblocking(False)
        http = HTTPServer(self.app, xheaders=True, max_body_size=2**20)
        http.add_socket(listener)
        gc.freeze()  # or each collection of garbage would visit every module again
        self._announce()
        chores = [asyncio.create_task(chore) for chore in (self._preheat(), self._sweep())]
        try:
            await stop.wait()
        finally:
            http.stop()
            for chore in chores:
                chore.cancel()
            await self.pool.empty()
            await self.kernel_manager.end_all()

    def _announce(self) -> None:
        url = self.options.url(self.port)
        print(f"The dashboards are at {url}")
        if self.options.ip in ("0.0.0.0", "::"):
            print(f"From other machines: {self.options.url(self.port, socket.gethostname())}")
        print("Press Ctrl-C to stop.", flush=True)
        if self.options.browser:
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()


def _allow_open_files() -> None:
    """Each kernel takes over a dozen, and macOS starts a program with a limit of 256."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(_OPEN_FILES, hard)
        if 0 <= soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def serve(options: Options, listener: socket.socket) -> None:
    async def run(connections: str) -> None:
        await Server(options, listener.getsockname()[1], connections).run(listener)

    _allow_open_files()
    logging.getLogger("tornado.access").setLevel(logging.ERROR)
    # ZeroMQ cannot use the loop that Windows has by default.
    loop = asyncio.SelectorEventLoop
    with (
        connection_folder() as connections,
        asyncio.Runner(loop_factory=loop) as runner,
    ):
        runner.run(run(connections))
