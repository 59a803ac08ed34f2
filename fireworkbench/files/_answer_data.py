"""An answer as plain data and back, so that it can cross a cluster and rest in a checkpoint."""

import json
from dataclasses import asdict, replace
from typing import Any

from fireworkbench._notice import Notice, notice_to_dict
from fireworkbench.answers import Answer, NoteSection, Step, Table, Value


def answer_to_data(answer: Answer) -> dict[str, Any]:
    """All of an answer but its charts, as JSON holds it."""
    sections = [replace(section, charts=()) for section in answer.sections]
    data = asdict(replace(answer, charts=(), drawing=None, sections=sections))
    data["notices"] = [notice_to_dict(notice) for notice in answer.notices]
    return json.loads(json.dumps(data, default=lambda numbers: numbers.tolist()))


def _parts(data: dict[str, Any]) -> dict[str, Any]:
    """The data of an answer or of a section, with its values, steps and tables rebuilt."""
    values = (
        Value(**value | {"interval": value["interval"] and tuple(value["interval"])})
        for value in data["values"]
    )
    return data | {
        "values": tuple(values),
        "steps": tuple(Step(**step) for step in data["steps"]),
        "tables": tuple(Table(**table) for table in data["tables"]),
    }


def answer_from_data(data: dict[str, Any]) -> Answer:
    sections = tuple(NoteSection(**_parts(section)) for section in data["sections"])
    notices = tuple(Notice(**notice) for notice in data["notices"])
    return Answer(**_parts({**data, "sections": sections, "notices": notices}))
