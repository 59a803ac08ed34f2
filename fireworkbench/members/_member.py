"""What the built-in members have in common. A user's own member needs only `resistance`."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, Literal, Self, TypeAlias

from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench._notation import figures
from fireworkbench._notice import Notice, of_weight
from fireworkbench.answers import Answer, Result, Step, Value, Verdict

# A fire of `physics.fires`, or any function from minutes to °C. It may be a batch of samples.
Exposure: TypeAlias = Callable[[Any], Any]
Duration: TypeAlias = Literal["permanent", "storage"]


@dataclass(frozen=True)
class CodeCheck(Result):
    """A deterministic check by the Eurocode. `effect` and `resistance` are in `unit`.

    `steps` hold the working, with every temperature and clause. `method` names the rule that was
    used. `temperature` is that of the part that governs, and `critical_temperature` is given for
    steel, both in °C. `unmet` has a sentence for each other criterion that the member fails, such
    as insulation.
    """

    effect: float
    resistance: float
    unit: str
    steps: Sequence[Step]
    method: str
    _: KW_ONLY
    temperature: float | None = None
    critical_temperature: float | None = None
    unmet: Sequence[str] = ()
    notices: Sequence[Notice] = ()

    @property
    def utilisation(self) -> float:
        """The effect over the resistance. Above 1, the member fails."""
        return self.effect / self.resistance if self.resistance > 0 else float("inf")

    @property
    def verdict(self) -> Verdict:
        """One of "pass", "fail" and "withheld". The `notices` say why a pass is withheld."""
        if self.utilisation > 1 or self.unmet:
            return "fail"
        return "withheld" if of_weight(self.notices, "withhold") else "pass"

    def _findings(self) -> Answer:
        effect, resistance = figures(self.effect), figures(self.resistance)
        sentence = (
            f"The design load is {effect} {self.unit}, and the design resistance is "
            f"{resistance} {self.unit}."
        )
        reasons = [*self.unmet, *of_weight(self.notices, "withhold")[:1]]
        values = [
            Value("effect", "Design load", self.effect, self.unit),
            Value("resistance", "Design resistance", self.resistance, self.unit),
            Value("utilisation", "Utilisation", self.utilisation if self.resistance > 0 else None),
        ]
        for key in "temperature", "critical_temperature":
            if (value := getattr(self, key)) is not None:
                values.append(Value(key, key.replace("_", " ").capitalize(), value, "°C", digits=3))
        return Answer(
            " ".join([sentence, *reasons]),
            verdict=self.verdict,
            values=values,
            steps=self.steps,
            notices=self.notices,
            method=self.method,
        )


@dataclass(frozen=True, eq=False)
class SectionView:
    """A cross-section at one time, as data for a drawing to scale. Lengths are in mm.

    `parts` are polygons, drawn in their order: (material, corners[point, 2]). The material is
    "protection", "steel", "concrete", "spalled", "bar", "timber", "char" or "slab" (a floor that
    shields the top). `field` is (x, y, °C[y, x]), for a section that has more than one temperature.
    """

    parts: Sequence[tuple[str, Array]]
    field: tuple[Array, Array, Array] | None = None


class Member(ABC):
    """The base of the built-in members, which are frozen dataclasses.

    Only `resistance` must accept arrays of samples. The other methods take one member and one fire.
    """

    unit: ClassVar[str]  # of the resistance: "kN", "kNm" or "kNm/m"
    # The part whose temperature `temperature` gives, such as "Steel" or "Corner bars".
    hot_part: ClassVar[str]
    # For a member that has a `coarse` model: how many of its full analyses take as long as one of
    # a concrete column. `assess` runs that many times more.
    speed: ClassVar[float] = 1.0

    @property
    @abstractmethod
    def name(self) -> str:
        """Words that fit after "the", such as "HEB 240 column"."""

    @abstractmethod
    def resistance(self, fire: Exposure, times: ArrayLike) -> Array:
        """The lowest resistance until each of `times` (min): [time], or [sample, time].

        The member finds its own time steps, so the result does not depend on how far apart the
        `times` are. It is never negative, and is 0 for a member that has nothing left.
        """

    @abstractmethod
    def check_cold(self, effect: float) -> CodeCheck:
        """The Eurocode's check at 20 °C, with partial factors, under the design load `effect`."""

    @abstractmethod
    def check_in_fire(self, effect: float, fire: Exposure, time: float) -> CodeCheck:
        """The Eurocode's check under the load `effect`, at the worst moment until `time` (min)."""

    @abstractmethod
    def temperature(self, fire: Exposure, times: ArrayLike) -> Array:
        """The temperature of the `hot_part` at `times` (min), in °C."""

    @abstractmethod
    def section_view(self, fire: Exposure, time: float) -> SectionView:
        """The section, with the highest temperatures or the deepest char until `time` (min)."""

    @abstractmethod
    def notices(self, effect: float, fire: Exposure, time: float) -> list[Notice]:
        """All that limits trust in `resistance` until `time`, under the load in fire `effect`.

        Use outside a model's range on the unsafe side has the weight "withhold".
        """

    @property
    def cooling_time(self) -> float:
        """For how many minutes the resistance may go on falling after the gas is cold."""
        return 0.0

    def under_lasting_load(self, duration: Duration) -> Self | None:
        """The member for a check at 20 °C under a load of this `duration`, if that weakens it."""
        return None

    def coarse(self) -> Self | None:
        """A much quicker and rougher model of this member, if `resistance` is slow.

        `assess` uses it only to choose samples. The full model decides the answer.
        """
        return None
