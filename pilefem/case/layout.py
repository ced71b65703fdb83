"""Where each pile stands, and whether it can stand there."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import atan2, cos, degrees, frexp, fsum, hypot, radians

from pilefem.case.footing import Footing
from pilefem.case.ground import Ground
from pilefem.case.piles import Piles, PileType, PlacedPile
from pilefem.errors import Problem
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.messages import key_part, shown

_AROUND = tuple(product((-1, 0, 1), repeat=2))


def place(piles: Sequence[Piles], types: Mapping[str, PileType]) -> tuple[PlacedPile, ...]:
    """Every pile of a known type in pile order: entries as given, and x outermost within a grid."""
    placed: list[PlacedPile] = []
    for entry_index, entry in enumerate(piles):
        if entry.type in types:
            for x, y in product(entry.x, entry.y):
                placed.append(PlacedPile(len(placed), entry, entry_index, entry.type, types[entry.type], x, y))
    return tuple(placed)


def tip_problems(
    piles: Sequence[Piles], types: Mapping[str, PileType], ground: Ground, footing: Footing
) -> Iterator[Problem]:
    """Tips below the described ground, and free tips in the air; once for each pile type."""
    bottom = fsum(layer.thickness for layer in ground.layers)
    reported = set()
    for index, entry in enumerate(piles):
        if entry.type not in types or entry.type in reported:
            continue
        pile_type = types[entry.type]
        tip = footing.depth + pile_type.length * cos(radians(entry.batter))
        if tip > bottom + LENGTH_TOLERANCE:
            message = (
                f"the tip of piles[{index}] is {tip:.10g} m deep, counting footing.depth, but the layers end at "
                f"{bottom:.10g} m; extend ground.layers or shorten the pile"
            )
        elif tip <= LENGTH_TOLERANCE and pile_type.tip == "free":
            message = (
                f"piles[{index}] never enters the ground from footing.depth = {footing.depth:g} m; "
                'lengthen the pile, lower the footing, or set tip = "pinned" or "fixed"'
            )
        elif ground.scour and tip <= ground.scour + LENGTH_TOLERANCE and pile_type.tip == "free":
            message = f"ground.scour leaves no soil beside piles[{index}], which ends {tip:.6g} m deep; lengthen it"
        else:
            continue
        reported.add(entry.type)
        yield Problem(f"pile_types.{key_part(entry.type)}.length", message)


def overlap_problems(placed: Sequence[PlacedPile]) -> Iterator[Problem]:
    """Heads that overlap in plan; once for each pair of entries. Heads may touch."""
    types = {pile.type_name: pile.type for pile in placed}
    diameters = {name: pile_type.segments[0].section.span for name, pile_type in types.items()}
    # One grid for each size of pile, filled from the widest down, leaves few piles in a cell however sizes are mixed.
    grids: dict[float, dict[tuple[int, int], list[PlacedPile]]] = {}
    reported = set()
    for pile in sorted(placed, key=lambda pile: -diameters[pile.type_name]):
        diameter = diameters[pile.type_name]
        for other in _neighbours(grids, pile):
            distance = hypot(pile.x - other.x, pile.y - other.y)
            needed = (diameter + diameters[other.type_name]) / 2
            if distance < needed:
                needed = _least_distance(pile, other)
            if distance < max(needed - LENGTH_TOLERANCE, needed / 2):
                first, second = sorted((pile, other), key=lambda pile: pile.index)
                if (first.entry_index, second.entry_index) not in reported:
                    reported.add((first.entry_index, second.entry_index))
                    yield _overlap(first, second, distance, needed)
                break
        else:
            size = 2.0 ** frexp(diameter)[1]
            grids.setdefault(size, {}).setdefault((int(pile.x // size), int(pile.y // size)), []).append(pile)


def _least_distance(one: PlacedPile, other: PlacedPile) -> float:
    """Between the centres of two heads that touch, along the line that joins them (m).

    They are apart if their shadows are, on that line or on an axis of either.
    """
    joining = degrees(atan2(other.y - one.y, other.x - one.x))
    lines = [joining, *(pile.entry.turn + quarter for pile in (one, other) for quarter in (0, 90))]
    return min((one.extent(line) + other.extent(line)) / 2 / abs(cos(radians(line - joining))) for line in lines)


def turn_problems(piles: Sequence[Piles], types: Mapping[str, PileType]) -> Iterator[Problem]:
    for index, entry in enumerate(piles):
        if entry.turn and entry.type in types and types[entry.type].is_round:
            yield Problem(f"piles[{index}].turn", "would be ignored, as these piles are round; remove it")


def _neighbours(
    grids: Mapping[float, Mapping[tuple[int, int], list[PlacedPile]]], pile: PlacedPile
) -> Iterator[PlacedPile]:
    for size, cells in grids.items():
        column, row = int(pile.x // size), int(pile.y // size)
        for across, up in _AROUND:
            yield from cells.get((column + across, row + up), ())


def _overlap(first: PlacedPile, second: PlacedPile, distance: float, needed: float) -> Problem:
    other = (
        "another of this entry" if first.entry_index == second.entry_index else f"that of piles[{first.entry_index}]"
    )
    return Problem(
        f"piles[{second.entry_index}]",
        f"the head at ({second.x:g}, {second.y:g}) overlaps {other} at "
        f"({first.x:g}, {first.y:g}): their centres are {distance:g} m apart and need {needed:g} m; "
        f"move one, or check that the diameter of {shown(second.type_name)} is in m",
    )
