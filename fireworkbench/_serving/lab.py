"""JupyterLab on a folder of the notebooks."""

import os
from pathlib import Path

from jupyterlab.labapp import LabApp
from traitlets.config import Config

from fireworkbench._serving.appearance import JUPYTER_FILES, RESOURCES, TEMPLATE
from fireworkbench._serving.kernels import OwnPython

# Far above the limit on uploads: a larger message is dropped in silence, whereas a file that
# arrives is refused in words.
_MOST_MESSAGE_BYTES = 2**31


def open_lab(folder: Path, port: int | None, browser: bool) -> None:
    for name in ("JUPYTER_PATH", "JUPYTER_CONFIG_PATH"):
        os.environ[name] = os.pathsep.join(filter(None, [os.getenv(name), str(JUPYTER_FILES)]))
    settings = {
        "ServerApp.root_dir": folder,
        "ServerApp.ip": "127.0.0.1",
        "ServerApp.kernel_spec_manager_class": f"{OwnPython.__module__}.{OwnPython.__name__}",
        "ServerApp.allow_root": True,  # containers have no other user
        "LabApp.open_browser": browser,
        "LabApp.default_url": "/lab/tree/index.ipynb",
        "LabApp.extension_manager": "readonly",  # the usual one searches the network
        "VoilaConfiguration.template": TEMPLATE.name,
    }
    if port:
        settings |= {"ServerApp.port": port, "ServerApp.port_retries": 0}
    # Arguments outrank the user's own settings, but can carry no dictionary of numbers.
    arguments, config = [f"--{name}={value}" for name, value in settings.items()], Config()
    config.ServerApp.tornado_settings = {"websocket_max_message_size": _MOST_MESSAGE_BYTES}
    config.ServerApp.jpserver_extensions = {"fireworkbench._serving.lab_manual": True}
    config.VoilaConfiguration.resources = {**RESOURCES, "home": "voila/render/index.ipynb"}
    LabApp.initialize_server(arguments, config=config).start()
