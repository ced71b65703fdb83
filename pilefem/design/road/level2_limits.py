"""What the road bridge code asks of a level 2 pushover, and the limits, which are known before it is solved."""

from contextlib import suppress
from dataclasses import dataclass, replace

from pilefem.case import Bending, DesignCheck, PhcSection, Pushover, RCCircle, SteelPipe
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
    """`sign` turns sways along the load's direction into sways along the push. `shear` (kN) is for each RC pile.

    `response` is the coefficient of the energy rule, None where the foundation must not yield. `flow` is the allowable
    ratio of displacements in lateral spreading, which has no other check.
    """

    sign: float
    ductility: Derived
    rotation: Derived
    shear: dict[int, float]
    response: Derived | None = None
    second_slope: float = 0.0
    displacement: Derived | None = None
    flow: Derived | None = None


def requirements(group: Group, standard: RoadSprings, check: DesignCheck) -> list[Requirement]:
    limits = _limits(group, standard, check)

    def judge(solution: Solution, solve: Solve) -> None:
        # Imported here because they load Numba.
        from pilefem.design.road import level2
        from pilefem.design.shared.response import by_elements

        level2.judge(by_elements(solution), limits)

    if limits.flow:
        return [Requirement("The displacement in flowing ground", ("displacement",), judge, judges_failure=True)]
    return [Requirement("The foundation's yield or ductility", ("yield", "ductility"), judge, judges_failure=True)]


def _limits(group: Group, standard: RoadSprings, check: DesignCheck) -> Limits:
    loading = group.loading
    assert loading.pushover
    sign = loading.checked_sign()

    capacities: dict[str, Derived] = {}
    shear = {}
    for pile, springs in zip(loading.case.placed, group.piles, strict=True):
        section, where = springs.segments[0].section, road.Pile.of(loading.case, pile).section_key(0)
        for number, part in enumerate(springs.segments):
            # A pile that cannot yield at its head would pass every check. Further down, the derivation warns of it.
            if not (part.bending or part.fibres) and (not number or isinstance(part.section, PhcSection)):
                key = f"{road.Pile.of(loading.case, pile).section_key(number)}.bending"
                cure = 'give the maker\'s M-phi or your own, or use shape = "steel-pipe" or "rc-circle"'
                raise InputError.at(key, f"missing, and the level 2 check needs the pile's yield; {cure}")
        if loading.loads[-1].spreading or isinstance(section, SteelPipe):
            continue
        if not isinstance(section, RCCircle):
            group.warn(where, "shear is checked for rc-circle sections only, so not for this one")
            continue
        if pile.type_name not in capacities:
            axial = standard.dead_axial
            table = section.bending if isinstance(section.bending, Bending) else None
            moments = (table or standard.moment_curvature(pile, 0, section, axial)).moment
            capacities[pile.type_name] = road.shear_capacity(section, axial, max(moments), standard.coefficients, where)
        if ("checks", capacities[pile.type_name]) not in springs.working:
            springs.working.append(("checks", capacities[pile.type_name]))
        shear[pile.index] = capacities[pile.type_name].value
    structure, read = check.structure, Reading(standard.coefficients)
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
    case, check, key = standard.case, push.check, f"{standard.loading.key}.check"
    assert isinstance(check, DesignCheck) and push.kh  # noqa: PT018
    strata = standard.liquefaction.strata if standard.liquefaction else ()
    liquefies = any(one.liquefies and one.DE < 1 and one.bottom > case.footing.depth for one in strata)
    if not (check.structure == "abutment" or liquefies if check.may_yield is None else check.may_yield):
        return None
    if check.structure == "abutment":
        return Derived("khA", push.kh, "", "the analysis's kh")
    if check.response_kh:
        return Derived("khF", check.response_kh, "", "khF as given")
    if not (case.seismic and push.earthquake):
        cure = "give khF, or [seismic] with the analysis's earthquake, or set may_yield = false"
        raise InputError.at(f"{key}.response_kh", f"missing, and the energy rule needs it; {cure}")
    (x, y), periods = standard.loading.direction, case.seismic.period
    site = road.site_of(case.ground, case.seismic, standard.coefficients)
    period = periods[abs(y) > abs(x)] if periods else None
    return road.pier_response_coefficient(site, push.earthquake, period, standard.coefficients)
