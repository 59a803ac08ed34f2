"""A fire that lasts longer or shorter than another."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench.physics.fires._base import Batch, Fire, batch_shape, checked_samples, plain
from fireworkbench.physics.fires._tabulated import Tabulated


@dataclass(frozen=True, eq=False)
class Stretched(Fire):
    """`fire` with all its times multiplied by `factor`, which may be an array [sample]."""

    fire: Fire
    factor: Batch

    def __post_init__(self) -> None:
        self._check("factor", 1e-3, 1e3)

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return batch_shape({"fire": self.fire.shape, "factor": np.shape(self.factor)})

    @property
    def name(self) -> str:
        return self.fire.name

    @property
    def convection(self) -> float:
        return self.fire.convection

    @property
    def notices(self) -> tuple[str, ...]:
        return self.fire.notices

    @property
    def peak_time(self) -> Batch | None:
        return self._stretched(self.fire.peak_time)

    @property
    def peak_temperature(self) -> Batch | None:
        peak = self.fire.peak_temperature
        return None if peak is None else self._each(peak)

    @property
    def end_time(self) -> Batch | None:
        return self._stretched(self.fire.end_time)

    def take(self, samples: ArrayLike) -> Fire:
        if not self.shape:
            return self
        chosen = checked_samples(samples, self.shape[0])
        fire = self.fire.take(chosen)
        factor = plain(np.broadcast_to(self.factor, self.shape)[chosen])
        if isinstance(fire, Tabulated) and not chosen.ndim:
            # The solvers use the points of a table as they are, so that they miss no peak.
            return Tabulated(
                fire.times * factor,
                fire.temperatures,
                name=fire.name,
                convection=fire.convection,
                notices=fire.notices,
            )
        return Stretched(fire, factor)

    def _stretched(self, time: Batch | None) -> Batch | None:
        return None if time is None else self._each(time * self.factor)

    @property
    def _smooth(self) -> bool:
        return self.fire._smooth

    def _curve(self, t: Array) -> Array:
        return self.fire._curve(t / self.factor)

    def _corners(self) -> tuple[Batch, ...]:
        return tuple(self._each(time * self.factor) for time in self.fire._corners())
