"""Resistance along a pile's axis: t-z curves on the shaft, and a Q-z curve at the tip."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pilefem.case.rules.curves import MAX_CURVES, MAX_POINTS, depth_problems, point_problems
from pilefem.case.user_laws import UserLaw, or_user_law
from pilefem.errors import Problem
from pilefem.inputs.fields import list_of, number, positive
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import AREA, FORCE_PER_VOLUME, LENGTH, STRESS
from pilefem.inputs.varying import Varying, varying

_Stress = Annotated[float, number(STRESS, least=0)]
_Friction = Annotated[Varying, varying(number(STRESS, least=0))]
_Movements = Annotated[tuple[float, ...], list_of(number(LENGTH, least=0), most=MAX_POINTS)]
_Stresses = Annotated[tuple[float, ...], list_of(number(STRESS, least=0), most=MAX_POINTS)]


def _given_or_derived(given: str, factor: str, curve: "ApiShaft | ApiTip") -> Iterator[Problem]:
    if getattr(curve, given) is not None and getattr(curve, factor) is not None:
        yield Problem(factor, f"cannot stand beside {given}; keep one of the two")
    if curve.limit is not None and getattr(curve, factor) is None:
        yield Problem("limit", f"caps {factor} times the effective stress; give {factor}, or remove limit")


class BilinearShaft(Table):
    """Friction that rises with slope `k` (kN/m3) to `f` (kPa), on the pile's perimeter."""

    tag = "model"
    model: Literal["bilinear"] = "bilinear"
    k: Annotated[Varying, varying(positive(FORCE_PER_VOLUME))]
    f: _Friction


class ApiShaft(Table):
    """The API t-z curve. Its friction is `f` (kPa), or `beta` times the effective stress up to `limit` (kPa).

    With neither it is alpha times the c of a clay layer. `peak` (m) is the slip at the peak, by default 0.01 D.
    `residual` is the share left at twice that slip: by default 0.9 in a clay layer, and otherwise 1.
    """

    tag = "model"
    model: Literal["api"] = "api"
    f: _Friction | None = None
    beta: Annotated[Varying, varying(number(least=0))] | None = None
    limit: _Stress | None = None
    peak: Annotated[float, positive(LENGTH)] | None = None
    residual: Annotated[float, number(least=0, most=1)] | None = None

    @rule("f", "beta", "limit")
    def _one_source(self) -> Iterator[Problem]:
        return _given_or_derived("f", "beta", self)


class TzCurve(Table):
    """Friction `t` (kPa) at each slip `z` (m). `depth` (m) is below the ground surface."""

    depth: Annotated[float, number(LENGTH, least=0)] | None = None
    z: _Movements
    t: _Stresses

    @rule("z", "t")
    def _points(self) -> Iterator[Problem]:
        return point_problems("z", self.z, "t", self.t)


class TableShaft(Table):
    """t-z `curves` from the top down, each flat past its last point. t is linear in depth between them."""

    tag = "model"
    model: Literal["table"] = "table"
    curves: Annotated[tuple[TzCurve, ...], list_of(table(TzCurve), most=MAX_CURVES)]

    @rule("curves")
    def _depths(self) -> Iterator[Problem]:
        return depth_problems([curve.depth for curve in self.curves])


class EndBearing(Table):
    """A tip takes no tension. It bears on `area` (m2), by default the whole circle."""

    tag = "model"
    area: Annotated[float, positive(AREA)] | None = None


class BilinearTip(EndBearing):
    """Pressure that rises with slope `k` (kN/m3) to `q` (kPa)."""

    model: Literal["bilinear"] = "bilinear"
    k: Annotated[float, positive(FORCE_PER_VOLUME)]
    q: _Stress


class ApiTip(EndBearing):
    """The API Q-z curve. Its pressure is `q` (kPa), or `Nq` times the effective stress up to `limit` (kPa).

    With neither it is 9 times the c of a clay layer.
    """

    model: Literal["api"] = "api"
    q: _Stress | None = None
    Nq: Annotated[float, number(least=0)] | None = None
    limit: _Stress | None = None

    @rule("q", "Nq", "limit")
    def _one_source(self) -> Iterator[Problem]:
        return _given_or_derived("q", "Nq", self)


class TableTip(EndBearing):
    """Pressure `q` (kPa) at each settlement `z` (m), flat past the last point."""

    model: Literal["table"] = "table"
    z: _Movements
    q: _Stresses

    @rule("z", "q")
    def _points(self) -> Iterator[Problem]:
        return point_problems("z", self.z, "q", self.q)


Shaft = BilinearShaft | ApiShaft | TableShaft
Tip = BilinearTip | ApiTip | TableTip


class LoadTransfer(Table):
    """A pile that shortens and sheds its load to each layer's shaft. Without `tip` its end bears nothing."""

    tag = "model"
    model: Literal["t-z"] = "t-z"
    tip: Annotated[Tip | UserLaw, or_user_law(Tip)] | None = None
