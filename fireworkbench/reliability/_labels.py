"""Tables that carry the names of the variables, such as those of pandas."""

from collections.abc import Sequence
from typing import Any

from fireworkbench._errors import InputError


def labels_of(table: Any, axis: str, names: Sequence[str], field: str) -> list[str] | None:
    """The names along the `axis` ("index" or "columns"), or None if it has no names.

    Names that are not those of variables are refused, so that no label is ever ignored.
    """
    labels = getattr(table, axis, None)
    if labels is None or callable(labels):  # `index` is also a method of a list
        return None
    labels = list(labels)
    if labels == list(range(len(labels))):
        return None
    if len(set(labels)) < len(labels) or not set(labels) <= set(names):
        message = (
            f"{field} has the labels {', '.join(map(str, labels)):.200}; each must be one of the "
            f"variables {', '.join(names)}, and appear once."
        )
        raise InputError(message, field)
    return labels
