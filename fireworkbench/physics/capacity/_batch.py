"""A heated section and its samples, cut into blocks for the compiled solvers."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, numbers
from fireworkbench._errors import InputError, warn_validity
from fireworkbench._notice import Notice
from fireworkbench.physics.capacity import _layout as at
from fireworkbench.physics.capacity._heating import (
    Heating,
    UniformHeating,
    as_heating,
    coarse_gap,
    resample,
    rising_times,
)
from fireworkbench.physics.capacity._merging import Bars, bar_fibres, body_fibres
from fireworkbench.physics.capacity._section import (
    Resolution,
    Shape,
    StructuralSection,
    batch_shape,
    instance,
)
from fireworkbench.physics.capacity._tables import table
from fireworkbench.physics.materials._mechanical import Metal
from fireworkbench.physics.materials._stress import AMBIENT
from fireworkbench.work import map_blocks, report_progress

_MOST_VALUES = 50_000_000  # in one result
# In evaluations of one fibre, about a nanosecond each. A block cannot be cancelled.
_BLOCK_WORK, _LEAST_SHARED_WORK, _MOST_BLOCK_WORK, _MOST_WORK = 3e7, 2e6, 1e9, 5e12

Cells = tuple[slice, slice]  # of a result, [sample, time]


def _cached(function: Any, field: object) -> Any:
    """Fibres are kept between calls only for a field that cannot change."""
    frozen = getattr(getattr(field, "__dataclass_params__", None), "frozen", field is None)
    by_identity = type(field).__hash__ is object.__hash__ or field is None
    return function if frozen and by_identity else function.__wrapped__


def part(values: ArrayLike, block: slice) -> Array:
    """The values of a block's samples; a value shared by all stays as it is."""
    array = np.asarray(values)
    return array[block] if array.ndim and len(array) > 1 else array


class Batch:
    """One analysis of one section.

    It runs through the whole field, or at chosen `times`, or once `cooled` to 20 °C.
    """

    def __init__(
        self,
        structural: StructuralSection,
        field: Heating,
        resolution: Resolution,
        shapes: dict[str, Shape],
        *,
        fineness: int = 1,
    ) -> None:
        instance("section", structural, StructuralSection)
        instance("resolution", resolution, Resolution)
        heating, section = as_heating(field), structural.section
        self.structural = structural
        self.half_depth = structural._depth / 2
        self.known = self.times = rising_times("field.times", heating.times)
        self.time_shape: Shape = self.times.shape
        self.notices: list[str] = []
        self._uniform = heating.temperatures if isinstance(heating, UniformHeating) else None
        self._resampled = self._cooled = False
        self.non_uniform = self._uniform is None
        if self._uniform is not None:
            shapes = shapes | {"temperatures": self._uniform.shape[:-1]}
        self.shape = batch_shape(structural._shapes | shapes)
        self.count = math.prod(self.shape)
        spread = None if isinstance(heating, UniformHeating) else heating
        self._check_field(getattr(spread, "section", section))
        self._body = _cached(body_fibres, spread)(
            section, structural.axis, spread, fineness * resolution.layers, resolution.merging
        )
        cover = np.asarray(structural.cover_shift)
        # Wide, round limits let the next batch use the same table.
        self._least_cover = 8 * math.floor(cover.min() / 8)
        none = np.zeros(0)
        self._bars = Bars(none, none, none, np.zeros((1, len(self.known), 0, 2)))
        if section.bars:
            self._bars = _cached(bar_fibres, spread)(
                section, structural.axis, spread, self._least_cover, 8 * math.ceil(cover.max() / 8)
            )
        self.fibre_count = len(self._body.area) + len(self._bars.area)
        self._tables = np.array([table(material) for material in structural._materials])
        self.notices += getattr(heating, "notices", ())
        exposed = getattr(heating, "exposed", ())
        sides = ("left", "right") if structural.axis == "strong" else ("bottom", "top")
        if (sides[0] in exposed) != (sides[1] in exposed):
            self.warn(
                Notice(
                    f"Only one of the {sides[0]} and {sides[1]} faces is heated, so the section "
                    "also bends about its other axis. That bending is left out, which may be "
                    "unsafe.",
                    "section.one_side_heated",
                )
            )

    @property
    def asymmetric(self) -> bool:
        """Whether the heating or the bars differ between the two senses of bending."""
        body, bars = self._body, self._bars
        heat = (body.history[-1:, :, 1] @ (body.area * body.lever)).sum() / body.area.sum()
        return bool(abs(heat) > 2 * self.half_depth or abs(bars.area @ bars.lever) > 1)

    def _check_field(self, heated: Any) -> None:
        section = self.structural.section
        alike = ("shape", "depth", "profile", *["width"] * (section.shape != "slab"))
        if any(getattr(heated, name, None) != getattr(section, name) for name in alike):
            message = "field was computed for another section; it must be for the one analysed."
            raise InputError(message, "field")

    def warn(self, message: Notice | None) -> None:
        if message:
            self.notices.append(message)
            warn_validity(message)

    def _history(self, block: slice) -> Array:
        """[sample or 1, time, point, (now, highest)] at the times of the field."""
        if self._uniform is None:
            return self._body.history[None]
        now = part(np.atleast_2d(self._uniform), block)
        return np.stack([now, np.maximum.accumulate(now, axis=1)], axis=-1)[:, :, None]

    def _extremes(self) -> tuple[bool, bool, float]:
        """Whether a part cools, whether one is still heating at the end, and the peak."""
        if self._uniform is None:
            now, highest = np.moveaxis(self._body.history, -1, 0)
            last, peak = now[-2:], highest[-1]
        else:
            last, peak = self._uniform[..., -2:].T, self._uniform.max(axis=-1)
        rising = (last[-1] > last[0] + 1e-6) & (last[-1] > np.maximum(peak - 1e-3, 100))
        return bool((peak > last[-1] + 1).any()), bool(rising.any()), float(peak.max())

    @property
    def still_heating(self) -> bool:
        return self._extremes()[1]

    @property
    def still_weakening(self) -> bool:
        """Whether the field ends too soon to show the worst: concrete also weakens as it cools."""
        last = self._body.history[-1, :, 0] if self._uniform is None else self._uniform[..., -1]
        return self.still_heating or (self.structural.concrete is not None and last.max() > 100)

    def _finish(self, times: Array | None) -> "Batch":
        cools, _, peak = self._extremes()
        if cools and times is not None:
            self.notices.append(
                Notice(
                    "Steel regains strength as it cools, so the capacity may have been lower at "
                    "an earlier time. To last until a time, a member must carry its load at all "
                    "before it.",
                    "section.regains_strength",
                )
            )
        if self._uniform is None and not self._cooled:
            self.warn(coarse_gap(self._body.history, self.known, times))
        if peak > at.HOTTEST:
            self.notices.append(
                Notice(
                    "The material laws end at 1200 °C; hotter parts are taken at that.",
                    "section.beyond_laws",
                    "assumption",
                )
            )
        for material in self.structural._materials:
            if material is not None:
                self.notices += material._notices(cools or self._cooled)
        return self

    def throughout(self) -> "Batch":
        if self.known[0] > 0:
            message = (
                f"field starts at {self.known[0]:g} min; it must start at 0, with the loading."
            )
            raise InputError(message, "field")
        return self._finish(None)

    def at_times(self, times: ArrayLike | None, name: str = "times") -> "Batch":
        """Left out, the times are those of the field, or its only one."""
        if times is None:
            times = self.known if self.known.size > 1 else self.known[0]
        chosen = numbers(name, times, self.known[0], self.known[-1], "min")
        if chosen.ndim > 1 or not chosen.size:
            message = f"{name} has shape {chosen.shape}; it must be a number or [time]."
            raise InputError(message, name)
        self.times, self.time_shape, self._resampled = chosen.flatten(), chosen.shape, True
        return self._finish(self.times)

    def cooled(self) -> "Batch":
        self.times, self.time_shape, self.non_uniform = self.known[-1:], (), False
        self._resampled = self._cooled = True
        if self.still_heating:
            self.warn(
                Notice(
                    "Part of the section is still heating when the field ends at "
                    f"{self.known[-1]:g} min. The damage done after that is left out, which is "
                    "unsafe: run the field through the cooling of the fire.",
                    "section.still_heating",
                    "withhold",
                )
            )
        return self._finish(None)

    def _chosen(self, history: Array, times: Array) -> Array:
        if not self._resampled:
            return np.ascontiguousarray(history)
        chosen = resample(history, self.known, times)
        if self._cooled:
            chosen[..., 0] = AMBIENT
        return chosen

    def _samples(self, block: slice, count: int) -> Array:
        structural = self.structural
        samples = np.zeros((count, at.SAMPLE_COLUMNS))
        for index, material in enumerate(structural._materials):
            if material is not None:
                samples[:, at.STRENGTH + index] = part(material.strength, block)
                scatter = material._law.scatter * part(material.epsilon, block)
                samples[:, at.ODDS + index] = np.exp(scatter)
            if isinstance(material, Metal):
                samples[:, at.MODULUS + index] = part(material.modulus, block)
        samples[:, at.BAR_AREA] = part(structural.bar_area_factor, block)
        samples[:, at.COVER] = part(structural.cover_shift, block)
        samples[:, at.STRETCH] = part(structural.depth_shift, block) / structural._depth
        if self._uniform is None:
            samples[:, at.BAR_ROW] = samples[:, at.COVER] - self._least_cover
        else:
            samples[:, at.BAR_ROW] = np.arange(count) * (self._uniform.size > self.known.size)
        return samples

    def fibres(self, block: slice, when: slice = slice(None)) -> at.Fibres:
        body, bars, times = self._body, self._bars, self.times[when]
        history = self._chosen(self._history(block), times)
        return at.Fibres(
            body.concrete_end,
            len(body.area),
            np.r_[body.lever, bars.lever] / self.half_depth,
            np.r_[body.area, bars.area],
            bars.inward / self.half_depth,
            times,
            history,
            self._chosen(bars.history, times)
            if self._uniform is None
            else history.repeat(len(bars.area), axis=2),
            self._tables,
            np.array([1 / m._law.ceiling if m else 0.0 for m in self.structural._materials]),
            self._samples(block, block.stop - block.start),
        )

    def results(self, *each: int) -> Array:
        """Room for a result of shape [sample, *each]."""
        if (size := self.count * math.prod(each)) > _MOST_VALUES:
            message = f"The result would hold {size:.3g} numbers; the limit is {_MOST_VALUES:.0e}."
            raise InputError(message + " Use fewer samples or times.", "times")
        return np.full((self.count, *each), np.inf)

    def run(self, solve: Callable[[Cells, at.Fibres], None], passes: float) -> None:
        """Call `solve` on every block. `passes` over the fibres, per sample, sizes the blocks.

        Chosen times are independent of each other, so a long sample is cut between them.
        """
        work, times = passes * (self.fibre_count + 50), self.times.size
        size, span = min(max(int(_BLOCK_WORK / work), 1), 1024), times
        if self._resampled and work > _BLOCK_WORK:
            span = max(int(times * _BLOCK_WORK / work), 1)
        excess = max(work * span / times / _MOST_BLOCK_WORK, work * self.count / _MOST_WORK)
        if excess > 1:
            raise InputError(
                f"The analysis of {self.count} samples at {times} times is {excess:.3g} times the "
                "largest allowed. Use fewer of either, or a coarser Resolution.",
                "times",
            )
        if work * self.count > _LEAST_SHARED_WORK:
            size = min(size, math.ceil(self.count / 2))

        def solve_block(cells: Cells) -> None:
            solve(cells, self.fibres(*cells))

        blocks = (
            (slice(i, min(i + size, self.count)), slice(j, j + span))
            for i in range(0, self.count, size)
            for j in range(0, times, span)
        )
        if size >= self.count and span == times:
            report_progress()
            solve_block(next(blocks))
            return
        for _ in map_blocks(solve_block, blocks, local=True):
            pass

    def shaped(self, values: Array, each: Shape = ()) -> Any:
        """Without the sample axis if no input had one; a plain number if nothing is left."""
        values = values.reshape(self.shape + each)
        return values if values.ndim else values.item()

    def all_notices(self, *more: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.notices, *more]))
