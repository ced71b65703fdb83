"""Tables as text for a page, cut to the width of A4."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from pilefem.report.blocks import Column, Formula, Judged, Table
from pilefem.report.numbers import as_given, decimals, is_number, significant, usage_shown
from pilefem.report.symbols import unmarked
from pilefem.report.units import unit_shown

# In digits of the table's type.
_PAGE = 132
_PADDING = 2
_WRAPS_AT = 20
_ROWS_TO_FOLD = range(8, 49)  # a folded table must stay on one page
# A space between two Japanese words only marks where a heading may break.
_JAPANESE_BREAK = re.compile(r"(?<=[\u3040-\u9fff]) (?=[\u3040-\u9fff])")


class Cell(NamedTuple):
    """`kind` is its CSS class. `bar` is the length of a utilisation's bar, in per cent. `below` is smaller text."""

    text: str
    kind: str = ""
    bar: float | None = None
    below: str = ""
    flag: str = ""


class Slice(NamedTuple):
    """Some columns of a table. Each heading is its text, its unit and its CSS class."""

    headings: list[tuple[str, str, str]]
    rows: list[tuple[Cell, ...]]
    folded: bool = False


def cells(column: Column, values: list[Any]) -> list[Cell]:
    numbers = [value for value in values if is_number(value)]
    places = decimals(numbers, column.unit) if column.style == "aligned" else None
    kind = "number" if numbers or any(isinstance(value, Judged) for value in values) else ""
    return [_cell(column.style, value, places, kind) for value in values]


def _cell(style: str, value: Any, places: int | None, kind: str) -> Cell:
    if value is None:
        return Cell("–", "verdict" if style == "verdict" else kind)
    if isinstance(value, Formula):
        return Cell(value.text, "text formula", below=value.numbers, flag=value.flag)
    if isinstance(value, Judged):
        return Cell(value.text, "number" if value.ok else "number ng")
    if style == "verdict":
        return Cell("OK", "verdict ok") if value is True else Cell(value or "NG", "verdict ng")
    if style == "unit":
        return Cell(unit_shown(value), "unit")
    if not is_number(value):
        text = str(value)
        wrap = " brief" if _width(text) <= 16 else " long" * any(len(word) > 32 for word in text.split())
        return Cell(text, f"{kind} text{wrap}")
    if style in ("usage", "ratio"):
        return Cell(
            usage_shown(value), "number" + " over" * (value > 1), min(100 * value, 100) if style == "usage" else None
        )
    if places is not None:
        return Cell(f"{value:z.{places}f}", kind)
    return Cell(as_given(value) if style == "given" else significant(value), kind)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in unmarked(text))


def _least_width(column: Column, shown: list[Cell]) -> int:
    """A heading breaks at spaces, and long text wraps."""
    words = [min(_width(word), 32) for word in re.split(r"\s", column.heading)]
    widest = max((min(_width(cell.text), _WRAPS_AT) for cell in shown), default=0)
    return _PADDING + max(*words, len(column.unit), widest + 9 * (column.style == "usage"))


def in_a_line(table: Table) -> str | None:
    """A table that holds one value alone, as a line of text."""
    if len(table.rows) != 1 or table.formulas or table.analyses or table.note:
        return None
    found = {column: cells(column, [value])[0] for column, value in zip(table.columns, table.rows[0], strict=True)}
    *leads, (column, value) = found.items()
    if len(leads) > table.keep or (leads and isinstance(table.rows[0][0], float)) or value.below:
        return None
    if leads and leads[-1][0].style == "unit":
        return f"{leads[0][1].text}: {value.text} {leads[-1][1].text}".rstrip()
    where = "".join(f" ({cell.text})" for _, cell in leads)
    return f"{table.title}{where}: {column.heading} = {value.text} {unit_shown(column.unit)}".rstrip()


def slices(table: Table) -> Iterator[Slice]:
    """As few as fit the page, each led by the columns that the table keeps."""
    table = _without_empty_units(table)
    shown = [cells(column, [row[place] for row in table.rows]) for place, column in enumerate(table.columns)]
    widths = list(map(_least_width, table.columns, shown))
    if len(table.rows) in _ROWS_TO_FOLD and 2 * sum(widths) <= _PAGE and all(map(_can_fold, table.rows)):
        yield _folded(_slice(table, shown, range(len(widths))))
        return
    rest = range(table.keep, len(widths))
    room = max(_PAGE - sum(widths[: table.keep]), 40)
    total = sum(widths[table.keep :])
    even = total / -(-total // room) if total else room
    parts: list[list[int]] = [[]]
    for place in rest:
        used = sum(widths[one] for one in parts[-1])
        if used and (used + widths[place] > room or used >= even):
            parts.append([])
        parts[-1].append(place)
    for part in parts:
        yield _slice(table, shown, [*range(table.keep), *part])


def _without_empty_units(table: Table) -> Table:
    for place, column in enumerate(table.columns):
        if column.style == "unit" and not any(row[place] for row in table.rows):
            columns, *rows = ([*row[:place], *row[place + 1 :]] for row in (table.columns, *table.rows))
            return replace(table, columns=columns, rows=rows, keep=table.keep - (place < table.keep))
    return table


def _can_fold(row: list[Any]) -> bool:
    """Not if its text would wrap, nor if it is one of several checks that are read down the page."""
    return not any(isinstance(cell, Formula | Judged) or _width(str(cell)) > 2.5 * _WRAPS_AT for cell in row)


def _slice(table: Table, shown: list[list[Cell]], places: Sequence[int]) -> Slice:
    headings = []
    for place in places:
        column = table.columns[place]
        kind = shown[place][0].kind.partition(" ")[0] if shown[place] else ""
        headings.append((_JAPANESE_BREAK.sub("\u200b", column.heading), unit_shown(column.unit), kind))
    return Slice(headings, list(zip(*(shown[place] for place in places), strict=True)))


def _folded(part: Slice) -> Slice:
    """A narrow table with its second half beside its first."""
    half = -(-len(part.rows) // 2)
    blank = (Cell(""),) * len(part.headings)
    pairs = zip(part.rows[:half], [*part.rows[half:], blank], strict=False)
    rows = [(*left, Cell("", "gap"), *right) for left, right in pairs]
    return Slice([*part.headings, ("", "", "gap"), *part.headings], rows, folded=True)
