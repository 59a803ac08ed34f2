"""The manual's links lead somewhere, and its examples give the values that they claim.

A claim is a comment after an expression, and begins with a number, a list, a tuple or a quoted
text. A number must agree to the last digit that is shown.
"""

import ast
import json
import re
from decimal import Decimal
from functools import cache
from importlib import import_module
from pathlib import Path

import matplotlib
import numpy as np
import pytest

from fireworkbench import assessment, members
from fireworkbench.answers import final
from fireworkbench.studies import your_member
from fireworkbench.ui import Panel

ROOT = Path(__file__).parents[1]
README, DOCS = ROOT / "README.md", ROOT / "docs"
PAGES = [README, *sorted(DOCS.glob("**/*.md"))]
NUMBER = r"-?\d+(?:\.\d+)?"
CLAIM = re.compile(rf'  # ("[^"]*"|\[.*\]|\(.*\)|{NUMBER})')


def read(path):
    return path.read_text(encoding="utf-8")


def code_of(page):
    return "".join(re.findall(r"```python\n(.*?)```", read(page), flags=re.S))


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.*)", read(page))
    return {re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-") for words in headings}


def broken_links(source, text):
    for target in re.findall(r"\]\((?!http|/)([^)\s]+)\)", text):
        name, _, anchor = target.partition("#")
        path = source.parent / name if name else source
        if not path.exists() or (anchor and anchor not in anchors_of(path)):
            yield target


def agrees(value, claim):
    expected = ast.literal_eval(claim)
    if isinstance(expected, str):
        return value == expected
    digits = [Decimal(number).as_tuple().exponent for number in re.findall(NUMBER, claim)]
    rounding = 0.5 * 10.0 ** np.reshape(digits, np.shape(expected))
    same_shape = np.shape(value) == np.shape(expected)
    return same_shape and bool(np.all(np.abs(np.subtract(value, expected)) <= rounding))


@cache
def run(page):
    """Run a page's examples in order. Gives (line, value) for each bare expression."""
    matplotlib.use("agg")  # as in a notebook, no window opens
    code, names, shown = code_of(page), {"__name__": __name__}, []
    for statement in ast.parse(code).body:
        if isinstance(statement, ast.Expr):
            value = eval(compile(ast.Expression(statement.value), page.name, "eval"), names)
            shown.append((code.splitlines()[statement.end_lineno - 1], value))
        else:
            exec(compile(ast.Module([statement], []), page.name, "exec"), names)
    return shown


def answer_of_the_panel(page):
    (panel,) = (value for _, value in run(page) if isinstance(value, Panel))
    return panel.wait(60)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    assert list(broken_links(page, read(page))) == []
    assert page == README or page.relative_to(ROOT).as_posix() in read(README)


def test_links_of_the_notebooks():
    for notebook in ROOT.glob("notebooks/*.ipynb"):
        cells = json.loads(read(notebook))["cells"]
        text = "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
        assert list(broken_links(notebook, text)) == []


def test_a_claim_is_held_to_its_last_digit():
    assert agrees(0.804, "0.80") and agrees([[1.04, 20.4]], "[[1.0, 20]]")
    assert not agrees(0.806, "0.80")
    assert not agrees([1.0], "1.0")
    assert not agrees("fail", '"pass"')


@pytest.mark.parametrize("page", list(filter(code_of, PAGES)), ids=lambda page: page.stem)
def test_examples_give_what_they_claim(page):
    claims = [(line, value) for line, value in run(page) if CLAIM.search(line)]
    assert len(claims) == len(CLAIM.findall(code_of(page))), "A claim must follow an expression."
    assert [(line, x) for line, x in claims if not agrees(x, CLAIM.search(line)[1])] == []


def test_the_two_panels():
    plain = answer_of_the_panel(DOCS / "core.md")
    declared = answer_of_the_panel(DOCS / "contributing.md")
    # The steel lags the gas, which is at 576 °C after 5 min and 739 °C after 15.
    assert 576 < declared.values[0].value < 739
    assert plain.charts[0].layers[0].y[15] == declared.values[0].value


def test_the_tutorial_describes_the_page_of_notebook_6():
    steps = read(DOCS / "tutorial.md").partition("## In Python")[0]
    case = your_member.Case()
    labels = {field.title for field in your_member.Case.model_fields.values()}
    assert set(re.findall(r"(?<!\*)\*([A-Z][\w ]+)\*", steps)) <= labels

    said = final(your_member.assess_member(case)).answer().sentence
    for number in "β = 0.80", "1.87", "1.43":
        assert number in said and number in steps
    # The page's example is also the one in Python, whose claims are held above.
    in_python = code_of(DOCS / "tutorial.md")
    for number in "0.80", "1.87", "1.43", "0.50", "50 mm":
        assert f"# {number}" in in_python and number in steps


def test_the_core_names_exist_and_include_every_member():
    listed = set()
    for module, text in re.findall(r"(?ms)^## `(.*?)`$(.*?)(?=^## |\Z)", read(DOCS / "core.md")):
        first_cells = " ".join(re.findall(r"(?m)^\| (`.*?) \|", text))
        for name in re.findall(r"`(.*?)`", first_cells):
            *inside, last = name.split(".")
            assert last in import_module(".".join([module, *inside])).__all__
            listed.add(last)
    assert {*members.__all__, *assessment.__all__} <= listed
