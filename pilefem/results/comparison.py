"""Pushovers side by side: their springs, yield points, responses and verdicts, and their curves."""

from typing import TYPE_CHECKING

from femcore.store import Variable
from pilefem.foundation.recovery.solution import Solution
from pilefem.results.arrays import TEXT, table
from pilefem.results.site import framed
from pilefem.results.summary import Summary, summarise

if TYPE_CHECKING:
    from pilefem.design.solving import Compared

COLUMNS = {"analysis": TEXT, "standard": TEXT, "kh": "kN/m3", "pu": "kPa", "Kv": "kN/m", "push_limit": "kN"}
COLUMNS |= {"pull_limit": "kN", "yield_moment": "kN m", "yield_kh": "1", "yield_sway": "m", "yield_top_sway": "m"}
COLUMNS |= {"yield_cause": TEXT, "ductility": "1", "response_sway": "m", "response_top_sway": "m"}
_CHECK = {"analysis": TEXT, "name": TEXT, "demand": "see verdict_unit", "limit": "see verdict_unit", "unit": TEXT}
_CHECK |= {"ok": "1"}
_CURVE = {"factor": "1", "kh": "1", "sway": "m", "top_sway": "m"}


def comparison_summary(solution: "Compared") -> Summary:
    rows = []
    curves = {}
    for name, member in solution.members.items():
        one = summarise(member)
        push = member.group.loading.pushover
        assert push
        rows.append(_row(name, member, one))
        curve = one["curve"] | {"kh": push.kh and [push.kh * factor for factor in one["curve"]["factor"]]}
        curves[name] = {key: curve[key] for key in _CURVE}
    return framed(solution, {"table": rows, "curves": curves}) | {
        "standard": None,
        "unconfirmed": sorted({name for row in rows for name in row["unconfirmed"]}),
    }


def _row(name: str, member: Solution, one: Summary) -> Summary:
    """The springs are those of the foremost pile, in the first soil that resists it; `pu` is at that soil's bottom."""
    loading = member.group.loading
    x, y = loading.sense
    pile: dict[str, object] = {}
    if loading.case.placed:
        front = max(loading.case.placed, key=lambda placed: placed.x * x + placed.y * y).index
        springs = member.group.piles[front]
        soil = next((part for part in springs.layers if part.kh), None)
        curve = springs.segments[0].bending
        pile = {"kh": soil and soil.kh, "pu": soil and soil.pu and soil.pu[-1], **springs.axial._asdict()}
        pile["yield_moment"] = curve.force[curve.yield_corner] if curve and curve.yield_corner is not None else None
    point = one["yield"] or {}
    response = one.get("response") or {}
    found = {"analysis": name, "standard": loading.standard.name, **pile, "ductility": response.get("ductility")}
    found |= {f"yield_{key}": value for key, value in point.items()}
    found |= {"response_sway": response.get("footing", {}).get("sway"), "response_top_sway": response.get("top_sway")}
    ok = all(check["ok"] for check in one["checks"].values()) if one["checks"] else None
    verdict = {"checks": one["checks"], "ok": False if one["failure"] else ok, "unconfirmed": one["unconfirmed"]}
    return {key: found.get(key) for key in COLUMNS} | verdict


def comparison_arrays(solution: "Compared", summary: Summary) -> dict[str, Variable]:
    rows = [[row[key] or "" if unit == TEXT else row[key] for key, unit in COLUMNS.items()] for row in summary["table"]]
    checks = [
        (row["analysis"], name, *map(check.get, list(_CHECK)[2:]))
        for row in summary["table"]
        for name, check in row["checks"].items()
    ]
    points = [
        (name, *point)
        for name, curve in summary["curves"].items()
        for point in zip(*(curve[key] or [None] * len(curve["factor"]) for key in _CURVE), strict=True)
    ]
    found = table("compared", COLUMNS, rows) | table("verdict", _CHECK, checks)
    return found | table("point", {"analysis": TEXT} | _CURVE, points)
