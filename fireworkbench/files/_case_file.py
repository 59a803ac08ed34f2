"""A case as a TOML file that a person can read and edit."""

import os
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

import tomli_w

from fireworkbench._checks import allowed_range
from fireworkbench._errors import InputError
from fireworkbench._notation import with_unit
from fireworkbench.cases import (
    Case,
    Choice,
    Count,
    Curve,
    CurveInput,
    Flag,
    Input,
    Quantities,
    Quantity,
    Rows,
    Subset,
)
from fireworkbench.files._export import write_atomically
from fireworkbench.files._toml import MOST_BYTES, read_toml

FORMAT = 1
_WIDTH = 100

_C = TypeVar("_C", bound=Case)


def require_case(name: str, case: Any) -> None:
    if not isinstance(case, Case):
        raise InputError(f"{name} is {case!r:.60}; it must be a case, such as Case().", name)


def case_to_dict(case: Case) -> dict[str, Any]:
    """Every input as numbers, text, lists and dicts."""

    def plain(value: Any) -> Any:
        if isinstance(value, Case):
            return case_to_dict(value)
        if isinstance(value, Curve):
            return {key: plain(getattr(value, key)) for key in asdict(Curve())}
        return list(map(plain, value)) if isinstance(value, tuple) else value

    return {name: plain(value) for name, value in case}


def _key(name: str) -> str:
    return tomli_w.dumps({name: 0}).removesuffix(" = 0\n")


def _inline(value: Any) -> str:
    """A value on one line. tomli-w alone would give each number of a list its own."""
    if isinstance(value, float):
        return repr(float(value))
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_key(k)} = {_inline(v)}' for k, v in value.items())} }}"
    if isinstance(value, str):
        value = value.encode("utf-8", "replace").decode()
    return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")


def _assignments(key: str, value: Any) -> Iterator[str]:
    # No [table] headers, so that a key added at the end of the file is still at the top level.
    if isinstance(value, dict):
        for part, item in value.items():
            yield from _assignments(f"{key}.{part}", item)
    elif isinstance(value, list) and (len(value) > 12 or len(f"{key} = {value}") > _WIDTH):
        step = 8 if value and isinstance(value[0], float) else 1
        yield f"{key} = ["
        for start in range(0, len(value), step):
            yield f"    {_inline(value[start : start + step])[1:-1]},"
        yield "]"
    else:
        yield f"{key} = {_inline(value)}"


def _allowed(kind: Input) -> str:
    if isinstance(kind, Count):
        return f"a whole number from {kind.low} to {kind.high}"
    if isinstance(kind, Quantity):
        return allowed_range(kind.low, kind.high)
    if isinstance(kind, Quantities):
        return f"a list, each {allowed_range(kind.low, kind.high)}"
    if isinstance(kind, Choice):
        how_many = "a list from" if isinstance(kind, Subset) else "one of"
        return f"{how_many} {', '.join(map(_inline, kind.options))}"
    if isinstance(kind, Rows):
        columns = (f"{key} is {meaning_of(column)}" for key, column in kind.row._inputs().items())
        return f"{kind.fewest} to {kind.most} rows, in which {'; '.join(columns)}"
    if isinstance(kind, CurveInput):
        return "times in min and temperatures in °C"
    return "true or false" if isinstance(kind, Flag) else "text"


def meaning_of(kind: Input) -> str:
    """An input's label, symbol, unit and allowed values."""
    return f"{with_unit(f'{kind.label} {kind.symbol}'.strip(), kind.unit)}: {_allowed(kind)}"


def _comment(kind: Input) -> list[str]:
    needs = [f"{key} is {' or '.join(map(_inline, values))}" for key, values in kind.when.items()]
    words = meaning_of(kind) + (f". Used when {' and '.join(needs)}." if needs else "")
    if idle := [f"{key} is {' or '.join(map(_inline, one))}" for key, one in kind.unless.items()]:
        words += f" Not used when {' and '.join(idle)}."
    return [f"# {line}" for line in textwrap.wrap(words, _WIDTH - 2)]


def case_to_toml(case: Case, *, comments: bool = True) -> str:
    """The text of a case file, with each input's label, unit and range as a comment.

    Every input is written, so that a later change of a default cannot change a stored case.
    """
    require_case("case", case)
    inputs = case._inputs()
    if "format" in inputs:
        raise InputError("An input cannot be named 'format': case files use that key.", "format")
    lines = [f"format = {FORMAT}", f"study = {_inline(case.study)}"]
    if comments:
        lines.insert(
            0, "# A fireworkbench case. Open it on its page, or with: fireworkbench run FILE"
        )
    for name, value in case_to_dict(case).items():
        if comments:
            lines += ["", *_comment(inputs[name])]
        lines += _assignments(_key(name), value)
    return "\n".join(lines) + "\n"


def _contents(source: str | bytes) -> tuple[str, dict[str, Any]]:
    """The study and the inputs of a file whose format this release knows."""
    values = read_toml(source)
    version, study = values.pop("format", None), values.pop("study", None)
    if version is None:
        message = f"This is not a case file: it must begin with the line format = {FORMAT}."
        raise InputError(message, "format")
    if type(version) is int and version > FORMAT:
        message = f"format is {version}, but this release reads {FORMAT}; update fireworkbench."
        raise InputError(message, "format")
    if type(version) is not int or version != FORMAT:
        raise InputError(f"format is {version!r:.60}; it must be {FORMAT}.", "format")
    if not isinstance(study, str):
        found = "missing" if study is None else f"{study!r:.60}"
        message = f'study is {found}; the file must name its study in a line study = "…".'
        raise InputError(message, "study")
    return study, values


def study_of(text: str | bytes) -> str:
    """The name of the study that a case file is for."""
    return _contents(text)[0]


def case_from_toml(text: str | bytes, kind: type[_C] | Callable[[str], type[_C]]) -> _C:
    """The case in the text or bytes of a case file.

    Inputs that are left out take their defaults, and the answer to the case lists them.
    `kind` is the class of case expected, or a function from a study's name to its class.
    """
    if not callable(kind) or (isinstance(kind, type) and not issubclass(kind, Case)):
        wanted = "a class of case, or a function from a study's name to one"
        raise InputError(f"kind is {kind!r:.60}; it must be {wanted}.", "kind")
    study, values = _contents(text)
    if not isinstance(kind, type):
        return kind(study)._from_stored(values)
    expected: type[_C] = kind
    if study != expected.study:
        message = f"This case is for the study {study!r:.60}, not for {expected.study!r}."
        raise InputError(message, "study")
    return expected._from_stored(values)


def load_case(path: str | os.PathLike[str], kind: type[_C] | Callable[[str], type[_C]]) -> _C:
    """The case in a file. `kind` is as for `case_from_toml`."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path is {path!r:.60}; it must be the path of a case file.", "path")
    try:
        with Path(path).open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{os.fspath(path)} cannot be read: {error.strerror}.", "path") from None
    return case_from_toml(data, kind)


def save_case(case: Case, path: str | os.PathLike[str]) -> None:
    """Write a case file. If that fails, a file that was there is left as it was."""
    write_atomically(path, case_to_toml(case))
