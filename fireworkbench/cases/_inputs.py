"""The kinds of input. Each checks a value, reads one from typed text, and writes one as text."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from fireworkbench import _checks
from fireworkbench._errors import InputError
from fireworkbench._notice import as_notice
from fireworkbench.cases._engineering import (
    Grade,
    ambiguous,
    converted,
    designated,
    split_unit,
    typed_number,
)
from fireworkbench.cases._numerals import in_doubt
from fireworkbench.cases._released import released_options
from fireworkbench.cases._units import is_load_unit, is_unit, plain_unit

if TYPE_CHECKING:
    from fireworkbench.cases._case import Case

MOST_VALUES = 1_000_000
_MOST_IN_A_SENTENCE = 12
_BEYOND_THE_SLIDER = 3  # times its upper end, where a load is still a usual one


@dataclass(frozen=True, kw_only=True)
class Input:
    """What all kinds share. `check` and `parse` raise `InputError` for the field `name`."""

    label: str
    symbol: str = ""
    unit: str = ""
    help: str = ""
    group: str = ""
    when: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)
    unless: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)
    aliases: Sequence[str] = ()

    def __post_init__(self) -> None:
        if isinstance(self.aliases, str):
            object.__setattr__(self, "aliases", (self.aliases,))

    def check(self, name: str, value: Any) -> Any:
        raise NotImplementedError

    def parse(self, name: str, typed: str) -> Any:
        return self.check(name, typed)

    def show(self, value: Any) -> str:
        return str(value)

    def brief(self, value: Any) -> str:
        """The value with its unit, in few enough words for a sentence."""
        return f"{self.show(value)} {self.unit}".strip() or "none"

    def applies(self, values: Mapping[str, Any]) -> bool:
        """Whether this input has any effect, given the values of the others."""
        if self.unless and all(values[other] in idle for other, idle in self.unless.items()):
            return False
        return all(values[other] in wanted for other, wanted in self.when.items())

    def __call__(self, schema: dict[str, Any]) -> None:
        """Add to pydantic's JSON schema, which is how an `Input` rides on its field."""
        schema.update(symbol=self.symbol, unit=self.unit)


def _write_number(value: float) -> str:
    return f"{value:.12g}"


@dataclass(frozen=True, kw_only=True)
class Quantity(Input):
    low: float
    high: float
    drag: tuple[float, float] | None = None
    step: float | None = None
    log: bool = False
    grade: Grade | None = None

    def check(self, name: str, value: Any) -> float:
        return _checks.number(name, value, self.low, self.high, self.unit)

    def read(
        self, name: str, text: str, unit: str, number: Callable[[str, str], float | None]
    ) -> float:
        """A value in engineering notation. `unit` holds if the text states none itself, and
        `number(name, digits)` reads the digits."""
        if (value := designated(name, text, self.unit, self.grade)) is None:
            digits, stated = split_unit(text)
            known = not stated or is_unit(stated) or plain_unit(stated) == plain_unit(self.unit)
            if not known or (value := number(name, digits)) is None:
                return self.check(name, str(text))  # which refuses it
            value = converted(name, value, stated or unit, self.unit)
        return self.check(name, value)

    def parse(self, name: str, typed: str) -> float:
        value = self.read(name, typed.strip(), "", typed_number)
        if self._may_be_thousands(digits := split_unit(typed.strip())[0], value):
            raise ambiguous(name, digits)
        return value

    def _may_be_thousands(self, digits: str, value: float) -> bool:
        """Whether the point of 1.200 may stand between thousands, as in much of Europe."""
        return bool(self.unit) and in_doubt(digits) and self.low <= 1000 * value <= self.high

    def show(self, value: float) -> str:
        digits = _write_number(value)
        return f"{digits}0" if self._may_be_thousands(digits, value) else digits

    def is_implausible(self, value: float) -> bool:
        """Whether a load is so small that a thousand times as much would be a usual one."""
        usual = self.drag[1] if self.drag else 0
        return 0 < 1000 * value < _BEYOND_THE_SLIDER * usual and is_load_unit(self.unit)


@dataclass(frozen=True, kw_only=True)
class Count(Quantity):
    served_high: int | None = None

    def check(self, name: str, value: Any) -> int:
        return _checks.whole(name, value, self.low, self.high)


@dataclass(frozen=True, kw_only=True)
class Quantities(Input):
    low: float
    high: float
    fewest: int = 1
    most: int = MOST_VALUES
    upload: bool = False

    def check(self, name: str, value: Any) -> tuple[float, ...]:
        array = _checks.numbers(name, value, self.low, self.high, self.unit)
        if array.ndim != 1 or not self.fewest <= array.size <= self.most:
            wanted = f"a list of {self.fewest} to {self.most} numbers"
            raise InputError(f"{name} holds {array.size} values; it must be {wanted}.", name)
        return tuple(array.tolist())

    def read(self, name: str, text: str, unit: str) -> tuple[float, ...]:
        """A list of numbers in `unit`, or in the unit that follows the last of them."""
        words = [word for word in re.split(r",?[;\s]+", text) if word]
        if len(words) > 1 and is_unit(words[-1]):
            unit = words.pop()
        if len(words) == 1 and "," in words[0]:
            hint = "put a space between values, and a point before decimals"
            raise InputError(f"{name} is {text!r:.60}, which is ambiguous; {hint}.", name)
        values = []
        for word in words:
            if word.count(",") + word.count(".") > 1 or (value := typed_number(name, word)) is None:
                return self.check(name, word)  # which refuses it
            values.append(converted(name, value, unit, self.unit))
        return self.check(name, values)

    def parse(self, name: str, typed: str) -> tuple[float, ...]:
        return self.read(name, typed, "")

    def show(self, value: tuple[float, ...]) -> str:
        return "; ".join(map(_write_number, value))

    def brief(self, value: tuple[float, ...]) -> str:
        if len(value) <= _MOST_IN_A_SENTENCE:
            return super().brief(value) if value else "none"
        return f"{len(value):,} values from {min(value):g} to {max(value):g} {self.unit}".strip()


def _squeezed(words: str) -> str:
    """So that "RC column" is "rc_column", and "ISO 834" is "iso834"."""
    return re.sub(r"[\s_]|(?<=[a-z])-", "", words.casefold())


@dataclass(frozen=True, kw_only=True)
class Choice(Input):
    options: Mapping[Any, str]

    def check(self, name: str, value: Any) -> Any:
        _checks.one_of(name, value if np.isscalar(value) else repr(value), self.options)
        return next(option for option in self.options if option == value)

    def parse(self, name: str, typed: str) -> Any:
        spellings = [(str(option), option) for option in self.options]
        spellings += [(label, option) for option, label in self.options.items()]
        for words, option in spellings:
            if words.casefold() == typed.strip().casefold():
                return option
        for words, option in [*released_options(name).items(), *spellings]:
            if _squeezed(words) == _squeezed(typed) and option in self.options:
                return option
        return Choice.check(self, name, typed)

    def show(self, value: Any) -> str:
        return self.options[value]


@dataclass(frozen=True, kw_only=True)
class Subset(Choice):
    fewest: int = 1

    def check(self, name: str, value: Any) -> tuple[Any, ...]:
        allowed = f"a list of at least {self.fewest} of {', '.join(map(repr, self.options))}"
        if not isinstance(value, list | tuple | set | frozenset) or len(value) < self.fewest:
            raise InputError(f"{name} is {value!r:.60}; it must be {allowed}.", name)
        chosen = {Choice.check(self, name, item) for item in value}
        return tuple(option for option in self.options if option in chosen)

    def parse(self, name: str, typed: str) -> tuple[Any, ...]:
        words = [word for word in typed.split(";") if word.strip()]
        return self.check(name, [Choice.parse(self, name, word) for word in words])

    def show(self, value: tuple[Any, ...]) -> str:
        return "; ".join(self.options[item] for item in value)


@dataclass(frozen=True, kw_only=True)
class Flag(Input):
    def check(self, name: str, value: Any) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"{name} is {value!r:.60}; it must be true or false.", name)
        return bool(value)

    def parse(self, name: str, typed: str) -> bool:
        words = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}
        words |= {"y": True, "n": False}
        return self.check(name, words.get(typed.strip().casefold(), typed))

    def show(self, value: bool) -> str:
        return "yes" if value else "no"


@dataclass(frozen=True, kw_only=True)
class Text(Input):
    suggestions: Sequence[str] | Callable[[], Sequence[str]] = ()

    def suggested(self) -> tuple[str, ...]:
        """The texts that a page offers as the user types."""
        return tuple(self.suggestions() if callable(self.suggestions) else self.suggestions)

    def check(self, name: str, value: Any) -> str:
        if not isinstance(value, str) or len(value) > 200:
            raise InputError(
                f"{name} is {value!r:.60}; it must be text of up to 200 letters.", name
            )
        return value


@dataclass(frozen=True, repr=False)
class Curve:
    """A measured or simulated fire, kept in the case itself. It is empty until one is chosen."""

    times: tuple[float, ...] = ()  # min
    temperatures: tuple[float, ...] = ()  # °C
    source: str = ""
    notices: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Curve {self.source!r}: {len(self.times)} points>"


@dataclass(frozen=True, kw_only=True)
class CurveInput(Input):
    def check(self, name: str, value: Any) -> Curve:
        if isinstance(value, Mapping):
            for key in value:
                _checks.one_of(f"A key of {name}", key, Curve.__dataclass_fields__)
            value = Curve(**value)
        if not (hasattr(value, "times") and hasattr(value, "temperatures")):
            wanted = "a curve with times and temperatures, such as read_fire gives"
            raise InputError(f"{name} is {value!r:.60}; it must be {wanted}.", name)
        times = _checks.numbers(f"{name}.times", value.times, unit="min")
        gas = _checks.numbers(f"{name}.temperatures", value.temperatures, -273.15, 3000, "°C")
        if times.ndim != 1 or times.shape != gas.shape or times.size == 1:
            sizes = f"{times.size} times and {gas.size} temperatures"
            raise InputError(f"{name} has {sizes}; it needs two or more of each, in pairs.", name)
        if (np.diff(times) < 0).any():
            raise InputError(f"{name}.times runs backwards; it must increase.", name)
        source, notices = getattr(value, "source", ""), getattr(value, "notices", ())
        if not isinstance(notices, list | tuple):
            raise InputError(f"{name}.notices is {notices!r:.60}; it must be a list.", name)
        kept = tuple(as_notice(text if isinstance(text, str) else str(text)) for text in notices)
        return Curve(tuple(times.tolist()), tuple(gas.tolist()), str(source), kept)

    def show(self, value: Curve) -> str:
        if not value.times:
            return "none"
        span = f"{value.times[0]:g} to {value.times[-1]:g} min"
        peak = f"peak {max(value.temperatures):.0f} °C"
        return f"{value.source or 'curve'}: {len(value.times)} points, {span}, {peak}"


@dataclass(frozen=True, kw_only=True)
class Rows(Input):
    row: "type[Case]"
    fewest: int = 1
    most: int = 50
    fixed: bool = False

    def check(self, name: str, value: Any) -> "tuple[Case, ...]":
        if not isinstance(value, list | tuple) or not self.fewest <= len(value) <= self.most:
            wanted = f"a list of {self.fewest} to {self.most} rows"
            raise InputError(f"{name} is {value!r:.60}; it must be {wanted}.", name)
        checked = []
        for number, item in enumerate(value, 1):
            try:
                if not isinstance(item, self.row | Mapping):
                    raise InputError(f"{item!r:.60} is not a row of named values.")
                checked.append(self.row(**item) if isinstance(item, Mapping) else item)
            except InputError as error:
                raise InputError(f"{name}, row {number}: {error}", name) from None
        return tuple(checked)

    def parse(self, name: str, typed: str) -> "tuple[Case, ...]":
        return self.parse_cells(name, [line.split(";") for line in typed.split("|") if line])

    def parse_cells(self, name: str, lines: list[list[str]]) -> "tuple[Case, ...]":
        columns = self.row._inputs()
        parsed = []
        for number, cells in enumerate(lines, 1):
            try:
                if len(cells) != len(columns):
                    raise InputError(f"it needs {len(columns)} values: {'; '.join(columns)}.")
                pairs = zip(columns.items(), cells, strict=True)
                parsed.append({key: kind.parse(key, cell.strip()) for (key, kind), cell in pairs})
            except InputError as error:
                raise InputError(f"{name}, row {number}: {error}", name) from None
        return self.check(name, parsed)

    def cells(self, row: "Case") -> list[str]:
        return [kind.show(getattr(row, key)) for key, kind in self.row._inputs().items()]

    def show(self, value: "tuple[Case, ...]") -> str:
        return " | ".join("; ".join(self.cells(row)) for row in value)

    def brief(self, value: "tuple[Case, ...]") -> str:
        return " ".join(f"[{', '.join(self.cells(row))}]" for row in value)
