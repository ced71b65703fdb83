"""The piles' sections against their allowable shear and M-N curve: a maker's, or those of PHC piles and steel pipes."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from pilefem.case import PhcSection, Section, SteelPipe
from pilefem.design.building.ring_joints import building_coefficients
from pilefem.design.shared.pile_checks import add_check, critical_forces
from pilefem.foundation.recovery.solution import Interaction, Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import PileSprings
from pilefem.foundation.standard import Requirement, Solve
from pilefem.standards import building
from pilefem.standards.building.shear import design_shear
from pilefem.standards.building.steel import steel_allowable_shear, steel_curve
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.pile import Pile
from pilefem.standards.working import Check, Derived


class Allowed(NamedTuple):
    """A section's allowable `shear` (kN), and its `moment` (kN m) at each `axial` force (kN). Either may be unknown."""

    shear: float | None
    axial: tuple[float, ...]
    moment: tuple[float, ...]
    working: list[Derived]


def has_limits(section: Section, whole: bool, own_phc: bool) -> bool:
    """Whether these rules check it. `whole`: they govern the piles. `own_phc`: the standard has its own PHC rule."""
    by_rule = (isinstance(section, PhcSection) and not own_phc) or (isinstance(section, SteelPipe) and whole)
    return by_rule or bool(section.allowable)


def requirements(group: Group, whole: bool) -> Iterator[Requirement]:
    """With `whole`, these rules answer for every section, and name any that they cannot check."""
    loading = group.loading
    coefficients = building_coefficients(loading)
    long_term = loading.analysis.condition == "normal"
    limits: dict[tuple[PileSprings, int], Allowed] = {}
    for springs, placed in group.distinct_piles():
        for number, segment in enumerate(springs.segments):
            section = segment.section
            key = Pile.of(loading.case, placed).section_key(number)
            allowed = Allowed(None, (), (), [])
            if has_limits(section, whole, loading.standard.checks_phc):
                limits[springs, number] = allowed = _allowed(section, coefficients, long_term)
            for force, known in (("shear", allowed.shear), ("bending", allowed.axial)):
                if whole and not known:
                    yield Requirement(f"The {force} of {key}", reason="no limit is known for it; give allowable")
            if long_term and section.allowable:
                yield Requirement(f"The long-term strength of {key}", reason="its allowable values are short-term")
    if limits:
        yield Requirement("The strength of the piles", ("pile_shear", "pile_bending"), partial(_judge, limits))


def _allowed(section: Section, coefficients: Coefficients, long_term: bool) -> Allowed:
    """As given, or else by the section's rule."""
    given = section.allowable
    found = Allowed(given.shear, given.axial or (), given.moment or (), []) if given else Allowed(None, (), (), [])
    if isinstance(section, PhcSection):
        pile = building.PhcPile(section.diameter, section.wall, section.pile_class)
        shear_rule = partial(building.phc_allowable_shear, pile, coefficients, long_term=long_term)
        curve_rule = partial(building.phc_curve, pile, coefficients, long_term=long_term)
    elif isinstance(section, SteelPipe):
        shear_rule = partial(steel_allowable_shear, section, coefficients, long_term=long_term)
        curve_rule = partial(steel_curve, section, coefficients, long_term=long_term)
    else:
        return found
    if not found.shear:
        found.working.append(shear_rule())
        found = found._replace(shear=found.working[-1].value)
    if not found.axial and (corners := curve_rule()):
        found.working.extend(value for corner in corners for value in corner)
        forces, moments = ([value.value for value in values] for values in zip(*corners, strict=True))
        found = found._replace(axial=tuple(forces), moment=tuple(moments))
    return found


def _judge(limits: dict[tuple[PileSprings, int], Allowed], solution: Solution, solve: Solve) -> None:
    shear_factor = building_coefficients(solution.group.loading)["phc_shear_factor"]
    for (springs, number), allowed in limits.items():
        springs.working += [(f"sections[{number}]", value) for value in allowed.working]
    for index, (springs, pile) in enumerate(zip(solution.group.piles, solution.checked_state().piles, strict=True)):
        for number, segment in enumerate(springs.segments):
            if (springs, number) not in limits:
                continue
            allowed = limits[springs, number]
            worst = -1.0
            for axial, moment, shear in critical_forces(pile, segment):
                if allowed.shear:
                    demand = design_shear(shear, shear_factor).value
                    add_check(solution, index, "pile_shear", Check(demand, allowed.shear, "kN"))
                if not allowed.axial:
                    continue
                end = allowed.axial[0 if axial < 0 else -1]
                add_check(solution, index, "pile_axial", Check(abs(axial), abs(end), "kN"))
                limit = float(np.interp(axial, allowed.axial, allowed.moment, left=0.0, right=0.0))
                add_check(solution, index, "pile_bending", bending := Check(moment, limit, "kN m"))
                if bending.utilisation > worst:
                    worst = bending.utilisation
                    solution.interactions[index, number] = Interaction(allowed.axial, allowed.moment, axial, moment)
