"""A strong-motion record as plain columns, in text or in a workbook."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from statistics import median_low

from pilefem.errors import InputError
from pilefem.inputs.files import refusal_at
from pilefem.inputs.messages import refusal, shown
from pilefem.readers.traces import ACCELERATIONS, Trace, choose
from pilefem.sheets.cells import (
    MAX_COLUMNS,
    MAX_ROWS,
    Cell,
    Line,
    Measured,
    Notation,
    Unusable,
    decimal_marks,
    narrow,
    size_refusal,
)
from pilefem.sheets.delimited import delimited_lines
from pilefem.sheets.headings import Vocabulary, is_note, lone_unit, split_unit, unit_apart
from pilefem.sheets.titles import units_in_title

_TIME = Vocabulary({"time": ("t", "sec", "seconds", "時間", "時刻", "経過時間")})
_SECONDS = {"": 1.0, "s": 1.0, "sec": 1.0, "seconds": 1.0, "秒": 1.0, "ms": 0.001}
_LIKE_A_NUMBER = re.compile(r"[+−－-]?(?:[.,．]?\d[\d.,．]*(?:[eEｅＥ][+＋－-]?\d+)?|nan|inf)", re.IGNORECASE)
# A decimal with marks beside it and no word, such as "0.00 ******": a damaged row, not a title.
_LIKE_A_ROW = re.compile(r"[-+\s]*\d*[.,]\d+(?![.\d])(?:\W|\d|[eEdD](?=[-+\d]))*\w?\W*")
_NO_VALUE = re.compile(r"#?n/?a|#\S+[!?]|null|none|欠測|\*+", re.IGNORECASE)
_FORTRAN_EXPONENT = re.compile(r"(?<=[0-9.])[dD](?=[+-][0-9]{2})")
_TOUCHING = re.compile(r"(?<=[0-9])(?=[+-][0-9]*\.[0-9])")
_STEP_IN_TITLE = re.compile(
    r"(?:\bdt|Δt|time step|時間刻み|時間間隔)[\s=:]+(0?\.[0-9]+)(?![0-9eE]|\s*ms)", re.IGNORECASE
)
_WORD = re.compile(r"\S+(?:\s+[(\[（][^\s()\[\]]{1,20}[)\]）])?")
_HEADINGS_WITHIN = 50  # filled rows from the top
_USUAL_STEPS = (0.001, 0.002, 0.0025, 0.004, 0.005, 0.01, 0.02, 0.025, 0.05)  # s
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
        first = _without_remarks(first, separator)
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
        # In fixed columns a sign may touch the number before it.
        spaced = _TOUCHING.sub(" ", _FORTRAN_EXPONENT.sub("E", row.lstrip("#")))
        words = [word[0] for word in islice(_WORD.finditer(spaced), MAX_COLUMNS + 1)]
        if row.startswith("#") and words and all(map(_is_number, words)):
            words[0] = "#" + words[0]  # a comment, though it holds only numbers
        if words and (line > MAX_ROWS or len(words) > MAX_COLUMNS):
            raise size_refusal()
        if words:
            yield line, dict(enumerate(words))


def _is_number(cell: Cell) -> bool:
    return _LIKE_A_NUMBER.fullmatch(cell) is not None if isinstance(cell, str) else not isinstance(cell, Unusable)


def _is_data(cells: dict[int, Cell]) -> bool:
    return all(map(_is_number, cells.values()))


def holds_numbers(lines: list[Line]) -> bool:
    """Whether any row is all numbers, remarks aside."""
    return any(_is_data(cells) for _, cells in _without_remarks(lines, ""))


def _without_remarks(lines: list[Line], separator: str) -> list[Line]:
    """The rows without the columns that have a heading and hold remarks or nothing."""
    start = next((index for index, (_, cells) in enumerate(lines) if _is_number(cells[min(cells)])), len(lines))
    for index in reversed(range(min(start, _HEADINGS_WITHIN))):
        headings = lines[index][1]
        named = {place: unit_apart(str(cell).lstrip("# ")) for place, cell in headings.items()}
        if len(headings) < 2 or not any(unit or _TIME.find(name) or is_note(name) for name, unit in named.values()):
            continue
        remarks = {
            place
            for place, (name, unit) in named.items()
            if not (unit or _TIME.find(name))
            and ((place > 0 and is_note(str(headings[place]))) or not _has_numbers(lines[index + 1 :], place))
        }
        if separator == " " and max(headings) in remarks:  # a remark of several words
            remarks |= set(range(max(headings), MAX_COLUMNS))
        kept = [(line, {p: cell for p, cell in cells.items() if p not in remarks}) for line, cells in lines[index:]]
        kept = [(line, cells) for line, cells in kept if cells]
        if remarks and any(_is_data(cells) and cells.keys() == headings.keys() - remarks for _, cells in kept[1:3]):
            return lines[:index] + kept
    return lines


def _has_numbers(lines: list[Line], place: int) -> bool:
    return any(_is_number(cells[place]) for _, cells in lines if place in cells)


def plain_columns(lines: list[Line], separator: str, component: str | None, time_step: float | None) -> Trace:
    """Time and acceleration under headings; or with none, acceleration alone or after time.

    `time_step` (s) is the one that the user gives, if any.
    """
    lines = _without_remarks(lines, separator)
    start = next((index for index, (_, cells) in enumerate(lines) if _is_data(cells)), None)
    if start is None:
        raise refusal(f"holds no rows of numbers; {_FORMATS}")
    body = lines[start:]
    places = sorted(body[0][1])
    headings = _headings(lines[:start], places)
    headed = headings is not None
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
    values = _numbers(body, place, notation)
    title = " ".join(narrow(cell) for _, cells in lines[:start] for cell in cells.values() if isinstance(cell, str))
    step = float(stated[1]) if (stated := _STEP_IN_TITLE.search(title)) else None
    if times:
        unit = headings[times[0]][1] or _unit_of_cells(body, times[0])
        if unit not in _SECONDS:
            raise refusal(f"gives time in {shown(unit)}; use s or ms")
        seconds = [time * _SECONDS[unit] for time in _numbers(body, times[0], notation)]
        step = even_step(seconds, [line for line, _ in body])
    else:
        refuse_gaps([line for line, _ in body])
        _refuse_header_values(body, place, values, headed, time_step or step)
    name, unit = headings[place]
    in_title = {one for one in units_in_title(title) if one in ACCELERATIONS}
    unit = unit or _unit_of_cells(body, place) or (in_title.pop() if len(in_title) == 1 else "")
    return Trace("columns", name, values, unit or None, step)


def _unit_of_cells(body: list[Line], place: int) -> str:
    """The unit in the format of a workbook's column, or ""."""
    return next((cell.unit for _, cells in body if isinstance(cell := cells[place], Measured)), "")


def refuse_gaps(lines: Sequence[int]) -> None:
    """With no column of time, a blank among the `lines` of values would shift all that follows it."""
    # A file whose line ends were converted twice has a blank after every line.
    usual = min((later - earlier for earlier, later in pairwise(lines)), default=1)
    for earlier, later in pairwise(lines):
        if later - earlier > usual or (usual > 1 and len(lines) == 2):
            cure = "give the missing value, or remove the line if none is missing"
            raise refusal_at(earlier + 1, f"is blank among the values, so those after it would come too early; {cure}")


def _refuse_header_values(body: list[Line], place: int, values: list[float], headed: bool, step: float | None) -> None:
    """Many programs write the time step or the number of values above a lone column, where it looks like a sample."""
    decimals = [len(re.split(r"[.,]", str(cells[place]) + ".")[1]) for _, cells in body[:22]]
    for index, value in enumerate(values[:2]):
        # A value stands out if all the samples after it are written alike, and it is not.
        stands_out = len(set(decimals[2:])) == 1 and decimals[index] != decimals[2] and len(values) > 3
        if index == 0 and ((value == step and (stands_out or not headed)) or (value in _USUAL_STEPS and stands_out)):
            what = "the time step"
        elif value in (len(values) - 1 - index, len(values) - 2) and (
            value > 20 or (stands_out and not decimals[index])
        ):
            what = "the number of values"
        elif index == 0 and stands_out and step and abs(value * step - 1) < 1e-9:
            what = "the sampling rate"
        else:
            continue
        cure = 'remove that line; if it is a sample, add a column "time (s)"'
        raise refusal_at(body[index][0], f"seems to start with {what}, {value:g}; {cure}")


def _headings(above: list[Line], places: list[int]) -> dict[int, tuple[str, str]] | None:
    """(name, unit) at each place, from the row over the numbers or from two rows with the units in the second."""
    if not above:
        return None
    line, cells = above[-1]
    if (
        any(isinstance(cell, Unusable) and not cell.merged for cell in cells.values())
        or (_is_number(cells[min(cells)]) and len(cells) >= len(places))
        or _LIKE_A_ROW.fullmatch(" ".join(map(str, cells.values()))[:200])
    ):
        raise refusal_at(line, "is neither headings nor a row of numbers; correct or remove it")
    under_headings = len(above) > 1 and sorted(above[-2][1]) == places
    damaged = any(_is_number(cell) or _NO_VALUE.fullmatch(str(cell)) for cell in cells.values())
    if damaged and under_headings and any(unit_apart(str(cell))[1] in ACCELERATIONS for cell in above[-2][1].values()):
        raise refusal_at(line, "is neither headings nor a row of numbers; correct or remove it")
    units = {place: lone_unit(cell) for place, cell in cells.items()}
    if under_headings and None not in units.values():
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
    usual = median_low(steps)
    mean = (times[-1] - times[0]) / len(steps)
    cure = "resample the record at one step, or write the times with more digits"
    for index, step in enumerate(steps, 1):
        if step <= 0 or (usual > 0 and abs(step - usual) > _UNEVEN * usual):
            fault = f"time goes from {times[index - 1]:.10g} to {times[index]:.10g} s"
            raise refusal_at(lines[index], f"has uneven time steps: {fault} where most are {usual:.6g} s; {cure}")
    return float(f"{mean:.12g}")
