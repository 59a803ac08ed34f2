"""Plain text that reads as notation: "γ_R" and "M_Ed,fi" get their subscripts when shown.

Results hold plain text only. It is escaped before any markup is added, so that nothing a user
typed or uploaded can become markup.
"""

import html
import math
import re

# One letter standing alone, so that names such as "ULT_1" or "fire_load" are left as they are.
_SUBSCRIPT = re.compile(r"(?<![A-Za-z_])([A-Za-zΑ-Ωα-ω])_([A-Za-z0-9]+(?:,[A-Za-z0-9]+)*)(?![\w])")
_POWERED = re.compile(r"(?<=[A-Za-z0-9])(?=[²³⁴])")
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _subscripts(text: str, template: str) -> str:
    # Python counts "²" as part of a word, which would hide the end of "V_R²".
    return "".join(_SUBSCRIPT.sub(template, part) for part in _POWERED.split(text))


def to_html(text: str) -> str:
    """Escaped HTML with subscripts."""
    return _subscripts(html.escape(text), r"\1<sub>\2</sub>").replace("^½", "<sup>½</sup>")


def to_mathtext(text: str) -> str:
    """Matplotlib text with subscripts."""
    text = _subscripts(text.replace("$", r"\$"), r"\1$_\\mathregular{\2}$")
    return text.replace("^½", "$^{1/2}$")


def figures(value: float, digits: int = 4) -> str:
    """A number to `digits` significant figures, as "0.0155", "6390" or "4.2×10⁻⁵"."""
    if value == 0:
        return "0"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    mantissa, power = f"{value:.{digits - 1}e}".split("e")
    if -3 <= int(power) < 7:
        text = f"{value:.{max(digits - 1 - int(power), 0)}f}"
    else:
        text = mantissa + "×10" + str(int(power)).translate(_SUPERSCRIPT)
    return text.replace("-", "−")


def with_unit(label: str, unit: str) -> str:
    """A heading such as "Time (min)"."""
    return f"{label} ({unit})" if unit else label
