"""The charts of the column's capacity, its design and its fire."""

from collections.abc import Sequence

import numpy as np

from fireworkbench.charts import Axis, Band, Chart, Line, Points, Style
from fireworkbench.physics import fires
from fireworkbench.reliability import Gamma
from fireworkbench.studies.rc_column._analysis import mean_capacities, mean_load
from fireworkbench.studies.rc_column._case import ColumnInFire
from fireworkbench.studies.rc_column._method import LAST_TIME, mean_fire_minutes
from fireworkbench.studies.rc_column._method_design import design, diagram
from fireworkbench.studies.rc_column._report import MODELS

LOOKS: dict[str, tuple[str, Style]] = {
    MODELS["corrected"]: ("blue", "solid"),
    MODELS["published"]: ("red", "dashed"),
    MODELS["fibre"]: ("green", "dashdot"),
}
TIME = Axis(
    "Time", "min", limits=(0, LAST_TIME), ticks={t: str(t) for t in range(0, LAST_TIME + 1, 30)}
)
MINUTES = np.linspace(0, LAST_TIME, 121)


def _above(value: float) -> float:
    """A round limit, which stays put under small changes and so keeps a redraw quick."""
    decade = 10 ** np.floor(np.log10(value))
    return float(decade * next(n for n in (1.5, 2.5, 4, 6, 10) if n * decade >= value))


def capacity_chart(case: ColumnInFire, models: Sequence[str]) -> Chart:
    capacities, load = mean_capacities(case, models, MINUTES), mean_load(case)
    top = _above(1.25 * max(load, *(capacity.max() for capacity in capacities.values())))
    lines, sentences = [], []
    for model, capacity in capacities.items():
        colour, style = LOOKS[MODELS[model]]
        lines.append(Line(MINUTES, capacity, MODELS[model], colour=colour, style=style))
        sentences.append(
            f"{MODELS[model]}: {capacity[0]:.0f} kN at the start and {capacity[-1]:.0f} kN at "
            f"{LAST_TIME} min."
        )
    return Chart(
        "Capacity at mean values",
        " ".join([*sentences, f"The mean load is {load:.0f} kN."]),
        TIME,
        Axis("Axial load", "kN", limits=(0, top)),
        [
            *lines,
            Line(
                [0, LAST_TIME], [load, load], "Mean load", colour="black", style="dotted", width=1.5
            ),
        ],
    )


def interaction_chart(case: ColumnInFire) -> Chart:
    loads, nominal = design(case), diagram(case)
    force = loads.factored_load
    moment = force * case.eccentricity / 1e3
    return Chart(
        "ACI 318 design, before the fire",
        f"The interaction diagram. The factored load is {force:.0f} kN with {moment:.0f} kNm, "
        f"and φ is {loads.phi:.2f}.",
        Axis("Moment", "kNm", limits=(0, _above(1.3 * max(nominal[0].max(), moment)))),
        Axis("Axial load", "kN", limits=(0, _above(1.05 * loads.squash_load))),
        [
            Line(*nominal, "Nominal", colour="grey"),
            Line(*diagram(case, factored=True), "Design, with φ", colour="blue"),
            Line(
                [0, loads.balanced_moment],
                [loads.squash_load, loads.balanced_load],
                "Straight line for u_pr",
                colour="orange",
                style="dotted",
            ),
            Points(moment, force, "Factored load", colour="black"),
        ],
    )


def fire_chart(case: ColumnInFire) -> Chart:
    """The random fire, as its equivalent time in ASTM E119."""
    mean = mean_fire_minutes(case, MINUTES)
    factors = Gamma(1, cov=max(case.fire_cov, 1e-3)).ppf(np.array([0.05, 0.95]))
    low, high = fires.scaled_energy_time(factors[:, None], mean)
    return Chart(
        "The random fire",
        f"After {LAST_TIME} min, the mean fire has the energy of {mean[-1]:.0f} min of ASTM E119. "
        f"For nine fires in ten, that time is between {low[-1]:.0f} and {high[-1]:.0f} min.",
        TIME,
        Axis("Equivalent time in ASTM E119", "min", limits=(0, _above(max(high[-1], 100)))),
        [
            Band(MINUTES, low, high, "5 to 95 %", colour="orange"),
            Line(MINUTES, mean, "Mean energy", colour="black"),
        ],
    )
