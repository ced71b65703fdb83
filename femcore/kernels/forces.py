"""Deformations, laws and the residual at the trial displacements; commit; and the condensed part (see layout.py)."""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import call, inner
from femcore.kernels.layout import FOUR, INTERRUPTED, ONE, THREE, TWO, Core, Points
from femcore.kernels.ldl import sweep_back
from femcore.kernels.products import add_row, deform, subtract_forces

POLL_AT = 1_000_000  # values worked out between two chances for Ctrl-C: some milliseconds
ACTIVE_AT = 0.8  # when one point turns active, so do those past this share of their range, to spare a later pass


@inner
def _linear_forces(points: Points, index: int, first: int, end: int) -> bool:
    """Forces of condensed points `first` to `end` of a block; False if one has left its linear range."""
    block = points.blocks[index]
    deformation = points.deformation
    force = points.force
    initial = points.initial
    reach = points.reach
    size = np.uint64(block.components)
    row = np.uint64(block.row)
    entry = np.uint64(block.tangent)
    point = np.uint64(block.point)
    within = True
    # Most points have one component or two. Written out, those loops are vectorised.
    if size == ONE:
        for p in range(np.uint64(first), np.uint64(end)):
            force[row + p] = initial[entry + p] * deformation[row + p]
            within &= abs(deformation[row + p]) <= reach[point + p]
    elif size == TWO:
        for p in range(np.uint64(first), np.uint64(end)):
            at, k = row + TWO * p, entry + FOUR * p
            x, y = deformation[at], deformation[at + ONE]
            along, across = initial[k] * x + initial[k + ONE] * y, initial[k + TWO] * x + initial[k + THREE] * y
            force[at], force[at + ONE] = along, across
            within &= x * x + y * y <= reach[point + p] * reach[point + p]
    else:
        for p in range(np.uint64(first), np.uint64(end)):
            base = row + p * size
            square = 0.0
            for c in range(size):
                total = 0.0
                for d in range(size):
                    total += initial[entry + (p * size + c) * size + d] * deformation[base + d]
                force[base + c] = total
                square += deformation[base + c] ** 2
            within &= square <= reach[point + p] ** 2
    return within


@inner
def _with_motion(core: Core, index: int) -> None:
    """moving[1] <- the forces of a block's active and bordering rows, with their damping or inertia."""
    points = core.points
    block = core.points.blocks[index]
    size = block.components
    rate = points.moving[0]
    total = points.moving[1]
    initial = points.initial
    first, end = block.row, block.row + block.bordering * size
    deform(points, index, np.int64(0), block.bordering, core.lag[block.inertia], rate)
    for row in range(np.uint64(first), np.uint64(end)):
        rate[row] = block.rate * points.deformation[row] - rate[row]
        total[row] = 0.0 if block.inertia else points.force[row]
    # With the points innermost, the loop is a long one.
    for c in range(size):
        for d in range(size):
            into, source, entry = np.uint64(first + c), np.uint64(first + d), np.uint64(block.tangent + c * size + d)
            for p in range(np.uint64(block.bordering)):
                at = p * np.uint64(size)
                total[into + at] += initial[entry + at * np.uint64(size)] * rate[source + at]


@inner
def set_interval(points: Points, length: float) -> None:
    """Tell the laws of rate how long (s) the step is; 0 for a static one."""
    for block in points.blocks:
        for p in range(block.count if block.timed else 0):
            points.params[block.param + (p + 1) * block.params - 1] = length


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
    for i in range(np.uint64(status.first_bordering), np.uint64(len(residual))):
        residual[i] = 0.0
    scale = status.scale
    status.factorised = 0
    for load in range(len(core.loads.start) - 1):
        factor = core.x[status.equations + load]
        for at in range(core.loads.start[load], core.loads.start[load + 1]):
            residual[core.loads.column[at]] += factor * core.loads.value[at]
            scale = max(scale, abs(factor * core.loads.value[at]))
    for index in range(len(points.blocks)):
        block = points.blocks[index]
        deform(points, index, np.int64(0), block.bordering, core.x, points.deformation)
        if block.followed >= 0:
            for p in range(block.count):
                followed = points.force[points.follow[block.follow + p]]
                points.params[block.param + p * block.params + block.followed] = followed
        arguments = (
            block.active,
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
        _linear_forces(points, index, block.active, block.bordering)
        if block.rate:
            _with_motion(core, index)
        forces = points.moving[1] if block.rate else points.force
        if block.rate or not block.inertia:
            scale = max(scale, subtract_forces(points, index, block.bordering, forces, residual))
        if block.inertia:
            for row in range(np.uint64(block.row), np.uint64(block.row + block.count)):
                points.force[row] = forces[row] if block.rate else 0.0
    for load in range(len(core.shaken.start) - 1):
        add_row(core.shaken, load, core.x[status.equations + load], points.force)
    status.trial_scale = scale
    return True


@inner
def condense_before(core: Core, first_active: int) -> None:
    """Condense the equations before `first_active`, and with them every point that touches one."""
    status, points = core.status[0], core.points
    status.first_active = first_active
    status.first_bordering = first_active
    status.factorised = 0
    for block in points.blocks:
        block.active = block.bordering = 0
        for p in range(block.count):
            first = points.first[block.point + p]
            if first >= first_active:
                block.active = p + 1
            if points.last[block.point + p] >= first_active:
                block.bordering = p + 1
                status.first_bordering = min(status.first_bordering, first)


@inner
def recover_condensed(core: Core) -> bool:
    """Bring the condensed part up to date. False if some of it has turned active, so that equilibrium is not found."""
    status, points = core.status[0], core.points
    if status.first_active == 0:
        return True
    sweep_back(core.factor, core.x, np.int64(0), status.first_bordering, status.first_bordering)
    within = True
    for index in range(len(points.blocks)):
        block = points.blocks[index]
        deform(points, index, block.bordering, block.count, core.x, points.deformation)
        within &= _linear_forces(points, index, block.active, block.count)
    if within:
        return True
    first_active = status.first_active
    for block in points.blocks:
        for p in range(block.active, block.count):
            square = 0.0
            for c in range(block.components):
                square += points.deformation[block.row + p * block.components + c] ** 2
            if not square <= (ACTIVE_AT * points.reach[block.point + p]) ** 2:
                first_active = min(first_active, points.first[block.point + p])
    condense_before(core, first_active)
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
        copy(points.trial, points.state, block.state, block.state + block.active * block.states)
