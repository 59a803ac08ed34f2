"""What the tests of notebooks, lessons and studies share."""

import ast
import json
import math
import re
from pathlib import Path

import pytest
from scipy.special import ndtr, ndtri

NOTEBOOKS = Path(__file__).parents[1] / "notebooks"


def _cells(notebook, kind):
    cells = json.loads((NOTEBOOKS / f"{notebook}.ipynb").read_text(encoding="utf-8"))["cells"]
    not_run = {"method", "task", "check"}  # by a dashboard
    cells = [cell for cell in cells if not_run.isdisjoint(cell["metadata"].get("tags", ()))]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == kind]


@pytest.fixture(scope="session")
def panels_of():
    """Run a notebook's code here, and give the panels that its cells show."""
    from fireworkbench.ui import Panel

    def run(notebook):
        names, panels = {}, []
        for source in _cells(notebook, "code"):
            body = ast.parse(source).body
            last = (
                body.pop().value
                if isinstance(body[-1], ast.Expr)
                else ast.parse("None").body[0].value
            )
            exec(compile(ast.Module(body, []), notebook, "exec"), names)
            shown = eval(compile(ast.Expression(last), notebook, "eval"), names)
            if isinstance(shown, Panel):
                panels.append(shown)
        return panels

    return run


@pytest.fixture(scope="session")
def task_answers():
    """The bold words of each fold-out answer in a notebook: the claims that tests keep true."""

    def read(notebook):
        text = "\n".join(_cells(notebook, "markdown"))
        answers = re.findall(r"<summary>Answer</summary>(.*?)</details>", text, flags=re.S)
        return [re.findall(r"\*\*(.+?)\*\*", answer, flags=re.S) for answer in answers]

    return read


def _calculator(written):
    """Work out a step's formula, with its numbers put in, as a second engineer would."""
    plain = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
    code = written.replace("Φ⁻¹", "ndtri").replace("Φ", "ndtr").replace("√", "sqrt")
    code = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"**({power[0].translate(plain)})", code)
    code = code.replace("×", "*").replace("−", "-").replace("^", "**").replace("π", "pi")
    functions = {"ln": math.log, "ndtr": ndtr, "ndtri": ndtri, "min": min, "max": max, "abs": abs}
    return eval(code, {"__builtins__": {}, **vars(math), **functions})


@pytest.fixture(scope="session")
def check_answer():
    """Assert what must hold for every answer: no NaN in its words, and working that adds up."""

    def check(answer):
        words = [answer.sentence, answer.method, *answer.notices, *answer.assumptions]
        words += [chart.description for chart in answer.charts]
        words += [cell or "" for table in answer.tables for row in table.rows for cell in row]
        assert not re.search(
            r"\b(nan|inf|None)\b", " ".join(map(str, words)).replace("None of", "")
        )
        assert all(chart.description and chart.title for chart in answer.charts)
        keys = [value.key for value in answer.values]
        assert len(set(keys)) == len(keys)
        for step in answer.steps:
            if step.given:
                # Five figures are printed, so a difference of large numbers is less exact.
                used = [abs(v) for k, v in step.given.items() if k in step.formula]
                slack = 1e-4 * max(used, default=0) * (" − " in step.formula) + 1e-12
                worked = _calculator(step.substituted)
                assert worked == pytest.approx(step.value, rel=3e-3, abs=slack), step

    return check
