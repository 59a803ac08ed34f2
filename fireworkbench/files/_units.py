"""The units that headings and cells state, in the spellings that files use."""

import re
import unicodedata

MINUTES = {"s": 1 / 60, "min": 1.0, "h": 60.0, "ms": 1 / 60_000, "d": 1440.0}
CLOCKS = ("h:mm:ss", "h:mm", "mm:ss")
TEMPERATURES = ("°C", "K", "°F")

# After "°" and "º" come what a degree sign turns into when a code page is mistaken.
_DEGREE = r"(?:(?:â?[°º˚ø¡∞\ufffd?*'^]|o|degrees?|deg\.?|grad|grados|degrés?)[ _-]?)"
_SPELLINGS = {
    "°C": rf"{_DEGREE}?(?:c|с|cel[sc]ius|centigrade)|c ?°",
    "°F": rf"{_DEGREE}?(?:f|fahrenheit)|f ?°",
    "K": rf"{_DEGREE}?(?:k|kelvins?)",
    "s": r"s|secs?|seconds?|sek|sekunden?|secondes?|seg|segundos?|secondi|сек|秒",
    "min": r"mins?|minut(?:es?|en|os?|i|y)|мин|分钟?",
    "h": r"h|hrs?|hours?|stunden?|heures?|horas?|ч",
    "ms": r"ms|msecs?|milliseconds?",
    "d": r"days?",
    "h:mm:ss": r"h+:m+(?:in)?:s+(?:[.,]\w+)?",
    "h:mm": r"h+:m+(?:in)?",
    "mm:ss": r"m+(?:in)?:s+(?:ec)?(?:[.,]\w+)?",
    "MPa": r"mpa|n/mm\^?2|n_?mm2",
    "kN": r"kn",
    "kNm": r"kn[ ·.*-]?m",
}
_KNOWN = {unit: re.compile(spelling) for unit, spelling in _SPELLINGS.items()}
_OTHER = re.compile(
    r"[kKMm]?(?:W|w|J|Pa|pa|g|Nm?|V|A)|GPa|[cm]?m(?:\^?[23])?|m?bar|[pk]si|kips?|lbf?|ppm|Hz|"
    r"(?:mol|vol)? ?%(?:RH)?|(?:[kKMm]?[WwJgN]|kgf|[cm]?m\d?|1|mol|°?C|K|[lL])/[\w^/²³ ]{1,10}"
)
_BRACKETS = re.compile(r"[(\[{<]([^()\[\]{}<>]{1,20})[)\]}>]")
_SEPARATOR = re.compile(r"[\s_,/.:-]+|(?=[°℃℉])")
_IN_CELL = re.compile(
    r"(.{0,30}\d)\s?([°º] ?[CF]|℃|℉|(?<=\s)[CFK]|min|sec|s|h|MPa|N/mm[2²]|kNm?)", re.DOTALL
)
_UNIT_IN_TEXT = re.compile(r"(?<![\w.'’/-])(?<!\d )[A-Za-z][A-Za-z/]*2?(?![\w'’-])")
_TIME_NAME = re.compile(
    r"(?<![^\W_])(?:time|times|timestamp|datetime|elapsed|runtime|clock|duration|\w*zeit|temps|"
    r"durée|heure|tiempo|tempo|hora|tijd|tid|aika|czas|[čcè]as|время|时间|時間)(?![^\W\d_])",
    re.IGNORECASE,
)


def unit_of(text: str) -> str:
    """The unit that the whole text spells, or nothing."""
    if len(text) > 24:
        return ""
    text = unicodedata.normalize("NFKC", text.replace("˚", "°")).strip("()[]{}<>\"' .")
    text = text.removeprefix("in ")
    folded = text.casefold()
    known = (unit for unit, spelling in _KNOWN.items() if spelling.fullmatch(folded))
    return next(known, text if _OTHER.fullmatch(text) else "")


def split_heading(heading: str) -> tuple[str, str, bool]:
    """A heading's name and unit, and whether the unit is sure: the F of TC_F may be a position."""
    heading = " ".join(heading[:200].split())
    for match in reversed(list(_BRACKETS.finditer(heading))):
        if unit := unit_of(match[1]):
            name = f"{heading[: match.start()].strip(' _,')} {heading[match.end() :].strip()}"
            return name.strip() or heading, unit, True
    if unit := unit_of(heading):
        # A lone letter is more often a name, as in the columns A, B, C or the force N.
        unit = unit if len(heading) > 1 or heading in "CKFsh" else ""
        return heading, unit, len(heading) > 1 and unit in TEMPERATURES
    for match in _SEPARATOR.finditer(heading, max(len(heading) - 24, 1)):
        name, ending = heading[: match.start()], heading[match.end() :]
        unit = unit_of(ending)
        if unit and not re.search(r"typ(e|o)?$", name, re.IGNORECASE):
            if len(ending) == 1 and ending not in "CKFckfshm%":
                break
            return name, unit, len(ending) > 1 and unit in TEMPERATURES
    joined = re.fullmatch(r"([Tt]emp(?:erature)?|[Tt]ime)([A-Z]\w*)", heading)
    if joined and (unit := unit_of(joined[2])) in (*TEMPERATURES, *MINUTES):
        return joined[1], unit, False
    return heading, "", False


def split_cell(cell: str) -> tuple[str, str]:
    """A cell such as "20.5 °C" as its number and its unit. Any other comes back whole."""
    if cell[-1:].isascii() and cell[-1:].isdigit() and not cell.endswith("mm2"):
        return cell, ""
    match = _IN_CELL.fullmatch(cell)
    return (match[1], unit_of(match[2])) if match else (cell, "")


def units_in(text: str) -> list[str]:
    """The words of a title or a footnote that may be units, as in "All loads in MN"."""
    text = unicodedata.normalize("NFKC", text[:1000])
    words = _UNIT_IN_TEXT.findall(text)
    # A lone letter is a unit only where the text says so.
    stated = re.findall(r"(?:\bin +|[(\[])([mNt])\b", text)
    if re.search(r"\bunits?\b", text, re.IGNORECASE):
        stated += [word for word in words if word in ("m", "N", "t")]
    return [word for word in words if len(word) > 1 and word.casefold() != "in"] + stated


def names_time(heading: str) -> bool:
    name, unit, _ = split_heading(heading)
    return unit not in TEMPERATURES and (name == "t" or bool(_TIME_NAME.search(name)))
