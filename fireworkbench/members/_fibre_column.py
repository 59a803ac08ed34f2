"""What concrete and composite columns share: supports, and the analyses of the fibre solver."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, one_of
from fireworkbench._errors import InputError, collect_notices
from fireworkbench._notice import Notice, without
from fireworkbench.members import _inputs
from fireworkbench.members._concrete import ISOTHERM, ConcreteMember, Range
from fireworkbench.members._member import Exposure
from fireworkbench.members._working import Working
from fireworkbench.physics import columns, heat

_BUCKLING_FACTORS = {"pinned": 1.0, "fixed": 0.5, "cantilever": 2.0}
_STIFFEST_SPRING = 1e4  # over EI/L; a stiffer spring changes nothing
_LEAST_IMPERFECTION = 2e-4  # of the length

SOLVER_WORDS = (
    "Largest constant load that the column carries through the fire, from a fibre analysis with "
    "thermal strains, the initial imperfection and second-order effects"
)


def concrete_modulus(strength: Any) -> Any:
    """E_cm in MPa from f_ck in MPa. EN 1992-1-1, Table 3.1."""
    return 22_000 * ((strength + 8) / 10) ** 0.3


@dataclass(frozen=True, eq=False, kw_only=True)
class FibreColumn(ConcreteMember):
    """A column that is heated on all sides and is free to lengthen.

    length: between the supports.
    ends: "pinned" or "fixed" at both ends, or a "cantilever".
    end_restraint: the fixity factor of two pinned ends, from 0 (pinned) to 1 (fixed). Each end
        gets a rotational spring of 3 EI/L × r/(1 − r), with the uncracked EI at 20 °C.
    axis: the axis of buckling: "weak" (the weaker one), "strong" or "both", each in turn.
        "depth" and "width" name the side along which the column bends instead.
    eccentricity: of the load, the same at both ends, about each axis that is checked.
    imperfection: the initial deflection at mid-height, or at the top of a cantilever, in mm.
    """

    length: Any
    ends: str = "pinned"
    end_restraint: Any = 0.0
    axis: str = "weak"
    eccentricity: Any = 0.0
    imperfection: Any = None

    unit: ClassVar[str] = "kN"
    _NUMBERS: ClassVar[Mapping[str, Range]] = {
        **ConcreteMember._NUMBERS,
        "length": (100, 100_000, "mm"),
        "end_restraint": (0, 1, ""),
        "eccentricity": (-10_000, 10_000, "mm"),
        "imperfection": (-10_000, 10_000, "mm"),
    }
    _OPTIONAL: ClassVar[tuple[str, ...]] = (*ConcreteMember._OPTIONAL, "imperfection")

    def _check_options(self) -> None:
        one_of("ends", self.ends, _BUCKLING_FACTORS)
        one_of("axis", self.axis, ("weak", "strong", "both", "depth", "width"))
        if self.ends != "pinned" and np.any(self.end_restraint):
            raise InputError(
                f"end_restraint is given with {self.ends} ends. It adds springs to pinned ends, "
                "so choose pinned ends, or set it to 0.",
                "end_restraint",
            )

    @abstractmethod
    def _stiffness(self, axis: str) -> Any:
        """The uncracked EI at 20 °C in Nmm², about one of the solver's axes."""

    @abstractmethod
    def _weaker_axes(self) -> tuple[str, ...]:
        """The solver's name of the weaker axis, or of both if either may govern."""

    @property
    @abstractmethod
    def _default_imperfection(self) -> Any:
        """In mm."""

    @property
    def _axes(self) -> tuple[str, ...]:
        """The axes to check, by the solver's names: its "strong" axis bends along the depth."""
        if self.axis in ("depth", "width"):
            return ("strong",) if self.axis == "depth" else ("weak",)
        weaker = self._weaker_axes()
        if self.axis == "weak":
            return weaker
        if self.axis == "both" or len(weaker) == 2:
            return "weak", "strong"
        return ("strong",) if weaker == ("weak",) else ("weak",)

    @property
    def buckling_length(self) -> Any:
        """l_0 in mm. With partial restraint it follows EN 1992-1-1, Eq. 5.15."""
        r = self.end_restraint
        # The flexibility of that equation is k = (1 − r)/(3 r).
        restrained = 0.5 * (1 + (1 - r) / (1.35 * r + 1 - r))
        return self.length * _BUCKLING_FACTORS[self.ends] * restrained

    def column(self, axis: str) -> columns.Column:
        """The column for the fibre solver, about its "strong" or its "weak" axis."""
        bow, spring = self.imperfection, 0.0
        if bow is None:
            bow = np.where(self.eccentricity < 0, -1, 1) * self._default_imperfection
        if np.any(r := self.end_restraint):
            ratio = 3 * r / np.maximum(1 - r, 3 / _STIFFEST_SPRING)
            spring = ratio * self._stiffness(axis) / self.length / 1e6
        return columns.Column(
            self.structural_section(axis),
            self.length,
            ends=self.ends,
            eccentricity=self.eccentricity,
            bow=bow,
            end_stiffness=spring,
        )

    def _lowest_resistance(self, field: heat.SectionField, times: Array) -> Array:
        _, _, tolerance, resolution = self._accuracy
        loads = [
            columns.sustained_capacity(
                self.column(axis), field, times, tolerance=tolerance, resolution=resolution
            )
            for axis in self._axes
        ]
        return np.min(loads, axis=0)

    def response(
        self,
        field: heat.SectionField,
        load: ArrayLike,
        *,
        keep_deflection: bool = False,
        strict: bool = True,
    ) -> columns.FireResponse:
        """Follow the column under `load` (kN) through a field from `temperatures`.

        The samples share the field, so they share the sizes of the section too. With two axes,
        each sample has the result of the one that fails first. See `columns.fire_response`.
        """
        first, *others = (
            columns.fire_response(
                self.column(axis),
                field,
                load,
                keep_deflection=keep_deflection,
                resolution=self._accuracy.resolution,
                strict=strict,
            )
            for axis in self._axes
        )
        if not others:
            return first
        (second,) = others
        return columns.FireResponse(
            np.minimum(first.failure_time, second.failure_time),
            np.where(second.failure_time < first.failure_time, second.status, first.status)[()],
            first.times,
            np.maximum(abs(first.deflection), abs(second.deflection)) if keep_deflection else None,
            tuple(dict.fromkeys(first.notices + second.notices)),
        )

    def failure_time(self, fire: Exposure, load: float, until: float) -> float:
        """When one column fails under `load` (kN), in min; inf if it still stands at `until`."""
        self._require_plain()
        with collect_notices():  # `notices` gives those that apply
            response = self.response(self._field(fire, until), load, strict=False)
        return float(response.failure_time)

    def axial_capacity(self, field: heat.SectionField, times: ArrayLike | None = None) -> Array:
        """The largest load in kN if the column is loaded only after it is heated until `times`."""
        loads = [columns.axial_capacity(self.column(x), field, times).load for x in self._axes]
        return np.min(loads, axis=0)

    def residual_capacity(self, field: heat.SectionField) -> Array:
        """The largest load in kN after the column has cooled from the `field` to 20 °C."""
        loads = [columns.residual_capacity(self.column(x), field).load for x in self._axes]
        return np.min(loads, axis=0)

    def _add_buckling_length(self, working: Working) -> float:
        working.know(L=self.length, r=self.end_restraint)
        source = "EN 1992-1-1, 5.8.3.2"
        formula = f"{_BUCKLING_FACTORS[self.ends]:g} × L"
        if r := self.end_restraint:
            working.step("k_end", "(1 − r) / (3 × r)", (1 - r) / (3 * r))
            formula = "0.5 × L × (1 + k_end / (0.45 + k_end))"
        return working.step("l_0", formula, self.buckling_length, "mm", source)

    def _add_cool_concrete(self, working: Working, field: heat.SectionField) -> float:
        words = f"Area of the concrete that stays below {ISOTHERM:g} °C, from the heat analysis"
        area = field.concrete_area_below(ISOTHERM)[-1]
        return working.state("A_c,fi", words, area, "mm²", "EN 1992-1-2, B.1")

    def _add_solver_steps(self, working: Working, field: heat.SectionField, source: str) -> float:
        """Add the fibre solver's resistance, and compare it with the known N_pl,fi."""
        with collect_notices():
            resistance = self._lowest_resistance(field, field.times[-1:]).item()
        working.state("N_Rd,fi", SOLVER_WORDS, resistance, "kN", source)
        if squash := working["N_pl,fi"]:
            note = "For comparison only: the effect of buckling and of the hot strains"
            working.step("χ_fi", "N_Rd,fi / N_pl,fi", resistance / squash, source=note)
        return resistance

    def notices(self, effect: float, fire: Exposure, time: float) -> list[Notice]:
        """All that limits trust in `resistance` until `time`, under the load in fire `effect`."""
        self._require_plain()
        effect, field = number("effect", effect, 0, unit="kN"), self._field(fire, time)
        with collect_notices():
            solver = self.response(field, effect, strict=False).notices
        replaced = (
            "column.fixed_eccentricity",
            "column.one_axis",
            "column.still_weakening",
            "column.lighter_load",  # `resistance` gives the lightest load that fails
        )
        notices = self._fire_notices(fire, time, without(solver, *replaced))
        return notices + self._support_notices()

    def _support_notices(self) -> list[Notice]:
        notices, section = [], self.section
        side = min(section.width, section.depth)
        if not self._covers_weaker_axis:
            text = (
                "Buckling about the weaker axis is not checked. That is safe only if the column "
                "is braced in that direction during the whole fire."
            )
            notices.append(Notice(text, "column.one_axis"))
        if self.ends == "fixed" or self.end_restraint:
            text = (
                "The ends are taken to stay restrained against rotation during the fire. That "
                "needs a braced frame in which the storeys above and below stay cold. A hot column "
                "is soft, so even a small restraint makes it behave almost as a fixed one."
            )
            notices.append(Notice(text, "column.restrained_ends"))
            notices += _inputs.restrained_end_notices(self.eccentricity, side)
        if self.imperfection is not None and self.imperfection * self.eccentricity < 0:
            text = (
                "The initial imperfection and the eccentricity have opposite signs, so they "
                "partly cancel. Give them the same sign."
            )
            notices.append(Notice(text, "column.favourable_imperfection", "withhold"))
        if self.imperfection is not None and (
            abs(self.imperfection) + abs(self.eccentricity) < _LEAST_IMPERFECTION * self.length
        ):
            text = (
                f"The initial imperfection is {abs(self.imperfection):g} mm, which is less than "
                "length/5000. No real column is so straight. Give it in mm, or use the default."
            )
            notices.append(Notice(text, "column.too_straight", "withhold"))
        return notices + _inputs.column_notices(self.length, side, self.eccentricity)

    @property
    def _covers_weaker_axis(self) -> bool:
        return set(self._weaker_axes()) <= set(self._axes)
