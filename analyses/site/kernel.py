"""The compiled stepping of a shear column, by central differences with the damping taken implicitly.

With w the displacement from the bottom of the column, and b the bottom's from the record a:
    M (w'' + b'' + a) + C w' + f(w) = 0,    sum(M w'') + total mass (b'' + a) + impedance b' = 0.
On a rigid base, b = 0. The matrix of a step is tridiagonal and constant, so there is nothing to iterate.
"""

import math
from typing import NamedTuple

import numpy as np

from analyses.site.column import Base, Column
from femcore.arrays import Array
from femcore.kernels.compiler import call, entry, inner


class Chain(NamedTuple):
    """Node i is the top of slice i; the last node is the bottom. `stride` is a node's move in the last step."""

    step: float
    thickness: Array
    modulus: Array
    mass: Array
    drag: Array
    viscosity: Array
    lower: Array
    pivot: Array
    follower: Array  # the w'' that a unit b'' takes away
    impedance: float
    base_mobility: float  # the b'' under a unit force; 0 on a rigid base
    base_stride: Array
    displacement: Array
    stride: Array
    relative: Array
    strain: Array
    stress: Array
    tangent: Array
    peak_acceleration: Array
    peak_displacement: Array
    peak_strain: Array
    peak_stress: Array


def chain(column: Column, step: float, omega: Array, base: Base | None, first_sample: float) -> Chain:
    """A column at rest, with Rayleigh damping that is exact at the two `omega`."""
    count = len(column.thickness)
    stiffness = column.modulus / column.thickness

    def lumped(values: Array) -> Array:
        return np.convolve(values, [0.5, 0.5])

    weight = column.density * column.thickness
    mass = lumped(weight)
    drag = lumped(weight * column.damping) * 2 * omega.prod() / omega.sum()
    viscosity = stiffness * column.damping * 2 / omega.sum()
    # A slice that a wave crosses within a step is taken implicitly, just enough to be stable, so that one thin layer
    # does not shorten every step.
    coupling = viscosity * step / 2 + np.maximum(0.3 * stiffness * step**2 - weight / 4, 0.0)
    pivot = (mass + drag * step / 2 + 2 * lumped(coupling))[:-1].copy()
    lower = np.zeros(count)
    for i in range(1, count):
        lower[i] = -coupling[i - 1] / pivot[i - 1]
        pivot[i] += lower[i] * coupling[i - 1]
    follower = np.append(mass[:-1], 0.0)
    _solve.py_func(lower, pivot, follower)
    impedance = base.impedance if base else 0.0
    mobility = 1 / (mass.sum() + impedance * step / 2 - mass @ follower) if base else 0.0

    # At rest, the move before the start is -step^2 / 2 times the first relative acceleration.
    stride = np.zeros(count + 1)
    base_stride = np.zeros(1)
    (base_stride if base else stride[:-1])[:] = first_sample * step**2 / 2
    at_nodes = np.zeros((4, count + 1))
    in_slices = np.zeros((5, count))
    return Chain(
        step=float(step),
        thickness=column.thickness,
        modulus=column.modulus,
        mass=mass,
        drag=drag,
        viscosity=viscosity,
        lower=lower,
        pivot=pivot,
        follower=follower,
        impedance=float(impedance),
        base_mobility=float(mobility),
        base_stride=base_stride,
        displacement=at_nodes[0],
        stride=stride,
        relative=at_nodes[1],
        strain=in_slices[0],
        stress=in_slices[1],
        tangent=in_slices[2],
        peak_acceleration=at_nodes[2],
        peak_displacement=at_nodes[3],
        peak_strain=in_slices[3],
        peak_stress=in_slices[4],
    )


@inner
def _solve(lower: Array, pivot: Array, x: Array) -> None:
    count = len(pivot)
    for i in range(1, count):
        x[i] -= lower[i] * x[i - 1]
    x[count - 1] /= pivot[count - 1]
    for i in range(count - 2, -1, -1):
        x[i] = x[i] / pivot[i] - lower[i + 1] * x[i + 1]


@inner
def _accelerate(c: Chain, ground: float) -> float:
    """Fill `c.relative` with w'' from the stresses, and return b''."""
    count = len(c.thickness)
    above = 0.0
    for i in range(count):
        below = c.modulus[i] * c.stress[i] + c.viscosity[i] * (c.stride[i] - c.stride[i + 1]) / c.step
        c.relative[i] = above - below - c.mass[i] * ground - c.drag[i] * c.stride[i] / c.step
        above = below
    _solve(c.lower, c.pivot, c.relative)
    force = -c.impedance * c.base_stride[0] / c.step
    for i in range(count + 1):
        force -= c.mass[i] * (ground + c.relative[i])
    bottom = force * c.base_mobility
    for i in range(count):
        c.relative[i] -= c.follower[i] * bottom
    return bottom


@entry
def advance(
    law: int, params: Array, states: Array, c: Chain, motion: Array, start: int, substeps: int, out: Array
) -> bool:
    """Go on from sample `start`, filling `out[sample, (acceleration, velocity, displacement), node]`."""
    count = len(c.thickness)
    last = len(motion) - 1
    for sample in range(start, start + len(out)):
        rise = motion[min(sample + 1, last)] - motion[sample]
        for substep in range(substeps if sample < last else 1):
            for i in range(count):
                c.strain[i] = (c.displacement[i] - c.displacement[i + 1]) / c.thickness[i]
            old = (sample * substeps + substep) % 2
            arguments = (
                count,
                params.shape[1],
                states.shape[2],
                np.int64(c.strain.ctypes.data),
                np.int64(params.ctypes.data),
                np.int64(states[old].ctypes.data),
                np.int64(states[1 - old].ctypes.data),
                np.int64(c.stress.ctypes.data),
                np.int64(c.tangent.ctypes.data),
            )
            if call(law, arguments) == 0:
                return False
            ground = motion[sample] + rise * substep / substeps
            bottom = _accelerate(c, ground)
            c.base_stride[0] += bottom * c.step**2
            for i in range(count):
                c.peak_strain[i] = max(c.peak_strain[i], math.fabs(c.strain[i]))
                c.peak_stress[i] = max(c.peak_stress[i], math.fabs(c.modulus[i] * c.stress[i]))
            for i in range(count + 1):
                absolute = c.relative[i] + bottom + ground
                c.peak_acceleration[i] = max(c.peak_acceleration[i], math.fabs(absolute))
                c.peak_displacement[i] = max(c.peak_displacement[i], math.fabs(c.displacement[i]))
                if substep == 0:
                    out[sample - start, 0, i] = absolute
                    out[sample - start, 1, i] = c.stride[i] / c.step + c.relative[i] * c.step / 2
                    out[sample - start, 2, i] = c.displacement[i]
                c.stride[i] += c.relative[i] * c.step**2
                c.displacement[i] += c.stride[i]
    return True
