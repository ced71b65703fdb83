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

# The columns of the `_Tables`.
HEAD, PILES, AXES, UP = 0, 3, 4, 10  # of `shafts`: x, y and z; how many piles; the three axes, of which the last is up
FIRST_SPAN, FIRST_STRETCH, FIRST_SKIPPED, END_SPAN, END_STRETCH, END_SKIPPED, ELEMENTS = range(7)  # of `ranges`
END, COUNT = range(2)  # of `spans`
START, SEGMENT, IN_SOIL = range(3)  # of `stretches`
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


class _Tables(NamedTuple):
    """All that a grid is made from. The rows of a table run on in one list, which NumPy reads several times as fast.

    Each of the `shafts` has a row of `ranges`, which points into the other three. A span is a run of even elements.
    """

    shafts: list[float]
    ranges: list[tuple[int, ...]]
    spans: list[float]
    stretches: list[float]
    skipped: list[float]


class Mesh:
    """`axes[shaft]` are those of each shaft's nodes. The `grid` may be shared with other models.

    `segments` and `stretches` list those of each kind of shaft in turn, the kind's first being at `first_segment`.
    A stretch has its pile's springs in `kinds`, which `copies` of the shafts share.
    """

    def __init__(
        self, model: Model, modelled: Sequence[ModelledPile], cuts: Mapping[PileSprings, Cuts], axes: list[Any]
    ) -> None:
        self.copies = dict.fromkeys([pile.springs for pile in modelled], 0)
        self.segments: list[Segment] = []
        self.stretches: list[Stretch] = []
        self.kinds: list[PileSprings] = []
        self.first_segment: dict[PileSprings, int] = {}
        tables = _Tables([], [], [], [], [])
        ranges = {springs: self._add_kind(tables, springs, cuts[springs]) for springs in self.copies}
        for pile, (first, second, up) in zip(modelled, axes, strict=True):
            self.copies[pile.springs] += 1
            tables.shafts.extend((pile.x, pile.y, pile.z, len(pile.piles), *first, *second, *up))
            tables.ranges.append(ranges[pile.springs])
        self.grid = shared(model, "grid", lambda: tables, lambda: _grid(tables))

    def _add_kind(self, tables: _Tables, springs: PileSprings, cuts: Cuts) -> tuple[int, ...]:
        """Returns the row of `ranges` for shafts of this kind."""
        firsts = len(tables.spans) // 2, len(self.stretches), len(tables.skipped)
        first_segment = self.first_segment[springs] = len(self.segments)
        for span in zip(cuts.places[1:], cuts.counts, strict=True):
            tables.spans.extend(span)
        for part in cuts.stretches:
            in_soil = 1.0 if part.modulus or part.curve or part.shaft or springs.reactions else 0.0
            tables.stretches.extend((part.start, first_segment + part.segment, in_soil))
        tables.skipped.extend(sorted(set(cuts.skipped)))
        self.segments += springs.segments
        self.stretches += cuts.stretches
        self.kinds += [springs] * len(cuts.stretches)
        return (*firsts, len(tables.spans) // 2, len(self.stretches), len(tables.skipped), sum(cuts.counts))


def _grid(tables: _Tables) -> Grid:
    heads, tips = [], []
    nodes = most_pieces = 0
    for own in tables.ranges:
        heads.append(nodes)
        nodes += own[ELEMENTS] + 1
        tips.append(nodes - 1)
        most_pieces += own[ELEMENTS] + own[END_SKIPPED] - own[FIRST_SKIPPED]
    count = nodes - len(heads)
    places = Places(np.empty(nodes, np.int64), np.empty(nodes), np.empty((nodes, 3)), np.empty((nodes, 3, 3)))
    top, shaft, segment = np.empty((3, count), np.int64)
    stretch, ends = np.empty((2, count, 2), np.int64)
    elements = Elements(top, shaft, segment, np.empty(count), stretch, ends, np.empty(count))
    pieces = (*np.empty((2, most_pieces), np.int64), *np.empty((4, most_pieces)))
    filled = _fill(
        np.array(tables.shafts, float).reshape(len(heads), -1),
        np.array(tables.ranges, np.int64),
        np.array(tables.spans, float).reshape(-1, 2),
        np.array(tables.stretches, float).reshape(-1, 3),
        np.array(tables.skipped, float),
        (places[:], elements[:], pieces),  # plain tuples are passed in sooner than named ones
    )
    return Grid(np.array(heads), np.array(tips), places, elements, Pieces(*[values[:filled] for values in pieces]))


@entry
def _between(lower: Array, upper: Array, places: Array, distance: Array) -> None:
    for piece in range(len(lower)):
        for i, place in enumerate(places):
            distance[piece, i] = lower[piece] - (lower[piece] - upper[piece]) * place


@inlined
def _stretch_at(stretches: Array, stretch: int, end: int, distance: float) -> int:
    """The stretch that holds a distance from the head, looking from `stretch` down, and before `end`."""
    while stretch + 1 < end and stretches[stretch + 1, START] < distance:
        stretch += 1
    return stretch


@inlined
def _add_piece(pieces: Pieces, piece: int, element: int, stretch: int, ends: tuple[float, ...]) -> None:
    top, upper, lower, foot = ends
    pieces.element[piece] = element
    pieces.stretch[piece] = stretch
    pieces.lower[piece], pieces.upper[piece] = lower, upper
    pieces.start[piece], pieces.end[piece] = (foot - lower) / (foot - top), (foot - upper) / (foot - top)


@entry
def _fill(shafts: Array, ranges: Array, spans: Array, stretches: Array, skipped: Array, into: tuple[Any, ...]) -> int:
    """Fills the places, elements and pieces of a grid from its `_Tables`, and returns the number of pieces."""
    places = Places(*into[0])
    elements = Elements(*into[1])
    pieces = Pieces(*into[2])
    place = piece = 0
    for shaft in range(len(ranges)):
        own = ranges[shaft]
        head = place
        places.distance[head] = 0.0
        for span in range(own[FIRST_SPAN], own[END_SPAN]):
            start, end = places.distance[place], spans[span, END]
            count = int(spans[span, COUNT])
            for i in range(1, count + 1):
                place += 1
                places.distance[place] = end if i == count else start + (end - start) / count * i
        place += 1
        for at in range(head, place):
            places.shaft[at] = shaft
            for i in range(3):
                places.position[at, i] = shafts[shaft, HEAD + i] - shafts[shaft, UP + i] * places.distance[at]
                for j in range(3):
                    places.axes[at, i, j] = shafts[shaft, AXES + 3 * i + j]
        stretch = own[FIRST_STRETCH]
        last = own[END_STRETCH]
        skip = own[FIRST_SKIPPED]
        for at in range(head, place - 1):
            element = at - shaft
            top, foot = places.distance[at], places.distance[at + 1]
            elements.top[element] = at
            elements.shaft[element] = shaft
            elements.piles[element] = shafts[shaft, PILES]
            elements.ends[element, 0], elements.ends[element, 1] = at + 1, at
            elements.length[element] = foot - top
            elements.segment[element] = stretches[_stretch_at(stretches, stretch, last, (top + foot) / 2), SEGMENT]
            elements.stretch[element, 0] = _stretch_at(stretches, stretch, last, top + _NUDGE * (foot - top))
            elements.stretch[element, 1] = _stretch_at(stretches, stretch, last, foot - _NUDGE * (foot - top))
            # A boundary that has no node cuts the element's soil into pieces.
            lower = top
            while lower < foot:
                upper, lower = lower, foot
                while lower == foot and skip < own[END_SKIPPED] and skipped[skip] < foot - LENGTH_TOLERANCE:
                    if skipped[skip] > top + LENGTH_TOLERANCE:
                        lower = skipped[skip]
                    skip += 1
                stretch = _stretch_at(stretches, stretch, last, (upper + lower) / 2)
                if stretches[stretch, IN_SOIL]:
                    _add_piece(pieces, piece, element, stretch, (top, upper, lower, foot))
                    piece += 1
    return piece
