"""What the road bridge code asks of a level 2 pushover, and the limits, which are known before it is solved."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from pilefem.case import DesignCheck, PhcSection, Pushover, RCCircle, SteelPipe
from pilefem.design.road.level2_shear import Resisting, shear_capacities
from pilefem.design.road.springs import RoadSprings
from pilefem.errors import InputError
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Requirement, Solve
from pilefem.standards import road
from pilefem.standards.coefficients import MissingCoefficient
from pilefem.standards.road.reading import Reading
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


def requirements(group: Group, standard: RoadSprings, check: DesignCheck) -> list[Requirement]:
    unwatched = list(_unwatched(group))
    shear, no_shear = shear_capacities(group, standard)
    limits = _limits(standard, check, shear)

    def judge(solution: Solution, solve: Solve) -> None:
        # Imported here because they load Numba.
        from pilefem.design.road import level2
        from pilefem.design.shared.response import by_elements

        level2.judge(by_elements(solution), limits)

    asked: dict[str, tuple[str, ...]] = {}
    if not limits.flow:
        asked["The foundation's yield or ductility"] = ("yield", "ductility")
        asked["The footing's rotation"] = ("rotation",)
    elif not group.flow_actions:
        return []  # the ground does not flow, and a warning says so
    if limits.flow or limits.displacement:
        asked["The footing's displacement"] = ("displacement",)
    if shear:
        asked["The piles' shear"] = ("shear",)
    made = [Requirement(subject, names, judge, judges_failure=True) for subject, names in asked.items()]
    return [*made, *no_shear, *unwatched]


def _unwatched(group: Group) -> Iterator[Requirement]:
    """What the condition of yield cannot see. A pile that cannot yield at its head would pass every check."""
    case = group.loading.case
    for springs, placed in group.distinct_piles():
        pile = road.Pile.of(case, placed)
        if placed.type.axial:
            reason = "its limits are taken as given" if springs.axial.push_limit else "its axial gives no push limit"
            yield Requirement(f"The level 2 axial strength of {pile.key}", reason=reason)
        for number, part in enumerate(springs.segments):
            key = pile.section_key(number)
            curve = part.bending
            if not (curve or part.fibres) and (not number or isinstance(part.section, PhcSection)):
                cure = 'give the maker\'s M-phi or your own, or use shape = "steel-pipe" or "rc-circle"'
                raise InputError.at(f"{key}.bending", f"missing, and the level 2 check needs the pile's yield; {cure}")
            if not (part.fibres or (curve and curve.yield_corner is not None)):
                yield Requirement(f"The level 2 bending of {key}", reason="it has no M-phi that yields")
            if not (placed.type.axial or isinstance(part.section, RCCircle | SteelPipe | PhcSection)):
                yield Requirement(f"The level 2 axial strength of {key}", reason="its material is not known")


def _limits(standard: RoadSprings, check: DesignCheck, shear: list[Resisting]) -> Limits:
    loading = standard.loading
    assert loading.pushover
    sign = loading.checked_sign()
    structure = check.structure
    read = Reading(standard.coefficients)
    ductility = road.ductility_limit(structure, loading.case.placed, standard.coefficients)
    limits = Limits(sign, ductility, road.rotation_limit(standard.coefficients), shear)
    if loading.loads[-1].spreading:
        ratio = read["spreading_displacement_ratio"]
        return replace(limits, flow=read.derived("ratio", ratio, "", "allowable displacement over that at yield"))
    with suppress(MissingCoefficient):
        most = standard.coefficients["displacement_limit"]
        limits = replace(limits, displacement=Derived("d_L", most, "m", "allowable sway of the footing"))
    slope = read["pier_second_slope"] if structure == "pier" else 0.0
    return replace(limits, response=_response_coefficient(standard, loading.pushover), second_slope=slope)


def _response_coefficient(standard: RoadSprings, push: Pushover) -> Derived | None:
    """An abutment's foundation may yield, and so may a pier's where the ground beside its piles liquefies."""
    case = standard.case
    check = push.check
    key = f"{standard.loading.key}.check"
    assert isinstance(check, DesignCheck) and push.kh  # noqa: PT018
    strata = standard.liquefaction.strata if standard.liquefaction else ()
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
    x, y = standard.loading.direction
    periods = case.seismic.period
    site = road.site_of(case.ground, case.seismic, standard.coefficients)
    period = periods[abs(y) > abs(x)] if periods else None
    return road.pier_response_coefficient(site, push.earthquake, period, standard.coefficients)
