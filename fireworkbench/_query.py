"""The query string of the address that opened a page. This part runs in the kernel."""

import asyncio
import json
import logging
import os
import threading
from collections.abc import Callable

HEARD = 1000  # the code of a socket that is closed on purpose


def on_query(take: Callable[[str], None]) -> None:
    """Call `take(query)` when the page has a visitor, and never outside Voilà.

    A preheated page is made before anyone asks for it, so there the call comes later, from a
    thread. A kernel can be asked only once.
    """
    preheated = os.environ.get("VOILA_PREHEAT")
    if preheated == "True":
        threading.Thread(target=_listen, args=(take,), daemon=True, name="query").start()
    elif preheated is not None:
        take(os.environ.get("QUERY_STRING", ""))


def _address() -> str:
    """Where `voila.utils.wait_for_request` would listen. That module takes seconds to import."""
    setting = os.environ.get
    host = f"{setting('VOILA_APP_IP', '127.0.0.1')}:{setting('VOILA_APP_PORT', '8866')}"
    base = setting("VOILA_WS_BASE_URL", setting("VOILA_SERVER_URL", "/"))
    kernel = setting("VOILA_KERNEL_ID")
    return f"{setting('VOILA_WS_PROTOCOL', 'ws')}://{host}{base}voila/query/{kernel}"


def _listen(take: Callable[[str], None]) -> None:
    from tornado.websocket import websocket_connect

    async def receive() -> None:
        connection = await websocket_connect(_address())
        if (request := await connection.read_message()) is not None:
            take(json.loads(request).get("QUERY_STRING", ""))
        # Our server holds the page back until this, so a link never shows the example first.
        connection.close(HEARD)
        await connection.read_message()

    try:
        asyncio.run(receive())
    except Exception:
        logging.getLogger(__name__).exception("The page could not read its address")
