"""The frozen model that every case derives from."""

import difflib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    PrivateAttr,
    ValidationError,
    ValidationInfo,
    field_validator,
)

from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.cases._inputs import Input, Quantity, Rows


def nearest_name(key: str, known: Collection[str]) -> str:
    """A sentence, with a space before it, that names the nearest of `known` to a misspelt key."""
    nearest = difflib.get_close_matches(key[:100].lower(), known, n=1, cutoff=0)
    return f" The nearest name is {nearest[0]!r}." if nearest else ""


@dataclass(frozen=True)
class _Origin:
    """How a case was read. Cases with the same inputs are equal, whatever their origins."""

    not_given: tuple[str, ...] = field(default=(), compare=False)
    stored: bool = field(default=False, compare=False)


class Case(BaseModel):
    """The inputs of one calculation. Anything not allowed raises `InputError`.

    `study` is the name that case files store. A rule across fields is a pydantic
    `model_validator` that raises `InputError(message, field)`.
    """

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        validate_default=True,
        defer_build=True,
        protected_namespaces=(),  # before 2.10, pydantic warns of a field such as `model_cov`
    )

    study: ClassVar[str] = ""
    _origin: _Origin = PrivateAttr(_Origin())

    def __init__(self, /, **values: Any) -> None:
        values = self._completed(values, stored=False)
        try:
            super().__init__(**values)
        except ValidationError as errors:
            first = errors.errors()[0]
            cause = first.get("ctx", {}).get("error")
            name = str(first["loc"][0]) if first["loc"] else getattr(cause, "field", None)
            raise InputError(str(cause or f"{name}: {first['msg']}"), name) from None

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "study" not in vars(cls):
            cls.study = cls.__name__

    @field_validator("*", mode="before")
    @classmethod
    def _check_field(cls, value: Any, info: ValidationInfo) -> Any:
        name = str(info.field_name)
        kind = cls.model_fields[name].json_schema_extra
        return kind.check(name, value) if isinstance(kind, Input) else value

    @classmethod
    def _inputs(cls) -> dict[str, Input]:
        """How each field was declared, in order."""
        kinds = {}
        for name, declared in cls.model_fields.items():
            if not isinstance(declared.json_schema_extra, Input):
                how = "quantity, choice or another function of fireworkbench.cases"
                raise InputError(f"{cls.__name__}.{name} must be declared with {how}.", name)
            kinds[name] = declared.json_schema_extra
        return kinds

    @classmethod
    def _applying(cls, values: Mapping[str, Any]) -> list[str]:
        """The fields that have an effect. One that hangs on an idle field is idle too."""
        kinds = cls._inputs()

        def applies(name: str) -> bool:
            return kinds[name].applies(values) and all(map(applies, kinds[name].when))

        return [name for name in kinds if applies(name)]

    @classmethod
    def _fill_newer(cls, given: Mapping[str, Any], *, stored: bool) -> Mapping[str, Any]:
        """Values for newer fields that follow from the older ones in `given`. A study overrides it.

        `given` holds checked values, and may lack any field. They come from a case file or a link
        if `stored`, and otherwise from a schedule's row, the constructor or `replace`. A value
        that was given is never overwritten.
        """
        return {}

    @classmethod
    def _completed(cls, given: Mapping[str, Any], *, stored: bool) -> dict[str, Any]:
        """The given values, and those that `_fill_newer` derives from them."""
        for key in given:
            if key not in cls.model_fields:
                hint = nearest_name(key, cls.model_fields)
                raise InputError(f"{key!r:.60} is not a known input.{hint}", key)
        has_hook = any("_fill_newer" in vars(base) for base in cls.__mro__ if base is not Case)
        if not has_hook or len(given) == len(cls.model_fields):
            return dict(given)
        kinds = cls._inputs()
        checked = {name: kinds[name].check(name, value) for name, value in given.items()}
        return {**cls._fill_newer(checked, stored=stored), **checked}

    @classmethod
    def _from_stored(cls, given: Mapping[str, Any]) -> Self:
        """The case of a file or a link. It remembers which inputs they lacked."""
        case = cls(**cls._completed(given, stored=True))
        case._origin = _Origin(tuple(name for name in cls.model_fields if name not in given), True)
        return case

    def _with_row(self, given: Mapping[str, Any]) -> Self:
        """This case with the values of a schedule's row. It remembers which it inherited."""
        case = self.replace(**given)
        own = self._completed(given, stored=False)
        case._origin = _Origin(tuple(name for name in type(self).model_fields if name not in own))
        return case

    @property
    def _not_given(self) -> tuple[str, ...]:
        """The inputs that the case's file, link or row lacked, and that have not changed since."""
        return self._origin.not_given

    def _taken(self) -> dict[str, str]:
        """Each input that was not given and has an effect, in words such as "Cover = 35 mm"."""
        if not self._not_given:
            return {}
        kinds = self._inputs()
        names = [name for name in self._applying(dict(self)) if name in self._not_given]
        # Sizes, strengths and choices come before factors, which a reader checks last.
        names.sort(key=lambda name: isinstance(kinds[name], Quantity) and not kinds[name].unit)
        taken = {}
        for name in names:
            kind, value = kinds[name], getattr(self, name)
            if isinstance(kind, Rows) and self._is_default(name):
                taken[name] = f"{kind.label} = the default table"
            elif value != "":
                taken[name] = f"{kind.label} = {kind.brief(value)}"
        return taken

    def _is_default(self, name: str) -> bool:
        default = self._inputs()[name].check(name, type(self).model_fields[name].default)
        return bool(getattr(self, name) == default)

    def _input_notices(self) -> list[Notice]:
        """What every answer must say: the inputs that a file or link lacked, and odd loads."""
        notices = []
        if self._origin.stored and (taken := self._taken()):
            words = "The stored case does not give these inputs. Check the values that were taken"
            notices.append(Notice(f"{words}: {'; '.join(taken.values())}.", "case.not_given"))
        for name, declared in type(self).model_fields.items():
            kind, value = declared.json_schema_extra, getattr(self, name)
            if not (isinstance(kind, Quantity) and kind.is_implausible(value)):
                continue
            if name in self._applying(dict(self)):
                problem = f"{kind.label} is only {value:g} {kind.unit}. Check its unit."
                advice = f"If you mean {1000 * value:g} {kind.unit}, write that."
                notices.append(Notice(f"{problem} {advice}", "case.small_load"))
        return notices

    def replace(self, /, **changes: Any) -> Self:
        """A checked copy with some fields changed."""
        copy = type(self)(**{**dict(self), **self._completed(changes, stored=False)})
        same = (name for name in self._not_given if getattr(copy, name) == getattr(self, name))
        copy._origin = _Origin(tuple(same), self._origin.stored)
        return copy

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """As `replace`: pydantic's own copy would skip the checks."""
        return self.replace(**(update or {}))
