"""A steel column: its resistance by the fibre solver, and its Eurocode check."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, numbers, one_of
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice, without
from fireworkbench.members import _inputs, _steel, _steel_class
from fireworkbench.members._member import CodeCheck, Exposure
from fireworkbench.members._protection import Protection
from fireworkbench.members._steel import EUROCODE_STEEL, HOTTEST, SteelMember
from fireworkbench.members._steel_class import SLENDER, Shape
from fireworkbench.members._steel_column_table import Geometry, Support, capacity, fibre_column
from fireworkbench.members._working import Working
from fireworkbench.physics import columns
from fireworkbench.physics.materials import Steel
from fireworkbench.physics.sections import HollowSection, Profile

_BUCKLING_LENGTH = {"pinned": 1.0, "fixed": 0.5, "cantilever": 2.0}  # over the length
_USUAL_IMPERFECTION = 1e-3  # of the length
_MOST_SLENDER = 250.0  # buckling length over radius of gyration
# With one temperature over the section, long steps cost under 0.1 K.
_RESOLUTION = columns.Resolution(temperature_step=50)


@dataclass(frozen=True, eq=False)
class SteelColumn(SteelMember):
    """A steel column, heated on four sides and free to lengthen. Units are mm, MPa and kN.

    profile: a name such as "HEB 240" or "SHS 200x200x10", a `Profile` or a `HollowSection`.
    protection: None leaves the steel bare.
    eccentricity: of the load, the same at both ends, in the plane of buckling.
    ends: "pinned" or "fixed" at both ends, or a "cantilever".
    axis: "strong" or "weak", for a column that is braced about the other. By default, each axis
        is taken in turn with the whole eccentricity, and the worse one counts.
    imperfection: the initial imperfection in mm. The default is length/1000.
    steel_epsilon: the standard normal variable of the probabilistic law of hot strength (Elhami
        Khorasani, Gardoni and Garlock), which multiplies the nominal `yield_strength`. None takes
        the Eurocode's k_y. The Eurocode checks always take k_y.
    deflection_limit: a sideways movement in mm that counts as failure, besides collapse.
    local_buckling: False lets the fibre solver treat any section as class 1.
    """

    profile: Shape | str
    length: Any
    yield_strength: Any
    protection: Protection | None = None
    _: KW_ONLY
    eccentricity: Any = 0.0
    ends: str = "pinned"
    axis: str | None = None
    imperfection: Any = None
    modulus: Any = 210_000.0
    steel_epsilon: Any = None
    deflection_limit: Any = None
    local_buckling: bool = True

    unit = "kN"

    def __post_init__(self) -> None:
        self._check_profile()
        shortest = max(self.shape.depth, self.shape.width) / 2
        _inputs.keep(self, "length", shortest, 1e6, "mm", "Give the length in mm, not in m.")
        _inputs.keep(self, "eccentricity", -1e5, 1e5, "mm")
        one_of("ends", self.ends, _BUCKLING_LENGTH)
        one_of("axis", self.axis, ("strong", "weak", None))
        one_of("local_buckling", self.local_buckling, (True, False))
        if self.imperfection is not None:
            _inputs.keep(self, "imperfection", -1e5, 1e5, "mm")
        if self.deflection_limit is not None:
            _inputs.keep(self, "deflection_limit", 1e-3, 1e6, "mm")
        self._check_steel()
        if np.any(self._imperfection_ratio > 0.1):
            message = "The initial imperfection must be at most a tenth of the length."
            raise InputError(message, "imperfection")

    @property
    def name(self) -> str:
        return f"{self._profile_name} column"

    @property
    def _action(self) -> str:
        return "compression"

    @property
    def _imperfection_ratio(self) -> Any:
        if self.imperfection is None:
            return _USUAL_IMPERFECTION
        return abs(self.imperfection) / self.length

    @property
    def _lever(self) -> Any:
        """The eccentricity that bends the column. Fixed ends take its moment themselves."""
        return 0.0 if self.ends == "fixed" else abs(self.eccentricity)

    @property
    def _axes(self) -> tuple[str, ...]:
        """The axes about which the column may buckle."""
        if self.axis is not None:
            return (self.axis,)
        square = isinstance(self.shape, HollowSection) and self.shape.depth == self.shape.width
        return ("strong",) if square else ("weak", "strong")

    # The fibre solver

    @property
    def _axes_that_may_govern(self) -> tuple[str, ...]:
        """An axis that is twice as stiff as the other needs no table.

        Under an eccentric load, it must also be clearly stronger in bending, in any class.
        """
        shape = self.shape
        if np.any(self._lever) and (
            np.any(self.section_class == SLENDER)
            or shape.elastic_modulus("strong") < 1.2 * shape.plastic_modulus("weak")
        ):
            return self._axes
        least = min(map(self.shape.second_moment, self._axes))
        return tuple(axis for axis in self._axes if self.shape.second_moment(axis) < 2 * least)

    def _support(self, axis: str) -> Support:
        return Support(self.shape, axis, self.ends)

    def _geometry(self, eccentricity: Any) -> Geometry:
        ratio = self._imperfection_ratio
        return Geometry(self.length, self.modulus, ratio, eccentricity, self.deflection_limit)

    def _local_buckling(self, axis: str, temperature: Array) -> tuple[Any, Any]:
        """The factor on the strength, and the eccentricity, that stand for local buckling.

        The solver's section is fully plastic. In class 4 its strength is lowered until it squashes
        at A_eff k_p0.2 f_y. In classes 3 and 4 the eccentricity is raised until the moment uses the
        same share of the section as it does of the elastic or effective one.
        """
        shape, strength, section_class = self.shape, self.yield_strength, self.section_class
        if not self.local_buckling or np.all(section_class <= 2):
            return 1.0, self._lever
        factor: Any = 1.0
        share: Any = 1.0
        if np.any(slender := section_class == SLENDER):
            area = _steel_class.effective_area(Working(), shape, strength)
            t = np.minimum(temperature, _steel.ALMOST_HOTTEST)
            proof = _steel.proof_factor(t) / EUROCODE_STEEL.strength_factor(t)
            share = np.where(slender, area / shape.area, 1.0)
            factor = np.where(slender, share * proof, 1.0)
        if not np.any(self._lever):
            return factor, 0.0
        modulus = _steel_class.bending_modulus(Working(), shape, strength, section_class, axis)
        return factor, self._lever * np.maximum(share * shape.plastic_modulus(axis) / modulus, 1)

    def _resistance_at(self, temperature: Array) -> Array:
        strength = self.yield_strength * self._strength_ratio(temperature)
        loads = []
        for axis in self._axes_that_may_govern:
            factor, eccentricity = self._local_buckling(axis, temperature)
            geometry = self._geometry(eccentricity)
            loads.append(capacity(self._support(axis), geometry, factor * strength, temperature))
        return np.min(np.broadcast_arrays(*loads), axis=0)

    def fibre_columns(self) -> list[columns.Column]:
        """The fibre solver's column for each axis, for analyses of your own.

        They know nothing of local buckling, so a section that needs it is refused.
        """
        worst = np.max(self.section_class)
        if self.local_buckling and worst >= (3 if np.any(self._lever) else SLENDER):
            message = (
                f"The section is class {worst} in fire, and this analysis leaves out local "
                "buckling. Use `resistance`, or set local_buckling=False."
            )
            raise InputError(message, "local_buckling")
        law: dict[str, Any] = {}
        if self.steel_epsilon is not None:
            law = {"retention": "logistic_eurocode", "epsilon": self.steel_epsilon}
        steel = Steel(self.yield_strength, modulus=self.modulus, **law)
        geometry = self._geometry(self._lever)
        return [fibre_column(self._support(axis), geometry, steel) for axis in self._axes]

    def cold_capacity(self) -> Any:
        """The fibre solver's capacity at 20 °C in kN, with no table: a number, or [sample]."""
        loads = [
            columns.axial_capacity(column, deflection_limit=self.deflection_limit).load
            for column in self.fibre_columns()
        ]
        return np.min(loads, axis=0)

    def failure_temperature(self, load: ArrayLike) -> Any:
        """The temperature in °C at which the fibre solver's column fails under `load` kN.

        Each sample is loaded at 20 °C and then heated, with no table. The result is −inf for one
        that fails as it is loaded, and inf for one that stands at 1200 °C.
        """
        found = [
            columns.critical_temperature(
                column, load, deflection_limit=self.deflection_limit, resolution=_RESOLUTION
            ).temperature
            for column in self.fibre_columns()
        ]
        return np.min(found, axis=0)

    def deflection(self, times: ArrayLike, temperatures: ArrayLike, load: ArrayLike) -> Array:
        """Sideways movement in mm beyond the imperfection, under `load` kN; inf after collapse.

        `temperatures` are the steel's in °C, as [time] or [sample, time], at `times` from 0.
        """
        steel = np.minimum(numbers("temperatures", temperatures, unit="°C"), HOTTEST)
        heating = columns.UniformHeating(times, steel)
        movements = [
            columns.fire_response(column, heating, load, resolution=_RESOLUTION).deflection
            for column in self.fibre_columns()
        ]
        return np.max(movements, axis=0)

    # The Eurocode's checks

    def _section(self, working: Working, axis: str, *, in_fire: bool) -> tuple[int, float, float]:
        """The class, the area that counts, and the relative slenderness at 20 °C."""
        shape, strength = self.shape, self.yield_strength
        section_class = _steel_class.classify(
            working, shape, strength, "compression", in_fire=in_fire
        )
        if section_class == SLENDER:
            area = _steel_class.effective_area(working, shape, strength)
        else:
            area = working.step("A_eff", "A", shape.area, "mm²", "the whole section counts")
        ratio = _BUCKLING_LENGTH[self.ends]
        working.know(L=self.length, E=self.modulus)
        working.step("L_cr", f"{ratio:g} × L", ratio * self.length, "mm", f"ends: {self.ends}")
        words = f"second moment of area about the {axis} axis"
        inertia = working.state("I", words, shape.second_moment(axis), "mm⁴")
        euler = np.pi**2 * self.modulus * inertia / (ratio * self.length) ** 2 / 1e3
        working.step("N_cr", "π² × E × I / L_cr² / 1000", euler, "kN")
        slenderness = np.sqrt(area * strength / (1e3 * euler))
        formula = "√(A_eff × f_y / (1000 × N_cr))"
        working.step("λ", formula, slenderness, "", "EN 1993-1-1 6.3.1.3")
        return section_class, area, slenderness

    def _with_moment(
        self,
        working: Working,
        axis: str,
        section_class: int,
        effective_area: float,
        growth: float,
        source: str,
    ) -> float:
        """The share n of the buckling resistance at which n + k n m = 1, with k = 1 + μ n ≤ 3.

        `effective_area` is χ A_eff, which the working knows as A_b. It knows `growth` as μ.
        """
        modulus = _steel_class.bending_modulus(
            working, self.shape, self.yield_strength, section_class, axis
        )
        working.know(e=self._lever)
        m = working.step("m", "A_b × e / W", effective_area * self._lever / modulus, "", source)
        return working.step(
            "n",
            "max(2 / (1 + m + √((1 + m)² + 4 × μ × m)), 1 / (1 + 3 × m))",
            max(2 / (1 + m + np.sqrt((1 + m) ** 2 + 4 * growth * m)), 1 / (1 + 3 * m)),
            source=f"{source}: the root of n + k n m = 1, with k = 1 + μ n ≤ 3",
        )

    def _buckling_curve(self, axis: str) -> str:
        """EN 1993-1-1 Table 6.2, without the better curves of S460."""
        shape = self.shape
        if isinstance(shape, HollowSection):
            return "c" if shape.cold_formed else "a"
        if not shape.root_radius:  # welded
            strong, weak = ("b", "c") if shape.flange <= 40 else ("c", "d")
        elif shape.flange > 100:
            strong, weak = "d", "d"
        elif shape.depth > 1.2 * shape.width and shape.flange <= 40:
            strong, weak = "a", "b"
        else:
            strong, weak = "b", "c"
        return strong if axis == "strong" else weak

    def _cold_resistance(self, working: Working, axis: str) -> float:
        section_class, area, slenderness = self._section(working, axis, in_fire=False)
        clause = "EN 1993-1-1 6.3.1.2"
        chi = _steel.cold_buckling_factor(working, slenderness, self._buckling_curve(axis), clause)
        working.state("γ_M1", "partial factor, as recommended", 1.0, "", "EN 1993-1-1 6.1")
        load = chi * area * self.yield_strength / 1e3
        working.step("N_b,Rd", "χ × A_eff × f_y / γ_M1 / 1000", load, "kN", "EN 1993-1-1 6.3.1.1")
        if not self._lever:
            return load
        if section_class > 2:
            formula, growth = "min(0.6 × λ, 0.6)", min(0.6 * slenderness, 0.6)
        elif axis == "weak" and isinstance(self.shape, Profile):
            formula, growth = "min(2 × λ − 0.6, 1.4)", min(2 * slenderness - 0.6, 1.4)
        else:
            formula, growth = "min(λ − 0.2, 0.8)", min(slenderness - 0.2, 0.8)
        source = "EN 1993-1-1 Table B.1, for a uniform moment; unconfirmed"
        growth = working.step("μ", f"max({formula}, 0)", max(growth, 0), "", source)
        working.step("A_b", "χ × A_eff", chi * area, "mm²")
        share = self._with_moment(
            working, axis, section_class, chi * area, growth, "EN 1993-1-1 6.3.3"
        )
        return working.step("N_Rd", "n × N_b,Rd", share * load, "kN")

    def _hot_resistance(self, working: Working, axis: str, temperature: float) -> float:
        if temperature >= HOTTEST:
            return working.state("N_fi,Rd", _steel.NO_STRENGTH, 0.0, "kN")
        section_class, area, cold = self._section(working, axis, in_fire=True)
        k_y, k_e, k = self._reduction_factors(working, temperature, section_class)
        clause = "EN 1993-1-2 4.2.3.2"
        slenderness = working.step(
            "λ_fi", "λ × √(k_y / k_E)", cold * np.sqrt(k_y / k_e), "", clause
        )
        chi = _steel.fire_buckling_factor(working, slenderness, self.yield_strength, clause)
        formula = f"χ_fi × A_eff × {'k_p' if section_class == SLENDER else 'k_y'} × f_y / 1000"
        load = chi * area * k * self.yield_strength / 1e3
        working.step("N_b,fi,Rd", formula, load, "kN", clause)
        if not self._lever:
            return float(load)
        # The clause's −μ with β_M = 1.1. It is kept from going below 0, which is on the safe side.
        slope, start = (2.8, 0.774) if axis == "strong" else (1.68, 0.491)
        growth = working.step(
            "μ",
            f"max({slope} × λ_fi − {start}, 0)",
            max(slope * slenderness - start, 0),
            source="EN 1993-1-2 4.2.3.5, for a uniform moment; unconfirmed",
        )
        working.step("A_b", "χ_fi × A_eff", chi * area, "mm²")
        share = self._with_moment(
            working, axis, section_class, chi * area, growth, "EN 1993-1-2 4.2.3.5"
        )
        return float(working.step("N_fi,Rd", "n × N_b,fi,Rd", share * load, "kN"))

    def check_cold(self, effect: float) -> CodeCheck:
        """Flexural buckling at 20 °C under the design load `effect` in kN, by EN 1993-1-1."""
        effect = number("effect", effect, 0, unit="kN")
        _inputs.require_single(self)
        axis = min(self._axes, key=lambda axis: self._cold_resistance(Working(), axis))
        working = _steel_class.section_working(self.shape, self.yield_strength)
        resistance = float(self._cold_resistance(working, axis))
        method = f"Flexural buckling about the {axis} axis at 20 °C, by EN 1993-1-1 6.3."
        notices = self._column_notices()
        return CodeCheck(effect, resistance, self.unit, working.steps(), method, notices=notices)

    def check_in_fire(self, effect: float, fire: Exposure, time: float) -> CodeCheck:
        """Flexural buckling under `effect` kN at the highest temperature, by EN 1993-1-2 4.2.3."""
        effect, time = number("effect", effect, 0, unit="kN"), _inputs.checked_time(time)
        working = _steel_class.section_working(self.shape, self.yield_strength)
        steel = self._heating(working, fire, time)
        axis = min(self._axes, key=lambda axis: self._hot_resistance(Working(), axis, steel))
        resistance = self._hot_resistance(working, axis, steel)
        critical = _steel.critical_temperature(
            working,
            lambda t: min(self._hot_resistance(Working(), axis, t) for axis in self._axes),
            effect,
        )
        return CodeCheck(
            effect,
            resistance,
            self.unit,
            working.steps(),
            f"Flexural buckling about the {axis} axis in fire, by EN 1993-1-2 4.2.3.",
            temperature=steel,
            critical_temperature=critical,
            notices=self._fire_notices(fire, time) + self._column_notices(),
        )

    def notices(self, effect: float, fire: Exposure, time: float) -> list[Notice]:
        notices = self._fire_notices(fire, time) + self._column_notices()
        if not self.local_buckling and self.section_class >= (3 if self._lever else SLENDER):
            text = (
                f"The section is class {self.section_class} in fire, but local buckling is "
                "switched off. Switch it on."
            )
            notices = without(notices, "steel.class_4")
            notices.append(Notice(text, "steel.local_buckling_ignored", "withhold"))
        if self._imperfection_ratio < _USUAL_IMPERFECTION / 5:
            text = (
                f"The initial imperfection is {abs(self.imperfection):g} mm, which is less than "
                "length/5000. No real column is so straight, and the imperfection also stands for "
                "residual stresses. Give it in mm; length/1000 is usual."
            )
            notices.append(Notice(text, "steel.too_straight", "withhold"))
        text = (
            "The fibre solver has no residual stresses. The initial imperfection stands for them, "
            "so it gives more than the Eurocode's buckling curve, most of all near 20 °C."
        )
        return [*notices, Notice(text, "steel.no_residual_stress", "assumption")]

    def _column_notices(self) -> list[Notice]:
        shape, notices = self.shape, self._section_notices()
        radius = min(shape.radius_of_gyration(axis) for axis in self._axes)
        slenderness = _BUCKLING_LENGTH[self.ends] * self.length / radius
        size = min(shape.depth, shape.width)
        notices += _inputs.slenderness_notices(slenderness, _MOST_SLENDER)
        notices += _inputs.column_notices(self.length, size, self.eccentricity)
        other = {"strong": "weak", "weak": "strong"}.get(self.axis or "")
        if other and shape.second_moment(other) < 0.999 * shape.second_moment(self._axes[0]):
            text = (
                f"Only buckling about the {self.axis} axis is checked. The column must be braced "
                f"about its {other} axis and against twisting, also in the fire."
            )
            notices.append(Notice(text, "steel.one_axis"))
        if self.ends == "fixed":
            text = (
                "Both ends are taken as fully fixed. That needs a braced frame in which the column "
                "continues into cold storeys (EN 1993-1-2 4.2.3.2)."
            )
            if self.eccentricity:
                text += " The ends take the moment of the eccentricity, so it has no effect."
            notices.append(Notice(text, "steel.fixed_ends"))
            notices += _inputs.restrained_end_notices(self.eccentricity, size)
        text = "The column stands alone and is free to lengthen. Restraint by a frame is left out."
        return [*notices, Notice(text, "steel.unrestrained", "assumption")]
