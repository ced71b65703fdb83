"""How the ground moves in a time history."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.case import Case, Motion, TimeHistory
from pilefem.errors import InputError, Problem
from pilefem.foundation.loading import Loading


class Excitation(NamedTuple):
    """The base's `acceleration` (m/s2) every `interval` (s), and any free-field `displacement[time, depth]` (m) of the
    ground from that base, at rising `depths` (m)."""

    interval: float
    acceleration: Array
    depths: Array = np.empty(0)
    displacement: Array = np.empty((0, 0))


def read_motion(case: Case, motion: Motion, key: str) -> Excitation:
    """The scaled record. `key` is the motion's in the case."""
    from pilefem.readers import read_record

    path = Path(case.source or "").parent / motion.file
    try:
        record = read_record(path, component=motion.component, unit=motion.unit, time_step=motion.time_step)
    except InputError as error:
        raise InputError([Problem(f"{key}.file", line) for line in str(error).splitlines()]) from None
    return Excitation(record.time_step, motion.scale * record.acceleration)


def excitation_of(loading: Loading) -> Excitation | None:
    if not isinstance(loading.analysis, TimeHistory):
        return None
    return read_motion(loading.case, loading.analysis.motion, f"{loading.key}.motion")
