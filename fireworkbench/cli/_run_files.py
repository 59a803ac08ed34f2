"""What `fireworkbench run` does: a file goes in, and a result is printed and written."""

import argparse
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fireworkbench import __version__, work
from fireworkbench._errors import AnalysisError, InputError
from fireworkbench.answers import Answer, answers_of, final
from fireworkbench.cases import Case
from fireworkbench.cli._console import answer_text, print_result, schedule_text
from fireworkbench.cli._long_run import long_run
from fireworkbench.files import (
    answer_to_dict,
    calculation_note,
    case_to_dict,
    case_to_toml,
    load_case,
    load_source,
    run_schedule,
    schedule_study,
    schedule_template,
    strict_json,
    to_csv,
    to_xlsx,
    write_atomically,
)
from fireworkbench.studies import catalogue, find_study

_SCHEDULES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_RESULTS = (".csv", ".xlsx", ".json", ".txt")
_TITLE_BLOCK = ("project", "job_number", "mark", "prepared_by", "checked_by")
_OPTIONS = ("json", "report", "output", "study", "case", "scheduler", "checkpoint", *_TITLE_BLOCK)


def run(args: argparse.Namespace) -> None:
    if args.list:
        _allow(args, "--list", "json")
        titles = {name: study.title for name, study in catalogue().items()}
        width = max(map(len, titles), default=0)
        lines = (f"{name:{width}}  {title}" for name, title in titles.items())
        print_result(_json(titles) if args.json else "\n".join(lines))
    elif args.example is not None:
        _allow(args, "--example", "output")
        _write_new(args.output, case_to_toml(find_study(args.example).case()).encode())
    elif args.template is not None:
        _allow(args, "--template", "output", "case")
        _check_outputs(args, (".csv", ".xlsx"))
        base = _base_case(args, args.template)
        workbook = args.output and args.output.suffix.lower() == ".xlsx"
        _write_new(args.output, schedule_template(base, "xlsx" if workbook else "csv"))
    elif args.file.suffix.lower() in _SCHEDULES:
        _allow(args, "a schedule", *(option for option in _OPTIONS if option != "mark"))
        _run_schedule(args)
    else:
        _allow(args, "a case file", *(option for option in _OPTIONS if option != "case"))
        _run_case(args)


def _allow(args: argparse.Namespace, what: str, *allowed: str) -> None:
    for option in _OPTIONS:
        if getattr(args, option) and option not in allowed:
            raise InputError(f"--{option.replace('_', '-')} cannot be used with {what}.", option)


def _title_block(args: argparse.Namespace) -> dict[str, str]:
    given = {option: getattr(args, option) for option in _TITLE_BLOCK if getattr(args, option)}
    if given and not args.report:
        flag = next(iter(given)).replace("_", "-")
        raise InputError(f"--{flag} is for the calculation note. Add --report FILE.", "report")
    return given


def _same_file(first: Path, second: Path) -> bool:
    if first.exists() and second.exists():
        return first.samefile(second)
    return os.path.realpath(first) == os.path.realpath(second)


def _check_outputs(args: argparse.Namespace, suffixes: tuple[str, ...] = _RESULTS) -> None:
    """Find out before a long run, not after it, that its result cannot be written."""
    taken = [(path, "an input") for path in (args.file, args.case) if path]
    for option in ("output", "report", "checkpoint"):
        if (path := getattr(args, option)) is None:
            continue
        for other, role in taken:
            if _same_file(path, other):
                raise InputError(f"--{option} {path} would overwrite {role}; give another name.")
        if path.is_dir() or not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
            raise InputError(f"--{option} {path} must be a file in a folder that can be written.")
        taken.append((path, f"the file of --{option}"))
    if args.output and args.output.suffix.lower() not in suffixes:
        raise InputError(f"--output {args.output} must end in one of {', '.join(suffixes)}.")
    if args.report and args.report.suffix.lower() in (".pdf", ".docx", ".toml", *_RESULTS):
        raise InputError(f"--report {args.report} must end in .html; a browser prints it to PDF.")


def _write_new(path: Path | None, data: bytes) -> None:
    if path is None:
        sys.stdout.buffer.write(data)  # as UTF-8 whatever the console, since it goes to a file
    elif path.is_file():
        raise InputError(f"{path} exists and may hold your own inputs; give another name.")
    else:
        write_atomically(path, data)


def _json(data: Any) -> str:
    return json.dumps(strict_json(data), indent=2, allow_nan=False)


def _load_case(path: Path, study: str | None) -> Case:
    try:
        return load_case(path, find_study(study).case if study else lambda n: find_study(n).case)
    except InputError as error:
        message = str(error) if error.field == "path" else f"{path}: {error}"
        raise InputError(message, error.field) from None


def _base_case(args: argparse.Namespace, study: str | None) -> Case:
    if args.case:
        return _load_case(args.case, study)
    if study is None:
        how = "give --study NAME or --case FILE (--list names the studies)"
        raise InputError(f"{args.file} does not name its study; {how}.", "study")
    return find_study(study).case()


def _deliver(args: argparse.Namespace, text: str, data: dict[str, Any], table: Any) -> None:
    """Print first: a file that cannot be written must not lose a long run's result."""
    try:
        print_result(_json(data) if args.json else text)
    finally:
        if args.output:
            writers = {".json": lambda: _json(data) + "\n", ".txt": lambda: text + "\n", **table}
            write_atomically(args.output, writers[args.output.suffix.lower()]())


def _value_rows(answer: Answer) -> list[list[Any]]:
    return [
        ["key", "label", "value", "unit", "95 % low", "95 % high"],
        *([v.key, v.label, v.value, v.unit, *(v.interval or ())] for v in answer.values),
        ["verdict", "Verdict", answer.verdict],
        ["answer", "Answer", answer.sentence],
        *(["notice", "Notice", notice] for notice in answer.notices),
    ]


def _run_case(args: argparse.Namespace) -> None:
    _check_outputs(args)
    title_block = _title_block(args)
    case = _load_case(args.file, args.study)
    study = find_study(case.study)

    def estimates() -> Iterator[Answer]:
        for estimate in answers_of(study.calculate, case):
            work.report_progress(estimate.progress)
            yield estimate

    with long_run(args, case_to_toml(case, comments=False).encode()):
        answer = final(estimates())
    data = {"study": case.study, "version": __version__, **answer_to_dict(answer)}
    rows = _value_rows(answer)
    table = {".csv": lambda: to_csv(rows), ".xlsx": lambda: to_xlsx(rows)}
    text = answer_text(study.title, answer)
    _deliver(args, text, {**data, "inputs": case_to_dict(case)}, table)
    if args.report:
        note = calculation_note(case, answer, title=study.title, **title_block)
        write_atomically(args.report, note)


def _run_schedule(args: argparse.Namespace) -> None:
    _check_outputs(args)
    title_block = _title_block(args)
    content, name = load_source(args.file)
    base = _base_case(args, args.study or schedule_study(content, name=name))
    study = find_study(base.study)
    with long_run(args, case_to_toml(base, comments=False).encode(), content):
        schedule = run_schedule(content, base, study.calculate, name=name)
    data = {"version": __version__, **schedule._data()}
    table = {".csv": schedule.csv, ".xlsx": schedule.xlsx}
    _deliver(args, schedule_text(study.title, schedule), data, table)
    if args.report:
        write_atomically(args.report, schedule.note(title=study.title, **title_block))
    if schedule.errors:
        raise AnalysisError(f"{schedule.errors} of {len(schedule.rows)} members were not computed.")
