"""Products with the sparse matrix B and its transpose, which take a quarter of a solve.

A beam's rows read a pair of neighbouring columns at each node, and its two Gauss points read the same two pairs. Such
*twins* are taken together, with vector instructions. For each row of the first twin `Points.pair` holds the first pair,
and for the same row of the second twin the other.
"""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import inlined, inner, short_loops, summing
from femcore.kernels.lanes import add_pairs, dots, less, load, load_pairs, times
from femcore.kernels.layout import ALONE, FOUR, ONE, TWO, Points, Rows


@summing
def multiply(rows: Rows, first: int, end: int, x: Array, result: Array) -> None:
    """result = rows x, for rows `first` to `end`."""
    short_loops()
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


@inlined
def _deform(points: Points, row: np.uint64, end: np.uint64, size: np.uint64, x: Array, result: Array) -> None:
    start, column, value = points.rows.start, points.rows.column, points.rows.value
    pair = points.pair
    at = np.uint64(start[row])
    while row < end:
        if pair[row] != ALONE:
            for own in range(row, row + size):
                moved = load_pairs(x, pair[own], pair[own + size])
                result[own], result[own + size] = dots(moved, load(value, at), load(value, at + FOUR * size))
                at += FOUR
            at += FOUR * size
            row += size + size
            continue
        total = 0.0
        while at < start[row + ONE]:
            total += value[at] * x[column[at]]
            at += ONE
        result[row] = total
        row += ONE


@summing
def deform(points: Points, index: int, first: int, end: int, x: Array, result: Array) -> None:
    """result = B x, for points `first` to `end` of a block."""
    block = points.blocks[index]
    size = np.uint64(block.components)
    row, stop = np.uint64(block.row + first * block.components), np.uint64(block.row + end * block.components)
    if size == TWO:
        _deform(points, row, stop, TWO, x, result)
    else:
        _deform(points, row, stop, ONE, x, result)


@inlined
def _subtract(points: Points, row: np.uint64, end: np.uint64, size: np.uint64, forces: Array, residual: Array) -> float:
    start, column, value = points.rows.start, points.rows.column, points.rows.value
    pair = points.pair
    weight = points.weight
    largest = 0.0
    at = np.uint64(start[row])
    while row < end:
        if pair[row] != ALONE:
            for own in range(row, row + size):
                force, twins = forces[own] * weight[own], forces[own + size] * weight[own + size]
                largest = max(largest, max(abs(force), abs(twins)))
                pushed = less(times(load(value, at), -force), load(value, at + FOUR * size), twins)
                add_pairs(residual, pair[own], pair[own + size], pushed)
                at += FOUR
            at += FOUR * size
            row += size + size
            continue
        force = forces[row] * weight[row]
        largest = max(largest, abs(force))
        while at < start[row + ONE]:
            residual[column[at]] -= value[at] * force
            at += ONE
        row += ONE
    return largest


@summing
def subtract_forces(points: Points, index: int, end: int, forces: Array, residual: Array) -> float:
    """residual -= B' W force for the points of a block up to `end`; returns the largest weighted force."""
    block = points.blocks[index]
    size = np.uint64(block.components)
    row, stop = np.uint64(block.row), np.uint64(block.row + end * block.components)
    if size == TWO:
        return _subtract(points, row, stop, TWO, forces, residual)
    return _subtract(points, row, stop, ONE, forces, residual)
