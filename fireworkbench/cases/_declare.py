"""One function for each kind of field that a case can declare."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypedDict, Unpack

from pydantic import Field

from fireworkbench.cases import _inputs
from fireworkbench.cases._case import Case
from fireworkbench.cases._engineering import GRADE_OF_SYMBOL, Grade


class _Shown(TypedDict, total=False):
    help: str
    group: str
    when: Mapping[str, tuple[Any, ...]]
    unless: Mapping[str, tuple[Any, ...]]
    aliases: Sequence[str]


def _field(default: Any, kind: _inputs.Input) -> Any:
    return Field(default, title=kind.label, description=kind.help, json_schema_extra=kind)


def quantity(
    default: float,
    label: str,
    symbol: str = "",
    unit: str = "",
    *,
    low: float,
    high: float,
    drag: tuple[float, float] | None = None,
    step: float | None = None,
    log: bool = False,
    grade: Grade | None = None,
    **shown: Unpack[_Shown],
) -> Any:
    """A number from `low` to `high`. `drag` narrows the slider to the usual range.

    A strength may be typed as a grade if `grade` is "concrete" (C30/37), "mean concrete", "steel"
    (S355) or "bar" (B500). The symbols f_ck, f_cm, f_yk and f_sk imply these.
    """
    limits: dict[str, Any] = {"low": low, "high": high, "drag": drag, "step": step, "log": log}
    limits["grade"] = grade or GRADE_OF_SYMBOL.get(symbol)
    return _field(
        default, _inputs.Quantity(label=label, symbol=symbol, unit=unit, **limits, **shown)
    )


def count(
    default: int,
    label: str,
    symbol: str = "",
    *,
    low: int,
    high: int,
    drag: tuple[int, int] | None = None,
    log: bool = False,
    served_high: int | None = None,
    **shown: Unpack[_Shown],
) -> Any:
    """A whole number. `served_high` is a lower limit for pages served to visitors."""
    limits: dict[str, Any] = {"low": low, "high": high, "drag": drag, "served_high": served_high}
    return _field(default, _inputs.Count(label=label, symbol=symbol, log=log, **limits, **shown))


def quantities(
    default: Sequence[float],
    label: str,
    symbol: str = "",
    unit: str = "",
    *,
    low: float,
    high: float,
    fewest: int = 1,
    most: int = _inputs.MOST_VALUES,
    upload: bool = False,
    **shown: Unpack[_Shown],
) -> Any:
    """A `tuple[float, ...]`: typed, or with `upload` also taken from a column of a file."""
    limits: dict[str, Any] = {"low": low, "high": high, "fewest": fewest, "most": most}
    kind = _inputs.Quantities(
        label=label, symbol=symbol, unit=unit, upload=upload, **limits, **shown
    )
    return _field(tuple(default), kind)


def choice(default: Any, label: str, options: Mapping[Any, str], **shown: Unpack[_Shown]) -> Any:
    """One of `options`, which maps each stored value to its label."""
    return _field(default, _inputs.Choice(label=label, options=options, **shown))


def subset(
    default: Sequence[Any],
    label: str,
    options: Mapping[Any, str],
    *,
    fewest: int = 1,
    **shown: Unpack[_Shown],
) -> Any:
    """A tuple of at least `fewest` of `options`."""
    kind = _inputs.Subset(label=label, options=options, fewest=fewest, **shown)
    return _field(tuple(default), kind)


def flag(default: bool, label: str, **shown: Unpack[_Shown]) -> Any:
    """Yes or no."""
    return _field(default, _inputs.Flag(label=label, **shown))


def text(
    default: str,
    label: str,
    *,
    suggestions: Sequence[str] | Callable[[], Sequence[str]] = (),
    **shown: Unpack[_Shown],
) -> Any:
    """A short text, such as a name.

    A page offers the `suggestions` as the user types, and still accepts other text. Give a
    function if the list is slow to load.
    """
    return _field(default, _inputs.Text(label=label, suggestions=suggestions, **shown))


def curve(label: str, **shown: Unpack[_Shown]) -> Any:
    """A `Curve` of gas temperature, which a page takes from an uploaded file."""
    return _field(_inputs.Curve(), _inputs.CurveInput(label=label, **shown))


def rows(
    default: Sequence[Case],
    label: str,
    *,
    fewest: int = 1,
    most: int = 50,
    fixed: bool = False,
    **shown: Unpack[_Shown],
) -> Any:
    """An editable table: a tuple of small cases. With `fixed`, the first column names the rows,
    and a page offers neither to change it nor to add or remove a row."""
    limits: dict[str, Any] = {"fewest": fewest, "most": most, "fixed": fixed}
    return _field(
        tuple(default), _inputs.Rows(label=label, row=type(default[0]), **limits, **shown)
    )
