"""The case as it was run: what it gives, and the defaults that bear on the results."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from typing import Any

from pilefem.report.blocks import Block, Column, Picture, Table, on_figure
from pilefem.report.chapters.site import yield_table
from pilefem.report.job import Data, Job
from pilefem.report.tabulating import Given, given, is_records, records, side_by_side, without

_PLACED = ("format", "title", "ground", "pile_types", "piles", "loads", "analyses", "coefficients")
_STRUCTURES = ("structure", "pier")


def inputs(job: Job) -> Iterator[Block]:
    """The tables' names begin with "input", so that a pier's inputs and its results are exported apart."""
    for block in _inputs(job):
        yield replace(block, name=f"input.{block.name}") if isinstance(block, Table) else block


def _inputs(job: Job) -> Iterator[Block]:
    words = job.words
    case = given(job.case, defaults=job.whole)
    has_plan = len(job.case.placed) > 1 or any(pile.entry.turn or pile.entry.batter for pile in job.case.placed)
    if job.case.ground.layers:
        caption = words("Section with the boring log, and plan") if has_plan else words("Section with the boring log")
        yield Picture(
            caption,
            on_figure("drawings.draw_foundation", job, has_plan),
            3.7 if has_plan else 3.0,
            7.0 if has_plan else 4.6,
        )
    yield from side_by_side(job, "general", words("General"), {words("Value"): _general(job, case)})
    if job.case.ground.layers:
        yield from _layers(job, case["ground"]["layers"])
    if job.case.placed:
        yield from _pile_types(job, case["pile_types"])
        yield from _layout(job, case["piles"])
    for key in _STRUCTURES:
        yield from _with_its_lists(job, key, case.get(key) or {})
    yield from _loads(job, case.get("loads") or {})
    yield from _analyses(job)
    overrides = [{"name": f"`{name}`", "value": value} for name, value in (case.get("coefficients") or {}).items()]
    yield from records(job.entire(), "coefficients", words.label("coefficients"), overrides)


def _general(job: Job, case: Data) -> Data:
    """Every single value that has no table of its own."""
    found = without(case, (*_PLACED, *_STRUCTURES))
    if not job.whole:
        found.pop("standard", None)  # the page's heading has it
    ground = job.case.ground
    if job.case.placed or job.case.footing.size:
        found["footing"] = {"depth": Given(job.case.footing.depth, "m")} | (found.get("footing") or {})
        if not job.whole:
            found["footing"]["restraint"] = Given(job.case.footing.rotation, "")
            found["footing"].pop("rotation", None)
        if ground.elevation is not None:
            found["footing"]["elevation"] = _elevation(job, job.case.footing.depth)
    else:
        found.pop("footing", None)
    if ground.layers:
        found |= without(case["ground"], ["layers"])
        found["water_depth"] = found.get("water_depth") or Given("dry-ground", "")
        found["water_elevation"] = _elevation(job, ground.water_depth)
    return found


def _elevation(job: Job, depth: float | None) -> Given | None:
    surface = job.case.ground.elevation
    return None if surface is None or depth is None else Given(round(surface - depth, 9), "m")


def _with_its_lists(job: Job, key: str, data: Data) -> Iterator[Table]:
    """Its single values in one table, and a table for each list of several entries."""
    lists = {name: value for name, value in data.items() if is_records(value)}
    yield from side_by_side(job, key, job.words.label(key), {job.words("Value"): without(data, lists)}, key)
    for name, entries in lists.items():
        yield from records(job.entire(), f"{key}.{name}", job.words.label(name, within=key), entries, name)


def _layers(job: Job, layers: list[Data]) -> Iterator[Block]:
    """The soil in one table, and each kind of spring that layers are given in another."""
    bottoms = accumulate(layer["thickness"].value for layer in layers)
    nested = list(dict.fromkeys(key for layer in layers for key, value in layer.items() if isinstance(value, dict)))
    rows = [
        {"layer": index, "bottom": Given(round(bottom, 9), "m"), "bottom_elevation": _elevation(job, bottom)}
        | without(layer, nested)
        for index, (layer, bottom) in enumerate(zip(layers, bottoms, strict=True))
    ]
    yield from records(job.entire(), "layers", job.words.label("layers"), rows, "layers")
    for key in nested:
        rows = [row for index, layer in enumerate(layers) for row in _rows({"layer": index}, layer.get(key))]
        yield from records(job.entire(), f"layers.{key}", job.words.label(key, within="layers"), rows, key)


def _rows(lead: Data, table: Data | None) -> list[Data]:
    """One row, or one for each entry of a list within the table, such as a layer's curves."""
    if not table:
        return []
    listed = next((key for key, value in table.items() if is_records(value)), None)
    return [lead | without(table, [listed]) | entry for entry in table[listed]] if listed else [lead | table]


def _pile_types(job: Job, types: Data) -> Iterator[Block]:
    words = job.words
    sections = {}
    for name, kind in types.items():
        for number, section in enumerate(kind.get("sections") or [kind.get("section")], 1):
            sections[name + words(", section {number}", number=number) * bool(kind.get("sections"))] = section
    bars = [
        {"pile_section": Given(name, ""), "use": Given(f"{key}-steel", ""), **ring}
        for name, section in sections.items()
        for key in ("bars", "hoops")
        for ring in _as_list(section.pop(key, None))
    ]
    # Only a standard's bearing, which needs the construction, asks how a pile is supported.
    idle = ["section", "sections", *["support"] * (not any(kind.get("construction") for kind in types.values()))]
    types = {name: without(kind, idle) for name, kind in types.items()}
    if types.keys() == sections.keys() and not job.whole:
        whole = {name: types[name] | {"section": sections[name]} for name in types}
        yield from side_by_side(job, "pile_types", words.label("pile_types"), whole, "pile_types")
    else:
        yield from side_by_side(job, "pile_types", words.label("pile_types"), types, "pile_types")
        yield from side_by_side(job, "pile_sections", words.label("sections"), sections, "sections")
    yield from records(job.entire(), "bars", words("Reinforcement"), bars, "reinforcement", keep=2)


def _as_list(value: Any) -> list[Data]:
    return value if isinstance(value, list) else [value] if value else []


def _layout(job: Job, entries: list[Data]) -> Iterator[Block]:
    numbers: dict[int, list[int]] = {}
    for pile in job.case.placed:
        numbers.setdefault(pile.entry_index, []).append(pile.index)
    rows = [
        {"piles": job.named(numbers[index]), "pile_type": entry["type"], **without(entry, ["type"])}
        for index, entry in enumerate(entries)
    ]
    title = job.words("Layout: lists of x and y make a grid" if len(job.case.placed) > len(entries) else "Layout")
    # One pile at the origin, with nothing else given, has no layout to speak of.
    first = job.case.placed[0]
    if (
        job.whole
        or len(job.case.placed) > 1
        or first.x
        or first.y
        or any(without(entries[0], ("type", "x", "y")).values())
    ):
        yield from records(job, "layout", title, rows, "piles")


def _loads(job: Job, loads: Data) -> Iterator[Table]:
    """The forces on the footing in one table, and each list that loads have in another."""
    lists = list(dict.fromkeys(key for load in loads.values() for key, value in load.items() if is_records(value)))
    rows = [{"load": name, **without(load, [*lists, "combine"])} for name, load in loads.items()]
    yield from records(job.entire(), "loads", job.words.label("loads"), [row for row in rows if len(row) > 1], "loads")
    rows = [
        {"name": name, "load": part, "factor": factor}
        for name, load in loads.items()
        for part, factor in (load.get("combine") or {}).items()
    ]
    yield from records(job.entire(), "combine", job.words.label("combine"), rows, "combine")
    for key in lists:
        rows = [{"load": name, **entry} for name, load in loads.items() for entry in load.get(key) or ()]
        yield from records(job.entire(), key, job.words.label(key), rows, key)


def _analyses(job: Job) -> Iterator[Block]:
    """A page shows those that the case names. The exported table adds those that are made from a design."""
    analyses = {name: one.analysis for name, one in job.inputs.items()} if job.whole else job.case.analyses
    named = {name: given(analysis, defaults=job.whole) for name, analysis in analyses.items()}
    spectra = {name: (one.get("check") or {}).pop("spectrum", None) for name, one in named.items()}
    yield from side_by_side(job, "analyses", job.words.label("analyses"), named, "analyses")
    tables: list[Table] = []
    for name, found in spectra.items():
        for spectrum in _as_list(found):
            table = _spectrum(job, name, {key: one.value for key, one in spectrum.items() if one})
            if tables and (tables[-1].title, tables[-1].columns) == (table.title, table.columns) and not job.whole:
                tables[-1].rows += table.rows
            else:
                tables.append(table)
    yield from tables


def _spectrum(job: Job, name: str, spectrum: Data) -> Table:
    """A railway check's, with where it holds."""
    words = job.words
    table = yield_table(job, "yield_spectrum", words.label("required_yield"), spectrum)
    holds = [
        (
            key,
            (words("yes") if value else words("no")) if isinstance(value, bool) else words.term("choice", value, value),
        )
        for key, value in without(spectrum, ("periods", "ductilities", "khy")).items()
    ]
    table.columns = [
        *(Column(words.label(key)) for key, _ in holds),
        *(one._replace(style="given") for one in table.columns),
    ]
    table.rows = [[*(value for _, value in holds), *row] for row in table.rows]
    if job.whole:
        table.analyses = [name] * (name in job.analyses)
    else:
        table.title = words.aside(table.title, name)
    return table
