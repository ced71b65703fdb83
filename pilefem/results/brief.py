"""The part of a summary that large studies ask for most. The whole of it takes as long as a small solve."""

import re
from functools import cache
from typing import Any

from pilefem.foundation.loading import FOOTING
from pilefem.results.summary import Summary, curve_of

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
        summary["footing"] = dict(zip(FOOTING, (recovery.footing() + 0.0).tolist(), strict=True))
    if "curve" in parts and solution.loading.staged:
        summary["curve"] = curve_of(solution)
    heads: list[Summary] = [{} for _ in solution.group.piles]
    for force in [force for force in _FORCES if heads and force in parts]:
        found = recovery.head_forces()[:, None] if force == "axial" else recovery.at_heads(force)
        for head, values in zip(heads, found.tolist(), strict=True):
            head.update(zip((force, f"cross_{force}"), values, strict=False))
    if len(heads and heads[0]) == len(_HEAD):
        heads = [{name: head[name] for name in _HEAD} for head in heads]
    return summary | {"piles": [{"head": head} for head in heads]}
