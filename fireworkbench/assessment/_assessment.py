"""The result of `assess`, and its words."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from scipy.special import ndtr

from fireworkbench._notation import figures
from fireworkbench._notice import Notice, of_weight
from fireworkbench.answers import (
    Answer,
    NoteSection,
    Result,
    Step,
    Table,
    Value,
    Verdict,
    alpha_chart,
    beta_clause,
    beta_value,
    hundredths,
    pf_value,
    variables_table,
)
from fireworkbench.assessment import _charts
from fireworkbench.assessment._beta_curve import Estimate
from fireworkbench.assessment._compartment import Compartment, target_steps
from fireworkbench.assessment._estimates import beta_or_bound
from fireworkbench.assessment._references import references
from fireworkbench.assessment._room_drawing import room_chart
from fireworkbench.assessment._scenario import Scenario
from fireworkbench.assessment._target import no_resistance_sentence
from fireworkbench.charts import Chart
from fireworkbench.members import CodeCheck
from fireworkbench.reliability import BetaCurve, BetaPoint, RandomVariable

_MOST_BARS = 7
_WHY_THEY_DIFFER = (
    "The two can differ, because that check uses one fire and fixed values, while β counts how "
    "much the fire, the loads and the member may vary."
)


@dataclass(frozen=True, eq=False)
class Assessment(Result):
    """The reliability of a member in a fire, beside the Eurocode's checks.

    `target` is the β to reach: None if there is none, and −inf if the fire is so rare that no
    resistance is needed. `code_check` is the check in fire and `cold_check` that at 20 °C. Both are
    None in a first estimate, which gives no verdict.
    """

    _scenario: Scenario
    _estimate: Estimate
    target: float | None
    _room: Compartment | None = None  # if the target is that of a room
    code_check: CodeCheck | None = None
    cold_check: CodeCheck | None = None
    notices: Sequence[Notice] = ()

    @property
    def curve(self) -> BetaCurve:
        """β against time, for failure at or before each time."""
        return self._estimate.curve

    @property
    def point(self) -> BetaPoint:
        """β where the target applies: at the required time, or once all is cold."""
        return self.curve.points[self._scenario.checked]

    @property
    def beta(self) -> float:
        """The reliability index, given the fire.

        Where failure or survival is too rare to estimate, this is the known end of `interval`.
        """
        return beta_or_bound(self.point)

    @property
    def pf(self) -> float:
        """The probability of failure given the fire, Φ(−β)."""
        return float(ndtr(-self.beta))

    @property
    def interval(self) -> tuple[float, float]:
        """The 95 % bounds of β. They cover the error of sampling, and not that of the models."""
        return self.point.interval

    @property
    def alpha(self) -> dict[str, float]:
        """Each random variable's part in failure. The squares sum to 1.

        α is positive for a variable that is high when the member fails.
        """
        return dict(self._estimate.alpha)

    @property
    def variables(self) -> Mapping[str, RandomVariable]:
        """The variables as used, by name. Each has its `distribution` and its `source`."""
        return dict(self._scenario.rows)

    @property
    def _has_target(self) -> bool:
        return self.target is not None and math.isfinite(self.target)

    @property
    def verdict(self) -> Verdict | None:
        """ "pass", "fail" or "withheld". It is None if there is no target to meet.

        A pass needs the whole interval above the target, and no notice that withholds it.
        """
        if self.code_check is None:
            return None
        reasons = of_weight(self.notices, "withhold")
        if self.target is None or not self._has_target:
            return "withheld" if reasons else None
        verdict = self.point.against(self.target)
        if any(reason.code == "fire_load.not_stated" for reason in reasons):
            return "withheld"
        return "withheld" if verdict == "pass" and reasons else verdict

    def __repr__(self) -> str:
        return f"<Assessment: {self._beta_words()}, verdict {self.verdict}>"

    def _beta_words(self) -> str:
        """Such as "β = 2.10 ± 0.02 through burnout"."""
        time = self._scenario.time
        period = "through burnout" if time is None else f"at {time:.4g} min"
        return f"{beta_clause(self.point)} {period}"

    def _target_sentence(self) -> str:
        finding = f"The {self._scenario.member.name} has {self._beta_words()}"
        if self.target is None:
            return f"{finding}. No target was given."
        if not self._has_target:
            if self._room is None:
                return f"{finding}. The target needs no fire resistance."
            rare = no_resistance_sentence(self._room.p_fire, self._room.reliability_class)
            return f"{rare} {finding}."
        target = f"the target of {hundredths(self.target)}"
        against = self.point.against(self.target)
        if against == "withheld":
            return f"{finding}. That is too close to {target} to decide. Use more samples."
        if self.verdict == "withheld":
            return f"{finding}, which is {'above' if against == 'pass' else 'below'} {target}."
        return f"{finding}, and {'meets' if against == 'pass' else 'does not meet'} {target}."

    def _withholding_sentence(self) -> str:
        reasons = of_weight(self.notices, "withhold")
        return f"No pass is given. {reasons[0]}" if reasons and self.verdict == "withheld" else ""

    def _check_sentence(self) -> str:
        if self.code_check is None:
            return ""
        utilisation = self.code_check.utilisation
        finding = "finds no resistance left"
        if math.isfinite(utilisation):
            finding = f"gives a utilisation of {utilisation:.2f}"
        return f"The Eurocode check {finding}. {_WHY_THEY_DIFFER}"

    def _values(self) -> list[Value]:
        values = [beta_value("beta", "β", self.point)]
        if self.target is not None:
            target = self.target if self._has_target else None
            values.append(Value("target_beta", "Target β_t,fi", target, digits=3))
        values.append(pf_value("pf", "P_f, given a fire", self.point))
        for key, label, check in (
            ("utilisation", "Utilisation in fire (Eurocode)", self.code_check),
            ("cold_utilisation", "Utilisation at 20 °C", self.cold_check),
        ):
            finite = check is not None and math.isfinite(check.utilisation)
            values.append(
                Value(key, label, check.utilisation if check and finite else None, digits=3)
            )
        ranked = self._ranked()
        governing = self._scenario.rows[ranked[0]].label if ranked else None
        return [
            *values,
            beta_value("beta_cold", "β as the fire starts", self.curve.points[0]),
            Value("governing", "Governing variable", governing),
        ]

    def _ranked(self) -> list[str]:
        alpha = self._estimate.alpha
        return sorted(alpha, key=lambda name: -abs(alpha[name]))

    def _reliability_steps(self) -> list[Step]:
        steps = [] if self._room is None else target_steps(self._room)
        beta, pf = self.point.beta, self.point.pf
        if beta is None or pf is None:
            return steps
        given = {"P_f": pf} if abs(beta) > 1e-3 and pf < 0.99 else {}
        return [
            *steps,
            Step("P_f", "The probability that K_R R falls below K_E (G + Q)", pf),
            Step("β", "−Φ⁻¹(P_f)", beta, given=given),
        ]

    def _method(self) -> str:
        estimate = self._estimate
        if self.code_check is None:
            return "A small importance sample. The full calculation is still running."
        loads = "The loads and the model factors are integrated by quadrature."
        if not self._scenario.names:
            return f"{loads} Nothing else is random, so there is no sampling."
        sampling = (
            f"Adaptive importance sampling of the resistance, with {estimate.samples} samples."
        )
        if estimate.analyses < estimate.samples:
            sampling += (
                f" A response surface gives their resistance, and {estimate.analyses} full "
                "analyses correct it."
            )
        return f"{sampling} {loads} The interval covers sampling, and not the models' errors."

    @cached_property
    def _beta_chart(self) -> Chart:
        return _charts.reliability_chart(self._scenario, self.curve, self.target)

    @cached_property
    def _alpha_chart(self) -> Chart:
        names = self._ranked()[:_MOST_BARS]
        labels = {name: self._scenario.rows[name].label for name in names}
        return alpha_chart({"": {name: self._estimate.alpha[name] for name in names}}, labels)

    @cached_property
    def _drawing(self) -> Chart | None:
        temperature = None if self.code_check is None else self.code_check.temperature
        return _charts.member_drawing(self._scenario, temperature)

    @cached_property
    def _fire_charts(self) -> list[Chart]:
        """The temperatures, and the room if there is one."""
        critical = None if self.code_check is None else self.code_check.critical_temperature
        charts = [_charts.temperature_chart(self._scenario, critical)]
        room = getattr(self._scenario.fire, "room", None)
        return charts if room is None else [*charts, room_chart(room)]

    @property
    def _reliability_charts(self) -> list[Chart]:
        return [self._beta_chart, self._alpha_chart] if self._ranked() else [self._beta_chart]

    def charts(self) -> list[Chart]:
        if self.code_check is None:
            return self._reliability_charts
        temperatures, *room = self._fire_charts
        drawing = [] if self._drawing is None else [self._drawing]
        return [*self._reliability_charts, temperatures, *drawing, *room]

    def _sections(self, cold: CodeCheck, check: CodeCheck, table: Table) -> list[NoteSection]:
        # The limits of the design fire concern this check alone, so they are said here.
        own = [n for n in of_weight(check.notices, "withhold", "caution") if n not in self.notices]
        return [
            NoteSection(
                "Eurocode check in fire",
                " ".join([_outcome(check), *own]),
                steps=check.steps,
                charts=self._fire_charts,
            ),
            NoteSection("Eurocode check at 20 °C", _outcome(cold), steps=cold.steps),
            NoteSection(
                "Reliability",
                self._method(),
                steps=self._reliability_steps(),
                charts=self._reliability_charts,
            ),
            NoteSection("Random variables", tables=[table]),
        ]

    def _findings(self) -> Answer:
        name = self._scenario.member.name
        note = "All variables are independent, and the loads stay constant through the fire."
        table = variables_table(list(self._scenario.rows.values()), note=note)
        answer = Answer(
            f"First estimate: the {name} has {self._beta_words()}.",
            values=self._values(),
            tables=[table],
            method=self._method(),
            progress=0.2,
            subject=name,
            summary=("beta", "target_beta", "utilisation", "cold_utilisation"),
        )
        if self.code_check is None or self.cold_check is None:
            return answer
        sections = self._sections(self.cold_check, self.code_check, table)
        sentences = self._target_sentence(), self._withholding_sentence(), self._check_sentence()
        return replace(
            answer,
            sentence=" ".join(filter(None, sentences)),
            verdict=self.verdict,
            steps=[step for section in sections for step in section.steps],
            notices=self.notices,
            progress=1.0,
            drawing=self._drawing,
            sections=sections,
            references=references(self._scenario, [*self.code_check.steps, *self.cold_check.steps]),
        )


def _outcome(check: CodeCheck) -> str:
    effect, resistance = (
        f"{figures(x)} {check.unit}".strip() for x in (check.effect, check.resistance)
    )
    finding = {"pass": "is met", "fail": "is not met", "withheld": "gives no pass"}[check.verdict]
    words = f"The design load is {effect} and the resistance is {resistance}. The check {finding}."
    return " ".join([f"{check.method.rstrip('.')}.", words, *check.unmet])
