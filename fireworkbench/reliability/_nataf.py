"""Nataf's model: the correlation of normal variables that gives the physical ones theirs."""

import itertools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from fireworkbench import _checks
from fireworkbench._checks import Array
from fireworkbench._errors import InputError
from fireworkbench.reliability._distribution import Distribution, gauss_hermite
from fireworkbench.reliability._families import Normal
from fireworkbench.reliability._labels import labels_of


def _in_order(table: Array, rows: Any, columns: Any, names: list[str]) -> Array:
    """A labelled table as a matrix over all `names`. Those that it leaves out are independent."""
    if set(rows) != set(columns) or table.shape != (len(rows), len(rows)):
        message = "correlation must have the same variables in its rows and in its columns."
        raise InputError(message, "correlation")
    matrix = np.eye(len(names))
    matrix[np.ix_([*map(names.index, rows)], [*map(names.index, columns)])] = table
    return matrix


def _matrix(names: list[str], correlation: Any) -> Array:
    if isinstance(correlation, Mapping):
        matrix = np.eye(len(names))
        for pair, value in correlation.items():
            if not (isinstance(pair, tuple) and len(set(pair) & set(names)) == len(pair) == 2):
                message = f"correlation has the key {pair!r:.60}; it must be a pair of {names}."
                raise InputError(message, "correlation")
            i, j = map(names.index, pair)
            if correlation.get(pair[::-1], value) != value:
                raise InputError(f"correlation has two values for {pair}.", "correlation")
            matrix[i, j] = matrix[j, i] = _checks.number("correlation", value, -1, 1)
        return matrix
    matrix = _checks.numbers("correlation", correlation, -1 - 1e-12, 1 + 1e-12)
    rows = labels_of(correlation, "index", names, "correlation")
    columns = labels_of(correlation, "columns", names, "correlation")
    if rows or columns:
        matrix = _in_order(matrix, rows or columns, columns or rows, names)
    if matrix.shape != (len(names),) * 2:
        wanted = f"a {len(names)} by {len(names)} matrix, or pairs such as {{('R', 'S'): 0.5}}"
        message = f"correlation has shape {matrix.shape}; it must be {wanted}."
        raise InputError(message, "correlation")
    if not (np.allclose(matrix, matrix.T) and np.allclose(matrix.diagonal(), 1)):
        raise InputError("correlation must be symmetric, with 1 on its diagonal.", "correlation")
    return matrix


def _normal_correlation(first: Distribution, second: Distribution, rho: float, pair: str) -> float:
    from scipy.optimize import brentq

    if not all(0 < variable.sd < math.inf for variable in (first, second)):
        message = f"correlation of {pair} is {rho:g}; both need a finite sd above 0 for that."
        raise InputError(message, "correlation")
    z, w = gauss_hermite(64)
    z, w = z[np.abs(z) < 8], w[np.abs(z) < 8]
    x, y = first.from_standard(z), second.from_standard(z)
    x, y_mean = x - w @ x, w @ y
    scale = math.sqrt((w @ x**2) * (w @ (y - y_mean) ** 2))

    def physical(r: float) -> float:
        mixed = np.clip(r * z[:, None] + math.sqrt(1 - r * r) * z, -8, 8)
        return float((w * x) @ (second.from_standard(mixed) - y_mean) @ w / scale)

    low, high = physical(-1), physical(1)
    if not low + 1e-12 < rho < high - 1e-12:
        allowed = f"these distributions allow only above {low:.4g} and below {high:.4g}"
        raise InputError(f"correlation of {pair} is {rho:g}; {allowed}.", "correlation")
    if isinstance(first, Normal) and isinstance(second, Normal):
        return rho
    return brentq(lambda r: physical(r) - rho, -1, 1, xtol=1e-13)


def cholesky_factor(variables: Mapping[str, Distribution], correlation: Any) -> Array | None:
    """L such that L u has the right correlation, over the random variables; `None` if L = I."""
    names, marginals = list(variables), list(variables.values())
    physical, normal = _matrix(names, correlation), np.eye(len(names))
    for i, j in itertools.combinations(range(len(names)), 2):
        if physical[i, j]:
            pair = f"{names[i]} and {names[j]}"
            rho = _normal_correlation(marginals[i], marginals[j], physical[i, j], pair)
            normal[i, j] = normal[j, i] = rho
    if np.count_nonzero(normal) == len(names):
        return None
    random = np.array([marginal.sd != 0 for marginal in marginals])
    try:
        return np.linalg.cholesky(normal[random][:, random])
    except np.linalg.LinAlgError:
        message = "correlation is not positive definite: its coefficients contradict each other."
        raise InputError(message, "correlation") from None
