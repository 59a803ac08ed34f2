"""A visitor without a browser. It asks for all that a browser would, and draws nothing."""

import asyncio
import json
import re
import uuid
from collections.abc import Iterator
from http.cookies import SimpleCookie
from urllib.parse import urlsplit

from jupyter_server.services.kernels.connection.base import (
    deserialize_msg_from_ws_v1,
    serialize_msg_to_ws_v1,
)
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

PATIENCE = 900  # seconds
_PROTOCOL = "v1.kernel.websocket.jupyter.org"
_TIMEOUTS = {"connect_timeout": PATIENCE, "request_timeout": PATIENCE}


class LightVisitor:
    """`scripts` are the addresses that a browser with an empty cache fetches beside the page."""

    def __init__(self, home: str, scripts: list[str]) -> None:
        self._home, self._scripts, self._session = home, scripts, uuid.uuid4().hex
        self._http = AsyncHTTPClient(force_instance=True)
        self._widgets: dict[str, dict] = {}

    async def open(self, url: str) -> None:
        """Returns when the state of every widget has come, with the first panel's picture."""
        response = await self._http.fetch(url, **_TIMEOUTS)
        cookies = SimpleCookie()
        for cookie in response.headers.get_list("Set-Cookie"):
            cookies.load(cookie)
        self._headers = {
            "Cookie": "; ".join(f"{name}={cookie.value}" for name, cookie in cookies.items()),
            "X-XSRFToken": cookies["_xsrf"].value,
        }
        html = response.body.decode()
        self._kernel = re.search(r'"kernelId": "(.+?)"', html)[1]
        self._panel = re.search(r'"model_id": "(\w+)"', html)[1]
        await self._fetch_scripts()
        address = (
            f"ws{self._home[4:]}api/kernels/{self._kernel}/channels?session_id={self._session}"
        )
        request = HTTPRequest(address, headers=self._headers, **_TIMEOUTS)
        self._socket = await websocket_connect(request, subprotocols=[_PROTOCOL])
        control = {"comm_id": uuid.uuid4().hex}
        self._send("kernel_info_request", {})
        self._send("comm_open", control | {"target_name": "jupyter.widget.control", "data": {}})
        self._send("comm_msg", control | {"data": {"method": "request_states"}})
        await self._until(lambda: self._widgets and self._has_picture())

    async def _fetch_scripts(self) -> None:
        """A browser keeps its connection open between files, and Tornado's client cannot."""
        home = urlsplit(self._home)
        reader, writer = await asyncio.open_connection(home.hostname, home.port, limit=2**22)
        for script in self._scripts:
            path = script.removeprefix(f"http://{home.netloc}")
            writer.write(f"GET {path} HTTP/1.1\r\nHost: {home.netloc}\r\n\r\n".encode())
            head = await reader.readuntil(b"\r\n\r\n")
            if not head.startswith(b"HTTP/1.1 200"):
                raise ConnectionError(f"The server did not send {script}: {head!r}")
            await reader.readexactly(int(re.search(rb"Content-Length: (\d+)", head)[1]))
        writer.close()

    async def type_own_value(self, number: int) -> None:
        """Type what nobody else does. The refusal quotes it, which shows whose kernel answered."""
        self._own, self._box = f"visitor-{number}-", self._first("fw-number", "TextModel")
        self._example = self._widgets[self._box]["value"]
        self._set(self._box, self._own)
        await self._until(lambda: self._own in self._shown())

    async def check(self) -> bool:
        """Whether the page holds this visitor's input and no other's, and answers again."""
        everything = json.dumps(self._widgets)
        alone = everything.count("visitor-") == everything.count(self._own) > 0
        self._set(self._box, self._example)
        await self._until(self._has_picture)
        return alone

    async def move_slider(self) -> None:
        """Wait for the first new picture. Bad input then stops the rest of the calculation."""
        slider, before = self._first("fw-slider", "IntSliderModel"), self._shown()
        state = self._widgets[slider]
        self._set(slider, state["value"] + (1 if state["value"] < state["max"] else -1))
        await self._until(lambda: self._shown() != before and self._has_picture())
        self._set(self._box, self._own)
        await self._until(lambda: self._own in self._shown())

    async def leave(self) -> None:
        address = f"{self._home}voila/api/shutdown/{self._kernel}"
        await self._http.fetch(address, method="POST", body="", headers=self._headers, **_TIMEOUTS)
        self._socket.close()
        self._http.close()

    def _shown(self) -> str:
        return self._widgets[self._first("fw-main", "HTMLModel")]["value"]

    def _has_picture(self) -> bool:
        return "fw-answer" in self._shown() and "<img" in self._shown()

    def _inside(self, widget: str, classes: tuple[str, ...]) -> Iterator[tuple[str, tuple]]:
        """Each visible widget from this one down, with its own classes and those of its boxes."""
        state = self._widgets.get(widget, {})
        classes = (*classes, *state.get("_dom_classes", ()))
        if state and "fw-hidden" not in classes:
            yield widget, classes
            for child in state.get("children", ()):
                yield from self._inside(child.removeprefix("IPY_MODEL_"), classes)

    def _first(self, css_class: str, model: str) -> str:
        return next(
            widget
            for widget, classes in self._inside(self._panel, ())
            if css_class in classes and self._widgets[widget]["_model_name"] == model
        )

    def _set(self, widget: str, value: object) -> None:
        self._widgets[widget]["value"] = value
        data = {"method": "update", "state": {"value": value}, "buffer_paths": []}
        self._send("comm_msg", {"comm_id": widget, "data": data})

    def _send(self, kind: str, content: dict) -> None:
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": self._session}
        header |= {"username": "", "version": "5.3", "date": "2000-01-01T00:00:00Z"}
        parts = [json.dumps(part).encode() for part in (header, {}, {"version": "1.0.0"}, content)]
        self._socket.write_message(serialize_msg_to_ws_v1(parts, "shell"), binary=True)

    async def _until(self, condition) -> None:
        while not condition():
            message = await self._socket.read_message()
            if message is None:
                raise ConnectionError("The server closed a visitor's connection.")
            content = json.loads(deserialize_msg_from_ws_v1(message)[1][3])
            data = content.get("data", {})
            if data.get("method") == "update_states":
                self._widgets = {key: model["state"] for key, model in data["states"].items()}
            elif self._widgets and "state" in data:
                self._widgets.setdefault(content["comm_id"], {}).update(data["state"])
