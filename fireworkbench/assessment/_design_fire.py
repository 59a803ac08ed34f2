"""The design fire of a room, by EN 1991-1-2 Annexes E and A."""

import numpy as np

from fireworkbench._errors import collect_notices
from fireworkbench._notice import Notice, as_notice
from fireworkbench.answers import Step
from fireworkbench.assessment._compartment import Compartment, room_steps
from fireworkbench.assessment._fires import fire_variables
from fireworkbench.physics import fires

CHARACTERISTIC = 0.8  # the fractile of the fire load that Annex E calls characteristic
_COMBUSTION = 0.8  # m, for cellulosic fuel
_SPRINKLERS = 0.61  # δ_n1
_FLOOR_AREAS = (25, 250, 2500, 5000, 10_000)  # m², Table E.1
_AREA_FACTORS = (1.10, 1.50, 1.90, 2.00, 2.13)  # δ_q1
_LEAST_FIRE_LOAD = 50.0  # MJ per m² of enclosure, the lower limit of Annex A


def _fire_load_steps(room: Compartment) -> list[Step]:
    """From the mean fire load to q_t,d, which is the last step."""
    fire_load = fire_variables(room)["fire_load"].distribution
    q_fk = float(fire_load.ppf(CHARACTERISTIC))
    area_factor = float(np.interp(np.log(room.floor_area), np.log(_FLOOR_AREAS), _AREA_FACTORS))
    measures = _SPRINKLERS if room.sprinklers else 1.0
    q_fd = q_fk * _COMBUSTION * area_factor * measures
    q_td = max(q_fd * room.floor_area / room.enclosure_area, _LEAST_FIRE_LOAD)
    given = {
        "q_mean": fire_load.mean,
        "q_f,k": q_fk,
        "m": _COMBUSTION,
        "δ_q1": area_factor,
        "δ_n": measures,
        "q_f,d": q_fd,
        "A_f": room.floor_area,
        "A_t": room.enclosure_area,
    }
    return [
        Step(
            "q_f,k",
            f"{q_fk / fire_load.mean:.4f} × q_mean",
            q_fk,
            "MJ/m²",
            given=given,
            source="EN 1991-1-2 Table E.4: the 80 % fractile, per m² of floor",
        ),
        Step(
            "q_f,d",
            "q_f,k × m × δ_q1 × δ_n",
            q_fd,
            "MJ/m²",
            given=given,
            source="EN 1991-1-2 Eq. E.1. δ_q1 follows the floor area (Table E.1), δ_q2 is 1, and "
            "δ_n counts sprinklers only (Table E.2)",
        ),
        Step(
            "q_t,d",
            f"max(q_f,d × A_f / A_t, {_LEAST_FIRE_LOAD:g})",
            q_td,
            "MJ/m²",
            given=given,
            source="EN 1991-1-2 Annex A(7), per m² of enclosure, and no less than its range",
        ),
    ]


def _curve_steps(room: Compartment, fire: fires.Parametric) -> list[Step]:
    given = {
        "O": room.opening_factor,
        "b": room.thermal_inertia,
        "q_t,d": float(fire.fire_load),
        "t_lim": room.limiting_time,
    }
    control = "fuel" if fire.fuel_controlled else "ventilation"
    return [
        Step(
            "Γ",
            "(O / b × 1160 / 0.04)²",
            float(fire.gamma),
            given=given,
            source="EN 1991-1-2 Eq. A.2a",
        ),
        Step(
            "t_max",
            "max(0.012 × q_t,d / O, t_lim)",
            float(fire.peak_time),
            "min",
            given=given,
            source=f"EN 1991-1-2 Eq. A.7. The {control} controls the fire",
        ),
        Step(
            "θ_g,max",
            "The gas temperature at t_max",
            float(fire.peak_temperature),
            "°C",
            source="EN 1991-1-2 Eq. A.1",
        ),
    ]


def design_fire(room: Compartment) -> tuple[fires.Parametric, list[Step], list[Notice]]:
    """The fire with all windows open, the working that leads to it, and its limits."""
    steps = _fire_load_steps(room)
    with collect_notices():
        fire = fires.Parametric(
            room.opening_factor, steps[-1].value, room.thermal_inertia, room.limiting_time
        )
    notices = [as_notice(notice) for notice in fire.notices]
    if room.beyond_annex_a:
        text = (
            f"The room is larger than {fires.LARGEST_FLOOR:g} m² or higher than "
            f"{fires.TALLEST_ROOM:g} m, so the fire of EN 1991-1-2 Annex A is only a guide. Use "
            "the reliability index, which counts travelling fires, or check a standard fire."
        )
        notices.append(Notice(text, "design_fire.large_room", "withhold"))
    return fire, [*room_steps(room), *steps, *_curve_steps(room, fire)], notices
