"""Sparse L D L' on a pattern analysed once. Only the columns that a change reaches are factorised again."""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import allocating, builder, inlined, inner, short_loops, summing
from femcore.kernels.layout import FOUR, INDEX, ONE, TWO, Factor, Points, Rows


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


@builder
def pattern(strains: Rows, point_row: Array, first: Array, count: int, most: int) -> tuple[Array, ...]:
    """The first five arrays of a `Factor`. Its rows are empty if L has well over `most` entries."""
    room = 12 * count + 64
    start, row = _column_pattern(strains, point_row, first, count, room)
    while count and not len(row):
        if room > most:
            return start, row, row, row, row
        room *= 4
        start, row = _column_pattern(strains, point_row, first, count, room)
    across, entry, column = _row_pattern(start, row)
    return start, row, across, entry, column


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
def _next_change(tangent: Array, assembled: Array, index: np.uint64, end: np.uint64) -> np.uint64:
    """The first entry from `index` on that differs, or `end`. Few do."""
    while index + FOUR <= end:
        same = True
        for i in range(FOUR):
            same &= tangent[index + i] == assembled[index + i]
        if not same:
            break
        index += FOUR
    while index < end and tangent[index] == assembled[index]:
        index += ONE
    return index


@inner
def assemble(points: Points, tangent: Array, factor: Factor, stiffening: float) -> None:
    """Add to the matrix the change in each active point's tangent, which gains `stiffening` times its first one."""
    short_loops()
    start, column, value = points.rows.start, points.rows.column, points.rows.value
    initial = points.initial
    assembled = points.assembled
    count = len(factor.pivot)
    matrix, rows = factor.matrix, factor.row
    for block in points.blocks:
        size = block.components
        rate = block.rate if block.inertia else block.rate + stiffening
        following = np.uint64(block.tangent)
        end = np.uint64(block.tangent + block.active * size * size)
        while True:
            index = following if rate else _next_change(tangent, assembled, following, end)
            if index >= end:
                break
            following = index + ONE
            now = tangent[index] + rate * initial[index] if rate else tangent[index]
            if now == assembled[index]:
                continue
            change = now - assembled[index]
            assembled[index] = now
            row = other = block.row + np.int64(index) - block.tangent
            if size > 1:
                place = row - block.row
                row = block.row + place // size
                other = block.row + place // (size * size) * size + place % size
            change *= points.weight[row]
            for b in range(start[other], start[other + 1]):
                j = column[b]
                if j >= count:
                    break
                factor.dirty[j] = True
                scaled = change * value[b]
                at = np.uint64(factor.start[j])
                for a in range(start[row], start[row + 1]):
                    if j <= column[a] < count:
                        while rows[at] != column[a]:
                            at += ONE
                        matrix[at] += scaled * value[a]


@summing
def decompose(factor: Factor, first: int) -> int:
    """Factorise the dirty columns from `first` on; returns the first with a negative pivot, or their number."""
    short_loops()
    start, row, lower, pivot, work = factor.start, factor.row, factor.lower, factor.pivot, factor.work
    across, columns, entries = factor.across_start, factor.across_column, factor.across_entry
    matrix, floor, dirty = factor.matrix, factor.floor, factor.dirty
    negative = len(pivot)
    for j in range(np.uint64(first), np.uint64(len(pivot))):
        if dirty[j]:
            dirty[j] = False
            begin, end = start[j], start[j + ONE]
            for at in range(begin, end):
                work[row[at]] = matrix[at]
            for link in range(across[j], across[j + ONE]):
                k = columns[link]
                entry = entries[link]
                scaled = lower[entry] * pivot[k]
                for at in range(entry, start[k + ONE]):
                    work[row[at]] -= lower[at] * scaled
            pivot[j] = work[j] if abs(work[j]) > floor[j] else floor[j]
            # The diagonal's place holds 1/D.
            inverse = lower[begin] = 1.0 / pivot[j]
            for at in range(begin + ONE, end):
                lower[at] = work[row[at]] * inverse
            if end > begin + ONE:
                dirty[row[begin + ONE]] = True
        if pivot[j] < 0.0:
            negative = min(negative, np.int64(j))  # type: ignore[assignment]
    return negative


@summing
def sweep_forward(factor: Factor, vector: Array, first: int, negligible: float) -> None:
    """vector <- (L D)^-1 vector from `first` on. A loose freedom stays still unless a force acts on it."""
    short_loops()
    start, row, lower, pivot, floor = factor.start, factor.row, factor.lower, factor.pivot, factor.floor
    for j in range(np.uint64(first), np.uint64(len(pivot))):
        force = vector[j]
        begin = start[j]
        if pivot[j] == floor[j] and abs(force) <= negligible:
            force = 0.0
        vector[j] = force * lower[begin]
        at = begin + ONE
        end = start[j + ONE]
        while at < end:
            vector[row[at]] -= lower[at] * force
            at += ONE


@summing
def sweep_back(factor: Factor, vector: Array, first: int, unloaded: int, end: int) -> None:
    """vector <- L'^-1 vector for equations `first` to `end`, taking the entries before `unloaded` as zero."""
    short_loops()
    start, row, lower = factor.start, factor.row, factor.lower
    stop = np.uint64(start[end])
    for signed in range(end - 1, first - 1, -1):
        j = np.uint64(signed)
        total = vector[j] if signed >= unloaded else 0.0
        diagonal = np.uint64(start[j])
        at = stop - ONE
        # The entry that was found last comes last, so that the others need not wait for it.
        while at > diagonal + ONE:
            total -= lower[at] * vector[row[at]]
            total -= lower[at - ONE] * vector[row[at - ONE]]
            at -= TWO
        if at > diagonal:
            total -= lower[at] * vector[row[at]]
        vector[j] = total
        stop = diagonal
