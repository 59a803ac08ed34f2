"""Recompute the table in docs/validation.md: `python -m validation`."""

import math
import sys
from itertools import groupby

from fireworkbench._errors import collect_notices
from validation import compartment_fires, concrete_tests, heat, members, steel_tests
from validation._page import PAGE
from validation._rows import Row

MARK = "<!-- The table below is written by `python -m validation`. -->"
HEADINGS = ("Case", "Reference", "Result", "Difference", "Allowed", "Source", "Trust in the source")


def _cells(row: Row) -> list[str]:
    # Enough decimals for four figures of the values and two of the tolerance.
    size = max(abs(row.reference), abs(row.result)) or 1.0
    fine = min(size / 1000 if row.reference else math.inf, (row.tolerance or size / 100) / 10)
    places = max(0, -math.floor(math.log10(fine))) if math.isfinite(fine) else 0

    def shown(value: float, sign: str = "") -> str:
        return f"{value:{sign}z.{places}f} {row.unit}".strip().replace("-", "−", int(value < 0))

    allowed = "reported only" if row.tolerance is None else f"± {shown(row.tolerance)}"
    return [
        f"{row.case}: {row.quantity}",
        shown(row.reference),
        shown(row.result),
        shown(row.difference, "+"),
        allowed if row.passes else f"{allowed}, **missed**",
        row.source,
        row.trust,
    ]


def table(rows: list[Row]) -> str:
    """The rows as one Markdown table, with a line to head each group."""
    groups = list(dict.fromkeys(row.group for row in rows))
    lines = [list(HEADINGS), ["---", *["--:"] * 4, "---", "---"]]
    ordered = sorted(rows, key=lambda row: groups.index(row.group))
    for group, grouped in groupby(ordered, lambda row: row.group):
        lines += [[f"**{group}**", *[""] * 6], *map(_cells, grouped)]
    return "".join(f"| {' | '.join(c.replace('|', '&#124;') for c in line)} |\n" for line in lines)


def main() -> int:
    with collect_notices():  # some cases go beyond a law's range on purpose
        rows = heat.rows() + members.rows() + compartment_fires.rows()
        concrete_tests.main()
        steel_tests.main()
    prose = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    PAGE.write_text(f"{prose}{MARK}\n\n{table(rows)}", encoding="utf-8", newline="\n")
    missed = [row for row in rows if not row.passes]
    print(f"{len(rows)} rows written to {PAGE}; {len(missed)} outside their tolerance.")
    for row in missed:
        print(f"  {row.case}: {row.quantity}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
