"""Springs at a point: between two nodes, or from a node to the ground."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from femcore import Block, Law
from femcore.model import GLOBAL_AXES


def spring(
    nodes: ArrayLike,
    freedoms: Sequence[int],
    law: Law,
    params: ArrayLike,
    *,
    to: ArrayLike | None = None,
    axes: ArrayLike = GLOBAL_AXES,
    sense: float = 1.0,
    count: ArrayLike = 1.0,
    independent: bool = False,
) -> Block:
    """Force against `sense` x the movement of each node, less that of the node it is joined `to`, along `axes`.

    Joined nodes should be at the same place: the spring has no length to carry a couple.

    Args:
        nodes: Their numbers in the model.
        freedoms: One or two, from 0 to 2 along the axes and from 3 to 5 about them.
        law: Force (kN) against movement (m), or moment (kN m) against rotation (rad).
        params: The law's parameters: one row for each spring, or one for all.
        to: The nodes at their other ends. By default the ground.
        axes: Unit vectors as rows, for each node or for all. By default the global ones.
        sense: 1, or -1 for a law that is positive against the axis.
        count: How many alike each spring stands for.
        independent: Whether each plane acts alone, and not on the resultant of the two.
    """
    ends = np.atleast_1d(nodes)[:, None] if to is None else np.stack(np.broadcast_arrays(np.atleast_1d(nodes), to), 1)
    shape = np.zeros((len(ends), len(freedoms), 6 * ends.shape[1]))
    for component, freedom in enumerate(freedoms):
        shape[:, component, freedom] = sense
        shape[:, component, 6 + freedom :: 6] = -sense
    return Block(law, params, ends, shape, count, axes=axes, independent=independent)
