"""The three conditions under which a pile foundation has yielded."""

import math

import numpy as np
from numpy.typing import ArrayLike

from pilefem.standards.railway.groups import lines
from pilefem.standards.yielding import Events, YieldPoint, earliest, reached


def half_of_piles(heads: ArrayLike, push: ArrayLike) -> tuple[list[int], int]:
    """The piles that count, which leaves out the centre one of an odd number of rows, and half their number."""
    row, positions = lines(heads, push)
    centre = len(positions) // 2 if len(positions) % 2 and len(positions) > 1 else -1
    counted = np.flatnonzero(row != centre).tolist()
    return counted, math.ceil(len(counted) / 2)


def foundation_yield(
    heads: ArrayLike, push: ArrayLike, *, bearing: Events, uplift: Events, bending: Events
) -> YieldPoint | None:
    """The first of: an outermost pile at its bearing limit, half the piles at their uplift limit, half of them yielded.

    `heads` are the piles' (x, y) and `push` is the load's plan vector. Each list gives, for each pile, where it first
    reached that state, or None. Any measure that only grows along the pushover serves: the sway, or a rising factor.
    The result is None where no condition is met.
    """
    row, positions = lines(heads, push)
    outermost = np.flatnonzero((row == 0) | (row == len(positions) - 1)).tolist()
    counted, half = half_of_piles(heads, push)
    conditions = {
        "bearing": (outermost, 1, "an outermost pile reaches its bearing limit"),
        "uplift": (counted, half, "half the piles reach their uplift limit"),
        "bending": (counted, half, "half the piles yield in bending"),
    }
    return earliest(reached(len(row), bearing=bearing, uplift=uplift, bending=bending), conditions)
