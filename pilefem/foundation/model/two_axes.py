"""The soil beside a section that is not round: each pair of its faces bears on the movement normal to them."""

from copy import copy
from dataclasses import replace

import numpy as np

from femcore.arrays import Array
from pilefem.foundation.model.shaft_mesh import Mesh
from pilefem.foundation.model.soil import Sampled, sample

Plane = int | None  # one of a shaft's two, or None for both together


def sample_planes(mesh: Mesh, stretch: Array, distance: Array) -> list[tuple[Sampled, Plane]]:
    """What `sample` gives, and the plane in which each acts. A row beside flat faces comes once for each plane."""
    if not any(springs.facing for springs in mesh.copies):
        return [(soil, None) for soil in sample(mesh, stretch, distance)]
    segments = [springs.segments[part.segment] for springs, part in zip(mesh.kinds, mesh.stretches, strict=True)]
    flat = np.array([bool(segment.across) for segment in segments])[stretch]
    found: list[tuple[Sampled, Plane]] = []
    for plane, own, wanted in ((None, mesh, ~flat), (0, mesh, flat), (1, _seen_across(mesh), flat)):
        if len(rows := wanted.nonzero()[0]):
            sampled = sample(own, stretch[rows], distance[rows])
            found += [(soil._replace(chosen=rows[soil.chosen]), plane) for soil in sampled]
    return found


def _seen_across(mesh: Mesh) -> Mesh:
    """The same mesh, with the soil on the widths that face plane 1."""
    swapped = {kind: replace(kind, segments=[part.swapped() for part in kind.segments]) for kind in mesh.copies}
    across = copy(mesh)
    across.copies = {swapped[kind]: count for kind, count in mesh.copies.items()}
    across.kinds = [swapped[kind] for kind in mesh.kinds]
    across.stretches = []
    for kind, part in zip(mesh.kinds, mesh.stretches, strict=True):
        ratio = swapped[kind].segments[part.segment].width / kind.segments[part.segment].width
        across.stretches.append(
            part._replace(modulus=ratio * part.modulus, limit=ratio * part.limit, gradient=ratio * part.gradient)
        )
    return across
