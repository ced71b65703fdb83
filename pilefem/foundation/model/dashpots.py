"""Dashpots beside the lateral springs, for the energy that waves carry away from the piles."""

from typing import NamedTuple

import numpy as np

import elements
import femcore
import materials
from pilefem.foundation.model.shaft_mesh import Pieces
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.model.soil import layer_of


class Dashpots(NamedTuple):
    """Those that act in some `planes` of the piles, on some `pieces` of the mesh."""

    block: femcore.Block
    pieces: Pieces
    planes: list[int]


def add_dashpots(shafts: Shafts) -> list[Dashpots]:
    """For each layer that has a `dashpot`: p = dashpot x width x velocity from the ground, in kN/m."""
    mesh = shafts.mesh
    layers = shafts.loading.case.ground.layers
    if not any(layer.dashpot for layer in layers):
        return []
    by_stretch = []
    for springs, part in zip(mesh.kinds, mesh.stretches, strict=True):
        layer = layer_of(springs, part)
        segment = springs.segments[part.segment]
        coefficient = layers[layer].dashpot if layer >= 0 else None
        by_stretch.append([(coefficient or 0.0) * face.width for face in (segment, segment.across or segment)])
    every = mesh.grid.pieces
    by_piece = np.array(by_stretch)[every.stretch]
    if not len(chosen := np.flatnonzero(by_piece[:, 0])):
        return []
    pieces = Pieces(*[values[chosen] for values in every])
    members = shafts.members[pieces.element]
    found = []
    for planes in [[0, 1]] if np.array_equal(*by_piece.T) else [[0], [1]]:
        params = by_piece[chosen, planes[0]].repeat(len(elements.GAUSS.places))[:, None]
        block = elements.lateral_soil(
            members, materials.dashpot, params, start=pieces.start, end=pieces.end, independent=True
        )
        block.shape = block.shape * np.isin((0, 1), planes)[:, None]
        shafts.others.append(shafts.add(block, pieces.element))
        found.append(Dashpots(block, pieces, planes))
    return found
