"""The loads, springs and capacities that were used, and the working behind each. Analyses share what is the same."""

import json
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from pilefem.report.blocks import Block, Heading, Picture, Table
from pilefem.report.chapters.working import MOST_KINDS, working_tables
from pilefem.report.job import Data, Groups, Job, alike, governing
from pilefem.report.tabulating import cut_note, plainly, records, without

MOST_FIGURES = 6
_TOPICS: tuple[str, ...] = (
    "loads",
    "forces",
    "liquefaction",
    "spreading",
    "springs",
    "layers",
    "sections",
    "joint",
    "checks",
)
_TOPICS += ("site", "shaft")


def derivations(job: Job) -> Iterator[Block]:
    words = job.words
    working = {name: working_tables(job, name) for name in job.analyses}

    def worked(*topics: str) -> Iterator[Block]:
        for topic in topics:
            yield from _shared(job, lambda name: working[name].get(topic, ()))  # noqa: B023

    others = sorted({topic for found in working.values() for topic in found if topic not in _TOPICS})
    chapters = {
        words.label("site"): list(worked("site")),
        words.label("loads"): [*_resultants(job), *worked("loads", "forces")],
        words.label("liquefaction"): [*_shared(job, partial(_liquefaction, job)), *worked("liquefaction", "spreading")],
        words("Pile springs"): [*_shared(job, partial(_springs, job)), *worked("springs", "shaft")],
        words("Soil springs"): [*_shared(job, partial(_soil, job)), *worked("layers")],
        words("Sections and joints"): [
            *_shared(job, partial(_sections, job)),
            *_bending(job),
            *worked("sections", "joint"),
        ],
        words("Capacities and limits"): list(worked("checks")),
        words("Other derived values"): list(worked(*others)),
    }
    for title, blocks in chapters.items():
        if blocks:
            yield Heading(title)
            yield from blocks


def _shared(job: Job, make: Callable[[str], Iterable[Block]]) -> Iterator[Block]:
    """Each table once, with the analyses that it is for."""
    found: dict[str, tuple[Block, list[str]]] = {}
    for name in job.analyses:
        for block in make(name):
            key = (
                repr((block.title, block.formula, block.columns, _coarse(block.rows)))
                if isinstance(block, Table)
                else repr(block)
            )
            found.setdefault(key, (block, []))[1].append(name)
    for block, names in found.values():
        if isinstance(block, Table):
            block.analyses = names if len(job.analyses) > 1 else []
        yield block


def _coarse(rows: list[list[Any]]) -> list[list[Any]]:
    return [[f"{cell:.9g}" if isinstance(cell, float) else cell for cell in row] for row in rows]


def _resultants(job: Job) -> list[Table]:
    rows = [
        {"analysis": name, "load": load, **parts}
        for name, analysis in job.analyses.items()
        for load, parts in (analysis.get("loads") or {}).items()
    ]
    if not job.whole:
        idle = [key for key in ("cross_H", "cross_M", "T") if all(abs(row.get(key) or 0) < 1e-6 for row in rows)]
        rows = [without(row, idle) for row in rows]
    title = job.words("Resultants, along the direction of each analysis")
    tables = records(job.entire(), "resultants", title, rows, "loads", keep=2)
    acting = [load for one in job.inputs.values() for load in one.loads.values()]
    if any(load.inertia or load.spreading or load.on_piles or load.at != "footing" for load in acting):
        note = "Each acts at the point that its load names. Inertia, spreading and loads on piles come on top of these."
        return _noted(tables, job.words(note))
    return tables


def _liquefaction(job: Job, name: str) -> Iterator[Block]:
    if found := job.analyses[name].get("liquefaction"):
        yield from records(job.entire(), "strata", job.words.label("strata"), found["strata"], "strata")
        flow = [_ends(piece, "depth", "pressure") for piece in found["spreading"]]
        yield from records(job.entire(), "spreading", job.words.label("spreading"), flow, "spreading")
        yield from plainly(
            job, "liquefaction", job.words.label("liquefaction"), without(found, ("strata", "spreading", "PL"))
        )


def _chosen(job: Job, name: str, of: Callable[[Data], object]) -> tuple[Groups, str]:
    """The piles that differ in one respect, and a note if only those that govern are shown."""
    groups = alike(job.analyses[name].get("piles") or [], of)
    shown = groups if job.whole else governing(job.analyses[name], groups, MOST_KINDS)
    return shown, cut_note(job, len(shown), len(groups))


def _noted(tables: list[Table], note: str) -> list[Table]:
    for table in tables:
        table.note = note
    return tables


def _springs(job: Job, name: str) -> list[Table]:
    def at_head(pile: Data) -> Data:
        return without(pile.get("springs") or {}, ["layers"])

    piles, (groups, note) = job.analyses[name].get("piles") or [], _chosen(job, name, at_head)
    rows = [{"piles": job.named(group), **found} for group in groups if (found := at_head(piles[group[0]]))]
    return _noted(records(job.entire(), "springs", job.words("At the pile head"), rows, "springs"), note)


def _soil(job: Job, name: str) -> list[Table]:
    piles, rows = job.analyses[name].get("piles") or [], []
    groups, note = _chosen(job, name, lambda pile: (pile.get("springs") or {}).get("layers"))
    for group in groups:
        for layer in (piles[group[0]].get("springs") or {}).get("layers") or ():
            rows.append({"piles": job.named(group), **_ends(layer, "distance", "pu")})
    return _noted(
        records(job.entire(), "soil", job.words("By layer, at distances from the head"), rows, "springs", keep=2), note
    )


def _ends(entry: Data, *keys: str) -> Data:
    """With a column each for the top and the bottom of a pair."""
    found: Data = {}
    for key, value in entry.items():
        pair = key in keys and isinstance(value, list) and len(value) == 2
        found |= {f"{key}_top": value[0], f"{key}_bottom": value[1]} if pair else {key: value}
    return found


def _sections(job: Job, name: str) -> Iterator[Table]:
    def plain(pile: Data) -> list[Data]:
        return [without(section, ["allowable"]) for section in pile.get("sections") or ()]

    piles, (groups, note) = job.analyses[name].get("piles") or [], _chosen(job, name, plain)
    rows = [
        {"piles": job.named(group), "section": number, **_ends(section, "distance")}
        for group in groups
        for number, section in enumerate(plain(piles[group[0]]))
    ]
    yield from _noted(records(job.entire(), "sections", job.words("Stiffness and M–φ"), rows, "sections", keep=2), note)


def _bending(job: Job) -> Iterator[Picture]:
    drawn: dict[str, list[str]] = {}
    for name, analysis in job.analyses.items():
        curves = [
            [section.get("bending") for section in pile.get("sections") or ()] for pile in analysis.get("piles") or ()
        ]
        if any(map(any, curves)):
            drawn.setdefault(json.dumps(curves), []).append(name)
    for names in list(drawn.values())[: MOST_FIGURES if len(job.analyses) <= MOST_FIGURES else 2]:
        caption = f"{job.words('Moment against curvature')} ({job.words.listed(names)})"
        yield Picture(caption, partial(_draw_bending, job, names[0]), 2.6, 5.4)


def _draw_bending(job: Job, name: str, figure: Any) -> None:
    from pilefem.report.figures.members import draw_bending

    draw_bending(job, name, figure.add_subplot())
