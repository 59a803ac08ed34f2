"""Checks of public arguments. Each error names the field, the value and what is allowed."""

import math
from collections.abc import Collection
from numbers import Integral
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from fireworkbench._errors import InputError

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
_T = TypeVar("_T")


def allowed_range(low: float, high: float, unit: str = "", *, strict: bool = False) -> str:
    """A range in words, such as "from 0 to 240 min". `strict` leaves the ends out."""
    if math.isfinite(low) and math.isfinite(high):
        words = f"above {low:g} and below {high:g}" if strict else f"from {low:g} to {high:g}"
    elif math.isfinite(low):
        words = f"above {low:g}" if strict else f"at least {low:g}"
    elif math.isfinite(high):
        words = f"below {high:g}" if strict else f"at most {high:g}"
    else:
        return "a finite number"
    return f"{words} {unit}".rstrip()


def _has_masked(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(_has_masked(item) for item in value if not isinstance(item, float | int))
    return isinstance(value, np.ma.MaskedArray) and bool(np.ma.is_masked(value))


def drop_masked(*columns: Any) -> tuple[Any, ...]:
    """Columns of equal length, without the rows in which any of them has a masked entry.

    Use it where a missing value may be left out, as in a sample or a table of measurements.
    Columns of any other shape come back as they are, and `numbers` then refuses them.
    """
    if not any(map(_has_masked, columns)):
        return columns
    try:
        masks = [[_has_masked(entry) for entry in column] for column in columns]
        kept = np.flatnonzero(~np.any(masks, axis=0))
    except (TypeError, ValueError):
        return columns
    return tuple([entries[row] for row in kept] for entries in map(list, columns))


def numbers(
    name: str,
    value: Any,
    low: float = -math.inf,
    high: float = math.inf,
    unit: str = "",
    *,
    strict: bool = False,
) -> Array:
    """`value` as an array of finite floats within the range. Masked entries are refused."""
    if _has_masked(value):
        raise InputError(f"{name} has masked entries. Remove them, or give them values.", name)
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "fiuO" or value is None:
            raise TypeError
        array = given.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        allowed = allowed_range(low, high, unit, strict=strict)
        message = f"{name} is {value!r:.60}, which is not a number; it must be {allowed}."
        raise InputError(message, name) from None
    inside = (array > low) & (array < high) if strict else (array >= low) & (array <= high)
    good = inside & np.isfinite(array)
    if not good.all():
        verb = "holds" if array.ndim else "is"
        allowed = allowed_range(low, high, unit, strict=strict)
        raise InputError(f"{name} {verb} {array[~good].flat[0]:g}; it must be {allowed}.", name)
    return array


def _is_plainly_inside(value: Any, low: float, high: float) -> bool:
    """Whether `value` is one good number. That is the usual case, and needs no array."""
    is_number = type(value) in (float, int, np.float64)
    return is_number and low <= value <= high and abs(value) < 1e300


def number(
    name: str,
    value: Any,
    low: float = -math.inf,
    high: float = math.inf,
    unit: str = "",
    *,
    strict: bool = False,
) -> float:
    """`value` as one finite float within the range."""
    if _is_plainly_inside(value, low, high) and not (strict and value in (low, high)):
        return float(value)
    array = numbers(name, value, low, high, unit, strict=strict)
    if array.ndim:
        raise InputError(f"{name} has shape {array.shape}; it must be one number.", name)
    return float(array)


def per_sample(name: str, value: Any, low: float, high: float, unit: str = "") -> float | Array:
    """`value` as a float, or as a read-only copy of shape [sample]."""
    if _is_plainly_inside(value, low, high):
        return float(value)
    array = numbers(name, value, low, high, unit)
    if array.ndim == 0:
        return float(array)
    if array.ndim > 1 or array.size == 0:
        message = f"{name} has shape {array.shape}; it must be one number, or one for each sample."
        raise InputError(message, name)
    array = array.copy()
    array.flags.writeable = False
    return array


def positive(name: str, value: Any, unit: str = "") -> float:
    """`value` as one finite float above zero."""
    return number(name, value, 0, unit=unit, strict=True)


def whole(name: str, value: Any, low: float = 0, high: float = math.inf) -> int:
    """`value` as an integer within the range. A float such as 1e6 counts."""
    if isinstance(value, Integral) and not isinstance(value, bool) and low <= int(value) <= high:
        return int(value)
    checked = number(name, value, low, high)
    if not checked.is_integer():
        allowed = allowed_range(low, high)
        raise InputError(f"{name} is {checked:g}; it must be a whole number {allowed}.", name)
    return int(checked)


def one_of(name: str, value: _T, options: Collection[Any]) -> _T:
    """`value`, if it is among the options."""
    if not any(value == option for option in options):
        allowed = ", ".join(map(repr, options))
        raise InputError(f"{name} is {value!r:.60}; it must be one of {allowed}.", name)
    return value
