"""Doubly symmetric H-profiles."""

import math
from dataclasses import dataclass, field

import numpy as np

from fireworkbench._checks import Array, number, one_of
from fireworkbench._errors import InputError
from fireworkbench.physics.sections._catalogue import ROLLED_NAMES, Rolled, look_up
from fireworkbench.physics.sections._parts import Box, centred, length
from fireworkbench.physics.sections._shape import AXES, SteelShape, arc, fillet_moments, mirrored

PROFILE_NAMES = ROLLED_NAMES


@dataclass(frozen=True)
class Profile(SteelShape):
    """An H-profile in mm. `web` and `flange` are thicknesses. Root fillets are counted."""

    depth: float
    width: float
    web: float
    flange: float
    root_radius: float = 0.0
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        for size in ("depth", "width", "web", "flange"):
            object.__setattr__(self, size, length(size, getattr(self, size)))
        number("web", self.web, 0, self.width, "mm", strict=True)
        number("flange", self.flange, 0, self.depth / 2, "mm", strict=True)
        room = min((self.width - self.web) / 2, self.depth / 2 - self.flange)
        radius = number("root_radius", self.root_radius, 0, room, "mm")
        object.__setattr__(self, "root_radius", radius)

    @staticmethod
    def named(name: str) -> "Profile":
        """A profile of the catalogue, such as "HE 300 B", "UC 254x254x89" or "W12x65"."""
        found = look_up(name)
        if not isinstance(found, Rolled):
            message = f"{found.name} is a hollow section. Choose an I- or H-section here."
            raise InputError(message, "profile")
        depth, width, web, flange, radius = found.sizes
        return Profile(depth, width, web, flange, radius, found.name)

    @property
    def area(self) -> float:
        """Area in mm²."""
        h, b, t_w, t_f, r = self.depth, self.width, self.web, self.flange, self.root_radius
        return 2 * b * t_f + (h - 2 * t_f) * t_w + (4 - math.pi) * r**2

    @property
    def perimeter(self) -> float:
        """Length of the contour in mm."""
        return 2 * self.depth + 4 * self.width - 2 * self.web - (8 - 2 * math.pi) * self.root_radius

    def second_moment(self, axis: str = "strong") -> float:
        """Second moment of area in mm⁴ about the "strong" or the "weak" axis."""
        h, b, t_w, t_f, r = self.depth, self.width, self.web, self.flange, self.root_radius
        clear = h - 2 * t_f
        if one_of("axis", axis, AXES) == "strong":
            plates, corner = (b * h**3 - (b - t_w) * clear**3) / 12, -clear / 2
        else:
            plates, corner = (2 * t_f * b**3 + clear * t_w**3) / 12, t_w / 2
        area, first, second = fillet_moments(r)
        return plates + 4 * (second + 2 * corner * first + corner**2 * area)

    def plastic_modulus(self, axis: str = "strong") -> float:
        """Plastic section modulus in mm³."""
        h, b, t_w, t_f = self.depth, self.width, self.web, self.flange
        clear = h - 2 * t_f
        area, first, _ = fillet_moments(self.root_radius)
        if one_of("axis", axis, AXES) == "strong":
            return b * t_f * (h - t_f) + t_w * clear**2 / 4 + 4 * (area * clear / 2 - first)
        return t_f * b**2 / 2 + clear * t_w**2 / 4 + 4 * (area * t_w / 2 + first)

    @property
    def torsion_constant(self) -> float:
        """St Venant's constant I_t in mm⁴, by the approximation of the European section tables."""
        h, b, t_w, t_f, r = self.depth, self.width, self.web, self.flange, self.root_radius
        plates = 2 / 3 * max(b - 0.63 * t_f, b / 3) * t_f**3 + (h - 2 * t_f) * t_w**3 / 3
        circle = ((r + t_w / 2) ** 2 + (r + t_f) ** 2 - r**2) / (2 * r + t_f)  # fits the junction
        return plates + 2 * min(t_w / t_f, t_f / t_w) * (0.145 + 0.1 * r / t_f) * circle**4

    @property
    def warping_constant(self) -> float:
        """I_w in mm⁶, of the flanges."""
        return self.flange * self.width**3 * (self.depth - self.flange) ** 2 / 24

    @property
    def shear_area(self) -> float:
        """A_v in mm² for a load along the web. EN 1993-1-1 6.2.6(3), with η = 1."""
        if not self.root_radius:  # welded
            return (self.depth - 2 * self.flange) * self.web
        return self.area - (2 * self.width - self.web - 2 * self.root_radius) * self.flange

    def outline(self, offset: float = 0.0) -> Array:
        """The contour as corners [point, (x, y)], moved outwards by `offset` mm."""
        tip, top = self.width / 2 + offset, self.depth / 2 + offset
        web, inner = self.web / 2 + offset, max(self.depth / 2 - self.flange - offset, 0)
        r = min(max(self.root_radius - offset, 0), inner)
        fillet = arc(web + r, inner - r, r, math.pi, math.pi / 2)
        return mirrored(np.vstack([fillet, [(tip, inner), (tip, top)]]))


def as_profile(profile: Profile | str) -> Profile:
    return profile if isinstance(profile, Profile) else Profile.named(profile)


def steel_boxes(profile: Profile) -> list[Box]:
    """The profile as rectangles. Each fillet is a square of the same area in the same corner."""
    half, inner, top = profile.width / 2, profile.depth / 2 - profile.flange, profile.depth / 2
    boxes = [(-half, half, inner, top), (-half, half, -top, -inner), centred(profile.web, 2 * top)]
    if side := profile.root_radius * math.sqrt(1 - math.pi / 4):
        root = profile.web / 2 + side
        boxes += [(-root, root, inner - side, inner), (-root, root, -inner, side - inner)]
    return boxes
