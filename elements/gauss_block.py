"""What `bending` and `lateral_soil` give on plain members with `GAUSS`, in one compiled pass and with fewer checks."""

from typing import NamedTuple

import numpy as np

from elements.integration import GAUSS
from elements.members import Members
from femcore import Block, Law
from femcore.arrays import Array
from femcore.kernels.shapes import lay_points
from femcore.model import unchecked_block

CURVATURE = 2
DEFLECTION = 0
WHOLE = np.zeros(1), np.ones(1)


class Parts(NamedTuple):
    """Of the members `chosen`, from `start` to `end` (0 to 1) of each. Each member stands for its `counts` alike."""

    chosen: Array
    start: Array
    end: Array
    counts: Array


def gauss_block(
    members: Members, parts: Parts, derivative: int, law: Law, params: Array, independent: bool
) -> tuple[Block, Array]:
    """The block, and the member of each point. `params` has a row for each point, and the law one component."""
    count = len(GAUSS.stations) * len(parts.chosen)
    nodes = np.empty((count, 2), np.int64)
    axes = np.empty((count, 3, 3))
    shape = np.zeros((count, 2, 12))
    weight = np.empty(count)
    owner = np.empty(count, np.int64)
    given = members.nodes, members.axes, members.length
    if not lay_points(given, parts[:], GAUSS.stations, derivative, (nodes, axes, shape, weight, owner)):
        raise ValueError("a block's shape, axes and weight must be finite")
    return unchecked_block(law, params, nodes, shape, weight, axes, independent), owner
