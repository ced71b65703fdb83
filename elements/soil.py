"""Soil springs spread along members."""

from numpy.typing import ArrayLike

from elements.integration import GAUSS, Integration
from elements.members import Members, part_of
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
    xi, length = part_of(members, start, end, integration.stations)
    return integration.block(members, law, params, members.shape(xi, 0), length, independent=independent)
