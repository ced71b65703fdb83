"""The reinforcement of a concrete section."""

from typing import Annotated, Literal

from pilefem.inputs.fields import MAX_ITEMS, positive, whole
from pilefem.inputs.table import Table
from pilefem.inputs.units import LENGTH

# Deformed bars to JIS G 3112.
BarSize = Literal["D6", "D8", "D10", "D13", "D16", "D19", "D22", "D25", "D29", "D32", "D35", "D38", "D41", "D51"]
BarGrade = Literal["SD295", "SD345", "SD390", "SD490"]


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
