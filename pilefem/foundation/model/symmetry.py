"""Where the modelled piles stand. Those that must bend alike are modelled once."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from pilefem.case.sections.base import BoxSection
from pilefem.foundation.actions.kinds import Action, Force
from pilefem.foundation.actions.loading import Loading, up_the_pile
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import PileSprings
from pilefem.foundation.springs.sections import pier_segment

Vector = tuple[float, float, float]
ROUND_OFF = 1e-9


class ModelledPile(NamedTuple):
    """A modelled shaft with its head at (x, y, z), a unit vector `up` its axis, and the `piles` that it stands for.

    With a `plane`, it stands only for their bending along global x (0) or y (1), and is still in the other.
    `loads` numbers the actions that are applied to each of its piles.
    """

    springs: PileSprings
    x: float
    y: float
    up: Vector
    piles: list[int]
    z: float = 0.0
    plane: int | None = None
    loads: tuple[int, ...] = ()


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
    def of(cls, group: Group, actions: Sequence[Action], merge: bool, by_plane: bool) -> "Placing":
        """Under all these actions. Without `merge` every pile is modelled; without `by_plane` each is kept whole."""
        loading = group.loading
        heads = _every_pile(group, actions)
        planar = merge and _is_planar(group, actions) and not may_buckle_across(group)
        rows = _merged(heads, loading.direction) if planar else None
        modelled = heads = heads if rows is None else rows
        if merge and not loading.analysis.p_delta:
            if rows:
                modelled = _shared_shafts(rows)
            elif by_plane and _planes_are_apart(loading, actions):
                modelled = _by_plane(heads)
        count = len(group.piles)
        shaft_of = _owners(modelled, count, 0)
        cross_of = shaft_of if rows else _owners(modelled, count, 1)
        return cls(heads, modelled, _owners(heads, count, 0), shaft_of, cross_of, rows is not None)


NO_PILES = Placing([], [], [], [], [], planar=True)


def stays_in_plane(group: Group, actions: Sequence[Action]) -> bool:
    """Whether these actions move every pile, and the pier, only in the vertical plane of the load's direction."""
    return _is_planar(group, actions) and _merged(_every_pile(group, actions), group.loading.direction) is not None


def may_buckle_across(group: Group) -> bool:
    """Whether P-delta acts on a pile or pier that is weaker across the load than along it."""
    loading = group.loading
    pier = loading.case.pier
    if not loading.analysis.p_delta:
        return False
    segments = [segment for springs in set(group.piles) if springs.facing for segment in springs.segments]
    if pier and isinstance(pier.section, BoxSection):
        segments.append(pier_segment(loading))
    return any(part.across and part.across.rigidity < part.rigidity * (1 - ROUND_OFF) for part in segments)


def _every_pile(group: Group, actions: Sequence[Action]) -> list[ModelledPile]:
    loads: dict[int, tuple[int, ...]] = {}
    for number, action in enumerate(actions):
        for index in action.piles:
            loads[index] = (*loads.get(index, ()), number)
    found = []
    for pile, springs in zip(group.loading.case.placed, group.piles, strict=True):
        up = up_the_pile(pile)
        found.append(ModelledPile(springs, pile.x, pile.y, up, [pile.index], loads=loads.get(pile.index, ())))
    return found


def _owners(modelled: list[ModelledPile], count: int, plane: int) -> list[int]:
    owners = [0] * count
    for index, one in enumerate(modelled):
        for pile in one.piles if one.plane in (None, plane) else ():
            owners[pile] = index
    return owners


def _planes_are_apart(loading: Loading, actions: Sequence[Action]) -> bool:
    """Whether each plane of a vertical pile feels nothing but the rigid footing's movement in that plane."""
    if loading.analysis.coupling != "independent" or loading.case.footing.grillage:
        return False
    return all(isinstance(action, Force) for action in actions)


def _by_plane(piles: list[ModelledPile]) -> list[ModelledPile]:
    """However the footing twists, like piles at one y move alike along x, and those at one x alike along y.

    So a grid needs a shaft for each of its lines only. The piles stay whole if that would make more shafts.
    """
    shafts: dict[object, ModelledPile] = {}
    for index, pile in enumerate(piles):
        if pile.up[2] != 1 or pile.springs.compressible or pile.springs.facing:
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
        key = (row.springs, row.loads) if row.up[2] == 1 and not row.springs.compressible else index
        if key in shafts:
            shafts[key].piles.extend(row.piles)
        else:
            shafts[key] = row._replace(piles=list(row.piles))
    return list(shafts.values())


def _is_planar(group: Group, actions: Sequence[Action]) -> bool:
    """Whether the vertical plane of the load's direction holds every load, and is a plane of symmetry of the laws."""
    loading = group.loading
    x, y = loading.direction
    footing = loading.case.footing
    pier = loading.case.pier
    along_axes_only = loading.analysis.coupling == "independent" or footing.bearing or footing.front_resistance
    along_axes_only = along_axes_only or bool(pier and isinstance(pier.section, BoxSection))
    if footing.grillage or (along_axes_only and x * y != 0):
        return False
    return all(action.is_planar(loading.direction) for action in actions)


def _merged(piles: list[ModelledPile], direction: tuple[float, float]) -> list[ModelledPile] | None:
    """One pile in the load's plane for each set of like piles in a row. None unless every set is centred on it."""
    x, y = direction
    rows: dict[object, list[ModelledPile]] = {}
    for pile in piles:
        if abs(pile.up[1] * x - pile.up[0] * y) > 1e-13:
            return None
        if (facing := pile.springs.facing) and abs(facing[1] * x - facing[0] * y) > 1e-13:
            return None
        along = pile.x * x + pile.y * y
        lean = pile.up[0] * x + pile.up[1] * y
        key = (pile.springs, pile.loads, round(along / ROUND_OFF), round(lean / ROUND_OFF))
        rows.setdefault(key, []).append(pile)
    merged = []
    for row in rows.values():
        if abs(sum([pile.y * x - pile.x * y for pile in row])) > ROUND_OFF:
            return None
        first = row[0]
        numbers = [number for pile in row for number in pile.piles]
        along = first.x * x + first.y * y
        merged.append(ModelledPile(first.springs, along * x, along * y, first.up, numbers, loads=first.loads))
    return merged


def frame(up: Vector, toward: tuple[float, float]) -> tuple[Vector, Vector, Vector]:
    """Right-handed axes of a pile: the part of a plan vector normal to it, the normal to both, and `up`."""
    ux, uy, uz = up
    x, y = toward
    lean = ux * x + uy * y
    size = math.sqrt(1 - lean * lean)
    ax, ay, az = (x - lean * ux) / size, (y - lean * uy) / size, -lean * uz / size
    return (ax, ay, az), (uy * az - uz * ay, uz * ax - ux * az, ux * ay - uy * ax), up
