"""A limit state with its random variables, and what every method does with one."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError, InputError, warn_validity
from fireworkbench._notice import of_weight
from fireworkbench.reliability._limit_state import (
    OUTSIDE_DOMAIN,
    LimitState,
    NotElementwiseError,
    Samples,
)
from fireworkbench.reliability._results import Reliability
from fireworkbench.reliability._variables import Variables

Margin = Callable[[Array], Array]  # g at points [point, variable] of standard space
_Method = TypeVar("_Method", bound=Callable[..., Any])


class Problem:
    """A limit state g and its variables. Failure is g < 0.

    `limit_state` is called with one keyword array for each variable. A function written for
    single numbers works too, more slowly. Trial evaluations tell which kind it is, and each
    sampling method compares single calls with its deciding samples. `vectorised` states the kind,
    and turns both checks off. `variables` and `correlation` are as for `Variables`.
    """

    def __init__(
        self,
        limit_state: Callable[..., Any],
        variables: Mapping[str, Any],
        correlation: Any = None,
        *,
        vectorised: bool | None = None,
    ) -> None:
        if not callable(limit_state):
            message = f"limit_state is {limit_state!r:.60}; it must be a function of the variables."
            raise InputError(message, "limit_state")
        if not isinstance(variables, Variables) or correlation is not None:
            variables = Variables(variables, correlation)
        if not variables.names:
            raise InputError("variables holds no random variable; it needs one.", "variables")
        self.variables: Variables = variables
        self._g = LimitState(limit_state, variables, vectorised)
        for notice in of_weight(self._g.notices, "caution"):
            warn_validity(notice)

    @property
    def limit_state(self) -> Callable[..., Any]:
        """The function, as it was given."""
        return self._g.function

    def __repr__(self) -> str:
        return f"Problem({getattr(self.limit_state, '__name__', 'g')}, {self.variables})"

    def margin(self, u: ArrayLike) -> Array:
        """g at the points `u[..., variable]` of standard space. A NaN is an `AnalysisError`."""
        u = self.variables._points(u)
        rows = u.reshape(-1, u.shape[-1])
        g = self._g(self.variables._physical(rows))
        self._require_numbers(g, lambda: self.variables.to_physical(rows))
        return g.reshape(u.shape[:-1] + g.shape[1:])

    @property
    def _dimension(self) -> int:
        return len(self.variables.names)

    def _lenient(self, u: Array) -> Array:
        """One g for each point of a search, which may stray to where g has no value."""
        try:
            g = self._g(self.variables._physical(u))
        except OUTSIDE_DOMAIN:
            self.margin(np.zeros(self._dimension))  # An error at the medians too is the user's own.
            g = self._g.lenient(self.variables._physical(u))
        return g if g.ndim == 1 else self._single(g)

    def _spot_check(self, u: Array, g: Array) -> int:
        """`LimitState.spot_check` for points of standard space."""
        return self._g.spot_check(self.variables.to_physical(u), g) if self._g.needs_checks else 0

    @staticmethod
    def _single(g: Array) -> Array:
        if g.size != len(g):
            message = f"limit_state gives {g[0].size} values a sample; this method needs one."
            raise InputError(message, "limit_state")
        return g.reshape(-1)

    def _require_numbers(self, g: Array, values: Callable[[], Samples]) -> None:
        """`values` gives the samples afresh, since the limit state may have overwritten them."""
        if g.size and np.isnan(g.min()):
            row = np.argwhere(np.isnan(g))[0, 0]
            raise self._no_value({name: x[[row]] for name, x in values().items()})

    def _no_value(self, sample: Samples) -> AnalysisError:
        values = ", ".join(f"{name} = {x[0]:.6g}" for name, x in sample.items())
        message = f"The limit state is NaN (not a number) for the sample {values:.600}."
        if (error := self._g.error_at(sample)) is not None:
            message = (
                f"The limit state has no value for the sample {values:.600}. It raises this "
                f"{type(error).__name__}: {str(error).rstrip('.'):.300}."
            )
        return AnalysisError(f"{message} That sample can be counted neither as safe nor as failed.")


def require_problem(problem: Any) -> None:
    if not isinstance(problem, Problem):
        message = f"problem is {problem!r:.60}; it must be a Problem(limit_state, variables)."
        raise InputError(message, "problem")


def method(run: _Method) -> _Method:
    """Decorate a reliability method, whose first argument is the problem.

    If a spot check fails, the method starts again and calls the limit state one sample at a time.
    The result gets the problem's own notices, and its other notices go out as warnings.
    """

    @wraps(run)
    def checked(problem: Problem, *arguments: Any, **options: Any) -> Reliability:
        require_problem(problem)
        try:
            result = run(problem, *arguments, **options)
        except NotElementwiseError:
            problem._g.calling = "one by one"
            result = run(problem, *arguments, **options)
        own = [notice for notice in result.notices if notice not in problem._g.notices]
        for notice in own:
            warn_validity(notice)
        if problem._g.notices:
            result = replace(result, notices=(*problem._g.notices, *own))
        return result

    return cast(_Method, checked)
