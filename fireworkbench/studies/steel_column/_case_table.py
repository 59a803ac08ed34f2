"""Table 1 of Guo and Jeffers: the ten random variables."""

from typing import NamedTuple

PAPER = "Guo and Jeffers"


class Variable(NamedTuple):
    """One row as the paper prints it. The model takes values from `low` to `high`."""

    label: str
    unit: str
    mean: float
    distribution: str
    cov: float
    sensitivity: float
    low: float
    high: float


VARIABLES = {
    "fuel_load": Variable("Fire load", "MJ/m²", 564, "gumbel", 0.62, 1.161, 0, 5e4),
    "thermal_inertia": Variable(
        "Thermal inertia", "J/m²s^½K", 423.5, "normal", 0.09, 0.0058, 1, 1e5
    ),
    "thickness": Variable("Protection thickness", "mm", 30.2, "lognormal", 0.2, -1.561, 1e-3, 1e3),
    "conductivity": Variable("Conductivity", "W/mK", 0.12, "lognormal", 0.12, 1.342, 0, 1e3),
    "yield_strength": Variable("Yield strength", "MPa", 359, "normal", 0.08, -1.740, 10, 1000),
    "dead_load": Variable("Dead load", "kN", 1287.6, "normal", 0.1, 2.729, 0, 1e6),
    "live_load": Variable("Live load", "kN", 145.3, "gamma", 0.24, 0.308, 0, 1e6),
    "dead_factor": Variable("Dead load factor A", "", 1, "normal", 0.04, 2.729, 0, 10),
    "live_factor": Variable("Live load factor B", "", 1, "normal", 0.2, 0.308, 0, 10),
    "load_factor": Variable("Total load factor E", "", 1, "normal", 0.05, 3.037, 0, 10),
}
LABELS = {name: variable.label for name, variable in VARIABLES.items()}
# These decide how hot the steel gets. The others decide how hot it may get.
THERMAL = ("fuel_load", "thermal_inertia", "thickness", "conductivity")
