"""Applying actions to the frame."""

from collections.abc import Iterable

import numpy as np

import elements
import femcore
from femcore.arrays import Array
from pilefem.foundation.actions.kinds import Action, Force, GroundMovement, LineLoad, PointLoad
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.pile_loads import press_piles, push_piles
from pilefem.foundation.model.reactions import ReactionBlocks
from pilefem.foundation.model.shafts import Shafts


def frame_loads(frame: Frame) -> list[femcore.Load]:
    """One for each load of the frame's analysis. Call it once, before any gauge is made."""
    return [frame_load(frame, actions) for actions in frame.actions]


def frame_load(frame: Frame, actions: Iterable[Action], load: femcore.Load | None = None) -> femcore.Load:
    """The actions as a new load on the frame's model, or added to `load`."""
    loaded = _Loaded(frame, load or femcore.Load())
    for action in actions:
        action.apply(loaded)
    return loaded.load


def beside_piles(movement: GroundMovement, piles: Shafts, shaft: Array, distance: Array) -> Array:
    """`[..., 3]`: the ground's movement (m) at these distances (m) from the heads of shafts, in each shaft's axes."""
    axes = piles.axes[shaft]
    moved = movement.at(piles.loading.case.footing.depth + distance * axes[..., 2, 2])
    own = (axes * moved[..., None, :]).sum(axis=-1)
    return own * (abs(own) > 1e-13 * abs(moved).max(axis=-1, keepdims=True))


class _Loaded:
    """A frame as `Loadable`: whatever is applied to it goes into `load`."""

    def __init__(self, frame: Frame, load: femcore.Load) -> None:
        self.frame = frame
        self.load = load

    def push(self, force: Force) -> None:
        pier = self.frame.pier
        self.load.push(pier.nodes[0] if pier and force.at == "pier-top" else self.frame.slab.node, force.forces)

    def accelerate(self, acceleration: Array) -> None:
        self.load.accelerate(acceleration)

    def push_piles(self, load: PointLoad) -> None:
        assert self.frame.piles
        push_piles(self.frame.piles, load, self.load)

    def press_piles(self, load: LineLoad) -> None:
        assert self.frame.piles
        press_piles(self.frame.piles, load, self.load)

    def move_ground(self, movement: GroundMovement) -> None:
        """Moves the far end of every spring, and every tip that is held."""
        frame = self.frame
        load = self.load
        depth = frame.loading.case.footing.depth
        x, y, z = movement.at(np.array(depth))
        if frame.slab.bed:
            load.impose(frame.slab.bed, -z)
        if frame.slab.base_shear:
            load.impose(frame.slab.base_shear, [[x], [y], [0.0]])
        if frame.front:
            faces = frame.plan.group.front
            beside = movement.at(depth - np.array([face.height for face in faces]))
            load.impose(frame.front, beside[range(len(faces)), [face.axis for face in faces], None])
        if not (piles := frame.piles):
            return
        lateral = slice(2)
        axial = slice(2, 3)
        for parts, rule, axes in ((piles.soil, piles.integration, lateral), (piles.friction, elements.GAUSS, axial)):
            for soil in parts:
                shaft = piles.element_shaft[soil.pieces.element, None]
                moved = beside_piles(movement, piles, shaft, soil.pieces.distance(rule.stations))
                imposed = rule.components(moved[..., axes])
                if soil.block in piles.plane_of:
                    imposed = imposed * soil.block.shape.any(axis=2)
                load.impose(soil.block, imposed)
        for block, pieces, planes in frame.dashpots:
            shaft = piles.element_shaft[pieces.element, None]
            moved = beside_piles(movement, piles, shaft, pieces.distance(elements.GAUSS.stations))
            load.impose(block, moved[..., lateral].reshape(-1, 2) * np.isin((0, 1), planes))
        # A pile on a head spring is rigid along its axis, so that spring's far end lies at its tip too.
        at_tips = beside_piles(movement, piles, np.arange(len(piles.tips)), piles.distance[piles.tips])
        for springs in filter(None, (frame.axial, *frame.tips)):
            load.impose(springs.block, -at_tips[springs.shafts, axial])
        if frame.reactions:
            self._move_reactions(movement, piles, frame.reactions, at_tips)
        for node, moved, own_axes in zip(piles.nodes[piles.tips], at_tips, piles.axes, strict=True):
            if frame.model.fixed[node].any():
                load.move(node, [*moved @ own_axes, 0.0, 0.0, 0.0])

    def _move_reactions(self, movement: GroundMovement, piles: Shafts, parts: ReactionBlocks, at_tips: Array) -> None:
        """Ground that shears does not turn, so only the deflections that these springs feel are changed."""
        for springs in parts.base_shears:
            self.load.impose(springs.block, at_tips[springs.shafts, :2])
        for block, pieces in parts.moments:
            if block.law.components == 2:
                shaft = piles.element_shaft[pieces.element, None]
                moved = beside_piles(movement, piles, shaft, pieces.distance(elements.GAUSS.stations))
                deformation = np.zeros((len(block), 4))
                deformation[:, ::2] = moved[..., :2].reshape(-1, 2)
                self.load.impose(block, deformation)
