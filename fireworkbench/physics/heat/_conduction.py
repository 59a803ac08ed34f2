"""Transient conduction in slabs and sections, with convection and radiation at the faces."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, one_of
from fireworkbench._errors import InputError, collect_notices, warn_validity
from fireworkbench._notice import Notice
from fireworkbench.physics.fires._base import ABSOLUTE_ZERO, HOTTEST, Fire
from fireworkbench.physics.fires._sampling import output_times
from fireworkbench.physics.heat._fields import SectionField, SlabField
from fireworkbench.physics.heat._gas import sample_gas
from fireworkbench.physics.heat._grading import earliest_time
from fireworkbench.physics.heat._mesh import Faces, Mesh
from fireworkbench.physics.heat._refining import refined_as_needed
from fireworkbench.physics.heat._solver import Boundary, Solution, cached_solution
from fireworkbench.physics.materials._thermal import ThermalMaterial
from fireworkbench.physics.sections import Section

FaceNames = str | Iterable[str]


def section_temperatures(
    fire: Callable[[Any], Any],
    times: ArrayLike,
    section: Section,
    *,
    exposed: FaceNames | None = None,
    adiabatic: FaceNames = (),
    convection: float | None = None,
    emissivity: float = 0.7,
    ambient_convection: float = 9.0,
    initial: float = 20.0,
    refinement: float | None = None,
    time_refinement: float | None = None,
) -> SectionField:
    """The temperature field of a section at `times` in min. Recent fields are cached.

    fire: any function from minutes to °C.
    exposed: which of "left", "right", "bottom" and "top" meet the fire. The default is all, or
        the bottom of a slab.
    adiabatic: the faces that no heat crosses. The remaining faces meet ambient air.
    convection: W/m²K at the fire. The default is the fire's own, or 25 for your own function.
    emissivity: the product of those of the surface and the fire, and the configuration factor.
    ambient_convection: W/m²K at the ambient air, radiation included. EN 1991-1-2, 3.1(5).
    initial: °C of the section at time 0, and of the ambient air throughout.
    refinement: 2 halves the cells and the steps, which cuts the error to about a quarter.
        The default is 1, or as much as a material with very steep laws needs.
    time_refinement: the same for the steps alone. The default is `refinement`.
    """
    if not isinstance(section, Section):
        raise InputError(f"section is {section!r:.60}; it must be a Section.", "section")
    faces = _faces(section, exposed, adiabatic)
    if convection is None:
        convection = fire.convection if isinstance(fire, Fire) else 25.0
    boundary = Boundary(
        number("convection", convection, 0, 1e9, "W/m²K"),
        number("emissivity", emissivity, 0, 1),
        number("ambient_convection", ambient_convection, 0, 1e9, "W/m²K"),
        number("initial", initial, ABSOLUTE_ZERO, HOTTEST, "°C"),
    )
    if refinement is not None:
        refinement = number("refinement", refinement, 0.25, 32)
    if time_refinement is not None:
        time_refinement = number("time_refinement", time_refinement, 0.25, 32)
    t = np.array(output_times(times), ndmin=1)
    if t.ndim > 1:
        raise InputError(f"times has shape {t.shape}; it must be a list of minutes.", "times")
    t.flags.writeable = False
    wanted = np.unique(t)
    with collect_notices() as notices:
        gas = np.array(sample_gas(fire, wanted[-1]))
    first = wanted[1] if wanted[0] == 0 and wanted.size > 1 else wanted[0]
    meshing = section, faces, earliest_time(float(first), float(wanted[-1]))
    heated = tuple(face for face, meets in faces._asdict().items() if meets == "fire")

    def field_at(level: float) -> SectionField:
        mesh, solution = cached_solution(
            (*meshing, level), gas, wanted, boundary, time_refinement or level
        )
        found = (*notices, *_beyond_the_laws(mesh, solution))
        return SectionField(
            section, t, heated, level, found, mesh, solution, wanted.searchsorted(t)
        )

    field = refined_as_needed(field_at) if refinement is None else field_at(refinement)
    for notice in field.notices:
        warn_validity(notice)
    # A fire gave its own warnings when it was made.
    inherited = fire.notices if isinstance(fire, Fire) else ()
    return replace(field, notices=(*inherited, *field.notices)) if inherited else field


def slab_field(
    fire: Callable[[Any], Any],
    times: ArrayLike,
    *,
    thickness: float,
    material: ThermalMaterial | None = None,
    back: str = "ambient",
    convection: float | None = None,
    emissivity: float = 0.7,
    ambient_convection: float = 9.0,
    initial: float = 20.0,
    refinement: float | None = None,
) -> SlabField:
    """The temperature field through a slab or wall of `thickness` mm, at `times` in min.

    material: by default `ThermalMaterial.concrete()`.
    back: what the far face meets: "ambient", "fire", or "adiabatic" for nothing.

    The other arguments are those of `section_temperatures`.
    """
    one_of("back", back, ("ambient", "fire", "adiabatic"))
    if not isinstance(material, ThermalMaterial | None):
        message = f"material is {material!r:.60}; it must be a ThermalMaterial."
        raise InputError(message, "material")
    field = section_temperatures(
        fire,
        times,
        Section.slab(thickness, concrete=material),
        exposed=("bottom", "top") if back == "fire" else "bottom",
        adiabatic="top" if back == "adiabatic" else (),
        convection=convection,
        emissivity=emissivity,
        ambient_convection=ambient_convection,
        initial=initial,
        refinement=refinement,
    )
    return SlabField(field)


def slab_temperatures(
    fire: Callable[[Any], Any],
    times: ArrayLike,
    *,
    thickness: float,
    depths: ArrayLike,
    material: ThermalMaterial | None = None,
    back: str = "ambient",
    convection: float | None = None,
    emissivity: float = 0.7,
    ambient_convection: float = 9.0,
    initial: float = 20.0,
    refinement: float | None = None,
) -> Array:
    """°C as [time, depth], at `depths` in mm from the heated face. See `slab_field`."""
    return slab_field(
        fire,
        times,
        thickness=thickness,
        material=material,
        back=back,
        convection=convection,
        emissivity=emissivity,
        ambient_convection=ambient_convection,
        initial=initial,
        refinement=refinement,
    ).at(depths)


def _face_names(name: str, value: FaceNames) -> set[str]:
    names = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return {one_of(name, face, Faces._fields) for face in names}


def _faces(section: Section, exposed: FaceNames | None, adiabatic: FaceNames) -> Faces:
    closed = _face_names("adiabatic", adiabatic)
    if section.shape == "slab":
        closed |= {"left", "right"}
    if exposed is None:
        exposed = "bottom" if section.shape == "slab" else set(Faces._fields) - closed
    heated = _face_names("exposed", exposed)
    if not heated:
        raise InputError("exposed holds no face; the fire must meet at least one.", "exposed")
    if both := sorted(heated & closed):
        message = f"exposed holds {both[0]!r}, which is adiabatic; a face cannot be both."
        raise InputError(message, "exposed")
    if section.shape == "circle" and len(heated) < 4:
        message = f"exposed is {sorted(heated)}; a circle must be exposed all round."
        raise InputError(message, "exposed")
    meets = dict.fromkeys(heated, "fire") | dict.fromkeys(closed, "adiabatic")
    return Faces(*(meets.get(face, "ambient") for face in Faces._fields))


def _beyond_the_laws(mesh: Mesh, solution: Solution) -> list[Notice]:
    highest = solution.highest[-1]
    return [
        Notice(
            f"The thermal laws of {material.name or 'a material'} end at"
            f" {material.valid_up_to:g} °C, and part of the section is hotter. Their last values"
            " are used there.",
            "heat.beyond_laws",
        )
        for material, volumes in zip(mesh.materials, mesh.network.volumes.T, strict=True)
        if material.valid_up_to is not None and volumes @ (highest > material.valid_up_to) > 0
    ]
