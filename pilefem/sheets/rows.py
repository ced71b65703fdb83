"""A table once read: its columns, and rows whose cells are asked for as text, values or numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from pilefem.errors import InputError, Problem
from pilefem.inputs.fields import TEXT, number
from pilefem.inputs.messages import refusal, shown
from pilefem.inputs.units import RATIO, Dimension
from pilefem.sheets.cells import Cell, Measured, Notation, Unusable, narrow
from pilefem.sheets.headings import BASE_UNITS

_TRUTH = {"true": True, "false": False}
_PAIR = re.compile(r"[+-]?[0-9]+,[0-9]+")
_IN_BRACKETS = re.compile(r"\(\s*([0-9.][^()]*)\)([^()]*)")
_WHOLE = re.compile(r"[+-]?[0-9]{1,15}")


@dataclass(frozen=True)
class Row:
    """One row. `line` counts from 1, as an editor or a spreadsheet does. `column in row` is false for a blank cell.

    `is_total` marks a row that sums or averages those above it.
    A cell that cannot be read raises an InputError with the file, the line and the column.
    """

    line: int
    _cells: Mapping[str, Cell]
    _source: str = field(repr=False)
    _units: Mapping[str, str] = field(repr=False)
    _notation: Notation = field(repr=False)
    is_total: bool = False

    def __contains__(self, column: str) -> bool:
        return column in self._cells

    def is_bare(self, column: str) -> bool:
        """Whether the cell holds a number, or a list, with no unit of its own."""
        cell = self._cells.get(column)
        if isinstance(cell, str):
            return re.fullmatch(r"[-+▲△\[ .]*[0-9][-+0-9eE.,;'/ \]]*", narrow(cell)) is not None
        return type(cell) in (int, float)

    def text(self, column: str) -> str:
        """The cell as it was typed, or "" if blank."""
        with self._reading(column) as cell:
            if not isinstance(cell, str):
                return shown(cell) if isinstance(cell, bool) else f"{cell:.15g}"
            TEXT.read(cell)
            # The quote that stops a spreadsheet from taking text for a formula.
            return cell[1:] if re.match(r"'+[=+@＝＋＠－-]", cell) else cell

    def value(self, column: str) -> Any:
        """The cell as a case file would give it, or None if blank.

        That is a number, true or false, a list from "[1, 2]", or text. A number with a unit, its own or else the
        heading's, is text with a decimal point: "24.5 MPa", "0.5%", "1/3".
        """
        with self._reading(column) as cell:
            if cell == "":
                return None
            unit = self._units.get(column, "")
            if isinstance(cell, Measured):
                if unit not in ("", cell.unit) and not {unit, cell.unit} <= BASE_UNITS:
                    fault = f"is formatted in {shown(cell.unit)} under a heading in {shown(unit)}"
                    raise refusal(f"{fault}; keep one of the two")
                # With no heading's unit, a number is in the base unit already.
                unit = unit or ("" if cell.unit in BASE_UNITS else cell.unit)
                cell = float(cell)
            if isinstance(cell, str) and cell[0] in "[［" and cell[-1] in "]］":
                return [self._value(item, unit, notation) for item, notation in _items(narrow(cell)[1:-1])]
            return self._value(cell, unit, self._notation)

    def number(self, column: str, dimension: Dimension = RATIO) -> float:
        """The cell as a finite number in the dimension's base unit. A blank is an error."""
        value = self.value(column)
        with self._reading(column):
            if value is None:
                raise refusal("is blank; give a number")
            return float(number(dimension).read(value))

    def with_minus(self, column: str) -> Row:
        """The row with a number in round brackets, such as "(189.8)", read as negative in this column."""
        cell = self._cells.get(column)
        match = _IN_BRACKETS.fullmatch(narrow(cell)) if isinstance(cell, str) else None
        return replace(self, _cells={**self._cells, column: f"-{match[1].strip()}{match[2]}"}) if match else self

    def refusal(self, column: str, message: str) -> InputError:
        """An error about one cell, with its file and line."""
        return InputError([Problem(column, message, self.line)], self._source)

    def _value(self, cell: str | float, unit: str, notation: Notation) -> Any:
        if isinstance(cell, bool):
            return cell
        if not isinstance(cell, str):
            return _with_unit(repr(cell), unit) if unit else cell
        parts = notation.split(cell)
        if parts is None:
            return _TRUTH.get(narrow(cell).lower(), cell)
        digits, rest = parts
        if rest.startswith("/") and rest[1:].lstrip()[:1].isdigit():
            return _with_unit(digits + rest, unit) if unit and rest[-1].isdigit() else digits + rest
        if rest:
            # A name such as "2nd" or "1-A" comes back as typed.
            return cell if narrow(cell).startswith(digits) and cell.isascii() else _with_unit(digits, rest)
        if unit:
            return _with_unit(digits, unit)
        return int(digits) if _WHOLE.fullmatch(digits) else number().read(float(digits))

    @contextmanager
    def _reading(self, column: str) -> Iterator[str | float]:
        cell = self._cells.get(column, "")
        try:
            if isinstance(cell, Unusable):
                raise refusal(cell.reason)
            yield cell
        except InputError as error:
            raise InputError([Problem(column, p.message, self.line) for p in error.problems], self._source) from None


@dataclass(frozen=True)
class Sheet:
    """A table from the file `source`, with its headings on `line`. `units` holds those that the headings give."""

    source: str
    line: int
    columns: tuple[str, ...]
    units: Mapping[str, str]
    rows: tuple[Row, ...]


def may_be_two(row: Row, column: str) -> bool:
    """Whether a cell such as "0,3" could be two numbers, in a table with no other sign of decimal commas."""
    text = narrow(row.text(column))
    # No list has an entry such as 050, and no two coordinates in mm lie so near each other as 1 and 500.
    grouped = re.search(r",0[0-9]{2}\Z", text) or (row._units.get(column) == "mm" and text[-4:-3] == ",")
    return row._notation.separator not in (";", "\t") and _PAIR.fullmatch(text) is not None and not grouped


def _with_unit(digits: str, unit: str) -> str:
    return digits + unit if unit == "%" else f"{digits} {unit}"


def _items(text: str) -> list[tuple[str, Notation]]:
    """The entries of a list: parted by commas as in a case file, or by semicolons if they have decimal commas."""
    separator = ";" if ";" in text else ","
    mark = "," if separator == ";" and "," in text else "."
    if separator == "," and re.search(r"[0-9],[0-9]", text) and re.search(r",\s|[0-9]\s+[-0-9]", text):
        raise refusal(f"{shown(text)} uses commas in two ways; write the list as [1.5, 2.5] or [1,5; 2,5]")
    return [(item.strip().strip('"'), Notation(mark, separator)) for item in text.split(separator) if item.strip()]
