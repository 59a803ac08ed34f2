"""Bending capacity, moment–curvature and the N–M diagram of a heated section."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, number, numbers, one_of, per_sample, whole
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench._notice import Notice
from fireworkbench.physics.capacity._batch import Batch, Cells, part
from fireworkbench.physics.capacity._heating import Heating
from fireworkbench.physics.capacity._layout import STATE_ROWS, Fibres
from fireworkbench.physics.capacity._section import (
    DEFAULT_RESOLUTION,
    Resolution,
    StructuralSection,
)
from fireworkbench.physics.materials._retention import check_shapes
from fireworkbench.work import report_progress

LARGEST_FORCE = 1e9  # kN
_FINENESS = 3  # a compression zone may be a twentieth of the depth
_CURVATURES_AT_ONCE = 256
_SIGNS = {"sagging": 1.0, "hogging": -1.0}


@dataclass(frozen=True, eq=False)
class BendingCapacity:
    """`moment` is the size of the capacity in kNm, as [sample, time] less any axis not given.

    Where `carries_force` is False the axial force alone is too much, and the moment is 0.
    A negative moment means that the section needs a moment of the other sense to carry the force.
    """

    moment: Any
    carries_force: Any
    times: Array
    notices: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class MomentCurvature:
    """`curvature` in 1/m, thermal curvature included, and `moment` in kNm; sagging is positive."""

    curvature: Array
    moment: Array
    notices: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class InteractionDiagram:
    """The section carries `axial_force` (kN) with any moment from `hogging` to `sagging` (kNm)."""

    axial_force: Array
    sagging: Array
    hogging: Array
    notices: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class SectionForces:
    """`axial_force` in kN, compression positive, and `moment` in kNm, sagging positive."""

    axial_force: Any
    moment: Any
    notices: tuple[str, ...]


def left_out(section: StructuralSection) -> list[Notice]:
    """What a fibre analysis of this section does not see."""
    notices = []
    if section.concrete is not None:
        notices.append(
            Notice(
                "Spalling, shear and the tensile strength of concrete are left out.",
                "section.concrete_omissions",
                "assumption",
            )
        )
    if section.steel is not None:
        notices.append(
            Notice(
                "Local buckling and residual stresses of the steel are left out.",
                "section.steel_omissions",
                "assumption",
            )
        )
    return notices


def _scratch(batch: Batch) -> tuple[Array, Array]:
    return np.zeros((STATE_ROWS, batch.fibre_count)), np.zeros((2, batch.fibre_count))


def _peak_moments(batch: Batch, axial_force: ArrayLike, sign: float) -> Array:
    """[sample, time] in kNm; −inf where the force cannot be carried."""
    from fireworkbench.physics.capacity._bending_kernel import peak_moments

    moments = batch.results(batch.times.size)

    def solve(cells: Cells, fibres: Fibres) -> None:
        forces = np.full(len(fibres.samples), 1e3 * part(axial_force, cells[0]))
        peak_moments(fibres, *_scratch(batch), forces, sign, moments[cells])

    batch.run(solve, 100 * batch.times.size)
    return moments * batch.half_depth / 1e6


def _moments_at(batch: Batch, axial_force: float, curvatures: Array) -> Array:
    """[curvature] in kNm for curvatures in 1/m; −inf where the force cannot be carried."""
    from fireworkbench.physics.capacity._bending_kernel import moments_at

    moments = batch.results(curvatures.size)
    scaled, forces = curvatures * batch.half_depth / 1e3, np.array([1e3 * axial_force])
    fibres, scratch = batch.fibres(slice(0, 1)), _scratch(batch)
    for start in range(0, curvatures.size, _CURVATURES_AT_ONCE):
        report_progress()
        some = slice(start, start + _CURVATURES_AT_ONCE)
        moments_at(fibres, *scratch, forces, scaled[some], moments[:, some])
    return moments[0] * batch.half_depth / 1e6


def _forces_at(batch: Batch, shortening: Array, bending: Array) -> Array:
    """[sample, plane, (kN, kNm)]; `bending` is the curvature times half the depth."""
    from fireworkbench.physics.capacity._bending_kernel import forces_at

    planes = np.column_stack([np.ravel(a) for a in np.broadcast_arrays(shortening, bending)])
    forces = batch.results(len(planes), 2)

    def solve(cells: Cells, fibres: Fibres) -> None:
        forces_at(fibres, *_scratch(batch), planes, forces[cells[0]])

    batch.run(solve, len(planes))
    return forces * [1e-3, batch.half_depth / 1e6]


def _at_one_time(
    section: StructuralSection,
    field: Heating,
    time: float | None,
    resolution: Resolution,
    *,
    single: bool = True,
) -> Batch:
    batch = Batch(section, field, resolution, {}, fineness=_FINENESS)
    if single and batch.shape:
        message = f"section has {batch.count} samples; a curve is drawn for plain numbers only."
        raise InputError(message, "section")
    if time is None and batch.known.size > 1:
        message = f"time is missing; it must be from {batch.known[0]:g} to {batch.known[-1]:g} min."
        raise InputError(message, "time")
    return batch.at_times(None if time is None else number("time", time), "time")


def bending_capacity(
    section: StructuralSection,
    field: Heating = None,
    times: ArrayLike | None = None,
    *,
    axial_force: ArrayLike = 0.0,
    sense: str = "sagging",
    residual: bool = False,
    resolution: Resolution = DEFAULT_RESOLUTION,
) -> BendingCapacity:
    """The peak of the moment–curvature curve at `times` (min), by default those of the field.

    `axial_force` is in kN, compression positive, at the centre of the section. "sagging"
    compresses the top. With `residual`, it is the capacity after cooling to 20 °C.
    """
    force = per_sample("axial_force", axial_force, -LARGEST_FORCE, LARGEST_FORCE, "kN")
    sign = _SIGNS[one_of("sense", sense, _SIGNS)]
    batch = Batch(section, field, resolution, {"axial_force": np.shape(force)}, fineness=_FINENESS)
    if one_of("residual", residual, (False, True)):
        if times is not None:
            raise InputError("times is given with residual=True; it must be left out.", "times")
        batch.cooled()
    else:
        batch.at_times(times)
    moments = _peak_moments(batch, force, sign)
    carried = np.isfinite(moments)
    if not carried.all():
        batch.notices.append(
            Notice(
                "Where the axial force alone is too much, the capacity is given as 0.",
                "section.force_too_large",
            )
        )
    return BendingCapacity(
        batch.shaped(np.where(carried, moments, 0.0), batch.time_shape),
        batch.shaped(carried, batch.time_shape),
        batch.times,
        batch.all_notices(*left_out(section)),
    )


def moment_curvature(
    section: StructuralSection,
    field: Heating = None,
    time: float | None = None,
    *,
    axial_force: float = 0.0,
    curvatures: ArrayLike | None = None,
    resolution: Resolution = DEFAULT_RESOLUTION,
) -> MomentCurvature:
    """Moment against curvature at one `time` (min), under `axial_force` (kN, compression).

    `curvatures` are in 1/m. By default they run from no curvature to past the sagging peak.
    Those at which the section cannot carry the force are left out of the result.
    """
    force = number("axial_force", axial_force, -LARGEST_FORCE, LARGEST_FORCE, "kN")
    batch = _at_one_time(section, field, time, resolution)
    largest = 200 / batch.half_depth  # a strain of 0.2 at the faces
    if curvatures is None:
        trial = np.geomspace(1e-3 * largest, largest, 80)
        moments = _moments_at(batch, force, trial)
        peak = moments.max() if np.isfinite(moments).any() else 0.0
        last = 1.5 * trial[np.argmax(moments >= peak - 1e-3 * abs(peak))]
        chosen = np.linspace(0, min(last, largest), 201)
    else:
        chosen = numbers("curvatures", curvatures, -largest, largest, "1/m").flatten()
        whole("the number of curvatures", chosen.size, 1, 100_000)
    moments = _moments_at(batch, force, chosen)
    carried = np.isfinite(moments)
    if not carried.any():
        raise AnalysisError(f"The section cannot carry {force:g} kN at any of these curvatures.")
    if not carried.all():
        batch.notices.append(
            Notice(
                "Curvatures at which the axial force cannot be carried are left out.",
                "section.curvatures_left_out",
            )
        )
    return MomentCurvature(chosen[carried], moments[carried], batch.all_notices(*left_out(section)))


def _strongest(batch: Batch, low: float, high: float, sign: float) -> Array:
    """(N, M) at the uniform strain between `low` and `high` that makes sign × N largest."""
    for _ in range(4):
        strains = np.linspace(low, high, 401)
        forces = _forces_at(batch, strains, np.zeros(1))[0]
        best = int(np.argmax(sign * forces[:, 0]))
        low, high = strains[max(best - 1, 0)], strains[min(best + 1, 400)]
    return forces[best]


def interaction_diagram(
    section: StructuralSection,
    field: Heating = None,
    time: float | None = None,
    *,
    points: int = 41,
    resolution: Resolution = DEFAULT_RESOLUTION,
) -> InteractionDiagram:
    """The N–M diagram at one `time` (min), from pure tension to the squash load.

    The squash load is the most that the section carries while it stays straight.
    """
    count = whole("points", points, 3, 1000)
    batch = _at_one_time(section, field, time, resolution)
    pulled, squashed = _strongest(batch, -0.1, 0.0, -1), _strongest(batch, -0.02, 0.06, 1)
    forces = np.linspace(pulled[0], squashed[0], count)
    sides = []
    for sign in (1.0, -1.0):
        inner = [sign * _peak_moments(batch, force, sign).item() for force in forces[1:-1]]
        sides.append(np.array([pulled[1], *inner, squashed[1]]))
    if not np.isfinite(sides).all():
        raise AnalysisError("No equilibrium was found for a force below the squash load.")
    return InteractionDiagram(forces, sides[0], sides[1], batch.all_notices(*left_out(section)))


def section_forces(
    section: StructuralSection,
    field: Heating = None,
    time: float | None = None,
    *,
    elongation: ArrayLike = 0.0,
    curvature: ArrayLike = 0.0,
    resolution: Resolution = DEFAULT_RESOLUTION,
) -> SectionForces:
    """The forces that hold a heated section at a total strain `elongation` and `curvature` (1/m).

    With both at 0 they are the forces of full restraint. Arrays give [sample, *their shape].
    """
    batch = _at_one_time(section, field, time, resolution, single=False)
    largest = 200 / batch.half_depth
    strain = numbers("elongation", elongation, -1, 1)
    bending = numbers("curvature", curvature, -largest, largest, "1/m") * batch.half_depth / 1e3
    check_shapes(elongation=strain, curvature=bending)
    forces, shape = _forces_at(batch, -strain, bending), np.broadcast(strain, bending).shape
    return SectionForces(
        batch.shaped(forces[..., 0], shape),
        batch.shaped(forces[..., 1], shape),
        batch.all_notices(*left_out(section)),
    )
