"""Sorting the points of a block into the kernel's flat arrays."""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import builder, entry, inner
from femcore.kernels.layout import ALONE, ONE, Rows
from femcore.kernels.numbering import Plain, equation_rows


class Storage(NamedTuple):
    """Arrays of `Points` to fill. `ends` holds each point's first and last column and first row.

    `number` is each freedom's among the `equations`, and `supports` how far each load moves it.
    """

    rows: Plain
    weight: Array
    pair: Array
    ends: Array
    number: Array
    equations: int
    supports: Array


@inner
def _are_twins(rows: Rows, row: int, size: int) -> bool:
    """Whether two points from `row` on read the same two nodes, each of which has one pair of columns to a row."""
    at = rows.start[row]
    same = size <= 2
    for own in range(2 * size):
        same &= rows.start[row + own + 1] == at + 4 * (own + 1)
    for i in range(8 * size if same else 0):
        same &= rows.column[at + i] == rows.column[at + (i & 2)] + (i & 1) + 2 * (i // 4 % size)
    return same and rows.column[at] + 2 * size <= rows.column[at + 2]


@inner
def _mark_twins(rows: Rows, row: int, end: int, size: int, equations: int, pair: Array) -> None:
    """Among the points of `size` rows each from `row` to `end`."""
    while row < end:
        at = rows.start[row]
        twins = row + size < end and _are_twins(rows, row, size) and rows.column[at + 4 * size - 1] < equations
        for own in range(size):
            pair[row + own] = rows.column[at] + 2 * own if twins else ALONE
            if twins:
                pair[row + size + own] = rows.column[at + 2] + 2 * own
        row += 2 * size if twins else size


@builder
def place_points(
    freedoms: Plain, imposed: Array, planes: int, width: int, weight: Array, into: Plain, filled: int, row: int
) -> tuple[Array, Array, int]:
    """Drop the points and planes that cannot deform, and store the rest, root first, after those `filled` and `row`.

    Each point has `planes` x `width` of the rows, and several may share a `weight`. Returns the points kept, the new
    place of every row (-1 if it was dropped), and the number of planes kept.
    """
    storage = Storage(*into)
    target = Rows(*storage.rows)
    weights = storage.weight
    ends = storage.ends
    count = storage.equations
    rows = Rows(*equation_rows(freedoms, storage.number, count, storage.supports, imposed))
    size = planes * width
    points = (len(rows.start) - 1) // size
    first = np.empty(points, np.int64)
    last = np.empty(points, np.int64)
    slots = np.empty(points * size, np.int64)
    used = 0
    places = np.empty(count + 2, np.int64)
    for i in range(count + 2):
        places[i] = 0
    for point in range(points):
        first[point] = count
        last[point] = -1
        for own in range(point * size, (point + 1) * size):
            slots[own] = -1
            begin = np.int64(rows.start[own])
            end = np.int64(rows.start[own + 1])
            if end > begin:
                used |= 1 << (own - point * size >= width)
                first[point] = min(first[point], np.int64(rows.column[begin]))
                last[point] = max(last[point], np.int64(rows.column[end - 1]))
        places[count - first[point] + 1] += last[point] >= 0
    # A counting sort, by falling first column.
    for i in range(count + 1):
        places[i + 1] += places[i]
    order = np.empty(places[count + 1], np.int64)
    for point in range(points):
        if last[point] >= 0:
            order[places[count - first[point]]] = point
            places[count - first[point]] += 1
    filled_to = np.uint64(target.start[row])
    shared = points // max(len(weight), 1)
    for place, point in enumerate(order, filled):
        ends[0, place], ends[1, place], ends[2, place] = first[point], last[point], row
        own_weight = weight[point // shared if shared > 1 else point]
        for own in range(point * size, (point + 1) * size):
            if used >> (own - point * size >= width) & 1:
                for at in range(rows.start[own], rows.start[own + 1]):
                    target.column[filled_to] = rows.column[at]
                    target.value[filled_to] = rows.value[at]
                    filled_to += ONE
                slots[own] = row
                weights[row] = own_weight
                row += 1
                target.start[row] = filled_to
    kept = (used & 1) + (used >> 1)
    _mark_twins(target, row - len(order) * kept * width, row, kept * width, count, storage.pair)
    return order, slots, kept


@entry
def place_states(kept: Array, first: int, slots: Array) -> None:
    """`slots[point, state]` gets the places of the states of the points `kept`, from `first` on; -1 for the others."""
    count, size = slots.shape
    for point in range(count):
        for i in range(size):
            slots[point, i] = -1
    for place, point in enumerate(kept):
        for i in range(size):
            slots[point, i] = first + place * size + i


@entry
def set_limits(freedom: Array, reach: Array, collapse: float, limit: Array) -> None:
    """Small-displacement theory means nothing past `collapse` (m) or 1 rad, though a linear model may be scaled."""
    scale = 1e6
    for one in reach:
        if one < np.inf:
            scale = 1.0
            break
    for i in range(len(limit)):
        limit[i] = scale * collapse if freedom[i] % 6 < 3 else scale
