"""What resists each pile in one analysis, whether the case gave it or a standard derived it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise
from operator import attrgetter
from typing import Any, NamedTuple

from femcore import Law
from femcore.arrays import Array
from materials import FibreSection
from pilefem.case import Section
from pilefem.standards.working import Derived

_FIBRES = attrgetter("fibres")


class MemberLaw(NamedTuple):
    """A user's law of moment, with its parameters and the greatest moment (kN m), if it names one."""

    law: Law
    params: tuple[float, ...]
    limit: float | None


class Curve(NamedTuple):
    """Corners without the origin, and which of them (from 0) is yield. The last slope goes on.

    With a `user`'s law, the one corner gives only that law's first slope.
    """

    deformation: tuple[float, ...]
    force: tuple[float, ...]
    yield_corner: int | None
    hysteresis: str = "masing"  # or "clough" or "takeda"
    exponent: float | None = None  # of their unloading slope; None for the rule's own
    endless: bool = False  # its last corner only closes a plateau, and is no limit
    user: MemberLaw | None = None

    @property
    def slopes(self) -> list[float]:
        corners = [(0.0, 0.0), *zip(self.deformation, self.force, strict=True)]
        return [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(corners)]


class SoilPoints(NamedTuple):
    """A soil law at some depths: its `params[point]`, its `limit` (kN/m; inf for none), the `deflection` (m) at which
    it counts as yielded (inf for never), and a `modulus` (kN/m2) typical of working loads, which sizes the mesh."""

    params: Array
    limit: Array
    deflection: Array
    modulus: Array


class SoilCurve(NamedTuple):
    """A p-y law. `at(depth, diameter)` gives its points at depths (m) below the surface; `scale` multiplies p.

    `secant(depth, diameter, deflection)` is p / y (kN/m2) under a rising load; the transfer-matrix method needs it.
    """

    law: Law
    at: Callable[[Array, float], SoilPoints]
    scale: float = 1.0
    secant: Callable[[Array, float, Array], Array] | None = None


class LayerSprings(NamedTuple):
    """A pile's part in one layer: `kh` (kN/m3) and `pu` (kPa; None for no limit), both to be multiplied by D.

    `pu` is linear between `distance`s from the head (m), of which the first and last bound the part.
    The soil is elastic-plastic, unless it has a `curve`; `kh` and `pu` are then only reported.
    """

    layer: int
    distance: tuple[float, ...]
    kh: float
    pu: tuple[float, ...] | None
    curve: SoilCurve | None = None

    def scaled(self, factor: float) -> "LayerSprings":
        """With the whole reaction multiplied."""
        if factor == 1:
            return self
        pu = self.pu and tuple([factor * limit for limit in self.pu])
        curve = self.curve and self.curve._replace(scale=factor * self.curve.scale)
        return LayerSprings(self.layer, self.distance, factor * self.kh, pu, curve)


class Segment(NamedTuple):
    """A length of pile, from `start` to `end` (m from the head), with one section. Without `bending` it is elastic.

    A section that is not round is described twice. This is its bending in the pile's plane 0, which lies along the
    section's own x if `axis` is 0 and along its y if 1. `across` is the same for plane 1.
    """

    start: float
    end: float
    section: Section
    bending: Curve | None
    fibres: FibreSection | None = None  # in place of `bending`
    GA: float | None = None  # kN; None for no shear deformation
    mass: float = 0.0  # t/m
    axis: int = 0
    across: "Segment | None" = None

    @property
    def width(self) -> float:
        """What the soil bears on, in m: the D of a p-y curve."""
        section: Any = self.section
        return section.width_y if self.axis else section.width

    @property
    def bends_alike(self) -> bool:
        """Whether one law of bending serves both planes. Fibres always do."""
        other = self.across
        if not other or self.fibres:
            return True
        return self.bending == other.bending and math.isclose(self.rigidity, other.rigidity)

    @property
    def yields(self) -> bool:
        """Whether it may, in either plane."""
        return bool(self.bending or self.fibres or (self.across and self.across.bending))

    @property
    def shears(self) -> bool:
        """Whether it has shear deformation, in either plane."""
        return bool(self.GA or (self.across and self.across.GA))

    def bending_in(self, plane: int | None) -> "Segment | None":
        """Itself or `across`, if it has a law for this plane alone; or with no `plane`, one law for both."""
        if self.bends_alike:
            return self if plane is None else None
        return None if plane is None else (self, self.across)[plane]

    def swapped(self) -> "Segment":
        """With its two planes exchanged."""
        return self.across._replace(across=self._replace(across=None)) if self.across else self

    @property
    def rigidity(self) -> float:
        """EI at first, in kN m2."""
        if self.fibres:
            return self.fibres.EI
        if curve := self.bending:
            return curve.force[0] / curve.deformation[0]
        section: Any = self.section
        return section.E * (section.inertia_y if self.axis else section.inertia)

    @property
    def axial_rigidity(self) -> float:
        """EA at first, in kN."""
        return self.fibres.EA if self.fibres else self.section.E * self.section.area


class Axial(NamedTuple):
    """The spring at the head: `Kv` in kN/m, limits in kN as sizes, None for no limit."""

    Kv: float
    push_limit: float | None = None
    pull_limit: float | None = None

    @property
    def limits(self) -> tuple[float | None, float | None]:
        """In push, then in pull."""
        return self.push_limit, self.pull_limit


class AxialSoil(NamedTuple):
    """t-z curves by the index of their layer, and the tip's Q-z curve."""

    shaft: dict[int, SoilCurve]
    tip: SoilCurve | None


class Reactions(NamedTuple):
    """Springs against a pile's rotation (kN m/m) by the index of their layer, and on its base (kN, and kN m)."""

    moments: dict[int, SoilCurve]
    base_shear: SoilCurve | None
    base_moment: SoilCurve | None


class Joint(NamedTuple):
    """A rotational spring at the head: `stiffness` (kN m/rad) at first, `capacity` (kN m) or None, and its curve."""

    stiffness: float
    capacity: float | None
    curve: Curve

    @classmethod
    def plastic(cls, stiffness: float, capacity: float) -> "Joint":
        corner = capacity / stiffness
        return cls(stiffness, capacity, Curve((corner, 2 * corner), (capacity, capacity), 0))


class FootingSpring(NamedTuple):
    """A spring along global x (`axis` 0) or y, `height` (m) above the footing's underside: kN/m, up to `limit` kN."""

    axis: int
    height: float
    stiffness: float
    limit: float

    @property
    def vector(self) -> tuple[float, ...]:
        """Its stretch for each of the footing's six movements."""
        return (0.0, 1.0, 0.0, -self.height, 0.0, 0.0) if self.axis else (1.0, 0.0, 0.0, 0.0, self.height, 0.0)


@dataclass(eq=False)
class PileSprings:
    """One object is shared by all piles that are alike in everything but position and the direction of their batter.

    `working` holds each derived value under the part of the pile it belongs to, such as "layers[2]".
    """

    length: float
    head_depth: float
    cos_batter: float
    pinned_head: bool
    joint: Joint | None
    tip: str
    p_multiplier: float
    segments: list[Segment]
    layers: list[LayerSprings]
    axial: Axial
    t_z: AxialSoil | None = None  # with it, `axial` is only reported and watched
    reactions: Reactions | None = None
    given_axial: float | None = None  # kN; a head force that a frame analysis supplies, reported and used for P-delta
    facing: tuple[float, float] | None = None  # the unit vector in plan of plane 0, unless the pile is round
    seabed: float = 0.0  # m; the depth from which soil resists this pile
    hinges_in_ground: float | None = None  # m from the head; a hinge from there down is an event of its own
    figures: dict[str, float] = field(default_factory=dict)  # reported beside the springs, such as beta and BH
    working: list[tuple[str, Derived]] = field(default_factory=list)

    @property
    def compressible(self) -> bool:
        """Whether the pile is modelled as a bar that shortens, rather than by the spring at its head."""
        return bool(self.t_z) or any(map(_FIBRES, self.segments))

    @property
    def diameter_changes(self) -> list[float]:
        """The distances (m) from the head at which one section meets another of a different diameter."""
        return [a.end for a, b in pairwise(self.segments) if a.section.diameter != b.section.diameter]

    def depth_at(self, distance: float) -> float:
        return self.head_depth + distance * self.cos_batter

    def distance_at(self, depth: float) -> float:
        return (depth - self.head_depth) / self.cos_batter


def tip_flexibility(springs: PileSprings) -> float:
    """What a fibre pile's 1/Kv (m/kN) leaves for its tip, after its own shortening; 0 for a bar held at its tip."""
    whole = 1 / springs.axial.Kv
    gross = sum((part.end - part.start) / (part.section.E * part.section.area) for part in springs.segments)
    if math.isclose(whole, gross):
        return 0.0
    return whole - sum((part.end - part.start) / part.axial_rigidity for part in springs.segments)
