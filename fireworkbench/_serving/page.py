"""One run of a notebook for one visitor: its kernel, and its HTML as it is made."""

import asyncio
import json
import uuid
from collections.abc import AsyncIterator, Mapping
from contextlib import AsyncExitStack, suppress
from functools import lru_cache
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any

import jinja2
import zmq
from jupyter_client.kernelspec import NATIVE_KERNEL_NAME
from nbformat import NotebookNode
from tornado.websocket import WebSocketClosedError, WebSocketHandler
from voila.exporter import VoilaExporter
from voila.notebook_renderer import NotebookRenderer

from fireworkbench._serving.appearance import HIDDEN_TAG, is_skipped

if TYPE_CHECKING:
    from fireworkbench._serving.server import Server

_HEARTBEAT_SECONDS = 10  # a proxy drops a response that stays silent
_LINK_SECONDS = 20


def being_cancelled() -> bool:
    """Voilà takes a cancelled cell for a dead kernel: it logs that, and goes on to the next."""
    try:
        task = asyncio.current_task()
    except RuntimeError:
        return False
    return task is not None and task.cancelling() > 0


class _Renderer(NotebookRenderer):
    async def fix_notebook(self, notebook: NotebookNode) -> NotebookNode:
        notebook.metadata.kernelspec = NotebookNode(
            name=NATIVE_KERNEL_NAME, language="python", display_name="Python 3"
        )
        notebook.cells = [
            cell for cell in notebook.cells if HIDDEN_TAG not in cell.metadata.get("tags", ())
        ]
        return notebook


def _remembering_prose(exporter: VoilaExporter) -> VoilaExporter:
    """Convert each Markdown cell once, unless it holds a picture, whose file may change."""

    @lru_cache(maxsize=1000)
    def without_pictures(source: str) -> str:
        return exporter.markdown2html({"cell": {}}, source)

    @jinja2.pass_context
    def to_html(context: Any, source: str) -> str:
        has_picture = "![" in source or "attachment:" in source
        return exporter.markdown2html(context, source) if has_picture else without_pictures(source)

    exporter.register_filter("markdown2html", to_html)
    return exporter


class Page:
    """Starts to render when it is made. `query` is `None` if the visitor is yet to come."""

    def __init__(self, server: "Server", renderer: NotebookRenderer, query: str | None) -> None:
        self.kernel_id = str(uuid.uuid4())
        self.failed = False
        self.listener: WebSocketHandler | None = None
        """The kernel's connection, while it waits to hear the query."""
        self._server, self._renderer, self._query = server, renderer, query
        self._html: list[str] = []
        self._grown, self._heard = asyncio.Event(), asyncio.Event()
        self._launch: asyncio.Future[Any] | None = None
        self.rendering = asyncio.create_task(self._render())
        self.rendering.add_done_callback(lambda _: self._grown.set())

    @classmethod
    async def start(cls, server: "Server", name: str, query: str | None) -> "Page":
        renderer = _Renderer(notebook_path=name, **server.renderer_options)
        renderer.log = server.log
        await renderer.initialize()
        if server.exporter is None:
            server.exporter = _remembering_prose(renderer.exporter)
        renderer.exporter = server.exporter
        return cls(server, renderer, query)

    @property
    def has_code(self) -> bool:
        return any(
            cell.cell_type == "code" and not is_skipped(cell)
            for cell in self._renderer.notebook.cells
        )

    def _environment(self) -> Mapping[str, str]:
        server = self._server
        return {
            **server.kernel_environment,
            "QUERY_STRING": self._query or "",
            "VOILA_PREHEAT": str(self._query is None),
            "VOILA_APP_IP": server.options.own_host,
            "VOILA_APP_PORT": str(server.port),
            "VOILA_BASE_URL": server.base_url,
            "VOILA_SERVER_URL": server.base_url,
        }

    async def _kernel(self, held: AsyncExitStack) -> Any:
        await held.enter_async_context(self._server.starting)
        kernels = self._server.kernel_manager
        self._launch = asyncio.ensure_future(
            kernels.start_kernel(
                kernel_id=self.kernel_id,
                kernel_name=NATIVE_KERNEL_NAME,
                path=str(PurePosixPath(self._renderer.notebook_path).parent),
                env=self._environment(),
            )
        )
        # A launch that was cut short would leave a process that nobody knows of.
        await asyncio.shield(self._launch)
        return kernels.get_kernel(self.kernel_id)

    @property
    def _client(self) -> Any:
        return getattr(getattr(self._renderer, "executor", None), "kc", None)

    async def _look_for_replies(self) -> None:
        """With an `Output` widget, as in `interact`, nbclient sends on the socket that it is
        waiting on, and can then sleep through the cell's reply. Asking for events wakes it.
        """
        while True:
            await asyncio.sleep(0.25)
            if self._client and (socket := self._client.shell_channel.socket):
                socket.get(zmq.EVENTS)

    async def _render(self) -> None:
        async with AsyncExitStack() as held:
            # The template awaits the kernel after its head is out, and not at all for prose.
            kernel = self._kernel(held)
            held.callback(kernel.close)
            held.callback(asyncio.create_task(self._look_for_replies()).cancel)
            try:
                async for html, _ in self._renderer.generate_content_generator(
                    self.kernel_id, kernel
                ):
                    if being_cancelled():
                        break
                    self._html.append(html)
                    self._grown.set()
            except Exception as error:
                self.failed = True
                self._server.log.error("%s did not open: %s", self._renderer.notebook_path, error)
            finally:
                if self._client:
                    self._client.stop_channels()

    async def html(self) -> AsyncIterator[str]:
        """All that there is so far, and then the rest as it comes."""
        sent = 0
        while True:
            self._grown.clear()
            finished, fresh, sent = self.rendering.done(), self._html[sent:], len(self._html)
            yield "".join(fresh) or "\n"
            if finished:
                return
            with suppress(TimeoutError):
                await asyncio.wait_for(self._grown.wait(), _HEARTBEAT_SECONDS)

    def listen(self, listener: WebSocketHandler) -> None:
        self.listener = listener
        if self._query is not None:
            self.tell(self._query)

    def tell(self, query: str) -> None:
        """Give a preheated kernel its visitor's query, now or when it asks."""
        self._query = query
        if self.listener is not None:
            with suppress(WebSocketClosedError):
                self.listener.write_message(json.dumps({"QUERY_STRING": query}))

    def hang_up(self, heard: bool) -> None:
        self.listener = None
        if heard:
            self._heard.set()

    async def has_heard(self) -> bool:
        with suppress(TimeoutError):
            await asyncio.wait_for(self._heard.wait(), _LINK_SECONDS)
        return self._heard.is_set()

    async def discard(self) -> None:
        self.rendering.cancel()
        await asyncio.wait([task for task in (self.rendering, self._launch) if task is not None])
        self._server.kernel_manager.end(self.kernel_id)
