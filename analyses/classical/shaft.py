"""What the footing needs to know of a pile in bending, however the pile is solved.

With s running down from the head, the state is deflection y, slope y', moment M = EI y'' and shear Q = M'.
The soil reaction is p = -Q' = k y. Each has two components, along the load and across it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from .joint import Array


@dataclass(frozen=True)
class Shape:
    """A pile bent by a head motion (y, y across, y', y' across).

    `force` (Q, Q across, -M, -M across) does work on that motion, and `tangent` (4, 4) is its derivative.
    `secant` is [[K1, K2], [K3, K4]] of the shaft alone. `states` maps distances (n) to states (n, 4, 2).
    `stations` are distances close enough to bracket each extreme of moment.
    """

    force: Array
    tangent: Array
    secant: Callable[[], Array]
    states: Callable[[Array], Array]
    stations: Array
    softened: bool = False


class NotConverged(ArithmeticError):
    """An iteration failed; a smaller increment of load may not."""


class Shaft(Protocol):
    long: bool

    def bend(self, motion: Array, near: Shape | None) -> Shape:
        """The shape under a head motion. An iteration may start from `near`."""


def both_planes(matrix: Array) -> Array:
    """Matrices (..., m, n) for one plane as (..., 2m, 2n) for two, with the planes interleaved."""
    *batch, rows, columns = matrix.shape
    wide = np.zeros((*batch, 2 * rows, 2 * columns))
    wide[..., ::2, ::2] = wide[..., 1::2, 1::2] = matrix
    return wide
