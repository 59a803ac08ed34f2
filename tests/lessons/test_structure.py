"""Each notebook is a lesson: a story, panels, the method in code, and tasks."""

import ast
import json
from pathlib import Path

import pytest

from tests.lessons.coding_tasks import checks_of, solution_after, tags

FOLDER = Path(__file__).parents[2] / "notebooks"
LESSONS = sorted(FOLDER.glob("[0-9]*.ipynb"))


def cells(path):
    return json.loads(path.read_text(encoding="utf-8"))["cells"]


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_has_goals_theory_and_tasks(path, task_answers):
    text = "\n".join("".join(c["source"]) for c in cells(path) if c["cell_type"] == "markdown")
    for part in ("**Goals.**", "## Theory", "## Tasks", "Break it"):
        assert part in text
    answers = task_answers(path.stem)
    assert 3 <= len(answers) <= 5
    assert all(answers), "Each answer needs a claim in bold, for a test to hold."


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_cells_are_short_and_only_checked_ones_keep_output(path):
    code = [cell for cell in cells(path) if cell["cell_type"] == "code"]
    checked = ["nbval-check-output" in cell["metadata"].get("tags", []) for cell in code]
    assert any(checked)
    assert [bool(cell["outputs"]) for cell in code] == checked
    assert max(len(cell["source"]) for cell in code) <= 25


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_shows_its_method_and_sets_two_coding_tasks(path):
    """nbval runs each task and its solution; see `coding_tasks.py`."""
    every = cells(path)
    code = [cell for cell in every if cell["cell_type"] == "code"]
    assert not tags(code[0]), "A dashboard opens on its first panel."
    assert any("method" in tags(cell) and "nbval-check-output" in tags(cell) for cell in code)
    tasks = [cell for cell in code if "task" in tags(cell)]
    assert len(tasks) >= 2
    for task in tasks:
        assert checks_of("".join(task["source"]))
        assert solution_after(every, task)


def names_assigned(cell):
    """The global names that a cell gives a value, apart from those that it imports."""
    names, waiting = set(), list(ast.parse("".join(cell["source"])).body)
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif not isinstance(node, ast.comprehension):
            waiting += ast.iter_child_nodes(node)
    return names


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_lesson_cells_leave_the_names_of_the_panels_alone(path):
    """Or a panel would answer differently in JupyterLab and on its dashboard."""
    of_panels, of_lesson = set(), set()
    for cell in cells(path):
        if cell["cell_type"] == "code":
            in_lesson = {"method", "task"} & set(tags(cell))
            (of_lesson if in_lesson else of_panels).update(names_assigned(cell))
    assert not of_panels & of_lesson
