"""A study's results as one flat table, with a row for each case: in CSV, or as a pandas DataFrame."""

import csv
from contextlib import closing
from itertools import chain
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
    blocks = file.blocks(names)
    first = next(blocks)
    headings = [
        inert(heading if file.factor(name) == 1 else f"{heading} ({file.unit(name)})")
        for name, column in zip(names, first, strict=True)
        for heading in _headings(name, column)
    ]
    # Spreadsheets need a byte-order mark to read UTF-8, and other programs are better off without.
    encoding = "utf-8" if ("".join(headings) + file.definition.model_dump_json()).isascii() else "utf-8-sig"
    with closing(blocks), writing(path) as temporary, temporary.open("w", encoding=encoding, newline="") as text:
        writer = csv.writer(text)
        writer.writerow(headings)
        for block in chain([first], blocks):
            columns = [points for column in block for points in column.reshape(len(column), -1).T.tolist()]
            writer.writerows(map(_cell, row) for row in zip(*columns, strict=True))


def data_frame(file: StudyFile) -> Any:
    try:
        import pandas
    except ImportError:
        raise ImportError("a DataFrame needs pandas; install it with pip install pandas") from None

    def part(name: str, column: Masked) -> Any:
        if column.dtype == float:
            return pandas.DataFrame(column.filled(np.nan), columns=_headings(name, column))
        frame = pandas.DataFrame(column.tolist(), columns=_headings(name, column))
        return frame.astype("boolean") if column.dtype == bool else frame

    frame = pandas.concat([part(name, file.column(name)) for name in _names(file)], axis="columns")
    # One point of a series may also be an output by itself.
    return frame.loc[:, ~frame.columns.duplicated()].set_index("case")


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


def _headings(name: str, column: Masked) -> list[str]:
    """A series takes a column for each point."""
    if column.ndim == 1:
        return [name]
    pattern = name if EVERY in name else name + EVERY
    return [pattern.replace(EVERY, f"[{index}]") for index in range(column.shape[1])]


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return shown(value)
    if isinstance(value, str):
        return inert(value)
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
