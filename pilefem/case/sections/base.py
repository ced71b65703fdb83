"""What the shapes of a section have in common."""

from collections.abc import Iterator
from math import cos, pi, radians, sin, sqrt
from typing import Annotated, ClassVar, Literal

from pilefem.case.sections.bending import BENDING_LAW, Allowable, BendingLaw
from pilefem.errors import InputError, Problem
from pilefem.inputs.fields import list_of, number, positive
from pilefem.inputs.messages import shown
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import FORCE, LENGTH, MASS_PER_LENGTH, STRESS

Material = Literal["steel", "concrete"]
Outline = list[tuple[float, float]]
NOT_ROUND = "has no diameter, and this analysis uses a formula for round piles"


class CrossSection(Table):
    """A shape gives its `area` (m2), `inertia` (m4), `width` (m), `perimeter` (m) and `tip_area` (m2).

    Its `material` sets its weight, and is None where nothing is known of it. Soil fills one that is `hollow`.
    """

    tag = "shape"
    material: ClassVar[Material | None] = None
    hollow: ClassVar[bool] = False

    @property
    def area(self) -> float:
        """In m2, so that E times it is the axial stiffness."""
        raise NotImplementedError

    @property
    def perimeter(self) -> float:
        """What shaft friction acts on, in m."""
        raise NotImplementedError

    @property
    def tip_area(self) -> float:
        """What bears at the tip, in m2. An open section counts as plugged."""
        raise NotImplementedError

    @property
    def parts(self) -> dict[Material | None, float]:
        """The area of each material, in m2."""
        return {self.material: self.area}

    @property
    def solid_area(self) -> float:
        """The area of all materials, in m2."""
        return sum(self.parts.values())

    @property
    def shaft_diameter(self) -> float:
        """Of the circle with the same perimeter, in m: the D of a t-z curve."""
        return self.perimeter / pi

    @property
    def tip_diameter(self) -> float:
        """Of the circle with the same tip area, in m: the D of a Q-z curve."""
        return sqrt(4 * self.tip_area / pi)


class RoundSection(CrossSection):
    """What every round section has: `diameter` (m), `E` (kPa), and `length` (m) where it is one of several.

    `GA` (kN), the shear modulus times the shear area, adds shear deformation. `mass` (t/m) replaces the material's own.
    """

    diameter: Annotated[float, positive(LENGTH)]
    E: Annotated[float, positive(STRESS)]
    length: Annotated[float, positive(LENGTH)] | None = None
    bending: Annotated[BendingLaw, BENDING_LAW] | None = None
    allowable: Annotated[Allowable, table(Allowable)] | None = None
    GA: Annotated[float, positive(FORCE)] | None = None
    mass: Annotated[float, number(MASS_PER_LENGTH, least=0)] | None = None

    @property
    def width(self) -> float:
        """What faces any movement, in m."""
        return self.diameter

    @property
    def perimeter(self) -> float:
        return pi * self.diameter

    @property
    def tip_area(self) -> float:
        return pi * self.diameter**2 / 4

    @property
    def span(self) -> float:
        """The greatest extent, in m."""
        return self.diameter

    def extent(self, degrees: float) -> float:
        """How far the section reaches (m) along a line at this angle from its own x."""
        return self.diameter


class BoxSection(CrossSection):
    """A section that fills a box of `size` (m) along its own x and y. `E` is in kPa.

    `bending` and `GA` (kN) resist a movement along x, and `bending_y` and `GA_y` one along y. `mass` (t/m) replaces the
    material's own. `length` (m) is for a section that is one of several.
    """

    allowable: ClassVar[None] = None
    size: Annotated[tuple[float, ...], list_of(positive(LENGTH), least=2, most=2)]
    E: Annotated[float, positive(STRESS)]
    length: Annotated[float, positive(LENGTH)] | None = None
    bending: Annotated[BendingLaw, BENDING_LAW] | None = None
    bending_y: Annotated[BendingLaw, BENDING_LAW] | None = None
    GA: Annotated[float, positive(FORCE)] | None = None
    GA_y: Annotated[float, positive(FORCE)] | None = None
    mass: Annotated[float, number(MASS_PER_LENGTH, least=0)] | None = None

    @property
    def diameter(self) -> float:
        """Refuses, so that no formula for round piles can take this shape for one."""
        fault = f"{shown(vars(self)['shape'])} {NOT_ROUND}"
        cure = "give each layer its lateral and the pile its axial, and leave out the standard's checks and ring heads"
        raise InputError.at("section.shape", f"{fault}; {cure}")

    @property
    def inertia_y(self) -> float:
        """The second moment of area (m4) that resists a movement along y."""
        raise NotImplementedError

    @property
    def width(self) -> float:
        """What faces a movement along x, in m."""
        return self.size[1]

    @property
    def width_y(self) -> float:
        """What faces a movement along y, in m."""
        return self.size[0]

    @property
    def is_square(self) -> bool:
        """Whether a quarter turn leaves the shape as it was."""
        return False

    @property
    def perimeter(self) -> float:
        return 2 * sum(self.size)

    @property
    def tip_area(self) -> float:
        return self.width * self.width_y

    @property
    def span(self) -> float:
        """The greatest extent, in m."""
        return sqrt(self.width**2 + self.width_y**2)

    def extent(self, degrees: float) -> float:
        """How far the section reaches (m) along a line at this angle from its own x."""
        return self.width_y * abs(cos(radians(degrees))) + self.width * abs(sin(radians(degrees)))

    def outline(self) -> Outline:
        """Its corners (x, y) in turn, in m from the centre."""
        x, y = self.width_y / 2, self.width / 2
        return [(x, y), (-x, y), (-x, -y), (x, -y)]


class FibreOption(Table):
    """With `fibres` the section follows its materials, so that its strength changes with the axial force.

    `hardening` is then the steel's second slope as a share of its first.
    """

    fibres: bool = False
    hardening: Annotated[float, number(least=0, below=1)] = 0.0

    @rule("fibres", "hardening", "bending", "bending_y")
    def _fibres_or_a_table(self) -> Iterator[Problem]:
        for key in ("bending", "bending_y"):
            if self.fibres and getattr(self, key, None):
                yield Problem(key, "cannot stand beside fibres, which give their own M-phi; keep one of the two")
        if self.hardening and not self.fibres:
            yield Problem("hardening", "would be ignored; set fibres = true, or remove it")

    def _only_fibres_need(self, key: str, cure: str) -> Iterator[Problem]:
        if self.fibres and not getattr(self, key):
            yield Problem(key, f"missing, and fibres need it; {cure}")
        elif getattr(self, key) and not self.fibres:
            yield Problem(key, "would be ignored; set fibres = true, or remove it")


def beyond_radius(key: str, value: float, diameter: float) -> Problem:
    return too_large(key, value, "the radius", diameter / 2)


def too_large(key: str, value: float, name: str, most: float) -> Problem:
    cure = f'a bare number is in m, so write "{value:g} mm" if you mean millimetres'
    return Problem(key, f"must be less than {name}, {most:g} m, not {value:g} m; {cure}")
