"""From the primer's cases to numbers."""

from dataclasses import dataclass

from scipy import special

from fireworkbench._errors import collect_notices
from fireworkbench.reliability import (
    FormResult,
    Problem,
    SampledResult,
    form,
    monte_carlo,
    variables_of,
)
from fireworkbench.studies.primer._case import (
    Case,
    OwnLimitState,
    names_with_role,
    own_variables,
    resistance_and_load,
)
from fireworkbench.studies.primer._method import TableMargin, exact_index


@dataclass(frozen=True)
class ThreeWays:
    """`beta` is exact. `form` and `sampled` are the two estimates of it."""

    problem: Problem
    beta: float
    form: FormResult
    sampled: SampledResult

    @property
    def pf(self) -> float:
        return float(special.ndtr(-self.beta))


def three_ways(case: Case) -> ThreeWays:
    """g = R − S by quadrature, by FORM and by Monte Carlo."""
    resistance, load = resistance_and_load(case)
    problem = Problem(lambda R, S: R - S, variables_of([resistance, load]), vectorised=True)
    with collect_notices():  # each result keeps its own
        first_order = form(problem)
        sampled = monte_carlo(problem, case.samples, case.seed, store=True)
    beta = exact_index(resistance.distribution, load.distribution)
    return ThreeWays(problem, beta, first_order, sampled)


def table_margin(case: OwnLimitState) -> TableMargin:
    return TableMargin(
        resistance=names_with_role(case, "resistance"),
        loads=names_with_role(case, "load"),
        load_factors=names_with_role(case, "load_factor"),
    )


def table_problem(case: OwnLimitState) -> Problem:
    return Problem(table_margin(case), variables_of(own_variables(case)), vectorised=True)
