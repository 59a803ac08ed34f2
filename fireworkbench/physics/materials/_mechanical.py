"""Strength, stiffness and thermal strain of concrete, reinforcement and structural steel."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, numbers, one_of
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.physics.materials import _stress
from fireworkbench.physics.materials._retention import (
    CONCRETE_LAWS,
    EPSILON_LIMIT,
    EUROCODE_YIELD,
    YIELD_LAWS,
    Retention,
    check_shapes,
    checked_temperature,
    from_table,
)

__all__ = ["Concrete", "Reinforcement", "Steel"]

Pairs = Sequence[tuple[float, float]]

# EN 1992-1-2 Table 3.1, at 20, 100, 200 … 1200 °C.
_CONCRETE_STRENGTH = {
    "siliceous": (1, 1, 0.95, 0.85, 0.75, 0.60, 0.45, 0.30, 0.15, 0.08, 0.04, 0.01, 0),
    "calcareous": (1, 1, 0.97, 0.91, 0.85, 0.74, 0.60, 0.43, 0.27, 0.15, 0.06, 0.02, 0),
}
_PEAK_STRAIN = (0.0025, 0.004, 0.0055, 0.007, 0.01, 0.015, *[0.025] * 7)
_ULTIMATE_STRAIN = tuple(0.02 + 0.0025 * row for row in range(13))

# Yield strength, proportional limit and modulus: EN 1993-1-2 Table 3.1, EN 1992-1-2 Table 3.2a.
_STEEL_FACTORS = {
    "structural": (
        EUROCODE_YIELD,
        (1, 1, 0.807, 0.613, 0.42, 0.36, 0.18, 0.075, 0.05, 0.0375, 0.025, 0.0125, 0),
        (1, 1, 0.9, 0.8, 0.7, 0.6, 0.31, 0.13, 0.09, 0.0675, 0.045, 0.0225, 0),
    ),
    "hot_rolled": (
        EUROCODE_YIELD,
        (1, 1, 0.81, 0.61, 0.42, 0.36, 0.18, 0.07, 0.05, 0.04, 0.02, 0.01, 0),
        (1, 1, 0.9, 0.8, 0.7, 0.6, 0.31, 0.13, 0.09, 0.07, 0.04, 0.02, 0),
    ),
    "cold_worked": (
        (1, 1, 1, 1, 0.94, 0.67, 0.40, 0.12, 0.11, 0.08, 0.05, 0.03, 0),
        (1, 0.96, 0.92, 0.81, 0.63, 0.44, 0.26, 0.08, 0.06, 0.05, 0.03, 0.02, 0),
        (1, 1, 0.87, 0.72, 0.56, 0.40, 0.24, 0.08, 0.06, 0.05, 0.03, 0.02, 0),
    ),
}

# The share of strength that cooling to 20 °C leaves, against the highest temperature reached.
_RESIDUAL: dict[str, tuple[Pairs, str]] = {
    "concrete": (
        ((100, 1), (200, 0.8825 / 0.95), (300, 0.9)),
        "Concrete loses up to a further 10 % of its strength as it cools, after EN 1994-1-2 "
        "Annex C; the values are unconfirmed.",
    ),
    "structural": (
        ((500, 1), (700, 0.94), (900, 0.84), (1200, 0.65)),
        "The residual strength of structural steel heated above 500 °C is unconfirmed.",
    ),
    "hot_rolled": (
        ((470, 1), (610, 0.96), (710, 0.72), (850, 0.6)),
        "The residual strength of hot-rolled bars is fitted to Van Coile, Caspeele and Taerwe up "
        "to 710 °C, and unconfirmed above.",
    ),
    "cold_worked": (
        ((300, 1), (610, 0.82), (710, 0.72), (850, 0.6)),
        "The residual strength of cold-worked bars heated above 300 °C is unconfirmed.",
    ),
}


@dataclass(frozen=True, eq=False)
class Material:
    """What the three materials share. Arrays broadcast against the arguments of each method."""

    strength: ArrayLike
    _: KW_ONLY
    retention: str = "eurocode"
    epsilon: ArrayLike = 0.0
    residual: Pairs | None = None

    def _keep(self, name: str, low: float, high: float, unit: str = "") -> None:
        values = numbers(name, getattr(self, name), low, high, unit, strict=True).copy()
        if not values.size:
            raise InputError(f"{name} is empty; it must hold at least one number.", name)
        values.flags.writeable = False
        object.__setattr__(self, name, values if values.ndim else float(values))

    def _check(self, laws: dict[str, Retention], strongest: float) -> None:
        self._keep("strength", 0, strongest, "MPa")
        self._keep("epsilon", -EPSILON_LIMIT, EPSILON_LIMIT)
        one_of("retention", self.retention, laws)
        check_shapes(strength=self.strength, epsilon=self.epsilon)
        if self.retention == "eurocode" and np.any(self.epsilon):
            message = "epsilon is not 0, but the Eurocode law has no scatter; "
            raise InputError(message + "choose retention='logistic'.", "epsilon")
        if self.residual is not None:
            pairs = numbers("residual", self.residual, 0)
            shaped = pairs.ndim == 2 and pairs.shape[1] == 2 and len(pairs)
            if not shaped or (np.diff(pairs[:, 0]) <= 0).any() or (pairs[:, 1] > 1).any():
                message = f"residual is {self.residual!r:.60}; it must be (°C, factor) pairs "
                raise InputError(message + "at rising temperatures, factors 0 to 1.", "residual")
            object.__setattr__(self, "residual", tuple(map(tuple, pairs.tolist())))

    @property
    def _family(self) -> str:
        raise NotImplementedError

    @property
    def _law(self) -> Retention:
        raise NotImplementedError

    def _eurocode(self, temperature: Array) -> Array:
        raise NotImplementedError

    def _governing(self, temperature: Array, highest: Array) -> Array:
        return temperature

    def _recovery(self, highest: Array) -> Array:
        pairs = np.array(self.residual or _RESIDUAL[self._family][0], dtype=float)
        return np.interp(highest, pairs[:, 0], pairs[:, 1])

    def _notices(self, cooled: bool) -> list[Notice]:
        if not cooled or self.residual is not None:
            return []
        return [Notice(_RESIDUAL[self._family][1], f"{self._family}.residual_law", "assumption")]

    def notices(self, *, cooled: bool = False) -> list[Notice]:
        """What limits trust in these laws. `cooled` says that the material cools again."""
        return self._notices(cooled)

    def _history(self, temperature: ArrayLike, highest: ArrayLike | None) -> tuple[Array, Array]:
        now = checked_temperature(temperature)
        peak = now if highest is None else checked_temperature(highest, "highest")
        check_shapes(temperature=now, highest=peak, strength=self.strength, epsilon=self.epsilon)
        if (peak < now - 1e-3).any():
            raise InputError("highest is below temperature; it must be at least that.", "highest")
        return now, peak

    def strength_factor(self, temperature: ArrayLike, *, highest: ArrayLike | None = None) -> Array:
        """Strength at `temperature` (°C) over `strength`, having been as hot as `highest`."""
        now, peak = self._history(temperature, highest)
        governing = self._governing(now, peak)
        hot = self._law.factor(governing, self._eurocode(governing), self.epsilon)
        return hot * _stress.cooling_factor(now, peak, self._recovery(peak))

    def residual_factor(self, highest: ArrayLike) -> Array:
        """Strength after cooling from `highest` (°C) to 20 °C, over `strength`."""
        peak = np.maximum(checked_temperature(highest, "highest"), _stress.AMBIENT)
        return self.strength_factor(_stress.AMBIENT, highest=peak)


@dataclass(frozen=True, eq=False, kw_only=True)
class Concrete(Material):
    """Normal-weight concrete to EN 1992-1-2 §3.2.2, with no tensile strength.

    `strength` is the cylinder strength at 20 °C in MPa, a number or one per sample. `aggregate`
    is "siliceous" or "calcareous"; left out, it is that of the section, or siliceous without one.
    `retention` is "eurocode" or "logistic" (see `concrete_retention`), with a standard normal
    `epsilon` per sample. The highest temperature reached governs, so cooling brings nothing back.
    `residual` replaces the further loss on cooling by (highest °C, share kept) pairs.
    """

    aggregate: str | None = None

    def __post_init__(self) -> None:
        self._check(CONCRETE_LAWS, 300)
        one_of("aggregate", self.aggregate, (*_CONCRETE_STRENGTH, None))

    @property
    def _family(self) -> str:
        return "concrete"

    @property
    def _law(self) -> Retention:
        return CONCRETE_LAWS[self.retention]

    def _eurocode(self, temperature: Array) -> Array:
        return from_table(temperature, _CONCRETE_STRENGTH[self.aggregate or "siliceous"])

    def _governing(self, temperature: Array, highest: Array) -> Array:
        return highest

    def _shape(self, highest: Array) -> tuple[Array, Array]:
        return from_table(highest, _PEAK_STRAIN), from_table(highest, _ULTIMATE_STRAIN)

    def _notices(self, cooled: bool) -> list[Notice]:
        notices = super()._notices(cooled)
        if self.retention == "logistic":
            notices.append(
                Notice(
                    "The coefficients of the logistic law for concrete are unconfirmed.",
                    "concrete.logistic_law",
                    "assumption",
                )
            )
        if np.median(np.asarray(self.strength)) > 58:  # the mean strength of C50/60
            notices.append(
                Notice(
                    "The laws are for concrete up to C50/60; stronger concrete weakens faster in "
                    "fire and is prone to spalling.",
                    "concrete.high_strength",
                )
            )
        return notices

    def peak_strain(self, highest: ArrayLike) -> Array:
        """Size of the strain at the peak stress, ε_c1, after heating to `highest` (°C)."""
        return self._shape(checked_temperature(highest, "highest"))[0]

    def ultimate_strain(self, highest: ArrayLike) -> Array:
        """Size of the strain at the end of the descending branch, ε_cu1."""
        return self._shape(checked_temperature(highest, "highest"))[1]

    def thermal_strain(self, temperature: ArrayLike) -> Array:
        """Free elongation from 20 °C, EN 1992-1-2 §3.3.1."""
        t = checked_temperature(temperature)
        if self.aggregate == "calcareous":
            return np.minimum(-1.2e-4 + 6e-6 * t + 1.4e-11 * t**3, 12e-3)
        return np.minimum(-1.8e-4 + 9e-6 * t + 2.3e-11 * t**3, 14e-3)

    def stress(
        self, strain: ArrayLike, temperature: ArrayLike, *, highest: ArrayLike | None = None
    ) -> Array:
        """Stress in MPa on first loading to a mechanical `strain`. Compression is negative."""
        now, peak = self._history(temperature, highest)
        strength = np.asarray(self.strength) * self.strength_factor(now, highest=peak)
        shortening = -numbers("strain", strain, -1, 1)
        check_shapes(strain=shortening, temperature=strength)
        e_c1, e_cu1 = self._shape(peak)
        return (
            0.0 - _stress.concrete_curve(shortening, strength, 1 / e_c1, e_c1 / (e_cu1 - e_c1))[0]
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Metal(Material):
    """The law that EN 1993-1-2 and EN 1992-1-2 share."""

    modulus: ArrayLike = 210_000.0

    def __post_init__(self) -> None:
        self._check(YIELD_LAWS, 1400)
        self._keep("modulus", 50_000, 400_000, "MPa")
        check_shapes(modulus=self.modulus, strength=self.strength, epsilon=self.epsilon)

    @property
    def _law(self) -> Retention:
        return YIELD_LAWS[self.retention]

    def _eurocode(self, temperature: Array) -> Array:
        return from_table(temperature, _STEEL_FACTORS[self._family][0])

    def _shape(self, temperature: Array) -> tuple[Array, Array]:
        """f_p/f_y and k_E, held just short of 1200 °C, where all three vanish."""
        t = np.minimum(temperature, 1200 - 1e-6)
        k_y, k_p, k_e = (from_table(t, row) for row in _STEEL_FACTORS[self._family])
        return k_p / k_y, k_e

    def _notices(self, cooled: bool) -> list[Notice]:
        notices = super()._notices(cooled)
        if self.retention == "logistic_eurocode":
            notices.append(
                Notice(
                    "The logistic law on the Eurocode base has a median of 1.16 at 20 °C: with a "
                    "mean yield strength it counts overstrength twice.",
                    "steel.overstrength",
                    "assumption",
                )
            )
        return notices

    def proportional_factor(self, temperature: ArrayLike) -> Array:
        """The Eurocode's proportional limit at `temperature` (°C) over `strength`, k_p."""
        return from_table(checked_temperature(temperature), _STEEL_FACTORS[self._family][1])

    def modulus_factor(self, temperature: ArrayLike) -> Array:
        """Modulus at `temperature` (°C) over `modulus`, k_E."""
        return from_table(checked_temperature(temperature), _STEEL_FACTORS[self._family][2])

    def thermal_strain(self, temperature: ArrayLike) -> Array:
        """Free elongation from 20 °C, EN 1993-1-2 §3.4.1.1."""
        t = checked_temperature(temperature)
        ferrite = np.minimum(-2.416e-4 + 1.2e-5 * t + 0.4e-8 * t**2, 11e-3)
        return ferrite + 2e-5 * np.maximum(t - 860, 0)

    def stress(
        self, strain: ArrayLike, temperature: ArrayLike, *, highest: ArrayLike | None = None
    ) -> Array:
        """Stress in MPa on first loading to a mechanical `strain`. Compression is negative."""
        now, peak = self._history(temperature, highest)
        strength = np.asarray(self.strength) * self.strength_factor(now, highest=peak)
        e = numbers("strain", strain, -1, 1)
        check_shapes(strain=e, temperature=strength, modulus=self.modulus)
        proportion, k_e = self._shape(now)
        modulus = np.asarray(self.modulus) * k_e
        ellipse = _stress.steel_ellipse(strength, proportion, modulus)
        return np.sign(e) * _stress.steel_curve(np.abs(e), 0.0, modulus, *ellipse)[0]


@dataclass(frozen=True, eq=False, kw_only=True)
class Steel(Metal):
    """Structural carbon steel to EN 1993-1-2 §3.2, without strain hardening.

    `strength` is the yield strength and `modulus` Young's modulus at 20 °C, in MPa, each a number
    or one per sample. `retention` is "eurocode", "logistic" or "logistic_eurocode" (see
    `yield_retention`), with a standard normal `epsilon` per sample; it scales the proportional
    limit with the yield strength and leaves the modulus alone. Cooling brings the strength back,
    up to the share that `residual` gives as (highest °C, share) pairs.
    """

    @property
    def _family(self) -> str:
        return "structural"


@dataclass(frozen=True, eq=False, kw_only=True)
class Reinforcement(Metal):
    """Class N bars to EN 1992-1-2 §3.2.3; `kind` is "hot_rolled" or "cold_worked".

    The other arguments are those of `Steel`.
    """

    modulus: ArrayLike = 200_000.0
    kind: str = "hot_rolled"

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("kind", self.kind, ("hot_rolled", "cold_worked"))

    @property
    def _family(self) -> str:
        return self.kind
