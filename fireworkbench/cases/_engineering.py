"""One number as an engineer writes it: 40 mm, 4.5 m, C30/37, S355, B500B, R60 or Ø20.

Pages and schedules both read their numbers here. What could mean two things is refused.
"""

import re
from typing import Literal

from fireworkbench._errors import InputError
from fireworkbench.cases._numerals import in_doubt, numeral
from fireworkbench.cases._units import plain_unit, unit_factor

Grade = Literal["concrete", "mean concrete", "steel", "bar"]
GRADE_OF_SYMBOL: dict[str, Grade] = {
    "f_ck": "concrete",
    "f_cm": "mean concrete",
    "μ_fc": "mean concrete",
    "f_yk": "steel",
    "f_sk": "bar",
}
BAR_MARK = r"(?:HA|[HTYBNDØøφϕΦ⌀∅])"

# Cylinder and cube strengths (MPa): EN 1992-1-1, Table 3.1, and the two that BS 8500 adds.
_CONCRETE_CLASSES = (
    "12/15 16/20 20/25 25/30 28/35 30/37 32/40 35/45 40/50 45/55 50/60 55/67 60/75 70/85 80/95 "
    "90/105"
)
_MEAN_OVER_CHARACTERISTIC = 8  # MPa; EN 1992-1-1, Table 3.1
_GRADES = {
    "concrete": re.compile(r"(?:C ?|(?=\d+ ?/ ?\d+$))(\d\d)(?: ?/ ?(\d{2,3}))?", re.IGNORECASE),
    "steel": re.compile(r"S ?(\d{3})(?: ?[JKNMQWH+][A-Z0-9+ ]{0,7})?", re.IGNORECASE),
    "bar": re.compile(r"B(?:St)? ?(\d{3}) ?(?:[ABCS]|SD|NC)?", re.IGNORECASE),
}
_MATERIALS = {"concrete": "concrete", "steel": "structural steel", "bar": "reinforcing bars"}
_RATING = re.compile(r"R(?:EI?)?[ -]?(\d{2,3})", re.IGNORECASE)
_ONE_BAR = re.compile(rf"{BAR_MARK} ?(\d\d?)")
_WITH_UNIT = re.compile(r"([-+−]?[\d.,'’\s]*\d(?:[eE][-+]?\d+)?)\s*([^\d\s.,].*)")


def split_unit(text: str) -> tuple[str, str]:
    """A text such as "40 mm" as its number and what follows. Any other comes back whole."""
    found = None if numeral(text) else _WITH_UNIT.fullmatch(text[:100])
    if found and numeral(found[1]) and not _GRADES["concrete"].fullmatch(text):
        return found[1], found[2]
    return text, ""


def ambiguous(name: str, digits: str) -> InputError:
    """The error for a number such as 1,200, with both meanings written so that neither is."""
    whole, decimals = digits[:-4], digits[-3:]
    fraction = decimals.rstrip("0") if decimals.endswith("0") else f"{decimals}0"
    small = f"{whole}.{fraction}".rstrip(".")
    problem = f"{name} is {digits!r}, which is ambiguous."
    return InputError(f"{problem} Write {whole}{decimals}, or {small} if you mean that.", name)


def typed_number(name: str, digits: str) -> float | None:
    """The number in a typed text, or `None` if it holds none."""
    if in_doubt(digits) and "," in digits:
        raise ambiguous(name, digits)
    read = numeral(digits)
    return read[0] if read else None


def converted(name: str, value: float, stated: str, wanted: str) -> float:
    """A value in the input's own unit. With no `stated` unit, it is in that unit already."""
    if not stated:
        return value
    factor = 0.01 if (plain_unit(stated), wanted) == ("%", "") else unit_factor(stated, wanted)
    if factor is None:
        allowed = f"be in {wanted}" if wanted else "have no unit"
        raise InputError(f"{name} is in {stated!r:.40}; it must {allowed}.", name)
    return value if factor == 1 else float(f"{value * factor:.12g}")


def designated(name: str, text: str, unit: str, grade: Grade | None) -> float | None:
    """The number that a grade, a fire rating or a bar's mark stands for, if the text is one."""
    if unit == "min" and (rating := _RATING.fullmatch(text)):
        return float(rating[1])
    if name.endswith("bar_diameter") and unit == "mm" and (bar := _ONE_BAR.fullmatch(text)):
        return float(bar[1])
    for material, pattern in _GRADES.items():
        if unit == "MPa" and (found := pattern.fullmatch(text)):
            return _strength(name, found, material, grade)
    return None


def _strength(name: str, found: re.Match[str], material: str, grade: Grade | None) -> float:
    problem = f"{name} is {found[0]!r}"
    if grade is None:
        reason = "A grade gives a characteristic strength, and this input is not declared as one"
        raise InputError(f"{problem}. {reason}. Give the strength in MPa.", name)
    if (wanted := grade.removeprefix("mean ")) != material:
        reason = f"a grade of {_MATERIALS[material]} and not of {_MATERIALS[wanted]}"
        raise InputError(f"{problem}, which is {reason}.", name)
    if material == "concrete":
        if not found[2]:
            reason = "which may be a cylinder or a cube strength"
            raise InputError(f"{problem}, {reason}. Give the whole class, such as C30/37.", name)
        if f"{found[1]}/{found[2]}" not in _CONCRETE_CLASSES.split():
            reason = "which is not a strength class"
            raise InputError(f"{problem}, {reason}. Give the cylinder strength in MPa.", name)
    return float(found[1]) + (_MEAN_OVER_CHARACTERISTIC if grade == "mean concrete" else 0)
