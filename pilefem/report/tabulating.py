"""Tables from any part of a case or a summary, so that a key with no place of its own still appears."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel

from pilefem.inputs.table import unit_of
from pilefem.report.blocks import Block, Column, Picture, Style, Table, on_figure
from pilefem.report.job import MOST_ROWS, Data, Job, alike
from pilefem.report.names import pile_label
from pilefem.report.numbers import as_given, is_nil, is_number, significant, without_round_off
from pilefem.report.units import scale
from pilefem.report.words import Key

MOST_ITEMS = 24
_RATIOS = {"factor", "seismic_kh", "ductility", "fixity", "margin", "DE", "FL", "R"}
_RATIOS |= {"share", "cross_share", "vertical_share"}
_USERS_OWN = {"name", "title", "load", "push", "hold", "pile_type", "file", "piles", "component", "sheet", "analyses"}
_USERS_OWN |= {"pile_section", "what", "event"}
_COUNTED_FROM_ONE = {"layer", "section", "number"}
# Defaults that choose nothing, or that the assumptions state in words.
_IDLE_DEFAULTS = {"layering", "solver", "coupling", "element", "method", "control", "at", "scale", "p_multiplier"}
_IDLE_DEFAULTS |= {
    "y_multiplier",
    "hysteresis",
    "liquefaction_formula",
    "foundation",
    "rotation",
    "user_law",
}


class Given(NamedTuple):
    """A value of the case, with the unit that its key is read in."""

    value: Any
    unit: str


def given(value: Any, unit: str = "", *, defaults: bool = False) -> Any:
    """Part of a case as plain data, with each value a `Given`. Unless `defaults` asks for all, only those that tell."""
    if isinstance(value, BaseModel):
        tag = getattr(value, "tag", None)
        keys = sorted(type(value).model_fields, key=lambda key: key != tag)
        keys += list(value.model_extra or ())
        return {
            key: given(getattr(value, key), _unit_read(value, key), defaults=defaults)
            for key in keys
            if defaults or key in value.model_fields_set or (getattr(value, key) and key not in _IDLE_DEFAULTS)
        }
    if isinstance(value, Mapping):
        return {key: given(item, unit, defaults=defaults) for key, item in value.items()}
    if isinstance(value, tuple) and any(isinstance(item, BaseModel | Mapping) for item in value):
        return [given(item, unit, defaults=defaults) for item in value]
    return None if value is None or value == () else Given(value, unit)


def _unit_read(table: BaseModel, key: str) -> str:
    if key in ("target", "targets"):
        return {"load": "", "rotation": "rad"}.get(getattr(table, "control", "load"), "m")
    return unit_of(type(table), key) if key in type(table).model_fields else ""


def without(data: Mapping[str, Any], keys: Collection[str]) -> Data:
    return {key: value for key, value in data.items() if key not in keys}


def flat(data: Any, above: Key = ()) -> dict[Key, Any]:
    """Each value under its path. A list of tables is numbered, unless it has one entry."""
    if is_records(data):
        data = data[0] if len(data) == 1 else {f"#{number}": item for number, item in enumerate(data, 1)}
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
    words = job.words
    own = isinstance(value, Given)
    unit = words.unit_for(value.unit, *key, within=within) if own else words.unit(*key, within=within)

    def shown(item: Any, alone: bool) -> Any:
        if isinstance(item, list | tuple):
            parts = [str(shown(one, False)) for one in (item if job.whole else item[: MOST_ITEMS * (5 if own else 1)])]
            text = ", ".join(parts) + (words(", … ({count} in all)", count=len(item)) * (len(parts) < len(item)))
            return text if alone else f"[{text}]"
        if isinstance(item, bool):
            return words("yes") if item else words("no")
        if item is None:
            return None if alone else "–"
        if not is_number(item):
            return _text(job, key[-1], str(item), own)
        if key[-1] in ("pile", "piles"):
            return pile_label(item)
        if key[-1] in _COUNTED_FROM_ONE and not own:
            return item + 1
        if scale(unit) != 1:
            item = float(f"{item * scale(unit):.13g}") if own else item * scale(unit)
        if not (own or job.whole):
            item = item and without_round_off(item, unit)
        if alone:
            return item
        return f"{item:.10g}" if job.whole else as_given(item) if own else significant(item)

    return shown(value.value if own else value, True), unit


def _text(job: Job, key: str, text: str, own: bool) -> str:
    """A user's name stays as it is. A choice or a sentence of the program's is put into words."""
    if key in ("analysis", "governs"):
        return text if job.whole or text not in job.analyses else job.names.title(text)
    if key in _USERS_OWN:
        return text
    if key in ("directions", "spreading_direction"):
        return job.names.direction(text)
    if own:
        # A grade, a size or a class is the same in any language.
        return job.words.term("choice", f"{key}.{text}", "") or job.words.term(
            "choice", text, None if text.islower() and len(text) > 2 else text
        )
    return job.words.term("choice", text, "") or job.names.sentence(text)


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
        style: Style = (
            "given" if own else "aligned" if unit not in ("", "1/m", "1/in") or key[-1] in _RATIOS else "mixed"
        )
        columns.append(Column(job.words.label(*key, within=within), unit, style))
        cells.append(values)
    note = cut_note(job, len(shown), len(entries))
    return [Table(name, title, columns, [list(row) for row in zip(*cells, strict=True)], note, keep)] if cells else []


def stacked(
    job: Job,
    name: str,
    title: str,
    analyses: Iterable[str],
    rows_of: Callable[[str], Iterable[Data]],
    within: str = "",
    keep: int = 1,
) -> list[Table]:
    """The rows of several analyses in one table. A row that they share stands once, with the analyses that it is for.

    Exported, each analysis has a table of its own.
    """
    found = {analysis: list(rows_of(analysis)) for analysis in analyses}
    if job.whole:
        tables = {analysis: records(job, name, title, rows, within) for analysis, rows in found.items() if rows}
        for analysis, (table,) in tables.items():
            table.analyses = [analysis]
        return [table for (table,) in tables.values()]
    every: list[Data] = [{"analysis": analysis, "row": row} for analysis, rows in found.items() for row in rows]
    groups = alike(every, lambda one: one["row"])
    made = records(job.entire(), name, title, [every[group[0]]["row"] for group in groups], within, keep)
    for table in made:
        mark_analyses(job, table, [list(dict.fromkeys(every[at]["analysis"] for at in group)) for group in groups])
    return made


def mark_analyses(job: Job, table: Table, by_row: list[list[str]]) -> None:
    """Say which analyses a table is for: under its title if that is the same for all rows, else in a first column."""
    if all(names == by_row[0] for names in by_row):
        table.analyses = by_row[0] if job.whole or len(by_row[0]) < len(job.analyses) else []
        return
    table.columns.insert(0, Column(job.words.label("case")))
    table.rows = [[job.names.brief(names), *row] for names, row in zip(by_row, table.rows, strict=True)]
    table.keep += 1


def _is_idle(key: Key, values: list[Any], unit: str) -> bool:
    return key[-1].startswith(("cross_", "base_cross_", "twist")) and is_nil(filter(is_number, values), unit)


def _merged(rows: Sequence[Mapping[Key, Any]]) -> list[Key]:
    """Every key, each before the one that follows it in its own row."""
    keys: list[Key] = []
    for row in dict.fromkeys(tuple(row) for row in rows):
        place = len(keys)
        for key in reversed(row):
            if key not in keys:
                keys.insert(place, key)
            place = keys.index(key)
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
            height = 0.6 + 1.0 * max(len(value) - 1, 1)
            larger.append(Picture(label, on_figure("histories.draw_series", job, value, parent), height))
        elif is_records(value):
            numbered = [{"number": index, **entry} for index, entry in enumerate(value)]
            larger += records(job, inner, label, numbered, parent)
        elif isinstance(value, Mapping) and len(flat(value)) > 2:
            larger += plainly(job, inner, label, value, parent)
        else:
            single[key] = value
    yield from side_by_side(job, name, title, {job.words("Value"): single}, within)
    yield from larger
