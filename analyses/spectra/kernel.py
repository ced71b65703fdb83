"""The compiled loops of the spectra. Time is counted in radians of the oscillator's own vibration."""

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import call, entry, inner


@inner
def _sample(motion: Array, index: int) -> float:
    return motion[index] if index < len(motion) else 0.0


@entry
def elastic_peaks(
    step: Array, damping: float, interval: float, motion: Array, count: int, substeps: int
) -> tuple[float, float, float]:
    """The largest omega^2 u, omega u' and absolute acceleration. `step` carries the state exactly over a substep."""
    x = v = most_x = most_v = most_a = 0.0
    for sample in range(count):
        start = _sample(motion, sample)
        rise = _sample(motion, sample + 1) - start
        for substep in range(substeps):
            ground = start + rise * substep / substeps
            slope = rise / interval
            x, v = (
                step[0, 0] * x + step[0, 1] * v + step[0, 2] * ground + step[0, 3] * slope,
                step[1, 0] * x + step[1, 1] * v + step[1, 2] * ground + step[1, 3] * slope,
            )
            most_x, most_v, most_a = max(most_x, abs(x)), max(most_v, abs(v)), max(most_a, abs(x + 2 * damping * v))
    return most_x, most_v, most_a


@entry
def peak_ductility(
    law: int,
    params: Array,
    states: Array,
    work: Array,
    step: float,
    damping: float,
    motion: Array,
    count: int,
    substeps: int,
) -> bool:
    """Central differences for several strengths at once. `work[0]` is 1 / (khy g); `work[1]` gets the peaks."""
    scale = work[0]
    peak = work[1]
    x = work[2]
    stride = work[3]
    force = work[4]
    tangent = work[5]
    for i in range(len(x)):
        stride[i] = step**2 / 2 * motion[0] * scale[i]
    old = 0
    for sample in range(count):
        start = _sample(motion, sample)
        rise = _sample(motion, sample + 1) - start
        for substep in range(substeps):
            arguments = (
                len(x),
                params.shape[1],
                states.shape[2],
                np.int64(x.ctypes.data),
                np.int64(params.ctypes.data),
                np.int64(states[old].ctypes.data),
                np.int64(states[1 - old].ctypes.data),
                np.int64(force.ctypes.data),
                np.int64(tangent.ctypes.data),
            )
            if call(law, arguments) == 0:
                return False
            old = 1 - old
            ground = start + rise * substep / substeps
            for i in range(len(x)):
                pull = step**2 * (force[i] + ground * scale[i])
                stride[i] = ((1 - damping * step) * stride[i] - pull) / (1 + damping * step)
                x[i] += stride[i]
                peak[i] = max(peak[i], abs(x[i]))
    return True
