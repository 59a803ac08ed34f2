"""What a structural analysis needs to know about temperatures."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, numbers
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.physics.materials._retention import checked_temperature

# Between the times of a field, temperatures are taken as linear. That is poor past both limits.
_LONG_GAP, _LARGE_CHANGE = 5.0, 60.0
_MOST_TEMPERATURES = 10_000_000


class Field(Protocol):
    """Temperatures over a section, such as `heat.section_temperatures` gives."""

    @property
    def times(self) -> Any: ...

    def at(self, x: Any, y: Any) -> Any: ...

    def highest_at(self, x: Any, y: Any) -> Any: ...


def rising_times(name: str, value: ArrayLike) -> Array:
    times = numbers(name, value, 0, unit="min")
    if times.ndim != 1 or not times.size or (np.diff(times) <= 0).any():
        raise InputError(f"{name} is {value!r:.60}; it must be a list of rising times.", name)
    return times.copy()


@dataclass(frozen=True, eq=False, init=False)
class UniformHeating:
    """One temperature over the whole section, in °C, as [time] or [sample, time].

    It is linear between the `times`, in minutes, and may fall again.
    """

    times: Array
    temperatures: Array

    def __init__(self, times: ArrayLike, temperatures: ArrayLike) -> None:
        object.__setattr__(self, "times", rising_times("times", times))
        values = checked_temperature(temperatures, "temperatures")
        if values.ndim not in (1, 2) or values.shape[-1] != self.times.size or not values.size:
            message = f"temperatures has shape {values.shape}; it must be [time] or [sample, time]"
            raise InputError(f"{message}, with {self.times.size} times.", "temperatures")
        object.__setattr__(self, "temperatures", values)


Heating = Field | UniformHeating | None


def as_heating(field: Heating) -> Field | UniformHeating:
    """`None` stands for 20 °C."""
    if field is None:
        return UniformHeating([0.0], [20.0])
    strip: Any = getattr(field, "strip", None)
    if hasattr(strip, "highest_at"):  # from heat.slab_field
        return strip
    if not isinstance(field, UniformHeating) and not all(
        hasattr(field, name) for name in ("times", "at", "highest_at")
    ):
        message = f"field is {field!r:.60}; it must come from heat.section_temperatures, "
        raise InputError(message + "or be a UniformHeating, or None for 20 °C.", "field")
    return field


def histories(field: Field, x: Array, y: Array) -> Array:
    """[time, point, (now, highest)]."""
    if len(field.times) * len(x) > _MOST_TEMPERATURES:
        message = f"field has {len(field.times)} times; with {len(x)} points in the section it "
        raise InputError(message + f"may have {_MOST_TEMPERATURES // len(x)}.", "field")
    now = checked_temperature(field.at(x, y), "field")
    highest = checked_temperature(field.highest_at(x, y), "field")
    if not now.shape == highest.shape == (len(field.times), len(x)):
        raise InputError(f"field gives shape {now.shape}; it must give [time, point].", "field")
    return np.stack([now, np.maximum(now, highest)], axis=-1)


def resample(history: Array, known: Array, times: Array) -> Array:
    """[any, time, point, (now, highest)] at other times."""
    position = np.interp(times, known, np.arange(known.size))
    before = position.astype(int)
    after = np.minimum(before + 1, known.size - 1)
    share = (position - before)[:, None, None]
    start, end = history.take(before, axis=1), history.take(after, axis=1)
    result = start * (1 - share) + end * share
    # A point that ends the gap at its highest may have passed its old peak only late in it.
    reheated = end[..., 1] <= end[..., 0]
    passed = np.maximum(start[..., 1], result[..., 0])
    result[..., 1] = np.where(reheated, passed, result[..., 1])
    return np.ascontiguousarray(result)


def coarse_gap(history: Array, known: Array, times: Array | None) -> Notice | None:
    """A notice if the analysis at `times` (or all through) leans on a long gap in the field."""
    change = np.abs(np.diff(history[..., 0], axis=0)).max(axis=1)
    coarse = (np.diff(known) > _LONG_GAP + 1e-9) & (change > _LARGE_CHANGE)
    if times is not None:
        ordered = np.sort(times)
        coarse &= ordered.searchsorted(known[1:] - 1e-9) > ordered.searchsorted(known[:-1] + 1e-9)
    if not coarse.any():
        return None
    first = int(coarse.argmax())
    return Notice(
        f"The field has no temperatures between {known[first]:g} and {known[first + 1]:g} min, so "
        f"they are interpolated; compute it at least every {_LONG_GAP:g} min.",
        "section.coarse_times",
    )
