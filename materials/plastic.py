"""Elastic, perfectly plastic laws."""

import math

import numpy as np

from femcore import law, vector_law
from femcore.arrays import Array

# A point left exactly on its limit must count as elastic, whatever the round-off, so that it can unload.
ON_LIMIT = 1.0 + 1e-10


def _elastic_range(params: Array) -> Array:
    limit = np.minimum(params[:, 1], params[:, -1])
    return np.divide(limit, params[:, 0], out=np.full(len(params), np.inf), where=params[:, 0] > 0)


@law(params=("k", "positive_limit", "negative_limit"), states=1, linear_range=_elastic_range)
def elastic_plastic(deformation: float, params: Array, state: Array, trial: Array) -> tuple[float, float]:
    """force = k (deformation - plastic), kept between two limits; it unloads with slope k.

    Parameters: (k, positive limit, negative limit), the limits as sizes, which may be infinite.
    State: the plastic deformation.
    """
    stiffness = params[0]
    force = stiffness * (deformation - state[0])
    if force > params[1] * ON_LIMIT:
        force = params[1]
    elif force < -params[2] * ON_LIMIT:
        force = -params[2]
    else:
        trial[0] = state[0]
        return force, stiffness
    trial[0] = deformation - force / stiffness
    return force, 0.0


@vector_law(params=("k", "limit"), states=1, linear_range=_elastic_range)
def plastic_soil(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """`elastic_plastic` with one limit, which in two planes is a circle. It needs no state but the plastic movement."""
    planes = len(deformation)
    stiffness = params[0]
    slip_x, slip_y = state[0], state[planes - 1]
    x = deformation[0] - slip_x
    y = deformation[1] - slip_y if planes > 1 else 0.0
    square = x * x + y * y
    secant = kxx = kyy = stiffness
    kxy = 0.0
    if stiffness * stiffness * square > (params[1] * ON_LIMIT) ** 2 + 1e-200:  # so that the inverse is finite
        inverse = 1.0 / square
        secant = params[1] * inverse * math.sqrt(square)
        kxx, kyy, kxy = secant * (inverse * y * y), secant * (inverse * x * x), -secant * (inverse * x * y)
        slipped = 1.0 - secant * (1.0 / stiffness)
        slip_x, slip_y = slip_x + slipped * x, slip_y + slipped * y
    force[0], tangent[0, 0], trial[0] = secant * x, kxx, slip_x
    if planes > 1:
        force[1], tangent[1, 1], tangent[0, 1], tangent[1, 0], trial[1] = secant * y, kyy, kxy, kxy, slip_y
