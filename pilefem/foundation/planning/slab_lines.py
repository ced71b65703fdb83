"""Where the beams of a grillage lie."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from femcore.arrays import Array
from pilefem.case import Footing
from pilefem.errors import InputError

STRIPS = 24  # along the longer side of a slab, at least
SAME_LINE = 0.02  # m; a pile this near a line is seated on it through a rigid arm
MAX_NODES = 10_000


def grid_lines(footing: Footing, heads: Sequence[tuple[float, float]], refine: int = 1) -> tuple[Array, Array]:
    """x and y of the lines through the load point, the piles and the column's faces; a slab has more between them."""
    grillage = footing.grillage
    size = footing.size
    assert grillage
    found = []
    for axis in range(2):
        lines = [0.0]
        sides = [
            whole[axis] * half for whole in (grillage.E and size, grillage.column) if whole for half in (-0.5, 0.5)
        ]
        for place in (*sides, *sorted({head[axis] for head in heads})):
            if min(abs(place - line) for line in lines) > SAME_LINE:
                lines.append(place)
        lines.sort()
        if size and grillage.E:
            spans = [(a, b, refine * math.ceil((b - a) * STRIPS / max(size) - 1e-9)) for a, b in pairwise(lines)]
            lines = [*(a + (b - a) * i / count for a, b, count in spans for i in range(count)), lines[-1]]
        found.append(np.array(lines))
    xs, ys = found
    if len(xs) * len(ys) > MAX_NODES * refine**2:
        message = f"has {len(xs)} by {len(ys)} lines and the limit is {MAX_NODES:,} crossings; put the piles in rows"
        raise InputError.at("footing.grillage", message)
    return xs, ys
