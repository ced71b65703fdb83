"""Numbering a model's equations, and ordering its points. Neither depends on a law's parameters or a force's size."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from femcore.arrays import Array
from femcore.kernels import ldl, numbering, packing
from femcore.kernels.layout import INDEX, Rows
from femcore.kernels.numbering import Plain

MOST_FILL = 100  # entries of L to an equation, on average, past which scipy's ordering pays


class Outline(NamedTuple):
    """The geometry of a block, whose law couples `width` components in each of `planes` (1 if they are independent).

    `imposed[load, row]` is taken off its deformations, and `loaded` is not zero where a load acts on a row.
    """

    nodes: Array
    axes: Array
    shape: Array
    weight: Array
    imposed: Array
    loaded: Array
    width: int
    planes: int


class Order(NamedTuple):
    """Where a block's points went: the `rows[point, component]`, -1 if left out, and those `kept`, root first.

    Independent planes count as points of their own in `kept`; `source` gives the point that each comes from.
    """

    rows: Array
    kept: Array
    source: Array
    planes: int


class Arrangement:
    """`supports[load, freedom]` moves fixed freedoms, and `pushed` ones are kept. `depth` is the longest chain of ties.

    It gives the equation `number` of each freedom (-1 for none), the `freedom` of each of the `count` equations, an
    `Order` for each block, and those arrays of `Points` that the geometry decides.
    """

    def __init__(
        self, frames: Plain, depth: int, fixed: Array, supports: Array, pushed: Array, blocks: Sequence[Outline]
    ) -> None:
        _, _, master, _ = frames
        links = np.empty((len(master) + sum([block.nodes.size for block in blocks]), 2), np.int64)
        couplings = fixed, supports, np.arange(len(fixed) + 1), links, np.zeros(1, np.int64)
        coupled = []
        room = 1
        entries = 0
        for nodes, axes, shape, _, imposed, loaded, width, _ in blocks:
            coupled.append(numbering.couple_block(frames, depth, nodes, axes, shape, width, loaded, couplings))
            count = len(coupled[-1][0])
            filled = len(coupled[-1][1])
            room = room + count
            entries = entries + filled + max(len(supports), len(imposed)) * count
        self.number, self.freedom = numbering.number_equations(couplings, master, pushed)
        self.count = len(self.freedom)

        start = np.zeros(room, INDEX)
        column = np.empty(entries, INDEX)
        value = np.empty(entries)
        weight = np.empty(room)
        pair = np.empty(room, INDEX)
        ends = np.empty((3, room), np.int64)
        storage = (start, column, value), weight, pair, ends, self.number, self.count, supports
        self.orders: list[Order] = []
        point = row = 0
        for block in blocks:
            # Each block's rows are taken out, to free their memory.
            kept, slots, planes = packing.place_points(
                coupled.pop(0), block.imposed, block.planes, block.width, block.weight, storage, point, row
            )
            split = block.shape.shape[1] // (block.planes * block.width)
            source = kept // split if split > 1 else kept
            self.orders.append(Order(slots.reshape(block.shape.shape[:2]), kept, source, planes))
            point = point + len(kept)
            row = row + len(kept) * planes * block.width
        ends[2, point] = row
        self.rows = Rows(start[: row + 1], column, value)
        self.weight = weight[:row]
        self.pair = pair[:row]
        self.first = ends[0, :point]
        self.last = ends[1, :point]
        self._point_row = ends[2, : point + 1]
        self._patterns: dict[bool, tuple[Array, ...]] = {}

    def pattern(self, bounded: bool) -> tuple[Array, ...] | None:
        """A `Factor`'s arrays before its matrix; if `bounded`, None where the model is too wide for it to be quick."""
        if bounded not in self._patterns:
            most = MOST_FILL * self.count if bounded else 2**62
            self._patterns[bounded] = ldl.pattern(self.rows, self._point_row, self.pair, self.first, self.count, most)
        return self._patterns[bounded] if len(self._patterns[bounded][1]) or not self.count else None


def contents(frames: Plain, depth: int, fixed: Array, supports: Array, pushed: Array, blocks: Sequence[Outline]) -> Any:
    """An `Arrangement`'s arguments, in a form that can be compared."""
    arrays = [*frames, fixed, supports, pushed]
    for block in blocks:
        arrays += block[:-2]
    return depth, [block[-2:] for block in blocks], [one.shape for one in arrays], [one.tobytes() for one in arrays]
