"""Plain Monte Carlo beside importance sampling, in words and as a chart."""

from collections.abc import Iterator
from concurrent.futures import Executor

import numpy as np

from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Result, Step, Value, beta_value, figures, pf_value
from fireworkbench.charts import Axis, Band, Chart, Line, Points
from fireworkbench.studies.rc_column import _report
from fireworkbench.studies.rc_column._analysis_sampling import TwoEstimates, two_estimates
from fireworkbench.studies.rc_column._case import PlainSampling
from fireworkbench.studies.rc_column._method import fire_notices

_ENOUGH_FAILURES = 100  # for P_f to about 10 %
_POWERS = ("10³", "10⁴", "10⁵", "10⁶", "10⁷", "10⁸", "10⁹", "10¹⁰")


class SamplingComparison(TwoEstimates, Result):
    """`history` holds the plain estimate as it grew; `plain` is the last of them."""

    def _sentence(self) -> str:
        plain, importance = self.plain, self.importance
        overlap = "overlap" if self.agree else "do not overlap"
        return (
            f"After {self.case.duration:g} min, {self.failures:,} of {plain.evaluations:,} samples "
            f"fail, so β is {plain}. Importance sampling gives {importance} from "
            f"{importance.evaluations:,} evaluations. The two 95 % intervals {overlap}."
        )

    def _findings(self) -> Answer:
        case, plain, importance = self.case, self.plain, self.importance
        notices = _report.formula_notices(case.as_published)
        if 0 < importance.pf * plain.evaluations < _ENOUGH_FAILURES and not importance.bound:
            words = (
                f"A good estimate needs about {_ENOUGH_FAILURES} failures. That would take about "
                f"{figures(_ENOUGH_FAILURES / importance.pf, 1)} samples."
            )
            notices.append(Notice(words, "rc_column.few_failures"))
        steps = [*_report.design_steps(case), *_report.rankine_steps(case)]
        if not plain.bound and plain.pf < 0.99:
            given = {"k": self.failures, "n": plain.evaluations}
            steps.append(Step("β", "−Φ⁻¹(k / n)", plain.beta, given=given, source="Section 5"))
        return Answer(
            self._sentence(),
            values=[
                beta_value("beta", "β, Monte Carlo", plain.point),
                beta_value("beta_importance", "β, importance sampling", importance.point),
                pf_value("pf", "P_f, Monte Carlo", plain.point),
                pf_value("pf_importance", "P_f, importance sampling", importance.point),
                Value("failures", "Failures", self.failures),
                Value("samples", "Samples", plain.evaluations),
            ],
            tables=[_report.table_of_variables(case)],
            steps=steps,
            notices=[*notices, *fire_notices(case)],
            method="Plain Monte Carlo on the paper's Eq. 7, with a binomial interval, beside "
            "importance sampling.",
            assumptions=_report.ASSUMPTIONS,
            progress=plain.evaluations / case.samples,
        )

    def charts(self) -> list[Chart]:
        importance, span = self.importance, (1e3, max(1e7, 3.0 * self.case.samples))
        samples = np.array([estimate.evaluations for estimate in self.history])
        beta = np.array([estimate.beta for estimate in self.history])
        middle = np.round(2 * importance.beta) / 2
        bottom = min(middle - 0.5, np.floor(2 * beta.min()) / 2)
        top = max(middle + 0.5, np.ceil(2 * beta.max()) / 2)
        counted = np.where([estimate.bound is None for estimate in self.history], beta, np.nan)
        ends = np.clip([estimate.beta_interval for estimate in self.history], bottom, top)
        bars = np.column_stack([ends, np.full(len(ends), np.nan)]).ravel()
        ticks = {10.0**n: name for n, name in enumerate(_POWERS, 3) if 10**n <= span[1]}
        return [
            Chart(
                "Plain Monte Carlo as its samples increase",
                self._sentence(),
                Axis("Samples", limits=span, log=True, ticks=ticks),
                Axis("Reliability index β", limits=(bottom, top)),
                [
                    Band(span, *np.clip(importance.beta_interval, bottom, top), colour="blue"),
                    Line(
                        span, [importance.beta] * 2, "Importance sampling", colour="blue", width=1.5
                    ),
                    Line(np.repeat(samples, 3), bars, "95 % interval", colour="orange"),
                    Points(samples, counted, "Monte Carlo", colour="black", size=6),
                ],
            )
        ]


def compare_sampling(
    case: PlainSampling, executor: Executor | None = None
) -> Iterator[SamplingComparison]:
    """Count failures in seeded blocks, and yield the comparison as the count grows."""
    for found in two_estimates(case, executor):
        yield SamplingComparison(**vars(found))
