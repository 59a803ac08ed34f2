"""A batch of fires that keeps its temperatures, for a search that heats members again and again."""

from dataclasses import dataclass
from functools import cached_property

from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench.physics.fires._base import Batch, Fire


@dataclass(frozen=True, eq=False)
class Memoised(Fire):
    """`fire`, which computes each array of times only once. Keep it only for one search."""

    fire: Fire

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return self.fire.shape

    @property
    def name(self) -> str:
        return self.fire.name

    @property
    def convection(self) -> float:
        return self.fire.convection

    def take(self, samples: ArrayLike) -> Fire:
        return self.fire.take(samples)

    @property
    def _smooth(self) -> bool:
        return self.fire._smooth

    @cached_property
    def _known(self) -> dict[tuple[tuple[int, ...], bytes], Array]:
        return {}

    def _curve(self, t: Array) -> Array:
        key = t.shape, t.tobytes()
        if key not in self._known:
            self._known[key] = self.fire._curve(t)
        return self._known[key]

    def _corners(self) -> tuple[Batch, ...]:
        return self.fire._corners()
