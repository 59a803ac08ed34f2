"""A member, its loads and its fire, with all their random variables."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from fireworkbench._checks import Array, number
from fireworkbench._errors import InputError, collect_notices
from fireworkbench.assessment import _load_effect, _member_variables
from fireworkbench.assessment._compartment import Compartment
from fireworkbench.assessment._exposure import FireModel, end_times, fire_model
from fireworkbench.assessment._fields import with_fields
from fireworkbench.assessment._fires import fire_variables
from fireworkbench.assessment._load_effect import LoadEffect
from fireworkbench.assessment._loads import Loads, load_variables, loads_in
from fireworkbench.assessment._overrides import with_overrides, without_functions
from fireworkbench.assessment._own_member import OwnMember, as_member
from fireworkbench.members import Exposure, Member
from fireworkbench.physics import fires
from fireworkbench.reliability import RandomVariable, generator_for
from fireworkbench.work import map_blocks

_CURVE_POINTS = 25
_LEAST_RESISTANCE = 1e-300


@dataclass(frozen=True, eq=False)
class Scenario:
    """Everything that decides β. `given` has what the user gave in place of default `rows`.

    The variables of the resistance, which are those of the fire and of the member, span a standard
    normal space with the axes `names`. The loads are in `effect`.
    """

    member: Member
    loads: Loads
    fire: FireModel
    time: float | None  # None: until the fire has burnt out and the member is cold
    rows: Mapping[str, RandomVariable]
    fire_names: frozenset[str]
    given: Mapping[str, Any]

    @classmethod
    def of(
        cls,
        member: Any,
        loads: Loads,
        fire: Compartment | Exposure,
        time: float | None,
        variables: Mapping[str, Any] | None,
    ) -> "Scenario":
        """The scenario of `assess`'s arguments, with the defaults for what they leave out."""
        member, model = as_member(member), fire_model(fire)
        loads, time = loads_in(loads, fire), checked_time(model, time)
        fire_rows = _at_the_member(model.variables(), member)
        defaults = load_variables(loads, member.unit) | fire_rows
        nominal = _member_variables.nominal_values(member)
        if shared := sorted(nominal.keys() & defaults.keys() & set(variables or ())):
            message = f"{shared[0]!r} names both a field of the member and a load or a variable "
            raise InputError(message + "of the fire. Rename the field.", "variables")
        if isinstance(fire, Compartment):
            fire_rows = fire_variables(fire)
        nominal |= {name: row.mean for name, row in fire_rows.items()}
        nominal |= {"permanent": loads.permanent, "imposed": loads.imposed}
        member_rows = _member_variables.member_variables(member)
        given = _by_full_name(variables, nominal)
        if isinstance(member, OwnMember):
            member.refuse_fixed_fields(given.keys() - nominal.keys() - defaults.keys())
        switched_off = {name for name in member_rows if name in given and given[name] is None}
        given = {name: value for name, value in given.items() if name not in switched_off}
        rows = with_overrides(defaults | member_rows, given, nominal)
        idle = fire_rows.keys() - defaults.keys()
        rows = {
            name: _member_variables.labelled(member, row) if name in given else row
            for name, row in rows.items()
            if name not in switched_off | idle
        }
        if not any(row.is_random for row in rows.values()):
            message = "No variable has any scatter, so β has no value. Make at least one random."
            raise InputError(message, "variables")
        return cls(member, loads, model, time, rows, frozenset(fire_rows), without_functions(given))

    @cached_property
    def effect(self) -> LoadEffect:
        return LoadEffect({name: self.rows[name].distribution for name in _load_effect.NAMES})

    @cached_property
    def names(self) -> tuple[str, ...]:
        random = (name for name, row in self.rows.items() if row.is_random)
        return tuple(name for name in random if name not in _load_effect.NAMES)

    @property
    def member_axes(self) -> list[int]:
        """The axes that belong to the member, and not to the fire."""
        return [axis for axis, name in enumerate(self.names) if name not in self.fire_names]

    @property
    def fire_is_random(self) -> bool:
        return len(self.member_axes) < len(self.names)

    def _values(self, u: Array, *, of_fire: bool) -> dict[str, Any]:
        """The fire's variables or the member's: an array for a random one, else a number."""
        u = np.clip(u, -_load_effect.FARTHEST, _load_effect.FARTHEST)
        values: dict[str, Any] = {}
        for name, row in self.rows.items():
            if name not in _load_effect.NAMES and (name in self.fire_names) == of_fire:
                random = name in self.names
                values[name] = (
                    row.distribution.from_standard(u[:, self.names.index(name)])
                    if random
                    else row.mean
                )
        return values

    def fires(self, u: Array) -> Exposure:
        """The fires at the points u[sample, variable]. It is one fire if that is not random."""
        return self.fire.sampled(self._values(u, of_fire=True))

    def members(self, u: Array) -> Member:
        """The member, with arrays of samples in its random fields."""
        values = self._values(u, of_fire=False)
        samples = {name: x for name, x in values.items() if name in self.names}
        constants = {name: x for name, x in values.items() if name not in self.names}
        if isinstance(self.member, OwnMember):
            return replace(
                self.member, own=with_fields(self.member.own, constants), samples=samples
            )
        member = with_fields(self.member, constants)
        return with_fields(member, _member_variables.possible_values(member, samples))

    @cached_property
    def times(self) -> Array:
        """The times of the β curve, in min. In a fire that burns out, the last is after all."""
        if not self.fire.burns_out:
            assert self.time is not None
            beyond = isinstance(self.fire.typical_fire(self.rows), fires.StandardFire)
            count = _CURVE_POINTS if beyond else _CURVE_POINTS * 3 // 4 + 1
            return np.minimum(self.time * (np.arange(count) / 18), fires.LONGEST)
        extreme = 1.5 * generator_for(0).standard_normal((200, len(self.names)))
        last = cold_time(self.member, self.fires(extreme))
        times = np.r_[0, np.geomspace(min(4, last / 50), last, _CURVE_POINTS - 1)]
        return times if self.time is None else np.union1d(times, [self.time])

    @cached_property
    def checked(self) -> int:
        """The index of the time at which the target applies."""
        if self.time is None:
            return len(self.times) - 1
        return int(np.argmin(np.abs(self.times - self.time)))

    def _block(self, coarse: bool, u: Array) -> list[list[float]]:
        """ln R[sample, time], as lists so that a checkpoint can keep it."""
        # The far tails always leave a model's range. A typical fire gives the notices.
        with collect_notices():
            member, fire, times = self.members(u), self.fires(u), self.times
            if self.fire.burns_out:
                cold = cold_time(member, fire)
                times = np.r_[np.minimum(times[:-1], cold), cold]
            if coarse:
                member = member.coarse() or member
            needed, repeated = np.unique(times, return_inverse=True)
            resistance = np.atleast_2d(member.resistance(fire, needed))[:, repeated]
        logarithm = np.log(np.maximum(resistance, _LEAST_RESISTANCE))
        return np.broadcast_to(logarithm, (len(u), len(times))).tolist()

    def log_resistance(
        self, u: Array, executor: Executor | None, block: int, *, coarse: bool = False
    ) -> Array:
        """ln R[sample, time]. Fires of like duration share a `block`, which ends when they do."""
        order = np.arange(len(u))
        if self.fire.burns_out and self.fire_is_random:
            order = np.argsort(-end_times(self.fires(u)), kind="stable")
        blocks = (u[order[start : start + block]] for start in range(0, len(u), block))
        done = map_blocks(partial(self._block, coarse), blocks, executor, keep="resistance")
        return np.vstack(list(done))[np.argsort(order)]


def _at_the_member(rows: dict[str, RandomVariable], member: Member) -> dict[str, RandomVariable]:
    """A beam or a slab is at the ceiling, but a column in a high room stands in the flames."""
    row = rows.get("member_height")
    if row is None or member.unit.startswith("kNm") or row.mean <= fires.TALLEST_ROOM:
        return rows
    source = "Assumed: the lower part of the member stands in the flames"
    lower = RandomVariable(row.name, row.label, row.unit, fires.TALLEST_ROOM, source)
    return rows | {row.name: lower}


def cold_time(member: Member, fire: Exposure) -> float:
    """The time after which no sample's resistance falls any further, in min."""
    end = float(end_times(fire).max()) + float(np.max(member.cooling_time))
    return float(np.clip(end, 1, fires.LONGEST))


def checked_time(fire: FireModel, time: float | None) -> float | None:
    """The required time in min, or None for a member that must last through burnout."""
    if time is not None:
        return number("time", time, 0, fires.LONGEST, "min", strict=True)
    if fire.burns_out:
        return None
    if (last := fire.last_time()) is not None:
        return last
    message = "This fire does not end, so it needs a required time in min, such as time=60."
    raise InputError(message, "time")


def _by_full_name(variables: Any, nominal: Mapping[str, Any]) -> dict[str, Any]:
    """ "protection" means its thickness, and its other fields may go without their prefix."""
    if not isinstance(variables, Mapping):
        with_overrides({}, variables)  # refuses all but None
        return {}
    named = {}
    for name, value in variables.items():
        full = "protection.thickness" if name == "protection" else f"protection.{name}"
        named[full if name not in nominal and full in nominal else name] = value
    return named
