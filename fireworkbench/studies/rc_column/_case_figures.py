"""The paper's ten figures, each as a family of columns."""

from typing import Any

from fireworkbench import cases
from fireworkbench._checks import one_of
from fireworkbench.studies._fire import SEED_HELP
from fireworkbench.studies.rc_column._case import Case

Family = dict[str, dict[str, Any]]  # for each curve's label, its changes to the base column
TITLES = {
    1: "Fig. 1: the fires",
    2: "Fig. 2: capacity",
    3: "Fig. 3: fire type",
    4: "Fig. 4: load ratio",
    5: "Fig. 5: reinforcement",
    6: "Fig. 6: eccentricity",
    7: "Fig. 7: number of bars",
    8: "Fig. 8: concrete strength",
    9: "Fig. 9: cover",
    10: "Fig. 10: cover, eccentric",
}
FIRES_FIGURE, CAPACITY_FIGURE = 1, 2
BETA_FIGURES = tuple(range(3, 11))


def _covers(note: str = "", **changes: Any) -> Family:
    """More cover around the same core."""
    base, family = Case(), {}
    for cover in (base.cover, 75, 100):
        side = base.width + 2 * (cover - base.cover)
        section = {"width": side, "depth": side, "reinforcement_ratio": base.steel_area / side**2}
        family[f"c = {cover:g} mm{note}"] = {"cover": cover, **section, **changes}
    return family


def _fires() -> Family:
    rooms = ((0.04, 400), (0.04, 900), (0.04, 1400), (0.04, 3000), (0.02, 3000))
    older = {"fire": "older_parametric"}
    return {"ASTM E119": {}} | {
        f"F_v {f:g}, {q} MJ/m²": {**older, "ventilation_factor": f, "fuel_load": q}
        for f, q in rooms
    }


def _bars() -> Family:
    return {
        f"{n} a side, e = {e} mm": {"bars_across": n, "bars_up": n, "eccentricity": e}
        for e, counts in ((0, (2, 5)), (200, (2, 3, 5)))
        for n in counts
    }


def _varying(field: str, label: str, *values: float) -> Family:
    return {label.format(value): {field: value} for value in values}


def figure_cases(figure: int, *, as_published: bool = True) -> dict[str, Case]:
    """The columns of one of the paper's figures, by the label of their curve."""
    families: dict[int, Family] = {
        1: _fires(),
        2: {"Base column": {}},
        3: _fires(),
        4: _varying("dead_load_ratio", "D/(D+L) = {}", 0.3, 0.5, 0.7, 0.9),
        5: _varying("reinforcement_ratio", "ρ = {:.3f}", 0.013, 0.023, 0.0329, 0.053),
        6: _varying("eccentricity", "e = {} mm", 0, 215, 370, 510, 1015),
        7: _bars(),
        8: _varying("concrete_strength", "f_c = {} MPa", 28, 41, 55),
        9: _covers() | _covers(", no cap", axial_cap=False),
        10: _covers(eccentricity=200),
    }
    family = families[one_of("figure", figure, TITLES)]
    return {label: Case(as_published=as_published, **given) for label, given in family.items()}


class PaperFigure(cases.Case):
    """One of the paper's figures, by either reading of Eq. 4."""

    study = "rc_column.figure"

    figure: int = cases.choice(
        4,
        "Figure",
        TITLES,
        help="Figs. 3 to 10 each change one property of the paper's base column.",
    )
    as_published: bool = cases.flag(
        True,
        "Use the formula as published (mm²)",
        when={"figure": (CAPACITY_FIGURE, *BETA_FIGURES)},
        help="The paper puts the area into its Eq. 4 in mm². Clear this box to use m², which the "
        "equation needs.",
    )
    seed: int = cases.count(
        0,
        "Seed",
        low=0,
        high=2**32 - 1,
        drag=(0, 100),
        group="Sampling",
        when={"figure": BETA_FIGURES},
        help=SEED_HELP,
    )
