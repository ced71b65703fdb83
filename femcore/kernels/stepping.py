"""Following one stage of loading: even steps, cut where they fail or the curve bends, with detours past peaks.

When no detour is left (see stage.py), the last resort is a *jump* to the next even step, as a real structure makes.
"""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import entry, inner
from femcore.kernels.forces import commit, condense_before, copy, evaluate
from femcore.kernels.layout import (
    CONVERGED,
    DIVERGED,
    LAW_FAILED,
    RUNNING,
    SOLVER_FAILED,
    TOO_FAR,
    UNLOADED,
    UNRESISTED,
    UNSTABLE,
    Core,
)
from femcore.kernels.newton import (
    FIRST_STIFFENING,
    LEAST_STIFFENING,
    change_method,
    dot,
    equilibrate,
    factorise,
    is_beyond,
    largest,
    revert,
    stiffen,
)
from femcore.kernels.reference import refer
from femcore.kernels.stage import DETOUR_STEP, Stage, next_detour, travel
from femcore.kernels.watching import MOST_ITERATIONS, Watches, fire, is_passed, land, read

BEND = 0.005  # how far a step may stray from the last one's line, as a share of the whole movement
LEAST_STEP = 1e-4  # as a share of the way gone so far
GROWTH = 4.0  # times the share of the way that a step adds, by which it may add to the largest movement
FINEST = 1 / 16  # of an even step; none is cut shorter for its growth
WILD = 0.25  # of the collapse movement; a longer step has run off along a mechanism that nothing drives
SNAP = 0.05  # share of the peak load, which one stiffened step of a detour may gain or lose
MOST_CRAWLS = 60  # after so many, each control of a detour is given up at its first failure
FAR = 3.0  # times the movement at which a detour began
JUMP_ITERATIONS = 250


@inner
def _strays(core: Core, stage: Stage, progress: float) -> bool:
    """Whether the trial step leaves the line of the last one: the curve bends sharply, or has jumped a peak."""
    status, record = core.status[0], stage.record[0]
    if record.progress == 0.0:
        return False
    first, end = status.first_active, status.equations
    x = core.x
    committed = core.committed
    heading = stage.heading
    gained = progress - record.progress
    if not record.by_factor:
        # Near a mechanism that the control hardly sees, other parts run far ahead of it while the load stays level.
        most = max(largest(committed, first, end), largest(stage.origin, first, end))
        most *= 1.0 + GROWTH / (record.steps * record.progress)
        if largest(x, first, end) > most > 0.0 and gained * record.steps > FINEST and record.done:
            return True
        first, end = end + record.load, end + record.load + 1
    allowed = BEND * max(largest(x, first, end), largest(stage.origin, first, end)) / np.sqrt(progress)
    astray = 0
    for i in range(np.uint64(first), np.uint64(end)):
        astray |= np.int64(abs(x[i] - committed[i] - heading[i] * gained) > allowed)  # type: ignore[assignment]
    return astray != 0


@inner
def _progress(core: Core, stage: Stage) -> float:
    status, record = core.status[0], stage.record[0]
    first = status.equations if record.by_factor else status.first_active
    return (dot(stage.control, core.x, first, len(core.x)) - record.start) / (record.end - record.start)


@inner
def _first_loaded(core: Core, control: Array, first: int, load: int) -> int:
    """The first equation that the load pushes, or that the control reads from `first` on."""
    status = core.status[0]
    while first < status.equations and control[first] == 0.0:
        first += 1
    for at in range(core.loads.start[load], core.loads.start[load + 1]):
        first = min(first, np.int64(core.loads.column[at]))  # type: ignore[assignment]
    return first


@inner
def _is_wild(core: Core, stage: Stage) -> bool:
    """Whether the trial step has left the path: along a mechanism, or downhill across a snap."""
    status, record = core.status[0], stage.record[0]
    x, committed, limit = core.x, core.committed, core.limit
    factor = status.equations + record.load
    if record.detour and status.stiffening and abs(x[factor] - committed[factor]) > SNAP * record.peak:
        return True
    wild = 0
    for i in range(np.uint64(status.first_active), np.uint64(status.equations)):
        wild |= np.int64(abs(x[i] - committed[i]) > WILD * limit[i])  # type: ignore[assignment]
    return wild != 0


@inner
def _try_step(core: Core, stage: Stage, watching: Watches, goal: float) -> int:
    """Find the next state to commit, at or before `goal`."""
    status, record = core.status[0], stage.record[0]
    span = record.end - record.start
    by_factor = record.by_factor != 0
    on_detour = record.detour != 0
    control = stage.detour if on_detour else stage.control
    first = status.equations if by_factor and not on_detour else status.first_active
    start = dot(control, core.committed, first, len(core.x))
    progress = goal if record.progress + 1.001 * record.size > goal else record.progress + record.size
    end = start + record.stride
    # A leap holds only if the response is linear, when one iteration finds it.
    iterations = np.int64(1) if record.leap else np.int64(MOST_ITERATIONS)
    if record.jump:
        progress = goal
        iterations = np.int64(JUMP_ITERATIONS)
    # The path of a softening point is unstable by itself, and is followed as it is.
    status.first_loaded = 0 if record.detour > 1 else _first_loaded(core, control, first, record.load)
    # The rest of a step that an event has cut short ends all but where the whole step did.
    if progress == record.ahead and not (on_detour or record.jump):
        copy(stage.ahead, core.x, status.first_bordering, len(core.x))
        if not evaluate(core):
            return LAW_FAILED
    record.ahead = -1.0
    while True:
        if not on_detour:
            end = record.end if progress == 1.0 else record.start + span * progress
        outcome = equilibrate(core, record.load, control, by_factor and not on_detour, end, iterations)
        if outcome != CONVERGED:
            return outcome
        if not record.jump and _is_wild(core, stage):
            return TOO_FAR
        if on_detour or record.jump or not _strays(core, stage, progress):
            break
        record.size = 0.5 * (progress - record.progress)
        if record.size < LEAST_STEP * record.progress:
            return DIVERGED
        progress = record.progress + record.size
    if on_detour and _progress(core, stage) > goal:
        target = record.end if goal == 1.0 else record.start + span * goal
        outcome = equilibrate(core, record.load, stage.control, by_factor, target, iterations)
        end = dot(control, core.x, status.first_active, len(core.x))
        if outcome != CONVERGED or not start <= end <= start + record.stride:
            return DIVERGED if outcome == CONVERGED else outcome
    elif on_detour:
        by_factor = False
    if by_factor:
        # Under a load that is only held, an equilibrium with a negative pivot would not last.
        if status.stiffening:
            stiffen(core, LEAST_STIFFENING)
        if not factorise(core):
            return SOLVER_FAILED
        if status.unstable:
            return UNSTABLE
    read(watching)
    if record.jump or not is_passed(watching):
        return CONVERGED
    if not on_detour:
        record.ahead = progress
        copy(core.x, stage.ahead, np.int64(0), len(core.x))
    return land(core, watching, record.load, control, by_factor and not on_detour, start, end)


@inner
def _begin_jump(core: Core, stage: Stage, outcome: int) -> int:
    record = stage.record[0]
    record.jump = outcome
    record.detour = 0
    stiffen(core, FIRST_STIFFENING)
    return RUNNING


@inner
def _recover(core: Core, stage: Stage, outcome: int) -> int:
    """After a failed step: a shorter one, or another control. Returns RUNNING, or why the stage ends."""
    record = stage.record[0]
    if record.jump:
        if not revert(core):
            return LAW_FAILED
        return record.jump if record.jump in (UNSTABLE, UNLOADED) else outcome
    if not record.leap:
        change_method(core)
    exhausted = False
    if outcome == DIVERGED and not record.leap:
        # The cause may be round-off in the condensed part, beside a stiffness that yielding has made tiny.
        condense_before(core, np.int64(0))
    if record.leap:
        record.leap = 0
        record.size = 1.0 / record.steps
    elif record.detour:
        record.stride *= 0.25
        usual = DETOUR_STEP * travel(core, stage)
        record.crawls += record.stride < 0.01 * usual
        if travel(core, stage) > FAR * record.entered > 0.0:
            record.crawls += MOST_CRAWLS // 6  # here the jump finds any strength that returns, and far sooner
        exhausted = outcome == UNSTABLE or record.stride < max(1e-5 * usual, 1e-30) or record.crawls > MOST_CRAWLS
    else:
        record.size *= 0.25
        exhausted = record.size < LEAST_STEP * max(record.progress, LEAST_STEP)
    stuck = exhausted and ((outcome == UNSTABLE and record.detour > 0) or not next_detour(core, stage))
    if not revert(core):
        return LAW_FAILED
    if not stuck:
        return RUNNING
    return UNRESISTED if record.progress == 0.0 and outcome != UNSTABLE else _begin_jump(core, stage, outcome)


@inner
def _accept(core: Core, stage: Stage, goal: float) -> int:
    """Commit the trial step and size the next. Returns RUNNING, or why the stage ends."""
    status, record = core.status[0], stage.record[0]
    progress = _progress(core, stage)
    gained = progress - record.progress
    # A sliver of a step, as between two events, gives no direction worth having.
    if gained > 1e-3 * record.size and not record.detour:
        x = core.x
        committed = core.committed
        heading = stage.heading
        inverse = 1.0 / gained
        for i in range(np.uint64(status.first_bordering), np.uint64(len(x))):
            heading[i] = (x[i] - committed[i]) * inverse
    if not record.detour:
        record.stable = record.step
    commit(core)
    record.peak = max(record.peak, abs(core.x[status.equations + record.load]))
    record.progress = progress
    record.size = min(2.0 * record.size, 1.0 if record.leap else 1.0 / record.steps)
    if record.detour:
        travelled = travel(core, stage)
        # Far along a plateau nothing is left to resolve; the search is only for strength that may return.
        most = DETOUR_STEP * travelled * (1.0 if travelled < FAR * record.entered or record.detour > 1 else 4.0)
        record.stride = min(2.0 * record.stride, most) if most else 2.0 * record.stride
    if progress > goal - 1e-10:
        record.progress = goal
        record.done = record.steps if record.leap else record.done + 1
        if record.detour or record.jump:
            record.detour = record.jump = record.crawls = 0
            record.size = 1.0 / record.steps
    if is_beyond(core.x, core.limit, 1.0, status.first_active):
        return TOO_FAR
    if record.done == record.steps:
        return CONVERGED
    return _begin_jump(core, stage, UNLOADED) if record.detour and progress < 0.0 else RUNNING


@entry
def advance(arrays: Core, stage_arrays: Stage, watches: Watches, history: Array) -> tuple[int, int]:
    """Go on until the stage ends or `history` is full; returns the number of steps written to it, and the outcome."""
    core = refer(arrays)
    stage = refer(stage_arrays)
    watching = refer(watches)
    record = stage.record[0]
    written = 0
    # From rest every law gives its unloading stiffness, the safe first guess whichever way the stage goes.
    if not record.begun:
        stiffen(core, 0.0)
        if not evaluate(core):
            record.outcome = LAW_FAILED
    record.begun = 1
    while record.outcome == RUNNING and written < len(history):
        goal = 1.0 if record.leap else (record.done + 1) / record.steps
        outcome = _try_step(core, stage, watching, goal)
        if outcome == CONVERGED:
            record.step += 1
            fire(watching, record.step)
            record.outcome = _accept(core, stage, goal)
            copy(core.x, history[written], np.int64(0), len(core.x))
            written += 1
        elif outcome in (LAW_FAILED, SOLVER_FAILED):
            record.outcome = outcome
        else:
            record.outcome = _recover(core, stage, outcome)
    if record.outcome != RUNNING:
        stiffen(core, 0.0)
    return written, record.outcome
