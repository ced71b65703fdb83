"""What capping rings, PHC piles and makers' allowable values require, under any standard or none."""

import math
from collections.abc import Collection, Iterator

from pilefem.case import CappingRingHead, Case, PhcSection, SteelPipe
from pilefem.design.building import sections
from pilefem.design.building.ring_joints import building_coefficients, has_ring
from pilefem.design.shared.omissions import beside_the_piles, without_check
from pilefem.design.shared.pile_checks import add_check
from pilefem.design.shared.sections import sections_in_use
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Requirement, Solve, Standard
from pilefem.standards import building

_BEARING = Requirement("The piles' bearing and uplift", reason="the building rules here have no formula for them")
_PUNCHING = Requirement("Punching of the pile cap", reason="the capping-ring rule asks for it but gives no formula")
_LONG_TERM_RING = Requirement("The rings' long-term shear", reason="the rule lists short-term values only")
_EARLIER_STEPS = Requirement("The load history before its last step", reason="checks are made at the last step only")


def requirements(group: Group) -> list[Requirement]:
    """Where the standard has no checks of piles, these rules take its place and name what they leave out."""
    loading = group.loading
    case = group.loading.case
    whole = _governs(case, type(loading.standard))
    if loading.dynamic or not (whole or _asked(case)):
        return without_check(loading) if whole else []
    found = [*_rings(group), *sections.requirements(group, whole)]
    if loading.analysis.type == "load-history" and any(one.judge for one in found):
        found.append(_EARLIER_STEPS)
    return [*found, _BEARING, *beside_the_piles(loading)] if whole else found


def coefficients_in_use(case: Case, in_force: Collection[type[Standard]]) -> list[str]:
    """The names that the case's rings and sections read under these standards."""
    starts = ["ring_"] if any(map(has_ring, case.placed)) else []
    for section in sections_in_use(case):
        if any(sections.has_limits(section, _governs(case, kind), kind.checks_phc) for kind in in_force):
            starts.append("phc_shear_factor")
            starts += ["phc_"] * isinstance(section, PhcSection) + ["pipe_"] * isinstance(section, SteelPipe)
    return [name for name in building.COEFFICIENTS if name.startswith(tuple(starts))]


def _asked(case: Case) -> bool:
    """Whether a head or a section of the case calls for these rules."""
    heads = (case.pile_types[entry.type].head for entry in case.piles)
    ringed = any(isinstance(head, CappingRingHead) for head in heads)
    return ringed or any(one.allowable or isinstance(one, PhcSection) for one in sections_in_use(case))


def _governs(case: Case, standard: type[Standard]) -> bool:
    """Whether these rules answer for the piles as a whole."""
    return standard.pile_checks == "building" or (standard.pile_checks is None and _asked(case))


def _rings(group: Group) -> Iterator[Requirement]:
    if any(map(has_ring, group.loading.case.placed)):
        yield Requirement("The capping rings' shear", ("ring_shear", "ring_shear_tension"), _check_rings)
        yield Requirement("The capping rings' rotation", ("ring_rotation",), _check_rings)
        yield _PUNCHING
        if group.loading.analysis.condition == "normal":
            yield _LONG_TERM_RING


def _check_rings(solution: Solution, solve: Solve) -> None:
    """Rings in tension need a wider margin, so they are a check of their own."""
    case = solution.group.loading.case
    coefficients = building_coefficients(solution.group.loading)
    for placed, pile in zip(case.placed, solution.checked_state().piles, strict=True):
        if not isinstance(head := placed.type.head, CappingRingHead):
            continue
        axial = round(pile.axial, 6)
        diameter = placed.type.segments[0].section.diameter
        shear = building.ring_shear(head.ring, diameter, math.hypot(*pile.profile["shear"][0]), axial, coefficients)
        name = "ring_shear_tension" if axial < 0 else "ring_shear"
        add_check(solution, placed.index, name, shear.check, shear.least_margin)
        add_check(solution, placed.index, "ring_rotation", building.rotation_check(pile.joint_rotation, coefficients))
