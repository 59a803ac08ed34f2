"""The fire that a member meets: the random fire of a room, or one given curve."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import InputError, collect_notices
from fireworkbench._notice import Notice, as_notice, without
from fireworkbench.answers import Step
from fireworkbench.assessment import _fires
from fireworkbench.assessment._compartment import Compartment
from fireworkbench.assessment._design_fire import CHARACTERISTIC, design_fire
from fireworkbench.assessment._overrides import is_relative
from fireworkbench.members import Exposure
from fireworkbench.physics import fires
from fireworkbench.reliability import Lognormal, RandomVariable

_BURNT_OUT = 200.0  # °C; a table of temperatures that ends below this has burnt out
_SHORTEST_FIRE = 12.0  # min; no fully developed fire has burnt out so soon
_FADING = 60.0  # min that the gas then takes to reach 20 °C


class FireModel(ABC):
    """What an assessment needs to know of its fire."""

    @property
    @abstractmethod
    def burns_out(self) -> bool:
        """Whether the fire ends. If not, it can be followed only until a stated time."""

    @abstractmethod
    def variables(self) -> dict[str, RandomVariable]:
        """The default variables, by name."""

    @abstractmethod
    def _unstretched(self, values: Mapping[str, Any]) -> Exposure: ...

    @abstractmethod
    def design_fire(self) -> tuple[Exposure, list[Step], list[Notice]]:
        """The one fire of the Eurocode's check, with its working and its limits."""

    @abstractmethod
    def typical_fire(self, rows: Mapping[str, RandomVariable]) -> Exposure:
        """One severe but likely fire, by which the ranges of the models are judged."""

    @abstractmethod
    def notices(self, rows: Mapping[str, RandomVariable], given: Mapping[str, Any]) -> list[Notice]:
        """What limits trust in β. `given` has the variables that the user has replaced."""

    def sampled(self, values: Mapping[str, Any]) -> Exposure:
        """The fires for these values of the variables. The model factor stretches their time."""
        fire, factor = self._unstretched(values), values.get("model_factor", 1.0)
        if not isinstance(fire, fires.Fire) or np.all(factor == 1):
            return fire
        return fires.Stretched(fire, np.clip(factor, 0.01, 100))

    def last_time(self) -> float | None:
        """The time to which a fire that does not burn out is known, if it is not endless."""
        return None


@dataclass(frozen=True)
class RoomFire(FireModel):
    """Annex A's fire. In a room that is too large for it, most samples are travelling fires."""

    room: Compartment

    burns_out = True

    def variables(self) -> dict[str, RandomVariable]:
        rows = _fires.fire_variables(self.room)
        if self.room.beyond_annex_a:
            return rows
        return {name: row for name, row in rows.items() if name not in _fires.TRAVELLING_VARIABLES}

    def _unstretched(self, values: Mapping[str, Any]) -> fires.Fire:
        travelling = np.asarray(False)
        if self.room.beyond_annex_a:
            shape = np.broadcast_shapes(*(np.shape(value) for value in values.values()))
            travelling = _fires.travels(self.room, values) & ~_fires.lacks_air(self.room, values)
            travelling = np.broadcast_to(travelling, shape)
        return _fires.sampled_fire(self.room, values, travelling, "itfm")

    def design_fire(self) -> tuple[Exposure, list[Step], list[Notice]]:
        fire, steps, notices = design_fire(self.room)
        return fire, steps, [*self._fire_load_notices(self.room.fire_load), *notices]

    def _typical_values(self, rows: Mapping[str, RandomVariable]) -> dict[str, float]:
        values = {name: float(rows[name].distribution.ppf(0.5)) for name in self.variables()}
        values["fire_load"] = float(rows["fire_load"].distribution.ppf(CHARACTERISTIC))
        for name in "open_fraction", "combustion_efficiency":
            if rows[name].is_random:  # near its upper end: by default, exactly 1
                values[name] = round(float(rows[name].distribution.ppf(0.999)), 1)
        return values

    def typical_fire(self, rows: Mapping[str, RandomVariable]) -> fires.Fire:
        return self._unstretched(self._typical_values(rows))

    def _fire_load_notices(self, stated: float | None) -> list[Notice]:
        use = self.room.defaults
        if stated is None and use.fire_load is None:
            text = (
                f"A {use.label.lower()} has no default fire load, because its goods decide it. "
                f"The calculation used {_fires.PLACEHOLDER_FIRE_LOAD:g} MJ per m² of floor as a "
                "placeholder. Enter the mean fire load of the room."
            )
            return [Notice(text, "fire_load.not_stated", "withhold")]
        if stated is not None and use.fire_load is not None and stated < 0.9 * use.fire_load:
            text = (
                f"The fire load that was entered is {stated:.0f} MJ per m² of floor. The usual "
                f"mean for the use “{use.label}” is higher: {use.fire_load:g} MJ per m² of floor."
            )
            return [Notice(text, "fire_load.below_use")]
        return []

    def notices(self, rows: Mapping[str, RandomVariable], given: Mapping[str, Any]) -> list[Notice]:
        stated = self.room.fire_load
        if "fire_load" in given and not is_relative(given["fire_load"]):
            stated = rows["fire_load"].mean
        found = self._fire_load_notices(stated)
        found += map(as_notice, self.typical_fire(rows).notices)
        if self.room.beyond_annex_a:
            text = (
                f"The room is larger than {fires.LARGEST_FLOOR:g} m² or higher than "
                f"{fires.TALLEST_ROOM:g} m, so EN 1991-1-2 Annex A does not cover it. Each sample "
                "is a travelling fire (iTFM). The curve of Annex A is still used for a sample that "
                "would spread over the whole floor before its first fuel burns out, or that would "
                "need more air than the windows supply."
            )
            return [*without(found, "travelling.model"), Notice(text, "fire.travelling")]
        if idle := sorted(given.keys() & _fires.TRAVELLING_VARIABLES):
            text = (
                f"These variables have no effect, because fires do not travel in a room of this "
                f"size: {', '.join(idle)}."
            )
            found.append(Notice(text, "variables.no_effect"))
        text = (
            "The whole room burns at once, as in EN 1991-1-2 Annex A. The most extreme samples "
            "leave the range of that model, and its curve is used for them too."
        )
        return [*found, Notice(text, "fire.parametric", "assumption")]


@dataclass(frozen=True)
class GivenFire(FireModel):
    """One curve: a standard fire, a natural fire, a table of temperatures or a function."""

    fire: Exposure

    def __post_init__(self) -> None:
        with collect_notices():
            shape = fires.Gas(self.fire).shape
        if shape:
            raise InputError(
                f"fire is a batch of {shape[0]} fires. Give one fire, or a Compartment whose "
                "variables make the fire random.",
                "fire",
            )

    @property
    def _is_cut_short(self) -> bool:
        """Whether this is a table that ends before its fire has burnt out."""
        if not isinstance(self.fire, fires.Tabulated):
            return False
        rise = self.fire.temperatures - fires.AMBIENT
        return bool(self.fire.temperatures[-1] > _BURNT_OUT or rise[-1] > max(rise.max() / 2, 20))

    @property
    def burns_out(self) -> bool:
        return getattr(self.fire, "end_time", None) is not None and not self._is_cut_short

    def last_time(self) -> float | None:
        return float(end_times(self.fire)[0]) if self._is_cut_short else None

    @cached_property
    def _whole(self) -> Exposure:
        """The fire. A table that has burnt out is continued down to 20 °C."""
        fire = self.fire
        if not isinstance(fire, fires.Tabulated) or not self.burns_out:
            return fire
        with collect_notices():
            return fires.Tabulated(
                np.r_[fire.times, fire.end_time + _FADING],
                np.r_[fire.temperatures, fires.AMBIENT],
                name=fire.name,
                convection=fire.convection,
            )

    def variables(self) -> dict[str, RandomVariable]:
        if not isinstance(self.fire, fires.Fire):
            return {}
        name, label = "model_factor", "Factor on the duration of the fire"
        if isinstance(self.fire, fires.Tabulated):
            source = "By analogy with the JCSS factor on the equivalent time; unconfirmed"
            return {name: RandomVariable(name, label, "", Lognormal(1, cov=0.25), source)}
        return {name: RandomVariable(name, label, "", 1.0, "The curve is taken as exact")}

    def _unstretched(self, values: Mapping[str, Any]) -> Exposure:
        return self._whole

    def typical_fire(self, rows: Mapping[str, RandomVariable]) -> Exposure:
        return self._whole

    def design_fire(self) -> tuple[Exposure, list[Step], list[Notice]]:
        return self._whole, [], self._curve_notices()

    def _curve_notices(self) -> list[Notice]:
        found = [as_notice(notice) for notice in getattr(self.fire, "notices", ())]
        if isinstance(self.fire, fires.Tabulated) and self.burns_out:
            if self.fire.end_time <= _SHORTEST_FIRE:
                text = (
                    f"The whole fire lasts only {self.fire.end_time:g} min. Check that its times "
                    "are given in minutes, and not in hours."
                )
                found.append(Notice(text, "units.short_fire", "withhold"))
            text = (
                f"The fire's data end at {self.fire.end_time:g} min. The gas is then taken to "
                f"fall to 20 °C in {_FADING:g} min, and the member is followed until it is cold."
            )
            found.append(Notice(text, "fire.continued", "assumption"))
        return found

    def notices(self, rows: Mapping[str, RandomVariable], given: Mapping[str, Any]) -> list[Notice]:
        found = self._curve_notices()
        if "model_factor" in rows and rows["model_factor"].is_random:
            text = (
                "The temperatures of the fire are taken as exact. Only its duration is random. "
                "A room with a random fire load and random openings usually gives a lower β."
            )
            return [*found, Notice(text, "fire.duration_only")]
        if isinstance(self.fire, fires.StandardFire):
            text = (
                "A standard fire has no scatter and no cooling phase. Failure after the required "
                "time is not checked."
            )
            return [*found, Notice(text, "fire.standard", "assumption")]
        text = (
            "This fire has no scatter, so β holds only for exactly this curve. A real fire is "
            "uncertain, which lowers β. Describe the room, or give the duration some scatter."
        )
        return [*found, Notice(text, "fire.no_scatter")]


def fire_model(fire: Compartment | Exposure) -> FireModel:
    """The model of a room's fire, or of one given fire."""
    return RoomFire(fire) if isinstance(fire, Compartment) else GivenFire(fire)


def end_times(fire: Exposure) -> Array:
    """When the gas is cold in each sample of a fire that burns out, in min."""
    return np.array(getattr(fire, "end_time", np.inf), dtype=np.float64, ndmin=1)
