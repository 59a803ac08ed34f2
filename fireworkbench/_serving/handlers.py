"""The addresses that the server answers in its own way."""

import re
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar
from urllib.parse import quote

from jupyter_server.base.handlers import JupyterHandler
from tornado import web
from tornado.iostream import StreamClosedError
from tornado.websocket import WebSocketHandler
from voila.static_file_handler import AllowListFileHandler, MultiStaticFileHandler
from voila.tornado.kernel_websocket_handler import VoilaKernelWebsocketHandler

from fireworkbench._query import HEARD
from fireworkbench._serving import manual, notebooks
from fireworkbench._serving.kernels import Visit

if TYPE_CHECKING:
    from fireworkbench._serving.page import Page
    from fireworkbench._serving.server import Server

INDEX = "index.ipynb"
_PLAIN_NAME = re.compile(r"[a-z0-9][a-z0-9.-]*\.(js|woff2?)")


class _Handler(JupyterHandler):
    @property
    def server(self) -> "Server":
        return self.settings["voila"]


class NotFound(_Handler):
    def get(self) -> None:
        raise web.HTTPError(404)


class Home(_Handler):
    """Leads to the index notebook, or lists the notebooks of a folder without one."""

    @web.authenticated
    def get(self) -> None:
        names = notebooks.names_in(self.server.options.notebooks)
        if INDEX in names:
            self.redirect(f"{self.base_url}voila/render/{INDEX}")
        else:
            self.write(self.render_template("contents.html", names=names))


class Manual(_Handler):
    def lessons(self) -> list[str]:
        return notebooks.names_in(self.server.options.notebooks)

    @web.authenticated
    def get(self, name: str) -> None:
        name = name or manual.HOME
        path = manual.files().get(name)
        if path is None:
            raise web.HTTPError(404)
        if path.suffix in manual.PICTURES:
            self.set_header("Content-Type", manual.PICTURES[path.suffix])
            self.write(path.read_bytes())
            return
        title, body = manual.render(name, self.base_url, self.lessons())
        self.write(self.render_template("manual.html", heading=title, body=body))


class LinkToManual(_Handler):
    """A notebook links to ../docs/solvers.md, as in a checkout. From a page, that leads here."""

    @web.authenticated
    def get(self, name: str) -> None:
        self.redirect(f"{self.base_url}manual/{quote(name)}")


class Render(_Handler):
    _page: "Page | None" = None
    _left = False

    @web.authenticated
    async def get(self, name: str) -> None:
        if not name.endswith(".ipynb"):
            self.redirect(f"{self.base_url}voila/files/{quote(name)}")
            return
        parts = self.request.query.split("&")
        query = "&".join(part for part in parts if not part.startswith("token="))
        if query != self.request.query:
            # The visitor has a cookie now. The token stays out of the kernel and off the projector.
            self.redirect(self.request.path + (f"?{query}" if query else ""))
            return
        self.xsrf_token  # noqa: B018 (sets the cookie without which a closing page is refused)
        self.set_header("Cache-Control", "no-store")
        self.set_header("X-Accel-Buffering", "no")  # or nginx holds back the loading state
        page = self._page = await self.server.pool.take(name, query)
        with suppress(StreamClosedError):
            async for html in page.html():
                self.write(html)
                await self.flush()
            if page.has_code and not (page.failed or self._left):
                self.server.kernel_manager.visits[page.kernel_id] = Visit()
                return
        await page.discard()

    def on_connection_close(self) -> None:
        self._left = True
        if self._page is not None:
            self._page.rendering.cancel()


class Pictures(_Handler, AllowListFileHandler):
    """Voilà would give these to anyone, token or not."""

    @web.authenticated
    async def get(self, path: str, include_body: bool = True) -> None:
        await AllowListFileHandler.get(self, path, include_body)


class Scripts(MultiStaticFileHandler):
    """Voilà's scripts and fonts. Each new browser fetches about 80, so they are kept in memory."""

    _kept: ClassVar[dict[str, tuple[str, str, bytes]]] = {}

    async def get(self, path: str, include_body: bool = True) -> None:
        if not include_body or self.request.query or path not in self._kept:
            await super().get(path, include_body)
            # Only plain names are kept, so that other spellings of a path cannot fill the memory.
            if path not in self._kept and self.absolute_path and _PLAIN_NAME.fullmatch(path):
                content = Path(self.absolute_path).read_bytes()
                self._kept[path] = self.get_content_type(), str(self.compute_etag()), content
            return
        kind, tag, content = self._kept[path]
        self.set_header("Content-Type", kind)
        self.set_header("Etag", tag)
        if self.check_etag_header():
            self.set_status(304)
        else:
            self.write(content)


class Leave(_Handler):
    @web.authenticated
    def post(self, kernel_id: str) -> None:
        self.server.kernel_manager.end(kernel_id)
        self.set_status(204)


class Channels(VoilaKernelWebsocketHandler):
    """The socket between a page and its kernel, which shows whether the visitor is still there."""

    def _seen(self) -> Visit:
        visit = self.kernel_manager.visits.get(self.kernel_id, Visit())
        visit.last_seen, visit.has_connected = time.monotonic(), True
        return visit

    async def open(self, kernel_id: str) -> None:
        self._seen().sockets.add(self)
        await super().open(kernel_id)

    def on_message(self, message: str | bytes) -> Any:
        self._seen()
        return super().on_message(message)

    def on_close(self) -> None:
        self._seen().sockets.discard(self)
        super().on_close()


class Query(WebSocketHandler):
    """Where a preheated kernel waits for its visitor. Only that kernel knows the address."""

    _page: "Page | None" = None

    def open(self, *args: str, **kwargs: str) -> None:
        page = self.settings["voila"].pool.pages.get(args[0])
        if page is None or page.listener is not None:
            self.close()
        else:
            self._page = page
            page.listen(self)

    def on_message(self, message: str | bytes) -> None:
        """A kernel has nothing to say here."""

    def on_close(self) -> None:
        if self._page is not None:
            self._page.hang_up(heard=self.close_code == HEARD)
