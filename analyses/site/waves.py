"""Site response by the equivalent-linear method: waves in the frequency domain, with strain-compatible soil."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from analyses.site.column import Base, Column, Layer
from analyses.site.response import Peaks, Response
from analyses.spectra.inputs import record, require_positive
from femcore.arrays import Array

_SLICES_A_WAVE = 8
_TOLERANCE = 1e-3
_MAX_ITERATIONS = 300
_MAX_DAMPING = 0.5  # where the complex modulus loses its real part
_TRUSTED_STRAIN = 0.01
_LEFT_RINGING = 1e-3
_LONGEST_SILENCE = 1000.0  # s


class NoConvergence(RuntimeError):
    """The equivalent-linear method found no answer."""


class _Waves:
    """The rising and falling waves in a linear column under a record's spectrum.

    Only decaying exponentials are formed, so a deep, damped column cannot overflow at high frequencies.
    """

    def __init__(self, column: Column, modulus: Array, base: Base | None, motion: Array, dt: float, size: int) -> None:
        self.size = size
        self.spectrum = np.fft.rfft(motion, size)
        self.omega = 2 * math.pi * np.fft.rfftfreq(size, dt)
        self.omega[0] = 1e-3 * self.omega[1]  # stands for the static limit
        velocity = np.sqrt(modulus / column.density)
        self.slowness = 1 / velocity
        self.crossing = column.thickness / velocity
        impedance = column.density * velocity
        contrast = [*(impedance[:-1] / impedance[1:]), impedance[-1] / base.impedance if base else 0.0]

        self.half = np.exp(-0.5j * np.outer(self.crossing, self.omega))
        # The rising wave is taken at a slice's bottom and the falling one at its top.
        self.rising = np.empty_like(self.half)
        self.falling = np.empty_like(self.half)
        reflected = np.ones(len(self.omega), dtype=complex)
        for i, ratio in enumerate(contrast):
            through = self.half[i] ** 2
            self.falling[i] = reflected * through
            returned = self.falling[i] * through
            self.rising[i] = 2 / (1 + ratio + (1 - ratio) * returned)
            reflected = (1 - ratio + (1 + ratio) * returned) * self.rising[i] / 2
        arriving = self.spectrum / 2
        for i in reversed(range(len(contrast))):
            self.rising[i] *= arriving
            self.falling[i] *= self.rising[i]
            arriving = self.rising[i] * self.half[i] ** 2
        self.bottom = self.acceleration(len(contrast) - 1, 1.0)

    def acceleration(self, index: int, share: float) -> Array:
        phase = -1j * self.omega * self.crossing[index]
        return self.rising[index] * np.exp(phase * (1 - share)) + self.falling[index] * np.exp(phase * share)

    def strain(self, index: int) -> Array:
        """At the slice's middle."""
        return (self.rising[index] - self.falling[index]) * self.half[index] * (-1j * self.slowness[index] / self.omega)

    def history(self, spectrum: Array) -> Array:
        return np.fft.irfft(spectrum, self.size)

    def motion(self, index: int, share: float) -> Array:
        """Histories of the absolute acceleration, and of velocity and displacement from the bottom."""
        absolute = self.acceleration(index, share)
        velocity = (absolute - self.bottom) / (1j * self.omega)
        return self.history(np.array([absolute, velocity, velocity / (1j * self.omega)]))

    def rings(self, count: int) -> bool:
        """Whether the surface still moves late in the silence after the record, which would wrap round."""
        speed = np.abs(self.motion(0, 0.0)[1])
        silence = self.size - count
        return bool(speed[count + silence // 2 : count + 3 * silence // 4].max() > _LEFT_RINGING * speed.max())


def equivalent_linear(
    layers: Sequence[Layer],
    acceleration: ArrayLike,
    dt: float,
    *,
    depths: ArrayLike = (0.0,),
    base: Base | None = None,
    strain_ratio: float = 0.65,
    max_frequency: float = 25.0,
) -> Response:
    """The response at `depths` (m) to a record (m/s2, every `dt` s).

    Without `base`, the record is the motion of a rigid base, or one measured at that depth. With it, the record is
    the motion of that rock where it crops out. Each slice takes G and h at `strain_ratio` times its peak strain, and
    the complex modulus G (sqrt(1 - 4 h^2) + 2 i h). Slices are at most 1/8 of a wave of `max_frequency` (Hz) thick.

    Args:
        layers: From the surface down.
        acceleration: The record, in m/s2.
        dt: Between its samples, in s.
        depths: Where to give the response, in m below the surface.
        base: The rock below the layers. By default it is rigid.
        strain_ratio: The effective strain over the peak.
        max_frequency: The highest that the slices must carry, in Hz.
    """
    motion = record(acceleration, dt)
    require_positive(strain_ratio=strain_ratio, max_frequency=max_frequency)
    if strain_ratio > 1:
        raise ValueError(f"strain_ratio is at most 1, not {strain_ratio:g}")
    column = Column(layers, 1 / (_SLICES_A_WAVE * max_frequency))
    depth, index, share = column.locate(depths)
    count = len(motion)
    slices = range(len(column.thickness))

    # A plane wave strains the soil by its particle velocity over Vs, which is a fair start.
    strain = np.abs(np.cumsum(motion - motion.mean())).max() * dt / column.Vs
    ratio, damping = column.properties(strain_ratio * strain)
    if base is None and not damping.any() and motion.any():
        raise ValueError("undamped layers on a rigid base never come to rest; give a layer damping, or an elastic base")
    size = 2 ** math.ceil(math.log2(count + max(count / 4, 16 * (column.thickness / column.Vs).sum() / dt, 8)))
    for _ in range(_MAX_ITERATIONS):
        held = np.minimum(damping, _MAX_DAMPING)
        modulus = column.modulus * ratio * (np.sqrt(1 - 4 * held**2) + 2j * held)
        waves = _Waves(column, modulus, base, motion, dt, size)
        strain = np.array([np.abs(waves.history(waves.strain(i))[:count]).max() for i in slices])
        if not strain.max() < 1:
            raise NoConvergence("the strain grows past 100 %; check that the record is in m/s2, or use nonlinear")
        next_ratio, next_damping = column.properties(strain_ratio * strain)
        if not np.allclose([next_ratio, next_damping], [ratio, damping], rtol=_TOLERANCE, atol=1e-9):
            ratio = next_ratio
            damping = next_damping
        elif not waves.rings(count):
            break
        elif (size - count) * dt < _LONGEST_SILENCE:
            size *= 2
        else:
            raise NoConvergence("the site rings on long after the record; give the layers more damping")
    else:
        raise NoConvergence(f"modulus and damping still change after {_MAX_ITERATIONS} iterations; use nonlinear")

    histories = np.empty((3, count, len(depth)))
    for place in range(len(depth)):
        histories[:, :, place] = waves.motion(index[place], share[place])[:, :count]
    edges = [*((i, 0.0) for i in slices), (slices[-1], 1.0)]
    largest = np.array([np.abs(waves.motion(*edge)[:, :count]).max(axis=1) for edge in edges])
    stress = np.array([np.abs(waves.history(modulus[i] * waves.strain(i))[:count]).max() for i in slices])
    middle = column.edges[:-1] + column.thickness / 2
    peaks = Peaks(column.edges, largest[:, 0], largest[:, 2], middle, strain, stress, ratio, held)

    notes = column.beyond_tables(strain_ratio * strain)
    if strain.max() > _TRUSTED_STRAIN:
        where = f"{100 * strain.max():.3g} % at {middle[strain.argmax()]:.3g} m"
        notes.append(f"the strain reaches {where}, too much for the equivalent-linear method; use nonlinear")
    if damping.max() > _MAX_DAMPING:
        notes.append(f"a damping ratio of {damping.max():.3g} was held at {_MAX_DAMPING:g}, the method's largest")
    absolute, velocity, displacement = histories
    bottom = waves.history(waves.bottom)[:count]
    return Response(dt * np.arange(count), depth, absolute, velocity, displacement, bottom, peaks, tuple(notes))
