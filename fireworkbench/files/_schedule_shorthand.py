"""Cells that give several inputs at once: 300x400, Ø400, 4H20 and H12@150.

The inputs are found by their usual names and symbols, among those that have an effect on the
member. So the same cells serve every study, and a user's own case too.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

from fireworkbench._errors import InputError
from fireworkbench.cases import BAR_MARK, Choice, Input, split_unit

_SIZE = r"\d[\d.,]*(?: ?[a-z]{1,2})??"
_RECTANGLE = re.compile(rf"({_SIZE}) ?[x×*] ?({_SIZE})", re.IGNORECASE)
_CIRCLE = re.compile(rf"(?:[øφϕ⌀∅]|dia\.?) ?({_SIZE})|({_SIZE}) ?(?:[øφϕ⌀∅]|dia\.?)", re.IGNORECASE)
_COUNTED = re.compile(rf"(\d\d?) ?(?:no\.?|[-x×])? ?{BAR_MARK} ?(\d\d?)(?: ?mm)?", re.IGNORECASE)
_SPACED = re.compile(
    rf"{BAR_MARK}? ?(\d\d?) ?(?:[@/-]|at) ?(\d{{2,4}})(?: ?mm)?(?: ?(?:c/c|crs))?", re.IGNORECASE
)
_CORNERS = 4


class Shorthand:
    """Reads such cells for one row.

    `applying` gives the inputs that have an effect, once some further values are set. `given`
    holds what the row's other cells gave. `read` takes an input's name, a text and its unit.
    """

    def __init__(
        self,
        applying: Callable[[Mapping[str, Any]], Mapping[str, Input]],
        given: Mapping[str, Any],
        read: Callable[[str, str, str], Any],
    ) -> None:
        self._applying, self._given, self._read = applying, given, read

    def needs(self, shorthand: str) -> bool:
        """Whether the member has a section or bars that the row's other cells do not give."""
        inputs = self._applying({})
        if shorthand == "bars":
            fields = [_ending(inputs, "bar_diameter")]
        else:
            fields = [_size(inputs, "b"), "profile" if "profile" in inputs else ""]
        return any(field and field not in self._given for field in fields)

    def section(self, cell: str, unit: str) -> dict[str, Any] | None:
        """The inputs that a section gives, or `None` if the cell is no section of this member."""
        if "profile" in self._applying({}):
            return {"profile": self._read("profile", cell, "")}
        if found := _RECTANGLE.fullmatch(cell):
            shape = self._shape("rectangle")
            inputs = self._applying(shape)
            width, depth = _size(inputs, "b"), _size(inputs, "h")
            unit = split_unit(found[2])[1] or unit  # as in 30x40 cm
            if width and depth:
                sizes = self._read(width, found[1], unit), self._read(depth, found[2], unit)
                return {**shape, width: sizes[0], depth: sizes[1]}
            if width and split_unit(found[1])[0] == split_unit(found[2])[0]:
                return {width: self._read(width, found[1], unit)}
        elif (found := _CIRCLE.fullmatch(cell)) and (shape := self._shape("circle")):
            if width := _size(self._applying(shape), "b"):
                return {**shape, width: self._read(width, found[1] or found[2], unit)}
        elif not _size(inputs := self._applying({}), "b") and (thickness := _size(inputs, "h")):
            return {thickness: self._read(thickness, cell, unit)}
        return None

    def _shape(self, shape: str) -> dict[str, str]:
        kind = self._applying({}).get("shape")
        return {"shape": shape} if isinstance(kind, Choice) and shape in kind.options else {}

    def bars(self, cell: str) -> dict[str, Any] | None:
        """The inputs that bars give, or `None` if the cell is no bars of this member."""
        inputs = self._applying({})
        diameter, spacing = _ending(inputs, "bar_diameter"), _ending(inputs, "bar_spacing")
        if diameter and spacing and (found := _SPACED.fullmatch(cell)):
            return {
                diameter: self._read(diameter, found[1], "mm"),
                spacing: self._read(spacing, found[2], "mm"),
            }
        if diameter and not spacing and (found := _COUNTED.fullmatch(cell)):
            counts = self._counts(cell, int(found[1]), inputs)
            values = {field: self._read(field, str(count), "") for field, count in counts.items()}
            return {diameter: self._read(diameter, found[2], "mm"), **values}
        return None

    def _counts(self, cell: str, total: int, inputs: Mapping[str, Input]) -> dict[str, int]:
        """How a number of bars is arranged. Corner bars count in both of their faces."""
        if field := _ending(inputs, "bars_round", "bar_count"):
            return {field: total}
        if "beam_bars" in inputs and "bar_layers" in inputs:
            layers = self._given.get("bar_layers", 1)
            if total % layers:
                raise InputError(f"{cell!r} cannot be arranged in {layers} equal layers.")
            return {"beam_bars": total // layers, "bar_layers": layers}
        faces = [name for name in ("bars_across", "bars_up", "bars_per_face") if name in inputs]
        if not faces:
            if total != _CORNERS:
                raise InputError(f"{cell!r} is {total} bars, but this member has four.")
            return {}
        if all(face in self._given for face in faces):
            stated = 2 * (self._given[faces[0]] + self._given[faces[-1]]) - _CORNERS
            if stated != total:
                raise InputError(
                    f"{cell!r} is {total} bars, but {' and '.join(faces)} give {stated}."
                )
            return {}
        if total % _CORNERS:
            problem = f"{cell!r} cannot be arranged with the same number of bars along each face."
            advice = f" Add the columns {' and '.join(faces)}." if len(faces) > 1 else ""
            raise InputError(problem + advice)
        return dict.fromkeys(faces, total // _CORNERS + 1)


def _ending(inputs: Mapping[str, Input], *endings: str) -> str:
    return next((field for field in inputs if field.endswith(endings)), "")


def _size(inputs: Mapping[str, Input], symbol: str) -> str:
    """The width (b) or the depth (h) of a solid section."""
    names = ("width",) if symbol == "b" else ("depth", "thickness")
    found = (
        field
        for field, kind in inputs.items()
        if kind.unit == "mm" and kind.symbol == symbol and field.endswith(names)
    )
    return next((field for field in found if not field.startswith("profile")), "")
