"""P-delta: an axial force acting through a member's slope."""

from typing import Any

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


def p_delta(members: Members, axial: ArrayLike | tuple[Block, ArrayLike]) -> Block:
    """The term (N v')' of beam-column theory, with N (kN) positive in compression.

    The member's shortening as it bends is left out.

    Args:
        members: Those on which it acts.
        axial: Each member's N in kN, or `(block, points)` for the changing force at those points of a block such as a
            `bar`.
    """

    def at_points(values: Any) -> Array:
        return np.broadcast_to(values, len(members)).repeat(len(GAUSS.places))

    shape = members.shape(GAUSS.stations[None], 1)
    if isinstance(axial, tuple) and isinstance(axial[0], Block):
        follows = (axial[0], at_points(axial[1]), 0)
        return GAUSS.block(members, leaning, [0.0], shape, members.length, independent=True, follows=follows)
    return GAUSS.block(members, leaning, at_points(axial)[:, None], shape, members.length, independent=True)
