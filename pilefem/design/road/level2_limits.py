"""The road bridge code's limits for a level 2 pushover, which are known before it is solved."""

from contextlib import suppress
from dataclasses import dataclass, replace

from pilefem.case import DesignCheck, Pushover
from pilefem.design.road.level2_shear import Resisting
from pilefem.design.road.springs import RoadSprings
from pilefem.errors import InputError
from pilefem.standards import road
from pilefem.standards.coefficients import MissingCoefficient
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived


@dataclass(frozen=True)
class Limits:
    """`sign` turns sways along the load's direction into sways along the push. `shear` has the RC sections.

    `response` is the coefficient of the energy rule, None where the foundation must not yield. `flow` is the allowable
    ratio of displacements in lateral spreading.
    """

    sign: float
    ductility: Derived
    rotation: Derived
    shear: list[Resisting]
    response: Derived | None = None
    second_slope: float = 0.0
    displacement: Derived | None = None
    flow: Derived | None = None


def limits_of(rules: RoadSprings, check: DesignCheck, shear: list[Resisting]) -> Limits:
    loading = rules.loading
    assert loading.pushover
    sign = loading.checked_sign()
    structure = check.structure
    read = Reading(rules.coefficients)
    ductility = road.ductility_limit(structure, loading.case.placed, rules.coefficients)
    limits = Limits(sign, ductility, road.rotation_limit(rules.coefficients), shear)
    if loading.loads[-1].spreading:
        ratio = read["spreading_displacement_ratio"]
        return replace(limits, flow=read.derived("ratio", ratio, "", "allowable displacement over that at yield"))
    with suppress(MissingCoefficient):
        most = rules.coefficients["displacement_limit"]
        limits = replace(limits, displacement=Derived("d_L", most, "m", "allowable sway of the footing"))
    slope = read["pier_second_slope"] if structure == "pier" else 0.0
    return replace(limits, response=_response_coefficient(rules, loading.pushover), second_slope=slope)


def _response_coefficient(rules: RoadSprings, push: Pushover) -> Derived | None:
    """An abutment's foundation may yield, and so may a pier's where the ground beside its piles liquefies."""
    case = rules.case
    check = push.check
    key = f"{rules.loading.key}.check"
    assert isinstance(check, DesignCheck) and push.kh  # noqa: PT018
    strata = rules.liquefaction.strata if rules.liquefaction else ()
    tip = max(road.Pile.of(case, pile).depth_at(pile.type.length) for pile in case.placed)
    beside = (one for one in strata if one.bottom > case.footing.depth and one.top < tip)
    liquefies = any(one.liquefies and one.DE < 1 for one in beside)
    if not (check.structure == "abutment" or liquefies if check.may_yield is None else check.may_yield):
        return None
    if check.structure == "abutment":
        return Derived("khA", push.kh, "", "the analysis's kh")
    if check.response_kh:
        return Derived("khF", check.response_kh, "", "khF as given")
    if not (case.seismic and push.earthquake):
        cure = "give khF, or [seismic] with the analysis's earthquake, or set may_yield = false"
        raise InputError.at(f"{key}.response_kh", f"missing, and the energy rule needs it; {cure}")
    x, y = rules.loading.direction
    periods = case.seismic.period
    site = road.site_of(case.ground, case.seismic, rules.coefficients)
    period = periods[abs(y) > abs(x)] if periods else None
    return road.pier_response_coefficient(site, push.earthquake, period, rules.coefficients)
