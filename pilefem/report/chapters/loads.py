"""The loads of the analyses: the parts that each was built from, and their resultants."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from pilefem.report.blocks import Block, Picture, Table, on_axes
from pilefem.report.chapters.working import flag
from pilefem.report.job import Data, Job
from pilefem.report.tabulating import records, stacked, without

_GLOBAL = {"Fx", "Fy", "Fz", "Mx", "My", "Mz"}


class Force(NamedTuple):
    """One `part` of a load, in kN and m. `height` is None where there is no sideways force."""

    part: str
    V: float
    Hx: float
    Hy: float
    x: float
    y: float
    height: float | None
    unconfirmed: str


def forces_of(job: Job, name: str) -> list[Force]:
    """The working holds each part's name in place of a formula. A part's weight and its inertia share a line."""
    found: list[Force] = []
    for row in job.working(name):
        if (row.part, row.name) != ("loads", "F"):
            continue
        given = json.loads(row.inputs)
        force = Force(row.formula, unconfirmed=row.unconfirmed, **given)
        if not (force.Hx or force.Hy):
            found.append(force._replace(height=None))
            continue
        place = (force.part, force.x, force.y, None)
        weights = [at for at, one in enumerate(found) if (one.part, one.x, one.y, one.height) == place]
        if weights and not force.V:
            weight = found[weights[0]]
            found[weights[0]] = force._replace(V=weight.V, unconfirmed=f"{weight.unconfirmed} {force.unconfirmed}")
        else:
            found.append(force)
    return found


def part_name(job: Job, force: Force) -> str:
    """The case's own name for a part stays as it is."""
    own = job.case.structure and any(part.name == force.part for part in job.case.structure.parts)
    return force.part if own else job.words.message(force.part)


def parts(job: Job) -> Iterator[Block]:
    """For each analysis that is given in full, with a drawing for the one that governs them all."""
    built = {name: found for name in job.in_full if (found := forces_of(job, name))}
    if built and job.case.structure:
        name = max(built, key=lambda name: (any(one.Hx or one.Hy for one in built[name]), job.badness(name)))
        caption = f"{job.words('The structure and its loads')}: {job.names.listed([name])}"
        yield Picture(caption, on_axes("structure.draw_structure", job, name, built[name]), 3.1, 6.4)
    for name, found in built.items():
        idle = [key for key in ("Hx", "Hy", "y") if not (job.whole or any(getattr(one, key) for one in found))]
        rows = [
            {"name": part_name(job, force)} | without(force._asdict(), ["part", "unconfirmed", *idle])
            for force in found
        ]
        for table in records(job.entire(), "load_parts", job.words("The parts of the load"), rows, "forces"):
            table.analyses = [name]
            if marks := flag(job, [name], " ".join(force.unconfirmed for force in found)):
                table.note = job.words("Unconfirmed: {names}", names=marks)
            yield table


def resultants(job: Job) -> list[Table]:
    """Left out where they would only repeat the case's own V, H and M."""
    words = job.words
    acting = [load for one in job.inputs.values() for load in one.loads.values()]
    summed = any(load.combine or load.model_fields_set & _GLOBAL for load in job.case.loads.values())
    turned = any(
        len({load.direction for load in one.loads.values() if load.H or load.M} | {job.direction(name)}) > 1
        for name, one in job.inputs.items()
    )
    repeated = not (summed or turned or job.names.variants)
    if repeated and not job.whole:
        return []
    every = [forces for one in job.analyses.values() for forces in (one.get("loads") or {}).values()]
    keys = dict.fromkeys(key for forces in every for key in forces)
    idle = [key for key in keys if not job.whole and all(abs(forces.get(key) or 0) < 1e-6 for forces in every)]

    def rows(name: str) -> list[Data]:
        found = job.analyses[name].get("loads") or {}
        return [
            {"load": load if job.whole else job.names.load(name, load), **without(forces, idle)}
            for load, forces in found.items()
        ]

    if len(idle) == len(keys):
        return []
    tables = stacked(
        job, "resultants", words("Resultants, along the direction of each analysis"), job.analyses, rows, "loads"
    )
    if any(load.inertia or load.spreading or load.on_piles or load.at != "footing" for load in acting):
        tables[0].note = words(
            "Each acts at the point that its load names. Inertia, spreading and loads on piles come on top of these."
        )
    return tables
