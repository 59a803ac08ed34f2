"""What all fires share: the call, batching, and equality by value."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, numbers, per_sample
from fireworkbench._errors import InputError, warn_validity
from fireworkbench._notice import Notice

AMBIENT = 20.0
ABSOLUTE_ZERO = -273.15
HOTTEST = 3000.0  # °C; no flame in air is hotter
STEFAN_BOLTZMANN = 5.67e-8
DAY, LONGEST = 1440.0, 10_080.0  # min; no calculation goes on for more than a week

Batch: TypeAlias = float | Array  # one value, or one a sample


def batch_shape(shapes: Mapping[str, tuple[int, ...]]) -> tuple[int, ...]:
    """The shape, () or (samples,), that the named shapes have in common."""
    common: tuple[int, ...] = ()
    leader = ""
    for name, shape in shapes.items():
        if shape and common in ((), (1,)):
            common, leader = shape, name
        elif shape not in ((), (1,), common):
            message = (
                f"{name} has {shape[0]} samples and {leader} has {common[0]}; "
                "they must have the same number."
            )
            raise InputError(message, name)
    return common


def checked_samples(samples: ArrayLike, count: int) -> Any:
    """`samples` as one index, or an array of indices, into a batch of `count`."""
    try:
        chosen = np.arange(count)[np.asarray(samples)]
        if chosen.ndim <= 1 and chosen.size:
            return chosen
    except IndexError:
        pass
    message = f"samples is {samples!r:.60}; it must choose at least one of {count} samples."
    raise InputError(message, "samples")


def question_seconds(times: Array) -> None:
    """Warn of a last time such as 3600: over a day in minutes, and whole minutes in seconds."""
    last = float(times.max(initial=0))
    if last > DAY and last % 60 == 0 and last != LONGEST:
        text = (
            f"A time of {last:g} min is {last / 60:g} hours. Times are in minutes: if you meant "
            f"seconds, use {last / 60:g}."
        )
        warn_validity(Notice(text, "times.seconds"))


def plain(value: ArrayLike) -> Any:
    """A float in place of an array without dimensions."""
    array = np.asarray(value)
    return array if array.ndim else array.item()


@dataclass(frozen=True, eq=False)
class Fire(ABC):
    """A gas temperature curve: call it with minutes to get °C.

    Fires are frozen, can be pickled, and are equal and hash alike when their parameters are equal.
    """

    @property
    @abstractmethod
    def name(self) -> str:
        """A name for a legend."""

    @property
    def convection(self) -> float:
        """The convection coefficient that EN 1991-1-2 gives this kind of fire, W/m²K."""
        return 35.0

    @property
    def peak_time(self) -> Batch | None:
        """When the gas is hottest, min. None for a fire that never cools."""
        return None

    @property
    def peak_temperature(self) -> Batch | None:
        """The highest gas temperature, °C. None for a fire that never cools."""
        return None

    @property
    def end_time(self) -> Batch | None:
        """When the gas is back at 20 °C, min. None if it never is."""
        return None

    @property
    def notices(self) -> tuple[str, ...]:
        """What limits trust in this curve: ranges left and coefficients unconfirmed.

        Each is a `Notice`, with a `code` and a `weight`.
        """
        return ()

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """() for one fire, (samples,) for a batch."""
        values = {f.name: getattr(self, f.name) for f in fields(self)}
        return batch_shape({k: v.shape for k, v in values.items() if isinstance(v, np.ndarray)})

    @overload
    def __call__(self, times: float) -> Any: ...
    @overload
    def __call__(self, times: ArrayLike) -> Array: ...
    def __call__(self, times: ArrayLike) -> Any:
        """Gas temperature in °C at `times` in minutes: [time], or [sample, time] for a batch."""
        t = self._checked_times(times)
        if not self.shape:
            return plain(self._curve(t))
        gas = np.broadcast_to(self._curve(t[..., None]), t.shape + self.shape)
        return np.moveaxis(gas, -1, 0).copy()

    def take(self, samples: ArrayLike) -> "Fire":
        """Some samples of a batch, by indices or by a mask. One index gives a single fire."""
        if not self.shape or (self.shape == (1,) and np.ndim(samples)):
            return self
        chosen = checked_samples(samples, self.shape[0])
        state = self.__getstate__()
        for name, value in state.items():
            if isinstance(value, np.ndarray):
                state[name] = plain(np.broadcast_to(value, self.shape)[chosen])
        part = object.__new__(type(self))  # its values are checked, and its warnings are given
        part.__setstate__(state)
        return part

    @property
    def _smooth(self) -> bool:
        """Whether the curve is known to turn sharply only at its `_corners`."""
        return True

    def _checked_times(self, times: ArrayLike) -> Array:
        t = numbers("times", times, 0, 1e9, "min")
        question_seconds(t)
        return t

    @abstractmethod
    def _curve(self, t: Array) -> Array:
        """°C at minutes `t`, which broadcasts against the parameters: samples come last."""

    def _corners(self) -> tuple[Batch, ...]:
        """The times, in order, at which the slope jumps. A time step should end on each."""
        return ()

    def _check(self, name: str, low: float, high: float, unit: str = "") -> None:
        object.__setattr__(self, name, per_sample(name, getattr(self, name), low, high, unit))

    def _each(self, value: ArrayLike) -> Any:
        """`value` as a float for one fire, or as a new array [sample] for a batch."""
        return plain(np.array(np.broadcast_to(value, self.shape)))

    @cached_property
    def _key(self) -> tuple[Any, ...]:
        values = (getattr(self, f.name) for f in fields(self))
        return tuple(v.tobytes() if isinstance(v, np.ndarray) else v for v in values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fire) and type(other) is type(self) and other._key == self._key

    def __hash__(self) -> int:
        return hash((type(self).__name__, self._key))

    def __getstate__(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
        self.__dict__.update(state)


def decay_rate(hours: Batch) -> Array:
    """Cooling in °C an hour after heating for `hours`: ISO 834:1975, EN 1991-1-2 Eq. A.11."""
    return np.clip(250 * (3 - np.asarray(hours)), 250, 625)


@dataclass(frozen=True, eq=False)
class DecayingFire(Fire):
    """A fire that heats until its peak and then cools at a constant rate to 20 °C."""

    @abstractmethod
    def _heating(self, t_star: Array) -> Array:
        """°C on the heating branch, which is the same for all samples in its own time t*."""

    @property
    def _pace(self) -> Batch:
        """t* for each minute."""
        return 1.0

    @property
    @abstractmethod
    def _duration(self) -> Array:
        """Length of the heating phase, min."""

    @property
    @abstractmethod
    def _cooling_rate(self) -> Array:
        """°C a minute."""

    @cached_property
    def _peak(self) -> Array:
        return self._heating(np.asarray(self._duration * self._pace))

    @property
    def peak_time(self) -> Batch:
        """When the heating phase ends, min."""
        return self._each(self._duration)

    @property
    def peak_temperature(self) -> Batch:
        """The highest gas temperature, °C."""
        return self._each(self._peak)

    @property
    def end_time(self) -> Batch:
        """When the gas is back at 20 °C, min."""
        return self._each(self._duration + (self._peak - AMBIENT) / self._cooling_rate)

    def _curve(self, t: Array) -> Array:
        gas = np.asarray(self._peak - self._cooling_rate * (t - self._duration))
        np.maximum(gas, AMBIENT, out=gas)
        # The heating branch is the costly one, so compute it only where it holds.
        heats = np.flatnonzero(np.broadcast_to(t <= self._duration, gas.shape))
        gas.put(heats, self._heating(np.broadcast_to(t * self._pace, gas.shape).take(heats)))
        return gas

    def _corners(self) -> tuple[Batch, ...]:
        return self.peak_time, self.end_time
