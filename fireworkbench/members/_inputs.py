"""Checks of the fields and arguments of members."""

from dataclasses import fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, numbers, per_sample
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.physics.fires import LONGEST

_SHORTEST_RATING = 5.0  # min
_SMALL_ECCENTRICITY = 0.1  # of the smaller size of the section


def keep(owner: Any, name: str, low: float, high: float, unit: str = "", hint: str = "") -> None:
    """Check a field of a frozen dataclass, and store it as a float or a read-only [sample]."""
    try:
        values = per_sample(name, getattr(owner, name), low, high, unit)
    except InputError as error:
        raise InputError(f"{error} {hint}".rstrip(), name) from None
    object.__setattr__(owner, name, values)


def sample_counts(owner: Any) -> dict[str, int]:
    """The length of each field that is an array of samples, also inside a protection."""
    counts = {}
    for field in fields(owner):
        value = getattr(owner, field.name)
        if isinstance(value, np.ndarray):
            counts[field.name] = len(value)
        elif field.name == "protection" and value is not None:
            counts |= sample_counts(value)
    return counts


def batch_shape(counts: dict[str, int]) -> tuple[int, ...]:
    """() without arrays, and otherwise (samples,)."""
    if not counts:
        return ()
    longest = max(counts, key=counts.__getitem__)
    for name, count in counts.items():
        if count not in (1, counts[longest]):
            message = (
                f"{name} has {count} samples and {longest} has {counts[longest]}; "
                "they must have the same number."
            )
            raise InputError(message, name)
    return (counts[longest],)


def checked_times(times: ArrayLike) -> Array:
    minutes = numbers("times", times, 0, LONGEST, "min")
    if minutes.ndim > 1 or not minutes.size:
        message = f"times has shape {minutes.shape}; it must be one time, or a list of times."
        raise InputError(message, "times")
    return minutes


def checked_time(time: float) -> float:
    return number("time", time, 0, LONGEST, "min")


def by_time(member: Any, history: Array) -> tuple[Array, tuple[int, ...]]:
    """A history as [time, sample], which broadcasts against fields, and the shape of the batch."""
    counts = sample_counts(member)
    if history.ndim == 2:
        counts["fire"] = len(history)
    return np.atleast_2d(history).T, batch_shape(counts)


def by_sample(values: ArrayLike, batch: tuple[int, ...], times: Array) -> Array:
    """Values [time, sample] as [sample, time], without the axes that no input had."""
    full = np.broadcast_to(values, (times.size, *(batch or (1,))))
    return np.array(full.T, order="C").reshape(batch + times.shape)


def require_single(member: Any, *values: ArrayLike) -> None:
    """Refuse samples, in the member or in `values` that came from its fire."""
    for name in sample_counts(member):
        message = f"{name} is an array of samples. A check or a drawing needs one number."
        raise InputError(message, name)
    if any(np.ndim(value) for value in values):
        raise InputError("The fire is a batch. A check or a drawing needs one fire.", "fire")


def short_time(time: float) -> list[Notice]:
    """A notice for a time that was probably meant in hours."""
    if not 0 < time < _SHORTEST_RATING:
        return []
    text = (
        f"The time is {time:g} min, which is shorter than any fire rating. Check that it is given "
        "in minutes, and not in hours."
    )
    return [Notice(text, "units.short_time", "withhold")]


def slenderness_notices(slenderness: float, most_slender: float) -> list[Notice]:
    """`slenderness` is the buckling length over the radius of gyration."""
    if slenderness <= most_slender:
        return []
    text = (
        f"The buckling length is {slenderness:.0f} times the radius of gyration. Above "
        f"{most_slender:.0f}, small sideways loads and uneven heating decide, and the model "
        "has neither. Check the length, or choose a larger section."
    )
    return [Notice(text, "column.too_slender", "withhold")]


def restrained_end_notices(eccentricity: float, size: float) -> list[Notice]:
    """For a column whose ends take the moment. `size` is the smaller size of its section."""
    if abs(eccentricity) <= _SMALL_ECCENTRICITY * size:
        return []
    text = (
        "The restrained ends take the moment of the eccentricity, so the column in this model "
        "hardly feels it. Choose pinned ends, and enter the buckling length as the length."
    )
    return [Notice(text, "column.fixed_eccentricity", "withhold")]


def column_notices(length: float, size: float, eccentricity: float) -> list[Notice]:
    """For a length or an eccentricity in the wrong unit. `size` is the section's smaller size."""
    notices = []
    if length < 3 * size:
        text = (
            f"The length is {length:g} mm, less than three times the size of the section. That is "
            "too short for a column. Check that the length is given in mm."
        )
        notices.append(Notice(text, "units.length", "withhold"))
    if 0 < abs(eccentricity) < 0.5:
        text = f"The eccentricity is only {abs(eccentricity):g} mm. Give it in mm, or give 0."
        notices.append(Notice(text, "units.eccentricity", "withhold"))
    return notices
