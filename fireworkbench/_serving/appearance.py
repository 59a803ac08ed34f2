"""Our Voilà template, for the dashboards and for the links that JupyterLab opens."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fireworkbench.files import MOST_BYTES

JUPYTER_FILES = Path(__file__).with_name("jupyter")
TEMPLATE = JUPYTER_FILES / "voila" / "templates" / "fireworkbench"
HIDDEN_TAG = "check"
RESOURCES = {"most_bytes": MOST_BYTES, "hidden_tag": HIDDEN_TAG}
_SKIPPED_TAGS = {HIDDEN_TAG, "method", "task"}


def is_skipped(cell: Mapping[str, Any]) -> bool:
    """Whether a dashboard leaves this cell unrun. The template has the same rule."""
    return not _SKIPPED_TAGS.isdisjoint(cell["metadata"].get("tags", ()))
