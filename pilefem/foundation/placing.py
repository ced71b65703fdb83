"""Where the modelled piles stand. Under a planar load, a symmetric row of like piles is modelled once."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pilefem.foundation.derivation import Group
from pilefem.foundation.loading import Loading, components, in_plan
from pilefem.foundation.springs import PileSprings

Vector = tuple[float, float, float]
ROUND_OFF = 1e-9


class Standing(NamedTuple):
    """A modelled pile with its head at (x, y), a unit vector `up` its axis, and the `piles` that it stands for."""

    springs: PileSprings
    x: float
    y: float
    up: Vector
    piles: list[int]


@dataclass(frozen=True)
class Placing:
    """`modelled[i]` is the standing pile that gives the results of pile i."""

    standing: list[Standing]
    modelled: list[int]

    @classmethod
    def of(cls, group: Group, merge: bool = True) -> "Placing":
        standing = []
        for pile, springs in zip(group.loading.case.placed, group.piles, strict=True):
            lean, (x, y) = math.sin(math.radians(pile.entry.batter)), in_plan(pile.entry.batter_direction)
            standing.append(Standing(springs, pile.x, pile.y, (-lean * x, -lean * y, springs.cos_batter), [pile.index]))
        if merge and is_planar(group.loading):
            standing = _merged(standing, group.loading.direction) or standing
        owner = {pile: index for index, one in enumerate(standing) for pile in one.piles}
        return cls(standing, [owner[pile] for pile in range(len(owner))])


def is_planar(loading: Loading) -> bool:
    """Whether the vertical plane of the load's direction holds every load, and is a plane of symmetry of the laws."""
    x, y = loading.direction
    if (loading.analysis.coupling == "independent" or loading.case.footing.front_resistance) and x * y != 0:
        return False
    for load in loading.loads:
        fx, fy, _, mx, my, mz = forces = components(load)
        if max(abs(fy * x - fx * y), abs(mx * x + my * y), abs(mz)) > 1e-13 * max(map(abs, forces)):
            return False
        if load.ground_displacement and (load.direction - loading.loads[-1].direction) % 180:
            return False
    return True


def _merged(piles: list[Standing], direction: tuple[float, float]) -> list[Standing] | None:
    """One pile in the load's plane for each set of like piles in a row. None unless every set is centred on it."""
    x, y = direction
    rows: dict[object, list[Standing]] = {}
    for pile in piles:
        if abs(pile.up[1] * x - pile.up[0] * y) > 1e-13:
            return None
        along, lean = pile.x * x + pile.y * y, pile.up[0] * x + pile.up[1] * y
        rows.setdefault((pile.springs, round(along / ROUND_OFF), round(lean / ROUND_OFF)), []).append(pile)
    merged = []
    for row in rows.values():
        if abs(sum(pile.y * x - pile.x * y for pile in row)) > ROUND_OFF:
            return None
        first = row[0]
        along = first.x * x + first.y * y
        merged.append(Standing(first.springs, along * x, along * y, first.up, [pile.piles[0] for pile in row]))
    return merged


def frame(up: Vector, toward: tuple[float, float]) -> tuple[Vector, Vector, Vector]:
    """Right-handed axes of a pile: the part of a plan vector normal to it, the normal to both, and `up`."""
    (ux, uy, uz), (x, y) = up, toward
    lean = ux * x + uy * y
    size = math.sqrt(1 - lean * lean)
    ax, ay, az = (x - lean * ux) / size, (y - lean * uy) / size, -lean * uz / size
    return (ax, ay, az), (uy * az - uz * ay, uz * ax - ux * az, ux * ay - uy * ax), up
