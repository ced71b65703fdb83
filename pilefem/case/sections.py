"""Cross-sections of a pile."""

from collections.abc import Iterator
from math import pi
from typing import Annotated, Literal

from pilefem.case.fields import MAX_ITEMS, list_of, number, positive, whole
from pilefem.case.series import corner_problems
from pilefem.case.table import Table, rule, table
from pilefem.case.units import AREA, CURVATURE, INERTIA, LENGTH, MOMENT, STRESS
from pilefem.errors import Problem

# Deformed bars to JIS G 3112.
BarSize = Literal["D6", "D8", "D10", "D13", "D16", "D19", "D22", "D25", "D29", "D32", "D35", "D38", "D41", "D51"]
BarGrade = Literal["SD295", "SD345", "SD390", "SD490"]


class Bending(Table):
    """Corners of M-phi without the origin: `curvature` in 1/m, `moment` in kN m.

    `yield_corner` counts from 1. Left out, it means corner 2 of three or more, corner 1 of two, and no yield of one.
    """

    curvature: Annotated[tuple[float, ...], list_of(number(CURVATURE, least=0))]
    moment: Annotated[tuple[float, ...], list_of(number(MOMENT, least=0))]
    yield_corner: Annotated[int, whole(1, MAX_ITEMS)] | None = None

    @rule("curvature", "moment")
    def _corners(self) -> Iterator[Problem]:
        return corner_problems("curvature", self.curvature, self.moment)

    @rule("curvature", "yield_corner")
    def _yield_corner_exists(self) -> Iterator[Problem]:
        count = len(self.curvature)
        if self.yield_corner is not None and self.yield_corner > count:
            yield Problem("yield_corner", f"there is no corner {self.yield_corner}; give a number from 1 to {count}")


class RoundSection(Table):
    """What every section has: `diameter` (m), `E` (kPa), and `length` (m) where it is one of several."""

    tag = "shape"
    diameter: Annotated[float, positive(LENGTH)]
    E: Annotated[float, positive(STRESS)]
    length: Annotated[float, positive(LENGTH)] | None = None
    bending: Annotated[Bending, table(Bending)] | None = None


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


class PipeSection(RoundSection):
    """A hollow circle with outer `diameter` and wall `thickness` in m."""

    shape: Literal["pipe"] = "pipe"
    thickness: Annotated[float, positive(LENGTH)]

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


class RCCircle(RoundSection):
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


Section = ElasticSection | PipeSection | RCCircle


def _beyond_radius(key: str, value: float, diameter: float) -> Problem:
    cure = f'a bare number is in m, so write "{value:g} mm" if you mean millimetres'
    return Problem(key, f"must be less than the radius, {diameter / 2:g} m, not {value:g} m; {cure}")
