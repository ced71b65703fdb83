"""The rows of each sheet of an xlsx workbook."""

import io
import os
import re
import warnings
import zipfile
from contextlib import closing
from datetime import date, time, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import takewhile
from typing import Any, NamedTuple

from pilefem.errors import InputError
from pilefem.inputs.messages import refusal, shown, suggestion
from pilefem.sheets.cells import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    Cell,
    Line,
    Measured,
    Unusable,
    narrow,
    size_refusal,
    trimmed,
)
from pilefem.sheets.headings import fold, known_unit
from pilefem.text.decoding import MAX_BYTES

MAX_UNPACKED = 50_000_000

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)["']""")
_NOT_CALCULATED = Unusable("is a formula with no saved result; open the file in a spreadsheet program and save it")
_DATE = Unusable("holds a date, as a spreadsheet makes of 1/3 or 1-2; format the cell as text and type it again")
_SCALED = Unusable("is shown in thousands with a unit; format it as a plain number, and put its unit in the heading")
# The built-in formats of dates in Japanese, Chinese and Korean Excel, which openpyxl takes for numbers.
_EAST_ASIAN_DATES = {*range(27, 37), *range(50, 59)}
_ERA = re.compile(r"g+e(?!n)")
_FORMAT_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|.', re.IGNORECASE)
_MERGED = Unusable("is merged with another cell; unmerge them and give each its own value", merged=True)


def workbook_bytes(source: str) -> bytes | None:
    """The file's content if it is a workbook, whatever its name."""
    try:
        if not os.path.isfile(source):
            return None
        with open(source, "rb") as file:
            start = file.read(4)
            content = start + file.read(MAX_BYTES) if start == _ZIP else None
    except OSError:
        return None  # reading it as text reports the cause
    if start == _OLD_EXCEL:
        raise refusal("is an old .xls workbook, or has a password; save it as .xlsx with no password, or as CSV")
    if content and len(content) > MAX_BYTES:
        raise refusal("is larger than 10 MB, the limit for a table; copy the table into a workbook of its own")
    return content


def workbook_lines(content: bytes, sheet: str | None) -> dict[str, list[Line]]:
    """The rows that hold anything, for the sheet named or else for every visible sheet."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            # zipfile never unpacks more than the size that an entry declares.
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED:
                raise refusal("unpacks to more than 50 MB, the limit for a workbook; save the table alone, or as CSV")
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions that it drops
            return _sheets(content, archive, sheet)
    except (InputError, ImportError):
        raise
    except Exception:  # a damaged archive fails in openpyxl, zlib or the XML parser, in any way
        raise refusal("is damaged, or is not an xlsx workbook; save it again as .xlsx or CSV") from None


def _sheets(content: bytes, archive: zipfile.ZipFile, wanted: str | None) -> dict[str, list[Line]]:
    from openpyxl import load_workbook

    def opened(results: bool) -> Any:
        return closing(load_workbook(io.BytesIO(content), read_only=True, data_only=results, keep_links=False))

    # Libraries that cannot calculate save 0 for each formula, and ask for a calculation on opening.
    stale = re.search(rb'fullCalcOnLoad="(?:1|true)"', archive.read("xl/workbook.xml")) is not None
    with opened(results=True) as values, opened(results=False) as formulas:
        titles = [sheet.title for sheet in values.worksheets]
        if wanted is None:
            chosen = [title for title in titles if values[title].sheet_state == "visible"]
        else:
            chosen = [wanted] if wanted in titles else [title for title in titles if fold(title) == fold(wanted)]
            if not chosen:
                raise refusal(f"has no sheet named {shown(wanted)}; {suggestion(wanted, titles)}")
        sheets = {}
        for title in chosen:
            xml = archive.read(values[title]._worksheet_path)
            has_formulas = re.search(rb"<(?:\w+:)?f[\s>/]", xml) is not None
            sheets[title] = _lines(values[title], formulas[title] if has_formulas else None, stale)
            _mark_merged(dict(sheets[title]), xml)
        return sheets


def _lines(values: Any, formulas: Any, stale: bool) -> list[Line]:
    calculated = set()
    if formulas is not None:
        calculated = {(cell.row, cell.column) for cell in _stored(formulas) if cell.data_type == "f"}
    rows: dict[int, dict[int, Cell]] = {}
    for cell in _stored(values):
        content = _content(cell)
        missing = (cell.value is None and cell.data_type == "n") or (stale and cell.value == 0)
        if missing and (cell.row, cell.column) in calculated:
            content = _NOT_CALCULATED
        if content != "":
            if cell.column > MAX_COLUMNS:
                raise size_refusal()
            rows.setdefault(cell.row, {})[cell.column - 1] = content
    return list(rows.items())


def _stored(sheet: Any) -> Any:
    """Each cell that the file holds, without the blanks that openpyxl puts between them."""
    sheet.reset_dimensions()  # some programs declare a wrong extent
    count = 0
    for line, row in enumerate(sheet.iter_rows(), 1):
        count += len(row)
        # A format applied to whole columns leaves empty rows down to the sheet's last, 2**20.
        if count > MAX_CELLS or line > 2**20 or (line > MAX_ROWS and any(cell.value is not None for cell in row)):
            raise size_refusal()
        yield from (cell for cell in row if hasattr(cell, "row"))


def _content(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unusable(f"holds the error {shown(value)}; mend the formula")
    if isinstance(value, date | time | timedelta):
        return _DATE
    if isinstance(value, str):
        return trimmed(value)
    if isinstance(value, bool):
        return value
    return _DATE if cell.style_array.numFmtId in _EAST_ASIAN_DATES else _formatted(value, cell.number_format)


def _formatted(value: float, number_format: str) -> Cell:
    """A number with what its format says of it: that it is a percentage or a year of an era, or that it has a unit."""
    shown_as = _read_format(number_format)
    if _ERA.search(shown_as.codes):
        return _DATE
    if "%" in shown_as.codes:
        # A fourth decimal keeps 1.234% from looking like a number with a thousands separator.
        percent = f"{(Decimal(f'{value:.15g}') * 100).normalize():f}"
        return percent + "0" * (percent[-4:-3] == ".") + "%"
    if shown_as.unit is None:
        return value
    if re.search(r"[0#],(?![0#?])", shown_as.codes):
        return _SCALED
    measured = Measured(value)
    measured.unit = shown_as.unit
    return measured


class _Format(NamedTuple):
    """A number format's `codes` without its literal text, and the `unit` that it prints after a positive number."""

    codes: str
    unit: str | None


@lru_cache(maxsize=256)
def _read_format(number_format: str) -> _Format:
    tokens = _FORMAT_TOKEN.findall(number_format)
    codes = "".join(token for token in tokens if len(token) == 1 or token.lower() == "general")
    suffix = ""
    for token in takewhile(lambda token: token != ";", tokens):
        if token.lower() in ("0", "#", "?", "general"):
            suffix = ""
        elif token[0] not in "_*[,.":
            suffix += token.strip('"').removeprefix("\\")
    unit = known_unit(narrow(suffix).strip(" ()[]"))
    return _Format(codes, None if unit == "%" else unit)


def _mark_merged(rows: dict[int, dict[int, Cell]], xml: bytes) -> None:
    """A merged cell's value is stored only at its top left, so the rest would be read as left blank."""
    from openpyxl.utils.cell import range_boundaries

    count = 0
    for match in _MERGE.finditer(xml):
        left, top, right, bottom = (edge or 0 for edge in range_boundaries(match[1].decode()))
        if left - 1 not in rows.get(top, ()):
            continue
        places = range(left - 1, min(right, MAX_COLUMNS))
        lines = range(top, min(bottom, MAX_ROWS) + 1)
        count += len(places) * len(lines)
        if count > MAX_CELLS:
            raise size_refusal()
        for line in filter(rows.__contains__, lines):
            for place in places:
                rows[line].setdefault(place, _MERGED)
