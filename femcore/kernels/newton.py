"""Newton's method with a line search, under load control or any linear control.

Where plain iterations fail, the matrix is *stiffened* by a share of the stiffness at rest (Levenberg and Marquardt's
method). It then is never singular, and each correction runs downhill, so the iterations cannot circle. The share grows
where a correction must be cut, and dies away where it need not. Forces are untouched, so the answer is too.
"""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import call, inner, summing
from femcore.kernels.forces import condense_before, copy, evaluate, recover_condensed
from femcore.kernels.layout import CONVERGED, DIVERGED, FOUR, LAW_FAILED, ONE, SOLVER_FAILED, THREE, TOO_FAR, TWO, Core
from femcore.kernels.ldl import decompose, sweep_back, sweep_forward
from femcore.kernels.matrix import assemble, diagonal, drop_softening
from femcore.kernels.products import add_row

TOLERANCE = 1e-8  # on each residual force, as a share of the largest force so far
FLOOR = 1e-14  # a pivot below this share of its first diagonal is round-off
MOST_SEARCHES = 25
LEAST_STIFFENING, FIRST_STIFFENING, MOST_STIFFENING = 1e-10, 1e-6, 10.0
PATIENCE = 4  # stiffened iterations are given this many times as long
FACTORISE = 0  # what an outside solver is asked, in place of the address of a vector to solve for


@inner
def factorise(core: Core) -> bool:
    """Bring the factorisation up to the present tangents, and note whether they are unstable.

    A part may be unstable by itself, as two plastic points side by side are under an axial force. Newton's method would
    circle about that state, or stop on it. Without the negative tangents, the step runs downhill to a stable state,
    where one of the points has unloaded. An instability that involves the loaded equations is left as it is, so that a
    control can pass a peak.
    """
    status, points = core.status[0], core.points
    if status.outside_solver:
        return call(status.outside_solver, (FACTORISE,)) != 0
    if status.factorised:
        return True
    assemble(points, points.tangent, core.factor, status.stiffening)
    negative = decompose(core.factor, status.first_active)
    status.factorised = negative == status.equations
    status.unstable = 0
    for j in range(negative, status.equations):
        status.unstable += core.factor.pivot[j] < 0.0
    if negative < status.first_loaded and not status.stiffening:
        drop_softening(points)
        assemble(points, points.stabilised, core.factor, 0.0)
        decompose(core.factor, status.first_active)
    return True


@inner
def stiffen(core: Core, share: float) -> None:
    """From now on, add this share of the stiffness at rest to the matrix; 0 for plain iterations."""
    status = core.status[0]
    status.stiffening = min(max(share, LEAST_STIFFENING), MOST_STIFFENING) if share else 0.0
    status.factorised = 0


@inner
def change_method(core: Core) -> None:
    """After a failure, turn from plain iterations to stiffened ones, or back: each has its own blind spots."""
    stiffen(core, 0.0 if core.status[0].stiffening else FIRST_STIFFENING)


@inner
def refactorise(core: Core) -> None:
    """Assemble and factorise from nothing, the condensed part too. The first call also sets the pivots' floors."""
    status, factor = core.status[0], core.factor
    if status.outside_solver:
        return
    first_active = status.first_active
    condense_before(core, np.int64(0))
    for i in range(len(factor.matrix)):
        factor.matrix[i] = 0.0
    for i in range(len(core.points.assembled)):
        core.points.assembled[i] = 0.0
    assemble(core.points, core.points.tangent, factor, 0.0)
    for j in range(status.equations):
        factor.dirty[j] = True
        if factor.floor[j] == 0.0:
            factor.floor[j] = FLOOR * (abs(factor.matrix[diagonal(factor.start, j)]) or 1.0)
    status.unstable = decompose(factor, status.first_active) < status.equations
    condense_before(core, first_active)


@inner
def revert(core: Core) -> bool:
    """Return to the committed state, and assemble afresh, as a wild trial may have left round-off in the matrix."""
    copy(core.committed, core.x, np.int64(0), len(core.x))
    if not evaluate(core):
        return False
    refactorise(core)
    return True


@inner
def solve(core: Core, vector: Array, first: int, negligible: float) -> bool:
    """vector <- K^-1 vector, taking its entries before `first` as zero. An outside solver takes them all."""
    status = core.status[0]
    if status.outside_solver:
        return call(status.outside_solver, (np.int64(vector.ctypes.data),)) != 0
    sweep_forward(core.factor, vector, first, negligible)
    sweep_back(core.factor, vector, status.first_active, first, status.equations)
    return True


@summing
def dot(one: Array, other: Array, first: int, end: int) -> float:
    # Four sums, so that each addition need not wait for the last. Their order is the same on every processor.
    a = b = c = d = 0.0
    i, stop = np.uint64(first), np.uint64(end)
    while i + FOUR <= stop:
        a, b = a + one[i] * other[i], b + one[i + ONE] * other[i + ONE]
        c, d = c + one[i + TWO] * other[i + TWO], d + one[i + THREE] * other[i + THREE]
        i += FOUR
    while i < stop:
        a += one[i] * other[i]
        i += ONE
    return (a + b) + (c + d)


@inner
def largest(vector: Array, first: int, end: int) -> float:
    """The largest magnitude, or NaN if there is one. Without their signs, floats sort as their bits do, NaN last."""
    most = np.int64(0)
    for i in range(np.uint64(first), np.uint64(end)):
        most = max(most, np.float64(abs(vector[i])).view(np.int64))
    return np.int64(most).view(np.float64)


@inner
def is_beyond(x: Array, limit: Array, times: float, first: int) -> bool:
    """Whether any displacement from `first` on exceeds so many times its limit."""
    beyond = 0
    for i in range(np.uint64(first), np.uint64(len(limit))):
        beyond |= np.int64(abs(x[i]) > times * limit[i])  # type: ignore[assignment]
    return beyond != 0


@inner
def load_rate(core: Core, load: int) -> None:
    """core.rate <- the change of the residual with one load's factor: its forces, and the drag of what it moves."""
    status, points, rate = core.status[0], core.points, core.rate
    for i in range(np.uint64(status.first_bordering), np.uint64(len(rate))):
        rate[i] = 0.0
    add_row(core.loads, load, 1.0, rate)
    if not status.imposed:
        return
    start, column, value = points.rows.start, points.rows.column, points.rows.value
    for block in points.blocks:
        size = block.components
        for place in range(block.active * size):
            for at in range(start[block.row + place], start[block.row + place + 1]):
                if column[at] == status.equations + load:
                    base = place - place % size
                    for c in range(base, base + size):
                        tangent = points.tangent[block.tangent + c * size + place % size]
                        add_row(points.rows, block.row + c, -points.weight[block.row + c] * tangent * value[at], rate)


@inner
def _only_round_off(core: Core) -> bool:
    """Whether the residual is all round-off, as it is on very short or very stiff elements.

    The last correction must be tiny too, or a mechanism would pass once it had run far enough.
    """
    status, floor = core.status[0], core.factor.floor
    first, end = status.first_active, status.equations
    if largest(core.step, first, end) > 1e-7 * largest(core.x, first, end):
        return False
    most = 0.0
    for i in range(end):
        most = max(most, floor[i] * core.x[i] ** 2)
    # FLOOR times a diagonal times a displacement is some fifty round-offs of that force.
    for i in range(first, end):  # noqa: SIM110
        if core.residual[i] ** 2 > floor[i] * most:
            return False
    return True


@inner
def _search(core: Core, slope: float, free: bool) -> int:
    """Move along `core.step`, and back while the residual's work along it has turned well negative.

    `slope` is that work at the start. If not `free`, the whole step is taken.
    """
    status, x, step = core.status[0], core.x, core.step
    first, end = np.uint64(status.first_active), np.uint64(status.equations)
    overshoot = 0.0
    if is_beyond(step, core.limit, 4.0, status.first_active):
        for i in range(first, end):
            overshoot = max(overshoot, abs(step[i]) / (4.0 * core.limit[i]))
    if overshoot and not free:
        return TOO_FAR
    length = 1.0 / overshoot if overshoot else 1.0
    taken = 0.0
    low = 0.0
    low_slope = slope
    high = 0.0
    high_slope = 0.0
    for attempt in range(MOST_SEARCHES):
        for i in range(first, end):
            x[i] += (length - taken) * step[i]
        # No residual is kept for the condensed part. If it took increments, their round-off would stay there unseen.
        sweep_back(core.factor, x, status.first_bordering, status.first_active, status.first_active)
        taken = length
        if not evaluate(core):
            return LAW_FAILED
        if not free or slope <= 0.0:
            break
        work = dot(step, core.residual, status.first_active, status.equations)
        if not abs(work) > 0.5 * slope or (work > 0.0 and attempt == 0):
            break
        if work < 0.0:
            high, high_slope = length, work
        else:
            low, low_slope = length, work
        share = low_slope / (low_slope - high_slope)
        # Past yield the work is flat, and interpolation alone would creep.
        if attempt > 1:
            share = min(share, 0.1) if low == 0.0 else min(max(share, 0.25), 0.75)
        length = low + share * (high - low)
    if status.stiffening and free:
        stiffen(core, status.stiffening * min(0.2 / taken, 1e3))
    return TOO_FAR if overshoot and is_beyond(x, core.limit, 2.0, status.first_active) else CONVERGED


@inner
def equilibrate(core: Core, load: int, control: Array, by_factor: bool, target: float, iterations: int) -> int:
    """Iterate from the present trial state to equilibrium with `control . x = target`, varying one load's factor.

    With `by_factor` the target is that factor itself. Laws start from their committed state throughout.
    """
    status, x, step, rate = core.status[0], core.x, core.step, core.rate
    count = status.equations
    on_target = by_factor  # the first correction under a control is what brings it to its target
    for _ in range(PATIENCE * iterations if status.stiffening else iterations):
        status.iterations += 1
        if not factorise(core):
            return SOLVER_FAILED
        # A control can hold one unstable mode, and a load none.
        may_stiffen = 0.0 < status.stiffening < MOST_STIFFENING
        if may_stiffen and status.unstable > (0 if by_factor else 1):
            stiffen(core, max(4.0 * status.stiffening, FIRST_STIFFENING))
            continue
        first_active = status.first_active
        change = target - x[count + load] if by_factor else 0.0
        if change != 0.0 or not by_factor:
            load_rate(core, load)
        if not by_factor:
            # Two solves: the factor is what brings the control to its target.
            copy(core.residual, step, first_active, count)
            if not (
                solve(core, step, first_active, TOLERANCE * status.trial_scale)
                and solve(core, rate, first_active, TOLERANCE * largest(rate, first_active, count))
            ):
                return SOLVER_FAILED
            gap = target - dot(control, x, first_active, len(x)) - dot(control, step, first_active, count)
            change = gap / (dot(control, rate, first_active, count) + control[count + load])
            for i in range(np.uint64(first_active), np.uint64(count)):
                step[i] += change * rate[i]
            load_rate(core, load)
        if change != 0.0:
            for i in range(np.uint64(first_active), np.uint64(count)):
                core.residual[i] += change * rate[i]
        if by_factor:
            # A change of forces starts from equilibrium, so only they need be carried down the sweep.
            first = (
                max(first_active, status.first_loaded)
                if change != 0.0 and not (status.imposed or status.outside_solver)
                else first_active
            )
            copy(core.residual, step, first, count)
            negligible = TOLERANCE * max(status.trial_scale, largest(step, first, count))
            if not solve(core, step, first, 0.5 * negligible):
                return SOLVER_FAILED
        slope = dot(step, core.residual, first_active, count)
        if not abs(slope + change) < np.inf:
            return DIVERGED
        if may_stiffen and on_target and status.unstable and slope <= 0.0:
            stiffen(core, max(4.0 * status.stiffening, FIRST_STIFFENING))
            if not evaluate(core):
                return LAW_FAILED
            continue
        x[count + load] = target if by_factor else x[count + load] + change
        outcome = _search(core, slope, on_target)
        on_target = True
        if outcome != CONVERGED:
            return outcome
        error = largest(core.residual, first_active, count)
        if not error < np.inf:
            return DIVERGED
        if error <= TOLERANCE * status.trial_scale or _only_round_off(core):
            if recover_condensed(core):
                return CONVERGED
            if not evaluate(core):
                return LAW_FAILED
    return DIVERGED
