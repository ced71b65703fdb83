"""The report's tables, with every row and every digit, as a workbook or as CSV."""

import csv
import io
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from pilefem.errors import InputError
from pilefem.inert import inert
from pilefem.report.blocks import Column, Note, Table
from pilefem.report.contents import contents
from pilefem.report.job import Job
from pilefem.report.symbols import unmarked
from pilefem.saving import writing

if TYPE_CHECKING:
    from pilefem.results import Results

MOST_ROWS, MOST_CHARACTERS = 2**20 - 1, 32_767  # of a sheet below its headings, and of a cell


class _Sheet(NamedTuple):
    headings: list[str]
    rows: list[list[Any]]


def write_tables(
    results: "Results", path: str | os.PathLike[str], lang: str = "en", *, units: str = "si"
) -> list[Path]:
    """Write every table, and return the files written. The tables of all analyses are stacked, one of each kind.

    Args:
        results: From `pilefem.run` or `pilefem.read_results`.
        path: With .xlsx, a workbook with a sheet for each table. `pier.csv` stands for `pier.checks.csv` and so on.
        lang: "en" or "ja".
        units: "si" for kN and m, or "us" for kips, feet and inches. Each heading gives its unit.
    """
    target = Path(path)
    if target.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError.at("", "is not a name for tables; end it with .csv or .xlsx", target)
    sheets = _sheets(Job(results, lang, units, whole=True))
    if target.suffix.lower() == ".xlsx":
        _write_workbook(sheets, target)
        return [target]
    files = [target.with_name(f"{target.stem}.{name}{target.suffix}") for name in sheets]
    for file, sheet in zip(files, sheets.values(), strict=True):
        # Excel needs the byte-order mark to know UTF-8.
        with writing(file) as temporary, temporary.open("w", encoding="utf-8-sig", newline="") as text:
            rows = (
                [inert(cell) if isinstance(cell, str) else cell for cell in row]
                for row in (sheet.headings, *sheet.rows)
            )
            csv.writer(text).writerows(rows)
    return files


def _sheets(job: Job) -> dict[str, _Sheet]:
    blocks, kinds = list(contents(job)), dict[str, list[Table]]()
    alerts: list[list[Any]] = [
        [text, item]
        for note in blocks
        if isinstance(note, Note) and note.tone != "plain"
        for text, items in ((note.text, note.items or [""]), (job.words("Not checked"), note.not_checked))
        for item in items
    ]
    notes = Table("verdict", "", [Column(job.words("Verdict")), Column(job.words("Note"))], alerts)
    for table in (notes, *blocks):
        if isinstance(table, Table):
            name = re.sub(r"[^\w.-]", "_", table.name.removeprefix("results."))[:31].lower()
            kinds.setdefault(name, []).append(table)
    return {name: _stacked(job, tables) for name, tables in kinds.items()}


def _stacked(job: Job, tables: list[Table]) -> _Sheet:
    """Columns are matched by heading. A table that several analyses share is repeated, so that a filter finds it."""
    lead = any(table.analyses for table in tables)
    places: dict[tuple[str, int], int] = {(job.words.label("analysis"), -1): 0} if lead else {}
    columns = []
    for table in tables:
        named = [unmarked(column.heading) + (f" ({column.unit})" if column.unit else "") for column in table.columns]
        keys = [(heading, named[:place].count(heading)) for place, heading in enumerate(named)]
        columns.append([places.setdefault(key, len(places)) for key in keys])
    rows = []
    for table, where in zip(tables, columns, strict=True):
        for name in table.analyses or [None]:  # type: ignore[list-item]
            for row in table.rows:
                cells: list[Any] = [name] + [None] * (len(places) - 1)
                for place, cell in zip(where, row, strict=True):
                    cells[place] = _plain(cell)
                rows.append(cells)
    return _Sheet([heading for heading, _ in places], rows)


def _plain(cell: Any) -> Any:
    if isinstance(cell, bool):
        return "OK" if cell else "NG"
    return unmarked(cell) if isinstance(cell, str) else cell


def _write_workbook(sheets: dict[str, _Sheet], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    for name, (_, rows) in sheets.items():
        if len(rows) > MOST_ROWS or any(
            isinstance(cell, str) and len(cell) > MOST_CHARACTERS for row in rows for cell in row
        ):
            raise InputError.at("", f"the table {name} is more than a sheet can hold; write .csv instead", path)

    def text(sheet: Any, value: Any, heading: bool = False) -> Any:
        if not (value and isinstance(value, str)):
            return None if value == "" else value
        cell = WriteOnlyCell(sheet, re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]", "\ufffd", value))
        cell.data_type, cell.quotePrefix = "s", True
        if heading:
            cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
        return cell

    with writing(path) as temporary:
        book = Workbook(write_only=True)
        for name, (headings, rows) in sheets.items():
            sheet = book.create_sheet(name)
            sheet.freeze_panes = "A2"
            for place in range(len(headings)):
                widest = max((len(row[place].encode()) for row in rows[:200] if isinstance(row[place], str)), default=0)
                sheet.column_dimensions[get_column_letter(place + 1)].width = min(max(widest + 2, 14), 60)
            sheet.append([text(sheet, heading, True) for heading in headings])
            for row in rows:
                sheet.append([text(sheet, cell) for cell in row])
        # In memory first, as openpyxl cannot tidy up after a failed write.
        content = io.BytesIO()
        book.save(content)
        temporary.write_bytes(content.getvalue())
