"""The part of a summary that large studies ask for most. The whole of it takes as long as a small solve."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any

from pilefem.foundation.actions.loading import FOOTING_MOVEMENTS
from pilefem.foundation.recovery.solution import Outcome
from pilefem.results.summary import Summary, curve_of
from pilefem.results.verdict import verdict

_BRIEF = re.compile(
    r"[^.]+\.(?:(status)|(footing)(?:\.\w+)?|(curve)(?:\.\w+(?:@.+)?)?"
    r"|piles\[[-*\d]+\]\.(?:(head)|head\.(axial)|head\.(?:cross_)?(shear|moment)))"
)
_FORCES = ("axial", "shear", "moment")
_HEAD = (*_FORCES, "cross_shear", "cross_moment")  # in the order of a whole summary, which a study's columns follow


@cache
def brief_parts(paths: tuple[str, ...]) -> frozenset[str] | None:
    """What these paths ask of `brief_summary`; None if they need more."""
    parts = set()
    for path in paths:
        if not (match := _BRIEF.fullmatch(path)):
            return None
        parts.add(match[match.lastindex or 0])
    return frozenset(parts.union(_FORCES) if "head" in parts else parts)


def brief_summary(solution: Any, parts: frozenset[str]) -> Summary | None:
    """For a static solution by finite elements that carries its load; else None."""
    if not hasattr(type(solution), "recovery") or solution.failure:
        return None
    summary: Summary = {"status": "solved"}
    recovery = solution.recovery
    solution.path.go_to(-1)
    if "footing" in parts:
        summary["footing"] = dict(zip(FOOTING_MOVEMENTS, (recovery.footing() + 0.0).tolist(), strict=True))
    if "curve" in parts and solution.loading.staged:
        summary["curve"] = curve_of(solution)
    found: dict[str, list[float]] = {}
    for force in parts.intersection(_FORCES) if solution.group.piles else ():
        if force == "axial":
            found[force] = recovery.head_forces().tolist()
        else:
            found[force], found[f"cross_{force}"] = recovery.at_heads(force).T.tolist()
    names = [name for name in _HEAD if name in found]
    piles = [{"head": {name: found[name][pile] for name in names}} for pile in range(len(solution.group.piles))]
    return summary | {"piles": piles}


def brief_verdict(solutions: Mapping[str, Outcome]) -> Summary | None:
    """The summary's verdict, without the rest of the summary. None if no analysis has a check, made or not."""
    if not any(one.checks or one.not_checked for one in solutions.values()):
        return None
    runs = {}
    for name, one in solutions.items():
        checks = {
            kind: {"demand": float(check.demand), "limit": float(check.limit), "ok": bool(check.ok)}
            for kind, check in one.checks.items()
        }
        runs[name] = {"checks": checks, "not_checked": list(one.not_checked), "failure": one.failure}
    return verdict(runs)
