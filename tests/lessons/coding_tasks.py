"""Coding tasks under nbval: unsolved they must not pass, and with their solution they must."""

import ast
import contextlib
import io
import re

_SOLUTION = re.compile(r"<summary>Solution</summary>.*?```python\n(.*?)```.*?</details>", re.S)


def tags(cell):
    return cell["metadata"].get("tags", [])


def solution_after(cells, task):
    """The code that is folded away in the cell after a task, or `None`."""
    following = cells[cells.index(task) + 1 :]
    found = _SOLUTION.search("".join(following[0]["source"])) if following else None
    return found[1] if found else None


def checks_of(source):
    """The statements of a task that call `check_task`."""
    statements = map(ast.unparse, ast.parse(source).body)
    return [statement for statement in statements if statement.startswith("check_task(")]


def _printed(source, names):
    with contextlib.redirect_stdout(io.StringIO()) as stream:
        exec(source, names)
    return stream.getvalue()


def try_task(source, solution, names):
    """Run a task as it is given, and then solved. Later cells see only the unsolved task."""
    from fireworkbench.lessons import CORRECT

    unsolved = _printed(source, names)
    assert CORRECT not in unsolved, f"The task passes before it is solved: {unsolved}"
    assert solution, "The cell after a task must hold its folded solution."
    assert checks_of(source), "A task must call check_task."
    before = dict(names)
    _printed(solution, names)
    for check in checks_of(source):
        verdict = _printed(check, names)
        assert CORRECT in verdict, f"The solution fails {check}: {verdict}"
    for name in names.keys() - before.keys():
        del names[name]
    names.update(before)


def pytest_collection_modifyitems(items):
    for item in items:
        cell = getattr(item, "cell", None)
        if cell is not None and "task" in tags(cell):
            solution = solution_after(item.parent.nb.cells, cell)
            cell.source = (
                f"__import__('runpy').run_path({__file__!r})['try_task']"
                f"({cell.source!r}, {solution!r}, globals())"
            )
