"""The elastic, perfectly plastic law."""

import numpy as np

from femcore import law
from femcore.arrays import Array

# A point left exactly on its limit must count as elastic, whatever the round-off, so that it can unload.
ON_LIMIT = 1.0 + 1e-10


def _elastic_range(params: Array) -> Array:
    limit = np.minimum(params[:, 1], params[:, 2])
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
