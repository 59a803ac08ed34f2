"""The Eurocode's own check of a member in a fire, with no sampling."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from fireworkbench._errors import collect_notices
from fireworkbench._notation import figures
from fireworkbench._notice import Notice, as_notice, of_weight, without
from fireworkbench.answers import Step
from fireworkbench.assessment._compartment import Compartment
from fireworkbench.assessment._exposure import FireModel, end_times, fire_model
from fireworkbench.assessment._loads import Loads, cold_effect, fire_effect, loads_in
from fireworkbench.assessment._own_member import as_member
from fireworkbench.assessment._scenario import checked_time, cold_time
from fireworkbench.members import CodeCheck, Exposure, Member
from fireworkbench.physics.fires import DAY, LONGEST

# Shares of the resistance at 20 °C. Less suggests a slip of units in both loads, or in one of them.
_LEAST_UTILISATION, _LEAST_PART = 0.01, 0.003


def _utilisation_steps(check: CodeCheck) -> list[Step]:
    if not check.resistance > 0:
        return []
    given = {"E_d": check.effect, "R_d": check.resistance}
    source = "The design load over the design resistance. It must not exceed 1"
    return [Step("Utilisation", "E_d / R_d", check.utilisation, given=given, source=source)]


def _combination(member: Member, loads: Loads) -> CodeCheck:
    effect = cold_effect(loads, member.unit)
    with collect_notices():
        check = member.check_cold(effect.value)
    return replace(check, steps=[effect, *check.steps, *_utilisation_steps(check)])


def _unit_notices(check: CodeCheck, loads: Loads) -> list[Notice]:
    """A reason to withhold a pass, if a load looks 1000 times too small."""
    if not check.unit:
        return []
    resistance = f"the resistance at 20 °C ({figures(check.resistance)} {check.unit})"
    if check.utilisation < _LEAST_UTILISATION:
        text = (
            f"The design load is {figures(check.effect)} {check.unit}, less than 1 % of "
            f"{resistance}. Check that the loads are given in {check.unit}."
        )
        return [Notice(text, "units.load", "withhold")]
    for name, load in ("permanent", loads.permanent), ("imposed", loads.imposed):
        if 0 < load < _LEAST_PART * check.resistance:
            text = (
                f"The {name} load is {figures(load)} {check.unit}, less than 0.3 % of "
                f"{resistance}. Check that it is given in {check.unit}. If it really is so small, "
                "add it to the other load."
            )
            return [Notice(text, "units.load", "withhold")]
    return []


def cold_check(member: Member, loads: Loads) -> CodeCheck:
    """The check at 20 °C, with the partial factors of normal design.

    Timber is weaker under a load that lasts, so the permanent load alone may govern.
    """
    if loads.imposed and loads._defaults.storage:
        member = member.under_lasting_load("storage") or member
    check = _combination(member, loads)
    if loads.permanent and (weakened := member.under_lasting_load("permanent")) is not None:
        alone = _combination(weakened, replace(loads, imposed=0))
        check = max(check, alone, key=lambda one: one.utilisation)
    return replace(check, notices=[*_unit_notices(check, loads), *check.notices])


def cold_notices(check: CodeCheck) -> list[Notice]:
    """The reasons that the check at 20 °C gives for withholding a pass in fire."""
    effect, resistance = (
        f"{figures(x)} {check.unit}".strip() for x in (check.effect, check.resistance)
    )
    notices = of_weight(check.notices, "withhold")
    if check.verdict == "fail":
        cause = " ".join(check.unmet)
        if check.utilisation > 1:
            cause = f"Its design load is {effect}, and its design resistance is {resistance}."
        text = (
            f"The member fails its check at 20 °C. {cause} Choose a stronger member, or reduce the "
            "load."
        )
        notices.insert(0, Notice(text, "cold.fails", "withhold"))
    return notices


def time_notices(fire: FireModel, time: float | None, *, stated: bool) -> list[Notice]:
    """A reason to withhold a pass, if the fire's data end before the member is safe."""
    last = fire.last_time()
    if last is None or time is None or (stated and time <= last * (1 + 1e-9)):
        return []
    text = (
        f"The fire's data end at {last:.4g} min, before the fire has burnt out, so the member may "
        "fail later. Give data for the whole fire."
    )
    return [Notice(text, "fire.cut_short", "withhold")]


def duration_notices(fire: Exposure, time: float | None) -> list[Notice]:
    """A reason to withhold a pass, if a fire that is followed to its end lasts over a week."""
    end = float(end_times(fire).max())
    if time is not None or end <= LONGEST:
        return []
    text = (
        f"The fire lasts {end / DAY:.3g} days, and the calculation stops after "
        f"{LONGEST / DAY:g} days. The member may fail later. Check the fire load and the openings."
    )
    return [Notice(text, "fire.too_long", "withhold")]


def for_a_fire_that_is_known(notices: Iterable[str]) -> list[Notice]:
    """Without the warning that a table has ended. `time_notices` judges that."""
    return without(notices, "tabulated.after_end")


def fire_check(member: Member, loads: Loads, fire: FireModel, time: float | None) -> CodeCheck:
    """The check in the design fire, at the worst moment until `time`, or until all is cold."""
    effect = fire_effect(loads, member.unit)
    gas, fire_steps, fire_notices = fire.design_fire()
    with collect_notices() as warnings:
        check = member.check_in_fire(effect.value, gas, time or cold_time(member, gas))
    notices = for_a_fire_that_is_known(
        [*duration_notices(gas, time), *fire_notices, *check.notices, *warnings]
    )
    steps = [effect, *fire_steps, *check.steps, *_utilisation_steps(check)]
    return replace(check, steps=steps, notices=list(dict.fromkeys(map(as_notice, notices))))


def both_checks(
    member: Member, loads: Loads, fire: FireModel, time: float | None, *, time_is_stated: bool
) -> tuple[CodeCheck, CodeCheck]:
    """The checks at 20 °C and in fire. That in fire has every reason to withhold its pass."""
    cold, check = cold_check(member, loads), fire_check(member, loads, fire, time)
    reasons = [*cold_notices(cold), *time_notices(fire, time, stated=time_is_stated)]
    return cold, replace(check, notices=list(dict.fromkeys([*reasons, *check.notices])))


def code_check(
    member: Any, loads: Loads, fire: Compartment | Exposure, time: float | None = None
) -> CodeCheck:
    """The Eurocode's deterministic check, under the load G_k + ψ Q_k.

    In a `Compartment`, the fire is that of EN 1991-1-2 Annex A with the design fire load of
    Annex E. `time` is the required time in min. Without it, the member must last until the fire
    has burnt out. The result has `resistance`, `effect`, `utilisation`, `steps` and `verdict`,
    and for steel also `critical_temperature`. No pass is given to a member that fails at 20 °C.
    """
    member, model = as_member(member), fire_model(fire)
    loads, required = loads_in(loads, fire), checked_time(model, time)
    _, check = both_checks(member, loads, model, required, time_is_stated=time is not None)
    if required is not None and model.burns_out:
        text = (
            f"Only the first {required:.4g} min are checked. The member may fail later, also "
            "while the fire cools. Leave out the time to check the whole fire."
        )
        return replace(check, notices=[*check.notices, Notice(text, "fire.before_burnout")])
    return check
