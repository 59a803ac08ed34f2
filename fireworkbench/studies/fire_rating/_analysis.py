"""From a case to the equivalent times, the fractile that is needed, and the rating."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.assessment import (
    CLASS_TARGETS,
    Compartment,
    TimeEquivalence,
    time_equivalence_progress,
)
from fireworkbench.physics import fires
from fireworkbench.studies.fire_rating import _method
from fireworkbench.studies.fire_rating._case import Case


class AnnexF(NamedTuple):
    """EN 1991-1-2 Annex F for protected steel or concrete, with no δ factors.

    `opening` is α_v, or O for a `small` room. Above its range it is held at the limit, which is
    on the safe side.
    """

    characteristic_fire_load: float
    conversion_factor: float
    small: bool
    opening: float
    ventilation_factor: float

    @property
    def design_fire_load(self) -> float:
        return _method.COMBUSTION_FACTOR * self.characteristic_fire_load

    @property
    def time(self) -> float:
        """t_e,d in min."""
        return self.design_fire_load * self.conversion_factor * self.ventilation_factor


def annex_f(room: Compartment) -> AnnexF | None:
    """None if the fire load or the window area is not known, or the windows are too small."""
    small = room.floor_area < _method.SMALL_ROOM
    if small:
        opening, (least, most) = room.opening_factor, _method.OPENING_FACTORS
    elif room.window_width is not None and room.window_height is not None:
        opening = room.window_width * room.window_height / room.floor_area
        least, most = _method.OPENING_RATIOS
    else:
        return None
    if room.mean_fire_load is None or opening < least:
        return None
    opening = min(opening, most)
    if small:
        factor = _method.small_room_factor(room.floor_area, room.enclosure_area, opening)
    else:
        factor = _method.ventilation_factor(room.height, opening)
    fire_load = _method.characteristic_fire_load(room.mean_fire_load)
    return AnnexF(
        fire_load, _method.conversion_factor(room.thermal_inertia), small, opening, factor
    )


class History(NamedTuple):
    """One sampled fire, and the member that just survives it. Temperatures are in °C."""

    sample: int
    fire: fires.Fire
    thickness: float
    equivalent_time: float  # min, without the model factor
    times: Array
    steel: Array
    furnace_times: Array
    furnace_steel: Array


@dataclass(frozen=True)
class Rating:
    """The sampled fires of a case, and what its building needs."""

    case: Case
    severity: TimeEquivalence

    @cached_property
    def room(self) -> Compartment:
        return self.case.compartment()

    @property
    def p_fire(self) -> float:
        """The yearly probability of a fully developed fire in any of the compartments."""
        return min(self.case.compartments * self.room.p_fire, 1.0)

    @property
    def sprinkler_failure(self) -> float:
        return self.case.p_sprinklers if self.case.sprinklers else 1.0

    def fractile_at(self, height: float) -> float:
        """The fractile by height, for a top floor `height` m above the ground."""
        return _method.fractile_by_height(height, self.case.occupant_state, self.sprinkler_failure)

    @property
    def fractile_by_height(self) -> float:
        return self.fractile_at(self.case.building_height)

    @property
    def fractile_by_chance(self) -> float:
        return _method.fractile_by_chance(self.p_fire, CLASS_TARGETS[self.case.reliability_class])

    @property
    def governing_rule(self) -> str:
        """Either "height" or "chance"."""
        if self.case.basis != "greater":
            return self.case.basis
        return "height" if self.fractile_by_height >= self.fractile_by_chance else "chance"

    @property
    def fractile(self) -> float:
        """The share of fires that the structure must survive."""
        by_height = self.governing_rule == "height"
        return self.fractile_by_height if by_height else self.fractile_by_chance

    def time_at(self, fractile: float) -> float:
        """The equivalent time in min. It is 0 if no fire need be survived."""
        return self.severity.quantile(fractile) if fractile > 0 else 0.0

    @cached_property
    def time(self) -> float:
        """The equivalent time at the fractile, in min."""
        return self.time_at(self.fractile)

    @cached_property
    def interval(self) -> tuple[float, float]:
        """The 95 % bounds of `time`."""
        return self.severity.interval(self.fractile) if self.fractile > 0 else (0.0, 0.0)

    @cached_property
    def rating(self) -> int | None:
        """The lowest usual rating that covers the `interval`. None if 240 min may not do so."""
        return self.severity.rating(self.fractile)

    @property
    def samples_needed(self) -> int:
        """With this many fires, about ten are more severe than the fractile."""
        return math.ceil(10 / (1 - self.fractile))

    @cached_property
    def annex_f(self) -> AnnexF | None:
        return annex_f(self.room)

    @cached_property
    def history(self) -> History | None:
        """The sample at the fractile, or the median one if no fire need be survived."""
        severity = self.severity
        known = np.flatnonzero(np.isfinite(severity.times))
        if not known.size:
            return None
        wanted = min(severity.quantile(self.fractile or 0.5), severity.times[known].max())
        sample = int(known[np.abs(severity.times[known] - wanted).argmin()])
        fire, thickness = severity.fire(sample), float(severity.thickness[sample])
        equivalent = float(severity.member.time_of(np.asarray(thickness)))
        end: Any = fire.end_time
        times = np.linspace(0, min(1.1 * max(end, equivalent), fires.DAY), 300)
        furnace_times = np.linspace(0, equivalent, 100)
        return History(
            sample,
            fire,
            thickness,
            equivalent,
            times,
            severity.member.temperature(fire, times, thickness),
            furnace_times,
            severity.member.temperature(fires.ISO834, furnace_times, thickness),
        )


# These inputs choose the fractile, and leave the fires as they are.
_OF_THE_BUILDING = (
    "building_height",
    "provided_rating",
    "basis",
    "occupants",
    "compartments",
    "consequence_class",
    "sprinklers",
    "p_sprinklers",
)
_MOST_KEPT = 100_000  # samples


@lru_cache(maxsize=2)
def _finished(inputs: tuple[Any, ...]) -> list[TimeEquivalence]:
    """A place for the finished simulation with these inputs. It is empty at first."""
    return []


def severities(case: Case) -> Iterator[TimeEquivalence]:
    """The equivalent times of the case's room, from ever more samples.

    A finished simulation is kept, so that a change of the building alone is answered at once.
    """
    finished = _finished(tuple(value for name, value in case if name not in _OF_THE_BUILDING))
    if finished:
        yield finished[0]
        return
    model: Any = case.travelling
    for severity in time_equivalence_progress(
        case.compartment(),
        case.critical_temperature,
        case.samples,
        case.seed,
        case.variables(),
        fire=case.fire,
        travelling=model,
        section_factor=case.section_factor,
    ):
        if severity.times.size == case.samples <= _MOST_KEPT:
            finished.append(severity)
        yield severity
