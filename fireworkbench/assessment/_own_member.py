"""A user's own member, which needs only `resistance(fire, times)`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError, InputError, collect_notices
from fireworkbench._notice import Notice, as_notice
from fireworkbench.answers import Step
from fireworkbench.assessment._fields import with_fields
from fireworkbench.members import CodeCheck, Exposure, Member, SectionView, short_time
from fireworkbench.physics import fires
from fireworkbench.reliability import Distribution

# Its resistance may recover as the fire cools, so it is asked at many times and the least is kept.
_TIMES = 150
_COOLING = 240.0  # min
_SPOT_CHECKS = 4  # from each end of a batch: the weakest samples and the strongest


@dataclass(frozen=True, eq=False)
class OwnMember(Member):
    """Gives the user's object, `own`, the methods of a built-in member.

    `samples` are arrays that replace its fields. They are tried all at once. If the object cannot
    do that, or then disagrees with single calls, it is called for one sample at a time.
    """

    own: Any
    samples: Mapping[str, Array] = field(default_factory=dict)

    unit = ""
    hot_part = ""

    @property
    def name(self) -> str:
        return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(self.own).__name__).lower()

    @property
    def cooling_time(self) -> float:
        return float(getattr(self.own, "cooling_time", _COOLING))

    def refuse_fixed_fields(self, names: Iterable[str]) -> None:
        """Only the fields of a dataclass can be replaced by variables."""
        for name in names:
            if not is_dataclass(self.own) and hasattr(self.own, str(name)):
                message = f"{name!r} can be a variable only if {type(self.own).__name__} is a "
                raise InputError(message + "dataclass. Declare it with @dataclass.", "variables")

    def resistance(self, fire: Exposure, times: ArrayLike) -> Array:
        wanted = np.asarray(times, dtype=float)
        last = max(float(wanted.max()), 1e-6)
        filling = np.r_[np.linspace(0, last, _TIMES), np.geomspace(last / 1000, last, _TIMES)]
        dense = np.union1d(wanted, filling[filling <= wanted.max()])
        sizes = [*getattr(fire, "shape", ()), *(len(values) for values in self.samples.values())]
        values = self._batch(fire, dense, max(sizes)) if sizes else self._one(fire, dense, None)
        lowest = np.minimum.accumulate(np.maximum(values, 0), axis=-1)
        return lowest[..., np.searchsorted(dense, wanted)]

    def _one(self, fire: Exposure, times: Array, sample: int | None) -> Array:
        own = self.own
        if sample is not None:
            own = with_fields(own, {name: float(x[sample]) for name, x in self.samples.items()})
            fire = fire.take(sample) if isinstance(fire, fires.Fire) else fire
        values = np.asarray(own.resistance(fire, times.copy()), dtype=float)
        if values.shape not in ((), times.shape, (1, times.size)):
            raise InputError(
                f"The resistance of the {self.name} has shape {values.shape} for {times.size} "
                "times. It must have one value for each time.",
                "member",
            )
        if not np.isfinite(values).all():
            raise AnalysisError(
                f"The resistance of the {self.name} is not a finite number at some times. Make its "
                "method return 0 where nothing is left."
            )
        return np.broadcast_to(values, (1, times.size))[0]

    def _batch(self, fire: Exposure, times: Array, count: int) -> Array:
        try:
            values = with_fields(self.own, self.samples).resistance(fire, times.copy())
            values = np.broadcast_to(np.asarray(values, dtype=float), (count, times.size))
        except Exception:  # a fault that is not about arrays shows again in the single calls
            values = None
        if values is not None and self._agrees_with_single_calls(fire, times, values):
            return values
        return np.array([self._one(fire, times, sample) for sample in range(count)])

    def _agrees_with_single_calls(self, fire: Exposure, times: Array, values: Array) -> bool:
        order = np.argsort(values.min(axis=1))
        spread = order[:: max(len(order) // _SPOT_CHECKS, 1)]
        chosen = {*order[:_SPOT_CHECKS], *order[-_SPOT_CHECKS:], *spread}
        for samples in self.samples.values():
            chosen |= {samples.argmin(), samples.argmax()}
        tolerance = 1e-3 * np.abs(values).max()
        return bool(np.isfinite(values).all()) and all(
            np.allclose(values[i], self._one(fire, times, int(i)), rtol=0, atol=tolerance)
            for i in chosen
        )

    def _check(self, effect: float, fire: Exposure, time: float, words: str) -> CodeCheck:
        with collect_notices():
            resistance = float(self.resistance(fire, [time])[0])
        step = Step("R", words, resistance, source="The member's own method")
        method = "The member's own resistance, with no partial factor."
        notices = self.notices(effect, fire, time) if time else []
        return CodeCheck(effect, resistance, self.unit, [step], method, notices=notices)

    def check_cold(self, effect: float) -> CodeCheck:
        return self._check(effect, fires.ISO834, 0, "The resistance before the fire")

    def check_in_fire(self, effect: float, fire: Exposure, time: float) -> CodeCheck:
        return self._check(effect, fire, time, f"The lowest resistance until {time:.4g} min")

    def notices(self, effect: float, fire: Exposure, time: float) -> list[Notice]:
        """The validity warnings of the models that the member's method uses."""
        with collect_notices() as found:
            self.resistance(fire, [time])
        return [*map(as_notice, found), *short_time(time)]

    def temperature(self, fire: Exposure, times: ArrayLike) -> Array:
        """Unknown."""
        return np.full(np.shape(times), np.nan)

    def section_view(self, fire: Exposure, time: float) -> SectionView:
        """Unknown."""
        return SectionView(())


def as_member(member: Any) -> Member:
    """A built-in member as it is, or the user's own in an `OwnMember`."""
    if isinstance(member, Member):
        return member
    if isinstance(member, type) or not callable(getattr(member, "resistance", None)):
        raise InputError(
            f"member is {member!r:.60}. It must be a member of fireworkbench.members, or your own "
            "dataclass with a method resistance(fire, times).",
            "member",
        )
    for name in (one.name for one in fields(member)) if is_dataclass(member) else ():
        if isinstance(getattr(member, name, None), Distribution):
            raise InputError(
                f"The member's {name} is a distribution. Give the member its nominal value, and "
                f"give the distribution as variables={{{name!r}: …}}.",
                "member",
            )
    return OwnMember(member)
