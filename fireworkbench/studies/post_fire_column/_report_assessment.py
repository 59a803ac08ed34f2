"""The resistance that a fire leaves, the allowable load, and the verdict."""

from dataclasses import dataclass

from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Result, Step, Table, Value
from fireworkbench.charts import Chart, Contours
from fireworkbench.studies.post_fire_column import _report
from fireworkbench.studies.post_fire_column._analysis import (
    FIBRES,
    METHOD,
    AllowableLoads,
    Resistance,
    includes_cooling,
)
from fireworkbench.studies.post_fire_column._analysis_damage import ISOTHERM
from fireworkbench.studies.post_fire_column._case import Case


@dataclass(frozen=True, eq=False)
class ResidualResistance(Resistance, Result):
    """The resistance after the fire by the 500 °C method, with model uncertainty."""

    def _tables(self) -> list[Table]:
        if len(self._scenarios) == 1:
            return []
        headings = ("Fire", "Probability", "i_500 (mm)", "Bars (°C)", "k_fy,res", "μ_R (kN)", "V_R")
        rows = [
            (
                _report.fire_name(scenario.fire),
                f"{scenario.probability:.3g}",
                scenario.moments.isotherm_depth,
                self._bar_temperature(scenario),
                scenario.moments.yield_factor,
                scenario.moments.mean,
                scenario.moments.cov,
            )
            for scenario in self._scenarios
        ]
        return [Table("Each duration by the 500 °C method", headings, rows)]

    def _findings(self) -> Answer:
        return Answer(
            f"After the fire, the mean resistance is {self.mean:.0f} kN, with V_R = "
            f"{self.cov:.3f}.",
            values=[
                Value("mean_resistance", "Mean resistance μ_R", self.mean, "kN"),
                Value("cov", "Coefficient of variation V_R", self.cov, digits=3),
                Value(
                    "isotherm_depth", "Isotherm depth i_500", self.isotherm_depth, "mm", digits=3
                ),
                Value("bar_temperature", "Hottest bar", self.bar_temperature, "°C", digits=3),
                Value(
                    "yield_factor", "Remaining yield strength k_fy,res", self.yield_factor, digits=3
                ),
            ],
            tables=self._tables(),
            steps=[
                Step(
                    "μ_i",
                    "mean depth of the 500 °C isotherm",
                    self.isotherm_depth,
                    "mm",
                    source="Heat analysis",
                ),
                Step("σ_i", "its standard deviation over the durations", self.isotherm_sd, "mm"),
                Step(
                    "μ_k",
                    "mean k_fy,res over the covers",
                    self.yield_factor,
                    source="Strength of the bars after cooling",
                ),
                Step("σ_k", "its standard deviation", self.yield_factor_sd),
                *_report.moment_steps(self._moments),
            ],
            notices=_report.resistance_notices(self),
            method="A two-dimensional heat analysis gives the highest temperatures. The 500 °C "
            "method and a first-order Taylor series then give μ_R and V_R.",
            assumptions=[_report.HEAT_MODEL],
        )

    def section(self) -> Chart:
        """The highest temperatures in the worst of the fires, and the core that carries load."""
        worst = self._worst()
        b, h = worst.moments.core
        hottest, centre = worst.damage.grid[2].max(), float(worst.damage.highest(0, 0))
        core = f"The core is {b:.0f} × {h:.0f} mm." if b else "No concrete stayed below 500 °C."
        return _report.section_chart(
            self.case,
            worst.damage,
            "Highest temperatures",
            f"The surface reached {hottest:.0f} °C, and the centre {centre:.0f} °C. {core}",
            [
                Contours(*worst.damage.grid, (ISOTHERM,), "500 °C", colour="black", width=2.2),
                _report.rectangle(b, h, "Core in Eq. 3", "blue"),
            ],
        )

    def shares(self) -> Chart:
        """Each variable's share of the variance."""
        return _report.shares_chart(self._moments)

    def charts(self) -> list[Chart]:
        return [self.section(), self.shares()]


def _omission_notices(case: Case) -> list[Notice]:
    omitted = []
    if not includes_cooling(case):
        omitted.append("cooling")
    if not case.rounded_corners:
        omitted.append("corner rounding")
    if case.length or case.eccentricity:
        omitted += ["bending", "buckling"]
    if not omitted:
        return []
    listed = f"{', '.join(omitted[:-1])} and {omitted[-1]}" if omitted[1:] else omitted[0]
    words = (
        f"Do not use the result of the 500 °C method alone: it leaves out {listed}. The verdict "
        "also uses the fibre model, which does not."
    )
    return [Notice(words, "post_fire.method_omits")]


@dataclass(frozen=True, eq=False)
class Assessment(AllowableLoads, Result):
    """A column checked by the 500 °C method and by the fibre model. The lower load governs."""

    resistance: ResidualResistance

    def _fibre_steps(self) -> list[Step]:
        steps = []
        for scenario, (mean, cov) in zip(
            self.resistance._scenarios, self._fibre_moments, strict=True
        ):
            words = f"by the fibre model with K_R / K_E, {_report.fire_name(scenario.fire)}"
            steps += [Step("μ_R", words, mean, "kN", source="Section 3"), Step("V_R", words, cov)]
        return [*steps, *_report.check_steps(self._check, FIBRES)]

    def _findings(self) -> Answer:
        case, check, found = self.case, self._check, self.resistance._findings()
        values = [
            Value("by_method", "Q_k,max by the 500 °C method", self.by_method, "kN"),
            Value("by_fibres", "Q_k,max by the fibre model", self.by_fibres, "kN"),
        ]
        method = (
            f"{found.method} The fibre model gives a second μ_R and V_R, and the lower allowable "
            "load governs."
        )
        mean: float | None = self.resistance.mean
        if len(self._fibre_moments) > 1:
            label = "Q_k,max with one lognormal for all durations"
            values.append(Value("by_moments", label, self.by_moments, "kN"))
            method += " The failure probabilities of the durations are weighted and added."
            mean = None  # the diagram is for one lognormal
        notices = [
            *_omission_notices(case),
            *_report.member_notices(case),
            *_report.eurocode_notices(case, check),
            *found.notices,
        ]
        verdict, sentence = _report.conclusion(check, notices)
        return Answer(
            f"{sentence} {_report.inputs_sentence(case)}",
            verdict=verdict,
            values=[*_report.check_values(check), *values, *found.values],
            tables=found.tables,
            steps=[*found.steps, *_report.check_steps(check, METHOD, mean), *self._fibre_steps()],
            notices=notices,
            method=method,
            assumptions=[
                *found.assumptions,
                _report.LOAD_MODEL,
                _report.FIBRE_MODEL,
                _report.EUROCODE_LINE,
            ],
            subject=_report.column_name(case),
            summary=("allowable_imposed_load", "beta"),
            references=[_report.REFERENCE],
        )

    def load_curves(self) -> Chart:
        """The allowable pairs of G_k and Q_k, beside the Eurocode's before the fire."""
        return _report.loads_chart(self._check, self.case)

    def charts(self) -> list[Chart]:
        return [self.resistance.section(), self.load_curves()]


def residual_resistance(case: Case) -> ResidualResistance:
    """μ_R in kN and V_R after the fire, by Eqs. 3 to 12."""
    if not isinstance(case, Case):
        raise InputError(f"case is {case!r:.60}; it must be a post_fire_column.Case.", "case")
    return ResidualResistance._of(case)


def assess(case: Case) -> Assessment:
    """The allowable loads on a column after its fire, and whether it may carry those given."""
    return Assessment._of(case, residual_resistance(case))
