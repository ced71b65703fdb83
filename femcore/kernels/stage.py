"""The record of one stage of loading, and the controls that take it over where its own cannot go on.

Such a *detour* controls first the displacement on which the load does work, and then, if that snaps back, the
deformation of a softening point. It ends when the stage's own control reaches its next even step.
"""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import inner
from femcore.kernels.forces import evaluate
from femcore.kernels.layout import (
    RUNNING,
    Core,
    record_type,
)
from femcore.kernels.newton import (
    dot,
    largest,
)
from femcore.kernels.products import add_row

DETOUR_STEP = 0.04  # as a share of the movement so far
MOST_SOFT_POINTS = 12  # tried in turn as the control of a detour


class StageRecord(NamedTuple):
    """The control runs from `start` to `end` in even `steps`. It is the `load`'s factor, or else a displacement."""

    load: int
    by_factor: bool
    start: float
    end: float
    steps: int
    leap: bool  # try the whole way at once, which holds if the response is linear
    size: float  # of the next step, as a share of the way
    step: int  # the number of the last committed step
    stable: int  # and of the last that is known to be stable
    progress: float = 0.0  # share of the way
    done: int = 0  # even steps
    begun: bool = False
    outcome: int = RUNNING
    detour: int = 0  # on a detour, 1 + the number of softening points tried
    stride: float = 0.0  # the next step of the detour's control
    entered: float = 0.0  # how far that control had travelled when the detour began
    crawls: int = 0  # failures of very short or very late strides since the last even step
    peak: float = 0.0  # the largest size of the factor so far
    jump: int = 0  # during a jump, the outcome that led to it
    ahead: float = -1.0  # the progress of `Stage.ahead`


STAGE = record_type(StageRecord)


class Stage(NamedTuple):
    """`origin` is x at the stage's start, and `heading` the change of x with progress over the last step.

    `ahead` is x at the end of the last step that was solved, before any event cut it short.
    """

    record: Array
    control: Array
    detour: Array
    origin: Array
    heading: Array
    ahead: Array


@inner
def _choose_soft_point(core: Core, stage: Stage, skip: int) -> bool:
    """Make the detour control the deformation of a point that softens a little further on."""
    points = core.points
    for i in range(len(core.x)):
        core.x[i] = core.committed[i] + 0.02 * (core.committed[i] - stage.origin[i])
    if not evaluate(core):
        return False
    for block in points.blocks:
        size = block.components
        for p in range(block.active):
            row = block.row + p * size
            stiffness = 0.0
            for c in range(size):
                for d in range(size):
                    tangent = points.tangent[block.tangent + (p * size + c) * size + d]
                    stiffness += points.deformation[row + c] * tangent * points.deformation[row + d]
            # A point that follows another's force (P-delta) is soft from the start, and localises nothing.
            if stiffness < 0.0 and block.followed < 0:
                skip -= 1
                if skip < 0:
                    for c in range(size):
                        add_row(points.rows, row + c, points.deformation[row + c], stage.detour)
                    return True
    return False


@inner
def travel(core: Core, stage: Stage) -> float:
    """How far the detour's control has moved since the stage began."""
    first, end = core.status[0].first_active, len(core.x)
    return abs(dot(stage.detour, core.committed, first, end) - dot(stage.detour, stage.origin, first, end))


@inner
def next_detour(core: Core, stage: Stage) -> bool:
    """Take up the next way of controlling the path; False when none is left."""
    status, record = core.status[0], stage.record[0]
    for i in range(len(stage.detour)):
        stage.detour[i] = 0.0
    if record.detour == 0:
        if record.by_factor:
            add_row(core.loads, record.load, np.sign(record.end - record.start), stage.detour)
        if largest(stage.detour, status.first_active, status.equations) == 0.0:
            # No force to do work, or a displacement is the control already: arc length along the last step.
            for i in range(status.first_active, status.equations):
                stage.detour[i] = stage.heading[i]
    elif record.detour > MOST_SOFT_POINTS or not _choose_soft_point(core, stage, record.detour - 1):
        return False
    record.detour += 1
    record.entered = travel(core, stage)
    record.stride = 0.1 * DETOUR_STEP * record.entered
    if record.stride == 0.0:
        # Not one step has held, so there is no movement yet to take a scale from.
        for i in range(status.first_active, status.equations):
            record.stride += 1e-6 * abs(stage.detour[i]) * core.limit[i]
    return record.stride > 0.0
