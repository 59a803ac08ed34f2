"""Text for a console whose code page may lack the symbols of the field."""

import re
import unicodedata

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_POWER = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SIGNS = {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”", '"'),
    "×": "x",
    "·": ".",
    "≤": "<=",
    "≥": ">=",
    "±": "+/-",
    "≈": "~",
    "→": "->",
    "√": "sqrt",
    "∞": "inf",
    "°": "deg",
    "½": "1/2",
    "…": "...",
}


def _spelt(letter: str) -> str:
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK"):
        word = name.split()[-1].replace("LAMDA", "LAMBDA")
        return word.title() if letter.isupper() else word.lower()
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _SIGNS.get(letter) or bare or letter.encode("ascii", "backslashreplace").decode()


def for_console(text: str, encoding: str | None) -> str:
    """Text that keeps its meaning in any encoding: "β = 4×10⁻⁵" may become "beta = 4x10^-5"."""

    def fits(part: str) -> bool:
        return part.encode(encoding or "utf-8", "ignore").decode(encoding or "utf-8") == part

    def power(found: re.Match[str]) -> str:
        return found[0] if fits(found[0]) else "^" + unicodedata.normalize("NFKC", found[0])

    text = _CONTROL.sub(" ", text)  # a member's name must not steer the terminal
    if fits(text):
        return text
    return "".join(c if c.isascii() or fits(c) else _spelt(c) for c in _POWER.sub(power, text))
