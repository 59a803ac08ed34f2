"""Beyond the paper: the γ_R that is really needed, from light to full utilisation."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Cell, Result, Step, Table, Value, figures
from fireworkbench.charts import Axis, Band, Chart, Line, Rule
from fireworkbench.physics.columns import FireResponse
from fireworkbench.reliability import binomial_interval
from fireworkbench.studies.composite_column import _report
from fireworkbench.studies.composite_column._analysis_series import (
    UTILISATIONS,
    NeededFactor,
    factor_levels,
)
from fireworkbench.studies.composite_column._case import UTILISATION_LIMIT, UtilisationCase
from fireworkbench.studies.composite_column._method import global_safety_factor

_AXIS = Axis("Utilisation at 20 °C, u", limits=(0.3, 1.0))
_HEADINGS = (
    "u",
    "P_k (kN)",
    "t_R at mean values (min)",
    "V_tR",
    "γ_R needed",
    "95 % interval",
    "P_f with the format's γ_R",
    "Lognormal",
    "Fail before the fire",
    "Do not fail",
)


def _factor_words(level: NeededFactor) -> str:
    if level.factor is None:
        return "not known"
    return f"{level.factor:.2f}" if math.isfinite(level.factor) else "infinite"


def _achieved_pf(level: NeededFactor, factor: float) -> str | None:
    """The probability of failing before the design time that a factor gives, in words."""
    failures, count = level.failures(factor), level.sample.times.size
    if failures is None:
        return None
    if failures:
        return figures(failures / count, 2)
    return f"below {figures(binomial_interval(0, count)[1], 2)}"


@dataclass(frozen=True, eq=False)
class NeededFactors(Result):
    """One `NeededFactor` for each utilisation. They have no samples in the first estimate."""

    case: UtilisationCase
    levels: Sequence[NeededFactor]
    at_means: FireResponse

    @property
    def format_factor(self) -> float:
        """What the format gives at every utilisation."""
        return global_safety_factor(self.case.cov, self.case.pf)

    @property
    def _count(self) -> int:
        return self.levels[0].sample.times.size

    def _sentence(self) -> str:
        given = f"The format gives γ_R = {self.format_factor:.2f} at every utilisation."
        if self.case.pf * (self._count + 1) < 1:
            return (
                f"{given} At least {math.ceil(1 / self.case.pf)} samples are needed to find the "
                "true factor."
            )
        too_low = [
            f"{level.utilisation:g}"
            for level in self.levels
            if level.interval and level.interval[0] > self.format_factor
        ]
        if not too_low:
            finding = "The samples do not show that this is too low."
        elif len(too_low) == len(self.levels):
            finding = "The samples show that this is always too low."
        else:
            finding = f"The samples show that this is too low at u = {', '.join(too_low)}."
        first, last = self.levels[0], self.levels[-1]
        return (
            f"The γ_R that is needed is {_factor_words(first)} at u = {first.utilisation:g}, and "
            f"{_factor_words(last)} at u = {last.utilisation:.1f}. {given} {finding}"
        )

    def _row(self, level: NeededFactor) -> list[Cell]:
        sample, bounds = level.sample, level.interval
        time = level.mean_value_time
        return [
            f"{level.utilisation:.1f}",
            f"{self.case.load_at(level.utilisation):.0f}",
            time if math.isfinite(time) else f"over {sample.duration:g}",
            sample.moments and sample.moments[1],
            "∞" if level.factor == math.inf else level.factor,
            bounds and " to ".join(figures(bound, 3) for bound in bounds),
            _achieved_pf(level, self.format_factor),
            " or ".join(sample.verdict(level.pf)) or None,
            sample.cold,
            sample.survivors,
        ]

    def _notices(self) -> list[Notice]:
        notices, samples = [], [level.sample for level in self.levels]
        if any(sample.cold for sample in samples):
            words = (
                "Samples that fail before the fire count as t_R = 0. Where their share alone is "
                "above the target, no factor is enough, and the table shows ∞."
            )
            notices.append(Notice(words, "composite_format.cold_failures"))
        if any(sample.survivors for sample in samples):
            words = (
                f"Some samples have not failed when the analysis ends at {self.case.duration:g} "
                "min. They do not change the shortest times. A dash in the table marks a value "
                "that is unknown because of them."
            )
            notices.append(Notice(words, "composite_format.survivors"))
        enough = math.ceil(math.log(0.025) / math.log1p(-self.case.pf))
        if self.case.samples < enough:
            words = f"At this target, an upper bound on γ_R needs at least {enough} samples."
            notices.append(Notice(words, "composite_format.few_samples"))
        return [*notices, *_report.member_notices(self.case)]

    def _findings(self) -> Answer:
        case, steps = self.case, []
        for level in self.levels:
            if level.factor is not None and math.isfinite(level.factor):
                given = {"t_m": level.mean_value_time, "t_P": level.sample.quantile(case.pf) or 0}
                source = f"At u = {level.utilisation:g}: t_m is at mean values, and t_P is sampled"
                steps.append(Step("γ_R", "t_m / t_P", level.factor, given=given, source=source))
        needed = [
            Value(
                f"needed_at_{round(100 * level.utilisation)}",
                f"γ_R needed at u = {level.utilisation:.1f}",
                level.factor,
                interval=level.interval,
                digits=3,
            )
            for level in self.levels
            if level.utilisation in (0.3, UTILISATION_LIMIT, 1.0)
        ]
        rows = [self._row(level) for level in self.levels] if self._count else []
        return Answer(
            self._sentence(),
            values=[Value("format_factor", "γ_R of the format", self.format_factor), *needed],
            tables=[Table("At each utilisation", _HEADINGS, rows)] if rows else [],
            steps=steps,
            notices=self._notices(),
            method=f"Monte Carlo simulation with {self._count} nonlinear analyses at each "
            f"utilisation, and seed {case.seed}. The time at the target and its interval come "
            "from the sorted samples, so no distribution is assumed. All utilisations use the "
            "same random numbers, so their sampling errors are alike.",
            assumptions=[_report.VERDICT_RULE, *_report.model_assumptions(self.at_means)],
            progress=self._count / case.samples,
            references=[_report.REFERENCE],
        )

    def factor_chart(self) -> Chart:
        """The factor needed against utilisation, beside the format's."""
        factors = np.array([level.factor for level in self.levels], dtype=float)
        low, high = np.array([level.interval or (np.nan, np.nan) for level in self.levels]).T
        top = math.ceil(1.1 * max(2.5, self.format_factor, *factors[np.isfinite(factors)]))
        return Chart(
            "The safety factor that is really needed",
            self._sentence(),
            _AXIS,
            Axis("Safety factor γ_R", limits=(0 if (factors < 1).any() else 1, top)),
            [
                # An unbounded interval runs off the top of the chart.
                Band(UTILISATIONS, low, np.minimum(high, 10 * top), "95 % interval", colour="blue"),
                Line(UTILISATIONS, factors, "Needed", colour="blue", markers=True, pinnable=True),
                Rule(y=self.format_factor, label="The format", colour="red"),
                Rule(x=UTILISATION_LIMIT, text="The paper's limit", style="dotted", colour="grey"),
            ],
        )

    def time_chart(self) -> Chart:
        """The times behind the factor."""
        means = np.array([level.mean_value_time for level in self.levels])
        true = np.array([level.sample.quantile(level.pf) for level in self.levels], dtype=float)
        design = means / self.format_factor
        known = np.isfinite(design) & ~np.isnan(true)
        finding = "No simulated time is known."
        if known.any():
            finding = f"That is so at {(design > true)[known].sum()} of {known.sum()} utilisations."
        return Chart(
            "The design time and the simulated time",
            "The format is unsafe where its design time lies above the simulated time at the "
            f"target probability. {finding}",
            _AXIS,
            Axis("Time", "min", limits=(0, self.case.duration)),
            [
                Line(UTILISATIONS, means, "At mean values", colour="black"),
                Line(UTILISATIONS, design, "t_Rd of the format", colour="red", style="dashed"),
                Line(UTILISATIONS, true, "Simulated, at P_f", colour="blue", markers=True),
            ],
        )

    def charts(self) -> list[Chart]:
        return [self.factor_chart(), self.time_chart()]


def needed_factors(
    case: UtilisationCase, executor: Executor | None = None
) -> Iterator[NeededFactors]:
    """Ever better estimates of the γ_R that each utilisation needs."""
    for levels, at_means in factor_levels(case, executor):
        yield NeededFactors(case, levels, at_means)
