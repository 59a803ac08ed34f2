"""A chart as an image in HTML."""

import base64
import html
import json
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fireworkbench.charts._chart import Chart


def chart_html(
    chart: "Chart",
    picture: bytes,
    size: tuple[int, int] | None = None,
    readout: dict[str, Any] | None = None,
) -> str:
    """A chart as an image, from its PNG, JPEG or SVG.

    `size` holds its place while it loads. With a `readout`, a panel can show values at the pointer.
    """
    kind = {b"\x89P": "png", b"\xff\xd8": "jpeg"}.get(picture[:2], "svg+xml")
    source = f"data:image/{kind};base64,{base64.b64encode(picture).decode()}"
    words = html.escape(f"{chart.title}. {chart.description}")
    extra = f' width="{size[0]}" height="{size[1]}"' if size else ""
    if readout:
        data = json.dumps(readout, separators=(",", ":"))
        extra += f' data-readout="{html.escape(data)}"'
    return f'<img class="fw-chart" alt="{words}"{extra} decoding="sync" src="{source}">'
