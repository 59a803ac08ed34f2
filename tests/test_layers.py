"""The rules of the layout: imports point one way, and every study has the same shape."""

import ast
import json
import re
import subprocess
import sys
from collections import defaultdict
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "fireworkbench"

# What each part may import, besides itself and the private modules at the root.
PRESENTATION = {"answers", "cases", "charts"}
MAY_IMPORT = {
    "reliability": {"work"},
    "physics": {"work"},
    "cases": set(),
    "charts": set(),
    "answers": {"charts"},
    "members": {"physics", "answers", "charts", "work"},
    "assessment": {"members", "physics", "reliability", "answers", "charts", "work"},
    "studies": {"assessment", "members", "physics", "reliability", "work", *PRESENTATION},
    "files": {"physics", "work", *PRESENTATION},
    "ui": {"files", "_serving", "work", *PRESENTATION},
}

# A study's files by kind. A file imports only kinds of the same or a lower rank.
RANKS = {"case": 0, "method": 0, "analysis": 1, "report": 2, "ledger": 3}
STUDIES = sorted(path.parent.name for path in PACKAGE.glob("studies/*/__init__.py"))
PAPERS = ("composite_column", "concrete_slab", "post_fire_column", "rc_column", "steel_column")
PARTS_OF_AN_ANSWER = {"Answer", "Result", "Step", "Table", "Value"}


def name_of(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(parts[:-1] if parts[-1] == "__init__" else parts)


MODULES = {name_of(path): path for path in sorted(PACKAGE.rglob("*.py"))}


def package_of(module):
    return module if MODULES[module].name == "__init__.py" else module.rpartition(".")[0]


def part_of(module):
    """Such as "physics" for fireworkbench.physics.fires."""
    return [*module.split("."), ""][1]


class Import(NamedTuple):
    """`source` imports `name` from the module `target`. `name` is "" for a whole module."""

    source: str
    target: str
    name: str
    when: str  # "on import", "in a function" or "for types"

    def __str__(self):
        return f"{self.source} imports {self.target}.{self.name}".rstrip(".")


def imports_in(node, source, when="on import"):
    if isinstance(node, ast.Import):
        yield from (Import(source, alias.name, "", when) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert node.level == 0, "Imports are absolute, so that this test can read them."
        for alias in node.names:
            if f"{node.module}.{alias.name}" in MODULES:
                yield Import(source, f"{node.module}.{alias.name}", "", when)
            else:
                yield Import(source, node.module, alias.name, when)
    elif isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        when = "for types"
    elif isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
        when = "in a function"
    for child in ast.iter_child_nodes(node):
        yield from imports_in(child, source, when)


@cache
def all_imports():
    trees = {name: ast.parse(path.read_text(encoding="utf-8")) for name, path in MODULES.items()}
    return [found for name, tree in trees.items() for found in imports_in(tree, name)]


def own_imports():
    return [found for found in all_imports() if found.target in MODULES]


def assert_none(violations):
    lines = sorted({str(violation) for violation in violations})
    assert not lines, "\n" + "\n".join(lines)


def circle_in(edges):
    """The nodes of one circle, or an empty list."""
    graph = defaultdict(set)
    for source, target in edges:
        if source != target:
            graph[source].add(target)
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return []


def crosses_into_private(found):
    """What is private to a package may be imported by that package and by those inside it.

    The folders of `physics` are one package: their compiled kernels call each other.
    """
    if part_of(found.source) == part_of(found.target) == "physics":
        return False
    parts = [*found.target.split("."), found.name]
    for depth, part in enumerate(parts):
        if part.startswith("_") and not part.startswith("__"):
            owner = package_of(".".join(parts[:depth]))
            if not f"{package_of(found.source)}.".startswith(f"{owner}."):
                return True
    return False


def study_of(module):
    parts = [*module.split("."), "", ""]
    return parts[2] if parts[1] == "studies" and parts[2] in STUDIES else None


def kind_of(module):
    """Such as "report" for a file named _report.py or _report_kink.py."""
    found = re.fullmatch(r"_([a-z]+)(_\w+)?", module.rpartition(".")[2])
    return found[1] if found and found[1] in RANKS else None


def test_the_rules_notice_a_violation():
    def found_in(code, source):
        (found,) = imports_in(ast.parse(code), f"fireworkbench.{source}")
        return found

    private = "from fireworkbench.reliability._form import form"
    assert crosses_into_private(found_in(private, "studies.primer._case"))
    assert crosses_into_private(found_in("from fireworkbench.reliability import _form", "ui"))
    assert not crosses_into_private(found_in(private, "reliability._sorm"))
    assert not crosses_into_private(found_in("from fireworkbench import _checks", "ui"))
    assert found_in(f"def f():\n    {private}", "ui").when == "in a function"
    assert sorted(circle_in(["ab", "bc", "ca", "cd"])[1:]) == ["a", "b", "c"]
    assert circle_in(["ab", "bc", "ac", "cc"]) == []


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_imports_point_one_way(part):
    def is_allowed(found):
        target = part_of(found.target)
        is_common = target.startswith("_") and package_of(found.target) == "fireworkbench"
        # The words for β name its types, but a page without probability does not load them.
        is_beta = (part, target, found.when) == ("answers", "reliability", "for types")
        return target in {"", part, *MAY_IMPORT[part]} or is_common or is_beta

    assert_none(f for f in own_imports() if part_of(f.source) == part and not is_allowed(f))


def test_no_packages_import_each_other_in_a_circle():
    """An import inside a function counts too: it hides a circle, and does not remove it."""
    edges = [
        (package_of(found.source), package_of(found.target))
        for found in own_imports()
        if found.when != "for types" and "fireworkbench" not in map(package_of, found[:2])
    ]
    assert circle_in(edges) == []


def test_no_modules_import_each_other_in_a_circle():
    edges = [found[:2] for found in own_imports() if found.when == "on import"]
    assert circle_in(edges) == []


def test_no_package_imports_what_is_private_to_another():
    assert_none(filter(crosses_into_private, own_imports()))


def test_no_study_imports_another():
    assert_none(
        found
        for found in own_imports()
        if study_of(found.target) not in (None, study_of(found.source))
        and part_of(found.source) == "studies"
    )


@pytest.mark.parametrize("study", STUDIES)
def test_every_study_has_the_same_files(study):
    files = [name for name in MODULES if study_of(name) == study and name != package_of(name)]
    assert_none(f"{name} is not named after a kind of file" for name in files if not kind_of(name))
    # A study that follows no paper has no ledger, and may take its whole method from the core.
    needed = set(RANKS) if study in PAPERS else {"case", "analysis", "report"}
    assert_none(f"{study} has no _{kind}.py" for kind in needed - set(map(kind_of, files)))


@pytest.mark.parametrize("study", STUDIES)
def test_a_study_keeps_its_numbers_apart_from_its_words(study):
    def is_violation(found):
        rank = RANKS[kind_of(found.source)]
        if study_of(found.target) == study and kind_of(found.target):
            return RANKS[kind_of(found.target)] > rank
        part = part_of(found.target)
        presents = part == "charts" or (part == "answers" and found.name in PARTS_OF_AN_ANSWER)
        return presents and rank < RANKS["report"]

    inside = [f for f in own_imports() if study_of(f.source) == study and kind_of(f.source)]
    assert_none(filter(is_violation, inside))


def test_the_formatter_lays_out_all_code():
    folders = "fireworkbench", "tests", "benchmarks", "validation", "docs"
    paths = [*ROOT.glob("*.py"), *(p for name in folders for p in (ROOT / name).rglob("*.py"))]
    mark = re.compile(r"#\s*fmt:\s*(skip|off)")
    assert_none(p.relative_to(ROOT) for p in paths if mark.search(p.read_text(encoding="utf-8")))


def test_only_the_widget_kit_imports_ipywidgets():
    assert_none(
        found
        for found in all_imports()
        if found.target.partition(".")[0] == "ipywidgets" and part_of(found.source) != "ui"
    )


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_notebooks_use_only_public_names(path):
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            tree = ast.parse("".join(cell["source"]))
            names = [node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)]
            for found in imports_in(tree, path.stem):
                names += [*found.target.split("."), found.name]
            assert not [name for name in names if name.startswith("_")]


def test_importing_the_studies_loads_no_solver():
    code = (
        "import sys, fireworkbench.ui, fireworkbench.studies as s; s.catalogue();"
        "print([name for name in ('numba', 'scipy.stats', 'dask') if name in sys.modules])"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert run.stdout.strip() == "[]"
