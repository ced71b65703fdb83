"""The state of every part of a solved frame."""

from functools import cached_property
from typing import Literal

import numpy as np

import elements
import femcore
from femcore.arrays import Array
from femcore.path import replayed
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.recovery.profiles import Profiles
from pilefem.foundation.recovery.section_forces import head_gauges, section_forces
from pilefem.foundation.recovery.state import PROFILE_UNITS, BeamForces, Contact, History, PileState, State


class Recovery:
    """Reads the states along any path of one frame's system, whose first loads are `loads`."""

    def __init__(self, frame: Frame, system: femcore.System, loads: list[femcore.Load]) -> None:
        self.frame = frame
        self.system = system
        self._loads = loads

    @cached_property
    def piles(self) -> Profiles | None:
        return Profiles(self.frame.piles, self.system, self._loads) if self.frame.piles else None

    @cached_property
    def pier(self) -> Profiles | None:
        return Profiles(self.frame.pier, self.system, []) if self.frame.pier else None

    def footing(self) -> Array:
        """The footing's six movements (m, rad) at the system's trial state."""
        return self.system.movement([self.frame.slab.node] * 6, self.frame.loading.footing_vectors)

    def at_heads(self, force: Literal["moment", "shear"]) -> Array:
        """The moment (kN m) or shear (kN) `[pile, along or across]` at the heads, at the system's trial state."""
        piles = self.frame.piles
        assert piles
        found = section_forces(piles, force).reader(self.system)().take(piles.heads, 0)
        placing = self.frame.placing
        own = found.take(placing.shaft_of, 0)
        own[:, 1] = found[:, 1].take(placing.cross_of)
        return (own[:, :, None] * piles.turn.take(placing.shaft_of, 0)).sum(axis=1)

    @cached_property
    def _head_gauges(self) -> tuple[femcore.Gauges, Array]:
        return head_gauges(self.frame)

    def head_forces(self) -> Array:
        """Each pile's axial force (kN) at the system's trial state."""
        if (given := self.frame.loading.given_axial) or not self.frame.piles:
            return np.array(given or ())
        gauges, of_pile = self._head_gauges
        return gauges.reader(self.system)()[of_pile, 0]

    def state(self, path: femcore.Path) -> State:
        """The state of the whole foundation at the path's last step."""
        frame = self.frame
        path.go_to(-1)
        piles: list[PileState] = []
        if self.piles:
            placing = frame.placing
            axial = self.head_forces().tolist()
            planes = list(zip(placing.shaft_of, placing.cross_of, strict=True))
            firsts: dict[tuple[int, int], int] = {}
            for pile, pair in enumerate(planes):
                firsts.setdefault(pair, pile)
            seats = frame.slab.seats[[placing.head_of[pile] for pile in firsts.values()]]
            found = self.piles.states(
                path, list(firsts), [axial[pile] for pile in firsts.values()], seats, at_head=True
            )
            alike = dict(zip(firsts, found, strict=True))
            piles = [alike[pair]._replace(axial=force) for pair, force in zip(planes, axial, strict=True)]
        pier = None
        if self.pier:
            (pier,) = self.pier.states(
                path, [(0, 0)], [float(self.pier.axial()[-1])], np.array([self.frame.slab.node]), at_head=False
            )
        return State(self.footing(), piles, pier, self._contact(), self._beam_forces())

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
        ends = slab.model.position[nodes, :2] - slab.model.position[slab.node, :2]
        return BeamForces(ends, settlement, np.c_[start, end], -shear, torque)

    def history(self, path: femcore.Path) -> History:
        """The piles' profiles at every step. Single precision halves these, the largest arrays of a result."""
        if not (piles := self.piles):
            return History(np.empty((len(path), 0)), {})
        placing = self.frame.placing
        stations = np.arange(len(piles.place))
        chosen = piles.stations_of(placing.shaft_of, placing.cross_of)
        profile = {name: np.zeros((2, len(path), chosen.shape[1]), np.float32) for name in PROFILE_UNITS}
        axial = np.empty((len(path), len(placing.shaft_of)))
        at_heads, of_pile = self._head_gauges
        gauges = [at_heads, section_forces(piles.shafts, "moment"), section_forces(piles.shafts, "shear")]
        for steps, (heads, *forces) in replayed(path, gauges):
            axial[steps] = self.frame.loading.given_axial or heads[:, of_pile, 0]
            for name, values in zip(("moment", "shear"), forces, strict=True):
                piles.spread(values, piles.gauge, chosen, profile[name][:, steps])
        for name, every in piles.movements(path):
            piles.spread(every, stations, chosen, profile[name])
        return History(axial, {name: values.transpose(1, 2, 0) for name, values in profile.items()})
