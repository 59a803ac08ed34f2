"""Refuses a request that names another host.

Any web site can point its own name at 127.0.0.1 (DNS rebinding). Its scripts could then use a
server that trusts this machine and asks for no token. Their requests still carry the site's name.
"""

from typing import Any

from tornado import httputil, web

from fireworkbench._serving.options import Options


class _WrongHost(web.RequestHandler):
    def check_xsrf_cookie(self) -> None:
        """Every request is refused in any case."""

    def prepare(self) -> None:
        self.set_status(403)
        self.set_header("Content-Type", "text/plain; charset=UTF-8")
        self.finish(
            "This server answers only to the name localhost. To reach it by another name, as"
            " through a proxy, start it with --allow-host and that name, or with --token.\n"
        )


class Application(web.Application):
    """Checks the host before any route is chosen, so that files and sockets are covered too."""

    def __init__(self, options: Options, routes: list[Any], **settings: Any) -> None:
        super().__init__(routes, **settings)
        self._options = options

    def find_handler(self, request: httputil.HTTPServerRequest, **keywords: Any) -> Any:
        if self._options.answers_to(request.host_name):
            return super().find_handler(request, **keywords)
        return self.get_handler_delegate(request, _WrongHost)
