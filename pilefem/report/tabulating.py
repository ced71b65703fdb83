"""Tables from any part of a case or a summary, so that a key with no place of its own still appears."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from pydantic import BaseModel

from pilefem.inputs.table import unit_of
from pilefem.report.blocks import Block, Column, Picture, Table
from pilefem.report.job import MOST_ROWS, Data, Job
from pilefem.report.numbers import as_given, is_nil, is_number, scale, significant
from pilefem.report.words import Key

MOST_ITEMS = 24
_PAIRS = {"weight", "height", "period", "periods"}  # inputs whose readers do not tell their unit
_RATIOS = {
    "factor",
    "seismic_kh",
    "ductility",
    "fixity",
    "margin",
    "share",
    "cross_share",
    "vertical_share",
    "DE",
    "FL",
    "R",
}
_USERS_OWN = {"name", "title", "load", "push", "hold", "pile_type", "analysis", "file", "piles", "pile", "governs"}


class Given(NamedTuple):
    """A value of the case, with the unit that its key is read in."""

    value: Any
    unit: str


def given(value: Any, unit: str = "") -> Any:
    """Part of a case as plain data, defaults included, with each value a `Given`."""
    if isinstance(value, BaseModel):
        model, tag = type(value), getattr(value, "tag", None)
        keys = sorted(model.model_fields, key=lambda key: key != tag)
        return {key: given(getattr(value, key), unit_of(model, key)) for key in keys}
    if isinstance(value, Mapping):
        return {key: given(item, unit) for key, item in value.items()}
    if isinstance(value, tuple) and any(isinstance(item, BaseModel | Mapping) for item in value):
        return [given(item, unit) for item in value]
    return None if value is None or value == () else Given(value, unit)


def without(data: Mapping[str, Any], keys: Collection[str]) -> Data:
    return {key: value for key, value in data.items() if key not in keys}


def flat(data: Any, above: Key = ()) -> dict[Key, Any]:
    """Each value under its path. A list of tables is numbered, unless it has one entry."""
    if is_records(data):
        data = data[0] if len(data) == 1 else {f"[{index}]": item for index, item in enumerate(data)}
    if not isinstance(data, Mapping):
        return {} if data is None or (isinstance(data, list) and not data) else {above: data}
    return {path: value for key, item in data.items() for path, value in flat(item, (*above, key)).items()}


def is_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, Mapping) for item in value)


def is_series(value: Any) -> bool:
    """A table of lists of numbers, all of one length."""
    if not (isinstance(value, Mapping) and value and all(isinstance(item, list) for item in value.values())):
        return False
    numeric = all(one is None or is_number(one) for item in value.values() for one in item)
    return numeric and len({len(item) for item in value.values()}) == 1


def _cell(job: Job, key: Key, value: Any, within: str) -> tuple[Any, str]:
    """A value as a table holds it, and its unit."""
    own = isinstance(value, Given)
    unit = job.words.unit(*key, within=within)
    if own:
        value, unit = value.value, value.unit or (unit if key[-1] in _PAIRS else "")

    def shown(item: Any, alone: bool) -> Any:
        if isinstance(item, list | tuple):
            parts = [str(shown(one, False)) for one in (item if job.whole else item[: MOST_ITEMS * (5 if own else 1)])]
            text = ", ".join(parts) + (job.words(", … ({count} in all)", count=len(item)) * (len(parts) < len(item)))
            return text if alone else f"[{text}]"
        if is_number(item):
            item = item if own or scale(unit) == 1 else item * scale(unit)
            return item if alone else as_given(item) if own else significant(item, 10 if job.whole else 5)
        if isinstance(item, bool):
            return job.words("yes") if item else job.words("no")
        if item is None:
            return None if alone else "–"
        return str(item) if key[-1] in _USERS_OWN else job.words.term("choice", str(item), job.words.message(str(item)))

    return shown(value, True), unit


def records(job: Job, name: str, title: str, entries: Sequence[Data], within: str = "", keep: int = 1) -> list[Table]:
    """A row for each entry, and a column for each key that any has. Cross components that are nil are left out."""
    shown = entries[: job.most_rows]
    rows, columns, cells = [flat(entry) for entry in shown], [], []
    for key in _merged(rows):
        found = [_cell(job, key, row[key], within) if key in row else (None, "") for row in rows]
        values, unit = [value for value, _ in found], max(unit for _, unit in found)
        if not job.whole and _is_idle(key, values, unit):
            continue
        own = any(isinstance(row.get(key), Given) for row in rows)
        style: Any = "given" if own else "aligned" if unit not in ("", "1/m") or key[-1] in _RATIOS else "mixed"
        columns.append(Column(job.words.label(*key, within=within), unit, style))
        cells.append(values)
    note = cut_note(job, len(shown), len(entries))
    return [Table(name, title, columns, [list(row) for row in zip(*cells, strict=True)], note, keep)] if cells else []


def _is_idle(key: Key, values: list[Any], unit: str) -> bool:
    return key[-1].startswith(("cross_", "base_cross_", "twist")) and is_nil(filter(is_number, values), unit)


def _merged(rows: Sequence[Mapping[Key, Any]]) -> list[Key]:
    """Every key, each after the one that it follows in its own row."""
    keys: list[Key] = []
    for row in dict.fromkeys(tuple(row) for row in rows):
        place = 0
        for key in row:
            if key not in keys:
                keys.insert(place, key)
            place = keys.index(key) + 1
    return keys


def cut_note(job: Job, shown: int, count: int) -> str:
    phrase = "{shown} of {count} rows are shown; the exported tables hold them all."
    return job.words(phrase, shown=shown, count=count) if shown < count else ""


def side_by_side(job: Job, name: str, title: str, entries: Mapping[str, Any], within: str = "") -> list[Table]:
    """A row for each key, and a column for each entry."""
    flats, rows = [flat(entry) for entry in entries.values()], []
    for key in _merged(flats):
        found = [_cell(job, key, one[key], within) if key in one else (None, "") for one in flats]
        values, unit = [value for value, _ in found], max(unit for _, unit in found)
        if job.whole or not _is_idle(key, values, unit):
            rows.append([job.words.label(*key, within=within), unit, *values])
    own = any(isinstance(value, Given) for one in flats for value in one.values())
    columns = [Column(job.words("Item")), Column(job.words("Unit"), style="unit")]
    columns += [Column(heading, style="given" if own else "mixed") for heading in entries]
    return [Table(name, title, columns, rows, keep=2)] if rows else []


def series(job: Job, name: str, title: str, data: Data, within: str) -> list[Table]:
    return records(
        job, name, title, [dict(zip(data, row, strict=True)) for row in zip(*data.values(), strict=True)], within
    )


def plainly(job: Job, name: str, title: str, data: Mapping[str, Any], within: str = "") -> Iterator[Block]:
    """Anything at all: its single values in one table, and a table or figure for each list inside it."""
    single: Data = {}
    larger: list[Block] = []
    for key, value in data.items():
        label, inner = job.words.label(key, within=within), f"{name}.{key}"
        parent = key if not within or job.words.label(within) != within else within
        if is_series(value) and (job.whole or len(next(iter(value.values()))) <= MOST_ROWS):
            larger += series(job, inner, label, value, parent)
        elif is_series(value):
            from pilefem.report.figures.histories import draw_series

            larger.append(Picture(label, partial(draw_series, job, value, parent), 0.6 + 1.2 * max(len(value) - 1, 1)))
        elif is_records(value):
            numbered = [{"number": index, **entry} for index, entry in enumerate(value)]
            larger += records(job, inner, label, numbered, parent)
        elif isinstance(value, Mapping) and len(flat(value)) > 2:
            larger += plainly(job, inner, label, value, parent)
        else:
            single[key] = value
    yield from side_by_side(job, name, title, {job.words("Value"): single}, within)
    yield from larger
