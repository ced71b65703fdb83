"""The cubic that describes a straight member's deflection, and the points of a block along such members."""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import builder, entry, inlined


@inlined
def _cubic(h: float, t: float, derivative: int, shape: Array) -> float:
    """Fill the zeros of `shape[plane, freedom]` at `t`, from 0 to 1 along a length `h`. Returns a sum of its sizes.

    Plane 0 deflects along axis 0 and turns about axis 1; plane 1 deflects along axis 1 and turns against axis 0.
    """
    if derivative == 0:
        far = t * t * (3 - 2 * t)
        near_slope = h * t * (1 - t) ** 2
        far_slope = h * t * t * (t - 1)
    elif derivative == 1:
        far = 6 * t * (1 - t) / h
        near_slope = (1 - t) * (1 - 3 * t)
        far_slope = t * (3 * t - 2)
    else:
        far = (6 - 12 * t) / (h * h)
        near_slope = (6 * t - 4) / h
        far_slope = (6 * t - 2) / h
    shape[0, 0] = shape[1, 1] = 1 - far if derivative == 0 else -far
    shape[0, 6] = shape[1, 7] = far
    shape[0, 4], shape[0, 10], shape[1, 3], shape[1, 9] = near_slope, far_slope, -near_slope, -far_slope
    return abs(far) + abs(near_slope) + abs(far_slope)


@builder
def hermite(length: Array, xi: Array, derivative: int) -> Array:
    """`[member, station, plane, freedom]` of the deflection, slope or curvature at `xi`: one row, or one a member."""
    shape = np.zeros((len(length), xi.shape[1], 2, 12))
    for member in range(len(length)):
        for station in range(xi.shape[1]):
            _cubic(length[member], xi[member if len(xi) > 1 else 0, station], derivative, shape[member, station])
    return shape


@entry
def lay_points(
    members: tuple[Array, ...], parts: tuple[Array, ...], stations: Array, derivative: int, into: tuple[Array, ...]
) -> bool:
    """A point at each station of each part, as a `Block` has them. False if a value is not finite.

    `members` holds their nodes, axes and lengths. `parts` holds each part's member, where it starts and ends (0 to 1;
    one value may serve all), and how many alike each member stands for. `into` gets each point's nodes, axes, shape
    (zero so far), weight and member.
    """
    pairs, frames, length = members
    chosen, starts, ends, counts = parts
    nodes, axes, shape, weight, owner = into
    point = 0
    total = 0.0
    for part in range(len(chosen)):
        member = chosen[part]
        start = starts[part if len(starts) > 1 else 0]
        span = ends[part if len(ends) > 1 else 0] - start
        share = length[member] * span / len(stations) * counts[member]
        for station in stations:
            size = abs(share) + _cubic(length[member], start + span * station, derivative, shape[point])
            nodes[point, 0], nodes[point, 1] = pairs[member, 0], pairs[member, 1]
            weight[point] = share
            owner[point] = member
            for i in range(3):
                size += abs(frames[member, i, 0]) + abs(frames[member, i, 1]) + abs(frames[member, i, 2])
                for j in range(3):
                    axes[point, i, j] = frames[member, i, j]
            point = point + 1
            total = total + size
    return total < np.inf
