"""The distribution of the fire resistance time: the paper's Fig. 2."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Result, Step, Value, figures, variables_table
from fireworkbench.charts import Axis, Chart, Rule
from fireworkbench.reliability import Lognormal
from fireworkbench.studies.composite_column import _report
from fireworkbench.studies.composite_column._analysis_sampling import Sample, TimeDistribution
from fireworkbench.studies.composite_column._case import Case
from fireworkbench.studies.composite_column._method import log_deviation
from fireworkbench.studies.composite_column._report_plots import Curve, density_chart, tail_chart

_TIME = "Fire resistance time t_R"
_LOGNORMALITY = {
    "ok": "adequate",
    "C": "conservative",
    "NC": "not conservative",
    "OFF": "unsuitable",
}
_AGAINST_TARGET = {
    True: "That meets the target of {:g}.",
    False: "That is above the target of {:g}.",
    None: "More samples are needed to compare that with the target of {:g}.",
}


def _sample_notices(sample: Sample) -> list[Notice]:
    """What was done with the samples that have no ordinary failure time."""
    count, notices = sample.times.size, []
    if sample.cold:
        words = (
            f"{sample.cold} of the {count} samples fail as they are loaded, before the fire. They "
            "count as t_R = 0 in every result. No lognormal distribution can describe them."
        )
        notices.append(Notice(words, "composite_format.cold_failures"))
    if sample.survivors:
        effect = "The mean and V_tR count them as failing at that time, and so are a little low."
        if sample.moments is None:
            effect = "That is too many for a mean, a V_tR or a lognormal fit."
        words = (
            f"{sample.survivors} of the {count} samples have not failed when the analysis ends at "
            f"{sample.duration:g} min. {effect} The shortest times are not affected. To see them "
            "fail, end the analysis later."
        )
        notices.append(Notice(words, "composite_format.survivors"))
    return notices


@dataclass(frozen=True, eq=False)
class ResistanceDistribution(TimeDistribution, Result):
    """A `sample` of t_R, the analysis at mean values, and ME-MDRM where it has an answer."""

    def _sentence(self) -> str:
        case, count = self.case, self.sample.times.size
        low, high = (figures(bound, 2) for bound in self.pf_interval)
        pf = f"between {low} and {high}" if self.failures else f"below {high}"
        if self.pf_interval[0] > 0.95:
            pf = "above 0.95"
        sentences = [
            f"Of {count} columns, {self.failures or 'none'} fail before {case.required_time:g} "
            f"min, so P_f is {pf}.",
            _AGAINST_TARGET[self.passes].format(case.pf),
        ]
        if moments := self.sample.moments:
            sentences.append(
                f"The mean time is {moments[0]:.1f} min, with V_tR = {moments[1]:.3f}."
            )
        if verdicts := self.sample.verdict(case.pf):
            verb = "is" if len(verdicts) == 1 else "seems"
            sentences.append(
                f"At the target, the lognormal distribution {verb} {_LOGNORMALITY[verdicts[0]]}."
            )
        return " ".join([*sentences, _report.inputs_sentence(case)])

    def _values(self) -> list[Value]:
        case, sample, entropy = self.case, self.sample, self.entropy
        mean, cov = sample.moments or (None, None)
        mean_interval, cov_interval = sample.moment_intervals or (None, None)
        share = self.failures / sample.times.size if self.failures else None

        def time(
            key: str, label: str, value: float | None, interval: tuple[float, float] | None = None
        ) -> Value:
            if value is not None and np.isinf(value):
                return Value(key, label, f"over {case.duration:g}", "min")
            return Value(key, label, value, "min", interval=interval)

        return [
            Value("mean", "Mean t_R", mean, "min", interval=mean_interval),
            Value("cov", "V_tR", cov, interval=cov_interval, digits=3),
            time("mean_value_time", "t_R at mean values", self.at_means.failure_time),
            Value("pf", "P_f at the required time", share, interval=self.pf_interval, digits=2),
            time(
                "quantile",
                "Time at the target, sampled",
                sample.quantile(case.pf),
                sample.interval(case.pf),
            ),
            time(
                "lognormal_quantile",
                "Time at the target, lognormal",
                sample.lognormal_quantile(case.pf),
            ),
            time(
                "entropy_quantile",
                "Time at the target, ME-MDRM",
                entropy.ppf(case.pf) if entropy else None,
            ),
            Value("entropy_cov", "V_tR by ME-MDRM", entropy.cov if entropy else None, digits=3),
            Value("cold_failures", "Fail before the fire", sample.cold),
            Value("survivors", "Do not fail", sample.survivors),
        ]

    def _steps(self) -> list[Step]:
        count, steps = self.sample.times.size, _report.load_steps(self.case)
        given = {"k": self.failures, "n": count}
        steps.append(Step("P_f", "k / n", self.failures / count, given=given, source="Simulation"))
        if (moments := self.sample.moments) and moments[1] < 10:
            sigma = float(log_deviation(moments[1]))
            known = {"μ_tR": moments[0], "V_tR": moments[1], "σ": sigma, "P_t": self.case.pf}
            time = self.sample.lognormal_quantile(self.case.pf) or 0.0
            formula = "μ_tR × exp(Φ⁻¹(P_t) × σ − σ²/2)"
            steps += [
                Step("μ_tR", "the mean of the sample", moments[0], "min"),
                Step("σ", "√(ln(1 + V_tR²))", sigma, given=known, source="Eq. 2"),
                Step("t_LN", formula, time, "min", given=known, source="Eq. 5, sign corrected"),
            ]
        return steps

    def _findings(self) -> Answer:
        case, sample = self.case, self.sample
        notices = [*_report.cold_notices(case), *_sample_notices(sample)]
        if self.entropy is None:
            notices.append(_report.NO_ENTROPY)
        return Answer(
            self._sentence(),
            verdict=_report.verdict_of(self.passes),
            values=self._values(),
            tables=[variables_table(case._rows())],
            steps=self._steps(),
            notices=[*notices, *_report.member_notices(case)],
            method=f"Monte Carlo simulation with {sample.times.size} nonlinear fibre analyses and "
            f"seed {case.seed}. The verdict and the sampled time assume no distribution. The "
            "lognormal distribution has the mean and V_tR of the sample. ME-MDRM uses four "
            "analyses for each variable and one more, and it has no estimate of its error.",
            assumptions=[_report.VERDICT_RULE, *_report.model_assumptions(self.at_means)],
            progress=sample.times.size / case.samples,
            subject=case._column().name,
            summary=("pf", "quantile"),
            references=[_report.REFERENCE],
        )

    @property
    def _last_minute(self) -> float:
        """The end of the time axis, in steps so coarse that it seldom moves."""
        latest = max(min(self.sample.times.max(), self.case.duration), self.case.required_time)
        return next(end for end in (60, 150, 300, 600) if latest <= end)

    def _curves(self) -> list[Curve]:
        curves = []
        if (moments := self.sample.moments) and moments[1] > 1e-6:
            curves.append(Curve("Lognormal", Lognormal(moments[0], cov=moments[1]), "blue"))
        if self.entropy is not None:
            curves.append(Curve("ME-MDRM", self.entropy, "red", "dashed"))
        return curves

    def histogram(self) -> Chart:
        """The sample with the lognormal and ME-MDRM densities, as Fig. 2a."""
        return density_chart(
            self.sample.times,
            self._curves(),
            Axis(_TIME, "min", limits=(0, self._last_minute)),
            Rule(x=self.case.required_time, text="t_E", style="dotted"),
            f"A histogram of t_R. Of {self.sample.times.size} samples, {self.failures} lie to the "
            "left of the required time.",
        )

    def tail_plot(self) -> Chart:
        """The same on lognormal probability paper, as Fig. 2b."""
        return tail_chart(
            self.sample.times,
            self._curves(),
            Axis(_TIME, "min", log=True),
            self.case.pf,
            "The sorted samples, on axes that make a lognormal distribution a straight line. Any "
            "sample to the left of that line fails earlier than the lognormal predicts.",
        )

    def charts(self) -> list[Chart]:
        return [self.histogram(), self.tail_plot()]


def resistance_distribution(
    case: Case, executor: Executor | None = None
) -> Iterator[ResistanceDistribution]:
    """Ever better estimates of the distribution of t_R, up to the samples of the case."""
    return ResistanceDistribution._estimates(case, executor)
