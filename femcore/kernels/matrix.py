"""Keeping the stiffness matrix up to date with the points' tangents.

It is held as a lower triangle M whose diagonal is halved, so that K = M + M'. Each product of two entries of a point's
rows of B then has one place in M, its *slot*, which is found once. Twins (see products.py) share their slots.
"""

from typing import Any

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import allocating, inlined, inner, summing
from femcore.kernels.lanes import close, lane, less, load, times
from femcore.kernels.layout import ALONE, FOUR, INDEX, ONE, Factor, Points, Rows

# A tangent that has changed by less than this share is left as it is in the matrix. Forces are always exact, so this
# changes no answer, and it spares most factorisations once the iterations are close.
STALE = 1e-4

Pair = tuple[Any, Any]


@allocating
def find_slots(strains: Rows, point_row: Array, twinned: Array, start: Array, row: Array) -> tuple[Array, Array]:
    """Where each point's slots begin, and the slots, in the order of `assemble`. `start` and `row` are L's pattern.

    A product with a load's factor goes to a spare slot past the end.
    """
    first_slot = np.empty(len(point_row), INDEX)
    first_slot[0] = 0
    for point in range(len(point_row) - 1):
        entries = np.int64(strains.start[point_row[point + 1]] - strains.start[point_row[point]])
        shares = twinned[point_row[point]] != ALONE
        first_slot[point + 1] = first_slot[point] + (0 if shares else entries * (entries + 1) // 2)
    slots = np.empty(first_slot[-1], INDEX)
    end = 0
    for point in range(len(point_row) - 1):
        if first_slot[point + 1] == first_slot[point]:
            continue
        for one in range(point_row[point], point_row[point + 1]):
            for other in range(point_row[point], one + 1):
                for a in range(strains.start[one], strains.start[one + 1]):
                    for b in range(strains.start[other], min(a + 1, strains.start[other + 1])):
                        i = max(strains.column[a], strains.column[b])
                        at = np.uint64(len(row))
                        if i < len(start) - 1:
                            at = np.uint64(start[min(strains.column[a], strains.column[b])])
                            while row[at] != i:
                                at += ONE
                        slots[end] = at
                        end += 1
    return first_slot, slots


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
def _next_stale(points: Points, tangent: Array, index: np.uint64, end: np.uint64, rate: float) -> np.uint64:
    """The first entry of the tangents from `index` on that is stale, or `end`."""
    initial, assembled = points.initial, points.assembled
    while index + FOUR <= end:
        if not close(less(load(tangent, index), load(initial, index), -rate), load(assembled, index), STALE):
            break
        index += FOUR
    while index < end:
        now = tangent[index] + rate * initial[index]
        if abs(now - assembled[index]) > STALE * abs(now):
            break
        index += ONE
    return index


@inlined
def _take_change(points: Points, tangent: Array, index: np.uint64, mirror: np.uint64, rate: float) -> float:
    """How much an entry of a tangent has changed. It and its `mirror` in the diagonal are noted as assembled."""
    before = points.assembled[index]
    points.assembled[mirror] = tangent[mirror] + rate * points.initial[mirror]
    now = points.assembled[index] = tangent[index] + rate * points.initial[index]
    return now - before


@inlined
def _add_rows(rows: Rows, one: np.uint64, other: np.uint64, change: float, into: Factor, slot: np.uint64) -> np.uint64:
    """Add `change` x the products of two rows of one point. Returns the next slot."""
    matrix, slots = into.matrix, into.slots
    start, value = rows.start, rows.value
    a = np.uint64(start[one])
    while a < start[one + ONE]:
        scaled = change * value[a]
        b = np.uint64(start[other])
        while b < start[other + ONE] and b <= a:
            matrix[slots[slot]] += scaled * value[b] * (0.5 if a == b else 1.0)
            slot += ONE
            b += ONE
        a += ONE
    return slot


@inlined
def _add_twins(ones: Pair, others: Pair, changes: Pair, same: bool, into: Factor, slot: np.uint64) -> np.uint64:
    """As `_add_rows`, where each pair holds the first twin's and the second's. The two rows may be the `same`."""
    matrix, slots = into.matrix, into.slots
    for a in range(4):
        products = less(times(others[0], changes[0] * lane(ones[0], a)), others[1], -changes[1] * lane(ones[1], a))
        for b in range(4):
            if b <= a or not same:
                matrix[slots[slot]] += lane(products, b) * (0.5 if same and a == b else 1.0)
                slot += ONE
    return slot


@summing
def assemble(points: Points, tangent: Array, factor: Factor, stiffening: float) -> None:
    """Add to the matrix the change in each active point's tangent, which gains `stiffening` times its first one."""
    start, value = points.rows.start, points.rows.value
    twinned = points.twinned
    weight = points.weight
    for block in points.blocks:
        size = np.uint64(block.components)
        area = size * size
        rate = block.rate if block.inertia else block.rate + stiffening
        begin = np.uint64(block.tangent)
        end = begin + np.uint64(block.active) * area
        entry = _next_stale(points, tangent, begin, end, rate)
        while entry < end:
            point = (entry - begin) // area
            if point and twinned[np.uint64(block.row) + (point - ONE) * size] != ALONE:
                point -= ONE
            row = np.uint64(block.row) + point * size
            entry = begin + point * area
            has_twin = twinned[row] != ALONE
            factor.dirty[np.uint64(points.first[np.uint64(block.point) + point])] = True
            slot = np.uint64(factor.first_slot[np.uint64(block.point) + point])
            for c in range(size):
                for d in range(c + ONE):
                    index, mirror = entry + c * size + d, entry + d * size + c
                    change = weight[row + c] * _take_change(points, tangent, index, mirror, rate)
                    if not has_twin:
                        slot = _add_rows(points.rows, row + c, row + d, change, factor, slot)
                        continue
                    twins = weight[row + size + c] * _take_change(points, tangent, index + area, mirror + area, rate)
                    ones = load(value, start[row + c]), load(value, start[row + size + c])
                    others = load(value, start[row + d]), load(value, start[row + size + d])
                    if c == d:
                        slot = _add_twins(ones, ones, (change, twins), np.bool_(True), factor, slot)
                    else:
                        slot = _add_twins(ones, others, (change, twins), np.bool_(False), factor, slot)
            entry = _next_stale(points, tangent, entry + (area + area if has_twin else area), end, rate)
