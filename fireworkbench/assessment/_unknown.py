"""The quantity that `design` solves for, and the values that it may take."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fireworkbench._errors import InputError, collect_notices
from fireworkbench.assessment._assess import Task
from fireworkbench.assessment._code_check import fire_check
from fireworkbench.assessment._fields import is_count, numeric_fields, with_fields
from fireworkbench.assessment._overrides import is_relative
from fireworkbench.assessment._own_member import as_member
from fireworkbench.assessment._search import first_that_holds
from fireworkbench.members import Member, Protection

_LAYERS = ("protection", "cover", "encasement")  # in whole mm, from 0
_SIZES = ("width", "depth", "thickness")  # in steps of 5 mm
_THICKEST, _LARGEST = 150, 2500  # mm
_RATIO = 1.005  # between neighbouring candidates of any other quantity
_LOAD_REACH, _FIELD_REACH = 1000.0, 20.0  # the largest factors on the present value
_LONGER_IS_WEAKER = ("length", "span", "eccentricity", "bar_spacing")


@dataclass(frozen=True, eq=False)
class Unknown:
    """ "load", which is G_k + Q_k, or a field of the member in `task`."""

    task: Task
    name: str
    allows: Callable[[float], bool] | None = None  # a caller's own limits

    def __post_init__(self) -> None:
        numbers = numeric_fields(self.task.member)
        known = ["load", *(name for name, value in numbers.items() if value and "." not in name)]
        if self._is_built_in:
            known += [name for name in _LAYERS if hasattr(self.task.member, name)]
        if self.name not in known:
            allowed = ", ".join(dict.fromkeys(known))
            message = f"solve_for is {self.name!r:.60}. For this member it must be one of: "
            raise InputError(f"{message}{allowed}.", "solve_for")
        names = ["permanent", "imposed"] if self.is_load else [self.name, self._field]
        if self._field == "protection.thickness":
            names.append("thickness")
        for name in names:
            given = (self.task.variables or {}).get(name)
            fixed = given is not None and not is_relative(given)
            if fixed and not (name == "imposed" and not self.task.loads.imposed):
                raise InputError(
                    f"variables fixes {name!r}, which is to be solved for. Give it as a function "
                    "of the nominal value, such as lambda nominal: Normal(nominal, cov=0.1).",
                    "variables",
                )

    def __getstate__(self) -> dict[str, Any]:
        """A result needs no limits, and the caller's function may not be one that pickles."""
        return vars(self) | {"allows": None}

    @property
    def _is_built_in(self) -> bool:
        return isinstance(self.task.member, Member)

    @property
    def is_load(self) -> bool:
        return self.name == "load"

    @property
    def _field(self) -> str:
        is_protection = self.name == "protection" and self._is_built_in
        return "protection.thickness" if is_protection else self.name

    @property
    def words(self) -> str:
        return "load G_k + Q_k" if self.is_load else self.name.replace("_", " ")

    @property
    def label(self) -> str:
        return self.words[0].upper() + self.words[1:]

    @property
    def unit(self) -> str:
        if self.is_load:
            return as_member(self.task.member).unit
        lengths = (*_LAYERS, *_SIZES, *_LONGER_IS_WEAKER, "bar_diameter")
        return "mm" if self._is_built_in and self.name in lengths else ""

    @property
    def present_value(self) -> float:
        if self.is_load:
            return self.task.loads.total
        return numeric_fields(self.task.member).get(self._field) or 0.0

    def set_to(self, value: float) -> Task:
        """The task with this value. The two loads keep their ratio, and bare steel gets spray."""
        task = self.task
        if self.is_load:
            return replace(task, loads=task.loads._with_total(value))
        if self._field == "protection.thickness" and task.member.protection is None:
            return replace(task, member=replace(task.member, protection=Protection.spray(value)))
        with collect_notices():
            return replace(task, member=with_fields(task.member, {self._field: value}))

    def _can_be_built(self, value: float) -> bool:
        try:
            self.set_to(value)
        except ValueError:
            return False
        return self.allows is None or self.allows(value)

    def _values(self) -> list[float]:
        if self._is_built_in and self.name in _LAYERS:
            return [float(mm) for mm in range(10 if self.name == "cover" else 0, _THICKEST + 1)]
        if self._is_built_in and self.name in _SIZES:
            return [float(mm) for mm in range(40, _LARGEST + 1, 5)]
        reach = math.ceil(math.log(_LOAD_REACH if self.is_load else _FIELD_REACH, _RATIO))
        rising = self.present_value * _RATIO ** np.arange(-reach, reach + 1.0)
        if not self.is_load and is_count(self.task.member, self._field):
            step = 2 if self.name == "bars_round" else 1
            rising = step * np.ceil(rising / step)
        values = list(dict.fromkeys(float(f"{value:.3g}") for value in rising))
        return values[::-1] if self._more_is_weaker else values

    @property
    def _more_is_weaker(self) -> bool:
        """The name tells for the usual quantities. For any other, a smaller value is tried."""
        if self.is_load or (self._is_built_in and self.name in _LONGER_IS_WEAKER):
            return True
        if is_count(self.task.member, self._field):
            smaller = self.present_value - 1
        else:
            smaller = 0.7 * self.present_value
        if not smaller or not self._can_be_built(smaller):
            return False
        scenarios = (task.scenario() for task in (self.task, self.set_to(smaller)))
        now, then = (fire_check(s.member, s.loads, s.fire, s.time).resistance for s in scenarios)
        return then > now if then != now else self.name in _LONGER_IS_WEAKER

    def candidates(self) -> tuple[list[float], int]:
        """The values that can be built, from the weakest to the safest, and where to start."""
        values, own = self._values(), self.present_value
        closest = np.argsort(np.abs(np.subtract(values, own)))[:2].tolist()
        start = next((i for i in closest if self._can_be_built(values[i])), None)
        if start is None:
            return [own], 0
        # The possible values are one run, so its ends can be found by bisection.
        first = first_that_holds(lambda i: self._can_be_built(values[i]), -1, start)
        end = first_that_holds(lambda i: not self._can_be_built(values[i]), start, len(values))
        return values[first:end], start - first
