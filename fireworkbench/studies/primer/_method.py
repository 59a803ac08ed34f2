"""The primer's formulas: the exact β of R − S, and a limit state of products and sums."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from fireworkbench.reliability import Distribution


def exact_index(resistance: Distribution, load: Distribution) -> float:
    """β from P_f = ∫ F_R(s) f_S(s) ds, by quadrature over the narrower variable.

    The rarer of failure and survival is summed, in logarithms, so both tails stay accurate.
    """
    u = np.linspace(-36, 36, 7201)
    if load.sd <= resistance.sd:
        z = resistance.to_standard(load.from_standard(u))
    else:
        z = -load.to_standard(resistance.from_standard(u))
    side = 1 if z[u.size // 2] < 0 else -1
    logs = special.log_ndtr(side * z) - u**2 / 2
    log_rare = np.logaddexp.reduce(logs) + math.log((u[1] - u[0]) / math.sqrt(2 * math.pi))
    return float(-side * special.ndtri_exp(log_rare))


@dataclass(frozen=True)
class TableMargin:
    """g = the product of `resistance` − the product of `load_factors` × the sum of `loads`."""

    resistance: Sequence[str]
    loads: Sequence[str]
    load_factors: Sequence[str]

    def __call__(self, /, **x: Any) -> Any:
        factor = math.prod(x[name] for name in self.load_factors)
        load = factor * sum(x[name] for name in self.loads)
        return math.prod(x[name] for name in self.resistance) - load
