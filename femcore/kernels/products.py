"""Products with the sparse matrix B and its transpose, which take a quarter of a solve.

A beam's rows have four entries, and its two Gauss points the same four columns. Such *twins* are taken together.
"""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import inner, short_loops, summing
from femcore.kernels.layout import ALONE, FOUR, LAST_TWIN, ONE, THREE, TWO, Points, Rows


@summing
def multiply(rows: Rows, first: int, end: int, x: Array, result: Array) -> None:
    """result = rows x, for rows `first` to `end`."""
    start, column, value = rows.start, rows.column, rows.value
    for row in range(np.uint64(first), np.uint64(end)):
        total = 0.0
        at = np.uint64(start[row])
        while at < start[row + ONE]:
            total += value[at] * x[column[at]]
            at += ONE
        result[row] = total


@inner
def add_row(rows: Rows, row: int, scale: float, result: Array) -> None:
    at = np.uint64(rows.start[row])
    while at < rows.start[row + 1]:
        result[rows.column[at]] += scale * rows.value[at]
        at += ONE


@summing
def deform(points: Points, index: int, first: int, end: int, x: Array, result: Array) -> None:
    """result = B x, for points `first` to `end` of a block."""
    short_loops()
    block = points.blocks[index]
    start = points.rows.start
    column = points.rows.column
    value = points.rows.value
    size = np.uint64(block.components)
    twinned = points.twinned
    row, stop = np.uint64(block.row + first * block.components), np.uint64(block.row + end * block.components)
    while row < stop:
        at = np.uint64(start[row])
        if twinned[row] != ALONE:
            a, b, c, d = x[column[at]], x[column[at + ONE]], x[column[at + TWO]], x[column[at + THREE]]
            result[row] = value[at] * a + value[at + ONE] * b + value[at + TWO] * c + value[at + THREE] * d
            at += FOUR * size
            result[row + size] = value[at] * a + value[at + ONE] * b + value[at + TWO] * c + value[at + THREE] * d
            row += size + ONE if size == ONE or twinned[row] == LAST_TWIN else ONE
        else:
            total = 0.0
            while at < start[row + ONE]:
                total += value[at] * x[column[at]]
                at += ONE
            result[row] = total
            row += ONE


@summing
def subtract_forces(points: Points, index: int, end: int, forces: Array, residual: Array) -> float:
    """residual -= B' W force for the points of a block up to `end`; returns the largest weighted force."""
    block = points.blocks[index]
    start = points.rows.start
    column = points.rows.column
    value = points.rows.value
    size = np.uint64(block.components)
    twinned = points.twinned
    weight = points.weight
    largest = 0.0
    row, stop = np.uint64(block.row), np.uint64(block.row + end * block.components)
    while row < stop:
        at = np.uint64(start[row])
        force = forces[row] * weight[row]
        if twinned[row] != ALONE:
            twin = at + FOUR * size
            other = forces[row + size] * weight[row + size]
            largest = max(largest, max(abs(force), abs(other)))
            for i in (np.uint64(0), ONE, TWO, THREE):
                residual[column[at + i]] -= value[at + i] * force + value[twin + i] * other
            row += size + ONE if size == ONE or twinned[row] == LAST_TWIN else ONE
        else:
            largest = max(largest, abs(force))
            while at < start[row + ONE]:
                residual[column[at]] -= value[at] * force
                at += ONE
            row += ONE
    return largest
