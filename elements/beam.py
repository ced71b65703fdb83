"""Beams: bending (Euler-Bernoulli), stretching and twisting, each by a law of its own."""

import numpy as np
from numpy.typing import ArrayLike

from elements.integration import GAUSS, Integration
from elements.members import Members
from femcore import Block, Law


def bending(
    members: Members,
    law: Law,
    params: ArrayLike,
    *,
    plane: int | None = None,
    independent: bool = False,
    integration: Integration = GAUSS,
) -> Block:
    """Moment (kN m) against curvature (1/m), the second derivative of the deflection along axes 0 and 1.

    A section that differs between them takes one block for each `plane`.

    Args:
        members: Those on which it acts.
        law: Moment (kN m) against curvature (1/m).
        params: The law's parameters: one row for each member, or one for all.
        plane: 0 or 1, for the one plane in which it acts. By default both.
        independent: Whether each plane acts alone, and not on the resultant of the two.
        integration: `GAUSS` or `MEAN`.
    """
    shape = members.shape(integration.stations[None], 2)
    if plane is not None:
        shape = shape[:, :, [plane]]
    rows = np.atleast_2d(params)
    rows = rows.repeat(len(integration.places), axis=0) if len(rows) > 1 else rows
    return integration.block(members, law, rows, shape, members.length, independent=independent)


def _along(members: Members, law: Law, params: ArrayLike, freedom: int, sign: float) -> Block:
    shape = np.zeros((len(members), 1, 12))
    shape[:, 0, freedom], shape[:, 0, 6 + freedom] = -sign / members.length, sign / members.length
    return Block(law, params, members.nodes, shape, members.length, axes=members.axes)


def bar(members: Members, law: Law, params: ArrayLike) -> Block:
    """Axial force (kN) against strain, both positive in compression; one point to a member.

    Args:
        members: Those on which it acts.
        law: Force (kN) against strain.
        params: The law's parameters: one row for each member, or one for all.
    """
    return _along(members, law, params, 2, -1.0)


def torsion(members: Members, law: Law, params: ArrayLike) -> Block:
    """Torque (kN m) against twist per length (rad/m); one point to a member.

    Args:
        members: Those on which it acts.
        law: Torque (kN m) against twist (rad/m).
        params: The law's parameters: one row for each member, or one for all.
    """
    return _along(members, law, params, 5, 1.0)
