"""The allowable load before and after the measurements on site."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Result, Step, Table, Value
from fireworkbench.charts import Axis, Bars, Chart, Histogram, Rule
from fireworkbench.studies.post_fire_column import _analysis_site as site
from fireworkbench.studies.post_fire_column import _report
from fireworkbench.studies.post_fire_column._analysis import FIBRES, METHOD, LoadCheck
from fireworkbench.studies.post_fire_column._analysis_damage import mean_and_sd
from fireworkbench.studies.post_fire_column._case import SiteFindings

_STAGES = {"before": "Before", "isotherm": "With the isotherm", "after": "With all measurements"}
_UNBOUNDED = Notice(
    "The measured isotherm fits the most severe fire in the given range, so the real fire may "
    "have been still more severe. Raise the uncertainty of the fire.",
    "post_fire.fire_unbounded",
    "withhold",
)
_MEASUREMENT_MODEL = (
    "The errors of measurement are normal, and their default sizes are assumed. All lengths also "
    f"share an error of {site.LENGTH_BIAS:g} mm, and all cores an error of "
    f"{100 * site.CORE_BIAS:g} %. No measurement reduces the model uncertainty. The updated cover "
    "again has a beta distribution."
)


@dataclass(frozen=True, eq=False)
class Update(Result):
    """`updated` is the case with the cover and the concrete strength that the measurements give."""

    case: SiteFindings
    updated: SiteFindings
    _severity: site.Severity
    _posterior: Array
    _checks: Mapping[str, LoadCheck]
    _doubt: str  # the reason why the measurements allow no pass, or ""
    _notices: Sequence[str]

    @property
    def before(self) -> float | None:
        """Q_k,max in kN without the measurements, or `None` if G_k alone misses the target."""
        return self._checks["before"].imposed_load

    @property
    def after(self) -> float | None:
        """Q_k,max in kN with the measurements."""
        return self._checks["after"].imposed_load

    @property
    def severity(self) -> tuple[float, float]:
        """The posterior mean and standard deviation of the severity of the fire.

        It is a duration in min, a fire load in MJ/m², or the duration of a measured fire in per
        cent of that given.
        """
        return mean_and_sd(self._severity.cells, self._posterior)

    @property
    def _severity_label(self) -> tuple[str, str]:
        """The label and the unit."""
        if self.case.fire == "parametric":
            return "Fire load", "MJ/m²"
        return (
            ("Duration", "% of the record") if self.case.fire == "measured" else ("Duration", "min")
        )

    def _table(self) -> Table:
        old, new = self.case, self.updated
        label, unit = self._severity_label
        prior = mean_and_sd(self._severity.cells, self._severity.prior)
        old_strength = old.concrete_strength, old.concrete_strength * old.concrete_cov
        new_strength = new.concrete_strength, new.concrete_strength * new.concrete_cov
        rows = [
            (f"{label} ({unit})", *prior, *self.severity),
            ("Cover (mm)", old.cover, old.cover_sd, new.cover, new.cover_sd),
            ("Concrete strength (MPa)", *old_strength, *new_strength),
        ]
        headings = (
            "",
            "Mean before",
            "Standard deviation before",
            "Mean after",
            "Standard deviation after",
        )
        return Table("What the measurements change", headings, rows)

    def _steps(self) -> list[Step]:
        case, steps = self.case, []
        error = "standard error of that mean, with the shared error"
        for symbol, found in ("d", site.measured_depth(case)), ("c", site.measured_cover(case)):
            if found:
                what = "depths" if symbol == "d" else "covers"
                steps.append(Step(symbol, f"mean of the measured {what}", found.mean, "mm"))
                steps.append(Step(f"s_{symbol}", error, found.sd, "mm"))
        if cores := site.measured_log_strength(case):
            given = dict(zip(("m_0", "s_0"), site.log_strength(case), strict=True))
            given |= dict(zip(("m_1", "s_1"), site.log_strength(self.updated), strict=True))
            given |= {"m": cores.mean, "s": cores.sd}
            mean, source = "(m_0 × s² + m × s_0²) / (s_0² + s²)", "Bayes' rule for ln f_c"
            strength = self.updated.concrete_strength
            steps += [
                Step("m", "mean of ln f_c over the cores", cores.mean),
                Step("s", error, cores.sd),
                Step("m_1", mean, given["m_1"], given=given, source=source),
                Step("s_1", "s_0 × s / √(s_0² + s²)", given["s_1"], given=given),
                Step("μ_fc", "exp(m_1 + s_1² / 2)", strength, "MPa", given=given),
            ]
        for model in METHOD, FIBRES:
            steps += _report.check_steps(self._checks["after"], model)
        return steps

    def _findings(self) -> Answer:
        case, check = self.case, self._checks["after"]
        notices = [self._doubt, *self._notices] if self._doubt else self._notices
        verdict, sentence = _report.conclusion(check, notices)
        earlier = "Nothing has been measured yet."
        if case.isotherm_depths or case.covers or case.core_strengths:
            earlier = (
                f"Before the measurements, it could carry {_report.allowed_words(self.before)}."
            )
        return Answer(
            f"{sentence} {earlier} {_report.inputs_sentence(case)}",
            verdict=verdict,
            values=[
                *_report.check_values(check),
                Value("before", "Q_k,max before the measurements", self.before, "kN"),
            ],
            tables=[self._table()],
            steps=self._steps(),
            notices=notices,
            method="Bayes' rule is applied on a grid of fires, which is interpolated between "
            f"{self._severity.nodes.size} heat analyses. Cooling and rounded corners are "
            "included. The lower of the loads by the 500 °C method and by the fibre model governs.",
            assumptions=[
                _MEASUREMENT_MODEL,
                _report.HEAT_MODEL,
                _report.LOAD_MODEL,
                _report.FIBRE_MODEL,
            ],
            subject=_report.column_name(case),
            summary=("allowable_imposed_load", "beta"),
            references=[_report.REFERENCE],
        )

    def fire(self) -> Chart:
        """The severity of the fire before and after the isotherm was measured."""
        edges, (mean, sd) = self._severity.edges, self.severity
        label, unit = self._severity_label
        widths = np.diff(edges)
        return Chart(
            "How severe the fire was",
            f"The {label.lower()} was assumed to lie between {edges[0]:.0f} and {edges[-1]:.0f} "
            f"{unit}. Its mean is now {mean:.0f}, with a standard deviation of {sd:.0f}.",
            Axis(label, unit),
            Axis("Probability density", limits=(0, None)),
            [
                Histogram(edges, self._severity.prior / widths, "Before", colour="grey"),
                Histogram(edges, self._posterior / widths, "After", colour="blue"),
            ],
        )

    def loads(self) -> Chart:
        """Q_k,max as the measurements are added, by both models."""
        bars = [
            Bars(
                tuple(_STAGES.values()),
                [self._checks[stage].allowed_by[model] or 0 for stage in _STAGES],
                _report.MODEL_LABELS[model],
                colour=colour,
                format="{:.0f}",
            )
            for model, colour in ((METHOD, "blue"), (FIBRES, "red"))
        ]
        return Chart(
            f"Allowable imposed load with G_k = {self.case.permanent_load:g} kN",
            "Before the measurements, the column could carry "
            f"{_report.allowed_words(self.before)}. It can now carry "
            f"{_report.allowed_words(self.after)}.",
            Axis("Q_k,max", "kN", limits=(0, None)),
            Axis(""),
            [Rule(x=self.case.imposed_load, label="Needed", style="dotted", colour="grey"), *bars],
        )

    def charts(self) -> list[Chart]:
        return [self.fire(), self.loads()]


def update(case: SiteFindings) -> Update:
    """The allowable load before and after a Bayesian update from the measurements on site."""
    found = site.posterior_of(case)
    notices = [
        *_report.fire_notices(case),
        *_report.member_notices(case),
        *_report.material_notices(found.column, found.worst_damage),
    ]
    # A more severe fire cannot save a column that fails.
    doubt = _UNBOUNDED if found.is_unbounded and found.checks["after"].passes else ""
    return Update(
        case, found.column, found.severity, found.probabilities, found.checks, doubt, notices
    )
