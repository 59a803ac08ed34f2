"""What the paper's two simplifications cost: no cooling phase, and a core with sharp corners."""

from collections.abc import Mapping
from dataclasses import dataclass

from fireworkbench.answers import Answer, Result, Table, Value, cell_text
from fireworkbench.charts import Axis, Bars, Chart, Contours
from fireworkbench.studies.post_fire_column import _report
from fireworkbench.studies.post_fire_column._analysis import METHOD, VARIANTS, Variants
from fireworkbench.studies.post_fire_column._analysis_damage import ISOTHERM
from fireworkbench.studies.post_fire_column._case import Omissions
from fireworkbench.studies.post_fire_column._report_assessment import ResidualResistance

_LABELS = {
    "paper": "As in the paper",
    "corners": "With rounded corners",
    "cooling": "With cooling",
    "both": "With both",
}


@dataclass(frozen=True, eq=False)
class Costs(Variants, Result):
    """`resistances` has the keys "paper", "corners", "cooling" and "both"."""

    resistances: Mapping[str, ResidualResistance]

    def _sentence(self) -> str:
        loads, beta = self.allowable_imposed_loads, self.beta_under_papers_load
        paper, both = loads["paper"], loads["both"]
        if not paper or beta is None:
            return "Even without cooling and rounded corners, the column may carry no imposed load."
        words = (
            "As in the paper, the column may carry an imposed load of "
            f"{_report.kilonewtons(paper)}. With cooling and rounded corners, "
        )
        if both is None:
            words += "it cannot carry its permanent load."
        else:
            words += (
                f"it may carry {_report.kilonewtons(both)}, which is "
                f"{max(100 * (1 - both / paper), 0):.0f} % less."
            )
        achieved = cell_text(_report.shown_beta(beta), 3)
        return (
            f"{words} Under the paper's load, β is then {achieved}, and the target is "
            f"{self.case.beta:g}."
        )

    def _table(self) -> Table:
        headings = ("", "i_500 (mm)", "Bars (°C)", "k_fy,res", "μ_R (kN)", "V_R", "Q_k,max (kN)")
        rows = []
        for variant, found in self.resistances.items():
            check = self._checks[variant]
            allowed = "none" if check.imposed_load is None else check.imposed_load
            damage = found.isotherm_depth, found.bar_temperature, found.yield_factor
            beta = _report.shown_beta(check.beta)
            rows.append((_LABELS[variant], *damage, found.mean, found.cov, allowed, beta))
        note = "With rounded corners, i_500 is the uniform depth that removes the same area."
        return Table("The 500 °C method", (*headings, "β under your loads"), rows, note=note)

    def _findings(self) -> Answer:
        both, beta = self.resistances["both"]._findings(), self.beta_under_papers_load
        values = [
            Value(f"allowable_{variant}", _LABELS[variant], load, "kN")
            for variant, load in self.allowable_imposed_loads.items()
        ]
        achieved = None if beta is None else _report.shown_beta(beta)
        return Answer(
            self._sentence(),
            values=[*values, Value("beta", "β under the paper's load", achieved, digits=3)],
            tables=[self._table()],
            steps=[*both.steps, *_report.check_steps(self._checks["both"], METHOD)],
            notices=both.notices,
            method="The 500 °C method is applied four times. The working shown is that with both "
            "effects. Without cooling, the heat analysis stops when the gas is hottest.",
            assumptions=[
                *both.assumptions,
                _report.LOAD_MODEL,
                "The column is loaded at its centre, and does not buckle.",
            ],
            subject=_report.column_name(self.case),
            references=[_report.REFERENCE],
        )

    def isotherms(self) -> Chart:
        """The paper's core, and the 500 °C isotherm before and after cooling."""
        paper, both = (self.resistances[variant]._worst() for variant in ("paper", "both"))
        return _report.section_chart(
            self.case,
            both.damage,
            "The core that stays below 500 °C",
            f"The concrete that is ignored is {paper.moments.isotherm_depth:.0f} mm deep as in "
            f"the paper, and {both.moments.isotherm_depth:.0f} mm deep with cooling and rounded "
            "corners.",
            [
                _report.rectangle(*paper.moments.core, _LABELS["paper"], "blue"),
                Contours(
                    *paper.damage.grid, (ISOTHERM,), "End of heating", colour="green", width=2
                ),
                Contours(
                    *both.damage.grid, (ISOTHERM,), "After cooling", colour="black", width=2.6
                ),
            ],
        )

    def loads(self) -> Chart:
        """Q_k,max for each variant."""
        allowed = {
            _LABELS[variant]: load or 0.0 for variant, load in self.allowable_imposed_loads.items()
        }
        return Chart(
            f"Allowable imposed load with G_k = {self.case.permanent_load:g} kN",
            " ".join(f"{label}: {load:.0f} kN." for label, load in allowed.items()),
            Axis("Q_k,max", "kN", limits=(0, None)),
            Axis(""),
            [Bars(tuple(allowed), list(allowed.values()), colour="blue", format="{:.0f}")],
        )

    def charts(self) -> list[Chart]:
        return [self.isotherms(), self.loads()]


def cost_of_omissions(case: Omissions) -> Costs:
    """The 500 °C method with and without the cooling phase and the rounding of the corners."""
    resistances = {
        variant: ResidualResistance._after(case, cooling, rounded_corners)
        for variant, (cooling, rounded_corners) in VARIANTS.items()
    }
    return Costs(case, resistances)
