"""A section with its strengths, and the settings of a fibre analysis."""

from dataclasses import KW_ONLY, dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, one_of, per_sample, whole
from fireworkbench._errors import InputError
from fireworkbench.physics.materials._mechanical import Concrete, Metal, Reinforcement, Steel
from fireworkbench.physics.sections import Section

Shape = tuple[int, ...]


def batch_shape(shapes: dict[str, Shape]) -> Shape:
    """() if all are numbers, else (samples,)."""
    batch: Shape = ()
    owner = ""
    for name, shape in shapes.items():
        if len(shape) > 1 or shape == (0,):
            raise InputError(f"{name} has shape {shape}; it must be a number or [sample].", name)
        if shape and batch not in ((), (1,), shape) and shape != (1,):
            message = f"{name} has {shape[0]} samples, but {owner} has {batch[0]}; they must agree."
            raise InputError(message, name)
        if shape > batch:
            batch, owner = shape, name
    return batch


def instance(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{name} is {value!r:.60}; it must be a {kind.__name__}.", name)


@dataclass(frozen=True, kw_only=True)
class Resolution:
    """How finely a fibre analysis is divided.

    layers: layers of fibres across the section. Section analyses use three times as many.
    merging: cells of a layer whose temperatures never differ by more than this many kelvin at
        500 °C (less when cooler) become one fibre. At 0 only identical cells do.
    stations: sections between mid-height and an end, or along a cantilever.
    temperature_step: the most that any fibre heats or cools in one step, in kelvin.
    """

    layers: int = 24
    merging: float = 80.0
    stations: int = 5
    temperature_step: float = 20.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "layers", whole("layers", self.layers, 4, 100))
        object.__setattr__(self, "stations", whole("stations", self.stations, 3, 16))
        object.__setattr__(self, "merging", number("merging", self.merging, 0, 300, "K"))
        step = number("temperature_step", self.temperature_step, 0.5, 200, "K")
        object.__setattr__(self, "temperature_step", step)


DEFAULT_RESOLUTION = Resolution()


@dataclass(frozen=True, eq=False)
class StructuralSection:
    """A `Section` with a material for each part that carries load. Protection carries none.

    Every number here and in the materials may be an array with one value per sample.

    axis: with "strong" the strain varies with y, up the depth; with "weak", with x.
    bar_area_factor: multiplies the area of every bar.
    cover_shift: mm by which the bars lie further from their faces than drawn. It changes their
        lever arm and their temperature.
    depth_shift: mm by which the section is deeper than drawn, in the plane of bending. Concrete
        and steel stretch, the bars keep their cover, and each part keeps its temperature.
    """

    section: Section
    _: KW_ONLY
    concrete: Concrete | None = None
    steel: Steel | None = None
    reinforcement: Reinforcement | None = None
    axis: str = "strong"
    bar_area_factor: ArrayLike = 1.0
    cover_shift: ArrayLike = 0.0
    depth_shift: ArrayLike = 0.0

    def __post_init__(self) -> None:
        section = self.section
        instance("section", section, Section)
        one_of("axis", self.axis, ("strong",) if section.shape == "slab" else ("strong", "weak"))
        has_concrete, has_steel = section.area("concrete") > 0, section.area("steel") > 0
        if not has_concrete and not has_steel:
            raise InputError(
                "section has nothing to carry load: it was made for heat analysis only. For a "
                "steel tube filled with concrete, use Section.filled_tube. For a solid rectangle "
                "or circle, give role='steel' or role='concrete'.",
                "section",
            )
        self._check_material("concrete", Concrete, has_concrete)
        self._check_material("steel", Steel, has_steel)
        self._check_material("reinforcement", Reinforcement, bool(section.bars))
        if self.concrete is not None:
            one_of("aggregate", self.concrete.aggregate, (section.aggregate, None))
            concrete = replace(self.concrete, aggregate=section.aggregate)
            object.__setattr__(self, "concrete", concrete)
        stretch = 0.25 * self._depth
        for name, low, high, unit in (
            ("bar_area_factor", 0.0, 10.0, ""),
            ("cover_shift", *self._cover_range(), "mm"),
            ("depth_shift", -stretch, stretch, "mm"),
        ):
            object.__setattr__(self, name, per_sample(name, getattr(self, name), low, high, unit))
        batch_shape(self._shapes)

    def _check_material(self, name: str, kind: type, needed: bool) -> None:
        value = getattr(self, name)
        if needed:
            instance(name, value, kind)
        elif value is not None:
            raise InputError(f"{name} is given, but the section has none; leave it out.", name)

    @property
    def _depth(self) -> float:
        """The size in the plane of bending."""
        return self.section.depth if self.axis == "strong" else self.section.width

    @property
    def _materials(self) -> tuple[Concrete | None, Steel | None, Reinforcement | None]:
        return self.concrete, self.steel, self.reinforcement

    @property
    def _shapes(self) -> dict[str, Shape]:
        names = ("bar_area_factor", "cover_shift", "depth_shift")
        shapes = {name: np.shape(getattr(self, name)) for name in names}
        for label, material in zip(
            ("concrete", "steel", "reinforcement"), self._materials, strict=True
        ):
            if material is not None:
                shapes[f"{label} strength"] = np.shape(material.strength)
                shapes[f"{label} epsilon"] = np.shape(material.epsilon)
            if isinstance(material, Metal):
                shapes[f"{label} modulus"] = np.shape(material.modulus)
        return shapes

    def _cover_range(self) -> tuple[float, float]:
        """From the bars touching the face, to the bars meeting the centre line."""
        section = self.section
        if not section.bars:
            return 0.0, 0.0
        bars = np.array(section.bars)
        distance = np.abs(bars[:, :2])
        if section.shape == "circle":
            distance = np.hypot(*distance.T)[:, None] * [1, 1]
        cover = np.array([section.width, section.depth]) / 2 - distance - bars[:, 2:] / 2
        moving = inward_directions(section) != 0
        if not moving.any():
            return 0.0, 0.0
        return -round(float(cover[moving].min()), 6) - 1e-6, float(distance[moving].min())


def inward_directions(section: Section) -> Array:
    """How each bar moves, [bar, (x, y)], for each mm of extra cover.

    A bar moves away from its nearest face, and from any face to which no other bar is nearer.
    """
    position = np.array(section.bars).reshape(-1, 3)[:, :2]
    position = np.where(np.abs(position) < 1e-9, 0.0, position)
    if section.shape == "circle":
        return -position / np.maximum(np.hypot(*position.T), 1e-9)[:, None]
    if section.shape == "slab":
        return -np.sign(position) * [0, 1]
    gap = np.array([section.width, section.depth]) / 2 - np.abs(position)
    outermost = (position > position.max(0) - 1e-6) | (position < position.min(0) + 1e-6)
    return -np.sign(position) * (outermost | (gap < gap.min(1, keepdims=True) + 1e-6))
