"""What concrete slabs and beams share: the bending resistance, and its hand checks."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, one_of
from fireworkbench._errors import collect_notices
from fireworkbench._notice import Notice, without
from fireworkbench.members._concrete import BAR_MODULUS, ConcreteMember, sum_formula
from fireworkbench.members._concrete_column_rules import ULTIMATE_STRAIN
from fireworkbench.members._member import CodeCheck, Exposure
from fireworkbench.members._working import Working
from fireworkbench.physics import capacity, heat

_DUCTILE = 0.45  # the deepest neutral axis, over the effective depth, EN 1992-1-1, 5.6.3


@dataclass(frozen=True, eq=False, kw_only=True)
class ConcreteInBending(ConcreteMember):
    """A section with bars on its tension side only.

    bending: "sagging" has the bars at the bottom. "hogging" has them at the top, as over a
        support; `cover` and the other fields of the bars then describe those top bars.
    """

    bending: str = "sagging"

    def _check_options(self) -> None:
        one_of("bending", self.bending, ("sagging", "hogging"))

    @property
    def _upward(self) -> float:
        """1 if the compressed face is the top, and −1 if it is the bottom."""
        return 1.0 if self.bending == "sagging" else -1.0

    @property
    def _scale(self) -> float:
        """What the section's areas and moments are multiplied by, to give the member's."""
        return 1.0

    @abstractmethod
    def _add_reduced_section(
        self, working: Working, field: heat.SectionField
    ) -> tuple[float, float]:
        """Add b_fi and a_500, the depth lost from the compressed face, and return both in mm."""

    def _other_criteria(
        self, working: Working, field: heat.SectionField, fire: Exposure
    ) -> list[str]:
        """Add the steps of any other criterion. Returns a sentence for each one that is unmet."""
        return []

    def _group_height(self, y: float) -> float:
        return round(y, 6)

    def _analysis(self, field: Any, times: ArrayLike | None) -> capacity.BendingCapacity:
        return capacity.bending_capacity(
            self.structural_section(),
            field,
            times,
            sense=self.bending,
            resolution=self._accuracy.resolution,
        )

    def bending_capacity(self, field: Any, times: ArrayLike | None = None) -> Array:
        """The capacity as it is at `times` (min) of a field, which may rise again in cooling.

        The samples share the field, so they share the sizes of the section too.
        """
        return np.maximum(self._analysis(field, times).moment, 0) * self._scale

    def _lowest_resistance(self, field: heat.SectionField, times: Array) -> Array:
        every = np.union1d(field.times, times)
        lowest = np.minimum.accumulate(self.bending_capacity(field, every))
        return lowest[every.searchsorted(times)]

    def check_cold(self, effect: float) -> CodeCheck:
        """EN 1992-1-1 at 20 °C under the size of the design moment `effect`."""
        self._require_plain()
        effect, section = number("effect", effect, 0, unit=self.unit), self._draw(0.0)
        working = self._cold_working({"E_s": BAR_MODULUS})
        f_cd, f_sd = working["f_cd"], working["f_sd"]
        b = working.state("b", "Width", section.width * self._scale, "mm")
        area = sum(bar.area for bar in section.bars) * self.bar_area_factor * self._scale
        working.state("A_s", "Area of the bars in tension", area, "mm²")
        d = section.depth / 2 - self._upward * float(np.mean([bar.y for bar in section.bars]))
        working.state("d", "Depth from the compressed face to the centre of the bars", d, "mm")
        concrete, elastic = 0.8 * b * f_cd, area * BAR_MODULUS * ULTIMATE_STRAIN
        # If the bars stay elastic, the balance of forces is a quadratic equation in x.
        x = (math.sqrt(elastic**2 + 4 * concrete * elastic * d) - elastic) / (2 * concrete)
        source = "EN 1992-1-1, 3.1.7(3) and 6.1"
        if area * f_sd / concrete <= x:
            x = working.step(
                "x", "A_s × f_sd / (0.8 × b × f_cd)", area * f_sd / concrete, "mm", source
            )
        else:
            words = "Depth of the neutral axis, from the balance of forces with elastic bars"
            working.state("x", words, x, "mm", source)
            formula = f"E_s × {ULTIMATE_STRAIN} × (d − x) / x"
            working.step("σ_s", formula, elastic / area * (d - x) / x, "MPa")
        formula = "0.8 × x × b × f_cd × (d − 0.4 × x) / 10⁶"
        moment = working.step(
            "M_Rd", formula, concrete * x * (d - 0.4 * x) / 1e6, self.unit, source
        )
        notices = self._range_notices()
        if x > _DUCTILE * d:
            text = (
                f"At 20 °C the neutral axis lies at {x / d:.2f} of the effective depth, so the "
                "section fails with little warning. Use a deeper section or stronger concrete."
            )
            notices.append(Notice(text, "concrete.brittle"))
        method = "EN 1992-1-1, 6.1 (rectangular stress block)"
        return CodeCheck(effect, moment, self.unit, working.steps(), method, notices=notices)

    def check_in_fire(self, effect: float, fire: Exposure, time: float) -> CodeCheck:
        """The lower of the 500 °C isotherm method and the fibre analysis, until `time` (min)."""
        member = self._for_code_check()
        effect, field = number("effect", effect, 0, unit=self.unit), member._field(fire, time)
        working = Working(f_ck=self.concrete_strength, f_sk=self.bar_strength)
        by_hand = member._add_isotherm_method(working, field)
        with collect_notices():
            by_fibres = member._lowest_resistance(field, field.times[-1:]).item()
        words = "Lowest resistance by a fibre analysis of the heated section"
        working.state("M_fibre", words, by_fibres, self.unit, "EN 1992-1-2, 4.3")
        moment = working.step("M_Rd,fi", "min(M_500, M_fibre)", min(by_hand, by_fibres), self.unit)
        unmet = member._other_criteria(working, field, fire)
        return CodeCheck(
            effect,
            moment,
            self.unit,
            working.steps(),
            "EN 1992-1-2, B.1 (500 °C isotherm method), limited by 4.3 (advanced calculation)",
            temperature=working["θ_s1"],
            unmet=unmet,
            notices=member.notices(effect, fire, time),
        )

    def _add_isotherm_method(self, working: Working, field: heat.SectionField) -> float:
        source = "EN 1992-1-2, B.1.2"
        groups = [
            group._replace(area=group.area * self._scale) for group in self._bar_groups(field)
        ]
        forces = self._add_bar_steps(working, groups)
        formula = f"({sum_formula('A_s# × k_s#', len(groups))}) × f_sk / 1000"
        working.step("F_s", formula, forces.sum() / 1e3, "kN", source)
        height = np.average([group.y for group in groups], weights=forces + 1e-9)
        words = "Depth from the compressed face to the resultant of the bars"
        d = working.state("d", words, self.section.depth / 2 - self._upward * height, "mm")
        b, lost = self._add_reduced_section(working, field)
        d = working.step("d_fi", "max(d − a_500, 0)", max(d - lost, 0), "mm", source)
        if not b * d:
            return working.state("M_500", "No concrete in compression stays cool", 0, self.unit)
        formula = "min(1000 × F_s / (b_fi × f_ck), 0.5 × d_fi)"
        block = min(forces.sum() / (b * self.concrete_strength), 0.5 * d)
        note = "Depth of the stress block, limited so that the bars yield"
        working.step("y", formula, block, "mm", note)
        moment = block * b * self.concrete_strength * (d - block / 2) / 1e6
        return working.step(
            "M_500", "y × b_fi × f_ck × (d_fi − y / 2) / 10⁶", moment, self.unit, source
        )

    def notices(self, effect: float, fire: Exposure, time: float) -> list[Notice]:
        """All that limits trust in `resistance` until `time`, under the moment in fire `effect`."""
        self._require_plain()
        field = self._field(fire, time)
        with collect_notices():
            solver = self._analysis(field, field.times[-1]).notices
        notices = self._fire_notices(fire, time, solver)
        if self.bending == "sagging":
            text = (
                "One section is checked. Restraint and the redistribution of moments are left out."
            )
            return [*notices, Notice(text, "bending.one_section", "assumption")]
        text = (
            "Heating from below raises the moment at a continuous support and lengthens the "
            "hogging zone. Check the span in sagging too, and the length of the top bars "
            "(EN 1992-1-2, Annex E)."
        )
        return [*without(notices, "concrete.deep_cover"), Notice(text, "bending.hogging")]
