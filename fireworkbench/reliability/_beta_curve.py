"""The reliability index with its 95 % interval: at one time, and against time."""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from scipy import special

from fireworkbench._checks import Array
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench.reliability._results import Reliability


@dataclass(frozen=True)
class BetaPoint:
    """An estimate of β, and the `interval` (low, high) that holds the true β with 95 % confidence.

    `beta` is None where there is no estimate, as when no sample failed. The interval then holds
    what is known: (3.4, inf) means "above 3.4". The default interval says that nothing is known
    of the error, as for FORM or a first rough estimate. An exact β has the interval (β, β).
    """

    beta: float | None
    interval: tuple[float, float] = (-math.inf, math.inf)

    def __post_init__(self) -> None:
        low, high = self.interval
        if not low <= high or (self.beta is not None and math.isnan(self.beta)):
            raise AnalysisError("The reliability index could not be computed for these inputs.")

    @classmethod
    def of(cls, result: Reliability) -> Self:
        """The point for a result of any method. Only sampling gives an interval."""
        interval = getattr(result, "beta_interval", (-math.inf, math.inf))
        is_bound = getattr(result, "bound", None) is not None
        return cls(None if is_bound else result.beta, interval)

    @property
    def pf(self) -> float | None:
        """The probability of failure, Φ(−β)."""
        return None if self.beta is None else float(special.ndtr(-self.beta))

    @property
    def pf_interval(self) -> tuple[float, float]:
        """The 95 % bounds of `pf`, as (low, high)."""
        low, high = self.interval
        return float(special.ndtr(-high)), float(special.ndtr(-low))

    @property
    def error(self) -> float:
        """The distance from β to the further end of its interval. It is inf if there is no β."""
        if self.beta is None:
            return math.inf
        return max(abs(end - self.beta) for end in self.interval)

    def against(self, target: float) -> Literal["pass", "fail", "withheld"]:
        """The verdict. It is a pass or a fail only if the whole interval is on one side."""
        low, high = self.interval
        if low >= target:
            return "pass"
        return "fail" if high < target else "withheld"


@dataclass(frozen=True, eq=False)
class BetaCurve:
    """One `BetaPoint` for each of `times` (min), for failure at or before that time."""

    times: Array
    points: tuple[BetaPoint, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "times", np.array(self.times, dtype=np.float64, ndmin=1))
        object.__setattr__(self, "points", tuple(self.points))
        if self.times.shape != (len(self.points),):
            counts = f"There are {self.times.size} times and {len(self.points)} points."
            raise InputError(f"{counts} Give one point for each time.", "points")

    def at(self, time: float) -> BetaPoint:
        """The point at one of `times`."""
        found = np.flatnonzero(np.isclose(self.times, time, rtol=1e-9, atol=0))
        if not found.size:
            message = f"The curve has no point at {time:g} min. Choose one of its times."
            raise InputError(message, "time")
        return self.points[found[0]]

    @property
    def beta(self) -> Array:
        """β at each time. It is NaN, which a plot shows as a gap, where there is no estimate."""
        return np.array([np.nan if point.beta is None else point.beta for point in self.points])

    @property
    def pf(self) -> Array:
        """The probability of failure by each time. It is NaN where there is no estimate."""
        return special.ndtr(-self.beta)

    @property
    def interval(self) -> Array:
        """The 95 % bounds of β, as [low or high, time]."""
        return np.array([point.interval for point in self.points]).T
