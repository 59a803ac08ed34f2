"""The linear equations of a time step, (C + K) x = b, at a cost nearly in proportion to the nodes.

C is diagonal and positive. K couples a node to at most four others: the one before it and the one
after it in its row, and one in each of the rows below and above. The method is conjugate gradients,
preconditioned by the modified incomplete Cholesky factorisation (Gustafsson, "A class of first
order factorization methods"). For a single row, as in a slab, that factorisation is exact.
"""

import math
from typing import Any

import numpy as np
from numba import njit

from fireworkbench._checks import Array
from fireworkbench.physics.heat._network import Network, Places

# Rows of the equations. The caller fills the first three: C, and the conductances to the node
# before and to the node below. There is one column more than there are nodes. It stays zero, and
# stands for a neighbour that does not exist.
OWN, TO_BEFORE, TO_BELOW, TO_ABOVE, DIAGONAL, INVERSE_PIVOT, PASSED_ON = range(7)
_RESIDUAL, _PRECONDITIONED, _DIRECTION, _PRODUCT = range(7, 11)
ROWS = 11
_MOST_ITERATIONS = 500

# The caller owns every array. Without reference counts a call costs nanoseconds, and without
# wrappers for Python an inner function compiles in half the time.
OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"contract", "nsz"},
    "_nrt": False,
    "no_cfunc_wrapper": True,
}
_INNER: dict[str, Any] = OPTIONS | {"no_cpython_wrapper": True}
compiled: Any = njit(**_INNER)
formula: Any = njit(forceinline=True, **_INNER)
unsigned: Any = np.uint64  # an unsigned index needs no check for counting from the end


@compiled
def complete(above: Places, rows: Array) -> None:
    """Fill the rest of the matrix from its first three rows."""
    for n in range(above.size):
        rows[TO_ABOVE, n] = to_above = rows[TO_BELOW, above[n]]
        along = rows[TO_BEFORE, n] + rows[TO_BEFORE, n + 1]
        rows[DIAGONAL, n] = rows[OWN, n] + along + rows[TO_BELOW, n] + to_above


@compiled
def factor(below: Places, rows: Array) -> None:
    """Find the pivots. They are sums of positive terms, so that no digits are lost."""
    passed_on = 0.0
    for n in range(below.size):
        onward = rows[TO_BEFORE, n + 1] + rows[TO_ABOVE, n]
        known = rows[OWN, n] + rows[TO_BELOW, n] * rows[PASSED_ON, below[n]]
        excess = known + rows[TO_BEFORE, n] * passed_on
        inverse = 1 / (excess + onward)
        passed_on = excess * inverse
        rows[INVERSE_PIVOT, n], rows[PASSED_ON, n] = inverse, passed_on


@compiled
def _precondition(below: Places, above: Places, rows: Array) -> tuple[float, float]:
    """Solve the factored equations for the residual r. Returns r·z and the largest |z|."""
    residual, z, inverse = rows[_RESIDUAL], rows[_PRECONDITIONED], rows[INVERSE_PIVOT]
    to_before, to_below, to_above = rows[TO_BEFORE], rows[TO_BELOW], rows[TO_ABOVE]
    last = product = largest = 0.0
    for n in range(below.size):
        known = (residual[n] + to_below[n] * z[below[n]]) * inverse[n]
        z[n] = last = known + (to_before[n] * inverse[n]) * last
    for back in range(below.size):
        n = unsigned(below.size - 1 - back)
        known = z[n] + to_above[n] * inverse[n] * z[above[n]]
        z[n] = last = known + (to_before[n + unsigned(1)] * inverse[n]) * last
        product += residual[n] * last
        largest = max(largest, abs(last))
    return product, largest


@compiled
def _multiply(below: Places, above: Places, rows: Array) -> float:
    """Multiply the direction p by the matrix A. Returns p·Ap."""
    p, product = rows[_DIRECTION], rows[_PRODUCT]
    before = total = 0.0
    for n in range(below.size):
        along = rows[TO_BEFORE, n] * before + rows[TO_BEFORE, n + 1] * p[n + 1]
        across = rows[TO_BELOW, n] * p[below[n]] + rows[TO_ABOVE, n] * p[above[n]]
        before = p[n]
        product[n] = value = rows[DIAGONAL, n] * before - along - across
        total += before * value
    return total


@compiled
def solve(network: Network, rows: Array, x: Array, share: float, small: float) -> bool:
    """Overwrite the right-hand side `x` with the solution. Returns whether it was found.

    The error that is left is about `small`, or the `share` of the largest |x| if that is more.
    The preconditioned residual measures it: with this factorisation, it tends to overstate it.
    """
    below, above = network.below, network.above
    residual, z = rows[_RESIDUAL], rows[_PRECONDITIONED]
    direction, product = rows[_DIRECTION], rows[_PRODUCT]
    for n in range(x.size):
        residual[n] = x[n]
    weighted, first_error = _precondition(below, above, rows)
    if not math.isfinite(weighted):
        return False
    if network.is_one_row or first_error <= small:
        for n in range(x.size):
            x[n] = z[n]
        return True
    for n in range(x.size):
        x[n], direction[n] = 0.0, z[n]
    for _ in range(_MOST_ITERATIONS):
        length = weighted / _multiply(below, above, rows)
        for n in range(x.size):
            x[n] += length * direction[n]
            residual[n] -= length * product[n]
        previous = weighted
        weighted, error = _precondition(below, above, rows)
        if error <= small or (error <= share * first_error and _exceeds(x, error / share)):
            # The factors have the row sums of the matrix, so this last part balances the heat.
            for n in range(x.size):
                x[n] += z[n]
            return True
        for n in range(x.size):
            direction[n] = z[n] + weighted / previous * direction[n]
    return False


@formula
def _exceeds(x: Array, size: float) -> bool:
    """Whether any |x| is as large as `size`."""
    count = 0
    for n in range(x.size):
        count += abs(x[n]) >= size
    return count > 0
