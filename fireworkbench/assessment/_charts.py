"""The charts of an assessment: β against time, the temperatures, and the section."""

import math
from dataclasses import replace

import numpy as np

from fireworkbench._errors import collect_notices
from fireworkbench.answers import beta_chart
from fireworkbench.assessment._exposure import RoomFire, end_times
from fireworkbench.assessment._scenario import Scenario, cold_time
from fireworkbench.charts import Axis, Chart, Label, Layer, Line, Rule, section_chart
from fireworkbench.physics import fires
from fireworkbench.reliability import BetaCurve

_SETTLED = 0.005  # in β
_TICKS = (1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0, 3000.0)


def reliability_chart(scenario: Scenario, curve: BetaCurve, target: float | None) -> Chart:
    """β against time. The fires of a room differ so much in length that time is logarithmic."""
    target = target if target is not None and math.isfinite(target) else None
    if not scenario.fire.burns_out:
        return beta_chart(curve, target=target, time=scenario.time)
    # The chart ends soon after β has stopped falling.
    settled = curve.beta <= curve.beta[-1] + _SETTLED  # A β that is only a bound is NaN.
    end = max(int(settled.argmax()) + 4, scenario.checked + 1 if scenario.time else 0, 12)
    shown = slice(1, end if np.isfinite(curve.beta[-1]) else None)
    times = curve.times[shown]
    chart = beta_chart(BetaCurve(times, curve.points[shown]), target=target, time=scenario.time)
    ticks = {time: f"{time:g}" for time in _TICKS if times[0] <= time <= times[-1]}
    limits = float(times[0]), 1.2 * float(times[-1])
    return replace(chart, x=Axis("Time", "min", limits=limits, log=True, ticks=ticks))


def temperature_chart(scenario: Scenario, critical: float | None) -> Chart:
    """The gas and the member in the fire of the Eurocode's check."""
    member = scenario.member
    with collect_notices():
        fire = scenario.fire.design_fire()[0]
        last = float(scenario.times[-1])
        if scenario.fire.burns_out:
            last = min(1.5 * max(float(end_times(fire)[0]), 20), cold_time(member, fire) + 30)
        times = np.linspace(0, last, 121)
        if (peak := getattr(fire, "peak_time", None)) is not None and 0 < peak < last:
            times = np.union1d(times, [peak])
        gas = fires.Gas(fire).at(times)[:, 0]
        inside = member.temperature(fire, times)
    layers: list[Layer] = [Line(times, gas, "Gas", colour="red")]
    sentences = [f"The gas reaches {gas.max():.0f} °C."]
    if np.isfinite(inside).any():
        layers.append(Line(times, inside, member.hot_part, colour="blue", pinnable=True))
        sentences.append(f"{member.hot_part}: at most {np.nanmax(inside):.0f} °C.")
    if isinstance(scenario.fire, RoomFire) and scenario.fire.room.beyond_annex_a:
        typical = scenario.fire.typical_fire(scenario.rows)
        layers.append(
            Line(times, typical(times), "Gas, a typical sample", colour="orange", style="dashed")
        )
    if critical is not None and math.isfinite(critical):
        layers.append(Rule(y=critical, text=f"Critical, {critical:.0f} °C"))
    if scenario.time is not None and scenario.time <= last:
        layers.append(Rule(x=scenario.time, style="dotted", colour="grey"))
    return Chart(
        "Temperatures in the Eurocode check",
        " ".join(sentences),
        Axis("Time", "min", limits=(0, last)),
        Axis("Temperature", "°C", limits=(0, 200 * math.ceil(gas.max() / 200 + 0.1))),
        layers,
    )


def member_drawing(scenario: Scenario, temperature: float | None) -> Chart | None:
    """The section at its hottest in the fire of the Eurocode's check, if its shape is known.

    `temperature` is written on a section that has only one.
    """
    member = scenario.member
    with collect_notices():
        fire = scenario.fire.design_fire()[0]
        view = member.section_view(fire, scenario.time or cold_time(member, fire))
    if not view.parts:
        return None
    description = f"The section of the {member.name}, to scale, at its hottest in the design fire."
    title = "The section" if view.field is None else "The highest temperatures in the section"
    chart = section_chart(view.parts, view.field, title=title, description=description)
    if view.field is not None or temperature is None:
        return chart
    return chart.adding(Label(0, 0, f"{member.hot_part}: {temperature:.0f} °C"))
