"""Where a pile is cut into elements, and the stretches of one section in one soil that it passes through."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pilefem.foundation.springs.records import LayerSprings, PileSprings, SoilCurve
from pilefem.inputs.fields import LENGTH_TOLERANCE

# The default mesh: beta x element length, until the integral of beta from the head reaches each bound. The response
# dies away as e to minus that integral, unless the ground itself moves or a load acts along the pile.
NEAR_HEAD = 4.0
ZONES = ((NEAR_HEAD, 0.05), (8.0, 0.12), (math.inf, 0.25))
LEAST_ELEMENTS = 50
# On shaft springs k, element length x sqrt(k / EA); the error in the head's stiffness is its square over 24.
SHAFT_SHARE = 0.04
MOST_FOR_SHAFT = 300
# Toward a place where a hinge can form under shear, elements shrink, since the Gauss points lie off their ends.
GRADING = np.cumsum(1.4 ** np.arange(8)) / 16
# A node is not put closer to another than this share of an element: the matrix would lose its precision.
SLIVER = 0.05
# Nor is an element more than this many times as stiff as its pile's soil by default, and never 100 times that.
STIFFEST = 1e11


class Stretch(NamedTuple):
    """A length of pile with one section in one soil: modulus (kN/m2), and limit (kN/m, or inf) with its gradient.

    Where the soil has a `curve`, the modulus only sizes the mesh.
    """

    start: float
    end: float
    segment: int
    modulus: float
    limit: float
    gradient: float
    curve: SoilCurve | None
    shaft: SoilCurve | None


def stretches(springs: PileSprings) -> list[Stretch]:
    """From the head to the tip; above the ground the modulus is zero."""
    shafts = springs.t_z.shaft if springs.t_z else {}
    layers = springs.layers
    found = []
    if (top := layers[0].distance[0] if layers else springs.length) > 0:
        layers = [LayerSprings(-1, (0.0, top), 0.0, None), *layers]
    for index, segment in enumerate(springs.segments):
        first, last = segment.start, segment.end
        diameter = segment.width
        for layer, knots, kh, pu, curve in layers:
            upper = knots[0]
            for i, lower in enumerate(knots[1:]):
                start, end = upper if upper > first else first, lower if lower < last else last
                if end - start > LENGTH_TOLERANCE / 2:
                    gradient = (pu[i + 1] - pu[i]) / (lower - upper) if pu else 0.0
                    limit = (pu[i] + gradient * (start - upper)) * diameter if pu else math.inf
                    modulus = _typical_modulus(springs, curve, start, end, diameter) if curve else kh * diameter
                    found.append(
                        Stretch(start, end, index, modulus, limit, gradient * diameter, curve, shafts.get(layer))
                    )
                upper = lower
    return found


def _typical_modulus(springs: PileSprings, curve: SoilCurve, start: float, end: float, diameter: float) -> float:
    """The largest within ten diameters of the stretch's top, where a curve that stiffens with depth matters most."""
    depth = np.linspace(max(springs.depth_at(start), 0.0), springs.depth_at(min(end, start + 10 * diameter)), 5)
    return curve.scale * float(curve.at(depth, diameter).modulus.max())


class Cuts(NamedTuple):
    """Between each two `places` (m from the head) lie so many even elements. `skipped` boundaries get no node."""

    stretches: list[Stretch]
    places: list[float]
    counts: list[int]
    skipped: list[float]


def plan_cuts(
    springs: PileSprings,
    element_length: float | None,
    moving: Sequence[float],
    refine: int = 1,
    loaded: Sequence[float] = (),
) -> Cuts:
    """Where to put the nodes of a pile. `refine` divides every element.

    `moving` holds the depths (m) of any table of ground displacement, and `loaded` the distances (m from the head) at
    which a load on the pile acts, starts or ends.
    """
    parts = stretches(springs)
    fine = 0
    if element_length:
        ends = [springs.length]
        sizes = [min(element_length, springs.length)]
    else:
        ends, sizes = _default_sizes(springs, parts, bool(moving or loaded))
        if min(sizes) < (least := shortest_element(springs, parts)):
            # An all but rigid pile gets few elements, and its soil as many pieces as ever.
            ends = [springs.length]
            sizes = [min(least, springs.length)]
            fine = LEAST_ELEMENTS

    def size_at(distance: float) -> float:
        return sizes[bisect_right(ends, distance, 0, len(sizes) - 1)]

    places = [0.0] + [segment.end for segment in springs.segments]

    def add(distance: float, gap: float) -> bool:
        at = bisect_left(places, distance)
        room = 0 < at < len(places) and min(distance - places[at - 1], places[at] - distance) > gap
        if room:
            places.insert(at, distance)
        return room

    for distance in loaded:
        add(distance, SLIVER * size_at(distance))
    skipped = [springs.length * index / fine for index in range(1, fine)]
    for part in parts[1:]:
        if not add(part.start, SLIVER * size_at(part.start)):
            skipped.append(part.start)
    for depth in moving:
        add(springs.distance_at(depth), SLIVER * size_at(springs.distance_at(depth)))
    if not (element_length or fine):
        for hinge, side in _hinges(springs, loaded):
            for offset in GRADING * size_at(hinge + side * LENGTH_TOLERANCE):
                add(hinge + side * offset, 0.15 * offset)
        for end in ends:
            add(end, 0.5 * size_at(end))
    counts = [refine * math.ceil((b - a) / size_at((a + b) / 2) - 1e-9) for a, b in pairwise(places)]
    return Cuts(parts, places, counts, [s for s in skipped if s not in places])


def shortest_element(springs: PileSprings, parts: list[Stretch]) -> float:
    """The length (m) at which an element is `STIFFEST` times as stiff as the soil; 0 if the tip is held."""
    soil = sum([part.modulus * (part.end - part.start) for part in parts])
    rigidity = max([segment.rigidity for segment in springs.segments])
    return (12 * rigidity / (STIFFEST * soil)) ** (1 / 3) if soil and springs.tip == "free" else 0.0


def coarseness(springs: PileSprings, parts: list[Stretch], element_length: float) -> float:
    """The largest beta x element length where the response has not yet died away."""
    most = 0.0
    decay = 0.0
    rigidities = [segment.rigidity for segment in springs.segments]
    for start, end, segment, modulus, *_ in parts:
        across = (modulus / (4 * rigidities[segment])) ** 0.25 * (end - start)
        most = max(most, across / math.ceil((end - start) / element_length - 1e-9))
        decay = decay + across
        if decay > NEAR_HEAD:
            break
    return most


def _default_sizes(springs: PileSprings, parts: list[Stretch], moving: bool) -> tuple[list[float], list[float]]:
    """Element lengths, each of which holds up to a distance from the head."""
    ends = []
    sizes = []
    decay = 0.0
    for part in parts:
        beta = (part.modulus / (4 * springs.segments[part.segment].rigidity)) ** 0.25
        start = part.start
        longest = _longest_element(springs, part)
        while start < part.end:
            bound, share = next((bound, share) for bound, share in ZONES if decay < bound - 1e-9)
            end = min(part.end, start + (bound - decay) / beta) if beta else part.end
            ends.append(end)
            sizes.append(min(longest, share / beta if beta else math.inf))
            decay += 0.0 if moving else beta * (end - start)
            start = end
    return ends, sizes


def _longest_element(springs: PileSprings, part: Stretch) -> float:
    longest = springs.length / LEAST_ELEMENTS
    segment = springs.segments[part.segment]
    if part.shaft and (
        k := _typical_modulus(springs, part.shaft, part.start, part.end, segment.section.shaft_diameter)
    ):
        return min(longest, max(SHAFT_SHARE * math.sqrt(segment.axial_rigidity / k), springs.length / MOST_FOR_SHAFT))
    return longest


def _hinges(springs: PileSprings, loaded: Sequence[float]) -> list[tuple[float, int]]:
    """The loaded places and the ends of yielding sections that carry moment, each with a side (1: below)."""
    found = []
    for segment in springs.segments:
        if segment.yields and (segment.start > 0 or not springs.pinned_head):
            found.append((segment.start, 1))
        if segment.yields and (segment.end < springs.length or springs.tip == "fixed"):
            found.append((segment.end, -1))
        for distance in loaded if segment.bending or segment.fibres else ():
            if segment.start < distance < segment.end:
                found += [(distance, -1), (distance, 1)]
    return found
