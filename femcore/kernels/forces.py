"""Deformations, laws and the residual at the trial displacements; commit; the waterline."""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import call, entry, inner
from femcore.kernels.layout import Core, Points, Rows
from femcore.kernels.ldl import sweep_back

WAKE_AT = 0.8  # when one point must wake, so do those past this share of their range, which spares a pass soon after
ONE, TWO, THREE, FOUR = np.uint64(1), np.uint64(2), np.uint64(3), np.uint64(4)


@inner
def multiply(rows: Rows, first: int, end: int, x: Array, result: Array) -> None:
    """result = rows x, for rows `first` to `end`."""
    start, column, value = rows
    for row in range(np.uint64(first), np.uint64(end)):
        at, stop = np.uint64(start[row]), start[row + ONE]
        total = 0.0
        # A beam's rows have four entries.
        if at + FOUR <= stop:
            total = (value[at] * x[column[at]] + value[at + ONE] * x[column[at + ONE]]) + (
                value[at + TWO] * x[column[at + TWO]] + value[at + THREE] * x[column[at + THREE]]
            )
            at += FOUR
        while at < stop:
            total += value[at] * x[column[at]]
            at += ONE
        result[row] = total


@inner
def add_row(rows: Rows, row: int, scale: float, result: Array) -> None:
    for at in range(rows.start[row], rows.start[row + 1]):
        result[rows.column[at]] += scale * rows.value[at]


@inner
def _subtract_forces(points: Points, first: int, end: int, residual: Array) -> float:
    """residual -= B' W force for rows `first` to `end`; returns the largest weighted force."""
    start, column, value = points.rows
    largest = 0.0
    for row in range(np.uint64(first), np.uint64(end)):
        force = points.force[row] * points.weight[row]
        largest = max(largest, abs(force))
        at, stop = np.uint64(start[row]), start[row + ONE]
        if at + FOUR <= stop:
            residual[column[at]] -= value[at] * force
            residual[column[at + ONE]] -= value[at + ONE] * force
            residual[column[at + TWO]] -= value[at + TWO] * force
            residual[column[at + THREE]] -= value[at + THREE] * force
            at += FOUR
        while at < stop:
            residual[column[at]] -= value[at] * force
            at += ONE
    return largest


@inner
def _linear_forces(points: Points, index: int, first: int, end: int) -> bool:
    """Forces of sleeping points `first` to `end` of a block; False if one has left its linear range."""
    block = points.blocks[index]
    size, deformation, within = block.components, points.deformation, True
    if size == 1:
        row, entry, point = np.uint64(block.row), np.uint64(block.tangent), np.uint64(block.point)
        for i in range(np.uint64(first), np.uint64(end)):
            points.force[row + i] = points.tangent[entry + i] * deformation[row + i]
            within &= abs(deformation[row + i]) <= points.reach[point + i]
        return within
    for p in range(first, end):
        base, square = block.row + p * size, 0.0
        for c in range(size):
            total = 0.0
            for d in range(size):
                total += points.tangent[block.tangent + (p * size + c) * size + d] * deformation[base + d]
            points.force[base + c] = total
            square += deformation[base + c] ** 2
        within &= square <= points.reach[block.point + p] ** 2
    return within


@inner
def _address(array: Array, offset: int) -> int:
    return np.int64(array.ctypes.data) + 8 * offset  # type: ignore[return-value]


@entry
def evaluate(core: Core) -> bool:
    """Forces, tangents, trial states and the residual at `core.x`. False if a law failed."""
    status, points, residual = core.status[0], core.points, core.residual
    for i in range(np.uint64(status.fringe), np.uint64(len(residual))):
        residual[i] = 0.0
    scale = status.scale
    for load in range(len(core.loads.start) - 1):
        factor = core.x[status.equations + load]
        for at in range(core.loads.start[load], core.loads.start[load + 1]):
            residual[core.loads.column[at]] += factor * core.loads.value[at]
            scale = max(scale, abs(factor * core.loads.value[at]))
    for index in range(len(points.blocks)):
        block = points.blocks[index]
        end = block.row + block.fringe * block.components
        multiply(points.rows, block.row, end, core.x, points.deformation)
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
        if call(block.address, arguments) == 0:
            status.failed_block = index
            return False
        _linear_forces(points, index, block.awake, block.fringe)
        scale = max(scale, _subtract_forces(points, block.row, end, residual))
    status.trial_scale = scale
    return True


@entry
def set_waterline(core: Core, waterline: int) -> None:
    """Let the equations before `waterline` sleep, and with them every point that touches one."""
    status, points = core.status[0], core.points
    status.waterline = status.fringe = waterline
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
        first, end = block.row + block.fringe * block.components, block.row + block.count * block.components
        multiply(points.rows, first, end, core.x, points.deformation)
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


@entry
def commit(core: Core) -> None:
    """Make the trial displacements and states the committed ones."""
    status, points = core.status[0], core.points
    status.scale = status.trial_scale
    for i in range(len(core.x)):
        core.committed[i] = core.x[i]
    for block in points.blocks:
        for i in range(np.uint64(block.state), np.uint64(block.state + block.awake * block.states)):
            points.state[i] = points.trial[i]


@entry
def multiply_each(rows: Rows, xs: Array, results: Array) -> None:
    for i in range(len(xs)):
        multiply(rows, np.int64(0), results.shape[1], xs[i], results[i])
