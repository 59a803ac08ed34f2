"""The sensitivity coefficients beside those of the paper's Table 1."""

from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Result, Step, Table, Value, figures, hundredths
from fireworkbench.charts import Axis, Bars, Chart
from fireworkbench.studies.steel_column._analysis_sensitivity import (
    CHANGE,
    CentralDifferences,
    central_differences,
)
from fireworkbench.studies.steel_column._case_panels import Sensitivity
from fireworkbench.studies.steel_column._case_table import LABELS, PAPER, VARIABLES
from fireworkbench.studies.steel_column._report import (
    MODEL_ASSUMPTIONS,
    input_notices,
    steps_at_means,
)

_FAILED = Notice(
    "With every variable at its mean, the column passes its deflection limit, so it has failed.",
    "steel_column.fails_at_means",
)
_DEFINITION = (
    "The paper does not define its coefficient, so we take S = (∂δ/∂x)(x/δ). The paper's values "
    "support this: those of dead and live load add up to that of E, and have the ratio of the "
    "loads."
)


class Sensitivities(CentralDifferences, Result):
    """`coefficients` are S = (∂δ/∂x)(x/δ) at the means, for the largest `deflection` δ in mm."""

    def _table(self) -> Table:
        headings = (
            "Variable",
            "Our S",
            "The paper's S",
            "Coefficient of variation",
            "Share of the variance (%)",
        )
        rows = [
            (
                LABELS[name],
                s,
                VARIABLES[name].sensitivity,
                VARIABLES[name].cov,
                100 * self.shares[name],
            )
            for name, s in self.coefficients.items()
        ]
        note = (
            "The paper's S and the coefficients of variation are from its Table 1, for its own "
            "column."
        )
        return Table("Sensitivity coefficients", headings, rows, note=note)

    def _steps(self, name: str) -> list[Step]:
        low, high = self.nudged[name]
        given = {"Δδ": high - low, "δ": self.deflection}
        change = f"the change of δ as “{LABELS[name]}” goes from 1 % below its mean to 1 % above"
        return [
            *steps_at_means(self.case, self.case.time),
            Step("δ", "the largest deflection, from the fibre model", self.deflection, "mm"),
            Step("Δδ", change, high - low, "mm"),
            Step(
                "S",
                f"Δδ / ({2 * CHANGE} × δ)",
                self.coefficients[name],
                given=given,
                source=f"Our reading of {PAPER}, Table 1",
            ),
        ]

    def _findings(self) -> Answer:
        ours, shares = self.coefficients, self.shares
        steepest = max(ours, key=lambda name: abs(ours[name]))
        leading = max(shares, key=shares.__getitem__)
        notices = input_notices(self.case)
        if self.deflection > self.case._deflection_limit:
            notices.insert(0, _FAILED)
        return Answer(
            "With every variable at its mean, the column deflects by "
            f"{figures(self.deflection, 2)} mm. This is most sensitive to “{LABELS[steepest]}”: "
            f"an increase of 1 % changes it by {hundredths(ours[steepest])} %. The largest share "
            f"of its variance, {100 * shares[leading]:.0f} %, comes from “{LABELS[leading]}”.",
            values=[
                Value("deflection", "Largest deflection δ", self.deflection, "mm", digits=3),
                Value(
                    "deflection_ratio",
                    "δ / deflection limit",
                    self.deflection / self.case._deflection_limit,
                    digits=2,
                ),
            ],
            tables=[self._table()],
            steps=self._steps(steepest),
            notices=notices,
            method="Central differences: each variable is set 1 % below and 1 % above its mean.",
            assumptions=[_DEFINITION, *MODEL_ASSUMPTIONS],
        )

    def charts(self) -> list[Chart]:
        ours = self.coefficients
        names = tuple(LABELS[name] for name in ours)
        published = [VARIABLES[name].sensitivity for name in ours]
        listed = "; ".join(f"{LABELS[name]} {hundredths(s)}" for name, s in ours.items())
        return [
            Chart(
                "Change of the largest deflection, in %, for 1 % more of each variable",
                f"Our coefficients beside the paper's. Ours are: {listed}.",
                Axis("Sensitivity coefficient S"),
                Axis(""),
                [
                    Bars(names, list(ours.values()), "Ours", colour="blue"),
                    Bars(names, published, "The paper's, for its own column", colour="orange"),
                ],
            )
        ]


def sensitivities(case: Sensitivity) -> Sensitivities:
    """How much the largest deflection changes with each variable, at the means."""
    return Sensitivities(**vars(central_differences(case)))
