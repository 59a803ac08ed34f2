"""Kernels that run the server's own Python, and end when nobody needs them."""

import asyncio
import sys
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, cast

from jupyter_client.asynchronous import AsyncKernelClient
from jupyter_client.kernelspec import NATIVE_KERNEL_NAME, KernelSpec, KernelSpecManager
from jupyter_core.utils import ensure_async
from jupyter_server.services.kernels.kernelmanager import (
    AsyncMappingKernelManager,
    ServerKernelManager,
)
from tornado.websocket import WebSocketHandler
from traitlets import default

from fireworkbench._serving.forking import Provisioner, WarmProcess

LOAD_SECONDS = 600  # for a page to load its scripts, while a whole class does the same
RECONNECT_SECONDS = 120  # for a page to find the network again


class OwnPython(KernelSpecManager):
    """A user's own "python3" kernel is often another environment, without this package."""

    launcher: tuple[str, ...] = ("-m", "ipykernel_launcher")

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        if kernel_name != NATIVE_KERNEL_NAME:
            return super().get_kernel_spec(kernel_name)
        from ipykernel.kernelspec import RESOURCES, get_kernel_dict

        command = [sys.executable, *self.launcher, "-f", "{connection_file}"]
        return KernelSpec(resource_dir=str(RESOURCES), **{**get_kernel_dict(), "argv": command})


class PageKernelSpecs(OwnPython):
    launcher = ("-P", "-m", f"{__package__}.page_kernel")


class ClientWithoutHeartbeat(AsyncKernelClient):
    """The server watches a kernel's process, so it needs no heartbeat.

    Jupyter's heartbeat thread also has a race. If it is stopped before it has begun to run, it
    misses the request, opens sockets until there are too many, and ends with a traceback.
    """

    def start_channels(self, *channels: bool, **named: bool) -> None:
        super().start_channels(stdin=False, hb=False, control=False)


class PageKernelManager(ServerKernelManager):
    """The manager of one kernel."""

    @default("client_factory")
    def _client_factory_default(self) -> type:
        return ClientWithoutHeartbeat

    def emit(self, schema_id: str, data: Any) -> None:
        """Nothing listens to Jupyter's events, and each kernel would parse their schema anew."""

    # Jupyter declares this method for its blocking managers, and replaces it in the others.
    async def start_kernel(self, *arguments: Any, **options: Any) -> Any:  # type: ignore[override]
        self.provisioner = Provisioner(
            kernel_id=options["kernel_id"],
            kernel_spec=self.kernel_spec,
            parent=self,
            warm_process=cast(Kernels, self.parent).warm_process,
        )
        await super().start_kernel(*arguments, **options)


@dataclass
class Visit:
    """A kernel that has been handed to a browser."""

    sockets: set[WebSocketHandler] = field(default_factory=set)
    last_seen: float = field(default_factory=time.monotonic)
    has_connected: bool = False

    def is_over(self, now: float, idle_seconds: float) -> bool:
        without_socket = RECONNECT_SECONDS if self.has_connected else LOAD_SECONDS
        return now - self.last_seen > (idle_seconds if self.sockets else without_socket)


class Kernels(AsyncMappingKernelManager):
    """Jupyter's own culler would count the hours that a kernel waited in the pool as idleness."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.kernel_manager_class = f"{__name__}.{PageKernelManager.__name__}"
        self.warm_process = WarmProcess(self.log)
        self.visits: dict[str, Visit] = {}
        self._ending: dict[str, asyncio.Task[None]] = {}

    def start_watching_activity(self, kernel_id: str) -> None:
        """Jupyter would read every message for its culler. A `Visit` knows all that we need."""
        cast(PageKernelManager, self.get_kernel(kernel_id)).execution_state = "idle"

    def stop_watching_activity(self, kernel_id: str) -> None:
        """Nothing was started."""

    def start_buffering(self, kernel_id: str, session_key: str, channels: dict[str, Any]) -> None:
        """Keep messages for a page that may come back. For an ended one, the sockets would leak."""
        if kernel_id in self.visits:
            super().start_buffering(kernel_id, session_key, channels)
        else:
            for channel in channels.values():
                channel.close()

    async def is_running(self, kernel_id: str) -> bool:
        known = kernel_id in self and kernel_id not in self._ending
        return known and await ensure_async(self.get_kernel(kernel_id).is_alive())

    def end(self, kernel_id: str) -> None:
        """Stop a kernel, if it is there, and tell its page."""
        for socket in list(self.visits.pop(kernel_id, Visit()).sockets):
            socket.close()
        if kernel_id in self and kernel_id not in self._ending:
            self._ending[kernel_id] = asyncio.create_task(self._end(kernel_id))

    async def _end(self, kernel_id: str) -> None:
        try:
            # A page keeps nothing, and a polite stop would wait for a running simulation.
            with suppress(ProcessLookupError):
                await self.shutdown_kernel(kernel_id, now=True)
        finally:
            del self._ending[kernel_id]

    async def end_unused(self, idle_seconds: float) -> None:
        for kernel_id, visit in list(self.visits.items()):
            running = await self.is_running(kernel_id)
            if not running or visit.is_over(time.monotonic(), idle_seconds):
                self.end(kernel_id)

    async def end_all(self) -> None:
        for kernel_id in self.list_kernel_ids():
            self.end(kernel_id)
        await asyncio.gather(*self._ending.values(), return_exceptions=True)
        self.warm_process.stop()
