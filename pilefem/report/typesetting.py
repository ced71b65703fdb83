"""Tables as text for a page, cut to the width of A4."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any, NamedTuple

from pilefem.report.blocks import Column, Table
from pilefem.report.chapters.verdicts import usage_shown
from pilefem.report.numbers import as_given, decimals, is_number, significant, unit_shown

# In digits of the table's type; a cell's padding takes two.
_PAGE, _PADDING, _WRAPS_AT = 122, 2, 20


class Cell(NamedTuple):
    """`kind` is its CSS class. `bar` is the length of a utilisation's bar, in per cent."""

    text: str
    kind: str = ""
    bar: float | None = None


class Slice(NamedTuple):
    """Some columns of a table. Each heading is its text, its unit and its CSS class."""

    headings: list[tuple[str, str, str]]
    rows: list[tuple[Cell, ...]]


def cells(column: Column, values: list[Any]) -> list[Cell]:
    numbers = [value for value in values if is_number(value)]
    places = decimals(numbers, column.unit) if column.style == "aligned" else None
    kind = "number" if numbers else ""
    return [_cell(column.style, value, places, kind) for value in values]


def _cell(style: str, value: Any, places: int | None, kind: str) -> Cell:
    if value is None:
        return Cell("–", "verdict" if style == "verdict" else kind)
    if style == "verdict":
        return Cell("OK", "verdict ok") if value is True else Cell(value or "NG", "verdict ng")
    if style == "unit":
        return Cell(unit_shown(value), "unit")
    if not is_number(value):
        text = str(value)
        wrap = " brief" if _width(text) <= 14 else " long" * any(len(word) > 32 for word in text.split())
        return Cell(text, f"{kind} text{wrap}")
    if style in ("usage", "ratio"):
        return Cell(
            usage_shown(value), "number" + " over" * (value > 1), min(100 * value, 100) if style == "usage" else None
        )
    if places is not None:
        return Cell(f"{value:z.{places}f}", kind)
    return Cell(as_given(value) if style == "given" else significant(value if abs(value) > 1e-13 else 0.0), kind)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def _least_width(column: Column, shown: list[Cell]) -> int:
    """A heading breaks at spaces, and long text wraps."""
    words = [min(_width(word), 32) for word in re.split(r"\s", column.heading)]
    widest = max((min(_width(cell.text), _WRAPS_AT) for cell in shown), default=0)
    return _PADDING + max(*words, len(column.unit), widest + 9 * (column.style == "usage"))


def slices(table: Table) -> Iterator[Slice]:
    """As few as fit the page, each led by the columns that the table keeps."""
    shown = [cells(column, [row[place] for row in table.rows]) for place, column in enumerate(table.columns)]
    widths = list(map(_least_width, table.columns, shown))
    kept, rest = list(range(table.keep)), list(range(table.keep, len(widths)))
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
        places = kept + part
        headings = [
            (
                table.columns[at].heading,
                unit_shown(table.columns[at].unit),
                shown[at][0].kind.partition(" ")[0] if shown[at] else "",
            )
            for at in places
        ]
        yield Slice(headings, list(zip(*(shown[at] for at in places), strict=True)))
