"""P-delta: an axial force acting through a member's slope."""

import numpy as np
from numpy.typing import ArrayLike

from elements.integration import GAUSS
from elements.members import Members
from femcore import Block, law
from femcore.arrays import Array


@law()
def leaning(slope: float, params: Array, state: Array, trial: Array) -> tuple[float, float]:
    """The force across a member, -N x slope. Parameters: (N,), positive in compression."""
    return -params[0] * slope, -params[0]


def p_delta(members: Members, axial: Block, points: ArrayLike) -> Block:
    """The term (N v')' of beam-column theory, where each member's N is the force at one of the `points` of `axial`.

    N is positive in compression. The member's shortening as it bends is left out.
    """
    follows = (axial, np.broadcast_to(points, len(members)).repeat(len(GAUSS.places)), 0)
    shape = members.shape(GAUSS.stations[None], 1)
    return GAUSS.block(members, leaning, [0.0], shape, members.length, independent=True, follows=follows)
