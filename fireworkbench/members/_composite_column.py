"""A steel profile that is fully or partly encased in reinforced concrete."""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np

from fireworkbench._checks import Array, number, one_of
from fireworkbench._notice import Notice
from fireworkbench.members._composite_column_rules import STEEL_MODULUS, simplified_method
from fireworkbench.members._concrete import Accuracy, Range, box_corners, sum_formula
from fireworkbench.members._fibre_column import FibreColumn, concrete_modulus
from fireworkbench.members._member import CodeCheck, Exposure
from fireworkbench.members._steel import thick_plate_notices
from fireworkbench.members._working import Working
from fireworkbench.physics.materials import Steel, ThermalMaterial
from fireworkbench.physics.sections import (
    Profile,
    Section,
    as_profile,
    rectangular_bars,
    steel_boxes,
)

BAR_POSITIONS = {"corners": "In the corners", "between_flanges": "Between the flanges"}
FLANGE_GAP = 25.0  # mm, clear between a flange and a bar that lies between the flanges
STRONGEST_STEEL = 460.0  # MPa
_FULL_ENCASEMENT = 40.0  # mm that keep a flange from buckling, or a sixth of its width if more


def encased_section(
    profile: str | Profile,
    *,
    encasement: float,
    bar_diameter: float,
    bar_cover: float,
    bar_position: str = "corners",
    concrete: ThermalMaterial | None = None,
    aggregate: str = "siliceous",
) -> Section:
    """An H-profile with `encasement` mm of concrete all round, and four bars.

    With no encasement the concrete only fills the space between the flanges. `bar_cover` is in
    mm from the face of the concrete to the surface of a bar.
    """
    steel = as_profile(profile)
    around = 2 * number("encasement", encasement, 0, 1000, "mm")
    width, depth = steel.width + around, steel.depth + around
    bars = rectangular_bars(width, depth, diameter=bar_diameter, cover=bar_cover)
    if one_of("bar_position", bar_position, BAR_POSITIONS) == "between_flanges":
        y = steel.depth / 2 - steel.flange - FLANGE_GAP - bar_diameter / 2
        bars = tuple(bar._replace(y=y if bar.y > 0 else -y) for bar in bars)
    return Section.fully_encased(
        steel, width, depth, bars=bars, concrete=concrete, aggregate=aggregate
    )


@dataclass(frozen=True, eq=False)
class CompositeColumn(FibreColumn):
    """An encased H-profile with four bars, heated on all sides. Its resistance is in kN.

        CompositeColumn("HEB 220", length=4000, encasement=50, cover=20, bar_diameter=20)

    profile: a name from the catalogue, or a `Profile`.
    encasement: mm of concrete round the profile. At 0 it only fills the space between the flanges.
    yield_strength: of the profile, in MPa. Its `steel_epsilon` works as `bar_epsilon` does.
    bar_position: "between_flanges" or "corners". `cover` is that of the bars.
    imperfection: by default the length over 1000.

    `FibreColumn` describes the supports, and `ConcreteMember` the other materials.
    """

    profile: Profile | str
    _: KW_ONLY
    encasement: Any
    yield_strength: Any = 355.0
    steel_epsilon: Any = None
    bar_position: str = "between_flanges"

    hot_part: ClassVar[str] = "Tips of the flanges"
    _SIZES: ClassVar[Mapping[str, Range]] = {**FibreColumn._SIZES, "encasement": (0, 1000, "mm")}
    _NUMBERS: ClassVar[Mapping[str, Range]] = {
        **FibreColumn._NUMBERS,
        "yield_strength": (1e-3, 1399, "MPa"),
        "steel_epsilon": (-39, 39, ""),
    }
    _OPTIONAL: ClassVar[tuple[str, ...]] = (*FibreColumn._OPTIONAL, "steel_epsilon")
    # The mesh is fine at every edge of the profile, so it needs less refinement.
    _FULL: ClassVar[Accuracy] = FibreColumn._FULL._replace(refinement=0.5)
    _ROUGH: ClassVar[Accuracy] = FibreColumn._ROUGH._replace(refinement=0.25)

    def _check_options(self) -> None:
        super()._check_options()
        as_profile(self.profile)
        one_of("bar_position", self.bar_position, BAR_POSITIONS)

    @property
    def _profile(self) -> Profile:
        return as_profile(self.profile)

    @property
    def name(self) -> str:
        """Such as "encased HEB 220 column"."""
        encased = "encased" if np.any(self.encasement) else "partly encased"
        return f"{encased} {self._profile.name or 'steel'} column"

    def _draw(self, lost: float) -> Section:
        return encased_section(
            self._profile,
            encasement=self.encasement - lost,
            bar_diameter=self.bar_diameter,
            bar_cover=self.cover - lost,
            bar_position=self.bar_position,
            **self._thermal,
        )

    @property
    def _deepest_spalling(self) -> float:
        return float(min(self.cover, self.encasement))

    @property
    def _steel(self) -> Steel:
        return Steel(self.yield_strength, **self._law(self.steel_epsilon, self.steel_law))

    @property
    def _thermal_size(self) -> float:
        return min(self._profile.width, self._profile.depth) + 2 * float(np.max(self.encasement))

    @property
    def _default_imperfection(self) -> Any:
        return self.length / 1000

    def _stiffness(self, axis: str) -> Any:
        section, steel = self._draw(0.0), self._profile.second_moment(axis)
        along = section.depth if axis == "strong" else section.width
        concrete = section.area() * along**2 / 12 - steel
        return STEEL_MODULUS * steel + concrete_modulus(self.concrete_strength) * concrete

    def _weaker_axes(self) -> tuple[str, ...]:
        profile = self._profile
        if profile.second_moment("weak") > profile.second_moment("strong"):
            return ("strong",)
        return ("weak", "strong") if profile.width > 1.2 * profile.depth else ("weak",)

    def _hot_points(self) -> tuple[Array, Array]:
        profile = self._profile
        return np.array([profile.width / 2]), np.array([(profile.depth - profile.flange) / 2])

    def _steel_parts(self) -> list[tuple[str, Array]]:
        return [("steel", box_corners(*box)) for box in steel_boxes(self._profile)]

    def check_cold(self, effect: float) -> CodeCheck:
        """EN 1994-1-1's simplified method at 20 °C, under the design load `effect` (kN)."""
        self._require_plain()
        effect, checks = number("effect", effect, 0, unit="kN"), []
        for axis in self._axes:
            given = {"f_y": self.yield_strength, "e_0": abs(self.eccentricity)}
            working = self._cold_working(given)
            self._add_buckling_length(working)
            outside = simplified_method(working, self._draw(0.0), axis, self.bar_area_factor)
            checks.append((working, outside))
        working, outside = min(checks, key=lambda check: check[0]["N_Rd"])
        return CodeCheck(
            effect,
            working["N_Rd"],
            "kN",
            working.steps(),
            "EN 1994-1-1, 6.7.3 (simplified method)",
            notices=[*self._range_notices(), *outside],
        )

    def check_in_fire(self, effect: float, fire: Exposure, time: float) -> CodeCheck:
        """EN 1994-1-2's advanced method under the load `effect` (kN), until `time` (min)."""
        column, profile = self._for_code_check(), self._profile
        effect, field = number("effect", effect, 0, unit="kN"), column._field(fire, time)
        working = Working(
            f_ck=self.concrete_strength, f_sk=self.bar_strength, f_y=self.yield_strength
        )
        flanges, spread = 2 * profile.width * profile.flange, (np.arange(10) + 0.5) / 20
        plates = (
            ("f", "flanges", flanges, spread * profile.width, (profile.depth - profile.flange) / 2),
            (
                "w",
                "web",
                profile.area - flanges,
                0.0,
                spread * (profile.depth - 2 * profile.flange),
            ),
        )
        squash = 0.0
        for mark, part, area, x, y in plates:
            hot = float(field.highest_at(x, y)[-1].mean())
            share = float(column._steel.strength_factor(hot))
            working.state(f"A_{mark}", f"Area of the {part}", area, "mm²")
            words = f"Highest temperature of the {part}, as a mean, from the heat analysis"
            working.state(f"θ_{mark}", words, hot, "°C", "EN 1994-1-2, 3.3 and 4.4.2")
            words = f"Share of the yield strength that is left at θ_{mark}"
            working.state(f"k_{mark}", words, share, source="EN 1994-1-2, Table 3.2")
            squash += area * share * self.yield_strength
        groups = column._bar_groups(field)
        squash += column._add_bar_steps(working, groups).sum()
        squash += column._add_cool_concrete(working, field) * self.concrete_strength
        bars = sum_formula("A_s# × k_s#", len(groups))
        formula = f"((A_f × k_f + A_w × k_w) × f_y + ({bars}) × f_sk + A_c,fi × f_ck) / 1000"
        working.step("N_pl,fi", formula, squash / 1e3, "kN", "EN 1994-1-2, 4.3.5.1")
        resistance = column._add_solver_steps(working, field, "EN 1994-1-2, 4.4")
        return CodeCheck(
            effect,
            resistance,
            "kN",
            working.steps(),
            "EN 1994-1-2, 4.4 (advanced calculation)",
            temperature=float(field.highest_at(*column._hot_points()).max()),
            notices=column.notices(effect, fire, time),
        )

    def _range_notices(self) -> list[Notice]:
        notices, profile = super()._range_notices(), self._profile
        if self.yield_strength > STRONGEST_STEEL:
            text = (
                f"The profile has a yield strength of {self.yield_strength:g} MPa, and the laws "
                "are for grades up to S460. Stronger steel weakens faster in fire. Use S460 or "
                "less."
            )
            notices.append(Notice(text, "composite.high_strength_steel", "withhold"))
        notices += thick_plate_notices(profile, self.yield_strength)
        held = self.encasement - self.spalling_depth >= max(_FULL_ENCASEMENT, profile.width / 6)
        if not held and profile.width / profile.flange > 44 * math.sqrt(235 / self.yield_strength):
            text = (
                "The flanges are so thin that they may buckle locally (EN 1994-1-1, Table 6.3), "
                "which the model leaves out. Choose thicker flanges, or more encasement."
            )
            notices.append(Notice(text, "composite.local_buckling", "withhold"))
        return notices

    def notices(self, effect: float, fire: Exposure, time: float) -> list[Notice]:
        """All that limits trust in `resistance` until `time`, under the load in fire `effect`."""
        text = (
            "The profile and the concrete stay fully bonded, and links hold the concrete in place. "
            "The model has not been compared with furnace tests of composite columns."
        )
        return [*super().notices(effect, fire, time), Notice(text, "composite.model", "assumption")]
