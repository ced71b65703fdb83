"""The nodes, elements and pieces of soil of some shafts, as flat arrays."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import entry, inner
from pilefem.case.fields import LENGTH_TOLERANCE
from pilefem.foundation.mesh import Cuts, Stretch
from pilefem.foundation.placing import Standing
from pilefem.foundation.springs import PileSprings, Segment

# The columns of `Mesh.table`.
START, MODULUS, LIMIT, GRADIENT, SEGMENT, IN_SOIL = range(6)
_NUDGE = 1e-3  # of an element, so that the stretch at its end is not a neighbour's


class Places(NamedTuple):
    """The nodes, each shaft's from its head down: its `shaft`, `distance` (m) from the head, `position` and `axes`."""

    shaft: Array
    distance: Array
    position: Array
    axes: Array


class Elements(NamedTuple):
    """Each has the place at its `top`, a `segment`, the `count` of piles that it stands for, and the `stretch` at its
    upper and lower end. `ends` are its places, the lower first."""

    top: Array
    shaft: Array
    segment: Array
    count: Array
    stretch: Array
    ends: Array
    length: Array


class Pieces(NamedTuple):
    """Soil in one `element` and one `stretch`, between `lower` and `upper` (m from the head). Those lie at `start` and
    `end`, from 0 to 1 up the element."""

    element: Array
    stretch: Array
    lower: Array
    upper: Array
    start: Array
    end: Array

    def distance(self, places: Array) -> Array:
        """`[piece, place]`: distances from the head at these places, from 0 to 1 up each piece."""
        return self.lower[:, None] - (self.lower - self.upper)[:, None] * places


class Mesh:
    """`axes[shaft]` are those of each shaft's nodes, and `heads` and `tips` its first and last place.

    `segments` and `stretches` list those of each kind of shaft in turn, the kind's first being at `first_segment`.
    A stretch has a row of `table`, and in `kinds` its pile's springs, which `copies` of the shafts share.
    """

    def __init__(self, standing: Sequence[Standing], cuts: Mapping[PileSprings, Cuts], axes: Array) -> None:
        self.copies = dict.fromkeys([one.springs for one in standing], 0)
        self.segments: list[Segment] = []
        self.stretches: list[Stretch] = []
        self.kinds: list[PileSprings] = []
        self.first_segment: dict[PileSprings, int] = {}
        table, spans, skipped, firsts = [], [], [], {}
        for springs in self.copies:
            own, first = cuts[springs], self.first_segment.setdefault(springs, len(self.segments))
            begin = len(spans), len(table), len(skipped)
            spans += zip(own.places, own.places[1:], own.counts, strict=False)
            for start, _, segment, modulus, limit, gradient, curve, shaft in own.stretches:
                table.append((start, modulus, limit, gradient, first + segment, bool(modulus or curve or shaft)))
            skipped += sorted(set(own.skipped))
            firsts[springs] = (*begin, len(spans), len(table), len(skipped), sum(own.counts))
            self.segments += springs.segments
            self.stretches += own.stretches
            self.kinds += [springs] * len(own.stretches)
        self.table = np.array(table, float)

        ranges, heads, tips, size, room = [], [], [], 0, 0
        for one in standing:
            self.copies[one.springs] += 1
            ranges.append(found := firsts[one.springs])
            heads.append(size)
            size, room = size + found[6] + 1, room + found[6] + found[5] - found[2]
            tips.append(size - 1)
        self.heads, self.tips, count = np.array(heads), np.array(tips), size - len(standing)
        self.places = Places(_whole(size), np.empty(size), np.empty((size, 3)), np.empty((size, 3, 3)))
        pairs = _whole((count, 2)), _whole((count, 2))
        self.elements = Elements(_whole(count), _whole(count), _whole(count), np.empty(count), *pairs, np.empty(count))
        pieces = Pieces(_whole(room), _whole(room), np.empty(room), np.empty(room), np.empty(room), np.empty(room))
        stands = np.array([(one.x, one.y, one.z, len(one.piles)) for one in standing], float)
        shapes = np.array(ranges), np.array(spans, float), self.table, np.array(skipped, float)
        filled = _fill(stands, axes, *shapes, self.places, self.elements, pieces)
        self.pieces = pieces if filled == room else Pieces(*[values[:filled] for values in pieces])


def _whole(shape: int | tuple[int, int]) -> Array:
    return np.empty(shape, np.int64)


@inner
def _stretch_at(table: Array, stretch: int, end: int, distance: float) -> int:
    """Looking from `stretch` down, and before `end`."""
    while stretch + 1 < end and table[stretch + 1, START] < distance:
        stretch += 1
    return stretch


@inner
def _add_piece(pieces: Pieces, piece: int, element: int, stretch: int, ends: tuple[float, ...]) -> None:
    top, upper, lower, foot = ends
    pieces.element[piece], pieces.stretch[piece] = element, stretch
    pieces.lower[piece], pieces.upper[piece] = lower, upper
    pieces.start[piece], pieces.end[piece] = (foot - lower) / (foot - top), (foot - upper) / (foot - top)


@entry
def _fill(
    stands: Array,
    axes: Array,
    ranges: Array,
    spans: Array,
    table: Array,
    skipped: Array,
    places: Places,
    elements: Elements,
    pieces: Pieces,
) -> int:
    """Returns the number of pieces. Each shaft's `ranges` are its first span, stretch and skipped cut, then their ends.

    A span is two distances and the number of even elements between them. A shaft `stands` at x, y, z for some piles.
    """
    place = piece = 0
    for shaft in range(len(stands)):
        head, stretch, skip, last = place, ranges[shaft, 1], ranges[shaft, 2], ranges[shaft, 4]
        places.distance[head] = 0.0
        for span in range(ranges[shaft, 0], ranges[shaft, 3]):
            start, end, count = spans[span, 0], spans[span, 1], int(spans[span, 2])
            for i in range(1, count + 1):
                place += 1
                places.distance[place] = end if i == count else start + (end - start) / count * i
        place += 1
        for at in range(head, place):
            places.shaft[at] = shaft
            for i in range(3):
                places.position[at, i] = stands[shaft, i] - axes[shaft, 2, i] * places.distance[at]
                for j in range(3):
                    places.axes[at, i, j] = axes[shaft, i, j]
        for at in range(head, place - 1):
            element, top, foot = at - shaft, places.distance[at], places.distance[at + 1]
            elements.top[element], elements.shaft[element], elements.count[element] = at, shaft, stands[shaft, 3]
            elements.ends[element, 0], elements.ends[element, 1], elements.length[element] = at + 1, at, foot - top
            elements.segment[element] = table[_stretch_at(table, stretch, last, (top + foot) / 2), SEGMENT]
            elements.stretch[element, 0] = _stretch_at(table, stretch, last, top + _NUDGE * (foot - top))
            elements.stretch[element, 1] = _stretch_at(table, stretch, last, foot - _NUDGE * (foot - top))
            lower = top
            while lower < foot:
                upper, lower = lower, foot
                while lower == foot and skip < ranges[shaft, 5] and skipped[skip] < foot - LENGTH_TOLERANCE:
                    if skipped[skip] > top + LENGTH_TOLERANCE:
                        lower = skipped[skip]
                    skip += 1
                stretch = _stretch_at(table, stretch, last, (upper + lower) / 2)
                if table[stretch, IN_SOIL]:
                    _add_piece(pieces, piece, element, stretch, (top, upper, lower, foot))
                    piece += 1
    return piece
