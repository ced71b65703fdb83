"""Keys into a case, such as `ground.layers[0].lateral.kh`: reading them, and setting a value at one."""

import copy
import json
import re
from collections.abc import Mapping
from typing import Any

from pilefem.errors import InputError
from pilefem.inputs.messages import join_keys, key_part, refusal, shown, suggestion
from pilefem.inputs.table import Table, unit_of

Route = tuple[str | int, ...]

_NAME = r'"(?:[^"\\]|\\["\\])+"|[^\s.,\[\]"](?:[^.,\[\]"]*[^\s.,\[\]"])?'
_KEY = rf"(?:{_NAME})(?:\.(?:{_NAME})|\[[0-9]{{1,9}}\])*"
_PART = re.compile(rf"\[([0-9]+)\]|({_NAME})")


def routes_of(key: str) -> list[Route]:
    """The places that a key names. Commas join several that take the same value."""
    if not key.isprintable() or not re.fullmatch(rf"{_KEY}(?: *, *{_KEY})*", key):
        raise refusal('is not a key of a case; write it like "ground.layers[0].N", with lists counted from 0')
    return [
        tuple(
            int(index) if index else json.loads(name) if name[0] == '"' else name for index, name in _PART.findall(one)
        )
        for one in re.findall(_KEY, key)
    ]


def spelt(route: Route) -> str:
    key = ""
    for part in route:
        key = join_keys(key, f"[{part}]" if isinstance(part, int) else key_part(part))
    return key


def overlap(one: Route, other: Route) -> bool:
    """Whether they name the same place, or one lies within the other."""
    return one[: len(other)] == other[: len(one)]


def value_at(node: Any, route: Route) -> Any:
    """The value in a built case, or None if the case leaves it out. Raises `InputError` if there is no such place."""
    for depth, part in enumerate(route):
        if node is None or (isinstance(node, str) and depth and isinstance(part, str)):
            return None  # a table that variants add, whose keys only validation can judge
        if _is_lone_table(node, part):
            (node,) = node
        _check(node, route, depth)
        if isinstance(node, Table):
            fields = type(node).model_fields
            if part not in fields:
                raise refusal(
                    f"{spelt(route[:depth]) or 'a case'} has no key {shown(part)}; {suggestion(part, fields)}"
                )
            node = getattr(node, str(part))
        else:
            node = node.get(part) if isinstance(node, Mapping) else node[part]
    return node


def replaced(node: Any, route: Route, value: Any, depth: int = 0) -> Any:
    """A copy with `value` at `route`; None leaves the key out.

    Tables along the route become plain data, to be validated again. All others stay as built, and cost nothing.
    """
    if depth == len(route):
        return value
    part = route[depth]
    if _is_lone_table(node, part):
        return [replaced(node[0], route, value, depth)]
    if (node is None or isinstance(node, str)) and isinstance(part, str):
        if value is None:
            return node
        node = {}
    _check(node, route, depth)
    if isinstance(part, int):
        return [*node[:part], replaced(node[part], route, value, depth + 1), *node[part + 1 :]]
    entries = opened(node)
    entries[part] = replaced(entries.get(part), route, value, depth + 1)
    if entries[part] is None:
        del entries[part]
    return entries


def opened(node: Table | Mapping[str, Any]) -> dict[str, Any]:
    """The keys that were given, with their values still as built."""
    if not isinstance(node, Table):
        return dict(node)
    given = node.model_fields_set
    return {key: value for key, value in vars(node).items() if key in given or key == node.tag}


def in_base_units(case: Table, route: Route, text: str) -> float | None:
    """The number that the case would make of a text such as "800 mm" at `route`, or None if it would make none."""
    owner, rest = _owner(case, route)
    if owner is None:
        return None
    field = str(rest[0])
    trial = copy.copy(owner)
    try:
        value = replaced(getattr(owner, field), rest, text, 1)
        # The one field alone, without the rules that tie it to others which may be varied too.
        type(owner).__pydantic_validator__.validate_assignment(trial, field, value)
        read = value_at(trial, rest)
    except ValueError:
        return None
    if isinstance(read, tuple) and len(set(read)) == 1:  # one number given for a list
        read = read[0]
    return read if type(read) in (int, float) else None


def unit_at(case: Table, route: Route) -> str | None:
    """The base unit of a number at `route`, as its reader states it."""
    owner, rest = _owner(case, route)
    if owner is None:
        return None
    return unit_of(type(owner), str(rest[0])) or None


def _owner(case: Table, route: Route) -> tuple[Table | None, Route]:
    """The innermost built table along a route, and the route from it."""
    for depth in reversed(range(len(route))):
        try:
            node = value_at(case, route[:depth])
        except InputError:
            continue
        if isinstance(node, Table):
            return (node if route[depth] in type(node).model_fields else None), route[depth:]
    return None, route


def _is_lone_table(node: Any, part: str | int) -> bool:
    """Whether a name follows a list of one table, which the case may have written without its brackets."""
    return (
        isinstance(part, str)
        and isinstance(node, list | tuple)
        and len(node) == 1
        and isinstance(node[0], Table | dict)
    )


def _check(node: Any, route: Route, depth: int) -> None:
    part = route[depth]
    if isinstance(node, list | tuple):
        if isinstance(part, int) and part < len(node):
            return
        fault = f"is a list of {len(node)}; follow it with [0] to [{len(node) - 1}]" if node else "is an empty list"
    elif isinstance(node, Table | Mapping):
        # A new load or pile type would be accepted and never used, so among named tables the name must exist.
        named = not isinstance(node, Table | dict) and any(isinstance(one, Table) for one in node.values())
        if isinstance(part, int):
            fault = f"is a table, not a list; put a name in place of [{part}]"
        elif named and part not in node:
            fault = f"has no entry named {shown(part)}; {suggestion(part, node)}"  # type: ignore[arg-type]
        else:
            return
    else:
        fault = "is not given as a list or a table in the case; vary it as a whole"
    raise refusal(f"{spelt(route[:depth])} {fault}")
