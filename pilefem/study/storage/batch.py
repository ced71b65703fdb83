"""The results of a run of consecutive cases, packed as a worker sends them and the checkpoint keeps them."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.study.outputs import first_of

# The same numbers as the exit statuses of `pilefem run`.
SOLVED, ERROR, INVALID, NO_EQUILIBRIUM = range(4)
STATUSES = ("solved", "error", "invalid", "no-equilibrium")
# Each can hold the one before it.
KINDS = ("flag", "number", "text")


class Column(NamedTuple):
    """`output` is the place in the study's list of the path that gave it. `width` is 0 for single values."""

    name: str
    output: int
    kind: str
    width: int


class Batch(NamedTuple):
    """Cases `start` to `stop`. `columns` and `words` are JSON; `numbers` holds the other columns one after another."""

    start: int
    stop: int
    columns: str
    words: str
    numbers: bytes

    def unpacked(self) -> tuple[list[int], list[str], list[tuple[Column, Array]]]:
        """Statuses, reasons and columns. A missing number is NaN here, and a missing text empty."""
        statuses, reasons, texts = json.loads(self.words)
        numbers, count, found = np.frombuffer(self.numbers, "<f8"), self.stop - self.start, []
        for column in columns_in(self.columns):
            if column.kind == "text":
                values = np.array(texts.pop(0), dtype=object)
            else:
                values, numbers = np.split(numbers, [count * max(column.width, 1)])
            found.append((column, values.reshape(count, -1)))
        return statuses, reasons, found


def columns_in(text: str) -> Iterator[Column]:
    return (Column(*column) for column in json.loads(text))


class Collector:
    """Gathers cases one by one. `size` counts the values held."""

    def __init__(self, start: int) -> None:
        self.start, self.size = start, 0
        self._statuses: list[int] = []
        self._reasons: list[str] = []
        self._values: dict[tuple[str, int, str, bool], dict[int, Any]] = {}

    def add(self, status: int, reason: str = "", outputs: dict[str, tuple[int, Any]] | None = None) -> None:
        """`outputs` gives each name the place of its path in the study's list, and its value."""
        for name, (output, value) in (outputs or {}).items():
            series = isinstance(value, list)
            first = first_of(value) if series else value
            if first is None:
                continue
            kind = "text" if isinstance(first, str) else "flag" if isinstance(first, bool) else "number"
            if series and kind == "text":
                value, series = "\n".join(text or "" for text in value), False
            self._values.setdefault((name, output, kind, series), {})[len(self._statuses)] = value
            self.size += len(value) if series else 1
        self._statuses.append(status)
        self._reasons.append(reason)

    def batch(self) -> Batch:
        count, columns, texts, numbers = len(self._statuses), [], [], []
        for (name, output, kind, series), rows in self._values.items():
            columns.append(Column(name, output, kind, max(map(len, rows.values())) if series else 0))
            if kind == "text":
                texts.append([rows.get(row, "") for row in range(count)])
                continue
            values = np.full((count, max(columns[-1].width, 1)), np.nan, "<f8")
            for row, value in rows.items():
                values[row, : len(value) if series else 1] = value
            numbers.append(values.tobytes())
        words = json.dumps([self._statuses, self._reasons, texts])
        return Batch(self.start, self.start + count, json.dumps(columns), words, b"".join(numbers))
