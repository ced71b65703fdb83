"""The keys `piles[i].grid.*`, which lay an entry's piles out afresh about the middle of those in the case."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any

from pilefem.case.piles import MAX_PILES, Piles
from pilefem.case.variants.keys import Route
from pilefem.errors import InputError
from pilefem.inputs.fields import LENGTH_TOLERANCE, positive, whole
from pilefem.inputs.messages import refusal, shown, suggestion, under
from pilefem.inputs.units import LENGTH

# Rows follow one another along x.
_AXES = {"x": ("rows", "row_spacing"), "y": ("columns", "column_spacing")}
READERS = dict.fromkeys(("rows", "columns"), whole(1, MAX_PILES))
READERS |= dict.fromkeys(("spacing", "row_spacing", "column_spacing"), positive(LENGTH))


def is_grid(route: Route) -> bool:
    return len(route) == 4 and route[0] == "piles" and route[2] == "grid"


def check_grid(entry: Piles, route: Route, others: Collection[Route]) -> None:
    """Refuse a key that is unknown, is overridden, or leaves something else in the entry out of date."""
    name = str(route[3])
    where = f"piles[{route[1]}]"
    if name not in READERS:
        raise refusal(f"a grid has no key {shown(name)}; {suggestion(name, READERS)}")
    given = {other[3] for other in others if is_grid(other) and other[1] == route[1]}
    if name == "spacing" and given & {"row_spacing", "column_spacing"}:
        raise refusal("sets both row_spacing and column_spacing; vary either it or them")
    if {route[:1], route[:2]} & set(others):
        raise refusal(f"cannot be varied together with the whole of {where}; keep one of the two")
    for axis, (count, spacing) in _AXES.items():
        if name not in (count, spacing, "spacing"):
            continue
        if any(other[:3] == (*route[:2], axis) for other in others):
            raise refusal(f"cannot be varied together with {where}.{axis}; keep one of the two")
        if name == count and not given & {spacing, "spacing"} and _even_spacing(getattr(entry, axis)) is None:
            raise refusal(f"{where}.{axis} shows no even spacing; give {where}.grid.{spacing} as well")
    lone = [len(getattr(entry, axis)) == 1 and count not in given for axis, (count, _) in _AXES.items()]
    if {"row_spacing": lone[0], "column_spacing": lone[1], "spacing": all(lone)}.get(name):
        raise refusal(f"would change nothing, as {where} has one pile that way; vary its rows or columns as well")
    if name.endswith("spacing") and entry.spacing is not None and (*route[:2], "spacing") not in others:
        raise refusal(f"would leave {where}.spacing out of date; remove that from the case, or vary it as well")


def grid_value(entry: Piles, name: str) -> float | None:
    """What the case itself has. None for a spacing, which `laid_out` then takes from the case."""
    return {"rows": len(entry.x), "columns": len(entry.y)}.get(name)


def measured(entry: Piles, name: str) -> float | None:
    """The count, or the even spacing in m, that an entry's piles show. None if they show none."""
    along_x = _even_spacing(entry.x)
    along_y = _even_spacing(entry.y)
    both = along_x if along_x and along_y and abs(along_x - along_y) <= LENGTH_TOLERANCE else None
    return {"row_spacing": along_x, "column_spacing": along_y, "spacing": both}.get(name, grid_value(entry, name))


def moves(varied: Route, other: Route) -> bool:
    """Whether varying one key changes another that describes the same piles in other terms."""
    if varied[0] != "piles" or varied[:2] != other[:2]:
        return False
    if is_grid(varied) and is_grid(other):
        return str(varied[3]).endswith("spacing") and str(other[3]).endswith("spacing") and "spacing" in varied + other
    return (is_grid(varied) or is_grid(other)) and not _AXES.keys().isdisjoint(varied[2:3] + other[2:3])


def laid_out(entry: Piles, index: int, settings: Mapping[str, Any]) -> dict[str, list[float]]:
    """New lists for whichever of x and y the settings touch, in m and rising."""
    read = {}
    for name, value in settings.items():
        try:
            if value is not None:
                read[name] = READERS[name].read(value)
        except InputError as error:
            raise InputError(under(f"piles[{index}].grid.{name}", error.problems)) from None
    lists = {}
    for axis, (count_name, spacing_name) in _AXES.items():
        old = getattr(entry, axis)
        count = read.get(count_name, len(old))
        spacing = read.get(spacing_name, read.get("spacing"))
        if spacing is None and count == len(old):
            continue
        spacing = spacing or _even_spacing(old)
        if spacing is None and count > 1:
            raise InputError.at(f"piles[{index}].grid.{spacing_name}", "missing, and the case shows none; give it in m")
        middle = (min(old) + max(old)) / 2
        lists[axis] = [round(middle + (i - (count - 1) / 2) * (spacing or 0.0), 12) for i in range(count)]
    return lists


def _even_spacing(positions: Sequence[float]) -> float | None:
    gaps = [after - before for before, after in pairwise(sorted(positions))]
    return sum(gaps) / len(gaps) if gaps and max(gaps) - min(gaps) <= LENGTH_TOLERANCE else None
