"""Site response step by step: lumped masses joined by shear springs with Masing hysteresis."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from analyses.site.column import Base, Column, Layer
from analyses.site.curves import CurveTable, Hyperbolic
from analyses.site.mode import first_mode
from analyses.site.response import Peaks, Response
from analyses.spectra.inputs import record, require_positive, series
from femcore import LawError
from femcore.arrays import Array
from materials import multilinear, multilinear_params

_SLICES_A_WAVE = 20
_CORNERS = np.logspace(-8, 0, 81)
_SAMPLES_A_CALL = 256


def nonlinear(
    layers: Sequence[Layer],
    acceleration: ArrayLike,
    dt: float,
    *,
    depths: ArrayLike = (0.0,),
    base: Base | None = None,
    damping_periods: tuple[float, float] | None = None,
    max_frequency: float = 25.0,
) -> Response:
    """The response at `depths` (m), from rest, to a record (m/s2, every `dt` s, straight between samples).

    Without `base`, the record is the motion of a rigid base, or one measured at that depth. With it, the record is
    the motion of that rock where it crops out. A layer's `damping` is viscous, of Rayleigh's form on the small-strain
    stiffness, and exact at the two `damping_periods` (s): by default the site's first period and a fifth of it.
    Slices are at most 1/20 of a wave of `max_frequency` (Hz) thick.

    Args:
        layers: From the surface down.
        acceleration: The record, in m/s2.
        dt: Between its samples, in s.
        depths: Where to give the response, in m below the surface.
        base: The rock below the layers. By default it is rigid.
        damping_periods: The two at which the layers' damping is exact, in s.
        max_frequency: The highest that the slices must carry, in Hz.
    """
    from analyses.site import kernel
    from femcore.kernels.laws import address

    motion = record(acceleration, dt)
    require_positive(max_frequency=max_frequency)
    crossing = 1 / (_SLICES_A_WAVE * max_frequency)
    column = Column(layers, crossing)
    depth, index, share = column.locate(depths)
    params = multilinear_params(*(_backbone(layer, i) for i, layer in enumerate(layers)))[column.layer]
    if damping_periods is None:
        period = first_mode(layers).period
        damping_periods = (period, period / 5)
    periods = series("damping_periods", damping_periods)
    require_positive(damping_periods=periods)
    if len(periods) != 2:
        raise ValueError("damping_periods must be two periods in s")

    substeps = math.ceil(2 * dt / crossing)
    chain = kernel.chain(column, dt / substeps, 2 * math.pi / periods, base, motion[0])
    slices = len(column.thickness)
    states = np.zeros((2, slices, multilinear.state_size(params.shape[1], 1)))
    count = len(motion)
    law = address(multilinear, 1)
    histories = np.empty((3, count, len(depth)))
    bottom = np.empty(count)
    nodes = np.empty((_SAMPLES_A_CALL, 3, slices + 1))
    for start in range(0, count, _SAMPLES_A_CALL):
        block = nodes[: count - start]
        if not kernel.advance(law, params, states, chain, motion, start, substeps, block):
            raise LawError.of(multilinear)
        between = block[:, :, index] * (1 - share) + block[:, :, index + 1] * share
        histories[:, start : start + len(block)] = between.transpose(1, 0, 2)
        bottom[start : start + len(block)] = block[:, 0, -1]

    strain = chain.peak_strain
    middle = column.edges[:-1] + column.thickness / 2
    peaks = Peaks(
        column.edges,
        chain.peak_acceleration,
        chain.peak_displacement,
        middle,
        strain,
        chain.peak_stress,
        *column.properties(strain),
    )
    absolute, velocity, displacement = histories
    notes = tuple(column.beyond_tables(strain))
    return Response(dt * np.arange(count), depth, absolute, velocity, displacement, bottom, peaks, notes)


def _backbone(layer: Layer, index: int) -> tuple[list[float], list[float]]:
    """Corners of stress / G0 against strain."""
    curves = layer.curves
    if curves is None:
        return [1.0], [1.0]
    own_damping = "cannot be honoured, because Masing's loops set the damping; leave it out, or use equivalent_linear"
    if isinstance(curves, Hyperbolic) and curves.max_damping is not None:
        raise ValueError(f"layers[{index}].curves.max_damping {own_damping}")
    if isinstance(curves, CurveTable):
        if curves.damping is not None:
            raise ValueError(f"layers[{index}].curves.damping {own_damping}")
        if (np.diff(np.log(np.multiply(curves.strain, curves.modulus_ratio))) < -1e-9).any():
            raise ValueError(f"layers[{index}].curves.modulus_ratio falls so fast that the stress falls; raise it")
    ratio: Array = curves.modulus_ratio_at(_CORNERS)
    # Corners on the straight start would only cost time.
    first = max(np.count_nonzero(ratio > ratio[0] * (1 - 1e-4)) - 1, 0)
    return _CORNERS[first:].tolist(), (_CORNERS * ratio)[first:].tolist()
