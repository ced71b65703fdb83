"""A boring's layers as a table to review, which `read_layers` reads back."""

import csv
import io
import os
from pathlib import Path

from femcore.files import replacing
from pilefem.inert import inert
from pilefem.inputs.files import FileName, reading
from pilefem.inputs.messages import refusal
from pilefem.readers.boring import Boring
from pilefem.saving import explaining_disk_faults

__all__ = ["layer_table_text", "write_layer_table"]

_Rows = list[list[str | float | None]]

# The blank columns are those that a log does not hold and the standards need.
_TO_FILL = [
    "unit_weight (kN/m3)",
    "submerged_unit_weight (kN/m3)",
    "phi (deg)",
    "c (kPa)",
    "FC (%)",
    "D50 (mm)",
    "D10 (mm)",
    "Ip",
]
_HEADINGS = ["No.", "name", "bottom (m)", "soil", "N", *_TO_FILL, "# symbol", "# measured Vs (m/s)", "# N at depth"]


def write_layer_table(boring: Boring, path: FileName, *, overwrite: bool = False) -> None:
    """Write the table as CSV or xlsx, by the name's ending. A file that is there may hold edits, so it is kept.

    Args:
        boring: From `read_boring`.
        path: The file, ending in .csv or .xlsx.
        overwrite: Whether to replace a file that is there.
    """
    with reading(path) as target:
        ending = os.path.splitext(target)[1].lower()
        if ending not in (".csv", ".xlsx"):
            raise refusal("is not a name for a table; end it with .csv or .xlsx")
        # Excel needs the byte-order mark to know UTF-8.
        content = _workbook(_rows(boring)) if ending == ".xlsx" else layer_table_text(boring).encode("utf-8-sig")
        if not overwrite and os.path.isfile(target) and os.path.getsize(target):
            raise refusal("is there already, and may hold your edits; give another name, or overwrite it")
        with explaining_disk_faults(Path(target)), replacing(Path(target)) as temporary:
            temporary.write_bytes(content)


def layer_table_text(boring: Boring) -> str:
    """The table as CSV."""
    text = io.StringIO()
    rows = ([inert(cell) if isinstance(cell, str) else cell for cell in row] for row in _rows(boring))
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _rows(boring: Boring) -> _Rows:
    facts = [f"# Boring {boring.name}".rstrip()]
    if boring.elevation is not None:
        facts.append(f"collar at {boring.elevation:g} m")
    facts.append("no water level" if boring.water_depth is None else f"water_depth = {boring.water_depth:g}")
    rows: _Rows = [[" / ".join(facts)], list(_HEADINGS)]
    for count, layer in enumerate(boring.layers, 1):
        n = None if layer.N is None else round(layer.N, 2)
        speed = None if layer.Vs is None else round(layer.Vs)
        tests = " / ".join(f"{test.N:.3g} at {test.depth:g} m" for test in layer.tests)
        rows.append(
            [count, layer.name, layer.bottom, layer.soil, n, *[None] * len(_TO_FILL), layer.symbol, speed, tests]
        )
    return rows


def _workbook(rows: _Rows) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "layers"
    for line, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(line, column, None if value == "" else value)
            if value and isinstance(value, str):
                cell.data_type = "s"
                cell.quotePrefix = True
    for column, heading in enumerate(_HEADINGS, 1):
        sheet.cell(2, column).font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(column)].width = 28 if heading == "name" else max(8, len(heading) + 3)
    sheet.freeze_panes = "C3"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
