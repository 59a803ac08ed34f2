"""Whether the 500 °C method reaches its target: the paper's Figs. 3 and 4."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from fireworkbench._notice import Notice, of_weight
from fireworkbench.answers import (
    Answer,
    Result,
    Step,
    Table,
    Value,
    Verdict,
    final,
    hundredths,
    variables_table,
)
from fireworkbench.charts import Axis, Band, Chart, Histogram, Layer, Line, Rule
from fireworkbench.reliability import Z95, BetaPoint, Lognormal
from fireworkbench.studies.post_fire_column import _report
from fireworkbench.studies.post_fire_column._analysis import includes_cooling
from fireworkbench.studies.post_fire_column._analysis_fibres import (
    MODEL_COV,
    with_model_uncertainty,
)
from fireworkbench.studies.post_fire_column._analysis_verification import (
    LOAD_RATIOS,
    AchievedBeta,
    CapacitySample,
)
from fireworkbench.studies.post_fire_column._case import Verification, basic_variables
from fireworkbench.studies.post_fire_column._method_diagram import BETA_RANGE

_COLOURS = ("blue", "green", "orange", "red", "purple", "sky")
_CONCLUSIONS = {
    "pass": "The method is on the safe side.",
    "fail": "The method misses the target for some load ratios.",
    "withheld": "The lowest β is too close to the target to decide. Use more samples.",
}


@dataclass(frozen=True, eq=False)
class Performance(AchievedBeta, Result):
    """The β, by the fibre model, under the loads that the 500 °C method allows."""

    def _conclusion(self) -> tuple[Verdict, str]:
        if reasons := of_weight(_report.fire_notices(self.case), "withhold"):
            return "withheld", reasons[0]
        verdict = BetaPoint(self.beta.min(), self.interval).against(self.case.beta)
        return verdict, _CONCLUSIONS[verdict]

    def _notices(self) -> list[str]:
        notices = []
        if self.beta.min() <= BETA_RANGE[0] or self.beta.max() >= BETA_RANGE[1]:
            words = "β is computed only from −5 to 7. Read those two values as bounds."
            notices.append(Notice(words, "post_fire.beta_range"))
        if not includes_cooling(self.case):
            words = "Both models stop at the end of heating, as the paper seems to do."
            notices.append(Notice(words, "post_fire.no_cooling"))
        if len(self._fires) > 1:
            words = "Each duration is checked on its own, so its probability has no effect here."
            notices.append(Notice(words, "post_fire.probabilities_unused"))
        return [
            *notices,
            *_report.resistance_notices(self._resistance),
            *_report.cooling_loss_notices(self.case),
        ]

    def _steps(self, worst: CapacitySample) -> list[Step]:
        mean, cov = with_model_uncertainty(worst.mean, worst.cov)
        given = {"μ_N": worst.mean, "V_N": worst.cov, "V_K": MODEL_COV}
        analyses = (
            f"mean of {worst.capacities.size} analyses, {_report.fire_name(worst.scenario.fire)}"
        )
        lowest = "the lowest for χ from 0 to 0.8, by numerical integration"
        return [
            Step("μ_N", analyses, worst.mean, "kN"),
            Step("V_N", "their coefficient of variation", worst.cov),
            Step(
                "μ_R",
                "μ_N × (1 + V_K²)",
                mean,
                "kN",
                given=given,
                source=f"{_report.PAPER}, Section 3",
            ),
            Step("V_R", "√((1 + V_N²) × (1 + V_K²)² − 1)", float(cov), given=given),
            Step("β", lowest, self.beta.min(), source="Eq. 1"),
        ]

    def _findings(self) -> Answer:
        case, beta = self.case, self.beta
        verdict, words = self._conclusion()
        worst = min(self._fires, key=lambda fire: fire.beta.min())
        done = worst.capacities.size
        return Answer(
            "Under the loads that the 500 °C method allows, the fibre model gives β from "
            f"{hundredths(beta.min())} to {hundredths(beta.max())}. The target is {case.beta:g}. "
            f"{words}",
            verdict=verdict,
            values=[
                Value("lowest_beta", "Lowest β", beta.min(), interval=self.interval, digits=3),
                Value(
                    "unfitted_beta",
                    "Lowest β without the lognormal fit",
                    worst.unfitted_beta,
                    digits=3,
                ),
                Value(
                    "mean_capacity",
                    "Mean resistance N_R,res",
                    worst.mean,
                    "kN",
                    interval=worst.mean_interval,
                ),
                Value("samples", "Samples", done),
            ],
            tables=[self._table(), variables_table(basic_variables(case))],
            steps=self._steps(worst),
            notices=self._notices(),
            method=f"Monte Carlo simulation of the fibre model, with seed {case.seed}. A "
            "lognormal distribution is fitted to the samples.",
            assumptions=[_report.HEAT_MODEL, _report.FIBRE_MODEL, _report.LOAD_MODEL],
            progress=done / case.samples,
            subject=_report.column_name(case),
            references=[_report.REFERENCE],
        )

    def _table(self) -> Table:
        headings = (
            "Fire",
            "Mean (kN)",
            "Coefficient of variation",
            "Mean divided by Eq. 3",
            "Skewness of the logarithm",
            "Lowest β",
        )
        rows = [
            (
                _report.fire_name(fire.scenario.fire),
                fire.mean,
                fire.cov,
                fire.mean / fire.scenario.moments.nominal,
                hundredths(fire.skewness),
                fire.beta.min(),
            )
            for fire in self._fires
        ]
        error = Z95 * math.sqrt(6 / self._fires[0].capacities.size)
        note = (
            "For a true lognormal, 95 % of samples of this size have a skewness within "
            f"±{error:.2f}."
        )
        return Table("Resistance N_R,res by the fibre model", headings, rows, note=note)

    def _series(self) -> Iterator[tuple[CapacitySample, str, str]]:
        for fire, colour in zip(self._fires, cycle(_COLOURS)):
            yield fire, _report.fire_name(fire.scenario.fire), colour

    def histogram(self) -> Chart:
        """N_R,res with its lognormal fit, as in Fig. 3."""
        layers: list[Layer] = []
        for fire, name, colour in self._series():
            heights, edges = np.histogram(fire.capacities, 28, density=True)
            loads = np.linspace(edges[0], edges[-1], 80)
            fit = Lognormal(fire.mean, cov=max(fire.cov, 1e-9)).pdf(loads)
            layers.append(Histogram(edges, 1000 * heights, name, colour=colour))
            layers.append(Line(loads, 1000 * fit, "Lognormal", colour="black", width=1.2))
        means = " ".join(
            f"{name}: the mean is {fire.mean:.0f} kN." for fire, name, _ in self._series()
        )
        return Chart(
            "Resistance after the fire, by the fibre model",
            f"A histogram for each fire, with its lognormal fit. {means}",
            Axis("Resistance N_R,res", "kN"),
            Axis("Probability density", "per 1000 kN", limits=(0, None)),
            layers,
        )

    def achieved(self) -> Chart:
        """The β achieved against the load ratio, as in Fig. 4."""
        layers: list[Layer] = []
        for fire, name, colour in self._series():
            low, high = fire.beta - fire.half_width, fire.beta + fire.half_width
            layers.append(Band(LOAD_RATIOS, low, high, colour=colour))
            layers.append(Line(LOAD_RATIOS, fire.beta, name, colour=colour, pinnable=True))
        target, beta = self.case.beta, self.beta
        bottom = math.floor(2 * min(target - 0.8, beta.min() - 0.1)) / 2
        top = math.ceil(2 * max(target + 0.8, beta.max() + 0.1)) / 2
        return Chart(
            "β under the loads that the method allows",
            f"β lies between {hundredths(beta.min())} and {hundredths(beta.max())}. The target is "
            f"{target:g}.",
            Axis("Load ratio χ", limits=(0, 0.8)),
            Axis("Reliability index β", limits=(bottom, top)),
            [*layers, Rule(y=target, label="Target")],
        )

    def charts(self) -> list[Chart]:
        return [self.histogram(), self.achieved()]


def verifying(case: Verification, executor: Executor | None = None) -> Iterator[Performance]:
    """Ever better estimates of `verify`."""
    return Performance._estimates(case, executor)


def verify(
    case: Verification,
    *,
    samples: int | None = None,
    seed: int | None = None,
    executor: Executor | None = None,
) -> Performance:
    """Check the 500 °C method against the fibre model. `samples` and `seed` replace the case's."""
    given = {"samples": samples, "seed": seed}
    changes = {name: value for name, value in given.items() if value is not None}
    return final(verifying(case.replace(**changes), executor))
