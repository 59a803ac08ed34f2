"""The reliability of any member in any fire."""

import math
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

from fireworkbench._checks import number, whole
from fireworkbench._notice import Notice, of_weight
from fireworkbench.answers import beta_clause
from fireworkbench.assessment._assessment import Assessment
from fireworkbench.assessment._beta_curve import DEFAULT_SAMPLES, final_estimate, first_estimate
from fireworkbench.assessment._code_check import both_checks
from fireworkbench.assessment._compartment import Compartment
from fireworkbench.assessment._judgement import scenario_notices
from fireworkbench.assessment._loads import Loads
from fireworkbench.assessment._overrides import without_functions
from fireworkbench.assessment._scenario import Scenario
from fireworkbench.assessment._target import target_notices
from fireworkbench.members import CodeCheck, Exposure
from fireworkbench.reliability import BetaCurve


@dataclass(frozen=True, eq=False)
class Task:
    """The arguments of `assess`.

    `building` gives the target where the fire is not its own, as for a standard fire. `notices`
    are the caller's own, and count towards the verdict.
    """

    member: Any
    loads: Loads
    fire: Compartment | Exposure
    time: float | None = None
    target: float | None = None
    variables: Mapping[str, Any] | None = None
    samples: int = DEFAULT_SAMPLES
    seed: int = 0
    executor: Executor | None = None
    building: Compartment | None = None
    notices: tuple[Notice, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "samples", whole("samples", self.samples, 200, 1e6))
        object.__setattr__(self, "seed", whole("seed", self.seed))
        if self.target is not None and self.target != -math.inf:
            object.__setattr__(self, "target", number("target", self.target, -8, 8))

    def __getstate__(self) -> dict[str, Any]:
        """A result keeps its task, but not the executor or the functions that made it."""
        variables = self.variables and without_functions(self.variables)
        return vars(self) | {"executor": None, "variables": variables}

    @property
    def target_room(self) -> Compartment | None:
        """The room that gives the target, unless that was stated."""
        room = self.fire if isinstance(self.fire, Compartment) else self.building
        return room if self.target is None else None

    @property
    def target_beta(self) -> float | None:
        room = self.target_room
        return self.target if room is None else room.target_beta

    def scenario(self) -> Scenario:
        return Scenario.of(self.member, self.loads, self.fire, self.time, self.variables)

    def first_estimate(self) -> Assessment:
        """A rough β, with no interval and no verdict."""
        scenario = self.scenario()
        estimate = first_estimate(scenario, self.seed)
        return Assessment(scenario, estimate, self.target_beta, self.target_room)

    def reasons_to_withhold(self) -> list[Notice]:
        """Those that need no sampling."""
        return of_weight(self._checks(self.scenario())[2], "withhold")

    def _checks(self, scenario: Scenario) -> tuple[CodeCheck, CodeCheck, list[Notice]]:
        """The checks at 20 °C and in fire, and the notices that need no sampling."""
        stated = self.time is not None
        cold, check = both_checks(
            scenario.member, scenario.loads, scenario.fire, scenario.time, time_is_stated=stated
        )
        notices = scenario_notices(scenario, cold, check, time_is_stated=stated)
        return cold, check, [*self.notices, *notices]

    def final(self, stream: int = 1) -> Assessment:
        """The finished result, from random numbers that no other `stream` shares."""
        scenario = self.scenario()
        cold, check, notices = self._checks(scenario)
        estimate = final_estimate(scenario, self.executor, self.samples, self.seed, stream)
        target = self.target_beta
        notices += self._burnout_notices(scenario, estimate.curve)
        if target is not None:
            notices += target_notices(target)
        result = Assessment(scenario, estimate, target, self.target_room, check, cold, notices)
        if result.verdict == "pass":
            return replace(result, notices=[*_disagreement_notices(check), *notices])
        return result

    def stages(self) -> Iterator[Assessment]:
        """A first estimate, and then the finished result."""
        yield self.first_estimate()
        yield self.final()

    def _burnout_notices(self, scenario: Scenario, curve: BetaCurve) -> list[Notice]:
        """For a required time in a fire that goes on after it."""
        target, last = self.target_beta, curve.points[-1]
        if scenario.time is None or not scenario.fire.burns_out:
            return []
        if target is not None and last.against(target) == "pass":
            return []
        text = (
            f"Only the first {scenario.time:.4g} min are checked. Through burnout, the member has "
            f"{beta_clause(last)}."
        )
        if (
            "position" in scenario.rows
            and "position" in scenario.fire_names - scenario.given.keys()
        ):
            advice = (
                "A travelling fire reaches the assumed position of the member late, and other "
                "members much sooner. Leave out the time, or give the variable position."
            )
        elif self.target_room is None:
            return [Notice(text, "fire.before_burnout")]
        else:
            advice = (
                "The room's target is for the whole fire. Leave out the time, or state a target."
            )
        return [Notice(f"{text} {advice}", "fire.before_burnout", "withhold")]


def _disagreement_notices(check: CodeCheck) -> list[Notice]:
    if check.verdict != "fail":
        return []
    text = (
        "β meets its target, but the member fails the Eurocode's own check. Your building "
        "regulations decide which of the two applies."
    )
    return [Notice(text, "code_check.fails")]


def assess(
    member: Any,
    loads: Loads,
    fire: Compartment | Exposure,
    *,
    time: float | None = None,
    target: float | None = None,
    variables: Mapping[str, Any] | None = None,
    samples: int = DEFAULT_SAMPLES,
    seed: int = 0,
    executor: Executor | None = None,
) -> Assessment:
    """The reliability index β of a member, given that the fire occurs, and a verdict.

    member: one of `fireworkbench.members`, or your own dataclass with `resistance(fire, times)`.
    fire: a `Compartment`, whose fire is random, or any one fire.
    time: the required time in min. Without it, the member must last until the fire has burnt out.
    target: the β to reach. A compartment gives its own.
    variables: replaces default variables by name. A name is a field of the member, "permanent",
        "imposed", "load_model", "resistance_model", or a variable of the fire. A value is a
        distribution, a number, or a function from the nominal value to a distribution. None
        removes a default variable of the member. `result.variables` lists those in use.
    samples: four times as many halve the interval.
    executor: where the analyses run, such as a Dask client. A seed gives the same answer anywhere.

    The result has `beta`, `pf`, `interval`, `verdict`, `curve`, `alpha`, `variables`, `notices`
    and `code_check`. In a notebook it shows itself with its charts.
    """
    return Task(member, loads, fire, time, target, variables, samples, seed, executor).final()
