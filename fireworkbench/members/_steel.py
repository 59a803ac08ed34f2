"""What steel beams and columns share: their heating, their hot strength and their limits."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array
from fireworkbench._errors import InputError, collect_notices, warn_validity
from fireworkbench._notice import Notice, Weight, without
from fireworkbench.members import _inputs
from fireworkbench.members._drawing import rectangle, ring
from fireworkbench.members._member import Exposure, Member, SectionView
from fireworkbench.members._protection import Protection
from fireworkbench.members._steel_class import SLENDER, Shape, is_round, section_class
from fireworkbench.members._working import Working
from fireworkbench.physics import fires, heat
from fireworkbench.physics.materials import Steel, yield_retention
from fireworkbench.physics.sections import HollowSection, Profile, steel_section

HOTTEST = 1200.0  # °C; here steel has no strength left
ALMOST_HOTTEST = HOTTEST - 1e-6  # ratios of the reduction factors still exist here
NO_STRENGTH = "steel has no strength left at 1200 °C"
EUROCODE_STEEL = Steel(1.0)
# k_p0.2 of EN 1993-1-2 Table E.1, from 100 to 1200 °C.
_PROOF_STRENGTH = (1, 0.89, 0.78, 0.65, 0.53, 0.30, 0.13, 0.07, 0.05, 0.03, 0.02, 0)
# The yield strength in MPa of each grade, in plates from 40 to 80 mm thick.
_THICK_STRENGTHS: dict[float, int] = {235: 215, 275: 255, 355: 335, 420: 390, 460: 430}
_THINNEST = 1e-6  # mm of protection; less is bare steel
# By how much the middle of the protection may be longer than its inner face. In tests of sprayed
# bars, Eq. 4.27 gave 0.93 of the measured rise at 0.75, and 0.64 of it at 1.5.
_THICK_LAYER, _TOO_THICK_LAYER = 0.2, 0.5
_NOMINAL_FIRES = (fires.ISO834, fires.ASTME119, fires.HYDROCARBON)


def proof_factor(temperature: ArrayLike) -> Array:
    """k_p0.2: the 0.2 % proof strength at `temperature` (°C) over the yield strength at 20 °C."""
    return np.interp(np.asarray(temperature, float), range(100, 1300, 100), _PROOF_STRENGTH)


def thick_plate_notices(shape: Shape, strength: float) -> list[Notice]:
    """A strength that is exactly the name of a grade has not been reduced for thickness."""
    thickness = shape.flange if isinstance(shape, Profile) else shape.thickness
    if thickness <= 40:
        return []
    text = f"Steel that is {thickness:g} mm thick is weaker than the name of its grade."
    if strength not in _THICK_STRENGTHS:
        advice = "Check that the yield strength given is that for this thickness."
        return [Notice(f"{text} {advice}", "steel.thick_plate")]
    advice = (
        f"Enter the yield strength for this thickness: S{strength:g} has "
        f"{_THICK_STRENGTHS[strength]} MPa from 40 to 80 mm (EN 1993-1-1 Table 3.1, unconfirmed), "
        "and less above that."
    )
    return [Notice(f"{text} {advice}", "steel.thick_plate", "withhold")]


def critical_temperature(
    working: Working, resistance: Callable[[float], float], effect: float
) -> float | None:
    """The temperature in °C at which `resistance` falls to `effect`. None if it starts below."""
    from scipy.optimize import brentq

    if resistance(20.0) < effect:
        return None
    found = HOTTEST
    if resistance(ALMOST_HOTTEST) < effect:
        found = float(brentq(lambda t: resistance(t) - effect, 20.0, ALMOST_HOTTEST, xtol=1e-4))
    words = "critical temperature: the θ_a at which these steps give the load in fire"
    return working.state("θ_cr", words, found, "°C")


class SteelMember(Member):
    """A steel member with one temperature over its section and along its length."""

    hot_part = "Steel"

    profile: Shape | str
    yield_strength: Any
    protection: Protection | None
    modulus: Any
    steel_epsilon: Any

    def _check_profile(self) -> None:
        if not isinstance(self.profile, Shape):
            object.__setattr__(self, "profile", steel_section(self.profile))

    def _check_steel(self) -> None:
        if not isinstance(self.protection, Protection | None):
            message = (
                f"protection is {self.protection!r:.60}. It must be a Protection, such as "
                "Protection.spray(20), or None for bare steel."
            )
            raise InputError(message, "protection")
        _inputs.keep(self, "yield_strength", 1e-6, 1399.999, "MPa")
        _inputs.keep(self, "modulus", 50_001, 399_999, "MPa", "Steel has 210000 MPa.")
        if self.steel_epsilon is not None:
            _inputs.keep(self, "steel_epsilon", -39, 39)
        _inputs.batch_shape(_inputs.sample_counts(self))

    @property
    def shape(self) -> Shape:
        """The section, also where `profile` was given as a name."""
        return cast(Shape, self.profile)

    @property
    def _sides(self) -> int:
        """How many sides are heated."""
        return 4

    @property
    @abstractmethod
    def _action(self) -> str:
        """What the section is classified for: "compression" or "bending"."""

    @property
    def _profile_name(self) -> str:
        return self.shape.name or "steel"

    @property
    def _is_protected(self) -> Any:
        """For each sample."""
        return self.protection is not None and self.protection.thickness >= _THINNEST

    @property
    def section_class(self) -> Any:
        """The class of the section in fire, from 1 to 4. EN 1993-1-2 4.2.2."""
        return section_class(self.shape, self.yield_strength, self._action)

    @property
    def section_factor(self) -> float:
        """The heated perimeter over the area, in 1/m: A_p/V, or A_m/V for bare steel."""
        return self.shape.section_factor(sides=self._sides, boxed=self._is_boxed)

    @property
    def _is_boxed(self) -> bool:
        return bool(self.protection and self.protection.boxed and np.any(self._is_protected))

    def _shadow_factor(self, working: Working, fire: Exposure) -> float:
        source = "EN 1993-1-2 Eq. 4.26"
        if isinstance(self.shape, HollowSection):
            return working.state("k_sh", "a convex section has no shadow", 1.0, "", source)
        box = self.shape.heated_perimeter(sides=self._sides, boxed=True)
        ratio = box / self.shape.heated_perimeter(sides=self._sides)
        working.state("U_b", "heated perimeter of the enclosing box", box, "mm")
        if any(fire == nominal for nominal in _NOMINAL_FIRES):
            return working.step("k_sh", "min(0.9 × U_b / U, 1)", min(0.9 * ratio, 1), "", source)
        return working.step("k_sh", "min(U_b / U, 1)", min(ratio, 1), "", source)

    def temperature(self, fire: Exposure, times: ArrayLike, *, highest: bool = False) -> Array:
        """The steel's temperature in °C at `times` (min), or the `highest` until each of them.

        EN 1993-1-2 Eq. 4.27 behind protection, and Eq. 4.25 for bare steel. The result is [time],
        or [sample, time] if the fire or the protection has samples.
        """
        protected = self._is_protected
        if self.protection is not None and np.any(protected):
            # Bare samples are computed below. Here they take a thickness that causes no warning.
            thickness = self.protection.thickness
            laws: dict[str, Any] = self.protection.laws()
            steel = heat.protected_steel(
                fire,
                times,
                section_factor=self.section_factor,
                thickness=np.where(protected, thickness, np.max(thickness)),
                highest=highest,
                **laws,
            )
            if np.all(protected):
                return np.asarray(steel)
        bare = heat.bare_steel(
            fire,
            times,
            section_factor=np.full(
                np.shape(protected), self.shape.section_factor(sides=self._sides)
            ),
            shadow_factor=self._shadow_factor(Working(), fire),
            highest=highest,
        )
        if not np.any(protected):
            return np.asarray(bare)
        return np.where(np.reshape(protected, (-1,) + (1,) * np.ndim(times)), steel, bare)

    def _peak(self, fire: Exposure, times: ArrayLike) -> tuple[Array, list[Notice]]:
        """The highest temperatures so far, and what limits trust in them."""
        with collect_notices() as notices:
            steel = self.temperature(fire, times, highest=True)
        # Steel beyond the end of the thermal law has no strength, so that law does not matter.
        return steel, without(notices, "steel.above_1200")

    def resistance(self, fire: Exposure, times: ArrayLike) -> Array:
        """The lowest resistance until each of `times` (min): [time], or [sample, time]."""
        minutes = _inputs.checked_times(times)
        peak, notices = self._peak(fire, minutes.ravel())
        for notice in notices:
            warn_validity(notice)
        steel, batch = _inputs.by_time(self, peak)
        resistance = self._resistance_at(np.clip(steel, 20, HOTTEST))
        # Interpolation in a column's table can leave a rise of 0.02 % with temperature.
        order = np.argsort(minutes.ravel())
        resistance[order] = np.minimum.accumulate(resistance[order], axis=0)
        return _inputs.by_sample(resistance, batch, minutes)

    @abstractmethod
    def _resistance_at(self, temperature: Array) -> Array:
        """The resistance at `temperature` [time, sample], which is from 20 to 1200 °C."""

    def _strength_ratio(self, temperature: Array) -> Any:
        """The sampled hot strength over the Eurocode's."""
        if self.steel_epsilon is None:
            return 1.0
        # Both laws are about zero in the last kelvin, where their ratio would mean nothing.
        t = np.minimum(temperature, HOTTEST - 1)
        sampled = yield_retention(t, self.steel_epsilon, law="logistic_eurocode")
        return sampled / EUROCODE_STEEL.strength_factor(t)

    def _heating(self, working: Working, fire: Exposure, time: float) -> float:
        """The highest steel temperature until `time`, with the steps that lead to it."""
        steel = self._peak(fire, time)[0]
        _inputs.require_single(self, steel)
        perimeter = self.shape.heated_perimeter(sides=self._sides, boxed=self._is_boxed)
        contour = "a box around the section" if self._is_boxed else "the section"
        working.state(
            "U", f"heated perimeter of {contour}, on {self._sides} sides", perimeter, "mm"
        )
        table = "EN 1993-1-2 Table " + ("4.3" if self._is_protected else "4.2")
        working.step("Section factor", "1000 × U / A", self.section_factor, "1/m", table)
        hottest = self._time_of_peak(fire, time, float(steel))
        gas, words = float(fire(hottest)), f"gas temperature at {hottest:.4g} min"
        if hottest < time:
            words += ", when the steel is hottest"
        working.state("θ_g", words, gas, "°C")
        if self.protection is not None and self._is_protected:
            _state_protection(working, self.protection, (gas + float(steel)) / 2)
            source = "EN 1993-1-2 Eq. 4.27"
        else:
            self._shadow_factor(working, fire)
            convection = getattr(fire, "convection", 25.0)
            working.state("α_c", "convection coefficient", convection, "W/m²K", "EN 1991-1-2 3")
            working.state("ε_m", "emissivity of the steel", 0.7, "", "EN 1993-1-2 2.2")
            source = "EN 1993-1-2 Eq. 4.25"
        for minutes in hottest * np.array([0.25, 0.5, 0.75]):
            words = f"steel temperature at {minutes:.4g} min, in time steps"
            with collect_notices():
                earlier = float(self.temperature(fire, minutes))
            working.state(f"θ_a({minutes:.4g} min)", words, earlier, "°C", source)
        words = f"highest steel temperature until {time:.4g} min, in time steps"
        return working.state("θ_a", words, float(steel), "°C", source)

    def _time_of_peak(self, fire: Exposure, time: float, peak: float) -> float:
        """When the steel is hottest, in min. It is `time` itself if the steel has not cooled."""
        minutes = np.append(np.arange(0, time, 0.25), time)
        with collect_notices():
            steel = self.temperature(fire, minutes)
        return time if steel[-1] > peak - 0.1 else float(minutes[steel.argmax()])

    def _reduction_factors(
        self, working: Working, temperature: Any, section_class: Any
    ) -> tuple[Any, Any, Any]:
        """k_y, k_E, and the strength factor of the class: k_y, or k_p in class 4."""
        t, table = np.minimum(temperature, ALMOST_HOTTEST), "EN 1993-1-2 Table 3.1"
        k_y, k_e = EUROCODE_STEEL.strength_factor(t), EUROCODE_STEEL.modulus_factor(t)
        working.state("k_y", "reduction of the yield strength at θ_a", k_y, "", table)
        working.state("k_E", "reduction of the modulus at θ_a", k_e, "", table)
        if not np.any(section_class == SLENDER):
            return k_y, k_e, k_y
        words = "reduction of the 0.2 % proof strength at θ_a, for class 4"
        k_p = working.state("k_p", words, proof_factor(t), "", "EN 1993-1-2 Table E.1")
        return k_y, k_e, np.where(section_class == SLENDER, k_p, k_y)

    def section_view(self, fire: Exposure, time: float) -> SectionView:
        """The section with its protection. The steel has one temperature, so there is no field."""
        _inputs.require_single(self)
        shape, parts = self.shape, []
        half, top, layer = shape.width / 2, shape.depth / 2, 0.0
        if self.protection is not None and self._is_protected:
            layer = self.protection.thickness
            outside, inside = shape.outline(layer), shape.outline()
            if self.protection.boxed:
                outside = rectangle(-half - layer, half + layer, -top - layer, top + layer)
                inside = rectangle(-half, half, -top, top)
            if self._sides == 3:
                outside[:, 1] = np.minimum(outside[:, 1], top)
            parts.append(("protection", ring(outside, inside)))
        if self._sides == 3:
            reach = 1.6 * half + layer
            parts.append(("slab", rectangle(-reach, reach, top, 1.5 * top)))
        steel = shape.outline()
        parts.append(("steel", steel if isinstance(shape, Profile) else ring(steel, shape.hole)))
        return SectionView(parts)

    def _section_notices(self) -> list[Notice]:
        """What limits trust in the section and its steel, at any temperature."""
        shape, strength, notices = self.shape, self.yield_strength, []
        if strength > 700:
            text = (
                f"The yield strength is {strength:g} MPa. The Eurocode's laws do not cover steel "
                "above S700. Give the nominal yield strength of a structural grade."
            )
            notices.append(Notice(text, "steel.grade", "withhold"))
        elif strength > 460:
            text = (
                "EN 1993-1-2:2005 covers steel up to S460. Its laws are used here for a stronger "
                "steel, which may lose its strength faster."
            )
            notices.append(Notice(text, "steel.high_strength"))
        elif strength < 150:
            text = f"The yield strength is only {strength:g} MPa. Check that it is given in MPa."
            notices.append(Notice(text, "units.yield_strength"))
        if self.modulus > 220_000:
            text = f"No steel has a modulus of {self.modulus:g} MPa. Use 210000 MPa."
            notices.append(Notice(text, "steel.modulus", "withhold"))
        notices += thick_plate_notices(shape, strength)
        if is_round(shape) and section_class(shape, strength, "bending", in_fire=False) == SLENDER:
            text = (
                "This round tube is class 4 even at 20 °C, so it buckles as a shell. The Eurocode "
                "gives no effective section for that. Choose a thicker wall."
            )
            notices.append(Notice(text, "steel.shell", "withhold"))
        return notices

    def _fire_notices(self, fire: Exposure, time: float) -> list[Notice]:
        """What limits trust in the heating and the hot strength until `time`."""
        steel, notices = self._peak(fire, _inputs.checked_time(time))
        _inputs.require_single(self, steel)
        notices += _inputs.short_time(time)
        if self.section_class == SLENDER:
            notices.append(_SLENDER_IN_FIRE)
        text = (
            "The steel has one temperature over its section and along its length. Creep is "
            "counted only as far as the Eurocode's laws imply it."
        )
        notices.append(Notice(text, "steel.uniform_temperature", "assumption"))
        if self.protection is not None and self._is_protected:
            text = (
                "The protection is dry, and stays in place through the whole fire. A real product "
                "needs its own tested properties (EN 13381-4)."
            )
            notices.append(Notice(text, "steel.protection_intact", "assumption"))
            notices += _conductivity_notices(self.protection)
            notices += self._thick_layer_notices(self.protection.thickness)
        return notices

    def _thick_layer_notices(self, thickness: float) -> list[Notice]:
        """Eq. 4.27 lets heat in over the inner perimeter, but a thick layer conducts over more."""
        inner = self.shape.heated_perimeter(boxed=self._is_boxed)
        excess = np.pi * thickness / inner  # at the middle of the layer
        if excess <= _THICK_LAYER:
            return []
        text = (
            f"The protection is thick for so small a section: its middle is {100 * excess:.0f} % "
            "longer than its inner face. EN 1993-1-2 Eq. 4.27 uses the inner face, so the steel "
            "comes out too cold. Choose a larger section, or use a heat transfer analysis."
        )
        weight: Weight = "withhold" if excess > _TOO_THICK_LAYER else "caution"
        return [Notice(text, "steel.thick_layer", weight)]


_SLENDER_IN_FIRE = Notice(
    "The section is class 4 in fire, so its thin parts buckle before they yield. It is given its "
    "effective section and the 0.2 % proof strength (EN 1993-1-2 Annex E).",
    "steel.class_4",
)


def _conductivity_notices(protection: Protection) -> list[Notice]:
    """For a constant that looks like a data sheet's value at room temperature."""
    law = protection.laws()["conductivity"]
    # A thin layer is an intumescent coat, whose effective conductivity is rightly very low.
    if not law.is_constant or law.scale >= 0.15 or protection.thickness < 5:
        return []
    text = (
        f"The protection has a constant conductivity of {law.scale:g} W/mK. Insulation conducts "
        "several times better in a fire than at 20 °C: spray has 0.16 W/mK at 500 °C. Use the "
        "value from the product's fire tests, or give the conductivity against temperature."
    )
    return [Notice(text, "steel.cold_conductivity", "withhold" if law.scale < 0.07 else "caution")]


def _state_protection(working: Working, protection: Protection, temperature: float) -> None:
    working.state("d_p", "thickness of the protection", protection.thickness, "mm")
    symbols = {
        "conductivity": ("λ_p", "W/mK"),
        "density": ("ρ_p", "kg/m³"),
        "specific_heat": ("c_p", "J/kgK"),
    }
    for name, law in protection.laws().items():
        words, source = f"{name.replace('_', ' ')} of the protection", ""
        if not law.is_constant:
            words += f" at {temperature:.0f} °C; it follows the mean of gas and steel"
        if isinstance(getattr(protection, name), str):
            source = "Gernay, Elhami Khorasani and Garlock (2016)"
        working.state(symbols[name][0], words, law.at(temperature), symbols[name][1], source)


def fire_buckling_factor(working: Working, slenderness: Any, strength: Any, clause: str) -> Any:
    """χ_fi for the slenderness that the working knows as λ_fi. Beams and columns share it."""
    alpha = working.step("α", "0.65 × √(235 / f_y)", 0.65 * np.sqrt(235 / strength), "", clause)
    phi = (1 + alpha * slenderness + slenderness**2) / 2
    working.step("φ_fi", "(1 + α × λ_fi + λ_fi²) / 2", phi, "", clause)
    chi = 1 / (phi + np.sqrt(phi**2 - slenderness**2))
    return working.step("χ_fi", "1 / (φ_fi + √(φ_fi² − λ_fi²))", chi, "", clause)


def cold_buckling_factor(working: Working, slenderness: float, curve: str, clause: str) -> float:
    """χ at 20 °C on a buckling `curve`, for the slenderness that the working knows as λ."""
    alpha = {"a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}[curve]
    working.state("α", f"imperfection factor of buckling curve {curve}", alpha, "", clause)
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    working.step("φ", "(1 + α × (λ − 0.2) + λ²) / 2", phi, "", clause)
    chi = min(1 / (phi + np.sqrt(phi**2 - slenderness**2)), 1.0)
    return working.step("χ", "min(1 / (φ + √(φ² − λ²)), 1)", chi, "", clause)
