"""From the rows that a user has changed to the `variables` of the core."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from fireworkbench.reliability import Distribution, RandomVariable, distribution
from fireworkbench.studies.your_member._case_variables import LABELS, Variable

# The core's names, where they differ from those of the tables.
CORE_NAMES = {
    "model": "resistance_model",
    "bar_area": "bar_area_factor",
    "steel_strength": "yield_strength",
    "protection": "protection.thickness",
    "conductivity": "protection.conductivity_factor",
}
_STORAGE_BIAS, _STORAGE_COV = 0.5, 0.7
# The loads and the bar area are factors, so their standard deviation is a share of the nominal.
_FACTORS = ("permanent", "imposed", "bar_area")


def for_storage(row: Variable, default: Variable) -> Variable:
    """The row of the imposed load, with the statistics of storage where it has an office's."""
    return row.replace(
        bias=_STORAGE_BIAS if row.bias == default.bias else row.bias,
        cov=_STORAGE_COV if row.cov == default.cov else row.cov,
    )


def _in_proportion(row: Variable, unit: float | None) -> Callable[[float], Distribution | float]:
    """The row about any nominal value. Its standard deviation is in terms of `unit`, if given."""

    def about(nominal: float) -> Distribution | float:
        if unit is None:
            return row.about(nominal)
        cov = math.hypot(row.cov, row.sd / (row.bias * unit))
        return distribution(row.distribution, row.bias * nominal, cov=cov) if nominal else 0.0

    return about


def _beyond_the_law(
    pairs: list[tuple[Variable, Variable, float]], nominal: float, unit: str
) -> RandomVariable:
    """A variable whose default mean and scatter a law already includes. Only the rest is added.

    `pairs` hold a row, its default and its nominal value. Several of them multiply.
    """
    mean, variance = nominal, 0.0
    for row, default, own_nominal in pairs:
        mean *= row.bias / default.bias
        variance += max(row.about(own_nominal).cov ** 2 - default.about(own_nominal).cov ** 2, 0)
    row = pairs[0][0]
    found = distribution(row.distribution, mean, cov=math.sqrt(variance))
    source = "As entered, less what the law of the hot material already includes"
    return RandomVariable(row.variable, LABELS[row.variable], unit, found, source)


def overrides(
    pairs: Mapping[str, tuple[Variable, Variable]], nominal: Mapping[str, float], *, spray: bool
) -> dict[str, Any]:
    """The core's variables for the rows that differ from their defaults.

    `pairs` hold each row with its default, and `nominal` has the value in which its row is stated.
    """
    found: dict[str, Any] = {}
    for name, (row, default) in pairs.items():
        if row == default:
            continue
        core = CORE_NAMES.get(name, name)
        if name in ("bar_strength", "retention"):
            parts = [(*pairs[n], nominal[n]) for n in ("bar_strength", "retention") if n in pairs]
            found["bar_strength"] = _beyond_the_law(parts, nominal["bar_strength"], "MPa")
        elif name == "steel_strength":
            found[core] = _beyond_the_law([(row, default, nominal[name])], nominal[name], "MPa")
        elif name == "conductivity" and spray:
            found[core] = _beyond_the_law([(row, default, nominal[name])], 1.0, "")
        elif name in (*_FACTORS, "conductivity", "fire_load"):
            found[core] = _in_proportion(row, nominal[name])
        else:
            found[core] = _in_proportion(row, None)
    return found
