"""Paths into a summary, such as `push.piles[0].head.moment`, `push.curve.sway@0.5` or `verdict.ok`."""

import math
import re
from collections.abc import Mapping
from typing import Any

from pilefem.inputs.messages import shown, suggestion

# The series over which each table is interpolated.
AXES = {"curve": "factor", "profile": "distance", "history": "time", "mode": "depth", "spectrum": "period"}
AXES |= {"envelope": "distance"} | dict.fromkeys(("peak_motion", "peak_strain", "free_field"), "depth")
# The parts of a summary that speak of the whole case. An analysis of the same name hides one.
WHOLE_CASE = ("verdict", "envelope")
EVERY = "[*]"
_PART = re.compile(r"\[(-?\d+)\]|([^.\[\]]+)")


class PathError(KeyError):
    """The message says where the path goes astray, and the nearest valid names."""

    def __str__(self) -> str:
        return str(self.args[0])


class DoesNotApply(PathError):
    """The path runs through something that this result lacks, such as a yield that never came."""


class OutOfRange(PathError):
    """The path names an entry, or a place in a series, beyond those that this result has."""


def roots(summary: Mapping[str, Any]) -> dict[str, Any]:
    """All that a path may start with: each analysis of a summary, then its `verdict` and `envelope`."""
    analyses = summary["analyses"]
    return analyses | {name: summary[name] for name in WHOLE_CASE if name in summary and name not in analyses}


def root_of(path: str) -> str:
    """The first name of a path."""
    return re.split(r"[.\[@]", path.strip(), maxsplit=1)[0]


def look_up(start: Mapping[str, Any], path: str) -> Any:
    """The value at a path under `start`, which is usually `roots(summary)`. Raises `PathError`.

    `@x` interpolates a series where its axis first reaches x. `[*]` gives a list with the value for every entry.
    """
    if EVERY in path:
        return _for_every_entry(start, path)
    route, at, place = path.partition("@")
    route = route.strip()
    parent: Any = None
    value: Any = start
    names = ["", ""]
    walked = "the summary"
    for match in _PART.finditer(route):
        index, name = match.groups()
        parent = value
        if name is not None and isinstance(value, Mapping):
            if name not in value:
                raise PathError(f"{walked} has no {shown(name)}; {suggestion(name, value)}")
            value = value[name]
            names.append(name)
        elif index is not None and isinstance(value, list):
            if not -len(value) <= int(index) < len(value):
                raise OutOfRange(f"{walked} has {len(value)} entries, counted from 0, so there is no [{index}]")
            value = value[int(index)]
        else:
            error = DoesNotApply if value is None else PathError
            raise error(f"{walked} {_kind(value)}, so {match.group()} cannot follow it")
        walked = route[: match.end()]
    if not at:
        return value
    axis = AXES.get(names[-2], "")
    if not (isinstance(value, list) and isinstance(parent, Mapping) and axis in parent):
        raise PathError(f"@ needs a series of {', '.join(AXES)}, and {walked} is not one")
    return _interpolate(parent[axis], value, place, axis)


def _for_every_entry(start: Mapping[str, Any], path: str) -> list[Any]:
    """An entry that lacks the value gives None. It is an error only if all lack it."""
    before, _, after = path.partition(EVERY)
    entries = look_up(start, before)
    if not isinstance(entries, list):
        error = DoesNotApply if entries is None else PathError
        raise error(f"{before} is not a list, so {EVERY} cannot follow it")
    values = []
    errors = []
    for index in range(len(entries)):
        try:
            values.append(look_up(start, f"{before}[{index}]{after}"))
        except PathError as missing:
            values.append(None)
            errors.append(missing)
    if errors and len(errors) == len(entries):
        raise errors[0]
    return values


def _kind(value: Any) -> str:
    if value is None:
        return "does not apply in this result"
    if isinstance(value, Mapping):
        return "is a table of names"
    return "is a list" if isinstance(value, list) else "is one value"


def _interpolate(xs: list[float], ys: list[Any], place: str, axis: str) -> Any:
    try:
        x = float(place)
    except ValueError:
        x = math.nan
    if not min(xs) - 1e-9 <= x <= max(xs) + 1e-9:
        error = PathError if math.isnan(x) else OutOfRange
        raise error(f"@{place} must be a {axis} from {min(xs):.6g} to {max(xs):.6g}")
    x = min(max(x, min(xs)), max(xs))
    i = next(i for i in range(len(xs)) if xs[i] == x or (i and min(xs[i - 1 : i + 1]) < x < max(xs[i - 1 : i + 1])))
    if xs[i] == x or None in ys[i - 1 : i + 1]:
        return ys[i] if xs[i] == x else None
    return ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])
