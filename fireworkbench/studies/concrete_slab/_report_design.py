"""γ_R through the fire, and the check that follows: the paper's Table 3 and Figs. 4 to 6."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Result, Table, Value, Verdict, figures, variables_table
from fireworkbench.assessment import target_reliability
from fireworkbench.charts import Axis, Chart, Line, Points, Rule
from fireworkbench.studies import _building
from fireworkbench.studies.concrete_slab import _report
from fireworkbench.studies.concrete_slab._analysis import DesignHistory, cold_design_limit
from fireworkbench.studies.concrete_slab._analysis_sampling import moment_capacity, time_axis
from fireworkbench.studies.concrete_slab._case import Design, SlabInFire, slab_variables

_TARGETS = (1, 2, 3, 4)


def _other_target(x: Array, y: Array, text: str) -> Line:
    return Line(x, y, "β_t,fi = 1, 2, 3, 4", colour="grey", width=0.9, text=text)


def _cold_notices(case: Design) -> list[Notice]:
    limit = cold_design_limit(case)
    if case.ambient_moment <= limit:
        return []
    words = (
        "The slab is too weak at 20 °C. With f_yk two standard deviations below the mean, its "
        f"design resistance is at most {figures(limit, 3)} kNm/m, and the design moment is "
        f"{case.ambient_moment:g} kNm/m. Add reinforcement, or make the slab thicker."
    )
    return [Notice(words, "slab_format.fails_cold", "withhold")]


@dataclass(frozen=True, eq=False)
class SlabCheck(DesignHistory, Result):
    """The format through the fire. `capacity.times[index]` must be survived. Moments are kNm/m.

    For a building whose target needs no fire resistance, the curves are those of a target of 0.
    """

    def _conclusion(self) -> tuple[Verdict, str]:
        case, times, time = self.case, self.capacity.times, self.resistance_time
        if not case.needs_resistance:
            return "pass", _building.no_resistance_sentence(case)
        words = (
            f"With γ_R = {self.resistance_factor[self._governing]:.3f}, the design resistance is "
            f"at least {figures(self.design_moment[self.index], 3)} kNm/m "
            f"{_report.period(case, times)}. The design moment in fire is "
            f"{figures(case.fire_moment, 3)} kNm/m."
        )
        if time == 0:
            words += " The resistance is too low even before the fire."
        elif time is not None and case.standard_fire:
            words += f" The fire resistance time is {np.floor(time):.0f} min."
        elif time is not None:
            words += f" The resistance is too low after {np.floor(time):.0f} min."
        elif case.standard_fire:
            words += f" The fire resistance time is more than {times[-1]:g} min."
        words += f" {_report.materials_sentence(case)}"
        low, high = self._bounds[:, self.index]
        if high < case.fire_moment:
            return "fail", words
        if low < case.fire_moment:
            return "withheld", f"{words} The two moments are too close to decide. Use more samples."
        return "pass", words

    def _values(self) -> list[Value]:
        case, capacity, i = self.case, self.capacity, self._governing
        low, high = self._bounds[:, self.index]
        least, most = sorted(self._factor(capacity.cov_interval[:, i]))
        early, late = map(self._failure_time, self._bounds)
        times = None if early is None or late is None else (early, late)
        of_format = [
            Value(
                "gamma", "Resistance factor γ_R", self.resistance_factor[i], interval=(least, most)
            ),
            Value(
                "design_moment",
                "Design resistance M_Rd,fi,t",
                self.design_moment[i],
                "kNm/m",
                interval=(low, high),
                digits=3,
            ),
            Value(
                "resistance_time",
                "Fire resistance time",
                self.resistance_time,
                "min",
                interval=times,
            ),
        ]
        if not case.needs_resistance:
            of_format = [replace(value, value=None, interval=None) for value in of_format]
        return [
            *_building.target_values(case)[1:],
            Value(
                "cov",
                "Coefficient of variation V_R",
                capacity.cov[i],
                interval=tuple(capacity.cov_interval[:, i]),
                digits=3,
            ),
            *of_format,
            Value("fire_moment", "Design moment M_Ed,fi", case.fire_moment, "kNm/m", digits=3),
        ]

    def factor_table(self) -> Table:
        """γ_R of this slab and fire for the five buildings of Table 1: Table 3."""
        times = self.capacity.times
        shown = np.isin(times, time_axis(self.case, self.case.required_time)[::6])
        rows = []
        for use in _building.USES.values():
            beta = target_reliability(use.p_fire, use.consequence_class)
            rows.append((use.label, *self._factor(self.capacity.cov[shown], beta).tolist()))
        headings = ("Building", *(f"{time:.4g} min" for time in times[shown]))
        return Table("γ_R for the paper's five buildings", headings, rows)

    def _findings(self) -> Answer:
        case, capacity, i = self.case, self.capacity, self._governing
        verdict, sentence = self._conclusion()
        steps = _building.target_steps(case) + _report.resistance_steps(case, capacity, i)
        notices = [
            *_cold_notices(case),
            *_building.target_notices(case),
            *_report.slab_notices(case, capacity),
        ]
        if case.needs_resistance:
            steps += _report.check_steps(
                case, capacity.at_mean_values[i], capacity.cov[i], case.target_beta
            )
            notices += _report.format_notices(capacity.cov[i], case.target_beta)
        return Answer(
            sentence,
            verdict=verdict,
            values=self._values(),
            tables=[self.factor_table(), variables_table(slab_variables(case))],
            steps=steps,
            notices=notices,
            method=f"{_report.method(capacity)} The fire resistance time is interpolated between "
            f"times that are {np.diff(capacity.times).max():.3g} min apart.",
            assumptions=[
                *_building.target_assumptions(case),
                *_report.FORMAT_ASSUMPTIONS,
                *_report.SLAB_ASSUMPTIONS,
            ],
            progress=capacity.samples / case.samples,
            subject=_report.slab_name(case),
            summary=("design_moment", "fire_moment", "resistance_time"),
            references=[_report.REFERENCE],
        )

    def _yours(self, x: Array, y: Array) -> list[Line | Points]:
        if not self.case.needs_resistance:
            return []
        return [
            Line(x, y, "Your target", colour="blue", width=2.8, pinnable=True),
            Points(x[self.index], y[self.index], colour="black"),
        ]

    def _factor_axis(self) -> Axis:
        factor = self.resistance_factor
        top = max(2.5, float(np.ceil(factor.max())))
        return Axis("Resistance factor γ_R", limits=(1 if factor.min() >= 1 else 0, top))

    def moment_chart(self) -> Chart:
        """M_Rd,fi,t against time, for this target and others: Fig. 6."""
        case, capacity, times = self.case, self.capacity, self.capacity.times
        highest = max(capacity.at_mean_values[0], self.design_moment[0], case.fire_moment)
        return Chart(
            "Design resistance",
            f"The design resistance is {figures(self.design_moment[0], 3)} kNm/m at the start, "
            f"and {figures(self.design_moment[-1], 3)} kNm/m at {times[-1]:.4g} min. The design "
            f"moment in fire is {figures(case.fire_moment, 3)} kNm/m.",
            _report.time_scale(times),
            Axis("M_Rd,fi,t", "kNm/m", limits=(0, _report.round_up(1.05 * highest, 50))),
            [
                *(_other_target(times, self._design(capacity.cov, beta), "") for beta in _TARGETS),
                Line(times, capacity.at_mean_values, "μ_R", colour="green", style="dashdot"),
                Rule(y=case.fire_moment, label="M_Ed,fi", colour="red"),
                *self._yours(times, self.design_moment),
            ],
        )

    def factor_chart(self) -> Chart:
        """γ_R against time, for this target and others: Fig. 4."""
        times, cov, factor = self.capacity.times, self.capacity.cov, self.resistance_factor
        return Chart(
            "γ_R against time",
            f"γ_R is {factor[0]:.2f} at the start, and {factor[-1]:.2f} at {times[-1]:.4g} min.",
            _report.time_scale(times),
            self._factor_axis(),
            [
                *(_other_target(times, self._factor(cov, beta), f"{beta}") for beta in _TARGETS),
                *self._yours(times, factor),
            ],
        )

    def bar_temperature_chart(self) -> Chart:
        """γ_R against the bars' temperature, beside the paper's slab in ISO 834: Fig. 5."""
        bars, cov, factor = self.capacity.bar_temperature, self.capacity.cov, self.resistance_factor
        example = SlabInFire()
        paper = moment_capacity(example, time_axis(example))
        papers_factor = self._factor(paper.cov)
        return Chart(
            "γ_R against the bar temperature",
            f"γ_R is {factor[0]:.2f} with the bars at {bars[0]:.0f} °C, and {factor[-1]:.2f} at "
            f"{bars[-1]:.0f} °C. The curve of the paper's slab in the standard fire is drawn too.",
            Axis("Bar temperature", "°C", limits=(0, _report.round_up(max(bars[-1], 700), 800))),
            self._factor_axis(),
            [
                *(_other_target(bars, self._factor(cov, beta), f"{beta}") for beta in _TARGETS),
                *self._yours(bars, factor),
                Line(
                    paper.bar_temperature,
                    papers_factor,
                    "The paper's slab",
                    colour="orange",
                    style="dashed",
                ),
            ],
        )

    def temperature_chart(self) -> Chart:
        """The gas and the bars."""
        return _report.temperature_chart(self.case, self.capacity)

    def charts(self) -> list[Chart]:
        return [
            self.moment_chart(),
            self.factor_chart(),
            self.bar_temperature_chart(),
            self.temperature_chart(),
        ]


def check_slab(case: Design, *, executor: Executor | None = None) -> Iterator[SlabCheck]:
    """Apply the safety format to a slab through its fire, and yield ever better results."""
    return SlabCheck._estimates(case, executor)
