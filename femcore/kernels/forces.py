"""Deformations, laws and the residual at the trial displacements; commit; the waterline."""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import call, inner
from femcore.kernels.layout import INTERRUPTED, Core, Points
from femcore.kernels.ldl import sweep_back
from femcore.kernels.products import add_row, deform, subtract_forces

POLL_AT = 1_000_000  # values worked out between two chances for Ctrl-C: some milliseconds
WAKE_AT = 0.8  # when one point must wake, so do those past this share of their range, which spares a pass soon after


@inner
def _linear_forces(points: Points, index: int, first: int, end: int) -> bool:
    """Forces of sleeping points `first` to `end` of a block; False if one has left its linear range."""
    block = points.blocks[index]
    size, deformation, force, initial, reach = (
        block.components,
        points.deformation,
        points.force,
        points.initial,
        points.reach,
    )
    row, entry, point, within = np.uint64(block.row), np.uint64(block.tangent), np.uint64(block.point), True
    if size == 1:
        for i in range(np.uint64(first), np.uint64(end)):
            force[row + i] = initial[entry + i] * deformation[row + i]
            within &= abs(deformation[row + i]) <= reach[point + i]
        return within
    count = np.uint64(size)
    for p in range(np.uint64(first), np.uint64(end)):
        base, square = row + p * count, 0.0
        for c in range(count):
            total = 0.0
            for d in range(count):
                total += initial[entry + (p * count + c) * count + d] * deformation[base + d]
            force[base + c] = total
            square += deformation[base + c] ** 2
        within &= square <= reach[point + p] ** 2
    return within


@inner
def _with_motion(core: Core, index: int) -> None:
    """moving[1] <- the forces of a block's awake and fringe rows, with their damping or inertia."""
    points, block = core.points, core.points.blocks[index]
    size, rate, total, initial = block.components, points.moving[0], points.moving[1], points.initial
    first, end = block.row, block.row + block.fringe * size
    deform(points, index, np.int64(0), block.fringe, core.lag[block.inertia], rate)
    for row in range(np.uint64(first), np.uint64(end)):
        rate[row] = block.rate * points.deformation[row] - rate[row]
        total[row] = 0.0 if block.inertia else points.force[row]
    for p in range(block.fringe):
        for c in range(size):
            for d in range(size):
                entry = np.uint64(block.tangent + (p * size + c) * size + d)
                total[np.uint64(first + p * size + c)] += initial[entry] * rate[np.uint64(first + p * size + d)]


@inner
def _address(array: Array, offset: int) -> int:
    return np.int64(array.ctypes.data) + 8 * offset  # type: ignore[return-value]


@inner
def _is_interrupted(core: Core) -> bool:
    status, points = core.status[0], core.points
    status.effort += len(points.force) + len(points.params) + len(points.trial) + len(core.factor.lower)
    if status.effort < POLL_AT or not status.poll:
        return False
    status.effort = 0
    return call(status.poll, (0,)) != 1


@inner
def evaluate(core: Core) -> bool:
    """Forces, tangents, trial states and the residual at `core.x`. False if a law failed, or on Ctrl-C.

    The force of a mass is its inertia, with its damping and its share of any base acceleration.
    """
    status, points, residual = core.status[0], core.points, core.residual
    if _is_interrupted(core):
        status.failed_block = INTERRUPTED
        return False
    for i in range(np.uint64(status.fringe), np.uint64(len(residual))):
        residual[i] = 0.0
    scale, status.factorised = status.scale, 0
    for load in range(len(core.loads.start) - 1):
        factor = core.x[status.equations + load]
        for at in range(core.loads.start[load], core.loads.start[load + 1]):
            residual[core.loads.column[at]] += factor * core.loads.value[at]
            scale = max(scale, abs(factor * core.loads.value[at]))
    for index in range(len(points.blocks)):
        block = points.blocks[index]
        deform(points, index, np.int64(0), block.fringe, core.x, points.deformation)
        if block.followed >= 0:
            for p in range(block.count):
                followed = points.force[points.follow[block.follow + p]]
                points.params[block.param + p * block.params + block.followed] = followed
        arguments = (
            block.awake,
            block.params,
            block.states,
            _address(points.deformation, block.row),
            _address(points.params, block.param),
            _address(points.state, block.state),
            _address(points.trial, block.state),
            _address(points.force, block.row),
            _address(points.tangent, block.tangent),
        )
        if not block.inertia and call(block.address, arguments) == 0:
            status.failed_block = index
            return False
        _linear_forces(points, index, block.awake, block.fringe)
        if block.rate:
            _with_motion(core, index)
        forces = points.moving[1] if block.rate else points.force
        if block.rate or not block.inertia:
            scale = max(scale, subtract_forces(points, index, block.fringe, forces, residual))
        if block.inertia:
            for row in range(np.uint64(block.row), np.uint64(block.row + block.count)):
                points.force[row] = forces[row] if block.rate else 0.0
    for load in range(len(core.shaken.start) - 1):
        add_row(core.shaken, load, core.x[status.equations + load], points.force)
    status.trial_scale = scale
    return True


@inner
def set_waterline(core: Core, waterline: int) -> None:
    """Let the equations before `waterline` sleep, and with them every point that touches one."""
    status, points = core.status[0], core.points
    status.waterline, status.fringe, status.factorised = waterline, waterline, 0
    for block in points.blocks:
        block.awake = block.fringe = 0
        for p in range(block.count):
            first = points.first[block.point + p]
            if first >= waterline:
                block.awake = p + 1
            if points.last[block.point + p] >= waterline:
                block.fringe = p + 1
                status.fringe = min(status.fringe, first)


@inner
def catch_up(core: Core) -> bool:
    """Bring the sleeping part up to date. False if some of it had to wake, so that equilibrium is not yet found."""
    status, points = core.status[0], core.points
    if status.waterline == 0:
        return True
    sweep_back(core.factor, core.x, np.int64(0), status.fringe, status.fringe)
    within = True
    for index in range(len(points.blocks)):
        block = points.blocks[index]
        deform(points, index, block.fringe, block.count, core.x, points.deformation)
        within &= _linear_forces(points, index, block.awake, block.count)
    if within:
        return True
    waterline = status.waterline
    for block in points.blocks:
        for p in range(block.awake, block.count):
            square = 0.0
            for c in range(block.components):
                square += points.deformation[block.row + p * block.components + c] ** 2
            if not square <= (WAKE_AT * points.reach[block.point + p]) ** 2:
                waterline = min(waterline, points.first[block.point + p])
    set_waterline(core, waterline)
    return False


@inner
def copy(source: Array, target: Array, first: int, end: int) -> None:
    for i in range(np.uint64(first), np.uint64(end)):
        target[i] = source[i]


@inner
def commit(core: Core) -> None:
    """Make the trial displacements and states the committed ones."""
    status, points = core.status[0], core.points
    status.scale = status.trial_scale
    copy(core.x, core.committed, np.int64(0), len(core.x))
    for block in points.blocks:
        copy(points.trial, points.state, block.state, block.state + block.awake * block.states)
