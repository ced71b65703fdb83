"""The soil's laws and parameters at points along piles, gathered by law."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

import materials
from femcore import Law
from femcore.arrays import Array
from pilefem.foundation.mesh import Mesh
from pilefem.foundation.springs import PileSprings, SoilCurve, SoilPoints

Kind = tuple[Law, int]  # a law, and the number of its parameters


class Sampled(NamedTuple):
    """The `chosen` rows of those asked for, each with a `scale` on its reaction, and the values at their points."""

    chosen: Array
    scale: Array
    params: Array
    limit: Array
    deflection: Array
    modulus: Array


def sample_shaft(springs: PileSprings, mesh: Mesh, stretch: Array, distance: Array) -> list[tuple[Kind, Sampled]]:
    """The t-z curves at `distance[row, point]` from the head (m), where each row lies in one `stretch` of the mesh."""
    return _curves(springs, mesh, [part.shaft for part in mesh.stretches], stretch, distance)


def _curves(
    springs: PileSprings, mesh: Mesh, curves: list[SoilCurve | None], stretch: Array, distance: Array
) -> list[tuple[Kind, Sampled]]:
    found = []
    for index, (part, curve) in enumerate(zip(mesh.stretches, curves, strict=True)):
        if curve and len(chosen := (stretch == index).nonzero()[0]):
            depth = np.maximum(springs.head_depth + springs.cos_batter * distance[chosen].ravel(), 0.0)
            points = curve.at(depth, springs.segments[part.segment].section.diameter)
            found.append(_sampled(curve.law, chosen, curve.scale, points))
    return found


def sample(springs: PileSprings, mesh: Mesh, stretch: Array, distance: Array) -> list[tuple[Kind, Sampled]]:
    """The same for the lateral soil, which is elastic-plastic where it has no curve."""
    found = _curves(springs, mesh, [part.curve for part in mesh.stretches], stretch, distance)
    plain = np.ones(len(stretch), bool)
    for _, sampled in found:
        plain[sampled.chosen] = False
    if len(chosen := plain.nonzero()[0]):
        start, modulus, limit, gradient = mesh.table[stretch[chosen]].T[..., None]
        params = np.empty((len(chosen), distance.shape[1], 3))
        params[..., 0] = modulus
        params[..., 1] = params[..., 2] = np.maximum(limit + gradient * (distance[chosen] - start), 0.0)
        rows = params.reshape(-1, 3)
        stiffness, strength, _ = rows.T
        resists = stiffness > 0
        deflection = np.divide(strength, stiffness, out=np.zeros(len(rows)), where=resists)
        points = SoilPoints(rows, np.where(resists, strength, 0.0), deflection, stiffness)
        found.append(_sampled(materials.elastic_plastic, chosen, 1.0, points))
    return found


def _sampled(law: Law, chosen: Array, scale: float, points: SoilPoints) -> tuple[Kind, Sampled]:
    limit = scale * points.limit if scale else np.zeros(len(points.params))
    sampled = Sampled(chosen, np.full(len(chosen), scale), points.params, limit, points.deflection, points.modulus)
    return (law, points.params.shape[1]), sampled


def gather(piles: Iterable[tuple[int, list[tuple[Kind, Sampled]]]]) -> dict[Kind, Sampled]:
    """Join the samples of several piles, each given with the number of its first row. Rows of a pile stay together."""
    parts: dict[Kind, list[Sampled]] = {}
    for first, samples in piles:
        for kind, (chosen, *rest) in samples:
            parts.setdefault(kind, []).append(Sampled(chosen + first, *rest))
    return {kind: Sampled(*map(np.concatenate, zip(*same, strict=True))) for kind, same in parts.items()}
