"""Masses (t), at nodes or along members. They act only in motion; their weight is a load of its own."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

import materials
from elements.integration import GAUSS
from elements.members import Members
from femcore import Block
from femcore.model import GLOBAL_AXES


def point_mass(
    nodes: ArrayLike, mass: ArrayLike, freedoms: Sequence[int] = (0, 1, 2), axes: ArrayLike = GLOBAL_AXES
) -> Block:
    """A mass on each of these freedoms of each node, along `axes`. On a rotation it is an inertia in t m2.

    Args:
        nodes: Their numbers in the model.
        mass: In t, or t m2 on a rotation, for each node or for all.
        freedoms: From 0 to 2 along the axes, and from 3 to 5 about them.
        axes: Unit vectors as rows, for each node or for all. By default the global ones.
    """
    own = np.atleast_1d(nodes)
    frames = np.broadcast_to(axes, (len(own), 3, 3))
    masses = np.broadcast_to(mass, len(own))
    count = len(freedoms)
    shape = np.tile(np.eye(6)[list(freedoms)], (len(own), 1))[:, None]
    params = masses.repeat(count)[:, None]
    return Block(
        materials.linear, params, own.repeat(count)[:, None], shape, axes=frames.repeat(count, 0), inertia=True
    )


def line_mass(members: Members, mass: ArrayLike) -> Block:
    """Mass for each length (t/m) on the members' deflection. For their movement along their axes, add `point_mass`.

    Args:
        members: Those on which it acts.
        mass: In t/m, for each member or for all.
    """
    params = np.broadcast_to(mass, len(members)).repeat(len(GAUSS.places))[:, None]
    shape = members.shape(GAUSS.stations[None], 0)
    return GAUSS.block(members, materials.linear, params, shape, members.length, inertia=True)
