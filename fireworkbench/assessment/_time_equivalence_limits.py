"""Where the fires of a time equivalence leave the range of their models."""

from collections.abc import Mapping

import numpy as np

from fireworkbench._checks import Array, Mask
from fireworkbench._errors import collect_notices
from fireworkbench._notice import Notice, Weight, of_weight
from fireworkbench.assessment._compartment import Compartment
from fireworkbench.assessment._fires import (
    lacks_air,
    parametric_fire,
    travels,
)
from fireworkbench.physics import fires

_NOTABLE = 0.1  # of the samples


def range_notices(
    room: Compartment, values: Mapping[str, Array], travelling: Mask, kind: str
) -> list[Notice]:
    """The notices of the sampled `values`. `kind` is "auto", "parametric" or "travelling"."""
    notices = []
    if np.mean(~travelling) > _NOTABLE:
        notices += _parametric(room, {name: x[~travelling] for name, x in values.items()}, kind)
    if travelling.any():
        notices += _travelling(room, values, travelling)
    if kind == "travelling" and (share := np.mean(~travels(room, values))) > _NOTABLE:
        text = (
            f"In {_percent(share)} of the samples, the whole floor burns at once. Such a fire may "
            "be more severe than a travelling fire. Let each sample choose its kind of fire."
        )
        notices.append(Notice(text, "time_equivalence.flashover", "withhold"))
    return notices


def _percent(share: float | np.floating) -> str:
    return f"{100 * share:.0f} %"


def _parametric(room: Compartment, values: Mapping[str, Array], kind: str) -> list[Notice]:
    """Those of the median fire. The tails of the variables always leave Annex A's range."""
    with collect_notices():
        typical = parametric_fire(room, {name: np.median(x) for name, x in values.items()})
    notices = of_weight(typical.notices, "withhold", "caution")
    if kind == "parametric" and room.floor_area > fires.LARGEST_FLOOR * (1 + 1e-9):
        text = (
            f"The floor area is {room.floor_area:.0f} m², and EN 1991-1-2 Annex A covers up to "
            f"{fires.LARGEST_FLOOR:g} m². A travelling fire may be more severe. Let each sample "
            "choose its kind of fire."
        )
        notices.append(Notice(text, "parametric.floor_area", "withhold"))
    return notices


def _travelling(room: Compartment, values: Mapping[str, Array], travelling: Mask) -> list[Notice]:
    notices = []
    if (share := np.mean(travelling & lacks_air(room, values))) > _NOTABLE:
        advice = "Use a fire model that includes the air supply, such as a zone model."
        if not room.beyond_annex_a:
            advice = "Use the parametric fire for all samples, because it includes the air supply."
        text = (
            f"In {_percent(share)} of the samples, the travelling fire needs more air than the "
            f"windows supply. A real fire would then burn for longer. {advice}"
        )
        weight: Weight = "withhold" if share > 0.5 else "caution" if share > 0.3 else "assumption"
        notices.append(Notice(text, "travelling.ventilation", weight))
    if travelling.mean() > _NOTABLE and np.median(values["member_height"]) > fires.TALLEST_ROOM:
        text = (
            f"The member is {np.median(values['member_height']):.3g} m above the floor, where a "
            "travelling fire is cooler than it is lower down. For a column, enter the height of "
            "a point that stands in the flames, such as 2 m."
        )
        notices.append(Notice(text, "travelling.high_member"))
    return notices
