"""Loads on the footing and on the piles, and movement of the ground."""

from collections.abc import Iterator, Mapping
from math import cos, radians, sin
from typing import Annotated, Any, Literal

from pilefem.errors import Problem
from pilefem.inputs.fields import MAX_ITEMS, list_of, names_of, number, positive, whole
from pilefem.inputs.series import series_problems
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import ANGLE, FORCE, LENGTH, MOMENT, STIFFNESS
from pilefem.inputs.varying import Varying, ends, varying

_Force = Annotated[float, number(FORCE)]
_Moment = Annotated[float, number(MOMENT)]
_AXES = ((1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0))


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


class PileLoad(Table):
    """A load on every pile, or on each of those numbered in `piles` (from 0, in pile order).

    At one `distance` (m from the head) act `H` (kN, level), `V` (kN, downward) and `M` (kN m, turning as a positive
    `H` above it would). Between two acts `w` (kN per m of pile, level), which is one value or one for each end.
    `direction` (degrees from x toward y) is the load's own unless it is given.
    """

    distance: Annotated[Varying, varying(number(LENGTH, least=0))]
    H: _Force = 0.0
    V: _Force = 0.0
    M: _Moment = 0.0
    w: Annotated[Varying, varying(number(STIFFNESS))] | None = None
    direction: Annotated[float, number(ANGLE)] | None = None
    piles: Annotated[tuple[int, ...], list_of(whole(0, MAX_ITEMS), lone=True)] | None = None

    @rule("distance", "H", "V", "M", "w")
    def _fits_its_distance(self) -> Iterator[Problem]:
        at_a_point = [key for key in ("H", "V", "M") if key in self.model_fields_set]
        if not isinstance(self.distance, tuple):
            if self.w is not None:
                yield Problem("distance", "is one point, but w acts over a length; give [start, end] in m")
            elif not at_a_point:
                yield Problem("H", "missing; give H, V or M at this distance")
            return
        if self.distance[1] <= self.distance[0]:
            yield Problem("distance", "must rise; give [start, end] in m from the head")
        if at_a_point:
            yield Problem(at_a_point[0], "acts at a point; give one distance, or w in kN/m over this length")
        elif self.w is None:
            yield Problem("w", "missing; give the load in kN/m, or two values as [start, end]")

    @rule("piles")
    def _piles_come_once(self) -> Iterator[Problem]:
        if self.piles and len(set(self.piles)) < len(self.piles):
            yield Problem("piles", "names a pile twice; give each number once")

    def _scaled(self, factor: float, direction: float) -> "PileLoad":
        """Times a factor, and toward `direction` unless it has its own."""
        keys: dict[str, Any] = {"direction": direction} | self.to_dict()
        for key in keys.keys() & {"H", "V", "M"}:
            keys[key] *= factor
        if self.w is not None:
            keys["w"] = [factor * value for value in ends(self.w)]
        return PileLoad.from_dict(keys)


class Load(Table):
    """Forces (kN) and moments (kN m) at x = y = 0 on the footing's underside.

    `V` is downward, `H` along `direction` (degrees from x toward y), `M` overturns as a positive `H` above the footing
    would, and `T` is anticlockwise seen from above. `Fx` to `Mz`, in right-handed global axes with z up, add to them.
    `axial` gives each pile's head force (kN, compression positive) in pile order, where a frame analysis supplies it.
    `at` moves the forces to the top of the pier. `inertia` is a seismic coefficient on every mass, along `direction`.
    `on_piles` lists loads along the piles. `combine` adds other loads by name, each times its factor.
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
    on_piles: Annotated[tuple[PileLoad, ...], list_of(table(PileLoad), least=0)] = ()
    combine: Annotated[Mapping[str, float], names_of(number(), least=1)] | None = None

    @rule("combine", "at", "V", "H", "M", "T", "Fx", "Fy", "Fz", "Mx", "My", "Mz")
    def _has_forces_to_move(self) -> Iterator[Problem]:
        if self.combine and self.at != "footing" and not any(components(self)):
            yield Problem("at", "would be ignored, as each combined load acts where it says; remove it")


def in_plan(degrees: float) -> tuple[float, float]:
    """The unit vector at this angle from x toward y, exact along the axes."""
    if degrees % 90 == 0:
        return _AXES[int(degrees // 90) % 4]
    return cos(radians(degrees)), sin(radians(degrees))


def components(load: Load) -> tuple[float, ...]:
    """Fx, Fy, Fz (kN) and Mx, My, Mz (kN m) in global axes, z up."""
    x, y = in_plan(load.direction)
    forces = (load.Fx + load.H * x, load.Fy + load.H * y, load.Fz - load.V)
    return (*forces, load.Mx - load.M * y, load.My + load.M * x, load.Mz + load.T)


def is_zero(load: Load) -> bool:
    """Whether the load does nothing, counting components of the two forms that cancel."""
    moving = (table for table in (load.ground_displacement, load.ground_settlement) if table)
    if load.spreading or load.ground_spreading or load.inertia or any(any(table.value) for table in moving):
        return False
    if any(any((one.H, one.V, one.M, *ends(one.w or 0.0))) for one in load.on_piles):
        return False
    parts = (load.H, load.H, load.V, load.M, load.M, load.T)
    return all(abs(total) <= 1e-12 * abs(part) for total, part in zip(components(load), parts, strict=True))
