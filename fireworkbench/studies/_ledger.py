"""A paper's printed numbers beside ours."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from fireworkbench._notation import figures, with_unit
from fireworkbench.answers import Answer, Result, Table

Basis = Literal["predicted", "fitted", "not reproduced"]
HEADINGS = ("Where", "Quantity", "Published", "Ours", "Difference", "Ours is", "Remark")


@dataclass(frozen=True)
class Entry:
    """One printed number.

    `basis` is "fitted" if the number was used to choose an input, or follows directly from one
    that was: it is then no evidence for the model. `tolerance` is the difference that rounding
    and sampling can explain. A larger one needs a `remark` with its likely cause.
    """

    where: str
    quantity: str
    published: float | str
    ours: float | str | None
    unit: str = ""
    _: KW_ONLY
    tolerance: float = 0.0
    basis: Basis = "predicted"
    remark: str = ""
    digits: int = 3

    @property
    def difference(self) -> float | None:
        if self.ours is None or isinstance(self.ours, str) or isinstance(self.published, str):
            return None
        return self.ours - self.published

    @property
    def agrees(self) -> bool:
        if self.difference is None:
            return self.ours == self.published
        return abs(self.difference) <= self.tolerance

    def cells(self) -> tuple[str, ...]:
        published = self.published if isinstance(self.published, str) else f"{self.published:g}"
        ours = "—" if self.ours is None else self.ours
        difference = "—"
        if self.difference is not None:
            is_rounding_error = abs(self.difference) <= 1e-9 * abs(float(self.published))
            shown = 0.0 if is_rounding_error else self.difference
            difference = ("+" if shown > 0 else "") + figures(shown, 2)
        remark = self.remark
        if not self.agrees and self.ours is not None:
            remark = f"Differs. {remark}".strip()
        return (
            self.where,
            with_unit(self.quantity, self.unit),
            published.replace("-", "−") if self.difference is not None else published,
            ours if isinstance(ours, str) else figures(ours, self.digits),
            difference,
            self.basis,
            remark,
        )


@dataclass(frozen=True)
class Ledger(Result):
    """Every number that a paper prints, with its misprints and what we had to assume."""

    paper: str
    entries: Sequence[Entry]
    misprints: Sequence[str] = ()
    assumptions: Sequence[str] = ()

    @property
    def summary(self) -> str:
        predicted = [entry for entry in self.entries if entry.basis == "predicted"]
        fitted = sum(entry.basis == "fitted" for entry in self.entries)
        missing = len(self.entries) - len(predicted) - fitted
        return (
            f"The paper prints {len(self.entries)} results. We predict {len(predicted)} of them, "
            f"and {sum(entry.agrees for entry in predicted)} of those agree. We used {fitted} to "
            f"choose our inputs, and could not compute {missing}."
        )

    def _findings(self) -> Answer:
        tables = [Table(self.paper, HEADINGS, [entry.cells() for entry in self.entries])]
        for title, items in (("Misprints", self.misprints), ("Assumptions", self.assumptions)):
            if items:
                tables.append(
                    Table(title, ("", ""), [(n, text) for n, text in enumerate(items, 1)])
                )
        return Answer(self.summary, tables=tables)
