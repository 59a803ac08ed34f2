"""The kernel of one page. It is IPython's, except that it shows no source code to the visitor.

A forked kernel calls `run`. An ordinary one is started as `python -m` with this module's name.
"""

import logging
import sys
import threading
import traceback
import warnings
from importlib import import_module
from typing import Any

from ipykernel import ipkernel
from ipykernel.ipkernel import IPythonKernel
from ipykernel.kernelapp import IPKernelApp
from ipykernel.zmqshell import ZMQInteractiveShell
from traitlets import Type

from fireworkbench._serving.free_memory import give_back_at_rest

_FAILED = "This part of the page failed. The server's terminal shows the cause."
_SETTINGS = [
    f"--IPKernelApp.kernel_class={__package__}.page_kernel.Kernel",
    "--IPKernelApp.capture_fd_output=False",  # what is written to the terminal stays there
    "--HistoryManager.enabled=False",  # kernels would queue for the user's file, and fill it
]


class Shell(ZMQInteractiveShell):
    def _showtraceback(self, etype: type, evalue: BaseException, stb: list[str]) -> None:
        """Every error passes here: that of a cell, of `interact`, and of a widget's callback."""
        print(self.InteractiveTB.stb2text(stb), file=sys.__stderr__, flush=True)
        super()._showtraceback(etype, _FAILED, [_FAILED])


class _SysWithoutModules:
    """The module `sys`, except that it lists no imported modules."""

    def __getattr__(self, name: str) -> Any:
        return {} if name == "modules" else getattr(sys, name)


class Kernel(IPythonKernel):
    shell_class = Type(Shell)

    def __init__(self, **options: Any) -> None:
        """ipykernel lists the file of every module for its debugger, which a page does not have.

        Python writes to each object that it reads, so that would copy 6 MB of shared memory.
        """
        vars(ipkernel)["sys"] = _SysWithoutModules()
        try:
            super().__init__(**options)
        finally:
            vars(ipkernel)["sys"] = sys


def _warning_without_source(message: Any, category: type, *where: Any, **line: Any) -> str:
    return f"{category.__name__}: {message}\n"


def _report_in_terminal(failure: threading.ExceptHookArgs) -> None:
    if failure.exc_type is not SystemExit:
        traceback.print_exception(failure.exc_value, file=sys.__stderr__)


def import_without_debugger() -> None:
    """A visitor cannot debug, and debugpy takes a third of a second to import."""
    sys.modules["debugpy"] = None  # type: ignore[assignment]
    import_module("ipykernel.debugger")


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """ipykernel looks a comm up before it has read the message that opens it, and warns."""
    return not str(record.msg).startswith("No such comm")


def run(arguments: list[str]) -> None:
    """Serve one page until the process is ended."""
    import_without_debugger()
    app = IPKernelApp.instance()
    app.initialize([*arguments, *_SETTINGS])
    # By now `sys.stderr` leads to the browser, and each of these would write source code to it.
    warnings.formatwarning = _warning_without_source
    threading.excepthook = _report_in_terminal
    logging.lastResort = logging.StreamHandler(sys.__stderr__)
    logging.lastResort.setLevel(logging.WARNING)
    logging.lastResort.addFilter(_is_worth_logging)
    if ipywidgets := sys.modules.get("ipywidgets"):
        # It does this as it is imported, which for a forked kernel was before there was a shell.
        ipywidgets.register_comm_target()
    give_back_at_rest()
    app.start()


if __name__ == "__main__":
    run(sys.argv[1:])
