"""The exact first shear mode of layers on a rigid base."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analyses.site.column import Column, Layer
from femcore.arrays import Array
from materials.sections.roots import find_root

_PIECES = 100


@dataclass(frozen=True, eq=False)
class Mode:
    """Periods in s, the quarter-wave one being 4 sum(H / Vs). `shape` is 1 at the surface and 0 at the base."""

    period: float
    quarter_wave_period: float
    depth: Array
    shape: Array


def first_mode(layers: Sequence[Layer], depths: ArrayLike | None = None) -> Mode:
    """The undamped mode at small strain, with its shape at `depths` (m).

    Without `depths`, the shape is given at every boundary and at a hundred or so depths between.
    In a layer, u = R cos(phase) and the phase grows by omega z / Vs. The first mode reaches pi / 2 at the base.

    Args:
        layers: From the surface down.
        depths: Where to give the shape, in m below the surface.
    """
    column = Column(layers)
    crossing = column.thickness / column.Vs
    impedance = column.density * column.Vs

    def descend(omega: float) -> tuple[list[float], list[float], float]:
        """R and the phase at the top of each layer, and the phase at the base."""
        sizes = [1.0]
        phases = [0.0]
        for above, contrast in enumerate(impedance[:-1] / impedance[1:]):
            phase = phases[-1] + omega * crossing[above]
            # Displacement and stress carry over, which keeps the phase in its quadrant: it only grows with omega.
            turns = math.pi * round(phase / math.pi)
            cos, sin = math.cos(phase - turns), contrast * math.sin(phase - turns)
            sizes.append(sizes[-1] * math.hypot(cos, sin))
            phases.append(turns + math.atan2(sin, cos))
        return sizes, phases, phases[-1] + omega * crossing[-1]

    omega = find_root(lambda omega: descend(omega)[2] - math.pi / 2, 0.0, 2 / crossing.max())
    sizes, phases, _ = descend(omega)
    depth, index, share = column.locate(Column(layers, crossing.sum() / _PIECES).edges if depths is None else depths)
    shape = np.take(sizes, index) * np.cos(np.take(phases, index) + omega * crossing[index] * share)
    shape[depth > column.edges[-1] - 1e-9] = 0.0
    return Mode(float(2 * math.pi / omega), float(4 * crossing.sum()), depth, shape)
