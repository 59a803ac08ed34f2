"""A member with its loads, its fire and its room."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Self

from pydantic import Field, model_validator

from fireworkbench import cases
from fireworkbench._errors import InputError, collect_notices
from fireworkbench.assessment import Loads, Task
from fireworkbench.cases import choice, count, quantity
from fireworkbench.members import Member
from fireworkbench.physics import fires
from fireworkbench.reliability import Distribution, Variables, distribution
from fireworkbench.studies._compartment import RoomCase
from fireworkbench.studies._fire import (
    FILE_HELP,
    FIRE_OPTIONS,
    PARAMETRIC,
    SEED_HELP,
    STANDARD_FIRES,
    measured_fire,
)
from fireworkbench.studies.your_member import _case_overrides
from fireworkbench.studies.your_member._case_kinds import KINDS, Kind
from fireworkbench.studies.your_member._case_member import BEAMS, SLAB, STEEL, MemberInputs
from fireworkbench.studies.your_member._case_variables import (
    LABELS,
    Variable,
    table,
    with_defaults,
)

_FIRE_GROUP, _CHANCE_GROUP = "Fire load and linings", "Chance of a fire"
_STRENGTHS = (
    "Each mean is a multiple of the value that was entered above. The law of hot strength already "
    "includes the default mean and scatter of steel and bars, so only what goes beyond them is "
    "added."
)
_OWN_PROTECTION = ("conductivity", "density", "specific_heat", "boxed")
_DURATION_COV = 0.25
# An input of one kind of member, the kinds for which a user may type it, and the input meant.
_NAMES_OF_OTHER_KINDS = {
    "permanent_moment": (BEAMS["member"], "beam_permanent_moment"),
    "imposed_moment": (BEAMS["member"], "beam_imposed_moment"),
    "bar_diameter": (("rc_column", "concrete_beam", "composite_column"), "column_bar_diameter"),
    "bars_across": (("concrete_beam",), "beam_bars"),
    "depth": (("slab",), "thickness"),
}


def _of_the_room(name: str, when: Mapping[str, Any] | None = None, group: str = "") -> Any:
    """An input of `RoomCase`, which here has one more condition, or lies in a fold."""
    kind = RoomCase._inputs()[name]
    kind = replace(kind, when={**kind.when, **(when or {})}, group=group)
    default = RoomCase.model_fields[name].default
    return Field(default, title=kind.label, description=kind.help, json_schema_extra=kind)


class _Task(cases.Case):
    solve_for: str = choice(
        "nothing",
        "Solve for",
        {"nothing": "Nothing: check it", "size": "Protection, cover or width", "load": "Load"},
        help="Find what just gets a pass: the least protection of steel, cover of concrete or "
        "width of timber, or the largest load. The two loads keep the ratio that you entered.",
    )


class _Fire(cases.Case):
    fire: str = choice(
        "parametric",
        "Fire",
        FIRE_OPTIONS | {"parametric": "Natural fire of the room"},
        help="A natural fire is random, and the member must last until it has burnt out. The "
        "three furnace curves never end, so they need a required time.",
    )
    fire_curve: cases.Curve = cases.curve(
        "Temperature file", help=FILE_HELP, when={"fire": ("measured",)}
    )
    duration_cov: float = quantity(
        _DURATION_COV,
        "Coefficient of variation of the duration",
        "V",
        low=0,
        high=1,
        drag=(0, 0.5),
        step=0.05,
        when={"fire": ("measured",)},
        help="A real fire may last longer or shorter than the one in the file. The default of "
        "0.25 is unconfirmed. At 0, β holds only for exactly this curve.",
    )
    required_time: float = quantity(
        90,
        "Required time",
        "t",
        "min",
        low=5,
        high=360,
        drag=(15, 240),
        step=5,
        when={"fire": tuple(STANDARD_FIRES)},
        help="The time for which the member must stand. You may type a rating, such as R60.",
    )


class Case(RoomCase, _Fire, MemberInputs, _Task):
    """All that the check of one member needs. Default: a steel column in an office."""

    study = "your_member.assessment"

    room_height: float = _of_the_room("room_height", PARAMETRIC)
    window_width: float = _of_the_room("window_width", PARAMETRIC)
    window_height: float = _of_the_room("window_height", PARAMETRIC)
    opening_factor: float = _of_the_room("opening_factor", PARAMETRIC)
    thermal_inertia: float = _of_the_room("thermal_inertia", PARAMETRIC, _FIRE_GROUP)
    t_lim: int = _of_the_room("t_lim", PARAMETRIC, _FIRE_GROUP)
    fire_load_from: str = _of_the_room("fire_load_from", PARAMETRIC, _FIRE_GROUP)
    floor_fire_load: float = _of_the_room("floor_fire_load", group=_FIRE_GROUP)
    fire_load: float = _of_the_room("fire_load", group=_FIRE_GROUP)
    consequence_class: str = _of_the_room("consequence_class", group=_CHANCE_GROUP)
    p_sprinklers: float = _of_the_room("p_sprinklers", group=_CHANCE_GROUP)

    load_variables: tuple[Variable, ...] = table(
        "load_variables",
        "Loads and model",
        "The loads at the time of a fire, as multiples of G_k and Q_k. For storage, the default "
        "imposed load becomes 0.5 Q_k with a coefficient of variation of 0.7.",
        {},
    )
    fire_variables: tuple[Variable, ...] = table(
        "fire_variables",
        "Natural fire",
        "The scatter is that of EN 1991-1-2 Table E.4.",
        PARAMETRIC,
    )
    slab_variables: tuple[Variable, ...] = table("slab_variables", "Slab", _STRENGTHS, SLAB)
    steel_column_variables: tuple[Variable, ...] = table(
        "steel_column_variables",
        "Steel member",
        f"{_STRENGTHS} The same holds for the conductivity of spray.",
        STEEL,
    )
    rc_column_variables: tuple[Variable, ...] = table(
        "rc_column_variables",
        "Concrete column or beam",
        _STRENGTHS,
        {"member": ("rc_column", "concrete_beam")},
    )
    composite_column_variables: tuple[Variable, ...] = table(
        "composite_column_variables",
        "Composite column",
        f"{_STRENGTHS} Each ε is the standard normal variable of such a law.",
        {"member": ("composite_column",)},
    )
    samples: int = count(
        4000,
        "Samples",
        "n",
        low=200,
        high=100_000,
        drag=(500, 20_000),
        log=True,
        served_high=20_000,
        group="Sampling",
        help="Four times as many samples halve the interval of β, and take four times as long.",
    )
    seed: int = count(
        0, "Seed", low=0, high=2**31 - 1, drag=(0, 20), group="Sampling", help=SEED_HELP
    )

    @classmethod
    def _fill_newer(cls, given: Mapping[str, Any], *, stored: bool) -> Mapping[str, Any]:
        filled = dict(super()._fill_newer(given, stored=stored))
        if any(name in given for name in _OWN_PROTECTION):
            filled["protection_kind"] = "own"
        for name, (kinds, meant) in _NAMES_OF_OTHER_KINDS.items():
            if name in given and given.get("member") in kinds and not stored:
                filled[meant] = given[name]
        return filled

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        self._member()
        self._table_variables()
        if self.fire == "measured" and not self.fire_curve.times:
            self.gas()
        return self

    @property
    def _kind(self) -> Kind:
        return KINDS[self.member]

    @property
    def _idle(self) -> list[str]:
        """The inputs that a program named, and changed, although they have no effect here."""
        if self._origin.stored or len(self.model_fields_set) == len(type(self).model_fields):
            return []
        used = set(self._applying(dict(self)))
        for name, (kinds, meant) in _NAMES_OF_OTHER_KINDS.items():
            if self.member in kinds and getattr(self, name) == getattr(self, meant):
                used.add(name)
        idle = self.model_fields_set - used - {"room", "fire_load_from", "protection_kind"}
        return sorted(name for name in idle if not self._is_default(name))

    @property
    def _is_storage(self) -> bool:
        return self.compartment().defaults.storage

    def _member(self) -> Member:
        try:
            with collect_notices():
                return self._kind.build(self)
        except InputError as error:
            field = {"span": "length", "bar_diameter": "column_bar_diameter"}.get(error.field or "")
            raise InputError(str(error), field or error.field) from None

    def _nominal(self) -> dict[str, float]:
        """The value in terms of which each row of a table is stated."""
        nominal = dict.fromkeys(("permanent", "imposed", "model", "bar_area", "retention"), 1.0)
        nominal |= dict.fromkeys(("concrete_epsilon", "steel_epsilon", "bar_epsilon"), 0.0)
        return nominal | {
            "fire_load": self._enclosure_fire_load,
            "cover": self.cover,
            "thickness": self.thickness,
            "protection": self.protection or 1.0,
            "conductivity": self.conductivity,
            "bar_strength": self.bar_grade,
            "concrete_strength": self.concrete_grade,
            "steel_strength": self.steel_grade,
        }

    @property
    def _enclosure_fire_load(self) -> float:
        """The mean, in MJ per m² of enclosure. A use with no default takes `fire_load`."""
        room = self.compartment()
        if self.fire_load_from == "enclosure" or room.mean_fire_load is None:
            return self.fire_load
        return room.mean_fire_load * room.floor_area / room.enclosure_area

    def _rows(self) -> dict[str, tuple[Variable, Variable, str]]:
        """Each row that applies, by name, with its default and the name of its table."""
        fire_table = "fire_variables" if self.fire == "parametric" else None
        found = {
            name: (*pair, field)
            for field in filter(None, ("load_variables", fire_table, self._kind.table))
            for name, pair in with_defaults(field, getattr(self, field)).items()
        }
        if self._is_storage:
            row, default, field = found["imposed"]
            for_storage = _case_overrides.for_storage
            found["imposed"] = for_storage(row, default), for_storage(default, default), field
        if self.member in STEEL["member"] and not self.protection and self.solve_for != "size":
            del found["protection"], found["conductivity"]
        return found

    def _table_variables(self) -> dict[str, Distribution]:
        nominal, found = self._nominal(), {}
        for name, (row, _, field) in self._rows().items():
            try:
                found[name] = row.about(nominal[name])
            except InputError as error:
                raise InputError(f"{field}, {LABELS[name]}: {error}", field) from None
        return found

    def _task(self) -> Task:
        """The arguments of the core's `assess`."""
        room, is_natural = self.compartment(), self.fire == "parametric"
        pairs = {name: (row, default) for name, (row, default, _) in self._rows().items()}
        spray = self.protection_kind == "spray"
        variables = _case_overrides.overrides(pairs, self._nominal(), spray=spray)
        if self.fire == "measured" and self.duration_cov != _DURATION_COV:
            variables["model_factor"] = distribution("lognormal", 1, cov=self.duration_cov)
        permanent, imposed = (getattr(self, name) for name in self._kind.loads)
        return Task(
            self._member(),
            Loads(permanent, imposed, use=room.use),
            room if is_natural else self.gas(),
            time=self.required_time if self.fire in STANDARD_FIRES else None,
            variables=variables,
            samples=self.samples,
            seed=self.seed,
            building=room,
        )

    def gas(self) -> fires.Fire:
        """The chosen fire. A natural one has the mean fire load, and all its windows open."""
        if self.fire == "measured":
            return measured_fire(self.fire_curve)
        if self.fire != "parametric":
            return STANDARD_FIRES[self.fire]
        opening_factor = self.compartment().opening_factor
        inputs = self._enclosure_fire_load, self.thermal_inertia, self.t_lim
        return fires.Parametric(opening_factor, *inputs)

    def variables(self) -> Variables:
        """The rows of the tables, and then the variables that have no row.

        The loads and the bar area are factors on their nominal values, and the fire load is per m²
        of enclosure.
        """
        found = self._table_variables()
        in_tables = {_case_overrides.CORE_NAMES.get(name, name) for name in found}
        with collect_notices():
            rows = self._task().scenario().rows
        others = {name: row.distribution for name, row in rows.items() if name not in in_tables}
        return Variables(found | others)
