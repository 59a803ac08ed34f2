"""Tan and Tang's Rankine formula for a heated column: Eamon and Jensen, Eqs. 3 to 6."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, numbers, one_of
from fireworkbench._errors import InputError, collect_notices
from fireworkbench._notice import Notice, as_notice, of_weight, without
from fireworkbench.physics import fires
from fireworkbench.studies.rc_column._case import ColumnInFire
from fireworkbench.studies.rc_column._method_section import STEEL_MODULUS, StressBlockSection

BUILT = ("concrete_strength", "yield_strength", "width", "depth", "bar_depth")
LAST_TIME = 240  # min; the paper's curves end here
WEAKEST = 1e-3  # MPa; a normal f_c reaches zero at 6.9 standard deviations


def spalling_factor(hours: Any) -> Any:
    """γ of Eqs. 4 and 5."""
    return np.maximum(1 - 0.3 * hours, 0.85)


def concrete_factor(hours: Any, area: Any) -> Any:
    """β_c, Eq. 4. The equation needs the area in m²."""
    root = np.sqrt(area)
    return spalling_factor(hours) / np.sqrt(1 + (0.3 * hours / root) ** (1 / np.sqrt(root)))


def steel_factor(hours: Any, cover: float) -> Any:
    """β_yr, Eq. 5, for a cover in mm."""
    return spalling_factor(hours) * np.maximum(1 - 0.9 * hours / (0.046 * cover + 0.11), 0)


def steel_inertia(column: ColumnInFire) -> float:
    """I_s of the bars as drawn, mm⁴."""
    spread = 2 * column.bar_depth - column.depth
    return sum(area * ((place - 0.5) * spread) ** 2 for place, area in column._layers)


@dataclass(frozen=True)
class Rankine:
    """The terms of the formula. Loads are in N."""

    area: Any
    concrete_factor: Any
    steel_factor: Any
    concrete_stiffness: Any
    steel_stiffness: Any
    eccentricity_factor: Any
    plastic_load: Any
    buckling_load: Any

    @property
    def capacity(self) -> Array:
        """1/P = 1/(u_pr P_p) + 1/P_e, in kN."""
        short = self.eccentricity_factor * self.plastic_load
        return short / (1 + short / self.buckling_load) / 1e3


def rankine(column: ColumnInFire, minutes: Any, built: Mapping[str, Any]) -> Rankine:
    """The column after `minutes` of ASTM E119, with the values of `BUILT` given in `built`."""
    t_e = minutes * (column.carbonate_factor if column.aggregate == "carbonate" else 1) / 60
    f_c, f_y, b, h, d = (built[name] for name in BUILT)
    f_c = np.maximum(f_c, WEAKEST)
    area = b * h * (1 if column.as_published else 1e-6)
    beta_c, beta_yr = concrete_factor(t_e, area), steel_factor(t_e, column.cover)
    # The exponent is bounded only to keep a fire of many days within floating point.
    growth = t_e * (np.log(column.stiffness_decay) + column.stiffness_exponent * np.log(area))
    beta_ec = np.exp(np.clip(growth, -100, 100)) * beta_c
    weight = column.bar_stiffness_weight
    beta_er = (weight * beta_yr + (1 - weight)) * beta_yr
    concrete = (column.concrete_stiffness_share * 4700 / 12) * np.sqrt(f_c) * b * h * h * h
    stiffness = beta_ec * concrete + beta_er * (STEEL_MODULUS * steel_inertia(column))
    section = StressBlockSection(column, f_c, f_y, b, h, d)
    euler = (np.pi / column.length) ** 2 * stiffness
    # In Eq. 3 the fire acts through N_r alone, so u_pr is that of the cold section.
    u_pr, plastic = section.eccentricity_factor(), section.squash_load(beta_c, beta_yr)
    return Rankine(area, beta_c, beta_yr, beta_ec, beta_er, u_pr, plastic, euler)


def standard_minutes(fire: Callable[[Any], Any], times: ArrayLike) -> Array:
    """Minutes of ASTM E119 with the energy of `fire` up to `times`, Eq. 6.

    The sum stops when the fire is out, because Eq. 6 would go on counting gas at 20 °C.
    """
    minutes = numbers("times", times, 0, 10_000, "min")
    if fire == fires.ASTME119:
        return minutes
    equivalent = np.asarray(fires.equivalent_time(fire, minutes))
    if (end := getattr(fire, "end_time", None)) is None:
        return equivalent
    whole = np.asarray(fires.equivalent_time(fire, np.minimum(end, minutes.max(initial=0))))
    if whole.ndim:
        whole = np.diagonal(whole).reshape(-1, *[1] * minutes.ndim)
    return np.minimum(equivalent, whole)


def mean_fire_minutes(column: ColumnInFire, times: ArrayLike) -> Array:
    """`standard_minutes` of the column's own fire. `fire_notices` gives its notices."""
    with collect_notices():
        return standard_minutes(column.gas(), times)


def fire_notices(column: ColumnInFire) -> list[Notice]:
    """What limits trust in the mean fire, up to the required time."""
    with collect_notices() as warned:
        fire = column.gas()
        fire([0, column.duration])
    notices = [as_notice(notice) for notice in dict.fromkeys([*fire.notices, *warned])]
    if column.fire != "measured" or (end := column.fire_curve.times[-1]) >= LAST_TIME:
        return notices
    # The fire's own notice says that the last temperature is held, which Eq. 6 here does not do.
    words = f"The temperature file ends at {end:g} min, and the fire is taken to be out after that."
    if of_weight([n for n in notices if n.code == "tabulated.after_end"], "withhold"):
        words += " The gas is still at its hottest then. Give data up to the required time."
        ends = Notice(words, "rc_column.file_ends", "withhold")
    else:
        ends = Notice(words, "rc_column.file_ends")
    return [*without(notices, "tabulated.after_end"), ends]


def nominal_values(column: ColumnInFire) -> dict[str, float]:
    return {name: getattr(column, name) for name in BUILT}


def axial_resistance(
    column: ColumnInFire,
    fire: Callable[[Any], Any],
    times: ArrayLike,
    *,
    fire_factor: ArrayLike = 1.0,
    **built: ArrayLike,
) -> Array:
    """The Rankine capacity in kN, [time] or [sample, time], without the professional factor.

    `fire` is any fire, and `fire_factor` multiplies its energy. `built` may give
    concrete_strength, yield_strength, width, depth and bar_depth; the rest are nominal. Each of
    these may hold one value for each sample.
    """
    minutes = standard_minutes(fire, np.atleast_1d(np.asarray(times)))
    values: dict[str, Any] = nominal_values(column) | {"fire_factor": 1.0}
    for name, given in {"fire_factor": fire_factor, **built}.items():
        one_of("A variable", name, values)
        lowest = {"concrete_strength": -np.inf, "fire_factor": 0}.get(name, 1)
        array = numbers(name, given, lowest, 1e4)
        values[name] = array[:, None] if array.ndim == 1 else array
    try:
        np.broadcast_shapes(minutes.shape, *map(np.shape, values.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {np.shape(value)[:1]}" for name, value in values.items())
        raise InputError(f"The numbers of samples must agree; they are {shapes}.") from None
    return rankine(
        column, fires.scaled_energy_time(values["fire_factor"], minutes), values
    ).capacity
