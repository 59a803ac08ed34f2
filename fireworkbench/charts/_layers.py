"""What a chart can show. A value that is not finite leaves a gap."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, one_of

# Okabe and Ito's palette, which colour-blind readers can tell apart. Its yellow is left out
# because it fades on a projector.
COLOURS = {
    "blue": "#0072B2",
    "red": "#D55E00",
    "green": "#009E73",
    "orange": "#E69F00",
    "purple": "#CC79A7",
    "sky": "#56B4E9",
    "black": "#1A1A1A",
    "grey": "#7F7F7F",
}
Style = Literal["solid", "dashed", "dotted", "dashdot"]


class Material(NamedTuple):
    """How a material is named in the legend, and how it is drawn."""

    label: str
    fill: str
    edge: str = "#4D4D4D"
    hatch: str = ""


MATERIALS = {
    "steel": Material("Steel", "#5B7C99", "#22384A"),
    "protection": Material("Protection", "#F3E9C6", "#A8955A", "..."),
    "concrete": Material("Concrete", "#D4D4D0"),
    "spalled": Material("Spalled concrete", "#FFFFFF", "#999999", "xxx"),
    "bar": Material("Reinforcement", "#1A1A1A", "#FFFFFF"),
    "timber": Material("Timber", "#E3BC84", "#8A6229"),
    "char": Material("Char", "#3B332E", "#1A1A1A"),
    "slab": Material("Floor slab", "#E8E8E6", "#999999", "///"),
    "wall": Material("Wall", "#8C939B"),
    "room": Material("Room", "#F7F4EE"),
    "opening": Material("Opening", "#A9D8F5", "#0072B2"),
    "fire": Material("Fire", "#F6A355", "#D55E00"),
}


def _floats(values: ArrayLike) -> Array:
    return np.atleast_1d(np.asarray(values, dtype=np.float64))


@dataclass(frozen=True, eq=False)
class Layer:
    """`colour` is blue, red, green, orange, purple, sky, black or grey; none takes the next."""

    _: KW_ONLY
    colour: str = ""

    def _coordinates(self) -> tuple[Array, ...]:
        """Flat arrays of x and y, and of z if the layer has one."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Line(Layer):
    """A curve. `label` goes in the legend and `text` beside the last point in view.

    A panel that offers pinning keeps the lines that are `pinnable`.
    """

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    style: Style = "solid"
    width: float = 2.2
    markers: bool = False
    text: str = ""
    pinnable: bool = False

    def _coordinates(self) -> tuple[Array, ...]:
        return _floats(self.x), _floats(self.y)


@dataclass(frozen=True, eq=False)
class Points(Layer):
    """Markers. `text` is written beside the first; `marker` is one of Matplotlib's."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    size: float = 9
    marker: str = "o"
    text: str = ""

    def _coordinates(self) -> tuple[Array, ...]:
        return _floats(self.x), _floats(self.y)


@dataclass(frozen=True, eq=False)
class Band(Layer):
    """The shaded range from `low` to `high`."""

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    label: str = ""

    def _coordinates(self) -> tuple[Array, ...]:
        x, low, high = np.broadcast_arrays(*map(_floats, (self.x, self.low, self.high)))
        return np.concatenate([x, x]), np.concatenate([low, high])


@dataclass(frozen=True, eq=False)
class Shape(Layer):
    """A filled polygon, such as a part of a cross-section or a region of failure."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    _: KW_ONLY
    opacity: float = 0.25

    def _coordinates(self) -> tuple[Array, ...]:
        return _floats(self.x), _floats(self.y)


@dataclass(frozen=True, eq=False)
class Rule(Layer):
    """A line across the whole chart, at `x` or at `y`, with `text` beside it."""

    _: KW_ONLY
    x: float | None = None
    y: float | None = None
    label: str = ""
    text: str = ""
    style: Style = "dashed"
    colour: str = "black"

    def _coordinates(self) -> tuple[Array, ...]:
        return tuple(_floats(np.nan if at is None else at) for at in (self.x, self.y))


@dataclass(frozen=True, eq=False)
class Histogram(Layer):
    """Bins between `edges`, as `numpy.histogram` gives them."""

    edges: ArrayLike
    heights: ArrayLike
    label: str = ""

    def _coordinates(self) -> tuple[Array, ...]:
        steps = np.repeat(_floats(self.heights), 2)
        return np.repeat(_floats(self.edges), 2), np.concatenate([[0], steps, [0]])


@dataclass(frozen=True, eq=False)
class Bars(Layer):
    """Horizontal bars from zero, one for each name. Several layers share the names."""

    names: tuple[str, ...]
    values: ArrayLike
    label: str = ""
    _: KW_ONLY
    format: str = "{:.2f}"

    def _coordinates(self) -> tuple[Array, ...]:
        return _floats(self.values), np.arange(len(self.names), dtype=np.float64)


@dataclass(frozen=True, eq=False)
class _Grid(Layer):
    x: ArrayLike
    y: ArrayLike
    z: ArrayLike

    def _coordinates(self) -> tuple[Array, ...]:
        x, y = np.meshgrid(_floats(self.x), _floats(self.y))
        return x.ravel(), y.ravel(), _floats(self.z).ravel()


@dataclass(frozen=True, eq=False)
class Contours(_Grid):
    """Lines of equal `z[y, x]`. `filled` shades the ranges between the levels."""

    levels: tuple[float, ...]
    label: str = ""
    _: KW_ONLY
    filled: bool = False
    format: str = ""
    width: float = 1.2


@dataclass(frozen=True, eq=False)
class Surface(_Grid):
    """`z[y, x]` in perspective, alone on a chart that has a `z` axis. `level` is traced on it."""

    label: str = ""
    _: KW_ONLY
    level: float | None = None
    azimuth: float = -60
    elevation: float = 24


@dataclass(frozen=True, eq=False)
class TemperatureMap(_Grid):
    """Temperatures `z[y, x]` in °C, in bands of 100 °C, with a colour scale beside the chart.

    The scale is the same on every map. `within` lists polygons, as corners[point, 2], outside
    which nothing is drawn. Each of the `isotherms` is traced and labelled.
    """

    _: KW_ONLY
    within: Sequence[ArrayLike] = ()
    isotherms: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Part(Layer):
    """A polygon of one material, in a drawing. Later parts cover earlier ones.

    `material` is steel, protection, concrete, spalled, bar, timber, char, slab, wall, room,
    opening or fire. The legend names the material, unless `label` is other text or "".
    """

    x: ArrayLike
    y: ArrayLike
    material: str
    label: str | None = None
    _: KW_ONLY
    filled: bool = True

    def __post_init__(self) -> None:
        material = MATERIALS[one_of("material", self.material, MATERIALS)]
        if self.label is None:
            object.__setattr__(self, "label", material.label)

    @staticmethod
    def rectangle(
        x: float, y: float, width: float, height: float, material: str, label: str | None = None
    ) -> "Part":
        """A rectangle whose lower left corner is at `x`, `y`."""
        right, top = x + width, y + height
        return Part([x, right, right, x], [y, y, top, top], material, label)

    def _coordinates(self) -> tuple[Array, ...]:
        return _floats(self.x), _floats(self.y)


@dataclass(frozen=True, eq=False)
class Dimension(Layer):
    """A dimension line between the points `start` and `end`, each (x, y), with its `text`.

    It stands `offset` pixels to the right of the way from `start` to `end`: below a line that
    runs to the right, and on the right of one that runs up. A negative offset changes the side.
    """

    start: tuple[float, float]
    end: tuple[float, float]
    text: str
    _: KW_ONLY
    offset: float = 14
    colour: str = "black"

    def _coordinates(self) -> tuple[Array, ...]:
        return tuple(_floats(pair) for pair in zip(self.start, self.end, strict=True))


@dataclass(frozen=True, eq=False)
class Label(Layer):
    """Text that is centred on a point."""

    x: float
    y: float
    text: str
    _: KW_ONLY
    colour: str = "black"

    def _coordinates(self) -> tuple[Array, ...]:
        return _floats(self.x), _floats(self.y)
