"""An extension of JupyterLab's server, so that the home page's link to the manual works there."""

import re
from pathlib import Path

import jinja2
from jupyter_server.serverapp import ServerApp

from fireworkbench._serving import handlers
from fireworkbench._serving.appearance import TEMPLATE

_TEMPLATES = jinja2.Environment(loader=jinja2.FileSystemLoader(TEMPLATE), autoescape=True)


class _Manual(handlers.Manual):
    def lessons(self) -> list[str]:
        return [path.name for path in Path(self.contents_manager.root_dir).glob("*.ipynb")]

    def get_template(self, name: str) -> jinja2.Template:
        return _TEMPLATES.get_template(name)


def _load_jupyter_server_extension(server: ServerApp) -> None:
    base = re.escape(server.base_url)
    server.web_app.add_handlers(".*$", [(f"{base}manual(?:/|$)(.*)", _Manual)])
