"""`fireworkbench ledger`: recompute every number that the papers print, as Markdown."""

import argparse
import importlib
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fireworkbench.studies import Ledger

PAPERS = {
    "composite_column": "1. Composite column",
    "concrete_slab": "2. Concrete slab",
    "post_fire_column": "3. Post-fire column",
    "steel_column": "4. Steel column",
    "rc_column": "5. RC column",
}

_INTRODUCTION = """\
# The ledger

Every result that the five papers print in their text and tables, beside ours. Values that a paper
shows only in a figure are not listed. `fireworkbench ledger docs/ledger.md` rewrites this page, and
the tests hold our values to it.

- **Predicted:** computed from the paper's inputs and the assumptions listed.
- **Fitted:** this number was used to choose an input, or follows directly from one that was. It is
  no evidence for the model.
- **Not reproduced:** the paper gives too little to compute it.

"Differs" marks a difference that rounding and sampling do not explain. No model was adjusted to
hide one.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, help="where to write it (default: print it)")


def ledger_of(module: str) -> "Ledger":
    from fireworkbench._errors import collect_notices

    with collect_notices():  # The papers' own cases leave some ranges; the studies say where.
        return importlib.import_module(f"fireworkbench.studies.{module}").ledger()


def _row(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _list(title: str, items: Sequence[str]) -> list[str]:
    return ["", f"### {title}", "", *(f"- {item}" for item in items)] if items else []


def section(title: str, ledger: "Ledger") -> str:
    from fireworkbench.studies import HEADINGS

    lines = [f"## {title}", "", f"{ledger.paper}.", "", ledger.summary, "", _row(HEADINGS)]
    lines += ["|---|---|--:|--:|--:|---|---|", *(_row(entry.cells()) for entry in ledger.entries)]
    lines += _list("Misprints", ledger.misprints) + _list("Assumptions", ledger.assumptions)
    return "\n".join(lines) + "\n"


def main(args: argparse.Namespace) -> int:
    from tqdm import tqdm

    from fireworkbench.files import write_atomically

    papers = tqdm(PAPERS.items(), unit="paper", leave=False, disable=None)
    page = "\n".join([_INTRODUCTION, *(section(title, ledger_of(name)) for name, title in papers)])
    if args.file is None:
        sys.stdout.buffer.write(page.encode())
    else:
        write_atomically(args.file, page.encode())
    return 0
