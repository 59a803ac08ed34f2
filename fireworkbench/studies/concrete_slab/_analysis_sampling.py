"""Monte Carlo on a slab's bending resistance, in seeded blocks of which only sums are kept."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, numbers, whole
from fireworkbench._errors import AnalysisError, InputError, collect_notices, warn_validity
from fireworkbench.answers import final
from fireworkbench.physics.fires import Fire
from fireworkbench.reliability import Z95, sample_block
from fireworkbench.studies.concrete_slab._analysis_resistance import HeatedSlab
from fireworkbench.studies.concrete_slab._case import MOST_SAMPLES, Slab, SlabInFire, slab_variables
from fireworkbench.work import map_blocks, report_progress

STEPS = 48  # of the time axis
_MOST_TIMES = 2000
_STREAM = 2  # keeps these samples apart from those that test the format with the same seed
_LONGEST = 2880.0  # min
_RATIOS = np.linspace(0, 4, 401)  # histogram edges, as shares of the resistance at mean values


class Setting(NamedTuple):
    """All that the resistance depends on. Loads and targets are left out, so it keys the caches."""

    slab: Slab
    fire: Fire
    times: tuple[float, ...]

    @classmethod
    def of(cls, case: SlabInFire, times: ArrayLike) -> "Setting":
        if not isinstance(case, SlabInFire):
            raise InputError(f"case is {case!r:.60}; it must be a concrete_slab.Case.", "case")
        minutes = np.atleast_1d(numbers("times", times, 0, _LONGEST, "min"))
        if minutes.ndim > 1 or not 0 < minutes.size <= _MOST_TIMES:
            message = f"times has shape {minutes.shape}; it must list 1 to {_MOST_TIMES} times."
            raise InputError(message, "times")
        slab = Slab(**{name: getattr(case, name) for name in Slab.model_fields})
        return cls(slab, case.gas(), tuple(minutes.tolist()))


@lru_cache(maxsize=32)
def heated(setting: Setting) -> HeatedSlab:
    """The heated slab, whose notices the caller must pass on."""
    with collect_notices():
        return HeatedSlab(*setting)


def time_axis(case: SlabInFire, reaching: float = 0.0) -> Array:
    """Equal steps in min, to the end of what must be analysed.

    That is 240 min of a standard fire (360, for `reaching` beyond that), the end of a record, or
    the time when the bars have passed their peak in a natural fire.
    """
    if case.standard_fire:
        return np.linspace(0, 240 if reaching <= 240 else 360, STEPS + 1)
    end = float(case.gas().end_time)  # type: ignore[arg-type]
    if case.fire == "measured":
        if not 0 < end <= _LONGEST:
            message = (
                f"The record of the fire ends at {end:g} min. Give one that ends after 0 and by "
                f"{_LONGEST:g} min."
            )
            raise InputError(message, "fire_curve")
        return np.linspace(0, end, STEPS + 1)
    end = 120 * max(math.ceil(end / 120), 1)
    while end <= _LONGEST:
        times = np.linspace(0, end, STEPS + 1)
        if not heated(Setting.of(case, times)).still_heating:
            return times
        end += 120 * math.ceil(end / 360)
    raise AnalysisError(
        f"This fire heats the slab for more than {_LONGEST / 60:g} hours, which is the limit of "
        "the analysis. Lower the fire load, or raise the opening factor."
    )


@lru_cache(maxsize=128)
def _block_sums(setting: Setting, seed: int, block: tuple[int, int]) -> tuple[Array, Array]:
    """Σ (M − M at mean values)^k as [k − 1, time], and the histogram's counts as [time, bin]."""
    start, size = block
    slab = heated(setting)
    moments = slab.resistance(
        **sample_block(slab_variables(setting.slab), size, seed, start, _STREAM)
    )
    first = moments - slab.at_mean_values
    second = first * first
    sums = np.array([power.sum(0) for power in (first, second, second * first, second * second)])
    bins, columns = _RATIOS.size - 1, len(setting.times)
    place = np.minimum(moments / (_scale(slab) * _RATIOS[1]), bins - 1).astype(int)
    counts = np.bincount((place + bins * np.arange(columns)).ravel(), minlength=bins * columns)
    return sums, counts.reshape(columns, bins).astype(np.float32)


def _scale(slab: HeatedSlab) -> Array:
    return np.maximum(slab.at_mean_values, 1e-6)


@dataclass(frozen=True, eq=False)
class MomentCapacity:
    """The sampled resistance M_R,fi,t in kNm/m, the lowest so far. Arrays are [time].

    `mean_interval` and `cov_interval` are the 95 % bounds, as [(low, high), time].
    """

    times: Array
    mean: Array
    cov: Array
    mean_interval: Array
    cov_interval: Array
    samples: int
    seed: int
    _slab: HeatedSlab
    _counts: Array

    def __repr__(self) -> str:
        return (
            f"<Resistance from {self.samples} samples at {self.times.size} times; at "
            f"{self.times[-1]:g} min the mean is {self.mean[-1]:.1f} kNm/m, V_R {self.cov[-1]:.3f}>"
        )

    @property
    def at_mean_values(self) -> Array:
        """The one fibre analysis with every variable at its mean, which the format calls μ_R."""
        return self._slab.at_mean_values.copy()

    @property
    def bar_temperature(self) -> Array:
        """The highest temperature so far, in °C, of a bar at the mean cover."""
        return self._slab.bar_temperature.copy()

    @property
    def notices(self) -> tuple[str, ...]:
        """What limits trust in the fire and the material laws."""
        return self._slab.notices

    def histogram(self, index: int) -> tuple[Array, Array]:
        """Edges in kNm/m and probability densities, at `times[index]`."""
        step = 1 if self.cov[index] < 0.05 else 2 if self.cov[index] < 0.15 else 4
        edges = _RATIOS[::step] * _scale(self._slab)[index]
        counts = self._counts[index].reshape(-1, step).sum(1)
        used = np.flatnonzero(counts)
        shown = slice(used[0], used[-1] + 1)
        return edges[used[0] : used[-1] + 2], counts[shown] / (self.samples * edges[1])

    def quantile(self, probability: float) -> Array:
        """The resistance that this share of the samples fall below, read from the histogram."""
        wanted = float(numbers("probability", probability, 0, 1, strict=True)) * self.samples
        below = np.pad(self._counts.cumsum(1), ((0, 0), (1, 0)))
        return np.array([np.interp(wanted, row, _RATIOS) for row in below]) * _scale(self._slab)


def _summary(slab: HeatedSlab, sums: Array, counts: Array, n: int, seed: int) -> MomentCapacity:
    a, b, c, d = sums / n
    mean = np.maximum(slab.at_mean_values + a, 0)
    m2 = np.maximum(b - a**2, 0)
    m3, m4 = c - 3 * a * b + 2 * a**3, d - 4 * a * c + 6 * a**2 * b - 3 * a**4
    # A slab with no random variable, or with no strength left, has V_R = 0.
    varies = (m2 > 1e-12 * mean**2) & (mean > 0)
    mu, variance = np.where(varies, mean, 1), np.where(varies, m2, 1)
    cov = varies * np.sqrt(variance * n / (n - 1)) / mu
    # The variance of a sample's CoV, by the delta method.
    relative = variance / mu**2 - m3 / (mu * variance) + (m4 / variance**2 - 1) / 4
    sides = np.array([[-Z95], [Z95]]) / math.sqrt(n)
    mean_interval = np.maximum(mean + sides * np.sqrt(m2), 0)
    cov_interval = np.maximum(cov * (1 + sides * np.sqrt(np.maximum(relative, 0))), 0)
    times = slab.times.copy()
    return MomentCapacity(times, mean, cov, mean_interval, cov_interval, n, seed, slab, counts)


def capacity_estimates(
    case: SlabInFire,
    times: ArrayLike,
    *,
    samples: int | None = None,
    seed: int | None = None,
    executor: Executor | None = None,
) -> Iterator[MomentCapacity]:
    """Yield `moment_capacity` from ever more samples."""
    setting = Setting.of(case, times)
    total = whole("samples", case.samples if samples is None else samples, 2, MOST_SAMPLES)
    seed = whole("seed", case.seed if seed is None else seed)
    slab = heated(setting)
    for notice in slab.notices:
        warn_validity(notice)
    # Blocks of some hundredths of a second: a fibre analysis costs as much as 300 stress blocks.
    cost = max(slab.times.size, STEPS + 2) + 300 * int(slab.by_fibres.sum())
    size = max(1_000_000 // cost, 50) if slab.by_fibres.any() else max(250_000 // cost, 50)
    blocks = ((start, min(size, total - start)) for start in range(0, total, size))
    sums, counts = np.zeros((4, slab.times.size)), np.zeros((slab.times.size, _RATIOS.size - 1))
    done, shown_at = 0, 4 * size
    for more, binned in map_blocks(partial(_block_sums, setting, seed), blocks, executor):
        sums, counts, done = sums + more, counts + binned, min(done + size, total)
        report_progress(done / total, "Sampling")
        if done >= min(shown_at, total):
            shown_at *= 4
            yield _summary(slab, sums, counts, done, seed)


def moment_capacity(
    case: SlabInFire,
    times: ArrayLike,
    *,
    samples: int | None = None,
    seed: int | None = None,
    executor: Executor | None = None,
) -> MomentCapacity:
    """Mean (kNm/m) and CoV of the bending resistance at `times` (min): the paper's Fig. 2.

    `samples` and `seed` default to those of the case.
    """
    return final(capacity_estimates(case, times, samples=samples, seed=seed, executor=executor))
