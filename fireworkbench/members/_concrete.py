"""What all members with concrete share: materials, samples, temperatures and notices."""

import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, one_of
from fireworkbench._errors import InputError, collect_notices, warn_validity
from fireworkbench._notice import Notice, without
from fireworkbench.members._inputs import keep, short_time
from fireworkbench.members._member import Exposure, Member, SectionView
from fireworkbench.members._section_heating import FIRST_TIME, field_times, single_fire, tabulate
from fireworkbench.members._working import Working
from fireworkbench.physics import heat
from fireworkbench.physics.capacity import Resolution, StructuralSection
from fireworkbench.physics.fires import LONGEST, Gas, batch_shape, output_times
from fireworkbench.physics.materials import Concrete, Reinforcement, Steel, ThermalMaterial
from fireworkbench.physics.sections import Section
from fireworkbench.work import map_blocks

Range = tuple[float, float, str]  # lowest, highest, unit
Pairs = Sequence[tuple[float, float]]

GAMMA_C, GAMMA_S = 1.5, 1.15  # the recommended partial factors of concrete and bars at 20 °C
BAR_MODULUS = 200_000.0  # MPa
ISOTHERM = 500.0  # °C
STRONGEST_CONCRETE, STRONGEST_BARS = 50.0, 600.0  # MPa
_DEEPEST_BARS = 70.0  # mm of axis distance, without surface reinforcement
_COVER_TOLERANCE = 20  # mm by which a sampled cover may be too large for the section
_FAST_FIRE = 10.0, 1000.0  # min and °C: about the hydrocarbon curve
_COOLING = 2880.0  # min in which a section of 300 mm gets cold
_LONGEST_COOLING = 7200.0

CLAUSES_UNCONFIRMED = Notice(
    "The clauses and coefficients of the Eurocodes for concrete are unconfirmed: they were not "
    "checked against the standards. The recommended values are used, with no national annex.",
    "concrete.clauses_unconfirmed",
    "assumption",
)


class Accuracy(NamedTuple):
    """How finely `resistance` works."""

    refinement: float  # of the mesh for heat
    spacing: float  # factor on the steps between the times of the field
    tolerance: float  # relative, of the search for a column's load
    resolution: Resolution


class BarGroup(NamedTuple):
    """Bars that symmetry makes equally hot: their area (mm²), height (mm) and highest °C."""

    area: float
    y: float
    temperature: float


@dataclass(frozen=True, eq=False, kw_only=True)
class ConcreteMember(Member):
    """Lengths are in mm and strengths in MPa at 20 °C.

    cover: from the face of the concrete to the surface of the main bars.
    concrete_strength, bar_strength: cylinder strength and yield strength.
    bar_area_factor: multiplies the area of every bar.
    concrete_epsilon, bar_epsilon: None gives the Eurocode's law of hot strength. A number gives
        the probabilistic law, with that value of its standard normal variable.
    steel_law: the probabilistic law of bars and profile. See `materials.yield_retention`.
    conductivity: the "upper" or the "lower" limit of EN 1992-1-2, 3.3.3.
    moisture: per cent of the concrete's weight.
    spalling_depth: concrete lost from every heated face, from the start of the fire.
    cover_shift, depth_shift: deviations from the drawn section, as in `StructuralSection`.
    concrete_residual, bar_residual: other laws of cooling, as (highest °C, share kept) pairs.
    rough: the quick model that `coarse` gives.
    """

    cover: Any
    bar_diameter: Any
    concrete_strength: Any = 30.0
    bar_strength: Any = 500.0
    bar_area_factor: Any = 1.0
    concrete_epsilon: Any = None
    bar_epsilon: Any = None
    steel_law: str = "logistic_eurocode"
    conductivity: str = "upper"
    moisture: Any = 1.5
    aggregate: str = "siliceous"
    bar_kind: str = "hot_rolled"
    spalling_depth: Any = 0.0
    cover_shift: Any = 0.0
    depth_shift: Any = 0.0
    concrete_residual: Pairs | None = None
    bar_residual: Pairs | None = None
    rough: bool = False

    # The numbers that draw the section, and the others. Those in `_OPTIONAL` may be None.
    _SIZES: ClassVar[Mapping[str, Range]] = {
        "cover": (0, 500, "mm"),
        "bar_diameter": (1, 100, "mm"),
        "moisture": (0, 3, "%"),
        "spalling_depth": (0, 500, "mm"),
    }
    _NUMBERS: ClassVar[Mapping[str, Range]] = {
        "concrete_strength": (1e-3, 299, "MPa"),
        "bar_strength": (1e-3, 1399, "MPa"),
        "bar_area_factor": (0, 10, ""),
        "concrete_epsilon": (-39, 39, ""),
        "bar_epsilon": (-39, 39, ""),
        "cover_shift": (-1000, 1000, "mm"),
        "depth_shift": (-1000, 1000, "mm"),
    }
    _OPTIONAL: ClassVar[tuple[str, ...]] = ("concrete_epsilon", "bar_epsilon")
    _FULL: ClassVar[Accuracy] = Accuracy(0.6, 1.0, 0.003, Resolution(temperature_step=50))
    _ROUGH: ClassVar[Accuracy] = Accuracy(
        0.3, 2.0, 0.008, Resolution(layers=10, merging=300, stations=3, temperature_step=200)
    )

    def __post_init__(self) -> None:
        for name, (low, high, unit) in {**self._SIZES, **self._NUMBERS}.items():
            if getattr(self, name) is not None or name not in self._OPTIONAL:
                in_metres = unit == "mm" and low > 0
                keep(self, name, low, high, unit, "Give it in mm, not in m." if in_metres else "")
        batch_shape({name: values.shape for name, values in self._arrays.items()})
        one_of("steel_law", self.steel_law, ("logistic_eurocode", "logistic"))
        one_of("conductivity", self.conductivity, ("upper", "lower"))
        one_of("aggregate", self.aggregate, ("siliceous", "calcareous"))
        one_of("bar_kind", self.bar_kind, ("hot_rolled", "cold_worked"))
        one_of("rough", self.rough, (False, True))
        self._check_options()
        if self._SIZES.keys().isdisjoint(self._arrays):
            _ = self.section  # refuses bars that do not fit

    @abstractmethod
    def _check_options(self) -> None:
        """Refuse values of the fields that are not numbers."""

    @abstractmethod
    def _draw(self, lost: float) -> Section:
        """The section, after `lost` mm have spalled from every heated face."""

    @abstractmethod
    def _lowest_resistance(self, field: heat.SectionField, times: Array) -> Array:
        """`resistance` of one sample, [time]."""

    @property
    @abstractmethod
    def _thermal_size(self) -> float:
        """The width in mm of a square that cools about as slowly, for the largest sample."""

    @property
    def _faces(self) -> dict[str, Any]:
        """Arguments of `heat.section_temperatures` for a section that is not heated all round."""
        return {}

    @property
    def _deepest_spalling(self) -> float:
        return float(self.cover)

    @property
    def _steel(self) -> Steel | None:
        return None

    @property
    def _accuracy(self) -> Accuracy:
        return self._ROUGH if self.rough else self._FULL

    @property
    def _arrays(self) -> dict[str, Array]:
        values = {name: getattr(self, name) for name in (*self._SIZES, *self._NUMBERS)}
        return {name: value for name, value in values.items() if isinstance(value, np.ndarray)}

    @property
    def _thermal(self) -> dict[str, Any]:
        """Arguments that every constructor of a `Section` takes."""
        material = ThermalMaterial.concrete(moisture=self.moisture, conductivity=self.conductivity)
        return {"concrete": material, "aggregate": self.aggregate}

    @cached_property
    def section(self) -> Section:
        """The cross-section in the fire, so without any spalled concrete."""
        self._require_plain(*self._SIZES)
        try:
            whole = self._draw(0.0)
        except InputError as error:
            raise InputError(
                f"The bars of {self.bar_diameter:g} mm do not fit in this section with a cover of "
                f"{self.cover:g} mm. Use less cover, fewer or thinner bars, or a larger section. "
                f"({error})",
                "cover",
            ) from None
        if self.spalling_depth > self._deepest_spalling:
            raise InputError(
                f"spalling_depth is {self.spalling_depth:g} mm; it must be at most "
                f"{self._deepest_spalling:g} mm here, because the model cannot heat bare bars.",
                "spalling_depth",
            )
        return self._draw(self.spalling_depth) if self.spalling_depth else whole

    def _require_plain(self, *names: str) -> None:
        """Refuse arrays in the named fields, or in any."""
        for name in self._arrays:
            if name in names or not names:
                message = f"{name} holds samples; this analysis needs one number for it."
                raise InputError(message, name)

    def _law(self, epsilon: Any, name: str) -> dict[str, Any]:
        return {} if epsilon is None else {"retention": name, "epsilon": epsilon}

    def structural_section(self, axis: str = "strong") -> StructuralSection:
        """The section with its materials. "strong" bends it along the depth, "weak" across."""
        return StructuralSection(
            self.section,
            concrete=Concrete(
                self.concrete_strength,
                residual=self.concrete_residual,
                **self._law(self.concrete_epsilon, "logistic"),
            ),
            steel=self._steel,
            reinforcement=Reinforcement(
                self.bar_strength,
                kind=self.bar_kind,
                residual=self.bar_residual,
                **self._law(self.bar_epsilon, self.steel_law),
            ),
            axis=axis,
            bar_area_factor=self.bar_area_factor,
            cover_shift=self.cover_shift,
            depth_shift=self.depth_shift,
        )

    def temperatures(
        self, fire: Exposure, times: ArrayLike, *, refinement: float | None = None
    ) -> heat.SectionField:
        """The temperature field in one fire at `times` (min), which samples of strength share."""
        plain = replace(self.section, bars=())  # so that all layouts of bars share a cached field
        return heat.section_temperatures(fire, times, plain, refinement=refinement, **self._faces)

    def _field(self, fire: Exposure, end: float, also: ArrayLike = ()) -> heat.SectionField:
        """The field until `end`, but at least a minute, at its own times and at those in `also`."""
        if Gas(fire).shape not in ((), (1,)):
            raise InputError("fire is a batch of samples; this analysis needs one fire.", "fire")
        end = max(number("time", end, 0, LONGEST, "min"), FIRST_TIME)
        gas, accuracy = tabulate(fire, end), self._accuracy
        times = np.union1d(field_times(gas, end, accuracy.spacing), also)
        with collect_notices():  # the field keeps them
            return self.temperatures(gas, times, refinement=accuracy.refinement)

    def _sample(self, values: dict[str, Any]) -> Self:
        """The member with one sample's `values`. The far tails of the cover are made to fit.

        Bars that spalling would leave bare lie at the new surface. Bars that would overlap each
        other or a profile move outward until they do not.
        """
        if "cover" not in values:
            return replace(self, **values) if values else self
        cover = max(values["cover"], values.get("spalling_depth", self.spalling_depth))
        for less in range(min(_COVER_TOLERANCE, int(cover)) + 1):
            with suppress(InputError):
                return replace(self, **values | {"cover": cover - less})
        return replace(self, **values)

    def resistance(self, fire: Exposure, times: ArrayLike) -> Array:
        """The lowest resistance until each of `times` (min): [time], or [sample, time]."""
        wanted, arrays, fires = output_times(times), self._arrays, Gas(fire).shape
        shape = batch_shape({name: x.shape for name, x in arrays.items()} | {"fire": fires})

        def analyse(index: int) -> Array:
            member = self._sample({name: x[index % x.size] for name, x in arrays.items()})
            own_fire = single_fire(fire, index % fires[0]) if fires else fire
            field = member._field(own_fire, wanted.max())
            for notice in field.notices:
                if notice not in getattr(own_fire, "notices", ()):
                    warn_validity(notice)
            with collect_notices():  # `notices` gives those that apply
                return member._lowest_resistance(field, wanted.ravel())

        rows = list(map_blocks(analyse, range(math.prod(shape)), local=True))
        return np.reshape(rows, shape + wanted.shape)

    @property
    def cooling_time(self) -> float:
        """Minutes until the core is cold. Concrete goes on losing strength as it cools."""
        return min(_COOLING * max(self._thermal_size / 300, 0.25) ** 2, _LONGEST_COOLING)

    def coarse(self) -> Self:
        """The same member with a coarser mesh and longer steps."""
        return replace(self, rough=True)

    def _bar_positions(self) -> tuple[Array, Array]:
        x, y, _ = np.array(self.section.bars).T
        return x, y

    def _hot_points(self) -> tuple[Array, Array]:
        """Where `temperature` looks for the hottest point."""
        return self._bar_positions()

    def temperature(self, fire: Exposure, times: ArrayLike) -> Array:
        """The temperature of the `hot_part` at `times` (min), in °C."""
        wanted = output_times(times)
        field = self._field(fire, wanted.max(), also=wanted[wanted > FIRST_TIME])
        return np.interp(wanted, field.times, field.at(*self._hot_points()).max(axis=1))

    def section_view(self, fire: Exposure, time: float) -> SectionView:
        """The section, with the highest temperatures until `time` (min)."""
        section, field = self.section, self._field(fire, time)
        parts = [("concrete", _outline(section)), *self._steel_parts()]
        if self.spalling_depth:
            whole = self._draw(0.0)
            # A section that spalls below but not above has a lower centre before it spalls.
            drop = self.spalling_depth - (whole.depth - section.depth) / 2
            parts.insert(0, ("spalled", _outline(whole) - [0, drop]))
        parts += [("bar", _circle(bar.diameter) + bar[:2]) for bar in section.bars]
        x, y = (side / 2 * np.linspace(-1, 1, 61) for side in (section.width, section.depth))
        across, up = np.meshgrid(x, y)
        if section.shape == "circle":  # points outside take the temperature of the surface
            outside = np.maximum(np.hypot(across, up) / x[-1], 1)
            across, up = across / outside, up / outside
        return SectionView(parts, (x, y, field.highest_at(across, up)[-1]))

    def _steel_parts(self) -> list[tuple[str, Array]]:
        return []

    def _for_code_check(self) -> Self:
        """This member with the Eurocode's laws, in the full model."""
        self._require_plain()
        epsilons: dict[str, Any] = {name: None for name in self._NUMBERS if "epsilon" in name}
        return replace(self, rough=False, **epsilons)

    def _bar_groups(self, field: heat.SectionField) -> list[BarGroup]:
        """The hottest group comes first."""
        areas: dict[tuple[float, float], float] = {}
        highest = field.highest_at(*self._bar_positions())[-1]
        for bar, temperature in zip(self.section.bars, highest, strict=True):
            key = round(float(temperature), 1), self._group_height(bar.y)
            areas[key] = areas.get(key, 0.0) + bar.area * self.bar_area_factor
        return [BarGroup(areas[key], key[1], key[0]) for key in sorted(areas, reverse=True)]

    def _group_height(self, y: float) -> float:
        """Bars at different heights go into one group unless their lever arms are needed."""
        return 0.0

    def _add_bar_steps(self, working: Working, groups: Sequence[BarGroup]) -> Array:
        """Add A_s1, θ_s1, k_s1 and so on. Returns the yield force of each group in N."""
        law, forces = Reinforcement(self.bar_strength, kind=self.bar_kind), []
        for i, (area, _, temperature) in enumerate(groups, 1):
            working.state(f"A_s{i}", f"Area of the bars in group {i}", area, "mm²")
            words = f"Highest temperature of group {i}, from the heat analysis"
            working.state(f"θ_s{i}", words, temperature, "°C", "EN 1992-1-2, 3.3 and 4.3.2")
            words = f"Share of the yield strength that is left at θ_s{i}"
            share = float(law.strength_factor(temperature))
            working.state(f"k_s{i}", words, share, source="EN 1992-1-2, Table 3.2a")
            forces.append(area * share * self.bar_strength)
        return np.array(forces)

    def _cold_working(self, given: dict[str, float]) -> Working:
        """A calculation that starts with the design strengths f_cd and f_sd."""
        f_ck, f_sk = self.concrete_strength, self.bar_strength
        working = Working(**given | {"f_ck": f_ck, "f_sk": f_sk, "γ_C": GAMMA_C, "γ_S": GAMMA_S})
        working.step("f_cd", "f_ck / γ_C", f_ck / GAMMA_C, "MPa", "EN 1992-1-1, 3.1.6")
        working.step("f_sd", "f_sk / γ_S", f_sk / GAMMA_S, "MPa", "EN 1992-1-1, 3.2.7")
        return working

    def _range_notices(self) -> list[Notice]:
        """Those that hold both at 20 °C and in fire."""
        notices = [CLAUSES_UNCONFIRMED]
        if self.concrete_strength > STRONGEST_CONCRETE:
            text = (
                f"The concrete has a strength of {self.concrete_strength:g} MPa, and the laws are "
                "for classes up to C50/60. Stronger concrete weakens faster in fire and often "
                "spalls. Use Section 6 of EN 1992-1-2, or a fire test."
            )
            notices.append(Notice(text, "concrete.high_strength", "withhold"))
        if self.bar_strength > STRONGEST_BARS:
            text = (
                f"The bars have a strength of {self.bar_strength:g} MPa, and the laws are for "
                f"ordinary bars up to {STRONGEST_BARS:g} MPa. Stronger bars and prestressing steel "
                "weaken faster in fire. Check them with their own laws."
            )
            notices.append(Notice(text, "concrete.high_strength_bars", "withhold"))
        return notices

    def _fire_notices(self, fire: Exposure, time: float, solver: Sequence[str]) -> list[Notice]:
        """Those of every concrete member in fire, with what applies of the `solver`'s own."""
        replaced = (
            "concrete.high_strength",
            "section.coarse_times",
            "section.concrete_omissions",
            "section.regains_strength",
        )
        notices = self._range_notices() + without(solver, *replaced) + short_time(time)
        spalling = "Spalling is left out, unless you give a spalling depth."
        if self.spalling_depth:
            spalling = (
                f"Every heated face loses {self.spalling_depth:g} mm by spalling at the start of "
                "the fire. The model does not predict this depth."
            )
        text = (
            f"The concrete has the {self.conductivity} limit of conductivity, {self.moisture:g} % "
            f"of moisture and no tensile strength. Shear and anchorage are not checked. {spalling}"
        )
        notices.append(Notice(text, "concrete.model", "assumption"))
        if self.conductivity == "lower" and self.aggregate == "siliceous":
            text = (
                "With the lower limit of conductivity, the model is colder than siliceous slabs "
                "were in furnace tests. Try the upper limit too."
            )
            notices.append(Notice(text, "concrete.lower_conductivity"))
        if self.spalling_depth:
            return notices
        if self.cover + self.bar_diameter / 2 >= _DEEPEST_BARS:
            text = (
                f"The axes of the bars lie {_DEEPEST_BARS:g} mm or more below the surface, so the "
                "cover may fall off. EN 1992-1-2, 4.5.2 asks for a mesh near the surface."
            )
            notices.append(Notice(text, "concrete.deep_cover"))
        minutes, limit = _FAST_FIRE
        if tabulate(fire, min(time, minutes)).peak_temperature > limit:
            text = (
                f"The gas passes {limit:g} °C within {minutes:g} min. Concrete often spalls when "
                "it is heated so fast. Try a spalling depth."
            )
            notices.append(Notice(text, "concrete.fast_heating"))
        return notices


def sum_formula(term: str, count: int) -> str:
    """`term` with 1, 2 … in place of each #, joined by plus signs."""
    return " + ".join(term.replace("#", str(i)) for i in range(1, count + 1))


def box_corners(left: float, right: float, bottom: float, top: float) -> Array:
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def _circle(diameter: float) -> Array:
    angles = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    return diameter / 2 * np.column_stack([np.cos(angles), np.sin(angles)])


def _outline(section: Section) -> Array:
    if section.shape == "circle":
        return _circle(section.width)
    return box_corners(-section.width / 2, section.width / 2, -section.depth / 2, section.depth / 2)
