"""The labels of release 0.1.0, which users' schedules may hold."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("released_labels.toml").read_text("utf-8"))


def released_labels(study: str) -> dict[str, list[str]]:
    """The label and the symbol that each input of a study had."""
    return _table()["headings"].get(study, {})


def released_options(name: str) -> dict[str, Any]:
    """The value that each label stood for, in the choices that were called `name`."""
    return _table()["options"].get(name, {})
