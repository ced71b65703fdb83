"""The results of the piles: their forces against their limits, their checks, and their state by depth."""

from collections.abc import Iterator

import numpy as np

from pilefem.report import profiles
from pilefem.report.blocks import Block, Column, Picture, Table, on_axes, on_figure
from pilefem.report.job import Data, Groups, Job, alike, checked_piles, governing, yield_moment
from pilefem.report.tabulating import cut_note, records, without
from pilefem.report.verdict import utilisation

MOST_PILES = 24
MOST_SIDE_BY_SIDE = 3
MOST_STATIONS = 18
MOST_TABLES_BY_DEPTH = 2
_ELSEWHERE = ("type", "x", "y", "springs", "bending", "sections", "checks", "profile", "envelope")


def piles(job: Job, name: str) -> Iterator[Block]:
    words = job.words
    analysis = job.analyses[name]
    checked = checked_piles(analysis)
    shaken = bool(checked[0].get("envelope"))
    when = words("at the response") if "piles" in (analysis.get("response") or {}) else words("at the last step")
    title = words("Pile forces") if analysis["type"] == "static" else words("Pile forces {when}", when=when)
    if shaken:
        title = words("Pile forces: the largest at any time, and the others at the last step")
    for table in _forces(job, analysis, checked, "piles", title):
        yield _in_its_standard(job, name, table)
    if job.whole or name not in job.names.variants:
        yield from _checks(job, analysis)
    if job.whole:
        yield from _exported(job, analysis, checked)
        return
    groups = profiles.profile_groups(analysis)
    if groups and (rows := profiles.profile_rows(analysis, groups)):
        caption = (
            words("Along the piles") if analysis["type"] == "static" else words("Along the piles {when}", when=when)
        )
        caption = words("Envelope along the piles") if shaken else caption
        for quantities in rows:
            draw = on_figure("members.draw_profiles", job, name, quantities, groups)
            if quantities is rows[0]:
                yield Picture(caption, draw, 2.6)
            else:
                labels = [words.label(key, within="profile") for key in quantities]
                yield Picture(f"{caption}: {words.listed(labels)}", draw, 2.4, min(1.0 + 2.0 * len(quantities), 7.0))
        yield from _by_depth(job, analysis, groups, rows, caption)
    if profiles.sections_with(analysis, "allowable"):
        yield Picture(
            words("Allowable M–N curves and demands"), on_axes("members.draw_interaction", job, name), 2.6, 5.6
        )


def _in_its_standard(job: Job, name: str, table: Table) -> Table:
    """PNU and PTU are the road code's symbols, and the port's piles yield at their full plastic moment."""
    if job.whole:
        return table
    words = job.words
    standard = job.kind_of_standard(name)
    own = {}
    if standard != "jra":
        own[words.label("head", "axial_limit", within="piles")] = words("Its limit")
    if standard == "port" and any(row.name == "Mp" for row in job.working(name)):
        own[words.label("head", "yield_moment", within="piles")] = words("Plastic moment Mp")
        own[words.label("yield_moment_there")] = words("Mp there")
    table.columns = [one._replace(heading=own.get(one.heading, one.heading)) for one in table.columns]
    return table


def _exported(job: Job, analysis: Data, checked: list[Data]) -> Iterator[Table]:
    if checked is not analysis["piles"]:
        title = job.words("Pile forces {when}", when=job.words("at the last step"))
        yield from _forces(job, analysis, analysis["piles"], "piles_last_step", title)
    for key in ("profile", "envelope"):
        rows = [
            {"pile": index, **dict(zip(pile[key], row, strict=True))}
            for index, pile in enumerate(checked)
            if pile.get(key)
            for row in zip(*pile[key].values(), strict=True)
        ]
        yield from records(job, key, job.words.label(key), rows, "profile")


def _figures(pile: Data) -> Data:
    """A pile's forces, each followed by its limit where it has one."""
    found = without(pile, _ELSEWHERE)
    if envelope := pile.get("envelope"):
        largest = {key: max(map(abs, values)) for key, values in without(envelope, ["distance"]).items()}
        found["largest"] = (found.pop("peak", None) or {}) | largest
    elif head := found.pop("head", None):
        springs = pile.get("springs") or {}
        limit = springs.get("push_limit") if head["axial"] >= 0 else springs.get("pull_limit")
        axial = {"axial": head["axial"], "axial_limit": limit and float(np.copysign(limit, head["axial"]))}
        in_ground = {key: found.pop(key, None) for key in ("peak_moment", "peak_moment_at")}
        in_ground["yield_moment_there"] = yield_moment(pile, in_ground["peak_moment_at"] or 0.0)
        found = {"head": axial | head | {"yield_moment": yield_moment(pile, 0.0)}} | in_ground | found
    return found


def _forces(job: Job, analysis: Data, piles: list[Data], name: str, title: str) -> list[Table]:
    figures = list(map(_figures, piles))
    if not any(figures):
        return []
    if not job.whole:
        figures = _without_repeats(figures)
    groups = [[index] for index in range(len(piles))] if job.whole else alike(figures, lambda found: found)
    shown = groups if job.whole else governing(analysis, groups, MOST_PILES)
    rows = []
    for group in shown:
        first = piles[group[0]]
        place = {key: first.get(key) for key in ("x", "y") if len({piles[index].get(key) for index in group}) == 1}
        rows.append({"piles": job.named(group), **(place if len(piles) > 1 or job.whole else {}), **figures[group[0]]})
    tables = records(job, name, title, rows, "piles")
    tables[0].note = cut_note(job, len(shown), len(groups))
    return tables


def _without_repeats(figures: list[Data]) -> list[Data]:
    """The largest moment and shear are left out where, in every pile, another column already has them."""

    def repeated(found: Data, key: str, *others: float | None) -> bool:
        return any(np.isclose(found.get(key) or 0.0, abs(other or 0.0), rtol=1e-4, atol=1e-6) for other in others)

    idle = []
    heads = [found.get("head") or {} for found in figures]
    pairs = list(zip(figures, heads, strict=True))
    if all(repeated(found, "max_moment", head.get("moment"), found.get("peak_moment")) for found, head in pairs):
        idle += ["max_moment", "max_moment_at"]
    if all(repeated(found, "max_shear", head.get("shear")) for found, head in pairs):
        idle.append("max_shear")
    return [without(found, idle) for found in figures]


def _checks(job: Job, analysis: Data) -> list[Table]:
    """The utilisation of every check in every pile."""
    usages = [
        {kind: (utilisation(check), bool(check.get("ok"))) for kind, check in (pile.get("checks") or {}).items()}
        for pile in analysis["piles"]
    ]
    kinds = list(dict.fromkeys(kind for usage in usages for kind in usage))
    groups = [group for group in alike(usages, lambda usage: usage) if usages[group[0]]]
    if len(groups) < 2:
        return []
    worst = sorted(
        groups, key=lambda group: max((not ok, usage or 0) for usage, ok in usages[group[0]].values()), reverse=True
    )
    shown = groups if job.whole else sorted(worst[: MOST_PILES // 2])
    rows = []
    for group in shown:
        found = usages[group[0]]
        ratios = [found[kind][0] if kind in found else None for kind in kinds]
        rows.append([job.named(group), *ratios, all(ok for _, ok in found.values())])
    columns = [
        Column(job.words.label("piles")),
        *(Column(job.words.term("check", kind), style="ratio") for kind in kinds),
        Column(job.words("Verdict"), style="verdict"),
    ]
    note = cut_note(job, len(shown), len(groups))
    return [Table("pile_checks", job.words("Utilisation by pile"), columns, rows, note)]


def _by_depth(job: Job, analysis: Data, groups: Groups, rows: list[list[str]], title: str) -> Iterator[Table]:
    """The figure's numbers at some of the stations. Piles with the same stations stand side by side."""
    checked = checked_piles(analysis)
    quantities = [key for key in rows[0] if key != "reaction"][:3]
    along = {
        job.named(group): profiles.along(checked[group[0]]) for group in governing(analysis, groups, MOST_SIDE_BY_SIDE)
    }
    by_stations: dict[tuple[float, ...], dict[str, Data]] = {}
    for label, profile in along.items():
        by_stations.setdefault(tuple(profile["distance"]), {})[label] = profile
    for distances, same in sorted(by_stations.items(), key=lambda item: -_most_bent(item[1]))[:MOST_TABLES_BY_DEPTH]:
        stations = _stations(distances, list(same.values()))
        entries = [{"distance": distances[at]} for at in stations]
        (table,) = records(job, "by_depth", title, entries, "profile")
        for label, profile in same.items():
            entries = [{key: profile[key][at] for key in quantities} for at in stations]
            (part,) = records(job, "by_depth", title, entries, "profile")
            table.columns += [column._replace(heading=f"{label}\n{column.heading}") for column in part.columns]
            table.rows = [[*row, *more] for row, more in zip(table.rows, part.rows, strict=True)]
        table.note = cut_note(job, len(stations), len(distances))
        yield table


def _most_bent(along: dict[str, Data]) -> float:
    return max(abs(moment) for profile in along.values() for moment in profile.get("moment") or [0.0])


def _stations(distances: tuple[float, ...], along: list[Data]) -> list[int]:
    """Closer together near the head, where forces change most, and with each pile's extremes of moment."""
    wanted = distances[-1] * np.linspace(0.0, 1.0, MOST_STATIONS - 2) ** 1.6
    chosen = {int(abs(np.array(distances) - distance).argmin()) for distance in wanted}
    for profile in along:
        if moments := profile.get("moment"):
            chosen |= {int(np.argmax(moments)), int(np.argmin(moments))}
    return list({distances[at]: at for at in sorted(chosen)}.values())
