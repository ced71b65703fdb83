"""Loads on the footing, and movement of the ground."""

from collections.abc import Iterator
from math import cos, radians, sin
from typing import Annotated, Literal

from pilefem.errors import Problem
from pilefem.inputs.fields import list_of, number, positive
from pilefem.inputs.series import series_problems
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import ANGLE, FORCE, LENGTH, MOMENT

_Force = Annotated[float, number(FORCE)]
_Moment = Annotated[float, number(MOMENT)]


class GroundDisplacement(Table):
    """Movement `value` (m) of the ground along the load's direction or downward, linear between each `depth` (m)."""

    depth: Annotated[tuple[float, ...], list_of(number(LENGTH, least=0), least=2)]
    value: Annotated[tuple[float, ...], list_of(number(LENGTH), least=2)]

    @rule("depth", "value")
    def _profile(self) -> Iterator[Problem]:
        return series_problems("depth", self.depth, "value", self.value)


class Spreading(Table):
    """Liquefied ground that flows along the load's direction, to a waterfront `distance` (m) away.

    `body_width` (m) takes the flow above the footing. `PL` stands in for the boring log's liquefaction index.
    """

    distance: Annotated[float, number(LENGTH, least=0)]
    body_width: Annotated[float, number(LENGTH, least=0)] | None = None
    PL: Annotated[float, number(least=0, most=100)] | None = None


class GroundSpreading(Table):
    """The liquefied layers shear by this `shape`, so that the `surface` moves so far (m) along the load's direction."""

    surface: Annotated[float, positive(LENGTH)]
    shape: Literal["linear", "cosine"]


class Load(Table):
    """Forces (kN) and moments (kN m) at x = y = 0 on the footing's underside.

    `V` is downward, `H` along `direction` (degrees from x toward y), `M` overturns as a positive `H` above the footing
    would, and `T` is anticlockwise seen from above. `Fx` to `Mz`, in right-handed global axes with z up, add to them.
    `axial` gives each pile's head force (kN, compression positive) in pile order, where a frame analysis supplies it.
    `at` moves the forces to the top of the pier. `inertia` is a seismic coefficient on every mass, along `direction`.
    """

    V: _Force = 0.0
    H: _Force = 0.0
    M: _Moment = 0.0
    T: _Moment = 0.0
    direction: Annotated[float, number(ANGLE)] = 0.0
    Fx: _Force = 0.0
    Fy: _Force = 0.0
    Fz: _Force = 0.0
    Mx: _Moment = 0.0
    My: _Moment = 0.0
    Mz: _Moment = 0.0
    spreading: Annotated[Spreading, table(Spreading)] | None = None
    axial: Annotated[tuple[float, ...], list_of(number(FORCE), lone=True)] | None = None
    ground_displacement: Annotated[GroundDisplacement, table(GroundDisplacement)] | None = None
    ground_settlement: Annotated[GroundDisplacement, table(GroundDisplacement)] | None = None
    ground_spreading: Annotated[GroundSpreading, table(GroundSpreading)] | None = None
    at: Literal["footing", "pier-top"] = "footing"
    inertia: Annotated[float, number()] = 0.0


def is_zero(load: Load) -> bool:
    """Whether the load does nothing, counting components of the two forms that cancel."""
    moving = (table for table in (load.ground_displacement, load.ground_settlement) if table)
    if load.spreading or load.ground_spreading or load.inertia or any(any(table.value) for table in moving):
        return False
    along_x, along_y = cos(radians(load.direction)), sin(radians(load.direction))
    sums = (
        (load.Fx + load.H * along_x, load.H),
        (load.Fy + load.H * along_y, load.H),
        (load.Fz - load.V, load.V),
        (load.Mx - load.M * along_y, load.M),
        (load.My + load.M * along_x, load.M),
        (load.Mz + load.T, load.T),
    )
    return all(abs(total) <= 1e-12 * abs(part) for total, part in sums)
