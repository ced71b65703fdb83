"""The extremes of moment and shear along a pile, found between its nodes.

Every array runs over the pile's stations from its head down. A force has two columns: along the load, and across it.
"""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Array

_COARSE, _FINE = np.linspace(0.0, 1.0, 5), np.linspace(0.0, 1.0, 257)  # shares of the way from a station to the next


class Extreme(NamedTuple):
    """A moment (kN m) or a shear (kN), and its `distance` (m) from the head."""

    value: float
    distance: float


def largest_moment(distance: Array, moment: Array, gradient: Array) -> Extreme:
    """The largest resultant moment, on the cubics that have this `gradient` (kN) at the stations."""
    length = np.diff(distance)[:, None]
    rise = np.diff(moment, axis=0)
    return _largest(distance, moment, length * gradient[:-1] - rise, rise - length * gradient[1:])


def largest_shear(distance: Array, shear: Array, reaction: Array) -> float:
    """The largest resultant shear (kN), on the parabolas that bend as the soil's `reaction` (kN/m) changes.

    Only that change is used, so a line load or the pile's inertia need not be known.
    """
    bow = np.diff(distance)[:, None] * np.diff(reaction, axis=0) / 2
    return _largest(distance, shear, bow, bow).value


def _largest(distance: Array, values: Array, upper: Array, lower: Array) -> Extreme:
    """The largest resultant of the chord between stations plus t (1 - t) ((1 - t) `upper` + t `lower`)."""
    terms = np.stack([values[:-1], values[1:], upper, lower], axis=2)
    terms[np.diff(distance) == 0, :, 2:] = 0.0  # at a station that comes twice, a force may jump

    def sizes(spans: Array | slice, t: Array) -> Array:
        return np.linalg.norm(terms[spans] @ [1 - t, t, t * (1 - t) ** 2, t * t * (1 - t)], axis=1)

    coarse = sizes(slice(None), _COARSE).max(axis=1)
    spans = np.flatnonzero(coarse >= 0.99 * coarse.max())
    fine = sizes(spans, _FINE)
    # Of places that differ by round-off alone, the highest is named.
    span, at = divmod(int(np.argmax(fine >= (1 - 1e-9) * fine.max())), len(_FINE))
    top, foot = distance[spans[span] : spans[span] + 2]
    return Extreme(float(fine.max()), float(top + _FINE[at] * (foot - top)))


def first_extreme(distance: Array, moment: Array, gradient: Array, surface: float) -> Extreme:
    """The first extreme of moment below `surface` and its distance, on the cubic through the nodes either side.

    Where the moment has no extreme, its largest value in the ground.
    """
    first = int(distance.searchsorted(surface - 1e-9))
    distance = distance[first:]
    moment = moment[first:]
    gradient = gradient[first:]
    # Round-off, as at a free tip, has no sign.
    signed = (abs(gradient) > 1e-7 * abs(gradient).max()).nonzero()[0]
    changes = (np.diff(np.sign(gradient[signed])) != 0).nonzero()[0]
    if not len(changes):
        at = int(abs(moment).argmax())
        return Extreme(float(moment[at]), float(distance[at]))
    upper, lower = signed[changes[0] : changes[0] + 2]
    length = distance[lower] - distance[upper]
    if not length:  # at a point load
        at = upper if abs(moment[upper]) > abs(moment[lower]) else lower
        return Extreme(float(moment[at]), float(distance[at]))
    start, end = gradient[upper] * length, gradient[lower] * length
    rise = moment[lower] - moment[upper]
    square = 3 * rise - 2 * start - end
    cube = start + end - 2 * rise
    # The one root between the nodes of start + 2 square t + 3 cube t^2, in the form that stays exact as cube -> 0.
    t = min(max(start / (np.sign(start) * max(square**2 - 3 * cube * start, 0.0) ** 0.5 - square), 0.0), 1.0)
    value = moment[upper] + t * (start + t * (square + t * cube))
    return Extreme(float(value), float(distance[upper] + t * length))
