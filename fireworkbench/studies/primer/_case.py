"""The inputs of the primer's two panels."""

from typing import Self

from pydantic import model_validator

from fireworkbench import cases
from fireworkbench._errors import InputError
from fireworkbench.cases import choice, count, quantity, rows, text
from fireworkbench.reliability import RandomVariable, distribution

FAMILIES = {name: name.title() for name in ("normal", "lognormal", "gumbel", "gamma", "uniform")}
_ROLES = {"resistance": "Factor of R", "load": "Load", "load_factor": "Factor on all loads"}
_SEED_HELP = "The starting point of the random numbers. The same seed gives the same result."


class Case(cases.Case):
    """A random resistance R and a random load S."""

    study = "primer.margin"

    resistance_mean: float = quantity(
        100,
        "Mean resistance",
        "μ_R",
        "kN",
        low=1,
        high=1e5,
        drag=(40, 200),
        help="The average strength of many such members. It is often 2 to 3 times the mean load.",
    )
    resistance_cov: float = quantity(
        0.15,
        "Coefficient of variation of resistance",
        "V_R",
        low=0.01,
        high=1,
        drag=(0.03, 0.4),
        help="The standard deviation divided by the mean. Typical values are 0.05 to 0.10 for "
        "steel, and 0.15 to 0.20 for concrete.",
    )
    resistance_family: str = choice(
        "lognormal",
        "Distribution of R",
        FAMILIES,
        help="A resistance is usually lognormal, because it is a product of positive numbers.",
    )
    load_mean: float = quantity(
        50,
        "Mean load",
        "μ_S",
        "kN",
        low=1,
        high=1e5,
        drag=(20, 120),
        help="The average load on the member, in the same unit as the resistance.",
    )
    load_cov: float = quantity(
        0.25,
        "Coefficient of variation of load",
        "V_S",
        low=0.01,
        high=1,
        drag=(0.03, 0.6),
        help="The standard deviation divided by the mean. Typical values are 0.10 for a permanent "
        "load, and 0.25 to 0.40 for the largest imposed load in 50 years.",
    )
    load_family: str = choice(
        "gumbel",
        "Distribution of S",
        FAMILIES,
        help="A permanent load is usually normal. The largest load in a period is usually Gumbel.",
    )
    samples: int = count(
        2000,
        "Samples",
        "n",
        low=10,
        high=1_000_000,
        log=True,
        help="How many members Monte Carlo tries. A good estimate needs about 100 that fail.",
    )
    seed: int = count(
        0, "Seed", low=0, high=2**31, drag=(0, 100), group="Sampling", help=_SEED_HELP
    )


class Variable(cases.Case):
    """One row of the table from which a limit state is built."""

    name: str = text("X", "Name", help="A short symbol, such as f_y.")
    role: str = choice("resistance", "Role", _ROLES, help="Where the variable stands in g.")
    family: str = choice("normal", "Distribution", FAMILIES)
    mean: float = quantity(
        1,
        "Mean",
        low=1e-9,
        high=1e12,
        drag=(0.1, 1000),
        help="Choose units so that the resistance and the loads have the same unit.",
    )
    cov: float = quantity(
        0.1,
        "Coefficient of variation",
        low=0,
        high=2,
        drag=(0, 0.6),
        help="The standard deviation divided by the mean. Enter 0 for a constant.",
    )


class OwnLimitState(cases.Case):
    """A limit state that is built from a table. A page never runs text that a visitor typed."""

    study = "primer.own_limit_state"

    variables: tuple[Variable, ...] = rows(
        [
            Variable(name="f_y", family="lognormal", mean=0.39, cov=0.07),
            Variable(name="A", mean=1000, cov=0.03),
            Variable(name="G", role="load", mean=120, cov=0.1),
            Variable(name="Q", role="load", family="gumbel", mean=60, cov=0.35),
            Variable(name="K_E", role="load_factor", family="lognormal", mean=1, cov=0.1),
        ],
        "Variables",
        fewest=2,
        most=20,
        help="The resistance R is the product of its factors. The load S is the sum of the loads, "
        "times every factor on all loads. The limit state is g = R − S.",
    )
    target_cov: float = quantity(
        0.05,
        "Relative error of P_f",
        low=0.01,
        high=0.3,
        help="Sampling stops when the estimate of P_f has this coefficient of variation. "
        "Half the error needs four times as many samples. A typical value is 0.05.",
    )
    seed: int = count(0, "Seed", low=0, high=2**31, drag=(0, 100), help=_SEED_HELP)

    @model_validator(mode="after")
    def _makes_a_limit_state(self) -> Self:
        names = [variable.name.strip() for variable in self.variables]
        if "" in names or len(set(names)) < len(names):
            raise InputError("Give each row a different name.", "variables")
        if not (names_with_role(self, "resistance") and names_with_role(self, "load")):
            message = "The table needs at least one factor of R and one load. Change a row's role."
            raise InputError(message, "variables")
        if not any(variable.cov for variable in self.variables):
            message = "Every row is a constant. Give one a coefficient of variation above 0."
            raise InputError(message, "variables")
        return self


def names_with_role(case: OwnLimitState, role: str) -> list[str]:
    return [variable.name for variable in case.variables if variable.role == role]


def resistance_and_load(case: Case) -> tuple[RandomVariable, RandomVariable]:
    resistance = distribution(case.resistance_family, case.resistance_mean, cov=case.resistance_cov)
    load = distribution(case.load_family, case.load_mean, cov=case.load_cov)
    return RandomVariable("R", "Resistance R", "kN", resistance), RandomVariable(
        "S", "Load S", "kN", load
    )


def own_variables(case: OwnLimitState) -> list[RandomVariable]:
    return [
        RandomVariable(row.name, row.name, "", distribution(row.family, row.mean, cov=row.cov))
        for row in case.variables
    ]
