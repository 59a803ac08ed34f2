"""Links that reopen a case: how one is shown, and how a page hears that it was opened by one."""

import html
import threading
from collections.abc import Callable

from fireworkbench._query import on_query
from fireworkbench.ui._parts import on_display

# Only the browser knows the page's address: a preheated kernel holds the last visitor's.
_COMPLETE = (
    "const [link, box] = this.parentNode.querySelectorAll('a, input');"
    "const path = location.pathname.replace(/\\/(lab|doc)\\/(workspaces\\/[^/]+\\/)?tree\\//,"
    " '/voila/render/');"
    "box.value = link.href = location.origin + path + box.value.slice(box.value.indexOf('?'));"
    "box.select();"
)

Listener = Callable[[str, bool], None]

_lock = threading.Lock()
_listeners: list[Listener] = []
_heard: list[str] = []


def link_html(query: str) -> str:
    target = html.escape(f"?{query}")
    return (
        f'<span class="fw-link"><a href="{target}" target="_blank">This link</a> opens the case: '
        f'<input readonly aria-label="Link to this case" value="{target}">'
        f"{on_display(_COMPLETE)}</span>"
    )


def _hear(query: str) -> None:
    with _lock:
        _heard.append(query)
        waiting = _listeners[:]
        _listeners.clear()
    for place, listener in enumerate(waiting):
        listener(query, place == 0)


def when_opened(listener: Listener) -> None:
    """Call `listener(query, first)` now, or once the page has a visitor.

    `first` is true for one listener only, which is to speak up if the link is damaged.
    """
    with _lock:
        heard, first = _heard[:], not (_heard or _listeners)
        if not heard:
            _listeners.append(listener)
    if heard:
        listener(heard[0], False)
    elif first:
        on_query(_hear)
