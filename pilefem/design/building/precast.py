"""Short-term checks of a building's piles: capping rings, and sections with an allowable shear and M-N curve."""

import math

import numpy as np

from pilefem.case import CappingRingHead, Case, PhcSection, Section
from pilefem.design.building.ring_joints import building_coefficients, has_ring
from pilefem.design.shared.pile_checks import add_check, largest_forces
from pilefem.foundation.recovery.solution import Interaction, Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import Segment
from pilefem.foundation.standard import Requirement, Solve
from pilefem.standards import building
from pilefem.standards.building.shear import design_shear
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.working import Check, Derived


def requirements(group: Group) -> list[Requirement]:
    """What capping rings and sections with allowable values add to a static analysis, under any standard or none."""
    case, own_phc = group.loading.case, group.loading.standard.checks_phc
    found: list[Requirement] = []
    if not group.loading.static:
        return found
    if any(map(has_ring, case.placed)):
        found.append(Requirement("The capping rings' shear", ("ring_shear", "ring_shear_tension"), _check_rings))
        found.append(Requirement("The capping rings' rotation", ("ring_rotation",), _check_rings))
    if any(_is_checked(section, own_phc) for section in _sections(case)):
        found.append(
            Requirement("The strength of the piles' sections", ("pile_shear", "pile_bending"), _check_sections)
        )
    return found


def coefficients_in_use(case: Case, own_phc: bool) -> list[str]:
    """The names that the case's rings and sections read. `own_phc` says that every standard has its own PHC rule."""
    sections, starts = _sections(case), []
    if any(map(has_ring, case.placed)):
        starts.append("ring_")
    if any(isinstance(section, PhcSection) and _is_checked(section, own_phc) for section in sections):
        starts.append("phc_")
    if any(section.allowable for section in sections):
        starts.append("phc_shear_factor")
    return [name for name in building.COEFFICIENTS if name.startswith(tuple(starts))]


def _sections(case: Case) -> list[Section]:
    used = dict.fromkeys(entry.type for entry in case.piles)
    return [section for name in used for _, _, section in case.pile_types[name].segments]


def _is_checked(section: Section, own_phc: bool) -> bool:
    return bool(section.allowable) or (isinstance(section, PhcSection) and not own_phc)


def _check_rings(solution: Solution, solve: Solve) -> None:
    """Rings in tension need a wider margin, so they are a check of their own."""
    case = solution.group.loading.case
    for placed in case.placed:
        if not isinstance(head := placed.type.head, CappingRingHead):
            continue
        coefficients, pile = building_coefficients(case), solution.checked_state().piles[placed.index]
        axial, diameter = round(pile.axial, 6), placed.type.segments[0][2].diameter
        shear = building.ring_shear(head.ring, diameter, math.hypot(*pile.profile["shear"][0]), axial, coefficients)
        name = "ring_shear_tension" if axial < 0 else "ring_shear"
        add_check(solution, placed.index, name, shear.check, shear.least_margin)
        add_check(solution, placed.index, "ring_rotation", building.rotation_check(pile.joint_rotation, coefficients))
        solution.not_checked |= dict.fromkeys(building.NOT_CHECKED)


def _check_sections(solution: Solution, solve: Solve) -> None:
    """The head's axial force is taken to act along the whole pile."""
    own_phc = solution.group.loading.standard.checks_phc
    for index, springs in enumerate(solution.group.piles):
        for number, segment in enumerate(springs.segments):
            if not _is_checked(segment.section, own_phc):
                continue
            coefficients, pile = (
                building_coefficients(solution.group.loading.case),
                solution.checked_state().piles[index],
            )
            Qa, forces, moments, working = _allowable(segment, coefficients)
            part = f"sections[{number}]"
            springs.working += [(part, value) for value in working if (part, value) not in springs.working]
            axial, (moment, shear) = round(pile.axial, 6), largest_forces(pile, segment)
            if Qa:
                QD = design_shear(shear, coefficients["phc_shear_factor"]).value
                add_check(solution, index, "pile_shear", Check(QD, Qa, "kN"))
            if forces:
                Ma = float(np.interp(axial, forces, moments, left=0.0, right=0.0))
                add_check(solution, index, "pile_axial", Check(abs(axial), abs(forces[0 if axial < 0 else -1]), "kN"))
                add_check(solution, index, "pile_bending", Check(moment, Ma, "kN m"))
                solution.interactions[index, number] = Interaction(forces, moments, axial, moment)


def _allowable(
    segment: Segment, coefficients: Coefficients
) -> tuple[float | None, tuple[float, ...], tuple[float, ...], list[Derived]]:
    """Allowable shear, the M-N curve's forces and moments, and the working: as given, or else by the PHC rule."""
    section, given, working = segment.section, segment.section.allowable, []
    shear, forces, moments = (given.shear, given.axial or (), given.moment or ()) if given else (None, (), ())
    if isinstance(section, PhcSection):
        pile = building.PhcPile(section.diameter, section.wall, section.pile_class)
        if not shear:
            working.append(building.phc_allowable_shear(pile, coefficients))
            shear = working[-1].value
        if not forces:
            corners = building.phc_curve(pile, coefficients)
            working += [value for corner in corners for value in corner]
            forces, moments = tuple(N.value for N, _ in corners), tuple(M.value for _, M in corners)
    return shear, forces, moments, working
