"""Driving a law by itself."""

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Array
from femcore.contract import Law, LawError
from femcore.kernels import laws


def trace(law: Law, params: ArrayLike, deformation: ArrayLike) -> tuple[Array, Array]:
    """Take fresh points through `deformation[step, point, component]`, committing every step.

    Returns the force, shaped like the deformation, and the last step's `tangent[point, i, j]`. A plain sequence of
    numbers stands for one point with one component. `params` has one row a point, or one for all.
    """
    given = np.asarray(deformation, dtype=float)
    history = np.ascontiguousarray(given[:, None, None] if given.ndim == 1 else given)
    _, count, size = history.shape
    planes, odd = divmod(size, law.components)
    if odd or planes not in (1, 2):
        raise ValueError(f"the law {law.name} takes {law.components} components in each of one or two planes")
    rows = np.atleast_2d(np.asarray(params, dtype=float))
    rows = np.broadcast_to(rows, (count, rows.shape[1])).copy()
    states = np.zeros((2, count, law.state_size(rows.shape[1], planes)))
    force = np.zeros(history.shape)
    tangent = np.zeros((count, size, size))
    if not laws.follow_history(laws.address(law, planes), history, rows, states, force, tangent):
        raise LawError.of(law)
    return force.reshape(given.shape), tangent
