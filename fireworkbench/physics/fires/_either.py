"""A batch in which each sample burns as one of two fires."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, Mask
from fireworkbench._errors import InputError
from fireworkbench.physics.fires._base import Batch, Fire, checked_samples


@dataclass(frozen=True, eq=False, init=False)
class Either(Fire):
    """Sample by sample, `if_true` where `condition` holds and `if_false` elsewhere.

    Each of the two is one fire, a batch with all the samples, or a batch with only the samples
    that use it. A fire that no sample uses may be None. Each sample is computed only with its own
    fire, and only the samples in use give notices.
    """

    condition: Mask
    if_true: Fire | None
    if_false: Fire | None

    def __init__(self, condition: ArrayLike, if_true: Fire | None, if_false: Fire | None) -> None:
        mask = np.array(condition)
        if mask.dtype != bool or mask.ndim != 1 or not mask.size:
            message = f"condition is {condition!r:.60}; it must be True or False for each sample."
            raise InputError(message, "condition")
        state = {
            "condition": mask,
            "if_true": _samples_in_use("if_true", if_true, mask),
            "if_false": _samples_in_use("if_false", if_false, ~mask),
        }
        self.__setstate__(state)
        if len({fire.convection for _, fire in self._parts}) > 1:
            message = "if_false must have the same convection coefficient as if_true."
            raise InputError(message, "if_false")

    @cached_property
    def _parts(self) -> list[tuple[Any, Fire]]:
        """Each fire in use, after the indices of its samples."""
        parts = (self.condition, self.if_true), (~self.condition, self.if_false)
        return [(np.flatnonzero(mask), fire) for mask, fire in parts if fire is not None]

    @property
    def name(self) -> str:
        return " or ".join(dict.fromkeys(fire.name for _, fire in self._parts))

    @property
    def convection(self) -> float:
        return self._parts[0][1].convection

    @property
    def notices(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(text for _, fire in self._parts for text in fire.notices))

    @property
    def peak_time(self) -> Batch | None:
        return self._joined([fire.peak_time for _, fire in self._parts])

    @property
    def peak_temperature(self) -> Batch | None:
        return self._joined([fire.peak_temperature for _, fire in self._parts])

    @property
    def end_time(self) -> Batch | None:
        return self._joined([fire.end_time for _, fire in self._parts])

    @property
    def _smooth(self) -> bool:
        return all(fire._smooth for _, fire in self._parts)

    def take(self, samples: ArrayLike) -> Fire:
        chosen = checked_samples(samples, self.condition.size)
        condition = self.condition[chosen]
        parts = []
        for mask, fire in (self.condition, self.if_true), (~self.condition, self.if_false):
            within = (np.cumsum(mask) - 1)[chosen]  # the samples' indices in that fire
            if chosen.ndim:
                within = within[mask[chosen]]
            parts.append(fire.take(within) if fire is not None and mask[chosen].any() else None)
        if chosen.ndim:
            return Either(condition, *parts)
        return next(fire for fire in parts if fire is not None)

    def _joined(self, values: list[Any]) -> Array | None:
        """One array [sample] from the values of the parts."""
        if any(value is None for value in values):
            return None
        joined = np.empty(self.shape)
        for (samples, _), value in zip(self._parts, values, strict=True):
            joined[samples] = value
        return joined

    def _curve(self, t: Array) -> Array:
        gas = np.empty(t.shape[:-1] + self.shape)
        for samples, fire in self._parts:
            gas[..., samples] = fire._curve(t[..., samples] if t.shape[-1] > 1 else t)
        return gas

    def _corners(self) -> tuple[Batch, ...]:
        corners = [fire._corners() for _, fire in self._parts]
        joined = np.zeros((max(map(len, corners)), *self.shape))  # the solvers skip a corner at 0
        for (samples, _), times in zip(self._parts, corners, strict=True):
            for row, time in zip(joined[::-1], times[::-1], strict=False):
                row[samples] = time
        return tuple(joined)


def _samples_in_use(name: str, fire: object, used: Mask) -> Fire | None:
    count = int(used.sum())
    if fire is None and not count:
        return None
    if not isinstance(fire, Fire):
        raise InputError(f"{name} is {fire!r:.60}; it must be one of the package's fires.", name)
    if not count:
        return None
    if fire.shape in ((), (1,), (count,)):
        return fire
    if fire.shape != used.shape:
        message = (
            f"{name} has {fire.shape[0]} samples; it must have all {used.size}, or the {count} "
            "that use it."
        )
        raise InputError(message, name)
    return fire.take(np.flatnonzero(used))
