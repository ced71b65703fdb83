"""Newmark's average acceleration method, with Rayleigh damping on mass and initial stiffness.

Over a step of length h from x0, v0 and a0:

    v = 2/h (x - x0) - v0,   a = 2/h (v - v0) - a0.

Both are linear in x, so damping (stiffness factor x v) and inertia (a + mass factor x v) are each `rate` x - `lag`.
"""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import entry, inner
from femcore.kernels.forces import commit, copy, evaluate, set_interval
from femcore.kernels.layout import CONVERGED, LAW_FAILED, RUNNING, SOLVER_FAILED, TOO_FAR, Core, record_type
from femcore.kernels.newton import change_method, equilibrate, is_beyond, refactorise, revert, stiffen
from femcore.kernels.reference import refer
from femcore.kernels.watching import MOST_ITERATIONS, Watches, add_up, fire, read

MOST_PARTS = 256  # into which a step that fails is cut


class MotionRecord(NamedTuple):
    """Steps are `interval` (s) long, and C = `mass_factor` M + `stiffness_factor` K0."""

    interval: float
    mass_factor: float
    stiffness_factor: float
    length: float = 0.0  # of the step for which the matrix stands
    step: int = 0  # whole steps made
    outcome: int = RUNNING


MOTION = record_type(MotionRecord)


class Motion(NamedTuple):
    """`mean_velocity` is over the last step; unlike `velocity`, it does not ring where there is no mass."""

    record: Array
    velocity: Array
    acceleration: Array
    mean_velocity: Array
    control: Array


@inner
def _try(core: Core, motion: Motion, length: float, factors: Array, share: float) -> int:
    """One step of this length, over which the load factors go a `share` of their way to `factors`."""
    record, status, x, committed = motion.record[0], core.status[0], core.x, core.committed
    viscous = core.lag[0]
    inertial = core.lag[1]
    inverse = 2.0 / length
    velocity, acceleration, mean_velocity = motion.velocity, motion.acceleration, motion.mean_velocity
    if length != record.length:
        record.length = length
        for block in core.points.blocks:
            block.rate = inverse * (inverse + record.mass_factor if block.inertia else record.stiffness_factor)
        set_interval(core.points, length)
        refactorise(core)
    for i in range(len(x)):
        lag = inverse * committed[i] + velocity[i]
        viscous[i] = record.stiffness_factor * lag
        inertial[i] = (inverse + record.mass_factor) * lag + inverse * velocity[i] + acceleration[i]
        x[i] = committed[i] + length * mean_velocity[i]
    for load in range(len(factors)):
        at = status.equations + load
        x[at] = committed[at] + share * (factors[load] - committed[at])
    if not evaluate(core):
        return LAW_FAILED
    outcome = equilibrate(
        core, np.int64(0), motion.control, share > 0.0, x[status.equations], np.int64(MOST_ITERATIONS)
    )
    if outcome == CONVERGED:
        for i in range(len(x)):
            mean_velocity[i] = (x[i] - committed[i]) / length
            change = 2.0 * (mean_velocity[i] - velocity[i])
            velocity[i] += change
            acceleration[i] = inverse * change - acceleration[i]
        commit(core)
    return outcome


@inner
def _step(core: Core, motion: Motion, factors: Array) -> int:
    """One whole step, in parts if it fails."""
    done = 0
    size = MOST_PARTS
    stiffen(core, 0.0)
    while done < MOST_PARTS:
        outcome = _try(core, motion, motion.record[0].interval * size / MOST_PARTS, factors, size / (MOST_PARTS - done))
        if outcome == CONVERGED:
            done += size
        elif outcome in (LAW_FAILED, SOLVER_FAILED) or size == 1:
            return outcome
        elif revert(core):
            size //= 2
            change_method(core)
        else:
            return LAW_FAILED
    return TOO_FAR if is_beyond(core.x, core.limit, 1.0, core.status[0].first_active) else RUNNING


@entry
def integrate(
    arrays: Core, state: Motion, watches: Watches, factors: Array, kept: int, xs: Array, readings: Array
) -> int:
    """Take a step to each row of `factors`, writing x and the first `kept` sets of gauges; returns the steps made."""
    core = refer(arrays)
    motion = refer(state)
    watching = refer(watches)
    record = motion.record[0]
    core.status[0].first_loaded = core.status[0].equations
    for step in range(len(factors)):
        record.outcome = _step(core, motion, factors[step])
        if record.outcome != RUNNING:
            return step
        record.step += 1
        read(watching)
        fire(watching, record.step)
        for index in range(kept):
            add_up(watching, index)
        copy(core.x, xs[step], np.int64(0), len(core.x))
        copy(watching.reading, readings[step], np.int64(0), readings.shape[1])
    return len(factors)
