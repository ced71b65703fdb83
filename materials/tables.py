"""A law given by the corners of its curve."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from femcore import vector_law
from femcore.arrays import Array
from materials.plastic import ON_LIMIT


def _first_corner(params: Array) -> Array:
    return params[:, 2] if params.shape[1] > 1 else np.full(len(params), np.inf)


@vector_law(states=lambda params: params // 2, linear_range=_first_corner)
def multilinear(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """Straight pieces, the same in both senses, which unload kinematically (Masing). See `multilinear_params`.

    A linear spring lies beside one elastic-plastic slider for each corner: force = k e + sum of ki (e - slip i),
    with |e - slip i| <= ei. In two planes that bound is a circle. Parameters: (k, k1, e1, k2, e2, ...).
    State: the slips.
    """
    if len(deformation) == 1:
        total = params[0] * deformation[0]
        slope = params[0]
        for i in range(len(state)):
            stiffness = params[2 * i + 1]
            bound = params[2 * i + 2]
            stretch = deformation[0] - state[i]
            if abs(stretch) > bound * ON_LIMIT:
                stretch = math.copysign(bound, stretch)
                trial[i] = deformation[0] - stretch
            else:
                trial[i] = state[i]
                slope += stiffness
            total += stiffness * stretch
        force[0], tangent[0, 0] = total, slope
        return
    fx, fy, kxx, kyy, kxy = params[0] * deformation[0], params[0] * deformation[1], params[0], params[0], 0.0
    for i in range(len(state) // 2):
        stiffness = params[2 * i + 1]
        bound = params[2 * i + 2]
        sx, sy = deformation[0] - state[2 * i], deformation[1] - state[2 * i + 1]
        square = sx * sx + sy * sy
        if square > (bound * ON_LIMIT) ** 2:
            inverse = 1.0 / square  # so that the root and the division need not wait for each other
            shrink = bound * inverse * math.sqrt(square)
            across = stiffness * inverse * shrink
            kxx, kyy, kxy = kxx + across * (sy * sy), kyy + across * (sx * sx), kxy - across * (sx * sy)
            sx, sy = sx * shrink, sy * shrink
            trial[2 * i], trial[2 * i + 1] = deformation[0] - sx, deformation[1] - sy
        else:
            kxx, kyy = kxx + stiffness, kyy + stiffness
            trial[2 * i], trial[2 * i + 1] = state[2 * i], state[2 * i + 1]
        fx, fy = fx + stiffness * sx, fy + stiffness * sy
    force[0], force[1], tangent[0, 0], tangent[1, 1], tangent[0, 1], tangent[1, 0] = fx, fy, kxx, kyy, kxy, kxy


def multilinear_params(*tables: tuple[Sequence[float], Sequence[float]]) -> Array:
    """One row of parameters for each table of corners `(deformations, forces)`, given without the origin.

    The last slope goes on; if it falls, it stops at zero force.

    Args:
        *tables: Each is `(deformations, forces)`, in the law's own units, such as 1/m and kN m.
    """
    rows = []
    for deformations, forces in tables:
        xs, ys = [0.0, *deformations], [0.0, *forces]
        if len(xs) != len(ys) or len(xs) < 2 or not all(a < b for a, b in pairwise(xs)):
            raise ValueError("a table needs as many forces as deformations, and deformations that rise from zero")
        slopes = [(ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]) for i in range(len(xs) - 1)]
        if slopes[-1] < 0.0:
            xs[-1] -= ys[-1] / slopes[-1]
            slopes.append(0.0)
        rows.append([slopes[-1]])
        for i in range(len(slopes) - 1):
            rows[-1] += [slopes[i] - slopes[i + 1], xs[i + 1]]
    width = max(map(len, rows))
    return np.array([row + [0.0, math.inf] * ((width - len(row)) // 2) for row in rows])
