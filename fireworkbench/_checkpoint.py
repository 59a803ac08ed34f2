"""A file of finished blocks, from which an interrupted run goes on.

It holds JSON lines: a heading that names the run, then one line for each block. Lines are only
ever added, so an interrupt can damage none but the last, which is then computed again.
"""

import json
import time
from collections import Counter
from pathlib import Path
from typing import Any

from fireworkbench._errors import InputError
from fireworkbench._notice import Notice, notice_to_dict

_MARK = "fireworkbench checkpoint"
_EVERY = 1.0  # s between writes; a shorter run leaves no file


class Checkpoint:
    def __init__(self, path: Path, key: str) -> None:
        self.path, self._heading = path, json.dumps([_MARK, key])
        self._blocks: dict[str, list[Any]] = {}
        self._calls: Counter[str] = Counter()
        self._unwritten: list[str] = []
        self._sound = 0  # bytes at the start of the file that belong to this run
        self._due = time.monotonic() + _EVERY
        if path.exists():
            self._read()
        self.resumed = sum(map(len, self._blocks.values()))

    def _read(self) -> None:
        with self.path.open("rb") as file:
            heading = file.readline(1000)
            if heading and not heading.startswith(f'["{_MARK}"'.encode()):
                message = f"{self.path} exists and is not a checkpoint; give another name."
                raise InputError(message, "checkpoint")
            if heading != f"{self._heading}\n".encode():
                return  # The inputs have changed since.
            self._sound = len(heading)
            for line in file:
                try:
                    name, index, result, notices = json.loads(line)
                    block = result, [Notice(**notice) for notice in notices]
                    blocks = self._blocks.setdefault(name, [])
                except (ValueError, TypeError):
                    return
                if index != len(blocks) or not line.endswith(b"\n"):
                    return
                blocks.append(block)
                self._sound += len(line)

    def begin(self, label: str) -> tuple[str, list[Any]]:
        """A name for the next run of blocks with this label, and those that it has finished."""
        self._calls[label] += 1
        name = f"{label} #{self._calls[label]}"
        return name, self._blocks.pop(name, [])

    def add(self, name: str, index: int, result: Any, notices: list[str]) -> None:
        self._unwritten.append(json.dumps([name, index, result, [*map(notice_to_dict, notices)]]))
        if time.monotonic() > self._due:
            self.write()

    def write(self) -> None:
        if not self._unwritten:
            return
        lines = self._unwritten if self._sound else [self._heading, *self._unwritten]
        data = "".join(f"{line}\n" for line in lines).encode()
        with self.path.open("ab") as file:
            file.truncate(self._sound)
            file.write(data)
        self._unwritten, self._sound = [], self._sound + len(data)
        self._due = time.monotonic() + _EVERY
