"""The inputs of each panel. The defaults are the column of the paper's Table 1."""

import math
from dataclasses import replace
from typing import Self

from pydantic import model_validator

from fireworkbench import cases
from fireworkbench._errors import InputError
from fireworkbench.cases import Input, choice, count, flag, quantities, quantity, rows
from fireworkbench.physics.materials import Reinforcement
from fireworkbench.reliability import RandomVariable, distribution
from fireworkbench.studies._fire import STANDARD_FIRES, FireCase

BAR_AREA_COV = 0.02
LEAST_COV, MOST_COV, MOST_BETA = 0.01, 2.0, 6.0
_LEAST_SIDE = 100  # mm

_SECTION, _MATERIALS, _UNCERTAINTY = "Section", "Materials", "Uncertainty"
_ERRORS, _SAMPLING = "Errors of measurement", "Sampling"
_STANDARD = {"fire": tuple(STANDARD_FIRES)}
_TYPED, _EQUATIONS = {"source": ("typed",)}, {"source": ("equations",)}


class Column(cases.Case):
    """What Eqs. 3 to 12 need to know of a column before the fire."""

    width: float = quantity(
        300,
        "Width",
        "b",
        "mm",
        low=_LEAST_SIDE,
        high=2000,
        drag=(200, 800),
        step=10,
        group=_SECTION,
        help="One side of the cross-section. Columns in buildings are usually 250 to 600 mm wide.",
    )
    depth: float = quantity(
        0,
        "Depth, or 0 for a square",
        "h",
        "mm",
        low=0,
        high=2000,
        drag=(0, 800),
        step=50,
        group=_SECTION,
        help="The other side of the cross-section. Enter 0 for a square column.",
        aliases=("Depth",),
    )
    bar_diameter: float = quantity(
        32,
        "Bar diameter",
        "Ø",
        "mm",
        low=6,
        high=50,
        drag=(10, 40),
        step=1,
        group=_SECTION,
        help="The diameter of the main bars. It is usually 16 to 32 mm.",
    )
    bars_per_face: int = count(
        2,
        "Bars along each face",
        low=2,
        high=12,
        drag=(2, 5),
        group=_SECTION,
        help="A corner bar counts in both of its faces. So 2 gives four bars in all, and 3 gives "
        "eight.",
    )
    concrete_strength: float = quantity(
        78.6,
        "Mean concrete strength",
        "μ_fc",
        "MPa",
        low=5,
        high=130,
        drag=(20, 100),
        step=0.1,
        group=_MATERIALS,
        help="The mean cylinder strength before the fire, f_ck / (1 − 2 V_fc). It is 43 MPa for "
        "C30/37. The paper's 78.6 MPa is for C55/67.",
    )
    yield_strength: float = quantity(
        581.4,
        "Mean yield strength of the bars",
        "μ_fy",
        "MPa",
        low=200,
        high=800,
        drag=(250, 700),
        step=0.1,
        group=_MATERIALS,
        help="The mean before the fire, f_yk / (1 − 2 V_fy). It is 581 MPa for grade B500.",
    )
    concrete_cov: float = quantity(
        0.15,
        "Coefficient of variation of the concrete strength",
        "V_fc",
        low=0,
        high=0.35,
        step=0.01,
        group=_UNCERTAINTY,
        help="The standard deviation divided by the mean. It is usually 0.10 to 0.20.",
    )
    yield_cov: float = quantity(
        0.07,
        "Coefficient of variation of the yield strength",
        "V_fy",
        low=0,
        high=0.15,
        step=0.01,
        group=_UNCERTAINTY,
        help="The standard deviation divided by the mean. It is usually 0.05 to 0.08.",
    )
    width_sd: float = quantity(
        0,
        "Standard deviation of the width",
        "σ_b",
        "mm",
        low=0,
        high=15,
        step=1,
        group=_UNCERTAINTY,
        help="The width and the depth change by the same amount. The paper gives no value. About "
        "5 mm is usual.",
    )
    model_mean: float = quantity(
        0.9,
        "Mean of the model factor",
        "μ_KT",
        low=0.5,
        high=1.2,
        step=0.01,
        group=_UNCERTAINTY,
        help="The factor K_T allows for the errors of the 500 °C method and of the load model. "
        "The paper takes a mean of 0.9.",
    )
    model_cov: float = quantity(
        0.17,
        "Coefficient of variation of the model factor",
        "V_KT",
        low=0.05,
        high=0.5,
        step=0.01,
        group=_UNCERTAINTY,
        help="The standard deviation of K_T divided by its mean. The paper takes 0.17.",
    )

    @model_validator(mode="after")
    def _has_room_for_its_bars(self) -> Self:
        if "width" not in self._applying(dict(self)):
            return self
        if 0 < self.depth < _LEAST_SIDE:
            raise InputError(
                f"The depth is {self.depth:g} mm. Enter at least {_LEAST_SIDE} mm, or 0 for a "
                "square column.",
                "depth",
            )
        if (needed := self._room_needed()) > min(self.sides):
            raise InputError(
                f"The bars do not fit. With {self.bars_per_face} bars of {self.bar_diameter:g} mm "
                f"along each face, each side must be at least {needed:g} mm, but the shorter side "
                f"is {min(self.sides):g} mm. Use a larger section, fewer or thinner bars, or less "
                "cover.",
                "bars_per_face" if self.bars_per_face > 2 else "width",
            )
        return self

    def _room_needed(self) -> float:
        return self.bars_per_face * self.bar_diameter

    @property
    def sides(self) -> tuple[float, float]:
        """b and h in mm."""
        return self.width, self.depth or self.width

    @property
    def bar_area(self) -> float:
        """Mean A_s in mm²."""
        return (self.bars_per_face - 1) * math.pi * self.bar_diameter**2


class Duration(cases.Case):
    """One possible duration of standard fire."""

    duration: float = quantity(
        60,
        "Duration",
        "t_E",
        "min",
        low=1,
        high=360,
        drag=(15, 240),
        help="The length of the heating phase, usually 30 to 120 min.",
    )
    probability: float = quantity(
        1,
        "Probability",
        "p",
        low=0,
        high=1,
        help="The probability, from 0 to 1, that the fire had this duration.",
    )


class ResidualYield(cases.Case):
    """The share of their yield strength that bars keep after reaching a temperature."""

    temperature: float = quantity(
        500,
        "Highest temperature",
        "θ",
        "°C",
        low=20,
        high=1200,
        help="The highest temperature that the bars reached in the fire.",
    )
    factor: float = quantity(
        1,
        "Share of the strength that remains",
        "k_fy,res",
        low=0.05,
        high=1,
        help="The yield strength after cooling, divided by that before the fire.",
    )


def _hot_rolled_law() -> list[ResidualYield]:
    bars = Reinforcement(500)
    return [
        ResidualYield(temperature=reached, factor=round(float(bars.residual_factor(reached)), 3))
        for reached in (470, 610, 710, 850)
    ]


class Exposure(Column, FireCase):
    """A column and the fire that heated its four faces."""

    severity: str = choice(
        "known",
        "Duration of the fire",
        {"known": "Known", "uncertain": "Uncertain"},
        when=_STANDARD,
        help="Give one duration that is on the safe side, or several durations with their "
        "probabilities.",
    )
    fire_duration: float = quantity(
        60,
        "Duration",
        "t_E",
        "min",
        low=0,
        high=360,
        drag=(10, 180),
        step=5,
        when={"severity": ("known",)},
        help="The length of the heating phase of the standard fire. The paper uses 30 to 120 min.",
    )
    durations: tuple[Duration, ...] = rows(
        [Duration(duration=t, probability=p) for t, p in ((30, 0.3), (60, 0.6), (90, 0.1))],
        "Possible durations",
        most=12,
        when={"severity": ("uncertain",)},
        help="Give one row for each duration that the fire may have had. The probabilities must "
        "add up to 1.",
    )
    cover: float = quantity(
        25,
        "Mean cover",
        "μ_c",
        "mm",
        low=1,
        high=150,
        drag=(15, 60),
        step=1,
        group=_SECTION,
        help="The distance from a face to the surface of the main bars, not of the links. It is "
        "usually 25 to 50 mm.",
    )
    cover_sd: float = quantity(
        5,
        "Standard deviation of the cover",
        "σ_c",
        "mm",
        low=0,
        high=20,
        drag=(0, 8),
        step=0.5,
        group=_UNCERTAINTY,
        help="The cover has a beta distribution that ends three standard deviations from its "
        "mean. The paper takes 5 mm.",
    )
    bar_kind: str = choice(
        "hot_rolled",
        "Kind of bars",
        {"hot_rolled": "Hot rolled", "cold_worked": "Cold worked", "own": "Your own table"},
        group=_MATERIALS,
        help="This sets the strength that the bars have after cooling. The law for hot-rolled "
        "bars is fitted to the paper, and that for cold-worked bars is unconfirmed.",
    )
    residual_yield: tuple[ResidualYield, ...] = rows(
        _hot_rolled_law(),
        "Yield strength after cooling",
        most=12,
        group=_MATERIALS,
        when={"bar_kind": ("own",)},
        help="Values between the rows are interpolated. Below the first row and above the last, "
        "they are constant.",
    )
    moisture: float = quantity(
        1.5,
        "Moisture content",
        "u",
        "%",
        low=0,
        high=3,
        step=0.5,
        group=_MATERIALS,
        help="The weight of water in the concrete before the fire. It delays the heating. 1.5 % "
        "is usual indoors.",
    )
    conductivity: str = choice(
        "lower",
        "Thermal conductivity",
        {"lower": "Lower limit", "upper": "Upper limit"},
        group=_MATERIALS,
        help="The two limits of EN 1992-1-2, 3.3.3. With the upper limit, the heat goes deeper "
        "into the column.",
    )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        applying = self._applying(dict(self))
        if self.cover < 3 * self.cover_sd - 1e-9:
            raise InputError(
                f"With a mean cover of {self.cover:g} mm, the bars could lie outside the column. "
                f"Enter at least {3 * self.cover_sd:g} mm, which is three standard deviations, or "
                "lower the standard deviation of the cover.",
                "cover",
            )
        total = sum(row.probability for row in self.durations)
        if "durations" in applying and abs(total - 1) > 0.011:
            raise InputError(
                f"The probabilities of the durations add up to {total:g}. Make them add up to 1.",
                "durations",
            )
        reached = [row.temperature for row in self.residual_yield]
        if "residual_yield" in applying and reached != sorted(set(reached)):
            raise InputError(
                "In the table of yield strengths, each temperature must be higher than the one "
                "above it.",
                "residual_yield",
            )
        return self

    def _room_needed(self) -> float:
        return super()._room_needed() + 2 * (self.cover + 3 * self.cover_sd)


class Member(Exposure):
    """An exposed column, with the further inputs of the fibre model."""

    length: float = quantity(
        0,
        "Buckling length, or 0 for no buckling",
        "l_0",
        "mm",
        low=0,
        high=20_000,
        drag=(0, 6000),
        step=500,
        group=_SECTION,
        help="It is usually 0.7 to 1.0 times the storey height. With 0, the column is too short "
        "to buckle, as in the paper.",
        aliases=("Buckling length",),
    )
    eccentricity: float = quantity(
        0,
        "Eccentricity of the load",
        "e",
        "mm",
        low=0,
        high=500,
        drag=(0, 100),
        step=5,
        group=_SECTION,
        help="The distance of the load from the axis, the same at both ends. Each axis is tried "
        "in turn. 20 mm is a usual minimum in design.",
    )
    cooling_loss: float = quantity(
        0.1,
        "Loss of concrete strength on cooling",
        low=0,
        high=0.5,
        step=0.01,
        group=_MATERIALS,
        help="In the fibre model, concrete that passed 300 °C loses this share of its hot "
        "strength as it cools. The default of 0.1, after EN 1994-1-2 Annex C, is unconfirmed.",
    )

    @model_validator(mode="after")
    def _is_in_millimetres(self) -> Self:
        if 0 < self.length < max(self.sides):
            raise InputError(
                f"The buckling length is {self.length:g} mm, which is less than a side of the "
                "section. Enter it in mm, or enter 0 for a column that cannot buckle.",
                "length",
            )
        return self


def basic_variables(case: Member) -> list[RandomVariable]:
    """The random variables of the fibre model, from the paper's Table 1."""
    table = "Table 1 of the paper, or your input"
    concrete = distribution("lognormal", case.concrete_strength, cov=case.concrete_cov)
    bars = distribution("lognormal", case.yield_strength, cov=case.yield_cov)
    cover = distribution("beta", case.cover, sd=case.cover_sd)
    area = distribution("normal", case.bar_area, cov=BAR_AREA_COV)
    width = distribution("normal", case.width, sd=case.width_sd)
    return [
        RandomVariable("concrete_strength", "Concrete strength f_c", "MPa", concrete, table),
        RandomVariable("yield_strength", "Yield strength f_y", "MPa", bars, table),
        RandomVariable("cover", "Cover c", "mm", cover, table),
        RandomVariable("bar_area", "Bar area A_s", "mm²", area, table),
        RandomVariable("width", "Width b", "mm", width, table),
    ]


class Refinements(cases.Case):
    """The two effects that the paper seems to leave out."""

    cooling: bool = flag(
        False,
        "Include the cooling phase",
        when=_STANDARD,
        help="Heat goes on moving inward while the fire cools. The cooling of a natural or "
        "measured fire is always included.",
    )
    rounded_corners: bool = flag(
        False,
        "Include the rounding of the corners",
        help="The 500 °C isotherm lies deeper at the corners. Without this, the core is a "
        "rectangle, set by the depth at the middle of each face.",
    )


class Target(cases.Case):
    """The reliability that the column must have."""

    beta: float = quantity(
        3.8,
        "Target reliability index",
        "β_t",
        low=0,
        high=MOST_BETA,
        drag=(2.3, 4.8),
        step=0.05,
        help="For a period of 50 years. EN 1990 asks for 3.3, 3.8 or 4.3 where the consequences "
        "of a failure are low, medium or high.",
    )


class Forces(cases.Case):
    """The characteristic axial loads after the fire."""

    permanent_load: float = quantity(
        1000,
        "Permanent load",
        "G_k",
        "kN",
        low=1,
        high=200_000,
        drag=(100, 4000),
        step=10,
        help="The characteristic value, without a partial factor. One floor usually gives a "
        "column 150 to 400 kN.",
    )
    imposed_load: float = quantity(
        1200,
        "Imposed load",
        "Q_k",
        "kN",
        low=0,
        high=200_000,
        drag=(0, 4000),
        step=10,
        help="The characteristic value for the use after the fire, without a partial factor. One "
        "office floor usually gives a column 70 to 200 kN.",
    )


class Loads(Target, Forces):
    """The loads, and the reliability with which they must be carried."""


class _GivenResistance(Column):
    source: str = choice(
        "typed",
        "Resistance after the fire",
        {"typed": "Typed in", "equations": "From the section"},
        help="Type μ_R and V_R for any kind of member, or find them for a concrete column by the "
        "500 °C method, the paper's Eqs. 3 to 12.",
    )
    mean_resistance: float = quantity(
        6390,
        "Mean resistance",
        "μ_R",
        "kN",
        low=1,
        high=1e6,
        drag=(1000, 10_000),
        step=10,
        when=_TYPED,
        help="It must include the model factor. The paper's column has 7227, 6390, 5639 and 4640 "
        "kN after 30, 60, 90 and 120 min, without the cooling phase.",
    )
    cov: float = quantity(
        0.21,
        "Coefficient of variation",
        "V_R",
        low=LEAST_COV,
        high=1,
        drag=(0.05, 0.35),
        step=0.005,
        when=_TYPED,
        help="The standard deviation of the resistance divided by its mean, with the model factor "
        "included. The paper's column has 0.21.",
    )
    isotherm_depth: float = quantity(
        21.4,
        "Mean depth of the 500 °C isotherm",
        "μ_i500",
        "mm",
        low=0,
        high=1000,
        drag=(0, 80),
        step=0.1,
        when=_EQUATIONS,
        help="Measured from the middle of a face. It is 10, 21, 31 and 40 mm after 30, 60, 90 and "
        "120 min of ISO 834, and it grows during cooling.",
    )
    isotherm_sd: float = quantity(
        0,
        "Standard deviation of that depth",
        "σ_i500",
        "mm",
        low=0,
        high=50,
        drag=(0, 20),
        step=0.5,
        when=_EQUATIONS,
        help="Enter 0 if the depth is on the safe side. A duration that is known within 15 min "
        "gives about 5 mm.",
    )
    yield_factor: float = quantity(
        1,
        "Share of the yield strength that remains",
        "μ_k",
        low=0.05,
        high=1,
        drag=(0.5, 1),
        step=0.01,
        when=_EQUATIONS,
        help="The mean of k_fy,res. It is 1 for hot-rolled bars that stayed below 470 °C, and "
        "about 0.7 after 700 °C.",
    )
    yield_factor_sd: float = quantity(
        0,
        "Standard deviation of that share",
        "σ_k",
        low=0,
        high=0.3,
        step=0.01,
        when=_EQUATIONS,
        help="It comes from the uncertain cover. It is 0 for bars that stayed cool, and up to "
        "about 0.1 for hot ones.",
    )


class Lookup(Loads, _GivenResistance):
    """A resistance and the loads on it. Defaults: Table 2 after 60 min of ISO 834."""

    study = "post_fire_column.lookup"

    @classmethod
    def _inputs(cls) -> dict[str, Input]:
        """A typed resistance does not depend on the section, so its inputs are then hidden."""
        return {
            name: replace(kind, when=_EQUATIONS) if name in Column.model_fields else kind
            for name, kind in super()._inputs().items()
        }


class Case(Refinements, Loads, Member):
    """A concrete column, its fire and its loads. Defaults: the paper's column after 60 min."""

    study = "post_fire_column.assessment"


class Omissions(Loads, Exposure):
    """A column, its fire and its loads, for the 500 °C method with and without its refinements."""

    study = "post_fire_column.omissions"


class Verification(Refinements, Target, Member):
    """A column and its fire, for the numerical check. Each duration is checked alone."""

    study = "post_fire_column.verification"

    samples: int = count(
        2000,
        "Number of samples",
        low=100,
        high=1_000_000,
        drag=(250, 20_000),
        log=True,
        served_high=20_000,
        group=_SAMPLING,
        help="Each sample is one fibre analysis. More samples give a narrower interval, and 2000 "
        "are usually enough.",
    )
    seed: int = count(
        0,
        "Random seed",
        low=0,
        high=2**31 - 1,
        drag=(0, 20),
        group=_SAMPLING,
        help="Any whole number. The same seed gives the same samples.",
    )


class _Measurements(Member):
    fire_uncertainty: float = quantity(
        50,
        "Uncertainty of the fire",
        "±",
        "%",
        low=1,
        high=90,
        drag=(10, 70),
        step=5,
        help="Before the measurements, every duration within this range is equally likely. For a "
        "natural fire it applies to the fire load. With 50 %, a fire of 60 min may have lasted 30 "
        "to 90 min.",
    )
    isotherm_depths: tuple[float, ...] = quantities(
        (),
        "Measured depths of the isotherm",
        "",
        "mm",
        low=0,
        high=1000,
        fewest=0,
        most=1000,
        help="Measure from the middle of a face, and use a wider face of a rectangular column. In "
        "the paper's column, 300 °C reaches a depth of about 110 mm after 60 min and cooling.",
    )
    covers: tuple[float, ...] = quantities(
        (),
        "Measured covers",
        "",
        "mm",
        low=0,
        high=200,
        fewest=0,
        most=1000,
        help="Each is the distance from a face to the surface of a main bar, usually 25 to 50 mm.",
    )
    core_strengths: tuple[float, ...] = quantities(
        (),
        "Measured strengths of cores",
        "",
        "MPa",
        low=5,
        high=130,
        fewest=0,
        most=1000,
        upload=True,
        help="Drill the cores where this column's concrete stayed cool, and convert the results "
        "to cylinder strength. Three or more are usual.",
    )
    isotherm_temperature: float = quantity(
        300,
        "Temperature of the measured isotherm",
        "θ",
        "°C",
        low=150,
        high=800,
        step=10,
        group=_ERRORS,
        help="Siliceous concrete often turns pink at about 300 °C. This input is used only with "
        "measured depths.",
    )
    isotherm_error: float = quantity(
        40,
        "Standard deviation of that temperature",
        "σ_θ",
        "°C",
        low=10,
        high=150,
        step=5,
        group=_ERRORS,
        help="It covers the colour change and the heat model together, so more readings do not "
        "reduce it. The default of 40 °C is assumed.",
    )
    depth_error: float = quantity(
        5,
        "Standard deviation of one measured depth",
        "σ",
        "mm",
        low=0,
        high=30,
        step=0.5,
        group=_ERRORS,
        help="The default of 5 mm is assumed. If your readings vary more, their own standard "
        "deviation is used.",
    )
    cover_error: float = quantity(
        2,
        "Standard deviation of one measured cover",
        "σ",
        "mm",
        low=0,
        high=10,
        step=0.5,
        group=_ERRORS,
        help="The default of 2 mm is assumed. If your readings vary more, their own standard "
        "deviation is used.",
    )
    core_error: float = quantity(
        10,
        "Coefficient of variation of one core",
        "V",
        "%",
        low=0,
        high=40,
        step=1,
        group=_ERRORS,
        help="The default of 10 % is assumed. If your results vary more, their own coefficient of "
        "variation is used.",
    )


class SiteFindings(Loads, _Measurements):
    """A column, its fire and its loads, with what was measured on it. Any list may be empty."""

    study = "post_fire_column.site_findings"
