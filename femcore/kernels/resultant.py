"""A scalar law in the vector form that the solver calls. `inner` is replaced by the law when each is compiled."""

import math
from typing import Any

from femcore.arrays import Array

inner: Any = None
# In two planes, a law with history keeps these before its own states: the deformation, the unit vector n, the scalar
# deformation and force along n, and the first tangent k0.
X, Y, NX, NY, SCALAR, FORCE, ELASTIC, OWN = range(8)


def in_one_plane(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    force[0], tangent[0, 0] = inner(deformation[0], params, state, trial)


def on_resultant(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """The law acts along a unit vector n; across n, a change of deformation only turns the force.

    Without history, n lies along the deformation. With it, n lies along the elastic trial force F + k0 de, as in radial
    return, which makes an elastic-plastic law's yield surface a circle. In one plane both give the scalar law exactly.
    """
    if len(state) == 0:
        size = math.sqrt(deformation[0] ** 2 + deformation[1] ** 2)
        along, slope = inner(size, params, state, trial)
        nx = 1.0
        ny = 0.0
        across = slope
        if size > 0.0:
            nx = deformation[0] / size
            ny = deformation[1] / size
            across = along / size
    else:
        kept = state[OWN:]
        written = trial[OWN:]
        elastic = state[ELASTIC]
        if elastic == 0.0:
            _, elastic = inner(0.0, params, kept, written)
        fx = state[FORCE] * state[NX] + elastic * (deformation[0] - state[X])
        fy = state[FORCE] * state[NY] + elastic * (deformation[1] - state[Y])
        size = math.sqrt(fx * fx + fy * fy)
        if fx * state[NX] + fy * state[NY] < 0.0:
            size = -size
        scalar = state[SCALAR] + (size - state[FORCE]) / elastic if elastic else 0.0
        along, slope = inner(scalar, params, kept, written)
        nx = state[NX]
        ny = state[NY]
        across = slope
        if size != 0.0:
            nx = fx / size
            ny = fy / size
            across = elastic * along / size
        trial[X], trial[Y], trial[NX], trial[NY] = deformation[0], deformation[1], nx, ny
        trial[SCALAR], trial[FORCE], trial[ELASTIC] = scalar, along, elastic
    # An elastic point must keep the very same tangent as it turns, or the matrix would be redone for round-off.
    if abs(across - slope) <= 1e-9 * abs(slope):
        across = slope
    force[0], force[1] = along * nx, along * ny
    tangent[0, 0] = across + (slope - across) * nx * nx
    tangent[1, 1] = across + (slope - across) * ny * ny
    tangent[0, 1] = tangent[1, 0] = (slope - across) * nx * ny
