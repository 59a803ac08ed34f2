"""Find a calculation by the name that its case files store."""

import importlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

from fireworkbench._errors import InputError
from fireworkbench.answers import Result
from fireworkbench.cases import Case, nearest_name

MODULES = (
    "primer",
    "composite_column",
    "concrete_slab",
    "post_fire_column",
    "steel_column",
    "rc_column",
    "your_member",
    "fire_rating",
)


@dataclass(frozen=True)
class Study:
    """A kind of case, and the function that gives its result or yields ever better ones."""

    title: str
    case: type[Case]
    calculate: Callable[[Any], Result | Iterator[Result]]


def _studies_in(module: str) -> dict[str, Study]:
    if find_spec(f"{__package__}.{module}") is None:
        return {}
    studies = importlib.import_module(f"{__package__}.{module}").STUDIES
    return {study.case.study: study for study in studies}


def catalogue() -> dict[str, Study]:
    """Every study by name, such as "composite_column.nomogram"."""
    return {name: study for module in MODULES for name, study in _studies_in(module).items()}


def find_study(name: str) -> Study:
    """The study of that name. Only its own module is imported."""
    module = str(name).partition(".")[0]
    if module in MODULES and name in (studies := _studies_in(module)):
        return studies[name]
    hint = nearest_name(str(name), catalogue())
    raise InputError(f"study is {name!r:.60}, which is not a known study.{hint}", "study")
