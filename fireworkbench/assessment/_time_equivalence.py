"""Probabilistic time equivalence: how severe the fires of a room are, in minutes of ISO 834."""

import hashlib
import time
from collections import deque
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench import _checks
from fireworkbench._checks import Array, Mask
from fireworkbench._errors import InputError, warn_validity
from fireworkbench._notice import Notice, Weight, of_weight
from fireworkbench.assessment._compartment import Compartment
from fireworkbench.assessment._fires import (
    TravellingModel,
    fire_path,
    fire_variables,
    sampled_fire,
    travels,
)
from fireworkbench.assessment._overrides import with_overrides
from fireworkbench.assessment._time_equivalence_limits import range_notices
from fireworkbench.assessment._time_equivalence_steel import ReferenceMember
from fireworkbench.members import Protection
from fireworkbench.physics import fires
from fireworkbench.reliability import (
    RandomVariable,
    generator_for,
    quantile_interval,
    variables_of,
)
from fireworkbench.work import map_blocks, report_progress

FIRE_KINDS = ("auto", "parametric", "travelling")
RATINGS = (15, 30, 45, 60, 90, 120, 180, 240)  # min; the usual classes of fire resistance
SECTION_FACTOR = 2.14 / 0.017  # 1/m, of the member in SFEPRAPY's standard office
MOST_SAMPLES = 2_000_000
_BLOCK = 2500
_NO_FIRE_LOAD = Notice(
    "This use has no default fire load, because the goods decide it. The value that was used is "
    "only a placeholder. Enter the mean fire load of the room.",
    "fire_load.not_stated",
    "withhold",
)


@dataclass(frozen=True)
class _Simulation:
    """What one block needs, wherever it runs."""

    room: Compartment
    member: ReferenceMember
    variables: Mapping[str, RandomVariable]
    kind: str
    model: TravellingModel
    samples: int
    seed: int
    has_own_fire_load: bool

    def values(self, start: int) -> dict[str, Array]:
        """The block's samples, as one Latin hypercube."""
        seed = int(generator_for(self.seed, start // _BLOCK).integers(2**62))
        size = min(_BLOCK, self.samples - start)
        return variables_of(self.variables.values()).sample(size, seed, "latin_hypercube")

    def travelling(self, values: Mapping[str, Array]) -> Mask:
        if self.kind == "auto":
            return travels(self.room, values)
        return np.full(values["fire_load"].shape, self.kind == "travelling")

    def fire(self, values: Mapping[str, Array], chosen: Any) -> fires.Fire:
        """The batch of the chosen samples."""
        part = {name: value[chosen] for name, value in values.items()}
        return sampled_fire(self.room, part, self.travelling(part), self.model)

    def thicknesses(self, start: int) -> list[float]:
        values = self.values(start)
        _checks.numbers("model_factor", values["model_factor"], 0, 100)
        travelling = self.travelling(values)
        thickness = np.empty(travelling.size)
        for same_kind in travelling, ~travelling:
            if same_kind.any():
                thickness[same_kind] = self.member.needed_thickness(self.fire(values, same_kind))
        return thickness.tolist()

    def label(self) -> str:
        """For a checkpoint. Other inputs give another label, so their blocks are never mixed."""
        digest = hashlib.sha256(repr((self.room, self.member, self.kind, self.model)).encode())
        for value in self.values(0).values():
            digest.update(value.tobytes())
        return f"Time equivalence {self.samples} {digest.hexdigest()[:16]}"


@dataclass(frozen=True, eq=False, repr=False)
class TimeEquivalence:
    """The equivalent time of every sampled fire of a room.

    `thickness` is the protection that each fire needs, in mm, and `samples` has the values of the
    variables by name. No sample is dropped. A very mild fire has the time of 0.1 mm of protection.
    A fire that needs more protection than EN 1993-1-2 Eq. 4.27 can model has an infinite time.
    """

    thickness: Array
    samples: Mapping[str, Array]
    _simulation: _Simulation = field(repr=False)

    @cached_property
    def times(self) -> Array:
        """The equivalent time of each sample with its model factor, in minutes of ISO 834."""
        times = self._simulation.member.time_of(self.thickness)
        return times * np.where(np.isinf(times), 1, self.samples["model_factor"])

    @cached_property
    def travelling(self) -> Mask:
        """Whether each sample burns as a travelling fire."""
        return self._simulation.travelling(self.samples)

    @property
    def travelling_share(self) -> float:
        """The share of the samples that burn as a travelling fire. The others are parametric."""
        return float(self.travelling.mean())

    @property
    def variables(self) -> tuple[RandomVariable, ...]:
        """The variables that were sampled, with their sources."""
        return tuple(self._simulation.variables.values())

    @property
    def member(self) -> ReferenceMember:
        """The protected steel member that measures the fires."""
        return self._simulation.member

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """What limits trust in the times. A notice of weight "withhold" means: do not use them."""
        run = self._simulation
        notices = range_notices(run.room, self.samples, self.travelling, run.kind)
        if run.room.mean_fire_load is None and not run.has_own_fire_load:
            notices.append(_NO_FIRE_LOAD)
        if beyond := int(np.isinf(self.times).sum()):
            text = (
                f"{beyond:,} of the {self.times.size:,} fires need more protection than "
                "EN 1993-1-2 Eq. 4.27 can model. They count as more severe than all the others."
            )
            weight: Weight = "caution" if beyond > 0.001 * self.times.size else "assumption"
            notices.append(Notice(text, "time_equivalence.beyond_protection", weight))
        return tuple(notices)

    def quantile(self, fractile: ArrayLike) -> Any:
        """The equivalent time in min that this share of the fires does not exceed."""
        p = _checks.numbers("fractile", fractile, 0, 1)
        return fires.plain(np.quantile(self.times, p, method="inverted_cdf"))

    def interval(self, fractile: float) -> tuple[float, float]:
        """The 95 % bounds of `quantile`. The upper one is infinite where it is not known."""
        p = _checks.number("fractile", fractile, 0, 1, strict=True)
        low, high = quantile_interval(self.times, p)
        # An infinite time is known only to be above the longest one that could be measured.
        longest = self.times.max(where=np.isfinite(self.times), initial=0)
        return float(np.clip(low, 0, longest)), high

    def share_within(self, minutes: ArrayLike) -> Any:
        """The share of the fires that a member with this fire resistance survives."""
        limits = _checks.numbers("minutes", minutes, 0, unit="min")
        return fires.plain(np.searchsorted(np.sort(self.times), limits, "right") / self.times.size)

    def rating(self, fractile: float) -> int | None:
        """The lowest usual rating, in min, that covers the upper bound of the `interval`.

        It is 0 for a fractile of 0, and None if 240 min is not shown to be enough.
        """
        if _checks.number("fractile", fractile, 0, 1) == 0:
            return 0
        return rating_for(self.interval(fractile)[1]) if fractile < 1 else None

    def fire(self, sample: int) -> fires.Fire:
        """The fire of one sample."""
        index = _checks.whole("sample", sample, 0, self.times.size - 1)
        return self._simulation.fire(self.samples, [index]).take(0)

    def __repr__(self) -> str:
        median, high = self.quantile([0.5, 0.8])
        return (
            f"<Time equivalence of {self.times.size:,} fires: median {median:.1f} min, 80 % "
            f"fractile {high:.1f} min, {100 * self.travelling_share:.0f} % travelling>"
        )


def rating_for(minutes: float) -> int | None:
    """The lowest of the usual ratings that is at least `minutes`."""
    return next((rating for rating in RATINGS if rating >= minutes), None)


def _check_means(room: Compartment, variables: Mapping[str, RandomVariable]) -> None:
    """Refuse a slip of units, such as a share in per cent, before it is clipped or sampled."""
    ranges = {
        "fire_load": (1, 50_000),
        "combustion_efficiency": (0.05, 1),
        "open_fraction": (0, 1),
        "heat_release": (0.01, 20),
        "spread_rate": (1e-4, 1),
        "near_field_temperature": (500, 1500),
        "position": (0, fire_path(room)[0]),
        "member_height": (0.1, room.height),
        "model_factor": (0.1, 10),
    }
    for name, (low, high) in ranges.items():
        row = variables[name]
        if not low <= row.mean <= high:
            allowed = _checks.allowed_range(low, high, row.unit)
            raise InputError(f"{name} has a mean of {row.mean:g}; it must be {allowed}.", name)


def time_equivalence_progress(
    room: Compartment,
    critical_temperature: float = 550.0,
    samples: int = 20_000,
    seed: int = 0,
    variables: Mapping[str, Any] | None = None,
    *,
    fire: str = "auto",
    travelling: TravellingModel = "alpert",
    section_factor: float = SECTION_FACTOR,
    protection: Protection | None = None,
    executor: Executor | None = None,
) -> Iterator[TimeEquivalence]:
    """`time_equivalence` as it grows: after the first block, and then about twice a second."""
    if not isinstance(room, Compartment):
        raise InputError(f"room is {room!r:.60}; it must be a Compartment.", "room")
    rows = with_overrides(fire_variables(room), variables)
    _check_means(room, rows)
    run = _Simulation(
        room,
        ReferenceMember(critical_temperature, section_factor, protection or Protection.board(0)),
        rows,
        _checks.one_of("fire", fire, FIRE_KINDS),
        _checks.one_of("travelling", travelling, ("alpert", "itfm")),
        _checks.whole("samples", samples, 1, MOST_SAMPLES),
        _checks.whole("seed", seed),
        has_own_fire_load="fire_load" in (variables or {}),
    )
    starts = range(0, run.samples, _BLOCK)
    thicknesses, values, due = [], [], 0.0
    blocks = map_blocks(run.thicknesses, starts, executor, keep=run.label())
    for thickness, start in zip(blocks, starts, strict=True):
        thicknesses.append(np.array(thickness))
        values.append(run.values(start))
        done = start + len(thickness)
        report_progress(done / run.samples, f"{done:,} of {run.samples:,} fires")
        if done == run.samples or time.monotonic() > due:
            joined = {name: np.concatenate([part[name] for part in values]) for name in rows}
            yield TimeEquivalence(np.concatenate(thicknesses), joined, run)
            due = time.monotonic() + 0.5 + done / 1e6


def time_equivalence(
    room: Compartment,
    critical_temperature: float = 550.0,
    samples: int = 20_000,
    seed: int = 0,
    variables: Mapping[str, Any] | None = None,
    *,
    fire: str = "auto",
    travelling: TravellingModel = "alpert",
    section_factor: float = SECTION_FACTOR,
    protection: Protection | None = None,
    executor: Executor | None = None,
) -> TimeEquivalence:
    """Sample the fires of a room, and give each its equivalent time in the ISO 834 fire.

    For each fire, the protection is found with which steel peaks at `critical_temperature` (°C).
    The equivalent time is when that member reaches that temperature in ISO 834. A seed gives the
    same result on any `executor`.

    variables: replace the defaults by name. They are "fire_load" (MJ/m² of floor),
        "combustion_efficiency", "open_fraction", "heat_release" (MW/m²), "spread_rate" (m/s),
        "near_field_temperature", "position" (m along the longer side), "member_height" (m) and
        "model_factor", which multiplies the time. A plain number is a constant.
    fire: "auto" chooses for each sample. It is "parametric" (EN 1991-1-2 Annex A) if it covers the
        floor before the first fuel burns out and is within Annex A's range, and else "travelling".
    travelling: the model of a travelling fire, "alpert" or "itfm".
    section_factor, protection: A_p/V in 1/m, and a `Protection` whose thickness is not used. The
        default is a board of 0.2 W/mK, 800 kg/m³ and 1700 J/kgK.
    """
    estimates = time_equivalence_progress(
        room,
        critical_temperature,
        samples,
        seed,
        variables,
        fire=fire,
        travelling=travelling,
        section_factor=section_factor,
        protection=protection,
        executor=executor,
    )
    result = deque(estimates, maxlen=1)[0]
    for notice in of_weight(result.notices, "withhold", "caution"):
        warn_validity(notice)
    return result
