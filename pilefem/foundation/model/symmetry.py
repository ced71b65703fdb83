"""Where the modelled piles stand. Those that must bend alike are modelled once."""

import math
from typing import NamedTuple

from pilefem.foundation.actions.loading import Loading, components, in_plan
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import PileSprings

Vector = tuple[float, float, float]
ROUND_OFF = 1e-9


class ModelledPile(NamedTuple):
    """A modelled shaft with its head at (x, y, z), a unit vector `up` its axis, and the `piles` that it stands for.

    With a `plane`, it stands only for their bending along global x (0) or y (1), and is still in the other.
    """

    springs: PileSprings
    x: float
    y: float
    up: Vector
    piles: list[int]
    z: float = 0.0
    plane: int | None = None


class Placing(NamedTuple):
    """Piles in one row share one of `heads`, which has their axial spring. Rows may share a shaft of `modelled`.

    `head_of` and `shaft_of` give both for each pile. `cross_of` is the shaft that has its second plane, which is the
    same one unless the two planes are modelled apart. If `planar`, all stand in the plane of the load.
    """

    heads: list[ModelledPile]
    modelled: list[ModelledPile]
    head_of: list[int]
    shaft_of: list[int]
    cross_of: list[int]
    planar: bool

    @classmethod
    def of(cls, group: Group, merge: bool, by_plane: bool) -> "Placing":
        loading, heads = group.loading, []
        for pile, springs in zip(loading.case.placed, group.piles, strict=True):
            lean, (x, y) = math.sin(math.radians(pile.entry.batter)), in_plan(pile.entry.batter_direction)
            heads.append(
                ModelledPile(springs, pile.x, pile.y, (-lean * x, -lean * y, springs.cos_batter), [pile.index])
            )
        rows = _merged(heads, loading.direction) if merge and is_planar(loading) else None
        modelled = heads = heads if rows is None else rows
        if merge and not loading.analysis.p_delta:
            if rows:
                modelled = _shared_shafts(rows)
            elif by_plane and _planes_are_apart(group):
                modelled = _by_plane(heads)
        count = len(group.piles)
        shaft_of = _owners(modelled, count, 0)
        cross_of = shaft_of if rows else _owners(modelled, count, 1)
        return cls(heads, modelled, _owners(heads, count, 0), shaft_of, cross_of, rows is not None)


def _owners(modelled: list[ModelledPile], count: int, plane: int) -> list[int]:
    owners = [0] * count
    for index, one in enumerate(modelled):
        for pile in one.piles if one.plane in (None, plane) else ():
            owners[pile] = index
    return owners


def _planes_are_apart(group: Group) -> bool:
    """Whether each plane of a vertical pile feels nothing but the rigid footing's movement in that plane."""
    loading = group.loading
    if loading.analysis.coupling != "independent" or loading.case.footing.grillage:
        return False
    moving = any(load.ground_displacement or load.ground_settlement or load.inertia for load in loading.loads)
    return not (moving or any(springs.line_load for springs in group.piles))


def _by_plane(piles: list[ModelledPile]) -> list[ModelledPile]:
    """However the footing twists, like piles at one y move alike along x, and those at one x alike along y.

    So a grid needs a shaft for each of its lines only. The piles stay whole if that would make more shafts.
    """
    shafts: dict[object, ModelledPile] = {}
    for index, pile in enumerate(piles):
        if pile.up[2] != 1 or pile.springs.compressible:
            shafts[index] = pile
            continue
        for plane, line in enumerate((pile.y, pile.x)):
            if (key := (pile.springs, plane, round(line / ROUND_OFF))) not in shafts:
                shafts[key] = pile._replace(piles=[], plane=plane)
            shafts[key].piles.extend(pile.piles)
    return list(shafts.values()) if len(shafts) <= len(piles) else piles


def _shared_shafts(rows: list[ModelledPile]) -> list[ModelledPile]:
    """Like vertical piles bend alike in every row, as long as their axial force has no part in it."""
    shafts: dict[object, ModelledPile] = {}
    for index, row in enumerate(rows):
        key = row.springs if row.up[2] == 1 and not row.springs.compressible else index
        if key in shafts:
            shafts[key].piles.extend(row.piles)
        else:
            shafts[key] = ModelledPile(row.springs, row.x, row.y, row.up, list(row.piles))
    return list(shafts.values())


def is_planar(loading: Loading) -> bool:
    """Whether the vertical plane of the load's direction holds every load, and is a plane of symmetry of the laws."""
    x, y = loading.direction
    footing = loading.case.footing
    along_axes_only = loading.analysis.coupling == "independent" or footing.bearing or footing.front_resistance
    if footing.grillage or (along_axes_only and x * y != 0):
        return False
    for load in loading.loads:
        fx, fy, _, mx, my, mz = forces = components(load)
        if max(abs(fy * x - fx * y), abs(mx * x + my * y), abs(mz)) > 1e-13 * max(map(abs, forces)):
            return False
        if (load.ground_displacement or load.inertia) and (load.direction - loading.loads[-1].direction) % 180:
            return False
    return True


def _merged(piles: list[ModelledPile], direction: tuple[float, float]) -> list[ModelledPile] | None:
    """One pile in the load's plane for each set of like piles in a row. None unless every set is centred on it."""
    x, y = direction
    rows: dict[object, list[ModelledPile]] = {}
    for pile in piles:
        if abs(pile.up[1] * x - pile.up[0] * y) > 1e-13:
            return None
        along, lean = pile.x * x + pile.y * y, pile.up[0] * x + pile.up[1] * y
        rows.setdefault((pile.springs, round(along / ROUND_OFF), round(lean / ROUND_OFF)), []).append(pile)
    merged = []
    for row in rows.values():
        first, across, numbers = row[0], 0.0, []
        for pile in row:
            across += pile.y * x - pile.x * y
            numbers += pile.piles
        if abs(across) > ROUND_OFF:
            return None
        along = first.x * x + first.y * y
        merged.append(ModelledPile(first.springs, along * x, along * y, first.up, numbers))
    return merged


def frame(up: Vector, toward: tuple[float, float]) -> tuple[Vector, Vector, Vector]:
    """Right-handed axes of a pile: the part of a plan vector normal to it, the normal to both, and `up`."""
    (ux, uy, uz), (x, y) = up, toward
    lean = ux * x + uy * y
    size = math.sqrt(1 - lean * lean)
    ax, ay, az = (x - lean * ux) / size, (y - lean * uy) / size, -lean * uz / size
    return (ax, ay, az), (uy * az - uz * ay, uz * ax - ux * az, ux * ay - uy * ax), up
