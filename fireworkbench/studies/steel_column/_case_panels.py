"""The inputs of each of the four panels."""

from dataclasses import replace
from typing import Any, Self

from pydantic import Field, model_validator

from fireworkbench import cases
from fireworkbench._errors import InputError
from fireworkbench.cases import choice, flag, quantity, subset
from fireworkbench.studies.steel_column._case import ColumnCase, SampledCase, Scatter, scatter_table
from fireworkbench.studies.steel_column._case_table import LABELS, VARIABLES


class Case(SampledCase):
    """A protected steel column in a random fire. Defaults: the paper's, with its ten variables."""

    study = "steel_column.failure_curve"

    duration: float = quantity(
        180,
        "End of the analysis",
        "t",
        "min",
        low=12,
        high=600,
        drag=(60, 360),
        step=12,
        help="The last time on the curves. The paper's column has nearly all its failures by 180 "
        "min.",
    )
    random: tuple[str, ...] = subset(
        tuple(VARIABLES),
        "Random variables",
        LABELS,
        help="A variable that is not ticked stays at its mean.",
    )

    @property
    def _random(self) -> tuple[str, ...]:
        return self.random


class Kink(SampledCase):
    """The column at one time, with two random variables. Defaults: the paper's Case 1."""

    study = "steel_column.kink"

    time: float = quantity(
        85,
        "Time",
        "t",
        "min",
        low=1,
        high=600,
        drag=(40, 180),
        step=1,
        help="The column must stand until this time. The paper does not say which time it draws. "
        "In Case 1 the kink matters most from about 75 to 95 min.",
    )
    across: str = choice(
        "fuel_load", "Horizontal axis", LABELS, help="The first of the two random variables."
    )
    up: str = choice(
        "thermal_inertia",
        "Vertical axis",
        LABELS,
        help="The second random variable. The other eight stay at their means.",
    )
    two_branches: bool = flag(
        False,
        "Draw the two branches",
        when={"fire": ("parametric",)},
        help="Draws one tangent for heating and one for burnout. Together they follow the corner "
        "that FORM's single tangent misses.",
    )
    response: str = choice(
        "temperature",
        "The surface shows",
        {"temperature": "Temperature", "deflection": "Deflection"},
        help="The height of the response surface. Both choices have the same limit state. The "
        "paper draws the deflection.",
    )
    scatter: tuple[Scatter, ...] = scatter_table(fuel_load="lognormal")

    @property
    def _random(self) -> tuple[str, str]:
        return self.across, self.up

    def means(self) -> dict[str, float]:
        """The mean of each variable. A thermal inertia with no effect can still be an axis."""
        means = super().means()
        if self.fire == "ma_makelainen" and "thermal_inertia" in self._random:
            means["thermal_inertia"] = self.thermal_inertia
        return means

    @model_validator(mode="after")
    def _has_two_random_variables(self) -> Self:
        if self.across == self.up:
            message = f"Both axes show “{LABELS[self.up]}”. Choose two different variables."
            raise InputError(message, "up")
        means, covs = self.means(), {row.variable: row.cov for row in self.scatter}
        for field, name in (("across", self.across), ("up", self.up)):
            if name not in means:
                problem = "has no effect in this fire"
            elif means[name] * covs[name] == 0:
                problem = "is not random, because its mean or its coefficient of variation is 0"
            else:
                continue
            raise InputError(f"“{LABELS[name]}” {problem}. Choose another variable.", field)
        return self


def paper_cases() -> dict[str, Kink]:
    """The paper's three cases. Ma and Mäkeläinen's fire has no thermal inertia to vary."""
    return {
        "Case 1: fuel load": Kink(),
        "Case 2: dead load": Kink(across="dead_load"),
        "Case 3: a smooth fire": Kink(fire="ma_makelainen", up="thickness", time=105),
    }


class Sensitivity(ColumnCase):
    """A column at its mean values, and the time up to which its deflection is followed."""

    study = "steel_column.sensitivity"

    time: float = quantity(
        180,
        "End of the analysis",
        "t",
        "min",
        low=1,
        high=600,
        drag=(15, 240),
        step=5,
        help="The response is the largest deflection up to this time. In the paper's mean fire "
        "the steel is hottest at 75 min.",
    )


def _as_in_case(name: str, group: str = "") -> Any:
    """The same field as `Case` has, but never hidden by the choice of fire."""
    kind = replace(Case._inputs()[name], when={}, group=group)
    default = Case.model_fields[name].default
    return Field(default, title=kind.label, description=kind.help, json_schema_extra=kind)


class Cure(cases.Case):
    """The paper's column with a few inputs. For any other, use `Case`, which has this curve too."""

    study = "steel_column.cure"

    fuel_load: float = _as_in_case("fuel_load")
    thickness: float = _as_in_case("thickness")
    dead_load: float = _as_in_case("dead_load")
    random: tuple[str, ...] = _as_in_case("random")
    axis: str = _as_in_case("axis")
    samples: int = _as_in_case("samples", "Sampling")
    seed: int = _as_in_case("seed", "Sampling")
