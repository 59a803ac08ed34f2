"""Calling a user's function on samples: on whole arrays if that is right, and else one by one."""

import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any, Literal

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import InputError, collect_notices
from fireworkbench._notice import Notice
from fireworkbench.reliability._variables import Variables, generator_for

Samples = Mapping[str, Array]
# How the function is called. In the second way, each constant is a plain number, as `range` needs.
Calling = Literal["arrays", "arrays and constants", "one by one"]

# What a function raises for a sample outside its domain, such as beyond the end of a table.
OUTSIDE_DOMAIN = (ValueError, ArithmeticError, IndexError)
_FAR_TRIALS = 12
_MOST_EXTREMES = 4  # variables whose lowest and highest samples a spot check takes


class NotElementwiseError(Exception):
    """The function gave one value for a sample in an array, and another for that sample alone."""


class LimitState:
    """A function of the variables."""

    def __init__(
        self, function: Callable[..., Any], variables: Variables, vectorised: bool | None
    ) -> None:
        self.function, self.variables = function, variables
        self.arguments, self.notices = _arguments(function, variables)
        self._stated = vectorised is not None
        self.calling: Calling | None = None
        if self._stated:
            self.calling = "arrays" if vectorised else "one by one"

    @property
    def needs_checks(self) -> bool:
        """Whether it is called on arrays without the user's word that this is right."""
        return not self._stated and self.calling != "one by one"

    @np.errstate(all="ignore")
    def __call__(self, x: Samples) -> Array:
        """g of each sample, as [sample] or [sample, output]."""
        if self.calling is None:
            self.prepare()
        return self._called(x, self.calling)

    def lenient(self, x: Samples) -> Array:
        """The same for samples far out, with NaN where the function raises an error."""
        self.prepare()
        with np.errstate(all="ignore"):
            return self._lenient(x, self.calling)

    def prepare(self) -> int:
        """Learn how the function must be called. This gives the number of trial evaluations."""
        if self.calling is not None:
            return 0
        ways: list[Calling] = ["arrays"]
        if self.variables.constants:
            ways.append("arrays and constants")
        trials = _Trials(self)
        self.calling = next((way for way in ways if trials.passed(way)), "one by one")
        return trials.evaluations

    def deciding_rows(self, x: Samples, g: Array) -> list[int]:
        """The samples with the lowest g, with g nearest to zero, and with extreme variables."""
        known = np.fmin(g, np.inf)  # NaN becomes infinite
        rows = {known.argmin() // g[0].size, np.abs(known, out=known).argmin() // g[0].size}
        for name in self.variables.names[:_MOST_EXTREMES]:
            rows |= {x[name].argmin(), x[name].argmax()}
        return sorted(map(int, rows))

    def spot_check(self, x: Samples, g: Array) -> int:
        """Call the function on each deciding sample alone, and compare with `g`.

        This gives the number of calls, or raises `NotElementwiseError`.
        """
        rows = self.deciding_rows(x, g)
        with np.errstate(all="ignore"), collect_notices():
            if not self._agree(x, g, rows, self.calling):
                raise NotElementwiseError
        return len(rows)

    def is_exact(self, x: Samples, g: Array, rows: list[int]) -> bool:
        """Whether single calls give exactly `g`. If not, the slower `spot_check` must decide."""
        try:
            return all(self(_rows(x, [row])).tobytes() == g[row].tobytes() for row in rows)
        except OUTSIDE_DOMAIN:
            return False

    def error_at(self, x: Samples) -> Exception | None:
        """What the function raises for these samples."""
        try:
            self(x)
        except OUTSIDE_DOMAIN as error:
            return error
        return None

    def _agree(self, x: Samples, g: Array, rows: Any, calling: Calling | None) -> bool:
        """Whether single calls give `g`, but for a solver's noise."""
        alone = [self._lenient(_rows(x, [row]), calling)[0] for row in rows]
        if any(np.shape(value) != g.shape[1:] for value in alone):
            return True  # as from `np.squeeze`; nothing can be compared
        return agree(np.array(alone), g[rows], g[:256])

    def _lenient(self, x: Samples, calling: Calling | None) -> Array:
        try:
            # Copies, because the function may overwrite its arguments before it raises.
            return self._called({name: x[name].copy() for name in x}, calling)
        except OUTSIDE_DOMAIN as error:
            if isinstance(error, InputError) and error.field == "limit_state":
                raise
        count = len(x[self.variables.names[0]])
        if count == 1:
            return np.full(1, np.nan)
        halves = slice(count // 2), slice(count // 2, None)
        parts = [self._lenient(_rows(x, half), calling) for half in halves]
        outputs = max(part.shape[1:] for part in parts)
        return np.concatenate([np.resize(part, (len(part), *outputs)) for part in parts])

    def _called(self, x: Samples, calling: Calling | None) -> Array:
        if calling == "one by one":
            return self._one_by_one(x)
        count = len(x[self.variables.names[0]])
        given = x if calling == "arrays" else {**x, **self.variables.constants}
        if len(self.arguments) < len(given):
            given = {name: given[name] for name in self.arguments}
        g = _as_margin(self.function(**given))
        if g.ndim == 0 and count == 1:
            return g.reshape(1)
        if g.shape[:1] != (count,):
            message = f"limit_state gave shape {g.shape} for {count} samples; each needs one."
            raise InputError(message, "limit_state")
        return g

    def _one_by_one(self, x: Samples) -> Array:
        margins = []
        for row in zip(*(values.tolist() for values in x.values()), strict=True):
            sample = dict(zip(x, row, strict=True)) | self.variables.constants
            try:
                margins.append(self.function(**{name: sample[name] for name in self.arguments}))
            except ArithmeticError:
                margins.append(math.nan)
            except ValueError as error:
                # Where NumPy gives NaN, `math` raises one of these, by Python's version.
                if not str(error).startswith(("math domain error", "expected a")):
                    raise
                margins.append(math.nan)
        return _as_margin(margins)


class _Trials:
    """Whether g of an array equals g of each sample. `R - np.max([G, Q])` runs, but is wrong."""

    def __init__(self, limit_state: LimitState) -> None:
        self.limit_state, self.evaluations = limit_state, 0

    def passed(self, calling: Calling) -> bool:
        with np.errstate(all="ignore"), collect_notices():
            try:
                return self._near_the_medians(calling) and self._far_out(calling)
            except (TypeError, ValueError, AttributeError, IndexError) as error:
                if isinstance(error, InputError) and error.field != "limit_state":
                    raise
                return False

    def _near_the_medians(self, calling: Calling) -> bool:
        variables = self.limit_state.variables
        u = np.outer([-0.6, 0.1, 0.5], np.resize([1.0, -0.8, 0.7], len(variables.names)))
        self.evaluations += 3
        g = self.limit_state._called(variables.to_physical(u), calling)
        self.evaluations += 2
        return self.limit_state._agree(variables.to_physical(u), g, [0, 2], calling)

    def _far_out(self, calling: Calling) -> bool:
        variables = self.limit_state.variables
        half = 2.5 * generator_for(0).standard_normal((_FAR_TRIALS // 2, len(variables.names)))
        x = variables.to_physical(np.vstack([half, -half]))
        self.evaluations += 2 * _FAR_TRIALS
        g = self.limit_state._lenient(x, calling)
        return self.limit_state._agree(x, g, np.arange(_FAR_TRIALS), calling)


def agree(alone: Array, together: Array, ordinary: Array) -> bool:
    """Whether two results are equal, within a small part of the scatter of `ordinary` ones."""
    finite = ordinary[np.isfinite(ordinary)]
    scatter = np.median(np.abs(finite - np.median(finite))) if finite.size else 0.0
    return np.allclose(alone, together, rtol=1e-9, atol=5e-4 * scatter, equal_nan=True)


def _rows(x: Samples, rows: Any) -> dict[str, Array]:
    return {name: values[rows] for name, values in x.items()}


def _arguments(
    function: Callable[..., Any], variables: Variables
) -> tuple[tuple[str, ...], tuple[Notice, ...]]:
    """The variables that the function takes, and a notice of those that it does not take."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return tuple(variables), ()
    named = [p.name for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
    for p in parameters:
        needed = p.default is p.empty and p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)
        if needed and not (p.name in named and p.name in variables):
            allowed = f"it is called with the keywords {', '.join(variables)}"
            raise InputError(f"limit_state needs {p.name!r}, but {allowed}.", "limit_state")
    unused = [name for name in variables if name not in named]
    left_at_default = [name for name in named if name not in variables]
    takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters)
    arguments = tuple(name for name in variables if takes_all or name in named)
    code = "limit_state.unused_variable"
    if unused and left_at_default:
        text = (
            f"The limit state has no argument named {' or '.join(unused)}, and it uses the "
            f"default value of {' and '.join(left_at_default)}. Check the spelling of the names."
        )
        return arguments, (Notice(text, code),)
    if unused and not takes_all:
        text = f"The limit state has no argument named {' or '.join(unused)}, so that is left out."
        return arguments, (Notice(text, code, "assumption"),)
    return arguments, ()


def _as_margin(returned: Any) -> Array:
    if type(returned) is np.ndarray and returned.dtype == np.float64:
        return returned
    g = np.asarray(returned)
    if g.dtype.kind not in "fiuc":
        wanted = "it must give a margin such as R − S, which is below 0 at failure"
        raise InputError(f"limit_state gave {returned!r:.60}; {wanted}.", "limit_state")
    no_value = np.ma.getmask(returned) | (g.imag != 0)
    return np.where(no_value, np.nan, g.real).astype(np.float64, copy=False)
