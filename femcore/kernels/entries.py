"""The single operations that Python asks of a system."""

import numpy as np

from femcore.arrays import Array
from femcore.kernels import forces, newton
from femcore.kernels.compiler import entry, inner
from femcore.kernels.layout import Core, Rows
from femcore.kernels.products import multiply
from femcore.kernels.reference import refer
from femcore.kernels.watching import Watches, add_up

RESET, EVALUATE, COMMIT, REFACTORISE, CONDENSE = range(5)
STIFFEST_CONDENSED = 1e6


@inner
def _forget(core: Core) -> None:
    status, points = core.status[0], core.points
    status.scale = status.stiffening = 0.0
    for values in (core.x, core.committed, points.state, points.trial):
        for i in range(len(values)):
            values[i] = 0.0
    for block in points.blocks:
        block.rate = 0.0
    forces.set_interval(points, np.float64(0.0))


@inner
def _first_to_be_active(core: Core) -> int:
    """The first equation that must be active: loaded, moved, very stiff, or under a point with no linear range."""
    status, points = core.status[0], core.points
    first = 0 if status.outside_solver or len(points.follow) else status.equations
    for at in range(core.loads.start[-1]):
        first = min(first, np.int64(core.loads.column[at]))
    for point in range(len(points.first)):
        status.imposed |= points.last[point] >= status.equations
        if points.reach[point] <= 0.0 or points.last[point] >= status.equations:
            first = min(first, points.first[point])
    # Newton's method cannot mend the round-off in the condensed part, which grows with its share of the stiffness.
    pivot, floor, softest = core.factor.pivot, core.factor.floor, np.inf
    for j in range(len(pivot)):
        if pivot[j] > floor[j]:
            softest = min(softest, pivot[j])
    for j in range(first):
        if floor[j] > newton.FLOOR * STIFFEST_CONDENSED * softest:
            return j
    return first


@entry
def operate(arrays: Core, operation: int, first_active: int) -> bool:
    """False if a law failed. One kernel serves them all, as each would take its own time to load."""
    core = refer(arrays)
    if operation == COMMIT:
        forces.commit(core)
    if operation == RESET:
        _forget(core)
    if operation in (RESET, CONDENSE):
        forces.condense_before(core, 0 if operation == RESET else first_active)
    if operation in (RESET, EVALUATE) and not forces.evaluate(core):
        return False
    if operation == RESET:
        points = core.points
        for block in points.blocks:
            if block.inertia:
                forces.copy(points.params[block.param :], points.initial[block.tangent :], np.int64(0), block.count)
            else:
                end = block.tangent + block.count * block.components**2
                forces.copy(points.tangent, points.initial, block.tangent, end)
    if operation in (RESET, REFACTORISE):
        newton.refactorise(core)
    if operation == RESET:
        forces.condense_before(core, _first_to_be_active(core))
    return True


@entry
def replay(arrays: Core, watches: Watches, xs: Array, readings: Array) -> bool:
    """Commit each row of `xs` in turn, and write every gauge's `readings` there. False if a law failed."""
    core = refer(arrays)
    watching = refer(watches)
    forces.condense_before(core, np.int64(0))
    for step in range(len(xs)):
        forces.copy(xs[step], core.x, np.int64(0), len(core.x))
        if not forces.evaluate(core):
            return False
        forces.commit(core)
        for index in range(len(watching.sets)):
            add_up(watching, index)
        forces.copy(watching.reading, readings[step], np.int64(0), readings.shape[1])
    return True


@entry
def multiply_each(rows: Rows, xs: Array, results: Array) -> None:
    for i in range(len(xs)):
        multiply(refer(rows), np.int64(0), results.shape[1], xs[i], results[i])
