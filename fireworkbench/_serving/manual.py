"""The README and the pages under docs/ as HTML, so that the manual opens without a network."""

import html
import posixpath
import re
from importlib.metadata import metadata
from pathlib import Path
from urllib.parse import urlsplit

import mistune

from fireworkbench._serving import notebooks

HOME = "README.md"
PICTURES = {".png": "image/png", ".svg": "image/svg+xml"}


def files() -> dict[str, Path]:
    """Every file of the manual, by its path from the top of a checkout."""
    top = notebooks.shipped().parent
    found = (top / "docs").rglob("*")
    wanted = (path for path in found if path.suffix in (".md", *PICTURES) and path.is_file())
    return {path.relative_to(top).as_posix(): path for path in wanted} | {HOME: top / HOME}


def _markdown(name: str, path: Path) -> str:
    if name == HOME and not notebooks.in_checkout():
        return str(metadata("fireworkbench").json["description"])  # a wheel keeps its README there
    return path.read_text(encoding="utf-8")


class _Renderer(mistune.HTMLRenderer):
    def __init__(self, name: str, served: dict[str, str]) -> None:
        super().__init__(escape=False)
        self._folder, self._served = posixpath.dirname(name), served
        self.title = ""

    def heading(self, text: str, level: int, **attributes: object) -> str:
        words = html.unescape(re.sub(r"<[^>]*>", "", text))
        if level == 1 and not self.title:
            self.title = words
            return ""  # the page's template shows it
        anchor = re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-")  # as GitHub makes it
        return f'<h{level} id="{anchor}">{text}</h{level}>\n'

    def link(self, text: str, url: str, title: str | None = None) -> str:
        parts = urlsplit(url)
        if parts.scheme or not parts.path:
            return super().link(text, url, title)
        address = self._served.get(posixpath.normpath(posixpath.join(self._folder, parts.path)))
        if address is None:
            return text  # such as a file of source code, which is not served
        return super().link(text, address + url.removeprefix(parts.path), title)


def render(name: str, base_url: str, lessons: list[str]) -> tuple[str, str]:
    """The title and the HTML of a page. `lessons` are the notebooks that a link may lead to."""
    manual = files()
    served = {path: f"{base_url}manual/{path}" for path in manual}
    served |= {f"notebooks/{lesson}": f"{base_url}voila/render/{lesson}" for lesson in lessons}
    renderer = _Renderer(name, served)
    convert = mistune.create_markdown(renderer=renderer, plugins=["table"])
    body = convert(_markdown(name, manual[name]))
    return renderer.title or name, str(body)
