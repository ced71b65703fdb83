"""The one statement of how a case fared, which the terminal and the report's first banner both show."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from pilefem.report.blocks import Note
from pilefem.report.names import Names
from pilefem.report.numbers import is_number, significant, usage_shown, without_round_off
from pilefem.report.units import scale
from pilefem.report.words import Words

Data = dict[str, Any]

# Movements and stresses are easier to judge in these units.
_CHECKED_IN = {"m": "mm", "rad": "mrad", "kPa": "N/mm2"}


class MadeCheck(NamedTuple):
    """`figures` is the summary's entry for the check of this `kind` in an `analysis`."""

    analysis: str
    kind: str
    figures: Data


class CheckShown(NamedTuple):
    """A check's two numbers in the `unit` that it is shown in."""

    demand: Any
    limit: Any
    unit: str


def all_checks(analyses: dict[str, Data]) -> list[MadeCheck]:
    return [MadeCheck(name, *check) for name, one in analyses.items() for check in (one.get("checks") or {}).items()]


def check_shown(words: Words, check: Data) -> CheckShown:
    kept_in: str = check.get("unit", "")
    unit = words.unit_for(_CHECKED_IN.get(kept_in, kept_in))
    demand, limit = (check[key] * scale(unit) if is_number(check.get(key)) else None for key in ("demand", "limit"))
    return CheckShown(demand and without_round_off(demand, unit), limit, unit)


def utilisation(check: Data) -> float | None:
    """Demand over limit. None where that ratio is not what decides the verdict, as with a least safety factor."""
    demand = check.get("demand")
    limit = check.get("limit")
    if is_number(check.get("utilisation")):
        return float(check["utilisation"])
    if not (is_number(demand) and is_number(limit)) or (demand <= limit) != bool(check.get("ok")):  # type: ignore[operator]
        return None
    return check["demand"] / check["limit"] if check["limit"] > 0 and check["demand"] >= 0 else None


def severity(check: Data) -> tuple[bool, float]:
    """Sorts checks: one that fails is worse than any that passes."""
    return not check.get("ok"), round(utilisation(check) or 0.0, 6)


def is_unsolved(analysis: Data) -> bool:
    return bool(analysis.get("failure")) or analysis.get("status", "solved") != "solved"


def _stalled(analysis: Data) -> bool:
    return bool((analysis.get("failure") or {}).get("stalled"))


def unsolved_word(words: Words, analysis: Data) -> str:
    """A solver that stalls has not shown that the foundation fails."""
    return words("Solver stalled") if _stalled(analysis) else words("No equilibrium")


def failure_text(names: Names, name: str, analysis: Data) -> str:
    """Where an analysis lost equilibrium, and why."""
    failure = analysis["failure"]
    return names.words(
        '{analysis}: the load "{load}" reached a factor of {factor}, where {cause}.',
        analysis=names.title(name),
        load=names.load(name, failure["load"]),
        factor=significant(failure["factor"]),
        cause=names.sentence(failure["cause"]),
    )


def banner(summary: Data, names: Names) -> Note:
    """The verdict, what governs it, and all that it leaves unchecked."""
    words = names.words
    analyses = summary["analyses"]
    checks = all_checks(analyses)
    unchecked = list(_not_checked(summary, names))
    items = [failure_text(names, name, one) for name, one in analyses.items() if one.get("failure")]
    failed = sum(not check.figures.get("ok") for check in checks)
    count = len(checks)
    if checks:
        items.append(_governing(names, max(checks, key=lambda check: severity(check.figures))))
    if unsolved := [one for one in analyses.values() if is_unsolved(one)]:
        if all(map(_stalled, unsolved)):
            return Note(words("NOT SOLVED: the solver stalled, so there is no verdict"), items, "fail", unchecked)
        return Note(words("NO EQUILIBRIUM: the foundation does not carry the load"), items, "fail", unchecked)
    if failed:
        return Note(
            words("NOT SATISFIED: {failed} of {count} checks", failed=failed, count=count), items, "fail", unchecked
        )
    if not checks:
        return Note(words("Solved. No design check was made, so there is no verdict."), items, "none", unchecked)
    if unchecked:
        text = words("Satisfied: {count} of {count} checks that were made. Not everything is checked.", count=count)
        return Note(text, items, "partial", unchecked)
    return Note(words("Satisfied: {count} of {count} checks", count=count), items, "pass")


def _governing(names: Names, check: MadeCheck) -> str:
    words = names.words
    usage = utilisation(check.figures)
    ratio = "" if usage is None else words(", utilisation {ratio}", ratio=usage_shown(usage))
    where = names.listed([check.analysis])
    return words("Governing: {check} in {analysis}", check=words.term("check", check.kind), analysis=where) + ratio


def _not_checked(summary: Data, names: Names) -> Iterator[str]:
    """Each sentence once, with the analyses that it holds for unless that is all that are judged."""
    holds: dict[str, list[str]] = {sentence: [] for sentence in summary["verdict"]["not_checked"]}
    judged = 0
    for name, analysis in summary["analyses"].items():
        judged += bool(analysis.get("checks") or analysis.get("not_checked"))
        for sentence in analysis.get("not_checked", ()):
            holds.setdefault(sentence, []).append(name)
    for sentence, some in holds.items():
        said = names.sentence(sentence)
        if names.words.units == "us":
            said = re.sub(
                r"(\d+(?:\.\d+)?) m(?![A-Za-z0-9/])", lambda depth: names.words.amount(float(depth[1]), "m"), said
            )
        yield names.words.aside(said, names.listed(some) if 0 < len(some) < judged else "")
