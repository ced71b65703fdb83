"""The finite-element model of a whole foundation: footing, piles and pier, joined and supported."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

import elements
import femcore
import materials
from elements import geometric
from femcore.arrays import Array
from femcore.sharing import Kept, SharingModel
from pilefem.errors import InputError
from pilefem.foundation.actions.kinds import GRAVITY, Inertia
from pilefem.foundation.model.axial import Springs, head_springs, tip_springs
from pilefem.foundation.model.curve_laws import by_law
from pilefem.foundation.model.dashpots import add_dashpots
from pilefem.foundation.model.footing import Slab, front_springs
from pilefem.foundation.model.reactions import add_reactions
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.model.symmetry import NO_PILES, ModelledPile, Placing, may_buckle_across
from pilefem.foundation.planning.mesh import coarseness, shortest_element
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.springs.records import Curve

_TIP_HOLDS = {"pinned": (0, 1), "fixed": (0, 1, 3, 4)}
# A head's displacements and rotations that follow its seat, by the shaft's plane. Nothing then moves any other plane.
_HEAD_FREEDOMS = {None: ((0, 1, 2), (3, 4)), 0: ((0,), (4,)), 1: ((1,), (3,))}


class Joints(NamedTuple):
    """Rotational springs that follow one law, with the curve and the shaft of each."""

    block: femcore.Block
    curves: list[Curve]
    shafts: list[int]


class Frame:
    """Without `merge`, every pile is modelled. `bare` leaves out the piles and the ground, to be replaced.

    Frames that are given the same `kept` share what they can of their geometry. A frame that is built `into`
    a user's model always has its masses, and lists as `joined` all the frames there, itself included.
    """

    joined: Sequence["Frame"] = ()

    def __init__(
        self,
        plan: Plan,
        merge: bool = True,
        bare: bool = False,
        kept: Kept | None = None,
        into: femcore.Model | None = None,
    ) -> None:
        self.plan = plan
        self.loading = plan.loading
        self.analysis = plan.loading.analysis
        self.actions = plan.group.actions
        every = [action for actions in self.actions for action in actions]
        self.placing = NO_PILES if bare else Placing.of(plan.group, every, merge, plan.by_plane)
        self.model = into or (femcore.Model() if kept is None else SharingModel(kept))
        footing = self.loading.case.footing
        heads = self.placing.heads
        if bare:
            footing = footing.model_copy(
                update={"grillage": None, "bearing": None, "size": footing.thickness and footing.size}
            )
        places = [(head.x, head.y) for head in heads]
        self.slab = Slab(self.model, footing, self.loading.direction, places, self.placing.planar, plan.refine)
        self.axial: Springs | None = None
        self.axial_masses: femcore.Block | None = None  # of the piles on those springs, which move with their heads
        self.tips: list[Springs] = []
        self.joints: list[Joints] = []
        self.hinges: list[Joints] = []
        self.piles = self._add_piles() if heads else None
        self.reactions = add_reactions(self.piles) if self.piles else None
        self.dashpots = add_dashpots(self.piles) if self.piles and self.analysis.type == "time-history" else []
        self.pier = self._add_pier() if plan.pier else None
        self.shafts = [shafts for shafts in (self.piles, self.pier) if shafts]
        self.front = None
        if plan.group.front and not bare:
            self.front = self.model.add(front_springs(plan.group.front, self.slab.node))
        self.mass = self._add_masses() if into or Inertia in map(type, every) else 0.0

    def _add_piles(self) -> Shafts:
        placing = self.placing
        if length := self.analysis.element_length:
            self._judge_mesh(length / self.plan.refine)
        piles = Shafts(self.model, self.loading, placing.modelled, self.plan.cuts, planar=placing.planar)
        seats = self.slab.seats.take([placing.head_of[one.piles[0]] for one in placing.modelled]).tolist()
        heads = piles.nodes[piles.heads].tolist()
        tied: dict[tuple[int, bool, int | None], list[int]] = {}
        for one, seat, head in zip(placing.modelled, seats, heads, strict=True):
            tied.setdefault((seat, bool(one.springs.pinned_head or one.springs.joint), one.plane), []).append(head)
        for (seat, turns, plane), nodes in tied.items():
            moves, bends = _HEAD_FREEDOMS[plane]
            self.model.tie(seat, nodes, moves if turns else moves + bends)
        for tip, holds in _TIP_HOLDS.items():
            if held := [index for index, one in enumerate(placing.modelled) if one.springs.tip == tip]:
                self.model.fix(piles.nodes[piles.tips[held]], holds)
        curves = [
            None if one.springs.pinned_head or not one.springs.joint else one.springs.joint.curve
            for one in placing.modelled
        ]
        self.joints = self._add_joints(piles, curves, heads, seats)
        self.axial = head_springs(piles, placing.heads, placing.shaft_of, self.slab.seats)
        self.tips = tip_springs(piles)
        if self.analysis.p_delta:
            self._add_p_delta(piles)
        return piles

    def _judge_mesh(self, length: float) -> None:
        key = f"{self.loading.key}.element_length"
        for springs, cuts in self.plan.cuts.items():
            if length < (least := shortest_element(springs, cuts.stretches) / 100 ** (1 / 3)):
                cure = f"give at least {1.1 * least:.2g} m, or leave it out"
                raise InputError.at(key, f"is so short for so stiff a pile that round-off would hide the soil; {cure}")
            if coarseness(springs, cuts.stretches, length) > 1:
                self.plan.group.warn(key, "is longer than 1/beta, so the results may be several percent or more out")

    def _add_p_delta(self, piles: Shafts) -> None:
        if self.loading.given_axial:
            given = np.array([one.springs.given_axial for one in piles.modelled])
            piles.add_p_delta(np.arange(len(piles.tops)), given[piles.element_shaft])
            return
        piles.add_own_p_delta()
        if self.axial:
            # Under P-delta no two heads share a shaft.
            chosen = np.isin(piles.element_shaft, self.axial.shafts).nonzero()[0]
            piles.add_p_delta(chosen, (self.axial.block, self.axial.shafts.searchsorted(piles.element_shaft[chosen])))

    def _add_joints(
        self, shafts: Shafts, curves: list[Curve | None], nodes: list[int], seats: list[int]
    ) -> list[Joints]:
        found = []
        for law, chosen, params in by_law(curves):
            block = elements.spring(
                [nodes[index] for index in chosen],
                (3, 4),
                law,
                params,
                to=[seats[index] for index in chosen],
                axes=shafts.axes[chosen],
                count=[len(shafts.modelled[index].piles) for index in chosen],
                independent=shafts.independent,
            )
            for point, index in enumerate(chosen):
                if (plane := shafts.modelled[index].plane) is not None:
                    block.shape[point, plane] = 0.0  # the turn about the shaft's own direction is of the other plane
            found.append(Joints(self.model.add(block), [curve for i in chosen if (curve := curves[i])], chosen))
        return found

    def _add_pier(self) -> Shafts:
        assert self.plan.pier
        springs, cuts, hinge = self.plan.pier
        modelled = [ModelledPile(springs, 0.0, 0.0, (0.0, 0.0, 1.0), [-1], springs.length)]
        pier = Shafts(
            self.model, self.loading, modelled, {springs: cuts}, planar=self.placing.planar, compressible=True
        )
        self.model.tie(self.slab.node, pier.nodes, (5,))
        self.model.tie(self.slab.node, pier.nodes[-1], (0, 1, 2) if hinge else (0, 1, 2, 3, 4))
        self.hinges = self._add_joints(pier, [hinge], [pier.nodes[-1]], [self.slab.node])
        if self.analysis.p_delta:
            pier.add_own_p_delta()
        return pier

    def _add_masses(self) -> float:
        """Returns their sum, in t."""
        case = self.loading.case
        lumps = {self.slab.node: case.footing.weight / GRAVITY}
        if self.pier and case.pier:
            lumps[self.pier.nodes[0]] = case.pier.top_weight / GRAVITY
        axes = self.model.axes[self.slab.node]
        self.model.add(elements.point_mass(list(lumps), list(lumps.values()), axes=axes))
        masses = [shafts.add_masses() for shafts in self.shafts]
        if self.axial and masses[0].any():
            block, heads, own = self.axial
            each = masses[0][own] / [len(self.placing.modelled[shaft].piles) for shaft in own]
            counts = [len(head.piles) for head in heads]
            moving = femcore.Block(materials.linear, each[:, None], block.nodes, block.shape, counts, inertia=True)
            self.axial_masses = self.model.add(moving)
        return sum(lumps.values()) + sum(float(mass.sum()) for mass in masses)

    def reading(self, quantity: str) -> tuple[int, Array]:
        """The node and global six-vector of one of the footing's movements, or of "top_sway"."""
        loading = self.loading
        if quantity != "top_sway":
            return self.slab.node, loading.vector(quantity)
        node = self.slab.node
        below_top = (loading.top_height or 0.0) + self.model.position[node, 2] - self.model.position[:, 2]
        if self.pier:
            node = self.pier.nodes[abs(below_top[self.pier.nodes]).argmin()]
        return node, loading.vector("sway") + below_top[node] * loading.vector("rotation")

    def system(self, loads: list[femcore.Load], everything: bool = False, leaning: bool = False) -> femcore.System:
        """The equations. With `everything`, no freedom of the footing is left out for being unloaded.

        With P-delta, or if `leaning`, the same goes for the shafts' deflection.
        """
        frames = self.joined or [self]
        movable = [(np.full(6, frame.slab.node), np.eye(6)) for frame in frames] if everything else []
        planes = 2 if everything or (not self.placing.planar and may_buckle_across(self.plan.group)) else 1
        # A member can buckle though nothing pushes it sideways.
        for shafts in self.shafts if leaning or self.analysis.p_delta else ():
            lateral = shafts.result_axes[shafts.shaft_of, :planes]
            movable.append((shafts.nodes.repeat(lateral.shape[1]), np.pad(lateral.reshape(-1, 3), ((0, 0), (0, 3)))))
        for block in self.model.blocks if self.joined else ():
            if block.law is geometric.leaning:
                lateral = np.broadcast_to(block.axes[:, None, :2], (*block.nodes.shape, 2, 3))
                movable.append((block.nodes.repeat(2), np.pad(lateral.reshape(-1, 3), ((0, 0), (0, 3)))))
        return femcore.System(
            self.model,
            loads,
            solver=self.analysis.solver,
            movable=tuple(map(np.concatenate, zip(*movable, strict=True))) or None,  # type: ignore[arg-type]
            collapse=max([frame.plan.collapse for frame in frames]),
        )
