"""The worst of many analyses, for each design situation."""

import math
from collections.abc import Callable, Iterator, Mapping
from itertools import groupby
from typing import Any

from pilefem.results.summary import Summary
from pilefem.results.verdict import severity


def _sizes(state: Summary, name: str) -> Iterator[float]:
    """The largest resultant in each pile, but once for neighbours that are alike."""
    pairs = ((pile["profile"][name], pile["profile"][f"cross_{name}"]) for pile in state["piles"])
    for (along, across), _ in groupby(pairs):
        yield max(map(math.hypot, along, across))


# How each figure is read from a state, and which end of it is the worst.
_EXTREMES: dict[str, tuple[Callable[[Summary], float], Any]] = {
    "max_axial": (lambda state: max(pile["head"]["axial"] for pile in state["piles"]), max),
    "min_axial": (lambda state: min(pile["head"]["axial"] for pile in state["piles"]), min),
    "shear": (lambda state: max(_sizes(state, "shear")), max),
    "moment": (lambda state: max(_sizes(state, "moment")), max),
    "sway": (lambda state: math.hypot(state["footing"]["sway"], state["footing"]["cross_sway"]), max),
}


def envelope(analyses: Mapping[str, Summary]) -> dict[str, Summary]:
    """By situation, over the analyses that name a condition. A tie goes to the first analysis.

    Standards are not mixed: where a situation is run under several, each has its name added, as in "level2 port-1999".
    """
    situations: dict[str, dict[str, Summary]] = {}
    named = {name: analysis for name, analysis in analyses.items() if analysis.get("situation")}
    pairs = {(analysis["situation"], analysis.get("standard")) for analysis in named.values()}
    for name, analysis in named.items():
        situation = analysis["situation"]
        if sum(other == situation for other, _ in pairs) > 1:
            situation += f" {analysis['standard']}"
        situations.setdefault(situation, {})[name] = analysis
    return {situation: _worst(runs) for situation, runs in situations.items()}


def _combined(run: Summary, figure: str) -> Iterator[float]:
    """The figure in each combination of the railway's ground-displacement method."""
    for one in run.get("railway", {}).get("combinations", ()):
        yield abs(one[figure]) if figure == "sway" else one[figure]


def _worst(runs: Mapping[str, Summary]) -> Summary:
    checks: dict[str, Summary] = {}
    for name, run in runs.items():
        for kind, check in run["checks"].items():
            if kind not in checks or severity(check) > severity(checks[kind]):
                checks[kind] = check | {"analysis": name}
    extremes: dict[str, Summary] = {}
    for figure, (read, pick) in _EXTREMES.items():
        values = {name: pick([read(run.get("response", run)), *_combined(run, figure)]) for name, run in runs.items()}
        worst = pick(values.values())
        name = next(name for name, value in values.items() if math.isclose(value, worst, rel_tol=1e-7, abs_tol=1e-7))
        extremes[figure] = {"value": values[name], "analysis": name}
    unsolved = [name for name, run in runs.items() if run["failure"]]
    governs = unsolved[0] if unsolved else max(checks.values(), key=severity, default=extremes["moment"])["analysis"]
    return {
        "analyses": list(runs),
        "ok": False if unsolved else all(check["ok"] for check in checks.values()) if checks else None,
        "unsolved": unsolved,
        "governs": governs,
        "liquefaction_governs": runs[governs]["liquefied"],
        "checks": checks,
        "extremes": extremes,
        "unconfirmed": sorted({name for run in runs.values() for name in run["unconfirmed"]}),
    }
