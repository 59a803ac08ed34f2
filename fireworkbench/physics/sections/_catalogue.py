"""The names and dimensions of steel sections, and the ways in which people write them.

The two tables beside this file hold nominal dimensions in mm. All properties are computed from
them. `docs/members.md` gives their sources.
"""

import csv
import difflib
import re
from collections import Counter
from functools import cache
from pathlib import Path
from typing import NamedTuple

from fireworkbench._errors import InputError

_GERMAN = {"IPBL": "HEA", "IPB": "HEB", "IPBV": "HEM"}
_SYNONYMS = {"UKB": "UB", "UKC": "UC", **_GERMAN}
_HOLLOW = re.compile(r"(CF|HF)?(SHS|RHS|CHS)(CF|HF)?")


class Rolled(NamedTuple):
    name: str
    sizes: tuple[float, ...]  # depth, width, web, flange and root radius


class Hollow(NamedTuple):
    name: str
    sizes: tuple[float, float, float]  # depth, width and thickness
    circular: bool
    cold_formed: bool


def _rows(file_name: str) -> list[list[str]]:
    lines = Path(__file__).with_name(file_name).read_text(encoding="utf-8").splitlines()
    return list(csv.reader(lines[1:]))


_ROLLED_ROWS = _rows("rolled_sections.csv")
ROLLED_NAMES = tuple(row[0] for row in _ROLLED_ROWS)

_Key = tuple[str, tuple[float, ...]]


def _key(name: str) -> _Key:
    """The letters and the numbers of a name, whatever their order and whatever is between them."""
    text = re.sub(r"(?<=\d),(?=\d)", ".", name.upper())
    text = re.sub(r"(?<=\d)\s*X\s*(?=\d)|(?<=[SBC])X(?=\d)", " ", text)
    letters = re.sub(r"[\d\s.×*/_()-]", "", text)
    return _SYNONYMS.get(letters, letters), tuple(map(float, re.findall(r"\d+(?:\.\d+)?", text)))


@cache
def _spellings() -> dict[_Key, Rolled]:
    """Every full name, and each shorter form that can mean only one section."""
    full, short = {}, []
    for name, metric_name, *sizes in _ROLLED_ROWS:
        section = Rolled(name, tuple(map(float, sizes)))
        letters, numbers = _key(name)
        full[letters, numbers] = section
        if letters in ("UB", "UC"):
            short += [((letters, numbers[::2]), section), (("", numbers), section)]
        elif metric_name:
            depth, mass = _key(metric_name)[1]
            masses = {mass, float(int(mass + 0.5))}
            short += [(("W", (depth, each)), section) for each in masses]
    meanings = Counter(key for key, _ in short)
    return {key: section for key, section in short if meanings[key] == 1} | full


@cache
def hollow_names() -> tuple[str, ...]:
    """Common sizes of hollow section. Any other size can be named in the same way."""
    return tuple(
        f"{kind} {size}x{thickness}"
        for kind, size, thicknesses in _rows("hollow_sections.csv")
        for thickness in thicknesses.split()
    )


def _hollow(letters: re.Match[str], numbers: tuple[float, ...]) -> Hollow:
    kind, cold_formed = letters[2], "CF" in (letters[1], letters[3])
    sizes = numbers[:1] + numbers if len(numbers) == 2 and kind != "RHS" else numbers
    if len(sizes) != 3 or (kind != "RHS" and sizes[0] != sizes[1]):
        example = {"SHS": "200x200x10", "RHS": "200x100x8", "CHS": "219.1x8"}[kind]
        message = f"The sizes of this {kind} cannot be read. Write them as in {kind} {example}."
        raise InputError(message, "profile")
    written = "x".join(f"{size:g}" for size in (sizes[1:] if kind == "CHS" else sizes))
    name = f"{'CF' if cold_formed else ''}{kind} {written}"
    return Hollow(name, (sizes[0], sizes[1], sizes[2]), kind == "CHS", cold_formed)


def _nearest(key: _Key) -> list[str]:
    """Up to three names: the nearest in size in the same series, or else in spelling."""
    letters, numbers = key
    distances = {
        section.name: sum(abs(a - b) / (a + b) for a, b in zip(numbers, other[1], strict=True))
        for other, section in _spellings().items()
        if other[0] == letters and len(other[1]) == len(numbers)
    }
    if distances:
        return sorted(distances, key=distances.__getitem__)[:3]
    written = letters + " " + "x".join(f"{number:g}" for number in numbers)
    return difflib.get_close_matches(written[:60], ROLLED_NAMES, cutoff=0.4)


def look_up(name: str) -> Rolled | Hollow:
    """The section that `name` means."""
    key = _key(str(name)[:200])
    if key in _spellings():
        return _spellings()[key]
    if letters := _HOLLOW.fullmatch(key[0]):
        return _hollow(letters, key[1])
    nearest = _nearest(key) or ["HEB 240", "UC 254x254x89", "SHS 200x200x10"]
    raise InputError(
        f"The section {name!r:.60} is not in the catalogue. Choose one such as "
        f"{', '.join(nearest)}, or enter its dimensions.",
        "profile",
    )
