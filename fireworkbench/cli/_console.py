"""Results and progress in a terminal."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from fireworkbench.answers import Answer, Table, cell_text
from fireworkbench.cli._text import for_console
from fireworkbench.files import Schedule
from fireworkbench.work import watching

_VERDICTS = {"pass": "PASSES. ", "fail": "FAILS. ", "withheld": "NO VERDICT. ", None: ""}


def print_result(text: str) -> None:
    print(for_console(text, sys.stdout.encoding), flush=True)


def _aligned(rows: list[list[str]]) -> list[str]:
    rows = [[for_console(cell, sys.stdout.encoding) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _table_lines(table: Table) -> list[str]:
    rows = [[cell_text(cell, table.digits) for cell in row] for row in table.rows]
    lines = ["", table.title, *_aligned([list(table.headings), *rows])]
    return [*lines, table.note] if table.note else lines


def answer_text(title: str, answer: Answer) -> str:
    state = "UNFINISHED. " if answer.progress < 1 else ""
    lines = [title, "", state + _VERDICTS[answer.verdict] + answer.sentence]
    lines += [f"Notice: {notice}" for notice in answer.notices]
    if answer.values:
        lines += ["", *_aligned([[value.label, str(value)] for value in answer.values])]
    for table in answer.tables:
        lines += _table_lines(table)
    if answer.method:
        lines += ["", f"Method: {answer.method}"]
    return "\n".join(lines)


def schedule_text(title: str, schedule: Schedule) -> str:
    table = schedule.table()
    rows = [[cell_text(cell).replace("\n", " ") for cell in row] for row in table.rows]
    for cells, row in zip(rows, schedule.rows, strict=True):
        if row.error or row.verdict:
            cells[1] = "NOT COMPUTED" if row.error else _VERDICTS[row.verdict].rstrip(". ")
    lines = [title, "", *_aligned([list(table.headings), *rows]), "", schedule.sentence]
    lines += schedule.messages()
    lines += [f"Notice: {notice}" for notice in schedule.notices]
    return "\n".join(lines)


@contextmanager
def progress_bar() -> Iterator[None]:
    """Show the enclosed work's progress on stderr. Once that is left, its threads stop too."""
    left = threading.Event()
    lock = threading.Lock()
    live = sys.stderr.isatty()
    bar = tqdm(
        total=1,
        bar_format="{percentage:3.0f}%|{bar}| {elapsed} {desc}",
        leave=False,
        delay=0.3 if live else 2,
        mininterval=0.1 if live else 5,  # a log file keeps every line
        miniters=0,
    )

    def watcher(fraction: float | None, text: str) -> None:
        with lock:
            if left.is_set():
                raise KeyboardInterrupt
            if text:
                bar.set_description_str(for_console(text, sys.stderr.encoding), refresh=False)
            bar.update(0 if fraction is None else min(max(fraction, 0), 1) - bar.n)

    try:
        with watching(watcher):
            yield
    finally:
        with lock:
            left.set()
            bar.close()
