"""Describe what the package promises, so that a later version can be compared with it.

The JSON files beside this one were written from release 0.1.0 (commit 671e962), by

    PYTHONPATH=<a checkout of that commit> python tests/released/record.py

Never write them again from a later commit to make a test pass.
"""

import ast
import dataclasses
import importlib
import inspect
import json
import pkgutil
import textwrap
from pathlib import Path

import fireworkbench
from fireworkbench.answers import answers_of
from fireworkbench.cases import Case
from fireworkbench.files import load_case
from fireworkbench.files._link import case_to_query
from fireworkbench.studies import catalogue, find_study

HERE = Path(__file__).parent
REQUIRED = "(required)"
COMPUTED = "(an object)"
# These examples take seconds. Their numbers are held for a smaller sample.
FEWER_SAMPLES = {
    "composite_column.distribution": 300,
    "composite_column.table": 100,
    "composite_column.utilisation": 100,
    "steel_column.cure": 2000,
    "steel_column.failure_curve": 2000,
}


def recorded(name):
    return json.loads((HERE / f"{name}.json").read_text(encoding="utf-8"))


def parameters(function):
    """For each parameter in order: its name, how it may be passed, and its default."""

    def default(parameter):
        if parameter.default is parameter.empty:
            return REQUIRED
        is_plain = isinstance(parameter.default, str | int | float | None)
        return repr(parameter.default) if is_plain else COMPUTED

    signature = inspect.signature(function)
    return [f"{p.name} | {p.kind.name} | {default(p)}" for p in signature.parameters.values()]


def attribute_names(cls):
    """The public methods, properties and fields that the package gives to a class."""
    names = set()
    for base in cls.__mro__:
        if base.__module__.startswith("fireworkbench"):
            names |= {*vars(base), *inspect.get_annotations(base)}
            for method in filter(inspect.isfunction, vars(base).values()):
                if method.__name__ == "__init__" and not dataclasses.is_dataclass(base):
                    names |= _assigned_by(method)
    return {name for name in names if not name.startswith(("_", "model_"))} | {
        name for name in getattr(cls, "model_fields", ()) if issubclass(cls, Case)
    }


def _assigned_by(method):
    """The attributes that an `__init__` method sets on `self`."""
    try:
        tree = ast.parse(textwrap.dedent(inspect.getsource(method)))
    except OSError:  # Python wrote this method, as it does for a dataclass.
        return set()
    return {
        node.attr
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute)
        and isinstance(node.ctx, ast.Store)
        and getattr(node.value, "id", "") == "self"
    }


def _describe(thing):
    if inspect.isfunction(thing) or hasattr(thing, "__wrapped__"):
        return {"parameters": parameters(thing)}
    if not inspect.isclass(thing) or not thing.__module__.startswith("fireworkbench"):
        return {}
    names = sorted(attribute_names(thing))
    found = {
        "attributes": names,
        "methods": {
            name: parameters(getattr(thing, name))
            for name in names
            if inspect.isroutine(getattr(thing, name, None))
            and hasattr(getattr(thing, name), "__code__")
        },
    }
    if not issubclass(thing, Case) and inspect.isfunction(thing.__init__):
        found["parameters"] = parameters(thing)
    return found


def exported_names():
    modules = ["fireworkbench"] + [
        module.name
        for module in pkgutil.walk_packages(fireworkbench.__path__, "fireworkbench.")
        if "._" not in module.name
    ]
    return {
        module.__name__: {
            name: _describe(getattr(module, name)) for name in getattr(module, "__all__", ())
        }
        for module in map(importlib.import_module, modules)
    }


def stored_case(name):
    return load_case(HERE.parent / "format_1" / f"{name}.toml", lambda it: find_study(it).case)


def numbers_of(name):
    """The verdict and the numbers of a study's stored example, without its words."""
    case = stored_case(name)
    if name in FEWER_SAMPLES:
        case = case.replace(samples=FEWER_SAMPLES[name])
    *_, answer = answers_of(find_study(name).calculate, case)
    cells = [cell for table in answer.tables for row in table.rows for cell in row]
    return {
        "verdict": answer.verdict,
        "values": {v.key: v.value for v in answer.values if not isinstance(v.value, str)},
        "cells": [cell for cell in cells if isinstance(cell, float)],
    }


def example_numbers():
    return {name: numbers_of(name) for name in catalogue() if not name.startswith("your_member")}


def example_links():
    return {name: case_to_query(study.case()) for name, study in catalogue().items()}


def notebook_code():
    folder = Path(fireworkbench.__file__).parents[1] / "notebooks"
    return {
        path.stem: [
            {
                "source": cell["source"],
                "printed": "".join(line for out in cell["outputs"] for line in out["text"]),
            }
            for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]
            if cell["cell_type"] == "code"
        ]
        for path in sorted(folder.glob("[0-9]*.ipynb"))
    }


if __name__ == "__main__":
    for describe in exported_names, example_links, notebook_code, example_numbers:
        text = json.dumps(describe(), indent=1, ensure_ascii=False)
        (HERE / f"{describe.__name__}.json").write_text(text + "\n", encoding="utf-8")
