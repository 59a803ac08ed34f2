"""The wheel holds all that an installed copy needs, and conda gets what pip gets."""

import ast
import re
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import yaml
from hatchling.builders.wheel import WheelBuilder

import fireworkbench

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def files_in(folder):
    found = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {
        path.as_posix()
        for path in found
        if not any(part.startswith(".") or part == "__pycache__" for part in path.parts)
    }


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_holds_the_package_with_its_template_the_notebooks_and_the_manual(unpacked):
    notebooks = {f"notebooks/{name}" for name in files_in(ROOT / "notebooks")}
    manual = {f"docs/{name}" for name in files_in(ROOT / "docs") if not name.endswith(".py")}
    wanted = files_in(ROOT / "fireworkbench") | notebooks | manual
    assert files_in(unpacked / "fireworkbench") == wanted
    information = f"fireworkbench-{fireworkbench.__version__}.dist-info"
    assert {path.name for path in unpacked.iterdir()} == {"fireworkbench", information}
    assert "fireworkbench.cli:main" in (unpacked / information / "entry_points.txt").read_text()


def test_an_installed_copy_finds_its_own_notebooks(unpacked):
    code = "from fireworkbench._serving import notebooks as n; print(n.in_checkout(), n.shipped())"
    printed = subprocess.check_output([sys.executable, "-B", "-c", code], cwd=unpacked, text=True)
    assert printed.strip() == f"False {unpacked.resolve() / 'fireworkbench' / 'notebooks'}"


def test_an_installed_copy_has_the_home_page_of_its_manual(unpacked):
    code = "from fireworkbench._serving import manual as m; print(ascii(m.render(m.HOME, '/', [])))"
    printed = subprocess.check_output([sys.executable, "-B", "-c", code], cwd=unpacked, text=True)
    assert 'href="/manual/docs/solvers.md"' in printed


def test_conda_gets_the_same_packages():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    *packages, through_pip = listed
    *newer_than_conda_has, package_itself = through_pip["pip"]
    packages += newer_than_conda_has
    # conda's "matplotlib" would bring Qt.
    as_for_pip = {package.replace("matplotlib-base", "matplotlib") for package in packages}
    assert as_for_pip == {f"python{PROJECT['requires-python']}", "pip", *PROJECT["dependencies"]}
    assert package_itself == "--editable ."


def distribution_name(text):
    return re.match(r"[\w.-]+", text)[0].lower().replace("_", "-")


def test_every_library_that_is_imported_is_declared():
    imported = set()
    for source in (ROOT / "fireworkbench").rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.split(".")[0])
    declared = {distribution_name(requirement) for requirement in PROJECT["dependencies"]}
    declared |= {"dask", "distributed"}  # the extra "cluster"
    providers = packages_distributions()
    libraries = imported - sys.stdlib_module_names - {"fireworkbench"}
    undeclared = [
        name for name in libraries if declared.isdisjoint(map(distribution_name, providers[name]))
    ]
    assert undeclared == []
