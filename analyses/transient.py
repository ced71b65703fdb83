"""Nonlinear time history."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

import femcore
from analyses.vibration import Modes
from femcore.arrays import Array

if TYPE_CHECKING:
    from femcore.shaking import MotionSteps

STEPS_IN_PERIOD = 100  # Newmark's method then lengthens the period by 0.03 %
MOST_SUBSTEPS = 20  # a mode stiffer than this resolves follows the ground, whatever the step
VALUES_PER_CHUNK = 250_000


def substeps_for(modes: Modes, load: int, interval: float) -> int:
    """Into how many parts to cut each `interval` (s) of a record, for the modes that one of the loads excites.

    A mode may be the more coarsely followed the less it carries: its error counts with its share of the effective mass
    and, since a stiff mode moves little, with its period over the longest.

    Args:
        modes: What `modal` gave.
        load: The load's place among the system's, counted from 0.
        interval: Between the record's samples, in s.
    """
    mass = modes.participation[:, load] ** 2
    if not mass.any():
        return 1
    weight = mass * modes.periods / (mass * modes.periods).max()
    needed = (STEPS_IN_PERIOD * np.sqrt(weight) * interval / modes.periods).max()
    return min(math.ceil(needed), MOST_SUBSTEPS)


def time_history(
    shaking: femcore.Shaking, histories: Mapping[femcore.Load, Array], substeps: int = 1
) -> Iterator[MotionSteps]:
    """Follow each load's factor through its history, linear between samples, yielding the steps a chunk at a time.

    Samples lie `substeps` of the shaking's intervals apart, and the first is at the start. Other loads are held.

    Args:
        shaking: The motion to carry on.
        histories: For each load that varies, its factor at each sample.
        substeps: How many steps lie between two samples.
    """
    system = shaking.system
    samples = {len(history) for history in histories.values()}
    if len(samples) != 1 or substeps < 1:
        raise ValueError("give one or more histories, all of one length, and at least one substep")
    held = system.x[system.equations :]
    count = (samples.pop() - 1) * substeps
    size = max(1, VALUES_PER_CHUNK // len(system.x))
    for first in range(1, count + 1, size):
        sample, part = np.divmod(np.arange(first, min(first + size, count + 1)) - 1, substeps)
        factors = np.tile(held, (len(sample), 1))
        for load, history in histories.items():
            rise = history[sample + 1] - history[sample]
            factors[:, system.loads.index(load)] += history[sample] + rise * (part + 1) / substeps
        yield shaking.advance(factors)
        if shaking.failure:
            return
