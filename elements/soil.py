"""Soil springs spread along members."""

import numpy as np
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

    To move the springs' far ends, impose `integration.components` of the ground's displacement at its `stations`.

    Args:
        members: Those on which it acts.
        law: Reaction (kN/m) against deflection (m).
        params: One row for all, or one for each point: member by member, at `integration.places`.
        start: Where it begins on each member, from 0 to 1.
        end: Where it ends on each member, from 0 to 1.
        independent: Whether each plane acts alone, and not on the resultant of the two.
        integration: `GAUSS` or `MEAN`.
    """
    xi, length = part_of(members, start, end, integration.stations)
    return integration.block(members, law, params, members.shape(xi, 0), length, independent=independent)


def soil_moment(
    members: Members,
    law: Law,
    params: ArrayLike,
    *,
    start: ArrayLike = 0.0,
    end: ArrayLike = 1.0,
    independent: bool = False,
) -> Block:
    """Soil moment (kN m/m) against the rotation (rad) of the section, from `start` to `end` (0 to 1) of each member.

    The rotation has the sign of the deflection's slope, and leaves out any shear strain. A law of two components gets
    the deflection (m) and then the rotation. `params` and `independent` are as in `lateral_soil`, at `GAUSS.places`.
    """
    xi, length = part_of(members, start, end, GAUSS.stations)
    # The first node's rotation, plus the integral of a curvature that is linear.
    rotation = members.shape(xi / 2, 2) * (members.length[:, None] * xi)[:, :, None, None]
    rotation[:, :, 0, 4] += 1.0
    rotation[:, :, 1, 3] -= 1.0
    if law.components == 2:
        rotation = np.stack([members.shape(xi, 0), rotation], axis=3).reshape(len(members), -1, 4, 12)
    return GAUSS.block(members, law, params, rotation, length, independent=independent)
