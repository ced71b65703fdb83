"""The extremes of moment and shear along piles, found between their nodes.

Every array runs over stations from the head down. A force has two columns: along the load, and across it. The largest
forces are found for many piles at once: their stations follow each other, and `heads` has the first of each pile.
"""

import math
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array

_FINE = np.linspace(0.0, 1.0, 257)  # shares of the way from a station to the next
_FINE_CUBICS = np.array([1 - _FINE, _FINE, _FINE * (1 - _FINE) ** 2, _FINE**2 * (1 - _FINE)])
_COARSE_CUBICS = _FINE_CUBICS[:, ::64].T.copy()


class Extreme(NamedTuple):
    """A moment (kN m) or a shear (kN), and its `distance` (m) from the head."""

    value: float
    distance: float


class Largest(NamedTuple):
    """A pile's largest resultant `moment` (kN m), its distance (m) from the head, and its largest `shear` (kN)."""

    moment: float
    moment_at: float
    shear: float


def largest_forces(
    distance: Array, heads: Array, moment: Array, gradient: Array, shear: Array, reaction: Array
) -> list[Largest]:
    """The moment follows the cubics that have this `gradient` (kN) at the stations.

    The shear follows the parabolas that bend as the soil's `reaction` (kN/m) changes. Only that change is used, so a
    line load or the pile's inertia need not be known.
    """
    length = distance[1:] - distance[:-1]
    # Between stations a force is the chord plus t (1 - t) ((1 - t) upper + t lower).
    terms = np.zeros((4, 2, 2, len(length)))
    start, end, upper, lower = terms  # each [plane, moment or shear, span]
    start[:, 0], start[:, 1] = moment[:-1].T, shear[:-1].T
    end[:, 0], end[:, 1] = moment[1:].T, shear[1:].T
    rise = end[:, 0] - start[:, 0]
    upper[:, 0] = length * gradient[:-1].T - rise
    lower[:, 0] = rise - length * gradient[1:].T
    terms[2:, :, 1] = length / 2 * (reaction[1:] - reaction[:-1]).T
    terms *= length > 0  # no span lies at a station that comes twice, or from one pile to the next
    firsts = np.concatenate([heads, heads + len(length)])
    sizes, spans, shares = _largest(terms.reshape(4, 2, -1), firsts)
    count = len(heads)
    places = distance[spans[:count]] + shares[:count] * length[spans[:count]]
    return list(map(Largest, sizes[:count].tolist(), places.tolist(), sizes[count:].tolist()))


def _largest(terms: Array, firsts: Array) -> tuple[Array, Array, Array]:
    """For the spans from each of `firsts` to the next: the largest resultant, its span, and its share of that span."""
    squares = (_COARSE_CUBICS @ terms.reshape(4, -1)) ** 2
    coarse = (squares[:, : terms.shape[2]] + squares[:, terms.shape[2] :]).max(axis=0)
    owner = firsts.searchsorted(np.arange(len(coarse)), "right") - 1
    near = coarse > 0.98 * np.maximum.reduceat(coarse, firsts)[owner]
    near[firsts] = True  # so that a pile with no force has a span too
    spans = near.nonzero()[0]
    along, across = (terms[:, :, spans].transpose(1, 2, 0) @ _FINE_CUBICS) ** 2
    fine = along + across
    starts = spans.searchsorted(firsts) * len(_FINE)
    most = np.maximum.reduceat(fine.ravel(), starts)
    # Of places that differ by round-off alone, the highest is named.
    ties = (fine >= (1 - 2e-9) * most[owner[spans], None]).ravel().nonzero()[0]
    span, at = np.divmod(ties[ties.searchsorted(starts)], len(_FINE))
    return np.sqrt(most), spans[span], _FINE[at]


def first_extreme(distance: Array, moment: Array, gradient: Array, surface: float) -> Extreme:
    """The first extreme of moment below `surface` and its distance, on the cubic through the nodes either side.

    Where the moment has no extreme, its largest value in the ground.
    """
    first = int(distance.searchsorted(surface - 1e-9))
    distance = distance[first:]
    moment = moment[first:]
    gradient = gradient[first:]
    # Round-off, as at a free tip, has no sign.
    size = abs(gradient)
    signed = (size > 1e-7 * size.max()).nonzero()[0]
    rising = gradient[signed] > 0
    changes = (rising[1:] != rising[:-1]).nonzero()[0]
    if not len(changes):
        at = int(abs(moment).argmax())
        return Extreme(moment.item(at), distance.item(at))
    upper, lower = signed[changes[0] : changes[0] + 2].tolist()
    length = distance.item(lower) - distance.item(upper)
    if not length:  # at a point load
        at = upper if abs(moment[upper]) > abs(moment[lower]) else lower
        return Extreme(moment.item(at), distance.item(at))
    start, end = gradient.item(upper) * length, gradient.item(lower) * length
    rise = moment.item(lower) - moment.item(upper)
    square = 3 * rise - 2 * start - end
    cube = start + end - 2 * rise
    # The one root between the nodes of start + 2 square t + 3 cube t^2, in the form that stays exact as cube -> 0.
    divisor = math.copysign(max(square**2 - 3 * cube * start, 0.0) ** 0.5, start) - square
    t = min(max(start / divisor, 0.0), 1.0) if divisor else 1.0
    return Extreme(moment.item(upper) + t * (start + t * (square + t * cube)), distance.item(upper) + t * length)
