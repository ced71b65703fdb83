"""The cubic that describes a straight member's deflection."""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import builder


@builder
def hermite(length: Array, xi: Array, derivative: int) -> Array:
    """`[member, station, plane, freedom]` of the deflection, slope or curvature at `xi`: one row, or one a member.

    Plane 0 deflects along axis 0 and turns about axis 1; plane 1 deflects along axis 1 and turns against axis 0.
    """
    shape = np.zeros((len(length), xi.shape[1], 2, 12))
    for member in range(len(length)):
        h = length[member]
        for station in range(xi.shape[1]):
            t = xi[member if len(xi) > 1 else 0, station]
            if derivative == 0:
                far, near_slope, far_slope = t * t * (3 - 2 * t), h * t * (1 - t) ** 2, h * t * t * (t - 1)
            elif derivative == 1:
                far, near_slope, far_slope = 6 * t * (1 - t) / h, (1 - t) * (1 - 3 * t), t * (3 * t - 2)
            else:
                far, near_slope, far_slope = (6 - 12 * t) / (h * h), (6 * t - 4) / h, (6 * t - 2) / h
            one, other = shape[member, station, 0], shape[member, station, 1]
            one[0] = other[1] = 1 - far if derivative == 0 else -far
            one[6] = other[7] = far
            one[4], one[10], other[3], other[9] = near_slope, far_slope, -near_slope, -far_slope
    return shape
