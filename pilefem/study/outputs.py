"""Picking a study's outputs from the summary of one case. `start` is all that a path may start with."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from pilefem.results.paths import AXES, EVERY, PathError, look_up
from pilefem.study import quantities

VERDICT = "verdict"
VERDICT_KEYS = ("ok", "utilisation", "analysis", "check", "unsolved", "not_checked")
# What still means the same when an analysis stops short of its load, and what does in an envelope that holds one.
_KEPT_ON_FAILURE = {"type", "status", "failure", "factor", "peak_factor", "curve", "yield", "events", "warnings"}
_KEPT_IN_ENVELOPE = {"analyses", "ok", "unsolved", "governs", "liquefaction_governs", "unconfirmed"}
_UNITS = {
    "m": "sway top_sway settlement deflection distance depth peak_moment_at max_moment_at x y",
    "rad": "rotation",
    "kN": "axial shear push_limit pull_limit max_shear max_axial min_axial",
    "kN m": "moment peak_moment max_moment",
    "kN/m": "reaction reaction_limit Kv",
    "1/m": "curvature beta",
    "s": "time period periods quarter_wave_period",
    "1": "factor peak_factor ductility fixity utilisation",
}
_UNIT_OF = {name: unit for unit, names in _UNITS.items() for name in names.split()} | quantities.UNITS


def pick(start: Mapping[str, Any], path: str) -> dict[str, Any]:
    """Single values and series, by name: one for most paths, and several for a table. Raises `PathError`."""
    value = look_up(start, path)
    if not isinstance(value, list | Mapping):
        return {} if value is None else {path: value}
    picked = dict(_leaves(path, value))
    # A curve is of no use without the points at which it stands.
    axis = axis_of(path)
    return {axis: look_up(start, axis)} | picked if axis else picked


def gives(path: str, name: str) -> bool:
    """Whether `pick` can give a value of this name for this path."""
    if name in (path, axis_of(path)):
        return True
    pattern = re.escape(path).replace(re.escape(EVERY), r"\[(?:\*|\d+)\]")
    return ("@" in name) == ("@" in path) and bool(re.match(rf"{pattern}(?:\Z|[.\[])", name))


def axis_of(name: str) -> str | None:
    """The name of the series that this one runs along, if it is part of a curve or profile."""
    table = name.rpartition(".")[0]
    root, _, last = table.rpartition(".")
    return f"{table}.{AXES[last]}" if root and last in AXES and EVERY not in name and "@" not in name else None


def does_not_apply(start: Mapping[str, Any], path: str) -> bool:
    """Whether the path runs through something that is None here, such as `yield` where nothing yields."""
    path = path.replace(EVERY, "[0]")
    try:
        return any(look_up(start, path[: end.start()]) is None for end in re.finditer(r"[.\[@]", path))
    except PathError:
        return False


def is_trustworthy(start: Mapping[str, Any], name: str) -> bool:
    """False for the state of an analysis that found no equilibrium, which is not that under the load asked for."""
    root, part, beneath, *_ = [*re.split(r"[.\[@]", name), "", ""]
    if root == "envelope" and "type" not in start[root]:
        return beneath in _KEPT_IN_ENVELOPE or not start[root][part]["unsolved"]
    return part in _KEPT_ON_FAILURE or start[root].get("status") != "no-equilibrium"


def unit_of(name: str) -> str | None:
    path = name.partition("@")[0]
    if ".extremes." in path:
        path = path.removesuffix(".value")
    last = re.sub(r"\[.*", "", path.rpartition(".")[2])
    return _UNIT_OF.get(last.removeprefix("cross_"))


def _leaves(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _leaves(f"{name}.{key}", item)
    elif isinstance(value, list) and isinstance(first_of(value), list | Mapping):
        for index, item in enumerate(value):
            yield from _leaves(name.replace(EVERY, f"[{index}]", 1) if EVERY in name else f"{name}[{index}]", item)
    elif value is not None and not (isinstance(value, list) and not value):
        yield name, value


def first_of(values: list[Any]) -> Any:
    """The first that is not None, which tells what kind of values a series holds."""
    return next((value for value in values if value is not None), None)
