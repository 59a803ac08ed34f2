"""The whole distribution of a positive response from 4n + 1 runs: ME-MDRM.

Zhang and Pandey's maximum entropy multiplicative dimensional reduction method, as Gernay, Van
Coile, Elhami Khorasani and Hopkin use it in "Efficient uncertainty quantification method applied
to structural fire engineering computations".
"""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, numbers
from fireworkbench._errors import AnalysisError
from fireworkbench.reliability._distribution import floats
from fireworkbench.reliability._limit_state import agree
from fireworkbench.reliability._variables import Variables

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(5)
_WEIGHTS = _WEIGHTS / _WEIGHTS.sum()
_TERMS = 4
# Exponents times the deviation of ln y, so that the search does not depend on the scatter.
_EXPONENTS = (-0.6, -0.3, -0.1, 0.1, 0.3, 0.6)
_GRID = np.linspace(-10, 10, 801)  # ln y, in deviations from its mean


@dataclass(frozen=True, eq=False)
class MaximumEntropy:
    """The density exp(−λ₀ − Σ λ_k y^a_k) that has the fractional moments of the product form.

    `exponents` are the a_k. It is an approximation with no error estimate: the runs reach only
    2.86 deviations along each variable, and never move two at once.
    """

    mean: float
    cov: float
    exponents: tuple[float, ...]
    evaluations: int
    _logs: Array = field(repr=False)
    _density: Array = field(repr=False)  # of ln y

    @property
    def _below(self) -> Array:
        area = np.append(0, np.cumsum(self._density[1:] + self._density[:-1]))
        return area / area[-1]

    def _at(self, y: ArrayLike, table: Array, right: float) -> Any:
        logs = np.log(np.maximum(numbers("y", y), 1e-300))
        return np.interp(logs, self._logs, table, left=0, right=right)

    def pdf(self, y: ArrayLike) -> Any:
        """The probability density."""
        return self._at(y, self._density * np.exp(-self._logs), 0)

    def cdf(self, y: ArrayLike) -> Any:
        """The probability of a response below `y`."""
        return self._at(y, self._below, 1)

    def ppf(self, p: ArrayLike) -> Any:
        """The response that is undercut with probability `p`."""
        return np.exp(np.interp(numbers("p", p, 0, 1, strict=True), self._below, self._logs))


def _most_entropy(basis: Array) -> tuple[float, Array] | None:
    """Minimise λ₀ + Σ λ_k M(a_k) by Newton's method. `basis` is y^a_k − M(a_k), [grid, term].

    Gives the minimum and the probability of each grid point, or `None` if there is no minimum.
    """
    normal = np.exp(-(_GRID**2) / 2)
    # Powers of y are nearly parallel; these combinations of them are not.
    basis = basis @ np.linalg.inv(np.linalg.qr(np.sqrt(normal)[:, None] * basis, mode="r"))
    multipliers = np.zeros(_TERMS)

    def dual(trial: Array) -> tuple[float, Array]:
        power = -basis @ trial
        mass = np.exp(power - power.max())
        return float(power.max() + np.log(mass.sum())), mass / mass.sum()

    entropy, mass = dual(multipliers)
    for _ in range(200):
        miss = mass @ basis
        spread = (basis - miss).T @ (mass[:, None] * (basis - miss))
        step = np.linalg.lstsq(spread, miss)[0]
        if step @ miss < 1e-12 and np.abs(miss).max() < 1e-5:
            return entropy, mass
        for _ in range(40):
            trial = dual(multipliers + step)
            if trial[0] < entropy:
                break
            step = step / 2
        else:
            return None
        multipliers, (entropy, mass) = multipliers + step, trial
    return None


def _responses(
    function: Callable[..., ArrayLike], variables: Variables, u: Array, check: bool
) -> Array:
    """The function of all points at once, or of each alone if a single run gives something else."""

    def alone(rows: Any) -> Array:
        return np.concatenate([np.ravel(function(**variables.to_physical(u[[i]]))) for i in rows])

    y = floats(function(**variables.to_physical(u)))
    if not check or y.shape != (len(u),) or not np.isfinite(y).all():
        return y
    rows = [y.argmin(), y.argmax()]
    single = alone(rows)
    return y if single.size != 2 or agree(single, y[rows], y) else alone(range(len(u)))


def _runs(
    function: Callable[..., ArrayLike], variables: Variables, check: bool
) -> tuple[float, Array]:
    """ln y at the medians, and ln(y / y₀) as [variable, point]."""
    count = len(variables.names)
    moved = np.kron(np.eye(count), np.delete(_NODES, 2)[:, None])
    u = np.r_[np.zeros((1, count)), moved]
    y = _responses(function, variables, u, check)
    if y.shape != (4 * count + 1,):
        message = f"The function gave shape {y.shape}; it must give one number for each run."
        raise AnalysisError(message)
    if (bad := int((~(np.isfinite(y) & (y > 0))).sum())) > 0:
        raise AnalysisError(
            f"ME-MDRM needs a positive, finite response, which {bad} of its {y.size} runs lack."
        )
    return float(np.log(y[0])), np.insert(np.log(y[1:] / y[0]).reshape(count, 4), 2, 0, axis=1)


def maximum_entropy(
    function: Callable[..., ArrayLike],
    variables: Variables | Mapping[str, Any],
    *,
    check: bool = True,
) -> MaximumEntropy:
    """The distribution of `function`, which takes keyword arrays and is positive.

    Each variable takes five Gauss–Hermite points with the others at their medians, and the
    response is taken as a product: M(a) = y₀^(a(1−n)) Π_i Σ_j w_j y_ij^a. `check` repeats the
    lowest and the highest run alone, to see that the function works on arrays.
    """
    centre, cuts = _runs(
        function, variables if isinstance(variables, Variables) else Variables(variables), check
    )
    shifts = cuts @ _WEIGHTS
    centre, cuts = centre + shifts.sum(), cuts - shifts[:, None]
    sigma = float(np.sqrt((cuts**2 @ _WEIGHTS).sum()))
    if sigma < 1e-9:
        raise AnalysisError("The response has no scatter, so it has no density.")

    def moment(a: float) -> float:
        """Of y / exp(centre)."""
        return float(np.prod(np.exp(a * cuts) @ _WEIGHTS))

    fits = {}
    for scaled in itertools.combinations(_EXPONENTS, _TERMS):
        basis = np.exp(np.outer(_GRID, scaled)) - [moment(b / sigma) for b in scaled]
        if (fit := _most_entropy(basis)) is not None:
            fits[scaled] = fit
    if not fits:
        raise AnalysisError("ME-MDRM found no density with the moments of this response.")
    best = min(fits, key=lambda scaled: fits[scaled][0])
    logs = centre + sigma * _GRID
    return MaximumEntropy(
        float(np.exp(centre) * moment(1)),
        float(np.sqrt(max(moment(2) / moment(1) ** 2 - 1, 0))),
        tuple(b / sigma for b in best),
        4 * len(cuts) + 1,
        logs,
        fits[best][1] / (logs[1] - logs[0]),
    )
