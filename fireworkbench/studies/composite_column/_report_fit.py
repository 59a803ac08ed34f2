"""V_R and γ_R from the user's own results, with the fits that they rest on."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from fireworkbench._errors import AnalysisError
from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Cell, Result, Step, Table, Value, figures
from fireworkbench.charts import Axis, Chart, Rule
from fireworkbench.studies.composite_column._analysis_fit import SIGNIFICANCE, Fits, design_value
from fireworkbench.studies.composite_column._case import EXAMPLE_TIMES, FAMILIES, OwnValues
from fireworkbench.studies.composite_column._report_plots import Curve, density_chart, tail_chart


@dataclass(frozen=True, eq=False)
class FittedValues(Fits, Result):
    """A `Fit` of each family that can describe the values, and the factor by the chosen one."""

    @property
    def _unit(self) -> str:
        return "" if self.case.unit == "none" else self.case.unit

    def _objection(self) -> str:
        """Why the factor should not be used, if there is a reason."""
        if self.fit.p_value < SIGNIFICANCE:
            return (
                f"the values do not follow this distribution (p = {figures(self.fit.p_value, 2)})"
            )
        if below := self._too_many_below:
            return f"{below} of the values lie below the design value, which is too many"
        return ""

    def _sentence(self) -> str:
        fit, family = self.fit, self.case.family
        name = "Gumbel" if family == "gumbel" else family
        words = (
            f"A {name} distribution that is fitted to the {fit.count} values has V_R = "
            f"{figures(fit.distribution.cov, 3)}."
        )
        if self.design_value is None:
            return (
                f"{words} It gives no positive design value at P_f = {self.case.pf:g}. The values "
                "are too few, or they vary too much."
            )
        design = f"{figures(self.design_value)} {self._unit}".rstrip()
        words += (
            f" With an allowance for their number, γ_R = {self.safety_factor:.3f}, and the design "
            f"value is {design}."
        )
        if objection := self._objection():
            return f"{words} Do not use it, because {objection}. Try another distribution."
        return words

    def _steps(self) -> list[Step]:
        fit, design, unit = self.fit, self.design_value, self._unit
        k_n, values = fit.fractile_factor(self.case.pf), np.array(self.case.values)
        n = fit.effective_count(self.case.pf)
        given = {"n": n, "t": k_n / math.sqrt(1 + 1 / n), "k_n": k_n}
        source = "EN 1990, Annex D; t is Student's, with n − 1 degrees of freedom, at 1 − P_f"
        if n < fit.count:
            source += "; n is reduced, because the tail of a Gumbel fit is less certain"
        steps = [Step("k_n", "t × √(1 + 1/n)", k_n, given=given, source=source)]
        if design is None:
            return steps
        if fit.family in ("lognormal", "normal"):
            logs = fit.family == "lognormal"
            y, what = (np.log(values), "logarithms") if logs else (values, "values")
            given |= {"m": float(y.mean()), "s": float(y.std(ddof=1))}
            source = f"m and s are the mean and the standard deviation of the {what}"
            formula = "exp(m − k_n × s)" if logs else "m − k_n × s"
            steps.append(Step("R_d", formula, design, unit, given=given, source=source))
        else:
            steps.append(Step("R_d", "the quantile of the fit at Φ(−k_n)", design, unit))
        given = {"μ_R": self.mean, "R_d": design}
        return [*steps, Step("γ_R", "μ_R / R_d", self._factor_for(design), given=given)]

    def _notices(self) -> list[Notice]:
        fit, notices = self.fit, []
        if self.case.values == EXAMPLE_TIMES:
            words = "These are example values, from a simulation of the stand-in column."
            notices.append(Notice(words, "own_values.example"))
        if fit.count * self.case.pf < 3:
            words = (
                f"{fit.count} values say little about a probability of {self.case.pf:g}. The "
                "design value depends on the assumed distribution, and the test of fit cannot "
                "confirm its tail. Compare the distributions in the table."
            )
            notices.append(Notice(words, "own_values.extrapolated"))
        if fit.family == "gumbel":
            words = (
                "This Gumbel distribution describes maxima. It makes low values very rare, so it "
                "is unsafe for a resistance."
            )
            notices.append(Notice(words, "own_values.gumbel"))
        if fit.family in ("gumbel", "gamma"):
            words = "For this distribution, the allowance for the number of values is approximate."
            notices.append(Notice(words, "own_values.approximate"))
        return notices

    def _table(self) -> Table:
        rows: list[list[Cell]] = []
        for family, name in FAMILIES.items():
            if (fit := self.fits.get(family)) is None:
                rows.append([name, None, None, None, "cannot describe the values", None])
                continue
            design = design_value(fit, self.case.pf)
            test = "rejected" if fit.p_value < SIGNIFICANCE else "not rejected"
            factor = design and self._factor_for(design)
            rows.append([name, fit.distribution.cov, fit.statistic, fit.p_value, test, factor])
        headings = ("Distribution", "V_R", "Anderson–Darling A²", "p-value", "Test of fit", "γ_R")
        note = (
            f"A fit is rejected if its p-value is below {SIGNIFICANCE}. The smallest p-value that "
            "the test can give is 0.001."
        )
        return Table("The four fits", headings, rows, note=note)

    def _without_allowance(self) -> Value:
        factor = bounds = None
        if self.design_value is not None:
            factor = self._factor_for(float(self.fit.distribution.ppf(self.case.pf)))
            with suppress(AnalysisError):  # a bound too far out to compute is left off
                low, high = self.fit.quantile_interval(self.case.pf)
                bounds = self._factor_for(high), self._factor_for(low)
        return Value("gamma_known", "γ_R without the allowance", factor, interval=bounds)

    def _findings(self) -> Answer:
        fit = self.fit
        return Answer(
            self._sentence(),
            verdict="withheld" if self.design_value is None or self._objection() else None,
            values=[
                Value("mean", "Mean", self.mean, self._unit),
                Value(
                    "cov",
                    "Coefficient of variation V_R",
                    fit.distribution.cov,
                    interval=fit.cov_interval,
                    digits=3,
                ),
                Value("gamma", "Safety factor γ_R", self.safety_factor),
                self._without_allowance(),
                Value("design_value", "Design value", self.design_value, self._unit),
            ],
            tables=[self._table()],
            steps=self._steps(),
            notices=self._notices(),
            method="Each distribution is fitted by maximum likelihood, and its variance is "
            "multiplied by n/(n − 1). The design value is the predictive quantile. Each p-value "
            "comes from 999 seeded samples of that distribution.",
            assumptions=[
                "The values are independent, and they represent the member that is assessed.",
                "Only the variation of the values is covered. Add the model uncertainty, the "
                "variation of the load, and any conversion from cores to the structure yourself.",
            ],
        )

    def charts(self) -> list[Chart]:
        values, family = np.array(self.case.values), self.case.family
        curves = [Curve(FAMILIES[family], self.fit.distribution, "blue")]
        mark = Rule(x=self.design_value or 0, label="Design value" if self.design_value else "Zero")
        body = f"{values.size} values from {values.min():g} to {values.max():g}, and their fit."
        paper = Axis("Resistance", self._unit, log=family == "lognormal")
        tail = (
            "The sorted values and their fit. A value to the left of the line is lower than the "
            "fit predicts."
        )
        return [
            density_chart(values, curves, Axis("Resistance", self._unit), mark, body),
            tail_chart(values, curves, paper, self.case.pf, tail),
        ]


def fit_values(case: OwnValues) -> FittedValues:
    """Fit the four families to the values, and give V_R and γ_R by the chosen one."""
    return FittedValues._of(case)
