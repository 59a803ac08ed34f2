"""Failure time, critical temperature and capacity of a column."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fireworkbench._checks import Array, one_of, per_sample
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench._notice import Notice
from fireworkbench.physics.capacity._batch import Batch, Cells, part
from fireworkbench.physics.capacity._bending import LARGEST_FORCE
from fireworkbench.physics.capacity._heating import Heating, UniformHeating
from fireworkbench.physics.capacity._layout import HOTTEST, Fibres
from fireworkbench.physics.capacity._section import (
    DEFAULT_RESOLUTION,
    Resolution,
    instance,
)
from fireworkbench.physics.columns import _layout as at
from fireworkbench.physics.columns._beam import ANALYSED_LENGTH, beam
from fireworkbench.physics.columns._column import LONGEST, Column
from fireworkbench.physics.columns._results import (
    STATUSES,
    AxialCapacity,
    CriticalTemperature,
    FireResponse,
)

# A bow of this share of the length lets a perfectly straight column leave its unstable path.
_PERTURBATION = 1e-9


class _Analysis:
    """One column, its heating and its actions."""

    def __init__(
        self,
        column: Column,
        field: Heating,
        load: ArrayLike,
        lateral_load: ArrayLike,
        deflection_limit: ArrayLike | None,
        resolution: Resolution,
        strict: bool,
    ) -> None:
        instance("column", column, Column)
        self.column, self.resolution = column, resolution
        self.strict = one_of("strict", strict, (True, False))
        self.load = per_sample("load", load, 0, LARGEST_FORCE, "kN")
        self.lateral = per_sample("lateral_load", lateral_load, -1e6, 1e6, "kN/m")
        self.limit: ArrayLike = 1e300
        if deflection_limit is not None:
            self.limit = per_sample("deflection_limit", deflection_limit, 1e-3, LONGEST, "mm")
        shapes = {
            "load": np.shape(self.load),
            "lateral_load": np.shape(self.lateral),
            "deflection_limit": np.shape(self.limit),
        }
        self.batch = Batch(column.section, field, resolution, column._shapes | shapes)
        stations = resolution.stations
        if np.any(column.end_stiffness):  # the curvature changes its sign, as with fixed ends
            stations = 2 * stations - 1
        self.beam = beam(column.ends, stations)

    def _actions(self, block: slice) -> Array:
        column, unit = self.column, self.batch.half_depth
        length, lateral = part(column.length, block), part(self.lateral, block)
        eccentricity = part(column.eccentricity, block) * (column.ends != "fixed")
        sense = np.where(eccentricity != 0, eccentricity, lateral)
        adverse = np.where(sense < 0, -length, length) / 1000
        bow = adverse if column.bow is None else part(column.bow, block)
        actions = np.empty((block.stop - block.start, at.ACTION_COLUMNS))
        actions[:, at.LOAD] = 1e3 * part(self.load, block)
        actions[:, at.LATERAL] = lateral * unit  # kN/m is N/mm
        actions[:, at.ECCENTRICITY] = eccentricity / unit
        actions[:, at.BOW] = (
            bow + np.where(bow < 0, -_PERTURBATION, _PERTURBATION) * length
        ) / unit
        actions[:, at.LIMIT] = part(self.limit, block) / unit
        actions[:, at.LENGTH] = ANALYSED_LENGTH[column.ends] * length / unit
        stiffness = 1e6 * part(column.end_stiffness, block)  # Nmm/rad
        actions[:, at.SPRING] = stiffness * actions[:, at.LENGTH] / unit
        return actions

    def _scratch(self) -> at.Scratch:
        return at.scratch(self.batch.fibre_count, *self.beam.modes.shape)

    def _status(self, outcomes: Array, each: tuple[int, ...] = ()) -> Any:
        stuck = np.flatnonzero((outcomes == at.UNCONVERGED).reshape(len(outcomes), -1).any(axis=1))
        if stuck.size:
            message = (
                f"The solver found neither an equilibrium nor a collapse for {stuck.size} of "
                f"{len(outcomes)} samples, first for sample {stuck[0]}."
            )
            if self.strict:
                advice = " Try another Resolution, or strict=False to have them marked."
                raise AnalysisError(message + advice)
            self.batch.warn(
                Notice(message + " They are marked 'unconverged'.", "column.unconverged")
            )
        return self.batch.shaped(np.array(STATUSES, dtype=object)[outcomes.astype(int)], each)

    def notices(self) -> tuple[str, ...]:
        if self.batch.asymmetric:
            self.batch.notices.append(
                Notice(
                    "The heating or the bars are not symmetric, so the sign of the bow and of the "
                    "eccentricity matters: try both.",
                    "column.asymmetric",
                )
            )
        elif np.any(np.multiply(self.column.eccentricity, self.lateral) < 0):
            self.batch.notices.append(
                Notice(
                    "The eccentricity and the lateral load bend the column in opposite senses, so "
                    "either sign of the bow may be the worse: try both.",
                    "column.opposite_senses",
                )
            )
        if self.column._slender_concrete and self.batch.non_uniform:
            self.batch.notices.append(
                Notice(
                    "Heating cracks the core of a slender concrete column, and load closes the "
                    "cracks: a lighter load may fail sooner. Check the lightest load as well as "
                    "the heaviest.",
                    "column.lighter_load",
                )
            )
        return self.batch.all_notices(*self.column._notices)

    def transient_analysis(self, keep_deflection: bool) -> tuple[Array, Any, Array]:
        """Failure times [sample], statuses, and deflections [sample, time or 0]."""
        from fireworkbench.physics.columns._path_kernel import transient_analysis

        batch, change = self.batch.throughout(), self.resolution.temperature_step
        outcomes, times = batch.results(), batch.results()
        sways = batch.results(batch.times.size if keep_deflection else 0)

        def solve(cells: Cells, fibres: Fibres) -> None:
            block = cells[0]
            results = outcomes[block], times[block], sways[block]
            transient_analysis(
                fibres, self.beam, self._scratch(), self._actions(block), change, *results
            )

        batch.run(solve, len(self.beam.weights) * (4 * (batch.times.size + 600 / change) + 100))
        sways *= batch.half_depth
        return times, self._status(outcomes), sways

    def load_to_failure(self) -> AxialCapacity:
        from fireworkbench.physics.columns._path_kernel import load_to_failure

        batch = self.batch
        outcomes, loads = batch.results(batch.times.size), batch.results(batch.times.size)

        def solve(cells: Cells, fibres: Fibres) -> None:
            actions = self._actions(cells[0])
            load_to_failure(
                fibres, self.beam, self._scratch(), actions, outcomes[cells], loads[cells]
            )

        batch.run(solve, 100 * len(self.beam.weights) * batch.times.size)
        # Standing at the sum of its fibres' strengths, a section can take nothing more.
        outcomes[outcomes == at.STABLE] = at.UNSTABLE
        status = self._status(outcomes, batch.time_shape)
        load = batch.shaped(loads / 1e3, batch.time_shape)
        return AxialCapacity(load, status, batch.times, self.notices())


def fire_response(
    column: Column,
    field: Heating,
    load: ArrayLike,
    *,
    lateral_load: ArrayLike = 0.0,
    deflection_limit: ArrayLike | None = None,
    keep_deflection: bool = True,
    resolution: Resolution = DEFAULT_RESOLUTION,
    strict: bool = True,
) -> FireResponse:
    """Load the column, then follow it through every time of the `field`, cooling included.

    `load` is the axial compression in kN and `lateral_load` a line load in kN/m; both stay
    constant. The column fails when it has no stable equilibrium, or when it has moved by
    `deflection_limit` mm. Without `keep_deflection` only one number is kept for each sample.
    A sample that does not converge raises `AnalysisError`, unless `strict` is False.
    """
    keep = one_of("keep_deflection", keep_deflection, (True, False))
    analysis = _Analysis(column, field, load, lateral_load, deflection_limit, resolution, strict)
    times, status, sways = analysis.transient_analysis(keep)
    batch = analysis.batch
    if np.isinf(times).any() and batch.still_weakening:
        batch.notices.append(
            Notice(
                f"Survival holds up to {batch.times[-1]:g} min only: part of the section is still "
                "weakening then, and the column may fail later, even after the fire is out.",
                "column.still_weakening",
            )
        )
    deflection = batch.shaped(sways, batch.time_shape) if keep else None
    return FireResponse(batch.shaped(times), status, batch.times, deflection, analysis.notices())


def critical_temperature(
    column: Column,
    load: ArrayLike,
    *,
    lateral_load: ArrayLike = 0.0,
    deflection_limit: ArrayLike | None = None,
    resolution: Resolution = DEFAULT_RESOLUTION,
    strict: bool = True,
) -> CriticalTemperature:
    """The uniform temperature at which a column, loaded at 20 °C and then heated, fails.

    The laws have no rate effect, so a steel column that heats steadily fails when it first
    reaches this temperature. The arguments are those of `fire_response`.
    """
    ramp = np.array([20.0, *range(100, HOTTEST + 1, 100)])  # steps end where the laws have kinks
    heating = UniformHeating(ramp - 20, ramp)
    analysis = _Analysis(column, heating, load, lateral_load, deflection_limit, resolution, strict)
    rise, status, _ = analysis.transient_analysis(keep_deflection=False)
    temperature = analysis.batch.shaped(np.where(rise > 0, rise + 20, -np.inf))
    return CriticalTemperature(temperature, status, analysis.notices())


def axial_capacity(
    column: Column,
    field: Heating = None,
    times: ArrayLike | None = None,
    *,
    lateral_load: ArrayLike = 0.0,
    deflection_limit: ArrayLike | None = None,
    resolution: Resolution = DEFAULT_RESOLUTION,
    strict: bool = True,
) -> AxialCapacity:
    """The largest axial load in kN at `times` (min), by default those of the field.

    The column is loaded as it then is, with the damage of the highest temperatures so far but
    no plastic strain from an earlier load. Without a field it is at 20 °C. The capacity is 0 if
    the column cannot take its `lateral_load` (kN/m) under a small axial load.
    """
    analysis = _Analysis(column, field, 0.0, lateral_load, deflection_limit, resolution, strict)
    analysis.batch.at_times(times)
    return analysis.load_to_failure()


def residual_capacity(
    column: Column,
    field: Heating,
    *,
    lateral_load: ArrayLike = 0.0,
    deflection_limit: ArrayLike | None = None,
    resolution: Resolution = DEFAULT_RESOLUTION,
    strict: bool = True,
) -> AxialCapacity:
    """The largest axial load in kN once the column has cooled to 20 °C.

    Each fibre has the residual law of the highest temperature it reached in the `field`, which
    should run until the core has stopped heating. Give any lasting deflection as the `bow`.
    """
    if field is None:
        raise InputError("field is None; it must be the temperatures of the fire.", "field")
    analysis = _Analysis(column, field, 0.0, lateral_load, deflection_limit, resolution, strict)
    analysis.batch.cooled().notices.append(
        Notice(
            "The residual capacity leaves out the plastic strain and deflection that the load "
            "caused in the fire, and takes it that the column survived.",
            "column.residual",
            "assumption",
        )
    )
    return analysis.load_to_failure()
