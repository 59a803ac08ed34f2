"""The numbers of a member, by name. "protection.thickness" is a field of a field."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from numbers import Real
from typing import Any, TypeVar

_Record = TypeVar("_Record")


def numeric_fields(record: Any) -> dict[str, float | None]:
    """The fields of a dataclass that hold one number, or that are not set."""
    if not is_dataclass(record):
        return {}
    found: dict[str, float | None] = {}
    for name in (field.name for field in fields(record) if field.init):
        value = getattr(record, name)
        if value is None:
            found[name] = None
        elif isinstance(value, Real) and not isinstance(value, bool):
            found[name] = float(value)
        elif not isinstance(value, type):
            found |= {f"{name}.{inner}": x for inner, x in numeric_fields(value).items()}
    return found


def is_count(record: Any, name: str) -> bool:
    """Whether a field of a dataclass is declared as a whole number."""
    return any(field.name == name and field.type in (int, "int") for field in fields(record))


def with_fields(record: _Record, values: Mapping[str, Any]) -> _Record:
    """A copy of a dataclass with other values."""
    if not values:
        return record
    changes: dict[str, Any] = {}
    nested: dict[str, dict[str, Any]] = {}
    for name, value in values.items():
        outer, _, inner = name.partition(".")
        if inner:
            nested.setdefault(outer, {})[inner] = value
        elif is_count(record, outer) and isinstance(value, float) and value.is_integer():
            changes[outer] = int(value)
        else:
            changes[outer] = value
    changes |= {name: with_fields(getattr(record, name), inner) for name, inner in nested.items()}
    return replace(record, **changes)  # type: ignore[type-var]
