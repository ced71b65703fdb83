"""The loads, springs and capacities that were used, and the working behind each. Analyses share what is the same."""

import json
from collections.abc import Callable, Iterator
from functools import partial
from operator import itemgetter

from pilefem.report.blocks import Block, Heading, Note, Picture, Table, on_axes
from pilefem.report.chapters import loads
from pilefem.report.chapters.working import MOST_KINDS, working_tables
from pilefem.report.job import Data, Groups, Job, alike, governing
from pilefem.report.profiles import corners_that_tell, sections_with
from pilefem.report.tabulating import stacked, without

MOST_FIGURES = 3
MOST_CORNERS = 4


def derivations(job: Job) -> Iterator[Block]:
    words = job.words
    working: dict[str, list[Table]] = {}
    for names in [[name] for name in job.analyses] if job.whole else [job.worked_out]:
        for topic, tables in working_tables(job, names).items():
            working.setdefault(topic, []).extend(tables)

    def worked(*topics: str) -> list[Table]:
        return [table for topic in topics for table in working.pop(topic, ())]

    def by_pile(
        name: str, title: str, rows_of: Callable[[Job, str], list[Data]], within: str, keep: int
    ) -> list[Table]:
        return stacked(job, name, title, job.worked_out, partial(rows_of, job), within, keep)

    bends = any(sections_with(analysis, "bending") for analysis in job.analyses.values())
    chapters: dict[str, list[Block]] = {
        words.label("site"): [*worked("site")],
        words.label("loads"): [*worked("loads"), *loads.parts(job), *loads.resultants(job)],
        words.label("liquefaction"): [*_liquefaction(job), *worked("liquefaction", "spreading")],
        words("Pile springs"): [
            *by_pile("springs", words("At the pile head"), _springs, "springs", 1),
            *worked("friction", "springs", "shaft"),
        ],
        words("Soil springs"): [
            *by_pile("soil", words("By layer, at distances from the head"), _soil, "springs", 2),
            *worked("layers"),
        ],
        words("Sections and joints"): [
            *by_pile("sections", words("Stiffness and M–φ") if bends else words("Stiffness"), _sections, "sections", 2),
            *_bending(job),
            *worked("sections", "joint"),
        ],
        words("Capacities and limits"): [*worked("checks")],
        words("Other derived values"): [*worked(*sorted(working))],
    }
    if len(job.worked_out) < len(job.analyses):
        phrase = "The working is given for the analyses that govern: {names}. The exported tables have it for all."
        yield Note(words(phrase, names=job.names.listed(job.worked_out)))
    for title, blocks in chapters.items():
        if blocks:
            yield Heading(title)
            yield from blocks


def _liquefaction(job: Job) -> Iterator[Table]:
    found = {name: one["liquefaction"] for name, one in job.analyses.items() if one.get("liquefaction")}

    def flow(name: str) -> list[Data]:
        return [_ends(piece, "depth", "pressure") for piece in found[name]["spreading"]]

    def rest(name: str) -> list[Data]:
        return list(filter(None, [without(found[name], ("strata", "spreading", "PL"))]))

    for table in stacked(job, "strata", job.words.label("strata"), found, lambda name: found[name]["strata"], "strata"):
        layer = [column.heading for column in table.columns].index(job.words.label("layer"))
        table.rows.sort(key=itemgetter(layer))
        yield table
    yield from stacked(job, "spreading", job.words.label("spreading"), found, flow, "spreading")
    yield from stacked(job, "liquefaction", job.words.label("liquefaction"), found, rest, "liquefaction")


def _distinct(job: Job, name: str, of: Callable[[Data], object]) -> Groups:
    """The piles that differ in one respect; of very many, those that govern."""
    groups = alike(job.analyses[name].get("piles") or [], of)
    return groups if job.whole else governing(job.analyses[name], groups, MOST_KINDS)


def _springs(job: Job, name: str) -> list[Data]:
    def at_head(pile: Data) -> Data:
        springs = pile.get("springs") or {}
        return without(springs, ["layers", *["p_multiplier"] * (springs.get("p_multiplier") == 1 and not job.whole)])

    piles = job.analyses[name].get("piles") or []
    found = {job.named(group): at_head(piles[group[0]]) for group in _distinct(job, name, at_head)}
    return [{"piles": group, **springs} for group, springs in found.items() if any(springs.values())]


def _soil(job: Job, name: str) -> list[Data]:
    def layers(pile: Data) -> list[Data]:
        return (pile.get("springs") or {}).get("layers") or []

    piles = job.analyses[name].get("piles") or []
    return [
        {"piles": job.named(group), **_ends(layer, "distance", "pu")}
        for group in _distinct(job, name, layers)
        for layer in layers(piles[group[0]])
    ]


def _ends(entry: Data, *keys: str) -> Data:
    """With a column each for the top and the bottom of a pair."""
    found: Data = {}
    for key, value in entry.items():
        pair = key in keys and isinstance(value, list) and len(value) == 2
        found |= {f"{key}_top": value[0], f"{key}_bottom": value[1]} if pair else {key: value}
    return found


def _sections(job: Job, name: str) -> list[Data]:
    def plain(pile: Data) -> list[Data]:
        return [without(section, ["allowable"]) for section in pile.get("sections") or ()]

    piles = job.analyses[name].get("piles") or []
    rows = []
    for group in _distinct(job, name, plain):
        for number, section in enumerate(plain(piles[group[0]])):
            row = {"piles": job.named(group), "section": number, **_ends(section, "distance")}
            if not job.whole:
                row = without(row, ("bending", "diameter", "yield_moment")) | _corners(section.get("bending"))
            rows.append(row)
    return rows


def _corners(bending: Data | None) -> Data:
    """A column for each, if they are few. The figure shows the others."""
    corners = (
        list(zip(bending["curvature"], bending["moment"], strict=True))[: corners_that_tell(bending)] if bending else []
    )
    if len(corners) > MOST_CORNERS:
        return {}
    return {"corner": {f"#{n}": {"curvature": one, "moment": other} for n, (one, other) in enumerate(corners, 1)}}


def _bending(job: Job) -> Iterator[Picture]:
    """Of the analyses that are given in full. One whose curves are all drawn already has no figure."""
    drawn: dict[str, list[str]] = {}
    seen: set[str] = set()
    for name in job.in_full:
        piles = job.analyses[name].get("piles") or ()
        curves = [[section.get("bending") for section in pile.get("sections") or ()] for pile in piles]
        key = json.dumps(curves)
        each = {json.dumps(curve) for pile in curves for curve in pile if curve}
        if key in drawn or each - seen:
            drawn.setdefault(key, []).append(name)
        seen |= each
    for names in list(drawn.values())[:MOST_FIGURES]:
        caption = f"{job.words('Moment against curvature')}: {job.names.listed(names)}"
        yield Picture(caption, on_axes("members.draw_bending", job, names[0]), 2.2, 5.4)
