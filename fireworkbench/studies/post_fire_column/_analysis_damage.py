"""From a fire to the depth of the 500 °C isotherm and the strength left in the bars."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench._errors import InputError, collect_notices, warn_validity
from fireworkbench._notice import Notice
from fireworkbench.members import ConcreteColumn
from fireworkbench.physics import fires, heat
from fireworkbench.physics.fires import AMBIENT, LONGEST, decay_rate
from fireworkbench.physics.materials import Reinforcement
from fireworkbench.physics.sections import Section
from fireworkbench.reliability import Beta
from fireworkbench.studies._fire import STANDARD_FIRES
from fireworkbench.studies.post_fire_column._case import Exposure
from fireworkbench.studies.post_fire_column._method import Moments

ISOTHERM = 500.0  # °C
_COLD_GAS = 100.0  # °C
_NEAR_THE_PEAK = 0.9  # of the highest gas temperature


def durations_of(case: Exposure) -> tuple[Array, Array]:
    """The durations in min that a standard fire may have had, and their probabilities."""
    if case.severity == "known":
        return np.array([case.fire_duration]), np.ones(1)
    pairs = np.array([(row.duration, row.probability) for row in case.durations if row.probability])
    return pairs[:, 0], pairs[:, 1] / pairs[:, 1].sum()


def record_notices(curve: fires.Tabulated) -> list[Notice]:
    """The notice for a measured fire whose record ends while the gas is still hot."""
    last = float(curve.temperatures[-1])
    if last <= _COLD_GAS:
        return []
    ending = (
        f"The record of the fire ends at {curve.end_time:g} min, with the gas at {last:.0f} °C."
    )
    if last >= _NEAR_THE_PEAK * float(curve.temperatures.max()):
        words = (
            f"{ending} The fire had not begun to cool, so its duration is not known. Extend the "
            "record through the cooling phase."
        )
        return [Notice(words, "post_fire.record_ends_at_peak", "withhold")]
    rate = float(decay_rate(curve.end_time / 60))
    words = (
        f"{ending} The gas is assumed to cool from there at {rate:.0f} °C/h. If it cooled more "
        "slowly, the damage is greater."
    )
    return [Notice(words, "post_fire.record_ends_hot")]


def with_cooling(curve: fires.Tabulated, stretch: float = 1.0) -> fires.Tabulated:
    """A measured fire, its times multiplied by `stretch`, that then cools to 20 °C."""
    if curve.end_time <= 0:
        raise InputError(
            f"The record of the fire ends at {curve.end_time:g} min. Give one that goes on after "
            "0 min.",
            "fire_curve",
        )
    for notice in record_notices(curve):
        warn_validity(notice)
    end, last = stretch * curve.end_time, float(curve.temperatures[-1])
    rate = float(decay_rate(end / 60))
    cold = end + max(60 * (last - AMBIENT) / rate, 1)
    times = [*(stretch * curve.times), cold, cold + LONGEST]
    return fires.Tabulated(times, [*curve.temperatures, AMBIENT, AMBIENT], name=curve.name)


def possible_fires(case: Exposure) -> list[tuple[fires.Fire, float]]:
    """Each fire that the column may have been in, cooling included, with its probability."""
    gas = case.gas()
    if case.fire in STANDARD_FIRES:
        pairs = zip(*(column.tolist() for column in durations_of(case)), strict=True)
        return [(fires.WithCooling(gas, duration), probability) for duration, probability in pairs]
    return [(with_cooling(gas) if isinstance(gas, fires.Tabulated) else gas, 1.0)]


def column_of(case: Exposure) -> ConcreteColumn:
    """The column at its mean values, too short to buckle."""
    own_law = [(row.temperature, row.factor) for row in case.residual_yield]
    return ConcreteColumn(
        width=case.sides[0],
        depth=case.sides[1],
        length=max(case.sides),
        imperfection=0.0,
        axis="depth",
        cover=case.cover,
        bar_diameter=case.bar_diameter,
        bars_across=case.bars_per_face,
        bars_up=case.bars_per_face,
        concrete_strength=case.concrete_strength,
        bar_strength=case.yield_strength,
        bar_kind="hot_rolled" if case.bar_kind == "own" else case.bar_kind,
        bar_residual=own_law if case.bar_kind == "own" else None,
        moisture=case.moisture,
        conductivity=case.conductivity,
    )


def reinforcement_of(case: Exposure) -> Reinforcement:
    """The law of the bars."""
    column = column_of(case)
    return Reinforcement(column.bar_strength, kind=column.bar_kind, residual=column.bar_residual)


def cover_points(case: Exposure, count: int = 121) -> tuple[Array, Array]:
    """Covers in mm across their distribution, and the probability of each."""
    if case.cover_sd < 1e-6:
        return np.array([case.cover]), np.ones(1)
    covers = case.cover + case.cover_sd * np.linspace(-3, 3, count + 2)[1:-1]
    density = Beta(case.cover, sd=case.cover_sd).pdf(covers)
    return covers, density / density.sum()


def _cooled_by(case: Exposure, fire: fires.Fire) -> float:
    """A time in min by which the fire is out and the core has passed its peak."""
    out = fire.times[-2] if isinstance(fire, fires.Tabulated) else fire.end_time
    # Heat crosses the section in about b²/(4a), and a is at least 25 mm²/min.
    end = float(np.asarray(out)) + min(min(case.sides) ** 2 / 100, 3000)
    if end > LONGEST:
        name = "fire_curve" if case.fire == "measured" else "fire_load"
        raise InputError(
            f"This fire and the cooling of the column take {end:.0f} min, but the analysis covers "
            f"at most {LONGEST:.0f} min. Use a shorter fire.",
            name,
        )
    return end


@dataclass(frozen=True, eq=False)
class Damage:
    """The highest temperatures that one fire has left in a column."""

    field: heat.SectionField

    @staticmethod
    def of(case: Exposure, fire: fires.Fire, *, cooling: bool) -> "Damage":
        """Without `cooling`, the analysis stops when the gas is at its hottest."""
        end = _cooled_by(case, fire) if cooling else max(float(np.asarray(fire.peak_time)), 0.0)
        damage = _analysed(replace(column_of(case).section, bars=()), fire, end)
        for notice in damage.field.notices:
            if notice not in fire.notices:  # the fire gave its own when it was made
                warn_validity(notice)
        return damage

    @cached_property
    def cool_area(self) -> float:
        """mm² of concrete that stayed below 500 °C."""
        return float(self.field.concrete_area_below(ISOTHERM)[-1])

    def highest(self, x: ArrayLike, y: ArrayLike) -> Array:
        return self.field.highest_at(x, y)[-1]

    @cached_property
    def square_area(self) -> float:
        """mm² within the depths that 500 °C reached at the middle of each face."""
        i_x, i_y = (
            float(self.field.isotherm_depth(ISOTHERM, face=face, highest=True)[-1])
            for face in ("left", "bottom")
        )
        return (self.field.section.width - 2 * i_x) * (self.field.section.depth - 2 * i_y)

    def lost_depth(self, rounded_corners: bool) -> float:
        """The i_500 in mm that, taken off all four faces, leaves the area of the cool core."""
        b, h = self.field.section.width, self.field.section.depth
        area = self.cool_area if rounded_corners else self.square_area
        return max((b + h - math.sqrt((b - h) ** 2 + 4 * area)) / 4, 0.0)

    def bar_temperatures(self, case: Exposure, covers: ArrayLike) -> Array:
        """°C at the axes of the bars, as [cover, bar]."""
        axes = np.array(column_of(case).section.bars)[:, :2]
        inward = (np.atleast_1d(covers)[:, None, None] - case.cover) / axes.max(axis=0)
        return self.highest(*np.moveaxis(axes * (1 - inward), -1, 0))

    def moments(self, case: Exposure, rounded_corners: bool) -> Moments:
        """Eqs. 4 and 5, with the variance that the random cover gives to k_fy,res."""
        covers, weights = cover_points(case)
        law = reinforcement_of(case)
        kept = law.residual_factor(self.bar_temperatures(case, covers)).mean(axis=1)
        return Moments(case, self.lost_depth(rounded_corners), 0.0, *mean_and_sd(kept, weights))

    @cached_property
    def grid(self) -> tuple[Array, Array, Array]:
        """x, y and the highest temperature as [y, x], for a picture."""
        section = self.field.section
        x, y = (side / 2 * np.linspace(-1, 1, 61) for side in (section.width, section.depth))
        return x, y, self.highest(x, y[:, None])


@lru_cache(maxsize=64)
def _analysed(section: Section, fire: fires.Fire, end: float) -> Damage:
    """The same `Damage` each time, so that what is worked out from it can be kept too."""
    with collect_notices():
        return Damage(heat.section_temperatures(fire, sorted({0.0, end}), section))


def mean_and_sd(values: ArrayLike, probabilities: ArrayLike) -> tuple[float, float]:
    """The mean and standard deviation of a discrete distribution."""
    mean = float(np.dot(probabilities, values))
    variance = float(np.dot(probabilities, (np.asarray(values) - mean) ** 2))
    return mean, math.sqrt(variance) if variance > 1e-20 else 0.0
