"""The inputs of each panel, and the random variables. Defaults: the paper's Tables 2 and 4."""

import math
from typing import Any, NamedTuple, Self

from pydantic import model_validator

from fireworkbench import cases, reliability
from fireworkbench._errors import InputError
from fireworkbench.cases import choice, count, quantity
from fireworkbench.reliability import RandomVariable
from fireworkbench.studies._building import Building
from fireworkbench.studies._fire import STANDARD_FIRES, FireCase

SENSITIVITY = 0.8
MOST_SAMPLES = 10**7  # V_R is then known to four figures
DISTRIBUTIONS = {"lognormal": "Lognormal (Eq. 5)", "normal": "Normal (Eq. 6)"}
LOAD_RULES = {"simplified": "Share of the design load", "combination": "Accidental combination"}

_MATERIALS, _UNCERTAINTY, _SAMPLING = "Materials", "Uncertainty", "Sampling"
_FORMAT, _LOADS = "Safety format", "Loads and model"


class Slab(cases.Case):
    """A solid one-way slab with one layer of bottom bars, heated from below."""

    thickness: float = quantity(
        200,
        "Thickness",
        "h",
        "mm",
        low=60,
        high=1000,
        drag=(120, 400),
        step=5,
        help="The overall depth of the slab. Floors are usually 150 to 300 mm thick.",
    )
    cover: float = quantity(
        35,
        "Cover",
        "c",
        "mm",
        low=5,
        high=150,
        drag=(15, 70),
        step=1,
        help="The mean distance from the heated face to the surface of the bars. It is usually 20 "
        "to 40 mm.",
    )
    bar_diameter: float = quantity(
        10,
        "Bar diameter",
        "Ø",
        "mm",
        low=4,
        high=40,
        drag=(6, 20),
        step=1,
        help="The diameter of the bottom bars. It is usually 8 to 16 mm.",
    )
    bar_spacing: float = quantity(
        100,
        "Bar spacing",
        "s",
        "mm",
        low=20,
        high=1000,
        drag=(75, 300),
        step=5,
        help="The distance between the centres of two bars. It is usually 100 to 250 mm.",
    )
    concrete_strength: float = quantity(
        25.4,
        "Mean concrete strength",
        "f_c",
        "MPa",
        low=10,
        high=100,
        drag=(20, 58),
        step=0.2,
        group=_MATERIALS,
        help="Enter the mean cylinder strength, not the characteristic value. The paper has 25.4 "
        "MPa for C20/25.",
    )
    yield_strength: float = quantity(
        581.4,
        "Mean yield strength",
        "f_y",
        "MPa",
        low=200,
        high=800,
        drag=(250, 700),
        step=0.2,
        group=_MATERIALS,
        help="Enter the mean for the bars, not the characteristic value. The paper has 581.4 MPa "
        "for grade B500.",
    )
    bar_kind: str = choice(
        "hot_rolled",
        "Kind of bars",
        {"hot_rolled": "Hot rolled", "cold_worked": "Cold worked"},
        group=_MATERIALS,
        help="Cold-worked bars lose strength from 300 °C, and hot-rolled bars from 400 °C (EN "
        "1992-1-2, Table 3.2a).",
    )
    aggregate: str = choice(
        "siliceous",
        "Aggregate",
        {"siliceous": "Siliceous", "calcareous": "Calcareous"},
        group=_MATERIALS,
        help="Calcareous concrete keeps more strength when hot. This matters only in a thin or "
        "heavily reinforced slab, where the compressed concrete gets hot.",
    )
    moisture: float = quantity(
        1.5,
        "Moisture content",
        "u",
        "%",
        low=0,
        high=3,
        step=0.1,
        group=_MATERIALS,
        help="The weight of water in the concrete. It delays the heating. 1.5 % is usual indoors.",
    )
    conductivity: str = choice(
        "lower",
        "Thermal conductivity",
        {"lower": "Lower limit", "upper": "Upper limit"},
        group=_MATERIALS,
        help="The two limits of EN 1992-1-2, 3.3.3. With the upper limit, the bars heat faster.",
    )
    cover_sd: float = quantity(
        5,
        "Standard deviation of the cover",
        "σ_c",
        "mm",
        low=0,
        high=12,
        step=0.5,
        group=_UNCERTAINTY,
        help="The cover has a beta distribution that ends three standard deviations from its "
        "mean. 5 mm is usual.",
    )
    thickness_sd: float = quantity(
        5,
        "Standard deviation of the thickness",
        "σ_h",
        "mm",
        low=0,
        high=20,
        drag=(0, 10),
        step=0.5,
        group=_UNCERTAINTY,
        help="The thickness has a normal distribution. 5 mm is usual.",
    )
    bar_area_cov: float = quantity(
        0.02,
        "Coefficient of variation of the bar area",
        "V_As",
        low=0,
        high=0.1,
        step=0.005,
        group=_UNCERTAINTY,
        help="The standard deviation divided by the mean, for a normal distribution. 0.02 is "
        "usual.",
    )
    concrete_cov: float = quantity(
        0.15,
        "Coefficient of variation of the concrete strength",
        "V_fc",
        low=0,
        high=0.3,
        step=0.01,
        group=_UNCERTAINTY,
        help="The standard deviation divided by the mean, for a lognormal distribution. It is "
        "usually 0.10 to 0.20.",
    )
    yield_cov: float = quantity(
        0.07,
        "Coefficient of variation of the yield strength",
        "V_fy",
        low=0,
        high=0.15,
        step=0.005,
        group=_UNCERTAINTY,
        help="The standard deviation divided by the mean, for a lognormal distribution. It is "
        "usually 0.05 to 0.08.",
    )
    retention_cov: float = quantity(
        0,
        "Coefficient of variation of the hot strength",
        "V_k",
        low=0,
        high=0.3,
        step=0.002,
        group=_UNCERTAINTY,
        help="This applies to the reduction factor k_y of the bars. It grows from 0 at 20 °C to "
        "this value at 500 °C. The paper does not print its value. An unconfirmed one is 0.052.",
    )

    @model_validator(mode="after")
    def _bars_fit(self) -> Self:
        if self.bar_spacing < self.bar_diameter:
            raise InputError(
                f"At a spacing of {self.bar_spacing:g} mm, the bars overlap. Enter a spacing of "
                f"at least {self.bar_diameter:g} mm.",
                "bar_spacing",
            )
        if self.cover > self.largest_cover:
            raise InputError(
                f"With a cover of {self.cover:g} mm and its standard deviation, the bars could "
                f"lie above the middle of the slab. Enter at most {self.largest_cover:g} mm, or "
                "use a thicker slab.",
                "cover",
            )
        if self.thickness_sd > self.thickness / 16:
            raise InputError(
                f"A standard deviation of {self.thickness_sd:g} mm is too large for this "
                f"thickness. Enter at most {self.thickness / 16:g} mm.",
                "thickness_sd",
            )
        return self

    @property
    def largest_cover(self) -> float:
        """The most cover, in mm, that keeps every sampled bar in the lower half of the slab."""
        return (self.thickness - self.bar_diameter) / 2 - 3 * self.cover_sd

    @property
    def bar_area(self) -> float:
        """A_s in mm²/m."""
        return math.pi * self.bar_diameter**2 / 4 * 1000 / self.bar_spacing


class BasicVariable(NamedTuple):
    """A random variable by its moments. `name` is an argument of `bending_resistance`."""

    name: str
    label: str
    unit: str
    family: str
    mean: float
    sd: float

    def distribution(self) -> reliability.Distribution:
        """The variable as a distribution of `fireworkbench.reliability`."""
        if self.family == "beta" and self.sd:
            low = max(self.mean - 3 * self.sd, 0.0)  # a bar cannot leave the slab
            return reliability.Beta(self.mean, sd=self.sd, low=low, high=self.mean + 3 * self.sd)
        return reliability.distribution(self.family, self.mean, sd=self.sd)


def basic_variables(slab: Slab) -> tuple[BasicVariable, ...]:
    """The slab's random variables. The paper does not list its own, so these are assumed."""
    f_y, f_c, area = slab.yield_strength, slab.concrete_strength, slab.bar_area
    rows = (
        ("cover", "Cover c", "mm", "beta", slab.cover, slab.cover_sd),
        ("thickness", "Thickness h", "mm", "normal", slab.thickness, slab.thickness_sd),
        ("bar_area", "Bar area A_s", "mm²/m", "normal", area, slab.bar_area_cov * area),
        ("yield_strength", "Yield strength f_y", "MPa", "lognormal", f_y, slab.yield_cov * f_y),
        (
            "concrete_strength",
            "Concrete strength f_c",
            "MPa",
            "lognormal",
            f_c,
            slab.concrete_cov * f_c,
        ),
        ("retention", "Factor on k_y when hot", "", "lognormal", 1.0, slab.retention_cov),
    )
    return tuple(BasicVariable(*row) for row in rows)


def slab_variables(slab: Slab) -> list[RandomVariable]:
    """The basic variables as rows, for sampling and for the table of an answer."""
    return [
        RandomVariable(row.name, row.label, row.unit, row.distribution(), "Assumed")
        for row in basic_variables(slab)
    ]


def random_variables(slab: Slab) -> dict[str, reliability.Distribution]:
    """The distribution of each basic variable, by name."""
    return {row.name: row.distribution for row in slab_variables(slab)}


class SlabInFire(Slab, FireCase):
    """A slab, its fire, and how they are sampled."""

    samples: int = count(
        20_000,
        "Number of samples",
        "N",
        low=200,
        high=MOST_SAMPLES,
        drag=(1000, 200_000),
        log=True,
        served_high=1_000_000,
        group=_SAMPLING,
        help="More samples give narrower intervals. 20,000 give V_R within about 1 %.",
    )
    seed: int = count(
        0,
        "Random seed",
        low=0,
        high=2**32 - 1,
        drag=(0, 20),
        group=_SAMPLING,
        help="Any whole number. The same seed gives the same samples.",
    )

    @property
    def standard_fire(self) -> bool:
        """Whether the fire is a furnace curve, which never ends."""
        return self.fire in STANDARD_FIRES


class Case(SlabInFire):
    """A slab in a fire. Defaults: the paper's slab in the ISO 834 fire."""

    study = "concrete_slab.capacity"

    time: float = quantity(
        120,
        "Time of interest",
        "t",
        "min",
        low=0,
        high=360,
        drag=(0, 240),
        step=5,
        help="The answer and the middle histogram are for this time. The paper covers 0 to 240 "
        "min.",
    )


def _load_reduction(**shown: Any) -> Any:
    return quantity(
        0.7,
        "Reduction factor of the load in fire",
        "η_fi",
        low=0.1,
        high=1,
        step=0.01,
        group=_FORMAT,
        help="The design moment in fire divided by that at 20 °C. EN 1992-1-2 allows 0.7 as a "
        "simple value. Set it to 1 to enter the moment in fire itself.",
        **shown,
    )


class Format(cases.Case):
    """The two constants of the safety format."""

    sensitivity: float = quantity(
        SENSITIVITY,
        "Sensitivity factor",
        "α_R",
        low=0.1,
        high=1,
        step=0.05,
        group=_FORMAT,
        help="The share of the target β that the resistance must provide. EN 1990 and the paper "
        "take 0.8.",
    )
    load_reduction: float = _load_reduction()


class LoadedFormat(Format):
    """The safety format, and the moment that it checks."""

    ambient_moment: float = quantity(
        50,
        "Design moment at 20 °C",
        "M_Ed",
        "kNm/m",
        low=0.1,
        high=1e4,
        drag=(5, 150),
        step=0.5,
        help="The bending moment from the loads with their partial factors. The paper's slab is "
        "designed for about 50 kNm/m.",
    )

    @property
    def fire_moment(self) -> float:
        """M_Ed,fi in kNm/m."""
        return self.load_reduction * self.ambient_moment


class Calculator(LoadedFormat, Building):
    """A building, and your own analysis of its slab. Defaults: the paper's slab at 120 min."""

    study = "concrete_slab.target"

    mean_resistance: float = quantity(
        58.8,
        "Mean resistance in fire",
        "μ_R",
        "kNm/m",
        low=0.1,
        high=1e4,
        drag=(5, 150),
        step=0.2,
        help="The bending resistance at the required time, from one analysis at mean values. The "
        "paper's slab has 58.8 kNm/m at 120 min.",
    )
    cov: float = quantity(
        0.123,
        "Coefficient of variation",
        "V_R",
        low=0.005,
        high=1,
        drag=(0.02, 0.45),
        step=0.001,
        help="The standard deviation of the resistance divided by its mean, at the required time. "
        "The paper's Table 3 implies 0.078 before the fire, 0.123 at 120 min and 0.215 at 240 min.",
    )
    distribution: str = choice(
        "lognormal",
        "Distribution of the resistance",
        DISTRIBUTIONS,
        group=_FORMAT,
        help="This chooses the formula for γ_R. The paper takes the resistance as lognormal.",
    )


class Requirement(Building, SlabInFire):
    """A slab in a building, and how long it must carry its load."""

    required_time: float = quantity(
        120,
        "Required time",
        "t_req",
        "min",
        low=1,
        high=360,
        drag=(15, 240),
        step=5,
        when={"fire": tuple(STANDARD_FIRES)},
        help="How long the slab must survive the standard fire, usually 30 to 120 min. Any other "
        "fire must be survived to its end.",
    )


class Design(LoadedFormat, Requirement):
    """A slab, its fire, its building and its load. Defaults: the paper's slab in an office."""

    study = "concrete_slab.design"


class Achieved(Format, Requirement):
    """A slab that carries just as much as the format allows, and the statistics of its loads."""

    study = "concrete_slab.achieved"

    samples: int = count(
        100_000,
        "Number of samples",
        "N",
        low=200,
        high=10**10,
        drag=(10_000, 1_000_000),
        log=True,
        served_high=2_000_000,
        group=_SAMPLING,
        help="A higher β needs more samples. 100,000 are enough up to about β = 3.",
    )
    load_reduction: float = _load_reduction(when={"load_rule": ("simplified",)})
    load_rule: str = choice(
        "simplified",
        "Design load in fire",
        LOAD_RULES,
        help="The paper takes η_fi times the design moment at 20 °C. The accidental combination "
        "of EN 1990 is G_k + ψ Q_k.",
    )
    load_ratio: float = quantity(
        0.3,
        "Load ratio",
        "χ",
        low=0,
        high=0.9,
        drag=(0, 0.7),
        step=0.05,
        help="The imposed share of the characteristic load, Q_k / (G_k + Q_k). It is usually 0.2 "
        "to 0.5 for a concrete floor.",
    )
    combination_factor: float = quantity(
        0.3,
        "Combination factor",
        "ψ",
        low=0.1,
        high=1,
        step=0.05,
        group=_LOADS,
        when={"load_rule": ("combination",)},
        help="The share of Q_k that is counted in a fire. EN 1990 has ψ₂ = 0.3 for offices and "
        "homes, and 0.8 for storage.",
    )
    imposed_mean: float = quantity(
        0.2,
        "Mean imposed load in a fire",
        "μ_Q/Q_k",
        low=0.05,
        high=1,
        step=0.05,
        group=_LOADS,
        help="The mean load on the floor when a fire starts, divided by Q_k. The default of 0.2 "
        "is unconfirmed, and it is too low for storage.",
    )
    imposed_cov: float = quantity(
        1.1,
        "Coefficient of variation of the imposed load",
        "V_Q",
        low=0,
        high=2,
        step=0.05,
        group=_LOADS,
        help="The imposed load has a gamma distribution. The default of 1.1 is unconfirmed.",
    )
    permanent_cov: float = quantity(
        0.1,
        "Coefficient of variation of the permanent load",
        "V_G",
        low=0,
        high=0.2,
        step=0.01,
        group=_LOADS,
        help="The permanent load has a normal distribution with the mean G_k. The default of 0.1 "
        "is unconfirmed.",
    )
    model_cov: float = quantity(
        0.1,
        "Coefficient of variation of the model factor",
        "V_K",
        low=0,
        high=0.4,
        step=0.01,
        group=_LOADS,
        help="A lognormal factor with a mean of 1 multiplies the resistance. The safety format "
        "does not allow for it. The default of 0.1 is unconfirmed.",
    )

    def fire_load_level(self, rule: str) -> float:
        """M_Ed,fi over the moment of G_k + Q_k, with the partial factors of EN 1990 Eq. 6.10."""
        chi = self.load_ratio
        if rule == "simplified":
            return self.load_reduction * (1.35 * (1 - chi) + 1.5 * chi)
        return 1 - chi + self.combination_factor * chi


def load_variables(case: Achieved) -> list[RandomVariable]:
    """The loads, as shares of their characteristic values, and the model factor."""
    permanent = reliability.distribution("normal", 1.0, sd=case.permanent_cov)
    imposed = reliability.distribution(
        "gamma", case.imposed_mean, sd=case.imposed_mean * case.imposed_cov
    )
    model = reliability.distribution("lognormal", 1.0, sd=case.model_cov)
    return [
        RandomVariable("permanent", "Permanent load G / G_k", "", permanent, "Unconfirmed"),
        RandomVariable("imposed", "Imposed load Q / Q_k", "", imposed, "Unconfirmed"),
        RandomVariable("model", "Model factor K", "", model, "Unconfirmed"),
    ]
