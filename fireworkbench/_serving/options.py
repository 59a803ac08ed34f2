"""What a server is asked to do, checked before anything heavy is imported."""

import errno
import ipaddress
import os
import re
import secrets
import socket
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from fireworkbench._errors import InputError

USUAL_PORT = 8866
_SPARE_PORTS = 20


@dataclass(frozen=True)
class Options:
    notebooks: Path
    ip: str
    base_url: str
    token: str
    pool_size: int
    idle_minutes: float
    browser: bool
    allowed_hosts: tuple[str, ...] = ()

    def answers_to(self, host: str) -> bool:
        """Whether to serve a request for this host name, which is given without its port.

        Any name will do if visitors need a token, or if the server is meant for other machines.
        """
        if self.token or not _is_loopback(self.ip):
            return True
        name = host.lower().strip("[]").removesuffix(".")
        is_local = name == "localhost" or name.endswith(".localhost") or _is_loopback(name)
        return is_local or name in self.allowed_hosts

    @property
    def own_host(self) -> str:
        """The server's address as this machine reaches it."""
        ip = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.ip, self.ip)
        return f"[{ip}]" if ":" in ip else ip

    def url(self, port: int, host: str = "") -> str:
        query = f"?token={quote(self.token, safe='')}" if self.token else ""
        return f"http://{host or self.own_host}:{port}{self.base_url}{query}"


def _is_loopback(text: str) -> bool:
    try:
        return ipaddress.ip_address(text).is_loopback
    except ValueError:
        return False


def checked_host(text: str) -> str:
    """A host name in lower case, without its port."""
    name = re.fullmatch(r"([\w-]+(?:\.[\w-]+)*)\.?(?::\d+)?|\[([\da-f:]+)\](?::\d+)?", text.lower())
    if name is None:
        allowed = "the name that visitors type, such as fire.example.org, with no http:// or path"
        raise InputError(f"--allow-host is {text!r}; it must be {allowed}.", "allow_host")
    return name[1] or name[2]


def checked_ip(text: str) -> str:
    try:
        return str(ipaddress.ip_address("127.0.0.1" if text == "localhost" else text))
    except ValueError:
        allowed = "an IP address of this machine, or 0.0.0.0 for all of them"
        raise InputError(f"--ip is {text!r}; it must be {allowed}.", "ip") from None


def checked_base_url(text: str) -> str:
    parts = [part for part in text.split("/") if part]
    if not all(re.fullmatch(r"[\w@~%-][\w@~%.-]*", part, re.ASCII) for part in parts):
        raise InputError(f"--base-url is {text!r}; it must be a path such as /fire/.", "base_url")
    return "/".join(["", *parts, ""])


def token_for(ip: str, token: str | bool | None) -> str:
    """The token to ask of visitors: as given, new for `True`, and none for `False`.

    With no choice made, it is FIREWORKBENCH_TOKEN, or a new one if other machines can connect.
    """
    if token is None:
        token = os.environ.get("FIREWORKBENCH_TOKEN") or not ipaddress.ip_address(ip).is_loopback
    if isinstance(token, bool):
        return secrets.token_hex(16) if token else ""
    if not token.strip():
        raise InputError("--token is empty; to serve without one, use --no-token.", "token")
    return token


def listen(ip: str, port: int | None) -> socket.socket:
    """A socket on `port`, or on the first free one from the usual port if none is asked for."""
    family = socket.AF_INET6 if ":" in ip else socket.AF_INET
    ports = [*range(USUAL_PORT, USUAL_PORT + _SPARE_PORTS), 0] if port is None else [port]
    for candidate in ports:
        try:
            return socket.create_server((ip, candidate), family=family, backlog=512)
        except OSError as error:
            cause = error.errno or errno.EINVAL
    if cause == errno.EADDRINUSE:
        raise InputError(f"Port {port} is in use; choose another with --port.", "port")
    where = ip if port is None else f"{ip}, port {port}"
    raise InputError(f"Cannot listen on {where}: {os.strerror(cause)}.", "ip")
