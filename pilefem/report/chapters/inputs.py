"""The case as it was run, defaults included."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate
from typing import Any

from pilefem.ranges import ranges
from pilefem.report.blocks import Block, Column, Heading, Picture, Table
from pilefem.report.chapters.site import yield_table
from pilefem.report.job import Data, Job
from pilefem.report.tabulating import Given, flat, given, plainly, records, side_by_side, without

_PLACED = ("format", "title", "ground", "pile_types", "piles", "loads", "analyses", "coefficients")


def inputs(job: Job) -> Iterator[Block]:
    """The tables' names begin with "input", so that a pier's inputs and its results are exported apart."""
    for block in _inputs(job):
        yield replace(block, name=f"input.{block.name}") if isinstance(block, Table) else block


def _inputs(job: Job) -> Iterator[Block]:
    case, words = given(job.case), job.words
    ground = case["ground"]
    small = {key: value for key, value in without(case, _PLACED).items() if len(flat(value)) <= 6}
    general = dict(small)
    if not (job.case.placed or job.case.footing.size):
        general.pop("footing", None)
    general |= without(ground, ["layers"])
    general["water_depth"] = general["water_depth"] or Given(words("dry ground"), "")
    yield from side_by_side(job, "general", words("General"), {words("Value"): general})
    if ground["layers"]:
        yield Picture(
            words("Section with the boring log, and plan") if job.case.placed else words("Section with the boring log"),
            partial(_draw, job),
            4.0,
        )
        yield Heading(words.label("ground"))
        yield from _layers(job, ground["layers"])
    if job.case.placed:
        yield Heading(words.label("piles"))
        yield from _pile_types(job, case["pile_types"])
        yield from _layout(job, case["piles"])
    for key, value in without(case, (*_PLACED, *small)).items():
        yield Heading(words.label(key))
        yield from plainly(job, key, words.label(key), value if isinstance(value, dict) else {key: value}, key)
    yield Heading(words("Loads and analyses"))
    yield from _loads(job, case.get("loads") or {})
    yield from _analyses(job)
    overrides = [{"name": name, "value": value} for name, value in (case.get("coefficients") or {}).items()]
    yield from records(job.entire(), "coefficients", words.label("coefficients"), overrides)


def _draw(job: Job, figure: Any) -> None:
    from pilefem.report.figures.drawings import draw_plan, draw_section

    direction = job.direction(next(iter(job.analyses)))
    if not job.case.placed:
        draw_section(job, direction, figure.add_subplot())
        return
    section, plan = figure.subplots(1, 2, width_ratios=(1, 1.05))
    draw_section(job, direction, section)
    draw_plan(job, plan)


def _layers(job: Job, layers: list[Data]) -> Iterator[Block]:
    """The soil in one table, and each kind of spring that layers are given in another."""
    bottoms = accumulate(layer["thickness"].value for layer in layers)
    nested = list(dict.fromkeys(key for layer in layers for key, value in layer.items() if isinstance(value, dict)))
    rows = [
        {"layer": index, "bottom": Given(round(bottom, 9), "m"), **without(layer, nested)}
        for index, (layer, bottom) in enumerate(zip(layers, bottoms, strict=True))
    ]
    yield from records(job.entire(), "layers", job.words.label("layers"), rows, "layers")
    for key in nested:
        rows = [{"layer": index, **_acting(layer[key])} for index, layer in enumerate(layers) if layer.get(key)]
        yield from records(job.entire(), f"layers.{key}", job.words.label(key, within="layers"), rows, key)


def _acting(table: Data) -> Data:
    """Without the components of a load, and the gap of a soil, that are left at nil."""
    idle = ("Fx", "Fy", "Fz", "Mx", "My", "Mz", "T", "inertia", "gap")
    return {key: value for key, value in table.items() if not (key in idle and value and not value.value)}


def _pile_types(job: Job, types: Data) -> Iterator[Block]:
    sections = {}
    for name, kind in types.items():
        for number, section in enumerate(kind.get("sections") or [kind.get("section")]):
            sections[name + job.words(", section {number}", number=number) * bool(kind.get("sections"))] = section
    types = {name: without(kind, ("section", "sections")) for name, kind in types.items()}
    yield from side_by_side(job, "pile_types", job.words.label("pile_types"), types, "pile_types")
    yield from side_by_side(job, "pile_sections", job.words.label("sections"), sections, "sections")


def _layout(job: Job, entries: list[Data]) -> Iterator[Block]:
    numbers: dict[int, list[int]] = {}
    for pile in job.case.placed:
        numbers.setdefault(pile.entry_index, []).append(pile.index)
    rows = [
        {"piles": ranges(numbers[index]), "pile_type": entry["type"], **without(entry, ["type"])}
        for index, entry in enumerate(entries)
    ]
    if not any(entry["batter"].value for entry in entries):
        rows = [without(row, ["batter_direction"]) for row in rows]
    if not any(pile.entry.turn for pile in job.case.placed):
        rows = [without(row, ["turn"]) for row in rows]
    if not any(pile.entry.seabed for pile in job.case.placed):
        rows = [without(row, ["seabed"]) for row in rows]
    yield from records(job, "layout", job.words("Layout: lists of x and y make a grid"), rows, "piles")


def _loads(job: Job, loads: Data) -> Iterator[Block]:
    """The forces in one table, the loads on piles in another, and the combinations in a third."""
    apart = ("on_piles", "combine", *(() if job.case.pier else ("at",)))
    forces = [{"load": name, **without(_acting(load), apart)} for name, load in loads.items()]
    on_piles = [{"load": name, **one} for name, load in loads.items() for one in load["on_piles"] or ()]
    combine = [
        {"name": name, "load": own, "factor": factor}
        for name, load in loads.items()
        for own, factor in (load["combine"] or {}).items()
    ]
    for key, rows in (("loads", forces), ("on_piles", on_piles), ("combine", combine)):
        yield from records(job.entire(), key, job.words.label(key), rows, key)


def _analyses(job: Job) -> Iterator[Block]:
    """A page shows those that the case names. The exported table adds those that are made from a design."""
    named = {name: given(analysis) for name, analysis in job.case.analyses.items()}
    if job.whole:
        named = {name: given(one.analysis) for name, one in job.inputs.items()}
    spectra = {name: (one.get("check") or {}).pop("spectrum", None) for name, one in named.items()}
    yield from side_by_side(job, "analyses", job.words.label("analyses"), named, "analyses")
    for name, found in spectra.items():
        for spectrum in [found] if isinstance(found, dict) else found or ():
            yield _spectrum(job, name, {key: one.value for key, one in spectrum.items() if one})


def _spectrum(job: Job, name: str, spectrum: Data) -> Table:
    """A railway check's, with where it holds."""
    words = job.words
    table = yield_table(job, "yield_spectrum", words.label("required_yield"), spectrum)
    holds = [
        (key, words("yes" if value else "no") if isinstance(value, bool) else words.term("choice", value))
        for key, value in without(spectrum, ("periods", "ductilities", "khy")).items()
    ]
    table.columns = [
        *(Column(words.label(key)) for key, _ in holds),
        *(one._replace(style="given") for one in table.columns),
    ]
    table.rows = [[*(value for _, value in holds), *row] for row in table.rows]
    table.analyses = [name]
    return table
