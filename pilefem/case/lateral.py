"""A layer's resistance to sideways movement: springs, and p-y curves."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pilefem.case.rules.curves import MAX_CURVES, MAX_POINTS, depth_problems, point_problems
from pilefem.errors import Problem
from pilefem.inputs.fields import Reader, list_of, number, positive, whole
from pilefem.inputs.messages import refusal
from pilefem.inputs.table import Table, rule, table
from pilefem.inputs.units import FORCE_PER_VOLUME, LENGTH, PORT_C_MODULUS, PORT_S_MODULUS, STIFFNESS, STRESS
from pilefem.inputs.varying import Varying, varying

_PRESSURES = list_of(number(STRESS, least=0), least=0, lone=True)
_PU_HINT = "give one pressure in kPa, or two as [top, bottom]"
_SHARE = number(least=0, most=1)


def _top_and_bottom(value: Any) -> tuple[float, float]:
    pressures = _PRESSURES.read(value)
    if len(pressures) not in (1, 2):
        raise refusal(f"has {len(pressures)} entries; {_PU_HINT}")
    return pressures[0], pressures[-1]


def _read_gap(value: Any) -> float:
    return float(value if isinstance(value, bool) else _SHARE.read(value))


def _read_strain(value: Any) -> float:
    strain: float = positive().read(value)
    if strain >= 0.2:
        raise refusal(f"is a strain, not a percentage; for {strain:g} % write {strain / 100:g}")
    return strain


_Gap = Annotated[bool | float, Reader(_read_gap, "give true, or a share from 0 to 1")]
_Modulus = Annotated[Varying, varying(number(FORCE_PER_VOLUME, least=0))]
_Strain = Annotated[Varying, varying(Reader(_read_strain, "give the strain as a plain number, not in per cent"))]


class LinearSoil(Table):
    """Lateral soil with no limit. `kh` (kN/m3) is multiplied by the pile's diameter."""

    tag = "model"
    model: Literal["linear"] = "linear"
    kh: _Modulus


class LimitedSoil(Table):
    """`gap` is the share of the force that is lost while the pile crosses a gap that it has opened."""

    tag = "model"
    gap: _Gap = 0.0


class BilinearSoil(LimitedSoil):
    """Elastic-plastic lateral soil: `kh` (kN/m3) up to `pu` (kPa at the layer's top and bottom), times the diameter."""

    model: Literal["bilinear"] = "bilinear"
    kh: _Modulus
    pu: Annotated[tuple[float, float], Reader(_top_and_bottom, _PU_HINT, STRESS)]


class WedgeSoil(LimitedSoil):
    """Sand or clay whose limit grows with depth, and so can be taken at Georgiadis's equivalent depth."""


class Sand(WedgeSoil):
    """The first slope is `k` (kN/m3) times depth. `cyclic` picks the curve for repeated loads."""

    k: Annotated[Varying, varying(positive(FORCE_PER_VOLUME))]
    cyclic: bool


class ApiSand(Sand):
    """The API curve for sand, a hyperbolic tangent, from the layer's phi."""

    model: Literal["api-sand"] = "api-sand"


class ReeseSand(Sand):
    """Reese's curve for sand, from the layer's phi."""

    model: Literal["reese-sand"] = "reese-sand"


class ClayWedge(WedgeSoil):
    """Clay whose shallow limit is that of a wedge, which a slope of the ground reduces."""


class Clay(ClayWedge):
    """`eps50` is the strain at half the peak stress. `J` sets how the limit grows with depth.

    `cyclic` picks the curve for repeated loads.
    """

    eps50: _Strain
    J: Annotated[float, number(least=0)] = 0.5
    cyclic: bool


class MatlockClay(Clay):
    """Matlock's curve for soft clay, a cube root, with the layer's c as undrained strength."""

    model: Literal["matlock"] = "matlock"


class ApiClay(Clay):
    """The API curve for soft clay, in straight lines, with the layer's c as undrained strength."""

    model: Literal["api-clay"] = "api-clay"


class StiffClay(Clay):
    """Stiff clay without free water, with the layer's c as undrained strength. The cyclic curve needs `cycles`."""

    model: Literal["stiff-clay"] = "stiff-clay"
    cycles: Annotated[int, whole(1, 10**9)] | None = None

    @rule("cyclic", "cycles")
    def _cycles_go_with_cyclic(self) -> Iterator[Problem]:
        if self.cyclic and not self.cycles:
            yield Problem("cycles", "missing, and the cyclic curve depends on it; give the number of load cycles")
        if self.cycles and not self.cyclic:
            yield Problem("cycles", "has no use in the static curve; remove it, or set cyclic = true")


class WetStiffClay(ClayWedge):
    """Stiff clay with free water, with the layer's c as undrained strength. It softens past its peak.

    `eps50` is the strain at half the peak stress, and the first slope is `k` (kN/m3) times depth.
    """

    model: Literal["wet-stiff-clay"] = "wet-stiff-clay"
    eps50: _Strain
    k: Annotated[Varying, varying(positive(FORCE_PER_VOLUME))]
    cyclic: bool


class IsoClay(ClayWedge):
    """Clay by ISO 19901-4, with the layer's c as undrained strength and its Ip. A `gap` lowers its limit too.

    `alpha` is the pile's roughness, from 0 to 1, and `OCR` the overconsolidation ratio. The `cyclic` curve takes the
    factors of a `region`, and the `rotation_depth` (m below the ground surface) about which the pile turns.
    """

    model: Literal["iso-clay"] = "iso-clay"
    gap: _Gap
    alpha: Annotated[Varying, varying(_SHARE)]
    OCR: Annotated[Varying, varying(number(least=1, most=10))]
    cyclic: bool
    region: Literal["gulf-of-mexico", "north-sea-soft", "north-sea-stiff"] | None = None
    rotation_depth: Annotated[float, positive(LENGTH)] | None = None

    @rule("cyclic", "region", "rotation_depth")
    def _factors_go_with_cyclic(self) -> Iterator[Problem]:
        for key, value, cure in (
            ("region", self.region, 'give "gulf-of-mexico", "north-sea-soft" or "north-sea-stiff"'),
            ("rotation_depth", self.rotation_depth, "give the depth in m about which the pile turns"),
        ):
            if self.cyclic and not value:
                yield Problem(key, f"missing, and the cyclic curve depends on it; {cure}")
            if value and not self.cyclic:
                yield Problem(key, "has no use in the static curve; remove it, or set cyclic = true")


class PisaSoil(LimitedSoil):
    """A monopile's four reactions by the PISA model. `G0` (kPa) is the shear modulus at small strain."""

    G0: Annotated[Varying, varying(number(STRESS, least=0))]


class PisaClay(PisaSoil):
    """PISA's Cowden till, with the layer's c as undrained strength."""

    model: Literal["pisa-clay"] = "pisa-clay"


class PisaSand(PisaSoil):
    """PISA's Dunkirk sand. `Dr` is the relative density in per cent."""

    model: Literal["pisa-sand"] = "pisa-sand"
    Dr: Annotated[Varying, varying(number(least=0, most=100))]


class LiquefiedSand(Table):
    """Rollins's curve for liquefied sand, which depends on depth and diameter alone. It stiffens as it is pushed."""

    tag = "model"
    model: Literal["liquefied-sand"] = "liquefied-sand"


class Rock(LimitedSoil):
    """`qu` is the unconfined strength, in kPa."""

    qu: Annotated[Varying, varying(positive(STRESS))]


class StrongRock(Rock):
    """The curve for vuggy limestone, of unconfined strength `qu` (kPa). It fractures at its peak."""

    model: Literal["strong-rock"] = "strong-rock"


class WeakRock(Rock):
    """Reese's curve for weak rock. `qu` is its unconfined strength and `E` the rock mass's modulus, both in kPa.

    `rqd` is the rock quality designation in per cent. `krm` is a strain, from 0.00005 to 0.0005 as a rule.
    """

    model: Literal["weak-rock"] = "weak-rock"
    E: Annotated[Varying, varying(positive(STRESS))]
    rqd: Annotated[Varying, varying(number(least=0, most=100))]
    krm: _Strain


class PhriS(Table):
    """S-type ground of the port method: p = `k` D z y^0.5, with no limit."""

    tag = "model"
    model: Literal["phri-s"] = "phri-s"
    k: Annotated[Varying, varying(number(PORT_S_MODULUS, least=0))]


class PhriC(Table):
    """C-type ground of the port method: p = `k` D y^0.5, with no limit."""

    tag = "model"
    model: Literal["phri-c"] = "phri-c"
    k: Annotated[Varying, varying(number(PORT_C_MODULUS, least=0))]


class PyCurve(Table):
    """Reaction `p` (kN per m of pile) at each deflection `y` (m). `depth` (m) is below the ground surface."""

    depth: Annotated[float, number(LENGTH, least=0)] | None = None
    y: Annotated[tuple[float, ...], list_of(number(LENGTH, least=0), most=MAX_POINTS)]
    p: Annotated[tuple[float, ...], list_of(number(STIFFNESS, least=0), most=MAX_POINTS)]

    @rule("y", "p")
    def _points(self) -> Iterator[Problem]:
        return point_problems("y", self.y, "p", self.p)


class TableSoil(LimitedSoil):
    """p-y `curves` from the top down, each flat past its last point. p is linear in depth between them."""

    model: Literal["table"] = "table"
    curves: Annotated[tuple[PyCurve, ...], list_of(table(PyCurve), most=MAX_CURVES)]

    @rule("curves")
    def _depths(self) -> Iterator[Problem]:
        return depth_problems([curve.depth for curve in self.curves])


Lateral = (
    LinearSoil
    | BilinearSoil
    | ApiSand
    | ReeseSand
    | MatlockClay
    | ApiClay
    | StiffClay
    | WetStiffClay
    | IsoClay
    | PisaClay
    | PisaSand
    | LiquefiedSand
    | WeakRock
    | StrongRock
    | PhriS
    | PhriC
    | TableSoil
)
