"""A study's results as one flat table, with a row for each case: in CSV, or as a pandas DataFrame."""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pilefem.inert import inert
from pilefem.inputs.messages import shown
from pilefem.results.paths import EVERY
from pilefem.saving import writing
from pilefem.study.goal import PASSES
from pilefem.study.outputs import VERDICT
from pilefem.study.storage.reading import Masked, StudyFile


def save_csv(file: StudyFile, path: Path) -> None:
    """A heading is a column's name. One whose values are converted adds their unit."""
    names = _names(file)
    headings = [
        inert(heading + f" ({file.unit(name)})" * (file.factor(name) != 1))
        for name, column in zip(names, next(file.blocks(names)), strict=True)
        for heading, _ in _flat([name], [column])
    ]
    # Spreadsheets need a byte-order mark to read UTF-8, and other programs are better off without.
    plain = ("".join(headings) + file.definition.model_dump_json()).isascii()
    with (
        writing(path) as temporary,
        temporary.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as text,
    ):
        writer = csv.writer(text)
        writer.writerow(headings)
        for block in file.blocks(names):
            columns = [column.tolist() for _, column in _flat(names, block)]
            writer.writerows(map(_cell, row) for row in zip(*columns, strict=True))


def data_frame(file: StudyFile) -> Any:
    try:
        import pandas
    except ImportError:
        raise ImportError("a DataFrame needs pandas; install it with pip install pandas") from None

    def converted(column: Masked) -> Any:
        if column.dtype == bool:
            return pandas.arrays.BooleanArray(column.data.copy(), np.ma.getmaskarray(column).copy())
        return column.filled(np.nan) if column.dtype == float else column.tolist()

    names = _names(file)
    frames = [
        pandas.DataFrame({heading: converted(one) for heading, one in _flat(names, block)})
        for block in file.blocks(names)
    ]
    return pandas.concat(frames).set_index("case")


def _names(file: StudyFile) -> list[str]:
    """The extras come last. `passes` is among them only if there is something to pass."""
    judged = f"{VERDICT}.ok" in file or file.definition.goal.require
    return [
        "case",
        "status",
        "reason",
        *file.inputs,
        *file.outputs,
        *(one for one in file.extras if judged or one != PASSES),
    ]


def _flat(names: Sequence[str], columns: Sequence[Masked]) -> Iterator[tuple[str, Masked]]:
    """A series takes a column for each point."""
    for name, column in zip(names, columns, strict=True):
        if column.ndim == 1:
            yield name, column
            continue
        for index, point in enumerate(column.T):
            yield (name.replace(EVERY, f"[{index}]") if EVERY in name else f"{name}[{index}]"), point


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return shown(value)
    if isinstance(value, str):
        return inert(value)
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
