"""The layers of a site, and their division into slices."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analyses.site.curves import Curves, CurveTable
from analyses.spectra.inputs import GRAVITY, require_damping, require_positive, series
from femcore.arrays import Array

_MAX_SLICES = 5000


@dataclass(frozen=True)
class Layer:
    """`thickness` in m, the small-strain `Vs` in m/s and the total `unit_weight` in kN/m3.

    Without `curves` the layer is linear. `damping` is the ratio at small strain, and adds to that of the curves.
    """

    thickness: float
    Vs: float
    unit_weight: float
    curves: Curves | None = None
    damping: float = 0.0

    def __post_init__(self) -> None:
        require_positive(thickness=self.thickness, Vs=self.Vs, unit_weight=self.unit_weight)
        require_damping(damping=self.damping)


@dataclass(frozen=True)
class Base:
    """An elastic half-space under the layers: `Vs` in m/s and `unit_weight` in kN/m3."""

    Vs: float
    unit_weight: float

    def __post_init__(self) -> None:
        require_positive(Vs=self.Vs, unit_weight=self.unit_weight)

    @property
    def impedance(self) -> float:
        """Density times Vs, in kPa s/m."""
        return self.unit_weight / GRAVITY * self.Vs


class Column:
    """Layers cut evenly into slices that a wave crosses in at most `crossing` seconds. Arrays run by slice."""

    def __init__(self, layers: Sequence[Layer], crossing: float = math.inf) -> None:
        if not layers:
            raise ValueError("layers is empty; give at least one layer above the base")
        counts = [max(math.ceil(layer.thickness / layer.Vs / crossing - 1e-9), 1) for layer in layers]
        if sum(counts) > _MAX_SLICES:
            raise ValueError(f"the layers need {sum(counts)} slices; check that Vs is in m/s, or lower max_frequency")
        self.layers = tuple(layers)
        self.layer = np.repeat(np.arange(len(layers)), counts)
        self.thickness = np.repeat([layer.thickness / n for layer, n in zip(layers, counts, strict=True)], counts)
        self.Vs = np.repeat([float(layer.Vs) for layer in layers], counts)
        self.density = np.repeat([layer.unit_weight / GRAVITY for layer in layers], counts)
        self.damping = np.repeat([float(layer.damping) for layer in layers], counts)
        self.modulus = self.density * self.Vs**2
        self.edges = np.concatenate([[0.0], np.cumsum(self.thickness)])

    def locate(self, depths: ArrayLike) -> tuple[Array, Array, Array]:
        """The depths, the slice that holds each, and the share of that slice that lies above it."""
        wanted = series("depths", depths, least=0)
        if (wanted < 0).any() or (wanted > self.edges[-1] + 1e-6).any():
            raise ValueError(f"depths must lie from 0 at the surface to {self.edges[-1]:.10g} m at the base")
        index = np.minimum(np.searchsorted(self.edges, wanted, side="right"), len(self.thickness)) - 1
        return wanted, index, np.minimum((wanted - self.edges[index]) / self.thickness[index], 1.0)

    def properties(self, strain: Array) -> tuple[Array, Array]:
        """G / G0 and the whole damping ratio at an amplitude of strain in each slice."""
        ratio = np.ones(len(strain))
        damping = self.damping.copy()
        for index, layer in enumerate(self.layers):
            if layer.curves is not None:
                own = self.layer == index
                ratio[own] = layer.curves.modulus_ratio_at(strain[own])
                damping[own] += layer.curves.damping_at(strain[own])
        return ratio, damping

    def beyond_tables(self, strain: Array) -> list[str]:
        """A note for each layer whose table ends below the strain reached."""
        return [
            f"layers[{index}] reaches a strain of {most:.3g}, beyond its table's last, {layer.curves.strain[-1]:g}"
            for index, layer in enumerate(self.layers)
            if isinstance(layer.curves, CurveTable)
            and (most := strain[self.layer == index].max()) > layer.curves.strain[-1]
        ]
