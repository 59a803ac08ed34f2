"""The page of published numbers is the one that the code gives today."""

import re
from pathlib import Path

import pytest

from fireworkbench.cli._ledger import PAPERS, ledger_of, section

PAGE = Path(__file__).parents[1] / "docs" / "ledger.md"


def rows(text):
    lines = [line for line in text.splitlines() if line.startswith("| ")]
    return [re.split(r"(?<!\\)\|", line)[1:-1] for line in lines[1:]]


def value(cell):
    try:
        return float(cell.replace("−", "-"))
    except ValueError:
        return cell


def near(expected):
    return expected if isinstance(expected, str) else pytest.approx(expected, rel=0.02, abs=0.011)


@pytest.mark.parametrize("module", PAPERS)
def test_the_page_is_current(module):
    ledger, title = ledger_of(module), PAPERS[module]
    printed = PAGE.read_text(encoding="utf-8").split(f"\n## {title}\n")[1].split("\n## ")[0]
    for old, new in zip(rows(printed), rows(section(title, ledger)), strict=True):
        assert (old[:3], old[5]) == (new[:3], new[5])
        assert value(new[3]) == near(value(old[3])), new
    assert ledger.assumptions
    assert all(entry.remark for entry in ledger.entries if not entry.agrees)
