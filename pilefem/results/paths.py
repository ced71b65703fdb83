"""Paths into a summary, such as `push.piles[0].head.moment` or `push.curve.sway@0.5`."""

import math
import re
from collections.abc import Mapping
from typing import Any

from pilefem.inputs.messages import shown, suggestion

# The series over which each table is interpolated.
AXES = {"curve": "factor", "profile": "distance", "history": "time", "mode": "depth", "spectrum": "period"}
AXES |= {"envelope": "distance"} | dict.fromkeys(("peak_motion", "peak_strain", "free_field"), "depth")
_PART = re.compile(r"\[(-?\d+)\]|([^.\[\]]+)")


class PathError(LookupError):
    """The message says where the path goes astray, and the nearest valid names."""


class DoesNotApply(PathError):
    """The path runs through something that this result lacks, such as a yield that never came."""


def look_up(analyses: Mapping[str, Any], path: str) -> Any:
    """The value at a path under a summary's "analyses". `@x` interpolates a series where its axis first reaches x."""
    route, at, place = path.partition("@")
    parent: Any = None
    value: Any = analyses
    names, walked = ["", ""], ""
    for match in _PART.finditer(route.strip()):
        index, name = match.groups()
        where = walked or "the summary"
        if name is not None and isinstance(value, Mapping):
            if name not in value:
                raise PathError(f"{where} has no {shown(name)}; {suggestion(name, value)}")
            parent, value = value, value[name]
            names.append(name)
        elif index is not None and isinstance(value, list):
            if not -len(value) <= int(index) < len(value):
                raise PathError(f"{where} has {len(value)} entries, counted from 0, so there is no [{index}]")
            parent, value = value, value[int(index)]
        else:
            raise (DoesNotApply if value is None else PathError)(
                f"{where} {_kind(value)}, so {match.group()} cannot follow it"
            )
        walked = route.strip()[: match.end()]
    if not at:
        return value
    if not (isinstance(value, list) and isinstance(parent, Mapping) and AXES.get(names[-2]) in parent):
        raise PathError(f"@ needs a series of {', '.join(AXES)}, and {walked} is not one")
    return _interpolate(parent[AXES[names[-2]]], value, place, AXES[names[-2]])


def _kind(value: Any) -> str:
    if value is None:
        return "does not apply in this result"
    return (
        "is a table of names"
        if isinstance(value, Mapping)
        else "is a list"
        if isinstance(value, list)
        else "is one value"
    )


def _interpolate(xs: list[float], ys: list[Any], place: str, axis: str) -> Any:
    try:
        x = float(place)
    except ValueError:
        x = math.nan
    if not min(xs) - 1e-9 <= x <= max(xs) + 1e-9:
        raise PathError(f"@{place} must be a {axis} from {min(xs):.6g} to {max(xs):.6g}")
    x = min(max(x, min(xs)), max(xs))
    i = next(i for i in range(len(xs)) if xs[i] == x or (i and min(xs[i - 1 : i + 1]) < x < max(xs[i - 1 : i + 1])))
    if xs[i] == x or None in ys[i - 1 : i + 1]:
        return ys[i] if xs[i] == x else None
    return ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])
