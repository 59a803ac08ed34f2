"""The paper's Table 2: V_tR, and whether t_R is lognormal, in 24 cases."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from fireworkbench._notice import Notice
from fireworkbench.answers import Answer, Cell, Result, Step, Table, Value
from fireworkbench.charts import Axis, Chart, Points, Rule
from fireworkbench.studies.composite_column import _report
from fireworkbench.studies.composite_column._analysis_series import TableRow, table_rows
from fireworkbench.studies.composite_column._case import (
    TABLE_2,
    UTILISATION_LIMIT,
    RandomColumn,
    TableCase,
)
from fireworkbench.studies.composite_column._method import CLOSE, FAR, global_safety_factor

_HEADINGS = (
    "Case",
    "f_ck / f_yk / f_sk (MPa)",
    "P_k (kN)",
    "χ",
    "u",
    "Paper: V_tR, lognormal",
    "ME-MDRM: V_tR, lognormal",
    "Samples: V_tR",
    "Samples: lognormal",
    "Fail before the fire / do not fail",
)
_NOTE = (
    f"{_report.VERDICT_RULE} For the samples, the table lists every result that the 95 % interval "
    "allows, with the most likely first. To match the paper, u always uses the squash load of "
    "case 1. A sample that fails before the fire counts as t_R = 0, and one that does not fail "
    "counts as the end of the analysis."
)


def _cells(row: TableRow, pf: float) -> list[Cell]:
    printed, sample = row.printed, row.sample
    sampled: list[Cell] = [None, None, None]
    if sample:
        cov = sample.moments[1] if sample.moments else None
        sampled = [
            cov,
            " or ".join(sample.verdict(pf)) or None,
            f"{sample.cold} / {sample.survivors}",
        ]
    return [
        row.number,
        " / ".join(f"{grade:g}" for grade in printed[:3]),
        f"{printed.load:g}",
        f"{printed.load_ratio:.2f}",
        f"{printed.reference_utilisation:.2f}",
        f"{printed.cov:.2f}, {printed.verdict}" if printed.cov else None,
        f"{row.entropy.cov:.3f}, {row.verdict(pf)}" if row.entropy else None,
        *sampled,
    ]


@dataclass(frozen=True, eq=False)
class ParameterStudy(Result):
    """The rows of Table 2 so far, on the stand-in section."""

    case: TableCase
    rows: Sequence[TableRow]

    def _range(self, high: bool) -> tuple[str, list[Value]]:
        """What is found on one side of the paper's limit."""
        sign, key = ("≥", "high") if high else ("<", "low")
        where, pf = f"u {sign} {UTILISATION_LIMIT}", self.case.pf
        rows = [row for row in self.rows if row.printed.past_limit == high]
        covs = [row.entropy.cov for row in rows if row.entropy]
        if not covs:
            return "", []
        sampled = [row.sampled_excess(pf) for row in rows]
        excess = max(filter(None, sampled if any(sampled) else [row.excess(pf) for row in rows]))
        if any(row.sample and row.sample.quantile(pf) == 0 for row in rows):
            finding = "predicts some fire resistance for columns that fail before the fire"
        elif excess > 1:
            finding = (
                f"overestimates the time at P_f = {pf:.3g} by up to {100 * (excess - 1):.0f} %"
            )
        else:
            finding = f"never overestimates the time at P_f = {pf:.3g}"
        basis = "the samples" if any(sampled) else "ME-MDRM"
        words = (
            f"For {where}, V_tR is {min(covs):.2f} to {max(covs):.2f}. Compared with {basis}, the "
            f"lognormal distribution {finding}."
        )
        return words, [
            Value(f"largest_cov_{key}", f"Largest V_tR for {where}", max(covs), digits=3)
        ]

    def _steps(self) -> list[Step]:
        pf, first = self.case.pf, self.rows[0]
        if first.entropy is None:
            return []
        time, factor = float(first.entropy.ppf(pf)), global_safety_factor(first.entropy.cov, pf)
        given = {"μ_tR": first.entropy.mean, "γ_R": factor, "t_ME": time}
        source = "Case 1: the lognormal time at the target, divided by that of ME-MDRM"
        return [
            Step("Ratio", "μ_tR / γ_R / t_ME", first.excess(pf) or 0.0, given=given, source=source)
        ]

    def _findings(self) -> Answer:
        pf, first = self.case.pf, self.rows[0]
        (low, low_values), (high, high_values) = self._range(False), self._range(True)
        count = first.sample.times.size if first.sample else 0
        notices = _report.member_notices(RandomColumn())
        if missing := [str(row.number) for row in self.rows if row.entropy is None]:
            words = f"Case {', '.join(missing)}: {_report.NO_ENTROPY}"
            notices.insert(0, Notice(words, _report.NO_ENTROPY.code))
        return Answer(
            f"{low} {high}".strip(),
            values=[*low_values, *high_values],
            tables=[
                Table("Table 2", _HEADINGS, [_cells(row, pf) for row in self.rows], note=_NOTE)
            ],
            steps=self._steps(),
            notices=notices,
            method="ME-MDRM is used as in the paper. Monte Carlo simulation checks it, with "
            f"{count} analyses of each case. All cases use seed {self.case.seed}, so their "
            "sampling errors are alike.",
            assumptions=["Every input that Table 2 does not list is that of the stand-in column."],
            progress=0.1 * len(self.rows) / len(TABLE_2) + 0.9 * count / self.case.samples,
            references=[_report.REFERENCE],
        )

    def charts(self) -> list[Chart]:
        u = [row.printed.reference_utilisation for row in self.rows]
        ours = np.array([row.entropy and row.entropy.cov for row in self.rows], dtype=float)
        printed = np.array([row.printed.cov for row in self.rows], dtype=float)
        excess = np.array([row.excess(self.case.pf) for row in self.rows], dtype=float)
        sampled = np.array([row.sampled_excess(self.case.pf) for row in self.rows], dtype=float)
        axis = Axis("Utilisation at 20 °C, u", limits=(0.3, 1.25))
        limit = Rule(x=UTILISATION_LIMIT, style="dotted", colour="grey", label="The paper's limit")
        return [
            Chart(
                "Coefficient of variation of the time",
                "V_tR of each case against its utilisation, beside the twelve printed values.",
                axis,
                Axis("V_tR", limits=(0, 0.4)),
                [
                    Points(u, ours, "Stand-in", colour="blue"),
                    Points(u, printed, "Paper", colour="orange", marker="s", size=7),
                    limit,
                ],
            ),
            Chart(
                "The error of the lognormal distribution",
                "How much the lognormal time at the target exceeds the true time, for each case. "
                "A point above zero is unsafe.",
                axis,
                Axis("Error in the time at the target", "%"),
                [
                    Points(u, 100 * (excess - 1), "ME-MDRM", colour="blue"),
                    Points(u, 100 * (sampled - 1), "Sampled", colour="black", marker="x", size=6),
                    Rule(y=100 * CLOSE, text="NC above", colour="orange"),
                    Rule(y=100 * FAR, text="OFF above", colour="red"),
                    Rule(y=0, style="solid", colour="grey"),
                    limit,
                ],
            ),
        ]


def parameter_study(case: TableCase, executor: Executor | None = None) -> Iterator[ParameterStudy]:
    """Table 2 as it grows: by ME-MDRM first, then with ever more samples to check it."""
    for rows in table_rows(case, executor):
        yield ParameterStudy(case, rows)
