"""A rectangular reinforced concrete beam."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from fireworkbench._checks import one_of, whole
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.members._concrete import ISOTHERM, Accuracy, Range, box_corners
from fireworkbench.members._concrete_in_bending import ConcreteInBending
from fireworkbench.members._member import Exposure, SectionView
from fireworkbench.members._working import Working
from fireworkbench.physics import heat
from fireworkbench.physics.fires import ISO834
from fireworkbench.physics.sections import Section

_LAYER_GAP = 25.0  # mm, clear between layers of bars, or their diameter if that is more
# The least width in mm for each time in ISO 834, EN 1992-1-2, Table B.1.
_LEAST_WIDTHS = {60: 90, 90: 120, 120: 160, 180: 200, 240: 280}
_DRAWN_SLAB = 0.2  # of the depth


@dataclass(frozen=True, eq=False, kw_only=True)
class ConcreteBeam(ConcreteInBending):
    """A beam with bars on its tension side. Its resistance is in kNm.

        ConcreteBeam(width=300, depth=500, cover=35, bar_diameter=20, bars_across=3)

    bars_across: the bars in each of the `bar_layers`, spread evenly between the sides.
    side_cover: mm from the sides to the surface of the outer bars. By default it is `cover`.
    under_slab: whether a slab shields the top face. That slab carries nothing here.

    `ConcreteInBending` describes `bending`, and `ConcreteMember` the materials.
    """

    width: Any
    depth: Any
    bars_across: int
    bar_layers: int = 1
    side_cover: Any = None
    under_slab: bool = True

    unit: ClassVar[str] = "kNm"
    hot_part: ClassVar[str] = "Corner bars"
    _SIZES: ClassVar[Mapping[str, Range]] = {
        **ConcreteInBending._SIZES,
        "width": (50, 5000, "mm"),
        "depth": (50, 5000, "mm"),
        "side_cover": (0, 2500, "mm"),
    }
    _OPTIONAL: ClassVar[tuple[str, ...]] = (*ConcreteInBending._OPTIONAL, "side_cover")
    _FULL: ClassVar[Accuracy] = ConcreteInBending._FULL._replace(refinement=0.5)

    def _check_options(self) -> None:
        super()._check_options()
        one_of("under_slab", self.under_slab, (True, False))
        for name, most in ("bars_across", 50), ("bar_layers", 5):
            object.__setattr__(self, name, whole(name, getattr(self, name), 1, most))

    @property
    def name(self) -> str:
        """Such as "300 × 500 mm concrete beam"."""
        return f"{np.mean(self.width):.0f} × {np.mean(self.depth):.0f} mm concrete beam"

    @property
    def _side_cover(self) -> Any:
        return self.cover if self.side_cover is None else self.side_cover

    def _draw(self, lost: float) -> Section:
        size, lost_on_top = self.bar_diameter, 0.0 if self.under_slab else lost
        outer = (self.width - size) / 2 - self._side_cover
        pitch = size + max(size, _LAYER_GAP)
        from_centre = (self.depth - size) / 2 - self.cover - pitch * np.arange(self.bar_layers)
        if outer < 0 or from_centre[-1] < 0:
            raise InputError("The bars would pass the middle of the section.")
        across = np.linspace(-outer, outer, self.bars_across) if self.bars_across > 1 else [0.0]
        heights = -self._upward * from_centre - (lost - lost_on_top) / 2
        return Section.reinforced_rectangle(
            self.width - 2 * lost,
            self.depth - lost - lost_on_top,
            bars=[(x, y, size) for y in heights for x in across],
            **self._thermal,
        )

    @property
    def _faces(self) -> dict[str, Any]:
        return {"adiabatic": "top"} if self.under_slab else {}

    @property
    def _deepest_spalling(self) -> float:
        return float(min(self.cover, self._side_cover))

    @property
    def _thermal_size(self) -> float:
        return 1.3 * float(np.max(np.minimum(self.width, 2 * self.depth)))

    def section_view(self, fire: Exposure, time: float) -> SectionView:
        """The section, with the highest temperatures until `time` (min)."""
        view, top = super().section_view(fire, time), self.section.depth / 2
        if not self.under_slab:
            return view
        slab = box_corners(-self.width, self.width, top, top + _DRAWN_SLAB * self.depth)
        return SectionView([("slab", slab), *view.parts], view.field)

    def _add_reduced_section(
        self, working: Working, field: heat.SectionField
    ) -> tuple[float, float]:
        section, source = self.section, "EN 1992-1-2, B.1.2"
        working.know(b=section.width, h=section.depth)
        coolest = section.depth / 2 if self.under_slab else 0.0
        side = field.isotherm_depth(ISOTHERM, face="left", offset=coolest, highest=True)[-1]
        words = f"Depth of the {ISOTHERM:g} °C isotherm from each side, from the heat analysis"
        working.state("a_side", words, side, "mm", source)
        width = working.step("b_fi", "b − 2 × a_side", section.width - 2 * side, "mm", source)
        if width < 1e-6:
            return 0.0, working.state("a_500", "No concrete stays cool", section.depth, "mm")
        if self.under_slab and self.bending == "sagging":
            return width, working.state("a_500", "The slab shields the compressed face", 0, "mm")
        words = f"Area of the concrete that stays below {ISOTHERM:g} °C, from the heat analysis"
        area = working.state("A_c,fi", words, field.concrete_area_below(ISOTHERM)[-1], "mm²")
        faces = 1 if self.under_slab else 2
        lost = max(section.depth - area / width, 0) / faces
        note = "Depth lost from the compressed face, so that the rounded corners count"
        return width, working.step(
            "a_500", f"max(h − A_c,fi / b_fi, 0) / {faces}", lost, "mm", note
        )

    def notices(self, effect: float, fire: Exposure, time: float) -> list[Notice]:
        """All that limits trust in `resistance` until `time`, under the moment in fire `effect`."""
        text = "The beam is held against lateral buckling. Its bars in compression are left out."
        notices = [*super().notices(effect, fire, time), Notice(text, "beam.model", "assumption")]
        least = float(min(_LEAST_WIDTHS.values()))
        if fire == ISO834:
            least = float(np.interp(time, list(_LEAST_WIDTHS), list(_LEAST_WIDTHS.values())))
        if self.width < least:
            text = (
                f"The beam is {self.width:g} mm wide, and the isotherm method needs {least:.0f} mm "
                "in this fire (EN 1992-1-2, Table B.1). A thin web may spall or fail in shear. "
                "Use a wider beam."
            )
            notices.append(Notice(text, "beam.thin_web", "withhold"))
        return notices
