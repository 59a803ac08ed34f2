"""The units in which engineers state their inputs, and the factors between them."""

import re
import unicodedata

_INCH, _FOOT, _POUND = 25.4, 304.8, 0.0044482216152605  # mm, mm and kN, by definition

# The size of each unit, by the kind of quantity. The keys are spelt as `plain_unit` gives them.
_SIZES = {
    "length": {"mm": 1.0, "cm": 10.0, "m": 1e3, "in": _INCH, "ft": _FOOT},
    "area": {"mm2": 1.0, "cm2": 1e2, "m2": 1e6, "in2": _INCH**2, "ft2": _FOOT**2},
    "force": {"kn": 1.0, "n": 1e-3, "mn": 1e3, "kip": 1e3 * _POUND, "lbf": _POUND},
    "moment": {"knm": 1.0, "nm": 1e-3, "nmm": 1e-6, "kncm": 1e-2, "mnm": 1e3}
    | {"kipft": _POUND * _FOOT, "kipin": _POUND * _INCH},
    "moment per width": {"knm/m": 1.0, "nm/m": 1e-3, "mnm/m": 1e3, "kipft/ft": 1e3 * _POUND},
    "line load": {"kn/m": 1.0, "n/mm": 1.0, "n/m": 1e-3, "kip/ft": 1e6 * _POUND / _FOOT},
    "stress": {"mpa": 1.0, "pa": 1e-6, "kpa": 1e-3, "gpa": 1e3, "kn/cm2": 10.0}
    | {"psi": 1e3 * _POUND / _INCH**2, "ksi": 1e6 * _POUND / _INCH**2},
    "time": {"min": 1.0, "s": 1 / 60, "h": 60.0, "ms": 1 / 60_000, "d": 1440.0},
    "fire load": {"mj/m2": 1.0, "kj/m2": 1e-3, "gj/m2": 1e3},
    "heat release": {"mw/m2": 1.0, "kw/m2": 1e-3},
    "speed": {"m/s": 1.0, "mm/s": 1e-3},
    "specific heat": {"j/kgk": 1.0, "kj/kgk": 1e3},
}
_DIMENSION = {unit: dimension for dimension, sizes in _SIZES.items() for unit in sizes}
_LOADS = ("force", "moment", "moment per width", "line load")
_SPELLINGS = {
    "": "- – — 1",
    "mm": "millimetres millimeters",
    "m": "metre metres meter meters",
    "m2": "sqm",
    "in": "inch inches",
    "ft": "foot feet",
    "kip": "kips",
    "lbf": "lb lbs",
    "knm": "kn-m kn.m",
    "knm/m": "kn-m/m kn.m/m",
    "kipft": "kip-ft kips-ft k-ft ft-kip ft-kips",
    "kipin": "kip-in",
    "mpa": "n/mm2 mn/m2",
    "kpa": "kn/m2",
    "gpa": "kn/mm2",
    "min": "mins minute minutes",
    "s": "sec seconds",
    "h": "hr hrs hour hours",
    "°c": "c degc oc",
    "m1⁄2": "m0.5 m1/2",
    "1/m": "m-1 /m",
    "w/mk": "w/m/k w/m.k",
    "%": "percent",
    "years": "year yr",
}
_SAME = {spelling: unit for unit, words in _SPELLINGS.items() for spelling in words.split()}
_NOT_CONVERTED = re.compile(r"°[cf]|k|f|%|kg(/m[23]?)?|t|tonnes?|tons?|[kp]sf|w/mk|m1⁄2")


def plain_unit(text: str) -> str:
    """One spelling for each unit: "N/mm²" and "[MPa]" both give "mpa"."""
    folded = unicodedata.normalize("NFKC", text[:60]).casefold().replace("−", "-")
    bare = re.sub(r"[\s()\[\]^·⋅*]", "", folded)
    return _SAME.get(bare, bare)


def is_unit(text: str) -> bool:
    """Whether the text is a common unit."""
    unit = plain_unit(text)
    return unit in _DIMENSION or bool(_NOT_CONVERTED.fullmatch(unit))


def is_load_unit(text: str) -> bool:
    """Whether the text is the unit of a force or a moment."""
    return _DIMENSION.get(plain_unit(text)) in _LOADS


def unit_factor(stated: str, wanted: str) -> float | None:
    """One of the `stated` unit in the `wanted` unit, or `None` if they do not convert."""
    first, second = plain_unit(stated), plain_unit(wanted)
    if first == second:
        return 1.0
    sizes = _SIZES.get(_DIMENSION.get(first, ""), {})
    return sizes[first] / sizes[second] if second in sizes else None
