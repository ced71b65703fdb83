"""Cross-sections of a pile."""

from collections.abc import Iterator
from itertools import pairwise
from math import pi
from typing import Annotated, Literal

from pilefem.errors import Problem
from pilefem.inputs.fields import MAX_ITEMS, list_of, number, positive, whole
from pilefem.inputs.series import corner_problems
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import AREA, CURVATURE, FORCE, INERTIA, LENGTH, MASS_PER_LENGTH, MOMENT, STRESS

# Deformed bars to JIS G 3112.
BarSize = Literal["D6", "D8", "D10", "D13", "D16", "D19", "D22", "D25", "D29", "D32", "D35", "D38", "D41", "D51"]
BarGrade = Literal["SD295", "SD345", "SD390", "SD490"]

# The standard wall of a PHC pile by its diameter, both in mm.
PHC_WALLS = {300: 60, 350: 60, 400: 65, 450: 70, 500: 80, 600: 90, 700: 100, 800: 110, 900: 120}
PHC_WALLS |= {1000: 130, 1100: 140, 1200: 150}


class Bending(Table):
    """Corners of M-phi without the origin: `curvature` in 1/m, `moment` in kN m.

    `yield_corner` counts from 1. Left out, it means corner 2 of three or more, corner 1 of two, and no yield of one.
    `hysteresis` is the rule for unloading. `unloading_exponent` flattens it: by default 0, or 0.4 for Takeda.
    """

    curvature: Annotated[tuple[float, ...], list_of(number(CURVATURE, least=0))]
    moment: Annotated[tuple[float, ...], list_of(number(MOMENT, least=0))]
    yield_corner: Annotated[int, whole(1, MAX_ITEMS)] | None = None
    hysteresis: Literal["masing", "clough", "takeda"] = "masing"
    unloading_exponent: Annotated[float, number(least=0, most=1)] | None = None

    @rule("curvature", "moment")
    def _corners(self) -> Iterator[Problem]:
        return corner_problems("curvature", self.curvature, self.moment)

    @rule("curvature", "yield_corner")
    def _yield_corner_exists(self) -> Iterator[Problem]:
        count = len(self.curvature)
        if self.yield_corner is not None and self.yield_corner > count:
            yield Problem("yield_corner", f"there is no corner {self.yield_corner}; give a number from 1 to {count}")

    @rule("curvature", "moment", "yield_corner", "hysteresis", "unloading_exponent")
    def _skeleton_suits_the_rule(self) -> Iterator[Problem]:
        if self.hysteresis == "masing":
            if self.unloading_exponent is not None:
                yield Problem(
                    "unloading_exponent", 'would be ignored; set hysteresis = "clough" or "takeda", or remove it'
                )
            return
        if len(self.moment) < 2:
            yield Problem("hysteresis", "needs a table that yields; give two corners or more")
        if any(corner_problems("curvature", self.curvature, self.moment)):
            return
        cure = f'"{self.hysteresis}" needs a skeleton that is steepest at first; mend it, or use "masing"'
        first, corners = self.moment[0] / self.curvature[0], zip(self.curvature, self.moment, strict=True)
        for index, ((x0, y0), (x1, y1)) in enumerate(pairwise(corners), 1):
            if (y1 - y0) / (x1 - x0) > first * 1.000001:
                yield Problem(f"moment[{index}]", f"rises more steeply than the first slope; {cure}")
        corner = self.yield_corner or max(min(len(self.moment) - 1, 2), 1)
        if self.moment[corner - 1 : corner] == (0,):
            yield Problem(f"moment[{corner - 1}]", "is 0 at yield; give a moment, or another yield_corner")


class Allowable(Table):
    """A maker's short-term limits: `shear` (kN), and the M-N curve as `moment` (kN m) at each `axial` force (kN)."""

    shear: Annotated[float, positive(FORCE)] | None = None
    axial: Annotated[tuple[float, ...], list_of(number(FORCE), least=2)] | None = None
    moment: Annotated[tuple[float, ...], list_of(number(MOMENT, least=0), least=2)] | None = None

    @rule("shear", "axial", "moment")
    def _curve(self) -> Iterator[Problem]:
        if not (self.axial and self.moment):
            if self.axial or self.moment or not self.shear:
                yield Problem("moment" if self.axial else "axial", "missing; give shear, or axial with moment, or all")
        elif len(self.axial) != len(self.moment):
            yield Problem(
                "moment", f"has {len(self.moment)} entries; give one for each of the {len(self.axial)} forces"
            )
        elif any(a >= b for a, b in pairwise(self.axial)) or not self.axial[0] <= 0 < self.axial[-1]:
            yield Problem("axial", "must rise strictly, from the greatest tension (0 or less) into compression")


class RoundSection(Table):
    """What every section has: `diameter` (m), `E` (kPa), and `length` (m) where it is one of several.

    `GA` (kN), the shear modulus times the shear area, adds shear deformation. `mass` (t/m) replaces the material's own.
    """

    tag = "shape"
    diameter: Annotated[float, positive(LENGTH)]
    E: Annotated[float, positive(STRESS)]
    length: Annotated[float, positive(LENGTH)] | None = None
    bending: Annotated[Bending, table(Bending)] | None = None
    allowable: Annotated[Allowable, table(Allowable)] | None = None
    GA: Annotated[float, positive(FORCE)] | None = None
    mass: Annotated[float, number(MASS_PER_LENGTH, least=0)] | None = None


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


class ElasticSection(RoundSection):
    """A section given by its area `A` (m2) and second moment of area `I` (m4)."""

    shape: Literal["elastic"] = "elastic"
    A: Annotated[float, positive(AREA)]
    I: Annotated[float, positive(INERTIA)]

    @property
    def area(self) -> float:
        """Area in m2."""
        return self.A

    @property
    def inertia(self) -> float:
        """Second moment of area in m4."""
        return self.I


class PipeSection(MaterialSection):
    """A hollow circle with outer `diameter` and wall `thickness` in m.

    As fibres it needs a steel `grade`, or a `yield_stress` in kPa.
    """

    shape: Literal["pipe"] = "pipe"
    thickness: Annotated[float, positive(LENGTH)]
    grade: Literal["SKK400", "SKK490"] | None = None
    yield_stress: Annotated[float, positive(STRESS)] | None = None

    @property
    def area(self) -> float:
        """Area of the wall in m2."""
        return pi * self.thickness * (self.diameter - self.thickness)

    @property
    def inertia(self) -> float:
        """Second moment of area of the wall in m4."""
        return self.area * (self.diameter**2 + (self.diameter - 2 * self.thickness) ** 2) / 16

    @rule("diameter", "thickness")
    def _hollow(self) -> Iterator[Problem]:
        if self.thickness >= self.diameter / 2:
            yield _beyond_radius("thickness", self.thickness, self.diameter)

    @rule("fibres", "grade", "yield_stress")
    def _fibres_have_a_strength(self) -> Iterator[Problem]:
        given = [key for key in ("grade", "yield_stress") if getattr(self, key)]
        if len(given) == 2:
            yield Problem("yield_stress", "cannot stand beside grade, which sets it; keep one of the two")
        elif self.fibres and not given:
            yield Problem("grade", 'missing, and fibres need it; give "SKK400" or "SKK490", or a yield_stress')
        elif given and not self.fibres:
            cure = 'set fibres = true, or use shape = "steel-pipe" for a standard to derive M-phi'
            yield Problem(given[0], f"would be ignored; {cure}")


class SteelPipe(MaterialSection):
    """A steel pipe as delivered, of `grade` SKK400 or SKK490. `corrosion` (m) comes off its outside."""

    shape: Literal["steel-pipe"] = "steel-pipe"
    E: Annotated[float, positive(STRESS)] = 2.0e8
    thickness: Annotated[float, positive(LENGTH)]
    grade: Literal["SKK400", "SKK490"]
    corrosion: Annotated[float, number(LENGTH, least=0)]

    @property
    def area(self) -> float:
        """Area of the corroded wall in m2."""
        return pi * (self.thickness - self.corrosion) * (self.diameter - self.thickness - self.corrosion)

    @property
    def inertia(self) -> float:
        """Second moment of area of the corroded wall in m4."""
        return pi * ((self.diameter - 2 * self.corrosion) ** 4 - (self.diameter - 2 * self.thickness) ** 4) / 64

    @rule("diameter", "thickness", "corrosion")
    def _a_wall_remains(self) -> Iterator[Problem]:
        if self.thickness >= self.diameter / 2:
            yield _beyond_radius("thickness", self.thickness, self.diameter)
        elif self.corrosion >= self.thickness:
            cure = f'a bare number is in m, so write "{self.corrosion:g} mm" if you mean millimetres'
            yield Problem("corrosion", f"leaves nothing of a wall {self.thickness:g} m thick; {cure}")


class PhcSection(RoundSection):
    """A prestressed spun concrete pile of `pile_class` A, B or C. Left out, `thickness` (m) is the standard wall."""

    shape: Literal["phc"] = "phc"
    pile_class: Literal["A", "B", "C"]
    thickness: Annotated[float, positive(LENGTH)] | None = None

    @property
    def wall(self) -> float:
        """The thickness in m, given or standard."""
        return self.thickness or PHC_WALLS[round(1000 * self.diameter)] / 1000

    @property
    def area(self) -> float:
        """Area of the concrete in m2."""
        return pi * self.wall * (self.diameter - self.wall)

    @property
    def inertia(self) -> float:
        """Second moment of area of the concrete in m4."""
        return pi * (self.diameter**4 - (self.diameter - 2 * self.wall) ** 4) / 64

    @rule("diameter", "thickness")
    def _has_a_wall(self) -> Iterator[Problem]:
        if self.thickness is None and round(1000 * self.diameter, 3) not in PHC_WALLS:
            yield Problem("thickness", f"missing, and a PHC pile of {self.diameter:g} m is no standard size; give it")
        elif self.thickness and self.thickness >= self.diameter / 2:
            yield _beyond_radius("thickness", self.thickness, self.diameter)


class Bars(Table):
    """One ring of main bars. `cover` (m) runs from the concrete's face to the centre of a bar."""

    count: Annotated[int, whole(1, MAX_ITEMS)]
    size: BarSize
    grade: BarGrade
    cover: Annotated[float, positive(LENGTH)]


class Hoops(Table):
    """Hoops at `spacing` (m) along the pile. `effective_length` (m) is the length over which they confine the core."""

    size: BarSize
    grade: BarGrade
    spacing: Annotated[float, positive(LENGTH)]
    effective_length: Annotated[float, positive(LENGTH)] | None = None


class RCCircle(MaterialSection):
    """A solid circle of reinforced concrete with design strength `fck` in kPa."""

    shape: Literal["rc-circle"] = "rc-circle"
    fck: Annotated[float, positive(STRESS)]
    bars: Annotated[tuple[Bars, ...], list_of(table(Bars), most=100)]
    hoops: Annotated[Hoops, table(Hoops)] | None = None

    @property
    def area(self) -> float:
        """Gross area in m2."""
        return pi * self.diameter**2 / 4

    @property
    def inertia(self) -> float:
        """Gross second moment of area in m4, without the bars."""
        return pi * self.diameter**4 / 64

    @rule("diameter", "bars")
    def _bars_inside(self) -> Iterator[Problem]:
        for index, ring in enumerate(self.bars):
            if ring.cover >= self.diameter / 2:
                yield _beyond_radius(f"bars[{index}].cover", ring.cover, self.diameter)


Section = ElasticSection | PipeSection | SteelPipe | PhcSection | RCCircle


def _beyond_radius(key: str, value: float, diameter: float) -> Problem:
    cure = f'a bare number is in m, so write "{value:g} mm" if you mean millimetres'
    return Problem(key, f"must be less than the radius, {diameter / 2:g} m, not {value:g} m; {cure}")
