"""The rotational joint between a pile's head and the footing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Joint:
    """Moment (kN m) against rotation (rad), acting on the resultant of the two planes.

    The curve runs from the origin through the corners (`rotations`, `moments`) and goes on at `last_slope`.
    It unloads by Masing's rule. Build one with `linear`, `plastic` or `table`.
    """

    rotations: tuple[float, ...]
    moments: tuple[float, ...]
    last_slope: float
    table_end: float = math.inf

    def __post_init__(self) -> None:
        if len(self.rotations) != len(self.moments):
            raise ValueError("a joint needs one moment for each rotation")
        if not all(map(math.isfinite, [*self.rotations, *self.moments, self.last_slope])):
            raise ValueError("a joint's stiffness and corners must be finite")
        if any(after <= before for before, after in pairwise([0.0, *self.rotations])):
            raise ValueError("a joint's rotations must be positive and increase")
        if self.stiffness < 0 or (self.rotations and self.stiffness == 0):
            raise ValueError("a joint's first slope must be positive")

    @classmethod
    def linear(cls, stiffness: float) -> "Joint":
        """M = K theta, with K in kN m/rad. Zero is a pin."""
        return cls((), (), stiffness)

    @classmethod
    def plastic(cls, stiffness: float, capacity: float) -> "Joint":
        """Elastic up to `capacity` (kN m), then perfectly plastic. A capacity of zero is a pin."""
        if not (stiffness > 0 and capacity >= 0):
            raise ValueError("a plastic joint needs a positive stiffness and a capacity of zero or more")
        if capacity == 0:
            return cls.linear(0.0)
        return cls.linear(stiffness) if math.isinf(capacity) else cls((capacity / stiffness,), (capacity,), 0.0)

    @classmethod
    def table(cls, rotations: Sequence[float], moments: Sequence[float]) -> "Joint":
        """Corners without the origin. The last slope goes on, and the result says if the last corner was passed."""
        if len(rotations) == 0:
            raise ValueError("a joint's table needs at least one corner")
        whole = cls(tuple(rotations), tuple(moments), 0.0)
        return cls(whole.rotations[:-1], whole.moments[:-1], float(whole.slopes[-2]), whole.rotations[-1])

    @cached_property
    def slopes(self) -> Array:
        """The slope of each branch, kN m/rad."""
        return np.append(np.diff([0.0, *self.moments]) / np.diff([0.0, *self.rotations]), self.last_slope)

    @property
    def stiffness(self) -> float:
        """The first slope, kN m/rad."""
        return float(self.moments[0] / self.rotations[0] if self.rotations else self.last_slope)

    def respond(self, rotation: Array, slip: Array) -> tuple[Array, Array, Array]:
        """Moment (2), tangent (2, 2) and new slip at `rotation` (2), from the last committed `slip` (corners, 2).

        Each corner is a spring and slider in parallel with the rest, which is what gives Masing's rule.
        """
        moment = self.last_slope * rotation
        tangent = self.last_slope * np.eye(2)
        slip = slip.copy()
        for i, corner in enumerate(self.rotations):
            share = self.slopes[i] - self.slopes[i + 1]
            elastic = rotation - slip[i]
            size = math.hypot(*elastic)
            if size <= corner:
                tangent += share * np.eye(2)
            else:
                along = elastic / size
                tangent += share * corner / size * (np.eye(2) - np.outer(along, along))
                elastic = corner * along
                slip[i] = rotation - elastic
            moment += share * elastic
        return moment, tangent, slip
