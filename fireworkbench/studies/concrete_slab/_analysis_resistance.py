"""The bending resistance of a slab in any fire, batched over samples.

A fibre analysis gives the resistance at mean values. Samples use a plastic stress block, which is
hundreds of times quicker, at the times when the two agree, and the fibre analysis at the others.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, numbers, one_of
from fireworkbench._errors import InputError, collect_notices
from fireworkbench.members import ConcreteSlab
from fireworkbench.physics import heat
from fireworkbench.physics.fires import Batch
from fireworkbench.physics.materials import Concrete, Reinforcement
from fireworkbench.studies.concrete_slab._case import Slab, basic_variables

AGREEMENT = 0.015  # the stress block replaces the fibres while it is this close to them
_COVER_STEP = 0.1  # mm between the rows of the table of k_y


def stress_block_moment(force: Batch, depth: Batch, concrete_strength: Batch) -> Array:
    """kNm/m from yielding bars of `force` N/m at `depth` mm, and cool concrete of that MPa."""
    block = np.minimum(force / (1000 * concrete_strength), depth)
    return 1e-3 * block * concrete_strength * (depth - block / 2)


@dataclass(frozen=True, eq=False)
class _Hottest:
    """A field in which every point stays at the highest temperature that it has reached."""

    field: heat.SectionField

    @property
    def times(self) -> Array:
        return self.field.times

    def highest_at(self, x: ArrayLike, y: ArrayLike) -> Array:
        return self.field.highest_at(x, y)

    at = highest_at


class HeatedSlab:
    """A slab in one fire at `times` (min), with all the work that its samples share done once.

    Resistance is the lowest so far: a slab that failed at the peak of a fire gains nothing from
    cooling. `bar_temperature` (°C, the highest so far), `retention` (k_y) and `at_mean_values`
    (kNm/m, by fibres) are [time]. `by_fibres` marks the times at which samples need fibres.
    `still_heating` tells whether the deepest bars grew hotter between the last two times.
    """

    def __init__(self, slab: Slab, fire: Callable[[Any], Any], times: ArrayLike) -> None:
        if not isinstance(slab, Slab):
            raise InputError(f"slab is {slab!r:.60}; it must be a case with a slab.", "slab")
        self.slab, self.times = slab, np.array(numbers("times", times, 0, unit="min"), ndmin=1)
        if self.times.ndim > 1 or not self.times.size:
            message = f"times has shape {self.times.shape}; it must be a list of minutes."
            raise InputError(message, "times")
        self._member = ConcreteSlab(
            thickness=slab.thickness,
            cover=slab.cover,
            bar_diameter=slab.bar_diameter,
            bar_spacing=slab.bar_spacing,
            bar_kind=slab.bar_kind,
            aggregate=slab.aggregate,
            moisture=slab.moisture,
            conductivity=slab.conductivity,
        )
        field = self._member.temperatures(fire, np.unique(self.times))
        self._hottest, rows = _Hottest(field), field.times.searchsorted(self.times)
        self._means = {row.name: row.mean for row in basic_variables(slab)}
        self._deepest = (slab.thickness - slab.bar_diameter) / 2  # the cover at mid-depth

        def bar_temperature(cover: ArrayLike) -> Array:
            return field.highest_at(0.0, np.subtract(cover, self._deepest))[rows].T

        bars = Reinforcement(slab.yield_strength, kind=slab.bar_kind)
        covers = np.arange(0, self._deepest + 2 * _COVER_STEP, _COVER_STEP)
        self._k_y = bars.strength_factor(bar_temperature(covers))  # [cover, time]
        self.bar_temperature = bar_temperature(slab.cover)
        self.retention = bars.strength_factor(self.bar_temperature)
        # The share of the random factor on k_y that acts: none at 20 °C, and all from 500 °C.
        self._phase_in = np.clip((self.bar_temperature - 20) / 480, 0, 1)

        slowest = bar_temperature(slab.cover + 3 * slab.cover_sd)[np.argsort(self.times)]
        self.still_heating = bool(slowest[-1] > slowest[-2:][0] + 0.01)

        # Weak concrete is tried too, because it crushes before the bars reach their strength.
        trial = self._columns({"concrete_strength": slab.concrete_strength * np.array([1, 0.75])})
        moments = self._by_fibres(self.times, 1.0, **{name: x[:, 0] for name, x in trial.items()})
        self.at_mean_values: Array = moments[0]
        differs = abs(self._by_block(**trial) - moments) > AGREEMENT * moments + 1e-3
        self.by_fibres = differs.any(axis=0)
        self.notices = (*field.notices, *Concrete(slab.concrete_strength).notices(cooled=False))

    def resistance(self, **variables: ArrayLike) -> Array:
        """M_R,fi,t in kNm/m as [sample, time]. A variable that is left out takes its mean.

        The variables are those of `basic_variables`, each a number or [sample]. A change of
        `thickness` changes the lever arm but not the temperatures.
        """
        columns = self._columns(variables)
        moment = self._by_block(**columns)
        if self.by_fibres.any():
            flat = {name: column[:, 0] for name, column in columns.items()}
            # The factor on k_y changes with time, and a fibre analysis takes one strength a sample.
            phase_in = self._phase_in * (flat["retention"] != 1).any()
            for level in np.unique(phase_in[self.by_fibres]):
                chosen = self.by_fibres & (phase_in == level)
                moment[:, chosen] = self._by_fibres(self.times[chosen], level, **flat)
        return moment

    def _columns(self, variables: dict[str, ArrayLike]) -> dict[str, Array]:
        """Every variable as [sample, 1]."""
        given: dict[str, Any] = dict(self._means)
        for name, value in variables.items():
            high = self._deepest + 1e-9 if name == "cover" else np.inf
            given[one_of("variable", name, self._means)] = numbers(name, value, 0, high)
        sizes = {name: np.size(value) for name, value in given.items()}
        longest = max(sizes.values())
        for name, value in given.items():
            if np.ndim(value) > 1 or sizes[name] not in (1, longest):
                message = f"{name} has shape {np.shape(value)}; it must be a number or "
                raise InputError(f"{message}{longest} samples.", name)
        return {name: np.broadcast_to(x, longest)[:, None] for name, x in given.items()}

    def _by_block(
        self,
        cover: Array,
        thickness: Array,
        bar_area: Array,
        yield_strength: Array,
        concrete_strength: Array,
        retention: Array,
    ) -> Array:
        row, share = np.divmod(cover / _COVER_STEP, 1)
        index = row[:, 0].astype(int)
        k_y = self._k_y[index] * (1 - share) + self._k_y[index + 1] * share
        if (retention != 1).any():
            k_y *= 1 + self._phase_in * (retention - 1)
        depth = np.maximum(thickness - cover - self.slab.bar_diameter / 2, 0)
        strength = np.maximum(concrete_strength, 1e-9)
        return stress_block_moment(bar_area * yield_strength * k_y, depth, strength)

    def _by_fibres(self, times: Array, phase_in: float, **x: Array) -> Array:
        """kNm/m as [sample, time], by the fibre analysis."""
        slab = self.slab
        f_y = x["yield_strength"] * (1 + phase_in * (x["retention"] - 1))
        # The limits of the fibre analysis lie four standard deviations or more from the mean.
        stretch = np.clip(x["thickness"] - slab.thickness, -slab.thickness / 4, slab.thickness / 4)
        member = replace(
            self._member,
            concrete_strength=np.clip(x["concrete_strength"], 1e-3, 299),
            bar_strength=np.clip(f_y, 1e-3, 1399),
            bar_area_factor=x["bar_area"] / slab.bar_area,
            cover_shift=np.minimum(x["cover"], self._deepest - 1e-9) - slab.cover,
            depth_shift=stretch,
        )
        with collect_notices():  # `notices` has those that apply
            return member.bending_capacity(self._hottest, times)


def bending_resistance(
    slab: Slab, fire: Callable[[Any], Any], times: ArrayLike, **variables: ArrayLike
) -> Array:
    """The lowest bending resistance until each of `times` (min), in kNm/m, as [sample, time].

    `fire` is any function from minutes to °C, and `variables` are those of `basic_variables`.
    To call it many times for one fire, keep a `HeatedSlab`.
    """
    return HeatedSlab(slab, fire, times).resistance(**variables)
