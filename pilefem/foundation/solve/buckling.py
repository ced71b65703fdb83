"""The factor on a load at which the foundation buckles, and its mode."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import elements
import femcore
from analyses.stability import Buckled, geometric_stiffness, least_buckling
from femcore.arrays import Array
from pilefem.foundation.actions.loading import FOOTING_MOVEMENTS
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.loads import frame_loads
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.events import watched
from pilefem.foundation.recovery.section_forces import head_gauges, section_forces
from pilefem.foundation.recovery.solution import Outcome
from pilefem.foundation.solve.held_state import hold, refuse_vertical_curves

NUDGE = 1e-6  # of the load, under which every spring keeps its slope


class Buckling(Outcome):
    """The eigenvalue problem (K + factor G) x = 0, on the model with every pile.

    K is the tangent stiffness after the held loads. G is the P-delta stiffness of the axial forces that the last load
    would cause if K stayed as it is. `factor` is None if it compresses nothing; `axial` are the head forces (kN) at it.
    """

    def __init__(self, plan: Plan, progress: object = None) -> None:
        super().__init__(plan.group)
        self.frame = frame = Frame(plan, merge=False)
        self.factor: float | None = None
        self.axial: list[float] = []
        loads = frame_loads(frame)
        gauges = watched(frame)
        refuse_vertical_curves(frame, "no buckling load")
        self.system = system = frame.system(loads, everything=True)
        if not hold(self, frame, femcore.Path(system, gauges, 0)):
            return
        stiffness = system.tangent()
        if given := plan.loading.loads[-1].axial:
            held = np.zeros(len(given))
            added = np.array(given)
            geometric = _geometric(frame, system, _along_shafts(frame, given, 0.0))
            stiffness = stiffness - geometric
        else:
            (held, *before), (heads, *after) = _nudged(frame, system)
            added = (heads - held) / NUDGE
            geometric = _geometric(frame, system, [(a - b) / NUDGE for a, b in zip(after, before, strict=True)])
        if found := least_buckling(system, stiffness, geometric, plan.loading.vector("sway")):
            self.factor, self._shape = found
            self.axial = (held + found.factor * added).tolist()
        self._warn()

    def _warn(self) -> None:
        key = self.frame.loading.key
        actions = self.frame.actions[-1]
        if self.factor is None:
            self.group.warn(key, "the load compresses no pile and no pier, so nothing buckles")
            return
        limits = [springs.axial.push_limit for springs in self.group.piles]
        if any(limit is not None and force > limit for force, limit in zip(self.axial, limits, strict=True)):
            self.group.warn(key, "a pile reaches its push limit before it buckles")
        sideways = any(any(push) for action in actions for push in action.pushes().values())
        if sideways and any(part.pu or part.curve for springs in self.frame.plan.cuts for part in springs.layers):
            self.group.warn(key, "the sideways part of the load softens no spring; name that part in hold if it should")

    def footing_shape(self) -> dict[str, float]:
        """The footing's movements and the top sway in the mode."""
        names = (*FOOTING_MOVEMENTS, "top_sway")
        nodes, vectors = zip(*map(self.frame.reading, names), strict=True)
        return dict(zip(names, (self.system.reader(nodes, vectors)(self._shape[None])[0] + 0.0).tolist(), strict=True))

    def shapes(self, shafts: Shafts) -> list[tuple[Array, Array]]:
        """Each shaft's distances (m) from its top, and the mode's deflection `[node, along or across]` there."""
        vectors = np.pad(shafts.result_axes[shafts.shaft_of].reshape(-1, 3), ((0, 0), (0, 3)))
        deflection = self.system.reader(shafts.nodes.repeat(2), vectors)(self._shape[None]).reshape(-1, 2) + 0.0
        starts = shafts.heads[1:]
        return list(zip(np.split(shafts.distance, starts), np.split(deflection, starts), strict=True))


def buckling_under(plan: Plan, piles: Sequence[float], pier: float) -> Buckled | None:
    """The unloaded foundation's buckling, as a factor on these axial forces (kN) in its piles and its pier."""
    frame = Frame(plan, merge=False)
    system = frame.system([], everything=True, leaning=True)
    geometric = _geometric(frame, system, _along_shafts(frame, piles, pier))
    return least_buckling(system, system.tangent(), geometric, plan.loading.vector("sway"))


def _along_shafts(frame: Frame, piles: Sequence[float], pier: float) -> list[Array]:
    """Each element's axial force, for the piles and then the pier."""
    return [np.array(piles if shafts is frame.piles else [pier])[shafts.element_shaft] for shafts in frame.shafts]


def _geometric(frame: Frame, system: femcore.System, axial: Sequence[Array]) -> Any:
    """For each element's axial force (kN) in each of the frame's shafts. What is only round-off is left out."""
    noise = 1e-7 * max([abs(forces).max() for forces in axial], default=0.0)
    pairs = zip(frame.shafts, axial, strict=True)
    return geometric_stiffness(system, [elements.p_delta(one.members, N * (abs(N) > noise)) for one, N in pairs])


def _nudged(frame: Frame, system: femcore.System) -> tuple[list[Array], list[Array]]:
    """The `_axial_forces` as the system stands, and after a `NUDGE` of its last load."""
    solve = system.solver_of_tangent()
    x = system.x
    balance = system.trial(x)
    before = _axial_forces(frame, system)
    x[-1] += NUDGE
    x[: system.equations] += solve(system.trial(x) - balance)
    system.trial(x)
    return before, _axial_forces(frame, system)


def _axial_forces(frame: Frame, system: femcore.System) -> list[Array]:
    """At each pile's head; then in each element, for the piles and for the pier."""
    heads = np.empty(0)
    if frame.piles:
        gauges, of_pile = head_gauges(frame)
        heads = gauges.reader(system)()[of_pile, 0]
    found = [heads]
    for shafts in frame.shafts:
        below = section_forces(shafts, "axial").reader(system)()[:, 0]
        above = below[: len(shafts.distance)].copy()
        above[shafts.jumps] = below[len(above) :]
        own = (below[shafts.tops] + above[shafts.tops + 1]) / 2
        compressible = np.isin(shafts.element_shaft, shafts.compressible)
        found.append(own if compressible.all() else np.where(compressible, own, heads[shafts.element_shaft]))
    return found
