"""The charts and drawings of a rating."""

import math

import numpy as np

from fireworkbench._checks import Array
from fireworkbench.charts import (
    Axis,
    Chart,
    Histogram,
    Layer,
    Line,
    Points,
    Rule,
    section_chart,
)
from fireworkbench.physics import fires
from fireworkbench.studies.fire_rating._analysis import History, Rating

_EQUIVALENT_TIME = "Equivalent time in the standard fire"


def percent(share: float) -> str:
    """A share in words, with enough decimals to tell it from 100 %."""
    decimals = max(1, math.ceil(-math.log10(1 - share)) - 1) if 0 < share < 1 else 0
    return f"{100 * share:.{decimals}f}".removesuffix(".0") + " %"


def _time_limit(result: Rating) -> float:
    """The end of an axis of equivalent time. It has few sizes, so it seldom changes."""
    annex_f = result.annex_f.time if result.annex_f else 0.0
    shown = [result.severity.quantile(0.99), result.time, annex_f, result.case.provided_rating]
    longest = max(time for time in shown if math.isfinite(time)) or 240.0
    return 30.0 * math.ceil(1.15 * longest / 30)


def distribution_chart(result: Rating) -> Chart:
    """The share of fires against the equivalent time, with the fractile and Annex F."""
    severity, limit = result.severity, _time_limit(result)
    minutes = np.linspace(0, limit, 241)
    share = 100 * severity.share_within(minutes)
    layers: list[Layer] = [Line(minutes, share, "Sampled fires", colour="blue", pinnable=True)]
    description = "The curve is the share of the sampled fires that a given rating survives."
    if result.annex_f:
        layers.append(Rule(x=result.annex_f.time, label="Annex F", colour="grey", style="dotted"))
        description += f" EN 1991-1-2 Annex F gives {result.annex_f.time:.0f} min."
    if result.case.provided_rating:
        layers.append(Rule(x=result.case.provided_rating, label="Your rating", colour="green"))
    if result.fractile > 0 and math.isfinite(result.time):
        point = result.time, 100 * result.fractile
        layers.append(Points(*point, "Needed", colour="red", text=f"{result.time:.0f} min"))
        description += f" The fractile of {percent(result.fractile)} is at {result.time:.0f} min."
    return Chart(
        "How severe the fires of this room are",
        description,
        Axis(_EQUIVALENT_TIME, "min", limits=(0, limit)),
        Axis("Share of fires that are no more severe", "%", limits=(0, 105)),
        layers,
    )


def history_chart(result: Rating, history: History) -> Chart:
    """Gas and steel in one sampled fire, and in the standard fire until the equivalent time."""
    critical, furnace = result.case.critical_temperature, history.furnace_times
    kind = "travelling" if result.severity.travelling[history.sample] else "parametric"
    gas = history.fire(history.times)
    return Chart(
        "One sampled fire, and the standard fire",
        f"In this {kind} fire the gas reaches {gas.max():.0f} °C, and steel behind "
        f"{history.thickness:.1f} mm of board reaches {history.steel.max():.0f} °C. In the "
        f"standard fire, that steel reaches {critical:g} °C after "
        f"{history.equivalent_time:.0f} min.",
        Axis("Time", "min", limits=(0, 30 * math.ceil(history.times[-1] / 30))),
        Axis("Temperature", "°C", limits=(0, 1400)),
        [
            Line(history.times, gas, "Gas, sampled fire", colour="red"),
            Line(history.times, history.steel, "Steel, sampled fire", colour="blue"),
            Line(
                furnace,
                fires.ISO834(furnace),
                "Gas, ISO 834",
                colour="red",
                style="dashed",
                width=1.4,
            ),
            Line(
                furnace,
                history.furnace_steel,
                "Steel, ISO 834",
                colour="blue",
                style="dashed",
                width=1.4,
            ),
            Rule(y=critical, text=f"θ_cr = {critical:g} °C", colour="grey", style="dotted"),
            Points(history.equivalent_time, critical, colour="black", size=7),
        ],
    )


def member_chart(result: Rating, history: History) -> Chart:
    """The section, with the protection that just survives the fire of `history`."""
    member = result.case.member(history.thickness)
    words = f"{history.thickness:.1f} mm of board, steel at {history.steel.max():.0f} °C"
    return section_chart(
        member.section_view(history.fire, 0.0).parts,
        title=f"{result.case.profile} in that fire: {words}",
        description=f"The section that measures the fires, drawn to scale with {words}.",
    )


def height_chart(result: Rating) -> Chart:
    """The equivalent time that each rule needs, against the height of the building."""
    height = result.case.building_height
    heights = np.linspace(1, max(100, 1.1 * height), 200)
    fractiles = np.array([result.fractile_at(float(h)) for h in heights])
    by_height = np.where(fractiles > 0, result.severity.quantile(fractiles), 0)
    by_chance, yours = (
        result.time_at(p) for p in (result.fractile_by_chance, result.fractile_by_height)
    )
    return Chart(
        "What each rule needs",
        "The rule by height needs more of a taller building. The rule by the chance of a fire does "
        "not depend on the height.",
        Axis("Height of the top floor", "m", limits=(0, float(heights[-1]))),
        Axis(_EQUIVALENT_TIME, "min", limits=(0, None)),
        [
            Line(heights, by_height, "By height", colour="blue", pinnable=True),
            Line(
                heights[[0, -1]],
                [by_chance] * 2,
                "By the chance of a fire",
                colour="red",
                style="dashed",
            ),
            Points(height, yours, "Your building", colour="black"),
        ],
    )


def kinds_chart(result: Rating) -> Chart:
    """The equivalent times of the parametric and of the travelling samples."""
    severity = result.severity
    edges = np.linspace(0, _time_limit(result), 41)

    def shares(times: Array) -> Array:
        return 100 * np.histogram(times, edges)[0] / severity.times.size

    return Chart(
        "The two kinds of fire",
        f"{percent(severity.travelling_share)} of the fires travel. The others are parametric.",
        Axis(_EQUIVALENT_TIME, "min", limits=(0, float(edges[-1]))),
        Axis("Share of all fires", "%", limits=(0, None)),
        [
            Histogram(
                edges, shares(severity.times[severity.travelling]), "Travelling", colour="blue"
            ),
            Histogram(
                edges, shares(severity.times[~severity.travelling]), "Parametric", colour="red"
            ),
        ],
    )
