"""A case's loads on the frame: forces, inertia, and the movement of the ground."""

import numpy as np

import elements
import femcore
from femcore.arrays import Array
from pilefem.case import Load
from pilefem.foundation.actions.loading import GRAVITY, components, in_plan
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.shafts import Shafts


def frame_loads(frame: Frame) -> list[femcore.Load]:
    """Those of the frame's analysis. What a standard adds goes with the last."""
    loads = [frame_load(frame, load) for load in frame.loading.loads]
    if frame.pressed:
        block, deformation, on_footing = frame.pressed
        loads[-1].impose(block, deformation).push(frame.slab.node, on_footing)
    if frame.plan.group.footing_push is not None:
        loads[-1].push(frame.slab.node, frame.plan.group.footing_push)
    return loads


def frame_load(frame: Frame, given: Load) -> femcore.Load:
    node = frame.pier.nodes[0] if frame.pier and given.at == "pier-top" else frame.slab.node
    load = femcore.Load().push(node, components(given))
    if given.inertia:
        # A base that accelerates backward throws the masses forward.
        load.accelerate(-given.inertia * GRAVITY * np.array([*in_plan(given.direction), 0.0]))
    if given.ground_displacement or given.ground_settlement:
        _move_ground(frame, given, load)
    return load


def ground_movement(load: Load, depth: Array) -> Array:
    """`[..., 3]`: how far a load moves the ground at these depths (m), in global axes."""
    movement = np.zeros((*depth.shape, 3))
    if table := load.ground_displacement:
        movement[..., :2] = np.interp(depth, table.depth, table.value)[..., None] * in_plan(load.direction)
    if table := load.ground_settlement:
        movement[..., 2] = -np.interp(depth, table.depth, table.value)
    return movement


def beside_piles(load: Load, piles: Shafts, shaft: Array, distance: Array) -> Array:
    """`[..., 3]`: the same at these distances from the heads of shafts, in each shaft's axes."""
    axes = piles.axes[shaft]
    movement = ground_movement(load, piles.loading.case.footing.depth + distance * axes[..., 2, 2])
    own = (axes * movement[..., None, :]).sum(axis=-1)
    return own * (abs(own) > 1e-13 * abs(movement).max(axis=-1, keepdims=True))


def _move_ground(frame: Frame, given: Load, load: femcore.Load) -> None:
    at_footing = ground_movement(given, np.array(frame.loading.case.footing.depth))
    if frame.slab.bed:
        load.impose(frame.slab.bed, -at_footing[2])
    if frame.slab.base_shear:
        load.impose(frame.slab.base_shear, [[at_footing[0]], [at_footing[1]], [0.0]])
    if frame.front:
        faces = frame.plan.group.front
        beside = ground_movement(given, frame.loading.case.footing.depth - np.array([one.height for one in faces]))
        load.impose(frame.front, beside[range(len(faces)), [one.axis for one in faces], None])
    if not (piles := frame.piles):
        return
    for parts, rule, axes in ((piles.soil, piles.integration, slice(2)), (piles.friction, elements.GAUSS, slice(2, 3))):
        for soil in parts:
            shaft = piles.element_shaft[soil.pieces.element, None]
            movement = beside_piles(given, piles, shaft, soil.pieces.distance(rule.stations))
            load.impose(soil.block, rule.components(movement[..., axes]))
    # A pile on a head spring is rigid along its axis, so that spring's far end lies at its tip too.
    at_tips = beside_piles(given, piles, np.arange(len(piles.tips)), piles.distance[piles.tips])
    for springs in filter(None, (frame.axial, *frame.tips)):
        load.impose(springs.block, -at_tips[springs.shafts, 2:])
    for node, movement, axes in zip(piles.nodes[piles.tips], at_tips, piles.axes, strict=True):
        if frame.model.fixed[node].any():
            load.move(node, [*movement @ axes, 0.0, 0.0, 0.0])
