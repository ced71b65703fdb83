"""The nodes, elements and pieces of soil of some shafts, as flat arrays."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from femcore import Model
from femcore.arrays import Array
from femcore.kernels.compiler import entry, inlined
from femcore.sharing import shared
from pilefem.foundation.model.symmetry import ModelledPile
from pilefem.foundation.planning.mesh import Cuts, Stretch
from pilefem.foundation.springs.records import PileSprings, Segment
from pilefem.inputs.fields import LENGTH_TOLERANCE

Numbers = list[float]

START, SEGMENT, IN_SOIL = range(3)  # the three numbers of each stretch
_NUDGE = 1e-3  # of an element, so that the stretch at its end is not a neighbour's


class Places(NamedTuple):
    """The nodes, each shaft's from its head down: its `shaft`, `distance` (m) from the head, `position` and `axes`."""

    shaft: Array
    distance: Array
    position: Array
    axes: Array


class Elements(NamedTuple):
    """Each has the place at its `top`, a `segment`, the number of `piles` that it stands for, and the `stretch` at its
    upper and lower end. `ends` are its places, the lower first."""

    top: Array
    shaft: Array
    segment: Array
    piles: Array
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
        distance = np.empty((len(self.lower), len(places)))
        _between(self.lower, self.upper, places, distance)
        return distance


class Grid(NamedTuple):
    """`heads` and `tips` are each shaft's first and last place."""

    heads: Array
    tips: Array
    places: Places
    elements: Elements
    pieces: Pieces


class Mesh:
    """`axes[shaft]` are those of each shaft's nodes. The `grid` may be shared with other models.

    `segments` and `stretches` list those of each kind of shaft in turn, the kind's first being at `first_segment`.
    A stretch has its pile's springs in `kinds`, which `copies` of the shafts share.
    """

    def __init__(
        self, model: Model, modelled: Sequence[ModelledPile], cuts: Mapping[PileSprings, Cuts], axes: list[Any]
    ) -> None:
        self.copies = dict.fromkeys([one.springs for one in modelled], 0)
        self.segments: list[Segment] = []
        self.stretches: list[Stretch] = []
        self.kinds: list[PileSprings] = []
        self.first_segment: dict[PileSprings, int] = {}
        # The rows of each table run on in one list, which NumPy reads several times as fast.
        table, spans, skipped, stands, ranges, bounds = [], [], [], [], [], {}  # type: ignore[var-annotated]
        for springs in self.copies:
            own, first = cuts[springs], self.first_segment.setdefault(springs, len(self.segments))
            begin = len(spans) // 2, len(self.stretches), len(skipped)
            for span in zip(own.places[1:], own.counts, strict=True):
                spans += span
            for start, _, segment, modulus, _, _, curve, shaft in own.stretches:
                table += start, first + segment, 1.0 if modulus or curve or shaft else 0.0
            if own.skipped:
                skipped += sorted(set(own.skipped))
            self.segments += springs.segments
            self.stretches += own.stretches
            self.kinds += [springs] * len(own.stretches)
            bounds[springs] = (*begin, len(spans) // 2, len(self.stretches), len(skipped), sum(own.counts))
        for (springs, x, y, _, piles, z, _), (one, other, up) in zip(modelled, axes, strict=True):
            self.copies[springs] += 1
            stands += x, y, z, len(piles), *one, *other, *up
            ranges.append(bounds[springs])
        given: Any = stands, ranges, spans, table, skipped
        self.grid = shared(model, "grid", lambda: given, lambda: _grid(*given))


def _grid(stands: Numbers, ranges: list[tuple[int, ...]], spans: Numbers, table: Numbers, skipped: Numbers) -> Grid:
    """The arguments are those of `_fill`. Each of the `ranges` ends with its shaft's number of elements."""
    heads, tips, size, room = [], [], 0, 0
    for _, _, first_skipped, _, _, end_skipped, count in ranges:
        heads.append(size)
        size, room = size + count + 1, room + count + end_skipped - first_skipped
        tips.append(size - 1)
    count, whole, empty = size - len(ranges), np.int64, np.empty
    places = empty(size, whole), empty(size), empty((size, 3)), empty((size, 3, 3))
    numbers, pairs = (empty(count, whole), empty(count, whole), empty(count, whole)), empty((2, count, 2), whole)
    elements = (*numbers, empty(count), pairs[0], pairs[1], empty(count))
    pieces: Any = empty(room, whole), empty(room, whole), empty(room), empty(room), empty(room), empty(room)
    given = np.array(stands, float), np.array(ranges, whole), np.array(spans, float), np.array(table, float)
    filled = _fill(*given, np.array(skipped, float), (places, elements, pieces))
    if filled < room:
        pieces = [values[:filled] for values in pieces]
    return Grid(np.array(heads), np.array(tips), Places(*places), Elements(*elements), Pieces(*pieces))


@entry
def _between(lower: Array, upper: Array, places: Array, distance: Array) -> None:
    for piece in range(len(lower)):
        for i, place in enumerate(places):
            distance[piece, i] = lower[piece] - (lower[piece] - upper[piece]) * place


@inlined
def _stretch_at(table: Array, stretch: int, end: int, distance: float) -> int:
    """Looking from `stretch` down, and before `end`."""
    while stretch + 1 < end and table[3 * (stretch + 1) + START] < distance:
        stretch += 1
    return stretch


@inlined
def _add_piece(pieces: Pieces, piece: int, element: int, stretch: int, ends: tuple[float, ...]) -> None:
    top, upper, lower, foot = ends
    pieces.element[piece], pieces.stretch[piece] = element, stretch
    pieces.lower[piece], pieces.upper[piece] = lower, upper
    pieces.start[piece], pieces.end[piece] = (foot - lower) / (foot - top), (foot - upper) / (foot - top)


@entry
def _fill(
    stands: Array,
    ranges: Array,
    spans: Array,
    table: Array,
    skipped: Array,
    into: tuple[Any, ...],
) -> int:
    """Returns the number of pieces. Each shaft's `ranges` are its first span, stretch and skipped cut, then their ends.

    A span is the distance at which it ends and its number of even elements. Each shaft has 13 numbers in `stands`: its
    head's x, y and z, the number of its piles, and its axes.
    """
    # Plain tuples are passed in sooner than named ones.
    places, elements, pieces = Places(*into[0]), Elements(*into[1]), Pieces(*into[2])
    place = piece = 0
    for shaft in range(len(ranges)):
        stand = stands[13 * shaft :]
        head, stretch, skip, last = place, ranges[shaft, 1], ranges[shaft, 2], ranges[shaft, 4]
        places.distance[head] = 0.0
        for span in range(ranges[shaft, 0], ranges[shaft, 3]):
            start, end, count = places.distance[place], spans[2 * span], int(spans[2 * span + 1])
            for i in range(1, count + 1):
                place += 1
                places.distance[place] = end if i == count else start + (end - start) / count * i
        place += 1
        for at in range(head, place):
            places.shaft[at] = shaft
            for i in range(3):
                places.position[at, i] = stand[i] - stand[10 + i] * places.distance[at]
                for j in range(3):
                    places.axes[at, i, j] = stand[4 + 3 * i + j]
        for at in range(head, place - 1):
            element, top, foot = at - shaft, places.distance[at], places.distance[at + 1]
            elements.top[element], elements.shaft[element], elements.piles[element] = at, shaft, stand[3]
            elements.ends[element, 0], elements.ends[element, 1], elements.length[element] = at + 1, at, foot - top
            elements.segment[element] = table[3 * _stretch_at(table, stretch, last, (top + foot) / 2) + SEGMENT]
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
                if table[3 * stretch + IN_SOIL]:
                    _add_piece(pieces, piece, element, stretch, (top, upper, lower, foot))
                    piece += 1
    return piece
