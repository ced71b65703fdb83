"""The finite-element model of a pile group under a rigid footing.

Each pile runs along axis 2 of its nodes, which points up. Its nodes have no axial or twisting freedom: the spring at
the head stands for the whole axial response.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate
from typing import Literal, NamedTuple

import numpy as np

import elements
import femcore
import materials
from femcore.arrays import Array
from pilefem.case import Load
from pilefem.foundation.ground_blocks import footing_springs, ground_at_footing, line_loads
from pilefem.foundation.loading import components, in_plan
from pilefem.foundation.mesh import Mesh
from pilefem.foundation.placing import Placing, frame
from pilefem.foundation.plan import Plan
from pilefem.foundation.soil import gather, sample
from pilefem.foundation.springs import PileSprings

FOOTING = 0  # its node
_TIP_HOLDS = {"pinned": (0, 1), "fixed": (0, 1, 3, 4)}


class OnMembers(NamedTuple):
    """A block, and the element that each of its points lies in."""

    block: femcore.Block
    element: Array


class Soil(NamedTuple):
    """The soil that follows one law: its block, each point's element, each piece's ends (m from its pile's head), and
    the deflection (m) at which each point yields, 0 where it has no strength."""

    block: femcore.Block
    element: Array
    lower: Array
    upper: Array
    yields_at: Array

    def distance(self, places: Array) -> Array:
        """`[piece, place]`: distances from the head at these places, from 0 to 1 up each piece."""
        return self.lower[:, None] - (self.lower - self.upper)[:, None] * places


class Frame:
    """Nodes are numbered pile by pile from the head down, after the footing; "places" count them from 0 without it.

    `pile_of`, `distance` and `tops` give each place's standing pile and distance from its head, and each element's
    upper place. `heads` and `tips` are places too.
    """

    def __init__(self, plan: Plan, merge: bool = True) -> None:
        self.plan, self.loading, self.analysis = plan, plan.loading, plan.loading.analysis
        self.placing = Placing.of(plan.group, merge)
        self.standing = self.placing.standing
        self._meshes = {springs: Mesh.of(cuts) for springs, cuts in plan.cuts.items()}
        self.meshes = [self._meshes[pile.springs] for pile in self.standing]
        self.independent = self.analysis.coupling == "independent"
        self.integration = elements.MEAN if self.analysis.element == "mean-moment" else elements.GAUSS
        self.counts = np.array([len(pile.piles) for pile in self.standing], dtype=float)
        given = [pile.springs.given_axial for pile in self.standing]
        self.given_axial = None if None in given else np.array(given)
        self.model = femcore.Model()
        self._add_nodes()
        self.axial = self._add_axial_springs()
        self.beam = self._add_beams()
        self.soil = self._add_soil()
        self.leaning = self._add_p_delta() if self.analysis.p_delta else None
        self.jointed = [index for index, pile in enumerate(self.standing) if _has_spring(pile.springs)]
        self.joints = self._add_joints() if self.jointed else None
        self.front = self.model.add(footing_springs(self, FOOTING)) if plan.group.front else None
        self.loads = [self._load(load) for load in self.loading.loads]
        self.pressed = self._add_line_loads() if any(springs.line_load for springs in plan.cuts) else None
        if plan.group.footing_push is not None:
            self.loads[-1].push(FOOTING, plan.group.footing_push)

    def _add_nodes(self) -> None:
        model, (x, y) = self.model, self.loading.direction
        toward = (1.0, 0.0) if self.independent else (x, y)
        self.axes = np.array([frame(pile.up, toward) for pile in self.standing])
        sizes = np.array([len(mesh.distance) for mesh in self.meshes])
        self.tips = sizes.cumsum() - 1
        self.heads = self.tips - sizes + 1
        self.pile_of = np.arange(len(sizes)).repeat(sizes)
        self.distance = np.concatenate([mesh.distance for mesh in self.meshes])
        self.tops = (self.pile_of[:-1] == self.pile_of[1:]).nonzero()[0]
        axes = self.axes[self.pile_of]
        heads = np.array([(pile.x, pile.y, 0.0) for pile in self.standing])
        # With the footing's axes along the load, a planar job leaves its other three freedoms untouched.
        model.add_nodes((0.0, 0.0, 0.0), ((x, y, 0.0), (-y, x, 0.0), (0.0, 0.0, 1.0)))
        model.add_nodes(heads[self.pile_of] - axes[:, 2] * self.distance[:, None], axes)
        pairs = self.tops[:, None] + (2, 1)
        self.members = elements.Members(pairs, axes[self.tops], self.distance[self.tops + 1] - self.distance[self.tops])

        if self.loading.case.footing.rotation == "fixed":
            model.fix(FOOTING, (3, 4, 5))
        rigid = np.array([not (pile.springs.pinned_head or pile.springs.joint) for pile in self.standing])
        for heads, freedoms in ((self.heads[rigid], (0, 1, 2, 3, 4)), (self.heads[~rigid], (0, 1, 2))):
            if len(heads):
                model.tie(FOOTING, heads + 1, freedoms)
        for tip, holds in _TIP_HOLDS.items():
            if held := [index for index, pile in enumerate(self.standing) if pile.springs.tip == tip]:
                model.fix(self.tips[held] + 1, holds)

    def _add(self, block: femcore.Block, element: Array) -> OnMembers:
        element = element.repeat(len(block) // len(element))
        block.weight *= self.counts[self.pile_of[self.tops[element]]]
        return OnMembers(self.model.add(block), element)

    def _add_axial_springs(self) -> femcore.Block:
        params = [[math.inf if value is None else value for value in pile.springs.axial] for pile in self.standing]
        law = materials.elastic_plastic
        return self.model.add(
            elements.spring(self.heads + 1, (2,), law, params, axes=self.axes, sense=-1.0, count=self.counts)
        )

    def _add_beams(self) -> OnMembers:
        tables: list[tuple[tuple[float, ...], tuple[float, ...]]] = []
        first = {}
        for springs in self.plan.cuts:
            first[springs] = len(tables)
            tables += [part.bending[:2] if part.bending else ((1.0,), (part.rigidity,)) for part in springs.segments]
        rows = [mesh.segment + first[pile.springs] for pile, mesh in zip(self.standing, self.meshes, strict=True)]
        params = materials.multilinear_params(*tables)[np.concatenate(rows)]
        block = elements.bending(
            self.members, materials.multilinear, params, independent=self.independent, integration=self.integration
        )
        return self._add(block, np.arange(len(self.members)))

    def _add_soil(self) -> list[Soil]:
        places, firsts = self.integration.places, (self.heads - np.arange(len(self.heads))).tolist()
        element = np.concatenate([mesh.element + first for mesh, first in zip(self.meshes, firsts, strict=True)])
        upper = np.concatenate([mesh.upper for mesh in self.meshes])
        lower = np.concatenate([mesh.lower for mesh in self.meshes])
        own = {
            pile: sample(pile, mesh, mesh.stretch, mesh.soil_distance(places)) for pile, mesh in self._meshes.items()
        }
        starts = accumulate((len(mesh.element) for mesh in self.meshes), initial=0)
        found = []
        for (law, _), soil in gather(zip(starts, (own[pile.springs] for pile in self.standing), strict=False)).items():
            host, bottom, top = element[soil.chosen], lower[soil.chosen], upper[soil.chosen]
            members, foot = self.members[host], self.distance[self.tops[host] + 1]
            block = elements.lateral_soil(
                members,
                law,
                soil.params,
                start=(foot - bottom) / members.length,
                end=(foot - top) / members.length,
                independent=self.independent,
                integration=self.integration,
            )
            block.weight *= soil.scale.repeat(len(places))
            found.append(Soil(*self._add(block, host), bottom, top, soil.deflection * (soil.limit > 0)))
        return found

    def _add_line_loads(self) -> OnMembers:
        block, element, deformation, on_footing = line_loads(self)
        self.loads[-1].impose(block, deformation).push(FOOTING, on_footing)
        return self._add(block, element)

    def _add_p_delta(self) -> OnMembers:
        pile = self.pile_of[self.tops]
        axial = (self.axial, pile) if self.given_axial is None else self.given_axial[pile]
        return self._add(elements.p_delta(self.members, axial), np.arange(len(self.tops)))

    def _add_joints(self) -> femcore.Block:
        curves = [joint.curve[:2] for index in self.jointed if (joint := self.standing[index].springs.joint)]
        return self.model.add(
            elements.spring(
                self.heads[self.jointed] + 1,
                (3, 4),
                materials.multilinear,
                materials.multilinear_params(*curves),
                to=FOOTING,
                axes=self.axes[self.jointed],
                count=self.counts[self.jointed],
                independent=self.independent,
            )
        )

    def ground_movement(self, load: Load, pile: Array, distance: Array) -> Array:
        """`[..., 3]`: how far a load moves the ground at these distances along standing piles, in each pile's axes."""
        if not load.ground_displacement:
            return np.zeros((*distance.shape, 3))
        depth = self.loading.case.footing.depth + distance * self.axes[pile, 2, 2]
        size = np.interp(depth, load.ground_displacement.depth, load.ground_displacement.value)
        share = self.axes[:, :, :2] @ in_plan(load.direction)
        share[abs(share) < 1e-13] = 0.0
        return size[..., None] * share[pile]

    def _load(self, given: Load) -> femcore.Load:
        load = femcore.Load().push(FOOTING, components(given))
        if not given.ground_displacement:
            return load
        if self.front:
            load.impose(self.front, ground_at_footing(self, given))
        for soil in self.soil:
            pile = self.pile_of[self.tops[soil.element[:: len(self.integration.places)]]]
            movement = self.ground_movement(given, pile[:, None], soil.distance(self.integration.stations))
            load.impose(soil.block, self.integration.components(movement[..., :2]))
        # A pile is rigid along its axis, so the far end of its axial spring lies at its tip.
        at_tips = self.ground_movement(given, np.arange(len(self.tips)), self.distance[self.tips])
        load.impose(self.axial, -at_tips[:, 2:])
        for index, pile in enumerate(self.standing):
            if pile.springs.tip in _TIP_HOLDS:
                load.move(self.tips[index] + 1, [*at_tips[index] @ self.axes[index], 0.0, 0.0, 0.0])
        return load

    @cached_property
    def result_axes(self) -> Array:
        """`[pile, 2, 3]`: the unit vectors normal to each pile along the load and across it."""
        return np.array([frame(pile.up, self.loading.direction)[:2] for pile in self.standing])

    def system(self, everything: bool = False) -> femcore.System:
        """The equations. With `everything`, no freedom is left out for being unloaded."""
        movable = None
        if everything:
            movable = np.zeros(6, np.int64), np.eye(6)
        if self.leaning:
            # A pile can buckle though nothing pushes it sideways.
            lateral = self.result_axes[self.pile_of, : 2 if everything else 1]
            nodes = np.arange(1, len(lateral) + 1).repeat(lateral.shape[1])
            vectors = np.pad(lateral.reshape(-1, 3), ((0, 0), (0, 3)))
            movable = (np.r_[movable[0], nodes], np.r_[movable[1], vectors]) if movable else (nodes, vectors)
        tables = [load.ground_displacement for load in self.loading.loads if load.ground_displacement]
        collapse = max(springs.length for springs in self.plan.cuts) / 2 + sum(max(map(abs, t.value)) for t in tables)
        return femcore.System(self.model, self.loads, solver=self.analysis.solver, movable=movable, collapse=collapse)

    def on_members(self) -> Iterator[tuple[femcore.Block, Array]]:
        """The blocks that share the elements' nodes, with the element of each point."""
        return ((part.block, part.element) for part in (self.beam, *self.soil, self.leaning, self.pressed) if part)

    def section_forces(self, force: Literal["moment", "shear"]) -> femcore.Gauges:
        """A gauge at each place for one pile's "moment" or "shear", from the equilibrium of the elements' ends."""
        gauges = femcore.Gauges(len(self.distance), "largest" if self.independent else "resultant")
        at_tip = np.zeros(len(self.distance), bool)
        at_tip[self.tips] = True
        for block, element in self.on_members():
            place = self.tops[element]
            count = self.counts[self.pile_of[place], None]
            gauges.add(block, "force", place, elements.end_force(block, force, 1) / count)
            last = at_tip[place + 1].nonzero()[0]
            gauges.add(block, "force", place[last] + 1, elements.end_force(block, force, 0)[last] / count[last], last)
        return gauges


def _has_spring(springs: PileSprings) -> bool:
    return springs.joint is not None and not springs.pinned_head
