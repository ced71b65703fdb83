"""The first page: what failed, what passed and by how much, and what to beware of."""

from collections.abc import Iterator, Sequence
from typing import Any

from pilefem.report.blocks import Block, Column, Note, Table
from pilefem.report.job import Data, Job, checked_piles
from pilefem.report.numbers import is_number, significant
from pilefem.report.tabulating import flat, records, without

_PLACED = ("demand", "limit", "unit", "ok", "utilisation", "analysis")
# Movements and stresses are easier to judge in these units.
_SHOWN_IN = {"m": ("mm", 1e3), "kPa": ("N/mm2", 1e-3)}
MOST_CHECKS = 16


def utilisation(check: Data) -> float | None:
    """Demand over limit. None where that ratio is not what decides the verdict, as with a least safety factor."""
    demand, limit = check.get("demand"), check.get("limit")
    if is_number(check.get("utilisation")):
        return float(check["utilisation"])
    if not (is_number(demand) and is_number(limit)) or (demand <= limit) != bool(check.get("ok")):  # type: ignore[operator]
        return None
    return check["demand"] / check["limit"] if check["limit"] > 0 and check["demand"] >= 0 else None


def severity(check: Data) -> tuple[bool, float]:
    return not check.get("ok"), round(utilisation(check) or 0.0, 9)


def all_checks(job: Job) -> list[tuple[str, str, Data]]:
    return [
        (name, key, check) for name, one in job.analyses.items() for key, check in (one.get("checks") or {}).items()
    ]


def is_unsolved(analysis: Data) -> bool:
    return bool(analysis.get("failure")) or analysis.get("status", "solved") != "solved"


def check_table(job: Job, name: str, title: str, rows: Sequence[tuple[Data, str, Data]], note: str = "") -> list[Table]:
    """Each row is what leads it (such as its analysis), the name of a check, and the check."""
    if not rows:
        return []
    words = job.words
    (leads,) = records(job.entire(), name, title, [lead | {"check": ""} for lead, _, _ in rows])
    remarks = [without(check, _PLACED) for _, _, check in rows]
    extras = records(job.entire(), name, title, remarks, "checks")
    columns = [*leads.columns, Column(words("Demand"), style="mixed"), Column(words("Limit"), style="mixed")]
    columns += [Column(words("Unit"), style="unit"), Column(words("Utilisation"), style="usage")]
    columns += [Column(words("Verdict"), style="verdict")]
    cells = []
    for index, (_, kind, check) in enumerate(rows):
        unit, size = _SHOWN_IN.get(check.get("unit", ""), (check.get("unit", ""), 1))
        pair = [check[key] * size if is_number(check.get(key)) else check.get(key) for key in ("demand", "limit")]
        cells.append(
            [*leads.rows[index][:-1], words.term("check", kind), *pair, unit, utilisation(check), bool(check.get("ok"))]
        )
    for extra in extras:
        # A margin is the utilisation upside down, unless the rule asks for more than 1.
        plain = all(check.get("least_margin", 1) == 1 for _, _, check in rows) and not job.whole
        margins = {words.label(key, within="checks") for key in ("margin", "least_margin")} if plain else set()
        for place, column in enumerate(extra.columns):
            if column.heading not in margins:
                columns.append(column)
                for row, more in zip(cells, extra.rows, strict=True):
                    row.append(more[place])
    return [Table(name, title, columns, cells, note, keep=len(leads.columns))]


def verdicts(job: Job) -> Iterator[Block]:
    words, checks = job.words, all_checks(job)
    yield from _banners(job, checks)
    warnings = [
        *job.summary.get("warnings", ()),
        *(w for one in job.analyses.values() for w in one.get("warnings", ())),
    ]
    if warnings:
        yield Note(words("Warnings"), [words.message(text) for text in dict.fromkeys(warnings)], "warn")
    if names := sorted({name for one in job.analyses.values() for name in one.get("unconfirmed", ())}):
        phrase = "Coefficients not confirmed against the standard's text: {count}. The report's Assumptions list them."
        yield Note(words(phrase, count=len(names)), tone="warn")
    if len(checks) <= MOST_CHECKS or job.whole:
        rows = [({"analysis": name}, kind, check) for name, kind, check in checks]
        yield from check_table(job, "checks", words("Checks"), rows)
    if len(checks) > MOST_CHECKS:
        yield from _worst_checks(job, checks)
    if notes := list(_not_checked(job)):
        yield Note(words("Not checked"), notes, "warn")


def _not_checked(job: Job) -> Iterator[str]:
    """Where standards are mixed, a note that holds under one must not be read as holding for all."""
    found: dict[str, list[str]] = {}
    for name, analysis in job.analyses.items():
        for note in analysis.get("not_checked", ()):
            found.setdefault(job.words.message(note), []).append(name)
    mixed = len({job.option(name, "standard") or job.case.standard for name, _, _ in all_checks(job)}) > 1
    for note, names in found.items():
        yield f"{job.words.listed(names)}: {note}" if mixed else note


def _banners(job: Job, checks: list[tuple[str, str, Data]]) -> Iterator[Note]:
    words = job.words
    unsolved = [failure_text(job, name) for name, one in job.analyses.items() if is_unsolved(one)]
    if unsolved:
        yield Note(words("NO EQUILIBRIUM: the foundation does not carry the load"), unsolved, "fail")
    failed = sum(not check.get("ok") for _, _, check in checks)
    largest = []
    if checks:
        name, kind, check = max(checks, key=lambda row: severity(row[2]))
        usage = utilisation(check)
        ratio = "" if usage is None else words(", utilisation {ratio}", ratio=usage_shown(usage))
        largest = [words("Governing: {check} in {analysis}", check=words.term("check", kind), analysis=name) + ratio]
    if failed:
        yield Note(
            words("NOT SATISFIED: {failed} of {count} checks", failed=failed, count=len(checks)), largest, "fail"
        )
    elif checks and not unsolved:
        yield Note(words("Satisfied: {count} of {count} checks", count=len(checks)), largest, "pass")
    elif not unsolved:
        yield Note(words("Solved. No design check was asked for, so there is no verdict."), tone="none")


def usage_shown(usage: float) -> str:
    """Rounding must not make a failure look like 1.000."""
    return ">1.000" if 1 < usage < 1.0005 else f"{usage:.3f}" if usage < 1000 else significant(usage, 3)


def failure_text(job: Job, name: str) -> str:
    failure = job.analyses[name].get("failure") or {}
    if not {"load", "factor", "cause"} <= failure.keys():
        parts = (f"{job.words.label(*key)} {job.words.message(str(value))}" for key, value in flat(failure).items())
        return f"{name}: {job.words.listed(list(parts)) or job.analyses[name].get('status')}"
    phrase = '{analysis}: the load "{load}" reached a factor of {factor}, where {cause}.'
    cause, factor = job.words.message(failure["cause"]), significant(failure["factor"], 4)
    return job.words(phrase, analysis=name, load=failure["load"], factor=factor, cause=cause)


def _worst_checks(job: Job, checks: list[tuple[str, str, Data]]) -> list[Table]:
    worst: dict[tuple[Any, str], tuple[str, Data]] = {}
    for name, kind, check in checks:
        key = (job.analyses[name].get("situation"), kind)
        if key not in worst or severity(check) > severity(worst[key][1]):
            worst[key] = name, check
    rows = [
        ({"situation": situation, "analysis": name}, kind, check) for (situation, kind), (name, check) in worst.items()
    ]
    note = job.words("Every check of every analysis is under Results.")
    return check_table(job, "worst_checks", job.words("The worst of each check"), rows, note)


def overview(job: Job) -> list[Table]:
    """One row an analysis, at the state that is checked."""
    entries, analyses = [], {name: one for name, one in job.analyses.items() if one.get("type") != "comparison"}
    for name, analysis in analyses.items():
        entry = {"analysis": name, "type": analysis.get("type")}
        footing = (analysis.get("response") or {}).get("footing") or analysis.get("footing") or {}
        entry |= {key: footing.get(key) for key in ("sway", "rotation")}
        if peak := analysis.get("peak"):
            entry |= {key: peak.get(key) for key in ("sway", "rotation", "surface_acceleration")}
            entry["max_strain"] = peak.get("strain")
            if peaks := [pile["peak"] for pile in analysis.get("piles") or () if pile.get("peak")]:
                entry["max_axial"] = max(one["axial"] for one in peaks)
                entry["min_axial"] = min(one["least_axial"] for one in peaks)
                entry["max_moment"] = max(one["moment"] for one in peaks)
        elif piles := [pile for pile in checked_piles(analysis) if pile.get("head")]:
            axial = [pile["head"]["axial"] for pile in piles]
            entry |= {"max_axial": max(axial), "min_axial": min(axial), "max_moment": max(map(_largest_moment, piles))}
        entry["period"] = analysis.get("period") or next(iter(analysis.get("periods") or ()), None)
        entries.append(entry | {"ground_class": analysis.get("ground_class")})
    note = job.words("At the response where there is one, at the peak of a time history, and else at the last step.")
    (table,) = records(job.entire(), "overview", job.words("Analyses at a glance"), entries)
    table.columns.append(Column(job.words("Verdict"), style="verdict"))
    for row, analysis in zip(table.rows, analyses.values(), strict=True):
        checks = [bool(check.get("ok")) for check in (analysis.get("checks") or {}).values()]
        row.append(job.words("No equilibrium") if is_unsolved(analysis) else all(checks) if checks else None)
    table.note = note * any(entry["sway"] is not None for entry in entries)
    return [table]


def _largest_moment(pile: Data) -> float:
    """The resultant, anywhere along the pile. Files of the first release hold only the profile."""
    if "max_moment" in pile:
        return float(pile["max_moment"])
    profile = pile.get("profile") or {}
    moments = profile.get("moment") or [pile["head"]["moment"]]
    across = profile.get("cross_moment") or [0.0] * len(moments)
    return float(
        max(*(abs(complex(*pair)) for pair in zip(moments, across, strict=True)), abs(pile.get("peak_moment") or 0))
    )
