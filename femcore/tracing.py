"""Driving a law by itself."""

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Array
from femcore.contract import Law, LawError, with_interval
from femcore.kernels import laws


def trace(law: Law, params: ArrayLike, deformation: ArrayLike, *, interval: float = 0.0) -> tuple[Array, Array]:
    """Take fresh points through `deformation[step, point, component]`, committing every step.

    Returns the force, shaped like the deformation, and the last step's `tangent[point, i, j]`. A plain sequence of
    numbers stands for one point with one component.

    Args:
        law: The law to drive.
        params: One row for each point, or one for all.
        deformation: In the law's own units, such as m or 1/m.
        interval: The time that each step takes, in s, for a law of rate. With 0 it is moved slowly.

    Examples:
        >>> import femcore, materials
        >>> force, _ = femcore.trace(materials.elastic_plastic, [1000, 5, 5], [0.002, 0.01, 0.008])
        >>> force.round(6).tolist()
        [2.0, 5.0, 3.0]
    """
    if not 0 <= interval < np.inf:
        raise ValueError(f"interval must be zero or more, not {interval}")
    given = np.asarray(deformation, dtype=float)
    history = given[:, None, None] if given.ndim == 1 else given
    force, tangent = follow(law, params, history, every_step=True, interval=interval)
    return force.reshape(given.shape), tangent


def follow(
    law: Law, params: ArrayLike, history: Array, *, every_step: bool, interval: float = 0.0
) -> tuple[Array, Array]:
    """As `trace`, for `history[step, point, component]`. Without `every_step`, the force has the last step alone."""
    steps, count, size = history.shape
    planes, odd = divmod(size, law.components)
    if odd or planes not in (1, 2):
        raise ValueError(f"the law {law.name} takes {law.components} components in each of one or two planes")
    given = np.atleast_2d(np.asarray(params, dtype=float))
    rows = np.empty((count, given.shape[1]))
    rows[:] = given
    states = np.zeros((2, count, law.state_size(rows.shape[1], planes)))
    rows = with_interval(law, rows, interval)
    force = np.zeros((steps if every_step else 1, count, size))
    tangent = np.zeros((count, size, size))
    if not laws.follow_history(laws.address(law, planes), np.ascontiguousarray(history), rows, states, force, tangent):
        raise LawError.of(law)
    return force, tangent
