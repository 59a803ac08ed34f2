"""Pages made before anyone asks for them, so that they open at once."""

import asyncio
import time
from contextlib import suppress
from typing import TYPE_CHECKING
from weakref import WeakValueDictionary

from fireworkbench._serving.page import Page

if TYPE_CHECKING:
    from fireworkbench._serving.server import Server

_PAUSE_SECONDS = 3  # a refill leaves the processor to the page that is opening


class Pool:
    """Voilà's own pool starts every notebook at once, which stalls a laptop for half a minute,
    and hands each kernel the address of the visitor before. This one warms a page at a time.
    """

    def __init__(self, server: "Server", names: list[str], size: int) -> None:
        self.pages: WeakValueDictionary[str, Page] = WeakValueDictionary()
        """Every page that is waiting or on its way out, by kernel."""
        self._server, self._size = server, size
        self._spare: dict[str, list[Page]] = {name: [] for name in names}
        self._edited: dict[str, float] = {}
        self._taken = asyncio.Event()
        self._busy_until = 0.0

    async def _start(self, name: str, query: str | None) -> Page:
        page = await Page.start(self._server, name, query)
        self.pages[page.kernel_id] = page
        return page

    def _modified(self, name: str) -> float:
        with suppress(OSError):
            return (self._server.options.notebooks / name).stat().st_mtime
        return 0

    async def _drop_unfit(self, name: str) -> None:
        """A spare page is no use once its notebook has been edited or its kernel has died."""
        spare, modified = self._spare[name], self._modified(name)
        edited, self._edited[name] = self._edited.get(name) != modified, modified
        running = self._server.kernel_manager.is_running
        unfit = [
            page
            for page in spare[:]
            if edited or (page.rendering.done() and not await running(page.kernel_id))
        ]
        spare[:] = [page for page in spare if page not in unfit]
        await asyncio.gather(*(page.discard() for page in unfit))

    async def take(self, name: str, query: str) -> Page:
        """A page for this visitor alone, which knows their query."""
        if self._spare.get(name):
            await self._drop_unfit(name)
        self._taken.set()
        self._busy_until = time.monotonic() + _PAUSE_SECONDS
        spare = self._spare.get(name, [])
        # A query can go only to a kernel that is waiting for one; any other starts afresh.
        fit = (p for p in spare if not query or (p.rendering.done() and p.listener is not None))
        if (page := next(fit, None)) is not None:
            spare.remove(page)
            page.tell(query)
            if not query or await page.has_heard():
                return page
            await page.discard()
        return await self._start(name, query)

    async def _warm(self, name: str) -> None:
        await self._drop_unfit(name)
        try:
            page = await self._start(name, None)
        except Exception as error:
            self._server.log.warning("%s was not preheated: %s", name, error)
            return
        if page.has_code:
            self._spare[name].append(page)
        await asyncio.wait([page.rendering])
        if page.failed and page in self._spare[name]:
            self._spare[name].remove(page)
            await page.discard()

    async def _quiet(self) -> None:
        while self._server.starting.locked() or time.monotonic() < self._busy_until:
            await asyncio.sleep(0.2)

    async def _fill(self) -> None:
        self._taken.clear()
        for count in range(1, self._size + 1):
            for name, spare in self._spare.items():
                if len(spare) < count:
                    await self._quiet()
                    await self._warm(name)

    async def keep_full(self) -> None:
        if self._size:
            await self._fill()
        print("The pages are preheated." if self._size else "The server is ready.", flush=True)
        while self._size:
            await self._taken.wait()
            await self._fill()

    async def empty(self) -> None:
        await asyncio.gather(*(page.discard() for page in list(self.pages.values())))
