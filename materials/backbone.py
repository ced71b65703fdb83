"""What `soil_spring` gives under a rising load, read straight from its parameters with nothing compiled."""

import numpy as np

from femcore.arrays import Array
from materials import soil
from materials.soil import CORNER, HEAD


def softens(params: Array) -> bool:
    """Whether the force falls anywhere on the curve of any point."""
    # A point with no strength is linear for ever.
    return bool((np.isfinite(params[:, soil.SOFT_FROM]) & np.isfinite(params[:, soil.LINEAR])).any())


def first_slope(params: Array) -> Array:
    return params[:, soil.SCALE] * params[:, soil.K]


def secant(params: Array, size: Array) -> Array:
    """Force over movement at each point's `size` of movement (m), for one kind of curve that never softens."""
    kind, k, c, n, line_from, line_slope, pu, linear = params[:, : soil.LINEAR + 1].T
    curved = np.maximum(size, 1e-150)
    if kind[0] == soil.TABLE:
        at = params[:, HEAD + soil.AT :: CORNER]
        forces = params[:, HEAD + soil.INTACT :: CORNER]
        passed = np.clip(1 + (curved[:, None] - at) / np.diff(at, axis=1, prepend=0.0), 0.0, 1.0)
        force = (np.diff(forces, axis=1, prepend=0.0) * passed).sum(axis=1)
    elif kind[0] == soil.TANH:
        force = pu * np.tanh(k * curved / pu)
    else:
        force = np.minimum(
            c * np.minimum(curved, line_from) ** n + line_slope * np.maximum(curved - line_from, 0.0), pu
        )
    return params[:, soil.SCALE] * np.where(size <= linear, k, force / curved)
