"""The results of a run of consecutive cases, packed as a worker sends them and the checkpoint keeps them."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.study.outputs import first_of

# The first four are the exit statuses of `pilefem run`. A case is pending only in a study that is read unfinished.
SOLVED, ERROR, INVALID, NO_EQUILIBRIUM, PENDING = range(5)
STATUSES = ("solved", "error", "invalid", "no-equilibrium", "pending")
# Each can hold the one before it.
KINDS = ("flag", "number", "text")

Row = Sequence[Any]


class Column(NamedTuple):
    """`path` is the place, among the paths that the study keeps, of the one that gave it. `width` 0: single values."""

    name: str
    path: int
    kind: str
    width: int


class Unpacked(NamedTuple):
    """Each list and array has a row for each case. A missing number is NaN, and a missing text is empty."""

    rows: list[Row]
    statuses: list[int]
    reasons: list[str]
    columns: list[tuple[Column, Array]]


class Batch(NamedTuple):
    """Cases `start` up to `stop`. `columns` and `words` are JSON; `numbers` holds the columns that are not text."""

    start: int
    stop: int
    columns: str
    words: str
    numbers: bytes

    def unpacked(self) -> Unpacked:
        rows, statuses, reasons, texts = json.loads(self.words)
        numbers = np.frombuffer(self.numbers, "<f8")
        count = self.stop - self.start
        columns = []
        for column in columns_in(self.columns):
            if column.kind == "text":
                values = np.array(texts.pop(0), dtype=object)
            else:
                size = count * max(column.width, 1)
                values = numbers[:size]
                numbers = numbers[size:]
            columns.append((column, values.reshape(count, -1)))
        return Unpacked(rows, statuses, reasons, columns)


def columns_in(text: str) -> Iterator[Column]:
    return (Column(*column) for column in json.loads(text))


class Collector:
    """Gathers cases one by one, from case `start` on. `size` counts the values held."""

    def __init__(self, start: int) -> None:
        self.start = start
        self.stop = start
        self.size = 0
        self._rows: list[Row] = []
        self._statuses: list[int] = []
        self._reasons: list[str] = []
        # By name, path, kind and whether it is a series; then by the case's place in the batch.
        self._values: dict[tuple[str, int, str, bool], dict[int, Any]] = {}

    def add(self, row: Row, status: int, reason: str, outputs: Mapping[str, tuple[int, Any]]) -> None:
        """`row` holds the case's inputs. `outputs` gives each name its `Column.path` and its value."""
        for name, (path, value) in outputs.items():
            series = isinstance(value, list)
            first = first_of(value) if series else value
            if first is None:
                continue
            kind = "text" if isinstance(first, str) else "flag" if isinstance(first, bool) else "number"
            if series and kind == "text":
                value = "\n".join(text or "" for text in value)
                series = False
            self._values.setdefault((name, path, kind, series), {})[len(self._rows)] = value
            self.size += len(value) if series else 1
        self._rows.append(row)
        self._statuses.append(status)
        self._reasons.append(reason)
        self.stop += 1

    def batch(self) -> Batch:
        count = len(self._rows)
        columns = []
        texts = []
        numbers = []
        for (name, path, kind, series), given in self._values.items():
            width = max(map(len, given.values())) if series else 0
            columns.append(Column(name, path, kind, width))
            if kind == "text":
                texts.append([given.get(place, "") for place in range(count)])
                continue
            values = np.full((count, max(width, 1)), np.nan, "<f8")
            for place, value in given.items():
                values[place, : len(value) if series else 1] = value
            numbers.append(values.tobytes())
        words = json.dumps([self._rows, self._statuses, self._reasons, texts])
        return Batch(self.start, self.stop, json.dumps(columns), words, b"".join(numbers))
