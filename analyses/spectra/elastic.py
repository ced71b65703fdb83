"""The elastic response spectrum, exact for a record that is straight between its samples."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analyses.spectra.inputs import record, require_damping, series
from femcore.arrays import Array

_LOOKS_A_PERIOD = 100


@dataclass(frozen=True, eq=False)
class ElasticSpectrum:
    """Peaks at each period: `displacement` (m) and `velocity` (m/s) are relative, `acceleration` (m/s2) absolute.

    `pseudo_acceleration` is omega^2 times the displacement.
    """

    periods: Array
    displacement: Array
    velocity: Array
    acceleration: Array
    pseudo_acceleration: Array


def elastic_spectrum(acceleration: ArrayLike, dt: float, periods: ArrayLike, damping: float = 0.05) -> ElasticSpectrum:
    """The peaks of u'' + 2 h omega u' + omega^2 u = -a from rest, for a record a (m/s2, every `dt` s).

    Peaks are sought between the samples too, and for one period after the record. A period of zero is rigid.

    Args:
        acceleration: The record, in m/s2.
        dt: Between its samples, in s.
        periods: Of the oscillators, in s.
        damping: The viscous damping ratio.

    Examples:
        >>> from analyses.spectra import elastic_spectrum
        >>> step = [1.0] * 201  # a sudden, steady acceleration is doubled
        >>> elastic_spectrum(step, 0.01, [0.5], damping=0.0).acceleration.round(2).tolist()
        [2.0]
    """
    from scipy.linalg import expm

    from analyses.spectra.kernel import elastic_peaks

    motion = record(acceleration, dt)
    wanted = series("periods", periods)
    require_damping(damping=damping)
    if (wanted < 0).any():
        raise ValueError(f"periods must be zero or more, not {wanted.min():g}")
    peaks = np.zeros((4, len(wanted)))
    for i, period in enumerate(wanted):
        if period == 0:
            peaks[2:, i] = np.abs(motion).max()
            continue
        omega = 2 * math.pi / period
        substeps = min(max(math.ceil(_LOOKS_A_PERIOD * dt / period), 4), 1000)
        # The state is (omega^2 u, omega u', a, a' / omega), and time is counted in radians.
        rates = np.array([[0, 1, 0, 0], [-1, -2 * damping, -1, 0], [0, 0, 0, 1], [0, 0, 0, 0]], dtype=float)
        step = np.ascontiguousarray(expm(rates * omega * dt / substeps))
        count = len(motion) + math.ceil(period / dt)
        pseudo, speed, absolute = elastic_peaks(step, float(damping), omega * dt, motion, count, substeps)
        peaks[:, i] = pseudo / omega**2, speed / omega, absolute, pseudo
    return ElasticSpectrum(wanted, *peaks)
