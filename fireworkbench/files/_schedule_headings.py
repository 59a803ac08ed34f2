"""What each column of a member schedule holds, judged by its heading."""

import difflib
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from fireworkbench._errors import InputError
from fireworkbench._notation import with_unit
from fireworkbench.cases import (
    Case,
    CurveInput,
    Quantities,
    Quantity,
    is_load_unit,
    is_unit,
    plain_unit,
    released_labels,
    unit_factor,
)

RESULT = "result: "
OUTCOMES = ("verdict", "answer", "notices", "error")

_STUDY = re.compile(r"\(study: ?([^()]{1,200})\)", re.IGNORECASE)
_MEMBER = "(member|element|column|col|beam|slab|compartment)"
_NAME = re.compile(f"{_MEMBER}|{_MEMBER}?(name|id|mark|ref|reference|label|tag)|{_MEMBER}no")
_FREE_TEXT = re.compile(
    r"(note|comment|remark|description|location|floor|level|storey|building|room|grid|gridline"
    r"|gridref|drawing|date|surveyor|inspector|photo|no|nr|row|item|rev|revision|zone)s?"
)
# Headings that stand for an input of this name in any study.
_USUAL_HEADINGS = {
    "member": ("Type", "Kind", "Member type", "Element type"),
    "width": ("b", "Breadth", "Diameter"),
    "length": ("Column length", "Column height"),
    "permanent_load": ("Permanent", "Dead load", "Dead", "G", "Gk", "DL", "NGk"),
    "imposed_load": ("Imposed", "Live load", "Live", "Variable load", "Q", "Qk", "LL", "NQk"),
    "required_time": ("Rating", "Fire rating", "Fire resistance", "Fire period", "R"),
    "concrete_grade": ("Concrete", "Concrete class", "Strength class", "Grade", "Material"),
    "concrete_strength": ("Concrete", "Concrete class", "Concrete grade"),
    "steel_grade": ("Steel", "Grade", "Material", "fy"),
    "bar_grade": ("Rebar grade", "Reinforcement grade"),
    "timber_class": ("Timber grade", "Strength class", "Grade", "Material"),
    "protection_kind": ("Protection type",),
    "floor_fire_load": ("Fire load per floor area",),
}
# These count only with a unit: under a bare "Gk", a beam's 25 may be a load in kN/m.
_MOMENT_HEADINGS = {"permanent_moment": ("Permanent", "Gk"), "imposed_moment": ("Imposed", "Qk")}
# Headings of cells that give several inputs at once, such as 300x300 and 4H20.
_SHORTHAND = {
    "section": ("section", "size", "sectionsize", "crosssection", "dimensions", "bxh", "bh"),
    "bars": ("bars", "mainbars", "reinforcement", "mainreinforcement", "rebar", "rebars"),
}


class UnknownHeadingError(InputError):
    """A heading that stands for no input. It may be meant as a note."""


@dataclass(frozen=True)
class Heading:
    """A column's role, and its heading as the results repeat it.

    `choices` are the inputs that it may stand for, in groups from the best match down. Each row
    takes the best one that has an effect on its member. `unit` is the unit that the file states.
    `graded` are the strengths among all its matches, for a cell that holds a grade.
    """

    text: str
    role: Literal["name", "input", "note", "study", "result", "none"]
    choices: tuple[tuple[str, ...], ...] = ()
    unit: str = ""
    shorthand: str = ""
    written: str = ""
    graded: tuple[str, ...] = ()

    @property
    def fields(self) -> list[str]:
        return [field for group in self.choices for field in group]


def name_heading(study: str) -> str:
    """The first heading, which names the study where deleting or sorting rows cannot lose it."""
    return f"member (study: {study})"


def study_in(heading: str) -> str | None:
    found = _STUDY.search(heading)
    return found[1].strip() if found else None


def _bare(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text[:300]))


def letters_of(text: str) -> str:
    """A heading without its spaces, signs and capitals."""
    return _bare(text).casefold()


def names_members(heading: str) -> bool:
    return bool(_NAME.fullmatch(letters_of(heading)) or _STUDY.search(heading))


def is_note(heading: str) -> bool:
    return heading.startswith("#") or bool(_FREE_TEXT.fullmatch(letters_of(heading)))


def _readings(heading: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a heading into a name and the rest, from the longest name down."""
    text = heading[:300].strip()
    for word in reversed(list(re.finditer(r"[^\W_]+", text))[:20]):
        rest = re.sub(r"^(\)|[\s_,:?.*]|/\s|in\s)*", "", text[word.end() :])
        yield text[: word.end()], rest


class Headings:
    """Reads headings for one kind of case."""

    def __init__(self, case: type[Case]) -> None:
        self.inputs = case._inputs()
        # From the best match down: names, released labels, labels, aliases, symbols.
        self._ranks: list[dict[str, list[str]]] = [{} for _ in range(5)]
        released = {}
        for base in reversed(case.__mro__):
            released.update(released_labels(getattr(base, "study", "")))
        self._released = set(released)
        for field, kind in self.inputs.items():
            label, symbol = released.get(field, ("", ""))
            aliases = [*kind.aliases, *_USUAL_HEADINGS.get(field, ())]
            if field.startswith("room_") and "length" not in self.inputs:
                aliases.append(field.removeprefix("room_"))  # There is no member to mistake it for.
            spellings = (
                [field],
                [label, label + symbol],
                [kind.label, kind.label + kind.symbol, field + kind.symbol],
                [*aliases, *(alias + kind.symbol for alias in aliases)],
                [kind.symbol, symbol],
            )
            for rank, names in zip(self._ranks, spellings, strict=True):
                for key in {self._key(name) for name in names} - {""}:
                    rank.setdefault(key, []).append(field)
        self._shorthand = {
            heading: shorthand for shorthand, names in _SHORTHAND.items() for heading in names
        }

    @staticmethod
    def _key(name: str) -> str:
        """One letter keeps its case, since h is a depth and H may be a height."""
        return bare if len(bare := _bare(name)) == 1 else bare.casefold()

    def _named(self, name: str, unit: str) -> list[list[str]]:
        key = self._key(name)
        groups = [rank[key] for rank in self._ranks if key in rank]
        for ending, names in _MOMENT_HEADINGS.items():
            if unit and key in map(letters_of, names):
                groups.append([field for field in self.inputs if field.endswith(ending)])
        if groups or len(key) != 1:
            return groups
        # A letter in the other case counts as a field's own name, or beside the input's own unit.
        groups = [rank.get(key.swapcase(), []) for rank in self._ranks]
        return [
            [field for field in group if field == key.swapcase() or self._has_unit(field, unit)]
            for group in groups
        ]

    def _has_unit(self, field: str, unit: str) -> bool:
        return bool(unit) and plain_unit(unit) == plain_unit(self.inputs[field].unit)

    def converts(self, field: str, unit: str) -> bool:
        """Whether a column in this unit can give the input."""
        kind = self.inputs[field]
        if isinstance(kind, Quantity | Quantities):
            return unit_factor(unit, kind.unit) is not None
        return not plain_unit(unit)

    def _match(self, heading: str) -> tuple[str, str, list[list[str]]] | None:
        """The name in a heading, the unit after it, and the inputs that have that name."""
        for name, rest in _readings(heading):
            groups = [group for group in self._named(name, rest) if group]
            if not groups and letters_of(name) not in self._shorthand:
                continue
            own = any(self._has_unit(field, rest) for group in groups for field in group)
            if not rest or own or rest[0] in "([" or is_unit(rest):
                return name, rest, groups
        return None

    def names_input(self, heading: str) -> bool:
        return self._match(heading) is not None

    def knows(self, heading: str) -> bool:
        """Whether a cell reads as the heading of an input or of the members' names."""
        return names_members(heading) or self.names_input(heading)

    def may_have_unit(self, heading: str) -> bool:
        """Whether a unit may stand under a heading. Under "Grid", the letter C is no unit."""
        if match := self._match(heading):
            kinds = [self.inputs[field] for group in match[2] for field in group]
            return not kinds or any(isinstance(kind, Quantity | Quantities) for kind in kinds)
        return not (is_note(heading) or names_members(heading))

    def is_unit(self, cell: str) -> bool:
        """Whether a cell holds only a unit."""
        own = (self._has_unit(field, cell) for field in self.inputs)
        return bool(plain_unit(cell)) and (is_unit(cell) or any(own))

    def read(self, heading: str, units: Sequence[str] = ()) -> Heading:
        """The role of one column. `units` are those that stand above or below its heading."""
        text, letters = heading.strip(), letters_of(heading)
        if study_in(text) is not None:
            return Heading(text, "name")
        if text.casefold().startswith(RESULT):
            return Heading(text, "result")
        if text.startswith("#"):
            return Heading(text, "note")
        if match := self._match(text):
            name, unit, groups = match
            return self._input(name, [unit, *units] if unit else units, groups)
        if not text:
            return Heading(text, "none")
        if letters == "study":
            return Heading(text, "study")
        if letters in OUTCOMES:
            return Heading(text, "result")
        if names_members(text):
            return Heading(text, "name")
        if is_note(text):
            return Heading(text, "note")
        raise UnknownHeadingError(
            f"The column {text!r:.60} is not a known input.{self._hint(text)}"
        )

    def _hint(self, heading: str) -> str:
        known = {key.casefold(): found for rank in self._ranks[::-1] for key, found in rank.items()}
        bare = letters_of(re.split(r"[(\[]", heading[:300])[0])
        nearest = difflib.get_close_matches(bare, known, n=4, cutoff=0.65)
        fields = list(dict.fromkeys(known[key][0] for key in nearest))[:3]
        return f" The nearest name is {' or '.join(map(repr, fields))}." if fields else ""

    def _input(self, name: str, units: Sequence[str], groups: list[list[str]]) -> Heading:
        stated = {plain_unit(unit): _without_brackets(unit) for unit in units}
        if len(stated) > 1:
            both = " and ".join(map(repr, stated.values()))
            raise InputError(f"The column {name!r:.60} is marked {both}. Keep one unit.")
        unit = next(iter(stated.values()), "")
        shorthand = self._shorthand.get(letters_of(name), "")
        fitting = [[f for f in group if not unit or self.converts(f, unit)] for group in groups]
        fitting = [group for group in fitting if group]
        if not fitting and not (shorthand and (not unit or unit_factor(unit, "mm"))):
            field = groups[0][0] if groups else name
            own = self.inputs[field].unit if groups else "mm"
            wanted = f"be in {own}" if own else "have no unit"
            message = f"The column of {field} is in {unit!r:.40}; it must {wanted}."
            if is_load_unit(own) and plain_unit(unit) in ("kn/m", "kpa"):
                message += " For a beam or a slab, give the bending moment and not the load."
            raise InputError(message, field)
        choices = self._alike(fitting)
        if choices and isinstance(self.inputs[choices[0][0]], CurveInput):
            field = choices[0][0]
            raise InputError(f"{field} is a curve; it must come from the base case.", field)
        if self._may_be_of_the_floor(name):
            either = "'floor_fire_load' (per m² of floor) or 'fire_load' (per m² of enclosure)"
            raise InputError(f"The column {name!r} is ambiguous; head it {either}.", "fire_load")
        written = with_unit(name, unit)
        graded = {
            f: None for group in fitting for f in group if getattr(self.inputs[f], "grade", None)
        }
        return Heading(written, "input", choices, unit, shorthand, written, tuple(graded))

    def _may_be_of_the_floor(self, name: str) -> bool:
        """Whether "Fire load" leaves its area open. A released study keeps its first meaning."""
        has_both = {"fire_load", "floor_fire_load"} <= self.inputs.keys() - self._released
        return has_both and letters_of(name) == "fireload" and name != "fire_load"

    def _alike(self, groups: list[list[str]]) -> tuple[tuple[str, ...], ...]:
        """The best matches, and those others that have the same unit or label.

        So b is never a width in one row and a thermal inertia in the next.
        """
        units = {self.inputs[field].unit for group in groups[:1] for field in group}
        labels = {self.inputs[field].label for group in groups[:1] for field in group}
        alike = {f for f, kind in self.inputs.items() if kind.unit in units or kind.label in labels}
        seen: set[str] = set()
        kept = []
        for group in groups:
            fields = [f for f in group if f in alike - seen]
            seen.update(fields)
            if fields:
                kept.append(tuple(fields))
        return tuple(kept)


def _without_brackets(unit: str) -> str:
    unit = unit.strip()
    return unit[1:-1].strip() if unit[0] + unit[-1] in ("()", "[]") else unit
