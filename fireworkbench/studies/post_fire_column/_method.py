"""The 500 °C method and its Taylor moments, Eqs. 3 to 12, and the Eurocode before the fire."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.studies.post_fire_column._case import BAR_AREA_COV, Column

GAMMA_C, GAMMA_S, GAMMA_G, GAMMA_Q = 1.5, 1.15, 1.35, 1.5
# The variable of each term of the variance, S₁ to S₇.
VARIABLES = (
    "Model K_T",
    "Bar area",
    "k_fy,res",
    "Yield strength",
    "Concrete strength",
    "Width",
    "i_500",
)


@dataclass(frozen=True)
class Moments:
    """μ_R and V_R of a column, from the mean and standard deviation of i_500 (mm) and k_fy,res.

    A square column has b = h, which gives the paper's equations.
    """

    column: Column
    isotherm_depth: float
    isotherm_sd: float
    yield_factor: float
    yield_factor_sd: float

    @property
    def core(self) -> tuple[float, float]:
        """The sides in mm of the concrete that counts."""
        b, h = (side - 2 * self.isotherm_depth for side in self.column.sides)
        return (b, h) if min(b, h) > 0 else (0.0, 0.0)

    @property
    def nominal(self) -> float:
        """N_R,res at the mean values in kN, Eq. 3."""
        column = self.column
        bars = column.bar_area * self.yield_factor * column.yield_strength
        return (bars + math.prod(self.core) * column.concrete_strength) / 1000

    @property
    def mean(self) -> float:
        """μ_R in kN, Eq. 4."""
        return self.column.model_mean * self.nominal

    @cached_property
    def terms(self) -> tuple[float, ...]:
        """S₁ to S₇ in kN², Eqs. 6 to 12, with the square that Eq. 10 lacks."""
        column, (b, h), k = self.column, self.core, self.yield_factor
        bars = column.model_mean * column.bar_area * column.yield_strength / 1000
        stress = column.model_mean * column.concrete_strength / 1000
        return (
            (self.mean * column.model_cov) ** 2,
            (bars * k * BAR_AREA_COV) ** 2,
            (bars * self.yield_factor_sd) ** 2,
            (bars * k * column.yield_cov) ** 2,
            (stress * b * h * column.concrete_cov) ** 2,
            (stress * (b + h) * column.width_sd) ** 2,
            (2 * stress * (b + h) * self.isotherm_sd) ** 2,
        )

    @property
    def cov(self) -> float:
        """V_R, Eq. 5."""
        return math.sqrt(sum(self.terms)) / self.mean

    @property
    def printed_cov(self) -> float:
        """V_R with Eq. 10 as printed, which leaves out nearly all the variance of the concrete."""
        lost = self.terms[4] * (1 - 1 / max(math.prod(self.core), 1))
        return math.sqrt(sum(self.terms) - lost) / self.mean

    @property
    def shares(self) -> dict[str, float]:
        """Each variable's share of the variance."""
        total = sum(self.terms)
        return {name: term / total for name, term in zip(VARIABLES, self.terms, strict=True)}


def design_resistance(column: Column) -> float:
    """N_Rd in kN of the short column before the fire, EN 1992-1-1 with α_cc = 1.

    Characteristic strengths lie two deviations below the means: 55 and 500 MPa for Table 1.
    """
    f_ck = column.concrete_strength * (1 - 2 * column.concrete_cov)
    f_yk = column.yield_strength * (1 - 2 * column.yield_cov)
    return (math.prod(column.sides) * f_ck / GAMMA_C + column.bar_area * f_yk / GAMMA_S) / 1000


def eurocode_envelope(column: Column) -> tuple[Array, Array]:
    """Pairs of G_k and Q_k in kN that EN 1990 Eq. 6.10 allowed before the fire."""
    resistance = design_resistance(column)
    return np.array([resistance / GAMMA_G, 0]), np.array([0, resistance / GAMMA_Q])


def eurocode_imposed_load(column: Column, permanent_load: float) -> float:
    """The Q_k in kN that EN 1990 Eq. 6.10 allowed beside G_k before the fire."""
    return max(design_resistance(column) - GAMMA_G * permanent_load, 0.0) / GAMMA_Q
