"""Steel at one temperature over its section, protected or bare: EN 1993-1-2:2005, 4.2.5."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, numbers, one_of, per_sample
from fireworkbench._errors import warn_validity
from fireworkbench._notice import Notice
from fireworkbench.physics.fires._base import (
    ABSOLUTE_ZERO,
    HOTTEST,
    STEFAN_BOLTZMANN,
    Batch,
    Fire,
    batch_shape,
    plain,
)
from fireworkbench.physics.fires._sampling import Gas, iso_834_grid, output_times, time_grid
from fireworkbench.physics.fires._standard import ISO834
from fireworkbench.physics.fires._tabulated import Tabulated
from fireworkbench.physics.heat._lumped_units import unit_slips
from fireworkbench.physics.materials._protection import PropertyLaw
from fireworkbench.physics.materials._thermal import steel_specific_heat as eurocode_specific_heat

Nodes = Callable[[Array], Array]  # from the wanted times to all the times of the steps

_SHORT_STEP = 5 / 60  # min; the most that 4.2.5.1 allows for bare steel
_LONG_STEP = 30 / 60  # min; the most that 4.2.5.2 allows for protected steel
_HEAVIEST = 4.0  # φ of cold steel; see "Accuracy of the members" in docs/validation.md
_COLD_SPECIFIC_HEAT = float(eurocode_specific_heat(20.0))
_TYPICAL_TEMPERATURE = 500.0  # °C, of protection in a fire
_CURVE_TEMPERATURES = np.arange(1501.0)  # °C
_NO_CURVES = np.empty((0, 6))

_HEAVY_PROTECTION = Notice(
    f"The protection holds over {_HEAVIEST:g} times as much heat as the steel (φ). "
    "EN 1993-1-2 Eq. 4.27 then delays the heating too long, which is unsafe. Use a lighter "
    "protection or a heavier section, or a heat transfer analysis of the section.",
    "steel.heavy_protection",
    "withhold",
)
_REHEATING = Notice(
    "The gas temperature falls and rises again. EN 1993-1-2 Eq. 4.27 adds heat at each fall and "
    "forbids the loss at each rise, so the steel comes out too hot. Smooth a noisy record first.",
    "steel.reheating",
)
_MASSIVE = Notice(
    "The section factor is below 10 /m, the least that EN 1993-1-2 4.2.5.1 allows. The surface of "
    "so heavy a section is much hotter than its mean. Use a heat transfer analysis of the section.",
    "steel.massive",
    "withhold",
)
_BEYOND_LAW = Notice(
    "The steel passes 1200 °C, where the specific heat of EN 1993-1-2 ends. "
    "Its last value is used above that.",
    "steel.above_1200",
)

_LIMITS = {
    "section_factor": (0, 1e6, "1/m"),
    "thickness": (1e-6, 1e4, "mm"),
    "conductivity": (0, 1e4, "W/mK"),
    "density": (0, 1e5, "kg/m³"),
    "specific_heat": (0, 1e6, "J/kgK"),
    "shadow_factor": (0, 1, ""),
    "convection": (0, 1e4, "W/m²K"),
    "emissivity": (0, 1, ""),
    "steel_density": (1, 1e5, "kg/m³"),
    "steel_specific_heat": (1, 1e6, "J/kgK"),
    "initial": (ABSOLUTE_ZERO, HOTTEST, "°C"),
}


def protected_steel(
    fire: Callable[[Any], Any],
    times: ArrayLike,
    *,
    section_factor: ArrayLike,
    thickness: ArrayLike,
    conductivity: ArrayLike | PropertyLaw,
    density: ArrayLike | PropertyLaw,
    specific_heat: ArrayLike | PropertyLaw,
    steel_density: ArrayLike = 7850.0,
    steel_specific_heat: ArrayLike | None = None,
    initial: ArrayLike = 20.0,
    highest: bool = False,
    step: float | None = None,
) -> Any:
    """Temperature in °C of insulated steel at `times` in min. EN 1993-1-2 Eq. 4.27.

    The steel never cools while the gas heats. Gives [time], or [sample, time] where the fire or
    any parameter is an array [sample].

    fire: any function from minutes to °C.
    section_factor: A_p/V, 1/m.
    thickness, conductivity, density, specific_heat: of the protection; mm, W/mK, kg/m³, J/kgK.
        The last three may each be a list of (°C, value) pairs, which is read at the mean of the
        gas and steel temperatures.
    steel_specific_heat: a constant in J/kgK, in place of the law of EN 1993-1-2.
    initial: the steel's temperature at time 0, °C.
    highest: give the highest temperature so far, peaks between `times` included.
    step: the longest time step, min. The default is 30 s, or 5 s for a table or your own function.
        Without a `step`, the steps in ISO 834 grow to 1 min as the gas heats more slowly.
    """
    gas = Gas(fire)
    properties = {"conductivity": conductivity, "density": density, "specific_heat": specific_heat}
    laws = {name: _law(name, value) for name, value in properties.items()}
    typical = {name: law.at(_TYPICAL_TEMPERATURE) for name, law in laws.items()}
    shape, given = _checked(
        gas,
        steel_specific_heat,
        {name: value.shape for name, value in typical.items()},
        section_factor=section_factor,
        thickness=thickness,
        steel_density=steel_density,
        initial=initial,
    )
    metres = given["thickness"] / 1000
    volume = metres * given["section_factor"]  # of the protection on 1 m³ of steel
    per_conductivity = 60 * given["section_factor"] / metres
    fields: dict[str, Batch]
    if all(law.is_constant for law in laws.values()):
        heat_capacity = typical["density"] * typical["specific_heat"]
        curves = _NO_CURVES
        fields = {
            "conductance": per_conductivity * typical["conductivity"],
            "protection": volume * heat_capacity,
        }
    else:
        heat_capacity = _largest_heat_capacity(laws["density"], laws["specific_heat"])
        curves = _curve_table(laws.values())
        fields = {"protection": 0.0}
        for (name, law), factor in zip(laws.items(), (per_conductivity, volume, 1), strict=True):
            fields[f"{name}_offset"] = factor * law.offset
            fields[f"{name}_scale"] = factor * law.scale
    steel = _march(gas, times, _protected_nodes(gas, step), shape, given, fields, highest, curves)

    cold = given.get("steel_specific_heat", _COLD_SPECIFIC_HEAT)
    phi = np.max(volume * heat_capacity / (cold * given["steel_density"]))
    if phi > _HEAVIEST:
        warn_validity(_HEAVY_PROTECTION)
    elif gas.reheating * np.expm1(phi / 10) > 25:
        warn_validity(_REHEATING)
    for notice in unit_slips(fire, times, given | typical):
        warn_validity(notice)
    return steel


def bare_steel(
    fire: Callable[[Any], Any],
    times: ArrayLike,
    *,
    section_factor: ArrayLike,
    shadow_factor: ArrayLike = 1.0,
    convection: ArrayLike | None = None,
    emissivity: ArrayLike = 0.7,
    steel_density: ArrayLike = 7850.0,
    steel_specific_heat: ArrayLike | None = None,
    initial: ArrayLike = 20.0,
    highest: bool = False,
    step: float | None = None,
) -> Any:
    """Temperature in °C of unprotected steel at `times` in min. EN 1993-1-2 Eq. 4.25.

    Gives [time], or [sample, time] where the fire or any parameter is an array [sample].

    section_factor: A_m/V, 1/m.
    shadow_factor: k_sh of Eq. 4.26. The default, 1, is on the safe side.
    convection: W/m²K. The default is the fire's own, or 25 for your own function.
    emissivity: the product of those of the steel and the fire, and the configuration factor.
    step: the longest time step, min. The default is 5 s.

    The other arguments are those of `protected_steel`.
    """
    gas = Gas(fire)
    if convection is None:
        convection = fire.convection if isinstance(fire, Fire) else 25.0
    shape, given = _checked(
        gas,
        steel_specific_heat,
        {},
        section_factor=section_factor,
        shadow_factor=shadow_factor,
        convection=convection,
        emissivity=emissivity,
        steel_density=steel_density,
        initial=initial,
    )
    exposure = 60 * given["shadow_factor"] * given["section_factor"]
    fields = {
        "conductance": exposure * given["convection"],
        "radiance": exposure * given["emissivity"] * STEFAN_BOLTZMANN,
    }
    nodes = _steps_of(_SHORT_STEP if step is None else step)
    steel = _march(gas, times, nodes, shape, given, fields, highest)
    slips = unit_slips(fire, times, given)
    for notice in slips:
        warn_validity(notice)
    if not slips and np.any(given["section_factor"] < 10):
        warn_validity(_MASSIVE)
    return steel


def _law(name: str, value: ArrayLike | PropertyLaw) -> PropertyLaw:
    """A property of the protection, however it was given."""
    if isinstance(value, PropertyLaw):
        return value
    low, high, unit = _LIMITS[name]
    if not isinstance(value, float | int) and numbers(name, value, unit=unit).shape[1:] == (2,):
        return PropertyLaw.from_pairs(name, value, unit)
    return PropertyLaw.constant(per_sample(name, value, low, high, unit))


def _curve_table(laws: Iterable[PropertyLaw]) -> Array:
    """The laws' curves at each °C from 0, each with its change to the next row."""
    curves = [law.curve(_CURVE_TEMPERATURES) for law in laws]
    return np.column_stack([c for v in curves for c in (v, np.diff(v, append=v[-1]))])


def _largest_heat_capacity(density: PropertyLaw, specific_heat: PropertyLaw) -> Array:
    """ρ c in J/m³K for each sample, at the temperature where it is largest on average."""
    mean_density, mean_heat = (
        PropertyLaw(law.curve, np.mean(law.scale), np.mean(law.offset)).at(_CURVE_TEMPERATURES)
        for law in (density, specific_heat)
    )
    temperature = _CURVE_TEMPERATURES[np.argmax(mean_density * mean_heat)]
    return density.at(temperature) * specific_heat.at(temperature)


def _checked(
    gas: Gas,
    steel_specific_heat: ArrayLike | None,
    other_shapes: dict[str, tuple[int, ...]],
    **values: ArrayLike,
) -> tuple[tuple[int, ...], dict[str, Batch]]:
    """The shape of the batch, and the checked values."""
    if steel_specific_heat is not None:
        values["steel_specific_heat"] = steel_specific_heat
    given = {name: per_sample(name, value, *_LIMITS[name]) for name, value in values.items()}
    shapes = {name: np.shape(value) for name, value in given.items()}
    return batch_shape({"fire": gas.shape, **shapes, **other_shapes}), given


@cache
def _enthalpy_table(eurocode: bool) -> tuple[Array, float]:
    """Rows of temperature and specific heat, each with its change to the next; and rows per J/kg.

    Without `eurocode` the specific heat is 1, for the caller to scale.
    """
    if not eurocode:
        return np.array([[0.0, 1.0, 1.0, 0.0]]), 1.0
    # From below 20 °C, so that the first row, which goes on downwards, has a constant slope.
    fine = np.linspace(15, 905, 89_001)
    enthalpy = np.cumsum(np.append(0, eurocode_specific_heat(fine[1:] - 0.005) * 0.01))
    levels, spacing = np.linspace(0, enthalpy[-1], 2**14, retstep=True)
    temperature = np.interp(levels, enthalpy, fine)
    rise = np.diff(temperature)
    heat = spacing / rise
    change = np.diff(heat, append=heat[-1])
    change[0] = 0
    return np.column_stack([temperature[:-1], rise, heat, change]), float(1 / spacing)


def _steps_of(step: float) -> Nodes:
    return partial(time_grid, step=number("step", step, 0.001, _LONG_STEP, "min"))


def _protected_nodes(gas: Gas, step: float | None) -> Nodes:
    if step is not None:
        return _steps_of(step)
    if gas.fire is ISO834:
        return iso_834_grid
    return _steps_of(_LONG_STEP if gas.smooth else _SHORT_STEP)


def _march(
    gas: Gas,
    times: ArrayLike,
    nodes: Nodes,
    shape: tuple[int, ...],
    given: dict[str, Batch],
    fields: dict[str, Batch],
    highest: bool,
    curves: Array = _NO_CURVES,
) -> Any:
    """Run the kernel. `fields` are its coefficients, which say how heat reaches the steel."""
    t = output_times(times)
    one_of("highest", highest, (False, True))
    wanted = np.unique(t)
    grid = nodes(wanted)
    if isinstance(gas.fire, Tabulated):
        grid = np.union1d(grid, np.clip(gas.fire.times, 0, grid[-1]))
    rows = np.full(grid.size, -1, dtype=np.int64)
    rows[np.searchsorted(grid, wanted)] = np.arange(wanted.size)

    from fireworkbench.physics.heat import _lumped_kernel as kernel

    samples, eurocode = shape[0] if shape else 1, "steel_specific_heat" not in given
    table, scale = _enthalpy_table(eurocode)
    blocks = kernel.new_blocks(samples)
    mass = given["steel_density"] * given.get("steel_specific_heat", 1.0)
    state = {"mass": mass, "steel": given["initial"], "gas": gas.at(grid[:1])[0]}
    for name, value in (fields | state).items():
        blocks[name] = np.resize(value, blocks[name].shape) if np.size(value) > 1 else value
    kernel.start(blocks, table, scale)

    out = np.empty((wanted.size, samples))
    options = *gas.corners(), table, scale, curves, "protection" in fields, bool(highest)
    for part, temperatures in gas.pieces(grid, samples):
        kernel.advance(blocks, grid[part], temperatures, *options, rows[part], out)
    if eurocode and blocks["highest"].max() > 1200:
        warn_validity(_BEYOND_LAW)
    if not np.array_equal(wanted, t.ravel()):
        out = out[wanted.searchsorted(t.ravel())]
    return plain(out.T.reshape(shape + t.shape))
