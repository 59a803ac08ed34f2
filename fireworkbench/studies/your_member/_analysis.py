"""From a case to the core's task, and from a solved value back to a case."""

from concurrent.futures import Executor
from dataclasses import dataclass, replace

from fireworkbench._checks import one_of
from fireworkbench._errors import InputError, collect_notices
from fireworkbench._notice import Notice, as_notice
from fireworkbench.assessment import Assessment, Task, Unknown
from fireworkbench.reliability import BetaCurve
from fireworkbench.studies.your_member._case import Case
from fireworkbench.studies.your_member._case_kinds import KINDS
from fireworkbench.studies.your_member._case_overrides import CORE_NAMES


@dataclass(frozen=True, eq=False)
class FailureCurve(BetaCurve):
    """β against time. `checked` is the index at which the target applies.

    `analyses` counts the runs of the member's full model, and is 0 for a first estimate. An
    analysis that does not converge counts as a failure of the member, and samples share no
    temperature fields, so the last four numbers are always 0.
    """

    checked: int
    analyses: int = 0
    unconverged: int = 0
    unconverged_share: float = 0.0
    fields: int = 0
    level_error: float = 0.0
    notices: tuple[str, ...] = ()


def failure_curve(result: Assessment) -> FailureCurve:
    curve, checked = result.curve, result._scenario.checked
    analyses = result._estimate.analyses if result.code_check else 0
    return FailureCurve(curve.times, curve.points, checked, analyses, notices=tuple(result.notices))


def alpha_by_table_names(case: Case, result: Assessment) -> dict[str, float]:
    """α under the names of `case.variables()`. A strength's scatter is in its ε, so its α is 0."""
    alpha = result.alpha
    if not alpha:
        return {}
    return {name: alpha.get(CORE_NAMES.get(name, name), 0.0) for name in case.variables().names}


def _stored_fire_load_notices(case: Case) -> list[Notice]:
    """Format 1 gave every use an office's fire load, unless the user changed it."""
    is_format_1 = case._origin.stored and "fire_load_from" in case._not_given
    untouched = case.fire_load == Case.model_fields["fire_load"].default
    if not (is_format_1 and untouched and case.fire_load_from == "enclosure"):
        return []
    room = case.compartment()
    usual = None if room.use != case.use else room.defaults.fire_load
    if case.use == "office" or (usual is not None and usual <= (room.mean_fire_load or 0)):
        return []
    text = (
        f"The stored fire load, {case.fire_load:g} MJ per m² of enclosure, is the default for an "
        "office, and may be too low for this use. Take the fire load from the use, or enter it per "
        "m² of floor."
    )
    return [Notice(text, "fire_load.stored_default", "withhold")]


def _load_notices(case: Case) -> list[Notice]:
    """For loads that were entered for another kind of member, while these are the defaults."""

    def entered(names: tuple[str, str]) -> bool:
        return any(getattr(case, name) != Case.model_fields[name].default for name in names)

    if entered(case._kind.loads) or not any(entered(kind.loads) for kind in KINDS.values()):
        return []
    inputs = Case._inputs()
    used = " and ".join(inputs[name].brief(getattr(case, name)) for name in case._kind.loads)
    text = (
        f"This member has the default loads, {used}. The loads that were entered belong to "
        "another kind of member. Enter the loads of this one."
    )
    return [Notice(text, "loads.of_another_kind", "withhold")]


def task_of(case: Case, executor: Executor | None = None) -> Task:
    """The arguments of `assess`, with the notices that only the case can give."""
    with collect_notices() as of_file:
        task = case._task()
    notices = [*_load_notices(case), *map(as_notice, of_file)]
    if idle := case._idle:
        text = f"These inputs have no effect on this member in this fire: {', '.join(idle)}."
        notices.append(Notice(text, "case.no_effect"))
    if case.fire == "parametric":
        notices += [*case._fire_load_notices(), *_stored_fire_load_notices(case)]
    return replace(task, executor=executor, notices=tuple(notices))


def solved_inputs(case: Case, value: float) -> dict[str, float]:
    """The inputs that a value of the unknown stands for. The two loads keep their ratio."""
    if case.solve_for == "size":
        return {case._kind.size: value}
    loads = {name: getattr(case, name) for name in case._kind.loads}
    return {name: load * value / sum(loads.values()) for name, load in loads.items()}


def solved_case(case: Case, value: float) -> Case:
    return case.replace(solve_for="nothing", **solved_inputs(case, value))


def unknown_of(case: Case, executor: Executor | None = None) -> Unknown:
    """What the case solves for, within the limits of its inputs."""
    one_of("solve_for", case.solve_for, ("size", "load"))

    def allows(value: float) -> bool:
        try:
            solved_case(case, value)
        except InputError:
            return False
        return True

    name = "load" if case.solve_for == "load" else case._kind.size
    return Unknown(task_of(case, executor), name, allows)
