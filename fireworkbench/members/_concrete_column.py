"""A reinforced concrete column."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from fireworkbench._checks import number, one_of, whole
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.members._concrete import GAMMA_C, GAMMA_S, Range, sum_formula
from fireworkbench.members._concrete_column_rules import MethodA, method_a, nominal_curvature
from fireworkbench.members._fibre_column import FibreColumn, concrete_modulus
from fireworkbench.members._member import CodeCheck, Exposure
from fireworkbench.members._working import Working
from fireworkbench.physics.fires import ISO834
from fireworkbench.physics.sections import Section, circular_bars, rectangular_bars

LARGE_BARS = 25.0  # mm
TRIAL_SPALLING = 15.0  # mm, which about closes the gap to the tests with such bars
MUCH_LONGER = 1.3  # the solver's time over Method A's
_LONGEST_RATING = 240.0  # min
_NEARLY_SQUARE = 1.2  # below this ratio of the sides, the bars may decide which axis is weaker
_THINNEST = 150.0  # mm, the least width in the tables of EN 1992-1-2
_MOST_BARS = 0.08  # of the area, as at laps


@dataclass(frozen=True, eq=False, kw_only=True)
class ConcreteColumn(FibreColumn):
    """A rectangular or circular column, heated on all sides. Its resistance is in kN.

        ConcreteColumn(width=340, length=4000, cover=35, bar_diameter=20, bars_across=3, bars_up=3)

    width, depth: the sides, in mm. Without a depth the section is a square. For a `shape` of
        "circle", the width is the diameter.
    bars_across, bars_up: bars in each face along the width and along the depth. Corner bars
        count in both. A circle has `bars_round` bars.
    imperfection: by default the buckling length, or the length if that is more, over 400.

    `FibreColumn` describes the supports, and `ConcreteMember` the materials.
    """

    width: Any
    depth: Any = None
    shape: str = "rectangle"
    bars_across: int = 2
    bars_up: int = 2
    bars_round: int = 8

    hot_part: ClassVar[str] = "Hottest bars"
    _SIZES: ClassVar[Mapping[str, Range]] = {
        **FibreColumn._SIZES,
        "width": (50, 5000, "mm"),
        "depth": (50, 5000, "mm"),
    }
    _OPTIONAL: ClassVar[tuple[str, ...]] = (*FibreColumn._OPTIONAL, "depth")

    def _check_options(self) -> None:
        super()._check_options()
        one_of("shape", self.shape, ("rectangle", "circle"))
        for name, least in ("bars_across", 2), ("bars_up", 2), ("bars_round", 4):
            object.__setattr__(self, name, whole(name, getattr(self, name), least, 200))
        if self.bars_round % 2:
            message = f"bars_round is {self.bars_round}; it must be an even number."
            raise InputError(message, "bars_round")
        if self.shape == "circle" and np.any(self._depth != self.width):
            message = "depth is given for a circle. Give the diameter as the width, and no depth."
            raise InputError(message, "depth")

    @property
    def _depth(self) -> Any:
        return self.width if self.depth is None else self.depth

    @property
    def name(self) -> str:
        """Such as "300 × 400 mm concrete column"."""
        width, depth = np.mean(self.width), np.mean(self._depth)
        if self.shape == "circle":
            return f"{width:.0f} mm round concrete column"
        return f"{width:.0f} × {depth:.0f} mm concrete column"

    def _draw(self, lost: float) -> Section:
        width, depth = self.width - 2 * lost, self._depth - 2 * lost
        bar = {"diameter": self.bar_diameter, "cover": self.cover - lost}
        if self.shape == "circle":
            bars = circular_bars(width, count=self.bars_round, **bar)
            return Section.reinforced_circle(width, bars=bars, **self._thermal)
        bars = rectangular_bars(width, depth, across=self.bars_across, up=self.bars_up, **bar)
        return Section.reinforced_rectangle(width, depth, bars=bars, **self._thermal)

    @property
    def _thermal_size(self) -> float:
        return float(np.max(np.minimum(self.width, self._depth)))

    @property
    def _default_imperfection(self) -> Any:
        return np.maximum(self.buckling_length, self.length) / 400  # EN 1992-1-1, 5.2(7)

    def _stiffness(self, axis: str) -> Any:
        along = self._depth if axis == "strong" else self.width
        second_moment = self.width * self._depth * along**2 / 12
        if self.shape == "circle":
            second_moment = math.pi * self.width**4 / 64
        return concrete_modulus(self.concrete_strength) * second_moment

    @property
    def _is_alike_about_both_axes(self) -> bool:
        if self.shape == "circle":
            return self.bars_round % 4 == 0
        return bool(self.width == self._depth and self.bars_across == self.bars_up)

    def _weaker_axes(self) -> tuple[str, ...]:
        if self._is_alike_about_both_axes:
            return ("weak",)
        ratio = self.width / self._depth
        unlike_bars = self.shape == "circle" or self.bars_across != self.bars_up
        if unlike_bars and 1 / _NEARLY_SQUARE < ratio < _NEARLY_SQUARE:
            return "weak", "strong"
        return ("strong",) if ratio > 1 else ("weak",)

    @property
    def _axes(self) -> tuple[str, ...]:
        return super()._axes[:1] if self._is_alike_about_both_axes else super()._axes

    @property
    def _covers_weaker_axis(self) -> bool:
        return self._is_alike_about_both_axes or super()._covers_weaker_axis

    @property
    def _bar_area(self) -> float:
        return float(sum(bar.area for bar in self.section.bars) * self.bar_area_factor)

    def check_cold(self, effect: float) -> CodeCheck:
        """EN 1992-1-1 at 20 °C under the design load `effect` (kN), by the nominal curvature."""
        self._require_plain()
        effect, checks = number("effect", effect, 0, unit="kN"), []
        for axis in self._axes:
            working = self._cold_working({"e_0": abs(self.eccentricity)})
            self._add_buckling_length(working)
            nominal_curvature(working, self._draw(0.0), axis, self.bar_area_factor)
            checks.append(working)
        working = min(checks, key=lambda check: check["N_Rd"])
        method = "EN 1992-1-1, 5.8.8 (nominal curvature) and 6.1"
        text = "At 20 °C the effective creep ratio is taken as 2."
        notices = [*self._range_notices(), Notice(text, "column.creep", "assumption")]
        return CodeCheck(effect, working["N_Rd"], "kN", working.steps(), method, notices=notices)

    def method_a(self, effect: float) -> MethodA:
        """The fire resistance in ISO 834 under `effect` (kN) by EN 1992-1-2, Eq. 5.7."""
        cold, whole_section = self.check_cold(effect), self._draw(0.0)
        steel = self._bar_area * self.bar_strength / GAMMA_S
        return method_a(
            whole_section,
            effect=cold.effect,
            cold_resistance=cold.resistance,
            omega=steel / (whole_section.area() * self.concrete_strength / GAMMA_C),
            axis_distance=self.cover + self.bar_diameter / 2,
            buckling_length=self.buckling_length,
            eccentricity=abs(self.eccentricity),
            braced=self.ends != "cantilever",
        )

    def check_in_fire(self, effect: float, fire: Exposure, time: float) -> CodeCheck:
        """EN 1992-1-2's advanced method until `time` (min). In ISO 834, Method A follows it."""
        column = self._for_code_check()
        effect, field = number("effect", effect, 0, unit="kN"), column._field(fire, time)
        working = Working(f_ck=self.concrete_strength, f_sk=self.bar_strength)
        groups = column._bar_groups(field)
        bars = column._add_bar_steps(working, groups).sum()
        concrete = column._add_cool_concrete(working, field) * self.concrete_strength
        formula = f"(A_c,fi × f_ck + ({sum_formula('A_s# × k_s#', len(groups))}) × f_sk) / 1000"
        working.step("N_pl,fi", formula, (concrete + bars) / 1e3, "kN", "EN 1992-1-2, B.1")
        resistance = column._add_solver_steps(working, field, "EN 1992-1-2, 4.3")
        method = "EN 1992-1-2, 4.3 (advanced calculation)"
        steps = working.steps()
        if fire == ISO834 and (simple := column.method_a(effect)).applies:
            steps += simple.steps
            method += ", with Method A of 5.3.2 beside it"
        return CodeCheck(
            effect,
            resistance,
            "kN",
            steps,
            method,
            temperature=groups[0].temperature,
            notices=column.notices(effect, fire, time),
        )

    def _range_notices(self) -> list[Notice]:
        notices = super()._range_notices()
        if (ratio := self._bar_area / self._draw(0.0).area()) > _MOST_BARS:
            text = (
                f"The bars make up {100 * ratio:.1f} % of the section. EN 1992-1-1, 9.5.2 allows "
                "4 %, or 8 % at laps. Use fewer bars or a larger section."
            )
            notices.append(Notice(text, "concrete.too_many_bars", "withhold"))
        return notices

    def notices(self, effect: float, fire: Exposure, time: float) -> list[Notice]:
        """All that limits trust in `resistance` until `time`, under the load in fire `effect`."""
        notices = super().notices(effect, fire, time)
        if (side := min(self.width, self._depth)) < _THINNEST:
            text = (
                f"The column is only {side:g} mm wide. So thin a section may spall right through, "
                f"and the tables of EN 1992-1-2 begin at {_THINNEST:g} mm. Use a wider column."
            )
            notices.append(Notice(text, "concrete.thin_column", "withhold"))
        if self.bar_diameter >= LARGE_BARS and self.spalling_depth < TRIAL_SPALLING:
            text = (
                f"The bars are {self.bar_diameter:g} mm thick. In furnace tests, some columns with "
                f"bars of {LARGE_BARS:g} mm failed in half the time that this model gives, "
                "probably because their corners spalled. Use more and thinner bars, or try a "
                f"spalling depth of {TRIAL_SPALLING:g} mm."
            )
            notices.append(Notice(text, "concrete.large_bars"))
        return notices + self._for_code_check()._method_a_notices(effect, fire, time)

    def _method_a_notices(self, effect: float, fire: Exposure, time: float) -> list[Notice]:
        simple = self.method_a(effect)
        if not simple.applies:
            text = (
                "Method A of EN 1992-1-2, which was fitted to furnace tests, gives no second "
                f"opinion on this column, because {simple.outside[0]}."
            )
            return [Notice(text, "concrete.beyond_method_a", "assumption")]
        if simple.time >= _LONGEST_RATING:
            return []
        longest = 2 * _LONGEST_RATING
        solver = self.failure_time(ISO834, effect, longest)
        decides = fire == ISO834 and simple.time < time < solver
        if solver <= MUCH_LONGER * simple.time and not decides:
            return []
        lasts = f"more than {longest:.0f}" if math.isinf(solver) else f"{solver:.0f}"
        text = (
            f"In the standard fire and under this load, the column lasts {lasts} min by the fibre "
            f"solver but only {simple.time:.0f} min by Method A of EN 1992-1-2, which was fitted "
            "to furnace tests. The solver may be too optimistic for this column in any fire."
        )
        return [Notice(text, "concrete.longer_than_method_a")]
