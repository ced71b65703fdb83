"""Differences that are only of convention: a sign, a unit, rounding, or the order in which piles are counted."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from pilefem.results.paths import PathError
from pilefem.verify.against import Comparison, Expected, number_at
from pilefem.verify.quantities import base_unit, names_in, unit_named

# The units in which programs print what the summary keeps in each of these.
_USUAL_UNITS = {
    "m": ("mm", "cm", "in", "ft"),
    "rad": ("mrad", "deg"),
    "kN": ("tf", "N", "MN", "kgf", "kip", "lb"),
    "kN m": ("tf m", "N m", "N mm", "MN m", "kgf cm", "kip ft", "kip in", "lb in"),
    "kN m2": ("tf m2", "N mm2", "kip in2", "lb in2"),
    "kN/m": ("tf/m", "MN/m", "kip/in", "kip/ft", "lb/in"),
    "kN/rad": ("tf/rad", "MN/rad", "kip/rad"),
    "kN m/m": ("tf m/m", "MN m/m", "kip ft/ft"),
    "kN m/rad": ("tf m/rad", "MN m/rad", "kip ft/rad", "kip in/rad"),
    "kN/m3": ("tf/m3", "MN/m3", "kgf/cm3", "pci"),
    "kPa": ("N/mm2", "tf/m2", "kgf/cm2", "psi", "ksi", "ksf"),
    "1/m": ("1/cm", "1/mm", "1/in"),
    "": ("%",),
}
_PILE = re.compile(r"(?<=\.piles\[)[0-9]+(?=\])")


class Convention(NamedTuple):
    """What would make these `quantities` agree.

    `kind` is "sign", "unit" (which is `unit`), "sign and unit", "rounding", "from 1", or another order of the piles:
    "mirrored in x", "mirrored in y", "reversed" or "x fastest".
    """

    kind: str
    quantities: tuple[str, ...]
    unit: str = ""


def conventions(start: Mapping[str, Any], rows: Sequence[Comparison]) -> list[Convention]:
    """Those that account for some of the rows that differ. `start` holds all that a path may start with."""
    plain = list(_of_values(start, rows))
    if not _unexplained_piles(rows, plain):
        return plain
    for kinds, order in _orders(start):
        moved = [_renumbered(start, row, order) for row in rows]
        others = list(_of_values(start, moved))
        if not _unexplained_piles(moved, others):
            mended = tuple(a.expected.quantity for a, b in zip(rows, moved, strict=True) if not a.ok and a != b)
            return [*(Convention(kind, mended) for kind in kinds), *others]
    return plain


def last_digit(row: Expected, least: int = 1) -> float:
    """The size of the last digit that the table gives, in the summary's unit, taking at `least` so many as given."""
    unit = unit_named(row.unit)
    size = unit.size if unit else 1.0
    digits, _, exponent = f"{abs(row.value) / size:.11e}".partition("e")
    return size * 10.0 ** (int(exponent) + 1 - max(len(digits.replace(".", "").rstrip("0")), least))


def _unexplained_piles(rows: Sequence[Comparison], found: Sequence[Convention]) -> bool:
    explained = {quantity for one in found for quantity in one.quantities}
    differing = {row.expected.quantity for row in rows if not row.ok}
    return any(_PILE.search(quantity) for quantity in differing - explained)


def _of_values(start: Mapping[str, Any], rows: Sequence[Comparison]) -> Iterator[Convention]:
    """A convention must suit every row of one name, or a chance ratio in one row would pass for a unit."""
    alike: dict[tuple[str, str], list[Comparison]] = {}
    for row in rows:
        path = row.expected.quantity
        if row.found is not None and row.expected.allowed:
            alike.setdefault((".".join(names_in(path)[-2:]), base_unit(start, path)), []).append(row)
    found: dict[tuple[str, str], list[str]] = {}
    for (_, base), group in alike.items():
        if differing := [row for row in group if not row.ok]:
            if reading := _reading(group, base):
                found.setdefault(reading, []).extend(row.expected.quantity for row in differing)
            elif all(map(_is_rounded, differing)):
                found.setdefault(("rounding", ""), []).extend(row.expected.quantity for row in differing)
    return (Convention(kind, tuple(quantities), unit) for (kind, unit), quantities in found.items())


def _reading(rows: Sequence[Comparison], base: str) -> tuple[str, str] | None:
    """The kind of convention and the unit in which all the rows agree."""
    usual = () if any(row.expected.unit for row in rows) else _USUAL_UNITS.get(base, ())
    for name in ("", *usual):
        unit = unit_named(name)
        assert unit
        for sign, kind in ((1, "unit"), (-1, "sign and unit" if name else "sign")):
            if all(row._replace(found=sign * (row.found or 0.0) / unit.size).ok for row in rows):
                return kind, name
    return None


def _is_rounded(row: Comparison) -> bool:
    return bool(row.expected.value) and abs(row.difference or math.inf) <= last_digit(row.expected, 2) / 2


def _orders(start: Mapping[str, Any]) -> Iterator[tuple[tuple[str, ...], dict[int, int]]]:
    """Other ways to count the piles, each with our number for every one of theirs."""
    piles: Sequence[Mapping[str, Any]] = next((one["piles"] for one in start.values() if one.get("piles")), [])
    places: list[tuple[float, ...]] = [(round(pile["x"], 3), round(pile["y"], 3)) for pile in piles]
    numbers = range(len(places))
    orders = {"": list(numbers)}
    for name, flip in (("mirrored in x", (True, False)), ("mirrored in y", (False, True))):
        mirrored = _mirrored(places, flip)
        if set(mirrored) == set(places):
            orders[name] = list(map(places.index, mirrored))
    orders["reversed"] = list(reversed(numbers))
    rows_along_x = list(dict.fromkeys(y for _, y in places))
    orders["x fastest"] = sorted(numbers, key=lambda number: rows_along_x.index(places[number][1]))
    for first in (0, 1):
        for name, order in orders.items():
            if kinds := ("from 1",) * first + (name,) * bool(name):
                yield kinds, dict(enumerate(order, first))


def _mirrored(places: Sequence[tuple[float, ...]], flip: tuple[bool, bool]) -> list[tuple[float, ...]]:
    sums = [min(along) + max(along) for along in zip(*places, strict=True)]
    return [
        tuple(round(total - at, 3) if flipped else at for at, total, flipped in zip(place, sums, flip, strict=True))
        for place in places
    ]


def _renumbered(start: Mapping[str, Any], row: Comparison, order: Mapping[int, int]) -> Comparison:
    path = row.expected.quantity
    if not (number := _PILE.search(path)):
        return row
    if int(number[0]) not in order:
        return row._replace(found=None)
    try:
        return row._replace(found=number_at(start, _PILE.sub(str(order[int(number[0])]), path, count=1)))
    except PathError:
        return row._replace(found=None)
