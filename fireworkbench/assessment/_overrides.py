"""The user's own variables, in place of the defaults."""

import difflib
from collections.abc import Mapping
from typing import Any

from fireworkbench._errors import InputError
from fireworkbench.reliability import RandomVariable


def is_relative(given: object) -> bool:
    """Whether a variable is given as a function of its nominal value."""
    return callable(given) and not hasattr(given, "pdf")


def without_functions(variables: Mapping[str, Any]) -> dict[str, Any]:
    """A record of what was given that can be pickled, which a lambda cannot."""
    return {name: _was_relative if is_relative(x) else x for name, x in variables.items()}


def _was_relative(nominal: float) -> float:
    raise InputError("This variable was given as a function, which is not kept.", "variables")


def with_overrides(
    rows: Mapping[str, RandomVariable],
    variables: Mapping[str, Any] | None,
    nominal: Mapping[str, float | None] | None = None,
) -> dict[str, RandomVariable]:
    """`rows`, with those that `variables` names replaced.

    A value is a distribution, a number, a whole row, or a function that makes one of these from
    the variable's nominal value. `nominal` has those values, and may name more variables than
    `rows` does. Without it, the nominal value is the default's mean.
    """
    if variables is None:
        return dict(rows)
    if not isinstance(variables, Mapping):
        wanted = 'distributions by name, such as {"permanent": Normal(900, cov=0.05)}'
        raise InputError(f"variables is {variables!r:.60}; it must be {wanted}.", "variables")
    nominal = {name: row.mean for name, row in rows.items()} | dict(nominal or {})
    changed = dict(rows)
    for name, given in variables.items():
        if name not in nominal:
            raise InputError(_unknown(name, list(nominal)), "variables")
        if is_relative(given):
            given = given(nominal[name])
        if isinstance(given, RandomVariable):
            parts = given.label, given.unit, given.distribution, given.source
        elif name in rows:
            parts = rows[name].label, rows[name].unit, given, "As entered"
        else:
            label = name.replace("_", " ").replace(".", " ").capitalize()
            parts = label, "", given, "As entered"
        changed[name] = RandomVariable(name, *parts)
    return changed


def _unknown(name: object, known: list[str]) -> str:
    nearest = difflib.get_close_matches(str(name), known, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return f"There is no variable {name!r:.60} here.{hint} The names are: {', '.join(known)}."
