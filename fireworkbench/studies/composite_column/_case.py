"""The inputs of each panel, the random variables of Table 1, and the cases of Table 2."""

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from fireworkbench import cases
from fireworkbench._checks import Array
from fireworkbench._errors import InputError
from fireworkbench.cases import choice, count, quantities, quantity, text
from fireworkbench.members import BAR_POSITIONS, FLANGE_GAP, CompositeColumn
from fireworkbench.physics.sections import Section, as_profile
from fireworkbench.reliability import RandomVariable, distribution

FORMULAS = {"exact": "Exact", "approximate": "Approximate", "printed": "As printed"}
FAMILIES = {"lognormal": "Lognormal", "normal": "Normal", "gumbel": "Gumbel", "gamma": "Gamma"}
RETENTION_LAWS = {"logistic": "Logistic, random", "eurocode": "Eurocode, not random"}
UTILISATION_LIMIT = 0.6  # at 20 °C; the paper's format holds below it
TIME_STEP = 5.0  # min, between the temperature fields

# The values that Table 1 gives: the CoV of two strengths, and the bars' standard deviation in MPa.
CONCRETE_COV, STEEL_COV, BAR_DEVIATION = 0.15, 0.07, 30.0
_CONCRETE_LAW_SD = 0.45  # the factor on ε that the package's logistic law for concrete has

# A second column that fits the paper's squash load and time, to show what the choice decides.
STOCKY_STAND_IN: Mapping[str, Any] = MappingProxyType(
    {
        "profile": "HEA 300",
        "encasement": 25,
        "bar_diameter": 20,
        "bar_cover": 40,
        "bar_position": "between_flanges",
        "length": 4400,
    }
)
# Twenty simulated fire resistance times of the stand-in column, in min.
EXAMPLE_TIMES = (
    *(137.0, 154.3, 136.5, 125.5, 138.3, 93.3, 126.5, 141.4, 163.9, 121.8),
    *(104.1, 131.5, 105.1, 103.9, 112.8, 89.7, 85.5, 113.1, 122.1, 120.0),
)

_SECTION, _SUPPORTS, _UNCERTAINTY = "Section", "Supports and analysis", "Uncertainty"


def _target_probability(low: float = 1e-4, drag: tuple[float, float] = (1e-3, 0.2)) -> Any:
    return quantity(
        0.01,
        "Target probability of failure",
        "P_f",
        low=low,
        high=0.5,
        drag=drag,
        log=True,
        help="The largest acceptable probability that the column fails before the required time, "
        "once the fire has happened. The paper's example takes 0.01.",
    )


def _assumed_cov(drag: tuple[float, float] = (0.05, 0.4)) -> Any:
    return quantity(
        0.17,
        "Assumed coefficient of variation",
        "V_tR",
        low=0.01,
        high=1,
        drag=drag,
        step=0.005,
        help="The standard deviation of the fire resistance time divided by its mean. The paper "
        "finds 0.15 to 0.17, and suggests 0.17.",
    )


def _required_time(high: float = 600) -> Any:
    return quantity(
        90,
        "Required time",
        "t_E",
        "min",
        low=1,
        high=high,
        drag=(15, 240),
        step=1,
        help="How long the column must survive the standard fire. It is usually 30, 60, 90 or 120 "
        "min.",
    )


def _sample_count(default: int, help: str, served_high: int) -> Any:
    return count(
        default,
        "Number of samples",
        "n",
        low=100,
        high=1_000_000,
        drag=(100, 5000),
        log=True,
        served_high=served_high,
        help=help,
    )


def _random_seed(group: str = _SUPPORTS) -> Any:
    return count(
        0,
        "Random seed",
        low=0,
        high=2**31 - 1,
        drag=(0, 20),
        group=group,
        help="Any whole number. The same seed gives the same samples.",
    )


def design_load(load: float, load_ratio: float) -> float:
    """N_Ed before the fire, from G_k + Q_k and the share of it that is imposed.

    EN 1990, Eqs. 6.10a and 6.10b, with ψ₀ = 0.7 and ξ = 0.85.
    """
    g_k, q_k = (1 - load_ratio) * load, load_ratio * load
    return max(1.35 * g_k + 1.5 * 0.7 * q_k, 0.85 * 1.35 * g_k + 1.5 * q_k)


def areas(section: Section) -> tuple[float, float, float]:
    """Of the profile, the concrete and the bars, in mm²."""
    bars = sum(bar.area for bar in section.bars)
    return section.area("steel"), section.area("concrete") - bars, bars


class Nomogram(cases.Case):
    """A column's mean fire resistance, and what is asked of it. Defaults: the paper's example."""

    study = "composite_column.nomogram"

    cov: float = _assumed_cov(drag=(0.02, 0.4))
    pf: float = _target_probability(low=1e-9, drag=(1e-5, 0.3))
    mean_resistance: float = quantity(
        135,
        "Mean fire resistance time",
        "μ_tR",
        "min",
        low=1,
        high=1000,
        drag=(15, 300),
        step=1,
        help="The time to failure in one analysis with every variable at its mean. The paper's "
        "column has 135 min.",
    )
    required_time: float = _required_time(high=1000)
    utilisation: float = quantity(
        0.45,
        "Utilisation before the fire",
        "u",
        low=0,
        high=10,
        drag=(0.1, 1),
        step=0.01,
        help="The design load divided by the design squash load, before the fire. It does not "
        "change γ_R, but the format holds only below 0.6.",
    )
    formula: str = choice(
        "exact",
        "Formula for γ_R",
        FORMULAS,
        help="The paper's Eq. 6 has a sign error, which “Exact” corrects. “Approximate” is exp(β "
        "V_tR).",
    )


class Member(cases.Case):
    """A composite column without the size of its load. Defaults: the fitted stand-in."""

    load_ratio: float = quantity(
        0.25,
        "Load ratio",
        "χ",
        low=0,
        high=1,
        drag=(0, 0.7),
        step=0.01,
        help="The imposed share of the characteristic load, Q_k / (G_k + Q_k). The paper uses 0.2 "
        "to 0.4.",
    )
    length: float = quantity(
        5250,
        "Length",
        "L",
        "mm",
        low=1000,
        high=15_000,
        drag=(2500, 7000),
        step=50,
        help="The distance between the supports, usually 3000 to 5000 mm. The default is fitted "
        "to the paper's 135 min.",
    )
    profile: str = text(
        "HEB 260",
        "Steel profile",
        group=_SECTION,
        help="The name of an H-section or I-section in the catalogue, such as HEA 300, IPE 160 or "
        "W10x49.",
    )
    encasement: float = quantity(
        45,
        "Concrete encasement",
        "c",
        "mm",
        low=0,
        high=150,
        drag=(0, 80),
        step=1,
        group=_SECTION,
        help="The thickness of the concrete round the profile, usually 40 to 80 mm. At 0, the "
        "concrete only fills the space between the flanges.",
    )
    bar_diameter: float = quantity(
        20,
        "Bar diameter",
        "d",
        "mm",
        low=6,
        high=40,
        drag=(8, 25),
        step=1,
        group=_SECTION,
        help="The diameter of each of the four bars. It is usually 12 to 25 mm.",
    )
    bar_cover: float = quantity(
        25,
        "Cover to the bars",
        "c_s",
        "mm",
        low=5,
        high=150,
        drag=(15, 60),
        step=1,
        group=_SECTION,
        help="The distance from the face of the concrete to the surface of a bar. It is usually "
        "20 to 50 mm.",
    )
    bar_position: str = choice(
        "corners",
        "Position of the bars",
        BAR_POSITIONS,
        group=_SECTION,
        help=f"Bars between the flanges are {FLANGE_GAP:g} mm away from the flanges. A partly "
        "encased column needs this position.",
    )
    concrete_grade: float = quantity(
        25,
        "Concrete strength",
        "f_ck",
        "MPa",
        low=12,
        high=60,
        drag=(20, 50),
        step=1,
        group=_SECTION,
        help="The characteristic cylinder strength, such as 25 for C25/30. The paper uses 25 to "
        "45 MPa.",
    )
    steel_grade: float = quantity(
        235,
        "Yield strength of the profile",
        "f_yk",
        "MPa",
        low=200,
        high=460,
        step=5,
        group=_SECTION,
        help="The characteristic value, such as 235 for S235 or 355 for S355.",
    )
    bar_grade: float = quantity(
        500,
        "Yield strength of the bars",
        "f_sk",
        "MPa",
        low=200,
        high=600,
        step=5,
        group=_SECTION,
        help="The characteristic value, such as 500 for B500. The paper uses 420 and 500 MPa.",
    )
    ends: str = choice(
        "pinned",
        "End supports",
        {"pinned": "Pinned", "fixed": "Fixed", "cantilever": "Cantilever"},
        group=_SUPPORTS,
        help="Pinned ends can rotate, and fixed ends cannot. A cantilever is fixed at its base "
        "and free at its top.",
    )
    axis: str = choice(
        "weak",
        "Buckling axis",
        {"weak": "Weak", "strong": "Strong"},
        group=_SUPPORTS,
        help="The axis of the profile about which the column bends. The weak axis governs, unless "
        "the column is braced in that direction.",
    )
    eccentricity: float = quantity(
        0,
        "Eccentricity of the load",
        "e",
        "mm",
        low=0,
        high=500,
        drag=(0, 100),
        step=1,
        group=_SUPPORTS,
        help="The distance of the load from the axis, the same at both ends. It is 0 for a "
        "central load, and often 20 to 50 mm.",
    )
    retention: str = choice(
        "logistic",
        "Law of the hot strength",
        RETENTION_LAWS,
        group=_SUPPORTS,
        help="How the materials lose strength as they heat. The paper uses random, logistic laws. "
        "Our coefficients for concrete are unconfirmed.",
    )
    imposed_mean: float = quantity(
        0.2,
        "Mean imposed load in a fire",
        "μ_Q/Q_k",
        low=0,
        high=1,
        step=0.01,
        group=_SUPPORTS,
        help="The mean imposed load when a fire starts, divided by Q_k. The default of 0.2 is "
        "unconfirmed, and it is too low for storage.",
    )
    duration: float = quantity(
        300,
        "End of the analysis",
        "t_end",
        "min",
        low=30,
        high=600,
        drag=(120, 320),
        step=5,
        group=_SUPPORTS,
        help="A column that has not failed by this time has no fire resistance time. Choose about "
        "twice the mean time.",
    )

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        as_profile(self.profile)
        try:
            self.section()
        except InputError:
            raise InputError(
                f"With a cover of {self.bar_cover:g} mm, the bars of {self.bar_diameter:g} mm "
                "touch the profile or each other. Change the cover, the encasement or the "
                "position of the bars.",
                "bar_cover",
            ) from None
        if self.load_ratio == 1 and self.imposed_mean == 0:
            raise InputError(
                "The column has no load in the fire. Enter a mean imposed load above 0, or a load "
                "ratio below 1.",
                "imposed_mean",
            )
        return self

    def _column(self) -> CompositeColumn:
        """The member, with its characteristic strengths."""
        return CompositeColumn(
            self.profile,
            length=self.length,
            encasement=self.encasement,
            cover=self.bar_cover,
            bar_diameter=self.bar_diameter,
            bar_position=self.bar_position,
            concrete_strength=self.concrete_grade,
            yield_strength=self.steel_grade,
            bar_strength=self.bar_grade,
            ends=self.ends,
            axis="width" if self.axis == "weak" else "depth",
            eccentricity=self.eccentricity,
            steel_law="logistic",
            conductivity="lower",
        )

    def section(self) -> Section:
        """The cross-section."""
        return self._column().section

    @property
    def squash_load(self) -> float:
        """N_pl,Rd in kN of the whole section, by EN 1994-1-1, 6.7.3.2(1)."""
        a_a, a_c, a_s = areas(self.section())
        f_ck, f_yk, f_sk = self.concrete_grade, self.steel_grade, self.bar_grade
        return (a_a * f_yk + 0.85 * a_c * f_ck / 1.5 + a_s * f_sk / 1.15) / 1e3

    def load_at(self, utilisation: float) -> float:
        """The G_k + Q_k in kN that gives this utilisation at 20 °C."""
        return utilisation * self.squash_load / design_load(1, self.load_ratio)

    @property
    def _times(self) -> Array:
        return np.append(np.arange(0, self.duration - 1e-6, TIME_STEP), self.duration)


class _Load(cases.Case):
    load: float = quantity(
        1700,
        "Characteristic load",
        "P_k",
        "kN",
        low=1,
        high=50_000,
        drag=(800, 4500),
        step=10,
        help="The permanent and imposed loads together, G_k + Q_k, without partial factors. The "
        "paper uses 1400 to 4500 kN.",
    )


class LoadedColumn(Member, _Load):
    """A composite column and its load: all that an analysis at mean values needs."""

    @model_validator(mode="after")
    def _is_in_kilonewtons(self) -> Self:
        if self.utilisation > 5:
            raise InputError(
                f"A load of {self.load:g} kN is more than five times what this section can be "
                f"designed for. Check that it is in kN, and enter at most {self.load_at(5):.0f} "
                "kN.",
                "load",
            )
        return self

    @property
    def utilisation(self) -> float:
        """The paper's u: the design load over the design squash load, before the fire."""
        return design_load(self.load, self.load_ratio) / self.squash_load

    def mean_values(self) -> dict[str, float]:
        """The means of the strengths (MPa) and the load (kN), Table 1. The others are zero."""
        return {
            "concrete_strength": self.concrete_grade / (1 - 2 * CONCRETE_COV),
            "steel_strength": self.steel_grade / (1 - 2 * STEEL_COV),
            "bar_strength": self.bar_grade + 2 * BAR_DEVIATION,
            "load": self.load * (1 - self.load_ratio + self.imposed_mean * self.load_ratio),
        }


class Uncertainty(cases.Case):
    """The statistics that the paper does not print, and that of the initial imperfection."""

    permanent_cov: float = quantity(
        0.1,
        "Coefficient of variation of the permanent load",
        "V_G",
        low=0,
        high=0.5,
        drag=(0, 0.2),
        step=0.01,
        group=_UNCERTAINTY,
        help="The standard deviation divided by the mean. The default of 0.1 is unconfirmed.",
    )
    imposed_cov: float = quantity(
        1.1,
        "Coefficient of variation of the imposed load",
        "V_Q",
        low=0,
        high=2,
        step=0.05,
        group=_UNCERTAINTY,
        help="This is for the load at the moment when a fire starts. The default of 1.1 is "
        "unconfirmed.",
    )
    model_cov: float = quantity(
        0.1,
        "Coefficient of variation of the model factor",
        "V_KT",
        low=0,
        high=0.5,
        drag=(0, 0.3),
        step=0.01,
        group=_UNCERTAINTY,
        help="A factor with a mean of 1 multiplies the load, to allow for errors of the model. "
        "The default of 0.1 is unconfirmed.",
    )
    concrete_scatter: float = quantity(
        _CONCRETE_LAW_SD,
        "Uncertainty of the hot concrete strength",
        "σ_c",
        low=0,
        high=1,
        step=0.01,
        group=_UNCERTAINTY,
        when={"retention": ("logistic",)},
        help="The standard deviation of the random term in the logistic law for concrete. The "
        "default of 0.45 is unconfirmed.",
    )
    bow_deviation: float = quantity(
        1,
        "Standard deviation of the initial imperfection",
        "σ_e0",
        "mm/m",
        low=0,
        high=5,
        drag=(0, 3),
        step=0.1,
        group=_UNCERTAINTY,
        help="The imperfection is the deflection at mid-height before loading, for each metre of "
        "length. Its mean is 0. The paper takes 1 mm/m.",
    )


class RandomColumn(Uncertainty, LoadedColumn):
    """A loaded column with its statistics: all that the fire resistance time depends on."""

    @classmethod
    def _of(cls, case: cases.Case, **changes: Any) -> Self:
        """The part of a case that the analyses see, so that they can be kept for the next."""
        shared = {name: value for name, value in case if name in cls.model_fields}
        return cls(**shared | changes)

    def _rows(self) -> list[RandomVariable]:
        means, table = self.mean_values(), "Table 1 of the paper"

        def lognormal(
            name: str, label: str, unit: str, sd: float, source: str = table
        ) -> RandomVariable:
            return RandomVariable(
                name, label, unit, distribution("lognormal", means[name], sd=sd), source
            )

        def centred(
            name: str, label: str, unit: str, sd: float, source: str = table
        ) -> RandomVariable:
            return RandomVariable(name, label, unit, distribution("normal", 0, sd=sd), source)

        load_sd = math.hypot(
            self.model_cov * means["load"],
            self.permanent_cov * self.load * (1 - self.load_ratio),
            self.imposed_cov * self.imposed_mean * self.load_ratio * self.load,
        )
        steel_sd = concrete_sd = 0.0
        if self.retention == "logistic":
            steel_sd, concrete_sd = 1.0, self.concrete_scatter / _CONCRETE_LAW_SD
        return [
            lognormal(
                "concrete_strength",
                "Concrete strength",
                "MPa",
                CONCRETE_COV * means["concrete_strength"],
            ),
            lognormal(
                "steel_strength",
                "Yield strength of the profile",
                "MPa",
                STEEL_COV * means["steel_strength"],
            ),
            lognormal("bar_strength", "Yield strength of the bars", "MPa", BAR_DEVIATION),
            lognormal("load", "Load, with the model factor", "kN", load_sd, "Unconfirmed"),
            centred("concrete_epsilon", "ε of the hot concrete", "", concrete_sd, "Unconfirmed"),
            centred("steel_epsilon", "ε of the hot profile", "", steel_sd),
            centred("bar_epsilon", "ε of the hot bars", "", steel_sd),
            centred("bow", "Initial imperfection", "mm", self.bow_deviation * self.length / 1000),
        ]

    def variables(self) -> dict[str, Any]:
        """The distributions of Table 1, named as the arguments of `column_response`."""
        return {row.name: row.distribution for row in self._rows()}


class RequiredColumn(RandomColumn):
    """A random column, and what is asked of it."""

    required_time: float = _required_time()
    pf: float = _target_probability()

    @model_validator(mode="after")
    def _runs_long_enough(self) -> Self:
        if self.duration < self.required_time:
            raise InputError(
                f"The analysis ends at {self.duration:g} min, which is before the required time. "
                f"Let it end at {self.required_time:g} min or later.",
                "duration",
            )
        return self


class MeanValueCase(RequiredColumn):
    """A composite column to check by the safety format. Defaults: the paper's example."""

    study = "composite_column.mean_value"

    cov: float = _assumed_cov()


class Case(RequiredColumn):
    """A composite column to simulate. Defaults: the paper's case 1, on the stand-in section."""

    study = "composite_column.distribution"

    samples: int = _sample_count(
        1500, "Each sample is one nonlinear analysis. The paper ran 1500.", 20_000
    )
    seed: int = _random_seed()


class UtilisationCase(Uncertainty, Member):
    """A composite column, to be loaded to each utilisation from 0.3 to 1.0."""

    study = "composite_column.utilisation"

    pf: float = _target_probability()
    cov: float = _assumed_cov()
    samples: int = _sample_count(
        1500,
        "The number of analyses at each of the eight utilisations. Use at least 10 / P_f.",
        5000,
    )
    seed: int = _random_seed()


class TableCase(cases.Case):
    """How the 24 cases of the paper's Table 2 are sampled and judged."""

    study = "composite_column.table"

    pf: float = _target_probability()
    samples: int = _sample_count(
        1000, "The number of analyses of each of the 24 cases. Use at least 10 / P_f.", 1500
    )
    seed: int = _random_seed(group="")


class OwnValues(cases.Case):
    """Results of analyses or tests. Default: twenty simulated times of the stand-in column."""

    study = "composite_column.own_values"

    values: tuple[float, ...] = quantities(
        EXAMPLE_TIMES,
        "Results",
        low=0,
        high=1e9,
        fewest=3,
        most=200_000,
        upload=True,
        help="Three or more resistances from independent analyses or tests. Type them, or choose "
        "a file.",
    )
    unit: str = choice(
        "min",
        "Unit of the results",
        {"min": "min", "MPa": "MPa", "kN": "kN", "kNm": "kNm", "none": "No unit"},
        help="The unit is only shown beside the answer. The values are not converted.",
    )
    family: str = choice(
        "lognormal",
        "Distribution",
        FAMILIES,
        help="The lognormal is the usual choice for a resistance. The table shows how well each "
        "one fits.",
    )
    pf: float = quantity(
        0.01,
        "Target probability of failure",
        "P_f",
        low=1e-6,
        high=0.5,
        drag=(1e-4, 0.2),
        log=True,
        help="The largest acceptable probability of a resistance below the design value. Use 0.05 "
        "for a characteristic value.",
    )


class Printed(NamedTuple):
    """A case of Table 2. The paper's text has lost the results of cases 13 to 24."""

    concrete_grade: float
    steel_grade: float
    bar_grade: float
    load: float
    load_ratio: float
    utilisation: float | None = None
    cov: float | None = None
    verdict: str | None = None

    def column(self) -> RandomColumn:
        """These materials and loads, on the stand-in section."""
        return RandomColumn(**{name: getattr(self, name) for name in self._fields[:5]})

    @property
    def reference_utilisation(self) -> float:
        """u as the table has it: over the squash load of case 1, whatever the strengths."""
        return design_load(self.load, self.load_ratio) / RandomColumn().squash_load

    @property
    def past_limit(self) -> bool:
        return round(self.reference_utilisation, 2) >= UTILISATION_LIMIT


TABLE_2 = (
    Printed(25, 235, 500, 1700, 0.25, 0.45, 0.15, "ok"),
    Printed(45, 235, 500, 1700, 0.25, 0.45, 0.17, "ok"),
    Printed(45, 355, 500, 1700, 0.25, 0.45, 0.16, "ok"),
    Printed(25, 355, 500, 1700, 0.25, 0.45, 0.15, "C"),
    Printed(25, 235, 420, 1700, 0.25, 0.45, 0.15, "ok"),
    Printed(25, 235, 500, 1700, 0.40, 0.45, 0.17, "C"),
    Printed(25, 235, 500, 2000, 0.40, 0.53, 0.15, "ok"),
    Printed(25, 235, 500, 2000, 0.25, 0.52, 0.15, "ok"),
    Printed(25, 235, 500, 1400, 0.25, 0.37, 0.16, "C"),
    Printed(30, 235, 420, 1400, 0.30, 0.37, 0.17, "ok"),
    Printed(35, 355, 500, 2100, 0.40, 0.56, 0.17, "C"),
    Printed(40, 355, 420, 1600, 0.35, 0.42, 0.16, "NC"),
    Printed(25, 235, 420, 1800, 0.20),
    Printed(40, 355, 420, 2000, 0.35),
    Printed(40, 235, 420, 1600, 0.35),
    Printed(40, 355, 420, 1600, 0.20),
    Printed(40, 235, 420, 1800, 0.35),
    Printed(25, 355, 420, 1800, 0.40),
    Printed(25, 235, 500, 4500, 0.25),
    Printed(25, 235, 500, 3056, 0.25),
    Printed(25, 235, 500, 2674, 0.25),
    Printed(25, 235, 500, 3438, 0.25),
    Printed(25, 235, 500, 3820, 0.25),
    Printed(25, 235, 500, 2292, 0.25),
)
