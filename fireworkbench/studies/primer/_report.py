"""The primer's results in sentences, tables and charts."""

import math
from dataclasses import dataclass

import numpy as np

from fireworkbench.answers import (
    Answer,
    Result,
    Step,
    Table,
    Value,
    alpha_chart,
    beta_clause,
    beta_value,
    figures,
    hundredths,
    pf_value,
)
from fireworkbench.charts import Axis, Band, Chart, Line, Points, Rule, Shape
from fireworkbench.reliability import BetaPoint, Estimate, Problem, estimate
from fireworkbench.studies.primer._analysis import (
    ThreeWays,
    table_margin,
    table_problem,
    three_ways,
)
from fireworkbench.studies.primer._case import Case, OwnLimitState
from fireworkbench.studies.primer._method import TableMargin

_REACH = 5.5  # standard deviations, in the chart of standard normal space
_MOST_SHOWN = 2000  # samples in that chart


@dataclass(frozen=True)
class Comparison(ThreeWays, Result):
    """The exact β of R − S beside its estimates by FORM and by Monte Carlo."""

    def _methods_table(self) -> Table:
        first_order, sampled = self.form, self.sampled
        low, high = (figures(bound, 2) for bound in sampled.interval)
        counted = (None, None) if sampled.bound else (sampled.pf, sampled.beta)
        return Table(
            "The three methods",
            ("Method", "P_f", "β", "Evaluations of g", "95 % interval of P_f"),
            [
                ("Exact, by integration", self.pf, self.beta, None, None),
                ("FORM", first_order.pf, first_order.beta, first_order.evaluations, None),
                ("Monte Carlo", *counted, sampled.evaluations, f"{low} to {high}"),
            ],
        )

    def _findings(self) -> Answer:
        first_order, sampled = self.form, self.sampled
        u = {"u_R": float(first_order.u[0]), "u_S": float(first_order.u[1])}
        return Answer(
            f"The probability that the load exceeds the resistance is P_f = {figures(self.pf, 3)}, "
            f"so β = {hundredths(self.beta)}. FORM gives β = {hundredths(first_order.beta)}. In "
            f"Monte Carlo, {sampled.failures:,} of {sampled.evaluations:,} samples fail.",
            values=[
                Value("pf", "P_f", self.pf),
                Value("beta", "β", self.beta),
                Value("beta_form", "β by FORM", first_order.beta),
                Value("design_point", "Design point, R = S", first_order.design_point["R"], "kN"),
                Value("alpha_resistance", "α_R", first_order.alpha["R"], digits=3),
                Value("alpha_load", "α_S", first_order.alpha["S"], digits=3),
            ],
            tables=[self._methods_table()],
            steps=[
                Step("P_f", "the integral of F_R(s) f_S(s) over s", self.pf),
                *(Step(name, "the design point, by FORM", value) for name, value in u.items()),
                Step("|β_FORM|", "√(u_R² + u_S²)", abs(first_order.beta), given=u),
            ],
            notices=[*first_order.notices, *sampled.notices],
            assumptions=["R and S are independent."],
            method=f"Numerical integration, FORM, and Monte Carlo with seed {sampled.seed}.",
        )

    def densities(self) -> Chart:
        """The probability densities of R and S, with the design point."""
        resistance, load = self.problem.variables.values()
        top = max(float(variable.isf(0.001)) for variable in (resistance, load))
        design_point = self.form.design_point["R"]
        step = 10 ** math.floor(math.log10(top)) / 2
        x = np.linspace(0, math.ceil(top / step) * step, 400)[1:]
        return Chart(
            "Resistance and load",
            "The probability densities of R and S. At the design point both are "
            f"{figures(design_point, 3)} kN.",
            Axis("Force", "kN", limits=(0, x[-1])),
            Axis("Probability density", "1/kN", limits=(0, None)),
            [
                Band(x, 0, load.pdf(x), colour="red"),
                Band(x, 0, resistance.pdf(x), colour="blue"),
                Line(x, load.pdf(x), "Load S", colour="red", style="dashed"),
                Line(x, resistance.pdf(x), "Resistance R", colour="blue"),
                Rule(x=design_point, label="Design point", style="dotted"),
            ],
        )

    def standard_space(self) -> Chart:
        """The samples, the limit state and FORM's tangent in standard normal space."""
        variables, point = self.problem.variables, self.form.u
        u_load = np.linspace(-_REACH, _REACH, 221)
        edge = np.clip(variables["R"].to_standard(variables["S"].from_standard(u_load)), -9, 9)
        assert self.sampled.samples is not None and self.sampled.margins is not None
        first_samples = {name: x[:_MOST_SHOWN] for name, x in self.sampled.samples.items()}
        shown = variables.to_standard(first_samples)
        failed = self.sampled.margins[:_MOST_SHOWN] < 0
        alpha = np.array(list(self.form.alpha.values()))
        tangent = point + np.outer([-12, 12], [alpha[1], -alpha[0]])
        limits = (-_REACH, _REACH)
        return Chart(
            "Standard normal space",
            f"The first {len(shown)} samples and the limit state. The design point is at a "
            f"distance of {abs(self.form.beta):.2f} from the origin.",
            Axis("Resistance u_R", limits=limits),
            Axis("Load u_S", limits=limits),
            [
                Shape([-9, *edge, -9], [-_REACH, *u_load, _REACH], colour="red", opacity=0.12),
                Points(*shown[~failed].T, size=2, colour="grey"),
                Points(*shown[failed].T, size=4, colour="red"),
                Line(edge, u_load, "R = S", colour="red"),
                Line(tangent[:, 0], tangent[:, 1], "FORM's tangent", colour="blue", style="dashed"),
                Line([0, point[0]], [0, point[1]], colour="black", width=1.5),
                Points(point[0], point[1], "Design point", colour="black"),
            ],
            equal=True,
        )

    def charts(self) -> tuple[Chart, ...]:
        return self.densities(), self.standard_space()


@dataclass(frozen=True)
class Assessment(Result):
    """The `estimate` of any `problem`. `formula` is its limit state in symbols, if known."""

    problem: Problem
    estimate: Estimate
    formula: str = ""

    def _variables_table(self) -> Table:
        first_order = self.estimate.form
        design_point = first_order.design_point if first_order else {}
        alpha = first_order.alpha if first_order else {}
        return Table(
            "Variables",
            ("Name", "Mean", "Standard deviation", "Value at the design point", "α"),
            [
                (name, variable.mean, variable.sd, design_point.get(name), alpha.get(name))
                for name, variable in self.problem.variables.items()
            ],
            note=self.estimate.summary,
        )

    def _findings(self) -> Answer:
        found, first_order = self.estimate, self.estimate.form
        point = BetaPoint.of(found)
        subject = f"The limit state {self.formula}" if self.formula else "Your limit state"
        side = {None: "", "upper": "below ", "lower": "above "}[found.bound]
        beta = beta_value("beta", "β", point)
        if found.bound:
            end = "lower" if found.bound == "upper" else "upper"
            beta = Value("beta", f"β, {end} bound", found.beta, digits=3)
        # Near 1, five figures of P_f are too few to work β out from.
        given = {"P_f": found.pf} if found.pf < 0.4 else {}
        return Answer(
            f"{subject} has {beta_clause(point)}, and P_f is {side}{figures(found.pf, 3)}. "
            f"{found.findings[-1]}",
            values=[
                pf_value("pf", "P_f", point),
                beta,
                Value(
                    "beta_form", "β by FORM", first_order.beta if first_order else None, digits=3
                ),
                Value("evaluations", "Evaluations of g", found.evaluations),
            ],
            tables=[self._variables_table()],
            steps=[
                Step("P_f", found.method, found.pf),
                Step("β", "−Φ⁻¹(P_f)", found.beta, given=given),
            ],
            notices=found.notices,
            method=f"{found.method}, with seed {found.seed}.",
        )

    def charts(self) -> tuple[Chart, ...]:
        if not self.estimate.design_points:
            return ()
        alpha = self.estimate.design_points[0].alpha
        title = "Which variables matter most, at the nearest design point"
        return (alpha_chart({"": alpha}, {name: name for name in alpha}, title=title),)


def _formula(margin: TableMargin) -> str:
    total = " + ".join(margin.loads)
    if len(margin.loads) > 1:
        total = f"({total})"
    return f"g = {' × '.join(margin.resistance)} − {' × '.join([*margin.load_factors, total])}"


def compare(case: Case) -> Comparison:
    """P_f of R − S in three ways."""
    return Comparison(**vars(three_ways(case)))


def assess(problem: Problem, seed: int = 0, target_cov: float = 0.05) -> Assessment:
    """`estimate` of any problem, in words and a chart."""
    return Assessment(problem, estimate(problem, seed, target_cov))


def assess_own(case: OwnLimitState) -> Assessment:
    """The limit state of the case's table."""
    problem = table_problem(case)
    found = estimate(problem, case.seed, case.target_cov)
    return Assessment(problem, found, _formula(table_margin(case)))
