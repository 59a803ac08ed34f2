"""The column, its loads and its fire. The defaults are Eamon and Jensen's base column."""

import math
from typing import Self

from pydantic import model_validator

from fireworkbench._errors import InputError
from fireworkbench.cases import choice, count, flag, quantity
from fireworkbench.physics import fires
from fireworkbench.studies._fire import FIRE_OPTIONS, SEED_HELP, FireCase

PAPER = "Eamon and Jensen"
FLOOR_SHARE = 0.2  # of the enclosure's area, in the paper's office

_OLDER = {"fire": ("older_parametric",)}
_SECTION, _LOADS = "Section and materials", "Loads and random fire"
_UNCONFIRMED = "Unconfirmed coefficients"


class ColumnInFire(FireCase):
    """A rectangular tied column, designed to ACI 318 and heated on four sides."""

    fire: str = choice(
        "e119",
        "Fire",
        {**FIRE_OPTIONS, "older_parametric": "Natural (paper's Eq. 1)"},
        help="The mean fire. The formula replaces it by the time in the ASTM E119 furnace that "
        "has the same energy.",
    )
    fuel_load: float = quantity(
        900,
        "Fire load on the floor",
        "q",
        "MJ/m²",
        low=0,
        high=10_000,
        drag=(400, 4500),
        step=50,
        help="The energy of the fuel for each m² of floor. The paper calls it the fuel load, and "
        "tries 400 to 3000. The floor is a fifth of the enclosure.",
        when=_OLDER,
    )
    ventilation_factor: float = quantity(
        0.04,
        "Ventilation factor",
        "F_v",
        "m^½",
        low=0.01,
        high=0.2,
        drag=(0.02, 0.1),
        step=0.005,
        help="The paper's name for the opening factor. More ventilation gives a hotter and "
        "shorter fire. The paper tries 0.02 and 0.04.",
        when=_OLDER,
    )
    duration: float = quantity(
        120,
        "Required time",
        "t",
        "min",
        low=0,
        high=240,
        step=5,
        help="The time at which the column is checked, typically 60 to 180 min. The standard "
        "ASCE 29 rates the paper's column for 120 min.",
    )
    dead_load_ratio: float = quantity(
        0.5,
        "Dead load share",
        "D/(D+L)",
        low=0,
        high=1,
        drag=(0.3, 0.9),
        step=0.05,
        help="The nominal dead (permanent) load divided by the sum of dead and live (imposed) "
        "load. The paper tries 0.3 to 0.9.",
    )
    reinforcement_ratio: float = quantity(
        0.0329,
        "Reinforcement ratio",
        "ρ",
        low=0.01,
        high=0.08,
        drag=(0.01, 0.06),
        step=0.001,
        help="The area of the bars divided by the area of the section, typically 0.01 to 0.04. "
        "It sets the bar diameter. The default is six bars of 25 mm.",
    )
    eccentricity: float = quantity(
        0,
        "Eccentricity",
        "e",
        "mm",
        low=0,
        high=2000,
        drag=(0, 1015),
        step=5,
        help="The distance from the centre of the section to the load, along the depth. It is the "
        "moment divided by the axial load. The paper tries 0 to 1015 mm.",
    )
    as_published: bool = flag(
        False,
        "Use the formula as published (mm²)",
        help="Puts the area into the paper's Eq. 4 in mm², as its text says. The equation needs "
        "m², so this choice is unsafe and gets no verdict.",
    )

    width: float = quantity(
        305,
        "Width",
        "b",
        "mm",
        low=150,
        high=1000,
        drag=(250, 700),
        step=5,
        help="The side of the section at right angles to the plane of bending, typically 300 to "
        "600 mm.",
        group=_SECTION,
    )
    depth: float = quantity(
        305,
        "Depth",
        "h",
        "mm",
        low=150,
        high=1000,
        drag=(250, 700),
        step=5,
        help="The side of the section in the plane of bending and buckling, typically 300 to 600 "
        "mm.",
        group=_SECTION,
    )
    length: float = quantity(
        3000,
        "Buckling length",
        "L",
        "mm",
        low=1000,
        high=12_000,
        drag=(2000, 6000),
        step=100,
        help="The length of an equivalent column with pinned ends, typically 2500 to 4000 mm.",
        group=_SECTION,
    )
    cover: float = quantity(
        48,
        "Cover",
        "c",
        "mm",
        low=15,
        high=120,
        drag=(25, 100),
        step=1,
        help="The distance from the concrete face to the surface of the main bars, typically 30 "
        "to 50 mm.",
        group=_SECTION,
    )
    bars_across: int = count(
        3,
        "Bars along the width",
        low=2,
        high=10,
        drag=(2, 5),
        help="The number of bars on each of these two faces, including the corner bars.",
        group=_SECTION,
    )
    bars_up: int = count(
        2,
        "Bars along the depth",
        low=2,
        high=10,
        drag=(2, 5),
        group=_SECTION,
        help="The number of bars on each of the other two faces, including the corner bars.",
    )
    concrete_strength: float = quantity(
        31,
        "Concrete strength",
        "f_c",
        "MPa",
        low=20,
        high=80,
        drag=(28, 55),
        step=1,
        help="The specified cylinder strength. The paper tries 28 to 55 MPa.",
        group=_SECTION,
    )
    yield_strength: float = quantity(
        414,
        "Yield strength",
        "f_y",
        "MPa",
        low=275,
        high=550,
        step=1,
        help="The specified strength of the bars. The paper gives none. American Grade 60 has "
        "414 MPa, and European bars usually have 500 MPa.",
        group=_SECTION,
    )
    aggregate: str = choice(
        "siliceous",
        "Aggregate",
        {"siliceous": "Siliceous", "carbonate": "Carbonate"},
        help="The stone in the concrete. Concrete with carbonate stone, such as limestone, loses "
        "its strength more slowly.",
        group=_SECTION,
    )

    utilisation: float = quantity(
        1,
        "Utilisation",
        "u",
        low=0.2,
        high=1.5,
        drag=(0.4, 1.25),
        step=0.01,
        group=_LOADS,
        help="The design load 1.2 D + 1.6 L divided by the design strength φP_n. This input sets "
        "the loads. The paper's columns all have 1.",
    )
    axial_cap: bool = flag(
        True,
        "Limit the design strength to 0.8 P_0",
        group=_LOADS,
        help="ACI 318 allows a tied column at most 0.8 times its crushing load P_0. The paper's "
        "Fig. 9 also shows columns without this limit.",
    )
    live_load_bias: float = quantity(
        0.24,
        "Sustained / nominal live load",
        "λ_L",
        low=0.1,
        high=1,
        drag=(0.24, 0.5),
        step=0.01,
        help="The mean live load on an ordinary day, divided by the nominal live load. It is 0.24 "
        "to 0.50, depending on the use of the building.",
        group=_LOADS,
    )
    fire_cov: float = quantity(
        0.45,
        "Coefficient of variation of the fire",
        "V_T",
        low=0,
        high=0.8,
        step=0.01,
        group=_LOADS,
        help="The standard deviation of the fire's energy divided by its mean. The paper takes "
        "0.45.",
    )
    fire_follows_live_load: bool = flag(
        True,
        "The fire grows with the live load",
        group=_LOADS,
        help="The contents of a room are also its fuel. The paper therefore gives the most "
        "heavily loaded column the most severe fire.",
    )

    concrete_stiffness_share: float = quantity(
        0.2,
        "Share of E_c I_c",
        low=0.05,
        high=1,
        step=0.05,
        group=_UNCONFIRMED,
        help="The part of the concrete's bending stiffness that resists buckling. The default, "
        "0.2, is not confirmed from Tan and Tang's paper.",
    )
    stiffness_decay: float = quantity(
        1.1,
        "Factor in β_Ec",
        low=0.8,
        high=1.4,
        step=0.01,
        group=_UNCONFIRMED,
        help="The 1.1 in β_Ec = (1.1 A_c^0.15)^t β_c, the share of its stiffness that concrete "
        "keeps.",
    )
    stiffness_exponent: float = quantity(
        0.15,
        "Exponent in β_Ec",
        low=0,
        high=0.3,
        step=0.01,
        group=_UNCONFIRMED,
        help="The 0.15 in β_Ec = (1.1 A_c^0.15)^t β_c, the share of its stiffness that concrete "
        "keeps.",
    )
    bar_stiffness_weight: float = quantity(
        0.8,
        "Weight in β_Er",
        low=0,
        high=1,
        step=0.05,
        group=_UNCONFIRMED,
        help="The 0.8 in β_Er = 0.8 β_yr² + (1 − 0.8) β_yr, the share of their stiffness that the "
        "bars keep.",
    )
    carbonate_factor: float = quantity(
        0.9,
        "Carbonate time factor",
        "α_agg",
        low=0.5,
        high=1,
        step=0.01,
        group=_UNCONFIRMED,
        help="The time in the fire is multiplied by this factor, because carbonate concrete "
        "weakens more slowly.",
        when={"aggregate": ("carbonate",)},
    )

    seed: int = count(
        0, "Seed", low=0, high=2**32 - 1, drag=(0, 100), group="Sampling", help=SEED_HELP
    )

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        diameter = self.bar_diameter
        for field, size, bars in (
            ("width", self.width, self.bars_across),
            ("depth", self.depth, self.bars_up),
        ):
            if size < (needed := 2 * self.cover + bars * diameter):
                raise InputError(
                    f"{field} is {size:g} mm, but {bars} bars of {diameter:.1f} mm under "
                    f"{self.cover:g} mm of cover need at least {math.ceil(needed)} mm. Enlarge the "
                    "section, or use less cover or fewer bars.",
                    field,
                )
        return self

    @property
    def bar_count(self) -> int:
        return 2 * (self.bars_across + self.bars_up) - 4

    @property
    def steel_area(self) -> float:
        """A_s, mm²."""
        return self.reinforcement_ratio * self.width * self.depth

    @property
    def bar_diameter(self) -> float:
        """In mm."""
        return math.sqrt(4 * self.steel_area / (math.pi * self.bar_count))

    @property
    def bar_depth(self) -> float:
        """d, from the compressed face to the axis of the furthest bars, mm."""
        return self.depth - self.cover - self.bar_diameter / 2

    @property
    def _layers(self) -> list[tuple[float, float]]:
        """Each layer of bars: its place, from 0 at the compressed side to 1, and its area."""
        last, bar = self.bars_up - 1, self.steel_area / self.bar_count
        return [
            (n / last, bar * (2 if 0 < n < last else self.bars_across)) for n in range(last + 1)
        ]

    def gas(self) -> fires.Fire:
        """The mean fire."""
        if self.fire == "older_parametric":
            return fires.OlderParametric(self.ventilation_factor, FLOOR_SHARE * self.fuel_load)
        return super().gas()


class Case(ColumnInFire):
    """A column in a fire, and the reliability that is asked of it."""

    study = "rc_column.reliability"

    fire_probability: float = quantity(
        1,
        "Probability of fire",
        "p_fire",
        low=1e-6,
        high=1,
        drag=(1e-4, 1),
        log=True,
        help="The probability of a fully developed fire in 50 years. The paper's figures take 1. "
        "An office of 400 m² without sprinklers has about 0.002.",
    )
    fibre_model: bool = flag(
        False,
        "Add the fibre model",
        help="Adds a third curve, from heat conduction and a nonlinear analysis of the column. It "
        "takes a few seconds.",
    )
    target_beta: float = quantity(
        4,
        "Target reliability index",
        "β_t",
        low=0,
        high=6,
        drag=(2, 5),
        step=0.1,
        group="Target",
        help="The lowest acceptable β over 50 years. ACI 318 was calibrated to 4.0 for columns.",
    )
    cold_beta: float = quantity(
        4.7,
        "Reliability index without fire",
        "β_0",
        low=2,
        high=7,
        drag=(4, 5.5),
        step=0.1,
        group="Target",
        help="The β under the largest live load in 50 years. The overall β cannot be higher than "
        "this. The paper quotes 4.7 to 5.3.",
    )
    precision: float = quantity(
        0.03,
        "Precision of β",
        low=0.01,
        high=0.3,
        drag=(0.02, 0.2),
        step=0.01,
        group="Sampling",
        help="Sampling stops when each β is known to plus or minus this value, with 95 % "
        "confidence. A smaller value takes longer.",
    )


class PlainSampling(ColumnInFire):
    """A column at its required time, and the number of samples in which to count failures."""

    study = "rc_column.monte_carlo"

    samples: int = count(
        1_000_000,
        "Samples",
        "n",
        low=1000,
        high=10**10,
        drag=(10**3, 10**7),
        log=True,
        served_high=10**7,
        help="How many columns Monte Carlo tries. The paper used 10⁶ to 10¹⁰. "
        "For more than 10⁷, use the command line.",
    )
