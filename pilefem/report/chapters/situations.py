"""Every check of many analyses, with those of one situation side by side."""

from collections import Counter
from collections.abc import Iterator

from pilefem.report.blocks import Judged, Table
from pilefem.report.chapters.verdicts import MOST_CHECKS, key_figures
from pilefem.report.job import Data, Job, checked_piles, largest_moment, yield_moment
from pilefem.report.numbers import significant
from pilefem.report.tabulating import side_by_side
from pilefem.report.verdict import all_checks, check_shown, is_unsolved, unsolved_word

MOST_COLUMNS = 4


def situations(job: Job) -> Iterator[Table]:
    """For a design: a table for each situation, direction and ground, with motion by buoyancy as its columns."""
    if job.whole or len(all_checks(job.analyses)) <= MOST_CHECKS:
        return
    groups: dict[object, list[str]] = {}
    for name, analysis in job.analyses.items():
        if analysis.get("checks"):
            variant = job.names.variants.get(name)
            key = (analysis.get("situation"), variant and variant.direction, job.standard(name))
            groups.setdefault(key, []).append(name)
    counts = Counter(analysis.get("situation") for analysis in job.analyses.values() if analysis.get("checks"))
    for names in groups.values():
        # The only analysis of a situation is already whole among the worst checks.
        if counts[job.analyses[names[0]].get("situation")] == 1:
            continue
        if len(names) > MOST_COLUMNS:
            names.sort(key=lambda name: bool(job.analyses[name].get("liquefied")))
        for start in range(0, len(names), MOST_COLUMNS):
            yield _table(job, names[start : start + MOST_COLUMNS])


def _table(job: Job, names: list[str]) -> Table:
    words = job.words
    parts = {name: job.names.parts(name) for name in names}
    shared = [part for part in parts[names[0]] if all(part in others for others in parts.values())]
    situation = job.analyses[names[0]].get("situation")
    if situation and len({parts[name][0] for name in names}) > 1:
        shared.insert(0, words.term("variant", situation))
    entries = {}
    for name in names:
        number = words("case {number}", number=job.names.numbers[name]).capitalize()
        own = words.listed([part for part in parts[name] if part not in shared])
        entries[f"{number}\n{own}".strip() if job.names.numbered else own or name] = _figures(job, name)
    (table,) = side_by_side(job, "situations", words.listed(shared) or words("Checks"), entries)
    checks = [job.analyses[name]["checks"] for name in names]
    for kind in dict.fromkeys(kind for made in checks for kind in made):
        unit = next(check_shown(words, made[kind]).unit for made in checks if kind in made)
        table.rows.append([words.term("check", kind), unit, *(_judged(job, made.get(kind)) for made in checks)])
    table.rows.append([words("Verdict"), "", *(_verdict(job, job.analyses[name]) for name in names)])
    return table


def _figures(job: Job, name: str) -> Data:
    """The loads of a static analysis or the seismic coefficients of a push, and what they cause."""
    analysis = job.analyses[name]
    found: Data = {}
    if analysis["type"] == "static":
        (load,) = analysis["loads"].values()
        found = {key: load[key] for key in ("V", "H", "M")}
    # A railway check finds its own seismic coefficients: the analysis's kh is only the scale of its push.
    if railway := analysis.get("railway"):
        found |= {"khy": railway.get("khy"), "largest_kh": railway.get("response_kh")}
    else:
        found["design_kh"] = job.option(name, "kh")
    if "yield" in analysis:
        point = analysis["yield"] or {}
        found["yield_kh"] = point.get("kh")
        found["foundation_state"] = point.get("cause") or "not-yielded"
    found |= key_figures(analysis)
    if "yield" in analysis and (piles := checked_piles(analysis)):
        pushed = max(piles, key=lambda pile: pile["head"]["axial"])
        bent = max(piles, key=largest_moment)
        found = _after(found, "max_axial", push_limit=pushed["springs"].get("push_limit"))
        found = _after(found, "max_moment", yield_moment=yield_moment(bent, bent.get("max_moment_at", 0.0)))
    return found


def _after(figures: Data, key: str, **more: float | None) -> Data:
    place = list(figures).index(key) + 1
    items = list(figures.items())
    return dict([*items[:place], *more.items(), *items[place:]])


def _judged(job: Job, check: Data | None) -> Judged | None:
    if not check:
        return None
    demand, limit, _ = check_shown(job.words, check)
    sign = "≤" if demand <= limit else ">"
    return Judged(f"{significant(demand)} {sign} {significant(limit)}", bool(check["ok"]))


def _verdict(job: Job, analysis: Data) -> Judged:
    if is_unsolved(analysis):
        return Judged(unsolved_word(job.words, analysis), False)
    ok = all(check["ok"] for check in analysis["checks"].values())
    return Judged("OK" if ok else "NG", ok)
