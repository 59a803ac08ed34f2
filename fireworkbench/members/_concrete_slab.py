"""A solid one-way concrete slab, heated from below."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from fireworkbench._checks import one_of
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.members._concrete import ISOTHERM, Accuracy, Range
from fireworkbench.members._concrete_in_bending import ConcreteInBending
from fireworkbench.members._member import Exposure, SectionView
from fireworkbench.members._section_heating import tabulate
from fireworkbench.members._working import Working
from fireworkbench.physics import heat
from fireworkbench.physics.fires import AMBIENT
from fireworkbench.physics.sections import Section

RISE_IN_HEATING, RISE_IN_COOLING = 140.0, 200.0  # K, the limits of the insulation criterion
_WIDEST_SPACING = 400.0  # mm
_LEAST_GAP = 25.0  # mm, clear between bars, for aggregate of 20 mm


@dataclass(frozen=True, eq=False, kw_only=True)
class ConcreteSlab(ConcreteInBending):
    """A slab with one layer of bars. Its resistance is in kNm for each metre of width.

        ConcreteSlab(thickness=200, cover=25, bar_diameter=12, bar_spacing=150)

    bar_spacing: mm from centre to centre.
    separating: whether the slab must also keep the room above cool. `check_in_fire` then applies
        the insulation criterion.

    `ConcreteInBending` describes `bending`, and `ConcreteMember` the materials.
    """

    thickness: Any
    bar_spacing: Any
    separating: bool = True

    unit: ClassVar[str] = "kNm/m"
    hot_part: ClassVar[str] = "Bars"
    speed: ClassVar[float] = 7.0
    _SIZES: ClassVar[Mapping[str, Range]] = {
        **ConcreteInBending._SIZES,
        "thickness": (30, 3000, "mm"),
        "bar_spacing": (10, 3000, "mm"),
    }
    # Heat flows in one direction only, so a fine mesh costs little.
    _FULL: ClassVar[Accuracy] = ConcreteInBending._FULL._replace(refinement=1.0, spacing=0.7)
    _ROUGH: ClassVar[Accuracy] = _FULL._replace(refinement=0.5, spacing=1.5)

    def _check_options(self) -> None:
        super()._check_options()
        one_of("separating", self.separating, (True, False))
        if np.any(self.bar_spacing < self.bar_diameter):
            message = "bar_spacing is less than the bars' diameter. Give it from centre to centre."
            raise InputError(message, "bar_spacing")

    @property
    def name(self) -> str:
        """Such as "200 mm concrete slab"."""
        return f"{np.mean(self.thickness):.0f} mm concrete slab"

    def _draw(self, lost: float) -> Section:
        """A strip with one bar."""
        from_centre = (self.thickness - self.bar_diameter) / 2 - self.cover
        bar = 0.0, -self._upward * from_centre - lost / 2, self.bar_diameter
        thickness = self.thickness - lost
        return Section.slab(thickness, width=self.bar_spacing, bars=[bar], **self._thermal)

    @property
    def _scale(self) -> float:
        return float(1000 / self.bar_spacing)

    @property
    def _deepest_spalling(self) -> float:
        if self.bending == "sagging":
            return float(self.cover)
        return float(self.thickness - self.cover - self.bar_diameter)

    @property
    def _thermal_size(self) -> float:
        return 1.5 * float(np.max(self.thickness))

    def section_view(self, fire: Exposure, time: float) -> SectionView:
        """A strip with a few bars, and the highest temperatures until `time` (min)."""
        strip = super().section_view(fire, time)
        count = max(3, round(2 * self.thickness / self.bar_spacing))
        parts = [(kind, corners * [count, 1]) for kind, corners in strip.parts if kind != "bar"]
        bar = strip.parts[-1][1]
        shifts = self.bar_spacing * (np.arange(count) - (count - 1) / 2)
        parts += [("bar", bar + np.array([shift, 0])) for shift in shifts]
        assert strip.field is not None
        x, y, temperatures = strip.field
        return replace(strip, parts=parts, field=(count * x, y, temperatures))

    def _add_reduced_section(
        self, working: Working, field: heat.SectionField
    ) -> tuple[float, float]:
        width = working.state("b_fi", "Width of the strip", 1000, "mm")
        depth = float(field.isotherm_depth(ISOTHERM, highest=True)[-1])
        if self.bending == "sagging" and depth < self.section.depth:
            words = f"The compressed top face stays below {ISOTHERM:g} °C, so it loses no depth"
            return width, working.state("a_500", words, 0, "mm")
        words = f"Depth of the {ISOTHERM:g} °C isotherm, from the heat analysis"
        return width, working.state("a_500", words, depth, "mm", "EN 1992-1-2, B.1.2")

    def _other_criteria(
        self, working: Working, field: heat.SectionField, fire: Exposure
    ) -> list[str]:
        if not self.separating:
            return []
        end, unmet = field.times[-1], []
        gas = tabulate(fire, end)
        # The heating phase lasts until the gas is at its highest temperature for the last time.
        hottest = gas.times[gas.temperatures >= gas.peak_temperature - 1e-6][-1]
        top = field.highest_at(0.0, self.section.depth / 2) - AMBIENT
        phases = [("Δθ", "while the fire heats", hottest, RISE_IN_HEATING, "2.1.2(3)")]
        if hottest < end:
            phases.append(("Δθ_max", "until the end", end, RISE_IN_COOLING, "2.1.3(2)"))
        for symbol, when, until, limit, clause in phases:
            words = f"Rise in temperature of the top face {when}; the limit is {limit:g} K"
            rise = float(np.interp(until, field.times, top))
            working.state(symbol, words, rise, "K", f"EN 1992-1-2, {clause}")
            if rise > limit:
                unmet.append(
                    f"The slab fails the insulation criterion: its top face gets {rise:.0f} K "
                    f"hotter {when}, and the limit is {limit:g} K. Use a thicker slab."
                )
        return unmet[:1]

    def _range_notices(self) -> list[Notice]:
        notices = super()._range_notices()
        if self.bar_spacing > (widest := min(3 * self.thickness, _WIDEST_SPACING)):
            text = (
                f"The bars are {self.bar_spacing:g} mm apart, and EN 1992-1-1, 9.3.1.1 allows "
                f"{widest:g} mm in this slab."
            )
            notices.append(Notice(text, "slab.wide_spacing"))
        if self.bar_spacing - self.bar_diameter < max(self.bar_diameter, _LEAST_GAP):
            text = (
                f"The bars are only {self.bar_spacing:g} mm apart, so concrete cannot pass between "
                "them (EN 1992-1-1, 8.2). Give the spacing in mm, from centre to centre."
            )
            notices.append(Notice(text, "units.bar_spacing", "withhold"))
        return notices
