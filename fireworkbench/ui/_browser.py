"""The part of a panel that runs in the browser, in Voilà and in JupyterLab alike."""

from importlib.resources import files

import anywidget
from traitlets import Bool, Unicode


class Browser(anywidget.AnyWidget):
    """An invisible widget that carries `panel.js`, and what the kernel and the script exchange."""

    _esm = files(__package__).joinpath("panel.js").read_text(encoding="utf-8")

    storage_key = Unicode().tag(sync=True)
    to_keep = Unicode().tag(sync=True)
    """Text that the browser's tab keeps under the `storage_key`."""
    kept = Unicode().tag(sync=True)
    """The text that the tab had kept when the panel appeared."""
    narrow = Bool(False).tag(sync=True)
    """Whether there is room for only one small chart in a row."""
