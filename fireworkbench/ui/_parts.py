"""Small widgets that the rest of the kit is built from."""

import base64
import html
import mimetypes
import uuid
from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets

_PIXEL = "data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="
_plain_parts: dict[type, widgets.Widget] = {}


def _shared(kind: type) -> widgets.Widget:
    if kind not in _plain_parts or _plain_parts[kind].comm is None:  # it was closed
        _plain_parts[kind] = kind()
    return _plain_parts[kind]


def make(kind: type, css_class: str = "", **options: Any) -> Any:
    """A widget that is styled by `panel.css`.

    A widget would bring a layout and a style, each a widget itself, which the browser has to
    fetch. Sharing them makes a page a third as heavy.
    """
    for part in ("layout", "style"):
        if trait := kind.class_traits().get(part):  # type: ignore[attr-defined]
            options.setdefault(part, _shared(trait.klass))
    return kind(_dom_classes=css_class.split(), **options)


class _Box(widgets.Box):
    def __repr__(self) -> str:
        """Every display of a widget includes this text. The usual one lists all that is inside."""
        return f"<{' '.join(self._dom_classes)}>"


def box(css_class: str, *children: widgets.Widget) -> widgets.Box:
    return make(_Box, css_class, children=children)


def markup(css_class: str = "", value: str = "") -> widgets.HTML:
    return make(widgets.HTML, f"fw-markup {css_class}", value=value)


def button(label: str, tooltip: str, action: Callable[[], object]) -> widgets.Button:
    made = make(widgets.Button, "fw-button", description=label, tooltip=tooltip)
    made.on_click(lambda _: action())
    return made


def show(widget: widgets.Widget, shown: bool) -> None:
    (widget.remove_class if shown else widget.add_class)("fw-hidden")


def on_display(script: str) -> str:
    """HTML that runs a script of ours when it is shown, with `this` as its own element."""
    return f'<img alt="" hidden src="{_PIXEL}" onload="{html.escape(script)}">'


def download_html(name: str, data: bytes) -> str:
    """A link to a file, which also clicks itself the first time that it is shown."""
    kind = mimetypes.guess_type(name)[0] or "application/octet-stream"
    source = f"data:{kind};base64,{base64.b64encode(data).decode()}"
    once = f"sessionStorage['fw{uuid.uuid4().hex}']"
    name = html.escape(name)
    return f'<a download="{name}" href="{source}">Download {name} again</a>' + on_display(
        f"if (!{once}) {{ {once} = 1; this.previousSibling.click(); }}"
    )


def upload_button(label: str, accept: str, take: Callable[[str, bytes], None]) -> widgets.Widget:
    """A file chooser that hands over the name and content, and then forgets them."""
    # The button counts its files in its text, so `panel.css` shows the tooltip in its place.
    words = {"description": label, "tooltip": label}
    chooser = make(widgets.FileUpload, "fw-button fw-upload", accept=accept, icon="", **words)

    def chosen(change: Any) -> None:
        if change.new:
            name, content = change.new[0]["name"], bytes(change.new[0]["content"])
            chooser.value = ()
            take(name, content)

    chooser.observe(chosen, "value")
    return chooser


class Fold:
    """A heading that opens. What it holds is built only then, which keeps a page quick to load."""

    def __init__(
        self, title: str, build: Callable[[], Sequence[widgets.Widget]], css_class: str = ""
    ) -> None:
        self._build: Callable[[], Sequence[widgets.Widget]] | None = build
        self._heading = make(widgets.ToggleButton, "fw-heading", description=title)
        self._heading.observe(self._toggled, "value")
        self.widget = box(f"fw-fold {css_class}", self._heading)

    @property
    def is_open(self) -> bool:
        return bool(self._heading.value)

    def open(self) -> None:
        self._heading.value = True

    def _toggled(self, change: Any) -> None:
        (self.widget.add_class if change.new else self.widget.remove_class)("fw-open")
        if self._build is not None:
            build, self._build = self._build, None
            self.widget.children = (self._heading, box("fw-folded", *build()))
