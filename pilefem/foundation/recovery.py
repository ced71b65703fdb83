"""The state of every part of a solved frame."""

import numpy as np

import elements
import femcore
from femcore.arrays import Array
from pilefem.foundation.frame import Frame
from pilefem.foundation.profiles import Profiles
from pilefem.foundation.slab import FOOTING
from pilefem.foundation.state import PROFILE_UNITS, BeamForces, Contact, History, PileState, State


class Recovery:
    """Reads the states along any path of one frame's system, whose first loads are `loads`."""

    def __init__(self, frame: Frame, system: femcore.System, loads: list[femcore.Load]) -> None:
        self.frame, self.system = frame, system
        self.piles = frame.piles and Profiles(frame.piles, system, loads)
        self.pier = frame.pier and Profiles(frame.pier, system, [])

    def head_forces(self) -> Array:
        """Each pile's axial force (kN) at the system's trial state."""
        frame = self.frame
        if frame.loading.given_axial or not (frame.piles and self.piles):
            return np.array(frame.loading.given_axial or ())
        forces = self.piles.axial()[frame.piles.heads][frame.placing.shaft_of]
        if frame.axial:
            for head, force in zip(frame.axial.piles, self.system.values(frame.axial.block, "force"), strict=True):
                forces[head.piles] = force
        return forces

    def state(self, path: femcore.Path) -> State:
        """At the path's last step."""
        frame, system = self.frame, self.system
        path.go_to(-1)
        piles: list[PileState] = []
        if self.piles:
            placing, axial = frame.placing, self.head_forces().tolist()
            firsts = [one.piles[0] for one in placing.standing]
            seats = frame.slab.seats[[placing.head_of[pile] for pile in firsts]]
            shafts = self.piles.states(path, [axial[pile] for pile in firsts], seats, at_head=True)
            piles = [shafts[shaft]._replace(axial=force) for shaft, force in zip(placing.shaft_of, axial, strict=True)]
        pier = None
        if self.pier:
            (pier,) = self.pier.states(path, [float(self.pier.axial()[-1])], np.array([FOOTING]), at_head=False)
        footing = system.movement([FOOTING] * 6, frame.loading.footing_vectors)
        return State(footing, piles, pier, self._contact(), self._beam_forces())

    def _contact(self) -> Contact | None:
        if not (bed := self.frame.slab.bed):
            return None
        pressure = self.system.values(bed, "force")[:, 0]
        share = bed.weight[pressure > 0].sum() / bed.weight.sum()
        return Contact(float((pressure * bed.weight).sum()), float(pressure.max()), float(share))

    def _beam_forces(self) -> BeamForces | None:
        slab = self.frame.slab
        if not slab.beams:
            return None
        forces = self.system.values(slab.beams, "force")
        start, end, shear = (
            (elements.end_force(slab.beams, name, end) * forces).reshape(-1, 2).sum(axis=1)  # type: ignore[arg-type]
            for name, end in (("moment", 0), ("moment", 1), ("shear", 1))
        )
        nodes = slab.members.nodes
        settlement = self.system.movement(nodes.ravel(), (0, 0, -1, 0, 0, 0)).reshape(-1, 2)
        torque = self.system.values(slab.twisting, "force")[:, 0]
        return BeamForces(slab.model.position[nodes, :2], settlement, np.c_[start, end], -shear, torque)

    def history(self, path: femcore.Path) -> History:
        """At every step, in single precision, which halves the largest arrays of a result."""
        if not (piles := self.piles):
            return History(np.empty((len(path), 0)), {})
        chosen = np.concatenate(
            [np.arange(len(piles.place))[piles.spans[shaft]] for shaft in self.frame.placing.shaft_of]
        )
        axial = np.empty((len(path), len(self.frame.placing.shaft_of)))
        profile = {name: np.empty((len(path), len(chosen), 2), np.float32) for name in PROFILE_UNITS}
        for step in range(len(path)):
            path.go_to(step)
            axial[step] = self.head_forces()
            for name, values in zip(("moment", "shear"), piles.forces(), strict=True):
                profile[name][step] = values[chosen]
        few = 1 + 30_000 // len(chosen)  # steps at a time, to keep the copies small
        for name, every in piles.movements(path).items():
            for first in range(0, len(path), few):
                profile[name][first : first + few] = piles.turned(every[first : first + few])[:, chosen]
        return History(axial, profile)
