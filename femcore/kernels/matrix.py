"""Keeping the stiffness matrix up to date with the points' tangents.

It is held as its lower triangle, by columns. Each product of two entries of a point's rows of B has one place there,
its *slot*, which is found once. Twins (see products.py) add a column at a time, with vector instructions. What such
a vector holds above the diagonal falls into the `SPARE` places that lie before each column.
"""

from typing import Any

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import allocating, cancelling, inlined, inner, summing
from femcore.kernels.lanes import add_pairs, close, doubled, lane, less, load, load_pairs, product, store, times
from femcore.kernels.layout import ALONE, FOUR, INDEX, ONE, SPARE, THREE, TWO, Factor, Points, Rows

# A tangent that has changed by less than this share is left as it is in the matrix. Forces are always exact, so this
# changes no answer, and it spares most factorisations once the iterations are close.
STALE = 1e-4


@inlined
def diagonal(start: Array, column: Any) -> np.uint64:
    """Where a column begins in the matrix. `start` is where each begins in L."""
    return np.uint64(start[column]) + SPARE * (np.uint64(column) + ONE)


@inner
def _slot(start: Array, row: Array, i: Any, j: Any) -> np.uint64:
    """The place of entry (i, j), below the diagonal or on it. A product with a load's factor goes to a spare one."""
    if i >= len(start) - 1:
        return np.uint64(0)
    at = np.uint64(start[j])
    while row[at] != i:
        at += ONE
    return diagonal(start, j) + at - np.uint64(start[j])


@allocating
def find_slots(strains: Rows, point_row: Array, pair: Array, start: Array, row: Array) -> tuple[Array, ...]:
    """Where each point's slots begin, the slots, and the product for each. `start` and `row` are L's pattern.

    The second of twins has the slots of both, and no products: three for each of the first node's equations.
    """
    first_slot = np.empty((len(point_row), 2), INDEX)  # among the slots, and among the products
    slot: Any = 0
    count: Any = 0
    first_twin = False
    for point in range(len(point_row)):
        first_slot[point, 0], first_slot[point, 1] = slot, count
        if point + 1 == len(point_row):
            break
        own, end = point_row[point], point_row[point + 1]
        if pair[own] == ALONE:
            entries = np.int64(strains.start[end] - strains.start[own])
            slot += entries * (entries + 1) // 2
            count += entries * (entries + 1) // 2
        else:
            first_twin = not first_twin
            slot += 0 if first_twin else 6 * (end - own)
    slots = np.empty(slot, INDEX)
    products = np.empty(count)
    column, value = strains.column, strains.value
    for point in range(len(point_row) - 1):
        own, end = point_row[point], point_row[point + 1]
        slot, count = np.int64(first_slot[point, 0]), np.int64(first_slot[point, 1])
        if pair[own] != ALONE:
            near, far = np.int64(pair[2 * own - end]), np.int64(pair[own])
            for i in range(2 * (end - own) if first_slot[point + 1, 0] > slot else 0):
                slots[slot + 3 * i] = diagonal(start, near + i) - i
                slots[slot + 3 * i + 1] = _slot(start, row, far, near + i)
                slots[slot + 3 * i + 2] = diagonal(start, far + i) - i
            continue
        for one in range(own, end):
            for other in range(own, one + 1):
                for a in range(strains.start[one], strains.start[one + 1]):
                    for b in range(strains.start[other], min(a + 1, strains.start[other + 1])):
                        early, late = np.int64(min(column[a], column[b])), np.int64(max(column[a], column[b]))
                        slots[slot] = _slot(start, row, late, early)
                        # Two rows that share a column put both their products on its diagonal.
                        products[count] = value[a] * value[b] * (2.0 if early == late and a != b else 1.0)
                        slot += 1
                        count += 1
    return first_slot, slots, products


@inner
def drop_softening(points: Points) -> None:
    """stabilised <- the tangents, with zero for each point that would yield more than it is pushed."""
    tangent = points.tangent
    for block in points.blocks:
        size = block.components
        for first in range(block.tangent, block.tangent + block.active * size * size, size * size):
            keep = 1.0
            for c in range(size):
                for d in range(c + 1):
                    one, other = tangent[first + c * size + c], tangent[first + d * size + d]
                    if one < 0.0 or one * other < (1.0 - 1e-9) * tangent[first + c * size + d] ** 2:
                        keep = 0.0
            for index in range(first, first + size * size):
                points.stabilised[index] = keep * tangent[index]


@inlined
def _now(points: Points, tangent: Array, index: np.uint64, rate: float) -> Any:
    """Four entries of the tangents from `index` on, each with `rate` times its first value."""
    return less(load(tangent, index), load(points.initial, index), -rate) if rate else load(tangent, index)


@inlined
def _next_stale(points: Points, tangent: Array, index: np.uint64, end: np.uint64, rate: float) -> np.uint64:
    """The first entry of the tangents from `index` on that is stale, or `end`."""
    initial, assembled = points.initial, points.assembled
    while index + FOUR <= end:
        if not close(_now(points, tangent, index, rate), load(assembled, index), STALE):
            break
        index += FOUR
    while index < end:
        now = tangent[index] + rate * initial[index]
        if abs(now - assembled[index]) > STALE * abs(now):
            break
        index += ONE
    return index


@inlined
def _take_change(points: Points, tangent: Array, index: np.uint64, rate: float) -> float:
    """How much an entry of a tangent has changed. It is noted as assembled."""
    before = points.assembled[index]
    now = points.assembled[index] = tangent[index] + rate * points.initial[index]
    return now - before


@inlined
def _take_changes(points: Points, tangent: Array, index: np.uint64, rate: float, weight: float) -> tuple[Any, Any]:
    """As `_take_change`, for the weighted 2 x 2 tangent at `index`: each of its columns, with every entry twice."""
    now = _now(points, tangent, index, rate)
    change = times(less(now, load(points.assembled, index), 1.0), weight)
    store(points.assembled, index, now)
    return doubled(lane(change, 0), lane(change, 2)), doubled(lane(change, 2), lane(change, 3))


@cancelling
def _add_point(points: Points, tangent: Array, rate: float, place: tuple[Any, ...], into: Factor) -> None:
    """`place` has the point, its first row, the first entry of its tangent, and the number of its rows.

    The terms of two piles that mirror each other cancel exactly, so a central load gives no trace of sway.
    """
    point, row, entry, size = place
    matrix, slots, products = into.matrix, into.slots, into.products
    start = points.rows.start
    slot, at = np.uint64(into.first_slot[point, 0]), np.uint64(into.first_slot[point, 1])
    for c in range(size):
        length = np.uint64(start[row + c + ONE] - start[row + c])
        for d in range(c + ONE):
            change = points.weight[row + c] * _take_change(points, tangent, entry + c * size + d, rate)
            _take_change(points, tangent, entry + d * size + c, rate)
            count = length * np.uint64(start[row + d + ONE] - start[row + d])
            for _ in range((count + length) // TWO if c == d else count):
                matrix[slots[slot]] += change * products[at]
                slot += ONE
                at += ONE


@inlined
def _add_in_plane(points: Points, tangent: Array, rate: float, place: tuple[Any, ...], into: Factor) -> None:
    """As `_add_point`, for the first of twins that have one row each."""
    point, row, entry, _ = place
    slots = into.slots
    slot = np.uint64(into.first_slot[point, 0])
    at = np.uint64(points.rows.start[row])
    one, other = load(points.rows.value, at), load(points.rows.value, at + FOUR)
    first = times(one, points.weight[row] * _take_change(points, tangent, entry, rate))
    second = times(other, -points.weight[row + ONE] * _take_change(points, tangent, entry + ONE, rate))
    for i in (np.uint64(0), ONE):
        near = less(times(first, lane(one, i)), second, lane(other, i))
        far = less(times(first, lane(one, i + TWO)), second, lane(other, i + TWO))
        add_pairs(into.matrix, slots[slot], slots[slot + ONE], near)
        add_pairs(into.matrix, np.uint64(0), slots[slot + TWO], far)
        slot += THREE


@inlined
def _add_in_planes(points: Points, tangent: Array, rate: float, place: tuple[Any, ...], into: Factor) -> None:
    """As `_add_point`, for the first of twins that bend in two planes."""
    point, row, entry, _ = place
    matrix, slots = into.matrix, into.slots
    value = points.rows.value
    slot = np.uint64(into.first_slot[point, 0])
    at = np.uint64(points.rows.start[row])
    twin = at + FOUR + FOUR
    near, far = load_pairs(value, at, at + FOUR), load_pairs(value, at + TWO, at + TWO + FOUR)
    twins_near, twins_far = load_pairs(value, twin, twin + FOUR), load_pairs(value, twin + TWO, twin + TWO + FOUR)
    changes = _take_changes(points, tangent, entry, rate, points.weight[row])
    twins = _take_changes(points, tangent, entry + FOUR, rate, points.weight[row + TWO])
    for plane in range(2):
        on_near = product(near, changes[plane]), product(twins_near, twins[plane])
        on_far = product(far, changes[plane]), product(twins_far, twins[plane])
        for i in range(2):
            own = np.uint64(4 * plane + i)
            _add_column(matrix, slots[slot], on_near, value[at + own], value[twin + own])
            _add_column(matrix, slots[slot + ONE], on_far, value[at + own], value[twin + own])
            _add_column(matrix, slots[slot + TWO], on_far, value[at + own + TWO], value[twin + own + TWO])
            slot += THREE


@inlined
def _add_column(matrix: Array, slot: Any, forces: tuple[Any, Any], one: float, other: float) -> None:
    store(matrix, slot, less(less(load(matrix, slot), forces[0], -one), forces[1], -other))


@summing
def assemble(points: Points, tangent: Array, factor: Factor, stiffening: float) -> None:
    """Add to the matrix the change in each active point's tangent, which gains `stiffening` times its first one."""
    first_slot = factor.first_slot
    for block in points.blocks:
        size = np.uint64(block.components)
        area = size * size
        rate = block.rate if block.inertia else block.rate + stiffening
        begin = np.uint64(block.tangent)
        end = begin + np.uint64(block.active) * area
        entry = _next_stale(points, tangent, begin, end, rate)
        while entry < end:
            own = entry - begin if size == ONE else (entry - begin) // FOUR if size == TWO else (entry - begin) // area
            point = np.uint64(block.point) + own
            alone = points.pair[np.uint64(block.row) + own * size] == ALONE
            if not alone and first_slot[point, 0] < first_slot[point + ONE, 0]:  # the second of twins
                own -= ONE
                point -= ONE
            entry = begin + own * area
            place = point, np.uint64(block.row) + own * size, entry, size
            factor.dirty[np.uint64(points.first[point])] = True
            if alone:
                _add_point(points, tangent, rate, place, factor)
            elif size == ONE:
                _add_in_plane(points, tangent, rate, place, factor)
            else:
                _add_in_planes(points, tangent, rate, place, factor)
            entry = _next_stale(points, tangent, entry + (area if alone else area + area), end, rate)
