"""What timber beams and columns share: charring, and the reduced cross-section of EN 1995-1-2."""

from abc import abstractmethod
from dataclasses import replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, one_of
from fireworkbench._errors import collect_notices, warn_validity
from fireworkbench._notice import Notice, as_notice
from fireworkbench.members import _inputs
from fireworkbench.members._drawing import rectangle
from fireworkbench.members._member import CodeCheck, Duration, Exposure, Member, SectionView
from fireworkbench.members._working import Working
from fireworkbench.physics import fires, heat


class Product(NamedTuple):
    """A kind of softwood timber."""

    words: str
    charring_rate: float  # β_n, mm/min
    fractile_factor: float  # k_fi
    straightness: float  # β_c
    partial_factor: float  # γ_M at 20 °C; unconfirmed


PRODUCTS = {
    "glulam": Product("glulam", 0.7, 1.15, 0.1, 1.25),
    "sawn": Product("sawn timber", 0.8, 1.25, 0.2, 1.3),
    "lvl": Product("LVL", 0.7, 1.10, 0.1, 1.2),
}
_LASTING_LOADS = {"permanent": 0.6, "storage": 0.7}  # k_mod of EN 1995-1-1 Table 3.1; unconfirmed
_LAYER_TIME = 20.0  # min of the standard fire until the zero-strength layer has its full depth
_CUMULATIVE_RATE = PRODUCTS["glulam"].charring_rate  # of the timber that the cumulative rule is for
_LONGEST_RATING = 480.0  # min
_NOTHING = 1e-9  # mm; what is left of a section that has burnt through
_COOLED = 0.95  # the gas has begun to cool once it stays below this share of its highest rise


def _is_standard(fire: Exposure) -> bool:
    return fire in (fires.ISO834, fires.ASTME119)


class TimberMember(Member):
    """An unprotected rectangular timber member."""

    hot_part = "Timber surface"

    width: Any
    depth: Any
    kind: str
    modulus: Any
    charring_factor: Any
    fractile_factor: Any
    zero_strength_layer: Any
    modification_factor: Any

    def _check_timber(self) -> None:
        one_of("kind", self.kind, PRODUCTS)
        for size in ("width", "depth"):
            _inputs.keep(self, size, 10, 10_000, "mm", "Give it in mm, not in m.")
        if self.modulus is not None:
            _inputs.keep(self, "modulus", 100, 100_000, "MPa", "GL24h has 9600 MPa.")
        _inputs.keep(self, "charring_factor", 0, 100)
        if self.fractile_factor is not None:
            _inputs.keep(self, "fractile_factor", 0, 10)
        _inputs.keep(self, "zero_strength_layer", 0, 1000, "mm")
        _inputs.keep(self, "modification_factor", 0.1, 1.1)
        _inputs.batch_shape(_inputs.sample_counts(self))

    @property
    def _product(self) -> Product:
        return PRODUCTS[self.kind]

    @property
    def _size_and_kind(self) -> str:
        width, depth = float(np.mean(self.width)), float(np.mean(self.depth))
        return f"{width:.0f} × {depth:.0f} {self._product.words}"

    @property
    def _heated_sides(self) -> int:
        return 4

    @abstractmethod
    def _section_resistance(self, working: Working, width: Any, depth: Any, factor: Any) -> Any:
        """The resistance of a section whose characteristic strengths are multiplied by `factor`.

        The working knows the arguments as b_ef, h_ef and k.
        """

    def _with_cold_limits(self, working: Working, resistance: float, factor: float) -> float:
        """The resistance at 20 °C, after any check that is not needed in fire."""
        return resistance

    @abstractmethod
    def _member_notices(self) -> list[Notice]:
        """What limits trust in the member, at any temperature."""

    @abstractmethod
    def _cooling_notice(self, effect: float, char: float, heating_time: float) -> Notice:
        """How far the model holds in a fire that began to cool after `heating_time` min."""

    def _charring(self, working: Working, fire: Exposure, exposure: Array) -> tuple[Any, Any]:
        """The char depth in mm, and the share k_0 of the zero-strength layer that has formed."""
        table, clause = "EN 1995-1-2 Table 3.1", "EN 1995-1-2 Table 4.1"
        rate = self._product.charring_rate * self.charring_factor
        working.state(
            "β_n", f"notional charring rate of {self._product.words}", rate, "mm/min", table
        )
        if _is_standard(fire):
            working.state("t", "time in the standard fire", exposure, "min")
            char = working.step("d_char", "β_n × t", rate * exposure, "mm", "EN 1995-1-2 Eq. 3.2")
            formed = np.minimum(exposure / _LAYER_TIME, 1)
            return char, working.step("k_0", "min(t / 20, 1)", formed, "", clause)
        words = "integral over time of the square of the gas temperature in kelvin"
        working.state("S", words, 135_000 * exposure**1.6, "K² min")
        char = working.step(
            "d_char",
            f"β_n / {_CUMULATIVE_RATE} × (S / 135000)^(1 / 1.6)",
            rate / _CUMULATIVE_RATE * exposure,
            "mm",
            "cumulative charring rule of prEN 1995-1-2",
        )
        full = _CUMULATIVE_RATE * _LAYER_TIME
        return char, working.step(
            "k_0",
            f"min((S / 135000)^(1 / 1.6) / {full:g}, 1)",
            np.minimum(exposure / full, 1),
            source=f"after {clause}: full at the char of 20 min of the standard fire",
        )

    def _exposure(self, fire: Exposure, times: Array) -> Array:
        """What charring grows with: minutes of a standard fire, or else mm of cumulative char."""
        if not _is_standard(fire):
            return heat.cumulative_char(fire, times)
        if np.max(times) > _LONGEST_RATING:
            text = (
                f"The time of {np.max(times):g} min is longer than any fire rating. Check that it "
                "is given in minutes, and not in seconds."
            )
            warn_validity(Notice(text, "times.seconds"))
        return times

    def char_depth(self, fire: Exposure, times: ArrayLike) -> Array:
        """The notional depth of char in mm at `times` (min): [time], or [sample, time]."""
        minutes = _inputs.checked_times(times)
        exposure, batch = _inputs.by_time(self, self._exposure(fire, minutes.ravel()))
        return _inputs.by_sample(self._charring(Working(), fire, exposure)[0], batch, minutes)

    def _reduced_resistance(self, working: Working, lost: Any) -> Any:
        """The resistance once each heated side has lost `lost` mm, which is known as d_ef."""
        working.know(b=self.width, h=self.depth)
        clause, faces = "EN 1995-1-2 4.2.2", self._heated_sides - 2
        width = np.maximum(self.width - 2 * lost, 0)
        depth = np.maximum(self.depth - faces * lost, 0)
        working.step("b_ef", "max(b − 2 × d_ef, 0)", width, "mm", clause)
        working.step("h_ef", f"max(h − {faces} × d_ef, 0)", depth, "mm", clause)
        remains = np.minimum(width, depth) > 0
        if not np.any(remains):
            return working.state("Resistance", "no section is left", 0.0 * width, self.unit)
        factor = self.fractile_factor
        if factor is None:
            factor = self._product.fractile_factor
        words = "k_fi, from the 5 % to the 20 % fractile; k_mod and γ_M are 1 in fire"
        working.state("k", words, factor, "", "EN 1995-1-2 2.3")
        sizes = np.maximum(width, _NOTHING), np.maximum(depth, _NOTHING)
        return np.where(remains, self._section_resistance(working, *sizes, factor), 0.0)

    def _hot_resistance(self, working: Working, fire: Exposure, exposure: Array) -> Any:
        char, formed = self._charring(working, fire, exposure)
        working.know(d_0=self.zero_strength_layer)
        lost = char + formed * self.zero_strength_layer
        working.step("d_ef", "d_char + k_0 × d_0", lost, "mm", "EN 1995-1-2 Eq. 4.1")
        return self._reduced_resistance(working, lost)

    def resistance(self, fire: Exposure, times: ArrayLike) -> Array:
        """The resistance at `times` (min), which never rises: [time], or [sample, time]."""
        minutes = _inputs.checked_times(times)
        exposure, batch = _inputs.by_time(self, self._exposure(fire, minutes.ravel()))
        return _inputs.by_sample(self._hot_resistance(Working(), fire, exposure), batch, minutes)

    def temperature(self, fire: Exposure, times: ArrayLike) -> Array:
        """The gas temperature in °C, which the surface of the char follows closely."""
        minutes = _inputs.checked_times(times)
        gas = fires.Gas(fire)
        return gas.at(minutes.ravel()).T.reshape(gas.shape + minutes.shape)

    def under_lasting_load(self, duration: Duration) -> Self:
        """The same member with the k_mod of that load, unless its own is lower."""
        factor = min(self.modification_factor, _LASTING_LOADS[duration])
        return replace(self, modification_factor=factor)  # type: ignore[type-var]

    def check_cold(self, effect: float) -> CodeCheck:
        """The check of EN 1995-1-1 at 20 °C under the design load `effect`."""
        effect = number("effect", effect, 0, unit=self.unit)
        _inputs.require_single(self)
        working = Working(b_ef=self.width, h_ef=self.depth)
        words, source = "factor for the duration of load and for moisture", "EN 1995-1-1 Table 3.1"
        k_mod = working.state(
            "k_mod", words, self.modification_factor, "", f"{source}; unconfirmed"
        )
        source = "EN 1995-1-1 Table 2.3; unconfirmed"
        gamma = working.state("γ_M", "partial factor", self._product.partial_factor, "", source)
        factor = working.step("k", "k_mod / γ_M", k_mod / gamma, "", "EN 1995-1-1 2.4.1")
        resistance = float(self._section_resistance(working, self.width, self.depth, factor))
        resistance = self._with_cold_limits(working, resistance, factor)
        text = (
            f"At 20 °C, k_mod is {k_mod:g}. Indoors it is 0.8 for a floor's imposed load, 0.7 for "
            "storage and 0.6 for the permanent load alone."
        )
        notices = [*self._member_notices(), Notice(text, "timber.load_duration", "assumption")]
        method = "The whole section at 20 °C, by EN 1995-1-1 6."
        return CodeCheck(effect, resistance, self.unit, working.steps(), method, notices=notices)

    def check_in_fire(self, effect: float, fire: Exposure, time: float) -> CodeCheck:
        """The reduced cross-section method under the load `effect`, at `time` (min)."""
        effect, time = number("effect", effect, 0, unit=self.unit), _inputs.checked_time(time)
        notices, working = self.notices(effect, fire, time), Working()
        resistance = float(
            self._hot_resistance(working, fire, self._exposure(fire, np.array(time)))
        )
        method = "The reduced cross-section method of EN 1995-1-2 4.2.2."
        return CodeCheck(effect, resistance, self.unit, working.steps(), method, notices=notices)

    def section_view(self, fire: Exposure, time: float) -> SectionView:
        """The section with its char. The zero-strength layer is drawn as timber."""
        char = self.char_depth(fire, _inputs.checked_time(time))
        _inputs.require_single(self, char)
        half, top, covered = self.width / 2, self.depth / 2, self._heated_sides == 3
        parts = [("char", rectangle(-half, half, -top, top))]
        side, bottom, upper = half - char, char - top, top if covered else top - char
        if side > 0 and upper > bottom:
            parts.append(("timber", rectangle(-side, side, bottom, upper)))
        if covered:
            parts.append(("slab", rectangle(-1.6 * half, 1.6 * half, top, 1.3 * top)))
        return SectionView(parts)

    def notices(self, effect: float, fire: Exposure, time: float) -> list[Notice]:
        with collect_notices() as warnings:
            char = self.char_depth(fire, _inputs.checked_time(time))
        _inputs.require_single(self, char)
        notices = [*map(as_notice, warnings), *self._member_notices(), *self._charring_notices()]
        notices += _inputs.short_time(time)
        if not _is_standard(fire) and char > 0:
            text = (
                "The timber chars by the cumulative temperature rule. The fire does not include "
                "the fuel that exposed timber adds, so add that to the fire load yourself."
            )
            notices.append(Notice(text, "timber.natural_fire"))
            if (heating_time := _heating_time(fire, time)) < time:
                notices.append(self._cooling_notice(effect, float(char), heating_time))
        text = (
            "The member is unprotected softwood whose glue holds in fire. Its connections are not "
            "checked, and they often fail first."
        )
        return [*notices, Notice(text, "timber.member_alone", "assumption")]

    def _charring_notices(self) -> list[Notice]:
        """For inputs that are more favourable than the Eurocode allows."""
        hopeful = []
        if self.charring_factor < 0.75:  # dense hardwood has 0.79 times the rate of glulam
            hopeful.append(f"a charring factor of {self.charring_factor:g}")
        if self.zero_strength_layer < 7:
            hopeful.append(f"a zero-strength layer of {self.zero_strength_layer:g} mm")
        if (self.fractile_factor or 0) > self._product.fractile_factor:
            hopeful.append(f"a fractile factor of {self.fractile_factor:g}")
        if not hopeful:
            return []
        text = f"EN 1995-1-2 does not allow {' or '.join(hopeful)}. Use the default value."
        return [Notice(text, "timber.below_code", "withhold")]

    def _material_notices(self, *strengths: float) -> list[Notice]:
        if max(strengths) <= 80 and (self.modulus or 0) <= 20_000:
            return []
        text = (
            "No structural timber has a strength above 80 MPa or a modulus above 20000 MPa. Give "
            "the characteristic values in MPa."
        )
        return [Notice(text, "timber.grade", "withhold")]


def _heating_time(fire: Exposure, time: float) -> float:
    """When the gas began to cool for good, or `time` if it has not by then."""
    minutes = np.linspace(0, time, 2001)
    rise = fires.Gas(fire).at(minutes)[:, 0] - 20
    return float(minutes[np.flatnonzero(rise >= _COOLED * rise.max())[-1]])
