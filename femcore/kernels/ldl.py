"""Sparse L D L' on a pattern analysed once. Only the columns that a change reaches are factorised again.

A *panel* is four columns that hold nothing but their own triangle and four neighbouring rows below it, as those of a
beam's node do when it bends in two planes. Its columns are worked on together, with vector instructions.
"""

from typing import Any

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import allocating, builder, inlined, inner, short_loops, summing
from femcore.kernels.lanes import dot, lane, less, load, store, times
from femcore.kernels.layout import FOUR, INDEX, ONE, SPARE, THREE, TWO, Factor, Rows
from femcore.kernels.matrix import diagonal, find_slots

# From a panel's first entry: where its other columns begin.
_SECOND, _THIRD, _FOURTH = map(np.uint64, (8, 15, 21))


@allocating
def _column_pattern(strains: Rows, point_row: Array, first: Array, count: int, room: int) -> tuple[Array, Array]:
    """The rows of each column of L, fill included. There are none if they need more than `room` entries.

    Point p couples the equations in the `strains` from `point_row[p]` to the next, the least of which is `first[p]`.
    """
    # Linked lists of what each column inherits: points (numbered from `count`) and earlier columns.
    head = np.empty(count + 1, np.int64)
    mark = np.empty(count, np.int64)
    following = np.empty(count + len(first), np.int64)
    for j in range(count):
        head[j] = mark[j] = -1
    head[count] = -1
    for point in range(len(first)):
        following[count + point] = head[first[point]]
        head[first[point]] = count + point
    start = np.empty(count + 1, INDEX)
    row = np.empty(room, INDEX)
    end = 0
    for j in range(count):
        if end + count - j > room:
            return start, row[:0]
        begin = start[j] = end
        row[end] = j
        mark[j] = j
        end += 1
        source = head[j]
        while source >= 0:
            if source >= count:
                point = source - count
                rows = strains.column
                low = strains.start[point_row[point]]
                high = strains.start[point_row[point + 1]]
            else:
                rows = row
                low = start[source]
                high = start[source + 1]
            for at in range(low, high):
                i = np.int64(rows[at])
                if j < i < count and mark[i] != j:
                    mark[i] = j
                    place = end
                    while row[place - 1] > i:
                        row[place] = row[place - 1]
                        place -= 1
                    row[place] = i
                    end += 1
            source = following[source]
        if end > begin + 1:
            parent = row[begin + 1]
            following[j] = head[parent]
            head[parent] = j
    start[count] = end
    return start, row[:end]


@allocating
def _row_pattern(start: Array, row: Array) -> tuple[Array, Array, Array]:
    """For each row of L, where its entries left of the diagonal lie, and in which columns."""
    count = len(start) - 1
    across = np.empty(count + 2, INDEX)
    for i in range(count + 2):
        across[i] = 0
    for j in range(count):
        for at in range(start[j] + 1, start[j + 1]):
            across[row[at] + 2] += 1
    for i in range(count):
        across[i + 2] += across[i + 1]
    entry = np.empty(len(row) - count, INDEX)
    column = np.empty(len(row) - count, INDEX)
    for j in range(count):
        for at in range(start[j] + 1, start[j + 1]):
            place = across[row[at] + 1]
            entry[place] = at
            column[place] = j
            across[row[at] + 1] += 1
    return across[: count + 1], entry, column


@allocating
def _find_panels(start: Array, row: Array, across: Array, entry: Array, column: Array) -> Array:
    """Whether a panel begins at each column. An earlier column that reaches it must end with its four rows."""
    count = len(start) - 1
    begins = np.empty(count, np.bool_)
    for j in range(count):
        fits = j + 8 <= count and start[j + 1] - start[j] == 8
        fits = fits and row[start[j] + 3] == j + 3 and row[start[j] + 7] - row[start[j] + 4] == 3
        if fits:
            for i in range(1, 4):
                fits &= start[j + i + 1] - start[j + i] == 8 - i
                fits &= across[j + i + 1] - across[j + i] == across[j + 1] - across[j] + i
            for link in range(across[j], across[j + 1]):
                fits &= start[column[link] + 1] - entry[link] == 4 and row[entry[link] + 3] == j + 3
        begins[j] = fits
    return begins


@builder
def pattern(strains: Rows, point_row: Array, pair: Array, first: Array, count: int, most: int) -> tuple[Array, ...]:
    """The arrays of a `Factor` before its `matrix`. Its rows are empty if L has well over `most` entries."""
    room = 12 * count + 64
    start, row = _column_pattern(strains, point_row, first, count, room)
    while count and not len(row):
        if room > most:
            return start, row, row, row, row, np.empty(0, np.bool_), np.empty((0, 2), INDEX), row, np.empty(0)
        room *= 4
        start, row = _column_pattern(strains, point_row, first, count, room)
    across, entry, column = _row_pattern(start, row)
    panels = _find_panels(start, row, across, entry, column)
    first_slot, slots, products = find_slots(strains, point_row, pair, start, row)
    return start, row, across, entry, column, panels, first_slot, slots, products


@inlined
def _take_pivot(factor: Factor, j: np.uint64, at: np.uint64, pivot: float) -> float:
    """Stores column j's pivot, and returns its inverse, which takes the diagonal's place `at` in L."""
    factor.pivot[j] = pivot = pivot if abs(pivot) > factor.floor[j] else factor.floor[j]
    inverse = factor.lower[at] = 1.0 / pivot
    return inverse


@inlined
def _eliminate(factor: Factor, j: np.uint64, i: np.uint64, at: np.uint64, top: Any, below: Any) -> tuple[Any, Any]:
    """Stores and returns column i of the panel at j, from what is left of its `top` four rows and those `below`."""
    lower = factor.lower
    inverse = _take_pivot(factor, j + i, at, lane(top, i))
    top, below = times(top, inverse), times(below, inverse)
    for later in range(i + ONE, FOUR):
        lower[at + later - i] = lane(top, later)
    store(lower, at + FOUR - i, below)
    return top, below


@inlined
def _decompose_panel(factor: Factor, j: np.uint64) -> None:
    """The lanes above the diagonal hold nothing of use."""
    matrix = factor.matrix
    at = np.uint64(factor.start[j])
    first = diagonal(factor.start, j)
    second, third, fourth = first + _SECOND + SPARE, first + _THIRD + TWO * SPARE, first + _FOURTH + THREE * SPARE
    top0, below0 = load(matrix, first), load(matrix, first + FOUR)
    top1, below1 = load(matrix, second - ONE), load(matrix, second + THREE)
    top2, below2 = load(matrix, third - TWO), load(matrix, third + TWO)
    top3, below3 = load(matrix, fourth - THREE), load(matrix, fourth + ONE)
    link = np.uint64(factor.across_start[j])
    while link < factor.across_start[j + ONE]:
        earlier = load(factor.lower, factor.across_entry[link])
        scaled = times(earlier, factor.pivot[factor.across_column[link]])
        top0, top1 = less(top0, earlier, lane(scaled, 0)), less(top1, earlier, lane(scaled, 1))
        top2, top3 = less(top2, earlier, lane(scaled, 2)), less(top3, earlier, lane(scaled, 3))
        link += ONE
    top, below = _eliminate(factor, j, np.uint64(0), at, top0, below0)
    top1, below1 = less(top1, top, lane(top0, 1)), less(below1, below, lane(top0, 1))
    top2, below2 = less(top2, top, lane(top0, 2)), less(below2, below, lane(top0, 2))
    top3, below3 = less(top3, top, lane(top0, 3)), less(below3, below, lane(top0, 3))
    top, below = _eliminate(factor, j, ONE, at + _SECOND, top1, below1)
    top2, below2 = less(top2, top, lane(top1, 2)), less(below2, below, lane(top1, 2))
    top3, below3 = less(top3, top, lane(top1, 3)), less(below3, below, lane(top1, 3))
    top, below = _eliminate(factor, j, TWO, at + _THIRD, top2, below2)
    top3, below3 = less(top3, top, lane(top2, 3)), less(below3, below, lane(top2, 3))
    _eliminate(factor, j, THREE, at + _FOURTH, top3, below3)


@inlined
def _decompose_column(factor: Factor, j: np.uint64) -> None:
    start, row, lower, pivot, work = factor.start, factor.row, factor.lower, factor.pivot, factor.work
    across, columns, entries = factor.across_start, factor.across_column, factor.across_entry
    matrix = factor.matrix
    begin, end = np.uint64(start[j]), np.uint64(start[j + ONE])
    shift = diagonal(start, j) - begin
    for at in range(begin, end):
        work[row[at]] = matrix[at + shift]
    for link in range(across[j], across[j + ONE]):
        k = columns[link]
        entry = entries[link]
        scaled = lower[entry] * pivot[k]
        for at in range(entry, start[k + ONE]):
            work[row[at]] -= lower[at] * scaled
    inverse = _take_pivot(factor, j, begin, work[j])
    for at in range(begin + ONE, end):
        lower[at] = work[row[at]] * inverse


@summing
def decompose(factor: Factor, first: int) -> int:
    """Factorise the dirty columns from `first` on; returns the first with a negative pivot, or their number."""
    short_loops()
    start, pivot, dirty, panel = factor.start, factor.pivot, factor.dirty, factor.panel
    j, count = np.uint64(first), np.uint64(len(pivot))
    while j < count:
        changed = dirty[j]
        if panel[j]:
            changed |= dirty[j + ONE] | dirty[j + TWO] | dirty[j + THREE]
            if changed:
                dirty[j] = dirty[j + ONE] = dirty[j + TWO] = False
                _decompose_panel(factor, j)
            j += THREE
        elif changed:
            _decompose_column(factor, j)
        if changed:
            dirty[j] = False
            if start[j + ONE] > start[j] + ONE:
                dirty[factor.row[start[j] + ONE]] = True
        j += ONE
    return _first_negative(pivot, first)


@inner
def _first_negative(pivot: Array, first: int) -> int:
    negative = len(pivot)
    for j in range(np.uint64(first), np.uint64(len(pivot))):
        negative = min(negative, np.int64(j) if pivot[j] < 0.0 else len(pivot))  # type: ignore[assignment]
    return negative


@inlined
def _carried(pivot: Array, floor: Array, j: np.uint64, force: float, negligible: float) -> float:
    """The force that equation j passes on. A loose freedom stays still unless a force acts on it."""
    return 0.0 if pivot[j] == floor[j] and abs(force) <= negligible else force


@summing
def sweep_forward(factor: Factor, vector: Array, first: int, negligible: float) -> None:
    """vector <- (L D)^-1 vector from `first` on."""
    short_loops()
    start, row, lower, panel = factor.start, factor.row, factor.lower, factor.panel
    pivot, floor = factor.pivot, factor.floor
    j, count = np.uint64(first), np.uint64(len(pivot))
    while j < count:
        at = np.uint64(start[j])
        a = _carried(pivot, floor, j, vector[j], negligible)
        vector[j] = a * lower[at]
        if panel[j]:
            second, third, fourth = at + _SECOND, at + _THIRD, at + _FOURTH
            b = _carried(pivot, floor, j + ONE, vector[j + ONE] - lower[at + ONE] * a, negligible)
            c = vector[j + TWO] - lower[at + TWO] * a - lower[second + ONE] * b
            c = _carried(pivot, floor, j + TWO, c, negligible)
            d = vector[j + THREE] - lower[at + THREE] * a - lower[second + TWO] * b - lower[third + ONE] * c
            d = _carried(pivot, floor, j + THREE, d, negligible)
            vector[j + ONE], vector[j + TWO], vector[j + THREE] = b * lower[second], c * lower[third], d * lower[fourth]
            below = less(less(load(vector, row[at + FOUR]), load(lower, at + FOUR), a), load(lower, second + THREE), b)
            below = less(less(below, load(lower, third + TWO), c), load(lower, fourth + ONE), d)
            store(vector, row[at + FOUR], below)
            j += FOUR
            continue
        j += ONE
        at += ONE
        end = start[j]
        while at < end:
            vector[row[at]] -= lower[at] * a
            at += ONE


@summing
def sweep_back(factor: Factor, vector: Array, first: int, unloaded: int, end: int) -> None:
    """vector <- L'^-1 vector for equations `first` to `end`, taking the entries before `unloaded` as zero."""
    short_loops()
    start, row, lower, panel = factor.start, factor.row, factor.lower, factor.panel
    for i in range(np.uint64(first), np.uint64(min(unloaded, end))):
        vector[i] = 0.0
    j, least = np.uint64(end), np.uint64(first)
    while j > least:
        if j >= least + FOUR and panel[j - FOUR]:
            j -= FOUR
            at = np.uint64(start[j])
            second, third, fourth = at + _SECOND, at + _THIRD, at + _FOURTH
            below = load(vector, row[at + FOUR])
            d = vector[j + THREE] - dot(load(lower, fourth + ONE), below)
            c = vector[j + TWO] - dot(load(lower, third + TWO), below) - lower[third + ONE] * d
            b = vector[j + ONE] - dot(load(lower, second + THREE), below) - lower[second + TWO] * d
            b -= lower[second + ONE] * c
            a = vector[j] - dot(load(lower, at + FOUR), below) - lower[at + THREE] * d - lower[at + TWO] * c
            a -= lower[at + ONE] * b
            vector[j], vector[j + ONE], vector[j + TWO], vector[j + THREE] = a, b, c, d
            continue
        at = np.uint64(start[j]) - ONE
        j -= ONE
        total = vector[j]
        diagonal = np.uint64(start[j])
        # The entry that was found last comes last, so that the others need not wait for it.
        while at > diagonal + ONE:
            total -= lower[at] * vector[row[at]]
            total -= lower[at - ONE] * vector[row[at - ONE]]
            at -= TWO
        if at > diagonal:
            total -= lower[at] * vector[row[at]]
        vector[j] = total
