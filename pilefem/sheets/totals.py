"""Telling a row of totals from the entries above it."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from pilefem.errors import InputError
from pilefem.sheets.cells import Cell, Notation
from pilefem.sheets.headings import fold

TOTAL_ROW = 'is a row of totals, which would count as one more entry; remove it, or start it with "# "'

_LABEL = re.compile(r"(?:grand|sub)?totals?|sum|σ|∑|average|avg|mean|(?:総?合|小|総|累)?計[値量]?|総和|平均値?")
_HINT = re.compile(r"total|sum|σ|∑|average|mean|計|総|平均")
_NAMING = ("name", "title", "soil")  # the endings of columns in which a label would stand
_ROUNDING = 0.002  # of the total
_MOST_ADDED = 500  # rows


def is_total(cell: Cell) -> bool:
    """Whether a cell says "total" and no more: 合計, 【合　計】, "Grand total (kN):"."""
    if not isinstance(cell, str):
        return False
    return _LABEL.fullmatch(re.sub(r"(?<=.)\(.*\)|\W(?<!∑)", "", fold(cell[:100]))) is not None


def closes_rows(
    cells: Mapping[str, Cell], notes: Sequence[Cell], above: Sequence[Mapping[str, Cell]], notation: Notation
) -> bool:
    """Whether a row, with its `cells` by column and its `notes`, totals the rows `above` it.

    A plain label in the place of a name or a number is enough. Any other hint counts only if the numbers add up.
    """
    if not above:
        return False
    for column, cell in cells.items():
        if is_total(cell) and (column.endswith(_NAMING) or _number(above[-1].get(column), notation) is not None):
            return True
    texts = [cell for cell in (*cells.values(), *notes) if isinstance(cell, str)]
    return any(_HINT.search(fold(text[:100])) for text in texts) and _adds_up(cells, above, notation)


def _adds_up(cells: Mapping[str, Cell], above: Sequence[Mapping[str, Cell]], notation: Notation) -> bool:
    """Whether each number of a row is the sum of those in the two or more rows just above it."""
    totals = {column: total for column, cell in cells.items() if (total := _number(cell, notation))}
    sums = dict.fromkeys(totals, 0.0)
    for count, row in enumerate(reversed(above[-_MOST_ADDED:]), 1):
        for column in sums:
            sums[column] += _number(row.get(column), notation) or 0.0
        if (
            count > 1
            and totals
            and all(abs(sums[key] - total) <= _ROUNDING * abs(total) for key, total in totals.items())
        ):
            return True
    return False


def _number(cell: Cell | None, notation: Notation) -> float | None:
    if isinstance(cell, int | float):
        return cell
    with suppress(InputError):
        if isinstance(cell, str) and (parts := notation.split(cell)):
            return float(parts[0])
    return None
