"""A system in motion, step by step through time."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from femcore.contract import is_timed
from femcore.kernels import layout
from femcore.kernels.motion import MOTION, Motion, MotionRecord, integrate
from femcore.path import Path
from femcore.watch import Event, Gauges, events_of, pack_watches, split_readings


class MotionSteps(NamedTuple):
    """Some steps of a motion: the unknowns `x[step]`, and `[step, gauge, plane]` for each set of gauges asked for."""

    x: Array
    readings: list[Array]


class Shaking:
    """Newmark's average acceleration method from rest at the end of a path, in steps of `interval` (s).

    Damping is C = `mass_factor` M + `stiffness_factor` K0, with K0 the stiffness at rest. A step that does not converge
    is cut into parts. Nothing is kept but the present state; `recorded` gauges are handed back at every step, and
    `watched` ones give `events`, whose step counts from the start of the motion.
    """

    def __init__(
        self,
        path: Path,
        interval: float,
        *,
        mass_factor: float = 0.0,
        stiffness_factor: float = 0.0,
        recorded: Sequence[Gauges] = (),
        watched: Sequence[Gauges] = (),
    ) -> None:
        if not (0 < interval < np.inf and 0 <= mass_factor < np.inf and 0 <= stiffness_factor < np.inf):
            raise ValueError("the interval must be positive, and the damping factors zero or more")
        for block in path.system.model.blocks:
            if block.law.inner and is_timed(block.law):
                raise ValueError(
                    f"the law {block.law.inner.name} depends on rate, so integrate it with GAUSS, not MEAN"
                )
        path.go_to(-1)
        self.system = path.system
        self._kept = len(recorded)
        self.system._at_step = None
        self.failure: str | None = None
        self._watches, self._names = pack_watches(self.system, [*recorded, *watched], 0, self._kept)
        self._motion = Motion(np.zeros(1, MOTION), *np.zeros((4, len(self.system._core.x))))
        self._motion.record[0] = MotionRecord(interval, mass_factor, stiffness_factor)

    def advance(self, factors: Array) -> MotionSteps:
        """One step for each row of `factors[step, load]`, the loads' factors at its end.

        Fewer steps come back only if `failure` is set: "collapsed" or "diverged".
        """
        system = self.system
        sets = self._watches.sets[: self._kept]
        factors = np.ascontiguousarray(factors, dtype=float)
        if factors.ndim != 2 or factors.shape[1] != len(system.loads) or not system.loads:
            raise ValueError(f"factors needs a column for each of the system's {len(system.loads)} loads")
        if self.failure or not np.isfinite(factors).all():
            raise ValueError("a motion goes on only with finite factors, and not after it has failed")
        xs = np.empty((len(factors), len(system._core.x)))
        readings = np.empty((len(factors), sets["reading_end"].max(initial=0)))
        made = integrate(system._ready(), self._motion, self._watches, factors, self._kept, xs, readings)
        outcome = int(self._motion.record["outcome"][0])
        system._raise_if_broken(outcome)
        if outcome != layout.RUNNING:
            self.failure = "collapsed" if outcome == layout.TOO_FAR else "diverged"
        return MotionSteps(xs[:made], split_readings(self._watches, readings[:made], self._kept))

    @property
    def events(self) -> list[Event]:
        """In the order in which they happened, each interpolated within its step."""
        return events_of(self._watches, self._names)
