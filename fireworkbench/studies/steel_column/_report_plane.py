"""The limit state of two variables as charts: standard normal space, and the response surface."""

import numpy as np

from fireworkbench.charts import Axis, Chart, Contours, Layer, Line, Points, Surface
from fireworkbench.reliability import FormResult, SormResult
from fireworkbench.studies.steel_column._analysis import METHODS
from fireworkbench.studies.steel_column._analysis_kink import TwoVariables
from fireworkbench.studies.steel_column._analysis_searches import Plane, TwoBranches
from fireworkbench.studies.steel_column._case import random_variables
from fireworkbench.studies.steel_column._case_table import LABELS, VARIABLES
from fireworkbench.studies.steel_column._report import LOOKS

# An axis in perspective has little room for words.
_SHORT_HEADINGS = {"thermal_inertia": ("Inertia", "J/m²√sK"), "thickness": ("Protection", "mm")}


def _approximation(
    method: str, plane: Plane, names: tuple[str, str], curvature: float = 0.0
) -> Line:
    """The line α·u = β + κ s²/2, where s is the distance along the tangent."""
    alpha = np.array([plane.alpha[name] for name in names])
    s = np.linspace(-1, 1, 201) * min(30, np.sqrt(60 / max(abs(curvature), 1e-9)))
    x, y = np.outer(alpha, plane.beta + curvature * s**2 / 2) + np.outer(alpha[::-1] * [-1, 1], s)
    colour, style = LOOKS[method]
    return Line(x, y, METHODS[method], colour=colour, style=style)


def _approximations(found: TwoVariables) -> list[Layer]:
    names = found.plane.names
    layers: list[Layer] = []
    if isinstance(both := found.points.get("two_branch"), TwoBranches):
        for plane in filter(None, (both.heating, both.burnout)):
            layers.append(_approximation("two_branch", plane, names))
    if isinstance(first_order := found.points["form"], FormResult):
        tangent = Plane(first_order.beta, first_order.alpha)
        layers.append(_approximation("form", tangent, names))
        if isinstance(second_order := found.points["sorm"], SormResult):
            layers.append(_approximation("sorm", tangent, names, second_order.curvatures[0]))
        x, y = (tangent.beta * tangent.alpha[name] for name in names)
        layers.append(Line([0, x], [0, y], colour="black", width=1.2))
        layers.append(Points(x, y, "Design point", colour="black", size=9))
    return layers


def plane_chart(found: TwoVariables, description: str) -> Chart:
    """Standard normal space: the samples, the limit state, and each method's approximation."""
    grid, drawn, variables = found.plane, found.drawn, random_variables(found.case)
    assert drawn.samples is not None and drawn.margins is not None
    x, y = (variables[name].to_standard(drawn.samples[name]) for name in grid.names)
    failed = drawn.margins < 0
    across, up = (
        Axis(f"{LABELS[name]}, u", limits=(float(u[0]), float(u[-1])))
        for name, u in zip(grid.names, grid.u, strict=True)
    )
    return Chart(
        f"The limit state in standard normal space at {found.case.time:g} min",
        description,
        across,
        up,
        [
            # The upper levels are never reached. They make the region of failure a pale tint.
            Contours(*grid.u, grid.z, (0, 1e5, 2e5), filled=True, colour="red"),
            Points(x[~failed], y[~failed], "Survives", size=2, colour="grey"),
            Points(x[failed], y[failed], "Fails", size=3.5, colour="red"),
            Contours(*grid.u, grid.z, (0,), "Limit state", colour="red", width=3),
            *_approximations(found),
        ],
        equal=True,
    )


def surface_chart(found: TwoVariables) -> Chart:
    """The response in perspective, with the line at which the column fails."""
    case, grid = found.case, found.surface
    axes = []
    for name, values in zip(grid.names, grid.values, strict=True):
        label, unit = _SHORT_HEADINGS.get(name, (LABELS[name], VARIABLES[name].unit))
        axes.append(Axis(label, unit, limits=(float(values[0]), float(values[-1]))))
    if case.response == "deflection":
        z, limit = Axis("Deflection", "mm"), case._deflection_limit
    else:
        z, limit = Axis("θ_max − θ_cr", "K"), 0.0
    return Chart(
        f"The response surface at {case.time:g} min, with the limit in red",
        f"{z.label} against “{LABELS[case.across]}” and “{LABELS[case.up]}”. It runs from "
        f"{grid.z.min():.0f} to {grid.z.max():.0f} {z.unit}.",
        axes[0],
        axes[1],
        [Surface(*grid.values, grid.z, level=limit, colour="sky", azimuth=-72)],
        z=z,
    )
