"""Soil springs along the axis of members, and the axial force that results."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from elements.integration import GAUSS
from elements.members import END_FORCES, Members, end_share, part_of
from femcore import Block, Law
from femcore.arrays import Array


def axial_soil(members: Members, law: Law, params: ArrayLike, *, start: ArrayLike = 0.0, end: ArrayLike = 1.0) -> Block:
    """Shaft friction (kN/m) against movement (m) along axis 2, from `start` to `end` (0 to 1) of each member.

    For downdrag, impose the ground's movement along axis 2 at those points. The members need a `bar` too.

    Args:
        members: Those on which it acts.
        law: Friction (kN/m) against movement (m).
        params: One row for all, or one for each point: member by member, at `GAUSS.places`.
        start: Where it begins on each member, from 0 to 1.
        end: Where it ends on each member, from 0 to 1.
    """
    xi, length = part_of(members, start, end, GAUSS.stations)
    shape = np.zeros((len(members), len(GAUSS.stations), 1, 12))
    shape[:, :, 0, 2], shape[:, :, 0, 8] = 1.0 - xi, xi
    return GAUSS.block(members, law, params, shape, length)


def end_axial(block: Block, end: Literal[0, 1]) -> Array:
    """As `end_force`, for the axial force at one end, positive in compression. Sum it over bar, fibres and soil.

    Args:
        block: A block on members.
        end: 0 for each member's first node, or 1 for its second.
    """
    return end_share(block, END_FORCES["axial"], end)
