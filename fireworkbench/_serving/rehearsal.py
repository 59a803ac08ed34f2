"""What the warm process does once, so that no visitor's kernel has to.

Only the package's own code and notebooks run here. A user's notebook could leave something behind,
such as a random generator, which all visitors would then share.
"""

import ast
import json
import re
from collections.abc import Iterator
from contextlib import redirect_stdout, suppress
from importlib import import_module
from io import StringIO
from pathlib import Path
from typing import Any

from fireworkbench._serving import notebooks
from fireworkbench._serving.appearance import is_skipped

# A kernel imports these as it starts or as it runs its first cell.
_FOR_EVERY_KERNEL = (
    "IPython.core.completerlib",
    "IPython.core.debugger",
    "IPython.core.oinspect",
    "IPython.extensions.storemagic",
    "ipywidgets",
    "tornado.platform.asyncio",
)
_PACKAGE_NAME = re.compile(r"^(?:from|import) (fireworkbench(?:\.[a-z]\w*)*)", re.MULTILINE)


def prepare(folder: Path) -> None:
    """Import what the notebooks in `folder` need, and compute their default answers."""
    names = notebooks.names_in(folder)
    used = {module for name in names for module in _modules_used(folder / name)}
    import_module(f"{__package__}.page_kernel").import_without_debugger()
    for module in (*_FOR_EVERY_KERNEL, *sorted(used)):
        with suppress(ImportError):  # a mistake in a notebook is reported when its page opens
            import_module(module)
    lessons = [notebooks.shipped() / name for name in names]
    lessons = [path for path in lessons if path.is_file() and any(_dashboard_code(path))]
    if lessons:
        _rehearse(lessons)


def _dashboard_code(path: Path) -> Iterator[str]:
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code" and not is_skipped(cell):
            yield "".join(cell["source"])


def _modules_used(path: Path) -> list[str]:
    try:
        return _PACKAGE_NAME.findall("\n".join(_dashboard_code(path)))
    except (OSError, ValueError, LookupError, TypeError):
        return []  # a damaged notebook, too, is reported when its page opens


def run_cell(source: str, names: dict[str, Any]) -> None:
    """Compile one statement at a time, as a kernel does.

    A remembered answer is found by its function's code. A cell compiled whole gives other code.
    """
    for statement in ast.parse(source).body:
        exec(compile(ast.Module([statement], []), "<rehearsal>", "exec"), names)


def _rehearse(lessons: list[Path]) -> None:
    from fireworkbench import ui, work
    from fireworkbench._compile import load_everything

    load_everything()
    for path in lessons:
        names = {"__name__": "__main__"}
        with ui.remembering(), redirect_stdout(StringIO()):
            for source in _dashboard_code(path):
                run_cell(source, names)
    # Widgets that are left open would be sent to every visitor.
    import_module("ipywidgets").Widget.close_all()
    work.end_local_threads()
