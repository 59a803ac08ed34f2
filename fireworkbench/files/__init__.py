"""Temperature files, columns of values, case files, member schedules and calculation notes."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fireworkbench.files._case_file import case_from_toml, case_to_toml, load_case, save_case
    from fireworkbench.files._case_file import case_to_dict as case_to_dict
    from fireworkbench.files._case_file import study_of as study_of
    from fireworkbench.files._export import answer_to_dict as answer_to_dict
    from fireworkbench.files._export import strict_json as strict_json
    from fireworkbench.files._export import to_csv as to_csv
    from fireworkbench.files._export import to_xlsx as to_xlsx
    from fireworkbench.files._export import write_atomically as write_atomically
    from fireworkbench.files._fire import FileFire, read_fire
    from fireworkbench.files._link import case_to_query as case_to_query
    from fireworkbench.files._link import query_to_toml as query_to_toml
    from fireworkbench.files._report import calculation_note
    from fireworkbench.files._schedule import run_schedule, schedule_template
    from fireworkbench.files._schedule_layout import schedule_study as schedule_study
    from fireworkbench.files._schedule_results import Schedule as Schedule
    from fireworkbench.files._source import MOST_BYTES as MOST_BYTES
    from fireworkbench.files._source import AmbiguousFileError
    from fireworkbench.files._source import load_source as load_source
    from fireworkbench.files._values import FileValues, read_values

__all__ = [
    "AmbiguousFileError",
    "FileFire",
    "FileValues",
    "calculation_note",
    "case_from_toml",
    "case_to_toml",
    "load_case",
    "read_fire",
    "read_values",
    "run_schedule",
    "save_case",
    "schedule_template",
]

# Each name is imported on first use, so that reading a fire does not load the report templates.
_HOMES = {
    "AmbiguousFileError": "_source",
    "FileFire": "_fire",
    "FileValues": "_values",
    "calculation_note": "_report",
    "case_from_toml": "_case_file",
    "case_to_toml": "_case_file",
    "load_case": "_case_file",
    "read_fire": "_fire",
    "read_values": "_values",
    "run_schedule": "_schedule",
    "save_case": "_case_file",
    "schedule_template": "_schedule",
    # For the other packages, and not for users.
    "case_to_dict": "_case_file",
    "study_of": "_case_file",
    "answer_to_dict": "_export",
    "strict_json": "_export",
    "to_csv": "_export",
    "to_xlsx": "_export",
    "write_atomically": "_export",
    "case_to_query": "_link",
    "query_to_toml": "_link",
    "Schedule": "_schedule_results",
    "schedule_study": "_schedule_layout",
    "MOST_BYTES": "_source",
    "load_source": "_source",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
