"""What the methods give: a probability, and how far to trust it."""

import html
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Self

import numpy as np
from scipy import special

from fireworkbench._checks import Array
from fireworkbench._notation import figures, to_html
from fireworkbench._notice import Notice
from fireworkbench.reliability._statistics import Z95, binomial_interval

ZERO_MARGIN = "limit_state.zero_margin"


@dataclass(frozen=True, kw_only=True)
class Reliability:
    """A failure probability `pf` and its index `beta`, from `evaluations` of the limit state."""

    method: str
    pf: float
    beta: float
    evaluations: int
    notices: tuple[str, ...] = ()

    def _numbers(self) -> str:
        return f"P_f = {figures(self.pf)}, β = {figures(self.beta)}"

    def _lines(self) -> list[str]:
        cost = f"{self.method}, {self.evaluations:,} evaluations"
        return [f"{self._numbers()} ({cost}).", *self.notices]

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        first, *rest = map(to_html, self._lines())
        return f"<p><b>{first}</b></p>" + "".join(f"<p>{line}</p>" for line in rest)


def zero_margin(zero: float, failure: float) -> list[Notice]:
    """A notice, if the probability of g = 0 is not small beside that of g < 0."""
    if not zero > 0.02 * failure:
        return []
    text = (
        "The limit state is exactly 0 for some samples. They count as safe, because failure is "
        f"g < 0. If they are failures, the answer is P(g ≤ 0) = {figures(zero + failure, 3)}: "
        "write the limit state so that it is below 0 for them."
    )
    return [Notice(text, ZERO_MARGIN, "withhold")]


@dataclass(frozen=True, kw_only=True)
class FormResult(Reliability):
    """A design point: `design_point` in the variables' units, and `u` in standard space.

    `alpha` = u / β is negative for a resistance and positive for a load. For correlated
    variables it belongs to the independent ones, and so depends on their order. `kink` says that
    the point is a corner of the limit state, where no one tangent plane exists.
    """

    design_point: Mapping[str, float]
    alpha: Mapping[str, float]
    u: Array = field(compare=False)
    iterations: int
    kink: bool = False

    def _repr_html_(self) -> str:
        rows = "".join(
            f"<tr><td>{html.escape(name)}</td><td>{figures(self.design_point[name])}</td>"
            f"<td>{figures(round(alpha, 6), 3)}</td></tr>"
            for name, alpha in self.alpha.items()
        )
        head = "<tr><th>Variable</th><th>Design point</th><th>α</th></tr>"
        return f"{super()._repr_html_()}<table>{head}{rows}</table>"


@dataclass(frozen=True, kw_only=True)
class SormResult(Reliability):
    """`pf` is Guo and Jeffers' Eq. 2, and `pf_breitung` is Breitung's formula.

    A curvature is positive where the limit state bends into the failure region. `directions`
    holds the principal direction of each in standard space, one to a row.
    """

    pf_breitung: float
    curvatures: tuple[float, ...]
    directions: Array = field(compare=False, repr=False)
    form: FormResult = field(repr=False)

    @property
    def beta_breitung(self) -> float:
        return float(-special.ndtri(self.pf_breitung))


@dataclass(frozen=True, kw_only=True)
class SampledResult(Reliability):
    """An estimate with `interval`, the 95 % bounds of `pf`, and its coefficient of variation.

    If no sample failed, `bound` is "upper" and `pf` is the upper bound, never 0. If all failed,
    it is "lower". `samples` and `margins` hold the variables and g, if they were asked for.
    """

    interval: tuple[float, float]
    cov: float
    seed: int
    failures: int
    bound: Literal["upper", "lower"] | None = None
    samples: Mapping[str, Array] | None = field(default=None, compare=False, repr=False)
    margins: Array | None = field(default=None, compare=False, repr=False)

    @property
    def beta_interval(self) -> tuple[float, float]:
        """The 95 % bounds of β."""
        high, low = -special.ndtri(self.interval)
        return float(low), float(high)

    def _numbers(self) -> str:
        if self.bound:
            first, second = "<>" if self.bound == "upper" else "><"
            return f"P_f {first} {figures(self.pf)}, β {second} {figures(self.beta)}"
        low, high = (figures(bound, 3) for bound in self.interval)
        return f"P_f = {figures(self.pf)} (95 %: {low} to {high}), β = {figures(self.beta)}"

    @classmethod
    def _counted(cls, failures: int, n: int, seed: int, method: str, zeros: int = 0) -> Self:
        interval = binomial_interval(failures, n)
        pf, notices = failures / n, zero_margin(zeros / n, failures / n)
        bound: Literal["upper", "lower"] | None = None
        if failures == 0:
            pf, bound = interval[1], "upper"
            text = f"No sample of {n:,} failed, so P_f is given as its 95 % upper bound."
            notices.append(Notice(text, "sampling.none_failed"))
        elif failures == n:
            pf, bound = interval[0], "lower"
            text = f"Every sample of {n:,} failed, so P_f is given as its 95 % lower bound."
            notices.append(Notice(text, "sampling.all_failed"))
        return cls(
            method=method,
            pf=pf,
            beta=0.0 - float(special.ndtri(pf)),
            evaluations=n,
            notices=tuple(notices),
            interval=interval,
            cov=math.sqrt((1 - pf) / failures) if failures else math.inf,
            seed=seed,
            failures=failures,
            bound=bound,
        )


def log_interval(p: float, cov: float, quantile: float = Z95) -> tuple[float, float]:
    """95 % bounds of a weighted estimate, whose scatter is skewed like a lognormal's."""
    factor = math.exp(quantile * math.sqrt(math.log1p(cov**2)))
    return p / factor, min(p * factor, 1.0)


@dataclass(frozen=True)
class SampledCurve:
    """One `SampledResult` for each output of a limit state, all from the same samples."""

    points: Sequence[SampledResult]

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, index: int) -> SampledResult:
        return self.points[index]

    def __iter__(self) -> Iterator[SampledResult]:
        return iter(self.points)

    @property
    def evaluations(self) -> int:
        return self.points[0].evaluations

    @property
    def pf(self) -> Array:
        """At a point where no sample failed, or all did, this is a bound: see `bound`."""
        return np.array([point.pf for point in self.points])

    @property
    def beta(self) -> Array:
        return np.array([point.beta for point in self.points])

    @property
    def interval(self) -> Array:
        """The 95 % bounds of `pf`, as [low or high, point]."""
        return np.array([point.interval for point in self.points]).T

    @property
    def bound(self) -> tuple[str | None, ...]:
        return tuple(point.bound for point in self.points)
