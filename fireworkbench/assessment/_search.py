"""The search along an ordered list of candidates for the first whose β is high enough."""

import math
from collections.abc import Callable

import numpy as np

_SCAN, _STRIDE = 7, 6


def first_that_holds(holds: Callable[[int], bool], low: int, high: int) -> int:
    """The first index above `low` that holds, given that `high` does."""
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def least_passing_index(
    beta: Callable[[int], float], aim: float, start: int, size: int, *, near: bool
) -> int | None:
    """The first index whose β reaches the `aim`, which may be known to lie `near` the `start`.

    More cover is not always safer, so if the last candidate falls short, the others are scanned.
    """
    stride = 1 if near else _STRIDE
    low = high = start
    while beta(high) < aim and high < size - 1:
        low, high, stride = high, min(high + stride, size - 1), 2 * stride
    if beta(high) < aim:
        high = max(np.linspace(0, size - 1, _SCAN).astype(int).tolist(), key=beta)
        if beta(high) < aim:
            beside = np.clip(high + np.array([-2, -1, 1, 2]) * size // (3 * _SCAN), 0, size - 1)
            high = max(beside.tolist(), key=beta)
        if beta(high) < aim:
            return None
        low, stride = high, _STRIDE
    while beta(low) >= aim:
        if low == 0:
            return 0
        low, high, stride = max(low - stride, 0), low, 2 * stride
    while high - low > 1:
        share = np.clip((aim - beta(low)) / (beta(high) - beta(low)), 0.1, 0.9)
        middle = min(math.ceil(low + share * (high - low)), high - 1)
        low, high = (low, middle) if beta(middle) >= aim else (middle, high)
    return high
