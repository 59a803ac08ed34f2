"""The resistance and its variation through the fire: the paper's Figs. 2 and 3."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Result, Table, Value, figures, variables_table
from fireworkbench.charts import Axis, Band, Chart, Histogram, Line, Points
from fireworkbench.reliability import Lognormal
from fireworkbench.studies.concrete_slab import _report
from fireworkbench.studies.concrete_slab._analysis import ResistanceHistory
from fireworkbench.studies.concrete_slab._analysis_sampling import time_axis
from fireworkbench.studies.concrete_slab._case import Case, slab_variables


@dataclass(frozen=True, eq=False)
class CapacityCurve(ResistanceHistory, Result):
    """`capacity` through the fire, of which `capacity.times[index]` is the time of interest."""

    def _table(self) -> Table:
        capacity = self.capacity
        columns = {
            "Time (min)": capacity.times,
            "Bars (°C)": capacity.bar_temperature,
            "At mean values (kNm/m)": capacity.at_mean_values,
            "Mean (kNm/m)": capacity.mean,
            "Standard deviation (kNm/m)": capacity.mean * capacity.cov,
            "V_R": capacity.cov,
        }
        shown = np.isin(capacity.times, time_axis(self.case, self.case.time)[::6])
        rows = np.column_stack(list(columns.values()))[shown].tolist()
        return Table(
            "Resistance through the fire",
            tuple(columns),
            [(f"{time:.4g}", *row) for time, *row in rows],
        )

    def _values(self) -> list[Value]:
        capacity, i = self.capacity, self.index
        mean_interval, cov_interval = (
            tuple(capacity.mean_interval[:, i]),
            tuple(capacity.cov_interval[:, i]),
        )
        return [
            Value(
                "mean",
                "Mean resistance",
                capacity.mean[i],
                "kNm/m",
                interval=mean_interval,
                digits=3,
            ),
            Value(
                "cov",
                "Coefficient of variation V_R",
                capacity.cov[i],
                interval=cov_interval,
                digits=3,
            ),
            Value(
                "at_mean_values",
                "Resistance at mean values",
                capacity.at_mean_values[i],
                "kNm/m",
                digits=3,
            ),
            Value(
                "bar_temperature", "Bar temperature", capacity.bar_temperature[i], "°C", digits=3
            ),
        ]

    def _findings(self) -> Answer:
        case, capacity, i = self.case, self.capacity, self.index
        mean, cov, time = capacity.mean, capacity.cov, capacity.times[i]
        notices = _report.slab_notices(case, capacity)
        if time < case.time:
            words = (
                f"The analysis of this fire ends at {time:.4g} min, so the answer is for that time."
            )
            notices.append(Notice(words, "slab_format.analysis_ends"))
        return Answer(
            f"After {time:.4g} min, the mean resistance is {figures(mean[i], 3)} kNm/m, with V_R "
            f"= {cov[i]:.3f}. Before the fire, it was {figures(mean[0], 3)} kNm/m, with V_R = "
            f"{cov[0]:.3f}.",
            values=self._values(),
            tables=[self._table(), variables_table(slab_variables(case))],
            steps=_report.resistance_steps(case, capacity, i),
            notices=notices,
            method=_report.method(capacity),
            assumptions=_report.SLAB_ASSUMPTIONS,
            progress=capacity.samples / case.samples,
            subject=_report.slab_name(case),
            references=[_report.REFERENCE],
        )

    def _moment_axis(self) -> Axis:
        top = _report.round_up(1.3 * self.capacity.mean[0], 50)
        return Axis("Resistance M_R,fi,t", "kNm/m", limits=(0, top))

    def resistance_chart(self) -> Chart:
        """The mean resistance and its 5 to 95 % band against time: Fig. 2."""
        capacity, times, i = self.capacity, self.capacity.times, self.index
        low, high = capacity.quantile(0.05), capacity.quantile(0.95)
        return Chart(
            "Resistance",
            f"The mean resistance is {figures(capacity.mean[0], 3)} kNm/m at the start, and "
            f"{figures(capacity.mean[-1], 3)} kNm/m at {times[-1]:.4g} min.",
            _report.time_scale(times),
            self._moment_axis(),
            [
                Band(times, low, high, "90 % of the samples", colour="blue"),
                Line(times, capacity.mean, "Mean", colour="blue", pinnable=True),
                Points(times[i], capacity.mean[i], colour="black"),
            ],
        )

    def scatter_chart(self) -> Chart:
        """V_R against time: Fig. 2."""
        capacity, times, i = self.capacity, self.capacity.times, self.index
        low, high = capacity.cov_interval
        return Chart(
            "Coefficient of variation",
            f"V_R is {capacity.cov[0]:.3f} at the start. Its highest value is "
            f"{capacity.cov.max():.3f}.",
            _report.time_scale(times),
            Axis("V_R", limits=(0, _report.round_up(max(1.05 * capacity.cov.max(), 0.35), 0.4))),
            [
                Band(times, low, high, "95 % interval", colour="blue"),
                Line(times, capacity.cov, "V_R", colour="blue", pinnable=True),
                Points(times[i], capacity.cov[i], colour="black"),
            ],
        )

    def histogram_chart(self) -> Chart:
        """Histograms at the start, the time of interest and the end, with lognormals: Fig. 3."""
        capacity, last = self.capacity, self.capacity.times.size - 1
        histograms, fits = [], []
        tallest = 0.0
        colours = {self.index: "green"} | {0: "blue", last: "red"}
        for i, colour in sorted(colours.items()):
            edges, density = capacity.histogram(i)
            histograms.append(
                Histogram(edges, density, f"{capacity.times[i]:.4g} min", colour=colour)
            )
            tallest = max(tallest, float(density.max()))
            if capacity.cov[i] > 0:
                lognormal = Lognormal(capacity.mean[i], cov=capacity.cov[i])
                moments = lognormal.from_standard(np.linspace(-4, 4, 81))
                fits.append(
                    Line(moments, lognormal.pdf(moments), "Lognormal", colour="black", width=1.2)
                )
        return Chart(
            "Distribution of the resistance",
            "Histograms of the resistance at the start, at the time of interest and at the end. "
            "Each has the lognormal distribution with the same mean and V_R.",
            self._moment_axis(),
            Axis("Probability density", "m/kNm", limits=(0, _report.round_up(1.1 * tallest, 0.1))),
            [*histograms, *fits],
        )

    def temperature_chart(self) -> Chart:
        """The gas and the bars."""
        return _report.temperature_chart(self.case, self.capacity)

    def charts(self) -> list[Chart]:
        return [
            self.resistance_chart(),
            self.scatter_chart(),
            self.histogram_chart(),
            self.temperature_chart(),
        ]


def capacity_curve(case: Case, *, executor: Executor | None = None) -> Iterator[CapacityCurve]:
    """Sample the slab through its fire, and yield ever better results."""
    return CapacityCurve._estimates(case, executor)
