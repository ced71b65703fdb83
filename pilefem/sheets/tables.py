"""Read a table from CSV or xlsx, as people save them."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from pilefem.errors import InputError, Problem
from pilefem.inputs.files import FileName, read_text, reading, refusal_at
from pilefem.inputs.messages import listed, raise_if_any, refusal, shown, suggestion
from pilefem.inputs.units import RATIO, Dimension
from pilefem.sheets.cells import Cell, Line, Notation, Unusable, decimal_marks
from pilefem.sheets.delimited import SEPARATORS, delimited_lines
from pilefem.sheets.headings import (
    BASE_UNITS,
    NOTES,
    Vocabulary,
    is_dotted_key,
    is_note,
    lone_unit,
    split_unit,
    uses_decimal_point,
)
from pilefem.sheets.rows import Row, Sheet
from pilefem.sheets.titles import bears_on, units_in_title
from pilefem.sheets.totals import TOTAL_ROW, closes_rows, is_total
from pilefem.sheets.workbooks import workbook_bytes, workbook_lines

__all__ = ["Row", "Sheet", "read_table"]

_HEADINGS_WITHIN = 50  # filled rows from the top
_LEADING = re.compile(r"-?[1-9][0-9]{0,2}")  # the digits before a thousands separator
_COMMENT = re.compile(r"#(?:\s+[^\s0-9]|#|\Z)")  # "#1" and "# 1" are names


class _Score(NamedTuple):
    """How much a row is like headings: its cells that are surely `keys`, then the `others` that may be headings."""

    keys: int
    others: int


def read_table(
    path: FileName,
    columns: Sequence[str] | Mapping[str, Iterable[str]] | None = None,
    *,
    required: Sequence[str] = (),
    sheet: str | None = None,
) -> Sheet:
    """Read the one table in a CSV file or an xlsx workbook.

    `columns` lists the columns that it may have, or maps each to other headings that mean it. They are matched in any
    letter case or width, and any other heading is an error. Without `columns` the headings are kept as typed, less
    their units, and are expected to be keys of a case. Columns of notes (remarks, 備考, No., #...) are left out.

    Args:
        path: A CSV file or an xlsx workbook.
        columns: Those that it may have.
        required: Those that it must have.
        sheet: The name of a workbook's sheet, where several would do.
    """
    return read_sheet(path, columns, required, sheet, dimensions=None)


def read_sheet(
    path: FileName,
    columns: Sequence[str] | Mapping[str, Iterable[str]] | None,
    required: Sequence[str],
    sheet: str | None,
    dimensions: Mapping[str, Dimension] | None,
) -> Sheet:
    """As `read_table`. The columns' `dimensions`, where known, tell which of them a title's unit may be meant for."""
    known = None
    if columns is not None:
        known = Vocabulary(columns if isinstance(columns, Mapping) else dict.fromkeys(columns, ()))
    with reading(path) as source:
        lines, separator, sheet_name = _lines(source, known, sheet)
        if not lines:
            raise refusal("is empty; give a row of headings, then the rows")
        score, start = _find_headings(lines, known)
        if known and not score.keys:
            raise refusal(f"has no row of headings; above the rows, name each column from {listed(known.names)}")
        line, headings = lines[start]
        body = [(at, cells) for at, cells in lines[start + 1 :] if not _is_comment(cells)]
        comments = [(at, cells) for at, cells in lines[start + 1 :] if _is_comment(cells)]
        names, units = _columns(line, headings, known, required)
        if body and (row_of_units := _units_in(body[0][1], names)):
            units = _merged_units(units, row_of_units, body.pop(0)[0])
        raise_if_any(_strays(body, names, separator))
        rows = _rows(body, names, source, units, separator, uses_decimal_point(headings.values()))
        if not rows:
            raise refusal_at(line, "has headings but no rows; add at least one row under them")
        table = Sheet(source, line, tuple(name for name in names.values() if name != NOTES), units, rows)
        # A comment may be a row that was set aside, whose cells have units of their own, so only its text counts.
        remarks = [(at, {0: cells[0]}) for at, cells in comments]
        _refuse_units_in_titles([(0, {0: sheet_name}), *lines[:start], *remarks], table, dimensions)
        return table


def _rows(
    body: list[Line],
    names: Mapping[int, str],
    source: str,
    units: Mapping[str, str],
    separator: str,
    point_is_usual: bool,
) -> tuple[Row, ...]:
    """The rows that hold anything besides notes."""
    read = {place: name for place, name in names.items() if name != NOTES}
    marks = decimal_marks(cell for _, cells in body for place, cell in cells.items() if place in read)
    notation = Notation(marks, separator, point_is_usual)
    rows = []
    above: list[dict[str, Cell]] = []
    for line, cells in body:
        by_column = {read[place]: cell for place, cell in cells.items() if place in read}
        notes = [cell for place, cell in cells.items() if place not in read]
        if _filled(by_column):
            rows.append(Row(line, by_column, source, units, notation, closes_rows(by_column, notes, above, notation)))
            above.append(by_column)
    return tuple(rows)


def _lines(source: str, known: Vocabulary | None, sheet: str | None) -> tuple[list[Line], str, str]:
    """The filled rows, the separator of columns ("" in a workbook), and the sheet's name ("" in a CSV file)."""
    if sheet is not None and not isinstance(sheet, str):
        raise refusal(f"a sheet is chosen by its name, not {shown(sheet)}; put the name in quotes")
    if content := workbook_bytes(source):
        sheets = {title: lines for title, lines in workbook_lines(content, sheet).items() if lines}
        scores = {title: _find_headings(lines, known)[0].keys for title, lines in sheets.items()}
        # One known word on a sheet of notes does not make it a table.
        enough = min(2 if known else 1, max(scores.values(), default=0))
        titles = [title for title in sheets if scores[title] >= enough]
        if len(titles) > 1:
            raise refusal(f"has several sheets that may hold the table, {listed(titles)}; name one as the sheet")
        return (sheets[titles[0]], "", titles[0]) if titles else ([], "", "")
    text = read_text(source, "table")
    if sheet is not None:
        raise refusal(f"is not a workbook, so it has no sheet {shown(sheet)}; leave out the sheet")

    def fit(separator: str) -> _Score:
        first: list[Line] = []
        with suppress(InputError):
            first.extend(islice(delimited_lines(text, separator), _HEADINGS_WITHIN))
        return _find_headings(first, known)[0]

    fits = {separator: fit(separator) for separator in SEPARATORS}
    separator = max(fits, key=fits.__getitem__) if any(map(any, fits.values())) else ","
    return list(delimited_lines(text, separator)), separator, ""


def _find_headings(lines: list[Line], known: Vocabulary | None) -> tuple[_Score, int]:
    """The score and index of the row that is most like headings. The first of equals wins."""

    def score(cells: Mapping[int, Cell]) -> _Score:
        texts = [cell for cell in cells.values() if isinstance(cell, str)]
        if known:
            found = sum(known.find(text) is not None for text in texts)
            return _Score(found, sum(map(is_note, texts)) if found else 0)
        names = [split_unit(text)[0] for text in texts]
        dotted = sum(map(is_dotted_key, names))
        return _Score(dotted, dotted + sum(name.isidentifier() for name in names))

    scores = [score(cells) for _, cells in lines[:_HEADINGS_WITHIN]] or [_Score(0, 0)]
    return max(scores), scores.index(max(scores))


def _columns(
    line: int, headings: Mapping[int, Cell], known: Vocabulary | None, required: Sequence[str]
) -> tuple[dict[int, str], dict[str, str]]:
    """The column at each position, and the units of those that have one."""
    names: dict[int, str] = {}
    units = {}
    faults = []
    for place, cell in sorted(_filled(headings).items()):
        if not isinstance(cell, str):
            fault = cell.reason if isinstance(cell, Unusable) else f"is {shown(cell)}; give the column a name"
            faults.append(f"the heading of column {place + 1} {fault}")
            continue
        found = known.find(cell) if known else None
        name, unit = found or split_unit(cell)
        if not found and is_note(name):
            names[place] = NOTES
        elif known and not found:
            cure = f"{suggestion(name, known.names)}; or start the heading with # to keep the column as a note"
            faults.append(f"the heading {shown(cell)} is not known; {cure}")
        elif not name:
            faults.append(f"the heading {shown(cell)} has no name; put the name before the unit")
        elif name in names.values():
            faults.append(f"two columns give {shown(name)}; remove one, or start its heading with #")
        else:
            names[place] = name
            units[name] = unit
    faults += [f"has no column {shown(name)}; add it" for name in required if name not in names.values()]
    raise_if_any(Problem("", fault, line) for fault in faults)
    return names, {name: unit for name, unit in units.items() if unit}


def _units_in(cells: Mapping[int, Cell], names: Mapping[int, str]) -> dict[str, str]:
    """The units by column, if the row holds nothing else."""
    units = {names.get(place, NOTES): lone_unit(cell) for place, cell in _filled(cells).items()}
    units.pop(NOTES, None)
    return {} if None in units.values() else {name: unit or "" for name, unit in units.items()}


def _merged_units(in_headings: dict[str, str], in_row: dict[str, str], line: int) -> dict[str, str]:
    for name, unit in in_row.items():
        if unit and in_headings.get(name, unit) != unit:
            raise refusal_at(line, f"{shown(name)} has two units, {listed([in_headings[name], unit])}; keep one")
    return in_headings | {name: unit for name, unit in in_row.items() if unit}


def _refuse_units_in_titles(titles: list[Line], table: Sheet, dimensions: Mapping[str, Dimension] | None) -> None:
    """A unit stated away from the columns must not leave a bare number to be read in another."""
    for line, cells in titles:
        for unit in units_in_title(" ".join(cell for cell in cells.values() if isinstance(cell, str))):
            if unit in BASE_UNITS or (dimensions is None and unit in table.units.values()):
                continue
            for column in table.columns:
                meant = dimensions is None or bears_on(unit, dimensions.get(column, RATIO))
                if meant and column not in table.units and any(row.is_bare(column) for row in table.rows):
                    place = (
                        "in its sheet's name"
                        if not line
                        else "above the headings"
                        if line < table.line
                        else "in a note"
                    )
                    fault = f"gives the unit {shown(unit)} {place}, where it has no effect on {shown(column)}"
                    cure = f'put its own unit in the heading of each column, as in "name ({unit})"'
                    raise refusal_at(line or None, f"{fault}; {cure}")


def _strays(body: list[Line], names: Mapping[int, str], separator: str) -> Iterator[Problem]:
    """What does not belong among the rows: a cell with no heading, a number cut at its comma, a total among notes."""
    cure = "give its column a heading or remove it; in a CSV file, look for a comma inside a number or a name"
    for line, cells in body:
        first = min(cells)
        if names.get(first) == NOTES and is_total(cells[first]):
            yield Problem("", TOTAL_ROW, line)
        for place, cell in _filled(cells).items():
            before = str(cells.get(place - 1))
            if place not in names:
                what = "a cell" if isinstance(cell, Unusable) else shown(cell)
                yield Problem("", f"{what} in column {place + 1} has no heading; {cure}", line)
                break
            if cell == "000" and separator == "," and names.get(place - 1) != NOTES and _LEADING.fullmatch(before):
                yield Problem("", f"has {before},000 cut into two cells; write {before}000, or 0 for a zero", line)
                break


def _filled(cells: Mapping) -> dict:
    return {place: cell for place, cell in cells.items() if not (isinstance(cell, Unusable) and cell.merged)}


def _is_comment(cells: Mapping[int, Cell]) -> bool:
    first = cells.get(0)
    return isinstance(first, str) and _COMMENT.match(first) is not None
