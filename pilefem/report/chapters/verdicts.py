"""The first page: what failed, what passed and by how much, and what to beware of."""

from collections.abc import Iterator, Sequence
from typing import Any

from pilefem.report.blocks import Block, Column, Note, Table
from pilefem.report.job import Data, Job, checked_piles, largest_moment
from pilefem.report.numbers import is_nil
from pilefem.report.tabulating import records, without
from pilefem.report.verdict import (
    MadeCheck,
    all_checks,
    banner,
    check_shown,
    is_unsolved,
    severity,
    unsolved_word,
    utilisation,
)

MOST_CHECKS = 16
_PLACED = ("demand", "limit", "unit", "ok", "utilisation", "analysis")


def verdicts(job: Job) -> Iterator[Block]:
    words = job.words
    yield banner(job.summary, job.names)
    warnings = [*job.summary.get("warnings", ())]
    warnings += [warning for one in job.analyses.values() for warning in one.get("warnings", ())]
    cautions = job.names.warnings(warnings)
    if count := len({used.name for used in job.coefficients}):
        phrase = "Coefficients not confirmed against the standard's text: {count}. The report's Assumptions list them."
        cautions.append(words(phrase, count=count))
    if cautions:
        yield Note(words("Warnings"), cautions, "warn")
    checks = all_checks(job.analyses)
    if checks and (len(checks) <= MOST_CHECKS or job.whole):
        yield _check_table(job, "checks", words("Checks"), checks)
    if len(checks) > MOST_CHECKS:
        yield _worst_checks(job, checks)


def _worst_checks(job: Job, checks: list[MadeCheck]) -> Table:
    worst: dict[tuple[Any, str], MadeCheck] = {}
    for check in checks:
        key = (job.analyses[check.analysis].get("situation"), check.kind)
        if key not in worst or severity(check.figures) > severity(worst[key].figures):
            worst[key] = check
    table = _check_table(job, "worst_checks", job.words("The worst of each check"), list(worst.values()))
    table.columns.insert(0, Column(job.words.label("situation")))
    table.keep += 1
    for row, (situation, _) in zip(table.rows, worst, strict=True):
        row.insert(0, situation and job.words.term("choice", situation))
    return table


def _check_table(job: Job, name: str, title: str, checks: Sequence[MadeCheck]) -> Table:
    words = job.words
    columns = [
        Column(words.label("analysis" if job.whole or not job.names.numbered else "case")),
        Column(words.label("check")),
        Column(words("Demand"), style="mixed"),
        Column(words("Limit"), style="mixed"),
        Column(words("Unit"), style="unit"),
        Column(words("Utilisation"), style="usage"),
        Column(words("Verdict"), style="verdict"),
    ]
    rows = [
        [
            analysis if job.whole else job.names.brief([analysis]),
            words.term("check", kind),
            *check_shown(words, figures),
            utilisation(figures),
            bool(figures.get("ok")),
        ]
        for analysis, kind, figures in checks
    ]
    # A margin is the utilisation upside down, unless the rule asks for more than 1.
    margins = job.whole or any(check.figures.get("least_margin", 1) != 1 for check in checks)
    placed = _PLACED if margins else (*_PLACED, "margin", "least_margin")
    for extra in records(job.entire(), name, title, [without(check.figures, placed) for check in checks], "checks"):
        columns += extra.columns
        rows = [[*row, *more] for row, more in zip(rows, extra.rows, strict=True)]
    return Table(name, title, columns, rows, keep=2)


def overview(job: Job) -> list[Table]:
    """One row an analysis, at the state that is checked."""
    words = job.words
    analyses = {name: one for name, one in job.analyses.items() if one.get("type") != "comparison"}
    entries = []
    for name, analysis in analyses.items():
        entry = {"case": job.names.numbers[name] if job.names.numbered else None, "analysis": name}
        if job.whole or name not in job.names.variants:
            entry["type"] = analysis.get("type")
        entries.append(entry | key_figures(analysis))
    if not job.whole:
        entries = _evened(entries, list(analyses.values()))
    (table,) = records(job.entire(), "overview", words("Analyses at a glance"), entries, keep=1 + job.names.numbered)
    if any(one.get("checks") or is_unsolved(one) for one in analyses.values()):
        table.columns += [Column(words("Utilisation"), style="ratio"), Column(words("Verdict"), style="verdict")]
        for row, analysis in zip(table.rows, analyses.values(), strict=True):
            checks = list((analysis.get("checks") or {}).values())
            row += [utilisation(max(checks, key=severity)) if checks else None, verdict_of(job, analysis)]
    table.note = " ".join(_states_shown(job, list(analyses.values())))
    return [table]


def _evened(entries: list[Data], analyses: list[Data]) -> list[Data]:
    """A movement that one row shows is filled in for all, and axial forces are left out if there are none."""
    movements = [key for key in ("sway", "rotation", "settlement") if any(key in entry for entry in entries)]
    axial = ("max_axial", "min_axial")
    idle = axial if is_nil((entry.get(key) or 0.0 for entry in entries for key in axial), "kN") else ()
    evened = []
    for entry, analysis in zip(entries, analyses, strict=True):
        footing = {} if analysis.get("peak") else _footing(analysis)
        lead = {key: entry[key] for key in ("case", "analysis", "type") if key in entry}
        evened.append(lead | {key: footing.get(key) for key in movements} | without(entry, idle))
    return evened


def _states_shown(job: Job, analyses: list[Data]) -> Iterator[str]:
    words = job.words
    if any(one.get("response") for one in analyses):
        yield words("Values are at the response where there is one, and else at the last step.")
    if any(one.get("peak") for one in analyses):
        yield words("Those of a time history are its peaks.")
    if any((one.get("railway") or {}).get("combinations") for one in analyses):
        yield words("Where inertia is combined with moving ground, only the utilisation includes the moving ground.")


def _footing(analysis: Data) -> Data:
    return (analysis.get("response") or {}).get("footing") or analysis.get("footing") or {}


def verdict_of(job: Job, analysis: Data) -> bool | str | None:
    """As a column of verdicts takes it."""
    checks = [bool(check.get("ok")) for check in (analysis.get("checks") or {}).values()]
    return unsolved_word(job.words, analysis) if is_unsolved(analysis) else all(checks) if checks else None


def key_figures(analysis: Data) -> Data:
    """The few numbers that sum an analysis up."""
    footing = _footing(analysis)
    found = {key: footing.get(key) for key in ("sway", "rotation")}
    if footing.get("settlement") and not any(abs(value or 0) > 1e-9 for value in found.values()):
        found = {"settlement": footing["settlement"]}
    if peak := analysis.get("peak"):
        found = {key: peak.get(key) for key in ("sway", "rotation", "surface_acceleration")}
        found["max_strain"] = peak.get("strain")
        if peaks := [pile["peak"] for pile in analysis.get("piles") or () if pile.get("peak")]:
            found["max_axial"] = max(one["axial"] for one in peaks)
            found["min_axial"] = min(one["least_axial"] for one in peaks)
            found["max_moment"] = max(one["moment"] for one in peaks)
    elif piles := [pile for pile in checked_piles(analysis) if pile.get("head")]:
        found["max_axial"] = max(pile["head"]["axial"] for pile in piles)
        found["min_axial"] = min(pile["head"]["axial"] for pile in piles)
        found["max_moment"] = max(map(largest_moment, piles))
    found["period"] = analysis.get("period") or next(iter(analysis.get("periods") or ()), None)
    return found | {key: analysis.get(key) for key in ("ground_class", "buckling_factor")}
