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
    fx = stiffness * (deformation[0] - state[0])
    fy = stiffness * (deformation[1] - state[1]) if planes > 1 else 0.0
    square = fx * fx + fy * fy
    kxx = kyy = stiffness
    kxy = 0.0
    for plane in range(planes):
        trial[plane] = state[plane]
    if square > (params[1] * ON_LIMIT) ** 2:
        inverse = 1.0 / (math.sqrt(square) if planes > 1 else abs(fx))
        shrink = params[1] * inverse
        nx, ny = fx * inverse, fy * inverse
        across = stiffness * shrink
        kxx, kyy, kxy = across * ny * ny, across * nx * nx, -across * nx * ny
        fx, fy = params[1] * nx, params[1] * ny
        for plane in range(planes):
            trial[plane] += (1.0 - shrink) * (deformation[plane] - state[plane])
    force[0], tangent[0, 0] = fx, kxx
    if planes > 1:
        force[1], tangent[1, 1], tangent[0, 1], tangent[1, 0] = fy, kyy, kxy, kxy
