"""The random variables: the paper's Table 1 and its section 2."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fireworkbench import reliability
from fireworkbench._checks import Array
from fireworkbench.reliability import Distribution, Gamma, distribution
from fireworkbench.studies.rc_column._case import PAPER, ColumnInFire

KSI = 6.895  # MPa
LIVE_LOAD_COV = 0.65
PROFESSIONAL_COV = 0.06
PROFESSIONAL_BIAS = {"cold": 1.02, "heated": 1.09}
_LOAD_VARIABLES = ("dead_load_factor", "live_load_factor", "fire_factor")
_ROOTS, _ROOT_STEP = 8192, 1e-3  # to 67 times the mean live load, which is β = 17


@dataclass(frozen=True)
class RandomVariable:
    """One row as the paper prints it. `bias` is the mean over the nominal value."""

    label: str
    kind: str
    nominal: float
    bias: float
    cov: float
    unit: str = ""

    @property
    def mean(self) -> float:
        return self.bias * self.nominal

    def distribution(self) -> Distribution:
        return distribution(self.kind, self.mean, cov=self.cov)


def concrete_bias(strength: float) -> float:
    """Mean over specified strength of concrete (MPa): the note to Table 1."""
    ksi = strength / KSI
    return 1.10 if strength > 55 else -0.0081 * ksi**3 + 0.1509 * ksi**2 - 0.9338 * ksi + 3.0649


def random_variables(column: ColumnInFire, *, heated: bool = True) -> dict[str, RandomVariable]:
    """The variables by name. The loads are factors on their nominal values."""
    f_c, professional = column.concrete_strength, PROFESSIONAL_BIAS["heated" if heated else "cold"]
    row = RandomVariable
    return {
        "concrete_strength": row(
            "Concrete strength", "normal", f_c, concrete_bias(f_c), 0.145, "MPa"
        ),
        "yield_strength": row(
            "Yield strength", "normal", column.yield_strength, 1.145, 0.05, "MPa"
        ),
        "width": row("Width", "normal", column.width, 1.01, 0.04, "mm"),
        "depth": row("Depth", "normal", column.depth, 1.01, 0.04, "mm"),
        "bar_depth": row("Depth to the bars", "normal", column.bar_depth, 0.99, 0.04, "mm"),
        "professional_factor": row(
            "Professional factor", "normal", 1, professional, PROFESSIONAL_COV
        ),
        "dead_load_factor": row("Dead load factor", "normal", 1, 1.05, 0.10),
        "live_load_factor": row(
            "Live load factor", "gamma", 1, column.live_load_bias, LIVE_LOAD_COV
        ),
        "fire_factor": row("Fire energy factor", "gamma", 1, 1, column.fire_cov),
    }


def variable_rows(column: ColumnInFire, *, heated: bool = True) -> list[reliability.RandomVariable]:
    """The same variables as the rows that every study uses."""
    rows = []
    for name, row in random_variables(column, heated=heated).items():
        where = "section 2" if name in _LOAD_VARIABLES else "Table 1"
        source = f"{PAPER}, {where}. The mean is {row.bias:.4g} times the nominal value."
        rows.append(
            reliability.RandomVariable(name, row.label, row.unit, row.distribution(), source)
        )
    return rows


@lru_cache(maxsize=16)
def _fire_factors(cov: float) -> tuple[Array, Array]:
    """Fire factors, and their steps, at even steps in the root of the live load over its mean."""
    live = np.square(_ROOT_STEP * np.arange(_ROOTS + 1))
    u = np.maximum(Gamma(1, cov=LIVE_LOAD_COV).to_standard(live), -9)
    factors = Gamma(1, cov=cov).from_standard(u)
    return factors, np.diff(factors, append=factors[-1])


def dependent_fire_factor(column: ColumnInFire, live_load_factor: Array) -> Array:
    """The fire factor that has the same quantile as the live load. A look-up keeps it cheap."""
    if column.fire_cov < 1e-3:
        return np.ones_like(live_load_factor)
    factors, steps = _fire_factors(column.fire_cov)
    root = np.sqrt(np.maximum(live_load_factor, 0) / column.live_load_bias)
    position = np.fmin(root / _ROOT_STEP, _ROOTS)
    index = position.astype(np.intp)
    return factors[index] + (position - index) * steps[index]
