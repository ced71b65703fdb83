"""Each derived value with its formula and numbers. A formula that is used many times is written once, over a grid."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from pilefem.report.blocks import Column, Table
from pilefem.report.job import Data, Job, Working, alike, governing
from pilefem.report.numbers import is_number, significant
from pilefem.report.tabulating import cut_note, records, without

MOST_KINDS, LEAST_FOR_A_GRID, MOST_FLAGGED = 12, 4, 3


class _Line(NamedTuple):
    """A derived value, the piles that share it, and the number of its layer or section."""

    value: Working
    piles: list[int]
    number: int | None


def _made_of(pile: Data) -> object:
    sections = [without(section, ["allowable"]) for section in pile.get("sections") or ()]
    joint = pile.get("joint") or {}
    springs = without(pile.get("springs") or {}, ("K1", "K2", "K3", "K4"))
    return pile.get("type"), springs, sections, joint.get("stiffness"), joint.get("capacity")


def working_tables(job: Job, name: str) -> dict[str, list[Table]]:
    """By topic. The results hold a value under the first pile that it is for; the others are those made alike."""
    analysis, rows = job.analyses[name], job.working(name)
    owners, sharing = {row.pile for row in rows}, dict[int, list[int]]()
    for group in alike(analysis.get("piles") or [], _made_of):
        first = next((pile for pile in group if pile in owners), -1)
        for pile in group:
            sharing.setdefault(pile if pile in owners else first, []).append(pile)
    sharing.pop(-1, None)
    kinds = list(sharing.values())
    shown = {pile for group in (kinds if job.whole else governing(analysis, kinds, MOST_KINDS)) for pile in group}

    merged: dict[tuple[str, bool], dict[object, _Line]] = {}
    repeats: dict[Working, int] = {}
    forces = []
    for row in rows:
        if (row.part, row.name) == ("loads", "F"):
            forces.append(row)
            continue
        if (row.part, row.name) in (("checks", "Tg"), ("checks", "G")):
            row = row._replace(part="site")
        own: list[int] = []
        if match := re.fullmatch(r"(.+) of pile (\d+)", row.name):
            row, own = row._replace(name=match[1]), [int(match[2])]
        # The same value in two piles is one line, but twice in one pile it is two.
        repeats[row] = 1 if own else repeats.get(row, 0) + 1
        lines, number = merged.setdefault((row.part.partition("[")[0], row.pile < 0), {}), _number(analysis, row)
        line = lines.setdefault((row[2:], number, repeats[row]), _Line(row, [], number))
        line.piles.extend(own or sharing.get(row.pile, ()))

    tables = {"forces": _forces(job, forces)}
    for (topic, _), lines in merged.items():
        kept = [line for line in lines.values() if not line.piles or shown.intersection(line.piles)]
        found = list(
            _tables(
                job, topic, sorted(kept, key=lambda line: (topic == "site" and line.number is None, line.number or 0))
            )
        )
        if found:
            found[-1].note = cut_note(job, len(kept), len(lines))
        tables.setdefault(topic, []).extend(found)
    return tables


def _number(analysis: Data, row: Working) -> int | None:
    """A pile's `layers[j]` counts from its head, and is shown under the number of the ground's layer."""
    topic, _, rest = row.part.partition("[")
    if not (digits := rest.partition("]")[0]).isdecimal():
        return None
    if topic == "layers" and row.pile >= 0:
        return int(analysis["piles"][row.pile]["springs"]["layers"][int(digits)]["layer"])
    return int(digits)


def _forces(job: Job, rows: list[Working]) -> list[Table]:
    """The parts from which a load was built. The working holds each one's name in place of a formula."""
    parts = [
        {"name": job.words.message(row.formula), **json.loads(row.inputs), "unconfirmed": row.unconfirmed or None}
        for row in rows
    ]
    for part in parts:
        part["height"] = part["height"] if part.get("Hx") or part.get("Hy") else None
    return records(job.entire(), "load_parts", job.words("The parts of the load"), parts, "forces")


def _tables(job: Job, topic: str, lines: list[_Line]) -> Iterator[Table]:
    by_formula: dict[object, list[_Line]] = {}
    for line in lines:
        row = line.value
        by_formula.setdefault((row.name, row.formula, row.unit, *json.loads(row.inputs)), []).append(line)
    grids = (
        [] if job.whole or topic == "site" else [same for same in by_formula.values() if len(same) >= LEAST_FOR_A_GRID]
    )
    in_grids = {id(line) for same in grids for line in same}
    if single := [line for line in lines if id(line) not in in_grids]:
        yield _listed(job, topic, single)
    yield from (_grid(job, topic, same) for same in grids)


def _leading(job: Job, topic: str) -> list[Column]:
    part = {"layers": "layer", "shaft": "layer", "site": "layer", "sections": "section"}.get(topic, "number")
    return [Column(job.words.label("piles")), Column(job.words.label(part))]


def _meaning(job: Job, topic: str, name: str) -> str:
    return job.words.term("derived", f"{topic}.{name}", job.words.term("derived", name, ""))


def _flag(job: Job, lines: list[_Line]) -> str:
    names = dict.fromkeys(name for line in lines for name in line.value.unconfirmed.split())
    shown = list(names)[: None if job.whole or len(names) <= MOST_FLAGGED else MOST_FLAGGED - 1]
    more = job.words(" and {count} more", count=len(names) - len(shown)) * (len(shown) < len(names))
    return job.words("Unconfirmed: {names}", names=", ".join(shown) + more) if names else ""


def _numbers(job: Job, inputs: Data) -> str:
    digits = 10 if job.whole else 5
    return ", ".join(f"{key} = {significant(one, digits) if is_number(one) else one}" for key, one in inputs.items())


def _listed(job: Job, topic: str, lines: list[_Line]) -> Table:
    words, rows = job.words, list[list[Any]]()
    for line in lines:
        row = line.value
        texts = [_meaning(job, topic, row.name), words.message(row.formula), _numbers(job, json.loads(row.inputs))]
        symbol = row.name
        if texts[0] and not job.whole and re.search(" |^moving_ground_", symbol):  # words, and no symbol
            symbol, texts[0] = texts[0], ""
        rows.append(
            [job.named(line.piles) or None, line.number, symbol, *texts, _flag(job, [line]), row.value, row.unit]
        )
    columns = [*_leading(job, topic), Column(words("Symbol")), Column(words("Meaning")), Column(words("Formula"))]
    columns += [Column(words("With")), Column(words("Note")), Column(words("Value")), Column(words("Unit"))]
    title = words("Working: {topic}", topic=words.label(topic, within="working"))
    return Table(f"working.{topic}", title, columns, rows, working=True)


def _grid(job: Job, topic: str, lines: list[_Line]) -> Table:
    """The numbers that never change stand with the formula."""
    first, inputs = lines[0].value, [json.loads(line.value.inputs) for line in lines]
    fixed = {key: value for key, value in inputs[0].items() if all(one[key] == value for one in inputs)}
    varying = list(without(inputs[0], fixed))
    columns = [*_leading(job, topic), *(Column(key, style="mixed") for key in varying)]
    columns.append(Column(first.name, first.unit, "mixed"))
    rows = [
        [job.named(line.piles) or None, line.number, *map(one.get, varying), line.value.value]
        for line, one in zip(lines, inputs, strict=True)
    ]
    used = [place for place in range(len(columns)) if any(row[place] is not None for row in rows)]
    title = job.words("Working: {topic}", topic=_meaning(job, topic, first.name) or first.name)
    lead = "" if "=" in first.formula else f"{first.name}: "
    formula = (lead + job.words.message(first.formula), _numbers(job, fixed), _flag(job, lines))
    rows = [[row[place] for place in used] for row in rows]
    keep = sum(place < 2 for place in used)
    return Table(f"working.{topic}", title, [columns[place] for place in used], rows, keep=keep, formula=formula)
