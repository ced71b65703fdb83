"""Linear laws."""

import numpy as np

from femcore import law
from femcore.arrays import Array


@law(params=("k",), linear_range=lambda params: np.full(len(params), np.inf))
def linear(deformation: float, params: Array, state: Array, trial: Array) -> tuple[float, float]:
    """force = k x deformation. Parameters: (k,)."""
    return params[0] * deformation, params[0]
