"""The extremes of moment and shear along piles, found between their nodes.

Every array runs over stations from the head down. A force is `[along the load or across it, station]`.
"""

import math
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import entry, inlined, inner

_COARSE, _FINE = 4, 256  # parts into which the way from a station to the next is divided
_NEAR = 0.98  # of the largest square at the coarse places; only spans that reach it are searched finely
_TIE = 1 - 2e-9  # of squares that differ by round-off alone


class Extremes(NamedTuple):
    """Those of one pile, as `PileState` describes them."""

    peak_moment: float
    peak_moment_at: float
    max_moment: float
    max_moment_at: float
    max_shear: float


def extremes(distance: Array, heads: Array, surfaces: Array, forces: tuple[Array, ...]) -> list[Extremes]:
    """For piles whose stations follow each other, each from one of `heads` to the next. `surfaces` are in m from those.

    `forces` are the moment, its gradient, the shear and the soil's reaction. The moment follows the cubics that have
    that gradient (kN) at the stations. The shear follows the parabolas that bend as the reaction (kN/m) changes. Only
    that change is used, so a line load or the pile's inertia need not be known.
    """
    found = np.empty((len(surfaces), len(Extremes._fields)))
    _find(distance, heads, surfaces, forces, np.empty((len(distance), 2, 4)), found)
    return list(map(Extremes._make, found.tolist()))


@entry
def _find(distance: Array, heads: Array, surfaces: Array, forces: tuple[Array, ...], spans: Array, out: Array) -> None:
    moment, gradient, shear, reaction = forces
    for pile in range(len(surfaces)):
        first, end = heads[pile], heads[pile + 1] - 1
        peak, out[pile, 1] = _first_extreme(distance, moment[0], gradient[0], first, end, surfaces[pile])
        for at in range(first, end):
            length = distance[at + 1] - distance[at]
            for plane in range(2):
                start, stop = moment[plane, at], moment[plane, at + 1]
                upper = length * gradient[plane, at] - (stop - start)
                _set(spans[at, plane], length, start, stop, upper, stop - start - length * gradient[plane, at + 1])
        most, at, share = _largest(spans, first, end)
        out[pile, 0], out[pile, 2] = peak, max(most, abs(peak))
        out[pile, 3] = distance[at] + share * (distance[at + 1] - distance[at])
        for at in range(first, end):
            length = distance[at + 1] - distance[at]
            for plane in range(2):
                bend = length / 2 * (reaction[plane, at + 1] - reaction[plane, at])
                _set(spans[at, plane], length, shear[plane, at], shear[plane, at + 1], bend, bend)
        out[pile, 4] = _largest(spans, first, end)[0]


@inlined
def _set(span: Array, length: float, start: float, end: float, upper: float, lower: float) -> None:
    """Between stations a force is the chord plus t (1 - t) ((1 - t) upper + t lower)."""
    kept = 1.0 if length > 0 else 0.0  # no span lies at a station that comes twice
    span[0], span[1], span[2], span[3] = kept * start, kept * end, kept * upper, kept * lower


@inner
def _search(span: Array, parts: int, enough: float) -> tuple[float, float]:
    """The largest square of the resultant at even places in a span, and its share of the way. It stops at `enough`."""
    most, where = -1.0, 0.0
    for part in range(parts + 1):
        t = part / parts
        square = 0.0
        for plane in range(2):
            start, end, upper, lower = span[plane, 0], span[plane, 1], span[plane, 2], span[plane, 3]
            square += ((1 - t) * start + t * end + t * (1 - t) * ((1 - t) * upper + t * lower)) ** 2
        if square > most:
            most, where = square, t
            if most >= enough:
                break
    return most, where


@inner
def _largest(spans: Array, first: int, end: int) -> tuple[float, int, float]:
    """The largest resultant in these spans, its span, and its share of that. Of a tie, the highest is named."""
    near = most = 0.0
    for at in range(first, end):
        near = max(near, _NEAR * _search(spans[at], np.int64(_COARSE), np.inf)[0])
    for at in range(first, end):
        if _search(spans[at], np.int64(_COARSE), np.inf)[0] > near:
            most = max(most, _search(spans[at], np.int64(_FINE), np.inf)[0])
    for at in range(first, end):
        if _search(spans[at], np.int64(_COARSE), np.inf)[0] > near:
            square, share = _search(spans[at], np.int64(_FINE), _TIE * most)
            if square >= _TIE * most:
                return math.sqrt(most), at, share
    return 0.0, first, 0.0


@inner
def _first_extreme(
    distance: Array, moment: Array, gradient: Array, first: int, last: int, surface: float
) -> tuple[float, float]:
    """The first extreme of moment below `surface` and its distance, on the cubic through the stations either side.

    Where the moment has no extreme, its largest value in the ground.
    """
    while first < last and distance[first] < surface - 1e-9:
        first += 1
    least = 0.0  # round-off, as at a free tip, has no sign
    largest = first
    for at in range(first, last + 1):
        least = max(least, 1e-7 * abs(gradient[at]))
        if abs(moment[at]) > abs(moment[largest]):
            largest = at
    upper = -1
    for at in range(first, last + 1):
        if abs(gradient[at]) > least:
            if upper >= 0 and (gradient[at] > 0) != (gradient[upper] > 0):
                return _between(distance, moment, gradient, upper, at)
            upper = at
    return moment[largest], distance[largest]


@inlined
def _between(distance: Array, moment: Array, gradient: Array, upper: int, lower: int) -> tuple[float, float]:
    """The extreme between two stations at which the gradient has opposite signs, and its distance."""
    length = distance[lower] - distance[upper]
    if not length:  # at a point load
        at = upper if abs(moment[upper]) > abs(moment[lower]) else lower
        return moment[at], distance[at]
    start, end = gradient[upper] * length, gradient[lower] * length
    rise = moment[lower] - moment[upper]
    square = 3 * rise - 2 * start - end
    cube = start + end - 2 * rise
    # The one root between the stations of start + 2 square t + 3 cube t^2, in the form that stays exact as cube -> 0.
    divisor = math.copysign(math.sqrt(max(square**2 - 3 * cube * start, 0.0)), start) - square
    t = min(max(start / divisor, 0.0), 1.0) if divisor else 1.0
    return moment[upper] + t * (start + t * (square + t * cube)), distance[upper] + t * length
