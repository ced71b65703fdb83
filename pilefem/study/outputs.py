"""Picking a study's outputs from the results of one case."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from pilefem.results.paths import AXES, EVERY, PathError, look_up

# What still means the same when an analysis stops short of its load.
_KEPT_ON_FAILURE = {"type", "status", "failure", "factor", "peak_factor", "curve", "yield", "events", "warnings"}
_UNITS = {
    "m": "sway top_sway settlement deflection distance depth peak_moment_at max_moment_at x y",
    "rad": "rotation",
    "kN": "axial shear max_shear push_limit pull_limit",
    "kN m": "moment peak_moment max_moment",
    "kN/m": "reaction reaction_limit Kv",
    "1/m": "curvature beta",
    "s": "time period periods quarter_wave_period",
    "1": "factor peak_factor ductility fixity",
}
_UNIT_OF = {name: unit for unit, names in _UNITS.items() for name in names.split()}


def pick(analyses: Mapping[str, Any], path: str) -> dict[str, Any]:
    """Single values and series, by name: one for most paths, and several for a table. Raises `PathError`."""
    value = look_up(analyses, path)
    if not isinstance(value, list | Mapping):
        return {} if value is None else {path: value}
    picked = dict(_leaves(path, value))
    # A curve is of no use without the points at which it stands.
    axis = axis_of(path)
    return {axis: look_up(analyses, axis)} | picked if axis else picked


def axis_of(name: str) -> str | None:
    """The name of the series that this one runs along, if it is part of a curve or profile."""
    table = name.rpartition(".")[0]
    axis = AXES.get(table.rpartition(".")[2])
    return f"{table}.{axis}" if axis and EVERY not in name and "@" not in name else None


def does_not_apply(analyses: Mapping[str, Any], path: str) -> bool:
    """Whether the path runs through something that is None here, such as `yield` where nothing yields."""
    path = path.replace(EVERY, "[0]")
    try:
        return any(look_up(analyses, path[: end.start()]) is None for end in re.finditer(r"[.\[@]", path))
    except PathError:
        return False


def is_trustworthy(analyses: Mapping[str, Any], name: str) -> bool:
    """False for the state of an analysis that found no equilibrium, which is not that under the load asked for."""
    analysis, part = [*re.split(r"[.\[@]", name), ""][:2]
    return part in _KEPT_ON_FAILURE or analyses[analysis].get("status") != "no-equilibrium"


def unit_of(name: str) -> str | None:
    last = re.sub(r"\[.*", "", name.partition("@")[0].rpartition(".")[2])
    return _UNIT_OF.get(last.removeprefix("cross_"))


def _leaves(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, Mapping):
        for key, item in value.items():
            yield from _leaves(f"{name}.{key}", item)
    elif isinstance(value, list) and isinstance(first_of(value), list | Mapping):
        for index, item in enumerate(value):
            yield from _leaves(name.replace(EVERY, f"[{index}]", 1) if EVERY in name else f"{name}[{index}]", item)
    elif value is not None and value != []:
        yield name, value


def first_of(values: list[Any]) -> Any:
    return next((value for value in values if value is not None), None)
