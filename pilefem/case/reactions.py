"""The soil's other reactions on a stout pile: a moment along its shaft, and a shear and a moment on its base."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pilefem.case.rules.curves import MAX_CURVES, MAX_POINTS, depth_problems, point_problems
from pilefem.errors import Problem
from pilefem.inputs.fields import list_of, number
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import FORCE, LENGTH, MOMENT, ROTATION

_Rotations = Annotated[tuple[float, ...], list_of(number(ROTATION, least=0), most=MAX_POINTS)]
_Forces = Annotated[tuple[float, ...], list_of(number(FORCE, least=0), most=MAX_POINTS)]


class MomentCurve(Table):
    """Moment `m` (kN m per m of pile) at each `rotation` (rad) of the section. `depth` (m) is below the surface."""

    depth: Annotated[float, number(LENGTH, least=0)] | None = None
    rotation: _Rotations
    m: _Forces

    @rule("rotation", "m")
    def _points(self) -> Iterator[Problem]:
        return point_problems("rotation", self.rotation, "m", self.m)


class TableMoment(Table):
    """Moment-rotation `curves` from the top down, each flat past its last point. m is linear in depth between them."""

    tag = "model"
    model: Literal["table"] = "table"
    curves: Annotated[tuple[MomentCurve, ...], list_of(table(MomentCurve), most=MAX_CURVES)]

    @rule("curves")
    def _depths(self) -> Iterator[Problem]:
        return depth_problems([curve.depth for curve in self.curves])


class TableBaseShear(Table):
    """Shear `H` (kN) at each deflection `y` (m) of the pile's base, flat past the last point."""

    tag = "model"
    model: Literal["table"] = "table"
    y: Annotated[tuple[float, ...], list_of(number(LENGTH, least=0), most=MAX_POINTS)]
    H: _Forces

    @rule("y", "H")
    def _points(self) -> Iterator[Problem]:
        return point_problems("y", self.y, "H", self.H)


class TableBaseMoment(Table):
    """Moment `M` (kN m) at each `rotation` (rad) of the pile's base, flat past the last point."""

    tag = "model"
    model: Literal["table"] = "table"
    rotation: _Rotations
    M: Annotated[tuple[float, ...], list_of(number(MOMENT, least=0), most=MAX_POINTS)]

    @rule("rotation", "M")
    def _points(self) -> Iterator[Problem]:
        return point_problems("rotation", self.rotation, "M", self.M)
