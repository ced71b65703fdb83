"""The reinforcement of a concrete section."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, get_args

from pilefem.errors import Problem
from pilefem.inputs.fields import MAX_ITEMS, Reader, positive, whole
from pilefem.inputs.messages import refusal, shown
from pilefem.inputs.table import Table, rule
from pilefem.inputs.units import AREA, LENGTH, STRESS

# Deformed bars to JIS G 3112, and to ASTM A615.
BarSize = Literal["D6", "D8", "D10", "D13", "D16", "D19", "D22", "D25", "D29", "D32", "D35", "D38", "D41", "D51"]
UsBarSize = Literal["#3", "#4", "#5", "#6", "#7", "#8", "#9", "#10", "#11", "#14", "#18"]
BarGrade = Literal["SD295", "SD345", "SD390", "SD490"]


def bar_size(*series: Any) -> Reader:
    """One of these Literals of sizes. No slip is guessed at, as sizes that look alike can be ten times apart."""
    sizes = [size for one in series for size in get_args(one)]
    hint = f"choose from {', '.join(map(shown, sizes))}"

    def read(value: Any) -> str:
        if not isinstance(value, str) or value not in sizes:
            raise refusal(f"{shown(value)} is not a size of bar here; {hint}")
        return str(value)

    return Reader(read, hint)


class Reinforcement(Table):
    """A bar has a `size`, or its own `area` (m2). Its steel has a `grade`, or its own `yield_stress` (kPa)."""

    size: Annotated[BarSize | UsBarSize, bar_size(BarSize, UsBarSize)] | None = None
    area: Annotated[float, positive(AREA)] | None = None
    grade: BarGrade | None = None
    yield_stress: Annotated[float, positive(STRESS)] | None = None

    @rule("size", "area")
    def _size_or_area(self) -> Iterator[Problem]:
        if self.size and self.area:
            yield Problem("area", "cannot stand beside size, which sets it; keep one of the two")
        elif not (self.size or self.area):
            yield Problem("size", 'missing; give a size such as "D25" or "#8", or the area of one bar')

    @rule("grade", "yield_stress")
    def _grade_or_yield_stress(self) -> Iterator[Problem]:
        if self.grade and self.yield_stress:
            yield Problem("yield_stress", "cannot stand beside grade, which sets it; keep one of the two")
        elif not (self.grade or self.yield_stress):
            yield Problem("grade", 'missing; give a grade such as "SD345", or a yield_stress')


class Bars(Reinforcement):
    """One ring of main bars. `cover` (m) runs from the concrete's face to the centre of a bar."""

    count: Annotated[int, whole(1, MAX_ITEMS)]
    cover: Annotated[float, positive(LENGTH)]


class RectangleBars(Bars):
    """Main bars round the four faces, with one in each corner.

    `along_x` of them lie on each face that runs along x, corners included. By default the spacing is as even as can be.
    """

    along_x: Annotated[int, whole(2, MAX_ITEMS)] | None = None

    @rule("count", "along_x")
    def _fill_four_faces(self) -> Iterator[Problem]:
        if self.count < 4 or self.count % 2:
            yield Problem("count", f"{self.count} cannot lie alike on opposite faces; give an even number from 4")
        elif self.along_x and self.along_x > self.count // 2:
            yield Problem("along_x", f"takes more than the {self.count} bars; give at most {self.count // 2}")


class Hoops(Reinforcement):
    """Hoops at `spacing` (m) along the pile. `effective_length` (m) is the length over which they confine the core."""

    spacing: Annotated[float, positive(LENGTH)]
    effective_length: Annotated[float, positive(LENGTH)] | None = None
