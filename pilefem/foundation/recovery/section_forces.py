"""Gauges for the forces in shafts, from the equilibrium of their elements' ends."""

from typing import Literal

import numpy as np

import femcore
from elements.members import END_FORCES
from femcore.arrays import Array
from femcore.kernels.compiler import entry
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.shafts import Shafts

# An element's freedoms in each plane. The axial one goes with the first.
_PLANES = np.tile([[1, 0, 1, 0, 1, 0], [0, 1, 0, 1, 0, 0]], 2)


def section_forces(shafts: Shafts, force: Literal["moment", "shear", "axial"]) -> femcore.Gauges:
    """A gauge at each place for one pile's force, read just below it. Then one just above each of the shafts' `jumps`.

    The axial force is zero in a shaft that is not compressible.
    """
    count = len(shafts.distance) + len(shafts.jumps)
    if force == "axial":
        gauges = femcore.Gauges(count, "signed")
        parts = [shafts.bars, shafts.fibres, *shafts.friction, shafts.axial_masses]
    else:
        gauges = femcore.Gauges(count, shafts.combine)
        parts = [*shafts.beams, shafts.fibres, *shafts.soil, *shafts.others]
    for part in filter(None, parts):
        if (key := (part.block, force)) not in shafts.end_terms:
            shafts.end_terms[key] = _terms(shafts, part.block.shape, part.block.weight, part.element, END_FORCES[force])
        gauges.add(part.block, "force", *shafts.end_terms[key])
    for factor, element, ends in shafts.span_loads:
        # An element's own load is part of its equilibrium.
        shape = -ends[:, None] * _PLANES
        place, share, _ = _terms(shafts, shape, shafts.counts[element], element, END_FORCES[force])
        gauges.add(factor, "force", place, share, np.zeros(len(place), np.int64))
    return gauges


def gauged_places(shafts: Shafts) -> Array:
    """The place of each gauge of `section_forces`."""
    return np.concatenate([np.arange(len(shafts.distance)), np.array(shafts.jumps, np.int64)])


def larger_side(shafts: Shafts, sizes: Array) -> Array:
    """From a size at each gauge of `section_forces` to the larger of those at each place."""
    found = sizes[: len(shafts.distance)].copy()
    found[shafts.jumps] = np.maximum(found[shafts.jumps], sizes[len(found) :])
    return found


def moments_in(shafts: Shafts, plane: int | None) -> femcore.Gauges:
    """As `section_forces`, for the moment in one of the shafts' own planes, or in both."""
    gauges = section_forces(shafts, "moment")
    for index, (block, quantity, place, share, points) in enumerate(gauges.terms if plane is not None else ()):
        kept = np.arange(share.shape[1]) // block.law.components == plane
        gauges.terms[index] = block, quantity, place, share * kept, points
    return gauges


def _terms(shafts: Shafts, shape: Array, weight: Array, element: Array, picked: Array) -> tuple[Array, Array, Array]:
    room = 2 * len(element)
    point = np.empty(room, np.int64)
    place = np.empty(room, np.int64)
    share = np.empty((room, shape.shape[1]))
    above = np.full(len(shafts.distance), -1)
    above[shafts.tips] = shafts.tips
    for gauge, jump in enumerate(shafts.jumps, len(above)):
        above[jump] = gauge
    end = _fill_terms(shape, weight, picked, element, shafts.tops, above, shafts.counts, point, place, share)
    return place[:end], share[:end], point[:end]


def head_gauges(frame: Frame) -> tuple[femcore.Gauges, Array]:
    """Gauges of axial force, and which of them is at each pile's head: in its shaft, or on its head spring."""
    assert frame.piles
    gauges = section_forces(frame.piles, "axial")
    of_pile = frame.piles.heads[frame.placing.shaft_of]
    if springs := frame.axial:
        for block in filter(None, (springs.block, frame.axial_masses)):
            gauges.add(block, "force", gauges.count + np.arange(len(block)))
        for head in springs.piles:
            of_pile[head.piles] = gauges.count
            gauges.count += 1
    return gauges, of_pile


@entry
def _fill_terms(
    shape: Array,
    weight: Array,
    picked: Array,
    element: Array,
    tops: Array,
    above: Array,
    counts: Array,
    points: Array,
    places: Array,
    shares: Array,
) -> int:
    """`elements.end_force` at the top of each point's element, and at its foot if a gauge lies `above` that place.

    Returns how many terms that makes.
    """
    term = 0
    for point in range(len(element)):
        own = element[point]
        at_foot = above[tops[own] + 1]
        for below in range(1 + (at_foot >= 0)):
            points[term] = point
            places[term] = at_foot if below else tops[own]
            scale = (1 - 2 * below) * weight[point] / counts[own]
            for component in range(shape.shape[1]):
                total = 0.0
                for i in range(6):
                    total += picked[i] * shape[point, component, 6 * (1 - below) + i]
                shares[term, component] = scale * total
            term += 1
    return term
