"""What the shapes of a section have in common."""

from collections.abc import Iterator
from math import pi, sqrt
from typing import Annotated, ClassVar, Literal

from pilefem.case.sections.bending import Allowable, Bending
from pilefem.errors import Problem
from pilefem.inputs.fields import number, positive
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import FORCE, LENGTH, MASS_PER_LENGTH, STRESS

Material = Literal["steel", "concrete"]


class RoundSection(Table):
    """What every round section has: `diameter` (m), `E` (kPa), and `length` (m) where it is one of several.

    `GA` (kN), the shear modulus times the shear area, adds shear deformation. `mass` (t/m) replaces the material's own.
    """

    tag = "shape"
    material: ClassVar[Material | None] = None
    hollow: ClassVar[bool] = False
    diameter: Annotated[float, positive(LENGTH)]
    E: Annotated[float, positive(STRESS)]
    length: Annotated[float, positive(LENGTH)] | None = None
    bending: Annotated[Bending, table(Bending)] | None = None
    allowable: Annotated[Allowable, table(Allowable)] | None = None
    GA: Annotated[float, positive(FORCE)] | None = None
    mass: Annotated[float, number(MASS_PER_LENGTH, least=0)] | None = None

    @property
    def width(self) -> float:
        """What faces a movement along the pile's own x, in m."""
        return self.diameter

    @property
    def perimeter(self) -> float:
        """What shaft friction acts on, in m."""
        return pi * self.diameter

    @property
    def tip_area(self) -> float:
        """What bears at the tip, in m2. A hollow section counts as plugged."""
        return pi * self.diameter**2 / 4

    @property
    def shaft_diameter(self) -> float:
        """Of the circle with the same perimeter, in m: the D of a t-z curve."""
        return self.perimeter / pi

    @property
    def tip_diameter(self) -> float:
        """Of the circle with the same tip area, in m: the D of a Q-z curve."""
        return sqrt(4 * self.tip_area / pi)


class MaterialSection(RoundSection):
    """With `fibres` the section follows its materials, so that its strength changes with the axial force.

    `hardening` is then the steel's second slope as a share of its first.
    """

    fibres: bool = False
    hardening: Annotated[float, number(least=0, below=1)] = 0.0

    @rule("fibres", "hardening", "bending")
    def _fibres_or_a_table(self) -> Iterator[Problem]:
        if self.fibres and self.bending:
            yield Problem("bending", "cannot stand beside fibres, which give their own M-phi; keep one of the two")
        if self.hardening and not self.fibres:
            yield Problem("hardening", "would be ignored; set fibres = true, or remove it")


def beyond_radius(key: str, value: float, diameter: float) -> Problem:
    cure = f'a bare number is in m, so write "{value:g} mm" if you mean millimetres'
    return Problem(key, f"must be less than the radius, {diameter / 2:g} m, not {value:g} m; {cure}")
