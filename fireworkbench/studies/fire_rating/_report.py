"""A rating in words, with the working that a checker needs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from fireworkbench._notice import Notice, of_weight
from fireworkbench.answers import (
    Answer,
    NoteSection,
    Result,
    Step,
    Table,
    Value,
    Verdict,
    variables_table,
)
from fireworkbench.assessment import (
    CLASS_TARGETS,
    RATINGS,
    rating_for,
    room_chart,
    room_steps,
    target_steps,
)
from fireworkbench.charts import Chart
from fireworkbench.studies.fire_rating import _method, _report_charts
from fireworkbench.studies.fire_rating._analysis import AnnexF, Rating, severities
from fireworkbench.studies.fire_rating._case import Case
from fireworkbench.studies.fire_rating._report_charts import percent

_RULES = {"height": "by the height of the building", "chance": "by the chance of a fire"}
_NO_FIRE_LOAD = "fire_load.not_stated"
_FRACTILES = (0.2, 0.5, 0.8, 0.9, 0.95, 0.99)
_ASSUMPTIONS = (
    "The equivalent time is measured with protected steel. It is a rough guide for concrete, and "
    "does not hold for bare steel or for timber. Exposed timber adds no fuel here.",
    "Every fire burns until its fuel is gone. Sprinklers and the fire brigade make such a fire "
    "rarer, but not milder.",
    "A member with a given rating is taken to fail at exactly that time in the standard fire.",
    "A travelling fire moves at a constant speed along the longer side, and fills the width.",
    "The building regulations may require a higher rating than this calculation does.",
)
_REFERENCES = (
    "EN 1991-1-2:2002, Actions on structures exposed to fire, Annexes A, E and F.",
    "EN 1993-1-2:2005, Design of steel structures: structural fire design, Eq. 4.27.",
    "SFEPRAPY (github.com/fsepy/SFEPRAPY, commit 02c2864), for the procedure and its variables.",
    "Kirby and others (2004), A new approach to specifying fire resistance periods. Not opened: "
    "the rule by height is as Arup's program SFE-TE has it.",
    "Rackauskaite, Hamel, Law and Rein (2015), Improved formulation of travelling fires and "
    "application to concrete and steel structures. Not opened: iTFM is as SFE-TE has it.",
    "Joint Committee on Structural Safety, Probabilistic Model Code, part 2.20: Fire.",
)


def _known(minutes: float) -> float | None:
    return minutes if math.isfinite(minutes) else None


def _name(rating: int | None) -> str:
    if rating is None:
        return f"above R{RATINGS[-1]}"
    return f"R{rating}" if rating else "none"


@dataclass(frozen=True)
class RatingResult(Rating, Result):
    """The rating that a building needs. `severity` has the equivalent time of every fire."""

    def charts(self) -> list[Chart]:
        fire_charts = self._fire_charts
        others = _report_charts.height_chart(self), _report_charts.kinds_chart(self)
        return [*fire_charts[:2], self._drawing, *fire_charts[2:], *others]

    @cached_property
    def _drawing(self) -> Chart:
        return room_chart(self.room)

    @cached_property
    def _fire_charts(self) -> list[Chart]:
        charts = [_report_charts.distribution_chart(self)]
        if self.history is not None:
            charts.append(_report_charts.history_chart(self, self.history))
            charts.append(_report_charts.member_chart(self, self.history))
        return charts

    @property
    def _has_few_samples(self) -> bool:
        return self.severity.times.size < self.samples_needed and math.isinf(self.interval[1])

    @cached_property
    def _notices(self) -> list[Notice]:
        notices = [*self.case._fire_load_notices(), *self.severity.notices]
        notices.sort(key=lambda notice: notice.code != _NO_FIRE_LOAD)  # the cause of any others
        if self.fractile == 0:  # Then the fires play no part.
            notices = [n.with_weight("caution") if n.weight == "withhold" else n for n in notices]
        if self._has_few_samples:
            text = (
                f"Too few fires were sampled for a fractile of {percent(self.fractile)}. Raise the "
                f"number of fires to at least {self.samples_needed:,}."
            )
            notices.append(Notice(text, "rating.few_samples", "withhold"))
        elif math.isinf(self.interval[1]):
            text = (
                f"The building needs at least {self.interval[0]:.0f} min, and more severe fires "
                "cannot be measured with this member. Choose a heavier section or a higher "
                "critical temperature, or analyse the structure itself."
            )
            notices.append(Notice(text, "rating.beyond_measure", "withhold"))
        if self.fractile < 0.5:
            text = (
                "This fractile accepts collapse in most fully developed fires. Escape, rescue and "
                "the building regulations may still require fire resistance."
            )
            notices.append(Notice(text, "rating.low_fractile"))
        other = max(self.fractile_by_height, self.fractile_by_chance)
        if other > self.fractile:
            text = f"The other rule is stricter. It needs a fractile of {percent(other)}."
            notices.append(Notice(text, "rating.other_rule"))
        return notices

    def _need(self) -> str:
        """What the building needs, if the models hold."""
        rule, (low, high) = _RULES[self.governing_rule], self.interval
        if self.fractile == 0:
            return f"No fire rating is needed {rule}: the fractile is zero."
        survive = f"must survive {percent(self.fractile)} of the fires, {rule}"
        time = f"That is an equivalent time of {self.time:.0f} min"
        needs = f"R{self.rating}" if self.rating else f"more than R{RATINGS[-1]}"
        words = f"The building needs {needs}. It {survive}. {time} (95 %: {low:.1f} to {high:.1f})."
        if (lower := rating_for(low)) != self.rating:
            words += f" More fires may show that R{lower} is enough."
        return words

    def _conclusion(self) -> tuple[Verdict | None, str]:
        provided, (low, high) = self.case.provided_rating, self.interval
        if reasons := of_weight(self._notices, "withhold"):
            # The models are then on the unsafe side, so a rating that fails with them still fails.
            if 0 < provided < low and not self._has_no_fire_load:
                return "fail", f"R{provided} is not enough. No other rating is given. {reasons[0]}"
            return "withheld", f"No rating is given. {reasons[0]}"
        if not provided:
            return None, self._need()
        if provided >= high:
            return "pass", f"R{provided} is enough. {self._need()}"
        if provided < low:
            return "fail", f"R{provided} is not enough. {self._need()}"
        return "withheld", f"The samples cannot tell whether R{provided} is enough. {self._need()}"

    @property
    def _has_no_fire_load(self) -> bool:
        return any(notice.code == _NO_FIRE_LOAD for notice in self._notices)

    def _values(self) -> list[Value]:
        usable = not of_weight(self._notices, "withhold")
        interval = self.interval if 0 < self.interval[1] < math.inf else None
        values = [
            Value("rating", "Rating needed", _name(self.rating) if usable else None),
            Value(
                "equivalent_time",
                "Equivalent time",
                _known(self.time),
                "min",
                interval=interval,
                digits=3,
            ),
            Value("fractile", "Fractile needed", 100 * self.fractile, "%"),
            Value("fractile_by_height", "Fractile by height", 100 * self.fractile_by_height, "%"),
            Value(
                "fractile_by_chance",
                "Fractile by the chance of a fire",
                100 * self.fractile_by_chance,
                "%",
            ),
            Value(
                "annex_f", "Annex F", self.annex_f.time if self.annex_f else None, "min", digits=3
            ),
            Value(
                "travelling_share",
                "Fires that travel",
                100 * self.severity.travelling_share,
                "%",
                digits=3,
            ),
        ]
        if provided := self.case.provided_rating:
            survived = 100 * self.severity.share_within(provided)
            values.append(Value("survived", f"Fires that R{provided} survives", survived, "%"))
        return values

    def _fractile_steps(self) -> list[Step]:
        case = self.case
        given = {
            "c": _method.HEIGHT_CONSTANTS[case.occupant_state],
            "h": case.building_height,
            "p_4": self.sprinkler_failure,
            "n": case.compartments,
            "p_fi": self.room.p_fire,
            "β_t": CLASS_TARGETS[case.reliability_class],
        }
        by_height = (
            f"The fractile by height, after Kirby and others. c is for occupants who are "
            f"{case.occupant_state}, and p_4 is the probability that sprinklers fail, or 1"
        )
        by_chance = (
            f"The fractile by the chance of a fire. β_t is the yearly target of EN 1990 for "
            f"{case.reliability_class}, and n is the number of compartments"
        )
        return [
            target_steps(self.room)[0],
            Step(
                "R_h",
                "max(1 − c / (h² × p_4), 0)",
                self.fractile_by_height,
                given=given,
                source=by_height,
            ),
            Step(
                "R_p",
                "max(1 − Φ(−β_t) / min(n × p_fi, 1), 0)",
                self.fractile_by_chance,
                given=given,
                source=by_chance,
            ),
        ]

    def _annex_f_steps(self, found: AnnexF) -> list[Step]:
        room, source = self.room, "EN 1991-1-2 Annex F"
        given = {
            "q_f,m": room.mean_fire_load or 0.0,
            "q_f,k": found.characteristic_fire_load,
            "m": _method.COMBUSTION_FACTOR,
            "q_f,d": found.design_fire_load,
            "k_b": found.conversion_factor,
            "w_f": found.ventilation_factor,
            "A_f": room.floor_area,
            "A_t": room.enclosure_area,
            "O": room.opening_factor,
            "H": room.height,
            "α_v": found.opening,
            "b_w": room.window_width or 0.0,
            "h_w": room.window_height or 0.0,
        }

        def step(symbol: str, formula: str, value: float, unit: str, source: str) -> Step:
            return Step(symbol, formula, value, unit, given=given, source=source)

        ratio = _method.characteristic_fire_load(1.0)
        steps = [
            step(
                "q_f,k",
                f"{ratio:.3f} × q_f,m",
                given["q_f,k"],
                "MJ/m²",
                "The 80 % fractile of the fire load, from its mean: EN 1991-1-2 Table E.4",
            ),
            step(
                "q_f,d",
                "m × q_f,k",
                given["q_f,d"],
                "MJ/m²",
                "EN 1991-1-2 Eq. E.1, with all δ factors 1",
            ),
            Step(
                "k_b",
                f"For b = {room.thermal_inertia:g} J/m²s^½K",
                given["k_b"],
                "min m²/MJ",
                source="EN 1991-1-2 Table F.2",
            ),
        ]
        if found.small:
            formula = "A_f / (A_t × √(min(O, 0.2)))"
        else:
            steps.append(step("α_v", "min(b_w × h_w / A_f, 0.25)", found.opening, "", source))
            formula = "max((6 / H)^0.3 × (0.62 + 90 × (0.4 − α_v)^4), 0.5)"
        steps.append(step("w_f", formula, given["w_f"], "", source))
        return [
            *steps,
            step("t_e,d", "q_f,d × k_b × w_f", found.time, "min", f"{source}, with k_c = 1"),
        ]

    def _annex_f_section(self) -> NoteSection:
        title = "EN 1991-1-2 Annex F, for comparison"
        if self.annex_f is None:
            text = (
                "Annex F gives no value here. It needs a fire load, and windows of known size that "
                "are at least 2.5 % of the floor. Below 100 m², it needs O of at least 0.02 m^½."
            )
            return NoteSection(title, text)
        share = percent(self.severity.share_within(self.annex_f.time))
        text = (
            f"Annex F takes one fire load and fully open windows. Its value covers {share} of the "
            "sampled fires. It does not decide the rating."
        )
        return NoteSection(title, text, steps=self._annex_f_steps(self.annex_f))

    def _sections(self) -> list[NoteSection]:
        severity = self.severity
        rows = [
            (percent(p), *map(_known, (severity.quantile(p), *severity.interval(p))))
            for p in _FRACTILES
        ]
        headings = "Fractile", "Equivalent time (min)", "Lower bound (min)", "Upper bound (min)"
        table = Table("Equivalent times", headings, rows, note="The bounds are those of 95 %.")
        variables = variables_table(severity.variables)
        return [
            NoteSection("The room", steps=room_steps(self.room)),
            NoteSection("The share of fires to survive", steps=self._fractile_steps()),
            NoteSection(
                "The sampled fires",
                tables=[table, variables],
                charts=self._fire_charts,
            ),
            self._annex_f_section(),
        ]

    def _procedure(self) -> str:
        return (
            f"{self.severity.times.size:,} fires were sampled, in Latin hypercubes. For each, the "
            f"board was found behind which steel with A_p/V = {self.case.section_factor:.0f} /m "
            f"peaks at {self.case.critical_temperature:g} °C (EN 1993-1-2 Eq. 4.27). The "
            "equivalent time is when that member reaches that temperature in ISO 834. The rating "
            "is the lowest usual one that covers the upper bound of the interval."
        )

    def _findings(self) -> Answer:
        verdict, sentence = self._conclusion()
        sections = self._sections()
        return Answer(
            sentence,
            verdict=verdict,
            values=self._values(),
            tables=[table for section in sections for table in section.tables],
            steps=[step for section in sections for step in section.steps],
            notices=self._notices,
            assumptions=[*_ASSUMPTIONS, sections[-1].text],
            method=self._procedure(),
            progress=self.severity.times.size / self.case.samples,
            subject=f"compartment of {self.room.floor_area:.0f} m²",
            drawing=self._drawing,
            summary=("rating", "equivalent_time", "fractile", "annex_f"),
            sections=sections,
            references=_REFERENCES,
        )


def find_rating(case: Case) -> Iterator[RatingResult]:
    """The rating that the building needs, from ever more fires. `final` gives the last result."""
    for severity in severities(case):
        yield RatingResult(case, severity)
