"""Soil springs spread along members."""

import numpy as np
from numpy.typing import ArrayLike

from elements.integration import GAUSS, Integration
from elements.members import Members
from femcore import Block, Law


def lateral_soil(
    members: Members,
    law: Law,
    params: ArrayLike,
    *,
    start: ArrayLike = 0.0,
    end: ArrayLike = 1.0,
    independent: bool = False,
    integration: Integration = GAUSS,
) -> Block:
    """Soil reaction (kN/m) against deflection (m) along axes 0 and 1, from `start` to `end` (0 to 1) of each member.

    `params` has one row for all, or one for each point: member by member, at `integration.places` of that stretch.
    The two planes act on the resultant unless `independent`. To move the springs' far ends, impose
    `integration.components` of the ground's displacement at its `stations`.
    """
    first = np.reshape(start, (-1, 1))
    span = np.reshape(end, (-1, 1)) - first
    shape = members.shape(first + span * integration.stations, 0)
    return integration.block(members, law, params, shape, members.length * span[:, 0], independent=independent)
