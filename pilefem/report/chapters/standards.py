"""The steps of the railway's and the port's checks, and the standards side by side."""

from collections.abc import Iterator
from typing import Any

from pilefem.report.blocks import Block, Column, Judged, Picture, Table, on_axes
from pilefem.report.job import Data, Job
from pilefem.report.numbers import usage_shown
from pilefem.report.tabulating import records, side_by_side, without
from pilefem.report.verdict import utilisation


def railway(job: Job, name: str) -> Iterator[Block]:
    found, words = job.analyses[name]["railway"], job.words
    steps = without(found, ("damage_levels", "combinations"))
    title = words("Nonlinear spectrum method") if "Teq" in found else words.label("railway")
    for table in side_by_side(job, "railway", title, {words("Value"): steps}, "railway"):
        levels = found.get("damage_levels") or []
        for level in sorted(set(levels)):
            piles = job.named(pile for pile, own in enumerate(levels) if own == level)
            table.rows.append([words("Damage level of piles {numbers}", numbers=piles), "", level])
        yield table
    combinations = found.get("combinations") or []
    rows = [without(row, ["ok"]) for row in combinations]
    for table in records(job, "combinations", words.label("combinations"), rows, "combinations"):
        table.note = words("The piles' own forces and profiles in this report are those of inertia alone.")
        table.columns.append(Column(words("Verdict"), style="verdict"))
        table.rows = [[*row, one["ok"]] for row, one in zip(table.rows, combinations, strict=True)]
        yield table


def port(job: Job, name: str) -> list[Table]:
    found = {job.words("Value"): job.analyses[name]["port"]}
    return side_by_side(job, "port", job.words.label("port"), found, "port")


def compared(job: Job) -> dict[str, list[Data]]:
    """The rows of each comparison, under its name."""
    return {name: one["table"] for name, one in job.analyses.items() if one.get("type") == "comparison"}


def comparisons(job: Job) -> Iterator[Block]:
    """One table with a column for each pushover, and their curves in one plot."""
    words = job.words
    for name, rows in compared(job).items():
        entries = {row["analysis"]: without(row, ("analysis", "checks", "ok", "unconfirmed")) for row in rows}
        (table,) = side_by_side(job, "side_by_side", words.aside(words.label("compared"), name), entries, "compared")
        for kind in dict.fromkeys(kind for row in rows for kind in row["checks"]):
            label = f"{words('Utilisation')} · {words.term('check', kind)}"
            table.rows.append([label, "", *(_usage(job, row["checks"].get(kind)) for row in rows)])
        table.rows.append([words("Verdict"), "", *({True: "OK", False: "NG"}.get(row["ok"]) for row in rows)])
        table.note = words(
            "Springs are the foremost pile's, in the first soil that resists it. "
            "Each standard has its own earthquake, and its own meaning of yield and ductility."
        )
        yield table
        runs = [(member, job, member) for member in entries]
        yield Picture(words("Load against displacement, compared"), on_axes("curves.draw_curves", runs, None), 3.0, 6.2)


def _usage(job: Job, check: Data | None) -> Any:
    if check is None:
        return None
    usage = utilisation(check)
    if job.whole:
        return usage
    return Judged(f"{'' if usage is None else usage_shown(usage)} {'OK' if check['ok'] else 'NG'}".strip(), check["ok"])
