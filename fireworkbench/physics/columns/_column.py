"""The column: a section, a length, its ends and its imperfections."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import one_of, per_sample
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.physics.capacity._bending import left_out
from fireworkbench.physics.capacity._section import (
    Shape,
    StructuralSection,
    batch_shape,
    instance,
)
from fireworkbench.physics.columns._beam import ANALYSED_LENGTH

LONGEST = 1e6  # mm
_BUCKLING_LENGTH = {"pinned": 1.0, "fixed": 0.5, "cantilever": 2.0}


@dataclass(frozen=True, eq=False)
class Column:
    """A column that is free to lengthen, heated alike all along, and bends in one plane.

    Lengths are in mm; each may be an array with one value per sample.

    ends: "pinned" or "fixed" at both ends, or a "cantilever".
    eccentricity: of the load from the centre of the section, the same at both ends. Fixed ends
        take its moment themselves, so there it has no effect.
    bow: the initial crookedness at mid-height, or at the top of a cantilever, in the shape of
        the buckling mode. Left out, it is length/1000, in the sense of the eccentricity or else
        of the lateral load.
    end_stiffness: kNm per radian of an elastic rotational spring at each of two pinned ends.

    A positive eccentricity, bow or lateral load compresses the top (+y) of the critical section,
    or its +x side about the weak axis, and gives a positive deflection.
    """

    section: StructuralSection
    length: ArrayLike
    _: KW_ONLY
    ends: str = "pinned"
    eccentricity: ArrayLike = 0.0
    bow: ArrayLike | None = None
    end_stiffness: ArrayLike = 0.0

    def __post_init__(self) -> None:
        instance("section", self.section, StructuralSection)
        one_of("ends", self.ends, ANALYSED_LENGTH)
        # A length in metres is the likely slip, and it would pass for a very stocky column.
        length = per_sample("length", self.length, self.section._depth / 2, LONGEST, "mm")
        object.__setattr__(self, "length", length)
        offset = per_sample("eccentricity", self.eccentricity, -LONGEST, LONGEST, "mm")
        object.__setattr__(self, "eccentricity", offset)
        if self.bow is not None:
            object.__setattr__(self, "bow", per_sample("bow", self.bow, -LONGEST, LONGEST, "mm"))
        spring = per_sample("end_stiffness", self.end_stiffness, 0, 1e12, "kNm/rad")
        object.__setattr__(self, "end_stiffness", spring)
        if self.ends != "pinned" and np.any(spring):
            message = f"end_stiffness is given with ends={self.ends!r}; it needs pinned ends."
            raise InputError(message, "end_stiffness")
        batch_shape(self.section._shapes | self._shapes)
        if self.bow is not None and (np.abs(self.bow) > np.asarray(length) / 10).any():
            message = f"bow reaches {np.abs(self.bow).max():g} mm; it must be at most length/10."
            raise InputError(message, "bow")

    @property
    def _shapes(self) -> dict[str, Shape]:
        names = ("length", "eccentricity", "bow", "end_stiffness")
        return {name: np.shape(getattr(self, name)) for name in names}

    @property
    def _slender_concrete(self) -> bool:
        buckling_length = _BUCKLING_LENGTH[self.ends] * np.max(np.asarray(self.length))
        return self.section.concrete is not None and buckling_length > 15 * self.section._depth

    @property
    def _notices(self) -> list[Notice]:
        structural, section = self.section, self.section.section
        notices = [
            *left_out(structural),
            Notice(
                "The column stands alone and is free to lengthen: restraint by a frame is left "
                "out. Creep is counted only as far as the Eurocode laws imply it.",
                "column.isolated",
                "assumption",
            ),
        ]
        across = section.width if structural.axis == "strong" else section.depth
        weaker = structural.axis == "strong" and section.profile is not None
        if section.shape != "slab" and (weaker or across < structural._depth):
            notices.append(
                Notice(
                    f"Only buckling about the {structural.axis} axis is checked. Unless the "
                    "column is braced, check the other axis too: it may well govern.",
                    "column.one_axis",
                )
            )
        if self.ends == "fixed" and np.any(self.eccentricity):
            text = "Fixed ends take the moment of the eccentricity, so it has no effect."
            notices.append(Notice(text, "column.fixed_eccentricity"))
        return notices
