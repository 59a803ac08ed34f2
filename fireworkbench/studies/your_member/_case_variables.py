"""The tables in which a user changes the random variables. Their defaults are the core's."""

import math
from collections.abc import Mapping
from typing import Any

from fireworkbench import cases, reliability
from fireworkbench._errors import InputError
from fireworkbench.cases import choice, quantity, rows

LABELS = {
    "permanent": "Permanent load",
    "imposed": "Imposed load",
    "model": "Resistance model factor",
    "fire_load": "Fire load",
    "cover": "Cover",
    "thickness": "Slab thickness",
    "bar_area": "Bar area",
    "bar_strength": "Bar strength",
    "concrete_strength": "Concrete strength",
    "steel_strength": "Steel strength",
    "protection": "Protection thickness",
    "conductivity": "Conductivity",
    "retention": "Hot bars, factor",
    "concrete_epsilon": "Hot concrete, ε",
    "steel_epsilon": "Hot steel, ε",
    "bar_epsilon": "Hot bars, ε",
}
_FAMILIES = ("normal", "lognormal", "gumbel", "gamma", "beta")


class Variable(cases.Case):
    """One random variable. If both `cov` and `sd` are given, their variances add."""

    variable: str = choice("permanent", "Variable", LABELS)
    distribution: str = choice("normal", "Distribution", {f: f.capitalize() for f in _FAMILIES})
    bias: float = quantity(1, "Mean over nominal", low=0.01, high=3, drag=(0.5, 1.5))
    cov: float = quantity(0, "Coefficient of variation", low=0, high=2, drag=(0, 0.5))
    sd: float = quantity(0, "Or standard deviation", low=0, high=1000, drag=(0, 0.2))

    def about(self, nominal: float) -> reliability.Distribution:
        """The distribution for this nominal value. A beta one spans three deviations each way."""
        mean = self.bias * nominal
        sd = math.hypot(self.cov * mean, self.sd)
        if self.distribution == "beta" and sd:
            return reliability.Beta(mean, sd=sd, low=max(mean - 3 * sd, 0.0), high=mean + 3 * sd)
        return reliability.distribution(self.distribution, mean, sd=sd)


def _row(name: str, family: str, bias: float = 1, cov: float = 0, sd: float = 0) -> Variable:
    return Variable(variable=name, distribution=family, bias=bias, cov=cov, sd=sd)


# A characteristic strength lies two standard deviations below the mean.
_CONCRETE = _row("concrete_strength", "lognormal", 1.429, 0.15)
_STEEL = _row("steel_strength", "lognormal", 1.163, 0.07)
_BARS = _row("bar_strength", "lognormal", 1.163, 0.07)
_COVER = _row("cover", "beta", sd=5)
_BAR_AREA = _row("bar_area", "normal", cov=0.02)

DEFAULTS = {
    "load_variables": (
        _row("permanent", "normal", cov=0.1),
        _row("imposed", "gamma", 0.2, 1.1),
        _row("model", "lognormal", cov=0.1),
    ),
    "fire_variables": (_row("fire_load", "gumbel", cov=0.3),),
    "slab_variables": (
        _COVER,
        _row("thickness", "normal", sd=5),
        _BAR_AREA,
        _BARS,
        _CONCRETE,
        _row("retention", "lognormal"),
    ),
    "steel_column_variables": (
        _row("protection", "lognormal", cov=0.2),
        _row("conductivity", "lognormal", cov=0.12),
        _STEEL,
    ),
    "rc_column_variables": (_COVER, _BAR_AREA, _BARS, _CONCRETE),
    "composite_column_variables": (
        _CONCRETE,
        _STEEL,
        _row("bar_strength", "lognormal", 1.12, sd=30),
        *(_row(f"{part}_epsilon", "normal", sd=1) for part in ("concrete", "steel", "bar")),
    ),
}


def table(field: str, label: str, help: str, when: Mapping[str, tuple[str, ...]]) -> Any:
    """The declaration of one of the `DEFAULTS`."""
    size = len(DEFAULTS[field])
    return rows(
        DEFAULTS[field],
        label,
        fewest=size,
        most=size,
        fixed=True,
        help=help,
        when=when,
        group="Random variables",
    )


def with_defaults(field: str, given: tuple[Variable, ...]) -> dict[str, tuple[Variable, Variable]]:
    """Each row of a table and its default, by name. A table must have all its rows."""
    by_name = {row.variable: row for row in given}
    for default in DEFAULTS[field]:
        if default.variable not in by_name:
            message = f"{field} has no row for {default.variable!r}; it must have one."
            raise InputError(message, field)
    return {default.variable: (by_name[default.variable], default) for default in DEFAULTS[field]}
