"""A solid round concrete section with rings of bars, by fibres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from materials.sections.concrete import Concrete
from materials.sections.roots import find_root

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(16)
# From the four angles that bound three arcs to the angles of their Gauss points, and then twice their weights.
_ENDS = np.eye(4, 3, -1)
_STARTS = np.eye(4, 3)
_FIBRES = np.hstack(
    [np.kron(_STARTS, (1 - _POINTS) / 2) + np.kron(_ENDS, (1 + _POINTS) / 2), np.kron(_ENDS - _STARTS, _WEIGHTS)]
)


class SectionError(ValueError):
    """The section cannot reach the state asked for under that axial force."""


@dataclass(frozen=True)
class BarRing:
    """Equal elastic-perfectly plastic bars, evenly spaced on a circle, one of them on the extreme tension fibre.

    `radius` is in m, `bar_area` (one bar) in m2, `yield_stress` and `E` in kPa.
    """

    count: int
    bar_area: float
    radius: float
    yield_stress: float
    E: float

    def __post_init__(self) -> None:
        # Fewer than three bars have no stiffness that is the same about every axis.
        if not (self.count >= 3 and self.bar_area > 0 and self.radius > 0 and self.yield_stress > 0 and self.E > 0):
            raise ValueError("a ring needs at least three bars, and a positive area, radius, yield stress and E")

    @property
    def area(self) -> float:
        return self.count * self.bar_area

    @property
    def offsets(self) -> NDArray[np.float64]:
        """Each bar's distance from the centre toward the compressed face (m)."""
        return -self.radius * np.cos(np.arange(self.count) * (2 * math.pi / self.count))


@dataclass(frozen=True)
class SectionState:
    """Curvature (1/m), moment about the centre (kN m), and the strain at the compressed face."""

    curvature: float
    moment: float
    face_strain: float


class ReinforcedCircle:
    """Plane sections stay plane, and bars are not deducted from the concrete.

    Axial force (kN) and strain are positive in compression. Curvature is never negative.
    """

    def __init__(self, diameter: float, concrete: Concrete, rings: Sequence[BarRing]) -> None:
        if not rings or not all(ring.radius < diameter / 2 for ring in rings):
            raise ValueError("the section needs at least one ring of bars, and every ring inside the concrete")
        self.radius = diameter / 2
        self.concrete = concrete
        self.rings = tuple(rings)
        # The strains at which the concrete is spent, at its peak and unloaded.
        spent = concrete.peak_strain + concrete.strength / concrete.softening if concrete.softening else math.inf
        self._kinks = spent, concrete.peak_strain, 0.0
        counts = [ring.count for ring in rings]
        self._offset = np.concatenate([ring.offsets for ring in rings])
        self._stiffness = np.repeat([ring.E * ring.bar_area for ring in rings], counts)
        self._yield_force = np.repeat([ring.yield_stress * ring.bar_area for ring in rings], counts)

    @property
    def transformed_area(self) -> float:
        """Ac + sum(Es / Ec As), in m2."""
        return math.pi * self.radius**2 + float(self._stiffness.sum()) / self.concrete.E

    @property
    def transformed_inertia(self) -> float:
        """Ic + sum(Es / Ec As y^2), in m4."""
        return math.pi * self.radius**4 / 4 + float(self._stiffness @ self._offset**2) / self.concrete.E

    def resultants(self, face_strain: float, curvature: float) -> tuple[float, float]:
        """Axial force (kN) and moment about the centre (kN m) for a strain at the compressed face and a curvature."""
        radius = self.radius
        concrete = self.concrete
        centre_strain = face_strain - curvature * radius

        # Fibres sit at Gauss points between the kinks of the stress curve, so the result is smooth in the strains.
        edges = [0.0, *[self._angle_at(strain, face_strain, curvature) for strain in self._kinks]]
        angle, weight = np.dot(edges, _FIBRES).reshape(2, -1)
        offset = radius * np.cos(angle)
        area = (radius**2 - offset * offset) * weight
        fibres = concrete.stress(centre_strain + curvature * offset) * area

        elastic = self._stiffness * (centre_strain + curvature * self._offset)
        bars = np.minimum(np.maximum(elastic, -self._yield_force), self._yield_force)
        return float(fibres.sum() + bars.sum()), float(fibres.dot(offset) + bars.dot(self._offset))

    def cracking(self, axial: float, tensile_strength: float) -> SectionState:
        """The elastic state with `tensile_strength` (kPa) at the tension face: M = I / r (ft + N / A), transformed."""
        E = self.concrete.E
        mean_stress = axial / self.transformed_area
        bending_stress = tensile_strength + mean_stress
        if bending_stress <= 0:
            raise SectionError(f"a tension of {-axial:.6g} kN cracks the section without any moment")
        curvature = bending_stress / (E * self.radius)
        return SectionState(curvature, E * self.transformed_inertia * curvature, (mean_stress + bending_stress) / E)

    def first_yield(self, axial: float, crushing_strain: float) -> SectionState:
        """The state in which the first bar yields in tension, which must come before the face crushes."""
        extremes = [(ring.yield_stress / ring.E, self.radius + ring.radius) for ring in self.rings]

        def curvature_at(face_strain: float) -> float:
            return min((face_strain + yield_strain) / depth for yield_strain, depth in extremes)

        @cache
        def excess(face_strain: float) -> float:
            return self.resultants(face_strain, curvature_at(face_strain))[0] - axial

        all_stretched = -min(yield_strain for yield_strain, _ in extremes)
        if excess(all_stretched) >= 0:
            raise SectionError(f"a tension of {-axial:.6g} kN yields the bars without any moment")
        if (shortfall := excess(crushing_strain)) <= 0:
            raise SectionError(
                f"under {axial:.6g} kN the concrete crushes before a bar yields in tension "
                f"(the two coincide at {axial + shortfall:.6g} kN)"
            )
        face_strain = find_root(excess, all_stretched, crushing_strain)
        return self._state(face_strain, curvature_at(face_strain))

    def ultimate(self, axial: float, crushing_strain: float) -> SectionState:
        """The state in which the compressed face reaches `crushing_strain`."""

        # With the neutral axis at depth x, share = x / (x + r) maps every curvature into 0..1.
        def curvature_at(share: float) -> float:
            return crushing_strain * (1 - share) / (share * self.radius)

        @cache
        def excess(share: float) -> float:
            return self.resultants(crushing_strain, curvature_at(share))[0] - axial

        sliver = 1e-9
        least, most = excess(sliver), excess(1.0)
        if not least < 0 < most:
            raise SectionError(
                f"an axial force of {axial:.6g} kN is beyond the section, "
                f"which carries {axial + least:.6g} to {axial + most:.6g} kN"
            )
        return self._state(crushing_strain, curvature_at(find_root(excess, sliver, 1.0)))

    def _state(self, face_strain: float, curvature: float) -> SectionState:
        return SectionState(curvature, self.resultants(face_strain, curvature)[1], face_strain)

    def _angle_at(self, strain: float, face_strain: float, curvature: float) -> float:
        """The angle from the compressed face, seen from the centre, to the chord that has `strain`."""
        drop = face_strain - strain
        if drop <= 0:
            return 0.0
        if drop >= 2 * self.radius * curvature:
            return math.pi
        return math.acos(1 - drop / (self.radius * curvature))
