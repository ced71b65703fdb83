"""A strong-motion record as plain columns, in text or in a workbook."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from statistics import median_low

from pilefem.errors import InputError
from pilefem.inputs.files import refusal_at
from pilefem.inputs.messages import refusal, shown
from pilefem.readers.traces import Trace, choose
from pilefem.sheets.cells import MAX_COLUMNS, MAX_ROWS, Cell, Line, Notation, Unusable, decimal_marks, size_refusal
from pilefem.sheets.delimited import delimited_lines
from pilefem.sheets.headings import Vocabulary, is_note, lone_unit, split_unit, unit_apart

_TIME = Vocabulary({"time": ("t", "sec", "seconds", "時間", "時刻", "経過時間")})
_SECONDS = {"": 1.0, "s": 1.0, "sec": 1.0, "seconds": 1.0, "秒": 1.0, "ms": 0.001}
_LIKE_A_NUMBER = re.compile(r"[+−－-]?(?:[.,．]?\d[\d.,．]*(?:[eEｅＥ][+＋－-]?\d+)?|nan|inf)", re.IGNORECASE)
_WORD = re.compile(r"\S+(?:\s+[(\[（][^\s()\[\]]{1,20}[)\]）])?")
_UNEVEN = 0.01  # of a step
_FORMATS = "give a K-NET, KiK-net, JMA CSV, PEER AT2 or railway wave file, or columns of time and acceleration"


def split_columns(text: str) -> tuple[list[Line], str]:
    """The rows of a text file, and the separator that makes the most of them into numbers."""

    def rows(separator: str) -> Iterator[Line]:
        return _spaced_lines(text) if separator == " " else delimited_lines(text, separator)

    def fit(separator: str) -> tuple[int, int]:
        first: list[Line] = []
        with suppress(InputError):
            first.extend(islice(rows(separator), 200))
        start = next((index for index, (_, cells) in enumerate(first) if _is_data(cells)), None)
        if start is None:
            return 0, 0
        width = len(first[start][1])
        # Headings as wide as the data tell "0,5" under one heading from 0 and 5 under two.
        headed = start > 0 and len(first[start - 1][1]) == width
        return sum(_is_data(cells) and len(cells) == width for _, cells in first), headed

    separator = max((",", "\t", ";", " "), key=fit)
    return list(rows(separator)), separator


def _spaced_lines(text: str) -> Iterator[Line]:
    for line, row in enumerate(text.split("\n", MAX_ROWS + 1), 1):
        words = [word[0] for word in islice(_WORD.finditer(row.lstrip("#")), MAX_COLUMNS + 1)]
        if words and (line > MAX_ROWS or len(words) > MAX_COLUMNS):
            raise size_refusal()
        if words:
            yield line, dict(enumerate(words))


def _is_number(cell: Cell) -> bool:
    return _LIKE_A_NUMBER.fullmatch(cell) is not None if isinstance(cell, str) else not isinstance(cell, Unusable)


def _is_data(cells: dict[int, Cell]) -> bool:
    return all(map(_is_number, cells.values()))


def holds_numbers(lines: list[Line]) -> bool:
    return any(_is_data(cells) for _, cells in lines)


def plain_columns(lines: list[Line], separator: str, component: str | None) -> Trace:
    """Time and acceleration under headings; or with none, acceleration alone or after time."""
    start = next((index for index, (_, cells) in enumerate(lines) if _is_data(cells)), None)
    if start is None:
        raise refusal(f"holds no rows of numbers; {_FORMATS}")
    body = lines[start:]
    places = sorted(body[0][1])
    headings = _headings(lines[:start], places)
    if headings is None:
        if len(places) > 2:
            raise refusal_at(body[0][0], f"has {len(places)} columns and no headings; {_FORMATS}")
        headings = dict(zip(reversed(places), [("", ""), ("time", "")], strict=False))
    for line, cells in body:
        if cells.keys() != headings.keys():
            raise refusal_at(line, f"does not hold {len(places)} values as the first row does; complete or remove it")
    times = [place for place, (name, _) in headings.items() if _TIME.find(name)]
    others = [place for place, (name, _) in headings.items() if place not in times and not is_note(name)]
    if len(times) > 1 or not others:
        raise refusal("needs a column of acceleration and at most one of time; correct the headings")
    place = others[choose([headings[place][0] for place in others], component)]
    notation = Notation(decimal_marks(cell for _, cells in body for cell in cells.values()), separator)
    values, step = _numbers(body, place, notation), None
    if times:
        unit = headings[times[0]][1]
        if unit not in _SECONDS:
            raise refusal(f"gives time in {shown(unit)}; use s or ms")
        seconds = [time * _SECONDS[unit] for time in _numbers(body, times[0], notation)]
        step = even_step(seconds, [line for line, _ in body])
    elif values[0] == len(values) - 1 > 20:
        raise refusal_at(body[0][0], "seems to start with the number of values; remove that line")
    return Trace("columns", headings[place][0], values, headings[place][1] or None, step)


def _headings(above: list[Line], places: list[int]) -> dict[int, tuple[str, str]] | None:
    """(name, unit) at each place, from the row over the numbers or from two rows with the units in the second."""
    if not above:
        return None
    line, cells = above[-1]
    if any(isinstance(cell, Unusable) and not cell.merged for cell in cells.values()) or (
        _is_number(cells[min(cells)]) and len(cells) >= len(places)
    ):
        raise refusal_at(line, "is neither headings nor a row of numbers; correct or remove it")
    units = {place: lone_unit(cell) for place, cell in cells.items()}
    if len(above) > 1 and None not in units.values() and sorted(above[-2][1]) == places:
        names = {place: unit_apart(str(cell)) for place, cell in above[-2][1].items()}
        if any(unit and units.get(place) not in (None, "", unit) for place, (_, unit) in names.items()):
            raise refusal_at(line, "gives other units than the headings above it; keep one of the two")
        return {place: (name, unit or units.get(place) or "") for place, (name, unit) in names.items()}
    if sorted(cells) != places:
        if any(_TIME.find(split_unit(str(cell))[0]) for cell in cells.values()) and len(cells) > 1:
            raise refusal_at(line, "has headings that do not match the columns under them; give each column one")
        return None
    headings = {place: unit_apart(str(cells[place]).lstrip("# ")) for place in places}
    return {place: (name, unit or units[place] or "") for place, (name, unit) in headings.items()}


def _numbers(body: list[Line], place: int, notation: Notation) -> list[float]:
    numbers = []
    for line, cells in body:
        cell = cells[place]
        if isinstance(cell, Unusable):
            raise refusal_at(line, f"column {place + 1} {cell.reason}")
        try:
            parts = notation.split(cell if isinstance(cell, str) else repr(cell))
        except InputError as error:
            raise refusal_at(line, error.problems[0].message) from None
        if parts is None or parts[1] or abs(float(parts[0])) > 1e15:
            raise refusal_at(line, f"{shown(cell)} is not a usable number; correct it")
        numbers.append(float(parts[0]))
    return numbers


def even_step(times: Sequence[float], lines: Sequence[int]) -> float:
    """The one step (s) by which the times advance."""
    if len(times) < 2:
        raise refusal("holds a single value; give the whole record")
    steps = [later - earlier for earlier, later in pairwise(times)]
    usual, mean = median_low(steps), (times[-1] - times[0]) / len(steps)
    cure = "resample the record at one step, or write the times with more digits"
    for index, step in enumerate(steps, 1):
        if step <= 0 or (usual > 0 and abs(step - usual) > _UNEVEN * usual):
            fault = f"time goes from {times[index - 1]:.10g} to {times[index]:.10g} s"
            raise refusal_at(lines[index], f"has uneven time steps: {fault} where most are {usual:.6g} s; {cure}")
    return float(f"{mean:.12g}")
