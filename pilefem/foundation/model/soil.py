"""The soil's laws and parameters at points along piles, gathered by law."""

from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from femcore import Law
from femcore.arrays import Array
from femcore.kernels.compiler import entry
from materials.plastic import plastic_soil
from pilefem.foundation.model.shaft_mesh import Mesh
from pilefem.foundation.planning.mesh import Stretch
from pilefem.foundation.springs.records import PileSprings, Segment, SoilCurve

_WIDTH = attrgetter("width")
_SHAFT_DIAMETER = attrgetter("section.shaft_diameter")
_PLAIN = attrgetter("start", "modulus", "limit", "gradient")
_START, _MODULUS, _LIMIT, _GRADIENT = range(4)


class Sampled(NamedTuple):
    """The `chosen` rows of those asked for, in rising order, and the values at their points. See `SoilPoints`.

    `scale` multiplies the law's force, and is in `limit` already. Soil with no strength `yields_at` infinity.
    """

    law: Law
    chosen: Array
    params: Array
    scale: Array
    limit: Array
    yields_at: Array
    modulus: Array


def sample_shaft(mesh: Mesh, stretch: Array, distance: Array) -> list[Sampled]:
    """The t-z curves at `distance[row, point]` from the head (m), where each row lies in one `stretch` of the mesh."""
    return _gathered(_curves(mesh, [part.shaft for part in mesh.stretches], stretch, distance, _SHAFT_DIAMETER))


def sample_moment(mesh: Mesh, stretch: Array, distance: Array) -> list[Sampled]:
    """The springs against the shaft's rotation, at points given as for `sample_shaft`."""
    curves = [_moment_in(springs, part) for springs, part in zip(mesh.kinds, mesh.stretches, strict=True)]
    return _gathered(_curves(mesh, curves, stretch, distance, _WIDTH))


def layer_of(springs: PileSprings, stretch: Stretch) -> int:
    """The index of the layer in which a stretch of this pile lies; -1 above the ground."""
    middle = (stretch.start + stretch.end) / 2
    return next((part.layer for part in springs.layers if part.distance[0] <= middle <= part.distance[-1]), -1)


def _moment_in(springs: PileSprings, stretch: Stretch) -> SoilCurve | None:
    return springs.reactions.moments.get(layer_of(springs, stretch)) if springs.reactions else None


def sample(mesh: Mesh, stretch: Array, distance: Array) -> list[Sampled]:
    """The lateral soil, at points given as for `sample_shaft`. It is elastic-plastic where it has no curve."""
    found = _curves(mesh, [part.curve for part in mesh.stretches], stretch, distance, _WIDTH)
    chosen = np.arange(len(stretch))
    if found:
        chosen = np.delete(chosen, np.concatenate([sampled.chosen for sampled in found]))
    if size := len(chosen) * distance.shape[1]:
        values = np.empty((size, 2)), np.empty(size), np.empty(size), np.empty(size), np.empty(size)
        table = np.array(list(map(_PLAIN, mesh.stretches)), float)
        _plain_soil(table, stretch, distance, chosen, *values)
        found.append(Sampled(plastic_soil, chosen, *values))
    return _gathered(found)


@entry
def _plain_soil(
    table: Array,
    stretch: Array,
    distance: Array,
    chosen: Array,
    params: Array,
    scale: Array,
    limit: Array,
    yields_at: Array,
    modulus: Array,
) -> None:
    """Fill the last five arrays for `plastic_soil`, at the points of the `chosen` rows. `table` has `_PLAIN`."""
    point = 0
    for row in chosen:
        own = table[stretch[row]]
        stiffness = own[_MODULUS]
        for at in distance[row]:
            strength = max(own[_LIMIT] + own[_GRADIENT] * (at - own[_START]), 0.0)
            params[point, 0], params[point, 1] = stiffness, strength
            scale[point] = 1.0
            modulus[point] = stiffness
            limit[point] = strength if stiffness > 0 else 0.0
            yields_at[point] = strength / stiffness if limit[point] > 0 else np.inf
            point += 1


def _curves(
    mesh: Mesh, curves: list[SoilCurve | None], stretch: Array, distance: Array, size: Callable[[Segment], float]
) -> list[Sampled]:
    """`size` gives the D (m) of these curves in a segment."""
    found = []
    for index, curve in enumerate(curves):
        if curve and len(chosen := (stretch == index).nonzero()[0]):
            springs = mesh.kinds[index]
            copies = _repeats(distance[chosen], mesh.copies[springs])
            diameter = size(springs.segments[mesh.stretches[index].segment])
            along = distance[chosen[: len(chosen) // copies]].ravel()
            points = curve.at(np.maximum(springs.head_depth + springs.cos_batter * along, 0.0), diameter)
            limit = curve.scale * points.limit if curve.scale else np.zeros(len(along))
            yields_at = np.where((limit > 0) & (points.deflection > 0), points.deflection, np.inf)
            values = [
                np.ascontiguousarray(points.params, float),
                np.full(len(along), curve.scale),
                limit,
                yields_at,
                points.modulus,
            ]
            if copies > 1:
                values = [np.concatenate([one] * copies) for one in values]
            found.append(Sampled(curve.law, chosen, *values))
    return found


def _repeats(rows: Array, shafts: int) -> int:
    """`shafts` if each has the same rows; else 1, as where a point load gives only some of them a further station."""
    each, left = divmod(len(rows), shafts)
    return shafts if shafts > 1 and not left and (rows[each:] == rows[:-each]).all() else 1


def _gathered(samples: list[Sampled]) -> list[Sampled]:
    """One for each law and number of parameters."""
    alike: dict[tuple[Law, int], list[Sampled]] = {}
    for one in samples:
        alike.setdefault((one.law, one.params.shape[1]), []).append(one)
    return [same[0] if len(same) == 1 else _joined(same) for same in alike.values()]


def _joined(same: list[Sampled]) -> Sampled:
    chosen, *values = map(np.concatenate, list(zip(*same, strict=True))[1:])
    order = chosen.argsort()
    points = np.arange(len(values[0])).reshape(len(order), -1)[order].ravel()
    return Sampled(same[0].law, chosen[order], *[one.take(points, axis=0) for one in values])
