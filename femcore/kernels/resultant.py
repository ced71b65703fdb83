"""A scalar law in the vector form that the solver calls. `inner` is replaced by the law when each is compiled."""

import math
from typing import Any

from femcore.arrays import Array

inner: Any = None


def in_one_plane(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    force[0], tangent[0, 0] = inner(deformation[0], params, state, trial)


def on_resultant(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """The law acts along a unit vector n; across n, a change of deformation only turns the force.

    Without history, n lies along the deformation. With it, n lies along the elastic trial force F + k0 de, as in radial
    return, which makes an elastic-plastic law's yield surface a circle. In one plane both give the scalar law exactly.
    The first seven states are the deformation, n, the scalar deformation and force, and k0, the first tangent.
    """
    if len(state) == 0:
        size = math.sqrt(deformation[0] ** 2 + deformation[1] ** 2)
        along, slope = inner(size, params, state, trial)
        nx, ny, across = 1.0, 0.0, slope
        if size > 0.0:
            nx, ny, across = deformation[0] / size, deformation[1] / size, along / size
    else:
        kept, written, elastic = state[7:], trial[7:], state[6]
        if elastic == 0.0:
            _, elastic = inner(0.0, params, kept, written)
        fx = state[5] * state[2] + elastic * (deformation[0] - state[0])
        fy = state[5] * state[3] + elastic * (deformation[1] - state[1])
        size = math.sqrt(fx * fx + fy * fy)
        if fx * state[2] + fy * state[3] < 0.0:
            size = -size
        scalar = state[4] + (size - state[5]) / elastic if elastic else 0.0
        along, slope = inner(scalar, params, kept, written)
        nx, ny, across = state[2], state[3], slope
        if size != 0.0:
            nx, ny, across = fx / size, fy / size, elastic * along / size
        trial[0], trial[1], trial[2], trial[3] = deformation[0], deformation[1], nx, ny
        trial[4], trial[5], trial[6] = scalar, along, elastic
    # An elastic point must keep the very same tangent as it turns, or the matrix would be redone for round-off.
    if abs(across - slope) <= 1e-9 * abs(slope):
        across = slope
    force[0], force[1] = along * nx, along * ny
    tangent[0, 0] = across + (slope - across) * nx * nx
    tangent[1, 1] = across + (slope - across) * ny * ny
    tangent[0, 1] = tangent[1, 0] = (slope - across) * nx * ny
