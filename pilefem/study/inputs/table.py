"""A study's table of cases: a file, a list of rows, or a pandas DataFrame."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pilefem.inputs.fields import NAME
from pilefem.inputs.messages import refusal, shown
from pilefem.inputs.table import Table

FileName = str | os.PathLike[str]

_WITH_UNIT = re.compile(r'(.+?) *\(([^()"]+)\)')


class _TableFile(Table):
    file: Annotated[str, NAME]
    sheet: Annotated[str, NAME] | None = None


def table_columns(table: Any, folder: Path) -> dict[str, list[Any]]:
    """The table's values by key, with None for a blank. A file is named from `folder`."""
    if hasattr(table, "notna") and hasattr(table, "columns"):
        return _frame_columns(table)
    if isinstance(table, list | tuple):
        if not table or not all(isinstance(row, Mapping) and row for row in table):
            raise refusal("must name a file, or list rows that each give keys and their values")
        keys = dict.fromkeys(key for row in table for key in row)
        return {NAME.read(key): [row.get(key) for row in table] for key in keys}
    from pilefem.case.tables.entries import read_variants  # late, as it brings the readers of workbooks

    named = _TableFile.from_dict(table if isinstance(table, Mapping) else {"file": os.fspath(file_name(table))})
    return read_variants(folder / named.file, sheet=named.sheet)


def file_name(value: Any) -> FileName:
    if not isinstance(value, str | os.PathLike):
        raise refusal(f"{shown(value)} is not a file name; put the name in quotes")
    return value


def _frame_columns(frame: Any) -> dict[str, list[Any]]:
    """As in a file, a heading may end with a unit in brackets. The index is not read."""
    if frame.empty:
        raise refusal("is an empty DataFrame; give it a column for each key, and a row for each case")
    columns: dict[str, list[Any]] = {}
    for heading, series in frame.items():
        key = NAME.read(heading)
        values = [value if given else None for value, given in zip(series.tolist(), series.notna(), strict=True)]
        if match := _WITH_UNIT.fullmatch(key):
            key = match[1]
            values = [f"{value} {match[2]}" if type(value) in (int, float) else value for value in values]
        if key in columns:
            raise refusal(f"has two columns for {shown(key)}; keep one")
        columns[key] = values
    return columns
