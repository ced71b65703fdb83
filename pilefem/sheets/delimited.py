"""The rows of a CSV file."""

import csv
import io
from collections.abc import Iterator

from pilefem.inputs.files import refusal_at
from pilefem.sheets.cells import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Cell, Line, size_refusal, trimmed

# A tab comes first so that a table of one column keeps its decimal commas.
SEPARATORS = ("\t", ",", ";", "，")


def delimited_lines(text: str, separator: str) -> Iterator[Line]:
    """The rows that hold anything."""
    lines = io.StringIO(text + "\n").readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = 1
    count = 0
    try:
        for row in reader:
            if row and (reader.line_num > start or "\n" in row[-1]):
                # A stray quote would swallow rows, so a cell of several lines must be quoted by the rules.
                next(csv.reader(lines[start - 1 : reader.line_num], reader.dialect, strict=True))
            cells: dict[int, Cell] = {place: cell for place, cell in enumerate(map(trimmed, row)) if cell}
            count += len(cells)
            if start > MAX_ROWS or count > MAX_CELLS or max(cells, default=0) >= MAX_COLUMNS:
                raise size_refusal()
            if cells:
                yield start, cells
            start = reader.line_num + 1
    except csv.Error:
        cure = 'close each quote at the end of its cell, and write a quote inside a cell as ""'
        raise refusal_at(start, f"has a quote out of place, or a cell of enormous length; {cure}") from None
